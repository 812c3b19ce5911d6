//! The stages from the model to a plan, which bundles and editor exports share.

use crate::base::error::{Error, Result};
use crate::base::read_log::ReadLog;
use crate::defs::{self, Model, Need};
use crate::link::{self, Layout, Plan};
use crate::lower;
use crate::print::Linked;
use crate::project::{CrateGraph, script};
use crate::reach::{self, Live, Roots};
use std::collections::BTreeSet;

/// Why work on a model has ended early.
pub enum Stop {
    /// It needs a new model, with these built.
    Needs(BTreeSet<Need>),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Runs `work` on a fresh model, as often as it finds something that must be built first.
pub fn with_builds<T>(
    graph: CrateGraph,
    mut options: defs::Options,
    log: &ReadLog,
    work: impl Fn(Model) -> Result<T, Stop>,
) -> Result<T> {
    loop {
        let needs = match work(Model::new(graph.clone(), options.clone(), log)) {
            Ok(done) => return Ok(done),
            Err(Stop::Error(error)) => return Err(error),
            Err(Stop::Needs(needs)) => needs,
        };
        for need in needs {
            match need {
                Need::BuildScript(krate) => script::run(&graph, krate)?,
                Need::Expansion(call) => {
                    options.wanted_expansions.insert(call);
                }
            }
        }
    }
}

pub fn reach(model: &Model, roots: &Roots) -> Result<Live, Stop> {
    let mut live = reach::mark(model, roots);
    match live.error.take() {
        _ if !live.needs.is_empty() => Err(Stop::Needs(live.needs)),
        Some(error) => Err(error.into()),
        None => Ok(live),
    }
}

/// Live code, and how it is to be printed.
pub struct Decided {
    pub live: Live,
    pub layout: Layout,
    pub plan: Plan,
}

impl Decided {
    /// `live` is what `roots` reach.
    pub fn new(model: &Model, roots: &Roots, live: Live, layout: Layout) -> Self {
        let mut wishes = link::link(model, &live, &layout);
        lower::lower(model, &live, layout.edition, &mut wishes);
        let mut plan = link::settle(model, &live, wishes);
        let calls = plan.calls(model);
        let live = match calls.written_out.is_empty() && calls.direct.is_empty() {
            true => live,
            false => reach::mark_again(model, roots, &live, &calls),
        };
        plan.drop_unused_rules(model, &live);
        Self { live, layout, plan }
    }

    pub fn linked<'a>(&'a self, model: &'a Model) -> Linked<'a> {
        Linked { model, live: &self.live, layout: &self.layout, plan: &self.plan }
    }

    pub fn warnings(&self) -> BTreeSet<String> {
        &self.live.warnings | &self.plan.warnings
    }
}
