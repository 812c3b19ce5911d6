//! The trait `Modular`, for code that is generic over the modint types.
//!
//! A `T: Modular` has `+`, `-`, `*` and `/` with another `T`, their assigning forms, negation, `sum`,
//! `product`, `==` and printing. It also has these:
//!
//! | Call | Gives |
//! |---|---|
//! | `T::default()`, `T::from(n)` | 0, and the `u64` `n` reduced |
//! | `T::from_remainder(n)` | the `u64` `n`, which must be below the modulus |
//! | `T::modulus()`, `x.remainder()` | the modulus and the value, as `u64` |
//! | `x.pow(exp)`, `x.inv()`, `x.checked_inv()` | as in `modint` |
//!
//! `Fraction` is what a modint's `to_fraction` gives.
//!
//! ```
//! use snippets::{modint::*, modular::*};
//!
//! fn mean<T: Modular>(values: &[T]) -> T {
//!     values.iter().copied().sum::<T>() / T::from(values.len() as u64)
//! }
//! assert_eq!(mean(&[1, 2].map(ModInt::<7>::new)).val(), 5);
//! ```

pub use crate::fraction::Fraction;
pub use crate::residue::Modular;
