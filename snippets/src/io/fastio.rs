//! A fast token reader and a buffered writer.
//!
//! A token is a run of bytes above the space character, so CRLF, blank lines and a missing final
//! newline make no difference. [`Reader::read`] parses anything that implements `FromStr`, and
//! [`Writer`] prints anything that implements `Display`. For many numbers, `integers` and `modints`
//! are several times as fast, both ways: they take eight digits at a time.
//!
//! Standard input is read through std's own buffer. So any number of readers, and std's
//! `read_line`, can take turns on it and lose nothing. A program that holds `stdin().lock()` must
//! hand it to [`Reader::new`], or the reader waits for it for ever.
//!
//! In an interactive problem, call [`Writer::flush`] after each query. The reader never waits for
//! more than the byte that ends the token.
//!
//! # Panics
//! When the input runs out, when a token does not parse as the type asked for, and on I/O errors.
//!
//! # Complexity
//! Linear in the bytes moved, with up to 64 KiB each way and a copy of the longest token.
//!
//! # Testing
//! Against `str::parse` and `format!`, with the input cut into pieces of every small size.
//!
//! # Example
//! ```
//! use snippets::fastio::*;
//!
//! let mut input = Reader::new("3 sum\r\n10 -20 30".as_bytes()); // or Reader::stdin()
//! let (n, label): (usize, String) = (input.read(), input.read());
//! let values: Vec<i64> = input.integers(n);
//!
//! let mut text = Vec::new();
//! let mut out = Writer::new(&mut text); // or Writer::stdout()
//! writeln!(out, "{} = {}", label, values.iter().sum::<i64>());
//! out.words(values);
//! drop(out);
//! assert_eq!(text, b"sum = 20\n10 -20 30\n");
//! ```
#![doc(alias = "io")]
#![doc(alias = "scanner")]
#![doc(alias = "input")]

use crate::decimal::{leading_number, push_number, token_len};
use std::any::type_name;
use std::convert::{TryFrom, TryInto};
use std::fmt::{self, Display};
use std::io::{self, BufRead, Write};
use std::ops::{Add, Mul, Neg};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const BUFFER_BYTES: usize = 1 << 16;
const RUN_OUT: &str = "fastio: the input has run out; \
    if the program also uses proconio's input!, which takes all of it, use only one of the two";
const CANNOT_WRITE: &str = "fastio: cannot write";

/// `Reader::after_token` for standard input, which all its readers share.
static STDIN_AFTER_TOKEN: AtomicBool = AtomicBool::new(false);

/// Reads whitespace-separated tokens, and lines.
pub struct Reader<R = io::Stdin> {
    /// `None` for standard input, which has a buffer of its own.
    source: Option<io::BufReader<R>>,
    /// Whether a token was read last, rather than a line or nothing.
    after_token: AtomicBool,
    token: Vec<u8>,
}

impl Reader {
    /// Reads standard input.
    pub fn stdin() -> Self {
        Self::from_source(None)
    }
}

impl<R: io::Read> Reader<R> {
    /// Reads `source`, which needs no buffer of its own.
    ///
    /// It reads ahead, unless `source` is `stdin()` or its lock.
    pub fn new(source: R) -> Self {
        let stdin = [type_name::<io::Stdin>(), type_name::<io::StdinLock>()];
        let shared = stdin.contains(&type_name::<R>());
        Self::from_source((!shared).then(|| io::BufReader::with_capacity(BUFFER_BYTES, source)))
    }

    fn from_source(source: Option<io::BufReader<R>>) -> Self {
        Reader {
            source,
            after_token: AtomicBool::new(false),
            token: Vec::new(),
        }
    }

    /// The next token, parsed.
    #[track_caller]
    pub fn read<T: FromStr>(&mut self) -> T {
        self.try_read().expect(RUN_OUT)
    }

    /// The next token, parsed, or `None` at the end of the input.
    #[track_caller]
    pub fn try_read<T: FromStr>(&mut self) -> Option<T> {
        let token = self.token()?;
        match parse(token) {
            None => cannot_read(token, type_name::<T>()),
            value => value,
        }
    }

