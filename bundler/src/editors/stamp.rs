//! The checksum in each exported snippet, which tells ours from those a user wrote or edited.

/// What precedes the checksum.
pub const WORDS: &str = "written by bundle ";
const DIGITS: usize = 8;

/// `before` and `after`, with a stamp between them.
pub fn between(before: &str, after: &str) -> String {
    format!("{before}{WORDS}{}{after}", checksum(&[before, after]))
}

/// Whether `text` has a stamp, and is as it was when it got it, but for whitespace.
pub fn is_intact(text: &str) -> bool {
    let parts = text.split_once(WORDS);
    let parts = parts.and_then(|(before, rest)| Some((before, rest.split_at_checked(DIGITS)?)));
    parts.is_some_and(|(before, (digits, after))| digits == checksum(&[before, after]))
}

/// FNV-1a, as it must stay the same from one release to the next.
pub fn checksum(parts: &[&str]) -> String {
    let bytes = parts.iter().flat_map(|part| part.split_whitespace()).flat_map(str::bytes);
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{:0DIGITS$x}", bytes.fold(0x811c_9dc5, step))
}
