//! Decides how a pasted snippet gets the private modules that it uses, so that nobody pastes one by hand.

use super::pieces::{Extent, Pieces};
use crate::defs::{Def, Kind, Model, Reference, UnitId};
use crate::reach::Live;
use rustc_hash::{FxHashMap, FxHashSet};

/// The pieces that are private modules. One that is in neither set has to be pasted by itself.
#[derive(Default)]
pub struct Helpers {
    /// Those of which each snippet can have a copy: they have no state, and no type of theirs
    /// passes between pieces.
    pub copyable: FxHashSet<usize>,
    /// Those that come with a snippet which does nothing but re-export from them, and that snippet.
    pub owners: FxHashMap<usize, usize>,
}

impl Helpers {
    pub fn of(model: &Model, pieces: &Pieces) -> Self {
        let units_of = |piece: usize| model.descendants(model[pieces.all[piece].module].unit);
        let whole = || (0..pieces.all.len()).filter(|&it| pieces.all[it].extent == Extent::Whole);
        let public = Vec::from_iter(whole().filter(|&it| pieces.all[it].is_public()));
        // A private folder of files, such as the tuned kernels, is too large for each snippet to copy.
        let is_in_a_folder = |piece: usize| {
            let mut around = model.ancestors(pieces.all[piece].module).skip(1);
            around.any(|it| {
                pieces.all.iter().any(|other| {
                    other.module == it && other.snippet.is_some_and(|it| it.is_internal)
                })
            })
        };
        let private =
            Vec::from_iter(whole().filter(|&it| !public.contains(&it) && !is_in_a_folder(it)));
        let piece_of = |unit: UnitId| pieces.holding(model, unit);
        let mut helpers = Self::default();
        for &facade in
            public.iter().filter(|&&it| !units_of(it).iter().any(|&it| model[it].is_code()))
        {
            let sources = units_of(facade).into_iter().flat_map(|it| interface(model, it));
            for source in
                sources.flat_map(targets).filter_map(piece_of).filter(|it| private.contains(it))
            {
                helpers.owners.entry(source).or_insert(facade);
            }
        }
        let is_tied_down = |piece: usize, unit: UnitId| match (&model[unit].kind, &model[unit].node)
        {
            (Kind::Constant, Some(node)) => matches!(node.item(), Some(syn::Item::Static(_))),
            (Kind::Function | Kind::Member(_), Some(node)) => {
                node.has_word("static") || node.has_word("thread_local")
            }
            (Kind::Macro(definition), _) => definition.is_exported,
            // A second impl for another piece's type would conflict with the first.
            (Kind::Impl { .. }, _) => !model
                .facts(unit)
                .references
                .iter()
                .flat_map(targets)
                .any(|it| piece_of(it) == Some(piece)),
            _ => false,
        };
        helpers.copyable = (private.into_iter())
            .filter(|it| !helpers.owners.contains_key(it))
            .filter(|&piece| !units_of(piece).into_iter().any(|it| is_tied_down(piece, it)))
            .collect();

        // A trait in a function's bounds matters only to a piece that calls it and names the trait too.
        let is_passed_on = |function: UnitId, bound: UnitId| {
            let has = |piece: usize, unit: UnitId| {
                let mut nodes =
                    units_of(piece).into_iter().filter_map(|it| model[it].node.as_ref());
                nodes.any(|node| node.has_word(model[unit].name))
            };
            let mut others =
                whole().filter(|&it| ![function, bound].map(piece_of).contains(&Some(it)));
            others.any(|it| has(it, bound) && has(it, function))
        };
        let mut exposing =
            Vec::from_iter((0..pieces.all.len()).filter(|it| !helpers.copyable.contains(it)));
        while let Some(piece) = exposing.pop().filter(|_| !helpers.copyable.is_empty()) {
            for unit in
                pieces.all[piece].units(model).into_iter().flat_map(|it| model.descendants(it))
            {
                for target in interface(model, unit).into_iter().flat_map(targets) {
                    let Some(source) = piece_of(target).filter(|it| helpers.copyable.contains(it))
                    else {
                        continue;
                    };
                    let escapes = match model[target].kind {
                        Kind::Trait if model[unit].is_function() => is_passed_on(unit, target),
                        Kind::Function | Kind::Constant => false,
                        _ => true,
                    };
                    if escapes && helpers.copyable.remove(&source) {
                        exposing.push(source);
                    }
                }
            }
        }
        helpers
    }

    /// The copyable pieces that the `live` code of the piece `user` names, however indirectly.
    pub fn copies_for(
        &self,
        model: &Model,
        pieces: &Pieces,
        live: &Live,
        user: usize,
    ) -> Vec<usize> {
        let (mut all, mut next) = (vec![user], 0);
        while let Some(&user) = all.get(next) {
            let units = live.units.iter().filter(|&&it| pieces.holding(model, it) == Some(user));
            let references =
                units.flat_map(|&it| live.facts(model, it)).flat_map(|it| &it.references);
            for piece in references.flat_map(targets).filter_map(|it| pieces.holding(model, it)) {
                all.extend(
                    (self.copyable.contains(&piece) && !all.contains(&piece)).then_some(piece),
                );
            }
            next += 1;
        }
        all.split_off(1)
    }
}

fn targets(reference: &Reference) -> impl Iterator<Item = UnitId> {
    reference.targets().iter().filter_map(Def::unit)
}

/// The references of `unit` that code outside its module can come to depend on.
fn interface(model: &Model, unit: UnitId) -> Vec<&Reference> {
    let is_private = |it: &syn::Visibility| matches!(it, syn::Visibility::Inherited);
    let (details, container) = (&model[unit], model.container(unit));
    let item = if details.import().is_some() { container } else { Some(unit) };
    let Some(node) = item.and_then(|it| model[it].node.as_ref()).filter(|_| !details.is_nested)
    else {
        return Vec::new();
    };
    let is_of_a_trait = container.is_some_and(|it| {
        matches!(model[it].kind, Kind::Trait | Kind::Impl { of_trait: true, .. })
    });
    let is_hidden = is_private(node.visibility()) && !is_of_a_trait;
    let is_private_unit =
        |&it: &UnitId| model[it].node.as_ref().is_some_and(|it| is_private(it.visibility()));
    let own_type = model.holders(unit).find_map(|it| model.impl_head(it)?.of_type.first());
    if own_type.is_some_and(|it| {
        it.iter().all(|it| is_private_unit(it) && !matches!(model[*it].kind, Kind::Alias))
    }) {
        return Vec::new();
    }
    let facts = match details.kind {
        Kind::Function | Kind::Member(_) | Kind::Constant | Kind::Import(_) if is_hidden => {
            return Vec::new();
        }
        _ if details.is_function() => model.signature_facts(unit),
        Kind::Import(_) => model.facts(unit),
        _ if details.is_code() => model.facts(unit),
        _ => return Vec::new(),
    };
    let private_fields = node.fields().into_iter().filter(|it| is_private(&it.vis));
    let hidden = Vec::from_iter(private_fields.map(|it| node.tokens().ids_of(it)));
    let is_shown = |reference: &&Reference| {
        let first = reference.path.segments.first();
        first.is_some_and(|first| !hidden.iter().any(|field| field.contains(&first.token)))
    };
    facts.references.iter().filter(is_shown).collect()
}
