//! A library of many files, with functions of every form.

use snipbundle_tests::{compile_and_run, Sandbox};

const MODULES: usize = 6;
const FUNCTIONS_PER_MODULE: usize = 50;

/// Signatures and bodies that each add 1 to `NEXT(x)`, by way of a helper that is `ONE`.
const FUNCTIONS: [&str; 6] = [
    "(x: u32) -> u32 { NEXT(x) + ONE() }",
    "(x: u32) -> u32 { let one = ONE(); assert!(one == 1); NEXT(x) + one }",
    "(x: u32) -> u32 { fn inner() -> u32 { ONE() } NEXT(x) + inner() }",
    "(x: u32) -> u32 { #[cfg(test)] let x = unused(); NEXT(x) + ONE() }",
    "<>(x: u32) -> u32 { bind!(one, ONE()); NEXT(x) + one }",
    "(x: u32) -> u32 { let unused = ONE; match x { LIMIT => 0, _ => NEXT(x) + unused() } }",
];

/// A chain of functions, with one beside each that is dead and not valid. `end` ends the chain.
fn library(end: &str) -> Sandbox {
    let sandbox = Sandbox::with("== a.rs\nfn main() { print!(\"{}\", mine::f0(0)); }");
    let mut root = format!(
        "macro_rules! bind {{ ($name:ident, $value:expr) => {{ let $name = $value; }}; }}\n\
         const LIMIT: u32 = 9;\nfn unused() -> u32 {{ 0 }}\n\
         fn f{}(x: u32) -> u32 {{ {end} }}\n",
        MODULES * FUNCTIONS_PER_MODULE
    );
    for module in 0..MODULES {
        let mut text = "use crate::*;\n".to_owned();
        for number in (0..FUNCTIONS_PER_MODULE).map(|it| module * FUNCTIONS_PER_MODULE + it) {
            let function = FUNCTIONS[number % FUNCTIONS.len()]
                .replace("NEXT", &format!("f{}", number + 1))
                .replace("ONE", &format!("one{number}"));
            text += &format!(
                "pub fn f{number}{function}\nfn one{number}() -> u32 {{ 1 }}\n\
                 fn dead{number}() {{ 1 + }}\n"
            );
        }
        sandbox.write(&format!("mine/part{module}.rs"), text);
        root += &format!("mod part{module};\npub use part{module}::*;\n");
    }
    sandbox.write("mine/lib.rs", root);
    sandbox
}

#[test]
fn just_the_live_functions_are_kept() {
    let bundle = library("x").bundle("a.rs --lib mine --no-check").ok();
    assert!(!bundle.contains("fn dead") && !bundle.contains("fn unused"));
    assert!(bundle.contains("const LIMIT"));
    let count = MODULES * FUNCTIONS_PER_MODULE;
    assert_eq!(compile_and_run(&bundle, &[], ""), count.to_string());
}

#[test]
fn a_fault_has_its_place() {
    let sandbox = library("x +");
    let error = sandbox.bundle("a.rs --lib mine --no-check").failed(1);
    assert!(error.contains("lib.rs:4:"), "{error}");

    sandbox.write("mine/part3.rs", "\nfn open() {");
    let error = sandbox.bundle("a.rs --lib mine --no-check").failed(1);
    assert!(error.contains("part3.rs:2:"), "{error}");
}
