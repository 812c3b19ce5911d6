//! Finds samples, runs a program on them, and judges its output. It sees only programs and files.

pub mod compare;
pub mod execute;
pub mod samples;
pub mod verdict;
