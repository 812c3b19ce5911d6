//! The stages in order: [`bundle`] makes a submission, and [`export`] makes editor snippets.
//!
//! Nothing here knows a flag, or prints. Warnings are part of the result.

mod builds;
mod crates;
mod export;
mod job;
mod prune;
mod render;
mod snippets;
mod solution;

pub use crates::{Excluded, Libraries, with_crates};
pub use export::Trigger;
pub use job::{Job, SnippetJob};
pub use render::Bundle;
pub use snippets::{Warned, dependencies, source_of, with_catalog};
pub use solution::is_blank;

use crate::base::error::Result;
use crate::base::warning::Warnings;
use crate::defs::Model;
use crate::link::{self, Layout, Plan};
use crate::lower;
use crate::print::Linked;
use crate::print::region::Build;
use crate::project::{CrateGraph, builtin};
use crate::reach::{self, Live, Roots};
use builds::{Stop, with_model};
use export::Exporter;
use solution::Solution;
use std::rc::Rc;

/// Bundles the job's solution with the crates of `graph`.
pub fn bundle(job: &Job, mut graph: CrateGraph) -> Result<Bundle> {
    job.build.inspect(|&build| builtin::set_tuned(&mut graph, build == Build::Tuned));
    if !job.names.is_empty() && !job.keep_all && is_blank(&job.solution.text) {
        builtin::narrow_to(&mut graph, job.names);
    }
    let edition = job::only(&job.editions(&graph));
    let whole = with_model(graph, job.target, job.log, |model| {
        let solution = Rc::new(Solution::load(job, model)?);
        let (model, roots) = (&solution.model, &solution.roots);
        let live = reach(model, roots)?;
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
        let chosen = export::choose(model, catalog, names)?;
        let mut exporter = Exporter::new(model, catalog, edition, job.keep_docs);
        // Each module goes through `reach` and `plan` by itself, as it is pasted by itself.
        exporter.print_snippets(&chosen)?;
        exporter.print_used_crates()?;
        let triggers = export::triggers(&mut exporter, &chosen, names.is_empty())?;
        Ok((triggers, exporter.warnings))
    })?;
    exported.warnings.append(&mut exported.value.1);
    Ok(Warned { value: exported.value.0, warnings: exported.warnings })
}

/// Finds the code that `roots` reach.
fn reach(model: &Model, roots: &Roots) -> Result<Live, Stop> {
    let mut live = reach::mark(model, roots);
    match live.error.take() {
        _ if !live.needs.is_empty() => Err(Stop::Needs(live.needs)),
        Some(error) => Err(error.into()),
        None => Ok(live),
    }
}

/// Decides how to print `live`, which is what `roots` reach.
fn plan(model: &Model, roots: &Roots, live: Live, layout: Layout) -> Planned {
    let mut changes = link::link(model, &live, &layout);
    lower::lower(model, &live, layout.edition, &mut changes);
    let mut plan = link::place_edits(model, &live, changes);
    // A macro whose calls are all written out is no longer needed.
    let calls = plan.calls(model);
    let live = match calls.written_out.is_empty() && calls.direct.is_empty() {
        true => live,
        false => reach::mark_again(model, roots, &live, &calls),
    };
    plan.drop_unused_rules(model, &live);
    Planned { live, layout, plan }
}

/// Live code, and how it is to be printed.
struct Planned {
    live: Live,
    layout: Layout,
    plan: Plan,
}

impl Planned {
    fn linked<'a>(&'a self, model: &'a Model) -> Linked<'a> {
        Linked { model, live: &self.live, layout: &self.layout, plan: &self.plan }
    }

    fn warnings(&self) -> Warnings {
        &self.live.warnings | &self.plan.warnings
    }
}
