//! Matches a macro call's arguments against one rule.

use super::pattern::{Pattern, token_len};
use crate::base::syntax::Name;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use rustc_hash::FxHashMap;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Pat, Token};

pub enum Binding {
    Tokens(Vec<TokenTree>),
    Repeated(Vec<Binding>),
}

pub type Bindings = FxHashMap<Name, Binding>;

pub fn bind(patterns: &[Pattern], arguments: TokenStream) -> Option<Bindings> {
    let mut bindings = Bindings::default();
    match_all(patterns, arguments, &mut bindings)?;
    Some(bindings)
}

fn match_all(patterns: &[Pattern], tokens: TokenStream, bindings: &mut Bindings) -> Option<()> {
    let parser = |input: ParseStream| {
        match_sequence(patterns, input, bindings).ok_or_else(|| input.error(""))
    };
    parser.parse2(tokens).ok()
}

fn match_sequence(patterns: &[Pattern], input: ParseStream, bindings: &mut Bindings) -> Option<()> {
    for pattern in patterns {
        match pattern {
            Pattern::Token(expected) => match_token(expected, input)?,
            Pattern::Group(expected, inner) => match next_token(input)?.pop()? {
                TokenTree::Group(group) if group.delimiter() == expected.delimiter() => {
                    match_all(inner, group.stream(), bindings)?;
                }
                _ => return None,
            },
            Pattern::Fragment(name, fragment) => {
                bindings.insert(name.clone(), Binding::Tokens(match_fragment(fragment, input)?));
            }
            Pattern::Repetition { body, separator, operator } => {
                let rounds = match_rounds(body, separator, *operator == '?', input);
                if rounds.is_empty() && *operator == '+' {
                    return None;
                }
                gather(body, rounds, bindings);
            }
            Pattern::Variable(..) => return None,
        }
    }
    Some(())
}

fn match_rounds(
    body: &[Pattern],
    separator: &[TokenTree],
    once: bool,
    input: ParseStream,
) -> Vec<Bindings> {
    let mut rounds = Vec::new();
    while !input.is_empty() && (!once || rounds.is_empty()) {
        let (fork, mut round) = (input.fork(), Bindings::default());
        let separated =
            rounds.is_empty() || separator.is_empty() || match_token(separator, &fork).is_some();
        if !separated
            || match_sequence(body, &fork, &mut round).is_none()
            || fork.cursor() == input.cursor()
        {
            break;
        }
        input.advance_to(&fork);
        rounds.push(round);
    }
    rounds
}

/// Binds each variable in `body` to what it matched in each of `rounds`.
fn gather(body: &[Pattern], mut rounds: Vec<Bindings>, bindings: &mut Bindings) {
    let mut pending: Vec<_> = body.iter().collect();
    while let Some(pattern) = pending.pop() {
        match pattern {
            Pattern::Fragment(name, _) => {
                let matched = rounds.iter_mut().filter_map(|round| round.remove(name));
                bindings.insert(name.clone(), Binding::Repeated(matched.collect()));
            }
            Pattern::Group(_, body) | Pattern::Repetition { body, .. } => pending.extend(body),
            Pattern::Token(_) | Pattern::Variable(..) => {}
        }
    }
}

fn match_token(expected: &[TokenTree], input: ParseStream) -> Option<()> {
    let same = |pair: (&TokenTree, &TokenTree)| match pair {
        (TokenTree::Ident(a), TokenTree::Ident(b)) => a == b,
        (TokenTree::Punct(a), TokenTree::Punct(b)) => a.as_char() == b.as_char(),
        (TokenTree::Literal(a), TokenTree::Literal(b)) => a.to_string() == b.to_string(),
        _ => false,
    };
    let found = next_token(input)?;
    (found.len() == expected.len() && found.iter().zip(expected).all(same)).then_some(())
}

/// Takes one token as rustc counts them.
fn next_token(input: ParseStream) -> Option<Vec<TokenTree>> {
    let mut ahead = Vec::new();
    let mut cursor = input.cursor();
    while ahead.len() < 3 && ahead.last().is_none_or(|last| matches!(last, TokenTree::Punct(_))) {
        let Some((token, next)) = cursor.token_tree() else { break };
        ahead.push(token);
        cursor = next;
    }
    (0..token_len(&ahead)).map(|_| input.parse().ok()).collect()
}

fn match_fragment(fragment: &str, input: ParseStream) -> Option<Vec<TokenTree>> {
    if matches!(fragment, "tt" | "ident" | "lifetime") {
        let token = next_token(input)?;
        let fits = match (fragment, &token[..]) {
            ("ident", [TokenTree::Ident(ident)]) => ident != "_",
            ("lifetime", [_, TokenTree::Ident(_)]) | ("tt", _) => true,
            _ => false,
        };
        return fits.then_some(token);
    }
    let fork = input.fork();
    skip_fragment(fragment, &fork).ok()?;
    let mut tokens = Vec::new();
    while input.cursor() < fork.cursor() {
        tokens.push(input.parse::<TokenTree>().ok()?);
    }
    // Passed on to another macro, the fragment is one opaque token.
    let is_opaque =
        matches!(&tokens[..], [TokenTree::Group(group)] if group.delimiter() == Delimiter::None);
    if tokens.is_empty() || is_opaque {
        return Some(tokens);
    }
    Some(vec![Group::new(Delimiter::None, tokens.into_iter().collect()).into()])
}

fn skip_fragment(fragment: &str, input: ParseStream) -> syn::Result<()> {
    match fragment {
        "expr" | "expr_2021" if !input.peek(Token![let]) && !input.peek(Token![_]) => {
            input.parse::<syn::Expr>().map(drop)
        }
        "ty" => input.parse::<syn::Type>().map(drop),
        "path" => input.parse::<syn::TypePath>().map(drop),
        "pat" => Pat::parse_multi_with_leading_vert(input).map(drop),
        "pat_param" => Pat::parse_single(input).map(drop),
        "item" => input.parse::<syn::Item>().map(drop),
        "block" => input.parse::<syn::Block>().map(drop),
        "meta" => input.parse::<syn::Meta>().map(drop),
        "vis" => input.parse::<syn::Visibility>().map(drop),
        "literal" => input.parse::<syn::Lit>().map(drop),
        "stmt" if input.fork().parse::<syn::Item>().is_ok() => input.parse::<syn::Item>().map(drop),
        "stmt" if input.peek(Token![let]) => {
            while !input.is_empty() && !input.peek(Token![;]) && !input.peek(Token![,]) {
                input.parse::<TokenTree>()?;
            }
            Ok(())
        }
        "stmt" => input.parse::<syn::Expr>().map(drop),
        _ => Err(input.error("")),
    }
}
