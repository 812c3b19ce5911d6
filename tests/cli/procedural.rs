//! Procedural macros and build scripts, which run as they do for Cargo.

use snipbundle_tests::{compile_and_run, workspace, Sandbox};

/// `#[twice]` runs a function's body twice, `#[derive(Fields)]` counts the fields that are not
/// `#[skip]`, and `square!(x)` has a variable of its own.
const MACROS: &str = r##"== libs/macros/Cargo.toml
[package]
name = "macros"
edition = "2021"
[lib]
proc-macro = true
== libs/macros/src/lib.rs
use proc_macro::*;
fn code(text: &str) -> TokenStream { text.parse().unwrap() }
fn braces(inside: TokenStream) -> TokenTree { Group::new(Delimiter::Brace, inside).into() }

#[proc_macro_attribute]
pub fn twice(arguments: TokenStream, item: TokenStream) -> TokenStream {
    match &*arguments.to_string() {
        "panic" => panic!("no way"),
        "refuse" => return code("compile_error!(\"not like this\");"),
        _ => {}
    }
    let mut tokens: Vec<_> = item.into_iter().collect();
    let body = tokens.pop().unwrap();
    tokens.push(braces(code("for _ in 0..2").into_iter().chain([body]).collect()));
    tokens.into_iter().collect()
}

#[proc_macro_derive(Fields, attributes(skip))]
pub fn fields(item: TokenStream) -> TokenStream {
    let text = item.to_string();
    let name = text.split_whitespace().skip_while(|&word| word != "struct").nth(1).unwrap();
    let count = text.matches(':').count() - text.matches("skip").count();
    code(&format!("impl {name} {{ pub const FIELDS: usize = {count}; }}"))
}

