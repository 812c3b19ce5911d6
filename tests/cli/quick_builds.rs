//! After an edit, `--run` and `--test` reuse the library's machine code.
#![cfg(target_os = "linux")]

use snipbundle_tests::{bundle_path, files_in, Run, Sandbox};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::Stdio;
use std::{fs, thread, time::Duration};

const FILES: &str = "== bundle.toml\nlib = 'mine'
== mine/m.rs
#[inline(never)]
pub fn nth(i: usize) -> u8 {
    [5, 6][i]
}
== mine/n.rs
#[inline(never)]
pub fn nth(i: usize) -> u8 {
    [0, 0][i]
}
== mine/early.rs
#[inline(never)]
pub fn seven() -> u8 {
    7
}";

/// Runs `bundle` with a rustc that lists its arguments in the file `runs`.
fn logged(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.write_script("logging", "echo \"$*\" >> runs; exec rustc \"$@\"");
    let variables = [("RUSTC", "./logging"), ("RUST_BACKTRACE", "0")];
    sandbox.bundle_with_env(arguments, &variables.map(|(name, it)| (name, it.as_ref())))
}

fn cached(sandbox: &Sandbox, folder: &str, extension: &str) -> Vec<PathBuf> {
    files_in(
        &sandbox.home().join(".cache/snipbundle").join(folder),
        extension,
    )
}

/// The identity of each object file in rustc's latest session that has the machine code of an `nth`.
fn objects_of_nth(sandbox: &Sandbox) -> Vec<(u64, i64)> {
    let has_it = |path: &PathBuf| {
        let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        text.contains("3nth") && text.contains("panic_bounds_check")
    };
    let objects = cached(sandbox, "incremental", "o");
    let latest = objects.last().unwrap().parent();
    let objects = objects
        .iter()
        .filter(|it| it.parent() == latest && has_it(it));
    let metadata = objects.map(|it| it.metadata().unwrap());
    metadata.map(|it| (it.ino(), it.mtime_nsec())).collect()
}

#[test]
fn the_library_is_compiled_once_and_every_place_stays_the_users() {
    let sandbox = Sandbox::with(FILES);
    let run = |body: &str| {
        let head = "//! Docs.\n#![allow(arithmetic_overflow)]\nuse mine::*;";
        sandbox.write("a.rs", format!("{head}\nfn main() {{\n{body}\n}}\n"));
        logged(
            &sandbox,
            "a.rs --run --judge library-checker --edition 2021",
        )
    };
    let wrapped = "print!(\"{} {}\", line!(), m::nth(1) + n::nth(1) + 255);";
    assert_eq!(run(wrapped).ok(), "5 5");
    let first = objects_of_nth(&sandbox);
    assert_eq!(first.len(), 2);

    let error = run("\n\nm::nth(dbg!(early::seven()).into());\nn::nth(0);").failed(1);
    for place in ["[a.rs:7:8]", "panicked at mine/m.rs:3:5"] {
        assert!(error.contains(place), "{error}");
    }
    // rustc compiles one object again if it is no longer the first by name.
    assert!(objects_of_nth(&sandbox).iter().any(|it| first.contains(it)));
    let error = run("\nm::nth(true);").failed(1);
    assert!(
        error.contains("a.rs:6:8") && error.contains("mine/m.rs:2:"),
        "{error}"
    );
}

#[test]
fn a_verdict_on_time_comes_from_the_judges_build() {
    let sandbox = Sandbox::with(&format!(
        "{FILES}\n== a.in\n== a.out\n5\n\
         == a.rs\nfn main() {{ while cfg!(quick) {{}} print!(\"{{}}\", mine::m::nth(0)); }}"
    ));
    let script =
        "case \"$*\" in *incremental*) set -- --cfg quick \"$@\";; esac\nexec rustc \"$@\"";
    sandbox.write_script("slow", script);
    let run = |flags: &str| {
        let run = sandbox.bundle_with_env(flags, &[("RUSTC", "./slow".as_ref())]);
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        run.stderr.contains("compiled in full")
    };
    assert!(run("a.rs --test --time-limit 1"));
    // That build is kept.
    assert!(!run("a.rs --test --time-limit 1"));
    assert!(!run("a.rs --test --check --edition 2018"));
    assert!(!run("a.rs --run --time-limit 9 --edition 2024"));
}

#[test]
fn damage_to_the_cache_is_mended() {
    let sandbox = Sandbox::with(FILES);
    let run = |index: usize| {
        let solution = format!("fn main() {{ print!(\"{{}}\", mine::m::nth({index})); }}");
        sandbox.write("a.rs", solution);
        logged(&sandbox, "a.rs --run").ok()
    };
    assert_eq!(run(0), "5");
    let program = cached(&sandbox, "programs", "json")[0].with_file_name("main");
    let bytes = fs::read(&program).unwrap();
    fs::write(&program, &bytes[..bytes.len() / 2]).unwrap();
    for object in cached(&sandbox, "incremental", "o") {
        fs::write(object, "").unwrap();
    }
    assert_eq!(run(0), "5");
    assert_eq!(sandbox.read("runs").matches("--out-dir").count(), 2);

    // As a power cut leaves them: with their sizes and dates.
    for object in cached(&sandbox, "incremental", "o") {
        let before = object.metadata().unwrap();
        fs::write(&object, vec![0; before.len() as usize]).unwrap();
        let file = fs::File::options().write(true).open(object).unwrap();
        file.set_modified(before.modified().unwrap()).unwrap();
    }
    assert_eq!(run(1), "6");
}

#[test]
fn a_second_run_does_not_wait_and_a_killed_one_leaves_no_compiler() {
    let sandbox = Sandbox::with(&format!(
        "{FILES}\n== a.rs\nfn main() {{ print!(\"{{}}\", mine::m::nth(0)); }}"
    ));
    let script = "[ $1 = -vV -o -e pid ] && exec rustc \"$@\"\n\
                  echo $$ > pid; echo started > pipe; exec sleep 600";
    sandbox.write_script("stuck", script);
    let made = sandbox.command("mkfifo").arg("pipe").status();
    assert!(made.unwrap().success());
    let mut command = sandbox.command(bundle_path());
    command.args(["a.rs", "--run"]).env("RUSTC", "./stuck");
    let mut first = command.stdin(Stdio::null()).spawn().unwrap();
    let pipe = BufReader::new(fs::File::open(sandbox.path("pipe")).unwrap());
    assert_eq!(pipe.lines().count(), 1);

    sandbox.write("a.rs", sandbox.read("a.rs").replace('0', "1"));
    let second = sandbox.bundle_with_env("a.rs --run", &[("RUSTC", "./stuck".as_ref())]);
    first.kill().unwrap();
    first.wait().unwrap();
    assert_eq!(second.ok(), "6");
    let command_line = format!("/proc/{}/cmdline", sandbox.read("pid").trim());
    let has_ended = |_| {
        thread::sleep(Duration::from_millis(20));
        fs::read(&command_line).unwrap_or_default().is_empty()
    };
    assert!((0..3000).any(has_ended));
}
