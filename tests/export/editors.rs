//! Real editors expand what `--install` put in their folders.

use crate::{main_printing, run_strictly, tricky, Export};
use snipbundle_tests::{run, Sandbox};
use std::process::Command;

const PARSER: &str = "monaco-editor-core@0.57.0";
const BUILT_IN: &str = "modint binom_only euler_only";

/// Installs `format`, and checks what the editor makes of it. Returns the user's snippets.
fn try_in(format: &str, editor: impl Fn(&Sandbox) -> Command) -> String {
    let sandbox = tricky::library();
    sandbox
        .bundle(&format!("export {format} modint binom euler --install"))
        .ok();
    sandbox
        .bundle(&format!("export {format} {} --install", tricky::ARGUMENTS))
        .ok();

    let built_in = expand(&sandbox, editor(&sandbox), BUILT_IN);
    assert_eq!(
        built_in,
        Export::of(&sandbox, "modint binom euler").paste(BUILT_IN)
    );
    let main = main_printing(
        "(ModInt::<1_000_000_007>::new(2).pow(100).val(), binom::<ModInt<7>>(5, 2), phi(36))",
    );
    assert_eq!(run_strictly(&(built_in + &main)), "(976371285, 3, 12)");

    let own = expand(&sandbox, editor(&sandbox), "tricky slash");
    tricky::check(&own);
    own
}

fn expand(sandbox: &Sandbox, mut editor: Command, triggers: &str) -> String {
    sandbox.write("expanded.rs", "");
    run(editor.env("TRIGGERS", triggers), b"").ok();
    assert!(
        !sandbox.path("ran").exists(),
        "the editor ran a part of the snippet"
    );
    sandbox.read("expanded.rs")
}

fn vim(sandbox: &Sandbox, engine: &str) -> Command {
    sandbox.write("expand.vim", include_str!("scripts/expand.vim"));
    let mut vim = sandbox.command("vim");
    vim.args([
        "-N",
        "-n",
        "-i",
        "NONE",
        "--not-a-term",
        "-u",
        "expand.vim",
        "-c",
        "call Expand()",
    ]);
    vim.env("ENGINE", engine).env("LC_ALL", "C.UTF-8");
    vim
}

fn emacs(sandbox: &Sandbox) -> Command {
    sandbox.write("expand.el", include_str!("scripts/expand.el"));
    let mut emacs = sandbox.command("emacs");
    // The file must say what it is encoded in.
    emacs
        .args(["--batch", "-l", "./expand.el"])
        .env("LC_ALL", "C");
    emacs
}

#[test]
#[ignore = "needs vim-nox and vim-ultisnips"]
fn vim_expands_ultisnips() {
    let expanded = try_in("ultisnips", |sandbox| vim(sandbox, "ultisnips"));
    assert!(expanded.contains(tricky::TABBED) && expanded.contains(tricky::INDENTED));
}

#[test]
#[ignore = "needs vim-nox and vim-snipmate"]
fn vim_expands_snipmate() {
    try_in("snipmate", |sandbox| vim(sandbox, "snipmate"));
}

#[test]
#[ignore = "needs emacs-nox and elpa-yasnippet"]
fn emacs_expands_yasnippet() {
    let expanded = try_in("yasnippet", emacs);
    assert!(expanded.contains(tricky::TABBED) && expanded.contains(tricky::INDENTED));
}

#[test]
#[ignore = "needs emacs-nox and elpa-yasnippet"]
fn emacs_loads_the_standard_output() {
    let sandbox = tricky::library();
    let program = sandbox
        .bundle(&format!("export yasnippet {}", tricky::ARGUMENTS))
        .ok();
    sandbox.write("snippets.el", program);
    tricky::check(&expand(&sandbox, emacs(&sandbox), "tricky slash"));
}

#[test]
#[ignore = "needs node, npm and the npm registry"]
fn the_parser_of_vs_code_expands_vscode() {
    let package = Sandbox::new();
    package.write("package.json", "{}");
    // npm runs with the real home folder, which has the user's choice of registry.
    let mut npm = Command::new("npm");
    npm.args([
        "install",
        "--no-package-lock",
        "--ignore-scripts",
        "--no-audit",
        "--no-fund",
        PARSER,
    ]);
    run(npm.current_dir(package.path("")), b"").ok();
    package.write(
        "node_modules/monaco-editor-core/esm/package.json",
        r#"{ "type": "module" }"#,
    );
    package.write("expand.mjs", include_str!("scripts/expand.mjs"));
    let expanded = try_in("vscode", |sandbox| {
        let mut node = sandbox.command("node");
        let installed = sandbox
            .home()
            .join(".config/Code/User/snippets/bundle.code-snippets");
        node.arg(package.path("expand.mjs")).arg(installed);
        node
    });
    assert!(expanded.contains(tricky::TABBED));
}
