//! Asks Clippy which of the standard library's items are newer than the judge's Rust.

use super::incremental::Session;
use super::rustc::Rustc;
use super::{Source, Version, diagnostics, toolchain};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::file;
use cargo_metadata::diagnostic::Diagnostic;
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

const LINT: &str = "clippy::incompatible_msrv";
const LINT_SINCE: Version = Version(78);

/// An error for each use of such an item; None if no Clippy here can tell.
pub fn newer_items(
    rustc: &Rustc,
    source: Source,
    edition: Edition,
    limit: Version,
) -> Result<Option<Vec<Error>>> {
    let clippy = || rustc.toolchain.tool("clippy-driver");
    let said = clippy().args(["--rustc", "-vV"]).output().map_or(Vec::new(), |said| said.stdout);
    let version = toolchain::release(&String::from_utf8_lossy(&said));
    if version.is_none_or(|version| version < LINT_SINCE) {
        return Ok(None);
    }
    if let Some(session) = Session::open(source, (LINT, rustc, edition as u16)) {
        let mut clippy = clippy();
        clippy.arg(session.flag());
        let lint = |source: Source| lint(clippy, rustc, source, edition, limit, session.folder());
        if let Some(errors) = session.with_text(source, lint)? {
            session.keep();
            return Ok(Some(errors));
        }
        session.discard();
    }
    lint(clippy(), rustc, source, edition, limit, file::scratch_folder()?.path())
}

/// None if Clippy fails.
fn lint(
    mut clippy: Command,
    rustc: &Rustc,
    source: Source,
    edition: Edition,
    limit: Version,
    folder: &Path,
) -> Result<Option<Vec<Error>>> {
    file::write_atomically(&folder.join("clippy.toml"), format!("msrv = '{limit}'").as_bytes())?;
    // No attribute in the code can turn this lint off, or another one on.
    clippy.args(["--emit=metadata", "--cap-lints=allow", "--force-warn", LINT]);
    clippy
        .env("CLIPPY_CONF_DIR", folder)
        .env_remove("CARGO_PKG_RUST_VERSION")
        .env_remove("CLIPPY_ARGS");
    let output = rustc.compile_with(&mut clippy, source, edition, folder)?;
    let is_lint = |it: &Diagnostic| it.code.as_ref().is_some_and(|code| code.code == LINT);
    if !output.status.success() {
        return Ok(None);
    }
    let mut findings = Vec::from_iter(diagnostics::all(&output).filter(is_lint));
    for name in BTreeSet::from_iter(findings.iter().map(|it| method_in(it, source))) {
        if has_stand_in(rustc, source, edition, name)? {
            findings.retain(|it| method_in(it, source) != name);
        }
    }
    Ok(Some(findings.iter().map(|it| describe(it, source)).collect()))
}

/// Whether the text's own traits supply the method `name` wherever it is called, as they will on a
/// Rust whose `std` lacks it. Then the text still compiles with that word changed throughout.
fn has_stand_in(rustc: &Rustc, source: Source, edition: Edition, name: &str) -> Result<bool> {
    if name.is_empty() || !source.text.contains(&format!("fn {name}")) {
        return Ok(false);
    }
    let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
    let rename = |piece: &str| match piece.strip_prefix(name) {
        Some(rest) if rest.chars().all(is_boundary) => format!("{name}_of_no_std{rest}"),
        _ => piece.to_owned(),
    };
    let text = String::from_iter(source.text.split_inclusive(is_boundary).map(rename));
    let (renamed, folder) = (Source { text: &text, ..source }, file::scratch_folder()?);
    Ok(rustc.compile(renamed, edition, &["--emit=metadata"], folder.path())?.status.success())
}

/// The path or method that `finding` is about, as it is written.
fn item_in<'a>(finding: &Diagnostic, source: Source<'a>) -> &'a str {
    let span = diagnostics::primary(finding);
    let code =
        span.and_then(|span| source.text.get(span.byte_start as usize..span.byte_end as usize));
    code.and_then(|code| code.split(['(', '<', '\n']).next()).unwrap_or_default()
}

/// The last name in that.
fn method_in<'a>(finding: &Diagnostic, source: Source<'a>) -> &'a str {
    item_in(finding, source).trim_end_matches(':').rsplit([':', '.']).next().unwrap_or_default()
}

fn describe(finding: &Diagnostic, source: Source) -> Error {
    let name = item_in(finding, source);
    // Clippy says: current MSRV ... is `1.75.0` but this item is stable since `1.84.0`
    let message = match finding.message.rsplit('`').nth(1).and_then(Version::parse) {
        Some(since) if finding.message.contains("`const`") => {
            format!("`{name}` in a constant needs Rust {since}")
        }
        Some(since) => format!("`{name}` needs Rust {since}"),
        None => finding.message.clone(),
    };
    diagnostics::place(Error::new(message), finding, source)
}
