//! rustc's messages, as errors at the user's own files and lines.

use super::Source;
use super::rustc::FILE;
use crate::base::error::{Error, shown};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use std::ops::Range;
use std::process::Output;

/// Lints about style and unused code, which a contest's template is full of.
const HARMLESS_LINTS: [&str; 12] = [
    "dead_code",
    "non_camel_case_types",
    "non_snake_case",
    "non_upper_case_globals",
    "unexpected_cfgs",
    "unused_attributes",
    "unused_braces",
    "unused_imports",
    "unused_macros",
    "unused_mut",
    "unused_parens",
    "unused_variables",
];

pub fn all(output: &Output) -> impl Iterator<Item = Diagnostic> + use<'_> {
    let lines = output.stderr.split(|&byte| byte == b'\n');
    lines.filter_map(|line| serde_json::from_slice(line).ok())
}

fn errors(output: &Output) -> impl Iterator<Item = Diagnostic> + use<'_> {
    all(output).filter(|diagnostic| diagnostic.level == DiagnosticLevel::Error)
}

/// The errors that point at code.
pub fn in_code(output: &Output) -> Vec<Diagnostic> {
    errors(output).filter(|it| !it.spans.is_empty()).collect()
}

/// The warnings that may mean a bug.
pub fn warnings(output: &Output, source: Source) -> Vec<Diagnostic> {
    let is_telling = |it: &Diagnostic| {
        it.level == DiagnosticLevel::Warning
            && it.code.as_ref().is_none_or(|code| !HARMLESS_LINTS.contains(&code.code.as_str()))
            && offsets(it, source).last().and_then(source.locate).is_some()
    };
    all(output).filter(is_telling).collect()
}

/// Whether another edition might accept the code.
pub fn blames_edition(error: &Diagnostic) -> bool {
    let labels = error.spans.iter().filter_map(|span| span.label.as_ref());
    let says_so = |text: &String| {
        ["edition", "Edition", "Rust 20", "reserved keyword"].iter().any(|it| text.contains(it))
    };
    labels.chain([&error.message]).any(says_so) || error.children.iter().any(blames_edition)
}

/// The errors that point at code, each with its offset in the text; inside a macro, that of its
/// outermost call.
pub fn with_offsets(output: &Output, source: Source) -> Vec<(Option<usize>, Diagnostic)> {
    let in_code = errors(output).filter(|it| !it.spans.is_empty());
    in_code.map(|it| (offsets(&it, source).last(), it)).collect()
}

/// Each error with its labels and notes, but without the suggestions, which name much else.
pub fn complaints(output: &Output) -> Vec<String> {
    let complaint = |error: Diagnostic| {
        let labels = error.spans.into_iter().filter_map(|span| span.label);
        let notes = error.children.into_iter().filter(|it| {
            !it.message.contains("other types implement")
                && !it.message.contains("is implemented for")
        });
        [error.message]
            .into_iter()
            .chain(labels)
            .chain(notes.map(|note| note.message))
            .collect::<Vec<_>>()
            .join("\n")
    };
    all(output).filter(|it| it.level == DiagnosticLevel::Error).map(complaint).collect()
}

/// What rustc said, where none of it is about the code.
pub fn plain_text(output: &Output) -> String {
    let with_children = |error: Diagnostic| {
        [error.message].into_iter().chain(error.children.into_iter().map(|child| child.message))
    };
    let messages: Vec<_> = errors(output).flat_map(with_children).collect();
    if messages.is_empty() {
        format!("{}\n{}", String::from_utf8_lossy(&output.stderr), output.status).trim().to_owned()
    } else {
        messages.join("\n")
    }
}

/// `error` at the place of `diagnostic`; inside a macro, at its outermost call.
pub fn place(error: Error, diagnostic: &Diagnostic, source: Source) -> Error {
    let places: Vec<_> = offsets(diagnostic, source).filter_map(source.locate).collect();
    let error = error.at(places.last().cloned());
    match &places[..] {
        [inner, _, ..] => {
            error.note(format!("in the macro at {}:{}", shown(&inner.path), inner.line))
        }
        _ => error,
    }
}

/// Where `diagnostic` points in the text, and then each macro call that led there.
pub fn ranges(diagnostic: &Diagnostic, source: Source) -> impl Iterator<Item = Range<usize>> {
    let calls = std::iter::successors(primary(diagnostic), |span| {
        span.expansion.as_ref().map(|expansion| &expansion.span)
    });
    let ours = calls.filter(|span| span.file_name.ends_with(FILE));
    let ranges = ours.map(|span| span.byte_start as usize..span.byte_end as usize);
    ranges.filter(move |range| range.start <= source.text.len())
}

fn offsets(diagnostic: &Diagnostic, source: Source) -> impl Iterator<Item = usize> {
    ranges(diagnostic, source).map(|range| range.start)
}

pub fn primary(diagnostic: &Diagnostic) -> Option<&DiagnosticSpan> {
    diagnostic.spans.iter().find(|span| span.is_primary)
}

pub fn translate(diagnostic: &Diagnostic, source: Source) -> Error {
    let code = diagnostic.code.as_ref().map_or(String::new(), |code| format!(" [{}]", code.code));
    let error = place(Error::new(format!("{}{code}", diagnostic.message)), diagnostic, source);
    let with_suggestion = |child: &Diagnostic| {
        let suggestion = child.spans.iter().find_map(|span| span.suggested_replacement.as_deref());
        match suggestion.map(str::trim).filter(|text| !text.is_empty()) {
            Some(text) => format!("{}: `{text}`", child.message),
            None => child.message.clone(),
        }
    };
    let label = primary(diagnostic).and_then(|span| span.label.clone());
    label
        .into_iter()
        .chain(diagnostic.children.iter().map(with_suggestion))
        .fold(error, Error::note)
}
