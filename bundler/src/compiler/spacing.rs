//! Blank lines that keep each item of the library on the line where it was in the last build.
//!
//! Line numbers are part of the code, as panics name them. So rustc compiles a function again if
//! it has moved, and one more line in the solution would move the whole library.

use crate::syntax::lexer::{self, Lexed};
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::hash::BuildHasher;
use std::ops::Range;

/// The lines by which the solution can grow before the library moves.
const ROOM_FOR_SOLUTION: usize = 2000;
/// The most lines that are left above an item, for the items that later edits will reach.
const ROOM_FOR_ITEMS: usize = 200;
/// The items of a large library share this many.
const ROOM_IN_ALL: usize = 200_000;

/// The line of each item, by a hash of its header and those around it.
pub type Places = HashMap<u64, usize>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Spacing {
    /// In order.
    gaps: Vec<Gap>,
}

/// A run of blank lines in the spaced text.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Gap {
    offset: usize,
    /// Counted from 1.
    line: usize,
    len: usize,
}

/// The start of a line that an item begins.
struct Anchor {
    offset: usize,
    key: u64,
}

/// `text` with gaps in the `library` code at its end. `places` is brought up to date.
pub fn space(text: &str, library: usize, places: &mut Places) -> (String, Spacing) {
    let anchors = anchors(text, library);
    let mut earlier = std::mem::take(places);
    // Items that come and go at the end push each other ever further down.
    if earlier.values().any(|&line| line > 4 * ROOM_IN_ALL) {
        earlier.clear();
    }
    let room = ROOM_FOR_ITEMS.min(ROOM_IN_ALL / anchors.len().max(1));
    let (mut spaced, mut gaps) = (String::new(), Vec::new());
    let (mut done, mut line, mut next_known) = (0, 1, 0);
    for (index, &Anchor { offset, key }) in anchors.iter().enumerate() {
        spaced.push_str(&text[done..offset]);
        line += text[done..offset].matches('\n').count();
        done = offset;
        next_known = (next_known.max(index)..anchors.len())
            .find(|&later| earlier.contains_key(&anchors[later].key))
            .unwrap_or(anchors.len());
        let free = anchors.get(next_known).map(|next| earlier[&next.key].saturating_sub(line));
        let len = match free {
            Some(free) if next_known == index => free,
            // New items come in runs, so each takes a small part of the gap.
            Some(free) => room.min(free / 16),
            None if index == 0 => ROOM_FOR_SOLUTION,
            None => room,
        };
        gaps.push(Gap { offset: spaced.len(), line, len });
        spaced.push_str(&"\n".repeat(len));
        line += len;
        places.insert(key, line);
    }
    (spaced + &text[done..], Spacing { gaps })
}

impl Spacing {
    /// The offset that a byte of the spaced text has without the gaps.
    pub fn original_offset(&self, offset: usize) -> usize {
        let passed = |gap: &Gap| offset.saturating_sub(gap.offset).min(gap.len);
        offset - self.gaps.iter().map(passed).sum::<usize>()
    }

    pub fn original_line(&self, line: usize) -> usize {
        let passed = |gap: &Gap| line.saturating_sub(gap.line).min(gap.len);
        line.saturating_sub(self.gaps.iter().map(passed).sum())
    }
}

fn anchors(text: &str, library: usize) -> Vec<Anchor> {
    let Ok(lexed) = lexer::lex(&text[library..]) else { return Vec::new() };
    let mut anchors = Vec::new();
    add_items(&lexed, 0..lexed.tokens.len(), 0, &mut FxHashSet::default(), &mut anchors);
    anchors.iter_mut().for_each(|anchor| anchor.offset += library);
    anchors
}

/// An item ends with a `;` or a block. That may cut one in two, which does no harm.
fn add_items(
    lexed: &Lexed,
    mut tokens: Range<usize>,
    parent: u64,
    taken: &mut FxHashSet<u64>,
    anchors: &mut Vec<Anchor>,
) {
    while !tokens.is_empty() {
        let (mut last, mut header) = (tokens.start, Vec::new());
        while !matches!(lexed.word(last), ";" | "{") && lexed.after(last) < tokens.end {
            header.push(lexed.word(last));
            last = lexed.after(last);
        }
        let mut key = FxBuildHasher.hash_one((parent, &header));
        while !taken.insert(key) {
            key = key.wrapping_add(1);
        }
        // A gap within a line would move the columns.
        let above = lexed.text[..lexed.tokens[tokens.start].start()].trim_end_matches([' ', '\t']);
        anchors.extend(above.ends_with('\n').then_some(Anchor { offset: above.len(), key }));
        let keyword = header.iter().find(|it| matches!(**it, "fn" | "impl" | "mod" | "trait"));
        if lexed.word(last) == "{" && keyword.is_some_and(|&it| it != "fn") {
            add_items(lexed, last + 1..lexed.tokens[last].partner(), key, taken, anchors);
        }
        tokens.start = lexed.after(last);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOLUTION: &str = "#![allow(unused)]\nfn main() {}\n";
    const LIBRARY: &str = "\nmod a {\nimpl A {\n\tfn one() { \"x;\nfn in_text() {}\" }\n\
                           \t#[inline]\n\tfn two() {} fn three() {}\n}\n}\nmod b {\nfn one() {}\n}\n";

    fn spaced(solution: &str, library: &str, places: &mut Places) -> (String, Spacing) {
        space(&[solution, library].concat(), solution.len(), places)
    }

    fn line_of(text: &str, words: &str) -> usize {
        text[..text.find(words).unwrap()].matches('\n').count() + 1
    }

    #[test]
    fn items_keep_their_lines_as_the_solution_and_the_library_change() {
        let mut places = Places::new();
        let (before, _) = spaced(SOLUTION, LIBRARY, &mut places);
        let library = LIBRARY.replace("\t#[inline]", "\tfn new() {\n}\n\t#[inline]");
        let library = library.replace("mod b", "mod new {\nfn one() {\n}\n}\nmod b");
        for (solution, library) in [(&*SOLUTION.repeat(50), &*library), (SOLUTION, LIBRARY)] {
            let (after, _) = spaced(solution, library, &mut places);
            assert!(after.starts_with(solution));
            for item in ["mod a", "in_text", "fn two", "fn three", "mod b", "fn one() {}"] {
                assert_eq!(line_of(&after, item), line_of(&before, item), "{item}");
            }
        }
    }

    #[test]
    fn each_byte_and_line_leads_back_and_no_literal_changes() {
        let text = [SOLUTION, LIBRARY].concat();
        let (spaced, spacing) = spaced(SOLUTION, LIBRARY, &mut Places::new());
        assert!(spaced.contains("\"x;\nfn in_text() {}\"") && spaced.len() > text.len());
        for (offset, byte) in spaced.bytes().enumerate().filter(|&(_, byte)| byte != b'\n') {
            assert_eq!(text.as_bytes()[spacing.original_offset(offset)], byte);
        }
        let lines = Vec::from_iter(text.lines());
        for (index, line) in spaced.lines().enumerate().filter(|(_, line)| !line.is_empty()) {
            assert_eq!(lines[spacing.original_line(index + 1) - 1], line);
        }
    }
}
