//! A command line that is nearly right gets the right one as advice.

use snipbundle_tests::Sandbox;

#[test]
fn the_advice_is_what_was_meant() {
    let sandbox = Sandbox::with("== a.rs\nfn main() {}\n== a.in\n== src/bin/b.rs\nfn main() {}");
    for (arguments, code, advice) in [
        ("run a.rs", 1, "did you mean `--run`?"),
        ("binpow a.rs test", 1, "did you mean `--test`?"),
        ("a --test", 1, "did you mean `a.rs`?"),
        ("b", 1, "did you mean `--bin b`?"),
        ("a.rs --run a.in", 2, "`< a.in`"),
        ("a.rs --test a.in", 2, "`--samples a.in`"),
    ] {
        let error = sandbox.bundle(arguments).failed(code);
        assert!(error.contains(advice), "{arguments}: {error}");
    }
}

#[test]
fn a_snippet_may_have_the_name_of_an_option() {
    let sandbox = Sandbox::with("== mine/run.rs\npub fn lengths() {}");
    assert!(sandbox.bundle("run --lib mine").ok().contains("fn lengths"));
}
