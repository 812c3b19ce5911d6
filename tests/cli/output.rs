//! `-o` and standard output.

use crate::{solved, SOLUTION};
use snipbundle_tests::{bundle_path, Sandbox};
use std::fs;
use std::process::Stdio;

#[test]
fn a_starter_replaces_a_starter_but_not_a_solution() {
    let sandbox = Sandbox::new();
    sandbox.bundle("binpow -o main.rs").ok();
    sandbox.bundle("modint -o main.rs").ok();
    assert_eq!(sandbox.read("main.rs"), sandbox.bundle("modint").ok());
    for precious in [
        solved(&sandbox.read("main.rs"), "let _ = 1;"),
        SOLUTION.to_owned(),
    ] {
        sandbox.write("main.rs", &precious);
        assert!(sandbox
            .bundle("binpow -o main.rs")
            .failed(1)
            .contains("bundle binpow main.rs -o main.rs"));
        assert_eq!(sandbox.read("main.rs"), precious);
        sandbox.bundle("binpow -o main.rs --force").ok();
        assert!(sandbox.read("main.rs").starts_with("fn main() {}"));
    }
}

#[test]
fn a_submission_replaces_its_input_a_bundle_or_nothing() {
    let sandbox = Sandbox::with("== plain.rs\nfn main() {}\n== notes.rs\n// mine\n== empty.rs\n");
    sandbox.write("a.rs", SOLUTION);
    for arguments in [
        "plain.rs -o out.rs",
        "a.rs -o out.rs",
        "plain.rs -o out.rs",
        "a.rs -o empty.rs",
        "a.rs -o ./a.rs",
    ] {
        sandbox.bundle(arguments).ok();
    }
    assert_eq!(sandbox.read("a.rs"), sandbox.read("empty.rs"));
    assert!(sandbox
        .bundle("a.rs -o notes.rs")
        .failed(1)
        .contains("--force"));
    assert_eq!(sandbox.read("notes.rs"), "// mine\n");
    sandbox.bundle("a.rs -o notes.rs --force").ok();
    assert_eq!(sandbox.read("notes.rs"), sandbox.read("a.rs"));
}

#[test]
fn a_failure_leaves_the_target_and_its_folder_as_they_were() {
    let sandbox = Sandbox::with(
        "== syntax.rs\nfn main() {\n== types.rs\nfn main() { let _: u8 = \"\"; }\n== out.rs\nold",
    );
    for arguments in ["syntax.rs", "types.rs --check", "nosuch", "binpow --copy"] {
        sandbox
            .bundle(&format!("{arguments} -o out.rs --force"))
            .failed(1);
        assert_eq!(sandbox.read("out.rs"), "old\n");
    }
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn links_permissions_and_devices_survive() {
    use std::os::unix::fs::{symlink, PermissionsExt};
    let sandbox = Sandbox::with("== real.rs\n");
    fs::set_permissions(sandbox.path("real.rs"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.rs", sandbox.path("link.rs")).unwrap();
    sandbox.bundle("binpow -o link.rs").ok();
    assert!(sandbox.path("link.rs").is_symlink() && sandbox.read("real.rs").contains("binpow"));
    assert_eq!(
        fs::metadata(sandbox.path("real.rs"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
    assert_eq!(
        sandbox.bundle("binpow -o /dev/stdout").ok(),
        sandbox.read("real.rs")
    );
}

#[cfg(unix)]
#[test]
fn redirecting_onto_the_input_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", SOLUTION);
    let mut shell = sandbox.command("sh");
    insta::assert_snapshot!(snipbundle_tests::run(
        shell.args(["-c", "\"$0\" a.rs > a.rs"]).arg(bundle_path()),
        b""
    )
    .failed(1));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(bundle_path());
    let mut child = command
        .arg("matpow")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn stats_go_to_standard_error_and_add_up() {
    let sandbox = Sandbox::with("== a.rs\nfn main() { mine::big::f(); }\n== mine/big.rs\npub fn f() { inner::g() }\nmod inner { pub fn g() {} }\npub fn spare() {}");
    let shaken = sandbox.bundle("a.rs --lib mine --stats");
    assert!(shaken
        .stderr
        .contains(&format!(" {}  bytes in all", shaken.stdout.len())));
    insta::assert_snapshot!(shaken.stderr);
    assert!(
        !shaken.stdout.contains("spare")
            && sandbox
                .bundle("a.rs --lib mine --no-shake")
                .ok()
                .contains("spare")
    );
}
