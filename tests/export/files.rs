//! Where exported snippets go on every system, and that nothing of the user's is lost.

use crate::tricky;
use snipbundle_tests::Sandbox;
use std::fs;

pub const LIBRARY: &str =
    "== lib/one.rs\npub fn one() -> u8 { 101 }\n== lib/two.rs\npub fn two() {}";

/// Each format that has one file, and where that is installed under the home folder on Linux.
pub const FILES: [(&str, &str); 7] = [
    ("vscode", ".config/Code/User/snippets/bundle.code-snippets"),
    ("luasnip", ".config/nvim/bundle.code-snippets"),
    ("zed", ".config/zed/snippets/rust.json"),
    ("ultisnips", ".vim/UltiSnips/rust_bundle.snippets"),
    ("snipmate", ".vim/snippets/rust/bundle.snippets"),
    ("neosnippet", ".vim/neosnippets/rust_bundle.snip"),
    (
        "jetbrains",
        ".config/JetBrains/RustRover2025.1/templates/bundle.xml",
    ),
];

/// The same for the formats that have a file each, with the file of the snippet `one`.
pub const FOLDERS: [(&str, &str, &str); 2] = [
    ("yasnippet", ".emacs.d/snippets/rust-mode/bundle", "one"),
    (
        "sublime",
        ".config/sublime-text/Packages/User/bundle",
        "one.sublime-snippet",
    ),
];

#[test]
#[ignore = "slow: it exports each format 17 times"]
fn output_replaces_an_export_but_nothing_of_the_users() {
    for format in FILES
        .map(|(format, _)| format)
        .into_iter()
        .chain(["rust-analyzer", "helix"])
    {
        let sandbox = tricky::library();
        let export = |rest: &str| sandbox.bundle(&format!("export {format} --lib lib {rest}"));
        assert_eq!(export("tricky -o new/file").ok(), "");
        let ours = sandbox.read("new/file");
        assert_eq!(ours, export("tricky").ok());

        let edited = ours.replace("TEXTS", "MINE");
        for text in [
            "fn main() {}\n".to_owned(),
            format!("{ours}// mine\n"),
            edited,
        ] {
            sandbox.write("new/file", &text);
            assert!(
                export("slash -o new/file").failed(1).contains("--force"),
                "{format}"
            );
            assert_eq!(sandbox.read("new/file"), text);
        }
        export("slash -o new/file --force").ok();
        assert_eq!(sandbox.read("new/file"), export("slash").ok());

        let saved = format!("\u{FEFF}{}", ours.replace('\n', "\r\n"));
        let utf16 = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [Vec::new(), ours.into_bytes(), saved.into_bytes(), utf16] {
            sandbox.write("new/file", bytes);
            export("slash -o new/file").ok();
            assert_eq!(sandbox.read("new/file"), export("slash").ok());
        }
    }
}

#[test]
fn output_to_a_folder_is_all_or_nothing() {
    for (format, _, file) in FOLDERS {
        let sandbox = Sandbox::with(LIBRARY);
        let export =
            |rest: &str| sandbox.bundle(&format!("export {format} one two --lib lib {rest}"));
        let (file, count) = (format!("out/{file}"), || {
            sandbox.path("out").read_dir().unwrap().count()
        });
        sandbox.write(&file, "mine");
        assert!(export("-o out").failed(1).contains("--force"));
        assert_eq!((sandbox.read(&file), count()), ("mine".to_owned(), 1));
        assert!(export(&format!("-o {file} --force"))
            .failed(1)
            .contains("not a folder"));

        export("-o out --force").ok();
        sandbox.write("out/notes", "mine");
        sandbox.write("lib/one.rs", "pub fn newer() {}");
        export("-o out").ok();
        assert!(sandbox.read(&file).contains("newer"));
        assert_eq!((sandbox.read("out/notes"), count()), ("mine".to_owned(), 5));
    }
}

#[test]
fn file_names_suit_every_system() {
    let sandbox = Sandbox::with(
        "== lib/lib.rs\n#[snippet(\"Gcd\")] #[snippet(\"gcd\")] #[snippet(\"aux\")]\n\
         #[snippet(\"../up\")] fn f() {}",
    );
    sandbox
        .bundle("export yasnippet Gcd gcd aux ../up --lib lib -o out")
        .ok();
    let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap().to_lowercase();
    let names: std::collections::BTreeSet<_> = sandbox
        .path("out")
        .read_dir()
        .unwrap()
        .flatten()
        .map(name)
        .collect();
    assert!(
        names.len() == 8 && !names.contains("aux") && names.contains("___up"),
        "{names:?}"
    );
}

#[test]
fn what_cannot_be_installed_says_what_to_do() {
    let sandbox = Sandbox::new();
    for (format, remedy) in [
        ("rust-analyzer", "settings"),
        ("helix", "languages.toml"),
        ("jetbrains", "-o"),
    ] {
        assert!(sandbox
            .bundle(&format!("export {format} binmul --install"))
            .failed(1)
            .contains(remedy));
    }
    assert_eq!(sandbox.home().read_dir().unwrap().count(), 0);
}
