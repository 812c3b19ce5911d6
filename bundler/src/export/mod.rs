//! Lays snippets out to be pasted one by one, and names the triggers that an editor expands.

mod bodies;
mod helpers;
mod pasting;
mod pieces;
mod text;
mod triggers;

pub use bodies::{Exporter, Part};
pub use triggers::{Trigger, choose, triggers};
