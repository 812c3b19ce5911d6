//! Text, markers, and a map from bytes to definitions. It borrows the model and the plan, and
//! resolves nothing: library code is its author's tokens, spaced as they were, with the plan's edits.

mod alignment;
mod calls;
mod checksum;
pub mod credit;
mod docs;
mod imports;
pub mod inserts;
mod libraries;
mod output;
pub mod region;
mod solution;
pub mod source;
pub mod stats;
mod writer;

pub use docs::Docs;
pub use solution::SolutionPrinter;
pub use writer::Writer;

use crate::defs::{Model, UnitId};
use crate::link::{Layout, Plan};
use crate::plan::Planned;
use crate::reach::Live;

/// All that the earlier stages have decided.
#[derive(Clone, Copy)]
pub struct Linked<'a> {
    pub model: &'a Model,
    pub live: &'a Live,
    pub layout: &'a Layout,
    pub plan: &'a Plan,
}

impl Planned {
    pub fn linked<'a>(&'a self, model: &'a Model) -> Linked<'a> {
        Linked { model, live: &self.live, layout: &self.layout, plan: &self.plan }
    }
}

impl Linked<'_> {
    /// Whether `unit` is printed where it stands.
    pub fn stays(&self, unit: UnitId) -> bool {
        self.live.has(unit) && !self.plan.additions.left_out.contains(&unit)
    }

    /// Whether the macro call `site` is printed as the items that it defines.
    pub fn is_written_out(&self, site: UnitId) -> bool {
        self.model[site].calls().iter().any(|call| self.plan.written_out.contains(call))
    }
}
