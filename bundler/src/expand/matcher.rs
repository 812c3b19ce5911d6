//! Matches a call's arguments against one rule.

use super::rules::{Count, Pattern, Repetition};
use super::{LookedAt, fragment};
use crate::syntax::token::{Flags, Kind, Token, Tokens};
use std::ops::Range;

/// What a variable matched.
#[derive(Clone)]
pub(super) enum Binding {
    One(Range<usize>),
    /// One for each round of a repetition.
    Many(Vec<Binding>),
}

const UNBOUND: Binding = Binding::Many(Vec::new());

pub(super) struct Matcher<'a> {
    definition: &'a [Token],
    arguments: &'a [Token],
    pub bindings: Vec<Binding>,
    pub looked_at: LookedAt,
    /// Whether the pattern at hand begins a repetition that may match nothing.
    is_optional: bool,
}

impl<'a> Matcher<'a> {
    pub fn new(definition: &'a [Token], arguments: &'a [Token], variables: usize) -> Self {
        let bindings = vec![UNBOUND; variables];
        Self { definition, arguments, bindings, looked_at: LookedAt::default(), is_optional: false }
    }

    pub fn matches(&mut self, patterns: &[Pattern]) -> bool {
        self.sequence(patterns, 0..self.arguments.len(), true).is_some()
    }

    /// Matches `patterns` at the start of `range`, or against all of it; gives where they end.
    fn sequence(&mut self, patterns: &[Pattern], range: Range<usize>, all: bool) -> Option<usize> {
        let Range { start: mut at, end } = range;
        for (number, pattern) in patterns.iter().enumerate() {
            let is_optional = std::mem::take(&mut self.is_optional);
            at = match pattern {
                Pattern::Exact(expected) => {
                    let next = self.exact(expected.clone(), at..end)?;
                    let token = &self.arguments[at];
                    let is_looked_at = token.text == "doc" || token.text == "#" && !is_optional;
                    if is_looked_at && token.flags.contains(Flags::FROM_DOC) {
                        self.looked_at.docs.extend(token.origin);
                    } else if token.kind == Kind::Ident {
                        self.looked_at.words.extend(token.origin);
                    }
                    next
                }
                Pattern::Crate => {
                    self.looked_at.words.extend(
                        self.arguments[..end].get(at).filter(|it| it.text == "$crate")?.origin,
                    );
                    at + 1
                }
                Pattern::Group(bracket, inner) => {
                    let token = self.arguments[..end].get(at)?;
                    if token.text != *bracket || token.fragment.is_some() {
                        return None;
                    }
                    self.sequence(inner, self.arguments.inside(at), true)?;
                    self.arguments.after(at)
                }
                &Pattern::Variable(slot, kind) => {
                    let next = fragment::end(self.arguments, at..end, kind)?;
                    self.bindings[slot] = Binding::One(at..next);
                    next
                }
                Pattern::Repeat(repetition) => {
                    return self.repeat(repetition, &patterns[number + 1..], at..end, all);
                }
            };
        }
        (!all || at == end).then_some(at)
    }

    fn exact(&self, expected: Range<usize>, range: Range<usize>) -> Option<usize> {
        let found =
            self.arguments[range.clone()].get(..self.arguments.operator_len(range.start))?;
        let texts = found.iter().map(|token| (token.text, token.fragment));
        let is_same = texts.eq(self.definition[expected].iter().map(|token| (token.text, None)));
        is_same.then_some(range.start + found.len())
    }

    /// Matches `repetition` as often as lets `rest` match after it.
    fn repeat(
        &mut self,
        repetition: &Repetition<Pattern>,
        rest: &[Pattern],
        range: Range<usize>,
        all: bool,
    ) -> Option<usize> {
        let Repetition { body, separator, count, slots, .. } = repetition;
        if let Some(slot) = repetition.run_of_trees() {
            let trees = fragment::trees(self.arguments, range.clone());
            let has_enough = *count == Count::Any || !range.is_empty();
            self.bindings[slot] = Binding::Many(trees.map(Binding::One).collect());
            return self.sequence(rest, range.end..range.end, all).filter(|_| has_enough);
        }
        let mut rounds = vec![Vec::new(); slots.len()];
        let mut ends = vec![range.start];
        while let Some(&at) = ends.last().filter(|_| *count != Count::AtMostOne || ends.len() == 1)
        {
            let start = match ends.len() > 1 && !separator.is_empty() {
                true => self.exact(separator.clone(), at..range.end),
                false => Some(at),
            };
            self.is_optional = *count != Count::AtLeastOne;
            let end = start.and_then(|start| self.sequence(body, start..range.end, false));
            let Some(end) = end.filter(|&end| end > at) else { break };
            for (&slot, rounds) in slots.iter().zip(&mut rounds) {
                rounds.push(std::mem::replace(&mut self.bindings[slot], UNBOUND));
            }
            ends.push(end);
        }
        self.is_optional = false;
        // rustc never gives back a round that began with a variable.
        let can_give_back =
            !separator.is_empty() || !matches!(body[..], [Pattern::Variable(..), ..]);
        let most = ends.len() - 1;
        let least =
            usize::from(*count == Count::AtLeastOne).max(if can_give_back { 0 } else { most });
        let (taken, end) = (least..=most)
            .rev()
            .find_map(|taken| Some((taken, self.sequence(rest, ends[taken]..range.end, all)?)))?;
        for (&slot, mut rounds) in slots.iter().zip(rounds) {
            rounds.truncate(taken);
            self.bindings[slot] = Binding::Many(rounds);
        }
        Some(end)
    }
}
