#[test]
fn the_prelude_has_every_public_snippet() {
    let between = |text: &'static str, start, end| -> Vec<&str> {
        let names = text.lines().filter_map(|line| line.strip_prefix(start));
        names.filter_map(|rest| rest.strip_suffix(end)).collect()
    };
    let mut snippets = between(include_str!("../../src/lib.rs"), "pub mod ", ";");
    snippets.retain(|&name| name != "prelude");
    snippets.sort_unstable();
    let exported = between(
        include_str!("../../src/prelude.rs"),
        "pub use crate::",
        "::*;",
    );
    assert!(snippets.contains(&"modint"));
    assert_eq!(exported, snippets);
}
