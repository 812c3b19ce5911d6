//! Pruning: has rustc say which functions run, drops the others, and has it confirm the result.
//!
//! [`probe`] asks rustc. [`pruner`] decides from its answer what may go, and the other files say
//! what must stay all the same.

mod escaping_types;
mod fallback_methods;
mod other_targets;
mod probe;
mod pruner;
mod requirements;
mod restoring;

use crate::base::error::Result;
use crate::compiler::Recipe;
use crate::defs::{Kind, Model, UnitId};
use crate::plan::{Planned, plan};
use crate::project::CrateId;
use crate::reach::{Live, Roots, Stop, reach};
use probe::{Probe, Verdict};
use pruner::Pruner;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Rounds of restoring only what rustc's errors name. After these, all impls and members come back.
const REPAIRS: usize = 12;
const IN_MACRO_CALLS: &str = "what is never called comes from macro calls, which are shorter than the items that they would leave";

/// A bundle to prune.
pub struct Program<'a> {
    pub model: &'a Model,
    pub roots: &'a Roots,
    pub whole: &'a Planned,
    /// The bytes of `whole` as `print` gives it.
    pub size: usize,
    pub has_main: bool,
    /// Prints a plan as the judge would get it.
    pub print: &'a dyn Fn(Planned) -> Printed,
    /// The same, but never minified.
    pub print_for_rustc: &'a dyn Fn(Planned) -> Printed,
    /// Called each time that rustc is asked.
    pub on_probe: &'a dyn Fn(),
}

pub struct Printed {
    pub text: String,
    /// Where each module and function of the libraries is in `text`.
    pub spans: Vec<(UnitId, Range<usize>)>,
    pub plan: Planned,
}

pub enum Outcome {
    Smaller(Box<Planned>),
    /// With the cause, as is the next.
    NoSmaller(&'static str),
    Impossible(&'static str),
}

impl Program<'_> {
    /// The part of the program that `roots` reach; None if that would need another build.
    fn plan(&self, roots: &Roots) -> Result<Option<Planned>> {
        match reach(self.model, roots) {
            // Instances are compared by name, so each crate keeps the module name that it has.
            Ok(live) => Ok(Some(plan(self.model, roots, live, self.whole.layout.clone()))),
            Err(Stop::Needs(_)) => Ok(None),
            Err(Stop::Error(error)) => Err(error),
        }
    }
}

/// Drops all that does not run, and restores code until rustc finds the same instances as before.
pub fn prune(program: &Program, recipe: Recipe) -> Result<Outcome> {
    let (model, whole) = (program.model, &program.whole.live);
    if !program.has_main {
        return Ok(Outcome::Impossible("without `fn main`, rustc cannot tell what runs"));
    }
    if whole.libraries(model).is_empty() {
        return Ok(Outcome::NoSmaller("there is no library code to prune"));
    }
    let recipe = crate::compiler::probe::unoptimized(recipe);
    let mut probe = Probe::new(program, &recipe)?;
    let Some((edition, before)) = probe.first()? else {
        return Ok(Outcome::Impossible("it does not compile"));
    };
    let running = before.iter().flatten().filter_map(|(unit, _)| *unit);
    let running: FxHashSet<_> = running
        .flat_map(|unit| model.holders(unit))
        .filter(|&unit| matches!(model[unit].kind, Kind::Function | Kind::Member(_)))
        .collect();
    let cause = why_all_is_kept(program, &running);
    let mut pruner = Pruner::new(model, whole, program.roots, &probe.flags, running);
    let (mut repairs, mut keeps_calls) = (0, false);
    loop {
        let roots = pruner.roots();
        let Some(pruned) = program.plan(&roots)?.map(program.print) else {
            return Ok(Outcome::Impossible("it would need something built"));
        };
        // Repairs only bring code back, so rustc need not be asked about a text that is no smaller.
        if pruned.text.len() >= program.size {
            // A macro call that loses an item is written out, which can cost more than is saved.
            let items = items_of_broken_calls(model, whole, &pruned.plan.live);
            if items.is_empty() || keeps_calls {
                return Ok(Outcome::NoSmaller(if keeps_calls { IN_MACRO_CALLS } else { cause }));
            }
            pruner.spare(items);
            keeps_calls = true;
            continue;
        }
        repairs += 1;
        let (is_repaired, fault) = match probe.run(&roots, edition)? {
            Verdict::Runs(after) if after == before => {
                return Ok(Outcome::Smaller(pruned.plan.into()));
            }
            Verdict::Runs(_) => (
                repairs <= REPAIRS && pruner.restore_markers(),
                "the pruned program would not run the same functions",
            ),
            Verdict::Refused(complaints, live) => (
                repairs <= REPAIRS && pruner.restore_missing(&complaints, &live),
                "the pruned program would not compile",
            ),
        };
        if !is_repaired && !pruner.restore_all() {
            return Ok(Outcome::Impossible(fault));
        }
    }
}

/// Why no function of `program` would go, given those that are `running`.
fn why_all_is_kept(program: &Program, running: &FxHashSet<UnitId>) -> &'static str {
    let model = program.model;
    let is_idle = |unit: &UnitId| {
        model[*unit].is_function()
            && !model[*unit].is_only_declared()
            && model.crate_of(*unit) != CrateId::SOLUTION
            && !running.contains(unit)
    };
    if !program.whole.live.units.iter().any(is_idle) {
        "every function of the library code is called"
    } else if !program.roots.whole.is_empty() || program.roots.keeps_crates_whole {
        "the library code is kept whole, for code that is yet to be written"
    } else {
        "the functions that are not called here are `const`, very short, or may be called under a `cfg` that the judge decides"
    }
}

/// The items of each macro call that is a call `before` pruning, and is written out `after` it.
fn items_of_broken_calls(model: &Model, before: &Live, after: &Live) -> Vec<UnitId> {
    let is_broken = |&unit: &UnitId| {
        matches!(model[unit].kind, Kind::Site(_))
            && before.is_whole(model, unit)
            && !after.is_whole(model, unit)
    };
    after.units.iter().copied().filter(is_broken).flat_map(|site| model.descendants(site)).collect()
}
