//! The promised sizes.

use snipbundle_tests::{workspace, Sandbox};

#[track_caller]
fn assert_at_most(limit: usize, arguments: &str, solution: &str) {
    let bundle = Sandbox::new().bundle_with_input(arguments, solution.as_bytes());
    let size = bundle.ok().len();
    assert!(size <= limit, "{size} bytes: {arguments}\n{solution}");
}

#[test]
fn the_main_starter_is_at_most_16_kb_lean() {
    assert_at_most(16_000, "binpow modint", "");
}

#[test]
fn the_five_core_snippets_are_at_most_42_kb_lean() {
    assert_at_most(42_000, "binpow modint binmul matpow euler", "");
}

#[test]
#[ignore = "slow: it bundles every judge solution"]
fn each_judge_solution_fits_codeforces() {
    let solutions = Vec::from_iter(std::fs::read_dir(workspace().join("tests/judge")).unwrap());
    assert!(solutions.len() >= 20);
    for entry in solutions {
        let solution = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        assert_at_most(65_535, "- --no-check", &solution);
    }
}
