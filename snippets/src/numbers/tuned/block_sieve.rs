//! The sieve of Eratosthenes on the odd numbers, in blocks that stay in cache.

/// The primes up to and including `limit`, given the `small` ones from 2 to its square root.
pub(crate) fn sieve_in_blocks(limit: usize, small: &[usize]) -> Vec<usize> {
    const BLOCK: usize = 1 << 15;
    // Index i stands for 2 i + 1. Each odd prime is kept with the index of its next multiple.
    let mut strikes: Vec<_> = small[1..].iter().map(|&p| (p, p * p / 2)).collect();
    let (mut primes, end) = (vec![2], limit - limit / 2);
    for start in (1..end).step_by(BLOCK) {
        let mut block = vec![true; BLOCK.min(end - start)];
        for (p, next) in &mut strikes {
            let mut i = *next - start;
            while i < block.len() {
                block[i] = false;
                i += *p;
            }
            *next = start + i;
        }
        // Write every candidate and advance past the primes: no branch to mispredict.
        let mut len = primes.len();
        primes.resize(len + block.len(), 0);
        for (i, &survived) in block.iter().enumerate() {
            primes[len] = 2 * (start + i) + 1;
            len += survived as usize;
        }
        primes.truncate(len);
    }
    primes
}
