//! `bundle export`, and the libraries that it reads.

mod advice;
mod annotations;
mod bodies;
mod built_in;
mod editors;
mod files;
mod formats;
#[cfg(target_os = "linux")]
mod install;
mod released;
mod sharing;
mod tricky;

use serde_json::Value;
use snipbundle_tests::{compile_and_run, run, Sandbox};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// All built-in snippets. An export takes seconds, so the tests share these.
static LEAN: LazyLock<Export> = LazyLock::new(|| Export::of(&Sandbox::new(), ""));
static TUNED: LazyLock<Export> = LazyLock::new(|| Export::of(&Sandbox::new(), "--tuned"));

/// A few of them, for the quick tests.
static FEW: LazyLock<Export> = LazyLock::new(|| {
    Export::of(
        &Sandbox::new(),
        "modint binom derangements dynmodint euler linalg binpow",
    )
});

/// What each trigger expands to.
struct Export(BTreeMap<String, String>);

impl Export {
    /// Runs `bundle export vscode` with `arguments`, which must leave no snippet out.
    #[track_caller]
    fn of(sandbox: &Sandbox, arguments: &str) -> Self {
        let run = sandbox.bundle(&format!("export vscode {arguments}"));
        assert_eq!(run.stderr, "");
        Self::parse(&run.ok())
    }

    fn parse(json: &str) -> Self {
        let snippets: BTreeMap<String, Value> = serde_json::from_str(json).unwrap();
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

    /// Whether the second trigger of `name` says that it goes below `modint`.
    fn takes_a_modint(&self, name: &str) -> bool {
        self.0[&format!("{name}_only")]
            .contains(&format!("// {name} goes below the trigger modint\n"))
    }

    /// What a user has after `first`, and the second triggers of `names` and of what their comments
    /// list, as far as the file lacks those.
    fn combine(&self, first: &str, names: &[&str]) -> String {
        let mut text = self.paste(first);
        for name in names
            .iter()
            .flat_map(|name| [self.needs(name), vec![name]].concat())
        {
            if !modules_in(&text).contains(&name) {
                text += &self.paste(&format!("{name}_only"));
            }
        }
        text
    }

    /// The second trigger of `name`, with no more than its comment asks for.
    fn with_its_needs(&self, name: &str) -> String {
        self.combine(
            if self.takes_a_modint(name) {
                "modint"
            } else {
                ""
            },
            &[name],
        )
    }

    /// The value of `expression` in a solution of `triggers`.
    #[track_caller]
    fn evaluate(&self, triggers: &str, expression: &str) -> String {
        run_strictly(&(self.paste(triggers) + &main_printing(expression)))
    }
}

/// The modules that triggers have put in the root of `text`.
fn modules_in(text: &str) -> Vec<&str> {
    let declarations = text
        .split("#[allow(warnings")
        .filter_map(|rest| rest.lines().nth(1));
    let names = declarations.filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(" {"));
    names.map(|name| name.trim_start_matches("r#")).collect()
}

/// Checks that `text` has each module that it names, once. This takes no compiler, so it can try
/// every combination.
#[track_caller]
fn assert_complete(text: &str, what: &str) {
    let mut known = BTreeSet::new();
    let aliases = text
        .lines()
        .filter_map(|it| it.strip_prefix("use self::")?.split_once(" as "));
    for name in modules_in(text)
        .into_iter()
        .chain(aliases.map(|it| it.1.trim_end_matches(';')))
    {
        assert!(known.insert(name), "{what} has `{name}` twice");
    }
    for path in text.split("crate::").skip(1) {
        let name = path
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
            .unwrap();
        let is_macro = || text.contains(&format!("macro_rules! {name} "));
        assert!(known.contains(name) || is_macro(), "{what} lacks `{name}`");
    }
}

#[track_caller]
fn assert_compiles(source: &str, edition: &str) {
    let judge = Sandbox::new();
    judge.write("main.rs", format!("{source}fn main() {{}}\n"));
    let flags = [
        "--emit=metadata",
        "-Dwarnings",
        "main.rs",
        "--edition",
        edition,
    ];
    run(judge.command("rustc").args(flags), b"").ok();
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
