//! Records the names that live code takes from a prelude which a bundle does not have.

use super::reach::{Scope, Site};
use super::{Shaker, SolutionPath};
use crate::base::syntax::Name;
use crate::load::{Expansion, Kind, ModuleId, UnitId};
use crate::project::CrateId;
use crate::resolve::{Namespace, Origin, Path, Resolution, std_names};

impl Shaker<'_> {
    /// Records what must be added or rewritten for the first name of `path` to be found.
    /// `scope` holds what the blocks around it declare.
    pub(super) fn note_origin(
        &mut self,
        site: Site,
        path: &Path,
        resolution: &Resolution,
        in_block_module: bool,
        scope: &Scope,
    ) {
        let name = Name::from(path.first());
        let is_solution = self.program[site.module].krate == CrateId::SOLUTION;
        let is_from_root = path.is_global || path.is_import;
        match &resolution.origin {
            Some(Origin::Std(_)) if is_solution => {}
            Some(Origin::Std(krate)) if is_from_root => {
                self.shaken.std_crates.insert(krate.clone());
            }
            None if is_from_root && name == "core" && !is_solution => {
                self.shaken.std_crates.insert(name.clone());
            }
            _ => {}
        }
        let Some(origin) = resolution
            .origin
            .clone()
            .filter(|origin| !(is_solution && matches!(origin, Origin::Std(_))))
        else {
            return;
        };
        let written_use = self.program[site.unit].parent.filter(|&parent| {
            let is_in_call =
                |unit: UnitId| matches!(self.program[unit].kind, Kind::Call(Expansion::Analysed));
            matches!(self.program[parent].kind, Kind::Use)
                && !self.program[parent].parent.is_some_and(is_in_call)
        });
        let offset = is_solution
            .then(|| self.program.sources.solution_range(path.span))
            .flatten()
            .map(|range| range.start);
        match (offset, written_use) {
            (Some(offset), _) if is_from_root || in_block_module => {
                let path = SolutionPath { name, origin, is_only_in_root: true };
                let is_in_root = self.program[site.module].parent.is_none() && !in_block_module;
                self.shaken.rebased_in_solution.entry(offset).or_insert(path).is_only_in_root &=
                    is_in_root;
            }
            (None, Some(item)) if !is_solution => {
                self.shaken.rebased.insert((item, name), origin);
            }
            _ if path.is_global => {}
            // An import is a name that other code can see, so a path is rewritten wherever that is sure.
            _ if !is_solution && self.is_sure(site, path, &origin, scope) => {
                self.shaken
                    .spelled_out
                    .entry((site.module, path.span.start()))
                    .or_default()
                    .push((path.span, origin));
            }
            _ => {
                let namespace = if matches!(origin, Origin::Macro(_)) {
                    Namespace::Macro
                } else {
                    Namespace::Type
                };
                self.shaken
                    .implicit
                    .entry(site.module)
                    .or_default()
                    .insert((name, namespace), origin);
            }
        }
    }

    /// Whether `path` is printed where it was written, and can mean nothing but `origin` there.
    fn is_sure(&self, site: Site, path: &Path, origin: &Origin, scope: &Scope) -> bool {
        let may_be_hidden = scope.locals.contains(path.first())
            || scope
                .imports
                .iter()
                .any(|import| import.name.as_ref().is_none_or(|name| name == path.first()));
        let is_inlined = match origin {
            Origin::Crate(krate) => {
                path.segments.len() > 1 && !self.program.graph[*krate].is_excluded()
            }
            Origin::Macro(_) => !path.is_import,
            Origin::Std(_) | Origin::Glob(_) => false,
        };
        is_inlined && !site.is_loose && !may_be_hidden && !self.program.is_expanded(site.unit)
    }

    pub(super) fn note_prelude_use(&mut self, module: ModuleId, name: &str) {
        if let Some(path) = std_names::added_in_2021(name) {
            self.shaken.prelude_2021.entry(module).or_default().insert(path);
        }
    }
}
