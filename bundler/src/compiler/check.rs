//! Compiles a bundle as the judge would, and shows errors at the user's own files and lines.

use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::cli::judges::Judge;
use crate::pipeline::Bundle;
use crate::project::{Crate, Provenance};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use serde_json::json;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const FILE: &str = "main.rs";
/// What a judge without `main` puts around the code.
const JUDGES_PART: &str = "\nstruct Solution;\n";
/// The editions to try for a solution that does not say.
const LIKELY_EDITIONS: [Edition; 2] = [Edition::E2021, Edition::E2024];

/// Passes if the bundle compiles in one of `editions`; the errors shown are for the first.
pub fn check(bundle: &Bundle, judge: Option<&Judge>, editions: &[Edition]) -> Result<Edition> {
    let mut editions =
        if editions.is_empty() { LIKELY_EDITIONS.to_vec() } else { editions.to_vec() };
    editions.sort_by_key(|&edition| edition < Edition::E2021);
    let folder = tempfile::tempdir()
        .map_err(|cause| Error::io("write in", &std::env::temp_dir(), &cause))?;
    let lacks_solution =
        judge.is_some_and(|judge| !judge.wants_main()) && !bundle.text.contains("struct Solution");
    write(
        &folder.path().join(FILE),
        &(bundle.text.clone() + if lacks_solution { JUDGES_PART } else { "" }),
    )?;

    let mut first_failure = None;
    for &edition in &editions {
        let output = compile(bundle, judge, edition, folder.path())?;
        if output.status.success() {
            return Ok(edition);
        }
        first_failure.get_or_insert(output);
    }
    let errors = first_failure
        .iter()
        .flat_map(diagnostics)
        .filter(|it| it.level == DiagnosticLevel::Error && !it.spans.is_empty());
    let errors: Vec<_> = errors.map(|diagnostic| translate(bundle, &diagnostic)).collect();
    errors.iter().for_each(|error| crate::base::console::say(format_args!("{error}\n")));
    let failure = Error::new(format!("the bundle does not compile in edition {}", editions[0]));
    Err(match first_failure.filter(|_| errors.is_empty()) {
        Some(output) => failure
            .note(unplaced_errors(&output))
            .help("check the judge's `flags`, and that its crates can be fetched"),
        None => failure.help("mend the errors above; `--edition YEAR` chooses another edition"),
    })
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).map_err(|cause| Error::io("write", path, &cause))
}

fn compile(
    bundle: &Bundle,
    judge: Option<&Judge>,
    edition: Edition,
    folder: &Path,
) -> Result<Output> {
    let flags = judge.and_then(|judge| judge.flags.clone()).unwrap_or_default();
    let crate_type = if bundle.has_main { "bin" } else { "lib" };
    let run = |command: &mut Command| {
        command.output().map_err(|cause| {
            let program = command.get_program().to_string_lossy().into_owned();
            Error::new(format!("cannot run `{program}` for `--check`: {cause}"))
                .help("install Rust, or leave out `--check`")
        })
    };
    if bundle.excluded.is_empty() {
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        // Some errors, such as an overflow in a constant, show only once code is generated.
        rustc.args([
            "--edition",
            &edition.to_string(),
            "--crate-type",
            crate_type,
            "--emit=obj",
            "--error-format=json",
        ]);
        return run(rustc.args(&flags).arg("--out-dir").arg(folder).arg(folder.join(FILE)));
    }
    let dependencies: String =
        bundle.excluded.iter().map(|krate| dependency(krate, judge)).collect();
    let target = if bundle.has_main { "[[bin]]" } else { "[lib]" };
    let manifest = format!(
        "[workspace]\n[package]\nname = \"submission\"\nedition = \"{edition}\"\n\
         {target}\nname = \"submission\"\npath = \"{FILE}\"\n[dependencies]\n{dependencies}"
    );
    write(&folder.join("Cargo.toml"), &manifest)?;
    // The judge's crates are built once and kept, so that the next check is quick.
    let cache = dirs::cache_dir().map_or(folder.join("target"), |cache| cache.join("snipbundle"));
    let cargo = |offline: &[&str]| {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo
            .args(["rustc", "--quiet", "--message-format=json", "--manifest-path"])
            .arg(folder.join("Cargo.toml"));
        run(cargo.args(offline).arg("--target-dir").arg(&cache).arg("--").args(&flags))
    };
    let output = cargo(&["--offline"])?;
    if output.status.success() || diagnostics(&output).next().is_some() {
        Ok(output)
    } else {
        cargo(&[])
    }
}

