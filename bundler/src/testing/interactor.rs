//! Lets a solution talk to an interactor, records what they say, and finds who is at fault.
//!
//! Recording takes a relay, which doubles the time of an exchange. So a dialogue that turns out
//! long is started again on plain pipes, and is recorded by one more run only if it fails.

use super::checker::{Convention, Ruling, has_crashed, ruling, save};
use super::dialogue::{Dialogue, Speaker};
use super::executable::Executable;
use super::execute::{Cutoff, Ending, Limits, Process, Run};
use crate::base::error::{Error, Result};
use crate::base::file;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, panic, thread};

/// How long the interactor may outlast the solution's time limit.
const GRACE: Duration = Duration::from_secs(5);
/// How long one side may go on once the other has failed, to say its last words.
const LAST_WORDS: Duration = Duration::from_millis(200);
/// Relaying this many turns costs the solution a few hundredths of a second.
const RELAYED_TURNS: usize = 2000;
/// A run that only records a dialogue gets this many times the time limit.
const REPLAY_SLACK: u32 = 4;
/// What Python, Rust and the snippets say when they read past the end.
const END_OF_INPUT: [&str; 8] = [
    "EOFError",
    "StopIteration",
    "not enough values",
    ": ''",
    "UnexpectedEof",
    "Empty",
    "`None` value",
    "input has run out",
];

pub struct Interaction {
    pub solution: Run,
    /// None if the solution's own failure is the verdict.
    pub ruling: Option<Ruling>,
    pub dialogue: Dialogue,
    /// What the interactor wrote for a checker.
    pub log: String,
}

/// The interactor is called as testlib's: `INTERACTOR INPUT LOG [ANSWER]`.
pub struct Session<'a> {
    pub solution: &'a Executable,
    pub interactor: &'a Executable,
    pub input: &'a str,
    pub answer: Option<&'a str>,
}

#[derive(Clone, Copy)]
enum Wiring {
    /// Both programs are stopped after this many turns.
    Relayed(usize),
    Plain,
}

/// What the threads of one run share.
#[derive(Clone, Default)]
struct Shared {
    dialogue: Arc<Mutex<Dialogue>>,
    solution: Cutoff,
    interactor: Cutoff,
}

impl Session<'_> {
    pub fn run(&self, limits: Limits) -> Result<Interaction> {
        let relayed = self.run_once(Wiring::Relayed(RELAYED_TURNS), limits)?;
        if relayed.dialogue.turns <= RELAYED_TURNS {
            return Ok(relayed);
        }
        let mut plain = self.run_once(Wiring::Plain, limits)?;
        plain.dialogue.is_unrecorded = true;
        let is_too_slow =
            plain.ruling.is_none() && matches!(plain.solution.ending, Ending::OutOfTime);
        if plain.is_accepted() || is_too_slow {
            return Ok(plain);
        }
        let time = limits.time.map(|limit| limit.saturating_mul(REPLAY_SLACK));
        let mut replay = self.run_once(Wiring::Relayed(usize::MAX), Limits { time, ..limits })?;
        // A solution that draws random numbers may not fail again.
        if replay.is_accepted()
            || replay.ruling.is_none() && matches!(replay.solution.ending, Ending::OutOfTime)
        {
            return Ok(plain);
        }
        replay.solution.time = plain.solution.time;
        Ok(replay)
    }

    fn run_once(&self, wiring: Wiring, limits: Limits) -> Result<Interaction> {
        let (files, home) = (file::scratch_folder()?, file::scratch_folder()?);
        let (log, mut judge) = (save(files.path(), "log", "")?, self.interactor.command());
        judge.arg(save(files.path(), "input", self.input)?).arg(&log);
        judge.args(self.answer.map(|answer| save(files.path(), "answer", answer)).transpose()?);
        let mut player = self.solution.command();
        let (shared, (relaying, relays)) = (Shared::default(), mpsc::channel());
        let connect = |speaker| {
            let ends = shared.connect(speaker, wiring, relaying.clone());
            ends.map_err(|cause| Error::new(format!("cannot make a pipe: {cause}")))
        };
        let (questions, replies) = (connect(Speaker::Solution)?, connect(Speaker::Interactor)?);
        drop(relaying);
        judge.stdin(questions.reader).stdout(replies.writer);
        player.stdin(replies.reader).stdout(questions.writer).current_dir(&home);
        let time = limits.time.map(|limit| limit.saturating_add(GRACE));
        let theirs = Process::start(&mut judge, Limits { time, memory: None, ..limits })?;
        let ours = Process::start(&mut player, limits)?;
        // They hold ends of the pipes, so neither side would see the end of its input.
        drop((judge, player));
        let waiter = shared.clone();
        let theirs =
            thread::spawn(move || waiter.finish(Speaker::Interactor, theirs, questions.spare));
        let solution = shared.finish(Speaker::Solution, ours, replies.spare)?;
        let run = theirs.join().unwrap_or_else(|payload| panic::resume_unwind(payload))?;
        let _ = relays.recv_timeout(LAST_WORDS);
        let dialogue = shared.dialogue().clone();
        let log = String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned();
        Ok(Interaction { ruling: self.rule(&solution, &run, &dialogue), solution, dialogue, log })
    }

    /// Of two failures, the later one may be a mere consequence.
    fn rule(&self, solution: &Run, run: &Run, dialogue: &Dialogue) -> Option<Ruling> {
        let ruling = ruling("interactor", self.interactor, &Convention::Testlib, run);
        let ended_first = dialogue.first_to_end != Some(Speaker::Interactor);
        if !solution.ending.is_success() {
            return Some(ruling).filter(|it| !ended_first && !matches!(it, Ruling::Accepted(_)));
        }
        let Ruling::Broken(error) = ruling else { return Some(ruling) };
        let errors = self.interactor.readable(&run.errors);
        let was_left_waiting =
            dialogue.lines.back().is_none_or(|(last, _)| *last == Speaker::Interactor)
                || END_OF_INPUT.iter().any(|words| errors.contains(words));
        Some(match ended_first && has_crashed(run, &errors) {
            true if was_left_waiting => Ruling::Rejected(format!(
                "the solution ended while the interactor was waiting for more\n{}",
                errors.trim()
            )),
            true => Ruling::Broken(error.note("the solution had ended by then, perhaps too early")),
            false => Ruling::Broken(error),
        })
    }
}

