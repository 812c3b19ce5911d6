//! Has rustc list the instances of a program's functions, under each choice of a few `cfg` flags.

use super::{Printed, Program};
use crate::base::edition::Edition;
use crate::base::error::Result;
use crate::compiler::Recipe;
use crate::compiler::probe::{Complaint, Instance, Prober};
use crate::defs::{Model, OpenFlag, UnitId};
use crate::reach::{Live, Roots};
use crate::syntax::lexer;
use std::collections::BTreeSet;

/// Each doubles the runs of the compiler.
const MAX_PROBED_FLAGS: usize = 2;
/// These stand in the probed text for the flags `target_..`, which rustc does not let us set.
const POINTER_WIDTH: &str = "probed_pointer_width";
const ARCH: &str = "probed_arch";

/// The instances in one configuration, each with the innermost function of a library that it is in.
type Instances = Vec<(Option<UnitId>, String)>;

pub struct Probe<'a> {
    program: &'a Program<'a>,
    prober: Prober<'a>,
    pub flags: Vec<OpenFlag>,
}

/// What rustc makes of one text.
pub enum Verdict {
    /// For each choice of the flags.
    Runs(Vec<Instances>),
    /// With what the text was printed from.
    Refused(Vec<Complaint>, Box<Live>),
}

/// The flags of live code that rustc can be told to set, those of the solution first.
fn flags_to_probe(model: &Model, live: &Live) -> Vec<OpenFlag> {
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

impl<'a> Probe<'a> {
    pub fn new(program: &'a Program<'a>, recipe: &'a Recipe) -> Result<Self> {
        let flags = flags_to_probe(program.model, &program.whole.live);
        Ok(Self { program, prober: Prober::new(recipe)?, flags })
    }

    /// The edition in which the whole bundle compiles, and what runs in it. A flag under which it
    /// does not compile here is given up.
    pub fn first(&mut self) -> Result<Option<(Edition, Vec<Instances>)>> {
        loop {
            for edition in self.prober.editions()? {
                if let Verdict::Runs(instances) = self.run(self.program.roots, edition)? {
                    return Ok(Some((edition, instances)));
                }
            }
            if std::mem::take(&mut self.flags).is_empty() {
                return Ok(None);
            }
        }
    }

    /// Compiles what `roots` reach with each choice of the flags.
    pub fn run(&self, roots: &Roots, edition: Edition) -> Result<Verdict> {
        (self.program.on_probe)();
        let roots = Roots { separates_items: true, ..roots.clone() };
        let Some(bundle) = self.program.plan(&roots)?.map(self.program.print_for_rustc) else {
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
fn owners_of_lines(bundle: &Printed) -> Vec<Option<UnitId>> {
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
