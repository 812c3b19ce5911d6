//! Baby steps and giant steps, with Barrett's reduction and a hash table of their own.

use crate::barrett::Barrett;
use crate::binpow::binpow;
use crate::modlog::scatter;

/// The logarithm to a base of prime order `q`.
pub(crate) fn log_by_steps(base: u64, target: u64, q: u64, m: u64) -> Option<u64> {
    let modulus = Barrett::new(m);
    let steps = (q as f64 / 2.0).sqrt() as u64 + 1;
    // An open-addressed table from power to exponent. No power is 0, so 0 marks a free slot.
    let bits = 65 - steps.leading_zeros();
    let mut table = vec![(0, 0); 1 << bits];
    let slot_of = |table: &[(u64, u64)], power| {
        let mut slot = scatter(power, bits);
        while table[slot].0 != 0 && table[slot].0 != power {
            slot = (slot + 1) % (1 << bits);
        }
        slot
    };
    let mut power = 1;
    for exp in 0..steps {
        let slot = slot_of(&table, power);
        table[slot] = (power, exp);
        power = modulus.mul(power, base);
    }
    let (stride, mut rest) = (binpow(power, q - 1, m), target);
    for skipped in (0..q).step_by(steps as usize) {
        match table[slot_of(&table, rest)] {
            (0, _) => rest = modulus.mul(rest, stride),
            (_, exp) => return Some(skipped + exp),
        }
    }
    None
}
