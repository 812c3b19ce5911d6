//! Expands `macro_rules!` macros, to learn which items a call defines.
//!
//! The bundle normally holds the call, not its expansion, so hygiene is not modelled.

mod matcher;
mod pattern;
mod transcribe;

use crate::base::syntax::{Tokens, regroup, split_commas};
use crate::project::CrateId;
use pattern::Pattern;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// What `$crate` becomes in an expansion, followed by the crate's number.
const CRATE_MARKER: &str = "__snipbundle_crate_";

pub fn crate_marker(krate: CrateId, span: Span) -> Ident {
    Ident::new(&format!("{CRATE_MARKER}{}", krate.0), span)
}

/// The crate that `name` stands for, if it was a `$crate`.
pub fn marked_crate(name: &str) -> Option<CrateId> {
    name.strip_prefix(CRATE_MARKER)?.parse().ok().map(CrateId)
}

pub struct MacroRules {
    rules: Vec<(Vec<Pattern>, Vec<Pattern>)>,
    krate: CrateId,
}

impl MacroRules {
    /// Reads the body of a definition in `krate`. Before 2021, `$p:pat` stops at a `|`.
    pub fn parse(body: TokenStream, krate: CrateId, or_patterns: bool) -> Option<Self> {
        let tokens: Vec<_> = body.into_iter().collect();
        let rule = |rule: &[TokenTree]| {
            let matcher = pattern::parse_matcher(rule.group_at(0)?.stream(), or_patterns)?;
            Some((matcher, pattern::parse_transcriber(rule.group_at(3)?.stream())?))
        };
        Some(Self { rules: tokens.chunks(RULE_TOKENS).map(rule).collect::<Option<_>>()?, krate })
    }

    /// The expansion of a call. `budget` is the tokens that may still be produced.
    pub fn expand(&self, arguments: &TokenStream, budget: &mut usize) -> Option<TokenStream> {
        let (bindings, transcriber) = (self.rules.iter()).find_map(|(matcher, transcriber)| {
            Some((matcher::bind(matcher, arguments.clone())?, transcriber))
        })?;
        transcribe::transcribe(transcriber, &bindings, self.krate, budget)
    }
}

/// A rule is `(matcher) = > {transcriber} ;`.
const RULE_TOKENS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Matcher,
    Transcriber,
}

/// The matchers in the body of a definition.
pub fn matchers(body: TokenStream) -> impl Iterator<Item = TokenStream> {
    each_rule(body, 0)
}

/// The transcribers in the body of a definition.
pub fn transcribers(body: TokenStream) -> impl Iterator<Item = TokenStream> {
    each_rule(body, 3)
}

fn each_rule(body: TokenStream, part: usize) -> impl Iterator<Item = TokenStream> {
    body.into_iter().skip(part).step_by(RULE_TOKENS).filter_map(|token| match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    })
}
/// The body of a definition with both sides of each rule passed through `change`.
pub fn map_rules(
    body: TokenStream,
    mut change: impl FnMut(Side, TokenStream) -> TokenStream,
) -> TokenStream {
    let map = |(index, token): (usize, TokenTree)| match (&token, index % RULE_TOKENS) {
        (TokenTree::Group(group), 0) => regroup(group, change(Side::Matcher, group.stream())),
        (TokenTree::Group(group), 3) => regroup(group, change(Side::Transcriber, group.stream())),
        _ => token,
    };
    body.into_iter().enumerate().map(map).collect()
}

/// Makes each `name!(..)` a `$crate::name!(..)`, as `local_inner_macros` does.
pub fn qualify_calls(transcriber: TokenStream) -> TokenStream {
    let tokens: Vec<_> = transcriber.into_iter().collect();
    let mut result = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                result.extend([regroup(group, qualify_calls(group.stream()))])
            }
            TokenTree::Ident(name)
                if tokens.is_call(index + 1)
                    && !tokens.is_variable(index)
                    && !tokens.continues_path(index)
                    && !crate::base::text::lexer::is_keyword(&name.to_string()) =>
            {
                result.extend(quote::quote!($crate::#name));
            }
            _ => result.extend([token.clone()]),
        }
    }
    result
}

/// `tokens` without their doc comments, and the attributes that only quiet Clippy. The
/// arguments of a call among them stay as they are, since its macro may need them.
pub fn without_docs(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_doc = |index: usize| {
        let Some(group) = tokens.group_at(index) else { return false };
        let inner: Vec<_> = group.stream().into_iter().take(4).collect();
        let is_for_clippy = |lints: &proc_macro2::Group| {
            split_commas(lints.stream()).iter().all(|lint| lint.is_word(0, "clippy"))
        };
        (inner.is_word(0, "doc")
            || inner.is_word(0, "allow") && inner.group_at(1).is_some_and(is_for_clippy))
            && !group.to_string().contains('$')
    };
    let mut kept = Vec::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let brackets = index + 1 + usize::from(tokens.is_punct(index + 1, '!'));
        if tokens.is_punct(index, '#') && is_doc(brackets) {
            index = brackets;
        } else if let Some(group) =
            tokens.group_at(index).filter(|_| !tokens.is_call(index.wrapping_sub(1)))
        {
            kept.push(regroup(group, without_docs(group.stream())));
        } else {
            kept.push(token.clone());
        }
        index += 1;
    }
    kept.into_iter().collect()
}
