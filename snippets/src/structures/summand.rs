//! Sums of any type with `+` and `-`, in which a primitive integer never wraps.

use std::any::Any;
use std::ops::{Add, Sub};

/// A type with `+` and `-`, whose default is zero.
pub trait Summand: Clone + Default + Add<Output = Self> + Sub<Output = Self> + 'static {}

impl<T: Clone + Default + Add<Output = T> + Sub<Output = T> + 'static> Summand for T {}

/// Panics if `a` and `b` are primitive integers on which `checked` fails. The optimiser keeps only
/// the test of their own type. Builds with debug assertions check the operator itself.
macro_rules! refuse_overflow {
    ($a:ident.$checked:ident($b:ident)) => {
        if !cfg!(debug_assertions) {
            let (a, b): (&dyn Any, &dyn Any) = (&$a, &$b);
            refuse_overflow!(a.$checked(b): i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
        }
    };
    ($a:ident.$checked:ident($b:ident): $($int:ty)*) => {$(
        if let (Some(a), Some(&b)) = ($a.downcast_ref::<$int>(), $b.downcast_ref::<$int>()) {
            assert!(a.$checked(b).is_some(), "a sum overflows: use a wider or signed type");
        }
    )*};
}

#[inline]
pub(crate) fn plus<T: Summand>(a: T, b: T) -> T {
    refuse_overflow!(a.checked_add(b));
    a + b
}

#[inline]
pub(crate) fn minus<T: Summand>(a: T, b: T) -> T {
    refuse_overflow!(a.checked_sub(b));
    a - b
}
