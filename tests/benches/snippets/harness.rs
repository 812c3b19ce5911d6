//! Choosing cases, timing them and printing their rows.

use std::hint::black_box;
use std::time::{Duration, Instant};

const MIN_RUNS: u32 = 3;
const MIN_DURATION: Duration = Duration::from_millis(300);

/// The cases that the command line asks for.
pub struct Suite {
    filters: Vec<String>,
}

impl Suite {
    /// Reads the filters and prints the head of the table.
    pub fn from_args() -> Self {
        let args = std::env::args().skip(1);
        let filters = args.filter(|arg| !arg.starts_with('-')).collect();
        println!("| Work | Ours | Peer | Peer's time | Ratio |");
        println!("|---|--:|---|--:|--:|");
        Suite { filters }
    }

    /// Runs `body` unless the filters leave `work` out. Times are shown divided by `operations`,
    /// the number of operations in one measured run.
    pub fn case(&self, work: &str, operations: usize, body: impl FnOnce(&Case)) {
        if self.filters.is_empty() || self.filters.iter().any(|filter| work.contains(filter)) {
            body(&Case { work, operations });
        }
    }
}

/// One piece of work, with a row for each peer.
pub struct Case<'a> {
    work: &'a str,
    pub operations: usize,
}

impl Case<'_> {
    /// Checks that the answers agree and prints a row.
    pub fn compare<T: PartialEq>(&self, ours: &Timed<T>, peer: &str, theirs: &Timed<T>) {
        let work = self.work;
        assert!(
            ours.answer == theirs.answer,
            "{work}: {peer} gives another answer"
        );
        self.print(ours.seconds, peer, theirs.seconds);
    }

    /// Prints a row for two times, which need not be of the same work.
    pub fn print(&self, ours: f64, peer: &str, theirs: f64) {
        let (work, ratio) = (self.work, theirs / ours);
        let [ours, theirs] = [ours, theirs].map(|seconds| show(seconds / self.operations as f64));
        println!("| {work} | {ours} | {peer} | {theirs} | {ratio:.2}× |");
    }
}

/// An answer, and the best time in which it was computed.
pub struct Timed<T> {
    pub seconds: f64,
    pub answer: T,
}

impl<T> Timed<T> {
    /// Converts the answer, off the clock, to a form that both sides share.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Timed<U> {
        Timed {
            seconds: self.seconds,
            answer: convert(self.answer),
        }
    }
}

/// Runs `work` repeatedly and keeps the best time. One run should take 50 µs or more.
pub fn measure<T>(mut work: impl FnMut() -> T) -> Timed<T> {
    let began = Instant::now();
    let (mut seconds, mut runs) = (f64::INFINITY, 0);
    loop {
        let start = Instant::now();
        let answer = black_box(black_box(&mut work)());
        seconds = seconds.min(start.elapsed().as_secs_f64());
        runs += 1;
        if runs >= MIN_RUNS && began.elapsed() >= MIN_DURATION {
            return Timed { seconds, answer };
        }
    }
}

/// Measures `calls` calls of work that is too quick to time alone.
pub fn repeat<T>(calls: usize, mut work: impl FnMut() -> T) -> Timed<T> {
    measure(|| {
        for _ in 1..calls {
            black_box(black_box(&mut work)());
        }
        work()
    })
}

/// Three significant digits and a unit.
fn show(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let fitting = units.into_iter().find(|&(size, _)| seconds >= size);
    let (size, unit) = fitting.unwrap_or((1e-9, "ns"));
    let value = seconds / size;
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}
