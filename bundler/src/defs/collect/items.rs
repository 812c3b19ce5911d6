//! Turns one item into units, and binds its names.

use super::{Collector, Place};
use crate::defs::cfg::attributes::Attributes;
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::item::{Node, Syntax};
use crate::syntax::parse::Container;
use syn::{Fields, ForeignItem, ImplItem, Item, TraitItem};

impl Collector<'_> {
    /// Declares `node`. Its first `inert` custom attributes are known to be no macros.
    pub(in crate::defs) fn declare(&mut self, node: &Node, place: &Place, inert: usize) {
        let model = self.model;
        let attributes = self.read_attributes(&[(node.tokens(), node.attributes())], place);
        let unit = Unit {
            name: node.name(),
            condition: place.condition.with(&attributes),
            ..self.unit(Kind::Disabled, node, place)
        };
        if !attributes.is_enabled() {
            model.add_unit(unit);
            return;
        }
        let may_use_proc_macros =
            !attributes.list.is_empty() && model.may_use_proc_macros(model[place.scope].krate);
        if may_use_proc_macros && attributes.list.iter().filter(|it| it.is_custom()).count() > inert
        {
            self.declare_site(Form::Attribute(inert), unit, place);
            return;
        }
        let id = match node.item() {
            Some(Item::Mod(_)) => return self.declare_module(node, place, &attributes),
            Some(Item::Use(item)) => self.declare_use(unit, node, item, place),
            Some(Item::ExternCrate(item)) => {
                self.declare_extern_crate(unit, node, item, place, &attributes)
            }
            Some(Item::Macro(item)) if item.ident.is_some() => {
                self.declare_macro(unit, &attributes)
            }
            _ if node.macro_call().is_some() => self.declare_site(Form::Items, unit, place),
            _ => self.declare_plain(unit, node, place),
        };
        model.annotate(id, &attributes);
        for derive in attributes.named("derive").filter(|_| may_use_proc_macros) {
            for path in derive.parts() {
                let form = Form::Derive(Path::of_syn(node.tokens(), path.path()));
                let condition = model[id].condition.passed_on(derive.guard);
                let site = self.declare_site(
                    form,
                    Unit { condition, ..self.unit(Kind::Disabled, node, place) },
                    place,
                );
                model[id].derives.borrow_mut().push(site);
            }
        }
    }

    fn declare_plain(&mut self, unit: Unit, node: &Node, place: &Place) -> UnitId {
        let (kind, namespaces) = kind_of(node, place.container);
        let (name, condition) = (unit.name, unit.condition);
        let unit = self.model.add_unit(Unit { kind, ..unit });
        let visibility = self.visibility(node, place.scope);
        for &namespace in namespaces.iter().filter(|_| !name.is_empty()) {
            self.model.bind(
                place.scope,
                name,
                Binding { unit, namespace: Some(namespace), visibility },
            );
        }
        if let Some(members) = node.members() {
            let container = match node.item() {
                Some(Item::Impl(_)) => Container::Impl,
                Some(Item::Trait(_)) => Container::Trait,
                _ => Container::ExternBlock,
            };
            // The items of an `extern` block are in the scope around it.
            let is_optional = container == Container::ExternBlock && condition.is_optional;
            let condition = Condition { is_optional, ..condition.inside() };
            self.declare_all(
                members,
                &Place { parent: unit, container, condition, ..place.clone() },
            );
        }
        unit
    }

    pub(in crate::defs) fn visibility(&self, node: &Node, scope: ScopeId) -> Visibility {
        let (model, module) = (self.model, self.model.module_of(scope));
        let path = match node.visibility() {
            syn::Visibility::Inherited => return Visibility::Within(module),
            syn::Visibility::Public(_) => return Visibility::Public,
            syn::Visibility::Restricted(restriction) => &restriction.path,
        };
        // Such a path can only name an ancestor, so counting its segments finds it.
        let ancestors: Vec<_> = model.ancestors(module).filter(|&it| !model[it].is_block).collect();
        let root = ancestors.len() - 1;
        let names = Vec::from_iter(path.segments.iter().map(|it| node.tokens().name_of(&it.ident)));
        let start = if matches!(names.first(), Some(&("self" | "super"))) { 0 } else { root };
        let steps_up = names.iter().fold(start, |steps, &name| match name {
            "self" | "crate" | "$crate" => steps,
            "super" => steps + 1,
            _ => steps.saturating_sub(1),
        });
        Visibility::Within(ancestors[steps_up.min(root)])
    }

    fn declare_macro(&mut self, unit: Unit, attributes: &Attributes) -> UnitId {
        let (model, name) = (self.model, unit.name);
        let export = attributes.named("macro_export").next();
        let definition = Macro {
            is_exported: export.is_some(),
            calls_own_macros: export.is_some_and(|it| it.has_part("local_inner_macros")),
            export: Default::default(),
            rules: Default::default(),
        };
        let unit = model.add_unit(Unit { kind: Kind::Macro(definition), ..unit });
        let krate = model.crate_of(unit);
        model[krate].macros.borrow_mut().entry(name).or_default().push(unit);
        self.add_link(Some(unit));
        if export.is_some() {
            model.export_macro(unit, model.root(krate));
        }
        unit
    }
}

