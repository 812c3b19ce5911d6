//! The code of editor snippets.

pub mod body;
mod modules;
mod pasted;
mod reroot;
