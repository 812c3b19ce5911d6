//! What the operating system does for a run: its stack and its peak memory.

use std::io;
use std::process::Child;

/// How much of `wanted` bytes of stack a program can get.
pub fn available_stack(wanted: u64) -> u64 {
    // There the linker sets it, whatever the limit is.
    if cfg!(target_os = "macos") {
        return wanted.min(512 << 20);
    }
    #[cfg(unix)]
    if let Some(most) = rustix::process::getrlimit(rustix::process::Resource::Stack).maximum {
        return wanted.min(most);
    }
    wanted
}

/// Gives `stack` bytes of stack to the program that `spawn` starts.
#[cfg(unix)]
pub fn with_stack(stack: u64, spawn: impl FnOnce() -> io::Result<Child>) -> io::Result<Child> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    // A child inherits our limit, and `pre_exec` is unsafe. Only one thread starts programs.
    let ours = getrlimit(Resource::Stack);
    let current = Some(ours.maximum.map_or(stack, |most| stack.min(most)));
    let _ = setrlimit(Resource::Stack, Rlimit { current, ..ours });
    let child = spawn();
    let _ = setrlimit(Resource::Stack, ours);
    child
}

/// On Windows, the linker sets the stack.
#[cfg(windows)]
pub fn with_stack(_stack: u64, spawn: impl FnOnce() -> io::Result<Child>) -> io::Result<Child> {
    spawn()
}

/// The most bytes that a running program has had in memory. Only Linux tells.
pub fn peak_memory(child: &Child) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let amount = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(amount.trim_end_matches("kB").trim().parse::<u64>().ok()? << 10)
}
