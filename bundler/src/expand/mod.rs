//! Expands macros: tokens in, tokens out.
//!
//! Each token of an expansion names the token that it is a copy of, and those that a macro's own
//! body supplied carry a fresh hygiene mark.

mod fragment;
mod grouping;
mod matcher;
pub mod procedural;
mod rules;
#[cfg(test)]
mod tests;
mod transcribe;

pub use rules::MacroRules;

use crate::syntax::token::{Token, TokenId};
use std::fmt;

pub struct Expansion {
    pub tokens: Vec<Token>,
    /// The number of the rule that matched.
    pub rule: usize,
    pub looked_at: LookedAt,
}

/// The arguments that a rule has matched to the letter, and that it would not match otherwise.
#[derive(Default)]
pub struct LookedAt {
    pub docs: Vec<TokenId>,
    pub words: Vec<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    MalformedRules,
    NoRuleMatches,
    /// The variables of a repetition do not repeat equally often, or at its depth.
    UnevenRepetition,
    TooLarge,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MalformedRules => "its rules are not well formed",
            Self::NoRuleMatches => "none of its rules matches",
            Self::UnevenRepetition => "its variables do not repeat as its body does",
            Self::TooLarge => "it grows past the limit on expansions",
        })
    }
}
