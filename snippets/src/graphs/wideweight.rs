//! Weights as `i128`, for algorithms whose working values are negative or exceed their results.

use crate::machineint::{fitting, MachineInt};

/// `weight`, which must be so small that 2^46 of them can be added.
#[inline]
#[track_caller]
pub(crate) fn widened_weight(weight: impl MachineInt) -> i128 {
    let wide = weight
        .try_to_i128()
        .filter(|wide| wide.unsigned_abs() < 1 << 80);
    wide.expect("a weight must be less than 2^80 in size")
}

/// A result in the type of the weights. Panics if it does not fit.
#[inline]
#[track_caller]
pub(crate) fn narrowed_weight<W: MachineInt>(wide: i128) -> W {
    fitting(W::try_from_i128(wide))
}
