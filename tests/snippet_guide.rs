//! Compiles every call in `docs/snippets.md` and checks the result shown beside it, tuned and lean.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

const GUIDE: &str = include_str!("../docs/snippets.md");

fn run(command: &mut Command) {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
}

/// A program with the guide's opening lines, then a statement for each row of its tables.
fn program() -> String {
    let mut body = GUIDE.split("```").nth(1).unwrap().replacen("rust", "", 1);
    let mut snippets = BTreeSet::new();
    for row in GUIDE.lines().filter(|line| line.contains(" | `")) {
        let cells: Vec<_> = row
            .split(" |")
            .map(|cell| cell.trim_matches([' ', '`']))
            .collect();
        let (call, result) = (cells[2].replace("\\|", "|"), cells[3]);
        let result = if result.is_empty() { "()" } else { result };
        snippets.insert(cells[1]);
        body += &format!("assert_eq!(format!(\"{{:?}}\", &({call})), {result:?});\n");
    }
    let imports = Vec::from_iter(snippets).join("::*, ");
    format!("use snippets::{{{imports}::*}};\nfn main() {{{body}}}\n")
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
