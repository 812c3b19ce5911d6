//! `bundle NAME...`.

use crate::solved;
use snipbundle_tests::{bundle_path, compile_and_run, run, snippet_names, Sandbox};

#[test]
fn the_main_job_compiles_with_bare_rustc() {
    let starter = Sandbox::new().bundle("binpow modint").ok();
    let body = r#"println!("{} {}", binpow(3, 13, 1000), ModInt998244353::new(2).pow(10) + 1);"#;
    assert_eq!(
        compile_and_run(&solved(&starter, body), &["-O"], ""),
        "323 1025\n"
    );
}

#[test]
fn it_needs_no_cargo() {
    let sandbox = Sandbox::with("== Cargo.toml\nnot even TOML");
    sandbox.write("a.rs", crate::SOLUTION);
    for arguments in ["binpow", "a.rs"] {
        let mut command = sandbox.command(bundle_path());
        let bundle = run(
            command.arg(arguments).env("PATH", "").env_remove("CARGO"),
            b"",
        )
        .ok();
        assert!(bundle.contains("fn binpow"));
    }
}

#[test]
fn without_shaking_a_starter_has_every_snippet() {
    let starter = Sandbox::new().bundle("binpow --no-shake").ok();
    assert!(starter.contains("pub mod floorsum"));
}

#[test]
fn case_order_repeats_and_aliases_do_not_matter() {
    let sandbox = Sandbox::new();
    let expected = sandbox.bundle("binpow euler matpow").ok();
    assert_eq!(
        sandbox.bundle("Matrix qpow TOTIENT modpow BinPow").ok(),
        expected
    );
}

/// A name in upper case makes `bundle` read every snippet, and the exact name only those that it needs.
#[test]
#[ignore = "slow: it bundles each snippet twice"]
fn a_starter_needs_no_snippet_that_its_paths_do_not_lead_to() {
    let sandbox = Sandbox::new();
    for name in snippet_names() {
        assert_eq!(
            sandbox.bundle(&name).ok(),
            sandbox.bundle(&name.to_uppercase()).ok(),
            "{name}"
        );
    }
}

#[test]
#[ignore = "slow: it compiles all snippets four times"]
fn all_snippets_together_compile_without_a_warning_in_every_edition() {
    assert_compile_in_every_edition(vec![snippet_names().join(" ")]);
}

#[test]
#[ignore = "slow: it compiles each snippet four times"]
fn each_snippet_compiles_without_a_warning_in_every_edition() {
    assert_compile_in_every_edition(snippet_names());
}

fn assert_compile_in_every_edition(selections: Vec<String>) {
    let sandbox = Sandbox::new();
    for selection in selections {
        let starter = sandbox.bundle(&selection).ok();
        assert!(starter.is_ascii() && !starter.contains("```") && !starter.contains("#[test]"));
        sandbox.write("main.rs", starter);
        for edition in ["2015", "2018", "2021", "2024"] {
            let flags = [
                "--edition",
                edition,
                "--emit=metadata",
                "-Dwarnings",
                "main.rs",
            ];
            let compiled = run(sandbox.command("rustc").args(flags), b"");
            assert_eq!(
                (compiled.code, &*compiled.stderr),
                (Some(0), ""),
                "{selection} {edition}"
            );
        }
    }
}

#[test]
#[ignore = "slow: it shows each snippet"]
fn no_two_snippets_export_one_name() {
    let sandbox = Sandbox::new();
    let mut exported = Vec::new();
    for name in snippet_names() {
        let source = sandbox.bundle(&format!("show {name}")).ok();
        let heads = source.lines().filter_map(|line| line.strip_prefix("pub "));
        let heads = heads.filter(|head| !head.starts_with("use "));
        let is_keyword = |word: &&str| {
            [
                "", "const", "fn", "struct", "enum", "trait", "type", "static",
            ]
            .contains(word)
        };
        let name_in = |head: &str| {
            head.split(|c: char| !c.is_alphanumeric() && c != '_')
                .find(|word| !is_keyword(word))
                .map(str::to_owned)
        };
        exported.extend(heads.filter_map(name_in));
    }
    exported.sort();
    assert!(exported.contains(&"binpow".to_owned()));
    assert_eq!(exported.windows(2).find(|pair| pair[0] == pair[1]), None);
}

