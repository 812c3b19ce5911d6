//! `--install` into the folders of Linux's editors, and that nothing of the user's is lost.

use crate::files::{FILES, FOLDERS, LIBRARY};
use crate::tricky;
use snipbundle_tests::{bundle_path, run, Sandbox};
use std::fs;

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
