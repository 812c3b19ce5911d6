//! The subjects of the built-in snippets, which are their folders.

use crate::base::name::Name;
use crate::defs::{Model, UnitId};
use crate::project::builtin;
use std::collections::BTreeSet;

/// Its kernels speed up operations on single numbers, mostly by less than three times.
const SCALAR_SUBJECT: &str = "modular";

/// The folder that the `#[path]` of the built-in `module` names.
pub fn subject_of(model: &Model, module: UnitId) -> Option<String> {
    if model.graph[model.crate_of(module)].package.name != builtin::PACKAGE {
        return None;
    }
    let path = model.attributes(module).named("path").next()?.value()?;
    Some(path.split_once('/')?.0.to_owned())
}

/// The module in its crate's root that `unit` is in.
fn snippet_of(model: &Model, unit: UnitId) -> UnitId {
    model.holders(unit).filter(|&it| model[it].parent.is_some()).last().unwrap_or(unit)
}

/// The built-in snippets in which one of `units` can hand over to a kernel that is several times as fast.
pub fn much_faster_when_tuned(model: &Model, units: &[UnitId]) -> Vec<Name> {
    let hands_over = |&&unit: &&UnitId| {
        model[unit].is_function()
            && model.facts(unit).features.iter().any(|(name, _)| name == builtin::TUNED)
    };
    let modules = units.iter().filter(hands_over).map(|&it| snippet_of(model, it));
    let gains = |&it: &UnitId| subject_of(model, it).is_some_and(|it| it != SCALAR_SUBJECT);
    let modules = BTreeSet::from_iter(modules).into_iter().filter(gains);
    Vec::from_iter(BTreeSet::from_iter(modules.map(|it| model[it].name)))
}
