//! Bostan and Mori's halving on the even and odd terms apart, with transforms of half the size.
//!
//! With y for x^2, `q(x) q(-x)` is `even^2 - y odd^2`. The numerator's two products share those
//! two spectra, and only the half of it that is kept is worked out.

use crate::residue::Modular;
use crate::tuned::huge_pages::Scratch;
use crate::tuned::vector_ntt::{Cyclic, Roots};

/// Shorter denominators are left to the plain code.
const SHORTEST: usize = 32;

/// Makes the fraction `p / q` and the index `k` as small as the kernel can, with the same
/// coefficient. Returns the new index.
pub(crate) fn halve<T: Modular>(p: &mut Vec<T>, q: &mut Vec<T>, k: u64) -> u64 {
    if q.len() < SHORTEST {
        return k;
    }
    let size = size_for(p.len(), q.len());
    Roots::with::<T, _>(size, |roots| halve_with(roots, p, q, k)).unwrap_or(k)
}

fn size_for(p: usize, q: usize) -> usize {
    q.max((p + q) / 2).next_power_of_two()
}

fn halve_with<T: Modular>(roots: &Roots, p: &mut Vec<T>, q: &mut Vec<T>, mut k: u64) -> u64 {
    let most = size_for(p.len(), q.len());
    let (cyclic, mut memory) = (Cyclic::new(roots, most), Scratch::new(most / 2));
    let (mut even, mut odd) = (Vec::new(), Vec::new());
    while k > 0 && q.len() >= SHORTEST {
        let size = size_for(p.len(), q.len());
        let (of_p, of_q) = memory.blocks()[..size / 2].split_at_mut(size / 4);
        let (p_even, p_odd) = of_p.split_at_mut(size / 8);
        let (q_even, q_odd) = of_q.split_at_mut(size / 8);
        split(p, &mut even, &mut odd);
        cyclic.prepare(&even, p_even);
        cyclic.prepare(&odd, p_odd);
        split(q, &mut even, &mut odd);
        cyclic.prepare(&even, q_even);
        cyclic.prepare(&odd, q_odd);

        // The constant that `cross` brings in is the same above and below, and so cancels.
        let (needed, parity) = ((k / 2).min(size as u64) as usize + 1, (k % 2) as usize);
        let (p_len, q_len) = ((p.len() + q.len() - parity) / 2, q.len());
        p.clear();
        q.clear();
        let (kept, other) = if parity == 0 {
            (p_even, p_odd)
        } else {
            (p_odd, p_even)
        };
        cyclic.cross([kept, other], [q_even, q_odd], parity == 0);
        cyclic.append(kept, 0..needed.min(p_len), p);
        kept.copy_from_slice(q_even);
        other.copy_from_slice(q_odd);
        cyclic.cross([kept, other], [q_even, q_odd], true);
        cyclic.append(kept, 0..needed.min(q_len), q);
        k /= 2;
    }
    k
}

/// Deals the terms of `f` to `even` and `odd`, in place of what they held.
fn split<T: Copy>(f: &[T], even: &mut Vec<T>, odd: &mut Vec<T>) {
    even.clear();
    odd.clear();
    even.extend(f.chunks_exact(2).map(|pair| pair[0]));
    even.extend(f.chunks_exact(2).remainder());
    odd.extend(f.chunks_exact(2).map(|pair| pair[1]));
}
