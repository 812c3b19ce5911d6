//! Makes a library of one edition mean the same in another, as far as syntax can tell.

mod captures;
mod expressions;
mod patterns;
mod tokens;

pub use tokens::escape_2015;
pub(super) use tokens::{
    adapt_extern_block, adapt_matcher_word, adapt_panic, adapt_range_patterns, escape_keyword,
};

use super::{Layout, Relocator};
use crate::base::edition::Edition::{self, E2021, E2024};
use crate::base::error::shown;
use crate::base::syntax::{Name, has_lifetime_parameter, name_of};
use crate::load::{Kind, Program, Syntax, UnitId};
use crate::resolve::{Def, Namespace, Path, std_names};
use crate::shake::Shaken;
use proc_macro2::Span;
use quote::ToTokens;
use rustc_hash::FxHashMap;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item, Type, parse_quote};

/// The library's edition and the bundle's. An unknown bundle may be compiled in any.
#[derive(Clone, Copy)]
struct Move {
    from: Edition,
    to: Option<Edition>,
}

impl Move {
    fn between(from: Option<Edition>, to: Option<Edition>) -> Option<Self> {
        from.filter(|_| from != to).map(|from| Self { from, to })
    }

    fn of(relocator: &Relocator) -> Option<Self> {
        Self::between(relocator.program.edition_of(relocator.module), relocator.layout.edition)
    }

    fn may_rise_to(self, edition: Edition) -> bool {
        self.from < edition && self.to.is_none_or(|to| to >= edition)
    }

    fn rises_to(self, edition: Edition) -> bool {
        self.to.is_some() && self.may_rise_to(edition)
    }

    fn may_fall_below(self, edition: Edition) -> bool {
        self.from >= edition && self.to.is_none_or(|to| to < edition)
    }
}

/// The live units from macro calls that another edition would misread, and so must be written out.
pub fn units_to_adapt(program: &Program, shaken: &Shaken, layout: &Layout) -> Vec<UnitId> {
    let crosses_2024 = |step: Move| step.rises_to(E2024) || step.may_fall_below(E2024);
    let crates = program.graph.ids().skip(1).filter(|&krate| {
        Move::between(program.graph[krate].edition, layout.edition).is_some_and(crosses_2024)
    });
    let is_misread = |unit: UnitId| {
        let (signature, body) = match &program[unit].syntax {
            Syntax::Item(item) => {
                if let Item::Fn(function) = &**item {
                    (&function.sig, &*function.block)
                } else {
                    return false;
                }
            }
            Syntax::ImplItem(item) => {
                if let syn::ImplItem::Fn(method) = &**item {
                    (&method.sig, &method.block)
                } else {
                    return false;
                }
            }
            _ => return false,
        };
        captures::returns_impl(signature) || patterns::needs_rewriting(body)
    };

    let units = crates.flat_map(|krate| program[krate].units.iter().copied());
    units
        .filter(|&unit| shaken.is_live(unit) && program.is_expanded(unit) && is_misread(unit))
        .collect()
}

pub(super) fn adapt(relocator: &mut Relocator, item: &mut Item) {
    if let Some(step) = Move::of(relocator) {
        Adapter {
            relocator,
            step,
            outer: syn::Generics::default(),
            in_trait: false,
            variables: FxHashMap::default(),
        }
        .visit_item_mut(item);
    }
}

/// What is known of a value's type without inferring it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Array,
    Reference,
}

impl Shape {
    fn of_type(ty: &Type) -> Option<Self> {
        match ty {
            Type::Array(_) => Some(Self::Array),
            Type::Reference(_) => Some(Self::Reference),
            _ => None,
        }
    }
}

struct Adapter<'a, 'r> {
    relocator: &'a mut Relocator<'r>,
    step: Move,
    /// The generics of the impl at hand.
    outer: syn::Generics,
    in_trait: bool,
    /// The variables in scope.
    variables: FxHashMap<Name, Option<Shape>>,
}

impl Adapter<'_, '_> {
    fn is_trait(&mut self, path: &syn::Path) -> bool {
        let (path, program) = (Path::of(path), &mut *self.relocator.program);
        let found = program.resolve(self.relocator.module, None, &path, Namespace::Type).found;
        let imported = found.via.iter().filter_map(|&unit| match &program[unit].kind {
            Kind::Import(path) => Some(path),
            _ => None,
        });
        let is_error_trait =
            |path: &Path| path.segments.ends_with(&["error".into(), "Error".into()]);
        match found.defs.first() {
            Some(Def::Unit(unit)) => matches!(program[*unit].kind, Kind::Trait),
            Some(Def::Std) | None => {
                std_names::is_object_trait(path.last())
                    || path.last() == "Error" && imported.chain([&path]).any(is_error_trait)
            }
            _ => false,
        }
    }

