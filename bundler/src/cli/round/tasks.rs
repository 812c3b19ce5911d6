//! Makes a task of a problem that has arrived: a solution, its samples and its problem file.

use super::companion::{Sent, task_name};
use super::solutions::{Folder, is_named_as_helper};
use crate::base::error::{Error, Result, shown};
use crate::base::file;
use crate::base::read_log::ReadLog;
use crate::cli::Options;
use crate::cli::checksum::checksum;
use crate::cli::problem_file::{ProblemFile, Received};
use crate::cli::settings::Settings;
use crate::cli::test::counted;
use crate::testing::samples::{self, Data, Sample};
use crate::testing::verdict::Case;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

pub struct Store {
    folder: Folder,
    options: Options,
    /// The contest that is arriving, and its tasks so far. Its problems are distinct, however alike.
    batch: (String, Vec<PathBuf>),
}

impl Store {
    pub fn new(folder: Folder, options: Options) -> Self {
        Self { folder, options, batch: Default::default() }
    }

    /// Says what became of it.
    pub fn receive(&mut self, sent: &Sent) -> Result<String> {
        let facts = sent.facts();
        let (id, size) = sent.batch.as_ref().map_or(("", 1), |batch| (&batch.id, batch.size));
        if self.batch.0 != id || self.batch.1.len() >= size {
            self.batch = (id.to_owned(), Vec::new());
        }
        let note = format!("`{}` is not saved; send it again once that is mended", facts.name);
        self.save(facts, &sent.cases()).map_err(|error| error.note(note))
    }

    fn save(&mut self, mut facts: Received, cases: &[Case]) -> Result<String> {
        let home = self.folder.home();
        let template =
            self.folder.template(&Settings::new(&self.options, &home, &ReadLog::default())?)?;
        fs::create_dir_all(&home).map_err(|cause| Error::io("create", &home, &cause))?;
        let (solution, earlier) = self.place_for(&facts, &home)?;
        self.batch.1.push(solution.clone());
        facts.samples = update_samples(&solution, &earlier.samples, cases)?;
        let problem_file = ProblemFile::path_for(&solution);
        file::write_atomically(&problem_file, facts.written_into(&problem_file)?.as_bytes())?;
        // Last, so that whoever sees the solution finds the rest.
        let is_new = solution.symlink_metadata().is_err();
        if is_new {
            samples::create(&solution, &template)?;
        }
        let mut parts = vec![match facts.interactive {
            true => "interactive".to_owned(),
            false => counted(facts.samples.len() as u64, "sample"),
        }];
        parts.extend(facts.time_limit_ms.map(|ms| format!("{} s", f64::from(ms.get()) / 1e3)));
        parts.extend(facts.memory_limit_mb.map(|mb| format!("{mb} MB")));
        parts.extend(facts.input_file.map(|name| format!("reads `{name}`")));
        parts.extend(facts.output_file.map(|name| format!("writes `{name}`")));
        let kept = if is_new { "" } else { "; the solution is kept" };
        Ok(format!("received `{}`: {} ({}){kept}", shown(&solution), facts.name, parts.join(", ")))
    }

    /// The solution of this problem, or else the first name that no other problem or helper has.
    /// Also gives what was received for it before.
    fn place_for(&self, facts: &Received, home: &Path) -> Result<(PathBuf, Received)> {
        let (name, log) = (task_name(&facts.name), ReadLog::default());
        let existing = self.folder.rust_files(&log);
        let mut free = None;
        for number in 1.. {
            let file_name =
                if number == 1 { format!("{name}.rs") } else { format!("{name}_{number}.rs") };
            // `bundle new round A B` has made `A.rs`.
            let is_it = |path: &&PathBuf| {
                path.parent() == Some(home)
                    && path.file_name().is_some_and(|it| it.eq_ignore_ascii_case(&file_name))
            };
            let path =
                existing.iter().find(is_it).cloned().unwrap_or_else(|| home.join(&file_name));
            match ProblemFile::of(&path, &log)?.received {
                Some(earlier) if is_same(&earlier, facts) && !self.batch.1.contains(&path) => {
                    return Ok((path, earlier));
                }
                Some(_) => {}
                None if path.exists() && is_named_as_helper(&path) => {}
                None => {
                    free = Some(path);
                    break;
                }
            }
        }
        Ok((free.unwrap_or_default(), Received::default()))
    }
}

/// For problems whose tasks would have one name. A title may come in another language the next time.
fn is_same(a: &Received, b: &Received) -> bool {
    let address = |url: &str| {
        let (page, query) = url.split_once('?').unwrap_or((url, ""));
        let query =
            query.split('&').filter(|it| !it.starts_with("lang=") && !it.starts_with("locale="));
        (page.trim_end_matches('/').to_owned(), String::from_iter(query))
    };
    address(&a.url) == address(&b.url)
        && (!a.url.is_empty() || (&a.name, &a.group) == (&b.name, &b.group))
}

/// Saves `cases`, and removes the `earlier` samples that are no longer sent, unless they are edited.
/// Returns the new record.
fn update_samples(
    solution: &Path,
    earlier: &BTreeMap<String, String>,
    cases: &[Case],
) -> Result<BTreeMap<String, String>> {
    let sum_of = |case: &Case| {
        checksum(&format!("{}\0{}", case.input, case.answer.as_deref().unwrap_or("")))
    };
    let sums = Vec::from_iter(cases.iter().map(sum_of));
    let prefix = format!("{}-sample", solution.file_stem().unwrap_or_default().display());
    let is_ours = |stem: &str| {
        stem.strip_prefix(&prefix)
            .and_then(|it| it.strip_prefix('-'))
            .is_some_and(|it| it.parse::<u32>().is_ok())
    };
    let mut record = BTreeMap::new();
    for (stem, sum) in earlier.iter().filter(|(stem, _)| is_ours(stem)) {
        let [input, answer] =
            ["in", "out"].map(|it| solution.with_file_name(format!("{stem}.{it}")));
        let saved_answer = answer.exists().then(|| Data::File(answer.clone()));
        let saved = Sample::new(String::new(), Data::File(input.clone()), saved_answer).read();
        if sums.contains(sum) && input.exists() {
            record.insert(stem.clone(), sum.clone());
        } else if saved.is_ok_and(|saved| sum_of(&saved) == *sum) {
            fs::remove_file(&input).map_err(|cause| Error::io("remove", &input, &cause))?;
            // It may have had none.
            let _ = fs::remove_file(answer);
        }
    }
    for (case, sum) in cases.iter().zip(sums) {
        if !record.values().any(|known| *known == sum) {
            let input = samples::save(case, &prefix, &solution.with_file_name(""))?;
            record.insert(input.file_stem().unwrap_or_default().display().to_string(), sum);
        }
    }
    Ok(record)
}
