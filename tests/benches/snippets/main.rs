//! Times the snippets and their peers in one run, and prints a Markdown table.
//!
//! `cargo bench -p snipbundle-tests --bench snippets [-- FILTER...]` runs the cases whose name
//! contains a filter, and `--no-default-features` times the lean snippets.
//!
//! A topic is a module with `pub fn run(suite: &Suite)`: declare it here and
//! call it from `main`.

mod harness;

mod binomials;
mod convolution;
mod flint;
mod graphs;
mod io;
mod matrix;
mod modint;
mod powers;
mod primes;
mod series;
mod structures;

fn main() {
    let suite = harness::Suite::from_args();
    modint::run(&suite);
    powers::run(&suite);
    primes::run(&suite);
    matrix::run(&suite);
    convolution::run(&suite);
    series::run(&suite);
    io::run(&suite);
    binomials::run(&suite);
    structures::run(&suite);
    graphs::run(&suite);
}
