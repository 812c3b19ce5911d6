//! `bundle DIR/`, and the problem files that `--listen` stores.

use crate::watch::{save, Watcher};
use snipbundle_tests::{workspace, Sandbox};
use std::fs;
use std::time::{Duration, SystemTime};

/// Writes each file a minute after the one before.
fn save_in_turn(sandbox: &Sandbox, files: &[(&str, &str)]) {
    for (minute, (path, text)) in (0..).zip(files) {
        sandbox.write(path, text);
        let file = fs::File::options().write(true).open(sandbox.path(path));
        let time = SystemTime::now() - Duration::from_secs(3600 - 60 * minute);
        file.unwrap().set_modified(time).unwrap();
    }
}

#[track_caller]
fn chosen(sandbox: &Sandbox, arguments: &str) -> String {
    let run = sandbox.bundle(&format!("{arguments} --no-check"));
    let name = run.stderr.split('`').nth(1).unwrap_or_default().to_owned();
    assert!(run.stderr.starts_with("working on"), "{}", run.stderr);
    assert_eq!(run.ok(), sandbox.read(&name));
    name.replace('\\', "/")
}

#[test]
fn the_last_solution_is_chosen_and_no_helper_is() {
    let sandbox = Sandbox::with(
        "== r/bundle.toml\ntemplate = 'start.rs'\n== r/a.problem.toml\nchecker = 'verify.rs'",
    );
    let main = "fn main() { }\n";
    save_in_turn(
        &sandbox,
        &[
            ("r/b.rs", "fn main() { /* b */ }\n"),
            ("r/a.rs", "fn main() { /* a */ }\n"),
            ("r/gen.rs", main),
            ("r/a_brute2.rs", main),
            ("r/verify.rs", main),
            ("r/.#a.rs", main),
            ("r/shared.rs", "pub fn help() {}"),
            ("r/start.rs", "fn main() { todo!() }"),
            ("r/untouched.rs", "fn main() { todo!() }"),
        ],
    );
    sandbox.bundle("r/b.rs --no-check -o r/submit.rs").ok();
    assert_eq!(chosen(&sandbox, "r/"), "r/a.rs");
    sandbox.write("r/slow_leak.rs", main);
    sandbox.write("r/slow_leak.in", "");
    assert_eq!(chosen(&sandbox, "./r"), "r/slow_leak.rs");

    sandbox.write("gen.rs", main);
    let error = sandbox.bundle(".").failed(1);
    assert!(
        error.contains("no solution") && error.contains("gen.rs"),
        "{error}"
    );
    assert!(sandbox.bundle("r").stderr.contains("did you mean `r/`"));
    sandbox.bundle("gen.rs --listen").failed(2);
}

#[test]
fn a_project_has_its_solutions_in_src() {
    let sandbox = Sandbox::new();
    sandbox.bundle("new . a b c").ok();
    save_in_turn(
        &sandbox,
        &[
            ("src/bin/b.rs", "fn main() { }\n"),
            ("src/bin/a.rs", "fn main() {  }\n"),
        ],
    );
    assert_eq!(chosen(&sandbox, "."), "src/bin/a.rs");
}

#[test]
fn a_watch_follows_from_one_solution_to_the_next() {
    let sandbox = Sandbox::with("== r/notes.md");
    let watcher = Watcher::start(&sandbox, "r/ --no-check -o r/out.rs");
    watcher.await_line("watching");
    for (step, task) in ["b", "a", "b"].into_iter().enumerate() {
        let text = format!("fn main() {{ /* {step} */ }}");
        save(&sandbox, &format!("r/{task}.rs"), &text);
        watcher.await_line("wrote");
        assert!(sandbox.read("r/out.rs").starts_with(&text));
    }
}

/// The files in `tests/stored` were written by a released version, and must never be changed.
#[test]
fn a_stored_task_still_opens() {
    let sandbox = Sandbox::new();
    for entry in fs::read_dir(workspace().join("tests/stored/round")).unwrap() {
        let entry = entry.unwrap();
        sandbox.write(
            entry.file_name().to_str().unwrap(),
            fs::read(entry.path()).unwrap(),
        );
    }
    let stored = sandbox.read("b.problem.toml");
    let solution = r#"fn main() {
        let is_second = std::fs::read_to_string("half.in").unwrap() == "3\n";
        while is_second && std::env::var("STALL").is_ok() { std::thread::park() }
        std::fs::write("half.out", if is_second { "1.5000001" } else { "0.5" }).unwrap();
    }"#;
    sandbox.write("b.rs", solution);
    let said = sandbox.bundle(". --test --time-limit 60").stderr;
    for part in ["B. Half \"of\" it, for cses", "2 of 2 samples passed"] {
        assert!(said.contains(part), "{said}");
    }
    let said = sandbox
        .bundle_with_env("b.rs --test", &[("STALL", "1".as_ref())])
        .failed(1);
    assert!(
        said.contains("stopped after 500ms; `--time-limit"),
        "{said}"
    );

    sandbox.write("bundle.toml", "judge = 'kattis'");
    let said = sandbox.bundle(". --no-check").stderr;
    assert!(
        said.contains("for kattis") && said.contains("is from cses"),
        "{said}"
    );
    for (text, cause) in [
        (
            stored.replace("format = 1", "format = 2"),
            "from a later `bundle`",
        ),
        (
            stored.clone() + "any-anwser = true",
            "did you mean `any-answer`",
        ),
        (stored + "interactive = true", "`--interactor PROGRAM`"),
    ] {
        sandbox.write("b.problem.toml", text);
        let error = sandbox.bundle("b.rs --test").failed(1);
        assert!(error.contains(cause), "{error}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failure_says_whose_solution_the_clipboard_has() {
    let sandbox = Sandbox::with("== r/a.rs\nfn main() { }");
    sandbox.write_script("bin/wl-copy", "cat > /dev/null");
    let watcher = Watcher::start(&sandbox, "r/ --no-check --copy");
    watcher.await_line("copied");
    save(&sandbox, "r/b.rs", "mod missing; fn main() {}");
    while !watcher
        .await_line("")
        .contains("the last copy was of `r/a.rs`")
    {}
}
