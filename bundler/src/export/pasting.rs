//! Annotated items side by side in the root, as cargo-snippet and codesnip paste them.

use crate::base::edition::Edition;
use crate::base::name::Name;
use crate::defs::*;
use crate::link::{self, Layout, Style};
use crate::reach::Live;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

pub struct Pasting {
    pub layout: Layout,
    /// The imports beside the items, as they must now be spelled.
    pub imports: Vec<(UnitId, BTreeSet<String>)>,
}

impl Pasting {
    /// None if `items` need code beside their own, or use one name for two things.
    pub fn of(
        model: &Model,
        live: &Live,
        items: &[UnitId],
        edition: Option<Edition>,
    ) -> Option<Self> {
        let top: Vec<_> =
            items.iter().copied().filter(|&it| !matches!(model[it].kind, Kind::Use)).collect();
        let inner: FxHashSet<_> = top.iter().flat_map(|&unit| model.descendants(unit)).collect();
        let mut layout = Layout::new(model, edition, Style::Pasted, |_, _| Vec::new());
        let mut imports = Vec::new();
        for &unit in live.units.iter().filter(|unit| !inner.contains(unit)) {
            let (details, is_root) = (&model[unit], model[unit].parent.is_none());
            match details.kind {
                Kind::Module(_)
                    if !is_root && !model.attributes(unit).allowed_errors().is_empty() =>
                {
                    return None;
                }
                Kind::Module(module) if details.condition.is_certain => {
                    layout.dissolved.insert(module);
                    layout.moved.insert(module, Vec::new());
                }
                Kind::Use | Kind::Export { .. } | Kind::Disabled => {}
                Kind::Site(_) if details.condition.is_certain && !details.calls().is_empty() => {}
                Kind::Import(_) if details.condition.is_certain => imports.push(unit),
                _ => return None,
            }
        }
        let mut meanings = FxHashMap::<(Name, Namespace), Vec<Def>>::default();
        let named = top
            .iter()
            .flat_map(|&it| [vec![it], model.contents(it)].concat())
            .filter(|&it| layout.dissolved.contains(&model[it].scope));
        for unit in
            named.chain(imports.iter().copied()).filter(|&it| !matches!(model[it].name, "" | "_"))
        {
            for namespace in Namespace::ALL {
                let found =
                    model.lookup(model[unit].scope, model[unit].name, namespace, model[unit].scope);
                if found.via.contains(&unit)
                    && *meanings.entry((model[unit].name, namespace)).or_insert(found.defs.clone())
                        != found.defs
                {
                    return None;
                }
            }
        }
        let imports = link::direct_imports(model, live, &layout, imports);
        Some(Self { layout, imports })
    }
}
