//! Spares the solution the warnings that come of writing a macro call out.

use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::token::TokenId;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Allows `unused` on the code around such calls, whose brackets may be needless, and on the macros
/// and imports that only they have used.
pub(super) fn allowances(
    model: &Model,
    facts: &[&Facts],
    written_out: &FxHashSet<CallId>,
    direct_calls: &FxHashSet<TokenId>,
) -> Vec<Edit> {
    let calls = written_out.iter().map(|&call| &model[call]).filter(|call| {
        call.krate == CrateId::SOLUTION && matches!(call.expander, Expander::Rules { .. })
    });
    let names: FxHashSet<_> = calls.clone().map(|call| call.name).collect();
    if names.is_empty() {
        return Vec::new();
    }
    let in_code = calls.filter(|call| !call.grammar.is_items() && call.parent.is_none());
    let mut items = BTreeSet::from_iter(in_code.filter_map(|call| model.code_around(call.name)));
    items.extend(orphaned_items(model, facts, &names, direct_calls));
    let is_allowed =
        |item: UnitId| model.attributes(item).named("allow").any(|it| it.has_part("unused"));
    let nodes =
        items.into_iter().filter(|&it| !is_allowed(it)).filter_map(|it| model[it].node.as_ref());
    // Bundling again keeps this edit, since an inlined `include!` is not restored.
    let allow = |first| Edit { effect: Effect::Supply, ..Edit::before(first, "#[allow(unused)] ") };
    nodes.map(|node| allow(node.first_id())).collect()
}

/// The solution's macros and `use` items that no call needs but those named at `written_out`.
fn orphaned_items(
    model: &Model,
    facts: &[&Facts],
    written_out: &FxHashSet<TokenId>,
    direct_calls: &FxHashSet<TokenId>,
) -> Vec<UnitId> {
    let (mut lost, mut used) = (FxHashSet::default(), FxHashSet::default());
    for call in facts.iter().flat_map(|it| &it.references).filter(|it| it.role == Role::Call) {
        let name = call.path.segments[0].token;
        let steps = call.resolution.steps.iter().filter(|_| !direct_calls.contains(&name));
        let route = steps.flat_map(|step| step.via.iter().copied());
        let needed = route.chain(call.targets().iter().filter_map(Def::unit));
        let units = if written_out.contains(&name) { &mut lost } else { &mut used };
        units.extend(needed.filter(|&unit| model.crate_of(unit) == CrateId::SOLUTION));
    }
    let item_of = |&unit: &UnitId| match &model[unit].kind {
        Kind::Import(_) if !model[unit].is_snippet_import => model[unit].parent,
        Kind::Macro(definition) if !definition.is_exported => Some(unit),
        _ => None,
    };
    lost.difference(&used).filter_map(item_of).filter(|&it| model.call_of(it).is_none()).collect()
}
