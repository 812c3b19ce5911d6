//! `--check`.

use crate::SOLUTION;
use snipbundle_tests::Sandbox;

#[test]
fn a_bundle_that_compiles_is_delivered() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", SOLUTION);
    assert_eq!(
        sandbox.bundle("a.rs --check").ok(),
        sandbox.bundle("a.rs").ok()
    );
    sandbox.bundle("binpow --no-main --check").ok();
}

#[test]
fn errors_are_shown_at_the_users_own_files_and_lines() {
    let sandbox = Sandbox::with(
        "== a.rs\nmod part;\nfn main() {\n    let _: u8 = part::f() + mine::m::g() + wrong;\n}\n\
         == part.rs\npub fn unused() {}\n\npub fn f() -> u8 {\n    \"text\"\n}\n\
         == mine/m.rs\n//! Docs.\n\npub fn spare() {}\n// A comment.\npub fn g() -> u8 {\n    let x = 1u8;\n\n    x.missing()\n}",
    );
    for flags in ["", "--minify"] {
        let errors = sandbox
            .bundle(&format!("a.rs --lib mine --check {flags}"))
            .failed(1);
        for place in ["a.rs:3:44", "part.rs:4:5", "mine/m.rs:8:7", "x.missing()"] {
            assert!(errors.contains(place), "{place}\n{errors}");
        }
    }
}

#[test]
fn errors_keep_their_labels_and_suggestions() {
    let sandbox = Sandbox::with(
        "== a.rs\nmod part;\nmacro_rules! bad { () => { let _: u8 = \"é\"; } }\nfn main() {\n    \
         println!(\"{}\", part::f(1.5f64, \"s\"));\n    bad!();\n    let _: u64 = 1u8;\n}\n\
         == part.rs\npub fn spare() {}\npub fn f(a: u64, b: usize) -> u64 { a + b as u64 }\n\
         == new.rs\nfn main() { if let Some(x) = Some(1) && x > 0 {} }",
    );
    let errors = sandbox.bundle("a.rs --check").failed(1);
    for part in [
        "a.rs:4:20",
        "expected `usize`, found `&str`",
        "part.rs:2:8",
        "in this macro invocation",
        "1u64",
    ] {
        assert!(errors.contains(part), "{part}\n{errors}");
    }
    assert!(!errors.contains("--edition"), "{errors}");
    let errors = sandbox.bundle("new.rs --check --edition 2021").failed(1);
    assert!(errors.contains("--edition"), "{errors}");
}

#[test]
fn warnings_that_may_mean_a_bug_are_shown() {
    let solution = "fn spare() {}\nfn main() {\n    let (n, unused) = (1, 2);\n    n == 3;\n}";
    let run = Sandbox::new().bundle_with_input("- --check", solution.as_bytes());
    assert!(run.stderr.contains("unused comparison") && run.stderr.contains("<stdin>:4:5"));
    assert_eq!(run.stderr.matches("warning:").count(), 1, "{}", run.stderr);
    run.ok();
}

#[test]
fn an_error_that_shows_only_in_code_generation_is_found() {
    let solution = "struct N<const V: u8>;\nimpl<const V: u8> N<V> { const C: u8 = 1 / V; }\nfn main() { let _ = N::<0>::C; }";
    assert!(Sandbox::new()
        .bundle_with_input("- --check", solution.as_bytes())
        .failed(1)
        .contains("<stdin>:2"));
}

#[test]
fn the_judges_edition_and_flags_are_used() {
    let sandbox = Sandbox::with(
        "== old.rs\nfn main() { std::env::set_var(\"A\", \"b\"); }\n== flag.rs\n#[cfg(ONLINE_JUDGE)]\nfn main() {}",
    );
    sandbox.bundle("old.rs --check --judge kattis").ok();
    sandbox.bundle("old.rs --check --judge atcoder").failed(1);
    sandbox
        .bundle("old.rs --check --judge atcoder --edition 2018")
        .ok();
    sandbox.bundle("flag.rs --check --judge codeforces").ok();
    sandbox.bundle("flag.rs --check --judge cses").failed(1);
}

#[test]
fn judges_build_without_debug_assertions() {
    let sandbox = Sandbox::with(
        "== debug.rs\n#[cfg(debug_assertions)]\nfn main() {}\n== atcoder.rs\n#[cfg(atcoder)]\nfn main() {}",
    );
    for judge in ["--judge atcoder", "--judge dmoj", "--judge luogu", ""] {
        let error = sandbox
            .bundle(&format!("debug.rs --check {judge}"))
            .failed(1);
        assert!(error.contains("`main` function not found"), "{error}");
    }
    sandbox.bundle("atcoder.rs --check --judge atcoder").ok();
}

#[test]
fn domjudge_compiles_in_edition_2015() {
    let sandbox = Sandbox::with("== new.rs\nfn main() { let _ = u8::try_from(1u32); }");
    sandbox.write("a.rs", SOLUTION);
    let checked = sandbox.bundle("a.rs --check --judge domjudge");
    assert!(checked.stderr.contains("compiles in edition 2015"));
    assert!(checked.stderr.contains("version is not known"));
    let error = sandbox.bundle("new.rs --check --judge domjudge").failed(1);
    assert!(
        error.contains("does not compile in edition 2015"),
        "{error}"
    );
}

