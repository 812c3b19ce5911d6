//! A fast token reader and a buffered writer.
//!
//! A token is a run of bytes above the space character, so CRLF, blank lines and a missing final
//! newline make no difference. [`Reader::read`] parses anything that implements `FromStr`, and
//! [`Writer`] prints anything that implements `Display`. Tuned, both take integers and modints
//! eight digits at a time. `vec` is faster than a loop of `read`, which locks standard input for
//! each token.
//!
//! Standard input is read through std's own buffer. So any number of readers, and std's
//! `read_line`, can take turns on it and lose nothing.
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
//! let values: Vec<i64> = input.vec(n);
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

#[cfg(feature = "tuned")]
use crate::tuned::{output::BufWriter, primitive::as_integer, tokens::*};
use std::any::type_name;
use std::convert::{TryFrom, TryInto};
use std::fmt::{self, Display};
#[cfg(not(feature = "tuned"))]
use std::io::BufWriter;
use std::io::{self, BufRead, Write};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const BUFFER_BYTES: usize = 1 << 16;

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
        Self::new(io::stdin())
    }
}

impl<R: io::Read> Reader<R> {
    /// Reads `source`, which needs no buffer of its own.
    ///
    /// It reads ahead, unless `source` is `stdin()` or its lock.
    pub fn new(source: R) -> Self {
        let stdin = [type_name::<io::Stdin>(), type_name::<io::StdinLock>()];
        let shared = stdin.contains(&type_name::<R>());
        Reader {
            source: (!shared).then(|| io::BufReader::with_capacity(BUFFER_BYTES, source)),
            after_token: AtomicBool::new(false),
            token: Vec::new(),
        }
    }

    /// The next token, parsed.
    #[track_caller]
    pub fn read<T: FromStr>(&mut self) -> T {
        self.try_read().expect("fastio: the input has run out")
    }

    /// The next token, parsed, or `None` at the end of the input.
    #[track_caller]
    pub fn try_read<T: FromStr>(&mut self) -> Option<T> {
        #[cfg(feature = "tuned")]
        if let Some(value) = self.read_in_place()? {
            return Some(value);
        }
        let token = self.token()?;
        if let Ok(Ok(value)) = std::str::from_utf8(token).map(str::parse) {
            return Some(value);
        }
        let token = String::from_utf8_lossy(token);
        panic!("fastio: cannot read {:?} as {}", token, type_name::<T>())
    }

    /// The next `len` tokens, parsed.
    pub fn vec<T: FromStr>(&mut self, len: usize) -> Vec<T> {
        #[cfg(feature = "tuned")]
        return self.in_bulk(len, |ready, values| take_tokens(ready, values, len));
        #[cfg(not(feature = "tuned"))]
        (0..len).map(|_| self.read()).collect()
    }

    /// The same as [`vec`](Self::vec) for integers and modints; lean, it is faster.
    pub fn integers<T: FromStr + TryFrom<u64>>(&mut self, len: usize) -> Vec<T> {
        #[cfg(feature = "tuned")]
        return self.vec(len);
        #[cfg(not(feature = "tuned"))]
        self.in_bulk(len, |ready, values| take_integers(ready, values, len))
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
        self.token()
            .expect("fastio: the input has run out")
            .to_vec()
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
        self.try_line().expect("fastio: the input has run out")
    }

