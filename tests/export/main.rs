//! `bundle export`, and the libraries that it reads.

mod annotations;
mod bodies;
mod editors;
mod files;
mod formats;
mod tricky;

use serde_json::Value;
use snipbundle_tests::{compile_and_run, Sandbox};
use std::collections::BTreeMap;

/// What each trigger expands to.
struct Export(BTreeMap<String, String>);

impl Export {
    /// Runs `bundle export vscode` with `arguments`, which must leave no snippet out.
    #[track_caller]
    fn of(sandbox: &Sandbox, arguments: &str) -> Self {
        let run = sandbox.bundle(&format!("export vscode {arguments}"));
        assert_eq!(run.stderr, "");
        let snippets: BTreeMap<String, Value> = serde_json::from_str(&run.ok()).unwrap();
        let text = |(trigger, snippet): (String, Value)| (trigger, expand_lines(&snippet["body"]));
        Self(snippets.into_iter().map(text).collect())
    }

    fn triggers(&self) -> Vec<&str> {
        self.0.keys().map(String::as_str).collect()
    }

    /// The text after each of the words of `triggers` is expanded in turn.
    #[track_caller]
    fn paste(&self, triggers: &str) -> String {
        let body = |trigger| {
            self.0
                .get(trigger)
                .unwrap_or_else(|| panic!("no `{trigger}`"))
        };
        triggers
            .split_whitespace()
            .map(|trigger| format!("{}\n", body(trigger)))
            .collect()
    }

    /// The snippets that the second trigger of `name` says it needs.
    fn needs(&self, name: &str) -> Vec<&str> {
        let first = self.0[&format!("{name}_only")]
            .lines()
            .next()
            .unwrap_or_default();
        let needs = first.strip_prefix(&format!("// {name} needs: "));
        needs.map_or(Vec::new(), |needs| needs.split(", ").collect())
    }

    /// The value of `expression` in a solution of `triggers`.
    #[track_caller]
    fn evaluate(&self, triggers: &str, expression: &str) -> String {
        run_strictly(&(self.paste(triggers) + &main_printing(expression)))
    }
}

fn main_printing(expression: &str) -> String {
    format!("fn main() {{ print!(\"{{:?}}\", {expression}); }}\n")
}

/// What `source` prints; it must compile with no warning.
#[track_caller]
fn run_strictly(source: &str) -> String {
    compile_and_run(source, &["--edition=2021", "-Dwarnings"], "")
}

fn expand_lines(lines: &Value) -> String {
    let lines = lines
        .as_array()
        .unwrap()
        .iter()
        .map(|line| line.as_str().unwrap());
    expand(&lines.collect::<Vec<_>>().join("\n"), &['$'])
}

/// The text of a snippet in which each of `special` must be escaped, and nothing else.
fn expand(snippet: &str, special: &[char]) -> String {
    let (mut chars, mut text) = (snippet.chars(), String::new());
    while let Some(c) = chars.next() {
        assert!(!special.contains(&c), "a bare {c} after {text}");
        let escaped = (c == '\\').then(|| chars.next().unwrap());
        assert!(
            escaped.is_none_or(|c| c == '\\' || special.contains(&c)),
            "{text}"
        );
        text.push(escaped.unwrap_or(c));
    }
    text
}
