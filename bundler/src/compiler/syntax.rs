//! Finds what a newer rustc accepts and Clippy does not report: syntax, and names in the prelude.

use super::{Source, Version};
use crate::base::error::Error;
use crate::syntax::arguments::standard_arguments;

use crate::syntax::lexer;
use crate::syntax::token::{self, TokenId, TokenList, Tokens};
use crate::syntax::tree::{self as syntax, Grammar, Node, SyntaxKind::*};
use std::rc::Rc;

const PRELUDE_ADDITIONS: [&str; 4] = ["size_of", "size_of_val", "align_of", "align_of_val"];
const PRELUDE_SINCE: Version = Version(80);
/// Those whose arguments are code. Another macro may give them any meaning.
const CODE_MACROS: [&str; 12] = [
    "assert",
    "assert_eq",
    "dbg",
    "eprint",
    "eprintln",
    "format",
    "matches",
    "print",
    "println",
    "vec",
    "write",
    "writeln",
];

/// An error for each use of something that `limit` lacks.
pub fn newer_than(limit: Version, source: Source) -> Vec<Error> {
    let Ok(lexed) = lexer::lex(source.text) else { return Vec::new() };
    let (tokens, offsets) = token::tokens_of(&lexed, None);
    let tokens = Rc::new(TokenList { first: TokenId::FIRST, tokens });
    let mut finder = Finder::default();
    syntax::parse(&tokens, 0..tokens.len(), Grammar::Items)
        .iter()
        .for_each(|file| finder.visit(file));
    let Finder { mut uses, prelude_names, bound_names } = finder;
    for at in prelude_names {
        if !bound_names.iter().any(|&bound| bound == tokens.text(at) || bound == MEM_GLOB) {
            let what = format!("`{}` without `std::mem::`", tokens.text(at));
            uses.push(Use { what, since: PRELUDE_SINCE, at });
        }
    }
    let error = |Use { what, since, at }| {
        Error::new(format!("{what} needs Rust {since}")).at((source.locate)(offsets[at] as usize))
    };
    uses.into_iter().filter(|it| it.since > limit).map(error).collect()
}

struct Use {
    what: String,
    since: Version,
    /// The index of a token.
    at: usize,
}

/// Among the bound names, stands for all of `std::mem`.
const MEM_GLOB: &str = "mem::*";

#[derive(Default)]
struct Finder {
    uses: Vec<Use>,
    /// Each bare use of one of the prelude's additions.
    prelude_names: Vec<usize>,
    /// What the text defines or imports anywhere.
    bound_names: Vec<&'static str>,
}

/// Whether `condition` is a `let`, or has one among its `&&`s.
fn has_let(condition: &Node) -> bool {
    condition.kind() == LET_EXPR
        || condition.kind() == BIN_EXPR && condition.children().any(|it| has_let(&it))
}

/// What is new about `node` itself, since which release, and at which token.
fn novelty(node: &Node) -> Option<(&'static str, u16, usize)> {
    let (tokens, start) = (node.tokens(), node.range().start);
    let start_of = |kind| node.child(kind).map(|child| child.range().start);
    let in_trait = |kind, is_new: fn(&Node) -> bool| {
        let members = node.children_of(ASSOC_ITEM_LIST).flat_map(|list| list.children_of(kind));
        members.filter(is_new).find_map(|it| Some(it.child(NAME)?.range().start))
    };
    Some(match node.kind() {
        BLOCK_EXPR if node.child(LABEL).is_some() => ("a labelled block", 65, start),
        BLOCK_EXPR => ("a `const` block", 79, node.keyword("const")?),
        REF_EXPR => ("`&raw`", 82, node.keyword("raw")?),
        CLOSURE_EXPR => ("an `async` closure", 85, node.keyword("async")?),
        BIN_EXPR if node.child(LET_EXPR).is_some() => ("a `let` chain", 88, node.keyword("&")?),
        ARRAY_EXPR | ARRAY_TYPE => {
            let length = node.keyword(";")? + 1;
            (tokens.text(length) == "_").then_some(("`_` as a length", 89, length))?
        }
        RANGE_PAT => {
            let dots = node
                .keyword(".")
                .filter(|&at| tokens.operator_len(at) == 2 && at + 2 < node.range().end)?;
            ("a pattern with an exclusive range", 80, dots)
        }
        MATCH_GUARD if node.children().any(|it| has_let(&it)) => ("an `if let` guard", 95, start),
        LET_ELSE => ("`let` with `else`", 65, start),
        TRAIT => match in_trait(FN, |it| {
            it.children_of(RET_TYPE).any(|it| it.child(IMPL_TRAIT_TYPE).is_some())
        }) {
            Some(at) => ("`-> impl Trait` in a trait", 75, at),
            None => (
                "a generic associated type",
                65,
                in_trait(TYPE_ALIAS, |it| it.child(GENERIC_PARAM_LIST).is_some())?,
            ),
        },
        ASSOC_TYPE_ARG => {
            ("a bound on an associated type", 79, start_of(TYPE_BOUND_LIST).map(|_| start)?)
        }
        LITERAL if tokens.text(start).starts_with('c') => ("a C string", 77, start),
        TYPE_BOUND => ("`use<..>`", 82, node.keyword("use")?),
        EXTERN_BLOCK => ("`unsafe extern`", 82, node.keyword("unsafe")?),
        ATTR => {
            let name = start + if tokens.text(start + 1) == "!" { 3 } else { 2 };
            match tokens.text(name) {
                "expect" => ("`#[expect]`", 81, name),
                "unsafe" => ("`#[unsafe]`", 82, name),
                _ => return None,
            }
        }
        _ => return None,
    })
}

impl Finder {
    fn visit(&mut self, root: &Node) {
        for node in root.descendants() {
            let (first, last) =
                (node.tokens().text(node.range().start), node.tokens().before(node.range().end, 1));
            self.uses.extend(novelty(&node).map(|(what, since, at)| Use {
                what: what.to_owned(),
                since: Version(since),
                at,
            }));
            match node.kind() {
                FN => {
                    node.parse_body().and_then(Result::ok).iter().for_each(|body| self.visit(body))
                }
                MACRO_CALL if CODE_MACROS.contains(&first) => {
                    standard_arguments(first, &node).iter().for_each(|it| self.visit(it))
                }
                PATH_EXPR if PRELUDE_ADDITIONS.contains(&first) => {
                    self.prelude_names.push(node.range().start)
                }
                NAME => self.bound_names.push(first),
                USE_TREE if node.has_word("mem") && node.has_word("*") => {
                    self.bound_names.push(MEM_GLOB)
                }
                USE_TREE => self.bound_names.push(last),
                _ => {}
            }
        }
    }
}
