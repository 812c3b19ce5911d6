//! `--test`: how a run is judged.

use snipbundle_tests::{Run, Sandbox};

/// Prints its input, or does what that names.
const OBEDIENT: &str = r#"== a.rs
fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    match input.trim() {
        "panic" => {
            println!("panic");
            (0..100_000).for_each(|i| eprintln!("log {i}"));
            panic!("as asked")
        }
        "sleep" => loop { std::thread::park() },
        "flood" => loop { println!("{}", "y".repeat(9999)) },
        "write" => std::fs::write("a.out", "").unwrap(),
        "log" => { eprintln!("logged"); println!("log") }
        _ => print!("{input}"),
    }
}"#;

fn try_one(sandbox: &Sandbox, input: &str, answer: &str, flags: &str) -> Run {
    sandbox.write("a.in", input);
    sandbox.write("a.out", answer);
    sandbox.bundle_with_env(
        &format!("a.rs --test {flags}"),
        &[("RUST_BACKTRACE", "0".as_ref())],
    )
}

fn without_times(report: &str) -> String {
    let line = |line: &str| match line.strip_suffix(" ms") {
        Some(start) => format!(
            "{} N ms\n",
            start
                .trim_end_matches(|c: char| c.is_ascii_digit())
                .trim_end()
        ),
        None => format!("{line}\n"),
    };
    let lines = report.lines().filter(|line| !line.contains("these times"));
    lines.map(line).collect()
}

#[test]
fn each_sample_gets_a_verdict_and_only_what_passes_is_delivered() {
    let sandbox = Sandbox::with(&format!(
        "{OBEDIENT}\n== a-1.in\n1 2\n== a-1.out\n1\n2\n== a-2.in\n1\n2 4 \u{1b}\n== a-2.out\n1\n2 3\n== a-10.in\nmine"
    ));
    insta::assert_snapshot!(without_times(
        &sandbox.bundle("a.rs --test -o out.rs").failed(1)
    ));
    assert!(!sandbox.path("out.rs").exists());

    sandbox.write("a-2.in", "1 2 3");
    let passed = sandbox.bundle("a.rs --test");
    assert!(
        passed.stderr.ends_with("2 of 3 samples passed\n"),
        "{}",
        passed.stderr
    );
    assert_eq!(passed.ok(), sandbox.read("a.rs"));
    assert_eq!(
        sandbox.bundle_with_input("a.rs --test --run", b"then").ok(),
        "then"
    );
}

#[test]
fn tokens_are_compared() {
    let sandbox = Sandbox::with(OBEDIENT);
    let close = "--tolerance 1e-6";
    for (output, answer, flags, difference) in [
        (" a  b \n\n", "a\nb", "", ""),
        (
            "a",
            "a\nb",
            "",
            "line 2, token 1: expected `b`, found the end",
        ),
        (
            "a b",
            "a",
            "",
            "line 1, token 2: expected the end, found `b`",
        ),
        ("ab", "a b", "", "expected `a`, found `ab`"),
        ("Yes", "YES", close, "expected `YES`"),
        ("0.50", "0.5", "", "`--tolerance ERROR`"),
        ("0.500001 6.0000001 1e9", "0.5 6 1000000001.5", close, ""),
        ("0.500002", "0.5", close, "expected `0.5`"),
        ("1000000008", "1000000007", close, "expected `1000000007`"),
        ("-0", "0", close, ""),
        (
            "1000000008 yes",
            "1000000007 YES",
            "--tolerance 1e-6 --judge domjudge",
            "",
        ),
        ("NaN", "0.5", close, "found `NaN`"),
        ("1.0", "inf", close, "expected `inf`"),
    ] {
        let run = try_one(&sandbox, output, answer, flags);
        assert_eq!(
            run.code,
            Some(i32::from(!difference.is_empty())),
            "{}",
            run.stderr
        );
        assert!(run.stderr.contains(difference), "{}", run.stderr);
    }
}

