//! Each format's text, and what a parser reads back from it.

use crate::{expand, expand_lines, tricky};
use serde_json::Value;
use snipbundle_tests::Sandbox;

const TRIGGERS: [&str; 2] = ["tricky", "slash"];

fn export(format: &str) -> String {
    tricky::library()
        .bundle(&format!("export {format} {}", tricky::ARGUMENTS))
        .ok()
}

/// Checks the description and the text that `read` finds for a trigger.
#[track_caller]
fn check(read: impl Fn(&str) -> (String, String)) {
    assert_eq!(read("tricky").0, tricky::SUMMARY);
    tricky::check(&TRIGGERS.map(|trigger| read(trigger).1).join("\n"));
}

fn check_object(snippets: &Value, scope: Option<&str>) {
    check(|trigger| {
        let snippet = &snippets[trigger];
        assert_eq!(
            (snippet["prefix"].as_str(), snippet["scope"].as_str()),
            (Some(trigger), scope)
        );
        (
            snippet["description"].as_str().unwrap().to_owned(),
            expand_lines(&snippet["body"]),
        )
    });
}

#[test]
fn each_format_matches_its_snapshot() {
    let sandbox = Sandbox::with(
        r#"== lib/lib.rs
/// Costs $1: "`x`" & <y>.
#[snippet]
const PRICE: Option<[[&str; 1]]> = "$1 \\ `é`";"#,
    );
    let formats = "vscode luasnip zed ultisnips snipmate neosnippet yasnippet sublime jetbrains \
                   rust-analyzer helix";
    for format in formats.split_whitespace() {
        let text = sandbox
            .bundle(&format!("export {format} PRICE --lib lib"))
            .ok();
        insta::assert_snapshot!(format, text.replace('\x0C', "^L"));
    }
    for (format, extension) in [("yasnippet", ""), ("sublime", ".sublime-snippet")] {
        sandbox.write(
            "lib/lib.rs",
            sandbox.read("lib/lib.rs").replace("PRICE", "price"),
        );
        sandbox
            .bundle(&format!("export {format} price --lib lib -o {format}"))
            .ok();
        let text = sandbox.read(&format!("{format}/price{extension}"));
        insta::assert_snapshot!(format!("{format}-file"), text);
    }
}

#[test]
fn json_formats_parse() {
    for (format, scope) in [
        ("vscode", Some("rust")),
        ("luasnip", Some("rust")),
        ("zed", None),
    ] {
        check_object(&serde_json::from_str(&export(format)).unwrap(), scope);
    }
    let settings: Value = serde_json::from_str(&export("rust-analyzer")).unwrap();
    check_object(
        &settings["rust-analyzer.completion.snippets.custom"],
        Some("item"),
    );
}

#[test]
fn helix_parses() {
    let settings: Value = toml::from_str(&export("helix")).unwrap();
    let path = "/language-server/rust-analyzer/config/completion/snippets/custom";
    check_object(settings.pointer(path).unwrap(), Some("item"));
}

#[test]
fn jetbrains_parses() {
    let text = export("jetbrains");
    let xml = roxmltree::Document::parse(&text).unwrap();
    check(|trigger| {
        let template = xml
            .descendants()
            .find(|it| it.attribute("name") == Some(trigger))
            .unwrap();
        let value = template.attribute("value").unwrap();
        assert!(!value.replace("$$", "").contains('$'));
        (
            template.attribute("description").unwrap().to_owned(),
            value.replace("$$", "$"),
        )
    });
}

#[test]
fn sublime_parses() {
    let sandbox = tricky::library();
    sandbox
        .bundle(&format!("export sublime {} -o out", tricky::ARGUMENTS))
        .ok();
    check(|trigger| {
        let text = sandbox.read(&format!("out/{trigger}.sublime-snippet"));
        let xml = roxmltree::Document::parse(&text).unwrap();
        let field = |name| {
            xml.descendants()
                .find(|it| it.has_tag_name(name))
                .unwrap()
                .text()
                .unwrap()
        };
        assert_eq!(field("tabTrigger"), trigger);
        let content = field("content").replace("]]$NOT_DEFINED>", "]]>");
        (field("description").to_owned(), expand(&content, &['$']))
    });

    let file: Value = serde_json::from_str(&export("sublime")).unwrap();
    check(|trigger| {
        let all = file["completions"].as_array().unwrap();
        let completion = all.iter().find(|it| it["trigger"] == trigger).unwrap();
        let field = |name: &str| completion[name].as_str().unwrap();
        (
            field("annotation").to_owned(),
            expand(field("contents"), &['$']),
        )
    });
}

#[test]
fn neosnippet_has_only_indented_and_escaped_bodies() {
    let text = export("neosnippet");
    check(|trigger| {
        let mut lines = text
            .split_once(&format!("\nsnippet {trigger}\nabbr "))
            .unwrap()
            .1
            .lines();
        let description = lines.next().unwrap().to_owned();
        let body: Vec<_> = lines.map_while(|line| line.strip_prefix('\t')).collect();
        (description, expand(&body.join("\n"), &['$', '`']))
    });
}

