use crate::support::numbers::assert_panics;
use snippets::euler::phi_table;
use snippets::mobius::mobius_table;
use snippets::phisum::*;

#[test]
fn sums_agree_with_tables() {
    let (mut phis, mut mobiuses) = (0, 0);
    let tables = phi_table(500_000).into_iter().zip(mobius_table(500_000));
    for (n, (phi, mobius)) in tables.enumerate() {
        (phis, mobiuses) = (phis + phi as u128, mobiuses + mobius);
        if n < 4000 || n % 997 == 0 {
            assert_eq!((phi_sum(n), mobius_sum(n)), (phis, mobiuses), "{n}");
        }
    }
}

#[test]
fn large_sums_are_the_known_ones() {
    assert_eq!(phi_sum(10u64.pow(10)), 30_396_355_092_886_216_366);
    assert_eq!(mobius_sum(10u64.pow(9)), -222);
}

#[test]
fn the_range_has_two_ends() {
    assert_eq!((phi_sum(-5), mobius_sum(-5)), (0, 0));
    assert_panics("at most 10^13", || phi_sum(10u64.pow(13) + 1));
}
