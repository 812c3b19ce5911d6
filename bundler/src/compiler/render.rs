//! Shows one of rustc's messages whole, as rustc does, but at the user's own files and columns.

use super::Source;
use super::rustc::FILE;
use crate::base::error::{Location, shown};
use crate::base::terminal;
use crate::base::text::decode;
use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use std::ops::Range;

/// A span of rustc's, in a file of the user's.
struct Mark<'a> {
    start: Location,
    /// Its last character.
    last: Option<Location>,
    /// What it covers in the bundle.
    text: &'a str,
    is_primary: bool,
    label: Option<&'a str>,
    replacement: Option<&'a str>,
}

/// The marks in one file, and that file's text.
struct Excerpt<'a> {
    path: String,
    text: String,
    marks: Vec<Mark<'a>>,
}

/// With our own `advice` last.
pub fn render(diagnostic: &Diagnostic, source: Source, advice: Option<&str>) -> String {
    let parts = [diagnostic].into_iter().chain(&diagnostic.children);
    let parts = Vec::from_iter(parts.map(|part| (part, excerpts(part, source))));
    let mut groups = Vec::<Group>::new();
    for (part, excerpts) in &parts {
        let level = match part.level {
            DiagnosticLevel::Warning => Level::WARNING,
            DiagnosticLevel::Note | DiagnosticLevel::FailureNote => Level::NOTE,
            DiagnosticLevel::Help => Level::HELP,
            _ => Level::ERROR,
        };
        if excerpts.is_empty()
            && let Some(group) = groups.pop()
        {
            // What follows is source of the standard library, which is not shown.
            let dangles = !part.spans.is_empty() && part.message.starts_with("the following");
            groups.push(group.elements((!dangles).then(|| level.message(&part.message))));
            continue;
        }
        let title = match &part.code {
            _ if !groups.is_empty() => level.secondary_title(&part.message),
            Some(code) if code.code.starts_with('E') => {
                level.primary_title(&part.message).id(&code.code)
            }
            _ => level.primary_title(&part.message),
        };
        groups.push(excerpts.iter().fold(Group::with_title(title), |group, it| it.add_to(group)));
    }
    let helps = advice.into_iter().flat_map(str::lines);
    groups.extend(helps.map(|help| Group::with_title(Level::HELP.secondary_title(help))));
    let renderer = if terminal::has_colour() { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&groups)
}

fn excerpts<'a>(part: &'a Diagnostic, source: Source<'a>) -> Vec<Excerpt<'a>> {
    let mut marks = Vec::from_iter(part.spans.iter().flat_map(|span| marks(span, source)));
    marks.sort_by_key(|mark| !mark.is_primary);
    let mut excerpts = Vec::new();
    while let Some(path) = marks.first().map(|mark| mark.start.path.clone()) {
        let own = Vec::from_iter(marks.extract_if(.., |mark| mark.start.path == path));
        let places = own.iter().flat_map(|mark| [&mark.start].into_iter().chain(&mark.last));
        let text = file_text(&Vec::from_iter(places));
        excerpts.push(Excerpt { path: shown(&path), text, marks: own });
    }
    excerpts
}

/// The mark of `span`, and that of the call if it is in a macro's definition.
fn marks<'a>(span: &'a DiagnosticSpan, source: Source<'a>) -> Vec<Mark<'a>> {
    let calls = std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span));
    let ours = calls.filter(|span| span.file_name.ends_with(FILE));
    let ranges = Vec::from_iter(ours.map(|it| it.byte_start as usize..it.byte_end as usize));
    let mark = |range: &Range<usize>, is_primary, label, replacement| {
        let (text, start) = (source.text.get(range.clone())?, (source.locate)(range.start)?);
        let last = text.char_indices().next_back();
        let last = last.and_then(|(offset, _)| (source.locate)(range.start + offset));
        let last = last.filter(|last| last.path == start.path);
        Some(Mark { start, last, text, is_primary, label, replacement })
    };
    let (Some(inner), Some(call)) = (ranges.first(), ranges.last()) else { return Vec::new() };
    let replacement = span.suggested_replacement.as_deref();
    if replacement.is_some() && !span.file_name.ends_with(FILE) {
        return Vec::new();
    }
    let is_elsewhere = span.is_primary && replacement.is_none() && !call.contains(&inner.start);
    let call = is_elsewhere.then(|| mark(call, false, Some("in this macro invocation"), None));
    let own = mark(inner, span.is_primary, span.label.as_deref(), replacement);
    own.into_iter().chain(call.flatten()).collect()
}

/// The text of the file that `places` are in. If it cannot be read again, only their lines are known.
fn file_text(places: &[&Location]) -> String {
    let has_them = |text: &String| {
        places.iter().all(|place| text.split('\n').nth(place.line - 1) == Some(&place.line_text))
    };
    let file = places.first().filter(|place| place.path.is_file());
    let text = file.and_then(|place| Some(decode::read_file(&place.path).ok()?.text));
    text.filter(has_them).unwrap_or_else(|| {
        let mut lines = vec!["..."; places.iter().map(|place| place.line).max().unwrap_or(0)];
        places.iter().for_each(|place| lines[place.line - 1] = &place.line_text);
        lines.join("\n")
    })
}

impl Excerpt<'_> {
    fn add_to<'a>(&'a self, group: Group<'a>) -> Group<'a> {
        let patch = |mark: &'a Mark| {
            let range = self.range(mark);
            let replacement =
                mark.replacement.filter(|_| self.text[range.clone()] == *mark.text)?;
            Some((range.clone(), Patch::new(range, replacement)))
        };
        let Some(patches) = self.marks.iter().map(patch).collect::<Option<Vec<_>>>() else {
            let annotation = |mark: &'a Mark| {
                let kind =
                    if mark.is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(self.range(mark)).label(mark.label.or(mark.replacement))
            };
            let snippet = Snippet::source(&self.text).path(&self.path);
            return group.element(snippet.annotations(self.marks.iter().map(annotation)));
        };
        // rustc lists the parts of all its suggestions together. Those that overlap are alternatives.
        let mut suggestions = Vec::<Vec<(Range<usize>, Patch)>>::new();
        for (range, patch) in patches {
            let overlaps = |other: &Range<usize>| {
                other.start == range.start || other.start < range.end && range.start < other.end
            };
            match suggestions.last_mut().filter(|it| !it.iter().any(|(other, _)| overlaps(other))) {
                Some(parts) => parts.push((range, patch)),
                None => suggestions.push(vec![(range, patch)]),
            }
        }
        group.elements(suggestions.into_iter().map(|parts| {
            let patches = parts.into_iter().map(|(_, patch)| patch);
            Snippet::source(&self.text).path(&self.path).patches(patches)
        }))
    }

    fn range(&self, mark: &Mark) -> Range<usize> {
        let offset = |place: &Location| {
            let above = self.text.split_inclusive('\n').take(place.line - 1);
            above.map(str::len).sum::<usize>() + place.offset
        };
        let start = offset(&mark.start);
        if self.text[start..].starts_with(mark.text) {
            return start..start + mark.text.len();
        }
        // Bundling has changed the code in between.
        let last = mark.last.as_ref().map_or(start, offset).max(start);
        start..last + self.text[last..].chars().next().map_or(0, char::len_utf8)
    }
}
