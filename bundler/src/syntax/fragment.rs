//! Asks syn where a macro's fragment ends.

use super::feed::{Detail, Feed};
use super::spans;
use super::token::{Fragment, Kind, Token, Tokens};
use proc_macro2::TokenStream;
use syn::parse::ParseStream;
use syn::{Expr, Item, Meta, Pat, Stmt, TraitBound, Type, token};

/// The end of the fragment of `kind` that begins at `start`; None if it is not valid.
///
/// A list may be long, so the parser is shown the tokens up to the next place where a fragment can
/// end, and more only if it runs out of them, as it does at the comma of `Map<K, V>`.
pub fn parsed_end(tokens: &[Token], start: usize, kind: Fragment) -> Option<usize> {
    let mut end = start;
    loop {
        end = next_boundary(tokens, end, kind);
        let is_one_tree = end == tokens.after(start);
        if is_one_tree && kind != Fragment::Item {
            return Some(end);
        }
        let feed = Feed::new(tokens, Detail::Boundaries).with_semicolon(kind == Fragment::Stmt);
        match feed.parse(start..end, |input| parse(input, kind)) {
            Ok(Rest::From(mut next)) => {
                while next > start
                    && tokens[next - 1].text.is_empty()
                    && tokens[next - 1].kind == Kind::Open
                {
                    next -= 1;
                }
                return Some(next);
            }
            Ok(Rest::AfterSemicolon) if tokens.text(end) == ";" => return Some(end + 1),
            Ok(_) => return Some(end),
            Err(error) if end < tokens.len() && spans::try_index(error.span()).is_none() => {}
            Err(_) => return None,
        }
    }
}

/// The first place after `from` where a fragment of `kind` may have to end.
fn next_boundary(tokens: &[Token], mut at: usize, kind: Fragment) -> usize {
    while let Some(token) = tokens.get(at) {
        at = tokens.after(at);
        let is_boundary = match kind {
            Fragment::Item => {
                matches!(token.text, ";" | "{")
                    || matches!(token.fragment, Some(Fragment::Item | Fragment::Block))
            }

            _ => {
                matches!(tokens.text(at), "," | ";")
                    || tokens.text(at) == "="
                        && tokens.text(at + 1) == ">"
                        && tokens.operator_len(at) == 2
            }
        };
        if is_boundary {
            break;
        }
    }
    at
}

/// What the parser has left of its input.
enum Rest {
    Nothing,
    /// Nothing, and the `;` that was supplied is part of the fragment.
    AfterSemicolon,
    From(usize),
}

fn parse(input: ParseStream, kind: Fragment) -> syn::Result<Rest> {
    let mut is_an_item = false;
    match kind {
        Fragment::Item => drop(input.parse::<Item>()?),
        Fragment::Meta => drop(input.parse::<Meta>()?),
        Fragment::Pat => drop(Pat::parse_multi_with_leading_vert(input)?),
        Fragment::PatParam => drop(Pat::parse_single(input)?),
        // Unlike `Path`, this takes `Fn(A) -> B`.
        Fragment::Path => drop(input.parse::<TraitBound>()?),
        Fragment::Stmt => is_an_item = matches!(input.parse()?, Stmt::Item(_)),
        Fragment::Ty => {
            input.parse::<Type>()?;
            if input.peek(token::Paren) {
                return Err(input.error("this may be a trait object without `dyn`"));
            }
        }

        _ => drop(input.parse::<Expr>()?),
    }
    let rest = match spans::try_index(input.span()) {
        Some(next) => Rest::From(next),
        None if is_an_item && input.is_empty() => Rest::AfterSemicolon,
        None => Rest::Nothing,
    };
    input.parse::<TokenStream>().map(|_| rest)
}
