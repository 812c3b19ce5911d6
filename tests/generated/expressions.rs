//! Writes `u64` expressions whose value shows which definition each name resolved to.

use crate::model::{DefId, Kind, ModuleId, Name, Namespace, Program, METHODS, NAMES};
use crate::paths::Place;
use fastrand::Rng;

/// The number that tells `def` from every other.
pub fn number(def: DefId) -> usize {
    1000 + 7 * def.0
}

/// Writes the expressions of one item.
pub struct Expressions<'a> {
    pub program: &'a Program,
    pub rng: &'a mut Rng,
    pub module: ModuleId,
    pub place: Place,
    /// The `macro_rules!` in textual scope, the nearest last.
    pub textual: &'a [DefId],
    /// Only definitions before this one may be used.
    pub limit: DefId,
}

impl Expressions<'_> {
    /// A weighted sum of a few terms.
    pub fn sum(&mut self, terms: usize) -> String {
        let mut sum = self.literal();
        for weight in (3..).step_by(2).take(terms) {
            sum += &format!(" + {weight} * {}", self.term());
        }
        format!("({sum}) % 1_000_003")
    }

    pub fn term(&mut self) -> String {
        let is_code = self.place == Place::Code;
        let term = match self.rng.u8(..18) {
            0 if is_code => self.block_import(),
            1 if is_code => self.block_glob(),
            2 if is_code => self.local(),
            3 | 4 if is_code => self.macro_by_name(),
            6 if is_code => self.block_module(),
            7 if is_code => self.captured(),
            8 if is_code => self.in_arguments(),
            9 if is_code => Some(self.colliding_locals()),
            10 if is_code => self.beyond_a_glob(),
            // Every module has its own, and a macro means that of its caller.
            0 | 1 => Some("here()".into()),
            5 => Some(format!("vec![{}][0]", self.term())),
            _ => self.by_path(),
        };
        term.unwrap_or_else(|| self.literal())
    }

    fn literal(&mut self) -> String {
        format!("{}u64", self.rng.u32(..1000))
    }

    fn is_usable(limit: DefId) -> impl Fn(DefId, Kind) -> bool {
        move |def, kind| def < limit && kind.inside().is_none() && !matches!(kind, Kind::Trait(_))
    }

    fn by_path(&mut self) -> Option<String> {
        let usable = Self::is_usable(self.limit);
        let path = self
            .program
            .find_path(self.rng, self.module, self.place, usable)?;
        match self.program[path.def].kind {
            kind if kind.is_macro() && path.segments.len() == 1 => self.macro_by_name(),
            kind if kind.is_macro() => Some(format!("{}!({})", path.text(), self.argument())),
            Kind::BlanketTrait if path.segments.len() > 1 => {
                let number = number(path.def);
                Some(format!("<u8 as {}>::blanket_{number}(&0)", path.text()))
            }
            _ => Some(self.value_of(path.def, &path.text())),
        }
    }

    fn argument(&mut self) -> String {
        if self.rng.bool() {
            self.term()
        } else {
            self.literal()
        }
    }

    /// A use of `def`, which `path` names. A trait must be in scope.
    fn value_of(&mut self, def: DefId, path: &str) -> String {
        let (number, method) = (number(def), self.rng.choice(METHODS).unwrap());
        match self.program[def].kind {
            kind if kind.is_macro() => format!("{path}!({})", self.literal()),
            Kind::Variant => format!("({path} as u64)"),
            // Without the constant, a lone name would be a variable and match.
            Kind::Constant if self.rng.bool() => {
                format!("match 0u64 {{ {path} => 1, _ => {number}u64 }}")
            }
            Kind::Constant => path.into(),
            Kind::Struct => format!("{path} {{}}.{method}()"),
            Kind::UnitStruct => format!("{path}.{method}()"),
            Kind::BlanketTrait => format!("0u8.blanket_{number}()"),
            _ => format!("{path}()"),
        }
    }

    /// A call by a lone name that has just one meaning.
    fn macro_by_name(&mut self) -> Option<String> {
        let (program, name) = (self.program, self.rng.choice(NAMES)?);
        let key = (Namespace::Macro, name);
        let in_scope = program[self.module].scope.get(&key);
        let macro_use = program.crate_of(self.module).macro_use;
        let prelude = macro_use.and_then(|krate| program[program[krate].root].scope.get(&key));
        let is_explicit = program[self.module].bindings.contains_key(&key);
        let def = match (self.textual_macro(name), in_scope, prelude) {
            (_, Some(binding), _) | (None, _, Some(binding)) if binding.is_ambiguous => None,
            (_, Some(_), Some(_)) if !is_explicit => None,
            (Some(textual), Some(binding), _) if textual != binding.def => None,
            (Some(textual), ..) => Some(textual),
            (None, None, Some(binding)) if !program.can_see(None, binding.visibility) => None,
            (None, in_scope, prelude) => in_scope.or(prelude).map(|binding| binding.def),
        };
        (def? < self.limit).then(|| format!("{name}!({})", self.argument()))
    }

    fn textual_macro(&self, name: Name) -> Option<DefId> {
        let mut macros = self.textual.iter().copied();
        macros.rfind(|&def| self.program[def].name == name)
    }

    /// An import in a block, which may shadow a name of the module.
    fn block_import(&mut self) -> Option<String> {
        let (program, usable) = (self.program, Self::is_usable(self.limit));
        let path = program.find_path(self.rng, self.module, Place::BlockImport, usable)?;
        let (source, last) = *path.steps.last()?;
        let name = self.rng.choice(NAMES)?;
        let mut namesakes = program[source]
            .scope
            .iter()
            .filter(|(key, _)| key.1 == last);
        if namesakes.any(|(_, binding)| binding.is_ambiguous)
            || program[path.def].kind.is_macro() && self.textual_macro(name).is_some()
        {
            return None;
        }
        let value = self.value_of(path.def, name);
        Some(format!("{{ use {} as {name}; {value} }}", path.text()))
    }

    fn block_glob(&mut self) -> Option<String> {
        let usable = Self::is_usable(self.limit);
        let wanted = |def, kind: Kind| usable(def, kind) && !kind.is_macro();
        let mut path = self
            .program
            .find_path(self.rng, self.module, Place::BlockImport, wanted)?;
        let name = path.segments.pop()?;
        // The glob could bring in the name that its own path starts with.
        if path
            .segments
            .first()
            .is_none_or(|first| NAMES.contains(first))
        {
            return None;
        }
        let value = self.value_of(path.def, name);
        Some(format!("{{ use {}::*; {value} }}", path.text()))
    }

    /// A path whose first name a block's glob of the root would hide, if the root had that name.
    fn beyond_a_glob(&mut self) -> Option<String> {
        let (program, limit) = (self.program, self.limit);
        let root = &program[program.crate_of(self.module).root];
        let is_function = |def, kind: Kind| def < limit && kind.is_function();
        let path = program.find_path(self.rng, self.module, Place::Code, is_function)?;
        let is_hidden = root.scope.keys().any(|key| key.1 == path.segments[0]);
        (!is_hidden).then(|| format!("{{ use crate::*; {}() }}", path.text()))
    }

    /// A module in a block, beside a path whose first name it would hide.
    fn block_module(&mut self) -> Option<String> {
        let (outer, name, literal) = (self.by_path()?, self.rng.choice(NAMES)?, self.literal());
        let inner = format!("pub mod {name} {{ pub const K: u64 = {literal}; }}");
        Some(match self.rng.bool() {
            true => format!("({outer} + {{ {inner} {name}::K }})"),
            false => format!("{{ mod inner {{ {inner} }} ({outer}) + inner::{name}::K }}"),
        })
    }

    /// A constant that only a format string names.
    fn captured(&mut self) -> Option<String> {
        let (program, limit) = (self.program, self.limit);
        let is_constant = |def, kind| def < limit && kind == Kind::Constant;
        let mut path = program.find_path(self.rng, self.module, Place::BlockImport, is_constant)?;
        let name = path.segments.pop()?;
        let first = path.segments.first().filter(|first| !NAMES.contains(first));
        let value = format!("format!(\"{{{name}:>3}}\").parse::<u64>().unwrap()");
        first.map(|_| format!("{{ use {}::*; {value} }}", path.text()))
    }

    /// A function that only a macro's arguments name, as a whole or in parts.
    fn in_arguments(&mut self) -> Option<String> {
        let (program, limit) = (self.program, self.limit);
        let is_function = |def, kind: Kind| def < limit && kind.is_function();
        let path = program.find_path(self.rng, self.module, Place::Code, is_function)?;
        let rule = match path.segments[..] {
            ["", ..] => self.rng.choice(["path", "tokens"])?,
            [_, _] => self.rng.choice(["pair", "names", "tokens"])?,
            _ => self.rng.choice(["path", "names", "tokens"])?,
        };
        Some(format!("{}!(@{rule} {})", self.support(), path.text()))
    }

    /// A call whose own variables and label have the names of the caller's. The way it takes
    /// `crate::here` apart keeps a bundle from leaving it a call.
    fn colliding_locals(&mut self) -> String {
        let (literal, argument, support) = (self.literal(), self.argument(), self.support());
        let call = format!("{support}!(@mix own, crate::here, if other > 0 {{ break 'own other + {argument} }} else {{ own }})");
        format!(
            "{{ let (own, other) = ({literal}, {}u64); 'own: loop {{ break {call} + own }} }}",
            self.rng.u8(..2)
        )
    }

    fn support(&self) -> String {
        format!("define_{}", self.program.crate_of(self.module).name)
    }

    /// A variable or a function in a block, next to a use of what it shadows.
    fn local(&mut self) -> Option<String> {
        let (name, literal) = (self.rng.choice(NAMES)?, self.literal());
        let shadowed = self.program[self.module]
            .scope
            .get(&(Namespace::Value, name));
        let outer = match shadowed {
            None => self.literal(),
            Some(it) if it.is_ambiguous || it.def >= self.limit => return None,
            Some(it) if self.program[it.def].kind.is_function() => format!("{name}()"),
            Some(_) => return None,
        };
        Some(if self.rng.bool() {
            format!("{{ let {name} = {outer} + {literal}; {name} + 1 }}")
        } else {
            format!("({outer} + {{ fn {name}() -> u64 {{ {literal} }} {name}() }})")
        })
    }
}
