//! Lays out tokens that no person wrote.
//!
//! prettyplease prints them, and each token takes the white space that it has there. The tokens
//! themselves stay, with their origins, as later stages edit them.

use super::feed::{Detail, Feed};
use super::lexer;
use super::token::{self, Gap, Kind, Token, Tokens};
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// prettyplease's.
const INDENT: isize = 4;

/// Sets the gap of each token, except where it still follows the token that it was written after.
pub fn space_out(tokens: &mut [Token]) {
    let mut gaps = Vec::from_iter(tokens.iter().map(|token| match token.text {
        "," | ";" | ")" | "]" => Gap::NONE,
        _ => Gap::SPACE,
    }));
    if let Some(printed) = printed(tokens) {
        copy_gaps(&printed, 0..printed.len(), tokens, 0..tokens.len(), &mut gaps);
    }
    for at in (1..tokens.len()).rev() {
        let (previous, token) = (&tokens[at - 1], &tokens[at]);
        tokens[at].gap = match token.origin {
            Some(origin) if previous.origin.map(|it| it.plus(1)) == Some(origin) => token.gap,
            _ if tokens.operator_len(at - 1) > 1 => Gap::NONE,
            _ if token.kind == Kind::Open && token.text.is_empty() => tokens[at + 1].gap,
            _ => gaps[at],
        };
    }
}

/// The tokens of what prettyplease makes of `tokens`, if they are items, statements or an expression.
fn printed(tokens: &[Token]) -> Option<Vec<Token>> {
    let code: TokenStream =
        Feed::new(tokens, Detail::Full).parse(0..tokens.len(), |input| input.parse()).ok()?;
    let items = syn::parse2(code.clone()).ok();
    let is_wrapped = items.is_none();
    let file = items.or_else(|| syn::parse2(quote!(fn wrapper() { #code })).ok())?;
    // It panics on syntax that is not stable.
    let text = catch_unwind(AssertUnwindSafe(|| prettyplease::unparse(&file))).ok()?;
    let (mut printed, _) = token::tokens_of(&lexer::lex(&text).ok()?, None);
    if is_wrapped {
        let body = printed.inside(printed.iter().position(|it| it.text == "{")?);
        for at in printed.trees(body.clone()) {
            printed[at].gap =
                printed[at].gap.indent().map_or(printed[at].gap, |it| Gap::line(it - INDENT));
        }
        printed = printed[body].to_vec();
    }
    Some(printed)
}

/// Gives each of `ours` the gap of its twin among `theirs`. prettyplease adds and drops commas and
/// brackets, and makes comments of docs.
fn copy_gaps(
    printed: &[Token],
    theirs: Range<usize>,
    tokens: &[Token],
    ours: Range<usize>,
    gaps: &mut [Gap],
) {
    let (mut twin, mut at, mut follows_added_bracket) = (theirs.start, ours.start, false);
    while twin < theirs.end && at < ours.end {
        let (model, token) = (&printed[twin], &tokens[at]);
        if token.kind == Kind::DocComment {
            gaps[at] = Gap::line(model.gap.indent().unwrap_or(0));
            at += 1;
        } else if !token.is_visible() || token.kind == Kind::Close {
            at += 1;
        } else if model.kind == Kind::DocComment && token.text == "#" {
            let open = at + 1 + usize::from(!model.is_outer_doc());
            gaps[at] = model.gap;
            gaps[at + 1..(open + 2).min(ours.end)].fill(Gap::NONE);
            (twin, at) = (twin + 1, tokens.after(open));
        } else if model.name() == token.name() || token.text == "$crate" {
            gaps[at] = if follows_added_bracket { Gap::SPACE } else { model.gap };
            if token.kind == Kind::Open {
                copy_gaps(printed, printed.inside(twin), tokens, tokens.inside(at), gaps);
                gaps[tokens.after(at) - 1] = printed[printed.after(twin) - 1].gap;
            }
            (twin, at, follows_added_bracket) = (printed.after(twin), tokens.after(at), false);
        } else if printed.text(twin + 1) == token.text
            || matches!(model.text, "," | ";" | "{" | "}" | "(" | ")")
                && tokens.text(at + 1) != model.text
                && token.kind != Kind::Punct
        {
            (twin, follows_added_bracket) = (twin + 1, model.kind == Kind::Open);
        } else {
            at += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::token::{TokenId, list_of};

    /// `code` after layout, with `|` and a dot for each level of indent at the start of a line.
    fn laid_out(code: &'static str) -> String {
        let mut tokens = list_of(code, TokenId::FIRST).tokens.clone();
        super::space_out(&mut tokens);
        let words = tokens.iter().skip(1).map(|token| match token.gap.indent() {
            Some(indent) => format!("|{}{}", ".".repeat(indent as usize / 4), token.text),
            None if token.gap == super::Gap::NONE => token.text.to_owned(),
            None => format!(" {}", token.text),
        });
        tokens[0].text.to_owned() + &String::from_iter(words)
    }

    #[test]
    fn items_and_statements_are_spaced_as_a_person_would() {
        assert_eq!(
            laid_out(
                "impl < T > A < T > { # [ doc = \"d\" ] fn f ( x : & u8 , ) -> u8 { - * x } }"
            ),
            "impl<T> A<T> {|.#[doc = \"d\"]|.fn f(x: &u8,) -> u8 {|.-*x|}|}"
        );
        assert_eq!(
            laid_out("let a = < u8 > :: MAX ; match a { 0 => 1 , _ => { 2 } }"),
            "let a = <u8>::MAX;|match a {|.0 => 1,|._ => { 2 }|}"
        );
    }
}
