//! Arguments of any primitive integer type.
// One macro serves signed and unsigned integers.
#![allow(unused_comparisons)]

use std::convert::TryFrom;

/// A primitive integer or a `bool`, or a reference to one.
pub trait Integer: Copy {
    /// Whether it is negative, and its absolute value.
    fn sign_and_size(self) -> (bool, u128);
}

macro_rules! integers {
    ($($int:ty)*) => {$(
        impl Integer for $int {
            #[inline]
            fn sign_and_size(self) -> (bool, u128) {
                (self < 0, self.abs_diff(0) as u128)
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Integer for bool {
    fn sign_and_size(self) -> (bool, u128) {
        (false, self as u128)
    }
}

impl<T: Integer> Integer for &T {
    fn sign_and_size(self) -> (bool, u128) {
        T::sign_and_size(*self)
    }
}

/// `n`, or 0 if it is negative: there is nothing to count below 0.
#[track_caller]
pub(crate) fn to_natural(n: impl Integer) -> u64 {
    match n.sign_and_size() {
        (true, _) => 0,
        (false, size) => u64::try_from(size).expect("the number must fit in a u64"),
    }
}

/// A result in the type of an argument that is no smaller.
pub(crate) fn from_natural<N: TryFrom<u64>>(n: u64) -> N {
    N::try_from(n)
        .ok()
        .expect("the result is at most the argument")
}
