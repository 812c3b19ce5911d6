//! rustc's messages, as errors at the user's own files and lines.

use super::Source;
use super::rustc::FILE;
use crate::base::error::{Error, shown};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use std::process::Output;

pub fn all(output: &Output) -> impl Iterator<Item = Diagnostic> + use<'_> {
    let lines = output.stderr.split(|&byte| byte == b'\n');
    lines.filter_map(|line| serde_json::from_slice(line).ok())
}

fn errors(output: &Output) -> impl Iterator<Item = Diagnostic> + use<'_> {
    all(output).filter(|diagnostic| diagnostic.level == DiagnosticLevel::Error)
}

/// The errors that point at code.
pub fn in_code(output: &Output, source: Source) -> Vec<Error> {
    errors(output).filter(|it| !it.spans.is_empty()).map(|it| translate(&it, source)).collect()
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
    let calls = std::iter::successors(primary(diagnostic), |span| {
        span.expansion.as_ref().map(|expansion| &expansion.span)
    });
    let is_ours = |span: &&DiagnosticSpan| {
        span.file_name.ends_with(FILE) && span.byte_start as usize <= source.text.len()
    };
    let places: Vec<_> = calls
        .filter(is_ours)
        .filter_map(|span| (source.locate)(span.byte_start as usize))
        .collect();
    let error = error.at(places.last().cloned());
    match &places[..] {
        [inner, _, ..] => {
            error.note(format!("in the macro at {}:{}", shown(&inner.path), inner.line))
        }
        _ => error,
    }
}

pub fn primary(diagnostic: &Diagnostic) -> Option<&DiagnosticSpan> {
    diagnostic.spans.iter().find(|span| span.is_primary)
}

fn translate(diagnostic: &Diagnostic, source: Source) -> Error {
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
