//! Runs a program within limits of time, memory and output.

use super::system;
use crate::base::error::{Error, Result, shown};
use crate::base::reaper;
use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{fmt, thread};

/// How often to look at a program's memory and time.
const TICK: Duration = Duration::from_millis(5);
const FIRST_PAUSE: Duration = Duration::from_micros(20);
/// How long a program's children may keep its pipes open after it has ended.
const LINGER: Duration = Duration::from_millis(500);
const CHUNK_BYTES: usize = 1 << 16;
/// Any pipe takes this much at once.
const PIPE_BYTES: usize = 512;
/// Past this many chunks, the program waits for us.
const BACKLOG: usize = 16;
/// How much of the end of standard error is kept.
const ERROR_BYTES: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Limits {
    /// The bytes of standard output to collect; None to leave that stream alone.
    pub output: Option<usize>,
    pub time: Option<Duration>,
    pub memory: Option<u64>,
    pub stack: u64,
}

impl Limits {
    /// For a checker, a generator or a reference solution, which may be slow.
    pub fn of_helper(stack: u64) -> Self {
        Self { output: Some(1 << 30), time: Some(Duration::from_secs(60)), memory: None, stack }
    }
}

pub struct Run {
    pub ending: Ending,
    pub time: Duration,
    /// The most bytes that it was seen to hold.
    pub memory: Option<u64>,
    pub output: Vec<u8>,
    /// The end of its standard error.
    pub errors: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum Ending {
    Exited(ExitStatus),
    StackOverflow,
    OutOfTime,
    OutOfMemory,
    TooMuchOutput,
}

impl Ending {
    pub fn is_success(self) -> bool {
        matches!(self, Self::Exited(status) if status.success())
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(status) => write!(f, "it ended with {status}"),
            Self::StackOverflow => f.write_str("it overflowed its stack"),
            Self::OutOfTime => f.write_str("it did not end in time"),
            Self::OutOfMemory => f.write_str("it took too much memory"),
            Self::TooMuchOutput => f.write_str("it printed without end"),
        }
    }
}

enum Chunk {
    Output(Vec<u8>),
    Errors(Vec<u8>),
}

/// Runs `command` on `input`, or else on our own standard input.
/// `on_errors` gets its standard error as it comes.
pub fn execute(
    command: &mut Command,
    input: Option<Arc<[u8]>>,
    limits: Limits,
    on_errors: impl FnMut(&[u8]),
) -> Result<Run> {
    let piped_if = |is_piped: bool| if is_piped { Stdio::piped() } else { Stdio::inherit() };
    command.stdin(piped_if(input.is_some())).stdout(piped_if(limits.output.is_some()));
    let spawn = if input.is_some() { reaper::spawn } else { reaper::spawn_in_foreground };
    let mut process = Process::start_with(spawn, command, limits)?;
    // A program need not read all of its input.
    match process.child.stdin.take().zip(input) {
        Some((mut stdin, input)) if input.len() <= PIPE_BYTES => drop(stdin.write_all(&input)),
        Some((mut stdin, input)) => drop(thread::spawn(move || stdin.write_all(&input))),
        None => {}
    }
    process.finish(&Cutoff::default(), on_errors)
}

/// Lets another thread stop a program, which then counts as out of time.
#[derive(Clone, Default)]
pub(super) struct Cutoff(Arc<OnceLock<Instant>>);

impl Cutoff {
    pub fn stop_in(&self, time: Duration) {
        self.0.get_or_init(|| Instant::now() + time);
    }

    fn has_passed(&self) -> bool {
        self.0.get().is_some_and(|&time| Instant::now() >= time)
    }
}

/// A running program, which is killed with its children when this is dropped.
pub(super) struct Process {
    child: Child,
    limits: Limits,
    started: Instant,
}

impl Process {
    pub fn start(command: &mut Command, limits: Limits) -> Result<Self> {
        Self::start_with(reaper::spawn, command, limits)
    }

