//! Oracles and operands that several subjects share.

pub mod numbers;
pub mod pairs;
#[macro_use]
pub mod schoolbook;
