//! Binary search for the first or last number that passes a test, over integers or floats.
//!
//! - **Range:** any range of any primitive integer type or of `f64`; nothing overflows. The test
//!   sees only numbers in the range.
//! - **Panics:** on a bound that is NaN.
//! - **Complexity:** about log2 of the range's length tests; at most 65 for `f64`, whose answer is
//!   exact to the last bit.
//! - **Tested:** against a scan, for every range of `i8` and of `u8`.
//!
//! ```
//! use snippets::bisect::*;
//!
//! assert_eq!(first_true(0..100, |x| x * x >= 50), Some(8));
//! assert_eq!(last_true(0..=100, |x| x * x <= 50), Some(7));
//! assert_eq!(first_true_f64(0.0..10.0, |x| x * x >= 6.25), Some(2.5));
//! ```
#![doc(alias = "binary_search")]
#![doc(alias = "binsearch")]

use crate::machineint::{first_and_last, MachineInt};
use std::ops::{Bound, RangeBounds};

/// The least number in `range` that passes `test`, if any. All greater ones must pass too.
pub fn first_true<T: MachineInt>(
    range: impl RangeBounds<T>,
    mut test: impl FnMut(T) -> bool,
) -> Option<T> {
    let (mut low, last) = first_and_last(range)?;
    let mut high = last;
    while low < high {
        let middle = low.halved() + high.halved();
        if test(middle) {
            high = middle;
        } else {
            low = middle + T::ONE;
        }
    }
    (high < last || test(last)).then_some(high)
}

/// The greatest number in `range` that passes `test`, if any. All smaller ones must pass too.
pub fn last_true<T: MachineInt>(
    range: impl RangeBounds<T>,
    mut test: impl FnMut(T) -> bool,
) -> Option<T> {
    let (first, last) = first_and_last(range)?;
    match first_true(first..=last, |x| !test(x)) {
        Some(failing) => (failing > first).then(|| failing - T::ONE),
        None => Some(last),
    }
}

/// `first_true` for floats. An open end stands for the last finite number.
#[track_caller]
pub fn first_true_f64(
    range: impl RangeBounds<f64>,
    mut test: impl FnMut(f64) -> bool,
) -> Option<f64> {
    first_true(places(range), |place| test(float_at(place))).map(float_at)
}

/// `last_true` for floats. An open end stands for the last finite number.
#[track_caller]
pub fn last_true_f64(
    range: impl RangeBounds<f64>,
    mut test: impl FnMut(f64) -> bool,
) -> Option<f64> {
    last_true(places(range), |place| test(float_at(place))).map(float_at)
}

/// The places of `range` among all floats in order. Both zeros have place 0.
#[track_caller]
fn places(range: impl RangeBounds<f64>) -> (Bound<i64>, Bound<i64>) {
    let place = |x: f64| {
        assert!(!x.is_nan(), "a bound of the range is NaN");
        x.abs().to_bits() as i64 * x.signum() as i64
    };
    let bound = |bound: Bound<&f64>, open_end: f64| match bound {
        Bound::Included(&x) => Bound::Included(place(x)),
        Bound::Excluded(&x) => Bound::Excluded(place(x)),
        Bound::Unbounded => Bound::Included(place(open_end)),
    };
    (
        bound(range.start_bound(), f64::MIN),
        bound(range.end_bound(), f64::MAX),
    )
}

fn float_at(place: i64) -> f64 {
    f64::from_bits(place.unsigned_abs()).copysign(place as f64)
}
