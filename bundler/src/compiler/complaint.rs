//! One of rustc's errors, in the terms by which a known mistake is recognised.

use super::{Source, diagnostics};
use crate::syntax::lexer::{self, Kind};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use std::path::PathBuf;

#[derive(Clone)]
pub struct Complaint<'a> {
    /// As `E0308`; empty if it has none.
    pub code: &'a str,
    /// Its message, labels and notes, a line each.
    pub text: String,
    pub is_in_library: bool,
    /// The code that it points at.
    pub marked: &'a str,
    /// The line on which that starts.
    pub line: &'a str,
    /// The name of the innermost function that has that code among its arguments.
    pub call: &'a str,
    /// The file of the function that a note shows, if that is library code.
    pub defined_in: Option<PathBuf>,
    /// Whether a note shows a function that is not library code.
    pub is_defined_elsewhere: bool,
}

impl<'a> Complaint<'a> {
    fn of(error: &'a Diagnostic, source: Source<'a>) -> Option<Self> {
        let range = diagnostics::ranges(error, source).last()?;
        let notes = error.children.iter().filter(|it| it.level == DiagnosticLevel::Note);
        let labels = error.spans.iter().filter_map(|span| span.label.as_deref());
        let text = [&*error.message].into_iter().chain(labels);
        let text = Vec::from_iter(text.chain(notes.clone().map(|it| &*it.message))).join("\n");
        let definition = notes.clone().find(|it| it.message.ends_with("defined here"));
        let defined_in = definition
            .and_then(|note| diagnostics::ranges(note, source).next())
            .filter(|range| range.start >= source.library)
            .and_then(|range| Some((source.locate)(range.start)?.path));
        let line_start = source.text.get(..range.start)?.rfind('\n').map_or(0, |end| end + 1);
        Some(Self {
            code: error.code.as_ref().map_or("", |code| &code.code),
            text,
            is_in_library: range.start >= source.library,
            marked: source.text.get(range.clone())?,
            line: source.text[line_start..].lines().next().unwrap_or_default(),
            call: call_around(&source.text[..source.library], range.start).unwrap_or_default(),
            is_defined_elsewhere: definition.is_some() && defined_in.is_none(),
            defined_in,
        })
    }
}

/// What the user should do about `error`, if that is known.
pub fn advice(error: &Diagnostic, source: Source) -> Option<String> {
    (source.advise)(&Complaint::of(error, source)?)
}

fn call_around(solution: &str, offset: usize) -> Option<&str> {
    let lexed = lexer::lex(solution).ok()?;
    let mut before = 0..lexed.tokens.partition_point(|token| token.start() < offset);
    let open = before.rfind(|&index| {
        lexed.word(index) == "("
            && lexed.tokens[lexed.tokens[index].partner()].start() >= offset
            && index.checked_sub(1).and_then(|name| lexed.kind(name)) == Some(Kind::Ident)
    })?;
    Some(lexed.word(open - 1))
}
