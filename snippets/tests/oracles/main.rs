//! Tests each snippet against an oracle. They are one program, so that each kernel is compiled once.

mod numbers;
mod pairs;
#[macro_use]
mod schoolbook;

mod binmul;
mod binom;
mod binomial;
mod binpow;
mod bitmatrix;
mod bitwise;
mod convolution;
mod counting;
mod dynmodint;
mod euler;
mod fastio;
mod floorsum;
mod gcdconv;
mod idioms;
mod integer;
mod linalg;
mod linrec;
mod matpow;
mod minmod;
mod mobius;
mod modint;
mod modint64;
mod modinv;
mod modlog;
mod modroot;
mod modular;
mod phisum;
mod polynomials;
mod prelude;
mod prime;
mod primecount;
mod quotients;
mod random;
mod segsieve;
mod series;
mod subsetconv;
mod xorbasis;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Run-time moduli are global, so the tests that set one take turns.
fn lock_moduli() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}
