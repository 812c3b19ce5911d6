//! `--lib`, and where a solution's crates come from.

use crate::solved;
use snipbundle_tests::{compile_and_run, run, Sandbox};

#[test]
fn a_plain_folder_works_like_the_built_in_snippets() {
    let sandbox = Sandbox::with(
        "== mine/dsu.rs\n//! Disjoint sets.\nstruct Dsu { size: usize }\nimpl Dsu { fn new() -> Self { Dsu { size: 3 } } }\n\
         == mine/maths/cube.rs\nuse crate::modint::ModInt;\npub fn cube(x: u32) -> ModInt<5> { ModInt::new(x).pow(3) }\n\
         == mine/chmax.rs\nmacro_rules! chmax { ($a:expr, $b:expr) => { $a = $a.max($b) }; }",
    );
    assert!(sandbox
        .bundle("list --lib mine")
        .ok()
        .lines()
        .any(|line| line.starts_with("dsu ") && line.ends_with("Disjoint sets.")));
    assert_eq!(
        sandbox.bundle("show DSU --lib mine").ok(),
        sandbox.read("mine/dsu.rs")
    );
    let body = r#"let mut a = Dsu::new().size; chmax!(a, 4); print!("{} {}", a, cube(2));"#;
    sandbox.write(
        "main.rs",
        solved(&sandbox.bundle("dsu cube chmax --lib mine").ok(), body),
    );
    for source in [
        sandbox.read("main.rs"),
        sandbox.bundle("main.rs --lib mine").ok(),
    ] {
        assert_eq!(compile_and_run(&source, &["-Dwarnings"], ""), "4 3");
    }
}

#[test]
fn a_folder_named_snippets_adds_to_the_built_in_ones() {
    let sandbox = Sandbox::with("== snippets/own.rs\npub const V: u64 = 3;\n== a.rs\nuse snippets::{binpow::*, own::V};\nfn main() { print!(\"{}\", binpow(V, 2, 7)); }");
    assert_eq!(
        compile_and_run(&sandbox.bundle("a.rs --lib snippets").ok(), &[], ""),
        "2"
    );
}

