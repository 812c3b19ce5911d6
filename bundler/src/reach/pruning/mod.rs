//! What can go, once the compiler has said which functions run.

mod unprobed;

pub use unprobed::is_constant_condition;

use super::{Live, Pruning, Roots};
use crate::base::name::Name;
use crate::base::std_names;
use crate::base::syntax::SyntaxKind;
use crate::defs::*;
use crate::project::CrateId;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Pruner<'a> {
    model: &'a Model,
    /// What is live without pruning.
    all: &'a Live,
    roots: &'a Roots,
    /// The flags that the compiler has been run with and without.
    probed: &'a [OpenFlag],
    /// The units that stay as they are.
    spared: FxHashSet<UnitId>,
    /// Those that do not run, but that the compiler has asked for.
    restored: FxHashSet<UnitId>,
    field_types: FxHashSet<UnitId>,
    is_open: FxHashMap<UnitId, bool>,
}

impl<'a> Pruner<'a> {
    pub fn new(
        model: &'a Model,
        all: &'a Live,
        roots: &'a Roots,
        probed: &'a [OpenFlag],
        running: FxHashSet<UnitId>,
    ) -> Self {
        let holders = all
            .units
            .iter()
            .filter(|&&it| matches!(model[it].kind, Kind::Struct | Kind::Enum { .. }));
        let has_derives = holders.filter(|&&it| model.attributes(it).has("derive"));
        let field_types = has_derives
            .flat_map(|&it| &model.facts(it).references)
            .flat_map(|it| it.targets())
            .filter_map(Def::unit)
            .collect();
        let mut pruner = Self {
            field_types,
            model,
            all,
            roots,
            probed,
            spared: running,
            restored: Default::default(),
            is_open: Default::default(),
        };
        pruner.spare_open_code();
        pruner
    }

    /// The roots of the pruned program.
    pub fn roots(&self) -> Roots {
        let (model, mut pruning) = (self.model, Pruning::default());
        for &unit in
            self.all.units.iter().filter(|&&it| {
                model.crate_of(it) != CrateId::SOLUTION && !self.spared.contains(&it)
            })
        {
            let container = model.container(unit).map(|it| &model[it].kind);
            let can_go = match model[unit].kind {
                _ if model[unit].is_nested && !model.is_in_unnamed_constant(unit) => continue,
                Kind::Impl { of_trait: true, .. } => self.is_unused_impl(unit),
                Kind::Member(Member::Type) => false,
                Kind::Member(_) => {
                    !matches!(container, Some(Kind::Impl { of_trait: true, .. }))
                        && self.is_function(unit)
                }
                _ => false,
            };
            pruning.left_out.extend((can_go && !self.restored.contains(&unit)).then_some(unit));
            pruning.idle.extend(self.can_be_a_stub(unit).then_some(unit));
        }
        // A trait keeps the members that run in an impl.
        let own = self.all.units.iter().filter(|&&it| model.crate_of(it) == CrateId::SOLUTION);
        let kept =
            self.spared.iter().chain(own.clone()).flat_map(|&unit| self.declarations_of(unit));
        kept.for_each(|declared| _ = pruning.left_out.remove(&declared));
        self.keep_supertraits(&mut pruning.left_out);
        let mut roots = Roots { pruning: Some(pruning), ..self.roots.clone() };
        // What the solution's module files lost could not come back when the bundle is read again.
        roots.units.extend(own.filter(|&&it| model[it].is_code()));
        roots
    }

