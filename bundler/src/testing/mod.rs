//! Finds samples, runs a program on them, and judges its output. It sees only programs and files.

pub mod checker;
pub mod compare;
pub mod dialogue;
pub mod executable;
pub mod execute;
mod interactor;
pub mod problem;
pub mod samples;
pub mod stress;
mod system;
pub mod verdict;

pub use system::available_stack;
