//! Recognises the calls of the built-in snippets that people type, and that do not compile.

use crate::compiler::Complaint;
use serde::Deserialize;
use std::sync::LazyLock;

static SLIPS: LazyLock<Option<Slips>> =
    LazyLock::new(|| toml::from_str(include_str!("../../../slips.toml")).ok());

#[derive(Deserialize)]
struct Slips {
    slip: Vec<Slip>,
}

/// A row of the guide's table. `slips.toml` explains the fields.
#[derive(Deserialize)]
struct Slip {
    instead: String,
    snippet: String,
    write: String,
    #[serde(default)]
    signs: Vec<Sign>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Sign {
    code: Option<String>,
    says: Option<String>,
    at: Option<String>,
    line: Option<String>,
    call: Option<String>,
    defined_in: Option<String>,
}

/// The guide's replacement for the code that rustc complains of.
pub fn hint(complaint: &Complaint) -> Option<String> {
    let says = without_modules(&complaint.text);
    let is_shown = |slip: &&Slip| slip.signs.iter().any(|sign| sign.fits(complaint, &says));
    let Slip { instead, snippet, write, .. } = SLIPS.as_ref()?.slip.iter().find(is_shown)?;
    Some(format!("instead of {instead}, write `{write}` (snippet `{snippet}`)"))
}

impl Sign {
    fn fits(&self, complaint: &Complaint, says: &str) -> bool {
        let is = |patterns: &Option<String>, text: &str| {
            patterns.as_ref().is_none_or(|all| all.split('|').any(|it| matches(it, text)))
        };
        let file = complaint.defined_in.as_ref().map(|path| path.to_string_lossy());
        is(&self.code, complaint.code)
            && says.lines().any(|line| is(&self.says, line))
            && is(&self.at, complaint.marked)
            && is(&self.line, complaint.line)
            && is(&self.call, if complaint.is_defined_elsewhere { "" } else { complaint.call })
            && is(&self.defined_in, &file.unwrap_or_default())
    }
}

/// Whether `pattern` is all of `text`, where a `%` stands for any characters.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('%') else { return pattern == text };
    let (middle, last) = rest.rsplit_once('%').unwrap_or(("", rest));
    let inner = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    let skip = |inner| {
        middle.split('%').try_fold(inner, |text: &str, part| Some(text.split_once(part)?.1))
    };
    inner.and_then(skip).is_some()
}

/// rustc writes `ModInt` or `snippets::modint::ModInt`, as the names in scope allow.
fn without_modules(text: &str) -> String {
    let trimmed = text.split_inclusive("::").map(|piece| {
        let path = piece.strip_suffix("::").unwrap_or_default();
        let rest = path.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        if path[rest.len()..].starts_with(char::is_lowercase) { rest } else { piece }
    });
    trimmed.collect()
}
