//! Finds the `static`s that two copies of a module must not each have.

use crate::base::std_names;
use crate::defs::{Kind, Model, UnitId};
use crate::project::builtin;
use crate::syntax::token::{TokenList, Tokens};
use std::ops::Range;

/// Whether the code of `unit` declares a `static` that may change.
pub fn is_in(model: &Model, unit: UnitId) -> bool {
    let (details, Some(node)) = (&model[unit], &model[unit].node) else { return false };
    let is_read_whole = match details.kind {
        Kind::Function | Kind::Constant | Kind::Member(_) => true,
        Kind::Site(_) => details.calls().is_empty(),
        _ => false,
    };
    // The built-in snippets use `thread_local!` only for what can be worked out again.
    let is_cache = || {
        model.graph[model.crate_of(unit)].package.name == builtin::PACKAGE
            && node.has_word("thread_local")
    };
    let expansions = || model.facts(unit).calls.iter().map(|&call| &model[call].tokens);
    is_read_whole
        && (declares_state(node.tokens(), node.range())
            || expansions().any(|tokens| declares_state(tokens, 0..tokens.len())))
        && !is_cache()
}

fn declares_state(tokens: &TokenList, range: Range<usize>) -> bool {
    let is_keyword = |&at: &usize| tokens.text(at) == "static" && tokens.before(at, 1) != "'";
    range.clone().filter(is_keyword).any(|at| !is_table(tokens, at + 1..range.end))
}

/// Whether `rest` begins like `POWERS: [u64; 19] =`, with no type that could hold a cell.
fn is_table(tokens: &TokenList, rest: Range<usize>) -> bool {
    let mut of_type = (rest.start + 2..rest.end).take_while(|&at| tokens.text(at) != "=");
    let is_plain = |at: usize| {
        let word = tokens.text(at);
        !tokens[at].is_name()
            || word == "static"
            || std_names::is_primitive(word)
            || tokens.before(at, 1) == ";"
    };
    tokens.text(rest.start + 1) == ":" && of_type.all(is_plain)
}
