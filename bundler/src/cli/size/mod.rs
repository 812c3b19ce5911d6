//! A bundle that is over the judge's limit: makes it lean, or else refuses it and finds the flags
//! that would make it fit.

mod features;

use crate::base::error::{Error, Result};
use crate::cli::console::say;
use crate::judges::SizeLimit;
use crate::pipeline::{self, Bundle, Job};
use crate::print::region::Build;
use crate::project::{Crate, builtin};
use Remedy::*;

/// How many parts of the bundle the error names.
const LARGEST_PARTS: usize = 5;
/// The sets of flags to try, the mildest first. The first tier that fits ends the search.
const TIERS: [&[&[Remedy]]; 4] = [
    &[&[Prune], &[Lean]],
    &[&[Prune, Lean]],
    &[&[Minify]],
    &[&[Prune, Minify], &[Lean, Minify], &[Prune, Lean, Minify]],
];

/// A flag that makes a bundle smaller.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Remedy {
    Prune,
    Lean,
    Minify,
}

impl Remedy {
    fn flag(self) -> &'static str {
        match self {
            Prune => "--prune",
            Lean => "--lean",
            Minify => "--minify",
        }
    }

    fn may_help(self, job: &Job, bundle: &Bundle) -> bool {
        let is_tuned = |krate: &Crate| {
            krate.package.name == builtin::PACKAGE && krate.features.contains(builtin::TUNED)
        };
        match self {
            Prune => !job.prune && bundle.has_main && !bundle.has_whole_snippets(),
            Lean => bundle.libraries().any(is_tuned),
            Minify => !job.minify,
        }
    }
}

/// The lean form of `bundle`, if only that fits and the user has chosen neither.
pub fn lean_if_too_large(job: &Job, bundle: Bundle) -> Bundle {
    let judge = job.target.judge.as_ref().filter(|_| job.build.is_none());
    let Some((judge, limit)) = judge.and_then(|it| Some((it, it.size_limit()?))) else {
        return bundle;
    };
    let size = limit.measure(&bundle.text);
    if limit.allows(size) || !Lean.may_help(job, &bundle) {
        return bundle;
    }
    // Unlike `Job::build`, this leaves no choice in the marker.
    let mut graph = bundle.graph().clone();
    builtin::set_tuned(&mut graph, false);
    let lean = pipeline::bundle(job, graph).ok();
    let Some(lean) = lean.filter(|lean| limit.allows(limit.measure(&lean.text))) else {
        return bundle;
    };
    let slower = Vec::from_iter(lean.much_faster_when_tuned().iter().map(|it| format!("`{it}`")));
    let cost = match &slower[..] {
        [] => "nothing in it gets much slower".to_owned(),
        _ => format!("much slower on large inputs: {}", slower.join(", ")),
    };
    let (name, SizeLimit { amount, unit, .. }) = (&judge.name, limit);
    say(format_args!(
        "note: the bundle is lean, as the tuned one is {size} {unit}, over the limit of {amount} on {name}\n  \
         {cost}\n  `--tuned` shows whether other flags make that one fit"
    ));
    lean
}

pub fn check(job: &Job, bundle: &Bundle) -> Result<()> {
    let Some(judge) = &job.target.judge else { return Ok(()) };
    let Some(limit @ SizeLimit { amount, unit, crlf }) = judge.size_limit() else { return Ok(()) };
    let size = limit.measure(&bundle.text);
    if limit.allows(size) {
        return Ok(());
    }
    let name = &judge.name;
    let mut error =
        Error::new(format!("the bundle is {size} {unit}, over the limit of {amount} on {name}"));
    if crlf {
        error = error.note(format!("{name} counts each line end as two"));
    }
    let own = limit.measure(&bundle.text[..bundle.region().start]);
    if !bundle.region().is_empty() {
        let largest = bundle.stats.largest(LARGEST_PARTS).join(", ");
        error = error.note(format!("the largest parts, in bytes: {largest}"));
    }
    if let Some(hint) = features::hint(bundle) {
        error = error.note(hint);
    }
    let mut advice = match limit.allows(own) {
        true => flag_advice(job, bundle, limit).unwrap_or_else(|near_miss| near_miss),
        false => format!(
            "the solution alone is {own} {unit}, and no flag shortens it; cut its comments or unused code"
        ),
    };
    if bundle.libraries().any(|krate| krate.package.name == "rand") {
        advice += "; the snippet `random` can stand in for `rand`: see `bundle show random`";
    }
    Err(error.help(advice))
}

/// The flags with which the bundle fits, or else how near they come.
fn flag_advice(job: &Job, bundle: &Bundle, limit: SizeLimit) -> Result<String, String> {
    let (mut fitting, mut smallest, unit) = (Vec::new(), None::<(usize, String)>, limit.unit);
    for tier in TIERS {
        // Minifying costs no compiler run, so it is always tried.
        if !fitting.is_empty() && tier != [[Minify]] {
            continue;
        }
        for remedies in tier {
            let Some(text) = bundle_with(remedies, job, bundle) else { continue };
            let size = limit.measure(&text);
            let flags = remedies.iter().map(|it| it.flag()).collect::<Vec<_>>().join(" ");
            fitting.extend(limit.allows(size).then(|| format!("`{flags}` ({size} {unit})")));
            smallest = smallest.into_iter().chain([(size, flags)]).min();
        }
    }
    match (fitting.join(", or "), smallest) {
        (ways, _) if ways.contains(Minify.flag()) => {
            Ok(format!("it fits with {ways}; some contests forbid minified code"))
        }
        (ways, _) if !ways.is_empty() => Ok(format!("it fits with {ways}")),
        (_, Some((size, flags))) => Err(format!(
            "even with `{flags}` it would be {size} {unit}, which does not fit; use less library code"
        )),
        (_, None) => Err("no flag makes it smaller; use less library code".to_owned()),
    }
}

/// What `bundle` would be with `remedies`; None if one of them is of no use.
fn bundle_with(remedies: &[Remedy], job: &Job, bundle: &Bundle) -> Option<String> {
    if !remedies.iter().all(|remedy| remedy.may_help(job, bundle)) {
        return None;
    }
    if remedies == [Minify] {
        return Some(bundle.minified());
    }
    let job = Job {
        build: if remedies.contains(&Lean) { Some(Build::Lean) } else { job.build },
        prune: job.prune || remedies.contains(&Prune),
        minify: job.minify || remedies.contains(&Minify),
        ..*job
    };
    pipeline::bundle(&job, bundle.graph().clone()).ok().map(|bundle| bundle.text)
}
