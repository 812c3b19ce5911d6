//! What a name means at a place: in modules, blocks and the textual scope of macros.
//!
//! This is the only writer of the [`Model`]. It fills the model on demand, behind `&self`: a crate
//! is collected when a path first leads into it, and a unit's [`Facts`] are worked out when they
//! are first asked for. An answer, once given, does not change. The `.case` files that comments
//! name are in `tests/cases`.

mod body;
mod cfg;
mod collect;
mod model;
mod resolve;
pub mod root_names;
#[cfg(test)]
mod tests;

pub use cfg::annotations::Membership;
pub use cfg::attributes::{Attribute, Attributes};
pub use cfg::condition::Condition;
pub use cfg::systems::Systems;
pub use collect::imports::leaves_of;
pub use collect::load::SolutionTexts;
pub use model::facts::*;
pub use model::scope::*;
pub use model::sources::FileText;
pub use model::unit::*;
pub use model::*;
pub use resolve::found::{Def, Found, Key, Namespace, Owner};
pub use resolve::impls::{ImplHead, Part, impl_texts};
pub use resolve::paths::{Path, Resolution, Start};
pub use resolve::prelude::{ForeignName, Yielded};
pub use resolve::traits::TraitSet;
