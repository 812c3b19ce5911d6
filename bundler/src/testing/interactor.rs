//! Lets a solution talk to an interactor, and records what they say.

use super::checker::{Convention, Ruling, ruling, save};
use super::executable::Executable;
use super::execute::{Limits, Process, Run};
use crate::base::error::Result;
use crate::base::file;
use std::collections::VecDeque;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, panic, thread};

/// How long the interactor may outlast the solution's time limit.
const GRACE: Duration = Duration::from_secs(5);
const KEPT_LINES: usize = 24;
const KEPT_LINE_BYTES: usize = 1 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Speaker {
    Solution,
    Interactor,
}

#[derive(Clone, Default)]
pub struct Dialogue {
    /// The last lines.
    pub lines: VecDeque<(Speaker, Vec<u8>)>,
    pub earlier_lines: usize,
    /// Who closed their output first. The other's failure may be a mere consequence.
    pub first_to_end: Option<Speaker>,
}

pub struct Interaction {
    pub solution: Run,
    pub ruling: Ruling,
    pub dialogue: Dialogue,
    /// What the interactor wrote for a checker.
    pub log: String,
}

/// The interactor is called as testlib's: `INTERACTOR INPUT LOG [ANSWER]`.
pub fn interact(
    solution: &mut Command,
    interactor: &Executable,
    input: &str,
    answer: Option<&str>,
    limits: Limits,
) -> Result<Interaction> {
    let folder = file::scratch_folder()?;
    let (log, mut command) = (save(folder.path(), "log", "")?, interactor.command());
    command.arg(save(folder.path(), "input", input)?).arg(&log);
    command.args(answer.map(|answer| save(folder.path(), "answer", answer)).transpose()?);
    let start = |command: &mut Command, limits| {
        Process::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()), limits)
    };
    let time = limits.time.map(|limit| limit.saturating_add(GRACE));
    let mut theirs = start(&mut command, Limits { time, memory: None, ..limits })?;
    let mut ours = start(solution, limits)?;
    let dialogue = Arc::default();
    relay(Speaker::Solution, &mut ours, &mut theirs, &dialogue);
    relay(Speaker::Interactor, &mut theirs, &mut ours, &dialogue);
    let theirs = thread::spawn(|| theirs.finish(|_| {}));
    let solution = ours.finish(|_| {})?;
    let run = theirs.join().unwrap_or_else(|payload| panic::resume_unwind(payload))?;
    let ruling = ruling("interactor", interactor, &Convention::Testlib, &run);
    let log = String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned();
    Ok(Interaction { solution, ruling, dialogue: lock(&dialogue).clone(), log })
}

fn lock(dialogue: &Mutex<Dialogue>) -> MutexGuard<'_, Dialogue> {
    dialogue.lock().unwrap_or_else(PoisonError::into_inner)
}

fn relay(speaker: Speaker, from: &mut Process, to: &mut Process, dialogue: &Arc<Mutex<Dialogue>>) {
    let Some((mut from, mut to)) = from.child.stdout.take().zip(to.child.stdin.take()) else {
        return;
    };
    let dialogue = dialogue.clone();
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(count @ 1..) = from.read(&mut buffer) {
            lock(&dialogue).record(speaker, &buffer[..count]);
            // The listener may have ended.
            let _ = to.write_all(&buffer[..count]);
        }
        // Before `to` closes, which is how the listener learns of it.
        lock(&dialogue).first_to_end.get_or_insert(speaker);
    });
}

impl Dialogue {
    fn record(&mut self, speaker: Speaker, bytes: &[u8]) {
        for part in bytes.split_inclusive(|&byte| byte == b'\n') {
            match self.lines.back_mut() {
                Some((last, line)) if *last == speaker && !line.ends_with(b"\n") => {
                    line.truncate(KEPT_LINE_BYTES);
                    line.extend(part);
                }
                _ => self.lines.push_back((speaker, part.to_vec())),
            }
            if self.lines.len() > KEPT_LINES {
                self.lines.pop_front();
                self.earlier_lines += 1;
            }
        }
    }
}
