//! Sums of any type with `+` and `-`, in which a primitive integer never wraps.

use std::any::Any;
use std::ops::{Add, Sub};

/// A type with `+` and `-`, whose default is zero.
pub trait Summand: Clone + Default + Add<Output = Self> + Sub<Output = Self> + 'static {}

impl<T: Clone + Default + Add<Output = T> + Sub<Output = T> + 'static> Summand for T {}

/// Panics if `a` and `b` are primitive integers on which `checked` fails. Each test of a type is a
/// constant, so an optimised build keeps only that of their own.
macro_rules! refuse_overflow {
    ($a:ident.$checked:ident($b:ident)) => {
        refuse_overflow!($a.$checked($b): i64 usize i32 u64 u32 i128 u128 isize i16 u16 i8 u8)
    };
    ($a:ident.$checked:ident($b:ident): $($int:ty)*) => {{
        let (a, b): (&dyn Any, &dyn Any) = (&$a, &$b);
        let fits = $(if let Some(a) = a.downcast_ref::<$int>() {
            b.downcast_ref().and_then(|&b| a.$checked(b)).is_some()
        } else)* {
            true
        };
        assert!(fits, "a sum overflows: use a wider or signed type");
    }};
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
