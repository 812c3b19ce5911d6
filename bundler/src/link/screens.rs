//! Keeps a module from showing a name that it does not have in the end.
//!
//! rustc resolves imports in rounds, and an import takes what a module shows at the time. A crate is
//! complete before another looks into it, but a module of the bundle is not. An outsider may then
//! find a name private, as only the narrower of two globs has brought it so far. Or it may get a
//! glob's name, as the private import that hides it is still to come.
//!
//! In both cases the glob adds nothing by that name. So it is led through a screen: a module that
//! passes on all but that name.

use super::Linker;
use crate::base::edit::Edit;
use crate::base::name::{Name, absolute_path, spelled};
use crate::defs::*;
use crate::project::CrateId;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// A name in one namespace.
type Key = (Name, Namespace);

/// Each segment of `reference` that was looked up, with what was found.
fn lookups(reference: &Reference) -> impl Iterator<Item = (Key, &Found)> {
    let (segments, steps) = (&reference.path.segments, &reference.resolution.steps);
    segments.iter().zip(steps).enumerate().map(|(index, (segment, step))| {
        let is_last = index + 1 == segments.len();
        ((segment.name, if is_last { reference.namespace } else { Namespace::Type }), &**step)
    })
}

impl Linker<'_> {
    pub(super) fn screen_globs(&mut self) {
        let (model, live) = (self.model, self.live);
        if !self.layout.dissolved.is_empty() || live.libraries(model).is_empty() {
            return;
        }
        let facts = live.units.iter().flat_map(|&unit| live.facts(model, unit));
        let references = facts.flat_map(|it| &it.references);
        let is_early = |it: &&Reference| match it.role {
            Role::Call => !it.path.is_lone(),
            role => role == Role::Import,
        };
        let (mut supplied, mut hidden) = (BTreeSet::new(), BTreeSet::new());
        for reference in references.filter(is_early) {
            for (key, step) in lookups(reference) {
                let globs = step.via.iter().filter(|&&it| self.is_glob(it));
                let modules = globs.map(|&glob| model[glob].scope);
                let mut others =
                    modules.filter(|&it| !model.is_within(reference.scope, it)).peekable();
                if others.peek().is_some() && !self.is_there_in_one_round(step) {
                    supplied.extend(others.map(|module| (module, key, reference.scope)));
                }
                let hiders = step.shadows.iter().map(|it| it.binding).filter(|&it| {
                    live.has(it) && model[it].import().is_some_and(|import| !import.is_glob)
                });
                hidden.extend(hiders.filter(|_| step.defs.is_empty()).map(|import| (import, key)));
            }
        }
        let narrower = supplied
            .into_iter()
            .map(|(module, key, outsider)| (self.too_narrow_globs(module, key, outsider), key));
        let hidden = hidden.into_iter().map(|(it, key)| (self.globs_hidden_by(it, key), key));
        let mut screens = BTreeMap::<_, BTreeSet<_>>::new();
        for (globs, key) in narrower.chain(hidden) {
            for glob in globs.into_iter().filter(|&it| self.can_be_screened(it)) {
                screens.entry(glob).or_default().insert(key);
            }
        }
        screens.into_iter().for_each(|(glob, keys)| self.screen(glob, &keys));
    }

    fn can_be_screened(&self, glob: UnitId) -> bool {
        let (model, details) = (self.model, &self.model[glob]);
        let is_as_written = model.call_of(glob).is_none() && !details.is_offered;
        !details.condition.is_optional
            && (model.crate_of(glob) != CrateId::SOLUTION || is_as_written)
    }

    fn is_glob(&self, unit: UnitId) -> bool {
        self.model[unit].import().is_some_and(|it| it.is_glob)
    }

    /// Whether the imports behind `found` are of one crate and wait for no others.
    fn is_there_in_one_round(&self, found: &Found) -> bool {
        let model = self.model;
        let is_import = |&it: &UnitId| model[it].import().is_some();
        let is_waited_for =
            |it: &UnitId| is_import(it) || matches!(model[*it].kind, Kind::Export { .. });
        found.via.iter().copied().filter(is_import).all(|import| {
            let mut steps = model.facts(import).references.iter().flat_map(lookups);
            model.crate_of(import) == model.crate_of(found.via[0])
                && model.call_of(import).is_none()
                && steps.all(|(_, step)| !step.via.iter().any(is_waited_for))
        })
    }

    /// Each live glob of `module` that supplies `key`, with that supply and who can see it.
    pub(super) fn suppliers(&self, module: ScopeId, key: Key) -> Vec<(UnitId, Found, Visibility)> {
        let supply = |glob: Binding| {
            let (found, visibility) =
                self.model.supply_of(&glob, key.0, key.1, &|unit| self.live.has(unit))?;
            Some((glob.unit, found, visibility))
        };
        self.model[module].globs().into_iter().filter_map(supply).collect()
    }

    /// The globs of `module` that keep `key` from `outsider`, while another gives it the same.
    fn too_narrow_globs(&self, module: ScopeId, key: Key, outsider: ScopeId) -> Vec<UnitId> {
        let model = self.model;
        let (mut narrow, wide): (Vec<_>, Vec<_>) =
            self.suppliers(module, key).into_iter().partition(|(_, _, visibility)| {
                matches!(*visibility, Visibility::Within(it) if !model.is_within(outsider, it))
            });
        narrow.retain(|(glob, found, _)| {
            wide.iter().any(|(_, other, _)| {
                other.defs == found.defs
                    && other.via.iter().all(|&it| !model[it].condition.is_optional)
                    && !self.relies_on(&other.via, *glob, key)
            })
        });
        narrow.into_iter().map(|(glob, ..)| glob).collect()
    }

    fn globs_hidden_by(&self, import: UnitId, key: Key) -> Vec<UnitId> {
        let globs = self.suppliers(self.model[import].scope, key).into_iter().map(|it| it.0);
        globs.filter(|&glob| !self.relies_on(&[import], glob, key)).collect()
    }

    /// Whether the path of one of `imports`, or of one that they lead through, takes `key` from `glob`.
    fn relies_on(&self, imports: &[UnitId], glob: UnitId, key: Key) -> bool {
        let (model, mut pending, mut seen) = (self.model, imports.to_vec(), FxHashSet::default());
        while let Some(unit) = pending.pop() {
            if model[unit].import().is_none() || !seen.insert(unit) {
                continue;
            }
            for (sought, step) in model.facts(unit).references.iter().flat_map(lookups) {
                if sought == key && step.via.contains(&glob) {
                    return true;
                }
                pending.extend(&step.via);
            }
        }
        false
    }

    /// Puts a glob of a screen for `keys` in the place of `glob`.
    fn screen(&mut self, glob: UnitId, keys: &BTreeSet<Key>) {
        let (model, module) = (self.model, self.model[glob].scope);
        let globs = model[module].globs().into_iter().filter(|it| self.live.has(it.unit));
        let (Some((number, binding)), Some(source), Some(item)) = (
            (1..).zip(globs).find(|(_, it)| it.unit == glob),
            self.source_from_inside(glob),
            model[glob].parent.and_then(|it| model[it].node.as_ref()),
        ) else {
            return;
        };
        let visibility = match binding.visibility {
            Visibility::Public => "pub ".to_owned(),
            Visibility::Within(scope) if scope == module => String::new(),
            Visibility::Within(scope) => {
                format!("pub(in {}) ", absolute_path(&self.layout.place_of(model, scope)))
            }
        };
        let blanks = String::from_iter(keys.iter().map(|&(name, namespace)| match namespace {
            Namespace::Type => format!("struct {} {{}} ", spelled(name)),
            Namespace::Value => format!("fn {}() {{}} ", spelled(name)),
            Namespace::Macro => format!("use ::std::line as {}; ", spelled(name)),
        }));
        let screen = format!("mod __screen_{number} {{ pub use {source}::*; {blanks}}}");
        let import = format!("{visibility}use self::__screen_{number}::*;");
        self.wishes.additions.left_out.insert(glob);
        if model[module].krate == CrateId::SOLUTION {
            let text = format!("#[allow(warnings)] {screen} #[allow(warnings)] {import}");
            self.wishes.edits.push(Edit::after(item.tokens().id(item.range().end - 1), text));
        } else {
            let items = self.wishes.additions.in_modules.entry(module).or_default();
            items.insert(format!("{screen}\n{import}"));
        }
    }

    /// The path of `glob`, as a child of its module must spell it.
    fn source_from_inside(&self, glob: UnitId) -> Option<String> {
        let (model, reference) = (self.model, self.model.facts(glob).references.first()?);
        let mut path = match reference.resolution.start {
            Start::InRoot(krate) => self.layout.path_to_crate(krate),
            _ => "super".to_owned(),
        };
        for ((name, _), step) in lookups(reference) {
            match step.defs.first()?.unit()? {
                root if model[root].parent.is_none() => {
                    path = self.layout.path_to_crate(model.crate_of(root));
                }
                _ if name == "self" => {}
                _ => path = format!("{path}::{}", spelled(name)),
            }
        }
        Some(path).filter(|_| !reference.path.segments.is_empty())
    }
}