#[test]
fn a_program_that_misbehaves_fails_and_harms_nothing() {
    let sandbox = Sandbox::with(OBEDIENT);
    let panicked = try_one(&sandbox, "panic", "panic", "--time-limit 60").failed(1);
    for part in ["runtime error", "panicked at a.rs:7:13", "as asked"] {
        assert!(panicked.contains(part), "{panicked}");
    }
    let slow = try_one(&sandbox, "sleep", "", "--time-limit 0.2").failed(1);
    assert!(slow.contains("time limit"), "{slow}");
    let flooded = try_one(&sandbox, "flood", "y", "--time-limit 60").failed(1);
    assert!(flooded.contains("endless output"), "{flooded}");
    assert!(panicked.len() + flooded.len() < 4000);

    try_one(&sandbox, "write", "kept", "").failed(1);
    assert_eq!(sandbox.read("a.out"), "kept");
    let larger_than_a_pipe = "12345 ".repeat(100_000);
    try_one(
        &sandbox,
        &larger_than_a_pipe,
        &larger_than_a_pipe,
        "--time-limit 60",
    )
    .ok();
}

#[test]
fn the_lines_around_the_difference_are_shown() {
    let sandbox = Sandbox::with(OBEDIENT);
    let lines = String::from_iter((1..=40).map(|row| format!("row{row}\n")));
    let report = try_one(&sandbox, &lines.replace("row30", "odd"), &lines, "").failed(1);
    for part in ["27 | row27", "> 30 | odd", "> 30 | row30", "33 | row33"] {
        assert!(report.contains(part), "{part}\n{report}");
    }
    let long = "1 ".repeat(999);
    let report = try_one(&sandbox, &format!("{long}2"), &format!("{long}3"), "").failed(1);
    assert!(
        report.contains("1 1 2\n") && report.contains("1 1 3\n"),
        "{report}"
    );
}

#[test]
fn a_near_miss_is_explained_and_can_be_accepted() {
    let sandbox = Sandbox::with(OBEDIENT);
    for (output, answer, flags, code, part) in [
        ("Yes", "YES", "", 1, "`--ignore-case`"),
        ("Yes", "YES", "--ignore-case", 0, "passed"),
        ("Yes", "NO", "--ignore-case", 1, "found `Yes`\n"),
        ("12", "1\n2", "", 1, "only spaces or line breaks"),
        ("1 2", "1\n2", "", 0, "the line breaks differ"),
        ("1 9", "5 5", "--any-answer", 0, "1 9     | 5 5"),
        ("panic", "5 5", "--any-answer", 1, "runtime error"),
        ("log", "log", "", 0, "standard error:\n    logged"),
    ] {
        let run = try_one(&sandbox, output, answer, flags);
        assert!(
            run.code == Some(code) && run.stderr.contains(part),
            "{part}\n{}",
            run.stderr
        );
    }
    sandbox.write(
        "bundle.toml",
        "ignore-case = true\ntolerance = 1e-3\ntime-limit = 30",
    );
    try_one(&sandbox, "Yes 0.5001", "YES 0.5", "").ok();

    for (mode, output, code) in [
        ("Exact", "1 2", 0),
        ("Exact", "1  2", 1),
        ("Lines", "1  2", 0),
        ("Lines", "1\\n2", 1),
    ] {
        let cases = format!("cases:\n  - in: \"{output}\"\n    out: 1 2");
        sandbox.write("a.yml", format!("type: Batch\nmatch: {mode}\n{cases}"));
        assert_eq!(
            sandbox.bundle("a.rs --samples a.yml").code,
            Some(code),
            "{mode} {output}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_memory_limit_is_the_flags_then_the_problems_then_the_standing_one() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() { let _held = std::hint::black_box(vec![1u8; 40 << 20]); loop { std::thread::park() } }\n\
         == a.in\n== bundle.toml\nmemory-limit = 10\ntime-limit = 60",
    );
    let stops_at = |flags: &str, mb: u32| {
        let error = sandbox.bundle(&format!("a.rs --test {flags}")).failed(1);
        assert!(
            error.contains(&format!("stopped at {mb} MB; `--memory-limit")),
            "{error}"
        );
    };
    stops_at("", 10);
    sandbox.write("a.problem.toml", "received.memory-limit-mb = 20");
    stops_at("", 20);
    stops_at("--memory-limit 30", 30);
}

#[test]
#[ignore = "slow: makes a quick build and the judge's"]
fn a_long_time_is_said_to_be_a_quick_builds() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() { std::thread::sleep(std::time::Duration::from_millis(snippets::binpow::binpow(10, 2, 999))) }\n== a.in\n== a.out",
    );
    for (flags, is_noted) in [("", true), ("--check", false)] {
        let run = sandbox.bundle(&format!("a.rs --test {flags}"));
        assert_eq!(
            run.stderr.contains("of a quick build"),
            is_noted,
            "{}",
            run.stderr
        );
        run.ok();
    }
}
