//! Since 2024, `-> impl Trait` borrows from every argument. `use<..>` says it for any edition.

use crate::base::syntax::{ident, mentions};
use crate::resolve::{Path, std_names};
use proc_macro2::Span;
use quote::ToTokens;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, GenericParam, Generics, Lifetime, ReceiverKind, Signature, Type, parse_quote};

pub fn returns_impl(signature: &Signature) -> bool {
    let output = signature.output.to_token_stream();
    mentions(output.clone(), "impl") && !mentions(output, "use")
}

/// Lists what each returned `impl Trait` captures: every lifetime if `all`, and else only those
/// that it names. `outer` are the generics of the impl around the function, and `may_borrow`
/// says whether a type may have a lifetime parameter.
pub fn spell_out(
    signature: &mut Signature,
    outer: &Generics,
    all: bool,
    may_borrow: impl FnMut(&Path) -> bool,
) {
    if !returns_impl(signature) {
        return;
    }
    // A list can only name what has a name.
    let mut named = signature.clone();
    let mut namer =
        Namer { prefix: "elided", names_lifetimes: all, added: Vec::new(), has_elided: false };
    for input in &mut named.inputs {
        if let FnArg::Typed(parameter) = input {
            namer.visit_type_mut(&mut parameter.ty);
        }
    }
    // Left alone, it borrows more than it did, which seldom matters. These would surely break.
    let changes_turbofish =
        !namer.added.is_empty() && signature.generics.type_params().next().is_some();
    if !all && (changes_turbofish || may_hide_a_lifetime(signature, outer, may_borrow)) {
        return;
    }
    for param in namer.added {
        let lifetimes = named.generics.lifetimes().count();
        let at = if matches!(param, GenericParam::Lifetime(_)) {
            lifetimes
        } else {
            named.generics.params.len()
        };
        named.generics.params.insert(at, param);
    }
    let borrows_self = named
        .receiver()
        .is_some_and(|receiver| matches!(receiver.kind, ReceiverKind::Reference(_, None, _)));
    let params: Vec<_> = outer.params.iter().chain(&named.generics.params).cloned().collect();
    let has_lifetimes = params.iter().any(|param| matches!(param, GenericParam::Lifetime(_)));
    if borrows_self || has_lifetimes || namer.has_elided {
        let outer_lifetimes = outer.lifetimes().map(|param| param.lifetime.ident.clone()).collect();
        Lister { params, outer_lifetimes, all, borrows_self }
            .visit_return_type_mut(&mut named.output);
        *signature = named;
    }
}

/// Names the elided lifetimes in the head of `item`, if one of its methods will have to list them.
pub fn name_lifetimes(item: &mut syn::ItemImpl) {
    if item
        .items
        .iter()
        .any(|member| matches!(member, syn::ImplItem::Fn(method) if returns_impl(&method.sig)))
    {
        let mut namer =
            Namer { prefix: "outer", names_lifetimes: true, added: Vec::new(), has_elided: false };
        namer.visit_type_mut(&mut item.self_ty);
        namer.added.into_iter().for_each(|lifetime| item.generics.params.insert(0, lifetime));
    }
}

/// Names the `impl Trait`s and, if asked, the elided lifetimes in the types of parameters.
struct Namer {
    prefix: &'static str,
    names_lifetimes: bool,
    added: Vec<GenericParam>,
    has_elided: bool,
}

