//! The command line.

use super::clipboard;
use crate::base::edition::Edition;
use crate::editors::Format;
use crate::project::dependencies::package_name;
use clap::{ArgGroup, Args, Parser, Subcommand, ValueHint};
use clap_complete::Shell;
use semver::VersionReq;
use std::num::{NonZeroU16, NonZeroU32, NonZeroU64};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  bundle binpow modint > main.rs      Start a solution from snippets
  bundle matpow main.rs -o main.rs    Add one more snippet to it
  bundle a.rs --check --copy          Bundle a solution, compile it, copy it
  bundle a.rs --run < input.txt       Run what will be submitted
  bundle a.rs --test --copy --watch   On each save, copy it if the samples pass
  bundle round/ --listen --copy       The same for a round, with samples from the browser
  bundle --bin a --judge atcoder      Bundle a target of the Cargo project here
  bundle a.rs --dep ac-library-rs     Use a crate with no Cargo project
  bundle list prime                   Look for a snippet
  bundle export vscode --install      Put the snippets in an editor";

// The headings of `--help`.
const OUTPUT: &str = "Output";
const JUDGE: &str = "The judge";
const RUNNING: &str = "Running and testing";
const VERDICTS: &str = "Judging an output";
const STRESS: &str = "Stress tests";
const LIBRARIES: &str = "Libraries";
const SIZE: &str = "Size and form";

/// Makes one file for an online judge out of snippets, or out of a solution and its libraries
#[derive(Parser)]
#[command(
    name = "bundle",
    bin_name = "bundle",
    version,
    override_usage = "bundle [OPTIONS] [NAME]... [FILE|DIR/]\n       bundle [OPTIONS] <COMMAND>",
    after_help = EXAMPLES,
    group = ArgGroup::new("testing").args(["test", "listen", "samples", "stress", "checker", "interactor", "any_answer"]).multiple(true),
    group = ArgGroup::new("running").args(["run", "test", "listen", "samples", "stress", "checker", "interactor", "any_answer"]).multiple(true),
)]
pub struct Cli {
    /// Snippets to include whole, and at most one solution (`-` is standard input; `DIR/` is the last one saved there)
    #[arg(value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    pub inputs: Vec<PathBuf>,

    /// Bundle this binary of the Cargo project here
    #[arg(long, value_name = "TARGET")]
    pub bin: Option<String>,

    #[command(flatten)]
    pub options: Options,

    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Args, Clone, Default, PartialEq)]
pub struct Options {
    /// Write to FILE instead of standard output
    #[arg(short, long, global = true, value_name = "FILE", help_heading = OUTPUT)]
    pub output: Option<PathBuf>,

    /// Put the result on the clipboard
    #[arg(long, overrides_with = "no_copy", help_heading = OUTPUT)]
    pub copy: bool,

    /// Do not copy, whatever bundle.toml says
    #[arg(long, hide_short_help = true, help_heading = OUTPUT)]
    pub no_copy: bool,

    /// Overwrite a solution, or an edit between the markers
    #[arg(long, global = true, help_heading = OUTPUT)]
    pub force: bool,

    /// Show the bytes that each crate and module adds
    #[arg(long, help_heading = OUTPUT)]
    pub stats: bool,

    /// Use this judge's Rust, edition, size limit and crates
    #[arg(long, global = true, value_name = "NAME", help_heading = JUDGE)]
    pub judge: Option<String>,

    /// The edition that the judge compiles in
    #[arg(long, global = true, value_name = "YEAR", help_heading = JUDGE)]
    pub edition: Option<Edition>,

    /// Leave this crate to the judge
    #[arg(long, global = true, value_name = "CRATE", value_delimiter = ',', help_heading = JUDGE)]
    pub exclude: Vec<String>,

    /// Leave `fn main` out of a starter, and accept a solution without one
    #[arg(long, help_heading = JUDGE)]
    pub no_main: bool,

    /// Compile the result first, as the judge does; --run and --test then use that build
    #[arg(long, overrides_with = "no_check", help_heading = JUDGE)]
    pub check: bool,

    /// Skip the type check that a submission gets by default
    #[arg(long, help_heading = JUDGE)]
    pub no_check: bool,

