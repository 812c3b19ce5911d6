//! `--copy`. X11 is the real thing; for Wayland and WSL a script stands in for the system's program.
#![cfg(target_os = "linux")]

use snipbundle_tests::{bundle_path, run, Sandbox};
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

struct Display {
    server: Child,
    name: String,
}

impl Display {
    fn start() -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset"]);
        let mut server = xvfb
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap())
            .read_line(&mut number)
            .unwrap();
        Self {
            server,
            name: format!(":{}", number.trim()),
        }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        self.server
            .kill()
            .and_then(|()| self.server.wait())
            .unwrap();
    }
}

#[test]
#[ignore = "needs Xvfb and xclip"]
fn the_text_is_on_the_x11_clipboard_after_the_command_exits() {
    let (display, sandbox) = (Display::start(), Sandbox::new());
    sandbox.write("small.rs", "fn main() {} // größe 答え\n");
    sandbox.write(
        "large.rs",
        format!("fn main() {{}}\n{}", "// a line\n".repeat(100_000)),
    );
    for input in ["small.rs", "binpow modint", "large.rs"] {
        let expected = sandbox.bundle(input).ok();
        let mut command = sandbox.command(bundle_path());
        command
            .args(input.split(' '))
            .args(["--copy", "--no-check"])
            .env("DISPLAY", &display.name)
            .env("PATH", "");
        let copied = run(&mut command, b"");
        assert_eq!(
            copied.stderr,
            format!("copied {} bytes to the clipboard\n", expected.len())
        );
        assert_eq!(copied.ok(), "");
        let mut xclip = Command::new("xclip");
        assert_eq!(
            run(
                xclip.args(["-o", "-selection", "clipboard", "-display", &display.name]),
                b""
            )
            .ok(),
            expected
        );
    }
}

#[test]
#[ignore = "needs script and base64"]
fn over_ssh_the_terminal_gets_an_osc_52_sequence() {
    let sandbox = Sandbox::new();
    let mut script = sandbox.command("script");
    script
        .args(["-qec", "\"$PROGRAM\" binpow --copy", "/dev/null"])
        .env("PROGRAM", bundle_path())
        .env("SSH_TTY", "1");
    let screen = run(&mut script, b"").ok();
    let encoded = screen
        .split("\x1b]52;c;")
        .nth(1)
        .unwrap()
        .split('\x07')
        .next()
        .unwrap();
    assert_eq!(
        run(Command::new("base64").arg("-d"), encoded.as_bytes()).ok(),
        sandbox.bundle("binpow").ok()
    );
}

/// What `program` is given when `variable` is set.
fn piped_to(program: &str, variable: &str, solution: &str) -> Vec<u8> {
    let sandbox = Sandbox::new();
    sandbox.write(program, "#!/bin/sh\n/bin/cat > received\n");
    fs::set_permissions(sandbox.path(program), fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = sandbox.command(bundle_path());
    run(
        command
            .args(["-", "--copy"])
            .env(variable, "1")
            .env("PATH", sandbox.path("")),
        solution.as_bytes(),
    )
    .ok();
    fs::read(sandbox.path("received")).unwrap()
}

#[test]
fn wayland_gets_utf8_and_windows_utf16_with_no_byte_order_mark() {
    let solution = "fn main() {} // 答え\n";
    assert_eq!(
        piped_to("wl-copy", "WAYLAND_DISPLAY", solution),
        solution.as_bytes()
    );
    let utf16: Vec<_> = solution.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(piped_to("clip.exe", "WSL_DISTRO_NAME", solution), utf16);
}
