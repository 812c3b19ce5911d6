//! A program that can be started: a solution, a checker, an interactor or a generator.

use crate::base::error::{Error, Result, shown};
use std::cell::{Cell, OnceCell};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PYTHONS: [&str; 3] =
    if cfg!(windows) { ["py", "python", "python3"] } else { ["python3", "python", "pypy3"] };

const PYTHON_LAUNCHER: &str = include_str!("launcher.py");

/// Puts the user's files and lines into what a program wrote to standard error.
type Translate = Box<dyn Fn(&[u8]) -> Vec<u8>>;

type Build = Box<dyn FnOnce() -> Result<Executable>>;

pub struct Executable {
    /// What the user calls it.
    pub name: String,
    program: PathBuf,
    arguments: Vec<OsString>,
    translate: Option<Translate>,
    /// For a quick build: how to compile it as the judge does, and then the result.
    build_as_judge: Cell<Option<Build>>,
    judges_build: OnceCell<Box<Self>>,
}

impl Executable {
    fn new(name: String, program: PathBuf, arguments: Vec<OsString>) -> Self {
        let (build_as_judge, judges_build) = Default::default();
        Self { name, program, arguments, translate: None, build_as_judge, judges_build }
    }

    pub fn compiled(name: String, program: PathBuf, translate: Translate) -> Self {
        Self { translate: Some(translate), ..Self::new(name, program, Vec::new()) }
    }

    /// Marks it as a quick build, which may pass a limit that the judge's build does not.
    pub fn with_judges_build(self, build: Build) -> Self {
        self.build_as_judge.set(Some(build));
        self
    }

    /// Makes the judge's build of a quick one. False if there was none left to make.
    pub(super) fn upgrade(&self) -> Result<bool> {
        let Some(build) = self.build_as_judge.take() else { return Ok(false) };
        Ok(self.judges_build.set(Box::new(build()?)).is_ok())
    }

    /// The judge's build, once that is made.
    pub(super) fn best(&self) -> &Self {
        self.judges_build.get().map_or(self, |build| build)
    }

    /// A Python script, or a file that the system can run.
    pub fn file(path: &Path) -> Result<Self> {
        let whole = path.metadata().and_then(|_| std::path::absolute(path));
        let whole = whole.map_err(|cause| Error::io("read", path, &cause))?;
        let (program, arguments) = match path.extension().is_some_and(|it| it == "py") {
            true => (python(path)?.into(), vec!["-c".into(), PYTHON_LAUNCHER.into(), whole.into()]),
            false => (whole, Vec::new()),
        };
        Ok(Self::new(shown(path), program, arguments))
    }

    pub fn shell(shell: &str, script: &str) -> Self {
        let name = script.trim().lines().next().unwrap_or_default().to_owned();
        let arguments = vec!["-c".into(), script.into()];
        Self::new(name, shell.into(), arguments)
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command
    }

    /// What it wrote to standard error, as the user should read it.
    pub fn readable(&self, errors: &[u8]) -> String {
        let translated = self.translate.as_ref().map(|translate| translate(errors));
        String::from_utf8_lossy(translated.as_deref().unwrap_or(errors)).into_owned()
    }
}

/// The interpreter's own path: a version manager's shim would slow down every run.
fn python(script: &Path) -> Result<String> {
    let locate = |name: &&str| {
        let mut command = Command::new(name);
        command.args(["-c", "import sys; print(sys.executable)"]).stdin(Stdio::null());
        let output = command.output().ok().filter(|output| output.status.success())?;
        let path = String::from_utf8_lossy(&output.stdout).trim().to_owned();
        Some(if Path::new(&path).is_file() { path } else { (*name).to_owned() })
    };
    PYTHONS.iter().find_map(locate).ok_or_else(|| {
        Error::new(format!("`{}` needs Python, which is not installed", shown(script)))
            .help(format!("put `{}` on the PATH", PYTHONS[0]))
    })
}
