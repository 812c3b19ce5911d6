//! A basis of the xors of some integers, built one number at a time.
//!
//! The span is the set of the xors of all subsets of the numbers, so it always holds 0.
//!
//! - **Range:** any primitive integer that is not negative. For longer vectors, see `bitmatrix`.
//! - **Panics:** on a negative number.
//! - **Complexity:** O(rank) for each operation. The rank is at most the number of bits.
//! - **Tested:** against listing the whole span.
//!
//! ```
//! use snippets::xorbasis::*;
//!
//! let mut basis = XorBasis::new();
//! assert!(basis.insert(0b110u64) && basis.insert(0b011) && !basis.insert(0b101));
//! assert_eq!((basis.rank(), basis.max_xor(0), basis.min_xor(7)), (2, 6, 1));
//! assert_eq!(basis.kth_smallest(2), Some(5)); // of 0, 3, 5, 6
//! ```
#![doc(alias = "xor_basis")]
#![doc(alias = "linear_basis")]

use crate::primitive::Integer;
use std::iter::FromIterator;
use std::ops::BitXor;

/// A basis in reduced form, so two are equal just when their spans are.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct XorBasis<T = u64> {
    /// In ascending order. No vector has the top bit of another.
    vectors: Vec<T>,
}

impl<T: Copy + Default + Ord + BitXor<Output = T>> XorBasis<T> {
    /// The basis of no numbers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `x`, and tells whether the span grew.
    #[track_caller]
    pub fn insert(&mut self, x: T) -> bool {
        let x = self.min_xor(x);
        if x == T::default() {
            return false;
        }
        // A xor with x makes smaller just the numbers that have its top bit.
        self.vectors.iter_mut().for_each(|v| *v = (*v ^ x).min(*v));
        let place = self.vectors.partition_point(|&v| v < x);
        self.vectors.insert(place, x);
        true
    }

    /// Adds the span of `other`, in O(rank^2).
    pub fn merge(&mut self, other: &Self) {
        self.extend(other.vectors.iter().copied());
    }

    /// Whether `x` is in the span.
    #[track_caller]
    pub fn contains(&self, x: T) -> bool {
        self.min_xor(x) == T::default()
    }

    /// The least xor of `x` with a member of the span.
    #[track_caller]
    pub fn min_xor(&self, x: T) -> T {
        assert!(x >= T::default(), "a xor basis takes no negative number");
        self.vectors.iter().fold(x, |x, &v| x.min(x ^ v))
    }

    /// The greatest xor of `x` with a member of the span. `max_xor(0)` is the greatest member.
    #[track_caller]
    pub fn max_xor(&self, x: T) -> T {
        self.vectors.iter().fold(self.min_xor(x), |x, &v| x ^ v)
    }

    /// The member of the span that has `k` smaller ones, or `None` unless `k` is in `0..2^rank`.
    pub fn kth_smallest(&self, k: impl Integer) -> Option<T> {
        let (negative, mut k) = k.sign_and_size();
        let mut member = T::default();
        for &v in &self.vectors {
            member = if k % 2 == 1 { member ^ v } else { member };
            k /= 2;
        }
        (!negative && k == 0).then_some(member)
    }

    /// The number of vectors. The span has 2^rank members.
    pub fn rank(&self) -> usize {
        self.vectors.len()
    }

    /// The vectors in ascending order. None has the top bit of another.
    pub fn vectors(&self) -> &[T] {
        &self.vectors
    }
}

impl<T: Copy + Default + Ord + BitXor<Output = T>> Extend<T> for XorBasis<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, numbers: I) {
        for x in numbers {
            self.insert(x);
        }
    }
}

impl<T: Copy + Default + Ord + BitXor<Output = T>> FromIterator<T> for XorBasis<T> {
    fn from_iter<I: IntoIterator<Item = T>>(numbers: I) -> Self {
        let mut basis = Self::new();
        basis.extend(numbers);
        basis
    }
}
