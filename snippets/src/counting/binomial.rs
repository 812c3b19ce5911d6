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
//!   in all for the tables. Above 2^25 it takes O(k) and no memory, unless `with_capacity` asked for
//!   more. `BinomialMod` takes O(m) to build, and O(log n) for each prime in m to answer.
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
use crate::modinv::div_mod;
use crate::prime::{factorize, is_prime};
use crate::residue::Modular;
#[cfg(feature = "tuned")]
use crate::tuned::{huge_pages::reserve, lanes::fits_lanes, running_products};

/// Factorials and their inverses modulo a prime. `T` is a `ModInt` or a `DynModInt`.
#[derive(Clone, Debug, Default)]
pub struct Factorials<T> {
    /// The modulus that the tables were built for. They start afresh when a run-time one changes.
    modulus: u64,
    factorials: Vec<T>,
    inverses: Vec<T>,
    /// The steps spent beyond the end of the tables since they last grew.
    spent: u64,
}

impl<T: Modular> Factorials<T> {
    /// The tables do not grow to this size of their own accord.
    const GROWTH_LIMIT: u64 = 1 << 25;

    /// Empty tables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tables that already reach `n`, or the modulus if that is smaller.
    pub fn with_capacity(n: usize) -> Self {
        let mut tables = Self::new();
        tables.refresh();
        tables.grow(n as u64);
        tables
    }

    /// Returns the modulus, having made sure that the tables belong to it.
    fn refresh(&mut self) -> u64 {
        let p = T::modulus();
        if self.modulus != p {
            assert!(
                p == 1 || is_prime(p),
                "modulus must be prime: see BinomialMod"
            );
            (self.factorials, self.inverses) = (vec![T::from(1)], vec![T::from(1)]);
            self.modulus = p;
        }
        p
    }

    /// Extends the tables to `n`, or to the last nonzero factorial.
    #[cold]
    fn grow(&mut self, n: u64) {
        let (old, last) = (self.factorials.len(), n.min(self.modulus - 1) as usize);
        let (factorials, inverses) = (&mut self.factorials, &mut self.inverses);
        for table in [&mut *factorials, inverses] {
            #[cfg(feature = "tuned")]
            reserve(table, last + 1 - old);
            table.reserve_exact(last + 1 - old);
        }
        let number = |i| T::from_remainder(i as u64);
        let (known, put) = (factorials[old - 1], |_, x| factorials.push(x));
        running_products(known, last + 1 - old, |i| number(old + i), put);
        inverses.resize(last + 1, factorials[last].inv());
        let (known, put) = (inverses[last], |i, x| inverses[last - 1 - i] = x);
        running_products(known, last + 1 - old, |i| number(last - i), put);
    }

    /// Whether the tables hold `n`, which is below the modulus. Doing without takes `cost` steps.
    ///
    /// They grow once doing without has cost as much as growing, so C(10^7, 2) allocates nothing.
    fn reach(&mut self, n: u64, cost: u64) -> bool {
        const QUERY_COST: u64 = 64;
        let len = self.factorials.len() as u64;
        if len <= n && n < Self::GROWTH_LIMIT {
            self.spent += cost + QUERY_COST;
            if self.spent >= n - len {
                self.spent = 0;
                self.grow(n + n / 8 + QUERY_COST);
            }
        }
        n < self.factorials.len() as u64
    }

    /// n (n - 1) ... (n - k + 1), multiplied out.
    fn falling(n: u64, k: u64) -> T {
        (0..k).fold(T::from(1), |product, i| product * T::from(n - i))
    }

    /// n!, which is 0 from the modulus on.
    pub fn factorial(&mut self, n: usize) -> T {
        self.permutations(n, n)
    }

    /// 1 / n!. Panics if `n` reaches the modulus, where n! has no inverse.
    pub fn inv_factorial(&mut self, n: usize) -> T {
        if (n as u64) < self.refresh() && self.reach(n as u64, n as u64) {
            return self.inverses[n];
        }
        T::from(1) / self.factorial(n)
    }

    /// P(n, k): the ordered ways to pick `k` of `n` things.
    pub fn permutations(&mut self, n: usize, k: usize) -> T {
        self.permutations_wide(n as u64, k as u64)
    }

    /// `permutations` for signed arguments: 0 unless `0 <= k <= n`.
    pub fn permutations_signed(&mut self, n: i64, k: i64) -> T {
        if k < 0 || k > n {
            return T::default();
        }
        self.permutations_wide(n as u64, k as u64)
    }

    fn permutations_wide(&mut self, mut n: u64, k: u64) -> T {
        let p = self.refresh();
        if n >= p {
            n %= p;
        }
        if k > n {
            T::default()
        } else if self.reach(n, k) {
            self.factorials[n as usize] * self.inverses[(n - k) as usize]
        } else {
            Self::falling(n, k)
        }
    }

    /// C(n, k): the ways to pick `k` of `n` things.
    #[inline]
    pub fn choose(&mut self, n: usize, k: usize) -> T {
        if self.modulus == T::modulus() && k <= n && n < self.factorials.len() {
            return self.factorials[n] * self.inverses[k] * self.inverses[n - k];
        }
        self.lucas(n as u64, k as u64)
    }

    /// `choose` for signed arguments: 0 unless `0 <= k <= n`.
    #[inline]
    pub fn choose_signed(&mut self, n: i64, k: i64) -> T {
        if k < 0 || k > n {
            T::default()
        } else if n as u64 <= usize::MAX as u64 {
            self.choose(n as usize, k as usize)
        } else {
            self.lucas(n as u64, k as u64)
        }
    }

    /// `choose` for 64-bit arguments. By Lucas's theorem it is the product over the base-p digits.
    pub fn lucas(&mut self, mut n: u64, mut k: u64) -> T {
        let p = self.refresh();
        let mut product = T::from(1);
        while k != 0 && p != 1 {
            let (top, bottom) = (n % p, k % p);
            if bottom > top {
                return T::default();
            }
            let fewer = bottom.min(top - bottom);
            let digit = if self.reach(top, 2 * fewer) {
                self.choose(top as usize, bottom as usize)
            } else {
                Self::falling(top, fewer) / Self::falling(fewer, fewer)
            };
            (product, n, k) = (product * digit, n / p, k / p);
        }
        product
    }

    /// `choose` for sums of `usize`s, which can pass 2^64.
    fn choose_wide(&mut self, n: u128, k: u128) -> T {
        let p = self.refresh() as u128;
        if (n | k) <= usize::MAX as u128 || p == 1 {
            return self.choose(n as usize, k as usize);
        }
        let low = self.lucas((n % p) as u64, (k % p) as u64);
        low * self.choose_wide(n / p, k / p)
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

/// Multiplies `product` by each of `count` factors, and hands `put` each result with its index.
/// The factors are consecutive numbers below a prime modulus.
fn running_products<T: Modular>(
    mut product: T,
    count: usize,
    factor: impl Fn(usize) -> T,
    mut put: impl FnMut(usize, T),
) {
    #[cfg(feature = "tuned")]
    if count >= running_products::FEWEST && fits_lanes::<T>() {
        return running_products::running_in_lanes(product, count, factor, put);
    }
    for i in 0..count {
        product *= factor(i);
        put(i, product);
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
