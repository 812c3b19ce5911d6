//! Reading and printing numbers, against the fastest idioms of the standard library.

use crate::harness::{measure, Suite};
use snippets::fastio::{Reader, Writer};
use snippets::modint::ModInt998244353 as Mint;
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

    let modints = Vec::from_iter(values.iter().map(Mint::new));
    let text: String = values.iter().map(|value| format!("{value} ")).collect();
    let reader = || Reader::new(text.as_bytes());
    let ways: [(&str, &dyn Fn() -> Vec<Mint>); 3] = [
        ("modints", &|| reader().modints(COUNT)),
        ("vec", &|| reader().vec(COUNT)),
        ("read", &|| {
            let mut input = reader();
            Vec::from_iter((0..COUNT).map(|_| input.read()))
        }),
    ];
    for (name, read) in ways {
        suite.case(&format!("read a modint with `{name}`"), COUNT, |case| {
            let theirs = measure(|| {
                let tokens = text.split_ascii_whitespace();
                let modint = |token: &str| Mint::new(token.parse::<u32>().unwrap());
                tokens.map(modint).collect()
            });
            case.compare(&measure(read), "`split_ascii_whitespace`, `parse`", &theirs);
        });
    }

    suite.case("print a modint with `line`", COUNT, |case| {
        let ours = measure(|| {
            let mut text = Vec::with_capacity(10 * COUNT);
            let mut out = Writer::new(&mut text);
            modints.iter().for_each(|value| out.line(value));
            drop(out);
            text
        });
        let theirs = measure(|| {
            let mut out = BufWriter::new(Vec::with_capacity(10 * COUNT));
            for value in &values {
                writeln!(out, "{value}").unwrap();
            }
            out.into_inner().unwrap()
        });
        case.compare(&ours, "`write!` to a `BufWriter`", &theirs);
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

    // `println!` is a `writeln!` to a `LineWriter`. The benchmark's own output is its table.
    #[cfg(unix)]
    suite.case("a `Writer` for each line", 10_000, |case| {
        let null = std::fs::File::create("/dev/null").unwrap();
        let mut stdout = std::io::LineWriter::new(null);
        let ours = measure(|| (0..10_000).for_each(|i| Writer::new(&mut stdout).line(i)));
        let theirs = measure(|| (0..10_000).for_each(|i| writeln!(stdout, "{i}").unwrap()));
        case.compare(&ours, "`println!`", &theirs);
    });
}
