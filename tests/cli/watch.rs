//! `--watch`.

use snipbundle_tests::{bundle_path, Sandbox};
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Stdio};
use std::sync::mpsc::{channel, Receiver};
use std::time::Duration;
use std::{fs, thread};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
/// Several rounds of polling.
const QUIET: Duration = Duration::from_millis(700);

pub struct Watcher {
    child: Child,
    lines: Receiver<String>,
}

fn lines_of(pipe: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = channel();
    thread::spawn(move || {
        BufReader::new(pipe)
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
    });
    lines
}

impl Watcher {
    pub fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        let mut command = sandbox.command(bundle_path());
        let inherited = std::env::var_os("PATH").unwrap();
        let path = [sandbox.path("bin")]
            .into_iter()
            .chain(std::env::split_paths(&inherited));
        let mut child = command
            .args(arguments.split(' '))
            .arg("--watch")
            .env("WAYLAND_DISPLAY", "1")
            .env("PATH", std::env::join_paths(path).unwrap())
            .stdin(fs::File::open(sandbox.path("stdin")).map_or(Stdio::null(), Stdio::from))
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        Self {
            lines: lines_of(child.stderr.take().unwrap()),
            child,
        }
    }

    /// The next line that begins with `start`.
    pub fn await_line(&self, start: &str) -> String {
        loop {
            let line = self.lines.recv_timeout(PATIENCE).expect(start);
            if line.starts_with(start) {
                return line;
            }
        }
    }

    fn assert_quiet(&self) {
        assert_eq!(self.lines.recv_timeout(QUIET).ok(), None);
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

/// Saves as many editors do: under another name, which then replaces the file.
pub fn save(sandbox: &Sandbox, path: &str, text: &str) {
    sandbox.write("saving.tmp", text);
    fs::create_dir_all(sandbox.path(path).parent().unwrap()).unwrap();
    fs::rename(sandbox.path("saving.tmp"), sandbox.path(path)).unwrap();
}

#[test]
fn it_follows_the_solution_and_its_libraries_through_errors() {
    let sandbox = Sandbox::with("== a.rs\nfn main() { mine::m::first(); }\n== mine/m.rs\npub fn first() {}\npub fn second() {}");
    let watcher = Watcher::start(&sandbox, "a.rs --lib mine -o out.rs");
    let after_saving = |path: &str, text: &str, outcome: &str| {
        save(&sandbox, path, text);
        watcher.await_line(outcome);
        sandbox.read("out.rs")
    };
    watcher.await_line("wrote");
    watcher.assert_quiet();
    assert!(
        after_saving("a.rs", "fn main() { mine::m::second(); }", "wrote").contains("fn second")
    );
    assert!(after_saving("mine/m.rs", "pub fn second() {", "error").contains("fn second"));
    assert!(after_saving("mine/m.rs", "pub fn second() { 777; }", "wrote").contains("777"));
    after_saving("a.rs", "mod b;\nfn main() { b::f(); }", "error");
    assert!(after_saving("b.rs", "pub fn f() { 888; }", "wrote").contains("888"));
    watcher.assert_quiet();
}

#[test]
fn writing_over_its_input_does_not_set_it_off() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", crate::SOLUTION);
    let watcher = Watcher::start(&sandbox, "a.rs -o a.rs");
    watcher.await_line("wrote");
    watcher.assert_quiet();
}

const MAIN: &str = "fn main() {}";

fn package(name: &str, rest: &str) -> String {
    format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n{rest}")
}

/// Starts on `archive`, which fails, and gets a bundle once `path` has `text`.
#[track_caller]
fn recovers(arguments: &str, archive: &str, path: &str, text: &str) {
    println!("{arguments}, by saving {path}");
    let sandbox = Sandbox::with(archive);
    let watcher = Watcher::start(&sandbox, arguments);
    watcher.await_line("error");
    save(&sandbox, path, text);
    watcher.await_line("wrote");
}

