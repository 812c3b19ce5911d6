//! Cargo's features, and the layouts of contestants' projects.

use snipbundle_tests::{compile_and_run, Sandbox};

const TEMPLATE: &str = r#"== Cargo.toml
[package]
name = "solution"
edition = "2021"
[features]
default = ["home"]
home = []
loud = []
== src/main.rs
#[cfg(feature = "home")]
fn main() { print!("samples") }
#[cfg(not(feature = "home"))]
fn main() { print!("{}", solve()) }
fn solve() -> &'static str { if cfg!(feature = "loud") { "YES" } else { "yes" } }
"#;

#[test]
fn the_flags_and_keys_choose_features_and_main_says_how() {
    let project = Sandbox::with(TEMPLATE);
    for (flags, printed, remedy) in [
        ("", "samples", "`--no-default-features` turns it off"),
        (
            "--no-default-features",
            "yes",
            "`--features home` turns it on",
        ),
        (
            "--no-default-features --features loud",
            "YES",
            "which is off",
        ),
        ("--all-features", "samples", "which is on"),
    ] {
        let run = project.bundle(&format!("src/main.rs {flags}"));
        assert!(
            run.stderr.contains(remedy) && !run.stderr.contains("loud"),
            "{}",
            run.stderr
        );
        assert_eq!(compile_and_run(&run.ok(), &[], ""), printed);
    }
    project.write(
        "bundle.toml",
        "no-default-features = true\nfeatures = ['loud']",
    );
    assert_eq!(
        compile_and_run(&project.bundle("src/main.rs").ok(), &[], ""),
        "YES"
    );
    assert!(project
        .bundle("src/main.rs --features lout")
        .failed(1)
        .contains("lout"));
}

#[test]
fn a_binary_is_found_by_the_end_of_its_name() {
    let project = Sandbox::with(
        "== Cargo.toml\n[package]\nname = \"abc1\"\n[[bin]]\nname = \"abc1-c\"\npath = \"src/bin/c.rs\"\n\
         == src/bin/c.rs\nfn main() { print!(\"c\") }",
    );
    assert_eq!(
        compile_and_run(&project.bundle("--bin c").ok(), &[], ""),
        "c"
    );
}

#[test]
#[cfg(unix)]
fn a_binary_that_is_a_link_keeps_its_package() {
    let project = Sandbox::project(
        "2021",
        "== src/bin/b.rs\nfn main() {}\n== libs/base/src/lib.rs\npub const V: u8 = 6;",
    );
    let elsewhere = Sandbox::with("== a.rs\nfn main() { print!(\"{}\", base::V); }");
    std::os::unix::fs::symlink(elsewhere.path("a.rs"), project.path("src/bin/a.rs")).unwrap();
    for arguments in ["src/bin/a.rs", "--bin a"] {
        assert_eq!(
            compile_and_run(&project.bundle(arguments).ok(), &[], ""),
            "6"
        );
    }
}

#[test]
fn each_crate_of_a_workspace_is_a_snippet() {
    let sandbox = Sandbox::with(
        "== algo/Cargo.toml\n[workspace]\nmembers = [\"halve\", \"front\"]\n\
         == algo/halve/Cargo.toml\n[package]\nname = \"halve\"\n\
         == algo/halve/src/lib.rs\n//! Halves.\npub fn half(n: u32) -> u32 { n / 2 }\n\
         == algo/front/Cargo.toml\n[package]\nname = \"front\"\nedition = \"2021\"\n[dependencies]\nhalve = { path = \"../halve\" }\n\
         == algo/front/src/lib.rs\npub use halve;\n\
         == a.rs\nfn main() { print!(\"{}\", half(10)); }",
    );
    for library in ["algo", "algo/front"] {
        assert!(sandbox
            .bundle(&format!("list halve --lib {library}"))
            .ok()
            .contains("Halves."));
        assert_eq!(
            compile_and_run(
                &sandbox.bundle(&format!("halve a.rs --lib {library}")).ok(),
                &[],
                ""
            ),
            "5"
        );
    }
}

#[test]
fn a_library_without_snippets_says_so() {
    let listed = Sandbox::with("== mine/lib.rs\nfn hidden() {}").bundle("list --lib mine");
    assert!(
        listed.stderr.contains("`mine` has no snippets"),
        "{}",
        listed.stderr
    );
}

#[test]
fn no_flag_is_advised_for_a_feature_that_no_flag_changes() {
    let main = r#"fn main() { cfg!(feature = "unknown"); cfg!(feature = "needed"); }"#;
    let project = Sandbox::with(&format!(
        "== Cargo.toml\n[package]\nname = 'a'\n[features]\nneeded = []\n\
         [[bin]]\nname = 'a'\npath = 'a.rs'\nrequired-features = ['needed']\n== a.rs\n{main}\n== loose.rs\n{main}"
    ));
    let said = ["a.rs", "loose.rs"].map(|file| project.bundle(file).stderr);
    insta::assert_snapshot!(said.concat());
}

#[test]
fn a_bundle_that_is_too_large_gets_a_hint_about_default_features() {
    let table = "1, ".repeat(1000);
    let project = Sandbox::with(&format!(
        "== bundle.toml\njudge = 'tiny'\n[judges.tiny]\nlimit = 1000\n\
         == Cargo.toml\n[package]\nname = 'task'\nedition = '2021'\n[dependencies]\nsums = {{ path = 'sums' }}\n\
         [features]\ndefault = ['home', 'loud']\nhome = []\nloud = []\n\
         == src/bin/own.rs\nfn main() {{ solve() }}\nfn solve() {{ #[cfg(feature = \"home\")] sums::large(); }}\n\
         == src/bin/theirs.rs\nfn main() {{ sums::either(); }}\n\
         == sums/Cargo.toml\n[package]\nname = 'sums'\n[features]\ndefault = ['base', 'fast']\nbase = []\nfast = ['table']\ntable = []\n\
         == sums/src/lib.rs\n#[cfg(feature = \"table\")] pub fn large() {{ let _ = [{table}]; }}\n\
         #[cfg(feature = \"base\")] pub fn either() {{ #[cfg(feature = \"table\")] large(); }}"
    ));
    let said = project.bundle("--bin own").failed(1);
    let hint = "pass `--no-default-features`, or give `sums` `default-features = false`";
    assert!(said.contains(hint), "{said}");

    project
        .bundle("--bin own --no-default-features --features loud")
        .ok();
    let cut = "'sums', default-features = false, features = ['base'] }";
    project.write(
        "Cargo.toml",
        project.read("Cargo.toml").replace("'sums' }", cut),
    );
    project.bundle("--bin theirs").ok();
}
