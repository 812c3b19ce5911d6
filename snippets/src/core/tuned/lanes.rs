//! Eight 32-bit lanes, in AVX2 where the processor has it and in plain arrays elsewhere.
//!
//! Judges compile without `target-cpu`, so the choice is made at run time. A [`Kernel`] is written
//! once, over any [`Lanes`], and [`dispatch`] runs the best build of it. Everything that a kernel
//! calls on its lanes must be `#[inline(always)]`, and so never a closure: only code that is
//! inlined into the AVX2 entry point is compiled with AVX2.

use crate::residue::Modular;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;
use std::convert::TryInto;

/// The kernels let values grow to four times the modulus, so it must be below this.
pub(crate) const MODULUS_LIMIT: u32 = 1 << 30;

/// Whether the kernels can take the modulus of `T`.
pub(crate) fn fits_lanes<T: Modular>() -> bool {
    T::modulus() < MODULUS_LIMIT as u64
}

/// What the kernels read and write in place: a `u32`, or a modint whose modulus fits the lanes.
pub(crate) trait Residue: Copy + Default {
    fn to_lane(self) -> u32;
    /// `lane` is below the modulus.
    fn from_lane(lane: u32) -> Self;
}

impl Residue for u32 {
    fn to_lane(self) -> u32 {
        self
    }
    fn from_lane(lane: u32) -> u32 {
        lane
    }
}

impl<T: Modular> Residue for T {
    fn to_lane(self) -> u32 {
        self.remainder() as u32
    }
    fn from_lane(lane: u32) -> T {
        T::from_remainder(lane as u64)
    }
}

/// A vector of eight `u32`, or of four `u64` for the `wide` methods. Arithmetic wraps.
pub(crate) trait Lanes: Copy {
    fn load(block: Block) -> Self;
    fn store(self) -> Block;
    fn splat(x: u32) -> Self;
    fn add(self, b: Self) -> Self;
    fn sub(self, b: Self) -> Self;
    fn mul(self, b: Self) -> Self;
    fn min(self, b: Self) -> Self;
    fn add_wide(self, b: Self) -> Self;
    /// The full products of the even lanes.
    fn mul_wide(self, b: Self) -> Self;
    /// Even lanes from `self`, odd lanes from `b`.
    fn blend(self, b: Self) -> Self;
    /// Exchanges each even lane with the odd lane after it.
    fn swap(self) -> Self;
    /// Shoup's product of any lanes with a fixed factor modulo `m`, in `0..2 * m`.
    fn scale(self, by: Factor, m: Self) -> Self;

    /// The first eight of `values`.
    #[inline(always)]
    fn front(values: &[u32]) -> Self {
        Self::load(Block(values[..8].try_into().unwrap()))
    }

    /// Subtracts `bound` from the lanes that have reached it.
    #[inline(always)]
    fn shrink(self, bound: Self) -> Self {
        self.min(self.sub(bound))
    }
}

/// A residue and `residue * 2^32 / m`, so that multiplying by it needs no division.
#[derive(Clone, Copy)]
pub(crate) struct Factor(pub u32, pub u32);

impl Factor {
    /// Reduces `value` modulo `m`.
    #[inline]
    pub fn new(value: u64, m: u32) -> Self {
        let value = value % m as u64;
        Factor(value as u32, ((value << 32) / m as u64) as u32)
    }
}

/// A vector in memory, and the portable implementation of [`Lanes`].
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(C, align(32))]
pub(crate) struct Block(pub [u32; 8]);

impl Block {
    #[inline(always)]
    pub fn each(lane: impl Fn(usize) -> u32) -> Self {
        Block([
            lane(0),
            lane(1),
            lane(2),
            lane(3),
            lane(4),
            lane(5),
            lane(6),
            lane(7),
        ])
    }

    /// The first eight of `values`, or as many as there are and then zeros.
    #[inline(always)]
    pub fn of<T: Residue>(values: &[T]) -> Self {
        match values.get(..8) {
            Some(full) => Self::each(|i| full[i].to_lane()),
            None => Self::of_few(values),
        }
    }

    #[inline(never)]
    fn of_few<T: Residue>(values: &[T]) -> Self {
        Self::each(|i| values.get(i).map_or(0, |x| x.to_lane()))
    }

    /// Stores reduced lanes at the start of `values`, as far as those go.
    #[inline(always)]
    pub fn store_in<T: Residue>(self, values: &mut [T]) {
        match values.get_mut(..8) {
            Some(full) => (0..8).for_each(|i| full[i] = T::from_lane(self.0[i])),
            None => self.store_few(values),
        }
    }

    #[inline(never)]
    fn store_few<T: Residue>(self, values: &mut [T]) {
        for (x, &lane) in values.iter_mut().zip(&self.0) {
            *x = T::from_lane(lane);
        }
    }

    /// Applies `op` to the wide lanes of `self` and `b`.
    #[inline(always)]
    fn wide(self, b: Self, op: impl Fn(u64, u64) -> u64) -> Self {
        let join = |x: &Self, i: usize| x.0[i] as u64 | (x.0[i + 1] as u64) << 32;
        let at = |i| op(join(&self, i), join(&b, i));
        let wide = [at(0), at(2), at(4), at(6)];
        Self::each(|i| (wide[i / 2] >> (i % 2 * 32)) as u32)
    }
}

/// Defines each method of two vectors by an expression.
macro_rules! binary {
    ($($name:ident($a:ident, $b:ident) => $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $b: Self) -> Self {
            let $a = self;
            $result
        }
    )*};
}

