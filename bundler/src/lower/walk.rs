//! Walks code, and hands each construct to what adapts it.
//!
//! Children come first, so that what is inserted around them ends up outside what is inserted in them.

use super::Lowerer;
use super::shapes::{Shape, Source};
use crate::base::edition::Edition::{E2021, E2024};
use crate::base::std_names;
use crate::base::warning::Risk;
use crate::defs::*;
use crate::syntax::call::MacroCall;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::spans;
use crate::syntax::token::{TokenId, Tokens};
use syn::visit::{self, Visit};
use syn::{Expr, Pat, RangeLimits, ReceiverKind, Type};

impl Visit<'_> for Lowerer<'_> {
    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    /// An item in a block is a unit of its own.
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|lowerer| {
            visit::visit_block(lowerer, block);
            lowerer.release_guards_before_locals(block);
        });
    }

    fn visit_local(&mut self, local: &syn::Local) {
        match (&local.pat, &local.init) {
            (Pat::Type(_), _) | (_, None) => {
                local.init.iter().for_each(|init| self.visit_local_init(init));
                self.visit_pat(&local.pat);
            }
            (pattern, Some(init)) => {
                self.walk_let(pattern, &init.expr, |it| it.visit_local_init(init))
            }
        }
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|lowerer| visit::visit_arm(lowerer, arm));
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Let(it) => {
                self.walk_let(&it.pat, &it.expr, |lowerer| lowerer.visit_expr(&it.expr))
            }
            Expr::Match(it) => {
                let patterns = it.arms.iter().map(|arm| match &arm.pat {
                    Pat::Guard(guarded) => &*guarded.pat,
                    pattern => pattern,
                });
                self.adapt_match(&it.expr, &Vec::from_iter(patterns));
                self.visit_expr_match(it);
            }
            Expr::Closure(_) | Expr::If(_) | Expr::While(_) | Expr::ForLoop(_) => {
                self.scoped(|lowerer| visit::visit_expr(lowerer, expression))
            }
            _ => visit::visit_expr(self, expression),
        }
        match expression {
            Expr::MethodCall(call) => {
                self.adapt_into_iter(call);
                self.adapt_closure_argument(call);
            }
            Expr::ForLoop(it) => self.adapt_loop(it),
            Expr::If(it) => self.adapt_if(it),
            Expr::While(it) => self.adapt_while(it),
            Expr::Path(it) => self.warn_if_newly_unsafe(&it.path),
            _ => {}
        }
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        visit::visit_pat(self, pattern);
        match pattern {
            Pat::Ident(it) => self.variables.push((self.tokens.name_of(&it.ident), None)),
            Pat::Range(it) => self.adapt_range(&it.limits),
            _ => {}
        }
    }

    fn visit_pat_type(&mut self, typed: &syn::PatType) {
        visit::visit_pat_type(self, typed);
        self.set_shapes(self.shapes_in(&typed.pat, Source::Type(&typed.ty)));
    }

    fn visit_receiver(&mut self, receiver: &syn::Receiver) {
        visit::visit_receiver(self, receiver);
        let is_borrowed = matches!(receiver.kind, ReceiverKind::Reference(..));
        self.variables.push(("self", is_borrowed.then_some(Shape::Reference)));
    }

    fn visit_type(&mut self, ty: &Type) {
        visit::visit_type(self, ty);
        let is_bare = match ty {
            Type::TraitObject(it) => {
                it.dyn_token.is_none_or(|it| spans::try_index(it.span).is_none())
            }
            Type::Path(it) => it.qself.is_none() && self.is_trait(&it.path),
            _ => false,
        };
        if let Some(first) = is_bare.then(|| self.tokens.ids_of(ty).start)
            && self.writers_of(first).any(|it| self.edition_changes(it, |it| it.may_rise_to(E2021)))
        {
            self.edit(Edit::before(first, "dyn "));
        }
    }

    /// The arguments of a standard macro are code like any other.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let call = MacroCall::new(&self.tokens, call);
        let (name, first) = (call.name(), Path::of_call(&call).segments[0].token);
        let takes_code = std_names::is_prelude_macro(name)
            && !matches!(name, "stringify" | "cfg" | "thread_local")
            && !self.expanded.contains(&first);
        if let Some(arguments) = takes_code.then(|| call.standard_arguments(name)).flatten() {
            arguments.expressions.iter().for_each(|it| self.visit_expr(it));
            self.scoped(|lowerer| arguments.pattern.iter().for_each(|it| lowerer.visit_pat(it)));
            self.adapt_panic(&call, &arguments.expressions);
        }
    }
}

