//! `bundle NAME... FILE`: from the command line to a delivered bundle.

use super::args::Cli;
use super::deliver::deliver;
use super::overwrite::Replacement;
use super::run::Feed;
use super::settings::{Check, Settings};
use super::watch::{self, Delivery};
use super::{Options, notes, on_deep_stack, overwrite, size, usage_hints, verify};
use crate::base::error::{Error, Result, shown};
use crate::base::file::Snapshot;
use crate::base::read_log::ReadLog;
use crate::base::text::{SourceFile, decode};
use crate::cli::console::{Progress, say};
use crate::compiler::Effort;
use crate::pipeline::{self, Job};
use crate::print::region::{Build, Region};
use crate::project::cargo::Project;
use crate::project::library::is_rust_file;
use crate::project::{current_folder, folder_of, manifest};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Where the solution comes from.
enum Input {
    Starter,
    Stdin,
    File(PathBuf),
    Bin(String),
}

pub(super) struct Request<'a> {
    input: Input,
    names: Vec<String>,
    output: Option<&'a Path>,
    options: &'a Options,
    feed: Feed,
}

pub fn run(cli: &Cli) -> Result<()> {
    let request = Request::of(cli)?;
    if !cli.options.watch {
        return request.build(&ReadLog::default()).map(drop);
    }
    if matches!(request.input, Input::Stdin | Input::Starter) {
        return Err(Error::usage("`--watch` needs a file to watch")
            .help("give the solution's file, or `--bin TARGET`"));
    }
    // Settings that cannot be read yet are the first build's error, and can be mended.
    let settings =
        request.path().and_then(|(path, _)| request.settings(&path, &ReadLog::default()));
    settings.map_or(Ok(()), |settings| request.check_purpose(&settings))?;
    say("watching; press Ctrl-C to stop");
    // Each build has a thread of its own, which takes its parsed text with it when it ends.
    watch::watch(request.output, |log| on_deep_stack(|| request.build(log)))
}

impl<'a> Request<'a> {
    pub(super) fn of(cli: &'a Cli) -> Result<Self> {
        let is_file = |word: &&PathBuf| {
            let text = word.to_string_lossy();
            matches!(&*text, "-" | "." | "..")
                || is_rust_file(word)
                || text.contains(['/', '\\'])
                || text.contains('.') && word.is_file()
        };
        let (files, names): (Vec<_>, Vec<_>) = cli.inputs.iter().partition(is_file);
        let input = match (&files[..], &cli.bin) {
            ([], None) => Input::Starter,
            ([], Some(target)) => Input::Bin(target.clone()),
            ([path], None) if path.as_os_str() == "-" => Input::Stdin,
            ([path], None) => Input::File((*path).clone()),
            _ => return Err(usage_hints::second_file(&files, &cli.options)),
        };
        let names = names.iter().map(|name| name.to_string_lossy().into_owned()).collect();
        let output = cli.options.output.as_deref().filter(|path| path.as_os_str() != "-");
        let options = &cli.options;
        if options.run && options.output.is_some() && output.is_none() {
            return Err(Error::usage("`--run` and `-o -` both want standard output")
                .help("give `-o` a file"));
        }
        Ok(Self { input, names, output, options, feed: Feed::new(options.watch) })
    }

    /// Turns to another file, as the solutions of a folder take turns.
    pub(super) fn set_file(&mut self, path: PathBuf) {
        self.input = Input::File(path);
    }

    /// Refuses a `--watch` whose bundles would go nowhere.
    pub(super) fn check_purpose(&self, settings: &Settings) -> Result<()> {
        let Options { watch, check, .. } = *self.options;
        if !watch
            || check
            || self.output.is_some()
            || settings.copy
            || settings.run
            || settings.test
        {
            return Ok(());
        }
        Err(Error::usage("`--watch` needs somewhere to put each bundle")
            .help("add `-o FILE`, `--copy`, `--check`, `--run` or `--test`"))
    }

    /// The solution's file, if it has one, and its project if finding the file needed that.
    fn path(&self) -> Result<(Option<PathBuf>, Option<Project>)> {
        match &self.input {
            Input::Starter | Input::Stdin => Ok((None, None)),
            Input::File(path) => Ok((Some(path.clone()), None)),
            Input::Bin(target) => {
                let manifest = manifest::find(&current_folder()?).ok_or_else(|| {
                    Error::new("`--bin` needs a Cargo project, and there is none here")
                        .help("run it in the project, or give the solution's file")
                })?;
                let project = Project::read(&manifest)?;
                Ok((Some(project.bin(target)?), Some(project)))
            }
        }
    }

    fn settings(&self, path: &Option<PathBuf>, log: &ReadLog) -> Result<Settings> {
        Settings::for_solution(self.options, path.as_deref(), log)
    }

