//! Bundles random programs, and compares each bundle with what Cargo builds.
//!
//! `SEEDS=100..400 cargo test --test generated` tries other seeds, and `SEEDS=17` just one.

mod expressions;
mod model;
mod paths;
mod plan;
mod source;

use fastrand::Rng;
use serde_json::Value;
use snipbundle_tests::{failures_among, run, Run, Sandbox};
use source::{Files, DEAD};
use std::collections::BTreeMap;
use std::ops::Range;

const DEFAULT_SEEDS: Range<u64> = 0..8;
const MORE_SEEDS: Range<u64> = 8..40;

/// rustc gives up on the cyclic globs of a few programs in a hundred; another is then drawn.
const DRAWS: usize = 6;

const ADDS_A_WARNING: &str = "the bundle adds a warning";
const DOES_NOT_COMPILE: &str = "the bundle does not compile";

struct Warning {
    lint: String,
    line: usize,
    /// Where two globs supply a name, rustc may credit or blame either.
    depends_on_order: bool,
}

#[test]
fn random_programs_print_the_same_when_bundled() {
    try_seeds(seeds());
}

#[test]
#[ignore = "slow: each seed takes two seconds"]
fn more_programs_do_too() {
    try_seeds(MORE_SEEDS);
}

fn try_seeds(seeds: Range<u64>) {
    let failures = BTreeMap::from_iter(failures_among(seeds, try_seed));
    for (seed, report) in &failures {
        eprintln!("==== seed {seed}: {report}");
    }
    assert!(
        failures.is_empty(),
        "seeds that failed: {:?}",
        failures.keys()
    );
}

fn try_seed(seed: u64) -> Result<(), String> {
    let mut rng = Rng::with_seed(seed);
    let mut refusal = String::new();
    for _ in 0..DRAWS {
        let case = Case::generate(seed, &mut rng);
        let project = Sandbox::new();
        for (path, text) in &case.files {
            project.write(path, text);
        }
        match run_with_cargo(&project) {
            Ok((expected, warnings)) => {
                let outcome = case.check(&project, &expected, warnings);
                return outcome.map_err(|fault| case.report(&fault));
            }
            Err(fault) => refusal = case.report(&fault),
        }
    }
    Err(refusal)
}

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("SEEDS") else {
        return DEFAULT_SEEDS;
    };
    let number = |text: &str| text.parse().expect("SEEDS is a number, or START..END");
    let seeds = match text.split_once("..") {
        Some((start, end)) => number(start)..number(end),
        None => number(&text)..number(&text) + 1,
    };
    assert!(!seeds.is_empty(), "SEEDS={text} holds no seed");
    seeds
}

struct Case {
    files: Files,
    edition: u16,
    flags: &'static str,
}

impl Case {
    fn generate(seed: u64, rng: &mut Rng) -> Self {
        let program = plan::program(rng);
        Self {
            files: source::project(&program, rng),
            edition: program[program.solution()].edition,
            flags: match seed % 8 {
                1 | 5 => "--minify",
                2 => "--prune",
                3 => "--no-shake",
                7 => "--no-shake --minify",
                _ => "",
            },
        }
    }

    fn check(
        &self,
        project: &Sandbox,
        expected: &str,
        own_warnings: Vec<Warning>,
    ) -> Result<(), String> {
        let arguments = format!("src/main.rs --no-check {}", self.flags);
        let bundle = succeeded("bundling", project.bundle(&arguments))?.stdout;
        let prints_the_same = |opt_level| {
            let (printed, warnings) = run_alone(&bundle, self.edition, opt_level)?;
            match printed == expected {
                true => Ok(warnings),
                false => Err(format!("the bundle prints {printed:?}, not {expected:?}")),
            }
        };
        let mut warnings = prints_the_same(0)?;
        warnings.retain(|it| !it.depends_on_order);
        // Pruning asks an unoptimized build what runs.
        if self.flags.contains("--prune") {
            prints_the_same(3)?;
        }
        if let Some(Warning { lint, line, .. }) = self.new_warning(&bundle, &warnings, own_warnings)
        {
            return Err(format!("{ADDS_A_WARNING} at line {line}: {lint}"));
        }
        match (bundle.contains(DEAD), self.flags.contains("--no-shake")) {
            (true, false) => return Err(format!("the bundle holds `{DEAD}` code")),
            (false, true) => return Err(format!("the bundle lost its `{DEAD}` code")),
            _ => {}
        }

        project.write("src/main.rs", &bundle);
        let again = succeeded("bundling the bundle", project.bundle(&arguments))?.stdout;
        if again != bundle {
            let difference = bundle
                .lines()
                .zip(again.lines())
                .find(|(old, new)| old != new);
            return Err(format!("bundling the bundle changes it: {difference:?}"));
        }
        Ok(())
    }

