//! Holds the README and the docs to what they say: commands, output, settings, options and links.
#![cfg(target_os = "linux")]

use snipbundle_tests::{bundle_path, files_in, run, workspace, Run, Sandbox};
use std::fs;
use std::path::PathBuf;

/// Commands that work on the checkout. `.ci/run` and the benchmarks cover them.
const ON_THE_CHECKOUT: [&str; 5] = [
    "cargo install",
    "cargo run",
    "cargo test",
    "cargo bench",
    "pip install",
];
/// How the one block of TOML that is not a `bundle.toml` starts.
const COMPETE_TOML: &str = "# compete.toml";
/// Saves a sample as online-judge-tools does, and submits only a bundle.
const OJ: &str = "case $1 in
download) mkdir test && echo 3 > test/sample-1.in && echo 8 > test/sample-1.out ;;
*) grep -q snipbundle:begin \"$3\" ;;
esac";

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn paths() -> Vec<PathBuf> {
    let mut paths = files_in(&workspace().join("docs"), "md");
    paths.push(workspace().join("README.md"));
    paths
}

fn pages() -> Vec<String> {
    let read = |path| fs::read_to_string(path).unwrap();
    paths().into_iter().map(read).collect()
}

fn readme() -> String {
    fs::read_to_string(workspace().join("README.md")).unwrap()
}

/// What the pages assume of their reader: the README's solution with a sample, a library, an
/// editor, programs that judge it, a clipboard and online-judge-tools.
fn readers_machine() -> Sandbox {
    let sandbox = Sandbox::with("== a.in\n10\n== a.out\n1024\n== template.rs\nfn main() {}");
    sandbox.write("a.rs", blocks(&readme(), "rust").next().unwrap());
    sandbox.write("brute.rs", sandbox.read("a.rs"));
    sandbox.write("check.rs", "fn main() {}");
    let testing = fs::read_to_string(workspace().join("docs/testing.md")).unwrap();
    sandbox.write("gen.rs", blocks(&testing, "rust").next().unwrap());
    sandbox.write(
        "judge.rs",
        "fn main() { println!(\"10\"); std::io::stdin().lines().next(); }",
    );
    sandbox.write_script("bin/wl-copy", "cat > /dev/null");
    sandbox.write_script("bin/oj", OJ);
    for folder in ["algo", ".config/Code/User"] {
        fs::create_dir_all(sandbox.home().join(folder)).unwrap();
    }
    fs::write(sandbox.home().join("algo/dsu.rs"), "pub struct Dsu;").unwrap();
    sandbox
}

fn shell(sandbox: &Sandbox, script: &str) -> Run {
    let inherited = std::env::var_os("PATH").unwrap();
    let ours = [
        sandbox.path("bin"),
        bundle_path().parent().unwrap().to_owned(),
    ];
    let path = std::env::join_paths(ours.into_iter().chain(std::env::split_paths(&inherited)));
    let mut shell = sandbox.command("sh");
    shell
        .args(["-exc", script])
        .env("PATH", path.unwrap())
        .env("WAYLAND_DISPLAY", "1");
    run(&mut shell, b"")
}

#[test]
#[ignore = "needs the registry"]
fn every_command_runs() {
    let mut count = 0;
    for page in pages() {
        let mut script = String::new();
        for line in blocks(&page, "sh").flat_map(str::lines) {
            if !ON_THE_CHECKOUT.iter().any(|start| line.starts_with(start)) {
                // A watch or a stress test never ends, so it gets one round.
                let line = line
                    .replace(" --watch", "")
                    .replace(" --stress", " --rounds 1 --stress");
                // Unlike a list, a subshell fails as a whole.
                script += &format!("(\n{line}\n)\n");
                count += 1;
            }
        }
        shell(&readers_machine(), &script).ok();
    }
    assert!(count > 15);
}

#[test]
fn the_readmes_solution_prints_what_it_shows() {
    let (readme, sandbox) = (readme(), readers_machine());
    let session = blocks(&readme, "console").next().unwrap();
    let mut replayed = String::new();
    for command in session.lines().filter_map(|line| line.strip_prefix("$ ")) {
        replayed += &format!("$ {command}\n{}", shell(&sandbox, command).ok());
    }
    assert_eq!(replayed, session);
}

#[test]
#[ignore = "needs the registry"]
fn every_bundle_toml_is_valid() {
    let pages = pages();
    let all = pages.iter().flat_map(|page| blocks(page, "toml"));
    let configs = Vec::from_iter(all.filter(|block| !block.starts_with(COMPETE_TOML)));
    assert!(configs.len() >= 2);
    for config in configs {
        let sandbox = readers_machine();
        sandbox.write("bundle.toml", config);
        assert!(sandbox.bundle("binpow").ok().contains("fn binpow"));
    }
}

#[test]
fn the_command_for_cargo_compete_prints_a_bundle() {
    let pages = pages();
    let mut all = pages.iter().flat_map(|page| blocks(page, "toml"));
    let config = all.find(|block| block.starts_with(COMPETE_TOML)).unwrap();
    let config: toml::Table = config.parse().unwrap();
    let words = config["submit"]["args"].as_array().unwrap().iter();
    let command = Vec::from_iter(words.map(|word| word.as_str().unwrap())).join(" ");
    let script = format!(
        "bundle new round a; cp a.rs round/src/bin; cd round; {}",
        command.replace("{{ bin_name }}", "a")
    );
    assert!(shell(&readers_machine(), &script)
        .ok()
        .contains("pub mod modint"));
}

#[test]
fn every_option_is_explained() {
    let (manual, help) = (pages().concat(), Sandbox::new().bundle("--help").ok());
    let options = |text: &str| {
        let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        Vec::from_iter(words.filter(|it| it.starts_with("--")).map(str::to_owned))
    };
    let (explained, mut missing) = (options(&manual), options(&help));
    assert!(missing.len() > 20);
    missing.retain(|option| option != "--help" && !explained.contains(option));
    assert_eq!(missing, [""; 0]);
}

#[test]
fn every_link_leads_somewhere() {
    let anchor_of = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        words
            .replace(' ', "-")
            .replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    let mut count = 0;
    for (path, page) in paths().iter().zip(pages()) {
        let prose = String::from_iter(page.split('`').step_by(2));
        let links = prose.split("](").skip(1);
        let links = links.filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => path.clone(),
                _ => path.with_file_name(file),
            };
            let has_anchor = |text: String| {
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                headings.any(|heading| anchor_of(heading) == anchor)
            };
            let is_there = match anchor {
                "" => target.exists(),
                _ => fs::read_to_string(target).is_ok_and(has_anchor),
            };
            assert!(is_there, "{}: {link}", path.display());
            count += 1;
        }
    }
    assert!(count > 30);
}
