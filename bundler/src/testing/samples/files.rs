//! Samples that are a file of input, and a file with its answer.

use super::{Data, Sample};
use crate::base::error::shown;
use crate::base::read_log::ReadLog;
use crate::project::library::is_rust_file;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Where both exist, the `.out` is likely to be what a program printed.
const ANSWER_EXTENSIONS: [&str; 2] = ["ans", "out"];
/// How programs start on Linux and macOS, where a C compiler calls its product `a.out`.
const PROGRAM_MAGIC: [&[u8]; 2] = [b"\x7FELF", &[0xCF, 0xFA, 0xED, 0xFE]];

/// What online-judge-tools calls its samples, even if a generator has that name too.
const GENERATED_NAMES: [&str; 3] = ["hack", "random", "sample"];

/// Which solution a sample is named after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Solution,
    /// Another one in the same folder.
    Neighbour,
    Nobody,
}

/// The files in `folder`, with `2` before `10`.
pub fn list(folder: &Path, log: &ReadLog) -> Vec<PathBuf> {
    log.add(folder);
    let entries = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    // macOS leaves such a file beside each one that it puts in an archive.
    let mut files =
        Vec::from_iter(entries.filter(|path| path.is_file() && !stem(path).starts_with("._")));
    files.sort_by_cached_key(|path| {
        let stem = stem(path);
        let word = stem.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
        (word, stem.len(), path.clone())
    });
    files
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Tells whose each sample is: `a.in` and `a-1.in` are of `a.rs`, unless there is an `a-1.rs`.
pub fn owners(solution: Option<&Path>, log: &ReadLog) -> impl Fn(&Path) -> Owner + use<> {
    let name_of = |path: &Path| stem(path).to_lowercase();
    let beside = solution.and_then(Path::parent).map_or(Vec::new(), |folder| list(folder, log));
    let own = solution.map(name_of);
    let mut names =
        Vec::from_iter(beside.iter().filter(|path| is_rust_file(path)).map(|path| name_of(path)));
    // A received problem's samples stay its own, even while it has no solution.
    names.extend(
        beside.iter().filter_map(|path| Some(name_of(path).strip_suffix(".problem")?.to_owned())),
    );
    names.extend(own.clone());
    move |sample| {
        let sample = name_of(sample);
        let fits = |name: &&String| {
            sample
                .strip_prefix(*name)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '_', '.']))
        };
        match names.iter().filter(fits).max_by_key(|name| name.len()) {
            None => Owner::Nobody,
            name if name == own.as_ref() => Owner::Solution,
            Some(name) if GENERATED_NAMES.contains(&name.as_str()) => Owner::Nobody,
            Some(_) => Owner::Neighbour,
        }
    }
}

/// The sample of `input`, whose answer may be among `files`.
pub fn pair(input: &Path, files: &[PathBuf], log: &ReadLog) -> Sample {
    let with_extension = |wanted: &&str| {
        files.iter().find(|file| {
            file.file_stem() == input.file_stem()
                && extension(file) == *wanted
                && !starts_with_any(file, &PROGRAM_MAGIC)
        })
    };
    sample(input, ANSWER_EXTENSIONS.iter().find_map(with_extension), log)
}

/// A sample for each of `inputs`, whose answer has the same name but for the extension.
pub fn by_stem(inputs: &[PathBuf], answers: &[PathBuf], log: &ReadLog) -> Vec<Sample> {
    let answer =
        |input: &Path| answers.iter().find(|answer| answer.file_stem() == input.file_stem());
    let visible = inputs.iter().filter(|input| !stem(input).starts_with('.'));
    visible.map(|input| sample(input, answer(input), log)).collect()
}

/// CompetiTest's `a_input0.txt` with `a_output0.txt`, and cf-tool's `in1.txt` with `ans1.txt`.
pub fn numbered(folder: &Path, solution: Option<&Path>, log: &ReadLog) -> Vec<Sample> {
    let own = solution.map(stem).map(|stem| (format!("{stem}_input"), format!("{stem}_output")));
    let all = list(folder, log);
    let mut samples = Vec::new();
    for (input_name, answer_name) in own.into_iter().chain([("in".into(), "ans".into())]) {
        for input in all.iter().filter(|path| extension(path) == "txt") {
            let name = stem(input);
            if let Some(number) =
                name.strip_prefix(&input_name).filter(|it| it.parse::<u32>().is_ok())
            {
                let answer = folder.join(format!("{answer_name}{number}.txt"));
                let answer = all.iter().find(|path| **path == answer);
                // A lone `in1.txt` may be any problem's.
                if answer.is_some() || input_name != "in" {
                    samples.push(sample(input, answer, log));
                }
            }
        }
    }
    samples
}

pub fn sample(input: &Path, answer: Option<&PathBuf>, log: &ReadLog) -> Sample {
    log.add(input);
    answer.iter().for_each(|answer| log.add(answer));
    Sample::new(shown(input), Data::File(input.to_owned()), answer.cloned().map(Data::File))
}

pub fn starts_with_any(path: &Path, magic: &[&[u8]]) -> bool {
    let mut start = [0; 4];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && magic.iter().any(|magic| start.starts_with(magic))
}
