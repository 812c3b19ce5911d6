//! Credits and warnings say no more than is so.

use snipbundle_tests::Sandbox;

#[test]
fn a_credit_has_whole_notices_and_no_prose() {
    let project = Sandbox::project(
        "2021",
        "== src/main.rs\nfn main() { algo::f(); }\n\
         == libs/algo/src/lib.rs\n// Copyright 2013 The Algo Developers. See the COPYRIGHT\n// file at the top.\npub fn f() {}\n\
         == libs/algo/COPYRIGHT\nCopyrights in this project stay with their authors. No\npaperwork is needed.\n\n\
         Copyright assignment is not asked of those who\ncontribute.\n\n\
         Copyright (c) 2020 Algo Inc. and\nits contributors\n\nCopyright The Algo Project\n",
    );
    let bundle = project.bundle("src/main.rs --no-check").ok();
    assert_eq!(
        Vec::from_iter(bundle.lines().filter(|it| it.contains("Copyright"))),
        [
            "// Copyright 2013 The Algo Developers.",
            "// Copyright (c) 2020 Algo Inc. and its contributors",
            "// Copyright The Algo Project",
        ]
    );
}

#[test]
fn type_name_in_a_debug_impl_matters_only_if_the_program_prints_with_debug() {
    let project = Sandbox::project(
        "2021",
        "== libs/algo/src/lib.rs\npub struct S;\nimpl std::fmt::Debug for S {\n\
         fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { write!(f, \"{:?}\", std::any::type_name::<S>()) }\n}",
    );
    for (body, warns) in [
        ("let _ = algo::S;", false),
        ("eprintln!(\"{:?}\", algo::S);", false),
        ("println!(\"{:#?}\", algo::S);", true),
    ] {
        project.write("src/main.rs", format!("fn main() {{ {body} }}"));
        let run = project.bundle("src/main.rs --no-check");
        assert_eq!(run.stderr.contains("`type_name`"), warns, "{body}");
        run.ok();
    }
}

#[test]
fn a_ref_is_doubted_in_2024_only_where_the_value_may_be_a_reference() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() { let _ = algo::f; }\n\
         == algo/Cargo.toml\n[package]\nname = 'algo'\nedition = '2021'",
    );
    for (function, warns) in [
        (
            "(mut v: Vec<(u8, u8)>) { if let Some((ref a, b)) = v.last() { drop((a, b)) } }",
            true,
        ),
        (
            "(mut o: Option<String>) { if let Some(ref mut s) = o { s.clear() } }",
            false,
        ),
        (
            "(r: &str) { match r.parse::<u8>() { Ok(ref n) => drop(n), Err(e) => drop(e) } }",
            false,
        ),
    ] {
        sandbox.write("algo/src/lib.rs", format!("pub fn f{function}"));
        let run = sandbox.bundle("a.rs --lib algo --edition 2024 --no-check");
        assert_eq!(run.stderr.contains("2024 refuses"), warns, "{function}");
        run.ok();
    }
}

#[test]
fn a_trait_that_a_module_imports_is_not_imported_again() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() { mine::m::f(1); }\n\
         == mine/m.rs\nuse std::convert::TryInto;\npub fn f(n: u8) -> i8 { n.try_into().unwrap() }",
    );
    let bundle = sandbox.bundle("a.rs --lib mine").ok();
    assert_eq!(bundle.matches("TryInto").count(), 1, "{bundle}");
}

#[test]
fn type_name_in_the_message_of_an_error_does_not_matter() {
    for (name, warns) in [("SizeError", false), ("Size", true)] {
        let project = Sandbox::project(
            "2021",
            &format!("== src/main.rs\nfn main() {{ let _ = algo::{name}; }}\n\
             == libs/algo/src/lib.rs\nuse std::fmt;\npub struct {name};\nimpl fmt::Display for {name} {{\n\
             fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {{ f.pad(std::any::type_name::<Self>()) }}\n}}"),
        );
        let run = project.bundle("src/main.rs --no-check");
        assert_eq!(run.stderr.contains("`type_name`"), warns, "{name}");
        run.ok();
    }
}
