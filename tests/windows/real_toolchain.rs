//! The real `cargo.exe` and `rustc.exe`, for MSVC. There is no linker, so nothing runs.

use crate::Wine;
use snipbundle_tests::{compile_and_run, run, toolchain, Run};
use std::path::Path;

const FILES: [(&str, &str); 6] = [
    ("Cargo.toml", "[workspace]\nmembers = ['crates/*']\nresolver = '2'"),
    (".cargo/config.toml", "[env]\nMODULUS = '7'"),
    (
        "crates/task/Cargo.toml",
        "[package]\nname = 'task'\nedition = '2021'\n[dependencies]\nbag = { path = '../bag', features = ['sum'] }",
    ),
    (
        "crates/task/src/main.rs",
        "fn main() { print!(\"{} {}\", bag::Bag(vec![1, 2]).total() + 1, env!(\"MODULUS\")); }",
    ),
    ("crates/bag/Cargo.toml", "[package]\nname = 'bag'\nedition = '2018'\n[features]\nsum = []"),
    (
        "crates/bag/src/lib.rs",
        "pub struct Bag(pub Vec<u32>);\r
        impl std::ops::Add for Bag { type Output = Bag; fn add(self, _: Bag) -> Bag { self } }\r
        #[cfg(feature = \"sum\")]\r
        impl Bag { pub fn total(&self) -> u32 { self.0.iter().map(|x| x + 1).sum() } }\r\n",
    ),
];
const SOLUTION: &str = r"round\crates\task\src\main.rs";

fn bundle(wine: &Wine, flags: &str) -> Run {
    // The folder of `bundle.exe` has the library that this Wine lacks.
    let tools = toolchain(&["1.93.1", "windows"]);
    let folders = [&*tools, Path::new(&wine.bundle).parent().unwrap()];
    let path = folders.map(|folder| format!("Z:{}", folder.display()).replace('/', "\\"));
    let mut command = wine.command("wine");
    command
        .env("WINEPATH", path.join(";"))
        .env_remove("RUSTC")
        .env_remove("CARGO")
        .env_remove("CARGO_HOME");
    run(
        command
            .args([&wine.bundle, SOLUTION])
            .args(flags.split_whitespace()),
        b"",
    )
}

pub fn projects_are_bundled_checked_and_pruned(wine: &Wine) {
    for (name, text) in FILES {
        wine.sandbox.write(&format!("round/{name}"), text);
    }
    let plain = bundle(wine, "");
    assert_eq!(plain.stderr, "");
    assert_eq!(plain.ok(), wine.native(SOLUTION));

    let pruned = bundle(wine, "--prune").ok();
    assert_eq!(pruned, wine.native(&format!("{SOLUTION} --prune")));
    assert!(!pruned.contains("fn add"), "{pruned}");
    assert_eq!(compile_and_run(&pruned, &["--edition=2021"], ""), "6 7");

    let excluded = bundle(wine, "--check --exclude bag");
    assert!(
        excluded.stderr.contains("the bundle compiles"),
        "{}",
        excluded.stderr
    );

    let (library, text) = FILES[5];
    wine.sandbox.write(
        &format!("round/{library}"),
        text.replace("x + 1", "x + 1.0"),
    );
    for flags in ["", "--check"] {
        let error = bundle(wine, flags).failed(1);
        assert!(
            error.contains(r"--> round\crates\bag\src\lib.rs:4:"),
            "{error}"
        );
    }
}
