//! Lays snippets out to be pasted one by one, and names the triggers that an editor expands.
//!
//! `NAME` expands to a snippet with its dependencies. `NAME_only` has trimmed copies of those, and
//! needs another trigger only for what must be pasted once: types, traits and state.

mod arrangement;
mod bodies;
mod hints;
mod interface;
mod modules;
mod pasting;
mod pieces;
mod released;
mod state;
mod survey;
mod text;
mod triggers;

pub use bodies::{Exporter, Part};
pub use hints::trigger_advice;
pub use released::{is_outdated, retired_kernels};
pub use triggers::{Trigger, triggers};
