//! Primality and factorization, against machine-prime and machine-factor.

use crate::harness::{measure, Suite};
use snippets::prime::{factorize, is_prime};
use snippets::segsieve::primes_in;
use std::hint::black_box;

fn random_prime(rng: &mut fastrand::Rng, bits: u32) -> u64 {
    let mut candidates = std::iter::repeat_with(|| rng.u64(1 << (bits - 1)..1 << bits));
    candidates.find(|&n| machine_prime::is_prime(n)).unwrap()
}

fn semiprime(rng: &mut fastrand::Rng, bits: u32) -> u64 {
    let mut candidates =
        std::iter::repeat_with(|| random_prime(rng, bits / 2) * random_prime(rng, bits / 2));
    candidates.find(|n| n.ilog2() == bits - 1).unwrap()
}

fn primality(suite: &Suite, work: &str, number: fn(&mut fastrand::Rng) -> u64) {
    const COUNT: usize = 10_000;
    suite.case(work, COUNT, |case| {
        let mut rng = fastrand::Rng::with_seed(3);
        let numbers: Vec<_> = (0..COUNT).map(|_| number(&mut rng)).collect();
        let ours = measure(|| Vec::from_iter(numbers.iter().map(|&n| is_prime(n))));
        let theirs =
            measure(|| Vec::from_iter(numbers.iter().map(|&n| machine_prime::is_prime(n))));
        case.compare(&ours, "machine-prime", &theirs);
    });
}

fn factoring(suite: &Suite, work: &str, number: fn(&mut fastrand::Rng) -> u64) {
    const COUNT: usize = 1_000;
    suite.case(work, COUNT, |case| {
        let mut rng = fastrand::Rng::with_seed(4);
        let numbers: Vec<_> = (0..COUNT).map(|_| number(&mut rng)).collect();
        let ours = measure(|| Vec::from_iter(numbers.iter().map(|&n| factorize(n))));
        let theirs =
            measure(|| Vec::from_iter(numbers.iter().map(|&n| machine_factor::factorize(n))));
        let theirs = theirs.map(|all| all.iter().map(sorted_pairs).collect());
        case.compare(&ours, "machine-factor", &theirs);
    });
}

fn sorted_pairs(found: &machine_factor::Factorization) -> Vec<(u64, u32)> {
    let mut pairs: Vec<_> = (0..found.len)
        .map(|i| (found.factors[i], found.powers[i].into()))
        .collect();
    pairs.sort_unstable();
    pairs
}

/// The primes of `start..start + len`, by the segmented sieve of the textbooks.
fn textbook_sieve(start: usize, len: usize) -> Vec<usize> {
    let root = ((start + len) as f64).sqrt() as usize;
    let (mut is_small_prime, mut is_left) = (vec![true; root + 1], vec![true; len]);
    for p in 2..=root {
        if is_small_prime[p] {
            (p * p..=root)
                .step_by(p)
                .for_each(|i| is_small_prime[i] = false);
            ((p - start % p) % p..len)
                .step_by(p)
                .for_each(|i| is_left[i] = false);
        }
    }
    Vec::from_iter((start..start + len).filter(|n| is_left[n - start]))
}

fn ranges(suite: &Suite) {
    suite.case("`primes_in(n..).next()`, 30 bits", 1000, |case| {
        let starts = Vec::from_iter((0..1000u64).map(|i| 1_000_000_000 + 997 * i));
        let ours = measure(|| Vec::from_iter(starts.iter().map(|&n| primes_in(n..).next())));
        let find = |&n: &u64| (n..).find(|&n| is_prime(n));
        let theirs = measure(|| Vec::from_iter(starts.iter().map(find)));
        case.compare(&ours, "`find(is_prime)`", &theirs);
    });
    suite.case("`primes_in`, 10^6 numbers near 10^12", 1, |case| {
        let (start, len) = black_box((1_000_000_000_000, 1_000_000));
        let ours = measure(|| Vec::from_iter(primes_in(start..start + len)));
        case.compare(
            &ours,
            "the textbook sieve",
            &measure(|| textbook_sieve(start, len)),
        );
    });
}

pub fn run(suite: &Suite) {
    ranges(suite);
    primality(suite, "is_prime, 60-bit primes", |rng| {
        random_prime(rng, 60)
    });
    primality(suite, "is_prime, 30-bit primes", |rng| {
        random_prime(rng, 30)
    });
    primality(suite, "is_prime, random 60-bit numbers", |rng| {
        rng.u64(1 << 59..1 << 60)
    });
    factoring(suite, "factorize, 60-bit semiprimes", |rng| {
        semiprime(rng, 60)
    });
    factoring(suite, "factorize, 40-bit semiprimes", |rng| {
        semiprime(rng, 40)
    });
    factoring(suite, "factorize, random 60-bit numbers", |rng| {
        rng.u64(1 << 59..1 << 60)
    });
    factoring(suite, "factorize, random 30-bit numbers", |rng| {
        rng.u64(1 << 29..1 << 30)
    });
}
