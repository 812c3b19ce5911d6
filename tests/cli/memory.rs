//! A snippet leaves the memory of the solution's own data as it is.
#![cfg(target_os = "linux")]

use snipbundle_tests::{compile_and_run, Sandbox};

/// Calls `{call}`, then grows eight vectors side by side and prints its peak memory in KiB.
const SOLUTION: &str = r#"
use snippets::prelude::*;
fn main() {
    {call};
    let mut columns = vec![Vec::new(); 8];
    for i in 0..3_000_000u64 {
        columns.iter_mut().for_each(|column| column.push(i));
    }
    assert!(columns.iter().all(|column| column[std::env::args().len()] == 1));
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
    print!("{}", peak.split_whitespace().nth(1).unwrap());
}
"#;

fn peak_after(call: &str) -> u64 {
    let solution = SOLUTION.replace("{call}", call);
    let bundle = Sandbox::new().bundle_with_input("- --tuned --no-check", solution.as_bytes());
    let peak = compile_and_run(&bundle.ok(), &["-O"], &"7 ".repeat(20_000));
    peak.parse().unwrap()
}

#[test]
#[ignore = "slow: it compiles a kernel"]
fn reading_a_kernel_and_a_few_large_factorials_add_little_memory() {
    let plain = peak_after("()");
    let tuned = peak_after(
        "let a: Vec<ModInt998244353> = Reader::stdin().vec(20_000); convolution(&a, &a);
         let n = 30_000_000 + a.len();
         assert_eq!(factorial::<ModInt998244353>(n) * inv_factorial::<ModInt998244353>(n), 1.into());
         assert_eq!(binom::<ModInt998244353>(n, n / 3), binom(n, n - n / 3))",
    );
    assert!(tuned <= plain + 8 * 1024, "{tuned} KiB against {plain}");
}
