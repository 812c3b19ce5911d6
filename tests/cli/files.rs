//! Files as people save them.

use crate::SOLUTION;
use snipbundle_tests::{bundle_path, compile_and_run, run, Sandbox};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text` in each way that it may be saved.
pub fn variants(text: &str) -> Vec<Vec<u8>> {
    let (crlf, marked) = (text.replace('\n', "\r\n"), |text: &str| {
        format!("\u{FEFF}{text}")
    });
    vec![
        marked(text).into(),
        crlf.clone().into(),
        text.replacen('\n', "\r\n", 2).into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        utf16(&marked(&crlf), u16::to_le_bytes),
        utf16(&marked(text), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked(text)
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
    ]
}

#[test]
#[ignore = "slow: it bundles each variant four times"]
fn every_way_of_saving_a_solution_or_a_bundle_gives_the_same_bundle() {
    let sandbox = Sandbox::new();
    let expected = sandbox.bundle_with_input("-", SOLUTION.as_bytes()).ok();
    for bytes in [variants(SOLUTION), variants(&expected)].concat() {
        sandbox.write("a.rs", &bytes);
        assert_eq!(sandbox.bundle("a.rs").ok(), expected);
        assert_eq!(sandbox.bundle_with_input("-", &bytes).ok(), expected);
    }
}

#[test]
fn so_does_every_way_of_saving_a_library() {
    let library = "//! Text.\npub const TEXT: &str = \"größe\n答え\";\n";
    let sandbox = Sandbox::new();
    sandbox.write("mine/text.rs", library);
    let expected = sandbox.bundle("text --lib mine").ok();
    for bytes in variants(library) {
        sandbox.write("mine/text.rs", bytes);
        assert_eq!(sandbox.bundle("text --lib mine").ok(), expected);
    }
}

#[test]
fn paths_may_have_spaces_other_scripts_and_capitals() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "моя папка/問題 A.RS",
        "mod helper;\nfn main() { print!(\"{}\", helper::V + my_lib::gcd::W); }",
    );
    sandbox.write("моя папка/helper.RS", "pub const V: u8 = 1;");
    sandbox.write("my lib/gcd.RS", "pub const W: u8 = 2;");
    let bundle = run(
        sandbox
            .command(bundle_path())
            .args(["моя папка/問題 A.RS", "--lib", "my lib"]),
        b"",
    )
    .ok();
    assert_eq!(compile_and_run(&bundle, &[], ""), "3");
}

#[test]
fn a_shebang_stays_the_first_line() {
    let solution = format!("#!/usr/bin/env runner\n{SOLUTION}");
    let bundle = Sandbox::new()
        .bundle_with_input("-", solution.as_bytes())
        .ok();
    assert!(bundle.starts_with(&solution));
    assert_eq!(compile_and_run(&bundle, &[], ""), "24\n");
}

#[test]
fn a_legacy_code_page_is_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", b"fn main() {\n    print!(\"caf\xE9\");\n}\n");
    insta::assert_snapshot!(sandbox.bundle("a.rs").failed(1));
}
