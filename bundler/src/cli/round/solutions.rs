//! Tells the solutions in a folder from its checkers, generators, modules and submissions.

use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::text::decode;
use crate::cli::problem_file::ProblemFile;
use crate::cli::settings::Settings;
use crate::cli::{Options, new, overwrite};
use crate::project::library::is_rust_file;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file with one of these words in its name, as `gen.rs` or `a_brute2.rs`, is taken for a helper.
const HELPER_WORDS: [&str; 21] = [
    "brute",
    "bruteforce",
    "build",
    "check",
    "checker",
    "gen",
    "generate",
    "generator",
    "grader",
    "interact",
    "interactor",
    "judge",
    "naive",
    "ref",
    "reference",
    "scorer",
    "slow",
    "stress",
    "stupid",
    "template",
    "validator",
];

#[derive(Clone)]
pub struct Folder(PathBuf);

pub struct Solution {
    pub path: PathBuf,
    pub saved: SystemTime,
    /// Whether it is more than the template.
    pub is_started: bool,
}

impl Folder {
    pub fn new(path: &Path) -> Result<Self> {
        let whole = dunce::canonicalize(path).or_else(|_| std::path::absolute(path));
        whole.map(Self).map_err(|cause| Error::io("read", path, &cause))
    }

    /// Where new tasks go.
    pub fn home(&self) -> PathBuf {
        let is_project = self.0.join("Cargo.toml").is_file();
        if is_project { self.0.join("src").join("bin") } else { self.0.clone() }
    }

    /// What a new task starts with.
    pub fn template(&self, settings: &Settings) -> Result<String> {
        new::task_text(&self.0, settings)
    }

    /// Each `NAME.rs` and `NAME/main.rs` in the folder and its `src/bin`. So `src/main.rs` too.
    pub fn rust_files(&self, log: &ReadLog) -> Vec<PathBuf> {
        let places = [self.0.clone(), self.0.join("src").join("bin")];
        let entries = places.iter().inspect(|place| log.add(place)).flat_map(|it| it.read_dir());
        // Editors keep locks and backups in hidden files.
        let entries = entries.flatten().flatten();
        let entries = entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
        let files =
            entries.map(|it| it.path()).map(|it| if it.is_dir() { it.join("main.rs") } else { it });
        files.filter(|path| is_rust_file(path)).collect()
    }

    /// The one that was saved last comes last.
    pub fn solutions(&self, options: &Options, log: &ReadLog) -> Result<Vec<Solution>> {
        let mut files = self.rust_files(log);
        let settings = Settings::new(options, &self.home(), log)?;
        let template = self.template(&settings)?;
        let Options { checker, interactor, stress, against, output, .. } = options;
        let named = [checker, interactor, stress, against, output, &settings.template];
        let mut others = Vec::from_iter(named.into_iter().flatten().cloned());
        // A fault in a problem's file is reported when that problem's turn comes.
        for problem in files.iter().flat_map(|path| ProblemFile::of(path, log)) {
            others.extend(problem.programs().cloned());
        }
        let others = Vec::from_iter(others.iter().flat_map(|path| path.canonicalize()));
        files.retain(|path| {
            !is_named_as_helper(path) && !path.canonicalize().is_ok_and(|it| others.contains(&it))
        });
        let solution = |path: PathBuf| {
            log.add(&path);
            let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
            // A file that cannot be read is a solution, so that the user hears why.
            let file = decode::read_file(&path).ok();
            if file
                .as_ref()
                .is_some_and(|it| !may_be_program(&it.text) || overwrite::has_receipt(it))
            {
                return None;
            }
            let is_started = file.is_none_or(|file| file.text.trim() != template.trim());
            Some(Solution { saved: metadata.modified().ok()?, path, is_started })
        };
        let mut solutions = Vec::from_iter(files.into_iter().filter_map(solution));
        solutions.sort_by(|a, b| (a.saved, &a.path).cmp(&(b.saved, &b.path)));
        Ok(solutions)
    }

    pub fn no_solution(&self) -> Error {
        let error = Error::new(format!("there is no solution in `{}`", shown(&self.0)))
            .help("save one there, give its file, or pass a library as `--lib DIR`");
        let files = self.rust_files(&ReadLog::default());
        let mut names = Vec::from_iter(files.iter().filter(|it| it.is_file()).map(|it| shown(it)));
        names.sort();
        match names.is_empty() {
            true => error,
            false => error.note(format!(
                "these are taken for helpers, modules or submissions: {}",
                names.join(", ")
            )),
        }
    }
}

/// A problem or a sample of its own makes it a solution all the same, as for "Slow Leak".
pub fn is_named_as_helper(path: &Path) -> bool {
    let named = if path.ends_with("main.rs") { path.parent().unwrap_or(path) } else { path };
    let name = named.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    name.split(|c: char| !c.is_alphabetic()).any(|word| HELPER_WORDS.contains(&word))
        && !ProblemFile::path_for(path).is_file()
        && !path.with_extension("in").is_file()
}

/// By its words alone, as a solution that was just saved may not parse. LeetCode's have no `main`.
fn may_be_program(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphanumeric());
    words.any(|word| word == "main" || word == "Solution")
}
