//! Finds what a newer rustc accepts and Clippy does not report: syntax, and names in the prelude.

use super::{Source, Version};
use crate::base::error::Error;
use crate::base::name::Name;
use crate::syntax::call::MacroCall;
use crate::syntax::token::{TokenList, Tokens};
use crate::syntax::{lexer, parse, spans};
use proc_macro2::Span;
use std::rc::Rc;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, ExprBinary, Pat, RangeLimits, ReturnType, TraitItem, Type, UseTree};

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
    let (tokens, offsets) = TokenList::of_text(&lexed, None);
    let mut finder = Finder { tokens: tokens.clone(), ..Finder::default() };
    parse::whole_file(&tokens).iter().for_each(|file| finder.visit_file(file));
    let Finder { mut uses, prelude_names, bound_names, .. } = finder;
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
    tokens: Rc<TokenList>,
    uses: Vec<Use>,
    /// Each bare use of one of the prelude's additions.
    prelude_names: Vec<usize>,
    /// The functions and variables that the text defines or imports anywhere.
    bound_names: Vec<Name>,
}

/// Whether `condition` is a `let`, or has one among its `&&`s.
fn has_let(condition: &Expr) -> bool {
    matches!(condition, Expr::Let(_))
        || matches!(condition, Expr::Binary(it) if has_let(&it.left) || has_let(&it.right))
}

/// What is new about `expression` itself, since which release, and at which token.
fn novelty(expression: &Expr) -> Option<(&'static str, u16, Span)> {
    Some(match expression {
        Expr::Block(it) => ("a labelled block", 65, it.label.as_ref()?.name.apostrophe),
        Expr::Const(it) => ("a `const` block", 79, it.const_token.span),
        Expr::RawAddr(it) => ("`&raw`", 82, it.raw.span),
        Expr::Closure(it) => ("an `async` closure", 85, it.asyncness?.span),
        Expr::Binary(ExprBinary { op: BinOp::And(and), left, right, .. })
            if matches!(**left, Expr::Let(_)) || matches!(**right, Expr::Let(_)) =>
        {
            ("a `let` chain", 88, and.spans[0])
        }
        Expr::Repeat(it) => inferred_length(&it.len)?,
        _ => return None,
    })
}

fn inferred_length(length: &Expr) -> Option<(&'static str, u16, Span)> {
    let Expr::Infer(it) = length else { return None };
    Some(("`_` as a length", 89, it.underscore_token.span))
}

impl Finder {
    fn note(&mut self, (what, since, place): (&str, u16, Span)) {
        self.uses.push(Use {
            what: what.to_owned(),
            since: Version(since),
            at: spans::index(place),
        });
    }
}

impl Visit<'_> for Finder {
    fn visit_expr(&mut self, expression: &Expr) {
        novelty(expression).into_iter().for_each(|it| self.note(it));
        if let Expr::Path(syn::ExprPath { qself: None, path, .. }) = expression
            && PRELUDE_ADDITIONS.contains(&self.tokens.text(spans::start_of(path)))
        {
            self.prelude_names.push(spans::start_of(path));
        }
        visit::visit_expr(self, expression);
    }

    fn visit_lit(&mut self, literal: &syn::Lit) {
        if self.tokens.at(literal.span()).text.starts_with('c') {
            self.note(("a C string", 77, literal.span()));
        }
    }

    fn visit_type_array(&mut self, array: &syn::TypeArray) {
        inferred_length(&array.len).into_iter().for_each(|it| self.note(it));
        visit::visit_type_array(self, array);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Range(syn::PatRange {
                limits: RangeLimits::HalfOpen(dots), end: Some(_), ..
            }) => self.note(("a pattern with an exclusive range", 80, dots.spans[0])),
            Pat::Guard(it) if has_let(&it.guard) => {
                self.note(("an `if let` guard", 95, it.if_token.span))
            }
            Pat::Ident(it) => self.bound_names.push(self.tokens.name_of(&it.ident)),
            _ => {}
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        init.diverge.iter().for_each(|(word, _)| self.note(("`let` with `else`", 65, word.span)));
        visit::visit_local_init(self, init);
    }

    fn visit_trait_item(&mut self, item: &TraitItem) {
        match item {
            TraitItem::Fn(it) if matches!(&it.sig.output, ReturnType::Type(_, ty) if matches!(**ty, Type::ImplTrait(_))) => {
                self.note(("`-> impl Trait` in a trait", 75, it.sig.ident.span()))
            }
            TraitItem::Type(it) if it.generics.lt_token.is_some() => {
                self.note(("a generic associated type", 65, it.ident.span()))
            }
            _ => {}
        }
        visit::visit_trait_item(self, item);
    }

    fn visit_constraint(&mut self, constraint: &syn::Constraint) {
        self.note(("a bound on an associated type", 79, constraint.ident.span()));
        visit::visit_constraint(self, constraint);
    }

    fn visit_precise_capture(&mut self, capture: &syn::PreciseCapture) {
        self.note(("`use<..>`", 82, capture.use_token.span));
    }

    fn visit_item_foreign_mod(&mut self, block: &syn::ItemForeignMod) {
        block.unsafety.iter().for_each(|word| self.note(("`unsafe extern`", 82, word.span)));
        visit::visit_item_foreign_mod(self, block);
    }

    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        match attribute.path().get_ident() {
            Some(name) if name == "expect" => self.note(("`#[expect]`", 81, name.span())),
            Some(name) if name == "unsafe" => self.note(("`#[unsafe]`", 82, name.span())),
            _ => {}
        }
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.bound_names.push(self.tokens.name_of(&signature.ident));
        visit::visit_signature(self, signature);
    }

    fn visit_use_tree(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(it) if it.ident == "mem" && self.tokens.mentions(&it.tree, &["*"]) => {
                self.bound_names.push(MEM_GLOB)
            }
            UseTree::Name(syn::UseName { ident })
            | UseTree::Rename(syn::UseRename { rename: ident, .. }) => {
                self.bound_names.push(self.tokens.name_of(ident))
            }
            _ => visit::visit_use_tree(self, tree),
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let call = MacroCall::new(&self.tokens, call);
        let name = Some(call.name()).filter(|name| CODE_MACROS.contains(name));
        if let Some(arguments) = name.and_then(|name| call.standard_arguments(name)) {
            arguments.expressions.iter().for_each(|it| self.visit_expr(it));
            arguments.pattern.iter().for_each(|it| self.visit_pat(it));
        }
    }
}