#[proc_macro]
pub fn square(value: TokenStream) -> TokenStream {
    let own = || TokenTree::from(Ident::new("x", Span::mixed_site()));
    let mut block = code("let");
    block.extend([own()].into_iter().chain(code("= 100;")).chain([own()]).chain(code("+")));
    block.extend(value.clone().into_iter().chain(code("*")).chain(value));
    braces(block).into()
}
== libs/facade/Cargo.toml
[package]
name = "facade"
edition = "2021"
[dependencies]
macros = { path = "../macros" }
== libs/facade/src/lib.rs
pub use macros::*;
#[derive(Fields)]
pub struct Point { pub x: u8, #[skip] pub y: u8 }
#[twice(panic)]
pub fn unreached() {}
"##;

const SOLUTION: &str = r#"use facade::{twice, Fields, Point};

#[derive(Clone, Fields)]
struct Pair { a: u8, b: u8 }

#[cfg_attr(all(), twice)]
fn greet() {
    let x = 3; // mine
    print!("{} ", macros::square!(x));
}

fn main() {
    greet();
    print!("{} {} {}", Pair::FIELDS, Point::FIELDS, line!());
}
"#;

#[test]
fn macros_are_expanded_in_place_and_again_after_an_edit() {
    let project = Sandbox::project("2021", &format!("== src/main.rs\n{SOLUTION}{MACROS}"));
    let cold = project.bundle("src/main.rs");
    assert!(cold.stderr.contains("`macros`"), "{}", cold.stderr);
    let bundle = cold.ok();
    let output = |bundle: &str| compile_and_run(bundle, &["--edition=2021"], "");
    assert_eq!(output(&bundle), "109 109 2 1 14");
    assert_eq!(bundle.lines().nth(7), SOLUTION.lines().nth(7));

    project.write("src/main.rs", &bundle);
    let warm = project.bundle("src/main.rs");
    assert_eq!((&*warm.stderr, &warm.stdout), ("", &bundle));
    project.write(
        "src/main.rs",
        bundle.replacen("b: u8", "b: u8, #[skip] c: u8, d: u8", 1),
    );
    assert_eq!(
        output(&project.bundle("src/main.rs").ok()),
        "109 109 3 1 14"
    );

    let elsewhere = Sandbox::new();
    elsewhere.write("a.rs", bundle.replacen("x = 3", "x = 4", 1));
    assert_eq!(output(&elsewhere.bundle("a.rs").ok()), "116 116 2 1 14");

    for (argument, cause) in [("panic", "no way"), ("refuse", "not like this")] {
        project.write(
            "src/main.rs",
            format!("\n#[macros::twice({argument})]\nfn main() {{}}"),
        );
        let error = project.bundle("src/main.rs").failed(1);
        assert!(
            error.contains(cause) && error.contains("src/main.rs:2:"),
            "{error}"
        );
    }
}

const SCRIPT: &str = r#"== libs/tables/build.rs
fn main() {
    let folder = std::env::var("OUT_DIR").unwrap();
    std::fs::write(folder + "/table.rs", "const TABLE: [u8; 1] = [7];").unwrap();
    println!("cargo::rustc-cfg=fast\ncargo::rustc-env=MAKER=script");
}
== libs/tables/src/lib.rs
mod generated { include!(concat!(env!("OUT_DIR"), "/table.rs")); pub fn first() -> u8 { TABLE[0] } }
pub use generated::first;
pub fn how() -> (bool, bool, &'static str) { (cfg!(fast), cfg!(slow), env!("MAKER")) }
== libs/idle/build.rs
fn main() { panic!("nothing needs me") }
== libs/idle/src/lib.rs
pub const PLAIN: u8 = 1;
pub fn flagged() -> bool { cfg!(fast) }
"#;

#[test]
fn a_build_script_runs_only_if_reached_code_needs_it() {
    let main =
        r#"fn main() { print!("{} {:?} {}", tables::first(), tables::how(), idle::PLAIN); }"#;
    let project = Sandbox::project("2021", &format!("== src/main.rs\n{main}\n{SCRIPT}"));
    let bundle = project.bundle("src/main.rs").ok();
    assert_eq!(
        compile_and_run(&bundle, &["--edition=2021"], ""),
        "7 (true, false, \"script\") 1"
    );
    assert!(!project.path("target/debug").exists());

    project.write("src/main.rs", "fn main() { idle::flagged(); }");
    let error = project.bundle("src/main.rs").failed(1);
    assert!(
        error.contains("the build script of `idle`") && error.contains("nothing needs me"),
        "{error}"
    );
}

/// Like proconio's `#[fastout]`, `#[greeting]` rebuilds each pair of brackets that it passes through.
const REBUILDING_MACRO: &str = r#"== libs/again/Cargo.toml
[package]
name = "again"
edition = "2021"
[lib]
proc-macro = true
== libs/again/src/lib.rs
use proc_macro::*;
fn rebuilt(tokens: TokenStream) -> TokenStream {
    let rebuild = |tree| match tree {
        TokenTree::Group(old) => {
            let mut new = Group::new(old.delimiter(), rebuilt(old.stream()));
            new.set_span(old.span());
            new.into()
        }
        other => other,
    };
    tokens.into_iter().map(rebuild).collect()
}
#[proc_macro_attribute]
pub fn greeting(_: TokenStream, item: TokenStream) -> TokenStream {
    let mut tokens: Vec<_> = rebuilt(item).into_iter().collect();
    let body = "print!(\"hi \");".parse::<TokenStream>().unwrap().into_iter().chain(tokens.pop());
    tokens.push(Group::new(Delimiter::Brace, body.collect()).into());
    tokens.into_iter().collect()
}
"#;

#[test]
fn text_that_a_macro_passes_through_stays_as_written() {
    let stored = workspace().join("tests/stored/format-1-rebuilt-brackets.rs");
    let stored = std::fs::read_to_string(stored).unwrap();
    let project = Sandbox::project(
        "2021",
        &format!("== src/main.rs\n{stored}{REBUILDING_MACRO}"),
    );
    let bundle = project.bundle("src/main.rs").ok();
    insta::assert_snapshot!(bundle);
    assert_eq!(compile_and_run(&bundle, &[], ""), "hi 468");

    let elsewhere = Sandbox::new();
    elsewhere.write("a.rs", &bundle);
    assert_eq!(elsewhere.bundle("a.rs").ok(), bundle);
}
