//! Checkers, interactors, generators and references that fail, score, linger or follow other conventions.
#![cfg(unix)]

use crate::judging::{assert_says, ECHO};
use snipbundle_tests::{bundle_path, run, Sandbox};
use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

#[test]
#[ignore = "slow: tests a program many times"]
fn exit_code_0_is_not_always_a_pass() {
    let sandbox = Sandbox::with(&format!("{ECHO}\n== a.in\n1"));
    for (script, code, part) in [
        ("echo ok 3 numbers >&2", 0, "checker: ok 3 numbers"),
        ("echo 1", 0, "passed"),
        ("echo 'partially correct (0)' >&2", 1, "wrong answer"),
        (
            "echo 'partially correct (50)' >&2; exit 50",
            1,
            "wrong answer",
        ),
        ("echo 0.0", 1, "CMS's convention"),
        ("echo 1; echo translate:success >&2", 1, "CMS's convention"),
        ("exit 42", 1, "Kattis's convention"),
        ("exit 43", 1, "Kattis's convention"),
        (
            "echo \"thread '<unnamed>' panicked at c.rs\" >&2",
            1,
            "one of its threads died",
        ),
        // Its child would hold the pipes for longer than a checker may take.
        ("sleep 100 &", 0, "passed"),
    ] {
        sandbox.write_script("check", script);
        let run = sandbox.bundle("a.rs --checker ./check");
        assert!(
            run.code == Some(code) && run.stderr.contains(part),
            "{script}\n{}",
            run.stderr
        );
    }
}

#[test]
#[ignore = "needs Python"]
fn a_python_thread_fails_the_whole_script() {
    let sandbox = Sandbox::with(&format!("{ECHO}\n== a.in\n1\n== words.py\nword = 'fine'"));
    let in_thread = |body: &str| {
        format!("import sys, threading, words\ndef main():\n    {body}\nif __name__ == '__main__':\n    threading.Thread(target=main).start()\n")
    };
    let said = |script: &[u8]| {
        sandbox.write("check.py", script);
        sandbox.bundle("a.rs --checker check.py").stderr
    };
    for (body, part) in [
        ("sys.exit(0)", "passed"),
        ("assert False", "wrong answer"),
        ("sys.exit(1)", "wrong answer"),
        ("sys.exit('why')", "why"),
        ("misspelt()", "is broken"),
    ] {
        assert_says(&said(in_thread(body).as_bytes()), &[part]);
    }
    for script in crate::files::variants(&in_thread("print(words.word)")) {
        assert_says(&said(&script), &["checker: fine"]);
    }
    for unreadable in [&b"print('\xE9')"[..], b"\0"] {
        assert_says(&said(unreadable), &["is broken"]);
    }
    sandbox.write("slow.py", in_thread("1 / 0"));
    sandbox.write_script("gen", "echo 1");
    let error = sandbox
        .bundle("a.rs --stress ./gen --against slow.py")
        .failed(1);
    assert_says(&error, &["`slow.py` is broken", "ZeroDivisionError"]);
    assert!(!sandbox.path("a-1.in").exists());
}

#[test]
fn scores_are_summed_and_compared_with_the_last_run() {
    let sandbox = Sandbox::with(&format!(
        "{ECHO}\n== in/0000.txt\n9007199254740993\n== in/0001.txt\n2"
    ));
    sandbox.write_script("score", "echo \"Score = $(cat \"$1\")\" >&2");
    let said = || sandbox.bundle("a.rs --samples in --checker ./score").stderr;
    assert_says(&said(), &["score 2\n", "total score: 9007199254740995\n"]);
    sandbox.write_script(
        "score",
        "[ $(cat \"$1\") = 2 ] && echo Score = 0.1 || echo Score = $(cat \"$1\")",
    );
    assert_says(
        &said(),
        &[
            "993 (no change)",
            "score 0.1 (-1.9)",
            "total score: 9007199254740993.1 (-1.9)",
        ],
    );
}