/// A manifest line for `krate`: the judge's version if that is known, and else the project's.
fn dependency(krate: &Crate, judge: Option<&Judge>) -> String {
    let package = &krate.package;
    let offered = judge.and_then(|judge| judge.offered(&package.name));
    let (key, value) = match (offered, &package.version, &package.folder) {
        (Some(offered), ..) => ("version", offered.version().to_string()),
        (None, Some(version), _) if package.provenance == Provenance::Registry => {
            ("version", format!("={version}"))
        }
        (None, _, Some(folder)) => ("path", folder.display().to_string()),
        _ => ("version", "*".to_owned()),
    };
    let features =
        offered.map_or_else(|| json!(krate.features), |offered| json!(offered.features()));
    // JSON's strings and arrays are TOML's too.
    format!("{} = {{ {key} = {}, features = {features} }}\n", json!(package.name), json!(value))
}

/// rustc's messages, whether it wrote them itself or Cargo passed them on.
fn diagnostics(output: &Output) -> impl Iterator<Item = Diagnostic> + use<'_> {
    let lines = [&output.stderr, &output.stdout]
        .into_iter()
        .flat_map(|bytes| bytes.split(|&byte| byte == b'\n'));
    lines.filter_map(|line| {
        let mut value: serde_json::Value = serde_json::from_slice(line).ok()?;
        let is_from_cargo = value.get("reason").is_some();
        serde_json::from_value(if is_from_cargo { value.get_mut("message")?.take() } else { value })
            .ok()
    })
}

fn unplaced_errors(output: &Output) -> String {
    let messages: Vec<_> = diagnostics(output)
        .filter(|it| it.level == DiagnosticLevel::Error)
        .map(|it| it.message)
        .collect();
    if messages.is_empty() {
        String::from_utf8_lossy(&output.stderr).trim().to_owned()
    } else {
        messages.join("\n")
    }
}

fn translate(bundle: &Bundle, diagnostic: &Diagnostic) -> Error {
    let primary = diagnostic.spans.iter().find(|span| span.is_primary);
    let calls = std::iter::successors(primary, |span| {
        span.expansion.as_ref().map(|expansion| &expansion.span)
    });
    let locate = |span: &DiagnosticSpan| {
        span.file_name.ends_with(FILE).then(|| bundle.location(span.byte_start as usize)).flatten()
    };
    let places: Vec<_> = calls.filter_map(locate).collect();
    let code = diagnostic.code.as_ref().map_or(String::new(), |code| format!(" [{}]", code.code));
    let mut error = Error::new(format!("{}{code}", diagnostic.message)).at(places.last().cloned());
    if let [inner, _, ..] = &places[..] {
        error = error.note(format!(
            "in the macro at {}:{}",
            crate::base::error::shown(&inner.path),
            inner.line
        ));
    }
    let notes = primary.and_then(|span| span.label.clone()).into_iter().chain(
        diagnostic.children.iter().map(|child| {
            let suggestion = child
                .spans
                .iter()
                .find_map(|span| span.suggested_replacement.as_deref())
                .filter(|text| !text.trim().is_empty());
            child.message.clone()
                + &suggestion.map_or(String::new(), |text| format!(": `{}`", text.trim()))
        }),
    );
    notes.fold(error, Error::note)
}