    /// One of `warnings` that is in the library code, or that is not among the solution's `own`.
    fn new_warning<'a>(
        &self,
        bundle: &str,
        warnings: &'a [Warning],
        mut own: Vec<Warning>,
    ) -> Option<&'a Warning> {
        let solution_lines = bundle
            .lines()
            .take_while(|line| !line.contains("snipbundle:begin"))
            .count();
        warnings.iter().find(|warning| {
            // What only the dead code of a module file used is unused once that is gone.
            let may_be_orphaned = !self.flags.contains("--no-shake")
                && matches!(
                    &*warning.lint,
                    "dead_code" | "unused_imports" | "unused_macros"
                );
            let twin = own.iter().position(|it| it.lint == warning.lint);
            let had_it = twin.map(|index| own.swap_remove(index)).is_some();
            warning.line > solution_lines || !(had_it || may_be_orphaned)
        })
    }

    /// The files follow in the form that `Sandbox::with` reads.
    fn report(&self, fault: &str) -> String {
        let mut report = format!("{fault}\nflags: {}\n", self.flags);
        report.extend(
            self.files
                .iter()
                .map(|(path, text)| format!("== {path}\n{text}")),
        );
        report
    }
}

fn succeeded(step: &str, run: Run) -> Result<Run, String> {
    match run.code {
        Some(0) => Ok(run),
        _ => Err(format!("{step} fails\n{}", run.stderr)),
    }
}

/// What the project prints, and the warnings of its solution.
fn run_with_cargo(project: &Sandbox) -> Result<(String, Vec<Warning>), String> {
    let mut cargo = project.command(env!("CARGO"));
    cargo.args(["build", "--message-format=json"]);
    cargo.envs([("CARGO_INCREMENTAL", "0"), ("CARGO_PROFILE_DEV_DEBUG", "0")]);
    let built = run(&mut cargo, b"");
    let diagnostics = json_lines(&built.stdout)
        .filter(|line| line["target"]["name"] == "solution" || is_an_error(&line["message"]));
    let warnings = warnings(diagnostics.map(|line| line["message"].clone()))
        .map_err(|error| format!("the generator wrote an invalid program\n{error}"))?;
    succeeded("Cargo", built)?;
    let ran = run(
        &mut project.command(project.path("target/debug/solution")),
        b"",
    );
    Ok((succeeded("the program", ran)?.stdout, warnings))
}

/// The same for a bundle, as a judge compiles it.
fn run_alone(bundle: &str, edition: u16, opt_level: u8) -> Result<(String, Vec<Warning>), String> {
    let judge = Sandbox::new();
    judge.write("main.rs", bundle);
    let mut rustc = judge.command("rustc");
    rustc.args([
        "main.rs",
        "--error-format=json",
        &format!("--edition={edition}"),
        &format!("-Copt-level={opt_level}"),
    ]);
    let built = run(&mut rustc, b"");
    let warnings = warnings(json_lines(&built.stderr))
        .map_err(|error| format!("{DOES_NOT_COMPILE}\n{error}"))?;
    succeeded("rustc", built)?;
    let ran = run(&mut judge.command(judge.path("main")), b"");
    Ok((succeeded("the bundle", ran)?.stdout, warnings))
}

fn json_lines(text: &str) -> impl Iterator<Item = Value> + '_ {
    text.lines()
        .filter_map(|line| serde_json::from_str(line).ok())
}

/// An ambiguous name that rustc still lets pass counts too, as the program has no one meaning.
fn is_an_error(diagnostic: &Value) -> bool {
    diagnostic["level"] == "error" || diagnostic["code"]["code"] == "ambiguous_glob_imports"
}

/// The warnings among rustc's diagnostics, or the first error.
fn warnings(diagnostics: impl Iterator<Item = Value>) -> Result<Vec<Warning>, String> {
    let mut warnings = Vec::new();
    for diagnostic in diagnostics {
        if is_an_error(&diagnostic) {
            return Err(diagnostic["rendered"].as_str().unwrap_or_default().into());
        }
        if let Some(lint) = diagnostic["code"]["code"].as_str() {
            let line = diagnostic["spans"][0]["line_start"].as_u64().unwrap_or(0);
            warnings.push(Warning {
                lint: lint.into(),
                line: line as usize,
                depends_on_order: lint == "ambiguous_glob_imported_traits"
                    || lint == "unused_imports" && diagnostic["message"].to_string().contains('*'),
            });
        }
    }
    Ok(warnings)
}