    fn start_with(
        spawn: fn(&mut Command) -> io::Result<Child>,
        command: &mut Command,
        limits: Limits,
    ) -> Result<Self> {
        let child = system::with_stack(limits.stack, || spawn(command.stderr(Stdio::piped())))
            .map_err(|cause| {
                Error::new(format!(
                    "cannot run `{}`: {cause}",
                    shown(command.get_program().as_ref())
                ))
                .help("a program must be a `.rs` file, a `.py` file, or a file that may be run")
            })?;
        Ok(Self { child, limits, started: Instant::now() })
    }

    /// Reads the pipes that it still has, until it ends or passes a limit.
    pub fn finish(mut self, cutoff: &Cutoff, on_errors: impl FnMut(&[u8])) -> Result<Run> {
        let (sender, chunks) = mpsc::sync_channel(BACKLOG);
        forward(self.child.stdout.take(), Chunk::Output, sender.clone());
        forward(self.child.stderr.take(), Chunk::Errors, sender);
        let run = self.supervise(&chunks, cutoff, on_errors);
        run.map_err(|cause| Error::new(format!("cannot wait for a program: {cause}")))
    }

    fn supervise(
        &mut self,
        chunks: &Receiver<Chunk>,
        cutoff: &Cutoff,
        mut on_errors: impl FnMut(&[u8]),
    ) -> io::Result<Run> {
        let (mut output, mut errors, mut memory) = (Vec::new(), Vec::new(), None);
        let (mut pause, mut next_look) = (FIRST_PAUSE, TICK);
        let mut exit = None;
        let ending = loop {
            let chunk = chunks.recv_timeout(TICK);
            let is_quiet = chunk.is_err();
            match chunk {
                Ok(Chunk::Output(bytes)) => output.extend(bytes),
                Ok(Chunk::Errors(bytes)) => {
                    on_errors(&bytes);
                    errors.extend(bytes);
                    errors.drain(..errors.len().saturating_sub(ERROR_BYTES));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => match self.child.try_wait()? {
                    Some(status) => break ending_of(status, &errors),
                    // The pipes close a moment before the program ends.
                    None => {
                        thread::sleep(pause);
                        pause = TICK.min(pause * 2);
                    }
                },
            }
            let time = self.started.elapsed();
            if time >= next_look {
                memory = memory.max(system::peak_memory(&self.child));
                next_look = time + TICK;
                exit = exit.or(self.child.try_wait()?.map(|status| (status, time)));
            }
            if self.limits.output.is_some_and(|limit| output.len() > limit) {
                break Ending::TooMuchOutput;
            }
            if self.limits.memory.is_some_and(|limit| memory > Some(limit)) {
                break Ending::OutOfMemory;
            }
            let is_late = self.limits.time.is_some_and(|limit| time > limit) || cutoff.has_passed();
            match exit {
                Some((status, at)) if is_quiet && time > at + LINGER => {
                    break ending_of(status, &errors);
                }
                Some((_, at)) if time <= at + LINGER => {}
                _ if is_late => break Ending::OutOfTime,
                _ => {}
            }
        };
        let time = exit.map_or(self.started.elapsed(), |(_, at)| at);
        Ok(Run { ending, time, memory, output, errors })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
        reaper::release(&self.child);
    }
}

/// Rust's runtime announces a stack overflow before it aborts.
fn ending_of(status: ExitStatus, errors: &[u8]) -> Ending {
    if !status.success() && String::from_utf8_lossy(errors).contains("has overflowed its stack") {
        Ending::StackOverflow
    } else {
        Ending::Exited(status)
    }
}

/// Serves a pipe from a thread, which ends when the pipe closes.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    label: fn(Vec<u8>) -> Chunk,
    sender: SyncSender<Chunk>,
) {
    let Some(mut pipe) = pipe else { return };
    thread::spawn(move || {
        let mut buffer = vec![0; CHUNK_BYTES];
        while let Ok(count @ 1..) = pipe.read(&mut buffer) {
            if sender.send(label(buffer[..count].to_vec())).is_err() {
                break;
            }
        }
    });
}
