//! `--run`.

#[cfg(unix)]
use crate::SOLUTION;
use snipbundle_tests::{bundle_path, Sandbox};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

#[test]
fn it_is_built_as_the_judge_builds_it_and_only_its_output_is_shown() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() {\n    let text = std::io::read_to_string(std::io::stdin()).unwrap();\n    \
         print!(\"{text} {} {}\", cfg!(ONLINE_JUDGE), cfg!(debug_assertions));\n}",
    );
    let output = |flags| {
        sandbox
            .bundle_with_input(&format!("a.rs --run {flags}"), b"in")
            .ok()
    };
    assert_eq!(output(""), "in false false");
    assert_eq!(output("--judge codeforces -o out.rs"), "in true false");
    assert!(sandbox.read("out.rs").starts_with("fn main"));
}

#[test]
fn it_can_be_talked_to() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() {\n    for line in std::io::stdin().lines() {\n        \
         println!(\"{}!\", line.unwrap());\n        eprint!(\"more? \");\n    }\n}",
    );
    let mut command = sandbox.command(bundle_path());
    command.args(["a.rs", "--run", "--time-limit", "60"]);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for question in ["one", "two"] {
        writeln!(child.stdin.as_ref().unwrap(), "{question}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("{question}!"));
        let mut prompt = [0; 6];
        child
            .stderr
            .as_mut()
            .unwrap()
            .read_exact(&mut prompt)
            .unwrap();
        assert_eq!(&prompt, b"more? ");
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn panics_point_at_the_users_files_and_nothing_is_delivered() {
    let sandbox = Sandbox::with(
        "== a.rs\nmod part;\nfn main() {\n    mine::m::g(dbg!(part::f()));\n}\n\
         == part.rs\npub fn spare() {}\n\npub fn f() -> usize {\n\tdbg!(7)\n}\n\
         == mine/m.rs\n//! Docs.\n\n#[inline(never)]\npub fn g(i: usize) {\n    // Why.\n    assert!(i < 3);\n}",
    );
    for flags in ["", "--minify"] {
        let arguments = format!("a.rs --lib mine --run -o out.rs {flags}");
        let error = sandbox
            .bundle_with_env(&arguments, &[("RUST_BACKTRACE", "1".as_ref())])
            .failed(1);
        for place in [
            "[part.rs:4:2]",
            "[a.rs:3:16]",
            "panicked at mine/m.rs:6:5",
            "a.rs:3:5\n",
            "101",
        ] {
            assert!(error.contains(place), "{place}\n{error}");
        }
    }
    assert!(!sandbox.path("out.rs").exists());
}

#[cfg(unix)]
#[test]
fn only_a_changed_bundle_is_compiled_again() {
    let sandbox = Sandbox::new();
    sandbox.write_script(
        "counting",
        "[ $1 = -vV ] || echo >> compilations\nexec rustc \"$@\"",
    );
    let rustc = sandbox.path("counting");
    let with_exponent = |exponent: &str, flags: &str| {
        sandbox.write("a.rs", SOLUTION.replace("10,", exponent));
        let output =
            sandbox.bundle_with_env(&format!("a.rs --run {flags}"), &[("RUSTC", rustc.as_ref())]);
        (output.ok(), sandbox.read("compilations").len())
    };
    assert_eq!(with_exponent("10,", ""), ("24\n".into(), 1));
    assert_eq!(with_exponent("10,", ""), ("24\n".into(), 1));
    assert_eq!(with_exponent("11,", ""), ("48\n".into(), 2));
    assert_eq!(with_exponent("10,", ""), ("24\n".into(), 2));
    assert_eq!(with_exponent("10,", "--edition 2018"), ("24\n".into(), 3));
}

#[test]
fn a_crate_that_is_left_out_is_linked_as_it_is_now() {
    let project = Sandbox::project(
        "2021",
        "== src/main.rs\nfn main() { print!(\"{}\", their_lib::N); }\n== libs/their-lib/src/lib.rs\n",
    );
    for value in ["1", "22"] {
        project.write(
            "libs/their-lib/src/lib.rs",
            format!("pub const N: u8 = {value};"),
        );
        assert_eq!(
            project.bundle("src/main.rs --exclude their-lib --run").ok(),
            value
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn it_needs_no_cache() {
    let sandbox = Sandbox::with("== not-a-folder\n");
    sandbox.write("a.rs", SOLUTION);
    let cache = sandbox.path("not-a-folder");
    let run = sandbox.bundle_with_env(
        "a.rs --run -o out.rs",
        &[("XDG_CACHE_HOME", cache.as_ref())],
    );
    assert!(run.stderr.contains("will need `--force`"), "{}", run.stderr);
    assert_eq!(run.ok(), "24\n");
}

#[test]
fn wrong_requests_are_explained() {
    let sandbox = Sandbox::with("== a.rs\nfn main() { loop {} }\n== b.rs\nimpl Solution {}");
    for (arguments, code, cause) in [
        ("a.rs --run --time-limit 100ms", 1, "was stopped"),
        ("b.rs --run --judge leetcode", 1, "no `fn main` to run"),
        ("a.rs --run -o -", 2, "standard output"),
        ("a.rs --run --tolerance 0.1", 2, "--test"),
        ("a.rs --time-limit 1", 2, "--run"),
        ("a.rs --test --time-limit 0", 2, "above zero"),
        ("a.rs --test --time-limit 1e99", 2, "seconds"),
        ("a.rs --test --tolerance NaN", 2, "1e-6"),
    ] {
        let error = sandbox.bundle(arguments).failed(code);
        assert!(error.contains(cause), "{arguments}\n{error}");
    }
}
