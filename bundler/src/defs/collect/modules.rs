//! Declares modules, and reads their files.

use super::lazy::UnreadFile;
use super::module_file::ModuleFolder;
use super::{Collector, Place};
use crate::base::error::{Error, Result};
use crate::base::name::intern;
use crate::defs::cfg::attributes::Attributes;
use crate::defs::*;
use crate::syntax::item::Node;
use std::path::PathBuf;
use std::rc::Rc;

impl Collector<'_> {
    /// Declares a module for each file that an open `cfg_attr` may choose.
    pub(in crate::defs) fn declare_module(
        &mut self,
        node: &Node,
        place: &Place,
        attributes: &Attributes,
    ) {
        let (mut otherwise, mut plain) = (Vec::new(), None);
        let mut declare = |path: Option<String>, guards: Vec<&str>| {
            let guard = cfg::all(guards).as_deref().map(intern);
            self.declare_variant(
                node,
                &Place { condition: place.condition.passed_on(guard), ..place.clone() },
                path,
            );
        };
        for attribute in attributes.named("path") {
            let Some(guard) = attribute.guard else {
                plain = attribute.value();
                break;
            };
            declare(attribute.value(), [&otherwise[..], &[guard]].concat());
            otherwise.push(intern(&format!("not({guard})")));
        }
        declare(plain, otherwise);
    }

    fn declare_variant(&mut self, node: &Node, place: &Place, path: Option<String>) {
        let (model, name, krate) = (self.model, node.name(), self.model[place.scope].krate);
        let inline = node.members();
        let mut unread = None;
        // The macros of a `#[macro_use]` module are in scope with no path to them.
        let may_wait = model.lists_lazy_modules(place.scope)
            && !self.read_attributes(&[(node.tokens(), node.attributes())], place).has("macro_use");
        let (file, folder, failure) = match inline {
            Some(_) => (
                None,
                place.folder.as_ref().map(|folder| folder.inline(name, path.as_deref())),
                None,
            ),
            None => match self.find_file(node, path.as_deref(), place) {
                Ok((path, folder)) if may_wait => {
                    unread = Some(path);
                    (None, Some(folder), None)
                }
                Ok((path, folder)) => match model.read_items(&path, krate) {
                    Ok(file) => (Some(file), Some(folder), None),
                    Err(error) => (None, None, Some(error)),
                },
                Err(error) => (None, None, Some(error)),
            },
        };
        let (items, mut lists) =
            (inline.or(file.as_ref()), vec![(node.tokens(), node.attributes())]);
        lists.extend(items.map(|it| (&it.tokens, &*it.inner_attributes)));
        let attributes = self.read_attributes(&lists, place);
        let condition = place.condition.with(&attributes);
        let unit = Unit { name, condition, ..self.unit(Kind::Disabled, node, place) };
        // A file that only some systems need may well be missing.
        if !attributes.is_enabled()
            || failure.as_ref().is_some_and(|it| !condition.is_certain && it.location().is_none())
        {
            model.add_unit(unit);
            return;
        }
        let (id, folder) = (UnitId(model.units.len() as u32), folder.map(Rc::new));
        let mut module = Scope::new(krate, Some(place.scope), id);
        (module.file, module.folder) =
            (file.clone().map(Into::into).unwrap_or_default(), folder.clone());
        module.is_lazy = unread.is_some();
        // No answer can depend on a lazy module before it is read, so reading it spoils none.
        if !module.is_lazy {
            module.cache = model[place.scope].cache.for_child();
        }
        let scope = model.add_scope(module);
        model.add_unit(Unit { kind: Kind::Module(scope), ..unit });
        let visibility = self.visibility(node, place.scope);
        model.bind(
            place.scope,
            name,
            Binding { unit: id, namespace: Some(Namespace::Type), visibility },
        );
        model.annotate(id, &attributes);

        if let Some(error) = failure {
            let place = node.name_index().and_then(|at| model.location(node.tokens().id(at)));
            self.report(scope, error.at(place));
        }
        let outer_macros = self.macros;
        let inside =
            Place { scope, parent: id, condition: condition.inside(), folder, ..place.clone() };
        model[scope]
            .unread
            .set(unread.map(|path| UnreadFile { path, place: inside.clone() }.into()));
        items.inspect(|items| self.declare_all(items, &inside));
        if !attributes.has("macro_use") {
            self.macros = outer_macros;
        }
    }

    fn find_file(
        &self,
        module: &Node,
        path: Option<&str>,
        place: &Place,
    ) -> Result<(PathBuf, ModuleFolder)> {
        let (name, krate) = (module.name(), self.model[place.scope].krate);
        // After one failure, as past a limit, the rest of a crate need not be read.
        if let Some(error) = self.model[krate].error() {
            return Err(error.clone());
        }
        let folder = place
            .folder
            .as_ref()
            .ok_or_else(|| Error::new(format!("the module `{name}` has no folder")))?;
        folder.find(name, path, &self.model.sources.log)
    }

    /// In a plain folder, a fault concerns only the snippet that it is in.
    fn report(&self, module: ScopeId, error: Error) {
        let (model, krate) = (self.model, self.model[module].krate);
        if model.graph[krate].is_folder() && !model.sources.is_over_the_limit() {
            let is_file =
                |&outer: &ScopeId| model[outer].file().is_some() && model[outer].parent.is_some();
            model.add_implied_unit(
                Kind::Broken(error),
                "",
                model.ancestors(module).filter(is_file).last().unwrap_or(module),
            );
        } else {
            model.fail(krate, error);
        }
    }
}
