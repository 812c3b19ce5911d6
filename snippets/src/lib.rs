//! Modular arithmetic and fast powers for programming contests, one file a snippet.
//!
//! Each file holds its plain algorithm. With the feature `tuned`, it hands over to a fast kernel.

mod barrett;
pub mod binmul;
pub mod binomial;
pub mod binpow;
pub mod convolution;
pub mod dynmodint;
pub mod euler;
pub mod fastio;
pub mod floorsum;
pub mod linalg;
pub mod linrec;
pub mod matpow;
pub mod modint;
pub mod modinv;
pub mod modlog;
pub mod modroot;
pub mod modular;
pub mod prelude;
pub mod prime;
mod residue;
mod rowops;
pub mod series;
#[cfg(feature = "tuned")]
mod tuned;
