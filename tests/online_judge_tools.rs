//! The conventions that `bundle` shares with online-judge-tools, tried with the real `oj` on local files.
#![cfg(unix)]

use snipbundle_tests::{run, Run, Sandbox};

/// Reads a number, and prints `$answer` of it.
fn solution(answer: &str) -> String {
    format!(
        "use snippets::fastio::*;\n\
         fn main() {{ let n: u64 = Reader::stdin().read(); println!(\"{{}}\", {answer}); }}\n"
    )
}

/// Saves `text` as `a.rs`, and builds its bundle as `./main`.
fn submit(sandbox: &Sandbox, text: &str) {
    sandbox.write("a.rs", text);
    sandbox.bundle("a.rs -o main.rs --force").ok();
    run(sandbox.command("rustc").arg("main.rs"), b"").ok();
}

fn oj(sandbox: &Sandbox, arguments: &str) -> Run {
    let program = std::env::var_os("OJ").unwrap_or("oj".into());
    run(sandbox.command(program).args(arguments.split(' ')), b"")
}

#[track_caller]
fn assert_both(sandbox: &Sandbox, ours: &str, theirs: &str, accept: bool) {
    for tool in [sandbox.bundle(ours), oj(sandbox, theirs)] {
        assert_eq!(tool.code, Some(i32::from(!accept)), "{tool:?}");
    }
}

#[test]
#[ignore = "needs online-judge-tools"]
fn its_generated_cases_and_hacks_are_samples() {
    let sandbox = Sandbox::new();
    sandbox.write_script("count", "echo >> calls; wc -l < calls");
    sandbox.write_script("double", "read n; echo $((2 * n))");
    oj(&sandbox, "generate-input -c ./double ./count 3").ok();
    submit(&sandbox, &solution("2 * n.min(5)"));
    let report = sandbox.bundle("a.rs --test").stderr;
    assert!(report.contains("test/random-002.in  passed"), "{report}");

    let hack = "generate-input --hack-actual ./main --hack-expected ./double ./count";
    oj(&sandbox, hack).ok();
    let report = sandbox.bundle("a.rs --test").failed(1);
    assert!(report.contains("expected `12`, found `10`"), "{report}");
    assert!(report.contains("test/hack-000.in"), "{report}");
}

#[test]
#[ignore = "needs online-judge-tools"]
fn it_runs_the_case_that_a_stress_test_has_saved() {
    let sandbox = Sandbox::with("== test/sample-1.in\n1\n== test/sample-1.out\n2");
    sandbox.write_script("seed", "echo $1");
    sandbox.write_script("double", "read n; echo $((2 * n))");
    submit(&sandbox, &solution("2 * n.min(5)"));
    assert_both(&sandbox, "a.rs --test", "test -c ./main", true);
    let stress = "a.rs --stress seed --against double --samples test";
    sandbox.bundle(stress).failed(1);
    assert_both(&sandbox, "a.rs --test", "test -c ./main", false);
}

#[test]
#[ignore = "needs online-judge-tools"]
fn a_checker_and_a_tolerance_give_the_same_verdicts() {
    let sandbox = Sandbox::with("== test/sample-1.in\n12\n== test/sample-1.out\n3");
    let divides = r#"[ $(cat "$3") = 3 ] && [ $(($(cat "$1") % $(cat "$2"))) = 0 ]"#;
    sandbox.write_script("check", divides);
    for (answer, accept) in [("n / 2", true), ("n - 1", false)] {
        submit(&sandbox, &solution(answer));
        let theirs = "test -c ./main --judge-command ./check";
        assert_both(&sandbox, "a.rs --checker check", theirs, accept);
    }
    for (answer, accept) in [("n as f64 / 3.999999", true), ("n as f64 / 3.99", false)] {
        submit(&sandbox, &solution(answer));
        let ours = "a.rs --test --tolerance 1e-6";
        assert_both(&sandbox, ours, "test -c ./main -e 1e-6", accept);
    }
}

#[test]
#[ignore = "needs online-judge-tools"]
fn an_interactor_gives_the_same_verdicts() {
    let sandbox = Sandbox::new();
    sandbox.write_script("judge", "echo 21; read reply; [ $reply = 42 ]");
    for (answer, accept) in [("2 * n", true), ("n", false)] {
        submit(&sandbox, &solution(answer));
        let theirs = "test-reactive -c ./main ./judge";
        assert_both(&sandbox, "a.rs --interactor judge", theirs, accept);
    }
}
