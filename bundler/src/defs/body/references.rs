//! Binds the paths in code, and notes the names that may be members.

use super::Walker;
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::resolve::paths::Rules;
use crate::defs::*;
use crate::syntax::item::{Node, Syntax};

impl Walker<'_> {
    /// Resolves `path` as far as that takes no types, and notes its other names as members.
    pub(super) fn refer_to_names(&mut self, path: Path, namespace: Namespace) {
        if path.is_lone() {
            if path.first() != "Self" && !self.is_generic(path.first(), namespace) {
                self.refer(path, namespace, Role::Code);
            }
            return;
        }
        let names: Vec<_> = path.segments.iter().map(|segment| segment.name).collect();
        self.facts.shows_debug |= names.ends_with(&["Debug", "fmt"]);
        let first_namespace = if names.len() == 1 { namespace } else { Namespace::Type };
        let (resolved, usage) = match path.first() {
            "Self" => (1, self.usage_on_self()),
            name if path.global.is_none() && self.is_generic(name, first_namespace) => {
                (1, Usage::TraitMember)
            }
            first => {
                let resolution = self.refer(path, namespace, Role::Code);
                let is_foreign = std_names::is_in_prelude(first);
                match resolution.targets() {
                    // A module that is named like a primitive type leaves the type its functions.
                    [] => (
                        resolution.steps.len().max(2) - 1,
                        if is_foreign { Usage::TraitMember } else { Usage::Unknown },
                    ),
                    targets => (resolution.steps.len(), self.usage_on(targets)),
                }
            }
        };
        for (index, &name) in names.iter().enumerate().skip(resolved) {
            self.mention(
                name,
                if index == resolved || usage == Usage::Unknown {
                    usage
                } else {
                    self.usage_further_on(usage)
                },
            );
        }
    }

    /// After `A::B::`, a type may have come from an associated type, and so be any.
    fn usage_further_on(&self, first: Usage) -> Usage {
        let is_std = self.facts.references.last().is_some_and(|it| {
            matches!(it.targets(), [Def::Foreign(Owner::Std, "std" | "core" | "alloc")])
        });
        if is_std { first } else { Usage::Unknown }
    }

    fn usage_on(&self, targets: &[Def]) -> Usage {
        match *targets {
            [Def::Unit(unit)]
                if matches!(
                    self.model[unit].kind,
                    Kind::Struct | Kind::Enum { .. } | Kind::Trait
                ) =>
            {
                Usage::MemberOf(unit)
            }
            _ if targets.iter().all(|def| def.unit().is_none()) => Usage::TraitMember,
            _ => Usage::Unknown,
        }
    }

    fn usage_on_self(&self) -> Usage {
        let head =
            self.model.container(self.unit).and_then(|container| self.model.impl_head(container));
        match head.map(|head| &head.of_type[..]) {
            Some([part]) if part.len() == 1 => Usage::MemberOf(part[0]),
            _ => Usage::Unknown,
        }
    }

    /// A lone name among generic arguments may be a type or a constant.
    pub(super) fn is_constant(&self, path: &Path) -> bool {
        let model = self.model;
        let resolve = |namespace| model.resolve(path, self.at, namespace, Rules::Code);
        let is_type = |def: &Def| def.unit().is_some_and(|it| model[it].module().is_none());
        let is_value =
            |def: &Def| def.unit().is_none_or(|it| matches!(model[it].kind, Kind::Constant));
        !resolve(Namespace::Type).targets().iter().any(is_type)
            && resolve(Namespace::Value).targets().iter().any(is_value)
    }

    /// Whether a condition that is `path` may have another constant value on the judge.
    pub(super) fn may_be_a_constant_condition(&self, path: &Path) -> bool {
        !(path.is_lone() && self.is_local(path.first())
            || self.is_static_mut(path)
            || self.only_asks_for_drop_glue(path.last()))
    }

    /// Whether the crate defines each constant of this name as `needs_drop::<T>()`, which no judge changes.
    fn only_asks_for_drop_glue(&self, name: Name) -> bool {
        let model = self.model;
        let namesakes =
            model[self.context().krate].units().into_iter().filter(|&it| model[it].name == name);
        let asks = |unit: UnitId| {
            let value = match model[unit].node.as_ref().map(Node::syntax) {
                Some(Syntax::ImplItem(item)) => match &**item {
                    syn::ImplItem::Const(it) => Some(&it.expr),
                    _ => None,
                },
                Some(Syntax::TraitItem(item)) => match &**item {
                    syn::TraitItem::Const(it) => it.default.as_ref().map(|it| &it.1),
                    _ => None,
                },
                _ => None,
            };
            let Some(syn::Expr::Call(call)) = value else { return false };
            matches!(&*call.func, syn::Expr::Path(it) if it.path.segments.last().is_some_and(|it| it.ident == "needs_drop"))
        };
        namesakes.map(asks).reduce(|all, next| all && next).unwrap_or(false)
    }

    fn is_static_mut(&self, path: &Path) -> bool {
        let resolution = self.model.resolve(path, self.at, Namespace::Value, Rules::Code);
        resolution.targets().iter().filter_map(Def::unit).any(|it| self.model[it].is_static_mut())
    }

    pub(super) fn walk_import(&mut self) {
        let Some(import) = self.model[self.unit].import() else { return };
        for namespace in Namespace::ALL {
            let resolution = Resolution::clone(&self.model.resolve_import(self.unit, namespace));
            if !resolution.steps.is_empty() {
                self.record(import.path.clone(), namespace, resolution, Role::Import);
            }
        }
    }

    pub(super) fn mention(&mut self, name: Name, usage: Usage) {
        self.facts.mentions.push(Mention { name, scope: self.at.scope, usage });
    }

    /// Resolves `path` here, and records the answer.
    pub(super) fn refer(&mut self, path: Path, namespace: Namespace, role: Role) -> Resolution {
        let rules = if role == Role::Visibility { Rules::Import } else { Rules::Code };
        let resolution = self.model.resolve(&path, self.at, namespace, rules);
        let is_standard =
            resolution.targets().iter().all(|def| matches!(def, Def::Foreign(Owner::Std, _)));
        if path.last() == "type_name"
            && is_standard
            && role == Role::Code
            && self.condition.is_certain
        {
            self.warn_of_new_place("`type_name`", path.segments[0].token);
        }
        // Most paths are `u64`, `Some` and the like, of which nothing more need be known.
        let is_plain = path.is_lone()
            && namespace != Namespace::Macro
            && resolution.steps.iter().all(|it| {
                it.defs.is_empty() && it.unknown_sources.is_empty() && it.shadows.is_empty()
            })
            && std_names::added_in_2021(path.first()).is_none();
        if !is_plain {
            self.record(path, namespace, resolution.clone(), role);
        }
        resolution
    }

    pub(super) fn record(
        &mut self,
        path: Path,
        namespace: Namespace,
        resolution: Resolution,
        role: Role,
    ) {
        let (scope, is_certain) = (self.at.scope, self.condition.is_certain);
        self.facts.references.push(Reference {
            path,
            namespace,
            resolution,
            scope,
            role,
            is_certain,
        });
    }
}
