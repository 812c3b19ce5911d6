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
    /// Whether two whole numbers can be close. Mostly one of them is a count that is off.
    pub covers_integers: bool,
}

impl Tolerance {
    pub fn either(error: f64) -> Self {
        Self { absolute: error, relative: error, covers_integers: false }
    }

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
        let numbers = number(expected).zip(number(found));
        let are_counts = !self.covers_integers && is_whole(expected) && is_whole(found);
        // Rust prints a negative zero as `-0`.
        numbers == Some((0.0, 0.0)) || !are_counts && numbers.is_some_and(is_close)
    }
}

/// How much of the white space must be the answer's.
#[derive(Clone, Copy, Default)]
pub enum Layout {
    #[default]
    Free,
    Lines,
    Exact,
}

#[derive(Clone, Copy, Default)]
pub struct Comparison {
    pub tolerance: Option<Tolerance>,
    pub ignores_case: bool,
    pub layout: Layout,
}

#[derive(Clone, Copy)]
pub struct Place {
    /// Counted from 1.
    pub line: usize,
    /// The characters before it in the line.
    pub column: usize,
}

pub struct Difference {
    pub in_output: Place,
    pub in_answer: Place,
    description: String,
}

#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    line_text: &'a str,
    /// The number of its line, and its own in that line.
    line: usize,
    index: usize,
}

pub fn first_difference(answer: &str, output: &str, comparison: Comparison) -> Option<Difference> {
    let Some((expected, found)) = first_mismatch(answer, output, comparison) else {
        return layout_difference(answer, output, comparison.layout);
    };
    let passes_with = |laxer| first_mismatch(answer, output, laxer).is_none();
    let nearly = Tolerance::either(NEARLY);
    let is_nearly_right = comparison.tolerance.is_none()
        && expected.zip(found).is_some_and(|(a, b)| nearly.admits(a.text, b.text));
    let hint = if is_nearly_right {
        "; `--tolerance ERROR` accepts numbers that are close"
    } else if passes_with(Comparison { ignores_case: true, ..comparison }) {
        "; only the letter case differs, which `--ignore-case` accepts"
    } else if answer
        .split_ascii_whitespace()
        .flat_map(str::bytes)
        .eq(output.split_ascii_whitespace().flat_map(str::bytes))
    {
        "; only spaces or line breaks differ"
    } else {
        ""
    };
    let Token { line, index, .. } = found.or(expected)?;
    let [wanted, got] =
        [expected, found].map(|it| it.map_or("the end".into(), |it| quoted(it.text)));
    Some(Difference {
        in_output: place(found, output),
        in_answer: place(expected, answer),
        description: format!("line {line}, token {index}: expected {wanted}, found {got}{hint}"),
    })
}

/// The first tokens of the answer and the output that do not match. None is the end of the text.
fn first_mismatch<'a>(
    answer: &'a str,
    output: &'a str,
    Comparison { tolerance, ignores_case, .. }: Comparison,
) -> Option<(Option<Token<'a>>, Option<Token<'a>>)> {
    let matches = |a: &str, b: &str| {
        a == b
            || ignores_case && a.eq_ignore_ascii_case(b)
            || tolerance.is_some_and(|tolerance| tolerance.admits(a, b))
    };
    let (mut answer, mut output) = (tokens(answer), tokens(output));
    loop {
        match (answer.next(), output.next()) {
            (None, None) => return None,
            (Some(expected), Some(found)) if matches(expected.text, found.text) => {}
            mismatch => return Some(mismatch),
        }
    }
}

/// For texts whose tokens match: whether the same tokens start a line.
pub fn has_same_lines(answer: &str, output: &str) -> bool {
    tokens(answer).zip(tokens(output)).all(|(a, b)| a.index == b.index)
}

/// For texts whose tokens match.
fn layout_difference(answer: &str, output: &str, layout: Layout) -> Option<Difference> {
    let (in_answer, in_output, what) = match layout {
        Layout::Free => return None,
        Layout::Lines => {
            let (a, b) = tokens(answer).zip(tokens(output)).find(|(a, b)| a.index != b.index)?;
            (place(Some(a), answer), place(Some(b), output), "line breaks")
        }
        Layout::Exact => {
            let spacing = |line| str::split(line, ' ').map(str::is_empty);
            let same =
                answer.lines().zip(output.lines()).take_while(|(a, b)| spacing(a).eq(spacing(b)));
            let same = same.count();
            if same == answer.lines().count().max(output.lines().count()) {
                return None;
            }
            let place = Place { line: same + 1, column: 0 };
            (place, place, "spaces or line breaks")
        }
    };
    let description =
        format!("line {}: only {what} differ, which the problem's `match` forbids", in_output.line);
    Some(Difference { in_output, in_answer, description })
}

fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    (1..).zip(text.lines()).flat_map(|(line, line_text)| {
        let words = (1..).zip(line_text.split_ascii_whitespace());
        words.map(move |(index, text)| Token { text, line_text, line, index })
    })
}

/// Where `token` is, or else the last token of `text`.
fn place<'a>(token: Option<Token<'a>>, text: &'a str) -> Place {
    token.or_else(|| tokens(text).last()).map_or(Place { line: 1, column: 0 }, |token| {
        let offset = token.text.as_ptr().addr() - token.line_text.as_ptr().addr();
        Place { line: token.line, column: token.line_text[..offset].chars().count() }
    })
}

fn quoted(token: &str) -> String {
    let start = String::from_iter(token.chars().take(SHOWN_CHARS));
    format!("`{}{}`", start.escape_debug(), if start.len() < token.len() { "..." } else { "" })
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}
