//! The `bundle` command, used as a contestant would.

mod built_in;
mod cargo_settings;
mod check;
mod commands;
mod conditions;
mod config;
mod default_check;
mod dependencies;
mod errors;
mod features;
mod files;
mod folder;
mod helpers;
mod hints;
mod judges;
mod judges_rust;
mod judging;
mod large_libraries;
mod libraries;
mod limits;
mod listening;
mod memory;
mod noise;
mod output;
mod overwriting;
mod plain_code;
mod prelude;
mod procedural;
mod pruning;
mod quick_builds;
mod rebundling;
mod refreshing;
mod run;
mod samples;
mod sizes;
mod staleness;
mod starter;
mod usage_hints;
mod verdicts;
mod watch;

/// A solution that uses a built-in snippet, and prints 24.
const SOLUTION: &str = "\
use snippets::binpow::binpow;

fn main() {
    println!(\"{}\", binpow(2, 10, 1000)); // größe 答え
}
";

/// `starter` with `body` written into its empty `main`.
fn solved(starter: &str, body: &str) -> String {
    assert!(starter.starts_with("fn main() {}\n"));
    starter.replacen("{}", &format!("{{ {body} }}"), 1)
}
