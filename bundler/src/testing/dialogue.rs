//! The end of what a solution and an interactor have said to each other.

use std::collections::VecDeque;

const KEPT_LINES: usize = 24;
const KEPT_LINE_BYTES: usize = 1 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Speaker {
    Solution,
    Interactor,
}

#[derive(Clone, Default)]
pub struct Dialogue {
    /// The last lines.
    pub lines: VecDeque<(Speaker, Vec<u8>)>,
    pub earlier_lines: usize,
    /// How often the speaker has changed.
    pub turns: usize,
    /// Whether it went over plain pipes, unheard.
    pub is_unrecorded: bool,
    /// Who closed their output first.
    pub first_to_end: Option<Speaker>,
}

impl Dialogue {
    /// Returns the turns so far.
    pub(super) fn record(&mut self, speaker: Speaker, bytes: &[u8]) -> usize {
        self.turns += usize::from(self.lines.back().is_some_and(|(last, _)| *last != speaker));
        for part in bytes.split_inclusive(|&byte| byte == b'\n') {
            match self.lines.back_mut() {
                Some((last, line)) if *last == speaker && !line.ends_with(b"\n") => {
                    line.truncate(KEPT_LINE_BYTES);
                    line.extend(part);
                }
                _ => self.lines.push_back((speaker, part.to_vec())),
            }
            if self.lines.len() > KEPT_LINES {
                self.lines.pop_front();
                self.earlier_lines += 1;
            }
        }
        self.turns
    }
}
