//! How a path is spelled. In a bundle only its first name can have lost its meaning.

use super::Linker;
use super::Risk;
use super::layout::Style;
use crate::base::edition::Edition;
use crate::base::name::{Name, absolute_path, spelled};
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::generate::{self, code};
use crate::syntax::token::Tokens;
use quote::quote;

/// What becomes of a path's first name, with any `::` before it.
pub(super) enum FirstSegment {
    Stays,
    /// It needs no edit, but this spelling would be right too.
    MayBecome(String),
    Becomes(String),
}

impl Linker<'_> {
    pub(super) fn link_reference(&mut self, reference: &Reference) {
        let is_gone = self.model.are_procedural(reference.targets());
        if is_gone || reference.role == Role::Word || reference.path.segments.is_empty() {
            return;
        }
        if reference.role == Role::Visibility {
            return self.link_visibility(reference);
        }
        if !self.reroute(reference) {
            let first_segment = self.first_segment_of(reference);
            self.respell(&reference.path, first_segment);
            self.rename_earlier_crates(reference);
        }
    }

    pub(super) fn respell(&mut self, path: &Path, first_segment: FirstSegment) {
        let (list, text) = match first_segment {
            FirstSegment::Stays => return,
            FirstSegment::MayBecome(text) => (&mut self.changes.harmless, text),
            FirstSegment::Becomes(text) => (&mut self.changes.edits, text),
        };
        let first = path.segments[0].token;
        let effect = match (text.rfind("::"), path.global) {
            _ if text.starts_with("::") => Effect::Restructure,
            (None, None) => Effect::Rename,
            _ => Effect::Respell,
        };
        match path.global {
            Some(colon) if colon.plus(2) == first => {
                list.push(Edit::replace(colon..first.plus(1), text, effect))
            }
            colon => {
                list.extend(
                    colon.map(|colon| Edit::replace(colon..colon.plus(2), "", Effect::Respell)),
                );
                list.push(Edit::replace_one(first, text, effect));
            }
        }
    }

    pub(super) fn first_segment_of(&mut self, reference: &Reference) -> FirstSegment {
        let (model, layout, Reference { path, resolution, .. }) =
            (self.model, self.layout, reference);
        let (krate, name) = (model[reference.scope].krate, spelled(path.first()));
        let is_import = reference.role == Role::Import;
        if reference.namespace == Namespace::Macro && path.is_lone() && !is_import {
            let is_right = self.is_beside_its_export(reference);
            return self.macro_name(reference).map_or(
                FirstSegment::Stays,
                if is_right { FirstSegment::MayBecome } else { FirstSegment::Becomes },
            );
        }
        // The solution is compiled in its own edition, unless another is asked for.
        let is_moved =
            krate != CrateId::SOLUTION || model.written(path.segments[0].token).0.krate != krate;
        let is_relative = is_import && is_moved && layout.may_be_2015();
        let first = resolution.steps.first().and_then(|step| step.defs.first());
        FirstSegment::Becomes(match (resolution.start, first) {
            (Start::Root(CrateId::SOLUTION), _) => return FirstSegment::Stays,
            (Start::Root(home), _) => self.path_to_root(reference, home),
            (Start::InRoot(CrateId::SOLUTION), _)
                if layout.edition.is_none_or(|it| it == Edition::E2015) =>
            {
                return FirstSegment::Stays;
            }
            (Start::InRoot(home), _) => format!("{}::{name}", layout.path_to_crate(home)),
            (Start::Extern, Some(&def)) => return self.crate_name(reference, def, is_moved),
            (Start::Scope(scope), _) if is_relative && !model[scope].is_block => {
                format!("self::{name}")
            }
            (Start::Scope(_), _) if is_relative && layout.edition.is_some() => {
                self.warn(
                    "the import",
                    path.segments[0].token,
                    "starts at an item of a block, which edition 2015 has no way to say",
                    Risk::CompileError,
                );
                return FirstSegment::Stays;
            }
            (Start::Prelude, Some(Def::Foreign(_, full))) if is_relative => full.to_string(),
            _ => return FirstSegment::Stays,
        })
    }

    /// What `crate` becomes. Near the root a relative path is shorter, unless a macro may move it.
    fn path_to_root(&self, reference: &Reference, home: CrateId) -> String {
        let (model, first) = (self.model, reference.path.segments[0].token);
        let list = model.sources.list_at(first).0;
        let next = list.index(first) + 3;
        // No relative path can import the root itself.
        let may_end_there = !list.is_path_separator(next - 2)
            || list.text(next) == "{" && list.inside(next).any(|at| list.text(at) == "self");
        let is_fixed = self.layout.style == Style::Bundle
            && matches!(reference.role, Role::Code | Role::Import)
            && model[reference.scope].krate == home
            && model.sources.call_at(first).is_none()
            && !may_end_there;
        match model.module_path(model.module_of(reference.scope)).len() {
            0 if is_fixed => "self".to_owned(),
            1 if is_fixed => "super".to_owned(),
            _ => self.layout.path_to_crate(home),
        }
    }

    /// A first name that means the crate `def`.
    fn crate_name(&mut self, reference: &Reference, def: Def, is_moved: bool) -> FirstSegment {
        let (model, layout, path) = (self.model, self.layout, &reference.path);
        let starts_at_root = path.global.is_some() || reference.role == Role::Import;
        match def {
            Def::Foreign(Owner::Std, _) if !is_moved => FirstSegment::Stays,
            Def::Foreign(owner, real) => {
                let lacks_core = layout.may_be_2015() && starts_at_root;
                let name =
                    if owner == Owner::Std && (real == "alloc" || real == "core" && lacks_core) {
                        "std"
                    } else {
                        real
                    };
                if owner != Owner::Std
                    && is_moved
                    && layout.edition == Some(Edition::E2015)
                    && !model.has_extern_crate(CrateId::SOLUTION, name)
                {
                    let name = code(spelled(name));
                    self.changes
                        .additions
                        .in_root
                        .insert(generate::lines(quote!(extern crate #name;)));
                }
                let is_hidden = || {
                    model
                        .ancestors(reference.scope)
                        .any(|it| !model.lookup(it, name, Namespace::Type, it).defs.is_empty())
                };
                match name == path.first() {
                    true => FirstSegment::Stays,
                    false if path.global.is_some() || is_hidden() => {
                        FirstSegment::Becomes(format!("::{}", spelled(name)))
                    }
                    false => FirstSegment::Becomes(spelled(name).into()),
                }
            }
            Def::Unit(root) | Def::Variant(root, _) => {
                let target = model.crate_of(root);
                let is_in_root = model[model.module_of(reference.scope)].parent.is_none()
                    && path.global.is_none();
                let is_from_root = starts_at_root
                    && model.edition_at(path.segments[0].token) == Some(Edition::E2015)
                    && layout.edition == Some(Edition::E2015);
                let is_there = !is_moved
                    && layout.name_of(target) == path.first()
                    && (is_in_root || is_from_root);
                let full = layout.path_to_crate(target);
                match target {
                    CrateId::SOLUTION if !is_moved => FirstSegment::Stays,
                    _ if is_there => FirstSegment::MayBecome(full),
                    _ => FirstSegment::Becomes(full),
                }
            }
        }
    }

    /// The crate that the root of an earlier bundle had at `step`, if it now has another name.
    pub(super) fn new_name_at(&self, step: &Found, old: Name) -> Option<Name> {
        let krate = step.via.iter().find_map(|&unit| match self.model[unit].kind {
            Kind::RootName { krate, exported: None, .. } => Some(krate),
            _ => None,
        });
        Some(self.layout.name_of(krate?)).filter(|&new| new != old)
    }

    pub(super) fn ends_at_a_renamed_crate(&self, reference: &Reference) -> bool {
        let last = reference.resolution.steps.last().filter(|_| reference.resolution.is_complete);
        last.is_some_and(|step| self.new_name_at(step, reference.path.last()).is_some())
    }

    pub(super) fn rename_earlier_crates(&mut self, reference: &Reference) {
        for (segment, step) in reference.path.segments.iter().zip(&reference.resolution.steps) {
            let renamed = self.new_name_at(step, segment.name);
            self.changes.edits.extend(
                renamed.map(|name| Edit::replace_one(segment.token, spelled(name), Effect::Rename)),
            );
        }
    }

    /// What was private to a crate becomes private to its module, so no glob or method call gains by it.
    fn link_visibility(&mut self, reference: &Reference) {
        let (model, segments) = (self.model, &reference.path.segments);
        let (first, last) = (segments[0].token, segments[segments.len() - 1].token);
        let (list, _) = model.sources.list_at(first);
        let has_in = list[..list.index(first)]
            .iter()
            .rfind(|it| it.is_visible() && it.text != ":")
            .is_some_and(|it| it.text == "in");
        let Some(target) = reference.targets().iter().find_map(|def| model[def.unit()?].module())
        else {
            return;
        };
        let is_relative = reference.resolution.start == Start::Relative;
        let (from, to) = (
            self.layout.place_of(model, model.module_of(reference.scope)),
            self.layout.place_of(model, target),
        );
        let is_as_written = model.sources.call_at(first).is_none()
            && model[reference.scope].krate != CrateId::SOLUTION;
        let text = match from.len().wrapping_sub(to.len()) {
            _ if model[target].krate == CrateId::SOLUTION => return,
            _ if self.layout.dissolved.contains(&target) || self.layout.style == Style::Pasted => {
                "crate".to_owned()
            }
            _ if is_relative => return,
            0 if is_as_written => "self".to_owned(),
            1 if is_as_written => "super".to_owned(),
            _ if has_in => absolute_path(&to),
            _ => format!("in {}", absolute_path(&to)),
        };
        self.changes.edits.push(Edit::replace(
            reference.path.global.unwrap_or(first)..last.plus(1),
            text,
            Effect::Respell,
        ));
    }

    /// A path that means `def` anywhere in the file; None if it can have none.
    pub(super) fn path_to(&self, def: Def) -> Option<String> {
        let model = self.model;
        match def {
            Def::Foreign(Owner::Std, path) => Some(
                path.split_once("::")
                    .map_or("::std".to_owned(), |(_, rest)| format!("::std::{rest}")),
            ),
            Def::Foreign(_, path) => Some(format!("::{path}")),
            Def::Variant(unit, name) => {
                Some(format!("{}::{}", self.path_to(Def::Unit(unit))?, spelled(name)))
            }
            Def::Unit(unit) => match model[unit].kind {
                Kind::Macro(_) => self.path_to_macro(unit),
                Kind::Module(module) => Some(absolute_path(&self.layout.place_of(model, module))),
                _ if model[unit].is_nested => None,
                _ => Some(absolute_path(
                    &[self.layout.place_of(model, model[unit].scope), vec![model[unit].name]]
                        .concat(),
                )),
            },
        }
    }
}