    /// `line`, or `None` at the end of the input.
    #[track_caller]
    pub fn try_line(&mut self) -> Option<String> {
        let mut line = Vec::new();
        scan(&mut self.source, |ready| {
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

    /// Reads `len` values. `take` adds those that it can from the bytes that are ready, and returns
    /// how many bytes it used. Whatever it leaves, such as the end of the buffer, goes to `read`.
    fn in_bulk<T: FromStr>(
        &mut self,
        len: usize,
        take: impl Fn(&[u8], &mut Vec<T>) -> usize,
    ) -> Vec<T> {
        #[cfg(feature = "tuned")]
        let mut values = crate::tuned::huge_pages::reserved(len);
        #[cfg(not(feature = "tuned"))]
        let mut values = Vec::with_capacity(len);
        while values.len() < len {
            values.push(self.read());
            if values.len() < len {
                scan(&mut self.source, |ready| (take(ready, &mut values), true));
            }
        }
        values
    }

    /// `None` at the end of the input, and `Some(None)` if the token has to be copied out.
    #[cfg(feature = "tuned")]
    #[inline]
    fn read_in_place<T: FromStr>(&mut self) -> Option<Option<T>> {
        self.after_token().store(true, Relaxed);
        let mut found = None;
        scan(&mut self.source, |ready| {
            (take_token(ready, found.insert(None)), true)
        });
        found
    }

    fn token(&mut self) -> Option<&[u8]> {
        self.after_token().store(true, Relaxed);
        let token = &mut self.token;
        token.clear();
        scan(&mut self.source, |ready| {
            let is_leading_blank = |&&c: &&u8| c <= b' ' && token.is_empty();
            let start = ready.iter().take_while(is_leading_blank).count();
            let end = start + ready[start..].iter().take_while(|&&c| c > b' ').count();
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

/// Shows `step` the bytes that are ready, until it is done or the input ends. It returns how many
/// it used, and whether it is done.
fn scan<R: io::Read>(
    source: &mut Option<io::BufReader<R>>,
    step: impl FnMut(&[u8]) -> (usize, bool),
) {
    fn run(source: &mut impl BufRead, mut step: impl FnMut(&[u8]) -> (usize, bool)) {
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

/// Fills `values` up to `len` while `ready` goes on with one separator and a whole token of at most
/// 19 digits. Returns the number of bytes used.
#[cfg(not(feature = "tuned"))]
fn take_integers<T: TryFrom<u64>>(ready: &[u8], values: &mut Vec<T>, len: usize) -> usize {
    let mut used = 0;
    while values.len() < len && used + 21 <= ready.len() {
        let text = &ready[used + 1..used + 21];
        let digits = text[..19].iter().take_while(|c| c.is_ascii_digit());
        let (number, digits) = digits.fold((0, 0), |(number, count), c| {
            (number * 10 + u64::from(c - b'0'), count + 1)
        });
        match T::try_from(number) {
            Ok(value) if digits > 0 && text[digits] <= b' ' => values.push(value),
            _ => break,
        }
        used += 1 + digits;
    }
    used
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
    sink: BufWriter<W>,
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
        let sink = BufWriter::with_capacity(BUFFER_BYTES, sink);
        Writer { sink }
    }

    /// Prints `value` and a newline.
    pub fn line(&mut self, value: impl Display) {
        self.print(value);
        self.put(b"\n");
    }

    /// Prints each of `values` on a line of its own.
    pub fn lines<T: Display>(&mut self, values: impl IntoIterator<Item = T>) {
        values.into_iter().for_each(|value| self.line(value));
    }

    /// Prints `values` on one line, separated by spaces.
    pub fn words<T: Display>(&mut self, values: impl IntoIterator<Item = T>) {
        for (i, value) in values.into_iter().enumerate() {
            if i > 0 {
                self.put(b" ");
            }
            self.print(value);
        }
        self.put(b"\n");
    }

    /// The same as [`words`](Self::words), for integers and modints.
    pub fn integers<T: Copy + Display + TryInto<u64>>(
        &mut self,
        values: impl IntoIterator<Item = T>,
    ) {
        self.words(values);
    }

    /// What `write!` and `writeln!` call.
    pub fn write_fmt(&mut self, text: fmt::Arguments) {
        self.sink.write_fmt(text).expect("fastio: cannot write");
    }

    /// Sends everything printed so far.
    pub fn flush(&mut self) {
        self.sink.flush().expect("fastio: cannot write");
    }

    #[inline(always)]
    fn print<T: Display>(&mut self, value: T) {
        #[cfg(feature = "tuned")]
        if let Some(value) = as_integer(&value) {
            return self
                .sink
                .write_integer(value)
                .expect("fastio: cannot write");
        }
        write!(self, "{}", value);
    }

    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        self.sink.write_all(bytes).expect("fastio: cannot write");
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
