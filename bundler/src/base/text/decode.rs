//! Reads files as people save them. This is the only place that turns bytes into text.

use super::SourceFile;
use super::limits::MAX_FILE_BYTES;
use crate::base::error::{Error, Location, Result, shown};
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub fn read_file(path: &Path) -> Result<SourceFile> {
    decode(path, read_bytes(path)?)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|cause| Error::io("read", path, &cause))?;
    let expected = file.metadata().map_or(0, |metadata| metadata.len());
    read_limited(path, file, expected.min(MAX_FILE_BYTES as u64) as usize)
}

pub fn read_stdin() -> Result<SourceFile> {
    let path = Path::new("<stdin>");
    decode(path, read_limited(path, std::io::stdin().lock(), 0)?)
}

fn read_limited(path: &Path, reader: impl Read, expected_len: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected_len + 1);
    let read = reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|cause| Error::io("read", path, &cause))?;
    if bytes.len() > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(Error::new(format!(
            "`{}` is over the limit of {limit} MiB a file",
            shown(path)
        ))
        .help("check that it is the right file, or split it into modules"));
    }

    Ok(bytes)
}

/// Decodes UTF-8, UTF-16 or UTF-32, drops a byte-order mark and makes every line end `\n`.
pub fn decode(path: &Path, bytes: Vec<u8>) -> Result<SourceFile> {
    let decoded = match *bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            String::from_utf8_lossy(valid).into_owned()
        }),
    };
    let mut text = decoded.map_err(|valid| {
        let message = format!(
            "`{}` is not UTF-8 or UTF-16; it may be in a legacy code page such as \
             Windows-1252, Windows-1251, Shift_JIS or GBK",
            shown(path)
        );
        Error::new(message)
            .at(Location::at(path, &format!("{valid}\u{FFFD}"), valid.len()))
            .help("save the file as UTF-8: which code page it is in cannot be told safely")
    })?;
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    // DOS tools end a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1A}').len());
    if text.contains('\r') {
        let only_carriage_returns = !text.trim_end().contains('\n');
        while text.contains("\r\n") {
            text = text.replace("\r\n", "\n");
        }
        if only_carriage_returns {
            text = text.replace('\r', "\n");
        }
    }
    Ok(SourceFile { path: path.to_owned(), text })
}

/// The whole text, or the part before the first fault.
type Decoded = std::result::Result<String, String>;

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(|c| c.ok()), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(chars: impl Iterator<Item = Option<char>>, left_over: &[u8]) -> Decoded {
    let mut text = String::new();
    for c in chars {
        let Some(c) = c else { return Err(text) };
        text.push(c);
    }
    if left_over.is_empty() { Ok(text) } else { Err(text) }
}
