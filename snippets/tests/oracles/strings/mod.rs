mod hashing;
mod search;
mod suffixes;

/// Every word of up to 8 bits, then longer ones over small alphabets, some of them periodic.
fn words() -> Vec<Vec<u8>> {
    let bits =
        |code: u32| Vec::from_iter((0..31 - code.leading_zeros()).map(|i| (code >> i & 1) as u8));
    let mut words = Vec::from_iter((1..512).map(bits));
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let (letters, period) = (rng.u8(1..5), rng.usize(1..40));
        let unit = Vec::from_iter((0..period).map(|_| 255 - rng.u8(..letters)));
        let mut word = Vec::from_iter(unit.into_iter().cycle().take(rng.usize(9..60)));
        word[rng.usize(..9)] = rng.u8(253..);
        words.push(word);
    }
    words
}

fn common_prefix<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y).count()
}

fn starts_of(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    Vec::from_iter((0..=text.len()).filter(|&i| text[i..].starts_with(pattern)))
}