#[test]
#[ignore = "slow: tests a program many times"]
fn an_interactor_is_not_blamed_or_waited_for() {
    let sandbox = Sandbox::with(
        r#"== a.rs
fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        match line.as_str() {
            "quit" => return,
            "stall" => loop { std::thread::park() },
            _ => println!("{line}"),
        }
    }
}"#,
    );
    let long = "i=0; while [ $i -lt 1500 ]; do i=$((i + 1)); echo $i; read reply; done";
    for (script, parts) in [
        (
            "echo quit; read reply || exit 101".to_owned(),
            ["wrong answer", "the solution ended while"],
        ),
        (
            "echo quit; read reply || exit 3".to_owned(),
            ["not judged", "is broken"],
        ),
        // The time limit is an hour.
        (
            "echo stall; exit 1".to_owned(),
            ["wrong answer", "interactor: stall"],
        ),
        (
            format!("{long}; echo quit; read reply; echo Score = 7 >&2"),
            ["passed", "score 7"],
        ),
        (
            format!("{long}; exit 1"),
            ["wrong answer", "solution:   1500"],
        ),
    ] {
        sandbox.write_script("judge", &script);
        assert_says(
            &sandbox
                .bundle("a.rs --interactor ./judge --time-limit 3600")
                .stderr,
            &parts,
        );
    }
    // Only on a plain pipe is the interactor's output the solution's very input.
    if cfg!(target_os = "linux") {
        let mine = "$(readlink /proc/$$/fd/1)";
        sandbox.write_script(
            "judge",
            &format!("{long}; ls -l /proc/[0-9]*/fd/0 2> /dev/null | grep -qF \"{mine}\""),
        );
        sandbox
            .bundle("a.rs --interactor ./judge --time-limit 3600")
            .ok();
    }
}

#[test]
#[ignore = "slow: tests a program many times"]
fn a_stress_test_keeps_its_smallest_failure() {
    let sandbox = Sandbox::with(ECHO);
    sandbox.write_script("slow", "echo other");
    for (generator, draw, file, input) in [
        (
            "[ $1 = 3 ] && seq 2 || seq 500",
            "that of seed 3\n",
            "a-1.in",
            "1\n2\n",
        ),
        ("seq ${2:-500}", "that of seed 2, size 1", "a-2.in", "1\n"),
        (
            "[ $# = 1 ] || { touch $2; exit 2; }; echo 7 7",
            "failed at seed 1",
            "a-3.in",
            "7 7\n",
        ),
    ] {
        sandbox.write_script("gen", generator);
        let error = sandbox
            .bundle("a.rs --stress ./gen --against ./slow --rounds 4")
            .failed(1);
        assert_says(&error, &[draw]);
        assert_eq!(sandbox.read(file), input);
    }
    assert!(!sandbox.path("1").exists());
}

#[test]
fn nothing_outlives_a_killed_run() {
    let sandbox = Sandbox::with(&format!("{ECHO}\n== a.in\n1"));
    fs::create_dir(sandbox.path("tmp")).unwrap();
    sandbox.write_script(
        "check",
        "sleep 600 & echo $! > pid.new; mv pid.new pid; wait",
    );
    let mut bundle = sandbox.command(bundle_path());
    bundle
        .args(["a.rs", "--checker", "./check"])
        .env("TMPDIR", sandbox.path("tmp"));
    let mut bundle = bundle.stderr(Stdio::null()).spawn().unwrap();
    let eventually = |is_so: &dyn Fn() -> bool| {
        (0..1200).any(|_| {
            thread::sleep(Duration::from_millis(50));
            is_so()
        })
    };
    let has_started = eventually(&|| sandbox.path("pid").exists());
    let has_folder = || fs::read_dir(sandbox.path("tmp")).unwrap().next().is_some();
    let had_folder = has_folder();
    bundle.kill().and_then(|()| bundle.wait()).unwrap();
    assert!(has_started && had_folder);
    assert!(eventually(&|| {
        let state = sandbox
            .command("ps")
            .args(["-o", "stat=", "-p", sandbox.read("pid").trim()])
            .output();
        !has_folder() && matches!(state.unwrap().stdout.trim_ascii(), [] | [b'Z', ..])
    }));
}

#[test]
fn a_case_that_cannot_be_saved_whole_leaves_no_file() {
    let sandbox = Sandbox::with(ECHO);
    sandbox.write_script("gen", "seq 9999");
    sandbox.write_script("slow", "echo other");
    sandbox.bundle("a.rs --stress ./gen --rounds 1").ok();
    // The answer fits under this limit, and the input does not.
    let script =
        "trap '' XFSZ; ulimit -f 8; exec \"$0\" a.rs --stress ./gen --against ./slow --rounds 1";
    let error = run(
        sandbox
            .command("sh")
            .args(["-c", script])
            .arg(bundle_path()),
        b"",
    )
    .failed(1);
    assert_says(&error, &["the case is not saved"]);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}
