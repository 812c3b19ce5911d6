//! A snippet's own text, comments included, for `bundle show`.

use crate::defs::{FileText, Model, UnitId};
use crate::project::builtin;
use crate::syntax::edit::Edit;
use crate::syntax::token::{Kind, TokenId, Tokens};
use crate::syntax::{literal, meta};
use std::cmp::Reverse;
use std::ops::Range;

/// The file of the module `unit`, or else the item `unit` with its docs. A built-in snippet is in
/// one form, lean or tuned, without the other's code or the `cfg`s that choose.
pub fn source_of(model: &Model, unit: UnitId) -> Option<String> {
    let (file, bytes) = match model[unit].module().and_then(|module| model[module].file()) {
        Some(items) => {
            model.sources.file_at(items.tokens.first).map(|it| (it, 0..it.text().len()))?
        }
        None => model.written_at(unit)?,
    };
    if model.graph[file.krate].package.name != builtin::PACKAGE {
        return Some(file.text()[bytes].trim_end().to_owned());
    }
    let mut changes = other_form(model, unit, file);
    changes.extend(model[unit].children().into_iter().filter_map(|it| inlined(model, it, file)));
    changes.sort_by_key(|(range, _)| (range.start, Reverse(range.end)));
    let (mut text, mut done) = (String::new(), bytes.start);
    for (range, replacement) in changes {
        if range.start.max(bytes.start) >= done && range.start < bytes.end {
            text.extend([&file.text()[done..range.start.max(done)], &replacement]);
            done = range.end.min(bytes.end);
        }
    }
    Some(without_stray_blank_lines(&(text + &file.text()[done..bytes.end])))
}

/// Bytes of a file, and what replaces them.
type Change = (Range<usize>, String);

/// `mod part;` in `file` as `mod part { .. }`.
fn inlined(model: &Model, unit: UnitId, file: &FileText) -> Option<Change> {
    model[model[unit].module()?].file()?;
    let (node, text) = (model[unit].node.as_ref()?, source_of(model, unit)?);
    let start = file.bytes(node.first_id()).start;
    let head = node.tokens().line(
        node.attributes().last().map_or(node.range().start, |it| meta::extent_of(it).end)
            ..node.range().end - 1,
    );
    let body: String =
        text.lines().map(|it| format!("    {it}").trim_end().to_owned() + "\n").collect();
    let end = file.bytes(node.tokens().id(node.range().end - 1)).end;
    Some((start..end, format!("{head} {{\n{body}}}")))
}

/// The parts of `file` that the feature `tuned` removes from `unit`.
fn other_form(model: &Model, unit: UnitId, file: &FileText) -> Vec<Change> {
    let mut removals = Vec::<&Edit>::new();
    let mut pending = vec![unit];
    // The items in a body are known only once it has been walked.
    while let Some(unit) = pending.pop() {
        removals.extend(model.facts(unit).tidying.iter().filter(|it| it.text.is_empty()));
        pending.extend(model[unit].children());
    }
    let feature = literal::string(builtin::TUNED);
    let in_file = |token: TokenId| {
        let (home, written) = model.written(token);
        std::ptr::eq(home, file).then(|| file.tokens.index(written))
    };
    let lines = |removal: &Edit| {
        let first = in_file(removal.tokens.start)?;
        let last = in_file(removal.tokens.start.plus(removal.len() - 1))?;
        file.tokens.get(first..=last)?.iter().find(|it| it.text == feature)?;
        Some((with_its_lines(file, first, last), String::new()))
    };
    removals.into_iter().filter_map(lines).collect()
}

/// The bytes of the tokens from `first` to `last`, with their lines if they have those to
/// themselves. Code takes the comments above it along, and a mere attribute does not.
fn with_its_lines(file: &FileText, first: usize, last: usize) -> Range<usize> {
    let (text, bytes) = (file.text(), |index| file.bytes(file.tokens.id(index)));
    let (start, end) = (bytes(first).start, bytes(last).end);
    let earlier = (0..first)
        .rfind(|&at| file.tokens[at].kind != Kind::DocComment || !file.tokens[at].is_outer_doc());
    let gap_start = earlier.map_or(0, |at| bytes(at).end);
    let gap = &text[gap_start..start];
    let above = match file.tokens[last].text {
        "]" => gap.rfind('\n'),
        _ => gap.rfind("\n\n").map(|at| at + 1).or(gap.find('\n')),
    };
    match above.filter(|_| text[end..].starts_with('\n')) {
        Some(line_end) => gap_start + line_end + 1..end + 1,
        None => start..end,
    }
}

fn without_stray_blank_lines(text: &str) -> String {
    let mut lines = Vec::<&str>::new();
    for line in text.trim_end().lines() {
        if line.trim_start().starts_with('}') {
            lines.pop_if(|last| last.is_empty());
        }
        if !line.is_empty() || lines.last().is_some_and(|it| !it.is_empty() && !it.ends_with('{')) {
            lines.push(line);
        }
    }
    lines.join("\n")
}