    fn shape_of(&mut self, expr: &Expr) -> Option<Shape> {
        let path = match expr {
            Expr::Array(_) | Expr::Repeat(_) => return Some(Shape::Array),
            Expr::Reference(_) => return Some(Shape::Reference),
            Expr::Path(named) => Path::of(&named.path),
            _ => return None,
        };
        if let Some(&shape) = path.single().and_then(|name| self.variables.get(name)) {
            return shape;
        }
        let program = &mut *self.relocator.program;
        let defs = program.resolve(self.relocator.module, None, &path, Namespace::Value).found.defs;
        match program[defs.first()?.unit()?].item()? {
            Item::Const(syn::ItemConst { ty, .. }) | Item::Static(syn::ItemStatic { ty, .. }) => {
                Shape::of_type(ty)
            }
            _ => None,
        }
    }

    fn set_shape(&mut self, pat: &syn::Pat, shape: Option<Shape>) {
        if let syn::Pat::Ident(binding) = pat {
            self.variables.insert(name_of(&binding.ident), shape);
        }
    }

    /// Adapts `pats`, which are matched against `value`, and returns its shape.
    fn adapt_match<'p>(
        &mut self,
        value: &mut Expr,
        pats: impl Iterator<Item = &'p mut syn::Pat>,
    ) -> Option<Shape> {
        let shape = self.shape_of(value);
        match shape {
            _ if !self.step.may_rise_to(E2024) => {}
            Some(Shape::Reference) => pats.for_each(|pat| self.adapt_borrowing(pat)),
            _ => {
                let mut pats: Vec<_> = pats.collect();
                patterns::borrow_instead(value, pats.iter_mut().map(|pat| &mut **pat));
                let may_be_reference =
                    matches!(value, Expr::Path(_) | Expr::MethodCall(_) | Expr::Call(_));
                if let Some(pat) =
                    pats.iter().find(|pat| may_be_reference && patterns::has_doubtful_ref(pat))
                {
                    self.warn(pat.span(), "has a `ref`, which edition 2024 refuses if the value is a reference; `--check` shows whether it is");
                }
            }
        }
        shape
    }

    fn adapt_borrowing(&mut self, pat: &mut syn::Pat) {
        if let Some(stuck) = patterns::drop_redundant_refs(pat) {
            self.warn(stuck, "has `&` or `mut` inside an implicit borrow, which edition 2024 refuses; begin it with `&`");
        }
    }

    fn warn(&mut self, pattern: Span, doubt: &str) {
        let place =
            self.relocator.program.sources.location(pattern).filter(|_| self.step.rises_to(E2024));
        self.relocator.warnings.extend(
            place.map(|place| {
                format!("the pattern at {}:{} {doubt}", shown(&place.path), place.line)
            }),
        );
    }
    /// Runs `visit`, and then forgets the variables that it bound.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.variables.clone();
        visit(self);
        self.variables = outer;
    }
}

