//! `bundle DIR/`: whichever solution in a folder was saved last, and with `--listen` the browser's problems.

mod companion;
mod listener;
mod solutions;
mod tasks;

use super::args::Cli;
use super::bundle::Request;
use super::console::say;
use super::problem_file::ProblemFile;
use super::settings::Settings;
use super::watch::{self, Delivery};
use super::{Options, on_deep_stack};
use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::terminal;
use crate::project::library::is_rust_file;
use solutions::{Folder, Solution};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;
use std::{fs, thread};

/// What became of the problems that have arrived, and when. Clearing the screen must not lose it.
type News = Arc<Mutex<Vec<(SystemTime, String)>>>;

/// Spells out what `--listen` implies.
pub fn complete(cli: &mut Cli) {
    if cli.options.listen {
        (cli.options.test, cli.options.watch) = (true, true);
        // A lone word cannot be a snippet's name here.
        if let [word] = &mut cli.inputs[..]
            && !is_rust_file(word)
            && word.as_os_str() != "-"
        {
            word.push("");
        }
    }
}

/// The folder that the command line names in place of a solution.
pub fn folder_in(cli: &Cli) -> Result<Option<&Path>> {
    let is_folder = |word: &&Path| {
        let text = word.to_string_lossy();
        let is_path = text.contains(['/', '\\']) || text == "." || text == "..";
        is_path && (word.is_dir() || cli.options.listen && !word.exists() && !is_rust_file(word))
    };
    match cli.inputs.iter().map(AsRef::as_ref).find(is_folder) {
        None if cli.options.listen => {
            Err(Error::usage("`--listen` needs a folder for the problems")
                .help("write `bundle round/ --listen`, or `bundle . --listen`"))
        }
        folder => Ok(folder),
    }
}

pub fn run(cli: &Cli, path: &Path) -> Result<()> {
    let (options, mut request) = (&cli.options, Request::of(cli)?);
    let (folder, log) = (Folder::new(path)?, ReadLog::default());
    if !options.watch {
        let solutions = folder.solutions(options, &log)?;
        let last = solutions.iter().rfind(|it| it.is_started).or(solutions.last());
        let last = last.ok_or_else(|| folder.no_solution())?;
        introduce(last, options, &log)?;
        request.set_file(last.path.clone());
        return request.build(&log).map(drop);
    }
    // Settings that cannot be read yet are the first build's error, and can be mended.
    let settings = Settings::new(options, &folder.home(), &log);
    settings.map_or(Ok(()), |settings| request.check_purpose(&settings))?;
    let news = News::default();
    let port = options.listen.then(|| options.port.map_or(listener::USUAL_PORT, Into::into));
    if let Some(port) = port {
        let problems = listener::listen(port)?;
        fs::create_dir_all(path).map_err(|cause| Error::io("create", path, &cause))?;
        let (mut store, news) = (tasks::Store::new(folder.clone(), options.clone()), news.clone());
        thread::spawn(move || {
            for problem in problems {
                let line = store.receive(&problem).unwrap_or_else(|error| error.to_string());
                say(&line);
                news.lock().unwrap_or_else(PoisonError::into_inner).push((SystemTime::now(), line));
            }
        });
    }
    let listening = port.map_or(String::new(), |port| format!(", and listening on port {port}"));
    let status = format!("watching `{}`{listening}", path.display());
    say(format_args!("{status}; press Ctrl-C to stop"));
    // So that a file that comes during the first build counts as a change.
    folder.rust_files(&log);
    let mut copied = None;
    watch::follow(options.output.as_deref(), log, |log| {
        let solutions = folder.solutions(options, log);
        let last = solutions.iter().flatten().rfind(|it| it.is_started);
        let mut news = news.lock().unwrap_or_else(PoisonError::into_inner);
        news.retain(|(time, _)| last.is_none_or(|last| *time > last.saved));
        if terminal::is_capable() {
            say(&status);
            news.iter().for_each(|(_, line)| say(line));
        }
        drop(news);
        let Some(last) = last else { return solutions.map(|_| None::<Delivery>) };
        let settings = introduce(last, options, log)?;
        request.set_file(last.path.clone());
        let result = on_deep_stack(|| request.build(log));
        if result.is_ok() && settings.copy {
            copied = Some(last.path.clone());
        }
        // Pasting now would submit another problem's solution.
        match copied.as_ref().filter(|&copied| *copied != last.path) {
            Some(other) => result.map_err(|error| {
                error.note(format!("nothing was copied; the last copy was of `{}`", shown(other)))
            }),
            None => result,
        }
        .map(Some)
    })
}

/// Names the solution, its problem and its judge.
fn introduce(
    Solution { path, .. }: &Solution,
    options: &Options,
    log: &ReadLog,
) -> Result<Settings> {
    let settings = Settings::for_solution(options, Some(path), log)?;
    let received = ProblemFile::of(path, log)?.received;
    let title = received.as_ref().map(|it| format!(": {}", companion::printable(&it.name)));
    let judge = settings.target.judge.as_ref().map(|judge| &judge.name);
    let for_judge = judge.map(|name| format!(", for {name}"));
    let [title, for_judge] = [title, for_judge].map(Option::unwrap_or_default);
    say(format_args!("working on `{}`{title}{for_judge}", shown(path)));
    let judges = settings.judges()?;
    let source = received.and_then(|it| judges.at_host(&it.host()?)).map(|judge| &judge.name);
    if let Some(source) = source.filter(|&source| Some(source) != judge) {
        say(format_args!("note: the problem is from {source}, but you have chosen another judge"));
    }
    Ok(settings)
}
