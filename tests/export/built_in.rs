//! The one rule: start with `modint`, and every `NAME_only` compiles below it.

use crate::{assert_compiles, assert_complete, modules_in, run_strictly, Export, LEAN, TUNED};
use snipbundle_tests::{snippet_names, Sandbox};
use std::sync::LazyLock;

static NAMES: LazyLock<Vec<String>> = LazyLock::new(snippet_names);

fn names() -> Vec<&'static str> {
    NAMES.iter().map(String::as_str).collect()
}

/// The snippets but those that `modint` brings.
fn later_names(export: &Export) -> Vec<&'static str> {
    let brought = modules_in(&export.0["modint"]);
    names()
        .into_iter()
        .filter(|it| !brought.contains(it))
        .collect()
}

fn assert_the_rule_holds(export: &Export) {
    let mut sorted = names();
    sorted.sort_unstable();
    let firsts = export
        .triggers()
        .into_iter()
        .filter(|it| !it.ends_with("_only"));
    assert_eq!(Vec::from_iter(firsts), sorted);
    for name in names() {
        assert_complete(&export.paste(name), name);
        assert_complete(&export.with_its_needs(name), name);
    }
    for name in later_names(export) {
        let needs = export.needs(name);
        let is_a_snippet = needs.iter().all(|it| sorted.contains(it));
        assert!(needs.len() <= 1 && is_a_snippet, "{name} needs {needs:?}");
    }
    assert_eq!(export.needs("linalg"), ["matpow"]);
    for name in ["binom", "dynmodint", "matpow", "stirling"] {
        assert!(
            export.takes_a_modint(name) && export.needs(name).is_empty(),
            "{name}"
        );
    }
    for name in ["binpow", "euler", "fastio", "integer", "primecount"] {
        assert_complete(&export.paste(&format!("{name}_only")), name);
    }
}

#[test]
fn a_second_trigger_needs_modint_and_one_more_snippet_at_most() {
    assert_the_rule_holds(&LEAN);
}

#[test]
#[ignore = "slow: it exports the kernels"]
fn so_does_a_tuned_one() {
    assert_the_rule_holds(&TUNED);
    assert!(LEAN.paste("binpow").len() < TUNED.paste("binpow").len());
}

#[test]
fn second_triggers_take_the_modints_of_the_first() {
    let triggers = "modint binom_only dynmodint_only euler_only matpow_only linalg_only";
    let values = "{ DynModInt::set_modulus(7); let a = Matrix::from([[ModInt::<11>::new(3)]]);
        (binom::<ModInt<11>>(5, 2), binom::<DynModInt>(5, 2), phi(36), a.pow(3).determinant()) }";
    assert_eq!(LEAN.evaluate(triggers, values), "(10, 3, 12, 5)");
}

/// The first example in each snippet's docs, as a block without its imports.
fn examples() -> String {
    let sandbox = Sandbox::new();
    let example = |name| {
        let source = sandbox.bundle(&format!("show {name}")).ok();
        let example = source.split("```").nth(1).unwrap().lines().skip(1);
        let lines = example.map(|line| line.trim().trim_start_matches(['/', '!']).trim());
        let lines = lines.map(|line| line.trim_start_matches("# "));
        let code = Vec::from_iter(lines.filter(|it| !it.starts_with("use snippets::")));
        format!(
            "{{\n{}\n}}\n",
            code.join("\n").replace("snippets::", "crate::")
        )
    };
    names().into_iter().map(example).collect()
}

#[test]
#[ignore = "slow: it runs an example of each snippet, lean and tuned"]
fn all_snippets_run_side_by_side_below_modint() {
    let main = format!(
        "#[allow(warnings)]\nfn main() {{ {} print!(\"done\"); }}",
        examples()
    );
    for export in [&LEAN, &TUNED] {
        assert!(run_strictly(&(export.combine("modint", &names()) + &main)).ends_with("done"));
    }
}

#[test]
#[ignore = "slow: it compiles all snippets twice"]
fn all_snippets_compile_in_the_first_and_the_last_edition() {
    for edition in ["2015", "2024"] {
        assert_compiles(&LEAN.combine("modint", &names()), edition);
    }
}

#[test]
#[ignore = "slow: it compiles each snippet"]
fn each_second_trigger_compiles_with_what_its_comment_lists() {
    for name in names() {
        assert_compiles(&LEAN.with_its_needs(name), "2021");
    }
}

#[test]
#[ignore = "slow: it compiles twelve sets"]
fn random_sets_of_five_combine() {
    let mut random = fastrand::Rng::with_seed(5);
    for export in [&LEAN, &TUNED] {
        for round in 0..6 {
            let mut set = random.choose_multiple(later_names(export), 5);
            random.shuffle(&mut set);
            // Any other first trigger serves too, once the modints' trait is there.
            let text = match round % 2 {
                0 => export.combine("modint", &set),
                _ => export.combine(set[0], &[&["modint"], &set[1..]].concat()),
            };
            assert_compiles(&text, "2021");
        }
    }
}
