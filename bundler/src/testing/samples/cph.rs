//! The samples of Competitive Programming Helper, for VS Code: `.cph/.a.rs_HASH.prob`.

use super::{Data, Sample, Search, files};
use crate::base::error::{Error, Result, shown};
use crate::base::report;
use crate::base::text::decode;
use crate::testing::problem::{Problem, SavedChecker, plain_file_name};
use serde::Deserialize;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The limits that CPH writes into a problem made by hand, in milliseconds and MB.
const STAND_INS: [f64; 2] = [3000.0, 1024.0];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Saved {
    #[serde(default)]
    interactive: bool,
    /// Whether it was made by hand.
    #[serde(default)]
    local: bool,
    tests: Vec<Test>,
    /// In milliseconds.
    time_limit: Option<f64>,
    /// In MB.
    memory_limit: Option<f64>,
    input: Option<Stream>,
    output: Option<Stream>,
    custom_checker_path: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stream {
    file_name: Option<String>,
}

#[derive(Deserialize)]
struct Test {
    input: String,
    #[serde(default)]
    output: String,
}

/// The samples that `folder` has for `solution`.
pub(super) fn samples(folder: &Path, solution: &Path, search: &Search) -> Result<Vec<Sample>> {
    let log = search.log;
    let name = solution.file_name().unwrap_or_default().to_string_lossy();
    let is_its = |path: &PathBuf| {
        let stem = files::stem(path);
        let source = stem.rsplit_once('_').map(|(source, _hash)| source.trim_start_matches('.'));
        files::extension(path) == "prob" && source == Some(&name)
    };
    let candidates =
        files::list(folder, log).into_iter().filter(is_its).inspect(|path| log.add(path));
    let mut candidates = Vec::from_iter(candidates.map(|path| (source_of(&path), path)));
    candidates.sort_by_key(|(_, path)| path.metadata().and_then(|it| it.modified()).ok());
    let newest = |fits: &dyn Fn(&Path) -> bool| {
        candidates.iter().rfind(|(source, _)| source.as_deref().is_none_or(fits))
    };
    let own = solution.canonicalize().ok();
    if let Some((_, path)) = newest(&|source| source.canonicalize().ok() == own) {
        return read(path, search);
    }
    // A folder that has been moved takes its `.cph` along.
    let is_beside = folder.canonicalize().is_ok_and(|it| it == solution.with_file_name(".cph"));
    if let Some((Some(source), path)) = newest(&|source| is_beside && !source.exists()) {
        report::note(format_args!(
            "CPH saved these samples for `{}`, which is gone",
            shown(source)
        ));
        return read(path, search);
    }
    if let Some((Some(source), _)) = candidates.last() {
        report::note(format_args!("CPH's samples for `{}` are not used", shown(source)));
    }
    Ok(Vec::new())
}

/// The solution that the problem at `path` was saved for.
fn source_of(path: &Path) -> Option<PathBuf> {
    let problem: serde_json::Value =
        serde_json::from_str(&decode::read_file(path).ok()?.text).ok()?;
    Some(problem["srcPath"].as_str()?.into())
}

pub(super) fn read(path: &Path, search: &Search) -> Result<Vec<Sample>> {
    search.log.add(path);
    let file = decode::read_file(path)?;
    let saved: Saved = serde_json::from_str(&file.text).map_err(|cause| {
        let above = file.text.split_inclusive('\n').take(cause.line().saturating_sub(1));
        let offset = above.map(str::len).sum::<usize>() + cause.column().saturating_sub(1);
        Error::new(format!("`{}` is not a problem of CPH: {cause}", shown(path)))
            .at(file.location(offset))
            .help("delete it and fetch the problem again")
    })?;
    let file_name = |stream: Option<Stream>| plain_file_name(stream?.file_name?);
    let limit = |amount: Option<f64>, stand_in| {
        amount.filter(|&it| it >= 1.0 && !(saved.local && it == stand_in)).map(|it| it as u64)
    };
    let checker = saved.custom_checker_path.filter(|path| !path.trim().is_empty());
    let problem = Problem {
        time_limit: limit(saved.time_limit, STAND_INS[0]).map(Duration::from_millis),
        memory_limit: limit(saved.memory_limit, STAND_INS[1]).map(|mb| mb.saturating_mul(1 << 20)),
        checker: checker.map(|path| SavedChecker::Cph(path.trim().into())),
        input_file: file_name(saved.input),
        output_file: file_name(saved.output),
        ..Problem::default()
    };
    search.problem.get_or_init(|| problem.clone());
    if saved.interactive {
        return search.interactive(path);
    }
    let sample = |(number, Test { input, output })| Sample {
        name: format!("cph {number}"),
        input: Data::Text(input),
        answer: (!output.trim().is_empty()).then_some(Data::Text(output)),
        problem: Some(problem.clone()),
    };
    // A new problem starts with one blank test.
    let is_filled = |(_, test): &(usize, Test)| {
        !(test.input.trim().is_empty() && test.output.trim().is_empty())
    };
    Ok((1..).zip(saved.tests).filter(is_filled).map(sample).collect())
}
