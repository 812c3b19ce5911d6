//! The two sides of a macro rule, parsed.

use crate::base::syntax::{Name, Tokens, name_of};
use crate::base::text::lexer::is_operator;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

pub enum Pattern {
    /// One token as rustc counts them, such as `=>` or `'a`.
    Token(Vec<TokenTree>),
    Group(Group, Vec<Pattern>),
    /// `$name:fragment`, in a matcher.
    Fragment(Name, Name),
    /// `$name`, in a transcriber.
    Variable(Name, [TokenTree; 2]),
    Repetition {
        body: Vec<Pattern>,
        separator: Vec<TokenTree>,
        operator: char,
    },
}

#[derive(Clone, Copy)]
enum Mode {
    Matcher { or_patterns: bool },
    Transcriber,
}

pub fn parse_matcher(tokens: TokenStream, or_patterns: bool) -> Option<Vec<Pattern>> {
    parse(tokens, Mode::Matcher { or_patterns })
}

pub fn parse_transcriber(tokens: TokenStream) -> Option<Vec<Pattern>> {
    parse(tokens, Mode::Transcriber)
}

fn parse(tokens: TokenStream, mode: Mode) -> Option<Vec<Pattern>> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut rest = &tokens[..];
    let mut patterns = Vec::new();
    while !rest.is_empty() {
        let (pattern, len) = parse_one(rest, mode)?;
        patterns.push(pattern);
        rest = &rest[len..];
    }
    Some(patterns)
}

fn parse_one(tokens: &[TokenTree], mode: Mode) -> Option<(Pattern, usize)> {
    if let Some(group) = tokens.group_at(0) {
        return Some((Pattern::Group(group.clone(), parse(group.stream(), mode)?), 1));
    }
    if tokens.is_punct(0, '$') {
        if let Some(group) =
            tokens.group_at(1).filter(|group| group.delimiter() == Delimiter::Parenthesis)
        {
            let operator_at = |index: usize| {
                let alone = token_len(tokens.get(index..)?) == 1;
                ['*', '+', '?'].into_iter().find(|&mark| alone && tokens.is_punct(index, mark))
            };
            let end = if operator_at(2).is_some() { 2 } else { 2 + token_len(&tokens[2..]) };
            let (operator, body) = (operator_at(end)?, parse(group.stream(), mode)?);
            return Some((
                Pattern::Repetition { body, separator: tokens[2..end].to_vec(), operator },
                end + 1,
            ));
        }
        if let Some(name) = tokens.ident_at(1).map(name_of) {
            let Mode::Matcher { or_patterns } = mode else {
                return Some((Pattern::Variable(name, [tokens[0].clone(), tokens[1].clone()]), 2));
            };
            let fragment = name_of(tokens.ident_at(3)?);
            let fragment =
                if fragment == "pat" && !or_patterns { "pat_param".into() } else { fragment };
            return Some((Pattern::Fragment(name, fragment), 4));
        }
    }
    let len = token_len(tokens);
    Some((Pattern::Token(tokens[..len].to_vec()), len))
}

/// How many of proc-macro2's tokens make up rustc's first token.
pub fn token_len(tokens: &[TokenTree]) -> usize {
    if tokens.is_punct(0, '\'') {
        return tokens.len().min(2);
    }
    let mut operator = String::new();
    for token in tokens {
        let TokenTree::Punct(punct) = token else { break };
        operator.push(punct.as_char());
        if operator.len() > 1 && !is_operator(&operator) {
            return operator.len() - 1;
        }
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    operator.len().max(1)
}
