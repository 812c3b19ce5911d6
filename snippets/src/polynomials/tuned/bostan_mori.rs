//! Bostan and Mori's halving on the even and odd terms apart, with transforms of half the size.
//!
//! With y for x^2, `q(x) q(-x)` is `even^2 - y odd^2`. The numerator's two products share those
//! two spectra, and only the half of it that is kept is worked out.

use crate::residue::Modular;
use crate::tuned::huge_pages::zeroed;
use crate::tuned::lanes::{modints, residues};
use crate::tuned::vector_ntt::{Cyclic, Roots};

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
    let (cyclic, mut memory) = (Cyclic::new(&roots, most), zeroed(most / 2));
    let (mut p, mut q) = (residues(&p).into_owned(), residues(&q).into_owned());
    let (mut even, mut odd) = (Vec::new(), Vec::new());
    while k > 0 && q.len() >= SHORTEST {
        let size = size_for(p.len(), q.len());
        let (of_p, of_q) = memory[..size / 2].split_at_mut(size / 4);
        let (p_even, p_odd) = of_p.split_at_mut(size / 8);
        let (q_even, q_odd) = of_q.split_at_mut(size / 8);
        split(&p, &mut even, &mut odd);
        cyclic.prepare(&even, p_even);
        cyclic.prepare(&odd, p_odd);
        split(&q, &mut even, &mut odd);
        cyclic.prepare(&even, q_even);
        cyclic.prepare(&odd, q_odd);

        // The constant that `cross` brings in is the same above and below, and so cancels.
        let (needed, parity) = ((k / 2).min(size as u64) as usize + 1, (k % 2) as usize);
        let (p_len, q_len) = ((p.len() + q.len() - parity) / 2, q.len());
        p.clear();
        q.clear();
        match parity {
            0 => cyclic.cross::<1>([p_even, p_odd], [q_even, q_odd], needed.min(p_len), &mut p),
            _ => cyclic.cross::<0>([p_odd, p_even], [q_even, q_odd], needed.min(p_len), &mut p),
        }
        p_even.copy_from_slice(q_even);
        p_odd.copy_from_slice(q_odd);
        cyclic.cross::<1>([p_even, p_odd], [q_even, q_odd], needed.min(q_len), &mut q);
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
