//! Finds the samples that other tools have saved for a solution.

mod compete;
mod cph;
mod files;
mod given;
mod save;

pub use save::{create, save};

use super::problem::Problem;
use super::verdict::Case;
use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::text::decode;
use crate::project::{folder_of, manifest};
use files::Owner;
use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};

/// The extensions of the files that hold samples.
pub const EXTENSIONS: [&str; 7] = ["a", "ans", "in", "out", "prob", "txt", "yml"];

pub struct Sample {
    pub name: String,
    pub input: Data,
    pub answer: Option<Data>,
    /// What the file that holds it says.
    pub problem: Option<Problem>,
}

impl Sample {
    pub fn new(name: String, input: Data, answer: Option<Data>) -> Self {
        Self { name, input, answer, problem: None }
    }

    pub fn read(&self) -> Result<Case> {
        let answer = self.answer.as_ref().map(Data::read).transpose()?;
        Ok(Case { input: self.input.read()?, answer })
    }
}

pub struct Suite {
    pub samples: Vec<Sample>,
    /// For the samples that say nothing themselves, and for generated cases.
    pub problem: Problem,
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

/// The samples at `given`, or else in all the usual places for `solution`.
pub fn find(
    solution: Option<&Path>,
    given: Option<&Path>,
    has_interactor: bool,
    log: &ReadLog,
) -> Result<Suite> {
    let folder = folder_of(solution)?;
    let solution = solution.and_then(Path::file_name).map(|name| folder.join(name));
    let search =
        Search { solution: solution.as_deref(), has_interactor, log, problem: OnceCell::new() };
    let samples = match given {
        Some(place) => search.at(place)?,
        None => search.usual_places(&folder)?,
    };
    let problem = search.problem.into_inner().unwrap_or_default();
    Ok(Suite { samples, problem })
}

/// The error for a search that has found nothing.
pub fn none_found(solution: Option<&Path>, given: Option<&Path>) -> Error {
    if let Some(place) = given {
        return Error::new(format!("there is no sample in `{}`", shown(place)))
            .help("save one there as `1.in`, with its answer as `1.out`");
    }
    let (folder, stem) = (folder_of(solution).unwrap_or_default(), solution.map(files::stem));
    let mut places = Vec::new();
    if let Some(stem) = &stem {
        let beside = [".in", "-*.in", "_input*.txt"].map(|end| format!("{stem}{end}"));
        places.extend(beside.map(|name| folder.join(name)));
        places.push(folder.join(".cph").join(format!(".{stem}.rs_*.prob")));
        places.push(suite_folder(&folder).join(format!("{stem}.yml")));
    }
    places.push(folder.join("in*.txt"));
    places.extend(test_folders(&folder).iter().map(|tests| tests.join("*.in")));
    let places = Vec::from_iter(places.iter().map(|place| shown(place))).join("\n");
    let [input, answer] = ["in", "out"].map(|extension| match &stem {
        Some(stem) => shown(&folder.join(format!("{stem}.{extension}"))),
        None => format!("test/1.{extension}"),
    });
    Error::new("there is no sample to test with")
        .note(format!("these were looked for:\n{places}"))
        .help(format!(
            "save one as `{input}` with its answer as `{answer}`, or pass `--samples DIR`"
        ))
}

fn package_of(folder: &Path) -> Option<PathBuf> {
    Some(manifest::find(folder)?.parent()?.to_owned())
}

fn suite_folder(folder: &Path) -> PathBuf {
    package_of(folder).as_deref().unwrap_or(folder).join("testcases")
}

/// Only the first of these that has samples counts.
fn test_folders(folder: &Path) -> Vec<PathBuf> {
    // A file elsewhere under the package's folder is another problem's solution.
    let package = package_of(folder).filter(|package| folder.starts_with(package.join("src")));
    let homes = || [folder].into_iter().chain(package.as_deref());
    ["test", "tests"].iter().flat_map(|name| homes().map(move |home| home.join(name))).collect()
}

struct Search<'a> {
    /// Its absolute path, if it is a file.
    solution: Option<&'a Path>,
    has_interactor: bool,
    log: &'a ReadLog,
    /// The rules of the first saved problem, even if that has no sample.
    problem: OnceCell<Problem>,
}

impl Search<'_> {
    fn usual_places(&self, folder: &Path) -> Result<Vec<Sample>> {
        let mut samples = Vec::new();
        if let Some(solution) = self.solution {
            samples.extend(self.pairs_in(folder, |owner| owner == Owner::Solution));
            samples.extend(cph::samples(&folder.join(".cph"), solution, self)?);
            samples.extend(compete::samples(&suite_folder(folder), solution, self)?);
        }
        samples.extend(files::numbered(folder, self.solution, self.log));
        let homes = test_folders(folder).into_iter();
        let mut tests = homes.map(|home| self.pairs_in(&home, |owner| owner != Owner::Neighbour));
        samples.extend(tests.find(|found| !found.is_empty()).unwrap_or_default());
        Ok(samples)
    }

    fn at(&self, place: &Path) -> Result<Vec<Sample>> {
        self.log.add(place);
        let metadata = fs::metadata(place).map_err(|cause| Error::io("read", place, &cause))?;
        if !metadata.is_dir() {
            return match files::extension(place).as_str() {
                "yml" | "yaml" => compete::read(place, self),
                "prob" => cph::read(place, self),
                _ => {
                    given::refuse_archive(place)?;
                    let all = files::list(&folder_of(Some(place))?, self.log);
                    let sample = given::of_other_name(place, &all, self.log);
                    Ok(vec![sample.unwrap_or_else(|| files::pair(place, &all, self.log))])
                }
            };
        }
        let mut samples = self.pairs_in(place, |owner| owner != Owner::Neighbour);
        let [inputs, answers] = ["in", "out"].map(|name| files::list(&place.join(name), self.log));
        samples.extend(files::by_stem(&inputs, &answers, self.log));
        samples.extend(files::numbered(place, self.solution, self.log));
        let all = files::list(place, self.log);
        // Beside `1.in`, a `1.txt` is rather a note or an output.
        let others = all.iter().filter(|path| !all.contains(&path.with_extension("in")));
        samples.extend(others.filter_map(|input| given::of_other_name(input, &all, self.log)));
        if let Some(solution) = self.solution {
            samples.extend(cph::samples(place, solution, self)?);
            samples.extend(compete::samples(place, solution, self)?);
        }
        given::name_the_rest(place, &samples, self.log);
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

    /// For a file that says its problem is interactive: its samples are only transcripts.
    fn interactive(&self, path: &Path) -> Result<Vec<Sample>> {
        if self.has_interactor {
            return Ok(Vec::new());
        }
        let path = shown(path);
        Err(Error::new(format!("`{path}` is of an interactive problem, which samples cannot test"))
            .help("pass `--interactor PROGRAM`, or use `--run` and answer the program yourself"))
    }
}
