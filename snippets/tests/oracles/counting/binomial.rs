use crate::support::numbers::*;
use num_bigint::BigUint;
use snippets::binomial::*;
use snippets::dynmodint::*;
use snippets::modint::*;

fn falling(n: u128, k: usize) -> BigUint {
    (0..k as u128).map(|i| big(n.saturating_sub(i))).product()
}

fn exact_choose(n: u128, k: usize) -> BigUint {
    falling(n, k) / falling(k as u128, k)
}

#[test]
fn tables_agree_with_big_integers_as_the_modulus_changes() {
    let _turn = crate::lock_moduli();
    let rng = &mut fastrand::Rng::with_seed(14);
    let mut table = Factorials::<DynModInt>::new();
    for p in [998244353, 1, 2, 3, 13, 101, 4294967291, u64::MAX - 58] {
        DynModInt::set_modulus(p);
        let check = |got: DynModInt, want: BigUint| assert_eq!(big(got.val()), want % p, "mod {p}");
        for _ in 0..300 {
            let (n, k) = (rng.usize(..300) >> rng.u8(..6), rng.usize(..60));
            let wide = n as u128;
            check(table.choose(n, k), exact_choose(wide, k));
            check(table.permutations(n, k), falling(wide, k));
            check(table.factorial(n), falling(wide, n));
            check(table.catalan(n), exact_choose(2 * wide, n) / (n + 1));
            check(
                table.multinomial(&[n, k, 3]),
                exact_choose(wide + k as u128, k) * exact_choose(wide + k as u128 + 3, 3),
            );
            if (n as u64) < p {
                check(table.inv_factorial(n) * table.factorial(n), big(1u8));
            }
        }
        for _ in 0..30 {
            let (n, k) = (rng.u64(1 << 40..), rng.usize(..40));
            check(table.lucas(n, k as u64), exact_choose(n.into(), k));
            check(
                table.permutations(n as usize, k),
                falling(n as usize as u128, k),
            );
            check(
                table.multinomial(&[usize::MAX, k]),
                exact_choose(usize::MAX as u128 + k as u128, k),
            );
        }
        check(table.multinomial(&[]), big(1u8));
    }
}

#[test]
fn static_moduli_and_extreme_arguments() {
    let mut table = Factorials::<ModInt1000000007>::with_capacity(100);
    for n in [0, 99, 100, 101, 5000, 1_000_000_000] {
        assert_eq!(
            big(table.choose(n, 7).val()),
            exact_choose(n as u128, 7) % 1000000007u32
        );
    }
    // A Catalan number is odd just if its index is one less than a power of two.
    let mut parity = Factorials::<ModInt<2>>::with_capacity(usize::MAX);
    assert_eq!(parity.catalan(usize::MAX).val(), 1);
    assert_eq!(parity.catalan(usize::MAX - 1).val(), 0);
    assert_eq!(parity.lucas(u64::MAX, 1 << 63).val(), 1);
}

#[test]
fn any_modulus_agrees_with_pascals_triangle() {
    for m in (1..100).chain([128, 243, 720720]) {
        let (table, mut row) = (BinomialMod::new(m), vec![0; 140]);
        row[0] = 1 % m;
        for n in 0..139 {
            for k in (0..row.len()).rev() {
                assert_eq!(table.choose(n, k as u64), row[k], "C({n}, {k}) mod {m}");
                if k > 0 {
                    row[k] = (row[k] + row[k - 1]) % m;
                }
            }
        }
    }
}

#[test]
fn any_modulus_with_huge_n() {
    let rng = &mut fastrand::Rng::with_seed(15);
    for m in [1 << 19, 531441, 999983, 1_000_000, 720720, u64::MAX] {
        let table = BinomialMod::new(m);
        for _ in 0..300 {
            let (n, k) = (any_u64(rng).max(100), rng.u64(..100));
            let want = exact_choose(n.into(), k as usize) % m;
            assert_eq!(big(table.choose(n, k)), want, "C({n}, {k}) mod {m}");
            assert_eq!(big(table.choose(n, n - k)), want, "C({n}, {k}) mod {m}");
        }
    }
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("modulus must be prime", || {
        Factorials::<ModInt<4>>::new().choose(4, 2)
    });
    assert_panics("no inverse", || {
        Factorials::<ModInt<7>>::new().inv_factorial(7)
    });
    assert_panics("modulus must be positive", || BinomialMod::new(0));
    assert_panics("at most 10^7", || BinomialMod::new(998244353));
}

#[test]
fn signed_arguments_give_zero_out_of_range() {
    let (mut table, any) = (Factorials::<ModInt<13>>::new(), BinomialMod::new(1000));
    for n in (-3..30).chain([i64::MIN, i64::MAX]) {
        for k in (-3..30).chain([i64::MIN]) {
            let (ordered, unordered) = match (u128::try_from(n), usize::try_from(k)) {
                (Ok(n), Ok(k)) => (falling(n, k), exact_choose(n, k)),
                _ => (big(0u8), big(0u8)),
            };
            assert_eq!(big(table.permutations_signed(n, k).val()), ordered % 13u8);
            assert_eq!(big(table.choose_signed(n, k).val()), &unordered % 13u8);
            assert_eq!(big(any.choose_signed(n, k)), unordered % 1000u32);
        }
    }
}

#[test]
fn long_tables_hold_every_factorial() {
    fn check<const P: u32>() {
        // One table is built at once, and the other grows from odd lengths.
        for mut table in [
            Factorials::<ModInt<P>>::with_capacity(9001),
            Factorials::new(),
        ] {
            let mut expected = 1;
            for n in 1..9002.min(P as u64) {
                expected = expected * n % P as u64;
                assert_eq!(table.factorial(n as usize).val() as u64, expected);
                let inverse = table.inv_factorial(n as usize).val() as u64;
                assert_eq!(inverse * expected % P as u64, 1);
            }
            assert_eq!(table.choose(P as usize - 1, 4).val(), 1);
        }
    }
    check::<1031>();
    check::<998_244_353>();
    check::<1_073_741_789>();
    check::<4_294_967_291>();
}
