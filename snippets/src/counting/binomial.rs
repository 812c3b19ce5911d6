//! Binomial coefficients and their kin, modulo a prime from factorial tables, or modulo any small m.
//!
//! `Factorials` works with `ModInt` and `DynModInt` and grows as needed. `BinomialMod` takes a
//! modulus that need not be prime.
//!
//! - **Range:** any `n` and `k`; choosing more than there are gives 0, and so does a negative
//!   argument of a `_signed` method. `Factorials` takes any prime modulus, or 1, and turns to
//!   Lucas's theorem once `n` reaches it. `BinomialMod` takes any modulus whose prime powers are at
//!   most 10^7, so every one from 1 to 10^7.
//! - **Panics:** if the modulus is outside that range.
//! - **Complexity:** `Factorials` answers in O(1) for each base-p digit of `n`, after O(min(n, p))
//!   in all for the tables. Those take 8 bytes for each `n`, or 16 for a modulus above 32 bits, and
//!   a few large queries do without them. Above 2^25 it takes O(k) and no memory, unless
//!   `with_capacity` asked for more. `BinomialMod` takes O(m) to build, and O(log n) for each prime in m to answer.
//! - **Tested:** against Pascal's triangle and big integers.
//!
//! ```
//! use snippets::binomial::*;
//! use snippets::modint::*;
//!
//! let mut table = Factorials::<ModInt998244353>::new();
//! assert_eq!(table.choose(5, 2).val(), 10);
//! assert_eq!(table.choose_signed(5, -1).val(), 0);
//! assert_eq!(table.permutations(5, 2).val(), 20);
//! assert_eq!(table.multinomial(&[1, 4, 4, 2]).val(), 34650);
//! assert_eq!(table.catalan(5).val(), 42);
//! assert_eq!(Factorials::<ModInt<7>>::new().lucas(10u64.pow(18), 1).val(), 1);
//! assert_eq!(BinomialMod::new(1000).choose(20, 10), 756);
//! ```
#![doc(alias = "comb")]
#![doc(alias = "combinatorics")]
#![doc(alias = "ncr")]
#![doc(alias = "choose")]
#![doc(alias = "factorial")]
#![doc(alias = "lucas")]

use crate::barrett::Barrett;
use crate::facttable::FactorialTable;
use crate::modinv::div_mod;
use crate::prime::factorize;
use crate::residue::Modular;
use std::marker::PhantomData;

/// Factorials and their inverses modulo a prime. `T` is any modint.
#[derive(Clone, Debug, Default)]
pub struct Factorials<T> {
    table: FactorialTable,
    modint: PhantomData<T>,
}

impl<T: Modular> Factorials<T> {
    /// Empty tables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tables that already reach `n`, or the modulus if that is smaller.
    pub fn with_capacity(n: usize) -> Self {
        let mut tables = Self::new();
        tables.table.grow::<T>(n as u64);
        tables
    }

    /// n!, which is 0 from the modulus on.
    #[inline]
    pub fn factorial(&mut self, n: usize) -> T {
        let known = self.table.entry::<T, false>(n as u64);
        known.unwrap_or_else(|| self.permutations(n, n))
    }

    /// 1 / n!. Panics if `n` reaches the modulus, where n! has no inverse.
    #[inline]
    pub fn inv_factorial(&mut self, n: usize) -> T {
        let known = self.table.entry::<T, true>(n as u64);
        known.unwrap_or_else(|| self.table.inv_factorial(n as u128))
    }

    /// P(n, k): the ordered ways to pick `k` of `n` things.
    #[inline]
    pub fn permutations(&mut self, n: usize, k: usize) -> T {
        let known = self.table.known_permutations(n as u64, k as u64);
        known.unwrap_or_else(|| self.table.permutations(n as u128, k as u128))
    }

    /// `permutations` for signed arguments: 0 unless `0 <= k <= n`.
    pub fn permutations_signed(&mut self, n: i64, k: i64) -> T {
        if k < 0 || k > n {
            return T::default();
        }
        let known = self.table.known_permutations(n as u64, k as u64);
        known.unwrap_or_else(|| self.table.permutations(n as u128, k as u128))
    }

    /// C(n, k): the ways to pick `k` of `n` things.
    #[inline]
    pub fn choose(&mut self, n: usize, k: usize) -> T {
        self.lucas(n as u64, k as u64)
    }

    /// `choose` for signed arguments: 0 unless `0 <= k <= n`.
    #[inline]
    pub fn choose_signed(&mut self, n: i64, k: i64) -> T {
        if k < 0 || k > n {
            return T::default();
        }
        self.lucas(n as u64, k as u64)
    }

    /// `choose` for 64-bit arguments. By Lucas's theorem it is the product over the base-p digits.
    #[inline]
    pub fn lucas(&mut self, n: u64, k: u64) -> T {
        let known = self.table.known_choose(n, k);
        known.unwrap_or_else(|| self.table.choose(n as u128, k as u128))
    }

