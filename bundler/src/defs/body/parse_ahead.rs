//! Has another thread parse the functions near one that is walked, as they are likely to be next.
//!
//! The walk takes the steps that are ready, and parses any other function itself.

use super::recorder::Recorder;
use super::steps::{Step, Trees};
use crate::base::text::limits::{MAX_CHAIN, STACK_BYTES};
use crate::defs::{Kind, Member, Model, UnitId};
use crate::syntax::function::FunctionText;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use syn::visit::Visit;

/// A bundle of fewer functions is not worth a thread.
const FEWEST_FUNCTIONS: usize = 64;
/// So many consecutive units go to the thread together. The batches on either side follow.
const BATCH_UNITS: usize = 64;
/// A longer function is left to the walk, so that the thread needs less stack.
const MAX_TOKENS: usize = MAX_CHAIN / 10;

#[derive(Default)]
pub(in crate::defs) struct ParseAhead {
    walked: Cell<usize>,
    /// None inside if there is no second core. The thread ends with the sender.
    thread: OnceCell<Option<Sender<Batch>>>,
    batches: RefCell<FxHashMap<usize, Batch>>,
}

type Batch = Arc<[Mutex<Slot>]>;

#[derive(Default)]
enum Slot {
    Waiting(FunctionText),
    Ready(Vec<Step>),
    #[default]
    LeftToTheWalk,
}

impl ParseAhead {
    /// The steps of `function` after its visibility, if they are known already.
    pub(super) fn take(&self, model: &Model, function: UnitId) -> Option<Vec<Step>> {
        self.walked.update(|count| count + 1);
        if self.walked.get() < FEWEST_FUNCTIONS {
            return None;
        }
        let thread = self.thread.get_or_init(spawn).as_ref()?;
        let (number, place) = (function.index() / BATCH_UNITS, function.index() % BATCH_UNITS);
        let mut batches = self.batches.borrow_mut();
        for near in [number, number.saturating_sub(1), number + 1] {
            batches.entry(near).or_insert_with(|| send_batch(model, near, thread));
        }
        match std::mem::take(&mut *batches[&number].get(place)?.lock().ok()?) {
            Slot::Ready(steps) => Some(steps),
            Slot::Waiting(_) | Slot::LeftToTheWalk => None,
        }
    }
}

fn send_batch(model: &Model, number: usize, thread: &Sender<Batch>) -> Batch {
    let units = number * BATCH_UNITS..model.units.len().min((number + 1) * BATCH_UNITS);
    let batch: Batch = units.map(|it| slot_of(model, UnitId(it as u32)).into()).collect();
    let _ = thread.send(batch.clone());
    batch
}

fn slot_of(model: &Model, unit: UnitId) -> Slot {
    let unit = &model[unit];
    let is_wanted = matches!(unit.kind, Kind::Function | Kind::Member(Member::Function))
        && unit.facts.get().is_none();
    let node = unit.node.as_ref().filter(|it| is_wanted && it.range().len() <= MAX_TOKENS);
    node.and_then(|it| it.function_text()).map_or(Slot::LeftToTheWalk, Slot::Waiting)
}

fn spawn() -> Option<Sender<Batch>> {
    thread::available_parallelism().ok().filter(|cores| cores.get() > 1)?;
    let (sender, batches) = mpsc::channel::<Batch>();
    let work = move || {
        for batch in batches {
            for mut slot in batch.iter().filter_map(|it| it.try_lock().ok()) {
                if let Slot::Waiting(function) = &*slot {
                    *slot = steps_of(function).map_or(Slot::LeftToTheWalk, Slot::Ready);
                }
            }
        }
    };
    thread::Builder::new().stack_size(STACK_BYTES / MAX_CHAIN * MAX_TOKENS).spawn(work).ok()?;
    Some(sender)
}

/// None on a fault, which the walk then meets itself and reports.
fn steps_of(function: &FunctionText) -> Option<Vec<Step>> {
    let ((signature, body), mut trees) = (function.parse().ok()?, Trees::default());
    let mut recorder = Recorder::new(&function.tokens, &mut trees);
    let steps = recorder.steps_of(|recorder| {
        recorder.add_generics(&signature.generics);
        recorder.visit_signature(&signature);
        body.inspect(|it| recorder.add_body(it));
    });
    trees.is_empty().then_some(steps)
}
