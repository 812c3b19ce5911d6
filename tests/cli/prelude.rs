//! `use snippets::prelude::*;` gives way to any other glob.

use snipbundle_tests::{compile_and_run, files_in, snippet_names, workspace, Sandbox};

const ALGO: &str =
    "== algo/lib.rs\npub fn is_prime(_: u64) -> u8 { 7 }\npub struct Modular(pub u8);\n";

/// The bundle of `solution`, which must print `expected` and bundle to itself.
fn bundled(files: &str, flags: &str, solution: &str, expected: &str) -> String {
    let sandbox = Sandbox::with(files);
    sandbox.write("a.rs", solution);
    let bundle = sandbox
        .bundle(&format!("a.rs --no-check --lean {flags}"))
        .ok();
    assert_eq!(compile_and_run(&bundle, &["--edition=2021"], ""), expected);
    sandbox.write("a.rs", &bundle);
    assert_eq!(
        sandbox.bundle(&format!("a.rs --no-check {flags}")).ok(),
        bundle
    );
    bundle
}

#[test]
fn a_library_an_enum_and_an_own_module_win_and_the_solution_is_not_edited() {
    // `factorize` calls the prelude's `is_prime`, and a modint is `Modular`.
    let solution = r#"use algo::*;
use snippets::prelude::*;
use Kind::*;
#[derive(Debug)] enum Kind { Matrix }
mod own { pub fn gcd() -> u8 { 1 } }
mod inner {
    use super::*;
    use crate::own::*;
    pub fn f() -> u8 { gcd() + is_prime(4) }
}
fn main() {
    let five = binom::<ModInt<7>>(5, 1);
    print!("{} {} {:?} {} {} {}", is_prime(4), Modular(2).0, Matrix, factorize(9)[0].0, inner::f(), five);
}
"#;
    let bundle = bundled(ALGO, "--lib algo", solution, "7 2 Matrix 3 8 5");
    assert!(bundle.starts_with(solution), "{bundle}");
}

#[test]
fn one_module_may_mean_the_preludes_name_and_another_not() {
    let solution = r#"mod ours { use snippets::prelude::*; pub fn f() -> bool { is_prime(5) } }
use algo::*;
use snippets::prelude::*;
fn main() { print!("{} {} {}", is_prime(4), ours::f(), gcd(4, 6)); }
"#;
    bundled(ALGO, "--lib algo", solution, "7 true 2");
}

#[test]
#[ignore = "slow: it builds a crate with Cargo"]
fn so_does_a_crate_that_is_left_to_the_judge() {
    let project = Sandbox::project(
        "2021",
        "== libs/algo/src/lib.rs\npub fn is_prime(_: u64) -> u8 { 7 }\npub mod gcd {}\n\
         == src/main.rs\nuse algo::*;\nuse snippets::prelude::*;\n\
         fn main() { print!(\"{} {} {}\", is_prime(4), gcd(4, 6), factorize(9)[0].0); }",
    );
    assert_eq!(
        project.bundle("src/main.rs --exclude algo --run").ok(),
        "7 2 3"
    );
}

/// On a failure, rename the snippet's item, or add it to `is_namesake_of_a_snippets`.
#[test]
#[ignore = "slow: it bundles all that the prelude has"]
fn so_does_each_module_of_std() {
    const MODULES: &str = "any array ascii borrow boxed cell char clone cmp cmp::Ordering collections \
        collections::binary_heap collections::btree_map collections::btree_set collections::hash_map \
        collections::hash_set collections::vec_deque convert default env error f32 f64 f64::consts ffi \
        fmt fs hash hint i32 i64 io io::prelude iter marker mem net num ops ops::Bound option panic \
        path process ptr rc result slice str string sync sync::atomic sync::mpsc thread time u64 usize vec";
    let (sandbox, mut names) = (Sandbox::new(), Vec::new());
    let (source, public) = (workspace().join("snippets/src"), snippet_names());
    for file in files_in(&source, "rs") {
        let is_public = public.iter().any(|it| file.file_stem().unwrap() == &**it);
        if !is_public || file.ancestors().nth(2) != Some(&source) {
            continue;
        }
        let source = std::fs::read_to_string(file).unwrap();
        for item in syn::parse_file(&source).unwrap().items {
            use syn::{Item, Visibility::Public};
            let (visibility, name) = match item {
                Item::Fn(it) => (it.vis, it.sig.ident),
                Item::Struct(it) => (it.vis, it.ident),
                Item::Enum(it) => (it.vis, it.ident),
                Item::Trait(it) => (it.vis, it.ident),
                Item::Type(it) => (it.vis, it.ident),
                Item::Const(it) => (it.vis, it.ident),
                _ => continue,
            };
            names.extend(matches!(visibility, Public(_)).then(|| format!("{name} as _")));
        }
    }
    assert!(names.len() > 150);
    let names = names.join(", ");
    let module = |(index, path)| {
        format!("mod m{index} {{ use std::{path}::*; use snippets::prelude::*; use self::{{{names}}}; }}\n")
    };
    let modules: String = MODULES.split_whitespace().enumerate().map(module).collect();
    sandbox.write(
        "a.rs",
        format!("#![allow(unused)]\n{modules}fn main() {{}}"),
    );
    compile_and_run(
        &sandbox.bundle("a.rs --no-check").ok(),
        &["--edition=2021"],
        "",
    );
}
