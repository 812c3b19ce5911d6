//! `a.problem.toml`: what the browser sent about the problem of `a.rs`, and the user's choices for it.
//!
//! This is a stored format, which `docs/round.md` describes and `tests/stored/round` holds.

use super::config::{self, read_toml};
use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::text::decode;
use crate::testing::problem::{Problem, plain_file_name};
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::Duration;

const FORMAT: u32 = 1;
/// Each line of ours starts so. The user's own may then stand anywhere.
const OURS: &str = "received.";
const ADVICE: &str = "\
# Choices for this problem go here, such as `any-answer = true`, `tolerance = 1e-6`,
# `time-limit = 4` or `checker = \"check.rs\"`. Only the `received` lines are ever rewritten.
";

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct ProblemFile {
    pub received: Option<Received>,
    pub judge: Option<String>,
    #[serde(default, deserialize_with = "config::time_limit")]
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<NonZeroU32>,
    #[serde(default, deserialize_with = "config::tolerance")]
    pub tolerance: Option<f64>,
    pub ignore_case: Option<bool>,
    #[serde(default)]
    pub any_answer: bool,
    pub interactive: Option<bool>,
    pub checker: Option<PathBuf>,
    pub interactor: Option<PathBuf>,
    pub stress: Option<PathBuf>,
    pub against: Option<PathBuf>,
}

/// Keys that a later release adds here are ignored.
#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Received {
    pub format: u32,
    pub name: String,
    pub group: String,
    pub url: String,
    pub time_limit_ms: Option<NonZeroU32>,
    pub memory_limit_mb: Option<NonZeroU32>,
    pub interactive: bool,
    pub input_file: Option<String>,
    pub output_file: Option<String>,
    /// The checksum of each sample as it was sent, by the stem of its files.
    pub samples: BTreeMap<String, String>,
}

impl ProblemFile {
    pub fn path_for(solution: &Path) -> PathBuf {
        solution.with_extension("problem.toml")
    }

    /// The one for `solution`, or an empty one.
    pub fn of(solution: &Path, log: &ReadLog) -> Result<Self> {
        let path = Self::path_for(solution);
        log.add(&path);
        if !path.is_file() {
            return Ok(Self::default());
        }
        let mut file: Self = read_toml(&path)?;
        if file.received.as_ref().is_some_and(|received| received.format > FORMAT) {
            return Err(Error::new(format!("`{}` is from a later `bundle`", shown(&path)))
                .help("update `bundle`, or delete that file and send the problem again"));
        }
        let Self { checker, interactor, stress, against, .. } = &mut file;
        for program in [checker, interactor, stress, against].into_iter().flatten() {
            *program = path.with_file_name("").join(&*program);
        }
        Ok(file)
    }

    pub fn programs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.checker, &self.interactor, &self.stress, &self.against].into_iter().flatten()
    }
}

impl Received {
    /// The host of its address, in lower case.
    pub fn host(&self) -> Option<String> {
        let authority = self.url.split_once("://")?.1.split(['/', '?', '#']).next()?;
        Some(authority.rsplit('@').next()?.split(':').next()?.to_lowercase())
    }

    pub fn problem(&self) -> Problem {
        Problem {
            time_limit: self.time_limit_ms.map(|ms| Duration::from_millis(ms.get().into())),
            memory_limit: self.memory_limit_mb.map(|mb| u64::from(mb.get()) << 20),
            input_file: self.input_file.clone().and_then(plain_file_name),
            output_file: self.output_file.clone().and_then(plain_file_name),
            ..Problem::default()
        }
    }

    /// The file at `path`, with this in place of what was received before.
    pub fn written_into(&self, path: &Path) -> Result<String> {
        let old = if path.exists() { decode::read_file(path)?.text } else { ADVICE.to_owned() };
        // JSON's strings, numbers and truth values are TOML's too, given no control characters.
        let facts = [
            ("format", json!(FORMAT)),
            ("name", json!(self.name)),
            ("group", json!(self.group)),
            ("url", json!(self.url)),
            ("time-limit-ms", json!(self.time_limit_ms)),
            ("memory-limit-mb", json!(self.memory_limit_mb)),
            ("interactive", json!(self.interactive)),
            ("input-file", json!(self.input_file)),
            ("output-file", json!(self.output_file)),
        ];
        let facts = facts.iter().filter(|(_, value)| !value.is_null());
        let facts = facts.map(|(key, value)| format!("{OURS}{key} = {value}\n"));
        let samples = self.samples.iter();
        let samples =
            samples.map(|(stem, sum)| format!("{OURS}samples.{} = \"{sum}\"\n", json!(stem)));
        let theirs = old.lines().filter(|line| !line.trim_start().starts_with(OURS));
        let text =
            String::from_iter(facts.chain(samples).chain(theirs.map(|it| format!("{it}\n"))));
        match text.parse::<toml::Table>() {
            Ok(_) => Ok(text),
            Err(_) => Err(Error::new(format!("cannot update `{}`", shown(path)))
                .help(format!("write each received fact on a line that starts with `{OURS}`"))),
        }
    }
}