impl VisitMut for Adapter<'_, '_> {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            Item::Impl(item) if self.step.may_fall_below(E2024) && item.trait_.is_none() => {
                captures::name_lifetimes(item)
            }
            _ => {}
        }
        let (generics, in_trait) = match item {
            Item::Impl(item) => (item.generics.clone(), item.trait_.is_some()),
            _ => (syn::Generics::default(), matches!(item, Item::Trait(_))),
        };
        let outer = (
            std::mem::replace(&mut self.outer, generics),
            std::mem::replace(&mut self.in_trait, in_trait),
        );
        match item {
            Item::ForeignMod(block) if self.step.rises_to(E2024) => {
                block.unsafety = Some(Default::default())
            }
            _ => {}
        }
        self.scoped(|adapter| visit_mut::visit_item_mut(adapter, item));
        (self.outer, self.in_trait) = outer;
    }

    fn visit_attribute_mut(&mut self, attr: &mut syn::Attribute) {
        if self.step.rises_to(E2024)
            && ["no_mangle", "export_name", "link_section"]
                .iter()
                .any(|name| attr.path().is_ident(name))
        {
            let meta = &attr.meta;
            attr.meta = parse_quote!(unsafe(#meta));
        }
    }

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        self.variables.clear();
        let by_reference = signature
            .receiver()
            .is_some_and(|receiver| matches!(receiver.kind, syn::ReceiverKind::Reference(..)));
        self.variables.insert("self".into(), by_reference.then_some(Shape::Reference));
        visit_mut::visit_signature_mut(self, signature);
        if !self.in_trait && (self.step.rises_to(E2024) || self.step.may_fall_below(E2024)) {
            let (program, module) = (&mut *self.relocator.program, self.relocator.module);
            let may_borrow = |path: &Path| {
                let defs = program.resolve(module, None, path, Namespace::Type).found.defs;
                defs.is_empty()
                    || defs.iter().any(|def| {
                        def.unit().is_none_or(|unit| {
                            program[unit].item().is_some_and(has_lifetime_parameter)
                        })
                    })
            };
            captures::spell_out(
                signature,
                &self.outer,
                self.step.may_fall_below(E2024),
                may_borrow,
            );
        }
    }

    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        self.variables.insert(name_of(&binding.ident), None);
        visit_mut::visit_pat_ident_mut(self, binding);
    }

    fn visit_pat_type_mut(&mut self, typed: &mut syn::PatType) {
        visit_mut::visit_pat_type_mut(self, typed);
        self.set_shape(&typed.pat, Shape::of_type(&typed.ty));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        let shape = local
            .init
            .as_mut()
            .and_then(|init| self.adapt_match(&mut init.expr, [&mut local.pat].into_iter()));
        self.visit_pat_mut(&mut local.pat);
        self.set_shape(&local.pat, shape);
    }

    fn visit_expr_let_mut(&mut self, test: &mut syn::ExprLet) {
        self.visit_expr_mut(&mut test.expr);
        self.adapt_match(&mut test.expr, [&mut *test.pat].into_iter());
        self.visit_pat_mut(&mut test.pat);
    }

    fn visit_expr_match_mut(&mut self, choice: &mut syn::ExprMatch) {
        self.visit_expr_mut(&mut choice.expr);
        self.adapt_match(&mut choice.expr, choice.arms.iter_mut().map(|arm| &mut arm.pat));
        for arm in &mut choice.arms {
            self.scoped(|adapter| adapter.visit_arm_mut(arm));
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.scoped(|adapter| visit_mut::visit_block_mut(adapter, block));
        if self.step.may_fall_below(E2024) {
            expressions::release_guards_before_locals(block);
        }
    }

    /// The arguments of a standard macro are expressions like any other.
    fn visit_macro_mut(&mut self, mac: &mut syn::Macro) {
        let name = Path::of(&mac.path);
        let takes_expressions = std_names::is_plain_macro(name.last())
            && !matches!(name.last(), "stringify" | "matches" | "cfg");
        let is_standard = takes_expressions && !self.relocator.exact.contains(name.last());
        let parser = Punctuated::<Expr, syn::Token![,]>::parse_terminated;
        if let Some(Ok(mut arguments)) = is_standard.then(|| mac.parse_body_with(parser)) {
            let written = arguments.to_token_stream().to_string();
            arguments.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            if arguments.to_token_stream().to_string() != written {
                mac.tokens = arguments.to_token_stream();
            }
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        match ty {
            _ if !self.step.may_rise_to(E2021) => {}
            Type::TraitObject(object) => object.dyn_token = Some(Default::default()),
            Type::Path(path) if path.qself.is_none() && self.is_trait(&path.path) => {
                *ty = parse_quote!(dyn #path)
            }
            _ => {}
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        let replacement = match expr {
            Expr::MethodCall(call)
                if call.method == "into_iter"
                    && self.shape_of(&call.receiver) == Some(Shape::Array) =>
            {
                expressions::array_iterator(&call.receiver, self.step)
            }
            Expr::MethodCall(call) if self.step.may_rise_to(E2024) => {
                return patterns::adapt_closure_argument(call);
            }
            Expr::ForLoop(each) if self.step.may_rise_to(E2024) => {
                return patterns::adapt_loop(each);
            }
            Expr::If(branch) if self.step.may_fall_below(E2024) => expressions::older_if(branch),
            Expr::While(repeat) if self.step.may_fall_below(E2024) => {
                expressions::older_while(repeat)
            }
            _ => None,
        };
        if let Some(Ok(replacement)) = replacement.map(syn::parse2) {
            *expr = replacement;
        }
    }
}