#[test]
fn it_recovers_from_files_that_are_missing_or_broken_at_the_start() {
    let (plain, function) = ("a.rs -o out.rs", "pub fn f() {}");
    let (solution, user) = (
        format!("== a.rs\n{MAIN}"),
        "== a.rs\nfn main() { mine::deep::m::f(); }",
    );
    recovers("new/a.rs -o out.rs", "", "new/a.rs", MAIN);
    recovers("a.rs -o new/out.rs", &solution, "new/notes", "");
    recovers(
        plain,
        &format!("{solution}\n== out.rs\n// Mine."),
        "out.rs",
        "",
    );
    recovers(
        plain,
        &format!("{solution}\n== bundle.toml\n["),
        "bundle.toml",
        "",
    );
    recovers(
        plain,
        &format!("== a.rs\nmod b;\n{MAIN}\n== b/notes"),
        "b/mod.rs",
        "",
    );
    recovers(
        plain,
        &format!("== a.rs\nmod b;\n{MAIN}\n== b.rs\nmod c;"),
        "b/c.rs",
        "",
    );
    let nested = format!("== a.rs\nmod x {{}}\nmod m {{ mod n {{ mod q; }} }}\n{MAIN}");
    for (folder, file) in [("", "m/n/q.rs"), ("\n== m/n/q/notes", "m/n/q/mod.rs")] {
        recovers(plain, &format!("{nested}{folder}"), file, "");
    }
    for library in ["", "\n== mine/deep/notes"] {
        recovers(
            "a.rs --lib mine -o out.rs",
            &format!("{user}{library}"),
            "mine/deep/m.rs",
            function,
        );
    }
}

#[test]
fn it_recovers_from_manifests_that_are_missing_or_broken_at_the_start() {
    let (by_name, bin) = ("--bin a -o out.rs", format!("== src/bin/a.rs\n{MAIN}"));
    let (alone, library) = (package("s", "[workspace]"), package("k", ""));
    recovers(by_name, &bin, "Cargo.toml", &alone);
    recovers(
        by_name,
        &format!("{bin}\n== Cargo.toml\n["),
        "Cargo.toml",
        &alone,
    );
    recovers(
        by_name,
        &format!("== Cargo.toml\n{alone}\n== src/bin/b.rs"),
        "src/bin/a.rs",
        MAIN,
    );

    let other = format!("== Cargo.toml\n{alone}\n== src/main.rs\n== src/bin/a/notes");
    recovers(by_name, &other, "src/bin/a/main.rs", MAIN);
    for settings in [".cargo/config", ".cargo/config.toml"] {
        let archive = format!("{bin}\n== Cargo.toml\n{alone}\n== {settings}\n[");
        recovers(by_name, &archive, settings, "");
    }

    let broken = "== libs/k/src/lib.rs\n== libs/k/Cargo.toml\n[";
    for naming in ["[dependencies]\nk.path = 'libs/k'", "members = ['libs/*']"] {
        let archive = format!("{bin}\n{broken}\n== Cargo.toml\n{alone}\n{naming}");
        recovers(by_name, &archive, "libs/k/Cargo.toml", &library);
    }
    let loose = format!("== a.rs\n{MAIN}\n{broken}");
    recovers(
        "a.rs --lib libs/k -o out.rs",
        &loose,
        "libs/k/Cargo.toml",
        &library,
    );
}

#[test]
fn it_sees_the_workspaces_manifest() {
    let root = |features: &str| {
        format!("[workspace]\nresolver = '2'\nmembers = ['s']\ndependencies.k = {{ path = 'k', features = [{features}] }}")
    };
    let sandbox = Sandbox::with(&format!(
        "== Cargo.toml\n{}\n== s/Cargo.toml\n{}\n== s/src/main.rs\nfn main() {{ k::f(); }}\n\
         == k/Cargo.toml\n{}\n== k/src/lib.rs\npub fn f() {{ #[cfg(feature = \"x\")] drop(777); }}",
        root(""),
        package("s", "[dependencies]\nk.workspace = true"),
        package("k", "[features]\nx = []"),
    ));
    let watcher = Watcher::start(&sandbox, "s/src/main.rs -o out.rs");
    watcher.await_line("wrote");
    watcher.assert_quiet();
    assert!(!sandbox.read("out.rs").contains("drop(777)"));
    save(&sandbox, "Cargo.toml", &root("'x'"));
    watcher.await_line("wrote");
    assert!(sandbox.read("out.rs").contains("drop(777)"));
}

