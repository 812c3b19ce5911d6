//! Factorials modulo a prime, in tables that take memory only once the queries have paid for it.

use crate::modtables::{fill_factorials, table_len};
use crate::prime::is_prime;
use crate::residue::Modular;
use std::convert::TryFrom;

/// Below this, the full tables are built as soon as they would save time.
const SMALL: u64 = 1 << 20;
/// From here on, no table is built unasked.
const LARGE: u64 = 1 << 25;
/// The distance between two marks, and about the number of products that a slow query takes.
const STRIDE: u64 = 64;

/// It holds plain remainders, so that it serves any modint type with its modulus.
#[derive(Clone, Debug, Default)]
pub(crate) struct FactorialTable {
    /// What the tables were built for. They start afresh when a run-time modulus changes.
    pub(crate) modulus: u64,
    /// `[i!, 1 / i!]` for each `i` from 0: in `narrow` for a modulus of 32 bits, and else in `wide`.
    narrow: [Vec<u32>; 2],
    wide: [Vec<u64>; 2],
    /// The factorials of the multiples of `STRIDE`, which serve a few large queries.
    marks: Vec<u64>,
    /// The products spent beyond the end of the tables since they last grew.
    spent: u64,
}

impl FactorialTable {
    /// n!, or with `INVERSE` 1 / n!, if the full tables hold it.
    #[inline]
    pub(crate) fn entry<T: Modular, const INVERSE: bool>(&self, n: u64) -> Option<T> {
        self.load(self.modulus_for::<T>()?, INVERSE, n)
    }

    /// C(n, k), if `k <= n` and the full tables hold `n`.
    #[inline]
    pub(crate) fn known_choose<T: Modular>(&self, n: u64, k: u64) -> Option<T> {
        let (p, rest) = (self.modulus_for::<T>()?, n.checked_sub(k)?);
        // The loads come together, so that their cache misses overlap.
        let inverses: (T, T) = (self.load(p, true, k)?, self.load(p, true, rest)?);
        Some(self.load::<T>(p, false, n)? * inverses.0 * inverses.1)
    }

    /// P(n, k), on the same terms.
    #[inline]
    pub(crate) fn known_permutations<T: Modular>(&self, n: u64, k: u64) -> Option<T> {
        Some(self.entry::<T, false>(n)? * self.entry::<T, true>(n.checked_sub(k)?)?)
    }

    /// The modulus of `T`, if the tables were built for it.
    #[inline]
    fn modulus_for<T: Modular>(&self) -> Option<u64> {
        let p = T::modulus();
        (p == self.modulus).then_some(p)
    }

    #[inline]
    fn load<T: Modular>(&self, p: u64, inverse: bool, n: u64) -> Option<T> {
        let index = usize::try_from(n).ok()?;
        Some(T::from_remainder(match p >> 32 {
            0 => *self.narrow[inverse as usize].get(index)? as u64,
            _ => *self.wide[inverse as usize].get(index)?,
        }))
    }

    /// C(n, k). By Lucas's theorem it is the product over the base-p digits.
    pub(crate) fn choose<T: Modular>(&mut self, mut n: u128, mut k: u128) -> T {
        let p = self.refresh::<T>() as u128;
        let mut product = T::from((k <= n) as u64);
        while k != 0 && product != T::default() {
            let (top, bottom) = ((n % p) as u64, (k % p) as u64);
            if bottom > top {
                return T::default();
            }
            let fewer = bottom.min(top - bottom);
            self.charge::<T>(top, 2 * fewer);
            product *= self
                .known_choose(top, bottom)
                .unwrap_or_else(|| self.falling::<T>(top, fewer) / self.falling::<T>(fewer, fewer));
            (n, k) = (n / p, k / p);
        }
        product
    }

    /// n (n - 1) ... (n - k + 1).
    pub(crate) fn permutations<T: Modular>(&mut self, n: u128, k: u128) -> T {
        // Only `n` modulo p matters: a longer run of factors has a multiple of p.
        let n = n % self.refresh::<T>() as u128;
        if k > n {
            return T::default();
        }
        self.charge::<T>(n as u64, k as u64);
        self.falling(n as u64, k as u64)
    }