#[test]
fn a_crate_brings_its_dependencies_and_serves_bare_rustc() {
    let sandbox = Sandbox::project(
        "2021",
        "== src/lib.rs\nmod grid;\npub use grid::*;\n== src/grid.rs\nenum Step { Up }\nuse Step::*;\n\
         pub fn up() -> u8 { let Up = Up; core::cmp::min(base::V, 9i32.try_into().unwrap()) }\n\
         == libs/base/src/lib.rs\npub const V: u8 = 6;",
    );
    let starter = sandbox.bundle("grid --lib .").ok();
    assert_eq!(
        compile_and_run(&solved(&starter, r#"print!("{}", up());"#), &[], ""),
        "6"
    );
}

#[test]
fn a_loose_file_under_a_project_may_use_its_crates_or_not() {
    let project = Sandbox::project("2021", "== src/main.rs\nfn main() {}\n== notes/a.rs\nfn main() { print!(\"{}\", base::V); }\n== libs/base/src/lib.rs\npub const V: u8 = 6;");
    project.write("notes/b.rs", crate::SOLUTION);
    assert_eq!(
        compile_and_run(&project.bundle("notes/b.rs").ok(), &[], ""),
        "24\n"
    );
    assert!(!project.path("Cargo.lock").exists());
    assert_eq!(
        compile_and_run(&project.bundle("notes/a.rs").ok(), &[], ""),
        "6"
    );
}

#[test]
#[ignore = "needs git"]
fn a_git_dependency_is_inlined() {
    let remote = Sandbox::with(
        "== Cargo.toml\n[package]\nname = \"far\"\n== src/lib.rs\npub const V: u8 = 9;",
    );
    for arguments in [
        "init",
        "add .",
        "-c user.name=test -c user.email=test@example.com commit -m library",
    ] {
        run(remote.command("git").args(arguments.split(' ')), b"").ok();
    }
    let project = Sandbox::with("== src/main.rs\nfn main() { print!(\"{}\", far::V); }");
    let url = format!("file://{}", remote.path("").display());
    project.write("Cargo.toml", format!("[package]\nname = \"a\"\nedition = \"2021\"\n[dependencies]\nfar = {{ git = {url:?} }}"));
    let mut command = project.command(snipbundle_tests::bundle_path());
    let bundle = run(
        command
            .args(["--bin", "a"])
            .env("CARGO_HOME", project.home()),
        b"",
    )
    .ok();
    assert_eq!(compile_and_run(&bundle, &[], ""), "9");
}

#[test]
fn a_library_of_a_later_edition_is_no_cause_for_a_warning() {
    let project = Sandbox::project(
        "2018",
        "== src/main.rs\nmacro_rules! print { ($($t:tt)*) => {} }\nfn main() { newer::say!(); newer::f(); }\n\
         == libs/newer/src/lib.rs\n#[macro_export]\nmacro_rules! say { () => { print!(\"hi\") } }\npub fn f() { say!() }",
    );
    let bundled = project.bundle("src/main.rs --no-check");
    assert_eq!(bundled.stderr, "");
    compile_and_run(&bundled.ok(), &["--edition=2018"], "");
}

#[test]
fn a_broken_file_in_a_folder_stops_only_what_needs_it() {
    let sandbox = Sandbox::with("== mine/good.rs\npub fn f() {}\n== mine/half.rs\npub fn g() {\n== a.rs\nfn main() { mine::half::g() }");
    sandbox.bundle("good binpow --lib mine").ok();
    for arguments in ["half --lib mine", "a.rs --lib mine"] {
        assert!(sandbox.bundle(arguments).failed(1).contains("half.rs:1:12"));
    }
}

#[test]
fn a_glob_whose_order_may_matter_under_a_cfg_is_a_warning() {
    let sandbox = Sandbox::with(
        "== mine/a.rs\nuse crate::b::*;\n#[cfg(not(ONLINE_JUDGE))]\npub use self::c::*;\n\
         use crate::b as c;\npub fn g() { f() }\n\
         == mine/b.rs\npub fn f() {}\n\
         == a.rs\nuse mine::a::{f, g};\nfn main() { f(); g(); }",
    );
    let said = sandbox.bundle("a.rs --lib mine").stderr;
    assert!(
        said.contains("a.rs:1 may be resolved too early in one file"),
        "{said}"
    );
}

#[test]
fn a_name_that_two_globs_supply_is_a_warning() {
    let sandbox = Sandbox::with(
        "== mine/a.rs\npub fn f() {}\n== mine/b.rs\npub fn f() {}\n\
         == a.rs\nuse mine::a::*;\nuse mine::b::*;\nfn main() { f(); }",
    );
    let said = sandbox.bundle("a.rs --lib mine").stderr;
    assert!(
        said.contains("two globs may supply `f` at a.rs:3"),
        "{said}"
    );
}

#[test]
fn a_name_that_a_macro_hides_too_late_is_a_warning() {
    let sandbox = Sandbox::with(
        "== mine/a.rs\nmacro_rules! hide { () => { fn pick() {} } }\n\
         pub use self::outer::*;\n\
         mod outer { pub use self::inner::*; hide!(); mod inner { pub fn pick() {} } pub mod pick {} }\n\
         == a.rs\nuse mine::a::pick;\nfn main() { pick(); }",
    );
    let said = sandbox.bundle("a.rs --lib mine").stderr;
    assert!(said.contains("`pick` at a.rs:1 may mean another"), "{said}");
}

#[test]
fn a_name_that_a_cfg_chooses_is_no_warning() {
    let sandbox = Sandbox::with(
        "== mine/a.rs\npub mod x { pub struct Slow; pub struct Fast; }\n\
         #[cfg(debug_assertions)]\nuse self::x::Slow as Chosen;\n\
         #[cfg(not(debug_assertions))]\nuse self::x::Fast as Chosen;\n\
         mod y { pub(super) use super::Chosen; }\nuse self::y::Chosen as Named;\n\
         pub fn f() { let _ = Named; }\n\
         == a.rs\nfn main() { mine::a::f(); }",
    );
    let bundled = sandbox.bundle("a.rs --lib mine");
    assert_eq!(bundled.stderr, "");
    assert!(bundled.ok().contains("struct Fast"));
}

#[test]
fn a_trait_whose_name_two_globs_supply_is_a_warning() {
    let sandbox = Sandbox::with(
        "== mine/a.rs\npub trait Size { fn size(&self) -> u8 { 1 } }\nimpl Size for u8 {}\n\
         == mine/b.rs\npub struct Size;\n\
         == a.rs\nuse mine::a::*;\nuse mine::b::*;\nfn main() { 0u8.size(); }",
    );
    let said = sandbox.bundle("a.rs --lib mine").stderr;
    assert!(
        said.contains("the glob at a.rs:1 brings a trait `Size`"),
        "{said}"
    );
}

#[test]
fn a_method_does_not_describe_its_module() {
    let sandbox = Sandbox::with(
        "== mine/heap.rs\npub struct Heap;\nimpl Heap {\n/// Empties it.\npub fn clear(&self) {}\n}\n\
         == mine/tree.rs\n/// A tree.\npub struct Tree;",
    );
    let listed = sandbox.bundle("list --lib mine").ok();
    assert!(
        listed.contains("heap") && listed.contains("A tree."),
        "{listed}"
    );
    assert!(!listed.contains("Empties"), "{listed}");
}

#[test]
fn into_iter_on_a_known_function_draws_no_warning_for_its_namesake() {
    let sandbox = Sandbox::project(
        "2021",
        "== src/main.rs\nfn main() { print!(\"{}\", old::sum()); }\n\
         == libs/old/Cargo.toml\n[package]\nname = \"old\"\nversion = \"0.1.0\"\nedition = \"2018\"\n\
         == libs/old/src/lib.rs\npub mod fixed { pub fn digits() -> [u8; 2] { [1, 2] } }\n\
         pub fn digits() -> Vec<u8> { vec![3, 4] }\npub fn sum() -> u8 { digits().into_iter().sum() }",
    );
    let bundled = sandbox.bundle("src/main.rs");
    assert_eq!(bundled.stderr, "");
    assert_eq!(compile_and_run(&bundled.ok(), &[], ""), "7");
}

#[test]
fn an_example_can_be_named_like_a_binary() {
    let sandbox = Sandbox::project("2021", "== src/lib.rs\n\n== examples/sum.rs\nfn main() {}");
    assert_eq!(
        sandbox.bundle("--bin sum").ok(),
        sandbox.read("examples/sum.rs")
    );
}