/// What a solution of `snippet` prints for `f()`.
fn value_of_f(snippet: &str) -> String {
    crate::run_strictly(&format!("{snippet}\n{}", crate::main_printing("f()")))
}

#[test]
fn rust_analyzer_finds_no_receiver_to_replace() {
    let sandbox = Sandbox::with(
        "== lib/pay.rs\npub fn f() -> String { let receiver = 5; format!(\"${receiver}\") }",
    );
    let export = |format| {
        sandbox
            .bundle(&format!("export {format} pay --lib lib"))
            .ok()
    };
    let json: Value = serde_json::from_str(&export("rust-analyzer")).unwrap();
    let helix: Value = toml::from_str(&export("helix")).unwrap();
    let in_helix = "/language-server/rust-analyzer/config/completion/snippets/custom";
    for snippets in [
        &json["rust-analyzer.completion.snippets.custom"],
        helix.pointer(in_helix).unwrap(),
    ] {
        let lines = snippets["pay"]["body"].as_array().unwrap().iter();
        let body = Vec::from_iter(lines.map(|line| line.as_str().unwrap())).join("\n");
        let sent = body.replace("${receiver}", "$0");
        // In the protocol's grammar, `\}` is `}`.
        assert_eq!(
            value_of_f(&expand(&sent.replace("\\}", "}"), &['$'])),
            "\"$5\""
        );
    }
}

#[test]
fn neosnippet_finds_no_marker_that_it_has_no_escape_for() {
    let markers = [
        r"\$0",
        r"\${1}",
        "<{1}>",
        "<{2:a}>",
        "<|1|>",
        "<`0`>",
        "%uc(a)",
        "%ucfirst(a)",
    ];
    let text = markers.join(" ");
    let sandbox = Sandbox::with(&format!(
        "== lib/marks.rs\nmacro_rules! skip {{ ($($t:tt)*) => {{}}; }}\nskip!(N<{{1}}>);\n/// {text}\n\
         pub fn f() -> (&'static str, String) {{ skip!(); (r\"{text}\", format!(\"<{{0}}>\", 7)) }}"
    ));
    let export = sandbox
        .bundle("export neosnippet marks --lib lib --keep-docs")
        .ok();
    let lines = export
        .split_once("\nsnippet marks\n")
        .unwrap()
        .1
        .lines()
        .skip(1);
    let body = Vec::from_iter(lines.map_while(|line| line.strip_prefix('\t'))).join("\n");
    let expanded = expand(&body, &['$', '`']);
    for marker in markers.into_iter().chain(["<{0}>"]) {
        assert!(!expanded.contains(marker), "{marker}\n{expanded}");
    }
    assert_eq!(value_of_f(&expanded), format!("{:?}", (text, "<7>")));
}

#[test]
fn a_description_stays_on_its_line() {
    let sandbox =
        Sandbox::with("== lib/a.rs\n//! One\u{2028}snippet x\u{c}y\u{ffff}z\npub fn a() {}");
    let text = sandbox.bundle("export ultisnips a --lib lib").ok();
    assert!(
        text.contains("\nsnippet a \"One snippet x y z\" t\n"),
        "{text}"
    );
}

#[test]
fn a_library_as_people_save_it_exports_the_same() {
    let (sandbox, expected) = (tricky::library(), export("vscode"));
    let text = format!(
        "\u{FEFF}{}",
        sandbox.read("lib/tricky.rs").replace('\n', "\r\n")
    );
    for bytes in [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.into_bytes(),
    ] {
        sandbox.write("lib/tricky.rs", bytes);
        assert_eq!(
            sandbox
                .bundle(&format!("export vscode {}", tricky::ARGUMENTS))
                .ok(),
            expected
        );
    }
}

#[test]
fn wrong_requests_are_explained() {
    let sandbox = Sandbox::new();
    assert!(sandbox
        .bundle("export vscode binpw")
        .failed(1)
        .contains("did you mean `binpow`"));
    assert!(sandbox.bundle("export vim").failed(2).contains("ultisnips"));
    assert!(sandbox
        .bundle("export zed --install -o x")
        .failed(2)
        .contains("--install"));
}

#[test]
fn the_built_in_snippets_are_lean_unless_asked() {
    let sandbox = Sandbox::new();
    let export = |flags: &str| {
        sandbox
            .bundle(&format!("export vscode binpow {flags}"))
            .ok()
    };
    let (lean, tuned) = (export("--lean"), export("--tuned"));
    assert!(lean.len() < tuned.len());
    assert!(export("") == lean);
    sandbox.write("bundle.toml", "tuned = true");
    assert!(export("") == tuned);
}
