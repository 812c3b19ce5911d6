//! Puts words one after another, with the spaces and line breaks that they ask for.

use crate::syntax::pack::{joins_closely, would_merge};
use crate::syntax::token::{Flags, Gap, Kind, Token};
use std::iter::repeat_n;

const TAB_WIDTH: usize = 4;

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub(super) is_one_line: bool,
    /// Judges count bytes, and an eighth of those would be spaces at the start of a line.
    pub uses_tabs: bool,
    /// Whether the code is to be read and edited: it has blank lines, and marks each module's end.
    pub is_spacious: bool,
    wants_blank_line: bool,
    /// For each open bracket, the indent that the lines in it count from.
    bases: Vec<isize>,
    indent: isize,
    /// The gap of something that was left out, which the next word takes over.
    inherited: Option<Gap>,
    /// Whether the next word takes it even if it has a line of its own.
    is_forced: bool,
    last: Option<Token>,
}

impl Output {
    /// The next word follows after `gap`, as it takes the place of words that are left out.
    pub fn leave_gap(&mut self, gap: Gap) {
        if self.inherited.is_none_or(|it| it.indent().is_none() && gap.indent().is_some()) {
            self.inherited = Some(gap);
        }
    }

    /// If the text is spacious, the next word that starts a line comes after a blank one.
    pub fn leave_blank_line(&mut self) {
        self.wants_blank_line = self.is_spacious;
    }

    /// Closes the module `name`.
    pub fn end_module(&mut self, name: &str) {
        if self.is_spacious && !self.is_one_line {
            self.lines(&format!("}} // mod {name}\n"));
            self.leave_blank_line();
        } else {
            self.lines("}");
        }
    }

    /// The next word follows after `gap`, whatever its own is.
    pub fn force_gap(&mut self, gap: Gap) {
        (self.inherited, self.is_forced) = (Some(gap), true);
    }

    /// Begins code whose first word is `indent` columns in where it was written. If it `starts_line`,
    /// it goes that many columns in.
    pub fn enter(&mut self, indent: isize, starts_line: Option<isize>) {
        let waiting = self.inherited.and_then(Gap::indent).map(|it| self.base() + it);
        let column = starts_line.or(waiting);
        self.bases.push(column.unwrap_or(self.indent) - indent);
        match column {
            Some(_) => self.force_gap(Gap::line(indent)),
            None => self.force_gap(self.inherited.unwrap_or(Gap::NONE)),
        }
    }

    pub fn leave(&mut self) {
        self.bases.pop();
        self.forget_gap();
    }

    pub fn forget_gap(&mut self) {
        (self.inherited, self.is_forced) = (None, false);
    }

    /// How far in the line at hand is.
    pub fn column(&self) -> isize {
        self.indent
    }

    /// Whether the last word is a token, rather than text of ours.
    pub fn ends_in_a_token(&self) -> bool {
        self.last.is_some_and(|last| !last.text.is_empty())
    }

    pub fn base(&self) -> isize {
        self.bases.last().copied().unwrap_or(0)
    }

    /// Writes `token` as `text`, and returns where that begins.
    ///
    /// `was_adjacent` says whether its author wrote it right after the last one, as in `1.max`.
    pub fn token(&mut self, token: &Token, text: &str, was_adjacent: impl Fn() -> bool) -> usize {
        let is_close = token.kind == Kind::Close && token.text != ";";
        let gap = match self.inherited.take() {
            Some(gap) if std::mem::take(&mut self.is_forced) => gap,
            Some(gap)
                if token.gap.indent().is_none() && !is_close && !matches!(text, "," | ";") =>
            {
                gap
            }
            _ => token.gap,
        };
        let closes_nothing = is_close && self.last.is_some_and(|last| last.text == "{");
        let is_joined = self.is_one_line
            && gap.indent().is_some()
            && joins_closely(self.last.map_or("", |last| last.text), token.text);
        let gap = if closes_nothing || is_joined { Gap::NONE } else { gap };
        let follows_comment = self.last.is_some_and(|last| last.text.starts_with("//"));
        let wants_blank_line = std::mem::take(&mut self.wants_blank_line) && !is_close;
        match gap.indent().or(follows_comment.then_some(0)).filter(|_| !self.is_one_line) {
            Some(indent) => {
                self.end_line();
                if wants_blank_line && !self.text.ends_with("{\n") {
                    self.text.push('\n');
                }
                self.indent = (self.base() + indent).max(0);
                let tabs = if self.uses_tabs { self.indent as usize / TAB_WIDTH } else { 0 };
                self.text.extend(
                    repeat_n('\t', tabs)
                        .chain(repeat_n(' ', self.indent as usize - tabs * TAB_WIDTH)),
                );
            }
            None if self.text.is_empty() || self.text.ends_with([' ', '\t', '\n']) => {}
            None if gap != Gap::NONE || self.would_run_into(token, text) && !was_adjacent() => {
                self.text.push(' ')
            }
            None => {}
        }
        match token.kind {
            Kind::Open => self.bases.push(self.indent),
            _ if is_close => self.indent = self.bases.pop().unwrap_or(0),
            _ => {}
        }
        self.last = Some(*token);
        self.text.push_str(text);
        self.text.len() - text.len()
    }

    fn would_run_into(&self, token: &Token, text: &str) -> bool {
        let Some(last) = self.last else { return false };
        let is_field = last.text == "."
            && token.kind == Kind::Literal
            && !self.text[..self.text.len() - 1].ends_with(|c: char| c.is_ascii_digit());
        let is_joint = last.flags.contains(Flags::JOINT) && token.kind == Kind::Punct;
        let tail = self.text.char_indices().next_back().map_or("", |(at, _)| &self.text[at..]);
        let head = text.split_inclusive(|_| true).next().unwrap_or(text);
        let left = if last.text.is_empty() { tail } else { last.text };
        let right = if token.text.is_empty() { head } else { text };
        !is_field && !is_joint && would_merge((last.kind, left), (token.kind, right))
    }

    /// Writes text that is in no file.
    pub fn words(&mut self, text: &str, gap: Gap) -> usize {
        let kind_of = |letter: Option<char>| match letter {
            Some(letter) if letter.is_alphanumeric() || "_\"'".contains(letter) => Kind::Ident,
            _ => Kind::Punct,
        };
        let start = self.token(&Token::new(kind_of(text.chars().next()), "", gap), text, || false);
        self.last = Some(Token::new(kind_of(text.chars().next_back()), "", gap));
        start
    }

    /// Writes whole lines at the left edge.
    pub fn lines(&mut self, text: &str) {
        self.end_line();
        self.text.push_str(text);
        (self.last, self.indent, self.wants_blank_line) = (None, 0, false);
    }

    pub fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push(if self.is_one_line { ' ' } else { '\n' });
        }
    }
}
