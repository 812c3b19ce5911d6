//! Decides the part of a `cfg` predicate that is known when bundling.

use crate::base::syntax::{Tokens, regroup, split_commas, string_literal};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeSet;

pub enum Verdict {
    Known(bool),
    /// What is left for the judge to decide.
    Open(TokenStream),
}

/// Flags that no build of a submission has.
const NEVER_SET: [&str; 7] =
    ["test", "doc", "doctest", "docsrs", "clippy", "rustfmt", "rust_analyzer"];

impl Verdict {
    pub fn into_tokens(self) -> TokenStream {
        match self {
            Self::Known(true) => quote!(all()),
            Self::Known(false) => quote!(any()),
            Self::Open(tokens) => tokens,
        }
    }
}

pub fn decide(predicate: &[TokenTree], features: &BTreeSet<String>) -> Verdict {
    let unchanged = || Verdict::Open(predicate.iter().cloned().collect());
    match predicate {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            decide(&group.stream().into_iter().collect::<Vec<_>>(), features)
        }
        [TokenTree::Ident(flag)] if flag == "true" => Verdict::Known(true),
        [TokenTree::Ident(flag)]
            if flag == "false" || NEVER_SET.iter().any(|name| flag == name) =>
        {
            Verdict::Known(false)
        }
        [TokenTree::Ident(key), _, value] if key == "feature" => string_literal(value)
            .map_or_else(unchanged, |feature| Verdict::Known(features.contains(&feature))),
        [TokenTree::Ident(operator), TokenTree::Group(group)] => {
            // A macro's repetition may hold any number of operands.
            let inner: Vec<_> = group.stream().into_iter().collect();
            if (0..inner.len())
                .any(|index| inner.is_variable(index) && inner.group_at(index).is_some())
            {
                return unchanged();
            }
            let operands = split_commas(group.stream());
            let mut verdicts = operands.iter().map(|operand| decide(operand, features));
            if operator == "not" && operands.len() == 1 {
                return match verdicts.next() {
                    Some(Verdict::Known(value)) => Verdict::Known(!value),
                    Some(Verdict::Open(rest)) => Verdict::Open(quote!(#operator(#rest))),
                    None => unchanged(),
                };
            }
            if operator != "all" && operator != "any" {
                return unchanged();
            }
            let deciding = operator == "any";
            let mut open = Vec::new();
            for verdict in verdicts {
                match verdict {
                    Verdict::Known(value) if value == deciding => return Verdict::Known(deciding),
                    Verdict::Known(_) => {}
                    Verdict::Open(rest) => open.push(rest),
                }
            }
            if open.is_empty() {
                Verdict::Known(!deciding)
            } else {
                Verdict::Open(quote!(#operator(#(#open),*)))
            }
        }
        _ => unchanged(),
    }
}

/// The arguments of `cfg`, `cfg!` or `cfg_attr` in a macro's tokens, with what is known filled in.
pub fn decide_arguments(arguments: TokenStream, features: &BTreeSet<String>) -> TokenStream {
    let tokens: Vec<_> = arguments.into_iter().collect();
    let end = (0..tokens.len()).find(|&index| tokens.is_punct(index, ',')).unwrap_or(tokens.len());
    let mut decided = decide(&tokens[..end], features).into_tokens();
    decided.extend(tokens[end..].iter().cloned());
    decided
}

/// `tokens` with each `feature = "name"` in them decided, wherever it stands.
pub fn decide_features(tokens: TokenStream, features: &BTreeSet<String>) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut decided = TokenStream::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let is_test = tokens.is_word(index, "feature")
            && tokens.is_punct(index + 1, '=')
            && tokens.get(index + 2).and_then(string_literal).is_some();
        decided.extend(match token {
            _ if is_test => decide(&tokens[index..index + 3], features).into_tokens(),
            TokenTree::Group(group) => {
                regroup(group, decide_features(group.stream(), features)).into()
            }
            _ => token.clone().into(),
        });
        index += if is_test { 3 } else { 1 };
    }
    decided
}