    /// The next `len` tokens, parsed.
    pub fn vec<T: FromStr>(&mut self, len: usize) -> Vec<T> {
        self.in_bulk(len, Self::read, leading_token)
    }

    /// The same as [`vec`](Self::vec) for integers, and faster.
    pub fn integers<T: FromStr + TryFrom<u64>>(&mut self, len: usize) -> Vec<T> {
        self.in_bulk(len, Self::read, |text| match leading_number(text) {
            Some((number, len)) => Some((T::try_from(number).ok()?, len)),
            None => leading_token(text),
        })
    }

    /// The same as [`vec`](Self::vec) for modints, and faster. It takes any `T: Modular`.
    pub fn modints<T>(&mut self, len: usize) -> Vec<T>
    where
        T: From<u64> + Add<Output = T> + Mul<Output = T> + Neg<Output = T>,
    {
        self.in_bulk(len, Self::modint, |text| {
            leading_number(text).map(|(number, len)| (T::from(number), len))
        })
    }

    /// The next token as a signed decimal number of any length.
    fn modint<T>(&mut self) -> T
    where
        T: From<u64> + Add<Output = T> + Mul<Output = T> + Neg<Output = T>,
    {
        let token = self.token().expect(RUN_OUT);
        let digits = &token[matches!(token[0], b'+' | b'-') as usize..];
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            cannot_read(token, type_name::<T>());
        }
        let append = |n: T, digit: &u8| n * T::from(10) + T::from((digit - b'0') as u64);
        let size = digits.iter().fold(T::from(0), append);
        match token[0] {
            b'-' => -size,
            _ => size,
        }
    }

    /// The next tokens as an array, or a tuple of two to eight:
    /// `let (n, s): (usize, String) = input.tuple();`.
    #[track_caller]
    pub fn tuple<T: FromTokens>(&mut self) -> T {
        T::from_tokens(self)
    }

    /// The next `len` tuples: `let edges: Vec<(usize, usize)> = input.tuples(m);`.
    pub fn tuples<T: FromTokens>(&mut self, len: usize) -> Vec<T> {
        (0..len).map(|_| self.tuple()).collect()
    }

    /// The next token, an index that counts from 1, as one that counts from 0.
    #[track_caller]
    pub fn index(&mut self) -> usize {
        let index = self.read::<usize>().checked_sub(1);
        index.expect("fastio: an index that counts from 1 is 0")
    }

    /// The next `rows` times `cols` tokens, parsed, row by row.
    pub fn grid<T: FromStr>(&mut self, rows: usize, cols: usize) -> Vec<Vec<T>> {
        (0..rows).map(|_| self.vec(cols)).collect()
    }

    /// The next `rows` tokens as bytes, such as a maze of `#` and `.`.
    pub fn byte_grid(&mut self, rows: usize) -> Vec<Vec<u8>> {
        (0..rows).map(|_| self.bytes()).collect()
    }

    /// The next token as bytes, such as a row of a grid.
    #[track_caller]
    pub fn bytes(&mut self) -> Vec<u8> {
        self.token().expect(RUN_OUT).to_vec()
    }

    /// The next token as characters.
    #[track_caller]
    pub fn chars(&mut self) -> Vec<char> {
        self.read::<String>().chars().collect()
    }

    /// The rest of the line without its line end, or the next line if a token left only blanks.
    ///
    /// The rest includes the space after the token. An empty line is an empty string.
    #[track_caller]
    pub fn line(&mut self) -> String {
        self.try_line().expect(RUN_OUT)
    }

    /// `line`, or `None` at the end of the input.
    #[track_caller]
    pub fn try_line(&mut self) -> Option<String> {
        let mut line = Vec::new();
        scan(&mut self.source, &mut |ready| {
            let end = ready.iter().position(|&c| c == b'\n');
            let len = end.map_or(ready.len(), |i| i + 1);
            line.extend_from_slice(&ready[..len]);
            (len, end.is_some())
        });
        if self.after_token().swap(false, Relaxed) && line.iter().all(|&c| c <= b' ') {
            return self.try_line();
        }
        let text = String::from_utf8(line).expect("fastio: a line is not UTF-8");
        let line = text.strip_suffix('\n').unwrap_or(&text);
        (!text.is_empty()).then(|| line.strip_suffix('\r').unwrap_or(line).to_string())
    }

    /// Reads `len` values. `in_place` gives the value and the length of a token where it lies in
    /// the buffer. Whatever it leaves, such as a token at the buffer's end, goes to `read`.
    fn in_bulk<T>(
        &mut self,
        len: usize,
        read: fn(&mut Self) -> T,
        in_place: impl Fn(&[u8]) -> Option<(T, usize)>,
    ) -> Vec<T> {
        let mut values = Vec::with_capacity(len);
        while values.len() < len {
            values.push(read(self));
            if values.len() < len {
                scan(&mut self.source, &mut |ready| {
                    (take_tokens(ready, &mut values, len, &in_place), true)
                });
            }
        }
        values
    }

    fn token(&mut self) -> Option<&[u8]> {
        self.after_token().store(true, Relaxed);
        let token = &mut self.token;
        token.clear();
        scan(&mut self.source, &mut |ready| {
            let start = if token.is_empty() { blanks(ready) } else { 0 };
            let end = start + token_len(&ready[start..]);
            token.extend_from_slice(&ready[start..end]);
            (end, end < ready.len())
        });
        (!token.is_empty()).then_some(token)
    }

    fn after_token(&self) -> &AtomicBool {
        match self.source {
            Some(_) => &self.after_token,
            None => &STDIN_AFTER_TOKEN,
        }
    }
}

