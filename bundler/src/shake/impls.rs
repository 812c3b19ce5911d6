//! Decides when code that nothing names is live: impls, and what holds or may hold them.

use super::{Shaker, Waiter};
use crate::base::syntax::{Name, for_each_ident, has_attr, name_of};
use crate::load::{Expansion, Kind, ModuleId, UnitId};
use crate::project::CrateId;
use crate::resolve::{Def, Namespace, Path};
use quote::ToTokens;
use rustc_hash::{FxHashMap, FxHashSet};
use syn::visit::{self, Visit};
use syn::{Item, ItemImpl, Type};

/// Aliases of aliases are followed this far.
const ALIAS_DEPTH: usize = 16;

#[derive(Default)]
pub struct State {
    /// How many impls each crate has with each of the [`InferenceKeys`].
    counts: FxHashMap<(CrateId, String), usize>,
    /// The inherent impls whose type is live.
    admitted: FxHashSet<UnitId>,
}

/// The paths in the head of an impl.
struct Head {
    self_type: TypePaths,
    of_trait: Option<Path>,
    trait_arguments: Vec<Path>,
    keys: InferenceKeys,
    has_bounds: bool,
}

/// What an impl shares with the others that the compiler could choose when it infers arguments.
#[derive(Default)]
struct InferenceKeys {
    /// For the arguments of its type: the trait, and the type's name.
    of_type: Option<String>,
    /// For the arguments of its trait: the trait's name, and the type.
    of_trait: Option<String>,
}

