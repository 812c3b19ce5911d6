//! Powers with a run-time modulus, against num-modular and the usual loop through `u128`.

use crate::harness::{measure, Suite, Timed};
use num_modular::{ModularInteger, MontgomeryInt};
use snippets::binpow::{binpow, binpow_many, PowTable};

/// Too many exponents for a branch predictor to learn.
const COUNT: usize = 10_000;

fn u128_loop(base: u64, mut exp: u64, m: u64) -> u64 {
    let m = u128::from(m);
    let (mut result, mut square) = (1 % m, u128::from(base));
    while exp != 0 {
        if exp % 2 == 1 {
            result = result * square % m;
        }
        square = square * square % m;
        exp /= 2;
    }
    result as u64
}

fn num_modular(base: u64, exp: u64, m: u64) -> u64 {
    MontgomeryInt::new(base, &m).pow(&exp).residue()
}

fn each(pairs: &[(u64, u64)], m: u64, pow: impl Fn(u64, u64, u64) -> u64) -> Timed<Vec<u64>> {
    // Hiding the modulus from the optimizer makes every call pay for its own setup.
    measure(|| {
        pairs
            .iter()
            .map(|&(base, exp)| pow(base, exp, std::hint::black_box(m)))
            .collect()
    })
}

pub fn run(suite: &Suite) {
    let mut rng = fastrand::Rng::with_seed(2);
    let odd = rng.u64(1 << 63..) | 1;
    let pairs: Vec<_> = (0..COUNT)
        .map(|_| (rng.u64(..odd), rng.u64(1 << 59..1 << 60)))
        .collect();

    suite.case(
        "binpow, odd 64-bit modulus, 60-bit exponents",
        COUNT,
        |case| {
            let ours = each(&pairs, odd, binpow);
            case.compare(&ours, "num-modular", &each(&pairs, odd, num_modular));
            case.compare(&ours, "u128 loop", &each(&pairs, odd, u128_loop));
        },
    );
    suite.case(
        "binpow, even 64-bit modulus, 60-bit exponents",
        COUNT,
        |case| {
            let ours = each(&pairs, odd - 1, binpow);
            case.compare(&ours, "u128 loop", &each(&pairs, odd - 1, u128_loop));
        },
    );
    suite.case(
        "binpow, modulus 10^9 + 7, exponents below 16",
        COUNT,
        |case| {
            let m = 1_000_000_007;
            let pairs: Vec<_> = pairs
                .iter()
                .map(|&(base, exp)| (base % m, exp % 16))
                .collect();
            case.compare(
                &each(&pairs, m, binpow),
                "u128 loop",
                &each(&pairs, m, u128_loop),
            );
        },
    );
    suite.case("binpow_many, odd 64-bit modulus", COUNT, |case| {
        let ours = measure(|| binpow_many(&pairs, odd));
        case.compare(&ours, "binpow", &each(&pairs, odd, binpow));
    });
    suite.case("PowTable, odd 64-bit modulus", COUNT, |case| {
        let table = PowTable::new(3, odd);
        let ours = each(&pairs, odd, |_, exp, _| table.pow(exp));
        case.compare(
            &ours,
            "binpow",
            &each(&pairs, odd, |_, exp, m| binpow(3, exp, m)),
        );
    });
}
