//! What is said under rustc's errors: the guide's replacement for a slip, and the snippet that has a name.

use snipbundle_tests::Sandbox;
use toml::{Table, Value};

const SLIPS: &str = include_str!("../../bundler/slips.toml");
const GUIDE: &str = include_str!("../../docs/snippets.md");
const PAGE: &str = include_str!("../../docs/snippets/slips.md");

fn slips() -> Vec<Value> {
    let table: Table = SLIPS.parse().unwrap();
    table["slip"].as_array().unwrap().clone()
}

fn cell<'a>(slip: &'a Value, key: &str) -> &'a str {
    slip.get(key).map_or("", |it| it.as_str().unwrap())
}

#[test]
fn the_guide_has_a_row_for_each_slip() {
    let row = |slip: &Value| {
        let [instead, snippet, write, gives] =
            ["instead", "snippet", "write", "gives"].map(|key| cell(slip, key).replace('|', "\\|"));
        format!("| {instead} | `{snippet}` | `{write}` | `{gives}` |\n").replace(" `` |", " |")
    };
    let rows = String::from_iter(slips().iter().map(row));
    let table = PAGE.split_once("|---|\n").unwrap().1;
    assert!(table == rows, "the rows of slips.md should be:\n{rows}");
}

/// The help that `--check` adds to the errors on each line of a solution with a line for each of `calls`.
fn hints_for(calls: &[&str]) -> Vec<Vec<String>> {
    let opening = GUIDE.split_once("```rust\n").unwrap().1;
    let opening = opening.split("```").next().unwrap();
    let (mut solution, mut lines) = ("use snippets::prelude::*;\n".to_owned(), Vec::new());
    solution += "fn main() {\n";
    for (index, call) in calls.iter().enumerate() {
        solution += &format!("fn slip{index}() {{\n{opening}");
        lines.push(solution.lines().count() + 1);
        solution += &format!("let _ = {call};\n}}\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", solution + "}\n");
    let said = sandbox
        .bundle("a.rs --check --lean --edition 2021")
        .failed(1);
    let hints_at = |line: &usize| {
        let place = format!("--> a.rs:{line}:");
        let errors = said.split("\nerror").filter(|it| it.contains(&place));
        let errors = Vec::from_iter(errors);
        assert!(!errors.is_empty(), "line {line} has no error:\n{said}");
        let lines = errors.iter().flat_map(|error| error.lines());
        let hints = lines.filter(|it| it.starts_with("help: ") && it.contains("snippet `"));
        hints.map(str::to_owned).collect()
    };
    lines.iter().map(hints_at).collect()
}

#[test]
fn each_slip_draws_its_own_hint_and_other_errors_draw_none() {
    let slips = slips();
    let mut cases = Vec::new();
    for slip in &slips {
        assert_eq!(slip.get("typed").is_some(), slip.get("signs").is_some());
        let typed = slip.get("typed").map(|it| it.as_array().unwrap());
        let write = Some(format!(", write `{}` (", cell(slip, "write")));
        let typed = typed.into_iter().flatten().map(|it| it.as_str().unwrap());
        cases.extend(typed.map(|call| (call, write.clone())));
    }
    let others = [
        "2i64.pow(n)",
        "{ fn phi_of(_: u8) {} phi_of(n) }",
        "n / 2u32",
        "vec![1].next()",
        "n == 2u8",
        "no_such_name(n)",
    ];
    cases.extend(others.map(|call| (call, None)));
    let hints = hints_for(&Vec::from_iter(cases.iter().map(|case| case.0)));
    let is_wrong = |((_, write), hints): &(&(_, Option<String>), Vec<String>)| match write {
        Some(write) => hints.is_empty() || hints.iter().any(|hint| !hint.contains(write)),
        None => !hints.is_empty(),
    };
    let wrong = Vec::from_iter(cases.iter().zip(hints).filter(is_wrong));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_default_check_has_the_hints_but_not_for_a_function_of_the_users() {
    let sandbox = Sandbox::with(
        "== a.rs\nuse snippets::{modint::*, prime::*};\nfn gcd(a: u64, _: u64) -> u64 { a }\n\
         fn main() {\n    ModInt998244353::new(2).pow(3usize);\n    gcd(1usize, 2);\n}",
    );
    let run = sandbox.bundle("a.rs --lean");
    insta::assert_snapshot!(run.stderr);
    run.ok();
}

#[test]
#[ignore = "slow: it loads every snippet several times"]
fn an_unknown_name_leads_to_its_snippet_and_the_advice_works() {
    let main = "fn main() { print!(\"{} {}\", is_prime(7), (&12usize).floor_sqrt()); }";
    let sandbox = Sandbox::new();
    let starter = sandbox.bundle("binpow").ok();
    sandbox.write("main.rs", starter.replace("fn main() {}", main));
    let said = sandbox.bundle("main.rs").stderr;
    for snippet in ["prime", "integer"] {
        let command = format!("{snippet} main.rs -o main.rs");
        assert!(said.contains(&format!("`bundle {command}`")), "{said}");
        sandbox.bundle(&format!("{command} --no-check")).ok();
    }
    assert_eq!(sandbox.bundle("main.rs").stderr, "");
}

#[test]
#[ignore = "slow: it loads every snippet several times"]
fn a_solution_gets_an_import_from_any_library() {
    let sandbox = Sandbox::with(
        "== algo/trees.rs\npub struct Treap;\nfn hidden() {}\n\
         == a.rs\nmod theirs { pub fn binpow() {} }\nuse {snippets::binpow::*, theirs::*};\n\
         fn main() {\n    Treap;\n    hidden();\n    Reader::stdin();\n    binpow();\n}",
    );
    let said = sandbox.bundle("a.rs --lib algo --lean").stderr;
    let hints = Vec::from_iter(said.lines().filter(|line| line.contains("help:")));
    insta::assert_snapshot!(hints.join("\n"));
}

#[test]
fn a_library_that_compiles_in_its_own_edition_names_it() {
    let project = Sandbox::project(
        "2021",
        "== src/main.rs\nfn main() { algo::top(&vec![3].into()); }\n== libs/algo/src/lib.rs\n\
         pub fn top(stack: &std::cell::RefCell<Vec<u32>>) -> u32 {\n\
         match { stack.borrow().last() } { Some(top) => *top, None => 0 }\n}",
    );
    for (flags, advice) in [
        ("--edition 2024", "pass `--edition 2021`"),
        ("--judge atcoder --check", "atcoder is not known to offer"),
    ] {
        let said = project.bundle(&format!("src/main.rs {flags}")).failed(1);
        assert!(said.contains(advice), "{said}");
    }
}
