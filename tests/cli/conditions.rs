//! Running as the judge does: the stack, overflow checks, and what is saved with a problem.

use snipbundle_tests::Sandbox;

/// Does what its input names, with the number that follows.
const SOLUTION: &str = r#"== a.rs
fn depth(n: i32) -> i32 {
    let frame = std::hint::black_box([1; 256]);
    if n == 0 { 0 } else { depth(n - 1) + std::hint::black_box(&frame)[0] }
}
fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let (word, n) = input.trim().split_once(' ').unwrap();
    let n: i32 = n.parse().unwrap();
    match word {
        "deep" => println!("{}", depth(n)),
        "square" => println!("{}", n * n),
        "copy" => drop(std::fs::copy("in.txt", "out.txt")),
        _ => {
            let _held = std::hint::black_box(vec![1_u8; (n as usize) << 20]);
            std::fs::write(std::env::var("ID_FILE").unwrap(), std::process::id().to_string()).unwrap();
            std::thread::sleep(std::time::Duration::from_secs(60));
        }
    }
}"#;

#[test]
fn the_stack_is_the_judges_and_its_overflow_is_named() {
    let sandbox = Sandbox::with(&format!("{SOLUTION}\n== a.in\ndeep 20000\n== a.out\n20000"));
    sandbox.bundle("a.rs --test").ok();
    let error = sandbox.bundle("a.rs --test --stack 4").failed(1);
    assert!(
        error.contains("a.in  stack overflow") && error.contains("4 MB"),
        "{error}"
    );
    sandbox.write("bundle.toml", "judge = 'mine'\n[judges.mine]\nstack = 5");
    let error = sandbox
        .bundle_with_input("a.rs --run", b"deep 20000")
        .failed(1);
    assert!(
        error.contains("had a stack overflow") && error.contains("5 MB"),
        "{error}"
    );
}

#[test]
fn a_wrong_answer_is_run_again_with_overflow_checks() {
    let sandbox = Sandbox::with(&format!(
        "{SOLUTION}\n== a.in\nsquare 65536\n== a.out\n4294967296"
    ));
    let error = sandbox.bundle("a.rs --test").failed(1);
    for part in [
        "wrong answer",
        "`--debug`",
        "panicked at a.rs:11:",
        "multiply with overflow",
    ] {
        assert!(error.contains(part), "{part}\n{error}");
    }
    sandbox.write("a.in", "square x");
    let error = sandbox.bundle("a.rs --test").failed(1);
    assert_eq!(error.matches("panicked at").count(), 1, "{error}");

    let run = |flags| sandbox.bundle_with_input(&format!("a.rs --run {flags}"), b"square 65536");
    assert!(run("--debug").failed(1).contains("with overflow"));
    sandbox.write("bundle.toml", "debug = true");
    assert!(run("").failed(1).contains("with overflow"));
    assert_eq!(run("--no-debug").ok(), "0\n");
}

#[test]
fn a_problems_saved_rules_are_used() {
    let sandbox = Sandbox::with(SOLUTION);
    let id_file = sandbox.path("id");
    let test = |flags| {
        sandbox.bundle_with_env(
            &format!("a.rs --test {flags}"),
            &[("ID_FILE", id_file.as_ref())],
        )
    };
    let save = |rules: &str, text: &str| {
        let tests = format!(r#""tests": [{{"input": "{text}", "output": "{text}"}}]"#);
        sandbox.write(".cph/.a.rs_0.prob", format!("{{{rules}, {tests}}}"));
    };
    save(r#""timeLimit": 70, "memoryLimit": null"#, "hold 0");
    assert!(test("").failed(1).contains("stopped after 70ms"));
    assert!(test("--time-limit 0.05")
        .failed(1)
        .contains("stopped after 50ms"));
    if cfg!(target_os = "linux") {
        save(r#""memoryLimit": 20"#, "hold 40");
        let error = test("").failed(1);
        assert!(
            error.contains("memory limit") && error.contains(" MB\n  stopped"),
            "{error}"
        );
    }
    save(
        r#""input": {"fileName": "in.txt"}, "output": {"fileName": "out.txt"}"#,
        "copy 0",
    );
    test("").ok();

    sandbox.write(".cph/.a.rs_0.prob", r#"{"tests": []}"#);
    let suite = "type: Batch\ntimelimit: 0s 60ms\ncases:\n  - in: hold 0";
    sandbox.write("testcases/a.yml", suite);
    assert!(test("").failed(1).contains("stopped after 60ms"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_program_ends_when_bundle_is_killed() {
    use std::time::{Duration, Instant};
    let wait_for = |is_done: &dyn Fn() -> bool, seconds| {
        let started = Instant::now();
        while !is_done() {
            assert!(started.elapsed().as_secs() < seconds);
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    let sandbox = Sandbox::with(&format!("{SOLUTION}\n== id\n== a.in\nhold 0"));
    let mut command = sandbox.command(snipbundle_tests::bundle_path());
    command
        .args(["a.rs", "--test"])
        .env("ID_FILE", sandbox.path("id"));
    let mut bundle = command.spawn().unwrap();
    wait_for(&|| !sandbox.read("id").trim().is_empty(), 120);
    // The program may have got here before `bundle` has noted its id.
    std::thread::sleep(Duration::from_millis(200));
    bundle.kill().unwrap();
    bundle.wait().unwrap();
    let status = format!("/proc/{}/status", sandbox.read("id"));
    let has_ended = || std::fs::read_to_string(&status).map_or(true, |it| it.contains("zombie"));
    wait_for(&has_ended, 20);
}
