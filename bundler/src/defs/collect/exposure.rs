//! Code that was written to be pasted is often private. This makes it reachable in a module.

use crate::defs::{Kind, Model, ScopeId, UnitId, Visibility};
use crate::project::CrateId;

impl Model {
    /// Opens up what pasting would let a solution use: of the annotated items of `krate` and, in
    /// a plain folder, of each file.
    pub(in crate::defs) fn expose_pasted_code(&self, krate: CrateId) {
        let (mut exposed, mut pasted) = (Vec::new(), Vec::new());
        for (unit, annotation) in self[krate].annotations.borrow().iter() {
            for membership in &annotation.memberships {
                exposed.extend(self.pasted_units(*unit, membership.inline));
                pasted.extend(self.descendants(*unit));
            }
        }
        if self.graph[krate].is_folder() {
            pasted = self[krate].units();
            let modules = pasted.iter().filter_map(|&unit| self[unit].module());
            for module in
                modules.filter(|&it| self[it].file().is_some() && !self.has_public_name(it))
            {
                exposed.extend(self.pasted_units(self[module].unit, true));
            }
        }
        exposed.extend(pasted.into_iter().filter(|&unit| self.is_meant_for_the_crate(unit)));
        exposed.iter().for_each(|&unit| self.expose(unit));
    }

    fn has_public_name(&self, module: ScopeId) -> bool {
        self[module]
            .table()
            .bindings
            .values()
            .flatten()
            .any(|it| it.visibility == Visibility::Public)
    }

    /// Whether `unit` is a macro, or it or a field of it is `pub(crate)` or the like.
    fn is_meant_for_the_crate(&self, unit: UnitId) -> bool {
        let details = &self[unit];
        let Some(node) = details.node.as_ref().filter(|_| !details.is_nested) else { return false };
        match details.kind {
            Kind::Macro(_) => true,
            Kind::Use
            | Kind::Import(_)
            | Kind::ExternCrate { .. }
            | Kind::Site(_)
            | Kind::Disabled => false,
            _ => {
                let fields = node.fields().into_iter().map(|field| &field.vis);
                fields
                    .chain([node.visibility()])
                    .any(|it| matches!(it, syn::Visibility::Restricted(_)))
            }
        }
    }

    /// The units that a user of the snippet around `unit` can name once it is pasted.
    fn pasted_units(&self, unit: UnitId, is_inline: bool) -> Vec<UnitId> {
        let (mut units, mut next) = (vec![unit], 0);
        while let Some(&unit) = units.get(next) {
            let is_open = match self[unit].kind {
                Kind::Module(_) => next == 0 && is_inline,
                Kind::Impl { of_trait, .. } => !of_trait,
                Kind::Site(_) | Kind::ExternBlock => true,
                _ => false,
            };
            units.extend(self[unit].children().into_iter().filter(|_| is_open));
            next += 1;
        }
        units
    }

    /// Makes `unit` public, with its fields and the modules around it.
    fn expose(&self, unit: UnitId) {
        let (details, module) = (&self[unit], &self[self[unit].scope]);
        if matches!(details.kind, Kind::Use | Kind::Import(_) | Kind::ExternCrate { .. })
            || details.is_exposed.replace(true)
        {
            return;
        }
        if let Some(bindings) = module.table_mut().bindings.get_mut(details.name) {
            bindings
                .iter_mut()
                .filter(|it| it.unit == unit)
                .for_each(|it| it.visibility = Visibility::Public);
        }
        if details.as_macro().is_some_and(|it| it.export().is_none()) {
            self.expose_macro(unit);
        }
        if module.parent.is_some() {
            self.expose(module.unit);
        }
    }

    /// Lets paths reach the macro `unit`, if it is the only one of its name in its module.
    fn expose_macro(&self, unit: UnitId) {
        let (module, name) = (self[unit].scope, self[unit].name);
        let namesakes = self[self[module].krate].macros_named(name);
        // `pub(crate) use name;` gives way to the public name.
        let is_of_itself = |import: UnitId| {
            self[import].import().is_some_and(|it| it.path.is_lone() && it.path.first() == name)
        };
        let imports: Vec<_> = self[module]
            .bindings_of(name)
            .into_iter()
            .filter(|it| it.namespace.is_none())
            .collect();
        if namesakes.iter().filter(|&&other| self[other].scope == module).count() > 1
            || !imports.iter().all(|it| is_of_itself(it.unit))
        {
            return;
        }
        self[module]
            .table_mut()
            .bindings
            .entry(name)
            .or_default()
            .retain(|it| it.namespace.is_some());
        for import in imports {
            self[import.unit]
                .parent
                .inspect(|&item| self[item].children.borrow_mut().retain(|&it| it != import.unit));
        }
        self.export_macro(unit, module);
    }

    /// Whether `unit` is left out of the snippet around it.
    pub fn is_skipped(&self, unit: UnitId) -> bool {
        self[self.crate_of(unit)]
            .annotations
            .borrow()
            .iter()
            .any(|(it, annotation)| *it == unit && annotation.skip)
    }
}
