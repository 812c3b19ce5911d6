//! Tests each snippet against an oracle. They are one program, so that each kernel is compiled once.

#[macro_use]
mod support;

mod bignum;
mod counting;
mod geometry;
mod graphs;
mod idioms;
mod io;
mod matrices;
mod modular;
mod numbers;
mod polynomials;
mod prelude;
mod strings;
mod structures;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Run-time moduli are global, so the tests that set one take turns.
fn lock_moduli() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}
