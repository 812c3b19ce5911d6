//! Weights, values and coordinates of any primitive integer type.

use std::convert::TryFrom;
use std::fmt::{Debug, Display};
use std::ops::{Add, Bound, RangeBounds, Sub};

/// A primitive integer type.
pub trait MachineInt:
    Copy + Default + Ord + Debug + Display + Add<Output = Self> + Sub<Output = Self> + 'static
{
    const ZERO: Self;
    const ONE: Self;
    const LEAST: Self;
    const GREATEST: Self;

    fn try_add(self, other: Self) -> Option<Self>;
    fn try_sub(self, other: Self) -> Option<Self>;
    fn try_mul(self, other: Self) -> Option<Self>;
    /// Half of it, rounded down.
    fn halved(self) -> Self;
    fn try_to_i128(self) -> Option<i128>;
    fn try_from_i128(wide: i128) -> Option<Self>;
}

macro_rules! machine_ints {
    ($($int:ty)*) => {$(
        impl MachineInt for $int {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const LEAST: Self = <$int>::MIN;
            const GREATEST: Self = <$int>::MAX;

            #[inline]
            fn try_add(self, other: Self) -> Option<Self> {
                self.checked_add(other)
            }
            #[inline]
            fn try_sub(self, other: Self) -> Option<Self> {
                self.checked_sub(other)
            }
            #[inline]
            fn try_mul(self, other: Self) -> Option<Self> {
                self.checked_mul(other)
            }
            #[inline]
            fn halved(self) -> Self {
                self >> 1
            }
            #[inline]
            fn try_to_i128(self) -> Option<i128> {
                i128::try_from(self).ok()
            }
            #[inline]
            fn try_from_i128(wide: i128) -> Option<Self> {
                Self::try_from(wide).ok()
            }
        }
    )*};
}
machine_ints!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// The result of a `try_` method. Panics if it overflowed.
#[inline]
#[track_caller]
pub(crate) fn fitting<T>(result: Option<T>) -> T {
    result.expect("a value overflows: use a wider or signed integer type")
}

/// The least and the greatest integer in `range`, or `None` if it is empty.
pub(crate) fn first_and_last<T: MachineInt>(range: impl RangeBounds<T>) -> Option<(T, T)> {
    let first = match range.start_bound() {
        Bound::Included(&x) => x,
        Bound::Excluded(&x) => x.try_add(T::ONE)?,
        Bound::Unbounded => T::LEAST,
    };
    let last = match range.end_bound() {
        Bound::Included(&x) => x,
        Bound::Excluded(&x) => x.try_sub(T::ONE)?,
        Bound::Unbounded => T::GREATEST,
    };
    (first <= last).then_some((first, last))
}
