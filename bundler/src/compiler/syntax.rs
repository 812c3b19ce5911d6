//! Finds what a newer rustc accepts and Clippy does not report: syntax, and names in the prelude.

use super::{Source, Version};
use crate::base::error::Error;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, GenericArgument, Pat, RangeLimits, TraitItem};

const PRELUDE_ADDITIONS: [&str; 4] = ["size_of", "size_of_val", "align_of", "align_of_val"];
const PRELUDE_SINCE: Version = Version(80);
/// Those whose arguments are expressions. Another macro may give them any meaning.
const CODE_MACROS: [&str; 11] = [
    "assert",
    "assert_eq",
    "dbg",
    "eprint",
    "eprintln",
    "format",
    "print",
    "println",
    "vec",
    "write",
    "writeln",
];

/// An error for each use of something that `limit` lacks.
pub fn newer_than(limit: Version, source: Source) -> Vec<Error> {
    let mut finder = Finder::default();
    // The line is kept as a comment, so that no offset moves.
    let text = match source.text.strip_prefix("#!/") {
        Some(rest) => format!("// {rest}"),
        None => source.text.to_owned(),
    };
    if let Ok(file) = syn::parse_str(&text) {
        finder.visit_file(&file);
    }
    let Finder { mut uses, prelude_names, bound_names } = finder;
    for name in prelude_names {
        if !bound_names.iter().any(|bound| name == bound || bound == MEM_GLOB) {
            let what = format!("`{name}` without `std::mem::`");
            uses.push(Use { what, since: PRELUDE_SINCE, span: name.span() });
        }
    }
    let error = |Use { what, since, span }| {
        Error::new(format!("{what} needs Rust {since}"))
            .at((source.locate)(span.byte_range().start))
    };
    uses.into_iter().filter(|it| it.since > limit).map(error).collect()
}

struct Use {
    what: String,
    since: Version,
    span: Span,
}

/// Among the bound names, stands for all of `std::mem`.
const MEM_GLOB: &str = "mem::*";

#[derive(Default)]
struct Finder {
    uses: Vec<Use>,
    /// Each bare use of one of the prelude's additions.
    prelude_names: Vec<syn::Ident>,
    /// What the text defines or imports anywhere.
    bound_names: Vec<String>,
}

impl Finder {
    fn found(&mut self, what: &str, since: u16, place: &impl Spanned) {
        self.uses.push(Use { what: what.to_owned(), since: Version(since), span: place.span() });
    }

    /// The arguments of a macro, as far as they read as expressions.
    fn visit_arguments(&mut self, tokens: &TokenStream) {
        let tokens = Vec::from_iter(tokens.clone());
        let is_separator = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if matches!(it.as_char(), ',' | ';'));
        for argument in tokens.split(is_separator) {
            let statements = syn::Block::parse_within.parse2(argument.iter().cloned().collect());
            statements.iter().flatten().for_each(|statement| self.visit_stmt(statement));
        }
    }
}

/// Whether `condition` is a `let`, or has one among its `&&`s.
fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
            has_let(&both.left) || has_let(&both.right)
        }
        other => matches!(other, Expr::Let(_)),
    }
}

