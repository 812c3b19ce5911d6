//! Finds the samples that other tools have saved for a solution.

mod compete;
mod cph;
mod files;

use super::compare::Tolerance;
use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::text::decode;
use crate::project::{folder_of, manifest};
use files::Owner;
use std::fs;
use std::path::{Path, PathBuf};

/// The extensions of the files that hold samples.
pub const EXTENSIONS: [&str; 6] = ["ans", "in", "out", "prob", "txt", "yml"];

pub struct Sample {
    pub name: String,
    pub input: Data,
    pub answer: Option<Data>,
    /// What the file that holds it asks for.
    pub tolerance: Option<Tolerance>,
}

pub enum Data {
    File(PathBuf),
    Text(String),
}

impl Data {
    /// As a judge would give it: UTF-8, with every line ended by `\n`.
    pub fn read(&self) -> Result<String> {
        let mut text = match self {
            // Test data may be larger than the limit on source files.
            Self::File(path) => {
                let bytes = fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
                decode::decode(path, bytes)?.text
            }
            Self::Text(text) => text.replace("\r\n", "\n"),
        };
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        Ok(text)
    }
}

/// The samples at `given`, or else in all the usual places for `solution`. There is at least one.
pub fn find(solution: Option<&Path>, given: Option<&Path>, log: &ReadLog) -> Result<Vec<Sample>> {
    let folder = folder_of(solution)?;
    let solution = solution.and_then(Path::file_name).map(|name| folder.join(name));
    let search = Search { solution: solution.as_deref(), log };
    let samples = match given {
        Some(place) => search.at(place)?,
        None => search.usual_places(&folder)?,
    };
    if !samples.is_empty() {
        return Ok(samples);
    }
    let stem = solution.as_deref().map_or("a".to_owned(), files::stem);
    Err(match given {
        Some(place) => Error::new(format!("there is no sample in `{}`", shown(place)))
            .help("save one there as `1.in`, with its answer as `1.out`"),
        None => Error::new("there is no sample to test with")
            .note(format!("none of these is there: `{stem}.in`, `{stem}-1.in`, `test/*.in`, `testcases/{stem}.yml`, or samples in `.cph`"))
            .help(format!("save one as `{stem}.in` with its answer as `{stem}.out`, or pass `--samples DIR`")),
    })
}

struct Search<'a> {
    /// Its absolute path, if it is a file.
    solution: Option<&'a Path>,
    log: &'a ReadLog,
}

impl Search<'_> {
    fn usual_places(&self, folder: &Path) -> Result<Vec<Sample>> {
        let manifest = manifest::find(folder);
        let package = manifest.as_deref().and_then(Path::parent);
        let mut samples = Vec::new();
        if let Some(solution) = self.solution {
            samples.extend(self.pairs_in(folder, |owner| owner == Owner::Solution));
            samples.extend(cph::samples(&folder.join(".cph"), solution, self.log)?);
            let suites = package.unwrap_or(folder).join("testcases");
            samples.extend(compete::samples(&suites, solution, self.log)?);
        }
        // A file elsewhere under the package's folder is another problem's solution.
        let package = package.filter(|package| folder.starts_with(package.join("src")));
        let homes = [folder].into_iter().chain(package);
        let mut tests =
            homes.map(|home| self.pairs_in(&home.join("test"), |owner| owner != Owner::Neighbour));
        samples.extend(tests.find(|found| !found.is_empty()).unwrap_or_default());
        Ok(samples)
    }

    fn at(&self, place: &Path) -> Result<Vec<Sample>> {
        self.log.add(place);
        let metadata = fs::metadata(place).map_err(|cause| Error::io("read", place, &cause))?;
        if !metadata.is_dir() {
            return match files::extension(place).as_str() {
                "yml" | "yaml" => compete::read(place, self.log),
                "prob" => cph::read(place, self.log),
                _ => Ok(vec![files::pair(
                    place,
                    &files::list(&folder_of(Some(place))?, self.log),
                    self.log,
                )]),
            };
        }
        let mut samples = self.pairs_in(place, |owner| owner != Owner::Neighbour);
        let [inputs, answers] = ["in", "out"].map(|name| files::list(&place.join(name), self.log));
        samples.extend(files::by_stem(&inputs, &answers, self.log));
        if let Some(solution) = self.solution {
            samples.extend(cph::samples(place, solution, self.log)?);
            samples.extend(compete::samples(place, solution, self.log)?);
        }
        Ok(samples)
    }

    /// A sample for each `.in` file in `folder` whose name `is_wanted`.
    fn pairs_in(&self, folder: &Path, is_wanted: impl Fn(Owner) -> bool) -> Vec<Sample> {
        let all = files::list(folder, self.log);
        let owner = files::owners(self.solution, self.log);
        let inputs =
            all.iter().filter(|path| files::extension(path) == "in" && is_wanted(owner(path)));
        inputs.map(|input| files::pair(input, &all, self.log)).collect()
    }
}

/// The error for a file of samples that says its problem is interactive.
fn interactive(path: &Path) -> Error {
    Error::new(format!("`{}` is of an interactive problem, which samples cannot test", shown(path)))
        .help("use `--run`, and answer the program yourself")
}
