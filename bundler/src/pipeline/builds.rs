//! Runs the build scripts and procedural macros that live code turns out to need.

use crate::base::error::Result;
use crate::base::read_log::ReadLog;
use crate::defs::{self, Model, Need, Systems};
use crate::expand::procedural::ProcMacros;
use crate::judges::{Judge, Target};
use crate::project::{CrateGraph, script};
use crate::reach::Stop;

/// Runs `work` on a model of `graph`. If it needs something built, builds that and starts again.
pub fn with_model<T>(
    graph: CrateGraph,
    target: &Target,
    log: &ReadLog,
    work: impl Fn(Model) -> Result<T, Stop>,
) -> Result<T> {
    let systems = target.judge.as_ref().and_then(Judge::os).and_then(Systems::for_judge);
    let mut options = defs::Options {
        systems: systems.unwrap_or_default(),
        proc_macros: ProcMacros::new(log).into(),
        ..Default::default()
    };
    loop {
        let needs = match work(Model::new(graph.clone(), options.clone(), log)) {
            Ok(done) => return Ok(done),
            Err(Stop::Error(error)) => return Err(error),
            Err(Stop::Needs(needs)) => needs,
        };
        for need in needs {
            match need {
                Need::BuildScript(krate) => script::run_and_log(&graph, krate, log)?,
                Need::Foreign(name) => _ = options.foreign_names.insert(name),
                Need::Expansion(call) => {
                    options.wanted_expansions.insert(call);
                }
            }
        }
    }
}
