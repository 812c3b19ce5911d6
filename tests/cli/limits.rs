//! Input past the limits is refused, and input at them overflows no stack.

use snipbundle_tests::Sandbox;

fn bundle_library(body: &str) -> snipbundle_tests::Run {
    let sandbox = Sandbox::with("== a.rs\nfn main() { mine::deep::f(); }");
    sandbox.write("mine/deep.rs", format!("pub fn f() {{ {body}; }}"));
    sandbox.bundle("a.rs --no-check --lib mine")
}

/// Code whose syntax tree is `depth` deep, though no brackets nest.
fn chains(depth: usize) -> Vec<String> {
    vec![
        format!("{}1", "!".repeat(depth)),
        format!("1{}", " + 1".repeat(depth)),
        format!("{}1", "return ".repeat(depth)),
        format!("{}1", "|a, b| ".repeat(depth / 2)),
        format!("x{}", ".f()".repeat(depth / 2)),
        format!("{}{{}}", "if a {} else ".repeat(depth / 3)),
        format!(
            "let _: {}u8{}",
            "Map<u8, ".repeat(depth / 2),
            ">".repeat(depth / 2)
        ),
    ]
}

#[test]
fn nesting_past_the_limits_is_refused() {
    let brackets = format!("{}{}", "(".repeat(100_000), ")".repeat(100_000));
    for body in chains(100_000).into_iter().chain([brackets]) {
        let error = bundle_library(&body).failed(1);
        assert!(
            error.contains("limit") && error.contains("deep.rs:1:") && error.len() < 2000,
            "{error}"
        );
    }
}

#[test]
fn nesting_within_the_limits_is_bundled() {
    let brackets = format!("{}1{}", "(".repeat(250), ")".repeat(250));
    for body in chains(9_900).into_iter().chain([brackets]) {
        assert!(bundle_library(&body).ok().contains("pub fn f"));
    }
}

#[test]
fn long_flat_code_is_no_nesting() {
    let table = format!("[{}]", "-1 << 2, ".repeat(30_000));
    assert!(bundle_library(&table).ok().len() > 200_000);
}

#[test]
fn a_huge_file_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", " ".repeat((16 << 20) + 1));
    assert!(sandbox.bundle("a.rs").failed(1).contains("limit of 16 MiB"));
}

#[test]
fn cycles_of_modules_and_includes_are_refused() {
    let sandbox = Sandbox::with(
        "== a.rs\nmod b;\nfn main() {}\n== b.rs\n#[path = \"b.rs\"] mod again;\n\
         == c.rs\nfn main() { mine::m::f() }\n== mine/m.rs\n#[path = \"m.rs\"] mod again;\n\
         == d.rs\ninclude!(\"d.rs\");",
    );
    assert!(sandbox.bundle("a.rs").failed(1).contains("cycle"));
    assert!(sandbox
        .bundle("c.rs --lib mine")
        .failed(1)
        .contains("cycle"));
    assert!(sandbox.bundle("d.rs").failed(1).contains("includes itself"));
}

#[test]
#[ignore = "slow: it reads 20,000 files"]
fn modules_that_double_at_each_step_are_refused() {
    let sandbox = Sandbox::with("== a.rs\nfn main() { mine::f() }\n== mine/lib.rs\nmod m0;\npub fn f() {}\n== mine/m40.rs\n");
    for step in 0..40 {
        sandbox.write(
            &format!("mine/m{step}.rs"),
            format!(
                "#[path = \"m{0}.rs\"] mod a; #[path = \"m{0}.rs\"] mod b;",
                step + 1
            ),
        );
    }
    assert!(sandbox
        .bundle("a.rs --lib mine")
        .failed(1)
        .contains("limit"));
}

#[test]
#[ignore = "slow: it lexes four million tokens"]
fn a_file_of_too_many_tokens_is_refused() {
    let run = bundle_library(&format!("[{}]", "1,".repeat(2_100_000)));
    insta::assert_snapshot!(run.failed(1));
}

#[test]
fn a_macro_that_never_stops_expanding_is_left_to_the_compiler() {
    let sandbox = Sandbox::with(
        "== a.rs\nmacro_rules! m { ($($t:tt)*) => { m!($($t)* $($t)*); } }\nm!(x);\nfn main() {}",
    );
    // rustc would take gigabytes before the check gave up.
    let run = sandbox.bundle("a.rs --no-check");
    assert!(run.stderr.contains("grows past the limit on expansions"));
    assert_eq!(run.stdout, sandbox.read("a.rs"));
}

#[cfg(unix)]
#[test]
fn symbolic_link_loops_are_refused() {
    use std::os::unix::fs::symlink;
    let sandbox = Sandbox::with("== a.rs\nmod b;\nfn main() {}\n== mine/x.rs\npub fn f() {}");
    symlink("b.rs", sandbox.path("b.rs")).unwrap();
    symlink(".", sandbox.path("mine/here")).unwrap();
    assert!(sandbox
        .bundle("a.rs")
        .failed(1)
        .contains("cannot read `b.rs`"));
    assert!(sandbox.bundle("x --lib mine").failed(1).contains("loop"));
}

#[test]
fn long_expressions_within_expansions_are_refused() {
    let chain = " + 1".repeat(4000);
    let body = format!("macro_rules! m {{ () => {{ 0 }}; (x $($t:tt)*) => {{ m!($($t)*){chain} }} }} m!(x x x x x x x x)");
    assert!(bundle_library(&body)
        .failed(1)
        .contains("this macro call nests more than the limit"));
}