impl Interaction {
    fn is_accepted(&self) -> bool {
        matches!(self.ruling, Some(Ruling::Accepted(_)))
    }
}

/// The way from one program's output to the other's input.
struct Channel {
    writer: PipeWriter,
    reader: PipeReader,
    /// On a plain pipe, takes what is written after the reader has ended.
    spare: Option<PipeReader>,
}

impl Shared {
    fn dialogue(&self) -> MutexGuard<'_, Dialogue> {
        self.dialogue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `relaying` is dropped when all that `speaker` says has been recorded.
    fn connect(
        &self,
        speaker: Speaker,
        wiring: Wiring,
        relaying: Sender<()>,
    ) -> io::Result<Channel> {
        let (mut from, writer) = io::pipe()?;
        let Wiring::Relayed(most_turns) = wiring else {
            return Ok(Channel { writer, spare: Some(from.try_clone()?), reader: from });
        };
        let ((reader, mut to), shared) = (io::pipe()?, self.clone());
        thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(count @ 1..) = from.read(&mut buffer) {
                if shared.dialogue().record(speaker, &buffer[..count]) > most_turns {
                    shared.solution.stop_in(Duration::ZERO);
                    shared.interactor.stop_in(Duration::ZERO);
                }
                // The listener may have ended.
                let _ = to.write_all(&buffer[..count]);
            }
            // Before `to` closes, which is how the listener learns of it.
            shared.dialogue().first_to_end.get_or_insert(speaker);
            drop(relaying);
        });
        Ok(Channel { writer, reader, spare: None })
    }

    /// Waits for one side. If its failure decides the verdict, the other is stopped.
    fn finish(&self, side: Speaker, process: Process, spare: Option<PipeReader>) -> Result<Run> {
        let (own, other) = match side {
            Speaker::Solution => (&self.solution, &self.interactor),
            Speaker::Interactor => (&self.interactor, &self.solution),
        };
        let run = process.finish(own, |_| {});
        let first_to_end = *self.dialogue().first_to_end.get_or_insert(side);
        let has_failed = !run.as_ref().is_ok_and(|run| run.ending.is_success());
        if has_failed && first_to_end == side {
            other.stop_in(LAST_WORDS);
        }
        if let Some(mut spare) = spare {
            thread::spawn(move || io::copy(&mut spare, &mut io::sink()));
        }
        run
    }
}
