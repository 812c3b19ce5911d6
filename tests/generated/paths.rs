//! Finds valid paths by random walks through the scopes.

use crate::model::{DefId, Kind, ModuleId, Name, Namespace, Program, NAMES};
use fastrand::Rng;

/// How many walks are tried before a search gives up.
const ATTEMPTS: usize = 40;
/// Modules may import themselves, so a walk need not end on its own.
const MAX_STEPS: usize = 5;

/// Where a path is written, which decides how it can start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Code,
    Import,
    BlockImport,
    /// The body of a macro that only its own crate calls.
    PrivateMacro,
    ExportedMacro,
}

/// A name that a path looks up, and where.
pub type Step = (ModuleId, Name);

#[derive(Clone)]
pub struct Path {
    pub segments: Vec<Name>,
    pub steps: Vec<Step>,
    pub def: DefId,
    /// Who must be able to see each step.
    viewer: Option<ModuleId>,
}

impl Path {
    pub fn text(&self) -> String {
        self.segments.join("::")
    }
}

impl Program {
    /// A path to something that `wanted` accepts, which has at least one name after its start.
    pub fn find_path(
        &self,
        rng: &mut Rng,
        module: ModuleId,
        place: Place,
        wanted: impl Fn(DefId, Kind) -> bool,
    ) -> Option<Path> {
        (0..ATTEMPTS).find_map(|_| {
            let mut path = self.start(rng, module, place);
            for _ in 0..MAX_STEPS {
                path = self.step(rng, path)?;
                if wanted(path.def, self[path.def].kind) {
                    return Some(path);
                }
            }
            None
        })
    }

    /// `crate`, `super`, a dependency, nothing at all, and so on.
    pub fn start(&self, rng: &mut Rng, module: ModuleId, place: Place) -> Path {
        let krate = self.crate_of(module);
        let mut starts = vec![(vec!["crate"], krate.root)];
        let viewer = match place {
            Place::ExportedMacro => {
                starts = vec![(vec!["$crate"], krate.root)];
                None
            }
            Place::PrivateMacro => {
                starts.push((vec!["$crate"], krate.root));
                Some(krate.root)
            }
            _ => {
                starts.extend(self.starts_in(module, place));
                Some(module)
            }
        };
        let (segments, start) = rng.choice(starts).unwrap();
        Path {
            segments,
            steps: Vec::new(),
            def: self[start].def,
            viewer,
        }
    }

    fn starts_in(&self, module: ModuleId, place: Place) -> Vec<(Vec<Name>, ModuleId)> {
        let krate = self.crate_of(module);
        let is_2015 = krate.edition == 2015;
        let mut starts = vec![(vec!["self"], module)];
        starts.extend(self[module].parent.map(|parent| (vec!["super"], parent)));
        match place {
            Place::Code => starts.extend(vec![(vec![], module); 5]),
            _ if is_2015 => starts.push((vec![], krate.root)),
            Place::Import => starts.push((vec![], module)),
            _ => {}
        }
        for &dependency in &krate.dependencies {
            let (name, root) = (self[dependency].name, self[dependency].root);
            let may_be_shadowed = match place {
                Place::Code => self[module].scope.contains_key(&(Namespace::Type, name)),
                _ => NAMES.contains(&name),
            };
            starts.push((vec!["", name], root));
            if !may_be_shadowed {
                starts.push((vec![name], root));
            }
        }
        starts
    }

    /// `path` with one more name.
    pub fn step(&self, rng: &mut Rng, mut path: Path) -> Option<Path> {
        let module = self[path.def].kind.inside()?;
        let scope = &self[module].scope;
        // A unit struct can be shadowed in one of its two namespaces.
        let usable = scope.iter().filter(|(key, binding)| {
            let namespaces = self[binding.def].kind.namespaces().iter();
            !binding.is_ambiguous
                && self.can_see(path.viewer, binding.visibility)
                && namespaces
                    .map(|&it| scope.get(&(it, key.1)))
                    .all(|it| it == Some(binding))
        });
        let (&key, binding) = rng.choice(usable.collect::<Vec<_>>())?;
        // In an import or a macro's path, a name from a glob does not shadow a crate.
        let dependencies = &self.crate_of(module).dependencies;
        if path.segments.is_empty() && dependencies.iter().any(|&id| self[id].name == key.1) {
            return None;
        }
        path.def = binding.def;
        path.segments.push(key.1);
        path.steps.push((module, key.1));
        Some(path)
    }
}
