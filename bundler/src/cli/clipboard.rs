//! Puts text on the clipboard, where it stays after the command exits.

use crate::base::error::{Error, Result};
use base64::Engine;
use std::env;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

/// The hidden subcommand that runs [`hold`].
pub const HOLDER: &str = "hold-clipboard";
const READY: &str = "ready";

type Attempt = std::result::Result<(), String>;

/// A way to reach a clipboard.
struct Way {
    /// What to call the place that the text went to.
    name: &'static str,
    applies: bool,
    copy: fn(&str) -> Attempt,
}

/// Copies `text`, and says where to.
pub fn copy(text: &str) -> Result<&'static str> {
    let is_set = |name: &str| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_remote = is_set("SSH_TTY") || is_set("SSH_CONNECTION");
    let is_native = cfg!(any(windows, target_os = "macos"));
    let ways = [
        Way {
            name: "the Windows clipboard",
            applies: !is_remote && (is_set("WSL_DISTRO_NAME") || is_set("WSL_INTEROP")),
            copy: to_windows,
        },
        Way {
            name: "the clipboard",
            applies: is_native && !is_remote,
            copy: |text| set(text).map(drop),
        },
        Way {
            name: "the clipboard",
            applies: !is_native && is_set("WAYLAND_DISPLAY"),
            copy: |text| pipe("wl-copy", &["--type", "text/plain"], text.as_bytes()),
        },
        Way { name: "the clipboard", applies: !is_native && is_set("DISPLAY"), copy: to_holder },
        Way {
            name: "the terminal's clipboard (OSC 52; the terminal must allow it)",
            applies: is_remote,
            copy: to_terminal,
        },
    ];
    let mut error = Error::new("there is no clipboard to copy to")
        .help("use `-o FILE`, or redirect standard output; on Wayland, install wl-clipboard");
    for way in ways.iter().filter(|way| way.applies) {
        match (way.copy)(text) {
            Ok(()) => return Ok(way.name),
            Err(cause) => error = error.note(cause),
        }
    }
    Err(error)
}

fn set(text: &str) -> std::result::Result<arboard::Clipboard, String> {
    let mut clipboard = arboard::Clipboard::new().map_err(|cause| cause.to_string())?;
    clipboard.set_text(text).map_err(|cause| cause.to_string())?;
    Ok(clipboard)
}

/// `clip.exe` takes anything but UTF-16 to be in the console's code page. It knows UTF-16 without a
/// byte-order mark, and would put one on the clipboard as a character.
fn to_windows(text: &str) -> Attempt {
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    pipe("clip.exe", &[], if text.is_ascii() { text.as_bytes() } else { &utf16 })
}

fn pipe(program: &str, arguments: &[&str], input: &[u8]) -> Attempt {
    let run = || {
        let mut child = Command::new(program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        let written = child.stdin.take().map_or(Ok(()), |mut stdin| stdin.write_all(input));
        child.wait().and_then(|status| written.map(|()| status))
    };
    match run() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("`{program}` failed: {status}")),
        Err(cause) => Err(format!("cannot run `{program}`: {cause}")),
    }
}

fn to_terminal(text: &str) -> Attempt {
    let sequence =
        format!("\x1b]52;c;{}\x07", base64::engine::general_purpose::STANDARD.encode(text));
    let terminal = std::fs::OpenOptions::new().write(true).open(if cfg!(windows) {
        "CONOUT$"
    } else {
        "/dev/tty"
    });
    terminal
        .and_then(|mut terminal| terminal.write_all(sequence.as_bytes()))
        .map_err(|cause| format!("cannot write to the terminal: {cause}"))
}

/// In X11 the text lives in a process, so another copy of this program stays behind to hold it.
fn to_holder(text: &str) -> Attempt {
    let start = || -> io::Result<String> {
        let mut holder = Command::new(env::current_exe()?);
        holder
            .arg(HOLDER)
            .current_dir("/")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        // Out of reach of the Ctrl-C that ends `--watch`.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut holder, 0);
        let mut holder = holder.spawn()?;
        holder.stdin.take().map_or(Ok(()), |mut stdin| stdin.write_all(text.as_bytes()))?;
        let mut answer = String::new();
        holder
            .stdout
            .take()
            .map_or(Ok(0), |stdout| BufReader::new(stdout).read_line(&mut answer))?;
        std::thread::spawn(move || holder.wait());
        Ok(answer)
    };
    match start().map_err(|cause| format!("X11: {cause}"))?.trim() {
        READY => Ok(()),
        cause => Err(format!("X11: {cause}")),
    }
}

/// Serves standard input as the X11 clipboard until something else is copied, or the display closes.
pub fn hold() -> Result<()> {
    let mut text = String::new();
    let held = io::stdin()
        .read_to_string(&mut text)
        .map_err(|cause| cause.to_string())
        .and_then(|_| set(&text));
    crate::cli::console::to_stdout(&format!(
        "{}\n",
        held.as_ref().map_or_else(String::as_str, |_| READY)
    ))?;
    #[cfg(all(unix, not(target_os = "macos")))]
    if let (Ok(mut clipboard), Ok(mut probe)) = (held, arboard::Clipboard::new()) {
        let owner =
            std::thread::spawn(move || arboard::SetExtLinux::wait(clipboard.set()).text(text));
        // The wait never ends if the display goes away, which only asking it shows.
        while !owner.is_finished() && probe.get_text().is_ok() {
            std::thread::sleep(std::time::Duration::from_secs(1));
        }
    }
    Ok(())
}