/// Looks at the bytes that are ready. It returns how many it used, and whether it is done.
type Step<'a> = dyn FnMut(&[u8]) -> (usize, bool) + 'a;

/// Runs `step` until it is done or the input ends.
fn scan<R: io::Read>(source: &mut Option<io::BufReader<R>>, step: &mut Step) {
    fn run(source: &mut impl BufRead, step: &mut Step) {
        loop {
            let (used, done) = match source.fill_buf() {
                Ok([]) => return,
                Err(e) if e.kind() == io::ErrorKind::Interrupted => continue,
                ready => step(ready.expect("fastio: cannot read")),
            };
            source.consume(used);
            if done {
                return;
            }
        }
    }
    match source {
        Some(source) => run(source, step),
        None => run(&mut io::stdin().lock(), step),
    }
}

/// Fills `values` up to `len` while `in_place` takes the tokens. Returns the number of bytes used.
fn take_tokens<T>(
    ready: &[u8],
    values: &mut Vec<T>,
    len: usize,
    in_place: impl Fn(&[u8]) -> Option<(T, usize)>,
) -> usize {
    // A local vector stays in registers.
    let (mut rest, mut local) = (ready, std::mem::take(values));
    while local.len() < len && !rest.is_empty() {
        // The first byte is the blank that ended the last token.
        let text = &rest[1 + blanks(&rest[1..])..];
        match in_place(text) {
            Some((value, len)) => {
                local.push(value);
                rest = &text[len..];
            }
            None => break,
        }
    }
    *values = local;
    ready.len() - rest.len()
}

#[inline]
fn blanks(text: &[u8]) -> usize {
    text.iter().take_while(|&&c| c <= b' ').count()
}

/// The value and the length of the token that starts `text`, if a blank ends it and it parses.
fn leading_token<T: FromStr>(text: &[u8]) -> Option<(T, usize)> {
    let len = Some(token_len(text)).filter(|&len| len < text.len())?;
    Some((parse(&text[..len])?, len))
}

fn parse<T: FromStr>(token: &[u8]) -> Option<T> {
    std::str::from_utf8(token).ok()?.parse().ok()
}

#[track_caller]
fn cannot_read(token: &[u8], as_type: &str) -> ! {
    let token = String::from_utf8_lossy(token);
    panic!("fastio: cannot read {:?} as {}", token, as_type)
}

/// A tuple or an array that `Reader::tuple` can read, a token for each field.
pub trait FromTokens {
    /// Reads the fields in order.
    #[track_caller]
    fn from_tokens<R: io::Read>(input: &mut Reader<R>) -> Self;
}

