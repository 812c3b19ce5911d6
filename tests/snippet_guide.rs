//! Compiles every call in `docs/snippets/` and checks the result shown beside it, tuned and lean.

use snipbundle_tests::{files_in, snippet_names, workspace};
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

const GUIDE: &str = include_str!("../docs/snippets.md");

fn run(command: &mut Command) {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
}

/// The lines that the calls of `page` assume: its first block of Rust, if it has one.
fn opening_lines(page: &str) -> &str {
    let block = page.split_once("```rust").map_or("", |(_, rest)| rest);
    block.split("```").next().unwrap()
}

/// A program with a function for each page: the opening lines, then a statement for each row.
fn program() -> String {
    let (mut main, mut snippets) = (String::new(), BTreeSet::new());
    let pages = files_in(&workspace().join("docs/snippets"), "md");
    let pages = Vec::from_iter(pages.iter().map(|it| std::fs::read_to_string(it).unwrap()));
    for page in &pages {
        let mut body = [GUIDE, page].map(opening_lines).concat();
        for row in page.lines().filter(|line| line.contains(" | `")) {
            let cells: Vec<_> = row
                .split(" |")
                .map(|cell| cell.trim_matches([' ', '`']))
                .collect();
            let (call, result) = (cells[2].replace("\\|", "|"), cells[3]);
            let result = if result.is_empty() { "()" } else { result };
            snippets.insert(cells[1]);
            body += &format!("assert_eq!(format!(\"{{:?}}\", &({call})), {result:?});\n");
        }
        main += &format!("{{ fn page() {{{body}}} page() }}\n");
    }
    let listed = snippet_names();
    let missing = Vec::from_iter(listed.iter().filter(|it| !snippets.contains(it.as_str())));
    assert!(missing.is_empty(), "the guide has no row for {missing:?}");
    let imports = Vec::from_iter(snippets).join("::*, ");
    format!("use snippets::{{{imports}::*}};\nfn main() {{{main}}}\n")
}

#[test]
#[ignore = "slow: it compiles all snippets twice"]
fn every_call_gives_what_the_guide_says() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("snippet_guide");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("guide.rs"), program()).unwrap();
    let rustc = |args: &[&str]| {
        run(Command::new("rustc")
            .current_dir(&folder)
            .arg("--edition=2021")
            .args(args));
    };
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/../snippets/src/lib.rs");
    for features in [&["--cfg", "feature=\"tuned\""][..], &[]] {
        rustc(
            &[
                &["--crate-type=lib", "--crate-name=snippets", library],
                features,
            ]
            .concat(),
        );
        rustc(&["--extern=snippets=libsnippets.rlib", "guide.rs"]);
        run(&mut Command::new(folder.join("guide")));
    }
}