impl Shaker<'_> {
    pub(super) fn count_impls(&mut self, krate: CrateId) {
        for &unit in &self.program[krate].units {
            let Some(Item::Impl(item)) = self.program[unit].item() else { continue };
            let InferenceKeys { of_type, of_trait } = InferenceKeys::of(item);
            for key in of_type.into_iter().chain(of_trait) {
                *self.impls.counts.entry((krate, key)).or_default() += 1;
            }
        }
    }
    /// Marks `unit` if it is live although nothing names it, or waits for what would make it so.
    pub(super) fn consider(&mut self, unit: UnitId) {
        let module = self.program[unit].module;
        let heads = match (&self.program[unit].kind, self.program[unit].item()) {
            _ if self.is_live(unit)
                && !matches!(self.program[unit].kind, Kind::Impl { of_trait: false }) =>
            {
                return;
            }
            (Kind::Call(Expansion::Opaque(words)), _) => {
                return self.consider_opaque(unit, words.clone());
            }
            (_, Some(Item::Impl(item))) => vec![Head::of(item)],
            (
                _,
                Some(
                    Item::Fn(syn::ItemFn { attrs, .. })
                    | Item::Static(syn::ItemStatic { attrs, .. }),
                ),
            ) if is_linked(attrs) => {
                return self.mark(unit);
            }
            (Kind::Broken(_), _) | (_, Some(Item::Verbatim(_))) => {
                return self.mark_once_live(self.program[module].unit, unit);
            }
            (_, Some(item @ (Item::Fn(_) | Item::Const(_) | Item::Static(_)))) => {
                let mut nested = Nested::default();
                visit::visit_item(&mut nested, item);
                if !nested.words_in_calls.is_empty() && self.program[unit].name == "_" {
                    self.mark_once_live(self.program[module].unit, unit);
                    self.consider_opaque(unit, nested.words_in_calls);
                }
                let is_local =
                    |head: &Head| head.paths().any(|path| nested.names.contains(path.first()));
                nested.heads.into_iter().filter(|head| !is_local(head)).collect()
            }
            _ => return,
        };
        for head in heads {
            match self.first_dead(module, &head) {
                Some(awaited) => {
                    for awaited in awaited {
                        self.awaiting_unit
                            .entry(awaited)
                            .or_default()
                            .push(Waiter::Reconsider(unit));
                    }
                }
                None if !matches!(self.program[unit].kind, Kind::Impl { of_trait: false }) => {
                    self.mark(unit)
                }
                None if self.impls.admitted.insert(unit) => self.admit_members(unit),
                None => {}
            }
        }
    }

    /// A call that is not expanded is kept if it, or a macro that it leads to, may hold an impl.
    fn consider_opaque(&mut self, call: UnitId, mut words: FxHashSet<Name>) {
        let mut pending: Vec<_> = words.iter().cloned().collect();
        while let Some(word) = pending.pop() {
            let definitions = self.program[self.program.crate_of(call)].macros.get(&word);
            for mac in
                definitions.into_iter().flatten().filter_map(|&unit| self.program[unit].mac())
            {
                for_each_ident(mac.tokens.clone(), &mut |word| {
                    pending.extend(words.insert(name_of(word)).then(|| name_of(word)))
                });
            }
        }
        if !words.contains("impl") {
            return;
        }
        if !self.cannot_be_inlined(call) {
            return self.mark(call);
        }
        // Keeping it is an error, so that waits until something that it names is used.
        for word in words {
            let found = self.program.lookup_here(self.program[call].module, &word, Namespace::Type);
            found
                .defs
                .iter()
                .filter_map(Def::unit)
                .for_each(|named| self.mark_once_live(named, call));
        }
    }
    /// The definitions of the first type or trait in `head` that must be live and is not.
    ///
    /// An argument need not be if the compiler can infer it from this impl: `Seg::default()`
    /// can use an `impl Default for Seg<Min>`, and `bag.as_ref()` an `impl AsRef<View> for Bag`,
    /// although nothing names `Min` or `View`.
    fn first_dead(&mut self, module: ModuleId, head: &Head) -> Option<Vec<UnitId>> {
        let krate = self.program[module].krate;
        let is_alone = |key: &Option<String>| {
            key.as_ref().is_some_and(|key| self.impls.counts.get(&(krate, key.clone())) == Some(&1))
        };
        let infers_type = head.of_trait.is_none() || is_alone(&head.keys.of_type);
        let infers_trait = is_alone(&head.keys.of_trait);
        let (mut is_own_type, mut is_own_trait) = (false, false);
        let mut first_of = |paths: &[Path], is_own: &mut bool| {
            paths.iter().find_map(|path| self.dead_part(module, path, ALIAS_DEPTH, is_own))
        };
        let mut dead = first_of(&head.self_type.outer, &mut is_own_type);
        if dead.is_none() && !(is_own_type && infers_type) {
            dead = first_of(&head.self_type.arguments, &mut is_own_type);
        }
        dead = dead.or_else(|| first_of(head.of_trait.as_slice(), &mut is_own_trait));
        // Impls of a library's own trait may also be told apart by their bounds alone.
        if (is_own_type || is_own_trait) && infers_trait || is_own_trait && head.has_bounds {
            return dead;
        }
        dead.or_else(|| first_of(&head.trait_arguments, &mut false))
    }
    fn dead_part(
        &mut self,
        module: ModuleId,
        path: &Path,
        depth: usize,
        has_own_part: &mut bool,
    ) -> Option<Vec<UnitId>> {
        let defs = self.program.resolve(module, None, path, Namespace::Type).found.defs;
        let units: Vec<_> = defs.iter().map(Def::unit).collect::<Option<_>>()?;
        let is_alias = |unit: &UnitId| matches!(self.program[*unit].kind, Kind::Alias);
        match units[..] {
            [] => None,
            [alias] if is_alias(&alias) => {
                let Some(Item::Type(item)) = self.program[alias].item().filter(|_| depth > 0)
                else {
                    return None;
                };
                let (parts, home) = (
                    paths_in(&item.generics, |paths| paths.visit_type(&item.ty)),
                    self.program[alias].module,
                );
                let mut first_of = |paths: &[Path], is_own: &mut bool| {
                    paths.iter().find_map(|part| self.dead_part(home, part, depth - 1, is_own))
                };
                let dead = first_of(&parts.outer, has_own_part);
                if *has_own_part { dead } else { first_of(&parts.arguments, has_own_part) }
            }
            _ if units.iter().any(is_alias) => None,
            _ => {
                *has_own_part = true;
                (!units.iter().any(|&unit| self.is_live(unit))).then_some(units)
            }
        }
    }

    /// Keeps the whole impl, and in its trait each method that it overrides.
    pub(super) fn on_trait_impl_live(&mut self, unit: UnitId) {
        self.admit_members(unit);
        let Some(Item::Impl(ItemImpl { trait_: Some((path, _)), .. })) = self.program[unit].item()
        else {
            return;
        };
        let (path, module) = (Path::of(path), self.program[unit].module);
        let defs = self.program.resolve(module, None, &path, Namespace::Type).found.defs;
        let names: FxHashSet<_> = self.program[unit]
            .children
            .iter()
            .map(|&member| self.program[member].name.clone())
            .collect();
        if defs.is_empty() && !crate::resolve::std_names::is_in_prelude(path.first()) {
            names.iter().for_each(|name| self.mention(name));
        }
        for definition in defs.iter().filter_map(Def::unit) {
            for member in self.program[definition].children.clone() {
                if names.contains(&self.program[member].name) {
                    self.mark(member);
                }
            }
        }
    }
}