macro_rules! tuples {
    ($(($($Field:ident),*))*) => {$(
        impl<$($Field: FromStr),*> FromTokens for ($($Field,)*) {
            fn from_tokens<R: io::Read>(input: &mut Reader<R>) -> Self {
                ($(input.read::<$Field>(),)*)
            }
        }
    )*};
}
tuples!((A, B)(A, B, C)(A, B, C, D)(A, B, C, D, E)(A, B, C, D, E, F));
tuples!((A, B, C, D, E, F, G)(A, B, C, D, E, F, G, H));

impl<T: FromStr, const N: usize> FromTokens for [T; N] {
    fn from_tokens<R: io::Read>(input: &mut Reader<R>) -> Self {
        [(); N].map(|()| input.read())
    }
}

/// Buffers output, and flushes it when dropped. `std::process::exit` drops nothing: flush first.
///
/// `write!` and `writeln!` work on it with no import and no `unwrap`. It is an `io::Write` too.
pub struct Writer<W: Write = io::Stdout> {
    sink: W,
    buffer: Vec<u8>,
}

impl Writer {
    /// Writes to standard output.
    pub fn stdout() -> Self {
        Self::new(io::stdout())
    }
}

impl<W: Write> Writer<W> {
    /// Writes to `sink`, which needs no buffer of its own.
    pub fn new(sink: W) -> Self {
        let buffer = Vec::new();
        Writer { sink, buffer }
    }

    /// Prints `value` and a newline.
    pub fn line(&mut self, value: impl Display) {
        writeln!(self, "{}", value);
    }

    /// Prints each of `values` on a line of its own.
    pub fn lines<T: Display>(&mut self, values: impl IntoIterator<Item = T>) {
        values.into_iter().for_each(|value| self.line(value));
    }

    /// Prints `values` on one line, separated by spaces.
    pub fn words<T: Display>(&mut self, values: impl IntoIterator<Item = T>) {
        self.separated(values, |out, value| write!(out, "{}", value));
    }

    /// The same as [`words`](Self::words) for integers, and faster. `integers([x])` prints a line.
    pub fn integers<T: Copy + Display + TryInto<u64>>(
        &mut self,
        values: impl IntoIterator<Item = T>,
    ) {
        self.separated(values, |out, value| match value.try_into() {
            Ok(number) => push_number(&mut out.buffer, number),
            Err(_) => write!(out, "{}", value),
        });
    }

    /// The same as [`words`](Self::words) for a slice or a vector of modints, and faster.
    pub fn modints<T: Copy + Into<u64>>(&mut self, values: impl AsRef<[T]>) {
        self.integers(values.as_ref().iter().map(|&value| -> u64 { value.into() }));
    }

    /// What `write!` and `writeln!` call.
    pub fn write_fmt(&mut self, text: fmt::Arguments) {
        Write::write_fmt(self, text).expect(CANNOT_WRITE);
    }

    /// Sends everything printed so far.
    pub fn flush(&mut self) {
        Write::flush(self).expect(CANNOT_WRITE);
    }

    fn separated<T>(&mut self, values: impl IntoIterator<Item = T>, print: impl Fn(&mut Self, T)) {
        for (i, value) in values.into_iter().enumerate() {
            if i > 0 {
                self.put(b' ');
            }
            print(self, value);
        }
        self.put(b'\n');
    }

    #[inline]
    fn put(&mut self, byte: u8) {
        self.buffer.push(byte);
        if self.buffer.len() >= BUFFER_BYTES {
            self.spill().expect(CANNOT_WRITE);
        }
    }

    #[cold]
    fn spill(&mut self) -> io::Result<()> {
        let sent = self.sink.write_all(&self.buffer);
        self.buffer.clear();
        sent
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.buffer.len() + bytes.len() > BUFFER_BYTES {
            self.spill()?;
            return self.sink.write_all(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spill()?;
        self.sink.flush()
    }
}

impl<W: Write> Drop for Writer<W> {
    fn drop(&mut self) {
        let _ = self.spill();
    }
}
