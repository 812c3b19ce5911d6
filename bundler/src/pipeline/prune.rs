//! Pruning: has rustc say which functions run, drops the others, and has it confirm the result.

use super::{Bundle, Job, Stop, plan, reach};
use crate::base::edition::Edition;
use crate::base::error::Result;
use crate::compiler::probe::{self, Complaint, Instance, Prober};
use crate::defs::{Kind, OpenFlag, UnitId};
use crate::project::CrateId;
use crate::reach::pruning::Pruner;
use crate::reach::{Live, Roots};
use crate::syntax::lexer;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Each doubles the runs of the compiler.
const MAX_PROBED_FLAGS: usize = 2;
/// Rounds of restoring only what rustc's errors name. After these, all impls and members come back.
const REPAIRS: usize = 12;
/// These stand in the probed text for the flags `target_..`, which rustc does not let us set.
const POINTER_WIDTH: &str = "probed_pointer_width";
const ARCH: &str = "probed_arch";
const IN_MACRO_CALLS: &str = "what is never called comes from macro calls, which are shorter than the items that they would leave";

/// The instances in one configuration, each with the innermost function of a library that it is in.
type Instances = Vec<(Option<UnitId>, String)>;

struct Probe<'a> {
    job: Job<'a>,
    whole: &'a Bundle,
    prober: Prober<'a>,
    flags: Vec<OpenFlag>,
}

