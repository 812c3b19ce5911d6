//! Runs `bundle`, Cargo and rustc as a user would, each test in a folder of its own.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, OnceLock};
use std::thread;

/// The root of the checkout.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The files with `extension` in `folder` and the folders under it, sorted.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|it| it == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// Checks `items` on all cores, and returns each that failed with its fault, in no fixed order.
pub fn failures_among<T: Copy + Send, E: Send>(
    items: impl Iterator<Item = T> + Send,
    check: impl Fn(T) -> Result<(), E> + Sync,
) -> Vec<(T, E)> {
    let (items, failures) = (Mutex::new(items), Mutex::new(Vec::new()));
    let next_item = || items.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(item) = next_item() {
                    if let Err(fault) = check(item) {
                        failures.lock().unwrap().push((item, fault));
                    }
                }
            });
        }
    });
    failures.into_inner().unwrap()
}

/// The program under test: `$BUNDLE` if that is set, and else a fresh debug build.
pub fn bundle_path() -> &'static Path {
    static PATH: OnceLock<PathBuf> = OnceLock::new();
    PATH.get_or_init(|| std::env::var_os("BUNDLE").map_or_else(|| build("dev"), PathBuf::from))
}

/// Builds `bundle` with a Cargo profile, and returns its path.
pub fn build(profile: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--bin=bundle",
        "--message-format=json",
        "--profile",
        profile,
    ]);
    if profile == "dev" {
        // With a test among the targets, the dependencies have the features that `cargo test` built them with.
        cargo.arg("--test=layers");
    }
    let messages = run(cargo.current_dir(workspace()), b"").ok();
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        let path = message["executable"].as_str()?;
        (message["target"]["name"] == "bundle").then(|| PathBuf::from(path))
    };
    messages
        .lines()
        .find_map(executable)
        .expect("Cargo reports the binary")
}

/// The folder of a Cargo and rustc that `.ci/toolchain` installs, given its `arguments`.
pub fn toolchain(arguments: &[&str]) -> PathBuf {
    let mut script = Command::new(workspace().join(".ci/toolchain"));
    PathBuf::from(run(script.args(arguments), b"").ok().trim())
}

/// How a program ended.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Standard output, of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Standard error, of a run that must have failed with `code` and written no product.
    #[track_caller]
    pub fn failed(self, code: i32) -> String {
        assert_eq!(
            (self.code, &*self.stdout),
            (Some(code), ""),
            "{}",
            self.stderr
        );
        assert!(!self.stderr.contains("internal error"), "{}", self.stderr);
        self.stderr
    }
}

