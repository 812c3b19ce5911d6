//! Decides how a pasted snippet gets the private modules that it uses, so that nobody pastes one by hand.

use super::pieces::{Extent, Pieces};
use crate::defs::{Def, Kind, Model, Reference, UnitId};
use crate::reach::Live;
use crate::syntax::item::Node;
use rustc_hash::{FxHashMap, FxHashSet};
use syn::{Item, Visibility};

/// The pieces that are private modules. One that is in neither set has to be pasted by itself.
pub struct Helpers {
    /// Those of which each snippet can have a copy: they have no state, and no type of theirs
    /// passes between pieces.
    pub copyable: FxHashSet<usize>,
    /// Those that come with a snippet which does nothing but re-export from them, and that snippet.
    pub owners: FxHashMap<usize, usize>,
}

struct Survey<'a> {
    model: &'a Model,
    pieces: &'a Pieces<'a>,
}

impl Helpers {
    pub fn of(model: &Model, pieces: &Pieces) -> Self {
        let survey = Survey { model, pieces };
        let owners = survey.owners();
        let is_candidate = |piece: &usize| {
            survey.is_helper(*piece)
                && !owners.contains_key(piece)
                && !survey.units(*piece).any(|unit| survey.must_be_unique(*piece, unit))
        };
        let (mut copyable, shared): (FxHashSet<_>, _) =
            (0..pieces.all.len()).partition(is_candidate);
        // A piece that is pasted once shares each helper whose types are in its interface.
        let mut shared = Vec::from_iter(shared);
        while let Some(piece) = shared.pop().filter(|_| !copyable.is_empty()) {
            for unit in survey.units(piece) {
                for target in survey.interface(piece, unit) {
                    let source = pieces.holding(model, target).filter(|it| copyable.contains(it));
                    if let Some(source) = source.filter(|_| survey.escapes_through(unit, target)) {
                        copyable.remove(&source);
                        shared.push(source);
                    }
                }
            }
        }
        Self { copyable, owners }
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
                if self.copyable.contains(&piece) && !all.contains(&piece) {
                    all.push(piece);
                }
            }
            next += 1;
        }
        all.split_off(1)
    }
}

impl Survey<'_> {
    fn units(&self, piece: usize) -> impl Iterator<Item = UnitId> {
        let own = self.pieces.all[piece].units(self.model);
        own.into_iter().flat_map(|unit| self.model.descendants(unit))
    }

    /// A private folder of files, such as the tuned kernels, is too large for each snippet to copy.
    fn is_helper(&self, index: usize) -> bool {
        let (piece, all) = (&self.pieces.all[index], &self.pieces.all);
        let mut folders =
            all.iter().filter(|it| it.extent == Extent::OwnItems && it.snippet.is_some());
        piece.extent == Extent::Whole
            && !piece.is_public()
            && !folders.any(|it| !it.is_public() && self.model.is_within(piece.module, it.module))
    }

    fn owners(&self) -> FxHashMap<usize, usize> {
        let is_facade = |&index: &usize| {
            let piece = &self.pieces.all[index];
            piece.is_public()
                && piece.extent == Extent::Whole
                && !self.units(index).any(|it| self.model[it].is_code())
        };
        let mut owners = FxHashMap::default();
        for facade in (0..self.pieces.all.len()).filter(is_facade) {
            let exported = self.units(facade).flat_map(|unit| self.interface(facade, unit));
            let sources = exported.filter_map(|it| self.pieces.holding(self.model, it));
            for helper in sources.filter(|&it| self.is_helper(it)) {
                owners.entry(helper).or_insert(facade);
            }
        }
        owners
    }

    /// Whether a second copy of `unit`, which is in `piece`, would conflict with the first or split its state.
    fn must_be_unique(&self, piece: usize, unit: UnitId) -> bool {
        let (model, Some(node)) = (self.model, &self.model[unit].node) else { return false };
        match &model[unit].kind {
            Kind::Constant => matches!(node.item(), Some(Item::Static(_))),
            Kind::Function | Kind::Member(_) => {
                node.has_word("static") || node.has_word("thread_local")
            }
            Kind::Macro(definition) => definition.is_exported,
            Kind::Impl { .. } => {
                let mut head = model.facts(unit).references.iter().flat_map(targets);
                !head.any(|it| self.pieces.holding(model, it) == Some(piece))
            }
            _ => false,
        }
    }

    /// Whether other pieces must agree on which `target` is meant, given that it is in the interface of `unit`.
    fn escapes_through(&self, unit: UnitId, target: UnitId) -> bool {
        let model = self.model;
        let names = |piece: usize, named: UnitId| {
            self.pieces.holding(model, named) != Some(piece)
                && self
                    .units(piece)
                    .filter_map(|it| model[it].node.as_ref())
                    .any(|it| it.has_word(model[named].name))
        };
        match model[target].kind {
            // A function's bound matters only to a piece that calls the function and names the trait too.
            Kind::Trait if model[unit].is_function() => {
                (0..self.pieces.all.len()).any(|piece| names(piece, target) && names(piece, unit))
            }
            Kind::Function | Kind::Constant => false,
            _ => true,
        }
    }

    /// What `unit` refers to where code outside its `piece` can come to depend on it.
    fn interface(&self, piece: usize, unit: UnitId) -> Vec<UnitId> {
        let (model, details) = (self.model, &self.model[unit]);
        // The private items of a module that holds snippets are there for those.
        let is_sealed = self.pieces.all[piece].extent == Extent::Whole;
        if details.is_nested || is_sealed && self.is_private(unit) {
            return Vec::new();
        }
        let facts = match details.kind {
            _ if details.is_function() => model.signature_facts(unit),
            _ if details.is_code() || details.import().is_some() => model.facts(unit),
            _ => return Vec::new(),
        };
        let mut references = Vec::from_iter(&facts.references);
        for node in details.node.iter().filter(|_| is_sealed) {
            for field in
                node.fields().into_iter().filter(|it| matches!(it.vis, Visibility::Inherited))
            {
                let tokens = node.tokens().ids_of(field);
                references
                    .retain(|it| !it.path.segments.iter().any(|it| tokens.contains(&it.token)));
            }
        }
        references.into_iter().flat_map(targets).collect()
    }

    /// Whether nothing of `unit` shows outside its module. A private alias may be in a public signature.
    fn is_private(&self, unit: UnitId) -> bool {
        let (model, container) = (self.model, self.model.container(unit));
        let says_so = |unit: UnitId| {
            matches!(model[unit].node.as_ref().map(Node::visibility), Some(Visibility::Inherited))
                && !matches!(model[unit].kind, Kind::Alias)
        };
        let own_type = model.holders(unit).find_map(|it| model.impl_head(it)?.of_type.first());
        match (&model[unit].kind, container.map(|it| &model[it].kind)) {
            _ if own_type.is_some_and(|it| it.iter().copied().all(says_so)) => true,
            (Kind::Import(_), _) => container.is_some_and(says_so),
            (_, Some(Kind::Trait | Kind::Impl { of_trait: true, .. })) => false,
            (Kind::Function | Kind::Member(_) | Kind::Constant, _) => says_so(unit),
            _ => false,
        }
    }
}

fn targets(reference: &Reference) -> impl Iterator<Item = UnitId> {
    reference.targets().iter().filter_map(Def::unit)
}
