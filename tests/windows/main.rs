//! `bundle.exe` under Wine: it must do as `bundle` does here.
#![cfg(target_os = "linux")]

mod real_toolchain;

use snipbundle_tests::{run, workspace, Run, Sandbox};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

const SOLUTION: &str =
    "mod part;\nfn main() { print!(\"größe {}\", my_lib::deep::m::f() + part::g()); }\n";

/// A sandbox with a Wine of its own.
struct Wine {
    sandbox: Sandbox,
    bundle: String,
}

impl Wine {
    fn start() -> Self {
        let bundle = run(
            &mut Command::new(workspace().join(".ci/build-for-windows")),
            b"",
        )
        .ok();
        let wine = Self {
            sandbox: Sandbox::new(),
            bundle: bundle.trim().to_owned(),
        };
        fs::create_dir(wine.sandbox.home().join(".wine")).unwrap();
        // A server that a later run started would hold that run's pipes open.
        for (program, argument) in [("wineserver", "--persistent"), ("wine", "wineboot")] {
            let mut command = wine.command(program);
            command
                .arg(argument)
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            assert!(command.status().expect(program).success());
        }
        wine.sandbox.write("stand_in.c", include_str!("stand_in.c"));
        let mut gcc = wine.sandbox.command("x86_64-w64-mingw32-gcc");
        run(gcc.args(["stand_in.c", "-o", "stand_in.exe"]), b"").ok();
        wine
    }

    fn command(&self, program: &str) -> Command {
        let mut command = self.sandbox.command(program);
        command
            .env("WINEPREFIX", self.sandbox.home().join(".wine"))
            .env("WINEDEBUG", "-all")
            .env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=")
            .env("LC_ALL", "C.UTF-8")
            .env("USER", "user")
            .env("RUSTC", r".\stand_in.exe");
        command
    }

    fn bundle_with_input(&self, arguments: &str, stdin: &[u8]) -> Run {
        run(
            self.command("wine")
                .arg(&self.bundle)
                .args(arguments.split(' ')),
            stdin,
        )
    }

    fn bundle(&self, arguments: &str) -> Run {
        self.bundle_with_input(arguments, b"")
    }

    /// What the same command prints on Linux.
    fn native(&self, arguments: &str) -> String {
        self.sandbox.bundle(&arguments.replace('\\', "/")).ok()
    }
}

impl Drop for Wine {
    /// Ends the server of this prefix, and no other.
    fn drop(&mut self) {
        for argument in ["--kill", "--wait"] {
            let _ = self.command("wineserver").arg(argument).status();
        }
    }
}

/// One test, because setting Wine up takes longer than all of them.
#[test]
#[ignore = "needs Wine, MinGW and rust-src"]
fn bundle_exe_does_as_bundle_does() {
    let wine = Wine::start();
    let sandbox = &wine.sandbox;
    sandbox.write(
        "задача/a.rs",
        format!("\u{FEFF}{}", SOLUTION.replace('\n', "\r\n")),
    );
    sandbox.write("задача/part.rs", "pub fn g() -> u64 { 1 }\r\n");
    sandbox.write(
        "my-lib/deep/m.rs",
        "pub fn f() -> u64 { crate::binpow::binpow(2, 3, 5) }",
    );
    products_are_the_same(&wine);
    files_are_written_and_kept(&wine);
    the_clipboard_gets_the_text(&wine);
    settings_are_found_and_installed(&wine);
    programs_are_cached_run_and_stopped(&wine);
    a_program_ends_when_bundle_is_killed(&wine);
    a_watch_sees_a_module_come_and_change(&wine);
    errors_name_plain_paths(&wine);
    real_toolchain::projects_are_bundled_checked_and_pruned(&wine);
}

fn products_are_the_same(wine: &Wine) {
    for arguments in [
        "binpow modint",
        "matpow --minify --judge codeforces",
        r"задача\a.rs --lib my-lib",
        r".\задача/a.rs --lib задача\..\my-lib\",
        "list --lib my-lib",
        "show binpow",
        "judges",
        "export ultisnips binpow",
    ] {
        assert_eq!(
            wine.bundle(arguments).ok(),
            wine.native(arguments),
            "{arguments}"
        );
    }
}

fn files_are_written_and_kept(wine: &Wine) {
    let sandbox = &wine.sandbox;
    wine.bundle("binpow -o main.rs").ok();
    sandbox.write(
        "main.rs",
        sandbox
            .read("main.rs")
            .replacen("{}", "{ let _work = 1; }", 1),
    );
    let expected = wine.native("modint main.rs");
    wine.bundle("modint main.rs -o MAIN.RS").ok();
    let mut names = fs::read_dir(sandbox.path(""))
        .unwrap()
        .map(|it| it.unwrap().file_name());
    assert!(names.any(|name| name == "main.rs"));
    assert_eq!(sandbox.read("main.rs"), expected);

    let error = wine
        .bundle(r"задача\a.rs --lib my-lib -o main.rs")
        .failed(1);
    assert!(error.contains("--force"), "{error}");
    for arguments in [
        "main.rs -o submit.rs",
        r"задача\a.rs --lib my-lib -o submit.rs",
        "main.rs -o NUL",
    ] {
        wine.bundle(arguments).ok();
    }
    assert!(sandbox.read("submit.rs").contains("größe"));

    wine.bundle(r"new rounds\one a").ok();
    let mut cargo = sandbox.command(env!("CARGO"));
    run(
        cargo
            .args(["check", "--offline"])
            .current_dir(sandbox.path("rounds/one")),
        b"",
    )
    .ok();
}

