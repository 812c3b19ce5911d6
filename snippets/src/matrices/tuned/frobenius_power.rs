//! Matrix powers in O(n^3), through a basis in which the matrix is a row of companion blocks.
//!
//! A block's basis is a chain `v, va, va^2, ...`, on which `a` acts as x does modulo a polynomial.

use crate::matpow::Matrix;
use crate::residue::Modular;
use crate::rowops::add_multiple;

/// `a^k`, or `None` if a pivot has no inverse or a chain's start is unlucky, as in a small field.
pub(crate) fn power<T: Modular>(a: &Matrix<T>, k: u64) -> Option<Matrix<T>> {
    let n = a.rows();
    let (mut basis, mut blocks) = (Basis(Vec::new()), Matrix::zeros(n, n));
    let mut seed = 1u64;
    while basis.0.len() < n {
        let (first, mut start) = (basis.0.len(), Vec::new());
        start.resize_with(n, || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            T::from(seed >> 32)
        });
        let mut relation = basis.add_chain(a, start.clone())?;
        if relation[..first].iter().any(|&c| c != T::default()) {
            // The chain ends in the earlier ones. With luck its polynomial divides what is left
            // there, and moving its start by the quotient makes it end in zero.
            basis.0.truncate(first);
            let (earlier, own) = relation.split_at_mut(first);
            divide(earlier, own);
            for (&c, old) in earlier.iter().skip(own.len() - 1).zip(&basis.0) {
                add_multiple(&mut start, c, &old.vector);
            }
            relation = basis.add_chain(a, start)?;
        }
        let (earlier, own) = relation.split_at(first);
        if own.len() == 1 || earlier.iter().any(|&c| c != T::default()) {
            return None;
        }
        let mut row = power_of_x(k, own);
        for i in first..basis.0.len() {
            blocks[i][first..][..row.len()].copy_from_slice(&row);
            row.insert(0, T::default());
            divide(&mut row, own);
            row.pop();
        }
    }
    let mut inverse = Matrix::zeros(n, n);
    for i in 0..n {
        let mut row = vec![T::default(); 2 * n];
        row[i] = -T::from(1);
        basis.reduce(&mut row);
        inverse[i].copy_from_slice(&row[n..]);
    }
    let vectors = Matrix::from_fn(n, n, |i, j| basis.0[i].vector[j]);
    Some(inverse * blocks * vectors)
}

struct Member<T> {
    vector: Vec<T>,
    /// The vector reduced by the earlier ones, and then the combination of members that this is.
    reduced: Vec<T>,
    pivot: usize,
    /// Minus the inverse of the entry at `pivot`.
    scale: T,
}

struct Basis<T>(Vec<Member<T>>);

impl<T: Modular> Basis<T> {
    fn reduce(&self, row: &mut [T]) {
        for old in &self.0 {
            let factor = row[old.pivot] * old.scale;
            add_multiple(&mut row[old.pivot..], factor, &old.reduced[old.pivot..]);
        }
    }

    /// Adds a chain while it is independent. Returns the combination of all members and the next
    /// vector that is zero.
    fn add_chain(&mut self, a: &Matrix<T>, mut vector: Vec<T>) -> Option<Vec<T>> {
        let n = vector.len();
        loop {
            let mut reduced = vector.clone();
            reduced.resize(n + self.0.len(), T::default());
            reduced.push(T::from(1));
            self.reduce(&mut reduced);
            let pivot = match reduced[..n].iter().position(|&x| x != T::default()) {
                Some(pivot) => pivot,
                None => return Some(reduced.split_off(n)),
            };
            let (scale, mut next) = (-reduced[pivot].checked_inv()?, vec![T::default(); n]);
            (0..n).for_each(|i| add_multiple(&mut next, vector[i], &a[i]));
            self.0.push(Member {
                vector,
                reduced,
                pivot,
                scale,
            });
            vector = next;
        }
    }
}

/// `x^k` modulo a monic polynomial that is not constant, for `k > 0`.
fn power_of_x<T: Modular>(k: u64, modulus: &[T]) -> Vec<T> {
    let (n, mut remainder) = (modulus.len() - 1, vec![T::from(1)]);
    for bit in (0..64 - k.leading_zeros()).rev() {
        let mut square = vec![T::default(); 2 * n];
        for (i, &c) in remainder.iter().enumerate() {
            add_multiple(&mut square[i + (k >> bit & 1) as usize..], c, &remainder);
        }
        divide(&mut square, modulus);
        square.truncate(n);
        remainder = square;
    }
    remainder
}

/// Long division by a monic polynomial, in place: `f` becomes the remainder and then the quotient.
fn divide<T: Modular>(f: &mut [T], divisor: &[T]) {
    let n = divisor.len() - 1;
    for i in (n..f.len()).rev() {
        let factor = -f[i];
        add_multiple(&mut f[i - n..], factor, &divisor[..n]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modint::ModInt;
    use crate::tuned::lanes::testing::sample;
    use crate::tuned::matrix_dispatch::row_by_row;
    use crate::tuned::window_power::window_power;

    /// Whether it answers for each of some shapes with many chains. An answer must be right.
    fn answers<const M: u32>(n: usize) -> Vec<bool> {
        let dense = sample(n * n, M, n as u64);
        let shapes: [&dyn Fn(usize, usize) -> u32; 7] = [
            &|i, j| dense[i * n + j],
            &|_, _| 0,
            &|i, j| u32::from((i * 7 + 3) % n == j),
            &|i, j| u32::from(i == j || i + 1 == j && j % 5 != 0),
            &|i, j| u32::from(i + 1 == j && !j.is_power_of_two()),
            &|i, j| dense[i % 3 * n + j % 3] * u32::from(i / 3 == j / 3),
            &|i, j| dense[i % 4 * n + j],
        ];
        let answer = |entry: &&dyn Fn(usize, usize) -> u32| {
            let a = Matrix::from_fn(n, n, |i, j| ModInt::<M>::new(entry(i, j)));
            let squaring = |k| window_power(&a, k, |c, a, b| *c = row_by_row(a, b));
            let is_right = |k| power(&a, k).map(|x| assert_eq!(x, squaring(k)));
            [1, 3, 987_654_321_987].map(is_right) == [Some(()); 3]
        };
        shapes.iter().map(answer).collect()
    }

    #[test]
    fn a_large_field_always_gets_an_answer_and_no_ring_a_wrong_one() {
        for n in [1, 2, 9, 23] {
            assert_eq!(answers::<998_244_353>(n), [true; 7]);
            assert_eq!(answers::<4_294_967_291>(n), [true; 7]);
        }
        let small = [answers::<2>(12), answers::<5>(12), answers::<77>(12)].concat();
        assert!(small.contains(&true) && small.contains(&false));
    }
}
