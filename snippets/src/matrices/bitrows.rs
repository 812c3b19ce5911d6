//! The inner loops over rows of bits: sums of rows, elimination, and digits to bits and back.
//!
//! A matrix is a slice of words, `width` to a row. Column j is bit `j % 64` of word `j / 64`.

#[cfg(feature = "tuned")]
use crate::tuned::four_russians::add_by_tables;
use std::convert::TryInto;

/// To each row of `sums`, adds the `rows` that the bits of its selector pick, at most 64.
/// The words of a row before word `from` are left out.
pub(crate) fn add_selected(
    sums: &mut [u64],
    width: usize,
    from: usize,
    selectors: &[u64],
    rows: &[u64],
) {
    #[cfg(feature = "tuned")]
    if selectors.len() >= 128 {
        return add_by_tables(sums, width, from, selectors, rows);
    }
    for (sum, &selector) in sums.chunks_exact_mut(width).zip(selectors) {
        for bit in ones(selector) {
            add_row(&mut sum[from..], &rows[bit * width + from..]);
        }
    }
}

/// Gauss-Jordan elimination on the columns of the first `panels` words, a word at a time.
///
/// Returns the column of the pivot of each row that has one. Those rows come first. A pivot is the
/// first 1 of its row and the only one of its column, but the pivots of a word are in no order.
pub(crate) fn eliminate(words: &mut [u64], width: usize, panels: usize) -> Vec<usize> {
    let height = words.len() / width.max(1);
    // The pivot rows of the current word, each at the place of its pivot's bit.
    let mut basis = vec![0; width * 64];
    let mut pivots = Vec::new();
    for w in 0..panels {
        let (top, mut found) = (pivots.len(), 0u64);
        for i in top..height {
            let word = words[i * width + w];
            let left = ones(word & found).fold(word, |left, bit| left ^ basis[bit * width + w]);
            if left == 0 {
                continue;
            }
            let (pivot, mut row) = (
                left.trailing_zeros() as usize,
                words[i * width..][w..width].to_vec(),
            );
            for bit in ones(word & found) {
                add_row(&mut row, &basis[bit * width + w..]);
            }
            for bit in ones(found) {
                if basis[bit * width + w] >> pivot & 1 == 1 {
                    add_row(&mut basis[bit * width + w..], &row);
                }
            }
            basis[pivot * width..][w..width].copy_from_slice(&row);
            // The row that is in the new pivot's place takes this one's.
            let place = pivots.len() * width;
            words.copy_within(place + w..place + width, i * width + w);
            pivots.push(64 * w + pivot);
            found |= 1 << pivot;
            if found == !0 {
                break;
            }
        }
        if found != 0 {
            let selectors: Vec<_> = (0..height).map(|i| words[i * width + w] & found).collect();
            add_selected(words, width, w, &selectors, &basis);
        }
        for (i, pivot) in pivots.iter().enumerate().skip(top) {
            words[i * width..][w..width].copy_from_slice(&basis[pivot % 64 * width..][w..width]);
        }
    }
    pivots
}

/// Adds `row` to `sum`, as far as the shorter of the two goes.
#[inline(always)]
pub(crate) fn add_row(sum: &mut [u64], row: &[u64]) {
    sum.iter_mut().zip(row).for_each(|(x, y)| *x ^= y);
}

/// The places of the bits of `word` that are set, from the lowest up.
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = word.trailing_zeros() as usize;
        word &= word.checked_sub(1)?;
        Some(bit)
    })
}

const ZEROS: u64 = 0x3030_3030_3030_3030;
const LOW_BITS: u64 = 0x0101_0101_0101_0101;

/// Appends the words of a row of the characters `0` and `1`.
#[track_caller]
pub(crate) fn pack_digits(digits: &[u8], words: &mut Vec<u64>) {
    let (mut seen, mut padded) = (0, [b'0'; 64]);
    for mut chunk in digits.chunks(64) {
        if chunk.len() < 64 {
            padded[..chunk.len()].copy_from_slice(chunk);
            chunk = &padded;
        }
        let mut word = 0;
        for i in 0..8 {
            let bits = u64::from_le_bytes(chunk[8 * i..][..8].try_into().unwrap()) ^ ZEROS;
            seen |= bits;
            // The product gathers the low bit of each byte in the top byte.
            word |= bits.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * i);
        }
        words.push(word);
    }
    assert!(seen & !LOW_BITS == 0, "a digit is not the character 0 or 1");
}

/// Writes 64 characters, each `0` or `1`, for each of `words`.
pub(crate) fn unpack_digits(words: &[u64], digits: &mut [u8]) {
    for (word, chunk) in words.iter().zip(digits.chunks_exact_mut(64)) {
        for (&byte, eight) in word.to_le_bytes().iter().zip(chunk.chunks_exact_mut(8)) {
            // The product has bit j of the byte at the top of its byte 7 - j.
            let bits = (byte as u64).wrapping_mul(0x8040_2010_0804_0201) >> 7 & LOW_BITS;
            eight.copy_from_slice(&(bits | ZEROS).to_be_bytes());
        }
    }
}
