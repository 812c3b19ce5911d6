//! What the operating system does for a run: its stack, its peak memory, and its end with ours.

use std::io;
use std::process::{Child, Command};

/// How much of `wanted` bytes of stack a program can get.
pub fn available_stack(wanted: u64) -> u64 {
    #[cfg(unix)]
    if let Some(most) = rustix::process::getrlimit(rustix::process::Resource::Stack).maximum {
        return wanted.min(most);
    }
    wanted
}

/// Starts a program with `stack` bytes of stack. It is killed if we end before [`release`].
#[cfg(unix)]
pub fn spawn(command: &mut Command, stack: u64) -> io::Result<Child> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    let mut reaper = reaper::lock();
    // A child inherits our limit, and `pre_exec` is unsafe.
    let ours = getrlimit(Resource::Stack);
    let _ = setrlimit(Resource::Stack, Rlimit { current: Some(available_stack(stack)), ..ours });
    let child = command.spawn();
    let _ = setrlimit(Resource::Stack, ours);
    child.inspect(|child| reaper.update(|ids| ids.push(child.id())))
}

/// On Windows, the linker sets the stack. The program joins a job that ends when we do.
#[cfg(windows)]
pub fn spawn(command: &mut Command, _stack: u64) -> io::Result<Child> {
    use std::os::windows::io::AsRawHandle;
    use win32job::{ExtendedLimitInfo, Job};
    static JOB: std::sync::LazyLock<Option<Job>> = std::sync::LazyLock::new(|| {
        Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close()).ok()
    });
    let child = command.spawn()?;
    // It may have ended already.
    JOB.iter().for_each(|job| drop(job.assign_process(child.as_raw_handle() as isize)));
    Ok(child)
}

/// Forgets a program that has ended.
pub fn release(_child: &Child) {
    #[cfg(unix)]
    reaper::lock().update(|ids| ids.retain(|&id| id != _child.id()));
}

/// The most bytes that a running program has had in memory. Only Linux tells.
pub fn peak_memory(child: &Child) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let amount = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(amount.trim_end_matches("kB").trim().parse::<u64>().ok()? << 10)
}

/// A shell that reads the ids of our running programs, and kills them when its input closes.
/// Unlike a signal handler, that also works after SIGKILL.
#[cfg(unix)]
mod reaper {
    use std::io::Write;
    use std::os::unix::process::CommandExt;
    use std::process::{ChildStdin, Command, Stdio};
    use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

    const SCRIPT: &str = r#"while read -r line; do ids=$line; done; [ -z "$ids" ] || kill -9 $ids"#;

    pub struct Reaper {
        pipe: Option<ChildStdin>,
        ids: Vec<u32>,
    }

    pub fn lock() -> MutexGuard<'static, Reaper> {
        static REAPER: LazyLock<Mutex<Reaper>> = LazyLock::new(|| {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", SCRIPT]).stdin(Stdio::piped());
            // In a group of its own, it outlives Ctrl-C.
            shell.stdout(Stdio::null()).stderr(Stdio::null()).process_group(0);
            let pipe = shell.spawn().ok().and_then(|mut shell| shell.stdin.take());
            Mutex::new(Reaper { pipe, ids: Vec::new() })
        });
        REAPER.lock().unwrap_or_else(PoisonError::into_inner)
    }

    impl Reaper {
        pub fn update(&mut self, change: impl FnOnce(&mut Vec<u32>)) {
            change(&mut self.ids);
            let line = Vec::from_iter(self.ids.iter().map(u32::to_string)).join(" ") + "\n";
            if let Some(pipe) = &mut self.pipe {
                let _ = pipe.write_all(line.as_bytes());
            }
        }
    }
}