enum Pruned {
    Smaller(Box<Bundle>),
    /// With the cause, as is the next.
    NoSmaller(&'static str),
    Impossible(&'static str),
}

/// What rustc makes of one text.
enum Verdict {
    /// For each choice of the flags.
    Runs(Vec<Instances>),
    /// With what the text was printed from.
    Refused(Vec<Complaint>, Box<Live>),
}

/// `whole` without the functions that never run, or else as it is.
pub(super) fn prune(job: &Job, mut whole: Bundle) -> Result<Bundle> {
    match search(job, &whole)? {
        Pruned::Smaller(pruned) => return Ok(*pruned),
        Pruned::NoSmaller(cause) => whole.notes.push(format!("pruning saves nothing, as {cause}")),
        Pruned::Impossible(cause) => {
            whole.warnings.insert(format!("the bundle is not pruned, as {cause}").into());
        }
    }
    Ok(whole)
}

/// Drops all that does not run, and restores code until rustc finds the same instances as before.
fn search(job: &Job, whole: &Bundle) -> Result<Pruned> {
    let recipe = job.target.recipe(&whole.editions, &whole.excluded);
    let (source, recipe) = (&whole.source, probe::unoptimized(recipe));
    if !whole.has_main {
        return Ok(Pruned::Impossible("without `fn main`, rustc cannot tell what runs"));
    }
    if whole.libraries().next().is_none() {
        return Ok(Pruned::NoSmaller("there is no library code to prune"));
    }
    let (prober, flags) = (Prober::new(&recipe)?, flags_to_probe(whole));
    let mut probe = Probe {
        job: Job { minify: false, locates_library_code: false, ..*job },
        whole,
        prober,
        flags,
    };
    let Some((edition, before)) = probe.first()? else {
        return Ok(Pruned::Impossible("it does not compile"));
    };
    let holders = before
        .iter()
        .flatten()
        .filter_map(|(unit, _)| *unit)
        .flat_map(|unit| source.model.holders(unit));
    let running: FxHashSet<_> = holders
        .filter(|&unit| matches!(source.model[unit].kind, Kind::Function | Kind::Member(_)))
        .collect();
    let cause = why_all_is_kept(whole, &running);
    let mut pruner =
        Pruner::new(&source.model, &whole.plan.live, &source.roots, &probe.flags, running);
    let (mut repairs, mut keeps_calls) = (0, false);
    loop {
        let (roots, may_guess) = (pruner.roots(), repairs < REPAIRS);
        repairs += 1;
        let (is_repaired, fault) = match probe.run(&roots, edition)? {
            Verdict::Runs(after) if after == before => match render(job, whole, &roots)? {
                None => return Ok(Pruned::Impossible("it would need something built")),
                Some(pruned) if pruned.text.len() < whole.text.len() => {
                    return Ok(Pruned::Smaller(pruned.into()));
                }
                Some(pruned) => {
                    // A macro call that loses an item is written out, which can cost more than is saved.
                    let items = items_of_broken_calls(whole, &pruned);
                    if items.is_empty() || keeps_calls {
                        return Ok(Pruned::NoSmaller(if keeps_calls {
                            IN_MACRO_CALLS
                        } else {
                            cause
                        }));
                    }
                    pruner.spare(items);
                    keeps_calls = true;
                    continue;
                }
            },
            Verdict::Runs(_) => (
                may_guess && pruner.restore_markers(),
                "the pruned program would not run the same functions",
            ),
            Verdict::Refused(complaints, live) => (
                may_guess && pruner.restore_missing(&complaints, &live),
                "the pruned program would not compile",
            ),
        };
        if !is_repaired && !pruner.restore_all() {
            return Ok(Pruned::Impossible(fault));
        }
    }
}

/// Why no function of `whole` would go, given those that are `running`.
fn why_all_is_kept(whole: &Bundle, running: &FxHashSet<UnitId>) -> &'static str {
    let model = &whole.source.model;
    let is_idle = |unit: &UnitId| {
        model[*unit].is_function()
            && !model[*unit].is_only_declared()
            && model.crate_of(*unit) != CrateId::SOLUTION
            && !running.contains(unit)
    };
    if !whole.plan.live.units.iter().any(is_idle) {
        "every function of the library code is called"
    } else if whole.has_whole_snippets() || whole.source.roots.keeps_crates_whole {
        "the library code is kept whole, for code that is yet to be written"
    } else {
        "the functions that are not called here are `const`, very short, or may be called under a `cfg` that the judge decides"
    }
}

/// The items of each macro call that is a call in `whole`, and is written out in `pruned`.
fn items_of_broken_calls(whole: &Bundle, pruned: &Bundle) -> Vec<UnitId> {
    let (model, before, after) = (&whole.source.model, &whole.plan.live, &pruned.plan.live);
    let is_broken = |&unit: &UnitId| {
        matches!(model[unit].kind, Kind::Site(_))
            && before.is_whole(model, unit)
            && !after.is_whole(model, unit)
    };
    after.units.iter().copied().filter(is_broken).flat_map(|site| model.descendants(site)).collect()
}

/// The part of `whole` that `roots` reach; None if that would need another build.
fn render(job: &Job, whole: &Bundle, roots: &Roots) -> Result<Option<Bundle>> {
    let model = &whole.source.model;
    match reach(model, roots) {
        Ok(live) => {
            // Instances are compared by name, so each crate keeps the module name that it has.
            let plan = plan(model, roots, live, whole.plan.layout.clone());
            Ok(Some(super::render::render(job, &whole.source, plan)))
        }
        Err(Stop::Needs(_)) => Ok(None),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// The flags of live code that rustc can be told to set, those of the solution first.
fn flags_to_probe(whole: &Bundle) -> Vec<OpenFlag> {
    let (model, live) = (&whole.source.model, &whole.plan.live);
    let all = live.units.iter().flat_map(|&unit| {
        model.facts(unit).open_flags.iter().map(move |flag| (model.crate_of(unit), flag))
    });
    let can_be_set = |flag: &OpenFlag| match flag {
        OpenFlag::Named(name) => {
            !name.contains('=') && !name.starts_with("target_") && !name.ends_with("_checks")
        }
        OpenFlag::PointerWidth => true,
        OpenFlag::System | OpenFlag::Variable => false,
    };
    let mut flags = Vec::new();
    for (_, flag) in BTreeSet::from_iter(all.filter(|(_, flag)| can_be_set(flag))) {
        flags.extend(
            (!flags.contains(flag) && flags.len() < MAX_PROBED_FLAGS).then(|| flag.clone()),
        );
    }
    flags
}

impl Probe<'_> {
    /// The edition in which the whole bundle compiles, and what runs in it. A flag under which it
    /// does not compile here is given up.
    fn first(&mut self) -> Result<Option<(Edition, Vec<Instances>)>> {
        loop {
            for edition in self.prober.editions()? {
                if let Verdict::Runs(instances) = self.run(&self.whole.source.roots, edition)? {
                    return Ok(Some((edition, instances)));
                }
            }
            if std::mem::take(&mut self.flags).is_empty() {
                return Ok(None);
            }
        }
    }

    /// Compiles what `roots` reach with each choice of the flags.
    fn run(&self, roots: &Roots, edition: Edition) -> Result<Verdict> {
        (self.job.on_probe)();
        let Some(bundle) =
            render(&self.job, self.whole, &Roots { separates_items: true, ..roots.clone() })?
        else {
            return Ok(Verdict::Refused(Vec::new(), Box::default()));
        };
        let text = if self.flags.contains(&OpenFlag::PointerWidth) {
            with_settable_width(&bundle.text)
        } else {
            bundle.text.clone()
        };
        let choices = Vec::from_iter((0..1 << self.flags.len()).map(|it| self.arguments(it)));
        let runs = match self.prober.probe_each(&text, edition, &choices)? {
            Ok(runs) => runs,
            Err(complaints) => return Ok(Verdict::Refused(complaints, bundle.plan.live.into())),
        };
        let owners = owners_of_lines(&bundle);
        let placed = |instances: Vec<Instance>| {
            let mut placed: Instances = instances
                .into_iter()
                .map(|it| (it.line.and_then(|line| *owners.get(line)?), it.name))
                .collect();
            placed.sort_unstable();
            placed
        };
        Ok(Verdict::Runs(runs.into_iter().map(placed).collect()))
    }

    /// The arguments of rustc that set the flags whose bits are in `choice`.
    fn arguments(&self, choice: usize) -> Vec<String> {
        // What only assertions call counts as running, unless the code asks whether they are on.
        let mut arguments = vec!["-Cdebug-assertions=on".to_owned()];
        for (bit, flag) in self.flags.iter().enumerate() {
            match (flag, choice >> bit & 1 == 1) {
                (OpenFlag::Named(name), false) if name == "debug_assertions" => {
                    arguments[0] = "-Cdebug-assertions=off".to_owned()
                }
                (OpenFlag::Named(name), true) if name != "debug_assertions" => {
                    arguments.push(format!("--cfg={name}"))
                }
                (OpenFlag::PointerWidth, is_narrow) => {
                    let (width, arch) =
                        if is_narrow { (32, "x86") } else { (64, std::env::consts::ARCH) };
                    arguments.push(format!("--cfg={POINTER_WIDTH}=\"{width}\""));
                    arguments.push(format!("--cfg={ARCH}=\"{arch}\""));
                }
                _ => {}
            }
        }
        arguments
    }
}

/// Lets `text` be compiled here as it would be on x86, the one system with narrow pointers.
/// The intrinsics of x86 are all among those of x86-64.
fn with_settable_width(text: &str) -> String {
    let tokens = lexer::lex(text).map(|lexed| lexed.tokens).unwrap_or_default();
    let (mut settable, mut copied) = (String::new(), 0);
    for range in tokens.iter().map(|token| token.range()) {
        let stand_in = match &text[range.clone()] {
            "target_pointer_width" => POINTER_WIDTH,
            "target_arch" => ARCH,
            "x86" if text[..range.start].ends_with("arch::") => "x86_64",
            _ => continue,
        };
        settable.extend([&text[copied..range.start], stand_in]);
        copied = range.end;
    }
    settable + &text[copied..]
}

/// For each line, counted from 1, the innermost function of a library that it is in.
fn owners_of_lines(bundle: &Bundle) -> Vec<Option<UnitId>> {
    let ends: Vec<_> = bundle.text.match_indices('\n').map(|(at, _)| at).collect();
    let line_of = |offset: usize| 1 + ends.partition_point(|&end| end < offset);
    let mut owners = vec![None; ends.len() + 2];
    // A unit is recorded after those inside it.
    for (unit, span) in bundle.spans.iter().rev() {
        let start = span.end - bundle.text[span.clone()].trim_start().len();
        owners[line_of(start)..=line_of(span.end - 1)].fill(Some(*unit));
    }
    owners
}
