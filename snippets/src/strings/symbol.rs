//! The symbols of a text that can be hashed.

use crate::primitive::Integer;

/// A `char`, a `bool` or a primitive integer.
pub trait Symbol: Copy {
    /// Whether its number is negative, and its absolute value.
    fn code(self) -> (bool, u128);
}

impl<T: Integer> Symbol for T {
    #[inline]
    fn code(self) -> (bool, u128) {
        self.sign_and_size()
    }
}

impl Symbol for char {
    #[inline]
    fn code(self) -> (bool, u128) {
        (false, self as u128)
    }
}
