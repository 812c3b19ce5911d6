//! The text that the built-in snippets come out as. Read a changed snapshot as a contestant would.

use snipbundle_tests::Sandbox;

fn bundle(arguments: &str) -> String {
    Sandbox::new().bundle(arguments).ok()
}

#[test]
fn the_main_job() {
    insta::assert_snapshot!(bundle("binpow modint"));
}

#[test]
fn the_core_snippets() {
    for name in ["modint", "binpow", "binmul", "matpow", "euler"] {
        insta::assert_snapshot!(name, bundle(name));
    }
}

#[test]
fn a_solution_gets_only_what_it_reaches() {
    let sandbox = Sandbox::with(
        "== a.rs\nuse snippets::euler::phi;\nuse snippets::binpow::binpow;\n\n\
         fn main() {\n    println!(\"{}\", binpow(7, phi(1000) - 1, 1000));\n}",
    );
    insta::assert_snapshot!(sandbox.bundle("a.rs --lean").ok());
}

#[test]
fn an_editor_export() {
    insta::assert_snapshot!(bundle("export vscode binmul"));
}
