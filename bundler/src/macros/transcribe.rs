//! Fills a rule's transcriber with what its matcher bound.

use super::crate_marker;
use super::matcher::{Binding, Bindings};
use super::pattern::Pattern;
use crate::base::syntax::{Name, regroup};
use crate::project::CrateId;
use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};

pub fn transcribe(
    patterns: &[Pattern],
    bindings: &Bindings,
    krate: CrateId,
    budget: &mut usize,
) -> Option<TokenStream> {
    Transcriber { bindings, krate, rounds: Vec::new(), budget }.stream(patterns)
}

struct Transcriber<'a> {
    bindings: &'a Bindings,
    krate: CrateId,
    /// The current round of each enclosing repetition.
    rounds: Vec<usize>,
    budget: &'a mut usize,
}

impl<'a> Transcriber<'a> {
    fn stream(&mut self, patterns: &[Pattern]) -> Option<TokenStream> {
        let mut tokens = Vec::new();
        self.write(patterns, &mut tokens)?;
        Some(tokens.into_iter().collect())
    }

    fn write(&mut self, patterns: &[Pattern], out: &mut Vec<TokenTree>) -> Option<()> {
        for pattern in patterns {
            match pattern {
                Pattern::Token(token) => self.push(token, out)?,
                Pattern::Group(group, inner) => out.push(regroup(group, self.stream(inner)?)),
                Pattern::Variable(name, written) => match self.current(name) {
                    Some(Binding::Tokens(tokens)) => self.push(tokens, out)?,
                    Some(Binding::Repeated(_)) => return None,
                    None if name == "crate" => {
                        out.push(crate_marker(self.krate, written[1].span()).into())
                    }
                    // A variable of a macro that this one defines.
                    None => self.push(written, out)?,
                },
                Pattern::Repetition { body, separator, .. } => {
                    for round in 0..self.count(body)? {
                        if round > 0 {
                            self.push(separator, out)?;
                        }
                        self.rounds.push(round);
                        self.write(body, out)?;
                        self.rounds.pop();
                    }
                }
                Pattern::Fragment(..) => return None,
            }
        }
        Some(())
    }

    /// Appends `tokens` so that they join with nothing that follows.
    fn push(&mut self, tokens: &[TokenTree], out: &mut Vec<TokenTree>) -> Option<()> {
        *self.budget = self.budget.checked_sub(tokens.iter().map(size).sum())?;
        out.extend_from_slice(tokens);
        if let Some(TokenTree::Punct(last)) = out.last_mut() {
            let span = last.span();
            *last = Punct::new(last.as_char(), Spacing::Alone);
            last.set_span(span);
        }
        Some(())
    }

    /// What `name` holds in the current rounds.
    fn current(&self, name: &Name) -> Option<&'a Binding> {
        self.rounds.iter().try_fold(self.bindings.get(name)?, |binding, &round| match binding {
            Binding::Repeated(each) => each.get(round),
            Binding::Tokens(_) => Some(binding),
        })
    }

    /// How often a repetition of `body` runs.
    fn count(&self, body: &[Pattern]) -> Option<usize> {
        body.iter().find_map(|pattern| match pattern {
            Pattern::Variable(name, _) => match self.current(name)? {
                Binding::Repeated(each) => Some(each.len()),
                Binding::Tokens(_) => None,
            },
            Pattern::Group(_, body) | Pattern::Repetition { body, .. } => self.count(body),
            Pattern::Token(_) | Pattern::Fragment(..) => None,
        })
    }
}

fn size(token: &TokenTree) -> usize {
    match token {
        TokenTree::Group(group) => {
            1 + group.stream().into_iter().map(|inner| size(&inner)).sum::<usize>()
        }
        _ => 1,
    }
}