#[test]
fn leetcode_supplies_its_types_unless_the_solution_has_its_own() {
    let sandbox = Sandbox::with(
        "== given.rs\n// struct Solution;\nuse std::{cell::RefCell, rc::Rc};\nimpl Solution {\n\
         pub fn f(list: Option<Box<ListNode>>) -> Rc<RefCell<TreeNode>> {\n\
         Rc::new(TreeNode::new(list.clone().unwrap().next.unwrap().val).into()) } }\n\
         == own.rs\nstruct TreeNode(u8);\nimpl Solution { pub fn f() -> u8 { TreeNode(1).0 } }\n\
         == wrong.rs\nimpl Solution { pub fn f(node: TreeNode) -> i32 { node.value } }",
    );
    for file in ["given.rs", "own.rs"] {
        let bundle = sandbox.bundle(&format!("{file} --judge leetcode --check"));
        assert_eq!(bundle.ok(), sandbox.read(file));
    }
    let error = sandbox
        .bundle("wrong.rs --judge leetcode --check")
        .failed(1);
    assert!(error.contains("wrong.rs:1:"), "{error}");
}

#[test]
fn a_judge_on_windows_has_no_unix_module() {
    let sandbox = Sandbox::with(
        "== guarded.rs\n#[cfg(unix)]\nmod raw { pub fn f() {} use std::os::fd::RawFd; }\n\
         fn main() {\n    #[cfg(unix)]\n    {\n        let _: std::os::unix::io::RawFd = 0;\n    }\n}\n\
         == bare.rs\n#[cfg(unix)]\nfn f() {}\nfn main() {\n    use std::os::unix::io::FromRawFd;\n}",
    );
    sandbox.bundle("guarded.rs --check --judge codeforces").ok();
    insta::assert_snapshot!(sandbox
        .bundle("bare.rs --check --judge codeforces")
        .failed(1));
    sandbox.write(
        "group.rs",
        "use std::os::{raw::{c_int}, unix::io};\nfn main() {}",
    );
    let error = sandbox
        .bundle("group.rs --check --judge codeforces")
        .failed(1);
    assert!(error.contains("`std::os::unix`"), "{error}");
}

#[cfg(unix)]
#[test]
fn a_compiler_that_does_not_work_is_no_error_of_the_bundle() {
    let sandbox = Sandbox::with("== a.rs\nfn main() {}");
    sandbox.write_script(
        "absent",
        "echo \"toolchain '1.70.0' is not installed\" >&2; exit 1",
    );
    sandbox.write_script(
        "broken",
        "[ $1 = -vV ] && exec rustc -vV; echo 'no std' >&2; exit 1",
    );
    for (rustc, cause) in [
        ("absent", "is not installed"),
        ("broken", "no std"),
        ("none", "cannot run"),
    ] {
        let rustc = sandbox.path(rustc);
        let error = sandbox
            .bundle_with_env("a.rs --check", &[("RUSTC", rustc.as_ref())])
            .failed(1);
        assert!(
            error.contains(cause) && !error.contains("does not compile"),
            "{error}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_check_that_runs_in_the_middle_of_another_does_not_change_its_verdict() {
    let project = Sandbox::project(
        "2021",
        "== src/bin/good.rs\nfn main() { k::f(); }\n== src/bin/bad.rs\nfn main() { k::f(1); }\n\
         == libs/k/src/lib.rs\npub fn f() {}",
    );
    // Whichever tool is about to compile `bad`, `good` is checked whole first.
    let good = format!(
        "'{}' --bin good --exclude k --check",
        snipbundle_tests::bundle_path().display()
    );
    for (tool, word) in [("cargo", "rustc"), ("rustc", "--emit=obj")] {
        let interrupt =
            format!("[ \"$1\" = {word} ] && (cd \"${{0%/*}}\"; env -u CARGO -u RUSTC {good} > by-{tool} 2>&1)");
        project.write_script(tool, &format!("{interrupt}\nexec {tool} \"$@\""));
    }
    let (cargo, rustc) = (project.path("cargo"), project.path("rustc"));
    let tools = [("CARGO", cargo.as_ref()), ("RUSTC", rustc.as_ref())];
    let error = project
        .bundle_with_env("--bin bad --exclude k --check", &tools)
        .failed(1);
    assert!(error.contains("bad.rs:1:"), "{error}");
    for report in ["by-cargo", "by-rustc"] {
        assert!(project.read(report).contains("the bundle compiles"));
    }
}

#[test]
fn a_crate_that_is_left_out_is_still_checked_against() {
    let project = Sandbox::project(
        "2021",
        "== src/main.rs\nfn main() { theirs::f(); }\n== libs/theirs/src/lib.rs\npub fn f() {}",
    );
    assert!(!project
        .bundle("src/main.rs --exclude theirs --check")
        .ok()
        .contains("pub fn f"));
    project.write("src/main.rs", "fn main() {\n    theirs::f(1);\n}\n");
    assert!(project
        .bundle("src/main.rs --exclude theirs --check")
        .failed(1)
        .contains("src/main.rs:2:5"));
}