#[cfg(target_os = "linux")]
#[test]
fn it_copies_only_what_passes() {
    let printing = |number: u8| format!("fn main() {{ print!(\"{number}\"); }}\n");
    let sandbox = Sandbox::with(&format!(
        "== a.rs\n{}\n== bundle.toml\n[\n== test/1.out\n2",
        printing(1)
    ));
    sandbox.write_script("bin/wl-copy", "cat >> copied");
    let watcher = Watcher::start(&sandbox, "a.rs --test --copy");
    watcher.await_line("error: `bundle.toml`");
    for (path, text, outcome) in [
        ("bundle.toml", "", "error: there is no sample"),
        ("test/1.in", "", "error: 1 of 1"),
        ("a.rs", &printing(2), "copied"),
        ("test/1.out", "3", "error: 1 of 1"),
    ] {
        save(&sandbox, path, text);
        watcher.await_line(outcome);
    }
    assert_eq!(sandbox.read("copied"), printing(2));
}

#[test]
fn each_run_gets_the_whole_of_redirected_input() {
    let echoing = |word: &str| {
        format!("fn main() {{ eprint!(\"{word} {{}}\", std::io::read_to_string(std::io::stdin()).unwrap()); }}")
    };
    let sandbox = Sandbox::with(&format!("== stdin\ninput\n== a.rs\n{}", echoing("first")));
    let watcher = Watcher::start(&sandbox, "a.rs --run");
    watcher.await_line("first input");
    save(&sandbox, "a.rs", &echoing("second"));
    watcher.await_line("second input");
}

#[test]
fn what_a_build_script_or_a_macro_depends_on_is_followed() {
    let project = crate::staleness::project(
        crate::staleness::TRACKED_FILE,
        "== table.txt\n111\n== data/a\n",
    );
    let script = r#"fn main() {
        println!("cargo:rerun-if-changed=data");
        println!("cargo:rustc-env=FILES=[{}]", std::fs::read_dir("data").unwrap().count());
    }"#;
    project.write("build.rs", script);
    project.write(
        "src/main.rs",
        "fn main() { let _ = (macros::value!(), env!(\"FILES\")); }",
    );
    let watcher = Watcher::start(&project, "src/main.rs -o out.rs --no-check");
    watcher.await_line("wrote");
    for (file, text, expected) in [("table.txt", "222", "222u64"), ("data/b.csv", "", "[2]")] {
        save(&project, file, text);
        watcher.await_line("wrote");
        assert!(project.read("out.rs").contains(expected));
    }
    watcher.assert_quiet();
}

#[test]
fn a_program_that_writes_in_its_package_does_not_run_for_ever() {
    let project = Sandbox::project(
        "2021",
        "== build.rs\nfn main() { println!(\"cargo:rustc-env=A=ran\"); }\n\
         == src/main.rs\nfn main() { std::fs::write(\"log\", \"\").unwrap(); eprintln!(\"{}\", env!(\"A\")); }",
    );
    let watcher = Watcher::start(&project, "src/main.rs --run -o out.rs");
    watcher.await_line("wrote");
    watcher.assert_quiet();
    // A script that names nothing depends on its whole package.
    save(&project, "notes.md", "");
    // The second run is for the file that changed during the first.
    (0..2).for_each(|_| drop(watcher.await_line("no change")));
    watcher.assert_quiet();
}

#[test]
#[ignore = "needs script"]
fn on_a_terminal_each_round_clears_the_screen_and_ends_with_a_coloured_line() {
    let sandbox = Sandbox::with("== a.rs\nfn main() { println!(\"1\"); }\n== a.in\n== a.out\n2");
    let mut script = sandbox.command("script");
    script.args([
        "-qefc",
        "exec \"$PROGRAM\" a.rs --test --watch",
        "/dev/null",
    ]);
    script
        .env("PROGRAM", bundle_path())
        .env("TERM", "xterm")
        .env_remove("NO_COLOR");
    let mut child = script
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let watcher = Watcher {
        lines: lines_of(child.stdout.take().unwrap()),
        child,
    };
    for (colour, verdict) in [("31m", "failed in "), ("32m", "ok in ")] {
        let mut screen = String::new();
        while !screen.contains("waiting for a save") {
            screen += &watcher.lines.recv_timeout(PATIENCE).expect(&screen);
        }
        let (before, _) = screen.split_once("compiling...").expect(&screen);
        assert!(before.contains("\x1b[2J"), "{screen:?}");
        assert!(screen.contains(&format!("{colour}{verdict}")), "{screen:?}");
        save(&sandbox, "a.out", "1");
    }
}
