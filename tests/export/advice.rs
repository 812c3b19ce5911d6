//! What `--check` says of a file whose triggers do not combine.

use crate::FEW;
use snipbundle_tests::Sandbox;

#[track_caller]
fn assert_advises(triggers: &str, advice: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", FEW.paste(triggers) + "fn main() {}\n");
    let said = sandbox.bundle("a.rs --check").failed(1);
    assert!(said.contains(advice), "{said}");
}

#[test]
fn a_snippet_that_is_pasted_twice_is_named_with_the_trigger_to_use() {
    assert_advises("modint derangements", "use the trigger `derangements_only`");
    assert_advises("binpow binmul_only", "delete the second");
}

#[test]
fn a_missing_snippet_is_named_with_its_trigger() {
    assert_advises(
        "derangements_only",
        "`derangements` needs `modint`: add it with the trigger `modint`",
    );
    assert_advises(
        "modint linalg_only",
        "`linalg` needs `matpow`: add it with the trigger `matpow_only`",
    );
}
