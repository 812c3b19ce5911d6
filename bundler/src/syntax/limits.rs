//! Refuses text that would take a recursive parser too deep, or too much memory.

use super::lexer::{Kind, Lexed, Token};
use crate::base::error::Error;
use crate::base::name::is_keyword;
use crate::base::text::limits::{MAX_CHAIN, MAX_DEPTH, MAX_FILE_TOKENS};

/// An upper bound on the syntax tree's depth within one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Chain {
    /// What the enclosing brackets add.
    outer: usize,
    /// Operators and keywords since the expression began.
    links: usize,
    /// Open `<` and closure heads, inside which a comma ends nothing.
    open_lists: usize,
}

/// How deep the brackets nest.
fn depth(lexed: &Lexed) -> usize {
    let step = |(depth, deepest): (usize, usize), token: &Token| {
        let depth =
            depth + usize::from(token.kind == Kind::Open) - usize::from(token.kind == Kind::Close);
        (depth, deepest.max(depth))
    };
    lexed.tokens.iter().fold((0, 0), step).1
}

/// The error comes with its offset.
pub(super) fn check(lexed: &Lexed) -> Result<(), (usize, Error)> {
    if let Some(token) = lexed.tokens.get(MAX_FILE_TOKENS) {
        let error = Error::new(format!("the file is over the limit of {MAX_FILE_TOKENS} tokens"));
        return Err((
            token.start(),
            error.help("write a large table as one string, or compute it"),
        ));
    }
    if lexed.tokens.len() <= MAX_CHAIN && depth(lexed) <= MAX_DEPTH {
        return Ok(());
    }
    let mut enclosing = Vec::new();
    let mut chain = Chain::default();
    for (index, token) in lexed.tokens.iter().enumerate() {
        let fresh = Chain { outer: chain.outer, ..Chain::default() };
        match token.kind {
            Kind::Open => {
                chain.links += 1;
                enclosing.push(chain);
                chain = Chain { outer: chain.outer + chain.links, ..Chain::default() };
            }
            Kind::Close => {
                chain = enclosing.pop().unwrap_or_default();
                let next = lexed.word(index + 1);
                let starts_anew = next == "#"
                    || lexed.kind(index + 1) == Some(Kind::Ident) && !matches!(next, "else" | "as");
                if starts_anew && lexed.word(index) == "}" {
                    chain = Chain { outer: chain.outer, ..Chain::default() };
                }
            }
            Kind::Punct => match lexed.text.as_bytes()[token.start()] {
                b';' => chain = fresh,
                b',' => chain.links = chain.open_lists,
                b'>' if lexed.before(index, 1) == "=" => chain = fresh,
                mark => {
                    chain.links += 1;
                    let opens = mark == b'<'
                        && lexed.word(index + 1) != "<"
                        && lexed.before(index, 1) != "<"
                        || mark == b'|' && matches!(lexed.before(index, 1), "|" | "move");
                    if opens {
                        chain.open_lists += 1;
                    } else if mark == b'>' && lexed.before(index, 1) != "-" {
                        chain.open_lists = chain.open_lists.saturating_sub(1);
                    }
                }
            },
            Kind::Ident if is_keyword(lexed.word(index)) => chain.links += 1,
            _ => continue,
        }
        let excess = if enclosing.len() > MAX_DEPTH {
            format!("brackets nest deeper than the limit of {MAX_DEPTH}")
        } else if chain.outer + chain.links > MAX_CHAIN {
            format!("one expression nests more than the limit of {MAX_CHAIN} operators")
        } else {
            continue;
        };
        return Err((token.start(), Error::new(excess).help("split it into smaller statements")));
    }
    Ok(())
}
