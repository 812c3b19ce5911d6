//! A problem as Competitive Companion describes it. All of it is text from a web page.

use crate::cli::problem_file::Received;
use crate::testing::problem::plain_file_name;
use crate::testing::verdict::Case;
use serde::Deserialize;
use std::num::NonZeroU32;

const MAX_SAMPLES: usize = 200;
const MAX_TEXT_CHARS: usize = 300;
const MAX_NAME_CHARS: usize = 40;
/// What Cargo, Rust or Windows keeps for itself. So are `com1`, `lpt1` and the like.
const RESERVED_NAMES: [&str; 11] =
    ["aux", "build", "con", "deps", "examples", "incremental", "lib", "main", "mod", "nul", "prn"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Sent {
    name: String,
    group: Option<String>,
    url: Option<String>,
    interactive: Option<bool>,
    time_limit: Option<f64>,
    memory_limit: Option<f64>,
    tests: Vec<Test>,
    input: Option<Stream>,
    output: Option<Stream>,
    pub batch: Option<Batch>,
}

#[derive(Deserialize)]
struct Test {
    input: String,
    output: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stream {
    file_name: Option<String>,
}

/// The problems of a contest, which are sent one by one.
#[derive(Deserialize)]
pub struct Batch {
    pub id: String,
    pub size: usize,
}

impl Sent {
    pub fn parse(body: &[u8]) -> Result<Self, String> {
        let json = body.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(body);
        let sent: Self = serde_json::from_slice(json).map_err(|it| printable(&it.to_string()))?;
        if sent.tests.len() > MAX_SAMPLES {
            return Err(format!("it has over {MAX_SAMPLES} samples"));
        }
        Ok(sent)
    }

    /// What is stored, but for the samples.
    pub fn facts(&self) -> Received {
        let text = |text: &Option<String>| printable(text.as_deref().unwrap_or_default());
        // A limit that the extension could not read is 0 or null.
        let limit = |amount: Option<f64>| NonZeroU32::new(amount? as u32);
        let file = |stream: &Option<Stream>| plain_file_name(stream.as_ref()?.file_name.clone()?);
        Received {
            name: printable(&self.name),
            group: text(&self.group),
            url: text(&self.url),
            time_limit_ms: limit(self.time_limit),
            memory_limit_mb: limit(self.memory_limit),
            interactive: self.interactive == Some(true),
            input_file: file(&self.input),
            output_file: file(&self.output),
            ..Received::default()
        }
    }

    /// None for an interactive problem, whose samples are transcripts.
    pub fn cases(&self) -> Vec<Case> {
        let tests = self.tests.iter().filter(|_| self.interactive != Some(true));
        let cases = tests.map(|Test { input, output }| {
            let answer = output.as_deref().filter(|answer| !answer.trim().is_empty());
            Case::of(input.as_bytes(), answer.map(str::as_bytes))
        });
        cases.filter(|case| case.answer.is_some() || !case.input.trim().is_empty()).collect()
    }
}

/// One line of modest length, with nothing that a terminal would obey or reorder.
pub fn printable(text: &str) -> String {
    let is_command =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let chars = text.chars().take(MAX_TEXT_CHARS).map(|c| if is_command(c) { ' ' } else { c });
    String::from_iter(chars).trim().to_owned()
}

/// The stem of a task's files: the letter in `title`, or else its words. Only letters, digits and `_`.
pub fn task_name(title: &str) -> String {
    let lower = letter(title).unwrap_or(title).to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let name = String::from_iter(Vec::from_iter(words).join("_").chars().take(MAX_NAME_CHARS));
    let is_device = name.len() == 4
        && name.ends_with(|c: char| c.is_ascii_digit())
        && (name.starts_with("com") || name.starts_with("lpt"));
    match name.trim_end_matches('_') {
        "" => "task".to_owned(),
        name if is_device || RESERVED_NAMES.contains(&name) => format!("{name}_task"),
        name => name.to_owned(),
    }
}

/// The start of `G. Title`, `F2 - Title` or AtCoder's `Ex - Title`, but not of `A + B` or `Mr. Bean`.
fn letter(title: &str) -> Option<&str> {
    let (start, rest) = title.split_at(title.find(|c: char| !c.is_ascii_alphanumeric())?);
    let digits = start.strip_prefix(|c: char| c.is_ascii_uppercase())?;
    let is_letter = start == "Ex" || digits.bytes().all(|byte| byte.is_ascii_digit());
    let is_set_off = [". ", " - ", ": ", ") "].iter().any(|mark| rest.starts_with(mark));
    (is_letter && is_set_off).then_some(start)
}
