//! Products and powers of plain rows of `u64`, by the kernels of `Matrix`.

use crate::tuned::lanes::MODULUS_LIMIT;
use crate::tuned::strassen_product;

/// `a^k` for a square `a`, or `None` if the kernels cannot take it.
pub(crate) fn power(a: &[impl AsRef<[u64]>], k: u64, m: u64) -> Option<Vec<Vec<u64>>> {
    if m >= MODULUS_LIMIT as u64 || k == 0 {
        return None;
    }
    let power = strassen_product::power(&flat(a, m), a.len(), k, m as u32)?;
    Some(rows(power, a.len()))
}

/// `a * b` for shapes that match, or `None` if the kernels cannot take it or it is too thin to gain.
pub(crate) fn product(
    a: &[impl AsRef<[u64]>],
    b: &[impl AsRef<[u64]>],
    cols: usize,
    m: u64,
) -> Option<Vec<Vec<u64>>> {
    let suits = m < MODULUS_LIMIT as u64 && a.len().min(b.len()).min(cols) > 4;
    suits.then(|| {
        rows(
            strassen_product::product(&flat(a, m), &flat(b, m), cols, m as u32),
            cols,
        )
    })
}

fn flat(a: &[impl AsRef<[u64]>], m: u64) -> Vec<u32> {
    let entries = a.iter().flat_map(|row| row.as_ref());
    entries
        .map(|&x| if x < m { x } else { x % m } as u32)
        .collect()
}

fn rows(entries: Vec<u32>, cols: usize) -> Vec<Vec<u64>> {
    let widen = |row: &[u32]| row.iter().map(|&x| x as u64).collect();
    entries.chunks(cols).map(widen).collect()
}