impl VisitMut for Namer {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::FnPtr(_) => return,
            Type::Reference(reference) if reference.lifetime.is_none() => {
                self.has_elided = true;
                reference.lifetime =
                    self.names_lifetimes.then(|| Lifetime::new("'_", Span::call_site()));
            }
            _ => {}
        }
        visit_mut::visit_type_mut(self, ty);
        if let Type::ImplTrait(syn::TypeImplTrait { bounds, .. }) = ty {
            let name = ident(&format!("Impl{}", self.added.len()));
            self.added.push(parse_quote!(#name: #bounds));
            *ty = parse_quote!(#name);
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        self.has_elided |= lifetime.ident == "_";
        if self.names_lifetimes && lifetime.ident == "_" {
            *lifetime =
                Lifetime::new(&format!("'{}{}", self.prefix, self.added.len()), Span::call_site());
            self.added.push(parse_quote!(#lifetime));
        }
    }

    /// The lifetimes in `Fn(&T)` are the closure's own.
    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
}

struct Lister {
    params: Vec<GenericParam>,
    /// Those that `Self` stands for.
    outer_lifetimes: Vec<syn::Ident>,
    all: bool,
    borrows_self: bool,
}

impl VisitMut for Lister {
    /// Behind `&`, a sum of bounds needs parentheses.
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        self.visit_type_mut(&mut reference.elem);
        if let Type::ImplTrait(bounds) = &*reference.elem {
            *reference.elem = parse_quote!((#bounds));
        }
    }
    fn visit_type_impl_trait_mut(&mut self, ty: &mut syn::TypeImplTrait) {
        visit_mut::visit_type_impl_trait_mut(self, ty);
        let mut written = Written(Vec::new());
        written.visit_type_impl_trait(ty);
        if mentions(ty.to_token_stream(), "Self") {
            written.0.extend(self.outer_lifetimes.iter().cloned());
        }
        let has_elided = written.0.iter().any(|name| name == "_") || self.all && self.borrows_self;
        let mut lifetimes: Vec<Lifetime> =
            has_elided.then(|| parse_quote!('_)).into_iter().collect();
        let mut others = Vec::new();
        for param in &self.params {
            match param {
                GenericParam::Type(param) => others.push(&param.ident),
                GenericParam::Const(param) => others.push(&param.ident),
                GenericParam::Lifetime(param)
                    if self.all || written.0.contains(&param.lifetime.ident) =>
                {
                    lifetimes.push(param.lifetime.clone())
                }
                GenericParam::Lifetime(_) => {}
            }
        }
        ty.bounds.push(syn::TypeParamBound::PreciseCapture(
            parse_quote!(use<#(#lifetimes,)* #(#others),*>),
        ));
    }
}

/// The lifetimes that a type names; `_` for an elided one.
struct Written(Vec<syn::Ident>);

impl Visit<'_> for Written {
    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        self.0.push(lifetime.ident.clone());
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        self.0.extend(reference.lifetime.is_none().then(|| ident("_")));
        syn::visit::visit_type_reference(self, reference);
    }

    fn visit_parenthesized_generic_arguments(
        &mut self,
        arguments: &syn::ParenthesizedGenericArguments,
    ) {
        let known = self.0.len();
        syn::visit::visit_parenthesized_generic_arguments(self, arguments);
        let inner = self.0.split_off(known);
        self.0.extend(inner.into_iter().filter(|name| name != "_"));
    }
}

/// Whether the return type names a type that may have an elided lifetime, as `Item = Chars` does.
fn may_hide_a_lifetime(
    signature: &Signature,
    outer: &Generics,
    mut may_borrow: impl FnMut(&Path) -> bool,
) -> bool {
    struct Types(Vec<Path>);
    impl Visit<'_> for Types {
        fn visit_type_path(&mut self, ty: &syn::TypePath) {
            let shows_lifetimes = ty.path.segments.last().is_some_and(|last| {
  matches!(&last.arguments, syn::PathArguments::AngleBracketed(list) if matches!(list.args.first(), Some(syn::GenericArgument::Lifetime(_))))
});
            self.0.extend((!shows_lifetimes).then(|| Path::of(&ty.path)));
            syn::visit::visit_type_path(self, ty);
        }
    }
    let mut types = Types(Vec::new());
    types.visit_return_type(&signature.output);
    let is_param = |name: &str| {
        outer.type_params().chain(signature.generics.type_params()).any(|param| param.ident == name)
    };
    types.0.iter().any(|path| {
        !is_param(path.first()) && !std_names::is_in_prelude(path.first()) && may_borrow(path)
    })
}
