//! A `BufWriter` that prints numbers straight into its buffer.

use crate::tuned::digits::ZEROS;
use std::io::{Result, Write};

pub(crate) struct BufWriter<W: Write> {
    sink: W,
    buffer: Vec<u8>,
    len: usize,
}

impl<W: Write> BufWriter<W> {
    /// `capacity` has room for a number, at least.
    pub fn with_capacity(capacity: usize, sink: W) -> Self {
        let (buffer, len) = (vec![0; capacity], 0);
        BufWriter { sink, buffer, len }
    }

    /// Prints a value whose size fits 64 bits.
    #[inline(always)]
    pub fn write_integer(&mut self, value: i128) -> Result<()> {
        if self.len + 21 > self.buffer.len() {
            self.spill()?;
        }
        let (start, sign) = (self.len, (value < 0) as usize);
        let text = &mut self.buffer[start..start + 21];
        text[0] = b'-';
        self.len = start + sign + write_digits(value.unsigned_abs() as u64, &mut text[sign..]);
        Ok(())
    }

    #[cold]
    fn spill(&mut self) -> Result<()> {
        let len = std::mem::take(&mut self.len);
        self.sink.write_all(&self.buffer[..len])
    }

    #[cold]
    fn write_past_the_end(&mut self, bytes: &[u8]) -> Result<()> {
        self.spill()?;
        self.sink.write_all(bytes)
    }
}

impl<W: Write> Write for BufWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline(always)]
    fn write_all(&mut self, bytes: &[u8]) -> Result<()> {
        let (start, end) = (self.len, self.len + bytes.len());
        match self.buffer.get_mut(start..end) {
            Some(room) => room.copy_from_slice(bytes),
            None => return self.write_past_the_end(bytes),
        }
        self.len = end;
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.spill()?;
        self.sink.flush()
    }
}

impl<W: Write> Drop for BufWriter<W> {
    fn drop(&mut self) {
        let _ = self.spill();
    }
}

/// The four digits of each number below 10,000, a byte each.
static FOURS: [u32; 10_000] = {
    let (mut table, mut i) = ([0; 10_000], 1);
    while i < 10_000 {
        table[i] = table[i / 10] >> 8 | (i as u32 % 10) << 24;
        i += 1;
    }
    table
};

/// Writes `value` at the start of `text`, which has 20 bytes or more. Returns the number of digits.
#[inline(always)]
fn write_digits(value: u64, text: &mut [u8]) -> usize {
    let (high, low) = (value / 100_000_000, (value % 100_000_000) as usize);
    let digits = FOURS[low / 10_000] as u64 | (FOURS[low % 10_000] as u64) << 32;
    // Eight and nine digits, as most residues have, take the same branches.
    text[0] = b'0' | high as u8;
    let (start, zeros) = match value {
        0..=9_999_999 => (0, (digits | 1 << 56).trailing_zeros() as usize / 8),
        10_000_000..=999_999_999 => ((high > 0) as usize, 0),
        _ => (write_more_digits(high, text), 0),
    };
    text[start..start + 8].copy_from_slice(&((digits | ZEROS) >> (8 * zeros)).to_le_bytes());
    start + 8 - zeros
}

/// Ends the inlining of `write_digits`.
#[inline(never)]
fn write_more_digits(value: u64, text: &mut [u8]) -> usize {
    write_digits(value, text)
}
