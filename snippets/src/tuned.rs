//! The fast kernels. Each gives the same results as the plain code that hands over to it.

pub(crate) mod blocksieve;
pub(crate) mod bpsw;
pub(crate) mod cayley;
pub(crate) mod cyclic;
pub(crate) mod digits;
pub(crate) mod ecm;
pub(crate) mod factoring;
pub(crate) mod fixedpow;
pub(crate) mod identity;
pub(crate) mod matrices;
pub(crate) mod montgomery;
pub(crate) mod mueller;
pub(crate) mod newton;
pub(crate) mod ntt;
pub(crate) mod output;
pub(crate) mod pages;
pub(crate) mod powers;
pub(crate) mod primitive;
pub(crate) mod rows;
pub(crate) mod simd;
pub(crate) mod stein;
pub(crate) mod steps;
pub(crate) mod strassen;
pub(crate) mod tokens;
pub(crate) mod totients;
pub(crate) mod window;
