//! Runs a program within limits of time and output.

use crate::base::error::{Error, Result};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

/// How often to look whether a silent program has ended, or is out of time.
const TICK: Duration = Duration::from_millis(20);
const CHUNK_BYTES: usize = 1 << 16;
/// Past this many chunks, the program waits for us.
const BACKLOG: usize = 16;

#[derive(Default)]
pub struct Conditions<'a> {
    /// None for our own standard input.
    pub input: Option<Arc<[u8]>>,
    /// The bytes of standard output to collect; None to let it through to our own.
    pub output_limit: Option<usize>,
    pub time_limit: Option<Duration>,
    /// None for the current folder.
    pub folder: Option<&'a Path>,
}

pub struct Run {
    pub ending: Ending,
    pub time: Duration,
    pub output: Vec<u8>,
}

pub enum Ending {
    Exited(ExitStatus),
    OutOfTime,
    TooMuchOutput,
}

enum Chunk {
    Output(Vec<u8>),
    Errors(Vec<u8>),
}

/// `on_errors` gets the program's standard error as it comes.
pub fn execute(
    program: &Path,
    conditions: &Conditions,
    on_errors: impl FnMut(&[u8]),
) -> Result<Run> {
    let piped_if = |is_piped: bool| if is_piped { Stdio::piped() } else { Stdio::inherit() };
    let mut command = Command::new(program);
    command
        .stdin(piped_if(conditions.input.is_some()))
        .stdout(piped_if(conditions.output_limit.is_some()))
        .stderr(Stdio::piped());
    if let Some(folder) = conditions.folder {
        command.current_dir(folder);
    }
    let failure = |cause| {
        Error::new(format!("cannot run the compiled program: {cause}"))
            .help(format!("check that `{}` may be run", program.display()))
    };
    let mut child = command.spawn().map_err(failure)?;
    let chunks = connect(&mut child, conditions.input.clone());
    let run = supervise(&mut child, &chunks, conditions, on_errors);
    if !matches!(run, Ok(Run { ending: Ending::Exited(_), .. })) {
        let _ = child.kill().and_then(|()| child.wait());
    }
    run.map_err(failure)
}

/// Serves each of the child's pipes from a thread, which ends when the pipe closes.
fn connect(child: &mut Child, input: Option<Arc<[u8]>>) -> Receiver<Chunk> {
    if let Some((mut stdin, input)) = child.stdin.take().zip(input) {
        // A program need not read all of its input.
        thread::spawn(move || stdin.write_all(&input));
    }
    let (sender, chunks) = mpsc::sync_channel(BACKLOG);
    forward(child.stdout.take(), Chunk::Output, sender.clone());
    forward(child.stderr.take(), Chunk::Errors, sender);
    chunks
}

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

fn supervise(
    child: &mut Child,
    chunks: &Receiver<Chunk>,
    conditions: &Conditions,
    mut on_errors: impl FnMut(&[u8]),
) -> io::Result<Run> {
    let (started, mut output) = (Instant::now(), Vec::new());
    let ending = loop {
        match chunks.recv_timeout(TICK) {
            Ok(Chunk::Output(bytes)) => output.extend(bytes),
            Ok(Chunk::Errors(bytes)) => on_errors(&bytes),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => match child.try_wait()? {
                Some(status) => break Ending::Exited(status),
                // The pipes close a moment before the program ends.
                None => thread::sleep(TICK / 20),
            },
        }
        if conditions.output_limit.is_some_and(|limit| output.len() > limit) {
            break Ending::TooMuchOutput;
        }
        if conditions.time_limit.is_some_and(|limit| started.elapsed() > limit) {
            break Ending::OutOfTime;
        }
    };
    Ok(Run { ending, time: started.elapsed(), output })
}
