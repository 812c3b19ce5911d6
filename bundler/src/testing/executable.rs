//! A program that can be started: a solution, a checker, an interactor or a generator.

use super::checker::save;
use crate::base::error::{Error, Result, shown};
use crate::base::file;
use crate::base::text::decode;
use std::cell::{OnceCell, RefCell};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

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
    build_as_judge: RefCell<Option<Build>>,
    judges_build: OnceCell<Box<Self>>,
    /// Holds a script's text in UTF-8.
    _scratch: Option<TempDir>,
}

impl Executable {
    fn new(name: String, program: PathBuf, arguments: Vec<OsString>) -> Self {
        let (build_as_judge, judges_build) = Default::default();
        Self {
            name,
            program,
            arguments,
            translate: None,
            build_as_judge,
            judges_build,
            _scratch: None,
        }
    }

    pub fn compiled(name: String, program: PathBuf, translate: Translate) -> Self {
        Self { translate: Some(translate), ..Self::new(name, program, Vec::new()) }
    }

    /// Marks it as a quick build, which may pass a limit that the judge's build does not.
    pub fn with_judges_build(self, build: Build) -> Self {
        self.build_as_judge.replace(Some(build));
        self
    }

    pub fn is_quick(&self) -> bool {
        self.build_as_judge.borrow().is_some()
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
        if path.extension().is_none_or(|it| it != "py") {
            return Ok(Self::new(shown(path), whole, Vec::new()));
        }
        // Python reads no UTF-16. It does read a legacy code page, if the script names one.
        let folder = file::scratch_folder()?;
        let source = match decode::read_file(path) {
            Ok(script) => save(folder.path(), "script", &script.text)?,
            Err(_) => whole.clone(),
        };
        let arguments = vec!["-c".into(), PYTHON_LAUNCHER.into(), source.into(), whole.into()];
        Ok(Self {
            _scratch: Some(folder),
            ..Self::new(shown(path), python(path)?.into(), arguments)
        })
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
