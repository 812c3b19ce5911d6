//! Changes to tokens, which are applied when the tokens are printed.

use super::token::TokenId;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// Never empty. An insertion has the one token that it goes beside.
    pub tokens: Range<TokenId>,
    pub action: Action,
    pub text: String,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    InsertBefore,
    Replace,
    InsertAfter,
}

/// What an edit does to the shape of the code. That decides whether, for tokens of an expansion,
/// it can be made in the macro's call instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// One name or literal for another, which any macro takes alike.
    Rename,
    /// A longer path or another value, which a macro takes alike unless it looks at the parts.
    Respell,
    /// The same, for what Cargo or a file would have supplied.
    Supply,
    /// Other syntax, which only a macro's own body can be given.
    Restructure,
}

impl Edit {
    pub fn replace(tokens: Range<TokenId>, text: impl Into<String>, effect: Effect) -> Self {
        Self { tokens, action: Action::Replace, text: text.into(), effect }
    }

    pub fn replace_one(token: TokenId, text: impl Into<String>, effect: Effect) -> Self {
        Self::replace(token..token.plus(1), text, effect)
    }

    pub fn remove(tokens: Range<TokenId>) -> Self {
        Self::replace(tokens, "", Effect::Restructure)
    }

    pub fn before(token: TokenId, text: impl Into<String>) -> Self {
        Self { action: Action::InsertBefore, ..Self::replace_one(token, text, Effect::Restructure) }
    }

    pub fn after(token: TokenId, text: impl Into<String>) -> Self {
        Self { action: Action::InsertAfter, ..Self::before(token, text) }
    }

    pub fn len(&self) -> usize {
        self.tokens.end.since(self.tokens.start)
    }

    /// The same change to the tokens from `start` on.
    pub fn moved_to(&self, start: TokenId) -> Self {
        Self { tokens: start..start.plus(self.len()), ..self.clone() }
    }
}
