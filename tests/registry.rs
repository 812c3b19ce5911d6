//! Crates that contestants use. `tests/crates/NAME.rs` is a small solution with AtCoder's
//! version of the crate NAME.

use snipbundle_tests::{compile_and_run, run, workspace, Sandbox};
use std::fs;

/// It has patterns that edition 2024 refuses and that only their types could mend.
const WARNED_OF_IN_2024: &str = "im-rc";

fn project(edition: &str, dependency: &str, solution: &str) -> Sandbox {
    let project = Sandbox::new();
    project.write(
        "Cargo.toml",
        format!("[package]\nname = \"a\"\nedition = \"{edition}\"\n[dependencies]\n{dependency}\n"),
    );
    project.write("src/main.rs", solution);
    project
}

fn atcoders_version(name: &str) -> String {
    let listed = Sandbox::new().bundle("judges").ok();
    let crates = listed
        .split("atcoder\n")
        .nth(1)
        .unwrap()
        .lines()
        .find_map(|line| line.strip_prefix("  crates"))
        .unwrap();
    let version = crates
        .split(',')
        .find_map(|entry| entry.trim().strip_prefix(name)?.strip_prefix(' '))
        .expect(name);
    version.split(' ').next().unwrap().to_owned()
}

#[test]
#[ignore = "needs the registry"]
fn a_bundle_prints_what_cargo_run_does() {
    let target = workspace().join("target/registry-tests");
    let files: Vec<_> = fs::read_dir(workspace().join("tests/crates"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(files.len() > 60);
    for path in files {
        let (name, solution) = (
            path.file_stem().unwrap().to_str().unwrap(),
            fs::read_to_string(&path).unwrap(),
        );
        println!("{name}");
        // What num-derive writes is for num-traits.
        let crates = [name]
            .into_iter()
            .chain((name == "num-derive").then_some("num-traits"));
        let dependencies: String = crates
            .map(|it| format!("{it} = \"{}\"\n", atcoders_version(it)))
            .collect();
        let project = project("2021", &dependencies, &solution);
        let expected = run(
            project
                .command("cargo")
                .args(["run", "-q", "--target-dir"])
                .arg(&target),
            b"",
        )
        .ok();
        for (edition, flags) in [("2021", ""), ("2024", "--minify")] {
            let bundled = project.bundle(&format!(
                "src/main.rs --no-check --edition {edition} {flags}"
            ));
            if (name, edition) == (WARNED_OF_IN_2024, "2024") {
                assert!(
                    bundled.stderr.contains("which edition 2024 refuses"),
                    "{}",
                    bundled.stderr
                );
            } else {
                assert_eq!(
                    compile_and_run(&bundled.ok(), &["--edition", edition], ""),
                    expected
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the registry"]
fn a_procedural_macro_that_a_macro_declares_is_refused() {
    let dependency = format!("varisat = \"{}\"", atcoders_version("varisat"));
    let project = project("2021", &dependency, "fn main() { varisat::Solver::new(); }");
    let said = project.bundle("src/main.rs").failed(1);
    assert!(
        said.contains("a macro that another macro declares cannot be run"),
        "{said}"
    );
}

#[test]
#[ignore = "needs the registry"]
fn ac_library_solutions_stay_small() {
    let modint = "use ac_library::ModInt998244353;\n\nfn main() {\n    println!(\"{}\", ModInt998244353::new(2).pow(100));\n}\n";
    let dsu = "use ac_library::Dsu;\n\nfn main() {\n    let mut dsu = Dsu::new(4);\n    dsu.merge(0, 1);\n    println!(\"{}\", dsu.same(0, 1));\n}\n";
    for (solution, plain, minified) in [(modint, 20_000, 13_500), (dsu, 2_000, 1_300)] {
        let project = project("2021", "ac-library-rs = \"=0.2.0\"", solution);
        let sizes = ["", "--minify"]
            .map(|flags| project.bundle(&format!("src/main.rs {flags}")).ok().len());
        println!("{sizes:?}");
        assert!(sizes[0] <= plain && sizes[1] <= minified, "{sizes:?}");
    }
}

#[test]
#[ignore = "needs the registry"]
fn everyday_crates_fit_codeforces_when_pruned_and_minified() {
    for name in ["indexmap", "num-bigint", "pathfinding", "petgraph"] {
        let path = workspace().join(format!("tests/crates/{name}.rs"));
        let dependency = format!("{name} = \"{}\"", atcoders_version(name));
        let project = project("2021", &dependency, &fs::read_to_string(path).unwrap());
        let [whole, pruned] = ["", "--prune --minify"]
            .map(|flags| project.bundle(&format!("src/main.rs {flags}")).ok());
        assert!(pruned.len() <= 65_535, "{name}: {}", pruned.len());
        let expected = compile_and_run(&whole, &["--edition=2021"], "");
        // The second takes vector code that pruning has not seen run.
        let native = ["--edition=2021", "-O", "-Ctarget-cpu=native"];
        for flags in [&native[..1], &native] {
            assert_eq!(compile_and_run(&pruned, flags, ""), expected, "{name}");
        }
    }
}

#[test]
#[ignore = "needs the registry"]
fn a_judges_crates_are_checked_against_its_versions() {
    let solution = "use proconio::{fastout, input};\n#[fastout]\nfn main() {\n    input!(n: u64);\n    println!(\"{}\", snippets::euler::phi(n));\n}\n";
    let project = project(
        "2021",
        "proconio = { version = \"0.4\", features = [\"derive\"] }",
        solution,
    );
    let checked = project.bundle("src/main.rs --judge atcoder --check");
    assert!(
        checked
            .stderr
            .contains("but atcoder has 0.5.0, which is not compatible"),
        "{}",
        checked.stderr
    );
    assert!(!checked.ok().contains("mod proconio"));

    let loose = Sandbox::new();
    loose.write("a.rs", solution.replace("u64", "i64"));
    assert!(loose
        .bundle("a.rs --judge atcoder --check")
        .failed(1)
        .contains("a.rs:5:"));
}

#[test]
#[ignore = "needs the registry"]
fn a_large_tree_with_build_scripts_gives_the_same_bundle_again() {
    let solution = "use rand::Rng;\nfn main() { print!(\"{}\", rand::rng().random_range(5..6)); }";
    let project = project("2021", "rand = \"=0.9.2\"", solution);
    let [first, second] = [(); 2].map(|()| project.bundle("src/main.rs --no-check").ok());
    assert!(first == second);
    assert_eq!(compile_and_run(&second, &["--edition=2021"], ""), "5");
}

#[test]
#[ignore = "needs the registry"]
fn the_prelude_gives_way_to_ac_library_whether_or_not_the_judge_has_it() {
    let sandbox = Sandbox::with(
        "== a.rs\nuse ac_library::*;\nuse snippets::prelude::*;\n\
         fn main() {\n let x: ac_library::ModInt998244353 = ModInt998244353::new(binpow(2, 3, 5));\n print!(\"{}\", x);\n}",
    );
    for flags in ["--dep ac-library-rs", "--judge atcoder"] {
        assert_eq!(sandbox.bundle(&format!("a.rs --run {flags}")).ok(), "3");
    }
}

#[test]
#[ignore = "needs the registry"]
fn an_unused_import_of_rand_costs_little() {
    let solution = "use rand::{thread_rng, Rng};\nfn main() { print!(\"1\"); }";
    let bundle = project("2021", "rand = \"=0.8.5\"", solution)
        .bundle("src/main.rs")
        .ok();
    assert!(
        bundle.starts_with(solution) && bundle.len() < 2000,
        "{bundle}"
    );
}