/// Whether the linker or the runtime uses the item.
fn is_linked(attrs: &[syn::Attribute]) -> bool {
    ["global_allocator", "no_mangle", "export_name", "used", "unsafe"]
        .iter()
        .any(|name| has_attr(attrs, name))
}

impl InferenceKeys {
    fn of(item: &ItemImpl) -> Self {
        let Some(of_trait) = item.trait_.as_ref().and_then(|(path, _)| path.segments.last()) else {
            return Self::default();
        };
        let mut self_type = &*item.self_ty;
        while let Type::Reference(syn::TypeReference { elem, .. })
        | Type::Group(syn::TypeGroup { elem, .. }) = self_type
        {
            self_type = elem;
        }
        let generic_type = match self_type {
            Type::Path(ty) => ty.path.segments.last().filter(|last| !last.arguments.is_none()),
            _ => None,
        };
        // `From` always competes with the standard library's blanket impl.
        let infers = !of_trait.arguments.is_none()
            && of_trait.ident != "From"
            && of_trait.ident != "TryFrom";
        let by_reference = matches!(*item.self_ty, Type::Reference(_));
        Self {
            of_type: generic_type.map(|ty| {
                format!("{} for {} {by_reference}", of_trait.to_token_stream(), ty.ident)
            }),
            of_trait: infers
                .then(|| format!("{} {}", of_trait.ident, item.self_ty.to_token_stream())),
        }
    }
}

impl Head {
    fn of(item: &ItemImpl) -> Self {
        let of_trait = item.trait_.as_ref().map(|(path, _)| path);
        let in_trait = paths_in(&item.generics, |paths| {
            of_trait.into_iter().for_each(|path| paths.visit_path(path))
        });
        let generics = &item.generics;
        Self {
            self_type: paths_in(generics, |paths| paths.visit_type(&item.self_ty)),
            of_trait: of_trait.map(Path::of),
            trait_arguments: [in_trait.outer, in_trait.arguments].concat(),
            keys: InferenceKeys::of(item),
            has_bounds: generics.where_clause.is_some()
                || generics.type_params().any(|param| !param.bounds.is_empty()),
        }
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        let TypePaths { outer, arguments } = &self.self_type;
        outer.iter().chain(arguments).chain(&self.of_trait).chain(&self.trait_arguments)
    }
}

/// The types and traits that are surely part of a type, other than the parameters in `generics`.
fn paths_in(generics: &syn::Generics, visit: impl FnOnce(&mut TypePaths)) -> TypePaths {
    let mut paths = TypePaths::default();
    visit(&mut paths);
    for list in [&mut paths.outer, &mut paths.arguments] {
        list.retain(|path| {
            !generics.type_params().any(|param| name_of(&param.ident) == path.first())
        });
    }
    paths
}

#[derive(Default)]
struct TypePaths {
    outer: Vec<Path>,
    /// Those between the angle brackets of another.
    arguments: Vec<Path>,
}

impl Visit<'_> for TypePaths {
    fn visit_type_path(&mut self, ty: &syn::TypePath) {
        // A projection such as `<A as B>::C` can be any type.
        if ty.qself.is_none() {
            self.outer.push(Path::of(&ty.path));
            let mut inner = Self::default();
            inner.visit_path(&ty.path);
            self.arguments.extend(inner.outer.into_iter().chain(inner.arguments));
        }
    }
    fn visit_trait_bound(&mut self, bound: &syn::TraitBound) {
        self.outer.push(Path::of(&bound.path));
    }

    fn visit_expr(&mut self, _: &syn::Expr) {}
}

/// The impls in the body of a function or constant.
#[derive(Default)]
struct Nested {
    heads: Vec<Head>,
    /// The types and traits that the body defines.
    names: FxHashSet<Name>,
    words_in_calls: FxHashSet<Name>,
}

impl Visit<'_> for Nested {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Impl(item) => self.heads.push(Head::of(item)),
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. }) => {
                self.names.insert(name_of(ident));
            }
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_macro(&mut self, mac: &syn::Macro) {
        if !crate::resolve::std_names::is_plain_macro(Path::of(&mac.path).last()) {
            for_each_ident(mac.to_token_stream(), &mut |word| {
                self.words_in_calls.extend([name_of(word)])
            });
        }
    }
}