    /// Compile the result, and run it on standard input
    #[arg(long, help_heading = RUNNING)]
    pub run: bool,

    /// Compile the result, and run it on the saved samples
    #[arg(long, help_heading = RUNNING)]
    pub test: bool,

    /// Test with the samples in this folder or file
    #[arg(long, value_name = "DIR", value_hint = ValueHint::AnyPath, help_heading = RUNNING)]
    pub samples: Option<PathBuf>,

    /// Run with overflow checks and debug assertions
    #[arg(long, requires = "running", overrides_with = "no_debug", help_heading = RUNNING)]
    pub debug: bool,

    /// Run without overflow checks, whatever bundle.toml says
    #[arg(long, hide_short_help = true, help_heading = RUNNING)]
    pub no_debug: bool,

    /// Stop a run after this long [default for a sample: the problem's, or 10]
    #[arg(long, value_name = "SECONDS", requires = "running", value_parser = seconds, help_heading = RUNNING)]
    pub time_limit: Option<Duration>,

    /// Stop a run that holds this much memory, on Linux [default for a sample: the problem's]
    #[arg(long, value_name = "MB", requires = "running", help_heading = RUNNING)]
    pub memory_limit: Option<NonZeroU32>,

    /// Run with this much stack [default: the judge's, or 256]
    #[arg(long, value_name = "MB", requires = "running", help_heading = RUNNING)]
    pub stack: Option<NonZeroU32>,

    /// Do it all again whenever a source changes
    #[arg(long, help_heading = RUNNING)]
    pub watch: bool,

    /// Receive problems from Competitive Companion into DIR/; implies --test --watch
    #[arg(long, conflicts_with = "bin", help_heading = RUNNING)]
    pub listen: bool,

    /// Listen on this port of this machine [default: 10043]
    #[arg(long, value_name = "PORT", requires = "listen", help_heading = RUNNING)]
    pub port: Option<NonZeroU16>,

    /// Accept numbers within this absolute or relative error
    #[arg(long, value_name = "ERROR", requires = "testing", value_parser = tolerance, help_heading = VERDICTS)]
    pub tolerance: Option<f64>,

    /// Accept `Yes` for `YES`
    #[arg(long, requires = "testing", help_heading = VERDICTS)]
    pub ignore_case: bool,

    /// Test, and show an output that differs beside the answer instead of failing
    #[arg(long, conflicts_with_all = ["checker", "interactor", "against"], help_heading = VERDICTS)]
    pub any_answer: bool,

    /// Test with this checker, which gets the files INPUT OUTPUT ANSWER
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::FilePath, help_heading = VERDICTS)]
    pub checker: Option<PathBuf>,

    /// Test with this interactor, which gets the file INPUT and talks to the solution
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::FilePath, help_heading = VERDICTS)]
    pub interactor: Option<PathBuf>,

    /// Run on what this program prints for the seeds 1, 2, 3..., until one fails
    #[arg(long, value_name = "GENERATOR", value_hint = ValueHint::FilePath, help_heading = STRESS)]
    pub stress: Option<PathBuf>,

    /// Take the answers of a stress test from this program
    #[arg(long, value_name = "SOLUTION", value_hint = ValueHint::FilePath, help_heading = STRESS)]
    #[arg(requires = "stress", conflicts_with = "interactor")]
    pub against: Option<PathBuf>,

    /// End a stress test after this many seeds
    #[arg(long, value_name = "N", requires = "stress", help_heading = STRESS)]
    pub rounds: Option<NonZeroU64>,

    /// Use your own crate, or folder of snippets
    #[arg(long, global = true, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = LIBRARIES)]
    pub lib: Vec<PathBuf>,

    /// Use this crate from the registry, with no Cargo project
    #[arg(long, global = true, value_name = "NAME[@VERSION]", value_parser = dependency, help_heading = LIBRARIES)]
    pub dep: Vec<(String, Option<VersionReq>)>,

    /// Turn on these features of the solution's package, or with `CRATE/FEATURE` of a `--dep`
    #[arg(long, global = true, short = 'F', value_name = "FEATURES", help_heading = LIBRARIES)]
    pub features: Vec<String>,

    /// Turn on all of its features
    #[arg(long, help_heading = LIBRARIES)]
    pub all_features: bool,

    /// Turn off its default features
    #[arg(long, help_heading = LIBRARIES)]
    pub no_default_features: bool,

    /// Use the snippets' plain algorithms, which are smaller
    #[arg(long, global = true, overrides_with = "tuned", help_heading = SIZE)]
    pub lean: bool,

    /// Use the snippets' fast kernels
    #[arg(long, global = true, overrides_with = "lean", help_heading = SIZE)]
    pub tuned: bool,

    /// Ask rustc which functions can run, and drop the others; implies --check
    #[arg(long, overrides_with = "no_prune", help_heading = SIZE)]
    pub prune: bool,

    /// Do not prune, whatever bundle.toml says
    #[arg(long, hide_short_help = true, help_heading = SIZE)]
    pub no_prune: bool,

    /// Pack the library code
    #[arg(long, overrides_with = "no_minify", help_heading = SIZE)]
    pub minify: bool,

    /// Do not pack, whatever bundle.toml says
    #[arg(long, hide_short_help = true, help_heading = SIZE)]
    pub no_minify: bool,

    /// Keep the library's doc comments
    #[arg(long, global = true, help_heading = SIZE)]
    pub keep_docs: bool,

    /// Keep library code that the solution does not reach
    #[arg(long, help_heading = SIZE)]
    pub no_shake: bool,

    /// Read no bundle.toml
    #[arg(long, global = true, hide_short_help = true)]
    pub no_config: bool,
}

