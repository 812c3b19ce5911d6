//! `--checker`, `--interactor` and `--stress`.

use snipbundle_tests::Sandbox;

pub const ECHO: &str = r#"== a.rs
fn main() { print!("{}", std::io::read_to_string(std::io::stdin()).unwrap()); }"#;

#[track_caller]
pub fn assert_says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "no `{part}` in:\n{message}");
    }
}

#[test]
fn a_checker_gets_testlibs_arguments_and_its_code_is_the_verdict() {
    let sandbox = Sandbox::with(&format!(
        r#"{ECHO}
== a.in
mine
== check.rs
fn main() {{
    let files: Vec<_> = std::env::args().skip(1).map(|it| std::fs::read_to_string(it).unwrap()).collect();
    eprintln!("saw {{files:?}}");
    std::process::exit(snippets::binpow::binpow(files[2].trim().parse().unwrap(), 1, 100) as i32);
}}"#
    ));
    let answering = |answer| {
        sandbox.write("a.out", answer);
        sandbox.bundle("a.rs --checker check.rs")
    };
    answering("0").ok();
    let seen = r#"saw ["mine\n", "mine\n", "2\n"]"#;
    assert_says(&answering("2").failed(1), &["wrong answer", seen]);
    assert_says(
        &answering("3").failed(1),
        &["not judged", "the checker `check.rs` is broken"],
    );
    assert_says(
        &answering("x").failed(1),
        &["is broken", "panicked at check.rs:4:"],
    );
    sandbox.write("check.rs", "fn main() { 1 }");
    assert_says(
        &answering("0").failed(1),
        &["check.rs:1", "`check.rs` is the checker"],
    );
    assert_says(
        &sandbox.bundle("a.rs --checker typo").failed(1),
        &["`typo` is the checker"],
    );
}

#[cfg(unix)]
#[test]
fn a_saved_checker_is_called_as_its_tool_calls_it() {
    let sandbox = Sandbox::with(ECHO);
    sandbox.write_script("check", r#"[ $# = 2 ] && grep -q good "$2" || exit 3"#);
    let script = r#"grep -q good "$ACTUAL_OUTPUT" && grep -q other "$EXPECTED_OUTPUT""#;
    for (input, code) in [("good", 0), ("bad", 1)] {
        let (check, case) = (
            sandbox.path("check"),
            format!(r#""input": "{input}", "output": "other""#),
        );
        sandbox.write(
            "a.prob",
            format!(r#"{{"customCheckerPath": {check:?}, "tests": [{{{case}}}]}}"#),
        );
        let cases = format!("cases:\n  - in: {input}\n    out: other");
        sandbox.write(
            "a.yml",
            format!("type: Batch\nmatch:\n  Checker:\n    cmd: {script}\n{cases}"),
        );
        for place in ["a.prob", "a.yml"] {
            let run = sandbox.bundle(&format!("a.rs --samples {place}"));
            assert_eq!(run.code, Some(code), "{}", run.stderr);
            assert_says(
                &run.stderr,
                &[
                    "the problem's checker",
                    ["passed", "wrong answer"][code as usize],
                ],
            );
        }
    }
}

#[test]
#[ignore = "needs Python"]
fn a_python_checker_that_raises_is_broken() {
    let sandbox = Sandbox::with(&format!("{ECHO}\n== a.in\n1"));
    for (script, verdict) in [
        (
            "import sys; assert open(sys.argv[2]).read() == '1\\n'",
            "passed",
        ),
        ("raise SystemExit(1)", "wrong answer"),
        ("assert False", "wrong answer"),
        ("misspelt()", "is broken"),
        ("def (", "is broken"),
    ] {
        sandbox.write("check.py", script);
        assert_says(
            &sandbox.bundle("a.rs --checker check.py").stderr,
            &[verdict],
        );
    }
}

#[test]
fn an_interactor_talks_to_the_solution_and_the_first_to_fail_is_blamed() {
    let sandbox = Sandbox::with(
        r#"== a.rs
fn main() {
    let mut lines = std::io::stdin().lines().map(Result::unwrap);
    match lines.next().unwrap().as_str() {
        "crash" => panic!("as asked"),
        "wait" => {}
        word => println!("{word}!"),
    }
    lines.next().unwrap();
}
== judge.rs
fn main() {
    print!("{}", std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap());
    match std::io::stdin().lines().next().map(Result::unwrap).as_deref() {
        Some("right!") => println!("bye"),
        Some("break!") => panic!(),
        _ => { eprintln!("not that"); std::process::exit(1) }
    }
}"#,
    );
    let told = |word, limit| {
        sandbox.write("a.in", word);
        sandbox.bundle(&format!("a.rs --interactor judge.rs --time-limit {limit}"))
    };
    told("right", "60").ok();
    let dialogue = "interactor: wrong\n    solution:   wrong!";
    assert_says(
        &told("wrong", "60").failed(1),
        &["wrong answer", "not that", dialogue],
    );
    assert_says(
        &told("crash", "60").failed(1),
        &["runtime error", "as asked"],
    );
    assert_says(&told("wait", "0.2").failed(1), &["time limit", "flushed"]);
    assert_says(
        &told("break", "60").failed(1),
        &["the interactor `judge.rs` is broken"],
    );
}

#[test]
fn a_stress_test_saves_its_first_failure_as_a_new_sample() {
    let sandbox = Sandbox::with(&format!(
        r#"{ECHO}
== seed.rs
fn main() {{ println!("{{}}", std::env::args().nth(1).unwrap()); }}
== slow.rs
fn main() {{ print!("{{}}", std::io::read_to_string(std::io::stdin()).unwrap().replace('7', "seven")); }}
== crash.rs
fn main() {{ assert!(std::io::read_to_string(std::io::stdin()).unwrap() == "1\n"); println!("1") }}
== a-1.ans
mine"#
    ));
    let stress = "a.rs --stress seed.rs --against slow.rs";
    assert_says(
        &sandbox.bundle(&format!("{stress} --rounds 6")).stderr,
        &["6 rounds passed"],
    );
    for _ in 0..2 {
        assert_says(
            &sandbox.bundle(stress).failed(1),
            &["seed 7", "`seven`", "saved as `a-2.in`"],
        );
    }
    assert_eq!(
        sandbox.read("a-2.in") + &sandbox.read("a-2.out"),
        "7\nseven\n"
    );
    assert_says(
        &sandbox.bundle("a.rs --test").failed(1),
        &["a-2.in  wrong answer"],
    );

    for (arguments, parts) in [
        (
            "a.rs --stress crash.rs",
            ["the generator `crash.rs` is broken", "crash.rs:1:"],
        ),
        (
            "a.rs --stress seed.rs --against crash.rs",
            ["`crash.rs` is broken", "seed 2"],
        ),
        (
            "crash.rs --stress seed.rs",
            ["seed 2  runtime error", "`crash-1.in`"],
        ),
    ] {
        assert_says(&sandbox.bundle(arguments).failed(1), &parts);
    }
    assert!(!sandbox.path("a-3.in").exists());
    let constant = sandbox.bundle("a.rs --stress slow.rs --rounds 20").stderr;
    assert_says(&constant, &["the same input each time"]);
}
