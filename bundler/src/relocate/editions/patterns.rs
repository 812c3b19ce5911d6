//! Since 2024, a pattern that borrows implicitly may hold no `&`, `ref` or `mut`.

use crate::base::syntax::{ident, mentions};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, parse_quote};

/// The standard methods that pass their closure references, whatever the items are.
const PASSING_REFERENCES: [&str; 25] = [
    "binary_search_by",
    "binary_search_by_key",
    "dedup_by",
    "dedup_by_key",
    "filter",
    "find",
    "inspect",
    "is_sorted_by",
    "max_by",
    "max_by_key",
    "min_by",
    "min_by_key",
    "partition",
    "partition_point",
    "retain",
    "retain_mut",
    "rfind",
    "select_nth_unstable_by_key",
    "skip_while",
    "sort_by",
    "sort_by_cached_key",
    "sort_by_key",
    "sort_unstable_by",
    "sort_unstable_by_key",
    "take_while",
];

/// Removes each `ref` from `pat`, which is matched against a reference. Returns the place of an
/// `&` or `mut`, which cannot be removed.
pub fn drop_redundant_refs(pat: &mut Pat) -> Option<Span> {
    match pat {
        Pat::Guard(guarded) => drop_redundant_refs(&mut guarded.pat),
        Pat::Or(choice) => choice.cases.iter_mut().filter_map(drop_redundant_refs).last(),
        Pat::Tuple(_) | Pat::TupleStruct(_) | Pat::Struct(_) | Pat::Slice(_) => {
            let mut remover = RefRemover { stuck: None };
            remover.visit_pat_mut(pat);
            remover.stuck
        }
        _ => None,
    }
}

/// If `patterns` bind by `ref` alone, borrows `value` instead, which binds the same whether or not
/// it is a reference already.
pub fn borrow_instead<'a>(value: &mut Expr, patterns: impl Iterator<Item = &'a mut Pat>) {
    let patterns: Vec<_> = patterns.collect();
    let mut modes = Modes::default();
    patterns.iter().for_each(|pat| modes.visit_pat(pat));
    let is_plain = |pat: &&mut Pat| {
        matches!(
            pat,
            Pat::Ident(syn::PatIdent { by_ref: Some(_), .. }) | Pat::Lit(_) | Pat::Type(_)
        )
    };
    // `*x` is as good as never a reference, and a variable may not be declared `mut`.
    let is_settled =
        matches!(value, Expr::Unary(_)) || modes.ref_mut && matches!(value, Expr::Path(_));
    if modes.other || modes.by_ref == modes.ref_mut || is_settled || patterns.iter().any(is_plain) {
        return;
    }
    let mutability = modes.ref_mut.then(Default::default);
    *value = Expr::Reference(syn::ExprReference {
        attrs: Vec::new(),
        and_token: Default::default(),
        mutability,
        expr: Box::new(value.clone()),
    });
    for pat in patterns {
        drop_redundant_refs(pat);
    }
}

/// The ways in which patterns bind.
#[derive(Default)]
struct Modes {
    by_ref: bool,
    ref_mut: bool,
    /// By value, or in a way that a borrow would change.
    other: bool,
}

impl Visit<'_> for Modes {
    fn visit_pat(&mut self, pat: &Pat) {
        match pat {
            Pat::Guard(guarded) => return self.visit_pat(&guarded.pat),
            Pat::Ident(binding) if binding.by_ref.is_none() => {
                self.other |= !is_variant(&binding.ident)
            }
            Pat::Path(named) => {
                self.other |=
                    named.path.segments.last().is_some_and(|last| !is_variant(&last.ident))
            }
            Pat::Ident(binding) if binding.mutability.is_some() => self.ref_mut = true,
            Pat::Ident(_) => self.by_ref = true,
            Pat::Reference(_) | Pat::Macro(_) => self.other = true,
            _ => {}
        }
        syn::visit::visit_pat(self, pat);
    }
}

struct RefRemover {
    stuck: Option<Span>,
}

impl VisitMut for RefRemover {
    fn visit_pat_reference_mut(&mut self, pat: &mut syn::PatReference) {
        self.stuck = Some(pat.and_token.span);
    }

    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        if binding.by_ref.take().is_some() {
            binding.mutability = None;
        }
        self.stuck = self.stuck.or(binding.mutability.map(|word| word.span));
        visit_mut::visit_pat_ident_mut(self, binding);
    }
}

