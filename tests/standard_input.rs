//! Readers of the real standard input, which only a whole program can test.

use snipbundle_tests::{compile_and_run, Sandbox};

const SOLUTION: &str = r#"
use snippets::fastio::*;

fn std_line() -> String {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).unwrap();
    line
}

fn main() {
    let (mut first, mut second) = (Reader::stdin(), Reader::new(std::io::stdin()));
    let n = first.read();
    let sum: u64 = second.integers::<u64>(n).iter().sum();
    println!("{} {:?} {:?}", sum, first.line(), std_line());
    let word: String = Reader::new(std::io::stdin().lock()).read();
    println!("{} {:?} {}", word, std_line(), first.read::<i32>());
}
"#;

#[test]
fn readers_and_read_line_take_turns_and_lose_nothing() {
    let numbers = Vec::from_iter((1..=30_000).map(|i| i.to_string())).join(" ");
    let input = format!("30000\n{numbers}\r\na b\r\nc d\nword rest\n-5");
    for form in ["--tuned", "--lean"] {
        let bundle = Sandbox::new().bundle_with_input(&format!("- {form}"), SOLUTION.as_bytes());
        assert_eq!(
            compile_and_run(&bundle.ok(), &[], &input),
            "450015000 \"a b\" \"c d\\n\"\nword \" rest\\n\" -5\n"
        );
    }
}
