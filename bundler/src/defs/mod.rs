//! What a name means at a place: in modules, blocks and the textual scope of macros.
//!
//! This is the only writer of the [`Model`]. It fills the model on demand, behind `&self`: a crate
//! is collected when a path first leads into it, and a unit's [`Facts`] are worked out when they
//! are first asked for. An answer, once given, does not change.

mod annotations;
mod attributes;
mod body;
mod calls;
pub mod catalog;
mod cfg;
mod collect;
mod compile_time;
mod docs;
mod exposure;
mod facts;
mod glob_index;
mod impls;
mod imports;
mod items;
mod lexical;
mod load;
mod lookup;
mod model;
mod module_file;
mod modules;
pub mod offers;
mod paths;
mod procedural;
pub mod root_names;
mod sources;
mod systems;
#[cfg(test)]
mod tests;
mod traits;
mod unit;

pub use attributes::{Attribute, Attributes};
pub use facts::*;
pub use impls::{ImplHead, Part, impl_texts};
pub use load::SolutionTexts;
pub use lookup::{Def, Found, Key, Namespace, Owner};
pub use model::*;
pub use paths::{Path, Resolution, Start};
pub use sources::FileText;
pub use systems::Systems;
pub use traits::Offered;
pub use unit::*;