#[test]
fn no_main_and_keep_docs() {
    let sandbox = Sandbox::new();
    assert!(sandbox
        .bundle("binpow --no-main")
        .ok()
        .starts_with("// snipbundle:begin"));
    let documented = sandbox.bundle("binpow --keep-docs").ok();
    assert!(documented.contains("//! Fast powers"));
    assert_eq!(
        compile_and_run(
            &solved(&documented, r#"print!("{}", binpow(5, 7, 13));"#),
            &["-Dwarnings"],
            ""
        ),
        "8"
    );
}

#[test]
fn a_dependency_comes_only_as_far_as_it_is_reached() {
    let starter = Sandbox::new().bundle("euler").ok();
    assert!(starter.contains("fn factorize") && !starter.contains("fn binpow_recursive"));
}

#[test]
fn the_fast_writer_works_with_writeln() {
    let solution = r#"use snippets::fastio::*; fn main() { writeln!(Writer::stdout(), "{}", 7); }"#;
    let bundle = Sandbox::new()
        .bundle_with_input("-", solution.as_bytes())
        .ok();
    assert_eq!(compile_and_run(&bundle, &[], ""), "7\n");
}

#[test]
fn the_shape_of_a_bundle() {
    let sandbox = Sandbox::with(
        "== mine/gcd.rs\n//! Divisors.\n// Copyright (c) 2024 Example Author\nuse crate::swap::swapped;\n\
         /// Euclid.\npub fn gcd(a:u64,b:u64)->u64{if b==0{a}else{let (a,b)=swapped(a%b,b);gcd(a,b)}}\n\
         == mine/swap.rs\npub(crate) fn swapped(a:u64,b:u64)->(u64,u64){(b,a)}\npub fn unreached(){}",
    );
    insta::assert_snapshot!(sandbox.bundle("gcd --lib mine").ok());
    insta::assert_snapshot!("minified", sandbox.bundle("gcd --lib mine --minify").ok());
}

#[test]
fn a_starter_has_a_doc_line_for_each_public_item_of_the_named_snippets() {
    let sandbox = Sandbox::with(
        "== mine/a.rs\n/// First.\n///\n/// Second.\npub fn a() { crate::b::b() }\n/// Private.\nfn hidden() {}\n\
         == mine/b.rs\n/// Only reached.\npub fn b() {}",
    );
    let starter = sandbox.bundle("a --lib mine").ok();
    assert_eq!(
        Vec::from_iter(starter.lines().filter(|line| line.contains("///"))),
        ["/// First."]
    );
}

#[test]
fn one_item_of_a_snippet_comes_with_what_it_reaches() {
    let sandbox = Sandbox::new();
    let starter = sandbox
        .bundle("linrec::fibonacci modint::ModInt998244353")
        .ok();
    assert!(starter.len() < sandbox.bundle("linrec modint").ok().len() / 2);
    let body = r#"print!("{} {}", fibonacci(10, 1000), ModInt998244353::new(2).inv().val());"#;
    sandbox.write("a.rs", solved(&starter, body));
    for bundle in [sandbox.read("a.rs"), sandbox.bundle("a.rs").ok()] {
        assert_eq!(
            compile_and_run(&bundle, &["-Dwarnings"], ""),
            "55 499122177"
        );
    }
    assert!(sandbox
        .bundle("linrec::fibonaci")
        .failed(1)
        .contains("did you mean `fibonacci`?"));
    assert!(sandbox
        .bundle("show linrec::fibonacci")
        .ok()
        .starts_with("/// "));
}

#[test]
fn a_bundle_remembers_whether_it_is_lean() {
    let sandbox = Sandbox::new();
    let [lean, tuned] =
        ["--lean", "--tuned"].map(|flag| sandbox.bundle(&format!("binpow {flag}")).ok());
    assert!(!lean.contains("mod tuned") && tuned.contains("mod tuned"));
    assert_eq!(sandbox.bundle("binpow").ok(), lean);
    sandbox.write("a.rs", &tuned);
    assert_eq!(sandbox.bundle("a.rs").ok(), tuned);
    sandbox.write("a.rs", &lean);
    assert_eq!(sandbox.bundle("a.rs").ok(), lean);
    assert_eq!(sandbox.bundle("a.rs --tuned").ok(), tuned);

    sandbox.write("bundle.toml", "lean = true");
    sandbox.write("a.rs", sandbox.bundle("binpow --tuned").ok());
    assert!(sandbox.bundle("a.rs").ok().contains("mod tuned"));
}

#[test]
fn a_starter_is_laid_out_for_reading_and_a_submission_is_not() {
    let sandbox = Sandbox::new();
    let starter = sandbox.bundle("binpow modint").ok();
    assert!(starter.contains("}\n\n/// `binpow` for a base that may be negative."));
    assert!(starter.contains("} // mod binmul\n\npub mod "));
    assert!(!starter.contains("{\n\n") && !starter.contains("\n\n\n"));
    sandbox.write("a.rs", solved(&starter, "binpow(2, 3, 5);"));
    let submission = sandbox.bundle("a.rs").ok();
    let (_, library) = submission.split_once("snipbundle:begin").unwrap();
    assert!(!library.contains("\n\n") && !library.contains("// mod"));
}

#[test]
fn a_lean_starter_says_if_tuning_would_gain_much() {
    let hints = |arguments| Sandbox::new().bundle(arguments).ok().contains("--tuned");
    assert!(hints("series") && hints("matpow"));
    assert!(!hints("series --tuned") && !hints("binpow modint"));
}

#[test]
fn a_type_that_a_snippet_publishes_from_another_has_all_its_methods() {
    let sandbox = Sandbox::with(
        "== mine/graph.rs\npub struct Graph(u8);\nimpl Graph { pub fn new() -> Self { Graph(1) } }\npub fn other() {}\n\
         == mine/paths.rs\npub use crate::graph::Graph;\npub fn walk(_: &Graph) -> u8 { 2 }",
    );
    let starter = sandbox.bundle("paths --lib mine").ok();
    assert!(!starter.contains("fn other"), "{starter}");
    let solution = crate::solved(&starter, r#"print!("{}", walk(&Graph::new()));"#);
    assert_eq!(compile_and_run(&solution, &[], ""), "2");
}
