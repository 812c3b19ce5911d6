//! Since 2024, `-> impl Trait` borrows from every argument. `use<..>` says it for any edition.

use super::Lowerer;
use crate::base::edition::Edition::E2024;
use crate::base::std_names;
use crate::base::warning::Risk;
use crate::defs::*;
use crate::syntax::descendants::Descendants;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::item::Node;
use crate::syntax::spans;
use crate::syntax::token::{TokenList, Tokens};
use proc_macro2::Span;
use syn::visit::{self, Visit};
use syn::{FnArg, GenericArgument, Generics, Item, Lifetime, PathArguments, ReceiverKind, Type};

/// Names what the types of parameters leave unnamed, as a list can only hold what has a name.
struct Namer<'a> {
    tokens: &'a TokenList,
    /// That of the lifetimes; None if they stay elided.
    prefix: Option<&'static str>,
    lifetimes: Vec<String>,
    /// Each with its bounds.
    types: Vec<(String, String)>,
    has_elided: bool,
    /// Whether bounds would have to be copied that other edits apply to.
    is_stuck: bool,
    edits: Vec<Edit>,
}

impl Visit<'_> for Namer<'_> {
    fn visit_type(&mut self, ty: &Type) {
        match ty {
            // Its lifetimes are its own, as are those of `Fn(..)`.
            Type::FnPtr(_) => return,
            Type::ImplTrait(opaque) => {
                let name = format!("Impl{}", self.types.len());
                self.is_stuck |=
                    self.tokens.mentions(&opaque.bounds, &["crate", "$crate", "impl", "'_"]);
                self.edits.push(Edit::replace(self.tokens.ids_of(ty), &name, Effect::Restructure));
                return self.types.push((name, self.tokens.line_of(&opaque.bounds)));
            }
            Type::Reference(it) if it.lifetime.is_none() => {
                let (and, name) = (self.tokens.id_at(it.and_token.span), self.new_lifetime());
                self.edits.extend(name.map(|name| Edit::after(and, name + " ")));
            }
            _ => {}
        }
        visit::visit_type(self, ty);
    }

    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        if lifetime.ident == "_" {
            let (token, name) = (self.tokens.id_at(lifetime.apostrophe), self.new_lifetime());
            self.edits.extend(name.map(|name| Edit::replace_one(token, name, Effect::Rename)));
        }
    }

    fn visit_parenthesized_generic_arguments(&mut self, _: &syn::ParenthesizedGenericArguments) {}
}

impl<'a> Namer<'a> {
    fn new(tokens: &'a TokenList, prefix: Option<&'static str>) -> Self {
        let (lifetimes, types, edits) = Default::default();
        Self { tokens, prefix, lifetimes, types, has_elided: false, is_stuck: false, edits }
    }

    fn new_lifetime(&mut self) -> Option<String> {
        self.has_elided = true;
        let name = self.prefix.map(|prefix| format!("'{prefix}{}", self.lifetimes.len()));
        self.lifetimes.extend(name.clone());
        name
    }

    /// Declares the new names in `generics`, which follow the token `head`.
    fn declare_in(&mut self, generics: &Generics, head: Span) {
        let lifetimes: String = self.lifetimes.iter().map(|name| format!("{name}, ")).collect();
        let types =
            Vec::from_iter(self.types.iter().map(|(name, bounds)| format!("{name}: {bounds}")));
        let (tokens, types) = (self.tokens, types.join(", "));
        match generics.lt_token.zip(generics.gt_token) {
            _ if lifetimes.is_empty() && types.is_empty() => {}
            None => {
                let list = format!("<{}>", (lifetimes + &types).trim_end_matches(", "));
                self.edits.push(Edit::after(tokens.id_at(head), list));
            }
            Some((open, close)) => {
                let comma = if generics.params.empty_or_trailing() { "" } else { ", " };
                let [open, close] = [open.span, close.span].map(|it| tokens.id_at(it));
                self.edits.extend((!lifetimes.is_empty()).then(|| Edit::after(open, lifetimes)));
                self.edits.extend(
                    (!types.is_empty()).then(|| Edit::before(close, format!("{comma}{types}"))),
                );
            }
        }
    }
}

/// The names of the lifetime parameters of `item`, and of its others.
fn parameters(item: &Node) -> (Vec<String>, Vec<String>) {
    let lifetimes = item.generics().into_iter().flat_map(Generics::lifetimes);
    let others = item.parameter_names().iter().map(|&it| it.to_owned());
    (lifetimes.map(|it| it.lifetime.to_string()).collect(), others.collect())
}

/// The lifetimes that a type names; `'_` for an elided one.
#[derive(Default)]
struct WrittenLifetimes(Vec<String>);

impl Visit<'_> for WrittenLifetimes {
    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        self.0.push(lifetime.to_string());
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        self.0.extend(reference.lifetime.is_none().then(|| "'_".to_owned()));
        visit::visit_type_reference(self, reference);
    }

    fn visit_parenthesized_generic_arguments(
        &mut self,
        arguments: &syn::ParenthesizedGenericArguments,
    ) {
        let mut inner = Self::default();
        visit::visit_parenthesized_generic_arguments(&mut inner, arguments);
        self.0.extend(inner.0.into_iter().filter(|it| it != "'_"));
    }
}

