//! Binds the paths in code, and notes the names that may be members.

use super::Walker;
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::paths::{Rules, Segment};
use crate::defs::*;
use crate::syntax::token::Tokens;
use crate::syntax::tree::{Node, SyntaxKind};

fn segment_nodes(path: &Node) -> Vec<Node> {
    let paths = std::iter::successors(Some(path.clone()), |path| path.child(SyntaxKind::PATH));
    let mut segments: Vec<_> =
        paths.filter_map(|path| path.child(SyntaxKind::PATH_SEGMENT)).collect();
    segments.reverse();
    segments
}

/// The names of `path`, and whether they follow a `<Type>::`.
pub fn segments_of(path: &Node) -> (Path, bool) {
    let (tokens, start) = (path.tokens(), path.range().start);
    let names =
        segment_nodes(path).into_iter().filter_map(|segment| segment.child(SyntaxKind::NAME_REF));
    let segments = names.map(|name| Segment::at(tokens, name.range().start)).collect();
    (
        Path { global: (tokens.text(start) == ":").then(|| tokens.id(start)), segments },
        tokens.text(start) == "<",
    )
}

impl Walker<'_> {
    /// Walks a node that begins with a path in `namespace`.
    pub(super) fn walk_with_path(&mut self, node: &Node, namespace: Namespace) {
        for child in node.children() {
            match child.kind() {
                SyntaxKind::PATH => {
                    self.walk_path(&child, namespace, node.kind() == SyntaxKind::PATH_EXPR)
                }
                _ => self.walk_child(node, &child),
            }
        }
    }

    fn walk_path(&mut self, node: &Node, namespace: Namespace, may_be_local: bool) {
        if node.range().len() == 1 {
            let name = node.first_token().name();
            let is_local = may_be_local && (name == "self" || self.use_local(node, None));
            if !is_local && name != "Self" && !self.is_generic(name, namespace) {
                self.refer(Path::of(node.tokens(), &[node.range().start]), namespace, Role::Code);
            }
            return;
        }
        segment_nodes(node).iter().for_each(|segment| self.walk_children(segment));
        let (path, is_projection) = segments_of(node);
        let names: Vec<_> = path.segments.iter().map(|segment| segment.name).collect();
        let first_namespace = if names.len() == 1 { namespace } else { Namespace::Type };
        let (resolved, usage) = match path.first() {
            _ if is_projection => (0, Usage::Unknown),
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
                    self.usage_further_on(usage, is_projection)
                },
            );
        }
    }

    /// After `A::B::`, a type may have come from an associated type, and so be any.
    fn usage_further_on(&self, first: Usage, is_projection: bool) -> Usage {
        let is_std = self.facts.references.last().is_some_and(|it| {
            matches!(it.targets(), [Def::Foreign(Owner::Std, "std" | "core" | "alloc")])
        });
        if is_std && !is_projection { first } else { Usage::Unknown }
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
    pub(super) fn walk_generic_argument(&mut self, argument: &Node) {
        let path = argument.child(SyntaxKind::PATH_TYPE).and_then(|it| it.child(SyntaxKind::PATH));
        let is_constant = |path: &Node| {
            let (path, is_projection) = segments_of(path);
            let resolve = |namespace| self.model.resolve(&path, self.at, namespace, Rules::Code);
            let is_type =
                |def: &Def| def.unit().is_some_and(|it| self.model[it].module().is_none());
            let is_value = |def: &Def| {
                def.unit().is_none_or(|it| matches!(self.model[it].kind, Kind::Constant))
            };
            !is_projection
                && !resolve(Namespace::Type).targets().iter().any(is_type)
                && resolve(Namespace::Value).targets().iter().any(is_value)
        };
        path.filter(is_constant).inspect(|path| self.walk_path(path, Namespace::Value, false));
        self.walk_children(argument);
    }

    pub(super) fn walk_visibility(&mut self, restriction: &Node) {
        for path in restriction.children_of(SyntaxKind::PATH) {
            self.refer(segments_of(&path).0, Namespace::Type, Role::Visibility);
        }
    }

    pub(super) fn walk_method_call(&mut self, call: &Node) {
        let name = call.child(SyntaxKind::NAME_REF).map_or("", |name| name.first_token().name());
        let arguments: Vec<_> =
            call.children_of(SyntaxKind::ARG_LIST).flat_map(|list| list.children()).collect();
        let is_counted = arguments.iter().all(|argument| argument.first_token().text != "#");
        self.mention(
            name,
            if is_counted { Usage::Method(arguments.len()) } else { Usage::Unknown },
        );
        let was_diagnostic = self.is_diagnostic;
        for child in call.children() {
            self.is_diagnostic =
                was_diagnostic || name == "expect" && child.kind() == SyntaxKind::ARG_LIST;
            self.walk_child(call, &child);
        }
        self.is_diagnostic = was_diagnostic;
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
            && resolution
                .steps
                .iter()
                .all(|it| it.defs.is_empty() && it.doubts.is_empty() && it.shadows.is_empty())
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