/// Rewrites `.filter(|(_, &x)| ..)` to take `x` from the tuple's field, which means the same
/// whether or not the tuple is behind a reference.
pub fn adapt_closure_argument(call: &mut syn::ExprMethodCall) {
    let Some(Expr::Closure(closure)) = call.args.last_mut() else { return };
    let passes_references = PASSING_REFERENCES.iter().any(|method| call.method == method);
    let parameters = closure.inputs.iter_mut().enumerate();
    let statements: Vec<_> = parameters
        .flat_map(|(index, parameter)| take_apart(parameter, index, passes_references))
        .collect();
    if !statements.is_empty() {
        let body = &closure.body;
        *closure.body = parse_quote!({ #(#statements)* #body });
    }
}

/// The same for `for (mut a, b) in ..`.
pub fn adapt_loop(each: &mut syn::ExprForLoop) {
    let statements = take_apart(&mut each.pat, 0, false);
    each.body.stmts.splice(..0, statements.iter().map(|statement| parse_quote!(#statement)));
}

/// Replaces a tuple pattern that 2024 may refuse by a name, and returns statements that bind the
/// same. An `&` in it is usual and right, unless the tuple `is_borrowed`.
fn take_apart(pat: &mut Pat, index: usize, is_borrowed: bool) -> Vec<TokenStream> {
    let (name, mut statements) = (ident(&format!("__item{index}")), Vec::new());
    let has_modifier = ["ref", "mut"].iter().any(|word| mentions(pat.to_token_stream(), word));
    if matches!(pat, Pat::Tuple(_)) && (is_borrowed || has_modifier) {
        hoist(pat, quote!(#name), &mut statements);
    }
    if !statements.is_empty() {
        statements.push(quote!(let #pat = #name;));
        *pat = parse_quote!(mut #name);
    }
    statements
}
/// Moves the explicit parts of `pat`, which matches `place`, into statements of their own.
fn hoist(pat: &mut Pat, place: TokenStream, statements: &mut Vec<TokenStream>) {
    match pat {
        Pat::Tuple(tuple) if !tuple.elems.iter().any(|part| matches!(part, Pat::Rest(_))) => {
            for (index, part) in tuple.elems.iter_mut().enumerate() {
                let field = syn::Index::from(index);
                hoist(part, quote!(#place.#field), statements);
            }
        }
        Pat::Ident(syn::PatIdent { by_ref: None, mutability: None, .. }) => {}
        Pat::Reference(_) | Pat::Ident(_) => {
            statements.push(quote!(let #pat = #place;));
            *pat = parse_quote!(_);
        }
        _ => {}
    }
}

/// Whether `body` matches a `ref` against what is plainly a reference.
pub fn needs_rewriting(body: &syn::Block) -> bool {
    struct Finder(bool);
    impl Finder {
        fn check(&mut self, value: &Expr, pat: &Pat) {
            let mut modes = Modes::default();
            modes.visit_pat(pat);
            self.0 |= matches!(value, Expr::Reference(_)) && (modes.by_ref || modes.ref_mut);
        }
    }
    impl Visit<'_> for Finder {
        fn visit_local(&mut self, local: &syn::Local) {
            local.init.iter().for_each(|init| self.check(&init.expr, &local.pat));
            syn::visit::visit_local(self, local);
        }

        fn visit_expr(&mut self, expr: &Expr) {
            match expr {
                Expr::Let(test) => self.check(&test.expr, &test.pat),
                Expr::Match(choice) => {
                    choice.arms.iter().for_each(|arm| self.check(&choice.expr, &arm.pat))
                }
                _ => {}
            }
            syn::visit::visit_expr(self, expr);
        }
    }
    let mut finder = Finder(false);
    finder.visit_block(body);
    finder.0
}

/// By convention. A constant, unlike a variant, does not match through a reference.
fn is_variant(name: &syn::Ident) -> bool {
    let name = name.to_string();
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// Whether `pat` binds by `ref` inside a variant or tuple, with no `&` to show that it may.
pub fn has_doubtful_ref(pat: &Pat) -> bool {
    let mut modes = Modes::default();
    modes.visit_pat(pat);
    (modes.by_ref || modes.ref_mut)
        && !matches!(pat, Pat::Reference(_) | Pat::Ident(_) | Pat::Type(_))
}
