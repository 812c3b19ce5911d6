//! `-o` and `--install`: where the snippets go, and that nothing of the user's is lost.

use crate::tricky;
use snipbundle_tests::{bundle_path, run, Sandbox};
use std::fs;

const LIBRARY: &str = "== lib/one.rs\npub fn one() -> u8 { 101 }\n== lib/two.rs\npub fn two() {}";

/// Each format that has one file, and where that is installed under the home folder on Linux.
const FILES: [(&str, &str); 7] = [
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
const FOLDERS: [(&str, &str, &str); 2] = [
    ("yasnippet", ".emacs.d/snippets/rust-mode/bundle", "one"),
    (
        "sublime",
        ".config/sublime-text/Packages/User/bundle",
        "one.sublime-snippet",
    ),
];

fn home(path: &str) -> String {
    format!("../home/{path}")
}

fn with_an_ide(sandbox: Sandbox) -> Sandbox {
    fs::create_dir_all(sandbox.home().join(".config/JetBrains/RustRover2025.1")).unwrap();
    sandbox
}

/// What it says, which is all that it may print.
#[track_caller]
fn install(sandbox: &Sandbox, format: &str, names: &str) -> String {
    let run = sandbox.bundle(&format!("export {format} {names} --lib lib --install"));
    let said = run.stderr.clone();
    assert_eq!(run.ok(), "");
    said
}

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
#[cfg(target_os = "linux")]
#[ignore = "slow: it installs each format five times"]
fn installing_adds_and_updates_and_keeps_edits() {
    let in_folders =
        FOLDERS.map(|(format, folder, file)| (format, folder, format!("{folder}/{file}")));
    let in_files = FILES.map(|(format, file)| (format, file, file.to_owned()));
    for (format, place, file) in in_files.into_iter().chain(in_folders) {
        let (sandbox, file) = (with_an_ide(Sandbox::with(LIBRARY)), home(&file));
        let place = sandbox.home().join(place).display().to_string();
        assert!(install(&sandbox, format, "one").contains(&format!("installed in {place}\n")));
        install(&sandbox, format, "two");
        let state = || {
            (
                sandbox.read(&file),
                sandbox.path(&file).metadata().unwrap().modified().unwrap(),
            )
        };
        let before = state();
        assert!(
            install(&sandbox, format, "one two").contains("4 triggers up to date"),
            "{format}"
        );
        assert_eq!(state(), before);

        sandbox.write("lib/one.rs", "pub fn one() -> u8 { 1_0_2 }");
        install(&sandbox, format, "one");
        assert!(sandbox.read(&file).contains("1_0_2") && !sandbox.read(&file).contains(" 101"));

        let edited = sandbox.read(&file).replace("1_0_2", "1_0_3");
        sandbox.write(&file, &edited);
        assert!(
            install(&sandbox, format, "one two --force").contains("`one` is kept"),
            "{format}"
        );
        assert_eq!(sandbox.read(&file), edited);
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow: it installs each format four times"]
fn installing_keeps_the_users_snippets_and_comments() {
    let json = "// above\n{\n  /* mine */ \"one\": { \"body\": \"}\" }, // beside\n}\n// below";
    let vim = "# mine\nsnippet one\n\tmine";
    let xml = "<templateSet group=\"mine\">\n<!-- mine -->\n<template name=\"one\"/></templateSet>";
    for ((format, file), own) in FILES
        .into_iter()
        .zip([json, json, json, vim, vim, vim, xml])
    {
        for line_end in ["\n", "\r\n"] {
            let (sandbox, file) = (Sandbox::with(LIBRARY), home(file));
            let own = own.replace('\n', line_end);
            sandbox.write(&file, &own);
            assert!(
                install(&sandbox, format, "one two").contains("`one` is kept"),
                "{format}"
            );
            let merged = sandbox.read(&file);
            let head = own
                .bytes()
                .zip(merged.bytes())
                .take_while(|(a, b)| a == b)
                .count();
            assert!(merged.ends_with(&own[head..]), "{merged}");
            assert_eq!(merged.matches("pub fn two").count(), 2);
            assert_eq!(
                merged.matches(line_end).count(),
                merged.matches('\n').count()
            );
            assert!(install(&sandbox, format, "one two").contains("up to date"));
            assert_eq!(sandbox.read(&file), merged);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow: it installs 18 times"]
fn a_merged_file_still_parses() {
    for own in ["{}", "{ }\n", r#"{"mine":{"body":"x"}}"#] {
        let (sandbox, file) = (with_an_ide(tricky::library()), home(FILES[2].1));
        sandbox.write(&file, own);
        for name in ["tricky", "slash", "tricky"] {
            install(&sandbox, "zed", name);
            install(&sandbox, "jetbrains", name);
        }
        let json: serde_json::Value = serde_json::from_str(&sandbox.read(&file)).unwrap();
        assert_eq!(
            json.as_object().unwrap().len(),
            4 + own.matches("mine").count()
        );
        let xml = sandbox.read(&home(FILES[6].1));
        let xml = roxmltree::Document::parse(&xml).unwrap();
        assert_eq!(
            xml.descendants()
                .filter(|it| it.has_tag_name("template"))
                .count(),
            4
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_cannot_be_read_is_left_alone() {
    let (sandbox, file) = (Sandbox::new(), home(FILES[2].1));
    let deep = "[".repeat(100_000);
    for (own, complaint) in [
        (&b"{\n  \"a\": ?\n}"[..], "rust.json:2"),
        (b"[]", "no object of snippets"),
        (b"{} // caf\xE9", "code page"),
        (deep.as_bytes(), "cannot add snippets"),
    ] {
        sandbox.write(&file, own);
        let error = sandbox.bundle("export zed binmul --install").failed(1);
        assert!(error.contains(complaint), "{error}");
        assert_eq!(fs::read(sandbox.path(&file)).unwrap(), own);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn installing_finds_the_editors_that_are_set_up() {
    for (format, existing, expected) in [
        ("ultisnips", ".config/nvim/init.lua", &[".config/nvim"][..]),
        (
            "ultisnips",
            ".config/nvim/init.lua .vimrc",
            &[".vim", ".config/nvim"],
        ),
        ("snipmate", ".config/vim/vimrc", &[".config/vim"]),
        ("yasnippet", ".config/emacs/init.el", &[".config/emacs"]),
        ("yasnippet", ".config/emacs/init.el .emacs", &[".emacs.d"]),
        ("vscode", ".config/VSCodium/x", &[".config/VSCodium"]),
        (
            "sublime",
            ".config/sublime-text-3/x",
            &[".config/sublime-text-3"],
        ),
        (
            "jetbrains",
            ".config/JetBrains/CLion2024.3/x .config/JetBrains/PyCharm2024.3/x",
            &[".config/JetBrains/CLion2024.3"],
        ),
    ] {
        let sandbox = Sandbox::with(LIBRARY);
        existing
            .split(' ')
            .for_each(|file| sandbox.write(&home(file), ""));
        let said = install(&sandbox, format, "one");
        let places: Vec<_> = said
            .lines()
            .filter_map(|line| line.split_once("installed in "))
            .collect();
        assert_eq!(places.len(), expected.len(), "{said}");
        for ((_, place), editor) in places.into_iter().zip(expected) {
            let place = std::path::Path::new(place);
            assert!(
                place.exists() && place.starts_with(sandbox.home().join(editor)),
                "{said}"
            );
        }
    }

    let sandbox = Sandbox::new();
    let mut bundle = sandbox.command(bundle_path());
    bundle.args(["export", "luasnip", "binmul", "--install"]);
    let said = run(bundle.env("XDG_CONFIG_HOME", sandbox.path("xdg")), b"").stderr;
    assert!(said.contains("load_standalone"), "{said}");
    assert!(sandbox
        .read("xdg/nvim/bundle.code-snippets")
        .contains("binmul_only"));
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

#[cfg(target_os = "linux")]
#[test]
fn a_trigger_is_taken_by_a_prefix_and_not_by_a_name() {
    let (sandbox, file) = (
        Sandbox::with(LIBRARY),
        home(".config/zed/snippets/rust.json"),
    );
    sandbox.write(
        &file,
        r#"{ "Mine": { "prefix": ["one"], "body": "1" }, "two": { "prefix": "2", "body": "2" } }"#,
    );
    for state in ["installed", "up to date"] {
        let said = install(&sandbox, "zed", "one two");
        assert!(
            said.contains(state) && said.contains("`one` is kept"),
            "{said}"
        );
        let snippets: serde_json::Value = serde_json::from_str(&sandbox.read(&file)).unwrap();
        let prefixes = snippets.as_object().unwrap().values();
        let mut prefixes = Vec::from_iter(prefixes.map(|snippet| snippet["prefix"].to_string()));
        prefixes.sort();
        assert_eq!(
            prefixes.join(" "),
            r#""2" "one_only" "two" "two_only" ["one"]"#
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn neovims_folder_follows_its_variable() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.home().join(".config/contest")).unwrap();
    for (format, file) in [
        ("luasnip", "bundle.code-snippets"),
        ("ultisnips", "UltiSnips/rust_bundle.snippets"),
    ] {
        let mut bundle = sandbox.command(bundle_path());
        bundle.args(["export", format, "binpow", "--install"]);
        run(bundle.env("NVIM_APPNAME", "contest"), b"").ok();
        assert!(sandbox
            .read(&home(&format!(".config/contest/{file}")))
            .contains("fn binpow"));
    }
}
