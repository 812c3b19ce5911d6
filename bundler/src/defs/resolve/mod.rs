//! What a name or a path means at a place.

pub(super) mod cache;
pub(super) mod found;
mod glob_index;
pub(super) mod impls;
mod lexical;
mod lookup;
pub(super) mod paths;
pub(super) mod prelude;
pub(super) mod traits;
