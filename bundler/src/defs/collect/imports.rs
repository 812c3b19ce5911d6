//! Declares `use` and `extern crate` items.

use super::{Collector, Place};
use crate::base::name::{Name, spelled};
use crate::base::std_names;
use crate::defs::cfg::annotations::TOOLS;
use crate::defs::cfg::attributes::Attributes;
use crate::defs::resolve::paths::Segment;
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::item::{Node, Syntax};
use crate::syntax::spans;
use crate::syntax::token::TokenList;
use crate::syntax::use_tree::{Branch, End};
use std::ops::Range;

impl Collector<'_> {
    pub(in crate::defs) fn declare_use(
        &mut self,
        unit: Unit,
        node: &Node,
        item: &syn::ItemUse,
        place: &Place,
    ) -> UnitId {
        let (model, leaves) = (self.model, leaves_of(node.tokens(), item));
        if leaves.iter().all(|leaf| self.is_of_tool(leaf.import.path.first(), place))
            && !leaves.is_empty()
        {
            return model.add_unit(unit);
        }
        let condition = Condition { own: None, added: None, ..unit.condition };
        let item = model.add_unit(Unit { kind: Kind::Use, ..unit });
        let (inside, visibility) = (
            Place { parent: item, condition, ..place.clone() },
            self.visibility(node, place.scope),
        );
        for Leaf { range, name, import } in leaves {
            // What the solution defines itself comes first. Snippets' own names are known not to clash.
            let is_snippets = |import: &Import| import.path.first() == "crate";
            let is_beside = |it: &Binding| {
                model[it.unit].is_snippet_import
                    && is_snippets(&import)
                    && model[it.unit].import().is_some_and(is_snippets)
            };
            if place.is_snippet_import
                && name != "_"
                && !model[place.scope].bindings_of(name).iter().all(is_beside)
            {
                continue;
            }
            let tree = Node::new(node.tokens(), range, Syntax::Import);
            let unit =
                model.add_unit(Unit { name, ..self.unit(Kind::Import(import), &tree, &inside) });
            let binding = Binding { unit, namespace: None, visibility };
            match name {
                "" => model[place.scope].table_mut().globs.push(binding),
                _ => model.bind(place.scope, name, binding),
            }
        }
        item
    }

    /// Without their annotations a library has no use for these crates, and a plain folder lacks them.
    fn is_of_tool(&self, krate: &str, place: &Place) -> bool {
        TOOLS.contains(&krate) && self.model[place.scope].krate != CrateId::SOLUTION
    }

    pub(in crate::defs) fn declare_extern_crate(
        &mut self,
        unit: Unit,
        node: &Node,
        item: &syn::ItemExternCrate,
        place: &Place,
        attributes: &Attributes,
    ) -> UnitId {
        let model = self.model;
        let target = node.tokens().name_of(&item.ident);
        if self.is_of_tool(target, place) {
            return model.add_unit(unit);
        }
        let name = item.rename.as_ref().map_or(target, |(_, name)| node.tokens().name_of(name));
        let name = if name == "_" { "" } else { name };
        let unit = model.add_unit(Unit { kind: Kind::ExternCrate { target }, name, ..unit });
        let visibility = self.visibility(node, place.scope);
        model.bind(
            place.scope,
            name,
            Binding { unit, namespace: Some(Namespace::Type), visibility },
        );
        if model[place.scope].parent.is_none() {
            let krate = &model[model[place.scope].krate];
            krate.extern_crates.borrow_mut().insert(name, unit);
            for attribute in attributes.named("macro_use") {
                let listed = attribute.parts().iter().map(|part| part.name()).collect();
                krate.macro_use.borrow_mut().push((unit, listed));
            }
        }
        unit
    }
}

/// One name or glob of a `use` item.
pub struct Leaf {
    range: Range<usize>,
    /// Empty for a glob.
    pub name: Name,
    pub import: Import,
}

pub fn leaves_of(tokens: &TokenList, item: &syn::ItemUse) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    add_leaves(tokens, &Branch::of(tokens, &item.tree), Path::default(), &mut leaves);
    leaves
}

/// Adds each leaf of `branch`, which follows `prefix`. An empty group counts as a leaf.
fn add_leaves(tokens: &TokenList, branch: &Branch, mut prefix: Path, leaves: &mut Vec<Leaf>) {
    let is_inner = !prefix.segments.is_empty();
    prefix.global = prefix.global.or(branch.is_global.then(|| tokens.id(branch.range.start)));
    prefix
        .segments
        .extend(branch.path.iter().map(|it| Segment::at(tokens, spans::index(it.span()))));
    if let End::Group(_, branches) = &branch.end
        && !branches.is_empty()
    {
        return branches.iter().for_each(|it| add_leaves(tokens, it, prefix.clone(), leaves));
    }
    let is_glob = matches!(branch.end, End::Glob);
    let is_self = is_inner && !is_glob && prefix.last() == "self";
    let own_self = is_self.then(|| prefix.segments.pop()).flatten().map(|segment| segment.token);
    let name = match branch.end {
        End::Name(rename) => rename.map_or(prefix.last(), |it| tokens.name_of(it)),
        End::Glob => "",
        End::Group(..) => "_",
    };
    let (is_renamed, is_empty_group) =
        (matches!(branch.end, End::Name(Some(_))), matches!(branch.end, End::Group(..)));
    let import = Import { path: prefix, is_glob, is_renamed, is_empty_group, own_self };
    leaves.push(Leaf { range: branch.range.clone(), name, import });
}

impl Import {
    /// As it would follow `use` by itself, where it binds `name`.
    pub fn spelled(&self, name: Name) -> String {
        self.renamed(&self.path.to_string(), name)
    }

    /// The same with another `path`.
    pub fn renamed(&self, path: &str, name: Name) -> String {
        match path.rsplit("::").next() {
            _ if self.is_glob => format!("{path}::*"),
            Some(last) if last.trim_start_matches("r#") == name => path.to_owned(),
            _ => format!("{path} as {}", spelled(name)),
        }
    }
}

impl Model {
    /// Whether the import or `extern crate` names nothing but what runs in the compiler.
    pub fn is_only_procedural(&self, unit: UnitId) -> bool {
        self.may_use_proc_macros(self.crate_of(unit))
            && self.are_procedural(
                &Namespace::ALL.map(|namespace| self.meaning(unit, namespace).defs).concat(),
            )
    }

    pub fn are_procedural(&self, defs: &[Def]) -> bool {
        !defs.is_empty()
            && defs.iter().all(|def| {
                def.unit().is_some_and(|it| self.graph[self.crate_of(it)].is_proc_macro())
            })
    }

    /// Whether `extern crate name` finds a crate in `user`.
    pub fn knows_crate(&self, user: CrateId, name: Name) -> bool {
        name == "self"
            || self.graph[user].dependencies.contains_key(name)
            || std_names::is_crate(name)
    }
}
