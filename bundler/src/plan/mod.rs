//! Decides how live code is printed, for bundles and exports alike.

use crate::base::warning::Warnings;
use crate::defs::Model;
use crate::link::{self, Layout, Plan};
use crate::lower;
use crate::reach::{self, Live, Roots};

/// Live code, and how it is to be printed.
pub struct Planned {
    pub live: Live,
    pub layout: Layout,
    pub plan: Plan,
}

/// Decides how to print `live`, which is what `roots` reach.
pub fn plan(model: &Model, roots: &Roots, live: Live, layout: Layout) -> Planned {
    let mut changes = link::link(model, &live, &layout);
    lower::lower(model, &live, layout.edition, &mut changes);
    let mut plan = link::place_edits(model, &live, changes);
    // A macro whose calls are all written out is no longer needed.
    let calls = plan.calls(model);
    let live = match calls.written_out.is_empty() && calls.direct.is_empty() {
        true => live,
        false => reach::mark_again(model, roots, &live, &calls),
    };
    plan.drop_unused_rules(model, &live);
    Planned { live, layout, plan }
}

impl Planned {
    pub fn warnings(&self) -> Warnings {
        &self.live.warnings | &self.plan.warnings
    }
}
