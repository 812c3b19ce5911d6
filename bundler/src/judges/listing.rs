//! The profiles as `bundle judges` shows them.

use super::{JudgeCrate, Judges};
use crate::syntax::lexer;
use std::fmt;

/// The structs and enums that `items` define.
fn type_names(items: &str) -> Vec<String> {
    let Ok(lexed) = lexer::lex(items) else { return Vec::new() };
    let names = (0..lexed.tokens.len())
        .filter(|&index| matches!(lexed.before(index, 1), "struct" | "enum"));
    names.map(|index| lexed.word(index).to_owned()).collect()
}

impl fmt::Display for Judges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for judge in self.0.values() {
            let list = |items: Vec<String>| {
                if items.is_empty() { "none".to_owned() } else { items.join(", ") }
            };
            let versioned = |(name, krate): (&String, &JudgeCrate)| {
                format!("{name} {}", krate.version())
                    .replace('^', "")
                    .replace(" =", " ")
                    .replace(" *", "")
            };
            let facts = [
                ("rust", judge.rust.clone()),
                (
                    "editions",
                    judge
                        .editions
                        .as_ref()
                        .map(|editions| list(editions.iter().map(ToString::to_string).collect())),
                ),
                ("limit", judge.size_limit().map(|it| format!("{} {}", it.amount, it.unit))),
                ("crlf", (judge.crlf == Some(true)).then(|| "a line end counts twice".to_owned())),
                ("flags", judge.flags.as_ref().map(|flags| flags.join(" "))),
                ("system", judge.os().map(str::to_owned)),
                ("stack", judge.stack.map(|mb| format!("{mb} MB"))),
                ("supplies", judge.supplies.as_deref().map(|items| list(type_names(items)))),
                (
                    "crates",
                    judge
                        .crates
                        .as_ref()
                        .map(|crates| list(crates.iter().map(versioned).collect())),
                ),
                ("main", judge.main.map(|main| if main { "needed" } else { "none" }.to_owned())),
            ];
            writeln!(f, "{}", judge.name)?;
            for (fact, value) in facts {
                match (value, judge.basis(fact)) {
                    (Some(value), Some(basis)) => writeln!(f, "  {fact:<9} {value}  ({basis})")?,
                    _ if matches!(
                        fact,
                        "crlf" | "flags" | "system" | "stack" | "supplies" | "main"
                    ) => {}
                    _ => writeln!(f, "  {fact:<9} unknown")?,
                }
            }
        }
        Ok(())
    }
}
