use crate::support::numbers::assert_panics;
use snippets::quotients::*;

#[test]
fn blocks_are_the_runs_of_equal_quotients() {
    for n in -2..500 {
        let mut runs: Vec<(i32, i32, i32)> = Vec::new();
        for i in 1..=n {
            match runs.last_mut() {
                Some(run) if run.2 == n / i => run.1 = i,
                _ => runs.push((i, i, n / i)),
            }
        }
        assert_eq!(Vec::from_iter(quotient_blocks(n)), runs);
    }
}

#[test]
fn the_largest_value_of_a_type_does_not_overflow() {
    assert_eq!(quotient_blocks(i8::MAX).last(), Some((64, 127, 1)));
    assert_eq!(
        quotient_blocks(u32::MAX).last(),
        Some((1 << 31, u32::MAX, 1))
    );
    assert_eq!(quotient_blocks(u64::MAX).next(), Some((1, 1, u64::MAX)));
    assert_panics("must fit in a u64", || quotient_blocks(1u128 << 64).next());
}
