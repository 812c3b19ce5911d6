//! Finds code that compiles here, and cannot on a judge that runs Windows.

use super::Source;
use crate::base::error::Error;
use crate::syntax::lexer::{self, Kind, Lexed};

const UNIX_MODULES: [&str; 4] = ["fd", "linux", "macos", "unix"];

/// An error for each path into a part of `std::os` that Windows lacks, unless a `cfg` guards it.
pub fn unix_only(source: Source) -> Vec<Error> {
    let Ok(lexed) = lexer::lex(source.text) else { return Vec::new() };
    let mut errors = Vec::new();
    for index in (0..lexed.tokens.len()).filter(|&index| lexed.word(index) == "os") {
        if lexed.word(index + 1) != ":" || lexed.word(index + 2) != ":" {
            continue;
        }
        let modules = first_names(&lexed, index + 3).into_iter();
        for module in modules.filter(|it| UNIX_MODULES.contains(it) && !is_guarded(&lexed, index)) {
            let error = Error::new(format!("`std::os::{module}` does not exist on Windows"));
            errors.push(error.at((source.locate)(lexed.tokens[index].start())));
        }
    }
    errors
}

/// The word at `index`, or the first of each path in the `use` group that opens there.
fn first_names<'a>(lexed: &'a Lexed, index: usize) -> Vec<&'a str> {
    if lexed.word(index) != "{" {
        return vec![lexed.word(index)];
    }
    let (mut names, mut at) = (Vec::new(), index + 1);
    while at < lexed.tokens[index].partner() {
        if matches!(lexed.before(at, 1), "{" | ",") {
            names.extend(first_names(lexed, at));
        }
        at = if lexed.word(at) == "{" { lexed.tokens[at].partner() } else { at } + 1;
    }
    names
}

/// Whether an item or statement around the token at `index` may be left out of the build.
fn is_guarded(lexed: &Lexed, mut index: usize) -> bool {
    let mut is_in_own_item = true;
    while index > 0 {
        index -= 1;
        match (lexed.word(index), lexed.kind(index)) {
            (_, Some(Kind::Open)) => is_in_own_item = true,
            (";", _) => is_in_own_item = false,
            // Nothing in a macro's definition is compiled until it is called.
            ("macro_rules", _) if is_in_own_item => return true,
            (closer, Some(Kind::Close)) => {
                index = lexed.tokens[index].partner();
                let is_cfg = closer == "]" && lexed.word(index + 1) == "cfg";
                if is_cfg && (is_in_own_item || lexed.before(index, 1) == "!") {
                    return true;
                }
                is_in_own_item &= closer != "}";
            }
            _ => {}
        }
    }
    false
}