    /// Brings back what the compiler's `complaints` name; if that is nothing, or `widely`, more.
    /// False if there is nothing left to bring back.
    pub fn restore(&mut self, complaints: &[String], widely: bool) -> bool {
        let (model, left_out) = (self.model, self.roots().pruning.unwrap_or_default().left_out);
        let quoted =
            |text: &'_ String| text.split('`').skip(1).step_by(2).collect::<Vec<_>>().join(" ");
        let quotes: Vec<_> = complaints.iter().map(quoted).collect();
        let is_in =
            |quote: &str, text: &str| words(text).all(|word| words(quote).any(|it| it == word));
        let is_named =
            |&unit: &UnitId, exactly: bool| match model[unit].node.as_ref().and_then(impl_texts) {
                Some((of_trait, of_type)) if matches!(model[unit].kind, Kind::Impl { .. }) => {
                    let (name, item) =
                        (model.impl_head(unit).map_or("", |it| it.trait_name), &model[unit].node);
                    let parameters: Vec<_> = item
                        .iter()
                        .flat_map(|it| it.children_of(SyntaxKind::GENERIC_PARAM_LIST))
                        .flat_map(|it| it.children())
                        .map(|it| name_of(&it))
                        .collect();
                    let concrete = |text: &str| {
                        words(text)
                            .filter(|it| !parameters.contains(it) && *it != "Self")
                            .collect::<Vec<_>>()
                            .join(" ")
                    };
                    let arguments = of_trait.split_once('<').map_or("", |it| it.1);
                    quotes.iter().any(|quote| {
                        is_in(quote, name)
                            && (!exactly
                                || is_in(quote, &concrete(&of_type))
                                    && is_in(quote, &concrete(arguments)))
                    })
                }
                _ => quotes.iter().any(|quote| is_in(quote, model[unit].name)),
            };
        let known = self.restored.len();
        for exactly in [true, false] {
            if self.restored.len() == known && !widely {
                self.restored.extend(left_out.iter().filter(|it| is_named(it, exactly)));
            }
        }
        if self.restored.len() == known {
            self.restored.extend(left_out);
        }
        self.restored.len() > known
    }

    fn is_function(&self, unit: UnitId) -> bool {
        self.model[unit].node.as_ref().is_some_and(|it| it.kind() == SyntaxKind::FN)
    }

    /// Constant evaluation leaves no trace, a returned `impl Trait` takes its type from the body,
    /// and an impl in a body holds outside it.
    fn can_be_a_stub(&self, unit: UnitId) -> bool {
        let (model, Some(item)) =
            (self.model, self.model[unit].node.as_ref().filter(|_| self.is_function(unit)))
        else {
            return false;
        };
        let holds_an_item = |&it: &UnitId| {
            matches!(model[it].kind, Kind::Impl { .. })
                || model[it].as_macro().is_some_and(|it| it.is_exported)
        };
        item.child(SyntaxKind::BLOCK_EXPR).is_some()
            && item.keyword("const").is_none()
            && !item.child(SyntaxKind::RET_TYPE).is_some_and(|it| it.has_word("impl"))
            && !model
                .descendants(unit)
                .iter()
                .filter(|&&it| !self.is_about_own_types(it, unit))
                .any(holds_an_item)
    }

    fn is_about_own_types(&self, unit: UnitId, function: UnitId) -> bool {
        let is_own = |&it: &UnitId| self.model.holders(it).any(|holder| holder == function);
        self.model.impl_head(unit).is_some_and(|head| head.of_type.iter().flatten().any(is_own))
    }

    /// An impl without functions may be there for its mere presence, and so may these standard ones.
    fn is_unused_impl(&self, unit: UnitId) -> bool {
        let (members, name) =
            (self.model.contents(unit), self.model.impl_head(unit).map_or("", |it| it.trait_name));
        members.iter().any(|&it| self.is_function(it))
            && !members.iter().any(|it| self.spared.contains(it))
            && name != "Drop"
            && !(std_names::is_builtin_derive(name)
                && (!matches!(name, "Debug" | "Default" | "Hash") || self.is_of_a_field(unit)))
            && !self.runs_provided_members(unit)
    }

    /// Whether the type of the impl `unit` is in a field, for which a derive may need it.
    fn is_of_a_field(&self, unit: UnitId) -> bool {
        self.model.impl_head(unit).is_some_and(|head| {
            head.of_type.iter().flatten().any(|it| self.field_types.contains(it))
        })
    }

    /// A provided member that runs may do so for the type of this impl.
    fn runs_provided_members(&self, unit: UnitId) -> bool {
        let own_trait =
            self.model.impl_head(unit).and_then(ImplHead::own_trait).unwrap_or_default();
        let is_only_impl = |&definition: &UnitId| {
            let implements_it = |&&it: &&UnitId| {
                self.model
                    .impl_head(it)
                    .is_some_and(|head| head.of_trait.contains(&Def::Unit(definition)))
            };
            self.model.contents(definition).iter().any(|it| self.spared.contains(it))
                && self.all.units.iter().filter(implements_it).count() == 1
        };
        own_trait.iter().any(is_only_impl)
    }

    fn declarations_of(&self, member: UnitId) -> Vec<UnitId> {
        let model = self.model;
        let traits = model
            .container(member)
            .and_then(|it| model.impl_head(it)?.own_trait())
            .unwrap_or_default();
        traits
            .into_iter()
            .flat_map(|it| model.contents(it))
            .filter(|&it| model[it].name == model[member].name)
            .collect()
    }

    /// The names of the traits that `definition` requires, or that its bounds do.
    fn bounds_of(&self, definition: UnitId) -> Vec<(Name, Vec<UnitId>)> {
        let references = self
            .model
            .facts(definition)
            .references
            .iter()
            .filter(|it| it.namespace == Namespace::Type);
        let is_trait = |&unit: &UnitId| matches!(self.model[unit].kind, Kind::Trait);
        let mut bounds: Vec<_> = references
            .map(|it| {
                (
                    it.path.last(),
                    it.targets().iter().filter_map(Def::unit).filter(is_trait).collect(),
                )
            })
            .collect();
        let head = self.model[definition]
            .node
            .iter()
            .flat_map(|item| item.children())
            .filter(|it| it.kind() != SyntaxKind::ASSOC_ITEM_LIST);
        bounds.extend(
            head.flat_map(|it| it.descendants())
                .filter(|it| it.kind() == SyntaxKind::TYPE_BOUND)
                .map(|it| (it.first_token().name(), Vec::new())),
        );
        bounds
    }

    /// Spares the compiler rounds of complaints about what an impl that stays plainly requires.
    fn keep_supertraits(&self, left_out: &mut FxHashSet<UnitId>) {
        let model = self.model;
        let texts = |unit: UnitId| {
            model[unit]
                .node
                .as_ref()
                .and_then(impl_texts)
                .filter(|_| matches!(model[unit].kind, Kind::Impl { .. }))
        };
        let mut by_type = FxHashMap::<_, Vec<_>>::default();
        for (unit, (of_trait, of_type)) in
            self.all.units.iter().filter_map(|&unit| Some((unit, texts(unit)?)))
        {
            let is_plain = of_trait
                .split_once('<')
                .is_none_or(|(_, argument)| argument.strip_suffix('>') == Some(&of_type));
            by_type.entry((model.crate_of(unit), of_type)).or_default().push((unit, is_plain));
        }
        let is_running = |unit: UnitId| {
            model.contents(unit).iter().any(|it| self.spared.contains(it))
                || self.restored.contains(&unit)
        };
        for impls in by_type.values() {
            let mut pending: Vec<_> =
                impls.iter().map(|it| it.0).filter(|&it| is_running(it)).collect();
            while let Some(head) = pending.pop().and_then(|unit| model.impl_head(unit)) {
                let mut names = Vec::from(std_names::supertraits(head.trait_name));
                let (mut traits, mut next) = (head.own_trait().unwrap_or_default(), 0);
                while let Some(&definition) = traits.get(next) {
                    for (name, more) in self.bounds_of(definition) {
                        names.push(name);
                        traits.extend(
                            more.into_iter().filter(|it| !traits.contains(it)).collect::<Vec<_>>(),
                        );
                    }
                    next += 1;
                }
                let is_required = |&&(unit, is_plain): &&(UnitId, bool)| {
                    is_plain
                        && model.impl_head(unit).is_some_and(|it| names.contains(&it.trait_name))
                };
                pending.extend(
                    impls
                        .iter()
                        .filter(is_required)
                        .map(|it| it.0)
                        .filter(|unit| left_out.remove(unit)),
                );
            }
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}
