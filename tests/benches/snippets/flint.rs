//! FLINT as a peer, through python-flint. Only the operation is timed, inside Python.

use crate::harness::{Case, Timed};
use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// The name and version of FLINT, if Python can import it.
static PEER: LazyLock<Option<String>> = LazyLock::new(|| {
    let script = "import flint; print('FLINT', flint.__FLINT_VERSION__, end='')";
    let output = Command::new("python3").args(["-c", script]).output().ok();
    let found = output.filter(|output| output.status.success());
    if found.is_none() {
        eprintln!("Leaving out FLINT; `pip install python-flint` adds it.");
    }
    String::from_utf8(found?.stdout).ok()
});

/// An operation, with its matrices given row by row.
pub enum Job<'a> {
    Product {
        side: usize,
        a: &'a [u32],
        b: &'a [u32],
    },
    Power {
        side: usize,
        a: &'a [u32],
        exponent: u64,
    },
    Convolution {
        a: &'a [u32],
        b: &'a [u32],
    },
}

/// Adds FLINT's row to `case`, unless it is not installed.
pub fn compare(case: &Case, ours: &Timed<Vec<u32>>, job: Job, modulus: u32) {
    let Some(peer) = &*PEER else { return };
    let (mut input, operands) = match job {
        Job::Product { side, a, b } => (format!("product {modulus} {side} 0\n"), vec![a, b]),
        Job::Power { side, a, exponent } => {
            (format!("power {modulus} {side} {exponent}\n"), vec![a])
        }
        Job::Convolution { a, b } => (format!("convolution {modulus} 0 0\n"), vec![a, b]),
    };
    for operand in operands {
        input.extend(operand.iter().map(|value| format!("{value} ")));
        input.push('\n');
    }
    let mut python = Command::new("python3")
        .args(["-c", include_str!("time_flint.py")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success(), "python-flint failed");

    let text = String::from_utf8(output.stdout).unwrap();
    let mut words = text.split_whitespace();
    let seconds = words.next().unwrap().parse::<f64>().unwrap() * case.operations as f64;
    let answer = words.map(|word| word.parse().unwrap()).collect();
    case.compare(ours, peer, &Timed { seconds, answer });
}
