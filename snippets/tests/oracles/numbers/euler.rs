use crate::support::numbers::*;
use snippets::euler::*;

#[test]
fn totients_agree_with_counting() {
    let table = phi_table(1000);
    for n in 1..=1000 {
        let count = (1..=n).filter(|&i| euclid(i, n) == 1).count() as u64;
        assert_eq!((phi(n), table[n as usize]), (count, count));
    }
    assert_eq!(phi_table(0), [0]);
    for limit in 1..=200 {
        assert_eq!(phi_table(limit), table[..=limit]);
    }
    assert_eq!(phi(1 << 63), 1 << 62);
    assert_eq!(phi(u64::MAX - 58), u64::MAX - 59);
}

#[test]
fn reduced_exponents_give_the_same_powers() {
    let small = (0..8000).map(|i| (i % 20, i / 20 % 20, i / 400 + 1));
    for (base, exp, m) in small.chain(triples(2_000)) {
        let want = big_pow(base, exp, m);
        assert_eq!(big_pow(base, reduce_exp(exp, m), m), want);
        assert!(reduce_exp(exp, m) / 2 < phi(m));
        if euclid(base, m) == 1 {
            assert_eq!(big_pow(base, reduce_exp_euler(base, exp, m), m), want);
        }
        if miller_rabin(m) {
            assert_eq!(big_pow(base, reduce_exp_fermat(exp, m), m), want);
            assert!(reduce_exp_fermat(exp, m) < m);
        }
    }
}

#[test]
fn the_usual_traps() {
    assert_eq!(pow_pow(2, 1, 5, 8), 2);
    assert_eq!(pow_pow(7, 0, 3, 7), 1);
    assert_eq!(pow_pow(7, 6, 1, 7), 0);
    assert_eq!(pow_pow(5, 0, 0, 7), 5);
    assert_eq!(pow_tower(&[], 1), 0);
    assert_eq!(pow_tower(&[], 2), 1);
    assert_eq!(
        pow_tower(&[2; 1_000_000], 1000),
        tetration(2, u64::MAX, 1000)
    );
    assert_eq!(tetration(0, u64::MAX, 5), 0);
    assert_eq!(tetration(0, u64::MAX - 1, 5), 1);
}

#[test]
fn huge_exponents_agree_with_big_integers() {
    for (i, (a, b, m)) in triples(2_000).into_iter().enumerate() {
        let c = i as u32 % 9;
        let exp = big(b).pow(c);
        let want = big_pow(a, exp.clone(), m);
        assert_eq!(pow_pow(a, b, c.into(), m), want, "{a}^{b}^{c} mod {m}");
        assert_eq!(pow_decimal(a, &format!("{exp:0>0$}", i % 50), m), want);
    }
    let exp = format!("1{}", "0".repeat(1_000_000));
    assert_eq!(
        pow_decimal(6, &exp, u64::MAX),
        pow_pow(6, 10, 1_000_000, u64::MAX)
    );
}

/// The tower's value, or 100 if it is larger.
fn capped(tower: &[u64]) -> u64 {
    tower
        .iter()
        .rfold(1, |exp, base| base.saturating_pow(exp as u32).min(100))
}

/// Evaluates a tower with no totient, by walking the powers of the base until they cycle.
fn tower_by_cycles(tower: &[u64], m: u64) -> u64 {
    if tower.is_empty() || m == 1 {
        return 1 % m;
    }
    let (base, exp) = (tower[0], capped(&tower[1..]));
    let power = (0..exp).fold(1, |power, _| power * base % m);
    if exp < 100 {
        return power;
    }
    let mut cycle = vec![power];
    while cycle[cycle.len() - 1] * base % m != power {
        cycle.push(cycle[cycle.len() - 1] * base % m);
    }
    let len = cycle.len() as u64;
    cycle[((tower_by_cycles(&tower[1..], len) + 100 * (len - 1)) % len) as usize]
}

#[test]
fn towers_agree_with_cycle_walking() {
    let mut rng = fastrand::Rng::with_seed(10);
    for _ in 0..10_000 {
        let m = rng.u64(1..600);
        let tower: Vec<_> = (0..rng.u8(..8)).map(|_| rng.u64(..7)).collect();
        assert_eq!(
            pow_tower(&tower, m),
            tower_by_cycles(&tower, m),
            "{tower:?} mod {m}"
        );
        let (a, height) = (rng.u64(..13), rng.usize(..100) >> rng.u8(..5));
        assert_eq!(
            tetration(a, height as u64, m),
            tower_by_cycles(&vec![a; height], m)
        );
    }
    for m in [1 << 63, 3u64.pow(40), u64::MAX] {
        assert_eq!(tetration(3, 200, m), pow_tower(&[3; 200], m));
        assert_eq!(tetration(2, 200, m), pow_tower(&[2; 200], m));
    }
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("must be positive", || phi(0));
    assert_panics("modulus must be positive", || pow_tower(&[], 0));
    assert_panics("modulus must be positive", || tetration(3, 9, 0));
    assert_panics("must be prime", || reduce_exp_fermat(5, 9));
    assert_panics("must be coprime", || reduce_exp_euler(2, 5, 8));
    for exp in ["", "-1", "+1", "1e9", "12\n"] {
        assert_panics("decimal digits", || pow_decimal(2, exp, 7));
    }
}