impl Visit<'_> for Finder {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Block(block) if block.label.is_some() => {
                self.found("a labelled block", 65, &block.label)
            }
            Expr::Const(block) => self.found("a `const` block", 79, &block.const_token),
            Expr::RawAddr(address) => self.found("`&raw`", 82, &address.raw),
            Expr::Closure(closure) if closure.asyncness.is_some() => {
                self.found("an `async` closure", 85, &closure.asyncness)
            }
            Expr::Binary(chain)
                if matches!(chain.op, BinOp::And(_))
                    && [&chain.left, &chain.right]
                        .iter()
                        .any(|side| matches!(***side, Expr::Let(_))) =>
            {
                self.found("a `let` chain", 88, &chain.op);
            }
            Expr::Repeat(array) if matches!(*array.len, Expr::Infer(_)) => {
                self.found("`_` as a length", 89, &array.len)
            }
            Expr::Path(path) if path.qself.is_none() => {
                let name = &path.path.segments[0].ident;
                if PRELUDE_ADDITIONS.iter().any(|added| name == added) {
                    self.prelude_names.push(name.clone());
                }
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Range(range)
                if range.end.is_some() && matches!(range.limits, RangeLimits::HalfOpen(_)) =>
            {
                self.found("a pattern with an exclusive range", 80, &range.limits);
            }
            Pat::Guard(guarded) if has_let(&guarded.guard) => {
                self.found("an `if let` guard", 95, &guarded.if_token)
            }
            Pat::Ident(binding) => self.bound_names.push(binding.ident.to_string()),
            _ => {}
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        if let Some((word, _)) = &init.diverge {
            self.found("`let` with `else`", 65, word);
        }
        visit::visit_local_init(self, init);
    }

    fn visit_trait_item(&mut self, item: &TraitItem) {
        match item {
            TraitItem::Type(alias) if !alias.generics.params.is_empty() => {
                self.found("a generic associated type", 65, &alias.ident);
            }
            TraitItem::Fn(method) if matches!(&method.sig.output, syn::ReturnType::Type(_, result) if matches!(**result, syn::Type::ImplTrait(_))) =>
            {
                self.found("`-> impl Trait` in a trait", 75, &method.sig.ident);
            }
            _ => {}
        }
        visit::visit_trait_item(self, item);
    }

    fn visit_generic_argument(&mut self, argument: &GenericArgument) {
        if let GenericArgument::Constraint(constraint) = argument {
            self.found("a bound on an associated type", 79, &constraint.ident);
        }
        visit::visit_generic_argument(self, argument);
    }

    fn visit_type_array(&mut self, array: &syn::TypeArray) {
        if matches!(array.len, Expr::Infer(_)) {
            self.found("`_` as a length", 89, &array.len);
        }
        visit::visit_type_array(self, array);
    }

    fn visit_lit_cstr(&mut self, literal: &syn::LitCStr) {
        self.found("a C string", 77, literal);
    }

    fn visit_precise_capture(&mut self, capture: &syn::PreciseCapture) {
        self.found("`use<..>`", 82, &capture.use_token);
    }

    fn visit_item_foreign_mod(&mut self, block: &syn::ItemForeignMod) {
        if let Some(word) = &block.unsafety {
            self.found("`unsafe extern`", 82, word);
        }
    }

    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        if attribute.path().is_ident("expect") {
            self.found("`#[expect]`", 81, attribute.path());
        } else if attribute.path().is_ident("unsafe") {
            self.found("`#[unsafe]`", 82, attribute.path());
        }
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.bound_names.push(function.sig.ident.to_string());
        visit::visit_item_fn(self, function);
    }

    fn visit_use_tree(&mut self, tree: &syn::UseTree) {
        let is_glob = |tree: &syn::UseTree| matches!(tree, syn::UseTree::Glob(_));
        self.bound_names.extend(match tree {
            syn::UseTree::Name(import) => Some(import.ident.to_string()),
            syn::UseTree::Rename(import) => Some(import.rename.to_string()),
            syn::UseTree::Path(path) if path.ident == "mem" => match &*path.tree {
                syn::UseTree::Group(group) => group.items.iter().any(is_glob),
                other => is_glob(other),
            }
            .then(|| MEM_GLOB.to_owned()),
            _ => None,
        });
        visit::visit_use_tree(self, tree);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        if CODE_MACROS.iter().any(|name| call.path.is_ident(name)) {
            self.visit_arguments(&call.tokens);
        } else if call.path.is_ident("matches") {
            let arguments = |input: syn::parse::ParseStream| {
                let (value, _): (Expr, syn::Token![,]) = (input.parse()?, input.parse()?);
                let pattern = Pat::parse_multi_with_leading_vert(input)?;
                input.parse::<TokenStream>().map(|_| (value, pattern))
            };
            if let Ok((value, pattern)) = arguments.parse2(call.tokens.clone()) {
                self.visit_expr(&value);
                self.visit_pat(&pattern);
            }
        }
    }
}