impl Lowerer<'_> {
    /// Lists what each returned `impl Trait` captures: every lifetime if the edition falls, and else
    /// only those that it names.
    pub(super) fn adapt_captures(&mut self, function: &Node) {
        let (model, tokens) = (self.model, function.tokens());
        let Some(signature) = function.signature() else { return };
        let syn::ReturnType::Type(arrow, output) = &signature.output else { return };
        let (arrow, types) =
            (tokens.id_at(arrow.spans[0]), Descendants::of(|all| all.visit_type(output)).types);
        let opaque = Vec::from_iter(types.iter().filter(|it| matches!(it, Type::ImplTrait(_))));
        if opaque.is_empty() || tokens.mentions(output, &["use"]) {
            return;
        }
        let Some(step) = self
            .edition_change_at(arrow)
            .filter(|it| it.rises_to(E2024) || it.may_fall_below(E2024))
        else {
            return;
        };
        let container =
            model.container(self.unit).filter(|_| matches!(model[self.unit].kind, Kind::Member(_)));
        let outer = container.and_then(|it| model[it].node.as_ref());
        let outer_impl = match outer.and_then(Node::item) {
            None => None,
            Some(Item::Impl(item)) if item.trait_.is_none() => Some(item),
            Some(_) => return,
        };
        let all = step.may_fall_below(E2024);
        let (mut namer, mut borrows_self) = (Namer::new(tokens, all.then_some("elided")), false);
        for input in &signature.inputs {
            match input {
                FnArg::Typed(parameter) => namer.visit_type(&parameter.ty),
                FnArg::Receiver(it) => {
                    borrows_self = matches!(it.kind, ReceiverKind::Reference(_, None, _))
                }
            }
        }

        let mut of_impl = Namer::new(outer.unwrap_or(function).tokens(), all.then_some("outer"));
        outer_impl.inspect(|item| of_impl.visit_type(&item.self_ty));
        let (mut outer_lifetimes, outer_others) = outer.map(parameters).unwrap_or_default();
        outer_lifetimes.extend(of_impl.lifetimes.clone());
        let (own_lifetimes, own_others) = parameters(function);
        let lifetimes = [&outer_lifetimes[..], &own_lifetimes, &namer.lifetimes].concat();
        if !borrows_self && lifetimes.is_empty() && !namer.has_elided {
            return;
        }
        // Left alone, it borrows more than it did, which seldom matters. These would surely break.
        let changes_turbofish = !namer.types.is_empty() && !own_others.is_empty();
        let others =
            [outer_others, own_others, namer.types.iter().map(|it| it.0.clone()).collect()]
                .concat();
        let hides_a_lifetime = || types.iter().any(|ty| self.may_hide_a_lifetime(ty, &others));
        if namer.is_stuck || !all && (changes_turbofish || hides_a_lifetime()) {
            return self.warn(
                arrow,
                "a returned `impl Trait` that borrows otherwise in the bundle's edition",
                Risk::CompileError,
            );
        }
        namer.declare_in(&signature.generics, signature.ident.span());
        if let Some(item) = outer_impl.filter(|_| !of_impl.lifetimes.is_empty()) {
            of_impl.declare_in(&item.generics, item.impl_token.span);
            of_impl.edits.retain(|edit| !self.changes.edits.contains(edit));
            self.changes.write_out_around(model, of_impl.tokens.first);
            self.changes.edits.extend(of_impl.edits);
        }
        for ty in opaque.into_iter().rev() {
            let mut written = WrittenLifetimes::default();
            written.visit_type(ty);
            let WrittenLifetimes(mut written) = written;
            written
                .extend(outer_lifetimes.iter().filter(|_| tokens.mentions(ty, &["Self"])).cloned());
            let elided = (written.iter().any(|it| it == "'_") || all && borrows_self)
                .then(|| "'_".to_owned());
            let named =
                lifetimes.iter().filter(|&it| all || written.contains(it)).chain(&others).cloned();
            let list = elided.into_iter().chain(named).collect::<Vec<_>>().join(", ");
            // Behind `&`, or after a closure's arrow, a sum of bounds needs parentheses.
            let extent = spans::extent(ty);
            let ends_in_it = |it: &&Type| {
                matches!(it, Type::Reference(_)) && {
                    let outer = spans::extent(it);
                    outer.end == extent.end && outer.start < extent.start
                }
            };
            let is_enclosed = types.iter().any(ends_in_it);
            namer.edits.extend(is_enclosed.then(|| Edit::before(tokens.id(extent.start), "(")));
            let bound = format!(" + use<{list}>{}", if is_enclosed { ")" } else { "" });
            namer.edits.push(Edit::after(tokens.id(extent.end - 1), bound));
        }
        self.rebuild(namer.edits);
    }

    /// Whether `ty` may have an elided lifetime, as `Chars` does.
    fn may_hide_a_lifetime(&self, ty: &Type, parameters: &[String]) -> bool {
        let Type::Path(syn::TypePath { path, .. }) = ty else { return false };
        let has_lifetime = |def: &Def| {
            let generics = |unit: UnitId| self.model[unit].node.as_ref()?.generics();
            def.unit()
                .is_none_or(|it| generics(it).is_some_and(|it| it.lifetimes().next().is_some()))
        };
        let names_a_lifetime = path.segments.last().is_some_and(|last| {
            matches!(&last.arguments, PathArguments::AngleBracketed(it)
                if matches!(it.args.first(), Some(GenericArgument::Lifetime(_))))
        });
        let first = self.tokens.text(spans::extent(ty).start);
        let is_known = names_a_lifetime
            || parameters.iter().any(|it| it == first)
            || first == "Self"
            || std_names::is_in_prelude(first);
        !is_known
            && self
                .reference(path)
                .is_none_or(|it| it.targets().is_empty() || it.targets().iter().any(has_lifetime))
    }
}
