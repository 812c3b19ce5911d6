//! The checksum that tells whether the user has edited a file that we wrote. It is stored, so it never changes.

/// 32-bit FNV-1a, as eight hexadecimal digits.
pub fn checksum(text: &str) -> String {
    let step = |sum: u32, byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{:08x}", text.bytes().fold(0x811c_9dc5, step))
}
