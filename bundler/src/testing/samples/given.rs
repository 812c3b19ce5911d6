//! What only `--samples` looks for, and what it must say that it leaves out.

use super::{Data, Sample, files};
use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::report;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const ARCHIVES: [&str; 9] = ["7z", "bz2", "gz", "rar", "tar", "tgz", "xz", "zip", "zst"];
/// How zip and gzip files start, whatever a download is called.
const ARCHIVE_MAGIC: [&[u8]; 2] = [b"PK\x03\x04", b"\x1F\x8B"];
const DATA: [&str; 6] = ["a", "ans", "dat", "in", "out", "txt"];

fn is_archive(path: &Path) -> bool {
    ARCHIVES.contains(&files::extension(path).as_str())
        || files::starts_with_any(path, &ARCHIVE_MAGIC)
}

pub fn refuse_archive(path: &Path) -> Result<()> {
    match is_archive(path) {
        true => Err(Error::new(format!("`{}` is an archive", shown(path)))
            .help("unpack it, and give the folder to `--samples`")),
        false => Ok(()),
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The sample of `input`, if it is Polygon's `01`, a heuristic contest's `0000.txt`, or `input.txt`
/// with perhaps a number. Its answer may be among `all`.
pub fn of_other_name(input: &Path, all: &[PathBuf], log: &ReadLog) -> Option<Sample> {
    let name = name_of(input);
    let stem = name.strip_suffix(".txt");
    let suffix = stem.and_then(|stem| stem.strip_prefix("input"));
    let answers = match suffix {
        Some(it) if it.is_empty() || is_number(it.trim_start_matches(['-', '_'])) => {
            vec![format!("output{it}.txt")]
        }
        _ if is_number(stem.unwrap_or(&name)) => {
            ["a", "ans", "out"].map(|it| format!("{}.{it}", stem.unwrap_or(&name))).into()
        }
        _ => return None,
    };
    let answer = answers.iter().find_map(|answer| all.iter().find(|it| name_of(it) == *answer));
    Some(files::sample(input, answer, log))
}

/// Names what looks like test data in `folder`, and is in none of `samples`.
pub fn name_the_rest(folder: &Path, samples: &[Sample], log: &ReadLog) {
    let data = samples.iter().flat_map(|sample| [Some(&sample.input), sample.answer.as_ref()]);
    let used = BTreeSet::from_iter(data.filter_map(|data| match data? {
        Data::File(path) => Some(path.as_path()),
        Data::Text(_) => None,
    }));
    let is_data = |path: &PathBuf| {
        DATA.contains(&files::extension(path).as_str()) || is_number(&name_of(path))
    };
    // A program's `1.out` beside the answer `1.ans` is no sample.
    let is_unused = |path: &PathBuf| {
        let is_output =
            files::extension(path) == "out" && used.contains(&*path.with_extension("ans"));
        !is_output && !used.contains(path.as_path())
    };
    let all = files::list(folder, log);
    for archive in all.iter().filter(|path| ARCHIVES.contains(&files::extension(path).as_str())) {
        report::note(format_args!(
            "`{}` is left out; unpack it to use its samples",
            shown(archive)
        ));
    }
    let mut rest =
        Vec::from_iter(all.iter().filter(|it| is_data(it) && is_unused(it)).map(|it| shown(it)));
    let entries = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    for subfolder in BTreeSet::from_iter(entries.filter(|path| path.is_dir())) {
        let inner = files::list(&subfolder, &ReadLog::default());
        let unused = Vec::from_iter(inner.iter().filter(|it| is_data(it) && is_unused(it)));
        if inner.iter().any(|path| used.contains(path.as_path())) {
            rest.extend(unused.into_iter().map(|path| shown(path)));
        } else if !unused.is_empty() {
            rest.push(shown(&subfolder) + std::path::MAIN_SEPARATOR_STR);
        }
    }
    if !rest.is_empty() {
        report::note(format_args!(
            "left out, as another solution's or not named as a sample is: {}; `--samples` takes any one file or folder",
            rest.join(", ")
        ));
    }
}