    /// Makes and delivers one bundle.
    pub(super) fn build(&self, log: &ReadLog) -> Result<Delivery> {
        let target = self.output.map(Snapshot::take);
        if self.options.watch {
            let file = if let Input::File(path) = &self.input { Some(&**path) } else { None };
            watch::note_project(&folder_of(file)?, log);
        }
        let (path, project) = self.path()?;
        path.iter().for_each(|path| log.add(path));
        let settings = self.settings(&path, log)?;
        self.check_purpose(&settings)?;
        if self.options.watch {
            settings.libraries.folders.iter().for_each(|folder| watch::note_library(folder, log));
        }
        let solution = Rc::new(self.read(path.as_deref(), &settings)?);
        let region = Region::find(&solution)?;
        if let Some(region) =
            region.as_ref().filter(|region| region.is_edited && !self.options.force)
        {
            return Err(region.edit_would_be_lost(&solution));
        }
        let is_in_place =
            target.as_ref().is_some_and(|target| self.is_input(target, &solution, path.as_deref()));
        let is_starter = matches!(self.input, Input::Starter);
        if let Some(target) = target.as_ref().filter(|_| !is_in_place && !self.options.force) {
            let starter_of = is_starter.then_some(&self.names[..]);
            overwrite::check(target, &Replacement { source: &solution, starter_of })?;
        }
        // Nothing trims a new starter, so it is lean unless the user has said otherwise.
        let build = settings.build(region.as_ref().and_then(|region| region.build));
        let build = build.or((is_starter && region.is_none()).then_some(Build::Lean));
        let progress = RefCell::new(Progress::default());
        let job = Job {
            solution: &solution,
            region: region.as_ref(),
            names: &self.names,
            target: &settings.target,
            libraries: &settings.libraries,
            build,
            usual_build: settings.usual_build(),
            keep_docs: settings.keep_docs,
            keep_all: settings.no_shake,
            minify: settings.minify,
            prune: settings.prune,
            is_in_place,
            always_mark: self.output.is_some() && !is_in_place,
            expands_anew: true,
            locates_library_code: settings.check != Check::Off,
            log,
            on_probe: &|| progress.borrow().step("pruning: asking rustc what runs"),
        };
        // A starter's snippets may use names that the solution is yet to define.
        let checks_types = settings.check == Check::Types && !is_starter;
        let version = checks_types.then(|| verify::ask_version(&job));
        let made = pipeline::with_crates(&job, path.as_deref(), project, pipeline::bundle);
        drop(progress.take());
        let bundle = made.map_err(|error| self.with_advice(error, &solution))?;
        let bundle = Rc::new(size::lean_if_too_large(&job, bundle));
        drop(progress.take());
        notes::report(&job, &bundle, &settings)?;
        size::check(&job, &bundle)?;
        let path = path.as_deref();
        match settings.check {
            Check::Full => {
                let effort = if self.options.check { Effort::Full } else { Effort::Quick };
                verify::check_in_full(&job, &bundle, &settings, path, &self.feed, effort)?
            }
            Check::Types | Check::Off => verify::check_by_default(&job, &bundle, path, version)?,
        }

        let has_written = deliver(&bundle, target.as_ref(), self.options, &settings)?;
        let delivery = Delivery { bytes: bundle.text.len(), has_written };
        match self.output.filter(|output| output.is_file()) {
            Some(output) if is_in_place => overwrite::drop_receipt(output),
            Some(output) => overwrite::keep_receipt(output, &bundle.text),
            None => {}
        }
        if !self.options.watch {
            // Freeing a large syntax tree takes as long as a stage, and the process is about to end.
            std::mem::forget(bundle);
        }
        Ok(delivery)
    }

    /// An error in the code may come from a pasted editor snippet that lacks another.
    fn with_advice(&self, error: Error, solution: &SourceFile) -> Error {
        let triggers = pipeline::trigger_advice(&solution.text);
        match error.location() {
            Some(_) if !triggers.is_empty() => error.help(triggers.join("\n")),
            _ => usage_hints::if_no_snippet(error, &self.names),
        }
    }

    /// Whether `target` is the file that `solution` was read from.
    fn is_input(&self, target: &Snapshot, solution: &SourceFile, path: Option<&Path>) -> bool {
        match self.input {
            Input::Stdin => target.text().ok().flatten().is_some_and(|it| it.text == solution.text),
            _ => path.is_some_and(|path| overwrite::is_same_file(path, target.path())),
        }
    }

    fn read(&self, path: Option<&Path>, settings: &Settings) -> Result<SourceFile> {
        let file = match (&self.input, path) {
            (Input::Starter, _) => return settings.starter(),
            (_, Some(path)) if path.is_dir() => {
                return Err(Error::new(format!("`{}` is a folder", shown(path)))
                    .help("give the solution's file, or pass a library as `--lib DIR`"));
            }
            (_, Some(path)) => decode::read_file(path)?,
            (_, None) => decode::read_stdin()?,
        };
        if !file.text.trim().is_empty() {
            return Ok(file);
        }
        let name = shown(&file.path);
        Err(match path {
            None => Error::new("standard input is empty").help("pipe a solution in, or give its file"),
            Some(_) => Error::new(format!("`{name}` is empty"))
                .note(format!("if the command ended in `> {name}`, the shell emptied the file before `bundle` started; your editor's undo may still have it"))
                .help(format!("to write over the input, use `-o {name}` instead of `>`; to start a file, leave it out: `bundle NAME... -o {name}`")),
        })
    }
}
