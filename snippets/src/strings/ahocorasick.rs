//! Many patterns sought in a text at once, by the Aho-Corasick automaton.
//!
//! A state stands for a prefix of some pattern, and state 0 for the empty one. After a text, the
//! automaton is in the state of the longest such prefix that ends the text.
//!
//! - **Range:** ASCII strings, or slices of anything ordered. Patterns may be empty or repeated.
//! - **Panics:** on a string that is not ASCII, and on a state or pattern that does not exist.
//! - **Complexity:** O(ks) time, and 4k + 16 bytes for each of the s states, where the patterns
//!   have k different symbols. `next` takes O(log k).
//! - **Tested:** against comparing slices.
//!
//! ```
//! use snippets::ahocorasick::*;
//!
//! let automaton = AhoCorasick::new(["he", "she", "e"]);
//! assert_eq!(automaton.counts("shehe"), [2, 1, 2]);
//! assert_eq!(automaton.find_all("she"), [(0, 1), (1, 0), (2, 2)]);
//! let state = "the".bytes().fold(0, |state, c| automaton.next(state, c));
//! assert_eq!(automaton.match_count(state), 2);
//! ```
#![doc(alias = "aho_corasick")]
#![doc(alias = "aho")]

use crate::bounds::check_index;
use crate::text::Text;
use std::collections::BTreeSet;
use std::iter::successors;

/// The automaton of some patterns, which are numbered from 0.
#[derive(Clone, Debug)]
pub struct AhoCorasick<T = u8> {
    alphabet: Vec<T>,
    /// A row for each state, with the next state for each symbol of the alphabet.
    table: Vec<u32>,
    states: Vec<State>,
    patterns: Vec<Pattern>,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    link: u32,
    match_count: u32,
    longest_match: Option<u32>,
}

#[derive(Clone, Debug)]
struct Pattern {
    len: usize,
    state: usize,
    /// The next pattern, no longer than this one, that ends wherever it does.
    next_match: Option<u32>,
}

impl<T: Ord + Clone> AhoCorasick<T> {
    /// Builds the automaton. States are numbered by length, so each comes after its link.
    #[track_caller]
    pub fn new<P: Text<Symbol = T>>(patterns: impl IntoIterator<Item = P>) -> Self {
        let texts: Vec<P> = patterns.into_iter().collect();
        let (mut words, mut alphabet) = (Vec::new(), BTreeSet::new());
        for text in &texts {
            words.push(text.symbols());
            alphabet.extend(text.symbols());
        }
        let at_root = |word: &&[T]| Pattern {
            len: word.len(),
            state: 0,
            next_match: None,
        };
        let mut automaton = AhoCorasick {
            table: vec![0; alphabet.len()],
            alphabet: alphabet.into_iter().cloned().collect(),
            states: vec![State::default()],
            patterns: words.iter().map(at_root).collect(),
        };
        automaton.grow(&words);
        automaton
    }

    /// Adds the trie's states a level at a time. A row starts as a copy of its link's, which is
    /// complete by then, so an entry that points no deeper than its own level is not a child yet.
    fn grow(&mut self, words: &[&[T]]) {
        let (width, mut level_start) = (self.alphabet.len(), 1);
        let (mut growing, mut depth): (Vec<usize>, _) = ((0..words.len()).collect(), 0);
        while !growing.is_empty() {
            let level_end = self.states.len();
            for state in level_start..level_end {
                let link = self.link(state);
                self.states[state] = State {
                    link: link as u32,
                    ..self.states[link]
                };
                self.table
                    .extend_from_within(link * width..(link + 1) * width);
            }
            for &id in &growing {
                let pattern = &mut self.patterns[id];
                if let Some(symbol) = words[id].get(depth) {
                    let column = self.alphabet.partition_point(|other| other < symbol);
                    let entry = &mut self.table[pattern.state * width + column];
                    if (*entry as usize) < level_end {
                        self.states.push(State {
                            link: *entry,
                            ..State::default()
                        });
                        *entry = self.states.len() as u32 - 1;
                    }
                    pattern.state = *entry as usize;
                } else {
                    let state = &mut self.states[pattern.state];
                    pattern.next_match = state.longest_match.replace(id as u32);
                    state.match_count += 1;
                }
            }
            growing.retain(|&id| depth < words[id].len());
            (level_start, depth) = (level_end, depth + 1);
        }
    }

    /// The state after `symbol`, which need not be in any pattern.
    #[inline]
    #[track_caller]
    pub fn next(&self, state: usize, symbol: T) -> usize {
        check_index(state, self.states.len());
        let column = self.alphabet.binary_search(&symbol);
        column.map_or(0, |column| {
            self.table[state * self.alphabet.len() + column] as usize
        })
    }

    /// How often each pattern occurs in `text`, in O(n log k + s) however many the matches are.
    #[track_caller]
    pub fn counts(&self, text: impl Text<Symbol = T>) -> Vec<usize> {
        let mut visits = vec![0; self.states.len()];
        self.run(text.symbols(), |_, state| visits[state] += 1);
        for state in (1..visits.len()).rev() {
            visits[self.link(state)] += visits[state];
        }
        self.patterns.iter().map(|it| visits[it.state]).collect()
    }

    /// Each occurrence as `(start, pattern)`, in the order of their ends and then of their starts.
    #[track_caller]
    pub fn find_all(&self, text: impl Text<Symbol = T>) -> Vec<(usize, usize)> {
        let mut found = Vec::new();
        self.run(text.symbols(), |end, state| {
            found.extend(
                self.matches(state)
                    .map(|id| (end - self.patterns[id].len, id)),
            );
        });
        found
    }

    /// Shows `visit` the length and the state of each prefix of `text`.
    fn run(&self, text: &[T], mut visit: impl FnMut(usize, usize)) {
        let mut state = 0;
        visit(0, state);
        for (i, symbol) in text.iter().enumerate() {
            state = self.next(state, symbol.clone());
            visit(i + 1, state);
        }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The state of the whole of a pattern.
    #[track_caller]
    pub fn state_of(&self, pattern: usize) -> usize {
        self.patterns[pattern].state
    }

    /// The state of the longest proper suffix of `state`. That of state 0 is 0.
    #[track_caller]
    pub fn link(&self, state: usize) -> usize {
        self.states[state].link as usize
    }

    /// The patterns that end a text which leads to `state`, the longest first.
    #[track_caller]
    pub fn matches(&self, state: usize) -> impl Iterator<Item = usize> + '_ {
        let next = move |&id: &u32| self.patterns[id as usize].next_match;
        successors(self.states[state].longest_match, next).map(|id| id as usize)
    }

    /// The number of `matches`, in O(1).
    #[track_caller]
    pub fn match_count(&self, state: usize) -> usize {
        self.states[state].match_count as usize
    }
}