impl Lanes for Block {
    #[inline(always)]
    fn load(x: Block) -> Self {
        x
    }
    #[inline(always)]
    fn store(self) -> Block {
        self
    }
    #[inline(always)]
    fn splat(x: u32) -> Self {
        Block([x; 8])
    }
    #[inline(always)]
    fn swap(self) -> Self {
        Self::each(|i| self.0[i ^ 1])
    }
    // On x86-64 this build seldom runs, and inlining it costs every compilation.
    #[cfg_attr(target_arch = "x86_64", inline(never))]
    #[cfg_attr(not(target_arch = "x86_64"), inline(always))]
    fn scale(self, by: Factor, m: Self) -> Self {
        let estimate = Self::each(|i| ((self.0[i] as u64 * by.1 as u64) >> 32) as u32);
        self.mul(Self::splat(by.0)).sub(estimate.mul(m))
    }
    binary! {
        add(a, b) => Self::each(|i| a.0[i].wrapping_add(b.0[i]));
        sub(a, b) => Self::each(|i| a.0[i].wrapping_sub(b.0[i]));
        mul(a, b) => Self::each(|i| a.0[i].wrapping_mul(b.0[i]));
        min(a, b) => Self::each(|i| a.0[i].min(b.0[i]));
        add_wide(a, b) => a.wide(b, u64::wrapping_add);
        mul_wide(a, b) => a.wide(b, |x, y| x as u32 as u64 * y as u32 as u64);
        blend(a, b) => Self::each(|i| if i % 2 == 0 { a.0[i] } else { b.0[i] });
    }
}

/// Private, so that its methods are reached only through `with_avx2`.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct Avx2(__m256i);

// SAFETY: the caller of `with_avx2` vouches for the instructions. A `Block` and an `Avx2` are both
// 32 bytes, for which every bit pattern is valid.
#[cfg(target_arch = "x86_64")]
impl Lanes for Avx2 {
    #[inline(always)]
    fn load(x: Block) -> Self {
        unsafe { std::mem::transmute(x) }
    }
    #[inline(always)]
    fn store(self) -> Block {
        unsafe { std::mem::transmute(self) }
    }
    #[inline(always)]
    fn splat(x: u32) -> Self {
        Avx2(unsafe { _mm256_set1_epi32(x as i32) })
    }
    #[inline(always)]
    fn swap(self) -> Self {
        Avx2(unsafe { _mm256_shuffle_epi32::<0xb1>(self.0) })
    }
    #[inline(always)]
    fn scale(self, by: Factor, m: Self) -> Self {
        let q = Self::splat(by.1);
        let estimate = self.mul_wide(q).swap().blend(self.swap().mul_wide(q));
        self.mul(Self::splat(by.0)).sub(estimate.mul(m))
    }
    binary! {
        add(a, b) => Avx2(unsafe { _mm256_add_epi32(a.0, b.0) });
        sub(a, b) => Avx2(unsafe { _mm256_sub_epi32(a.0, b.0) });
        mul(a, b) => Avx2(unsafe { _mm256_mullo_epi32(a.0, b.0) });
        min(a, b) => Avx2(unsafe { _mm256_min_epu32(a.0, b.0) });
        add_wide(a, b) => Avx2(unsafe { _mm256_add_epi64(a.0, b.0) });
        mul_wide(a, b) => Avx2(unsafe { _mm256_mul_epu32(a.0, b.0) });
        blend(a, b) => Avx2(unsafe { _mm256_blend_epi32::<0xaa>(a.0, b.0) });
    }
}

/// Work that can run on any [`Lanes`]. Mark `run` `#[inline(always)]`.
pub(crate) trait Kernel {
    fn run<V: Lanes>(self);
}

/// Runs `kernel` on the fastest lanes that this processor has.
// Inlined, the portable build would be compiled again for each caller.
#[inline(never)]
pub(crate) fn dispatch(kernel: impl Kernel) {
    #[cfg(test)]
    if testing::is_portable_forced() {
        return kernel.run::<Block>();
    }
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { with_avx2(kernel) };
    }
    kernel.run::<Block>()
}

/// # Safety
/// The processor must have AVX2.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
unsafe fn with_avx2(kernel: impl Kernel) {
    kernel.run::<Avx2>()
}

#[cfg(test)]
pub(crate) mod testing {
    use std::cell::Cell;

    thread_local!(static PORTABLE: Cell<bool> = const { Cell::new(false) });

    pub(super) fn is_portable_forced() -> bool {
        PORTABLE.with(Cell::get)
    }

    /// Runs `check` with the portable kernels, and then with the fastest that this processor has.
    pub(crate) fn on_each_build(check: impl Fn()) {
        for is_portable in [true, false] {
            PORTABLE.with(|flag| flag.set(is_portable));
            check();
        }
    }

    /// Seeded residues. A quarter are `m - 1`, to press on every bound.
    pub(crate) fn sample(len: usize, m: u32, mut seed: u64) -> Vec<u32> {
        let next = |_| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            if seed >> 62 == 3 {
                m - 1
            } else {
                (seed >> 30) as u32 % m
            }
        };
        (0..len).map(next).collect()
    }

    /// The `len` sums modulo `m` of `a[i] * b[j]`, each at `place(i, j)` if there is one.
    pub(crate) fn sums_over_pairs(
        [a, b]: [&[u32]; 2],
        len: usize,
        m: u32,
        place: impl Fn(usize, usize) -> Option<usize>,
    ) -> Vec<u32> {
        let mut sums = vec![0; len];
        for (i, &x) in a.iter().enumerate() {
            for (j, &y) in b.iter().enumerate() {
                if let Some(k) = place(i, j) {
                    sums[k] = ((sums[k] as u64 + x as u64 * y as u64) % m as u64) as u32;
                }
            }
        }
        sums
    }
}
