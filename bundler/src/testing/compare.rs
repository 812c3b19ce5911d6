//! Compares a program's output with a sample's answer, token by token.

use std::fmt;

const SHOWN_CHARS: usize = 40;
/// Numbers this close are worth a word about `--tolerance`.
const NEARLY: f64 = 1e-4;

/// How far a number may be from the answer; meeting either bound is enough.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub absolute: f64,
    pub relative: f64,
}

impl Tolerance {
    pub fn either(error: f64) -> Self {
        Self { absolute: error, relative: error }
    }

    /// Two whole numbers are never close: one of them is a count that is off.
    fn admits(self, expected: &str, found: &str) -> bool {
        let is_whole = |token: &str| {
            token.trim_start_matches(['-', '+']).bytes().all(|it| it.is_ascii_digit())
        };
        let number = |token: &str| token.parse::<f64>().ok().filter(|number| number.is_finite());
        let is_close = |(expected, found): (f64, f64)| {
            // Reading decimals rounds them, which must not tip a number that is right at the bound.
            let rounding = expected.abs() * f64::EPSILON;
            (expected - found).abs() <= self.absolute.max(self.relative * expected.abs()) + rounding
        };
        !(is_whole(expected) && is_whole(found))
            && number(expected).zip(number(found)).is_some_and(is_close)
    }
}

pub struct Difference {
    /// The token's line, and its place in the line: in the output, unless that has ended.
    place: (usize, usize),
    expected: Option<String>,
    found: Option<String>,
    is_nearly_right: bool,
}

pub fn first_difference(
    answer: &str,
    output: &str,
    tolerance: Option<Tolerance>,
) -> Option<Difference> {
    let (mut answer, mut output) = (tokens(answer), tokens(output));
    loop {
        let (expected, found) = (answer.next(), output.next());
        let (place, _) = found.or(expected)?;
        let [expected, found] = [expected, found].map(|token| token.map(|(_, text)| text));
        let is_within =
            |tolerance: Tolerance| expected.zip(found).is_some_and(|(a, b)| tolerance.admits(a, b));
        if expected != found && !tolerance.is_some_and(is_within) {
            let is_nearly_right = tolerance.is_none() && is_within(Tolerance::either(NEARLY));
            let [expected, found] = [expected, found].map(|token| token.map(quoted));
            return Some(Difference { place, expected, found, is_nearly_right });
        }
    }
}

fn tokens(text: &str) -> impl Iterator<Item = ((usize, usize), &str)> {
    (1..).zip(text.lines()).flat_map(|(line, text)| {
        (1..).zip(text.split_ascii_whitespace()).map(move |(index, token)| ((line, index), token))
    })
}

fn quoted(token: &str) -> String {
    let start = String::from_iter(token.chars().take(SHOWN_CHARS));
    format!("`{}{}`", start.escape_debug(), if start.len() < token.len() { "..." } else { "" })
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, token) = self.place;
        let [expected, found] =
            [&self.expected, &self.found].map(|it| it.as_deref().unwrap_or("the end"));
        write!(f, "line {line}, token {token}: expected {expected}, found {found}")?;
        if self.is_nearly_right {
            f.write_str("; `--tolerance ERROR` accepts numbers that are close")?;
        }
        Ok(())
    }
}
