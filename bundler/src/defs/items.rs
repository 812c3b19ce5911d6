//! Turns one item into units, and binds its names.

use super::attributes::Attributes;
use super::collect::{Collector, List, Place};
use super::*;
use crate::base::name::Name;
use crate::project::CrateId;
use crate::syntax::token::Tokens;
use crate::syntax::tree::{Node, SyntaxKind};

/// The name that `node` declares.
pub fn name_of(node: &Node) -> Name {
    node.child(SyntaxKind::NAME).map_or("", |name| name.first_token().name())
}

impl Collector<'_> {
    /// Declares `node`. Its first `inert` custom attributes are known to be no macros.
    pub(super) fn declare(&mut self, node: &Node, place: &Place, inert: usize) {
        use SyntaxKind::*;
        let model = self.model;
        let attributes = self.read_attributes(node, place).finish();
        let unit = Unit {
            name: name_of(node),
            condition: place.condition.with(&attributes),
            ..self.unit(Kind::Disabled, node, place)
        };
        if !attributes.is_enabled() || node.kind() == MACRO_DEF {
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
        let id = match node.kind() {
            MODULE => return self.declare_module(node, place, &attributes),
            USE => self.declare_use(unit, node, place),
            EXTERN_CRATE => self.declare_extern_crate(unit, node, place, &attributes),
            MACRO_RULES => self.declare_macro(unit, &attributes),
            MACRO_CALL => self.declare_site(Form::Items, unit, place),
            _ if place.list == List::Members => {
                model.add_unit(Unit { kind: Kind::Member(member_kind(node)), ..unit })
            }
            _ => self.declare_plain(unit, node, place),
        };
        model.annotate(id, &attributes);
        for derive in attributes.named("derive").filter(|_| may_use_proc_macros) {
            for path in derive.parts() {
                let form = Form::Derive { path: node.tokens().extent(&path), item: id };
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
        use Namespace::{Type, Value};
        use SyntaxKind::*;
        let variants = || {
            node.children_of(VARIANT_LIST)
                .flat_map(|it| it.children_of(VARIANT))
                .map(|it| name_of(&it))
        };
        let (kind, namespaces): (Kind, &[Namespace]) = match node.kind() {
            FN => (Kind::Function, &[Value]),
            CONST | STATIC => (Kind::Constant, &[Value]),
            STRUCT if node.child(RECORD_FIELD_LIST).is_none() => (Kind::Struct, &[Type, Value]),
            STRUCT | UNION => (Kind::Struct, &[Type]),
            ENUM => (Kind::Enum { variants: variants().collect() }, &[Type]),
            TYPE_ALIAS => (Kind::Alias, &[Type]),
            TRAIT => (Kind::Trait, &[Type]),
            IMPL => (
                Kind::Impl { of_trait: node.keyword("for").is_some(), head: Default::default() },
                &[],
            ),
            _ => (Kind::ExternBlock, &[]),
        };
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
        if let Some(members) = node.child(ASSOC_ITEM_LIST) {
            let inside = Place {
                parent: unit,
                list: List::Members,
                condition: condition.inside(),
                ..place.clone()
            };
            self.declare_all(&members, &inside);
        } else if let Some(items) = node.child(EXTERN_ITEM_LIST) {
            let condition = Condition { is_optional: condition.is_optional, ..condition.inside() };
            self.declare_all(
                &items,
                &Place { parent: unit, list: List::Items, condition, ..place.clone() },
            );
        }
        unit
    }

    pub(super) fn visibility(&self, node: &Node, scope: ScopeId) -> Visibility {
        let (model, module) = (self.model, self.model.module_of(scope));
        let Some(written) = node.child(SyntaxKind::VISIBILITY) else {
            return Visibility::Within(module);
        };
        let Some(inner) = written.child(SyntaxKind::VISIBILITY_INNER) else {
            return Visibility::Public;
        };
        // Such a path can only name an ancestor, so counting its segments finds it.
        let ancestors: Vec<_> = model.ancestors(module).filter(|&it| !model[it].is_block).collect();
        let root = ancestors.len() - 1;
        let names: Vec<_> = node.tokens()[inner.range()]
            .iter()
            .filter(|it| it.is_name())
            .map(|it| it.name())
            .collect();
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
            calls_own_macros: export.is_some_and(|it| {
                it.arguments().any(|at| it.tokens.text(at) == "local_inner_macros")
            }),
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

fn member_kind(node: &Node) -> Member {
    let parameters =
        node.child(SyntaxKind::PARAM_LIST).filter(|it| it.child(SyntaxKind::SELF_PARAM).is_some());
    match parameters {
        Some(list) => {
            let count = list.children_of(SyntaxKind::PARAM).count();
            Member::Method { arguments: (!list.has_word("cfg")).then_some(count) }
        }
        None if node.kind() == SyntaxKind::TYPE_ALIAS => Member::Type,
        None => Member::Associated,
    }
}

impl Model {
    /// Lets paths reach the macro `definition` as a public name of `module`.
    pub(super) fn export_macro(&self, definition: UnitId, module: ScopeId) {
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
            details.export.set(Some(export));
        }
    }

    pub(super) fn may_use_proc_macros(&self, krate: CrateId) -> bool {
        let is_procedural = |&other: &CrateId| self.graph[other].is_proc_macro();
        *self[krate]
            .may_use_proc_macros
            .get_or_init(|| self.graph.closure(krate).iter().any(is_procedural))
    }
}