    /// `choose` for sums of `usize`s, which can pass 2^64.
    fn choose_wide(&mut self, n: u128, k: u128) -> T {
        match (n | k) >> 64 {
            0 => self.lucas(n as u64, k as u64),
            _ => self.table.choose(n, k),
        }
    }

    /// The ways to split things into labelled groups of the given sizes.
    pub fn multinomial(&mut self, sizes: &[usize]) -> T {
        let mut total = 0;
        sizes.iter().fold(T::from(1), |product, &size| {
            total += size as u128;
            product * self.choose_wide(total, size as u128)
        })
    }

    /// The `n`-th Catalan number: 1, 1, 2, 5, 14, ...
    pub fn catalan(&mut self, n: usize) -> T {
        let n = n as u128;
        self.choose_wide(2 * n, n) - self.choose_wide(2 * n, n + 1)
    }
}

/// Binomial coefficients modulo a number that need not be prime.
#[derive(Clone, Debug)]
pub struct BinomialMod {
    modulus: u64,
    /// Each prime power in the modulus, with the number that is 1 modulo it and 0 modulo the rest.
    parts: Vec<(PrimePower, u64)>,
}

impl BinomialMod {
    /// Builds the tables, 8 bytes for each residue of each prime power in `m`.
    #[track_caller]
    pub fn new(m: u64) -> Self {
        assert!(m != 0, "modulus must be positive");
        let part = |&(p, exp): &(u64, u32)| {
            let q = p.pow(exp);
            (PrimePower::new(p, exp), m / q * div_mod(1, m / q, q))
        };
        let parts = factorize(m).iter().map(part).collect();
        Self { modulus: m, parts }
    }

    /// C(n, k) modulo `m`.
    pub fn choose(&self, n: u64, k: u64) -> u64 {
        if k > n {
            return 0;
        }
        let terms = self
            .parts
            .iter()
            .map(|(part, weight)| part.choose(n, k) as u128 * *weight as u128);
        (terms.sum::<u128>() % self.modulus as u128) as u64
    }

    /// `choose` for signed arguments: 0 unless `0 <= k <= n`.
    pub fn choose_signed(&self, n: i64, k: i64) -> u64 {
        if k < 0 || k > n {
            return 0;
        }
        self.choose(n as u64, k as u64)
    }
}

/// The tables for a prime power q = p^exp.
#[derive(Clone, Debug)]
struct PrimePower {
    p: Barrett,
    q: Barrett,
    exp: u32,
    /// For each i below q, the product of the numbers up to i that p does not divide; its inverse.
    products: Vec<(u32, u32)>,
}

impl PrimePower {
    fn new(p: u64, exp: u32) -> Self {
        let size = p.pow(exp);
        assert!(
            size <= 10_000_000,
            "each prime power in the modulus must be at most 10^7"
        );
        let (p, q) = (Barrett::new(p), Barrett::new(size));
        let unit = |i: usize| {
            if p.div_rem(i as u64).1 == 0 {
                1
            } else {
                i as u64
            }
        };
        let mut products = vec![(0, 0); size as usize];
        let mut product = 1;
        for (i, entry) in products.iter_mut().enumerate() {
            product = q.mul(product, unit(i));
            entry.0 = product as u32;
        }
        // By Wilson's theorem the whole product is 1 or -1, and so its own inverse.
        for (i, entry) in products.iter_mut().enumerate().rev() {
            entry.1 = product as u32;
            product = q.mul(product, unit(i));
        }
        Self {
            p,
            q,
            exp,
            products,
        }
    }

    /// Without its factors p, n! is the product of the units up to n, times the same for (n / p)!.
    fn choose(&self, mut n: u64, mut k: u64) -> u64 {
        let (q, mut rest) = (self.q, n - k);
        let (mut result, mut carries, mut laps) = (1, 0, 0);
        while n != 0 {
            let (a, b, c) = (q.div_rem(n), q.div_rem(k), q.div_rem(rest));
            let entry = |i: u64| self.products[i as usize];
            let inverse = q.mul(entry(b.1).1 as u64, entry(c.1).1 as u64);
            result = q.mul(result, q.mul(entry(a.1).0 as u64, inverse));
            laps ^= a.0 ^ b.0 ^ c.0;
            [n, k, rest] = [n, k, rest].map(|x| self.p.div_rem(x).0);
            // By Kummer's theorem, p divides the result once for each carry in k + rest.
            carries += (n - k - rest) as u32;
            if carries >= self.exp {
                return 0;
            }
        }
        if laps % 2 == 1 {
            result = q.mul(result, self.products[q.m as usize - 1].0 as u64);
        }
        q.mul(result, self.p.m.pow(carries))
    }
}
