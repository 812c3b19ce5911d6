//! Writes out a rule's body with what its variables matched.

use super::Failure;
use super::matcher::Binding;
use super::rules::{MacroRules, Repetition, Rule, Slot, Template};
use crate::syntax::token::{Flags, Fragment, Gap, Kind, Mark, Token, TokenList, Tokens};
use std::ops::Range;

pub(super) struct Transcriber<'a> {
    definition: &'a TokenList,
    rule: &'a Rule,
    arguments: &'a [Token],
    mark: &'a mut dyn FnMut(Mark) -> Mark,
    limit: usize,
    /// The round of each repetition at hand, the outermost first.
    rounds: Vec<usize>,
    output: Vec<Token>,
}

impl<'a> Transcriber<'a> {
    pub fn new(
        rules: &'a MacroRules,
        rule: &'a Rule,
        arguments: &'a [Token],
        mark: &'a mut dyn FnMut(Mark) -> Mark,
        limit: usize,
    ) -> Self {
        let output = Vec::with_capacity(rule.body.len() + arguments.len());
        Self { definition: &rules.tokens, rule, arguments, mark, limit, rounds: vec![], output }
    }

    pub fn transcribe(
        mut self,
        templates: &[Template],
        bindings: &[Binding],
    ) -> Result<Vec<Token>, Failure> {
        self.write(templates, bindings)?;
        Ok(self.output)
    }

    fn write(&mut self, templates: &[Template], bindings: &[Binding]) -> Result<(), Failure> {
        for template in templates {
            match template {
                &Template::Copy(index) => self.copy(index),
                &Template::Crate(dollar) => {
                    self.end_operator();
                    let gap = self.definition[dollar].gap;
                    let token = Token { text: "$crate", gap, ..self.own(dollar + 1) };
                    self.output.push(token);
                }
                &Template::Variable(slot, dollar) => {
                    let range = self.one(&bindings[slot])?;
                    self.substitute(slot, dollar, range);
                }
                Template::Repeat(repetition) => self.repeat(repetition, bindings)?,
            }
            if self.output.len() > self.limit {
                return Err(Failure::TooLarge);
            }
        }
        Ok(())
    }

    fn own(&mut self, index: usize) -> Token {
        let token = self.definition[index];
        Token { origin: Some(self.definition.id(index)), mark: (self.mark)(token.mark), ..token }
    }

    fn copy(&mut self, index: usize) {
        let token = self.own(index);
        self.output.push(token);
    }

    /// Keeps the last token from joining the next.
    fn end_operator(&mut self) {
        self.output.last_mut().into_iter().for_each(|last| last.flags.remove(Flags::JOINT));
    }

    fn current<'b>(&self, binding: &'b Binding) -> &'b Binding {
        self.rounds.iter().fold(binding, |binding, &round| match binding {
            Binding::Many(rounds) => rounds.get(round).unwrap_or(binding),
            Binding::One(_) => binding,
        })
    }

    fn one(&self, binding: &Binding) -> Result<Range<usize>, Failure> {
        match self.current(binding) {
            Binding::One(range) => Ok(range.clone()),
            Binding::Many(_) => Err(Failure::UnevenRepetition),
        }
    }

    fn repeat(
        &mut self,
        repetition: &Repetition<Template>,
        bindings: &[Binding],
    ) -> Result<(), Failure> {
        let Repetition { dollar, body, separator, slots, .. } = repetition;
        let mut counts = slots.iter().filter_map(|&slot| match self.current(&bindings[slot]) {
            Binding::Many(rounds) => Some(rounds.len()),
            Binding::One(_) => None,
        });
        let count = counts.next().filter(|&count| counts.all(|other| other == count));
        let outer_gap = self.definition[*dollar].gap;
        let run = self.run_in(repetition);
        for round in 0..count.ok_or(Failure::UnevenRepetition)? {
            self.end_operator();
            if round > 0 && !separator.is_empty() {
                separator.clone().for_each(|index| self.copy(index));
                self.end_operator();
            }
            let start = self.output.len();
            self.rounds.push(round);
            if let Some(slot) = run {
                let range = self.one(&bindings[slot])?;
                self.output.extend(self.arguments[range].iter().copied());
            } else {
                self.write(body, bindings)?;
                let first = self.output.get_mut(start).filter(|it| it.gap == Gap::NONE);
                first.into_iter().for_each(|first| first.gap = Gap::SPACE);
            }
            self.rounds.pop();
            let starts_line = outer_gap.indent().is_some() && separator.is_empty() && run.is_none();
            if let Some(first) = self.output.get_mut(start)
                && (round == 0 && first.gap.indent().is_none() || starts_line)
            {
                first.gap = outer_gap;
            }
        }
        self.end_operator();
        Ok(())
    }

    /// The variable of `$($t)*` or `$($name)::+`, which give back a run of the arguments as it was.
    fn run_in(&self, repetition: &Repetition<Template>) -> Option<Slot> {
        let [Template::Variable(slot, _)] = repetition.body[..] else { return None };
        let separator = self.definition.line(repetition.separator.clone());
        let kind = self.rule.variables[slot].1;
        matches!((kind, &*separator), (Fragment::Tt, "") | (Fragment::Ident, "::")).then_some(slot)
    }

    /// Writes what a variable matched.
    fn substitute(&mut self, slot: Slot, dollar: usize, range: Range<usize>) {
        self.end_operator();
        let (arguments, kind) = (self.arguments, self.rule.variables[slot].1);
        let (start, gap) = (self.output.len(), self.definition[dollar].gap);
        if matches!(kind, Fragment::Ident | Fragment::Lifetime | Fragment::Tt) {
            self.output.extend(&arguments[range.clone()]);
            // A macro that takes `a::b` apart token by token takes `crate::a::b` as well.
            let begins_path =
                kind == Fragment::Tt && self.rule.munches && arguments.is_path_separator(range.end);
            if !begins_path {
                self.output[start].flags |= Flags::PINNED;
            }
            self.output[start].gap = gap;
        } else {
            let is_wrapped = range.len() > 1
                && arguments[range.start].fragment.is_some()
                && arguments.after(range.start) == range.end;
            let inner = if is_wrapped { arguments.inside(range.start) } else { range };
            let [open, close] = [(dollar, Kind::Open, gap), (dollar + 1, Kind::Close, Gap::NONE)]
                .map(|(index, bracket, gap)| Token {
                    origin: Some(self.definition.id(index)),
                    fragment: Some(kind),
                    ..Token::new(bracket, "", gap)
                });
            self.output.push(open);
            self.output.extend(&arguments[inner]);
            self.end_operator();
            self.output.push(close);
            self.output[start + 1].gap = Gap::NONE;
        }
        self.end_operator();
    }
}