fn the_clipboard_gets_the_text(wine: &Wine) {
    let solution = "fn main() {} // 答え 🦀\n";
    // Wine's clipboard lasts only while a program of the user's runs, so a shell does both steps.
    let bundle = format!("Z:{}", wine.bundle.replace('/', "\\"));
    let mut shell = wine.command("wine");
    shell.args(["cmd", "/c", &bundle, "-", "--copy"]);
    shell.args(["&&", "stand_in.exe", "paste"]);
    let pasted = run(&mut shell, solution.as_bytes()).ok();
    assert_eq!(pasted.replace('\r', ""), solution);
}

fn settings_are_found_and_installed(wine: &Wine) {
    let roaming = "../home/.wine/drive_c/users/user/AppData/Roaming";
    wine.bundle("export vscode binpow --install").ok();
    let installed = wine.sandbox.read(&format!(
        "{roaming}/Code/User/snippets/bundle.code-snippets"
    ));
    assert_eq!(installed, wine.native("export vscode binpow"));
    wine.sandbox.write(
        &format!("{roaming}/snipbundle/bundle.toml"),
        "[judges.club]\r\nlimit = 9\r\n",
    );
    assert!(wine
        .bundle("binpow --judge club")
        .failed(1)
        .contains("limit of 9"));
}

fn programs_are_cached_run_and_stopped(wine: &Wine) {
    let sandbox = &wine.sandbox;
    sandbox.write("compilations", "");
    assert_eq!(
        wine.bundle_with_input("main.rs --run", b"21").ok(),
        "42\r\n"
    );
    sandbox.write("test/1.in", "4\r\n");
    sandbox.write("test/1.out", "8\r\n");
    wine.bundle("main.rs --test").ok();
    sandbox.write("main-2.in", "0");
    let report = wine.bundle("main.rs --test --time-limit 1").failed(1);
    assert!(
        report.contains("time limit") && report.contains(r"test\1.in"),
        "{report}"
    );
    assert_eq!(sandbox.read("compilations").lines().count(), 1);
}

fn a_program_ends_when_bundle_is_killed(wine: &Wine) {
    let sandbox = &wine.sandbox;
    sandbox.write("slow.txt", "-1");
    let mut command = wine.command("wine");
    command.args([&wine.bundle, "main.rs", "--run"]);
    let input = fs::File::open(sandbox.path("slow.txt")).unwrap();
    let mut bundle = command.stdin(input).spawn().unwrap();
    while !sandbox.path("started").exists() {
        assert!(bundle.try_wait().unwrap().is_none());
        thread::sleep(Duration::from_millis(20));
    }
    thread::sleep(Duration::from_millis(200));
    bundle.kill().unwrap();
    bundle.wait().unwrap();
    thread::sleep(Duration::from_secs(3));
    assert!(!sandbox.path("survived").exists());
}

fn a_watch_sees_a_module_come_and_change(wine: &Wine) {
    let sandbox = &wine.sandbox;
    sandbox.write("watched/a.rs", "mod b;\nfn main() { b::f(); }");
    let messages = fs::File::create(sandbox.path("messages")).unwrap();
    let mut command = wine.command("wine");
    command.args([&wine.bundle, r"watched\a.rs", "-o", "w.rs", "--watch"]);
    let mut watcher = command.stderr(messages).spawn().unwrap();
    let await_text = |path: &str, wanted: &str| {
        let started = Instant::now();
        while !fs::read_to_string(sandbox.path(path)).is_ok_and(|text| text.contains(wanted)) {
            assert!(started.elapsed().as_secs() < 60, "no {wanted} in {path}");
            thread::sleep(Duration::from_millis(50));
        }
    };
    await_text("messages", "error");
    for number in ["777", "8888"] {
        sandbox.write("watched/b.rs", format!("pub fn f() {{ {number}; }}"));
        await_text("w.rs", number);
    }
    watcher.kill().unwrap();
    watcher.wait().unwrap();
}

fn errors_name_plain_paths(wine: &Wine) {
    wine.sandbox.write("my-lib/deep/m.rs", "\npub fn f( {");
    let error = wine.bundle(r"задача\a.rs --lib my-lib").failed(1);
    assert!(error.contains(r"--> my-lib\deep\m.rs:2:"), "{error}");
}