/// What `node` is, and the namespaces that its name is in.
fn kind_of(node: &Node, container: Container) -> (Kind, &'static [Namespace]) {
    use Namespace::{Type, Value};
    match node.syntax() {
        Syntax::Function(_) if matches!(container, Container::Impl | Container::Trait) => {
            (Kind::Member(Member::Function), &[])
        }
        Syntax::Function(_) => (Kind::Function, &[Value]),
        Syntax::Item(item) => match &**item {
            Item::Const(_) | Item::Static(_) => (Kind::Constant, &[Value]),
            Item::Struct(it) if !matches!(it.fields, Fields::Named(_)) => {
                (Kind::Struct, &[Type, Value])
            }
            Item::Struct(_) | Item::Union(_) => (Kind::Struct, &[Type]),
            Item::Enum(it) => {
                let variants = it.variants.iter().map(|it| node.tokens().name_of(&it.ident));
                (Kind::Enum { variants: variants.collect() }, &[Type])
            }
            Item::Type(_) => (Kind::Alias, &[Type]),
            Item::Trait(_) | Item::TraitAlias(_) => (Kind::Trait, &[Type]),
            Item::Impl(it) => {
                (Kind::Impl { of_trait: it.trait_.is_some(), head: Default::default() }, &[])
            }
            Item::ForeignMod(_) => (Kind::ExternBlock, &[]),
            _ => (Kind::Verbatim, &[]),
        },
        Syntax::ForeignItem(item) => match **item {
            ForeignItem::Static(_) => (Kind::Constant, &[Value]),
            _ => (Kind::Alias, &[Type]),
        },
        Syntax::ImplItem(item) if matches!(**item, ImplItem::Type(_)) => {
            (Kind::Member(Member::Type), &[])
        }
        Syntax::TraitItem(item) if matches!(**item, TraitItem::Type(_)) => {
            (Kind::Member(Member::Type), &[])
        }
        Syntax::ImplItem(_) | Syntax::TraitItem(_) => (Kind::Member(Member::Constant), &[]),
        _ => (Kind::Verbatim, &[]),
    }
}

impl Model {
    /// Lets paths reach the macro `definition` as a public name of `module`.
    pub(in crate::defs) fn export_macro(&self, definition: UnitId, module: ScopeId) {
        let name = self[definition].name;
        let mut bound = self[module].bindings_of(name).into_iter().map(|binding| binding.unit);
        let export = bound
            .find(|&unit| matches!(self[unit].kind, Kind::Export { .. }))
            .unwrap_or_else(|| {
                let unit = self.add_implied_unit(
                    Kind::Export { definitions: Default::default() },
                    name,
                    module,
                );
                self.bind(
                    module,
                    name,
                    Binding {
                        unit,
                        namespace: Some(Namespace::Macro),
                        visibility: Visibility::Public,
                    },
                );
                unit
            });
        if let (Kind::Export { definitions }, Some(details)) =
            (&self[export].kind, self[definition].as_macro())
        {
            definitions.borrow_mut().push(definition);
            self[module].cache.invalidate();
            details.export.set(Some(export));
        }
    }

    pub(in crate::defs) fn may_use_proc_macros(&self, krate: CrateId) -> bool {
        let is_procedural = |&other: &CrateId| self.graph[other].is_proc_macro();
        *self[krate]
            .may_use_proc_macros
            .get_or_init(|| self.graph.closure(krate).iter().any(is_procedural))
    }
}
