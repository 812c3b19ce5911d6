//! Decides whether `-o` may replace a file without `--force`.
//!
//! Markers cannot tell a submission from a solution that began as a starter. So each time `-o`
//! writes a submission, a receipt with its checksum goes in the cache. It is not in the bundle,
//! whose bytes stay the same wherever they go, and it does not follow a file that is renamed.

use crate::base::cache;
use crate::base::error::{Error, Result, shown};
use crate::base::file::Snapshot;
use crate::base::text::SourceFile;
use crate::cli::console::say;
use crate::pipeline::is_blank;
use crate::print::region::Region;
use crate::syntax::lexer;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// What is about to be written.
pub struct Replacement<'a> {
    /// The text that it is made from: the solution, or what a starter begins with.
    pub source: &'a SourceFile,
    /// The snippets, if it is a starter.
    pub starter_of: Option<&'a [String]>,
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Fails if `target` holds anything that the user wrote and has nowhere else.
pub fn check(target: &Snapshot, replacement: &Replacement) -> Result<()> {
    let refusal = || refusal(target.path(), replacement);
    let Some(file) = target.text().map_err(|_| refusal())? else { return Ok(()) };
    let region = Region::find(&file).map_err(|_| refusal())?;
    if let Some(region) = region.as_ref().filter(|region| region.is_edited) {
        return Err(region.edit_would_be_lost(&file));
    }
    let own = outside(&file, region.as_ref());
    let source = outside(replacement.source, Region::find(replacement.source)?.as_ref());
    let is_expendable =
        is_blank(&own) || region.is_some() && (own.trim() == source.trim() || has_receipt(&file));
    if is_expendable { Ok(()) } else { Err(refusal()) }
}

fn outside(file: &SourceFile, region: Option<&Region>) -> String {
    let mut text = file.text.clone();
    text.replace_range(region.map_or(0..0, |region| region.range.clone()), "");
    text
}

fn refusal(target: &Path, replacement: &Replacement) -> Error {
    let name = shown(target);
    match replacement.starter_of {
        Some(snippets) => {
            Error::new(format!("`{name}` has a solution in it, which a starter would replace"))
                .help(format!(
                    "to add to it, run `bundle {} {name} -o {name}`; to replace it, pass `--force`",
                    snippets.join(" ")
                ))
        }
        None => Error::new(format!("`{name}` may hold work of yours, which would be lost"))
            .note("it is not the input, and not a submission as `-o` last wrote it")
            .help("write to another file, or pass `--force` to replace it"),
    }
}

/// Notes that the file at `path` is `text`, a fresh starter or a copy of a solution.
pub fn keep_receipt(path: &Path, text: &str) {
    if let Err(cause) = receipt(path).and_then(|receipt| fs::write(receipt, checksum(text))) {
        say(format_args!(
            "warning: cannot write in your cache folder ({cause}), so replacing `{}` will need \
             `--force`",
            shown(path)
        ));
    }
}

/// Notes that the file at `path` is a solution from now on.
pub fn drop_receipt(path: &Path) {
    let _ = receipt(path).and_then(fs::remove_file);
}

/// Whether `file` is a submission as `-o` wrote it.
pub fn has_receipt(file: &SourceFile) -> bool {
    receipt(&file.path).and_then(fs::read_to_string).is_ok_and(|sum| sum == checksum(&file.text))
}

fn receipt(path: &Path) -> io::Result<PathBuf> {
    Ok(cache::folder("receipts")?.join(cache::key(path.canonicalize()?)))
}

/// Of the tokens and comments, so that line ends and indentation are no edit.
fn checksum(text: &str) -> String {
    let Ok(lexed) = lexer::lex(text) else { return cache::key(text) };
    cache::key(Vec::from_iter(lexed.with_comments().map(|token| text[token.range()].trim_end())))
}
