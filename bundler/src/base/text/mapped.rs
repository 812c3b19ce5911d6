//! Text put together from files and edits, which remembers where each byte came from.

use super::SourceFile;
use crate::base::error::Location;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct MappedText {
    text: String,
    /// In order; each runs to the start of the next.
    pieces: Vec<Piece>,
}

#[derive(Clone)]
struct Piece {
    start: usize,
    origin: Option<Origin>,
}

#[derive(Clone)]
struct Origin {
    file: Rc<SourceFile>,
    offset: usize,
    /// The piece is a copy of the file from `offset` on, rather than a stand-in for what is there.
    is_copy: bool,
}

/// Replaces `range` by `text`.
pub struct Edit {
    pub range: Range<usize>,
    pub text: MappedText,
}

impl Edit {
    pub fn new(range: Range<usize>, text: impl AsRef<str>) -> Self {
        let mut replacement = MappedText::default();
        replacement.push_str(text.as_ref());
        Self { range, text: replacement }
    }

    /// Replaces `range` of `source` by the one line `text`, moving no later line.
    pub fn keeping_lines(source: &str, range: Range<usize>, text: &str) -> Self {
        let line_ends = "\n".repeat(source[range.clone()].matches('\n').count());
        Self::new(range, format!("{text}{line_ends}"))
    }
}

impl MappedText {
    pub fn of(file: &Rc<SourceFile>) -> Self {
        let origin = Some(Origin { file: file.clone(), offset: 0, is_copy: true });
        Self { text: file.text.clone(), pieces: vec![Piece { start: 0, origin }] }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Appends text that is in no file.
    pub fn push_str(&mut self, text: &str) {
        self.pieces.push(Piece { start: self.len(), origin: None });
        self.text.push_str(text);
    }

    pub fn push(&mut self, other: &MappedText) {
        self.push_range(other, 0..other.len());
    }

    pub fn push_range(&mut self, other: &MappedText, range: Range<usize>) {
        let first = other.piece_index(range.start);
        for piece in other.pieces[first..].iter().take_while(|piece| piece.start < range.end) {
            let from = piece.start.max(range.start);
            self.pieces.push(Piece {
                start: self.len() + from - range.start,
                origin: piece.origin_of(from),
            });
        }
        self.text.push_str(&other.text[range]);
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        let mut part = Self::default();
        part.push_range(self, range);
        part
    }

    /// Applies `edits`. One that lies inside another is dropped with the text it would change.
    pub fn edited(&self, mut edits: Vec<Edit>) -> Self {
        edits.sort_by_key(|edit| {
            (edit.range.start, !edit.range.is_empty(), usize::MAX - edit.range.end)
        });
        let mut result = Self::default();
        let mut done = 0;
        for Edit { range, mut text } in edits {
            if range.start < done {
                continue;
            }
            result.push_range(self, done..range.start);
            let replaced =
                self.origin(range.start).map(|origin| Origin { is_copy: false, ..origin });
            for piece in text.pieces.iter_mut().filter(|piece| piece.origin.is_none()) {
                piece.origin.clone_from(&replaced);
            }
            result.push(&text);
            done = range.end;
        }
        result.push_range(self, done..self.len());
        result
    }

    /// Where the byte at `offset` came from.
    pub fn location(&self, offset: usize) -> Option<Location> {
        self.origin(offset).map(|origin| origin.file.location(origin.offset))
    }

    /// The file that it starts with.
    pub fn file(&self) -> Option<&SourceFile> {
        self.pieces.iter().find_map(|piece| Some(&*piece.origin.as_ref()?.file))
    }

    fn origin(&self, offset: usize) -> Option<Origin> {
        self.pieces.get(self.piece_index(offset))?.origin_of(offset)
    }

    fn piece_index(&self, offset: usize) -> usize {
        self.pieces.partition_point(|piece| piece.start <= offset).saturating_sub(1)
    }
}

impl Piece {
    fn origin_of(&self, offset: usize) -> Option<Origin> {
        let mut origin = self.origin.clone()?;
        if origin.is_copy {
            origin.offset += offset - self.start;
        }
        Some(origin)
    }
}
