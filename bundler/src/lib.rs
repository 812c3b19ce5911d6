//! Bundles a Rust solution and the library code that it reaches into one file for an online judge.
//!
//! The command line is the whole interface: [`run`] is the `bundle` program. The modules are listed
//! from the ground up, and each imports only from those before it.

mod base;

mod syntax;

mod project;

mod expand;

mod defs;

mod catalog;

mod reach;

mod link;

mod lower;

mod plan;

mod print;

mod compiler;

mod prune;

mod export;

mod judges;

mod pipeline;

mod testing;

mod editors;

mod cli;

pub use cli::run;