fn dependency(text: &str) -> Result<(String, Option<VersionReq>), String> {
    let (name, version) = text.split_once('@').map_or((text, None), |(name, it)| (name, Some(it)));
    let version = version.map(VersionReq::parse).transpose();
    let version =
        version.map_err(|cause| format!("{cause}; write a version such as `0.2` or `=0.2.1`"))?;
    Ok((package_name(name)?.to_owned(), version))
}

pub fn tolerance(text: &str) -> Result<f64, &'static str> {
    let error = text.parse().ok().filter(|error: &f64| error.is_finite() && *error >= 0.0);
    error.ok_or("give a number that is not negative, such as 1e-6")
}

/// Reads `2`, `0.5`, `2s` or `500ms`.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let (number, unit) = match text.strip_suffix("ms") {
        Some(number) => (number, 1e-3),
        None => (text.strip_suffix('s').unwrap_or(text), 1.0),
    };
    let time = number
        .trim()
        .parse()
        .ok()
        .and_then(|count: f64| Duration::try_from_secs_f64(count * unit).ok());
    time.filter(|time| !time.is_zero())
        .ok_or("give a number of seconds above zero, such as 2 or 0.5")
}

#[derive(Subcommand)]
pub enum Command {
    /// List the snippets, with their summaries and dependencies
    List {
        /// Only those whose name, aliases, summary or items have this word
        word: Option<String>,
        /// Write JSON
        #[arg(long)]
        json: bool,
    },
    /// Show one snippet's source, with its docs
    Show {
        /// The snippet
        name: String,
    },
    /// Write the snippets in an editor's format
    Export(ExportRequest),
    /// Make a contest project in which `snippets` resolves, offline
    New {
        /// The project's folder
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        /// A binary for each task
        #[arg(value_name = "TASK")]
        tasks: Vec<String>,
        /// Bring the project's copy of the snippets up to date, and keep the old one
        #[arg(long)]
        refresh: bool,
    },
    /// List the judge profiles
    Judges,
    /// Write a shell's completion script
    Completions {
        /// The shell
        shell: Shell,
    },
    #[command(name = clipboard::HOLDER, hide = true)]
    HoldClipboard,
}

#[derive(Args)]
pub struct ExportRequest {
    /// The editor's format
    #[arg(ignore_case = true)]
    pub format: Format,

    /// The snippets to export; all of them, if none is named
    #[arg(value_name = "NAME")]
    pub names: Vec<String>,

    /// Put them where the editor looks
    #[arg(long, conflicts_with = "output")]
    pub install: bool,
}
