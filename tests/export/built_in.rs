//! The one rule: start with `modint`, and every `NAME_only` compiles below it.

use crate::{assert_compiles, assert_complete, modules_in, run_strictly, Export, FEW, LEAN, TUNED};
use snipbundle_tests::{files_in, snippet_names, workspace};
use std::collections::BTreeMap;
use std::fs;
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
#[ignore = "slow: it exports all snippets"]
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
    assert_eq!(FEW.evaluate(triggers, values), "(10, 3, 12, 5)");
}

/// The first example in each snippet's docs, as a block without its imports.
fn examples() -> String {
    let files = files_in(&workspace().join("snippets/src"), "rs");
    let example = |name: &str| {
        let namesakes = files.iter().filter(|it| it.file_stem().unwrap() == name);
        let mut sources = namesakes.map(|it| fs::read_to_string(it).unwrap());
        let source = sources.find(|it| it.contains("//! ```")).expect(name);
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
#[ignore = "slow: it compiles an example of each snippet, lean and tuned"]
fn all_snippets_work_side_by_side_below_modint() {
    let run_all = format!("#[allow(warnings)]\nfn run_all() {{ {} }}\n", examples());
    let main = "fn main() { run_all(); print!(\"done\"); }";
    assert!(run_strictly(&(LEAN.combine("modint", &names()) + &run_all + main)).ends_with("done"));
    assert_compiles(&(TUNED.combine("modint", &names()) + &run_all), "2024");
}

/// Those with one comment share a file. That none uses another is for [`assert_complete`] to show.
#[test]
#[ignore = "slow: it compiles all snippets"]
fn second_triggers_compile_with_what_their_comments_list() {
    let mut by_comment = BTreeMap::<_, Vec<_>>::new();
    for name in later_names(&LEAN) {
        let first = if LEAN.takes_a_modint(name) {
            "modint"
        } else {
            ""
        };
        by_comment
            .entry((first, LEAN.needs(name)))
            .or_default()
            .push(name);
    }
    for ((first, _), names) in by_comment {
        assert_compiles(&LEAN.combine(first, &names), "2015");
    }
}

#[test]
#[ignore = "slow: it compiles eight sets"]
fn random_sets_of_five_combine() {
    let mut random = fastrand::Rng::with_seed(5);
    for export in [&LEAN, &TUNED] {
        for round in 0..4 {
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
