//! What the convolutions over bit masks share: the low three bits of a mask pick a lane.

use crate::ring::Ring;
use crate::tuned::huge_pages::reserved;
use crate::tuned::lanes::{Block, Factor, Lanes, MODULUS_LIMIT};

/// The modulus of `T`, if it has one that the lanes can take.
pub(crate) fn lane_modulus<T: Ring>() -> Option<u32> {
    let m = T::modulus_if_any()?;
    (m < MODULUS_LIMIT as u64).then_some(m as u32)
}

/// The remainders of the `i`-th eight of `values`, which go on with zeros.
#[inline(always)]
pub(crate) fn block_at<T: Ring>(values: &[T], i: usize) -> Block {
    match values.get(8 * i..8 * i + 8) {
        Some(eight) => Block::each(|lane| eight[lane].to_word() as u32),
        None => Block::each(|lane| values.get(8 * i + lane).map_or(0, |x| x.to_word() as u32)),
    }
}

/// The modints of reduced lanes.
pub(crate) fn from_blocks<T: Ring>(blocks: &[Block]) -> Vec<T> {
    let mut values = reserved(8 * blocks.len());
    for block in blocks {
        values.extend(block.0.iter().map(|&x| T::from_reduced(x as u64)));
    }
    values
}

/// Arithmetic on lanes that are below the modulus.
pub(crate) struct Reduced<V> {
    pub m: V,
    /// The weights of the low and the high half of a wide lane.
    weights: [Factor; 2],
}

impl<V: Lanes> Reduced<V> {
    /// `join` will multiply its results by `scale`, which is below the modulus `m`.
    #[inline(always)]
    pub fn new(m: u32, scale: u64) -> Self {
        let weights = [Factor::new(scale, m), Factor::new(scale << 32, m)];
        let m = V::splat(m);
        Reduced { m, weights }
    }

    #[inline(always)]
    pub fn sum(&self, x: V, y: V) -> V {
        x.add(y).shrink(self.m)
    }

    #[inline(always)]
    pub fn difference(&self, x: V, y: V) -> V {
        let wrapped = x.sub(y);
        wrapped.min(wrapped.add(self.m))
    }

    /// Reduces the wide lanes that stand for the even and the odd lanes of the result.
    #[inline(always)]
    pub fn join(&self, even: V, odd: V) -> V {
        let low = even.blend(odd.swap()).scale(self.weights[0], self.m);
        let high = even.swap().blend(odd).scale(self.weights[1], self.m);
        self.sum(low.shrink(self.m), high.shrink(self.m))
    }
}
