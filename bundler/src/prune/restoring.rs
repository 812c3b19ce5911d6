//! Brings back what the compiler misses in a pruned program. A wrong guess costs only bytes or a round.

use super::Pruner;
use crate::defs::*;
use crate::reach::Live;
use crate::syntax::descendants::Descendants;
use rustc_hash::FxHashSet;
use syn::visit::Visit;
use syn::{Item, Type};

/// The words by which the compiler would speak of an impl or member that is left out.
struct Description {
    unit: UnitId,
    /// The member's name, or the trait's.
    name: &'static str,
    /// Those of the trait's members.
    members: Vec<&'static str>,
    /// What the type is at its outside, unless that is foreign or a parameter.
    outer_type: Option<&'static str>,
    /// The other names in the type, and in the trait's arguments.
    details: Vec<String>,
}

/// The words that an error quotes.
type Quoted<'a> = FxHashSet<&'a str>;

/// The ways to match an error, from the closest on.
const MATCHES: [fn(&Description, &Quoted) -> bool; 5] = [
    |it, words| it.is_named(words) && it.fits_type(words) && it.fits_details(words),
    |it, words| it.is_named(words) && it.fits_type(words),
    |it, words| it.is_named(words),
    |it, words| it.members.iter().any(|name| words.contains(name)) && it.fits_type(words),
    |it, words| it.outer_type.is_some_and(|name| words.contains(name)),
];

impl Description {
    fn of(model: &Model, unit: UnitId) -> Self {
        let is_member = matches!(model[unit].kind, Kind::Member(_));
        let holder = model.container(unit).filter(|_| is_member).unwrap_or(unit);
        let head = model.impl_head(holder);
        let outer = head.and_then(|head| head.of_type.first()?.first());
        let traits =
            head.filter(|_| !is_member).and_then(ImplHead::own_trait).into_iter().flatten();
        let members = traits.flat_map(|it| model.contents(it));
        Self {
            unit,
            name: head.filter(|_| !is_member).map_or(model[unit].name, |it| it.trait_name),
            members: members.map(|it| model[it].name).collect(),
            outer_type: outer.map(|&it| model[it].name),
            details: if is_member { Vec::new() } else { details_of(model, unit) },
        }
    }

    fn is_named(&self, words: &Quoted) -> bool {
        words.contains(self.name)
    }

    fn fits_type(&self, words: &Quoted) -> bool {
        self.outer_type.is_none_or(|name| words.contains(name))
    }

    fn fits_details(&self, words: &Quoted) -> bool {
        self.details.iter().all(|word| words.contains(word.as_str()))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The names in the head of the impl `unit`, other than parameters and the modules in paths.
fn details_of(model: &Model, unit: UnitId) -> Vec<String> {
    let Some(node) = &model[unit].node else { return Vec::new() };
    let Some(Item::Impl(item)) = node.item() else { return Vec::new() };
    let (parameters, of_trait) = (node.parameter_names(), item.trait_.iter().map(|(path, _)| path));
    let inside = Descendants::of(|all| {
        of_trait.clone().for_each(|path| all.visit_path(path));
        all.visit_type(&item.self_ty);
    });
    let types = inside
        .types
        .iter()
        .filter_map(|ty| if let Type::Path(it) = ty { Some(&it.path) } else { None });
    let paths = of_trait.chain(types).chain(inside.bounds.iter().map(|it| &it.path));
    let names = paths.map(|path| node.tokens().last_name_of(path));
    names.filter(|name| *name != "Self" && !parameters.contains(name)).map(str::to_owned).collect()
}

impl Pruner<'_> {
    /// Brings back what `errors` about the program `pruned` name. False if that is nothing.
    pub fn restore_missing(&mut self, errors: &[String], pruned: &Live) -> bool {
        let model = self.model;
        let is_of_live_types = |unit: UnitId| {
            let head = model.holders(unit).find_map(|it| model.impl_head(it));
            let mut parts = head.iter().flat_map(|it| &it.of_type);
            parts.all(|part| part.iter().any(|&it| pruned.has(it)))
        };
        let missing = self.left_out().into_iter().filter(|&it| is_of_live_types(it));
        let missing: Vec<_> = missing.map(|unit| Description::of(model, unit)).collect();
        let mut wanted = FxHashSet::default();
        for error in errors {
            let quoted: Quoted = error.split('`').skip(1).step_by(2).flat_map(words).collect();
            let mut found = MATCHES.iter().map(|matches| {
                Vec::from_iter(missing.iter().filter(|it| matches(it, &quoted)).map(|it| it.unit))
            });
            wanted.extend(found.find(|units| !units.is_empty()).unwrap_or_default());
        }
        self.restore(|unit| wanted.contains(&unit))
    }

    /// Brings back the impls that have no functions, as the standard library chooses code by some.
    /// False if none is left out.
    pub fn restore_markers(&mut self) -> bool {
        let model = self.model;
        self.restore(|unit| {
            model.impl_head(unit).is_some()
                && !model.contents(unit).iter().any(|&it| model[it].is_function())
        })
    }

    /// Leaves only the bodies of functions to be pruned. False if it was so already.
    pub fn restore_all(&mut self) -> bool {
        self.restore(|_| true)
    }

    /// Leaves `units` as they are without pruning.
    pub fn spare(&mut self, units: impl IntoIterator<Item = UnitId>) {
        self.spared.extend(units);
    }

    fn restore(&mut self, is_wanted: impl Fn(UnitId) -> bool) -> bool {
        let known = self.restored.len();
        let left_out = self.left_out();
        self.restored.extend(left_out.into_iter().filter(|&unit| is_wanted(unit)));
        self.spare_open_code();
        self.restored.len() > known
    }
}