impl Lowerer<'_> {
    /// `token`, and the macros whose expansions it is in. In `&$name`, the caller writes the path,
    /// and the macro makes a type of it.
    fn writers_of(&self, token: TokenId) -> impl Iterator<Item = TokenId> {
        let model = self.model;
        let calls =
            model.sources.call_at(token).into_iter().flat_map(|it| model.enclosing_calls(it));
        let macros = calls.filter_map(|call| match model[call].expander {
            Expander::Rules { definition, .. } => Some(model[definition].node.as_ref()?.first_id()),
            _ => None,
        });
        [token].into_iter().chain(macros)
    }

    /// Runs `walk`, and then forgets the variables that it has met.
    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let depth = self.variables.len();
        walk(self);
        self.variables.truncate(depth);
    }

    /// `walk_rest` walks the value, and any `else` after it.
    fn walk_let(&mut self, pattern: &Pat, value: &Expr, walk_rest: impl FnOnce(&mut Self)) {
        self.adapt_match(value, &[pattern]);
        let shapes = self.shapes_in(pattern, Source::Value(value));
        walk_rest(self);
        self.visit_pat(pattern);
        self.set_shapes(shapes);
    }

    /// `path` from its crate's name on; None if it leads to code that is at hand, or to a judge's crate.
    fn standard_path(&self, path: &syn::Path) -> Option<String> {
        let written = Path::of_syn(&self.tokens, path);
        let Some(reference) = self.reference(path) else { return Some(written.to_string()) };
        let rest = written.segments.iter().skip(reference.resolution.steps.len());
        match reference.targets() {
            [] => Some(written.to_string()),
            [Def::Foreign(Owner::Std, known)] => {
                Some(rest.fold(known.to_string(), |path, it| path + "::" + it.name))
            }
            _ => None,
        }
    }

    fn is_trait(&self, path: &syn::Path) -> bool {
        let first = self.tokens.name_of(&path.segments[0].ident);
        let mut holders =
            self.model.holders(self.unit).filter_map(|it| self.model[it].node.as_ref());
        if holders.any(|node| node.parameter_names().contains(&first)) {
            return false;
        }
        let is_own =
            |def: &Def| def.unit().is_some_and(|it| matches!(self.model[it].kind, Kind::Trait));
        let reference = self.reference(path).filter(|it| it.resolution.is_complete);
        let is_standard = |full: String| {
            let (module, name) = full.rsplit_once("::").unwrap_or(("", &full));
            // `A::Index` is an associated type.
            let is_in_a_type = module.split("::").any(|it| it.starts_with(char::is_uppercase));
            std_names::is_object_trait(name) && !is_in_a_type
                || name == "Error" && module.ends_with("error")
        };
        reference.is_some_and(|it| it.targets().iter().all(is_own))
            || self.standard_path(path).is_some_and(is_standard)
    }

    /// `0...9` is refused since 2021.
    fn adapt_range(&mut self, limits: &RangeLimits) {
        let RangeLimits::Closed(dots) = limits else { return };
        let at = spans::index(dots.spans[0]);
        if self.tokens.text(at + 2) == "."
            && self.edition_changes(self.tokens.id(at), |it| it.may_rise_to(E2021))
        {
            self.edit(Edit::replace(self.tokens.ids(at..at + 3), "..=", Effect::Restructure));
        }
    }

    fn warn_if_newly_unsafe(&mut self, path: &syn::Path) {
        if path.segments.last().is_some_and(|it| it.ident == "set_var" || it.ident == "remove_var")
            && self.standard_path(path).is_some()
            && let first = self.tokens.id(spans::start_of(path))
            && self.edition_changes(first, |it| it.rises_to(E2024))
        {
            self.warn(
                first,
                "a change of the environment, which edition 2024 makes unsafe",
                Risk::CompileError,
            );
        }
    }
}
