//! The stages in order: [`bundle`] makes a submission, and [`export`] makes editor snippets.
//!
//! Nothing here reads the command line, or prints. Warnings are part of the result.

mod builds;
mod crates;
mod job;
mod judges_names;
mod prune;
mod render;
mod snippets;
mod solution;

pub use crate::export::{Trigger, is_outdated, retired_kernels, trigger_advice};
pub use crates::{Excluded, Libraries, with_crates};
pub use job::{Job, SnippetJob};
pub use render::Bundle;
pub use snippets::{Warned, dependencies, source_of, with_catalog};
pub use solution::is_blank;

use crate::base::error::Result;
use crate::export;
use crate::link::Layout;
use crate::plan::{Planned, plan};
use crate::print::region::Build;
use crate::project::{CrateGraph, CrateId, builtin, dependencies};
use crate::reach::{Stop, reach};
use builds::with_model;
use solution::Solution;
use std::rc::Rc;

/// Bundles the job's solution with the crates of `graph`.
pub fn bundle(job: &Job, mut graph: CrateGraph) -> Result<Bundle> {
    job.build.inspect(|&build| builtin::set_tuned(&mut graph, build == Build::Tuned));
    let edition = job::only(&job.editions(&graph));
    let whole = with_model(graph, job.target, job.log, |model| {
        let solution = Rc::new(Solution::load(job, model)?);
        let (model, roots) = (&solution.model, &solution.roots);
        let mut live = reach(model, roots)?;
        judges_names::settle(job, model, &mut live)?;
        let layout = Layout::for_bundle(model, &live, edition);
        let plan = plan(model, roots, live, layout);
        Ok(render::render(job, &solution, plan))
    })?;
    if job.prune { prune::prune(job, whole) } else { Ok(whole) }
}

/// The editor triggers of the snippets `names`, or with no name, of all snippets.
pub fn export(job: &SnippetJob, names: &[String]) -> Result<Warned<Vec<Trigger>>> {
    let edition = job::only(&job.target.editions(None));
    let mut exported = with_catalog(job, |model, catalog| {
        let (triggers, mut warnings) =
            export::triggers(model, catalog, names, edition, job.keep_docs)?;
        let too_new = |krate: CrateId| {
            let judge = job.target.judge.as_ref()?;
            model[krate].loaded_root()?;
            dependencies::too_new(&model.graph[krate], &judge.name, judge.version()?.0)
        };
        warnings.extend(model.graph.ids().filter_map(too_new).map(Into::into));
        Ok((triggers, warnings))
    })?;
    exported.warnings.append(&mut exported.value.1);
    Ok(Warned { value: exported.value.0, warnings: exported.warnings })
}
