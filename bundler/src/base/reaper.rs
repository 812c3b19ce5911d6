//! Ends our programs, with their own children, and removes our temporary folders, however we end.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::process::{Child, Command};
use std::sync::LazyLock;

static SCRATCH_PREFIX: LazyLock<String> =
    LazyLock::new(|| format!("snipbundle-{:016x}-", RandomState::new().hash_one(0)));

/// Starts a program that does not read the terminal. It and its children end at [`release`], or with us.
pub fn spawn(command: &mut Command) -> io::Result<Child> {
    system::spawn(command, true)
}

/// Starts a program that may read the terminal, and so on Unix must stay in our process group.
pub fn spawn_in_foreground(command: &mut Command) -> io::Result<Child> {
    system::spawn(command, false)
}

/// Kills what is left of a program's children, and forgets it.
pub fn release(child: &Child) {
    system::release(child);
}

/// On Unix, a temporary folder whose name starts with this is removed even if we are killed.
pub fn scratch_prefix() -> &'static str {
    #[cfg(unix)]
    drop(system::lock());
    &SCRATCH_PREFIX
}

/// A shell reads the ids of our running programs, and cleans up when its input closes.
/// Unlike a signal handler, that also works after SIGKILL.
#[cfg(unix)]
mod system {
    use rustix::process::{Pid, Signal, kill_process_group};
    use std::io::{self, Write};
    use std::os::unix::process::CommandExt;
    use std::process::{Child, ChildStdin, Command, Stdio};
    use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

    const SCRIPT: &str = r#"
        while read -r line; do ids=$line; done
        for id in $ids; do kill -s KILL -- "$id"; done
        rm -rf -- "${1:?}"* || { sleep 1; rm -rf -- "$1"*; }"#;

    pub struct Reaper {
        pipe: Option<ChildStdin>,
        /// As `kill` takes them: a process group's is negative.
        ids: Vec<i64>,
    }

    pub fn lock() -> MutexGuard<'static, Reaper> {
        static REAPER: LazyLock<Mutex<Reaper>> = LazyLock::new(|| {
            let mut shell = Command::new("/bin/sh");
            shell
                .args(["-c", SCRIPT, "sh"])
                .arg(std::env::temp_dir().join(&*super::SCRATCH_PREFIX));
            // In a group of its own, it outlives Ctrl-C.
            shell
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .process_group(0);
            let pipe = shell.spawn().ok().and_then(|mut shell| shell.stdin.take());
            Mutex::new(Reaper { pipe, ids: Vec::new() })
        });
        REAPER.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn spawn(command: &mut Command, has_own_group: bool) -> io::Result<Child> {
        let mut reaper = lock();
        if has_own_group {
            command.process_group(0);
        }
        let child = command.spawn()?;
        let id = i64::from(child.id());
        reaper.ids.push(if has_own_group { -id } else { id });
        reaper.send();
        Ok(child)
    }

    pub fn release(child: &Child) {
        let (mut reaper, id) = (lock(), i64::from(child.id()));
        if reaper.ids.contains(&-id) {
            // Mostly the group is empty by now.
            let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
        }
        reaper.ids.retain(|known| known.abs() != id);
        reaper.send();
    }

    impl Reaper {
        fn send(&mut self) {
            let line = Vec::from_iter(self.ids.iter().map(i64::to_string)).join(" ") + "\n";
            if let Some(pipe) = &mut self.pipe {
                let _ = pipe.write_all(line.as_bytes());
            }
        }
    }
}

/// Each program joins a job, which kills its members when its handle closes.
#[cfg(windows)]
mod system {
    use std::collections::BTreeMap;
    use std::io;
    use std::os::windows::io::AsRawHandle;
    use std::process::{Child, Command};
    use std::sync::{Mutex, PoisonError};
    use win32job::{ExtendedLimitInfo, Job};

    static JOBS: Mutex<BTreeMap<u32, Job>> = Mutex::new(BTreeMap::new());

    pub fn spawn(command: &mut Command, _has_own_group: bool) -> io::Result<Child> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close());
        let child = command.spawn()?;
        if let Ok(job) = job {
            // It may have ended already.
            let _ = job.assign_process(child.as_raw_handle() as isize);
            JOBS.lock().unwrap_or_else(PoisonError::into_inner).insert(child.id(), job);
        }
        Ok(child)
    }

    pub fn release(child: &Child) {
        JOBS.lock().unwrap_or_else(PoisonError::into_inner).remove(&child.id());
    }
}
