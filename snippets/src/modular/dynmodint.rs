//! Integers modulo a number chosen at run time, with the usual operators.
//!
//! Call `DynModInt::set_modulus` first. The rest is as in `modint`, except that `val` is a `u64`,
//! and `new` stands in for `ONE` and `from_u64`. For more moduli in one program, use
//! `TaggedModInt<1>`, `TaggedModInt<2>` and so on: each tag is a type with a modulus of its own,
//! shared by all threads. The modulus may be set again, say for each test case, and values made
//! before that must not be used after it.
//!
//! - **Range:** every modulus from 1 to `u64::MAX`, odd or even. Modulo 1 everything is 0;
//!   otherwise 0^0 = 1.
//! - **Panics:** if the modulus is 0 or has not been set, on dividing by a number that shares a
//!   factor with it, and on converting to an `i64` or `usize` that cannot hold the remainder.
//! - **Complexity:** O(log exp) for `pow`, O(log m) for `inv` and `/`, O(1) for the rest.
//! - **Tested:** against big integers, for moduli of every length.
//!
//! ```
//! use snippets::dynmodint::*;
//! type Other = TaggedModInt<1>;
//!
//! DynModInt::set_modulus(1000);
//! Other::set_modulus(13);
//! assert_eq!((DynModInt::new(3).pow(13) + 1).val(), 324);
//! assert_eq!((Other::new(-1) / 2).val(), 6);
//! ```
#![doc(alias = "dynamic_modint")]
#![doc(alias = "dynmint")]

use crate::barrett::Barrett;
use crate::binpow::binpow;
use crate::fraction::{small_fraction, Fraction};
use crate::modinv::inv_mod;
use crate::modops::{parse_remainder, reduce, signed_power};
use crate::primitive::Integer;
use crate::residue::{Modular, Scalars};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{fmt, iter, num, ops, str};

/// An integer modulo the number that was set for `TAG`, stored as its remainder.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct TaggedModInt<const TAG: u8>(u64);

/// The type for a program with one run-time modulus.
pub type DynModInt = TaggedModInt<0>;

/// For each tag, its modulus and the reciprocal of it.
static MODULI: [[AtomicU64; 2]; 256] = {
    #[allow(clippy::declare_interior_mutable_const)]
    const UNSET: [AtomicU64; 2] = [AtomicU64::new(0), AtomicU64::new(0)];
    [UNSET; 256]
};

impl<const TAG: u8> TaggedModInt<TAG> {
    /// The additive identity. There is no `ONE`, since modulo 1 it would be 0: write `new(1)`.
    pub const ZERO: Self = Self(0);

    /// Sets the modulus of this type. No other thread may be using the type meanwhile.
    pub fn set_modulus(m: u64) {
        MODULI[TAG as usize][1].store(Barrett::new(m).reciprocal, Relaxed);
        MODULI[TAG as usize][0].store(m, Relaxed);
    }

    /// The modulus that was set last.
    pub fn modulus() -> u64 {
        let m = MODULI[TAG as usize][0].load(Relaxed);
        assert!(m != 0, "modulus is not set: call set_modulus first");
        m
    }

    /// Reduces any primitive integer, negative ones included.
    pub fn new(value: impl Into<Self>) -> Self {
        value.into()
    }

    /// Wraps a value that is already below the modulus. Only debug builds check that.
    pub fn raw(value: u64) -> Self {
        debug_assert!(
            value < Self::modulus(),
            "raw value must be below the modulus"
        );
        Self(value)
    }

    /// The remainder, from 0 to the modulus less 1.
    pub const fn val(self) -> u64 {
        self.0
    }

    /// Whether it is 0.
    pub const fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// The small fraction that it equals, for debugging a probability. See `modint`.
    pub fn to_fraction(self) -> Option<Fraction> {
        small_fraction(self)
    }

    /// `self` to the power `exp`.
    pub fn pow(self, exp: u64) -> Self {
        Self(binpow(self.0, exp, Self::modulus()))
    }

    /// `pow` for an exponent of any integer type. A negative one inverts first.
    pub fn powi(self, exp: impl Integer) -> Self {
        signed_power(self, exp)
    }

    /// The inverse, or `None` if `self` shares a factor with the modulus.
    pub fn checked_inv(self) -> Option<Self> {
        inv_mod(self.0, Self::modulus()).map(Self)
    }

    /// The inverse. Panics if `self` shares a factor with the modulus.
    #[track_caller]
    pub fn inv(self) -> Self {
        self.checked_inv()
            .expect("no inverse: not coprime to the modulus")
    }

    fn plus(self, rhs: Self) -> Self {
        self.minus(Self(Self::modulus() - rhs.0))
    }

    fn minus(self, rhs: Self) -> Self {
        let (m, (diff, borrow)) = (Self::modulus(), self.0.overflowing_sub(rhs.0));
        Self(diff.wrapping_add(if borrow { m } else { 0 }))
    }

    fn times(self, rhs: Self) -> Self {
        let (m, reciprocal) = (Self::modulus(), MODULI[TAG as usize][1].load(Relaxed));
        Self(Barrett { m, reciprocal }.mul(self.0, rhs.0))
    }

    fn over(self, rhs: Self) -> Self {
        self.times(rhs.inv())
    }
}

modint_traits!(TaggedModInt<TAG: u8>(u64) {
    const MODULUS_SLOT: Option<u8> = Some(TAG);
});
