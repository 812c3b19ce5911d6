//! The triggers of release 0.1.0 stay, and still combine.
//!
//! `released/*.txt` lists them, each first trigger with the snippets that it brought.

use crate::{assert_complete, modules_in, Export, FEW, LEAN, TUNED};
use snipbundle_tests::snippet_names;

fn assert_nothing_has_changed(export: &Export, released: &str) {
    let firsts = Vec::from_iter(released.lines().filter_map(|it| it.split_once(':')));
    let seconds = Vec::from_iter(released.lines().filter(|it| !it.contains(':')));
    for trigger in firsts.iter().map(|it| &it.0).chain(&seconds) {
        assert!(export.0.contains_key(*trigger), "no `{trigger}`");
    }
    let snippets = snippet_names();
    for trigger in export
        .triggers()
        .into_iter()
        .filter(|it| !seconds.contains(it))
    {
        let name = trigger.trim_end_matches("_only");
        assert!(
            snippets.iter().any(|it| it == name),
            "`{trigger}` is of a private module"
        );
    }

    let is_a_snippet = |name: &str| firsts.iter().any(|it| it.0 == name);
    for &(first, brought) in &firsts {
        let mut expected = Vec::from_iter(brought.split_whitespace().chain([first]));
        let mut found = modules_in(&export.0[first]);
        found.retain(|it| is_a_snippet(it));
        expected.sort_unstable();
        found.sort_unstable();
        assert_eq!(found, expected, "in `{first}`");

        // These were the two ways to get a snippet.
        let by_hand = String::from_iter(expected.iter().map(|it| format!("{it}_only ")));
        assert_complete(&export.paste(&by_hand), &by_hand);
    }
    for trigger in seconds {
        let name = trigger.trim_end_matches("_only");
        let is_retired = name != "residue" && snippets.iter().all(|it| it != name);
        let body = &export.0[trigger];
        assert_eq!(
            is_retired,
            body.starts_with("//") && body.lines().count() == 1,
            "{trigger}"
        );
    }
}

#[test]
#[ignore = "slow: it exports all snippets"]
fn each_lean_trigger_brings_the_snippets_that_it_did() {
    assert_nothing_has_changed(&LEAN, include_str!("released/lean.txt"));
}

#[test]
#[ignore = "slow: it exports the kernels"]
fn each_tuned_trigger_brings_the_snippets_that_it_did() {
    assert_nothing_has_changed(&TUNED, include_str!("released/tuned.txt"));
}

#[test]
fn triggers_of_private_modules_still_combine() {
    let value =
        "{ DynModInt::set_modulus(7); matpow(&[vec![2]], 3, 7)[0][0] + DynModInt::new(9).val() }";
    let triggers = "residue_only rowops_only barrett_only \
                    binmul_only binpow_only modinv_only dynmodint_only matpow_only";
    assert_eq!(FEW.evaluate(triggers, value), "3");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow: it exports all snippets"]
fn installing_a_few_over_a_released_install_renews_the_rest() {
    const FILE: &str = "../home/.config/Code/User/snippets/bundle.code-snippets";
    let sandbox = snipbundle_tests::Sandbox::new();
    sandbox.write(FILE, include_str!("released/installed.json"));
    let old = Export::parse(&sandbox.read(FILE));
    let run = sandbox.bundle("export vscode modint --install");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    run.ok();

    let (text, new) = (sandbox.read(FILE), Export::parse(&sandbox.read(FILE)));
    assert!(old.triggers().iter().all(|it| new.0.contains_key(*it)));
    assert!(!text.contains("snippets 0.1.0") && !new.0.contains_key("euler"));
    let triggers = "modint binmul_only snippets_tuned_powers_only binpow_only derangements_only";
    let values = "(binpow(2, 3, 5), derangement_numbers::<ModInt<11>>(5)[4])";
    assert_eq!(new.evaluate(triggers, values), "(3, 9)");

    sandbox.bundle("export vscode modint --install").ok();
    assert_eq!(sandbox.read(FILE), text);
}
