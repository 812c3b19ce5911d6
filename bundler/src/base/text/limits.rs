//! The limits on input. Within them, no stage can run out of [`STACK_BYTES`].

use super::lexer::{Kind, Lexed, is_keyword};
use crate::base::error::Error;

pub const MAX_FILE_BYTES: usize = 16 << 20;
/// All the source read for one bundle, and again the text that one file's includes add.
pub const MAX_TOTAL_BYTES: usize = 64 << 20;
pub const MAX_FILES: usize = 20_000;
/// Brackets within brackets, and files within files.
pub const MAX_DEPTH: usize = 256;
/// Operators in one expression or type: each is a level of the syntax tree.
pub const MAX_CHAIN: usize = 10_000;
/// The stack that bundling runs on. Only the pages it touches take memory.
pub const STACK_BYTES: usize = if cfg!(target_pointer_width = "64") { 1 << 30 } else { 1 << 28 };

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

/// Refuses text that would make a recursive parser go too deep; the error comes with its offset.
pub fn check_nesting(lexed: &Lexed) -> Result<(), (usize, Error)> {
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
