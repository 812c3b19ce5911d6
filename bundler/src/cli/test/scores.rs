//! The `Score = N` of a checker or an interactor: each sample's, the total, and the change since the last run.

use crate::base::{cache, file};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

const DECIMALS: usize = 9;
const UNIT: i128 = 10_i128.pow(DECIMALS as u32);
/// The solutions whose last scores are remembered.
const KEPT: usize = 64;

/// In billionths, so that sums of large whole numbers and of decimals are both exact.
#[derive(Clone, Copy, PartialEq)]
pub struct Score(i128);

impl Score {
    /// The last one in `message`, and the message without it.
    pub fn split_off(message: &str) -> (Option<Self>, String) {
        let mut lines = Vec::from_iter(message.lines());
        let last =
            lines.iter().enumerate().rev().find_map(|(at, line)| Some((at, Self::in_line(line)?)));
        if let Some((at, _)) = last.filter(|&(at, _)| lines[at].split_whitespace().count() <= 3) {
            lines.remove(at);
        }
        (last.map(|(_, score)| score), lines.join("\n"))
    }

    fn in_line(line: &str) -> Option<Self> {
        let rest = line.rsplit_once("Score")?.1.trim_start().strip_prefix('=')?;
        let number = rest.split_whitespace().next()?.trim_end_matches([',', ';', '.']);
        let whole = number.parse::<i128>().ok().and_then(|whole| whole.checked_mul(UNIT));
        let real = || number.parse::<f64>().ok().filter(|real| real.is_finite());
        let rounded = |real: f64| format!("{real:.DECIMALS$}").replace('.', "").parse().ok();
        whole.or_else(|| real().and_then(rounded)).map(Self)
    }

    /// With its change, if there is a score `before`.
    fn since(self, before: Option<Self>) -> String {
        match before.map(|before| self.0.saturating_sub(before.0)) {
            None => self.to_string(),
            Some(0) => format!("{self} (no change)"),
            Some(change) => {
                format!("{self} ({}{})", if change > 0 { "+" } else { "" }, Self(change))
            }
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = ((self.0 / UNIT).abs(), (self.0 % UNIT).abs());
        let fraction = format!(".{fraction:0DECIMALS$}");
        let sign = if self.0 < 0 { "-" } else { "" };
        write!(f, "{sign}{whole}{}", fraction.trim_end_matches('0').trim_end_matches('.'))
    }
}

/// By the key of each sample's input, so that a sample that is renamed or edited is not mistaken.
type ByInput = BTreeMap<String, i128>;

pub struct Scores {
    record: Option<PathBuf>,
    before: ByInput,
    now: Vec<(String, Score)>,
}

impl Scores {
    pub fn of(solution: Option<&Path>) -> Self {
        let solution = solution.and_then(|path| path.canonicalize().ok());
        let record =
            solution.and_then(|it| Some(cache::folder("scores").ok()?.join(cache::key(it))));
        let before =
            record.as_ref().and_then(|it| serde_json::from_slice(&fs::read(it).ok()?).ok());
        Self { record, before: before.unwrap_or_default(), now: Vec::new() }
    }

    /// Returns it as it is shown.
    pub fn add(&mut self, input: &str, score: Score) -> String {
        let key = cache::key(input);
        let before = self.before.get(&key).copied().map(Score);
        self.now.push((key, score));
        score.since(before)
    }

    /// The total, if there is a score. It has a change if each sample had a score the last time.
    pub fn finish(self) -> Option<String> {
        let total = self.now.iter().map(|(_, score)| score.0).reduce(i128::saturating_add)?;
        let mut earlier = self.now.iter().map(|(key, _)| self.before.get(key));
        let before = earlier.try_fold(0, |sum: i128, score| Some(sum.saturating_add(*score?)));
        let now = ByInput::from_iter(self.now.into_iter().map(|(key, score)| (key, score.0)));
        if let Some((record, json)) = self.record.zip(serde_json::to_vec(&now).ok()) {
            // Without it, the next run shows no change.
            let _ = file::write_atomically(&record, &json);
            record.parent().into_iter().for_each(|root| drop(cache::trim(root, KEPT, "")));
        }
        Some(Score(total).since(before.map(Score)))
    }
}
