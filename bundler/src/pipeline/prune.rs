//! Hands a finished bundle to pruning, and prints what that leaves of it.

use super::render::render;
use super::{Bundle, Job};
use crate::base::error::Result;
use crate::plan::Planned;
use crate::prune::{self, Outcome, Printed, Program};

/// `whole` without the functions that never run, or else as it is.
pub(super) fn prune(job: &Job, mut whole: Bundle) -> Result<Bundle> {
    let print = |job: &Job, plan: Planned| {
        let Bundle { text, spans, plan, .. } = render(job, &whole.source, plan);
        Printed { text, spans, plan }
    };
    let for_rustc = Job { minify: false, locates_library_code: false, ..*job };
    let program = Program {
        model: &whole.source.model,
        roots: &whole.source.roots,
        whole: &whole.plan,
        size: whole.text.len(),
        has_main: whole.has_main,
        print: &|plan| print(job, plan),
        print_for_rustc: &|plan| print(&for_rustc, plan),
        on_probe: job.on_probe,
    };
    let recipe = job.target.recipe(&whole.editions, &whole.excluded).in_folder(&job.libraries.home);
    match prune::prune(&program, recipe)? {
        Outcome::Smaller(plan) => return Ok(render(job, &whole.source, *plan)),
        Outcome::NoSmaller(cause) => whole.notes.push(format!("pruning saves nothing, as {cause}")),
        Outcome::Impossible(cause) => {
            whole.warnings.insert(format!("the bundle is not pruned, as {cause}").into());
        }
    }
    Ok(whole)
}
