//! Bundles a Rust solution and the library code that it reaches into one file for an online judge.
//!
//! The command line is the whole interface: [`run`] is the `bundle` program. Data flows one way,
//! through the modules `locate`, `load`, `resolve`, `shake`, `relocate`, `emit` and `deliver`.

mod base;
mod catalog;
mod cli;
mod compiler;
mod editors;
mod emit;
mod export;
mod load;
mod macros;
mod pipeline;
mod project;
mod relocate;
mod resolve;
mod scope;
mod shake;

pub use cli::run;
