//! What can go, once the compiler has said which functions run.
//!
//! The compiler sees one configuration at a time. Code under a `cfg` that it has not been asked
//! about, such as another system's, stays with all that it may need by the usual rules.

use super::{Live, Pruning, Roots, mark};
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
        let kept = self.spared.iter().flat_map(|&unit| self.declarations_of(unit));
        kept.for_each(|declared| _ = pruning.left_out.remove(&declared));
        self.keep_supertraits(&mut pruning.left_out);
        Roots { pruning: Some(pruning), ..self.roots.clone() }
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

    /// Spares the code that some judge compiles otherwise than any probe has, and all that it reaches.
    fn spare_open_code(&mut self) {
        let (model, running) = (self.model, self.spared.clone());
        let mut seeds: FxHashSet<UnitId> = FxHashSet::default();
        loop {
            let known = seeds.len();
            // Such code counts as live once it is mentioned, as it may be what runs there.
            let mut roots = self.roots();
            let conditional: FxHashSet<_> =
                self.all.units.iter().copied().filter(|&it| self.is_conditional(it)).collect();
            roots
                .pruning
                .iter_mut()
                .for_each(|it| it.left_out.retain(|unit| !conditional.contains(unit)));
            for unit in mark(model, &roots).units {
                let is_run = running.contains(&unit)
                    || model.crate_of(unit) == CrateId::SOLUTION
                    || !self.is_function(unit);
                let depends_on_cfg = conditional.contains(&unit) || is_run && self.is_open(unit);
                if !depends_on_cfg {
                    continue;
                }
                seeds.extend(model[unit].is_code().then_some(unit));
                self.add_alternatives(unit, &mut seeds);
            }
            let units = seeds.iter().copied().collect();
            let reached =
                mark(model, &Roots { units, whole: self.roots.whole.clone(), ..Roots::default() });
            self.spared.extend(&reached.units);
            let spared_traits: Vec<_> =
                seeds.iter().flat_map(|&it| self.traits_of_parameters(it)).collect();
            let implements_one = |&&unit: &&UnitId| {
                model.impl_head(unit).is_some_and(|it| spared_traits.contains(&it.trait_name))
            };
            let impls =
                self.all.units.iter().filter(implements_one).flat_map(|&it| model.contents(it));
            seeds.extend(
                impls
                    .filter(|&it| {
                        self.all.has(it)
                            && self.declarations_of(it).iter().all(|&it| reached.has(it))
                    })
                    .collect::<Vec<_>>(),
            );
            if seeds.len() == known {
                return;
            }
        }
    }

    /// The traits through which generic code can reach the impls of its callers' types.
    fn traits_of_parameters(&self, unit: UnitId) -> Vec<Name> {
        let model = self.model;
        if !self.is_function(unit) {
            return Vec::new();
        }
        let mut heads =
            Vec::from_iter([unit].into_iter().chain(
                model.container(unit).filter(|_| matches!(model[unit].kind, Kind::Member(_))),
            ));
        let (mut names, mut next) = (
            Vec::from_iter(
                heads
                    .iter()
                    .filter(|&&it| matches!(model[it].kind, Kind::Trait))
                    .map(|&it| model[it].name),
            ),
            0,
        );
        while let Some(item) = heads.get(next).and_then(|&it| model[it].node.as_ref()) {
            let parts = item.children().filter(|it| {
                !matches!(it.kind(), SyntaxKind::ASSOC_ITEM_LIST | SyntaxKind::BLOCK_EXPR)
            });
            let bounds = parts
                .flat_map(|it| it.descendants())
                .filter(|it| it.kind() == SyntaxKind::TYPE_BOUND);
            let own: Vec<_> = bounds
                .filter_map(|it| it.child(SyntaxKind::PATH_TYPE)?.child(SyntaxKind::PATH))
                .map(|it| segments_of(&it).0.last())
                .collect();
            let traits = self
                .bounds_of(heads[next])
                .into_iter()
                .filter(|(name, _)| own.contains(name))
                .flat_map(|it| it.1);
            heads.extend(traits.filter(|it| !heads.contains(it)).collect::<Vec<_>>());
            names.extend(own.iter().flat_map(|name| std_names::supertraits(name)).chain(&own));
            next += 1;
        }
        names
    }

    /// Adds what a path of `unit` means on other judges, with the members of a type.
    fn add_alternatives(&self, unit: UnitId, seeds: &mut FxHashSet<UnitId>) {
        let model = self.model;
        let steps = self
            .all
            .facts(model, unit)
            .flat_map(|it| &it.references)
            .flat_map(|it| &it.resolution.steps);
        let chosen = steps.filter(|step| step.via.iter().any(|&it| self.is_conditional(it)));
        for def in chosen
            .flat_map(|step| &step.defs)
            .filter_map(Def::unit)
            .filter(|&it| matches!(model[it].kind, Kind::Struct | Kind::Enum { .. }))
        {
            let is_of_it = |&&it: &&UnitId| {
                model
                    .impl_head(it)
                    .is_some_and(|head| head.of_type.iter().flatten().any(|&it| it == def))
            };
            if seeds.insert(def) {
                seeds.extend(
                    self.all
                        .units
                        .iter()
                        .filter(is_of_it)
                        .flat_map(|&it| model.contents(it))
                        .filter(|&it| self.all.has(it)),
                );
            }
        }
    }

    fn tests_unprobed_flags(&self, unit: UnitId) -> bool {
        let (model, facts) = (self.model, self.model.facts(unit));
        let is_chosen = |&call: &CallId| match model[call].expander {
            Expander::Rules { definition, .. } => {
                model[call].guard.is_some() && self.is_conditional(definition)
            }
            _ => false,
        };
        facts.open_flags.iter().any(|flag| !self.probed.contains(flag))
            || facts.calls.iter().any(is_chosen)
    }

    /// Whether a flag that was not probed decides if `unit` exists.
    fn is_conditional(&self, unit: UnitId) -> bool {
        let model = self.model;
        let holders = model.holders(unit).take_while(|&it| {
            !model[it].condition.is_certain || matches!(model[it].kind, Kind::Site(_))
        });
        !model[unit].condition.is_certain
            && holders
                .filter(|&it| {
                    model[it].condition.is_optional
                        || !model[it].is_code()
                        || !model[it].calls().is_empty()
                })
                .any(|it| self.tests_unprobed_flags(it))
    }

    /// Whether such a flag decides what `unit` does, or what a type or constant that it names is.
    fn is_open(&mut self, unit: UnitId) -> bool {
        if let Some(&known) = self.is_open.get(&unit) {
            return known;
        }
        self.is_open.insert(unit, false);
        let (model, facts) = (self.model, self.model.facts(unit));
        let steps = facts.references.iter().flat_map(|it| &it.resolution.steps);
        let is_open = model[unit].is_code() && self.tests_unprobed_flags(unit)
            || steps.into_iter().any(|step| {
                let mut defs = step.defs.iter().filter_map(Def::unit);
                defs.any(|def| match model[def].kind {
                    // A constant can only choose a branch, which the compiler then leaves out.
                    Kind::Constant
                        if !model[def].node.as_ref().is_some_and(|it| it.has_word("bool")) =>
                    {
                        false
                    }
                    Kind::Alias | Kind::Constant => self.is_conditional(def) || self.is_open(def),
                    _ => {
                        !self.is_conditional(def)
                            && step.via.iter().any(|&it| self.is_conditional(it))
                            && step.defs.len() > 1
                    }
                })
            });
        self.is_open.insert(unit, is_open);
        is_open
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}
