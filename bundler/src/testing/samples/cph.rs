//! The samples of Competitive Programming Helper, for VS Code: `.cph/.a.rs_HASH.prob`.

use super::{Data, Sample, files};
use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::text::decode;
use serde::Deserialize;
use std::path::{Path, PathBuf};

#[derive(Deserialize)]
struct Problem {
    #[serde(default)]
    interactive: bool,
    tests: Vec<Test>,
}

#[derive(Deserialize)]
struct Test {
    input: String,
    #[serde(default)]
    output: String,
}

/// The samples that `folder` has for `solution`.
pub fn samples(folder: &Path, solution: &Path, log: &ReadLog) -> Result<Vec<Sample>> {
    let name = solution.file_name().unwrap_or_default().to_string_lossy();
    let is_its = |path: &PathBuf| {
        let stem = files::stem(path);
        let source = stem.rsplit_once('_').map(|(source, _hash)| source.trim_start_matches('.'));
        files::extension(path) == "prob" && source == Some(&name)
    };
    // The hash is of the solution's path, so a folder that has been moved has older files too.
    let candidates =
        files::list(folder, log).into_iter().filter(is_its).inspect(|path| log.add(path));
    let newest = candidates.max_by_key(|path| path.metadata().and_then(|it| it.modified()).ok());
    newest.map_or(Ok(Vec::new()), |path| read(&path, log))
}

pub fn read(path: &Path, log: &ReadLog) -> Result<Vec<Sample>> {
    log.add(path);
    let file = decode::read_file(path)?;
    let problem: Problem = serde_json::from_str(&file.text).map_err(|cause| {
        let above = file.text.split_inclusive('\n').take(cause.line().saturating_sub(1));
        let offset = above.map(str::len).sum::<usize>() + cause.column().saturating_sub(1);
        Error::new(format!("`{}` is not a problem of CPH: {cause}", shown(path)))
            .at(file.location(offset))
            .help("delete it and fetch the problem again")
    })?;
    if problem.interactive {
        return Err(super::interactive(path));
    }
    let sample = |(number, Test { input, output })| Sample {
        name: format!("cph {number}"),
        input: Data::Text(input),
        answer: (!output.trim().is_empty()).then_some(Data::Text(output)),
        tolerance: None,
    };
    // A new problem starts with one blank test.
    let is_filled = |(_, test): &(usize, Test)| {
        !(test.input.trim().is_empty() && test.output.trim().is_empty())
    };
    Ok((1..).zip(problem.tests).filter(is_filled).map(sample).collect())
}
