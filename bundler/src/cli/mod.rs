//! The commands, and how their results become exit codes.

mod args;
mod bundle;
mod checksum;
mod clipboard;
mod completions;
mod config;
mod console;
mod deliver;
mod export;
mod new;
mod notes;
mod overwrite;
mod problem_file;
mod round;
mod run;
mod settings;
mod size;
mod snippet_copy;
mod snippets;
mod test;
mod usage_hints;
mod verify;
mod watch;

pub use args::Options;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::read_log::ReadLog;
use crate::base::report;
use crate::base::text::limits::STACK_BYTES;
use crate::cli::settings::Settings;
use crate::project::current_folder;
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use console::say;
use std::ffi::OsString;
use std::process::ExitCode;
use std::{panic, thread};

/// Runs `bundle` with `arguments`, the first of which is the program's name.
///
/// It writes to standard output and standard error, and replaces the panic hook. The exit code is
/// 0 for success, 1 for a failure and 2 for a wrong command line.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    report::send_to(console::show);
    // A panic is either recovered from or reported as an error, never as a backtrace.
    panic::set_hook(Box::new(|_| {}));
    let result = match Cli::try_parse_from(arguments.into_iter().map(Into::into)) {
        Ok(mut cli) => {
            round::complete(&mut cli);
            on_deep_stack(|| dispatch(&cli))
        }
        Err(help) if !help.use_stderr() => console::to_stdout(&help.to_string()),
        Err(mistake) => {
            say(mistake.to_string().trim_end());
            return ExitCode::from(2);
        }
    };
    result.map_or_else(
        |error| {
            say(&error);
            ExitCode::from(if error.kind() == ErrorKind::Usage { 2 } else { 1 })
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Runs `work` on a thread whose stack holds the deepest input that the limits allow.
fn on_deep_stack<T: Send>(work: impl Fn() -> Result<T> + Sync) -> Result<T> {
    thread::scope(|scope| {
        // Where address space is capped, a smaller stack still serves all but extreme input.
        let mut sizes = std::iter::successors(Some(STACK_BYTES), |size| {
            Some(size / 4).filter(|&size| size >= 1 << 22)
        });
        let worker = sizes.find_map(|size| {
            thread::Builder::new().stack_size(size).spawn_scoped(scope, &work).ok()
        });
        let worker = worker.ok_or_else(|| {
            Error::new("cannot start a thread").help("raise the limit on memory or processes")
        })?;
        worker.join().unwrap_or_else(|payload| {
            let cause = payload
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(payload.downcast_ref::<&str>().copied());
            Err(Error::new(format!("internal error: {}", cause.unwrap_or("no message")))
                .help("nothing was written; please report this, with the input"))
        })
    })
}

fn dispatch(cli: &Cli) -> Result<()> {
    let options = &cli.options;
    let settings = || Settings::new(options, &current_folder()?, &ReadLog::default());
    if cli.command.is_some() && (!cli.inputs.is_empty() || cli.bin.is_some()) {
        return Err(Error::usage("a command cannot follow snippet names or a file")
            .help("put the command first; see `bundle --help`"));
    }
    if cli.command.is_none()
        && let Some(folder) = round::folder_in(cli)?
    {
        return round::run(cli, folder);
    }
    match &cli.command {
        None if cli.inputs.is_empty() && cli.bin.is_none() => {
            if *options != Options::default() {
                return Err(Error::usage("there is nothing to bundle").help(
                    "give snippet names, a file, a folder, `-` for standard input, or `--bin TARGET`",
                ));
            }
            console::to_stdout(&Cli::command().render_help().to_string())
        }
        None => bundle::run(cli),
        Some(Command::List { word, json }) => {
            console::to_stdout(&snippets::list(&settings()?, word.as_deref(), *json)?)
        }
        Some(Command::Show { name }) => console::to_stdout(&snippets::show(&settings()?, name)?),
        Some(Command::Export(request)) => export::run(request, options, &settings()?),
        Some(Command::New { dir, tasks, refresh }) => {
            if *refresh {
                snippet_copy::refresh(dir, options.force)?;
                if tasks.is_empty() {
                    return Ok(());
                }
            }
            new::run(dir, tasks, options, &settings()?)
        }
        Some(Command::Judges) => console::to_stdout(&settings()?.judges()?.to_string()),
        Some(Command::Completions { shell }) => {
            console::to_stdout(&completions::script(*shell, &settings()?)?)
        }
        Some(Command::HoldClipboard) => clipboard::hold(),
    }
}