    /// 1 / n!. Panics if `n` reaches the modulus.
    pub(crate) fn inv_factorial<T: Modular>(&mut self, n: u128) -> T {
        let factorial: T = self.permutations(n, n);
        let known = self.entry::<T, true>(n.min(u64::MAX as u128) as u64);
        known.unwrap_or_else(|| factorial.inv())
    }

    /// Extends the full tables to `n`, or to the last nonzero factorial.
    #[cold]
    pub(crate) fn grow<T: Modular>(&mut self, n: u64) {
        fn extend<T: Modular, E: Copy + Into<u64>>(
            [factorials, inverses]: &mut [Vec<E>; 2],
            last: usize,
            store: impl Fn(T) -> E,
        ) {
            let (first, len) = (factorials.len().saturating_sub(1), table_len(last));
            for table in [&mut *factorials, &mut *inverses] {
                // Fresh memory is zero already, which saves a pass over it.
                if table.is_empty() {
                    *table = vec![store(T::default()); len];
                }
                table.reserve_exact(len - table.len());
                table.resize(len, store(T::default()));
            }
            factorials[0] = store(T::from(1));
            let load = |entry: E| T::from_remainder(entry.into());
            fill_factorials(
                first,
                &mut factorials[first..],
                &mut inverses[first..],
                load,
                store,
            );
        }
        let last = n.min(self.refresh::<T>() - 1) as usize;
        match T::modulus() >> 32 {
            0 => extend(&mut self.narrow, last, |x: T| x.remainder() as u32),
            _ => extend(&mut self.wide, last, T::remainder),
        }
    }

    /// Returns the modulus, having made sure that the tables belong to it.
    fn refresh<T: Modular>(&mut self) -> u64 {
        let p = T::modulus();
        if self.modulus != p {
            assert!(
                p == 1 || is_prime(p),
                "modulus must be prime: see BinomialMod"
            );
            *self = Self::default();
            self.modulus = p;
        }
        p
    }

    /// Counts a query for `n` that takes `cost` products with no table, and builds the next table
    /// once doing without has cost as much. So C(10^7, 2) allocates nothing, and 10^7! only marks.
    fn charge<T: Modular>(&mut self, n: u64, cost: u64) {
        let len = (self.narrow[0].len() + self.wide[0].len()) as u64;
        if n < len || n >= LARGE {
            return;
        }
        let is_marked = n / STRIDE < self.marks.len() as u64;
        self.spent += STRIDE + if is_marked { 0 } else { cost };
        if self.spent >= n - len {
            self.spent = 0;
            // Queries that go just past the end of the full tables have no use for marks.
            match is_marked || n < SMALL || n - len < len / 8 {
                true => self.grow::<T>(n + n / 8 + STRIDE),
                false => self.mark::<T>(n + n / 8),
            }
        }
    }

    /// Extends the marks to `n`.
    fn mark<T: Modular>(&mut self, n: u64) {
        let mut factorial = self.marks.last().map_or(T::from(1), |&x| T::from(x));
        for i in self.marks.len() as u64..=n / STRIDE {
            factorial *= multiply_out(i * STRIDE, STRIDE.min(i * STRIDE));
            self.marks.push(factorial.remainder());
        }
    }

    /// n (n - 1) ... (n - k + 1) for `k <= n < p`, from the best table that there is.
    fn falling<T: Modular>(&self, n: u64, k: u64) -> T {
        let marked = |n: u64| {
            let mark = T::from_remainder(*self.marks.get((n / STRIDE).min(LARGE) as usize)?);
            Some(mark * multiply_out(n, n % STRIDE))
        };
        let by_marks = || Some(marked(n)? / marked(n - k)?);
        self.known_permutations(n, k)
            .or_else(|| (k > STRIDE).then(by_marks)?)
            .unwrap_or_else(|| multiply_out(n, k))
    }
}

/// n (n - 1) ... (n - k + 1).
fn multiply_out<T: Modular>(n: u64, k: u64) -> T {
    (0..k).fold(T::from(1), |product, i| product * T::from(n - i))
}
