//! Bostan and Mori's halving on the even and odd terms apart, with transforms of half the size.
//!
//! With y for x^2, `q(x) q(-x)` is `even^2 - y odd^2`. The numerator's two products share those
//! two spectra, and only the half of it that is kept is worked out.

use crate::residue::Modular;
use crate::tuned::cyclic::{Cyclic, Roots};
use crate::tuned::simd::{modints, residues, Block};

/// Shorter denominators are left to the plain code.
const SHORTEST: usize = 32;

/// A fraction `p / q` and an index `k` with the same coefficient, as small as the kernel gets them.
pub(crate) fn halved<T: Modular>(p: Vec<T>, q: Vec<T>, mut k: u64) -> (Vec<T>, Vec<T>, u64) {
    let size_for = |p: usize, q: usize| q.max((p + q) / 2).next_power_of_two();
    let most = size_for(p.len(), q.len());
    let roots = match (q.len() >= SHORTEST).then(|| Roots::for_size::<T>(most)) {
        Some(Some(roots)) => roots,
        _ => return (p, q, k),
    };
    let (cyclic, m) = (Cyclic::new(&roots, most), roots.modulus);
    let mut memory = vec![Block::default(); 3 * most / 8];
    let (mut p, mut q) = (residues(&p).into_owned(), residues(&q).into_owned());
    let (mut even, mut odd, mut minus) = (Vec::new(), Vec::new(), Vec::new());
    while k > 0 && q.len() >= SHORTEST {
        let size = size_for(p.len(), q.len());
        let (q_even, rest) = memory.split_at_mut(size / 8);
        let (q_odd, work) = rest.split_at_mut(size / 8);
        split(&q, &mut even, &mut odd);
        cyclic.prepare(&even, q_even);
        cyclic.prepare(&odd, q_odd);

        // Replaces `f` by the terms of `f(x) q(-x)` of one parity, given its even and odd terms.
        let (needed, q_len) = ((k / 2).min(size as u64) as usize + 1, q.len());
        let mut halve = |f: &mut Vec<u32>, even: &[u32], odd: &[u32], parity: usize| {
            let len = needed.min((f.len() + q_len - parity) / 2);
            let (first, second) = if parity == 0 {
                (even, odd)
            } else {
                (odd, even)
            };
            f.clear();
            minus.clear();
            cyclic.multiply(first, q_even, work, 0..len, f);
            cyclic.multiply(second, q_odd, work, 0..len, &mut minus);
            for (x, &y) in f[1 - parity..].iter_mut().zip(&minus) {
                *x = x.wrapping_sub(y).min(*x + m - y);
            }
        };
        halve(&mut q, &even, &odd, 0);
        split(&p, &mut even, &mut odd);
        halve(&mut p, &even, &odd, (k % 2) as usize);
        k /= 2;
    }
    (modints(p), modints(q), k)
}

/// Deals the terms of `f` to `even` and `odd`, in place of what they held.
fn split(f: &[u32], even: &mut Vec<u32>, odd: &mut Vec<u32>) {
    even.clear();
    odd.clear();
    even.extend(f.chunks_exact(2).map(|pair| pair[0]));
    even.extend(f.chunks_exact(2).remainder());
    odd.extend(f.chunks_exact(2).map(|pair| pair[1]));
}
