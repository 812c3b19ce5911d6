//! Modular arithmetic and fast powers for programming contests, one file a snippet.
//!
//! Each file holds its plain algorithm. With the feature `tuned`, it hands over to a fast kernel.

mod barrett;
pub mod bell;
pub mod bernoulli;
pub mod bigfactorial;
pub mod binmul;
pub mod binom;
pub mod binomial;
pub mod binpow;
pub mod composition;
pub mod convolution;
pub mod derangements;
pub mod dynmodint;
pub mod euler;
pub mod fastio;
pub mod floorsum;
mod int128;
pub mod integer;
pub mod linalg;
pub mod linrec;
pub mod linrecterms;
pub mod matpow;
pub mod modint;
pub mod modint64;
pub mod modinv;
pub mod modlog;
pub mod modroot;
mod modtables;
pub mod modular;
pub mod multipoint;
pub mod partitions;
mod polyops;
pub mod polyproduct;
pub mod polyshift;
pub mod powersum;
pub mod prelude;
pub mod prime;
pub mod random;
mod residue;
mod rowops;
pub mod series;
pub mod seriesroot;
pub mod sparseseries;
pub mod stirling;
#[cfg(feature = "tuned")]
mod tuned;
