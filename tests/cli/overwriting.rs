//! `-o` loses nothing that the user wrote.

use crate::{solved, SOLUTION};
use snipbundle_tests::Sandbox;
use std::fs;

#[track_caller]
fn assert_kept(sandbox: &Sandbox, file: &str) {
    let before = sandbox.read(file);
    let error = sandbox.bundle(&format!("a.rs -o {file}")).failed(1);
    assert!(error.contains(file) && error.contains("--force"), "{error}");
    assert_eq!(sandbox.read(file), before);
}

fn with_a_solution() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", SOLUTION);
    sandbox
}

#[test]
fn a_solution_that_has_markers_is_kept() {
    let sandbox = with_a_solution();
    sandbox.bundle("modint -o b.rs").ok();
    sandbox.write("b.rs", solved(&sandbox.read("b.rs"), "let _work = 1;"));
    assert_kept(&sandbox, "b.rs");

    // Each of these is written by `bundle`, and is the only copy all the same.
    sandbox.bundle("matpow b.rs -o b.rs").ok();
    assert_kept(&sandbox, "b.rs");
    sandbox
        .bundle_with_input("- -o b.rs", sandbox.read("b.rs").as_bytes())
        .ok();
    assert_kept(&sandbox, "b.rs");
    sandbox.bundle("b.rs -o next.rs").ok();
    fs::rename(sandbox.path("next.rs"), sandbox.path("b.rs")).unwrap();
    assert_kept(&sandbox, "b.rs");
}

#[test]
fn a_submission_is_replaced_until_it_is_edited() {
    let sandbox = with_a_solution();
    for exponent in ["11", "12"] {
        sandbox.write("a.rs", SOLUTION.replace("10,", &format!("{exponent},")));
        sandbox.bundle("a.rs -o submit.rs").ok();
        let written = sandbox.read("submit.rs");
        assert_eq!(written, sandbox.bundle("a.rs").ok());
        sandbox.write(
            "submit.rs",
            format!("\u{FEFF}{}", written.replace('\n', "\r\n")),
        );
    }
    let written = sandbox.read("submit.rs");
    for edited in [
        written.replace("\"{}\"", "\"{} \""),
        format!("{written}// An idea.\n"),
    ] {
        sandbox.write("submit.rs", edited);
        assert_kept(&sandbox, "submit.rs");
    }
}

#[test]
fn a_submission_that_is_bundled_in_place_has_become_a_solution() {
    let sandbox = with_a_solution();
    sandbox
        .bundle_with_input("- -o b.rs", b"fn main() { let _work = 1; }")
        .ok();
    sandbox.bundle("b.rs -o b.rs").ok();
    assert_kept(&sandbox, "b.rs");
}

#[test]
fn a_bundle_of_the_same_solution_is_replaced_whoever_wrote_it() {
    let sandbox = with_a_solution();
    sandbox.write("submit.rs", sandbox.bundle("a.rs").ok());
    sandbox.bundle("a.rs --minify -o submit.rs").ok();
    assert_eq!(
        sandbox.read("submit.rs"),
        sandbox.bundle("a.rs --minify").ok()
    );
}

#[cfg(unix)]
#[test]
fn what_is_saved_to_the_target_meanwhile_is_kept() {
    for arguments in ["-o a.rs", "-o new.rs", "-o old.rs", "-o old.rs --force"] {
        let sandbox = with_a_solution();
        sandbox.bundle("a.rs -o old.rs").ok();
        let target = arguments.split(' ').nth(1).unwrap();
        let path = sandbox.path(target);
        let save = format!("echo '// saved' > '{}'\nexec rustc \"$@\"", path.display());
        sandbox.write_script("saving-rustc", &save);
        let rustc = sandbox.path("saving-rustc");
        let error = sandbox
            .bundle_with_env(
                &format!("a.rs --check {arguments}"),
                &[("RUSTC", rustc.as_ref())],
            )
            .failed(1);
        assert!(error.contains("was saved while"), "{error}");
        assert_eq!(sandbox.read(target), "// saved\n");
    }
}
