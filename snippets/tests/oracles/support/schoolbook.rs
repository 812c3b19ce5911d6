//! An oracle for polynomials and series, on plain integers.

use fastrand::Rng;
use snippets::dynmodint::DynModInt;

/// Schoolbook arithmetic on series modulo a number.
pub struct Oracle(pub u64);

impl Oracle {
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        (a as u128 * b as u128 % self.0 as u128) as u64
    }

    pub fn sum(&self, terms: impl IntoIterator<Item = u64>) -> u64 {
        (terms.into_iter().map(u128::from).sum::<u128>() % self.0 as u128) as u64
    }

    pub fn product(&self, f: &[u64], g: &[u64], n: usize) -> Vec<u64> {
        let term = |k: usize| {
            let pairs = f.iter().take(k + 1).enumerate();
            self.sum(pairs.map(|(i, &a)| self.mul(a, *g.get(k - i).unwrap_or(&0))))
        };
        (0..n).map(term).collect()
    }

    pub fn power(&self, f: &[u64], k: u64, n: usize) -> Vec<u64> {
        if k == 0 {
            return self.product(&[1], &[1], n);
        }
        let half = self.power(f, k / 2, n);
        let factor = if k % 2 == 1 { f } else { &[1] };
        self.product(factor, &self.product(&half, &half, n), n)
    }

    /// Whether `x g' = g * x f'`, which with its constant term makes `g` the exponential of `f`.
    pub fn is_exponential(&self, g: &[u64], f: &[u64], n: usize) -> bool {
        let slope = |f: &[u64]| Vec::from_iter((0..).zip(f).map(|(i, &c)| self.mul(i, c)));
        self.product(&[1], &slope(g), n) == self.product(g, &slope(f), n)
    }

    pub fn value(&self, f: &[u64], x: u64) -> u64 {
        f.iter().rfold(0, |sum, &c| self.sum([self.mul(sum, x), c]))
    }

    /// A random series of `len` terms that begins with `start`.
    pub fn random(&self, rng: &mut Rng, start: &[u64], len: usize) -> Vec<u64> {
        let rest = (start.len()..len).map(|_| rng.u64(..self.0));
        start.iter().map(|c| c % self.0).chain(rest).collect()
    }
}

pub fn lift<T: From<u64>>(f: &[u64]) -> Vec<T> {
    f.iter().map(|&c| c.into()).collect()
}

pub fn lower<T: Into<u64>>(f: Vec<T>) -> Vec<u64> {
    f.into_iter().map(T::into).collect()
}

/// Runs `check` with `DynModInt` set to each of some moduli, given the modulus's least prime factor.
pub fn for_run_time_moduli(check: fn(Oracle, u64)) {
    let _turn = crate::lock_moduli();
    let primes = [
        2,
        3,
        17,
        97,
        257,
        1_000_000_007,
        1_073_479_681,
        u64::MAX - 58,
    ];
    let others = [(1, u64::MAX), (12, 2), (257 * 65_537, 257), (u64::MAX, 3)];
    for (m, least) in primes.map(|p| (p, p)).into_iter().chain(others) {
        DynModInt::set_modulus(m);
        check(Oracle(m), least);
    }
}

/// A test that runs its body for `$T` as a constant modulus and as each run-time one.
macro_rules! for_all_moduli {
    (fn $name:ident<$T:ident>($oracle:ident, $least:pat_param) $body:block) => {
        #[test]
        fn $name() {
            fn check<$T: snippets::modular::Modular + Into<u64>>($oracle: Oracle, $least: u64) {
                println!("modulo {}", $oracle.0);
                $body
            }
            check::<snippets::modint::ModInt998244353>(Oracle(998_244_353), 998_244_353);
            for_run_time_moduli(check::<snippets::dynmodint::DynModInt>);
        }
    };
}
