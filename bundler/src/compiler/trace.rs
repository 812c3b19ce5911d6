//! Turns the places in a program's panics, backtraces and `dbg!`s into the user's files and lines.

use super::rustc::FILE;
use super::spacing::Spacing;
use super::{Program, Source};
use crate::base::error::shown;
use std::collections::HashMap;

/// How far rustc moves the column for a tab.
const TAB_WIDTH: usize = 4;
/// The most that follows the file's name in a place: `:LINE:COLUMN`.
const MAX_NUMBERS_LEN: usize = 20;

/// Translates a stream, and holds back only what may be the start of a place.
pub struct Tracer<'a> {
    source: Source<'a>,
    spacing: Option<&'a Spacing>,
    held: Vec<u8>,
    known: HashMap<String, Option<String>>,
}

impl<'a> Tracer<'a> {
    /// For the `program` that was built from `source`.
    pub fn new(source: Source<'a>, program: &'a Program) -> Self {
        Self::with_spacing(source, program.made.spacing.as_ref())
    }

    fn with_spacing(source: Source<'a>, spacing: Option<&'a Spacing>) -> Self {
        Self { source, spacing, held: Vec::new(), known: HashMap::new() }
    }

    /// What can be shown, now that `bytes` have come.
    pub fn translate(&mut self, bytes: &[u8]) -> Vec<u8> {
        let text = [&std::mem::take(&mut self.held), bytes].concat();
        let (mut rest, mut translated) = (&text[..], Vec::new());
        while let Some(start) = rest.iter().position(|&byte| byte == FILE.as_bytes()[0]) {
            translated.extend(&rest[..start]);
            rest = &rest[start..];
            let after = rest.strip_prefix(FILE.as_bytes());
            let is_numeric = |byte: &&u8| byte.is_ascii_digit() || **byte == b':';
            let len = after
                .map(|after| after.iter().take(MAX_NUMBERS_LEN).take_while(is_numeric).count());
            if FILE.as_bytes().starts_with(rest)
                || len.is_some_and(|len| FILE.len() + len == rest.len())
            {
                self.held = rest.to_vec();
                return translated;
            }
            let numbers =
                String::from_utf8_lossy(after.zip(len).map_or(&[], |(after, len)| &after[..len]));
            let numbers = numbers.trim_end_matches(':');
            let (shown, skipped) = match self.place(numbers) {
                Some(place) => (place.into_bytes(), FILE.len() + numbers.len()),
                None => (rest[..1].to_vec(), 1),
            };
            translated.extend(shown);
            rest = &rest[skipped..];
        }
        translated.extend(rest);
        translated
    }

    /// What was still held back when the stream ended.
    pub fn finish(&mut self) -> Vec<u8> {
        let mut rest = self.translate(b"\n");
        rest.pop();
        rest
    }

    /// The user's place for `:LINE:COLUMN` or `:LINE`.
    fn place(&mut self, numbers: &str) -> Option<String> {
        let (source, spacing) = (self.source, self.spacing);
        self.known
            .entry(numbers.to_owned())
            .or_insert_with(|| locate(source, spacing, numbers))
            .clone()
    }
}

fn locate(source: Source, spacing: Option<&Spacing>, numbers: &str) -> Option<String> {
    let mut numbers = numbers.split(':').skip(1).map(|number| number.parse::<usize>().ok());
    let (line, column) = (numbers.next()??, numbers.next().flatten());
    let line = spacing.map_or(line, |spacing| spacing.original_line(line));
    let mut lines = source.text.split_inclusive('\n');
    let start: usize = lines.by_ref().take(line.checked_sub(1)?).map(str::len).sum();
    let mut reached = 0;
    let (offset, _) = lines.next()?.char_indices().find(|&(_, c)| {
        reached += if c == '\t' { TAB_WIDTH } else { 1 };
        !c.is_whitespace() && reached >= column.unwrap_or(1) || c == '\n'
    })?;
    let place = (source.locate)(start + offset)?;
    let column =
        column.map(|_| format!(":{}", place.line_text[..place.offset].chars().count() + 1));
    Some(format!("{}:{}{}", shown(&place.path), place.line, column.unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::error::Location;

    #[test]
    fn a_place_is_translated_wherever_the_stream_is_cut() {
        let (text, original) = ("one\n\ttwo\n", "\n\none\n\ttwo\n");
        let locate = |offset: usize| Some(Location::at("a.rs".as_ref(), original, offset + 2));
        let stream = format!("~ at {FILE}:2:5:\n[{FILE}:1] {FILE}:9:1 ~{FILE}:1:2");
        let expected = format!("~ at a.rs:4:2:\n[a.rs:3] {FILE}:9:1 ~a.rs:3:2");
        for size in 1..=stream.len() {
            let mut tracer =
                Tracer::with_spacing(Source { locate: &locate, ..Source::of(text) }, None);
            let mut shown =
                Vec::from_iter(stream.as_bytes().chunks(size).flat_map(|it| tracer.translate(it)));
            shown.extend(tracer.finish());
            assert_eq!(String::from_utf8(shown).unwrap(), expected);
        }
    }
}
