//! Reading and printing numbers, against the fastest idioms of the standard library.

use crate::harness::{measure, Suite};
use snippets::fastio::{Reader, Writer};
use std::io::{read_to_string, BufWriter, Write};

const COUNT: usize = 200_000;

pub fn run(suite: &Suite) {
    let mut rng = fastrand::Rng::with_seed(1);
    let values: Vec<u32> = (0..COUNT).map(|_| rng.u32(..998_244_353)).collect();

    suite.case("read a 30-bit integer", COUNT, |case| {
        let text: String = values.iter().map(|value| format!("{value} ")).collect();
        let ours = measure(|| Reader::new(text.as_bytes()).integers::<u32>(COUNT));
        let theirs = measure(|| {
            let text = read_to_string(text.as_bytes()).unwrap();
            let tokens = text.split_ascii_whitespace();
            tokens.map(|token| token.parse().unwrap()).collect()
        });
        case.compare(&ours, "`split_ascii_whitespace`, `parse`", &theirs);
    });

    suite.case("print a 30-bit integer", COUNT, |case| {
        let ours = measure(|| {
            let mut text = Vec::with_capacity(10 * COUNT);
            Writer::new(&mut text).integers(values.iter().copied());
            text
        });
        let theirs = measure(|| {
            let mut out = BufWriter::new(Vec::with_capacity(10 * COUNT));
            write!(out, "{}", values[0]).unwrap();
            for value in &values[1..] {
                write!(out, " {value}").unwrap();
            }
            writeln!(out).unwrap();
            out.into_inner().unwrap()
        });
        case.compare(&ours, "`write!` to a `BufWriter`", &theirs);
    });
}