pub fn run(command: &mut Command, stdin: &[u8]) -> Run {
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command
        .spawn()
        .unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    // A program may end without reading its input.
    let _ = child.stdin.take().unwrap().write_all(stdin);
    let output = child.wait_with_output().unwrap();
    Run {
        code: output.status.code(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// Compiles `source` alone with rustc and `flags`, and returns what the program prints.
#[track_caller]
pub fn compile_and_run(source: &str, flags: &[&str], stdin: &str) -> String {
    let judge = Sandbox::new();
    judge.write("main.rs", source);
    let compiled = run(judge.command("rustc").args(flags).arg("main.rs"), b"");
    assert_eq!(compiled.code, Some(0), "{}\n{source}", compiled.stderr);
    run(&mut judge.command(judge.path("main")), stdin.as_bytes()).ok()
}

/// A temporary working folder, with a home folder and no display of its own.
pub struct Sandbox {
    _root: tempfile::TempDir,
    work: PathBuf,
    home: PathBuf,
}

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

impl Sandbox {
    pub fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        let base = root.path().canonicalize().unwrap();
        let (work, home) = (base.join("work"), base.join("home"));
        for folder in [&work, &home] {
            fs::create_dir(folder).unwrap();
        }
        Self {
            _root: root,
            work,
            home,
        }
    }

    /// A sandbox of the files in `archive`, each of which starts with a line `== path`.
    pub fn with(archive: &str) -> Self {
        let sandbox = Self::new();
        for file in format!("\n{archive}").split("\n== ").skip(1) {
            let (path, text) = file.split_once('\n').unwrap_or((file, ""));
            sandbox.write(path, format!("{}\n", text.trim_end()));
        }
        sandbox
    }

    /// The same, as a Cargo project that depends on each `libs/NAME`. A manifest that the
    /// archive lacks is supplied: `edition` for the solution, 2021 for a library.
    pub fn project(edition: &str, archive: &str) -> Self {
        let sandbox = Self::with(archive);
        let supply = |folder: &str, name: &str, edition: &str, rest: &str| {
            let path = format!("{folder}/Cargo.toml");
            if !sandbox.path(&path).exists() {
                let package = format!("name = \"{name}\"\nversion = \"0.1.0\"");
                sandbox.write(
                    &path,
                    format!("[package]\n{package}\nedition = \"{edition}\"\n{rest}"),
                );
            }
        };
        let mut dependencies = String::from("[workspace]\n[dependencies]\n");
        for library in fs::read_dir(sandbox.path("libs")).into_iter().flatten() {
            let name = library.unwrap().file_name().into_string().unwrap();
            supply(&format!("libs/{name}"), &name, "2021", "");
            dependencies += &format!("{name} = {{ path = \"libs/{name}\" }}\n");
        }
        supply(".", "solution", edition, &dependencies);
        sandbox
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.work.join(relative)
    }

    pub fn home(&self) -> &Path {
        &self.home
    }

    pub fn write(&self, relative: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Writes a shell script that can be run.
    #[cfg(unix)]
    pub fn write_script(&self, relative: &str, commands: &str) {
        // A file that this process had open for writing could be busy in a child of another test.
        let write = "mkdir -p \"$(dirname \"$0\")\" && cat > \"$0\" && chmod +x \"$0\"";
        let script = format!("#!/bin/sh\n{commands}\n");
        run(
            self.command("sh").args(["-c", write, relative]),
            script.as_bytes(),
        )
        .ok();
    }

    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    /// `program`, set to run here and to see none of the real user's settings but Rust's.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        let real_home = PathBuf::from(
            std::env::var_os("HOME")
                .or(std::env::var_os("USERPROFILE"))
                .unwrap_or_default(),
        );
        for (name, default) in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")] {
            command.env(
                name,
                std::env::var_os(name).unwrap_or(real_home.join(default).into()),
            );
        }
        let ours = [
            "XDG_",
            "SSH_",
            "WSL_",
            "NVIM_",
            "DISPLAY",
            "WAYLAND_DISPLAY",
            "CARGO_TARGET_DIR",
        ];
        for (name, _) in std::env::vars_os() {
            if ours
                .iter()
                .any(|prefix| name.to_string_lossy().starts_with(prefix))
            {
                command.env_remove(name);
            }
        }
        command.env("HOME", &self.home).current_dir(&self.work);
        command
    }

    /// Runs `bundle` with the words of `arguments`.
    pub fn bundle(&self, arguments: &str) -> Run {
        self.bundle_with_input(arguments, b"")
    }

    /// The same, with `variables` in its environment.
    pub fn bundle_with_env(&self, arguments: &str, variables: &[(&str, &OsStr)]) -> Run {
        let mut bundle = self.command(bundle_path());
        bundle.args(arguments.split_whitespace());
        run(bundle.envs(variables.iter().copied()), b"")
    }

    pub fn bundle_with_input(&self, arguments: &str, stdin: &[u8]) -> Run {
        run(
            self.command(bundle_path())
                .args(arguments.split_whitespace()),
            stdin,
        )
    }
}

/// The names of the built-in snippets.
pub fn snippet_names() -> Vec<String> {
    let listed = Sandbox::new().bundle("list").ok();
    let names: Vec<_> = listed
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_whitespace().next())
        .map(str::to_owned)
        .collect();
    assert!(names.len() >= 15, "{listed}");
    names
}
