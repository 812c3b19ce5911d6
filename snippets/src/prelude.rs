//! Every snippet at once: `use snippets::prelude::*;`. A bundle still holds only what is used.
//!
//! ```
//! use snippets::prelude::*;
//!
//! assert_eq!(ModInt998244353::new(binpow(2, 10, 1000)).pow(2).val(), 576);
//! ```

pub use crate::bell::*;
pub use crate::bernoulli::*;
pub use crate::bigfactorial::*;
pub use crate::binmul::*;
pub use crate::binom::*;
pub use crate::binomial::*;
pub use crate::binpow::*;
pub use crate::bitmatrix::*;
pub use crate::bitwise::*;
pub use crate::composition::*;
pub use crate::convolution::*;
pub use crate::derangements::*;
pub use crate::dynmodint::*;
pub use crate::euler::*;
pub use crate::fastio::*;
pub use crate::fenwick::*;
pub use crate::floorsum::*;
pub use crate::gcdconv::*;
pub use crate::integer::*;
pub use crate::linalg::*;
pub use crate::linrec::*;
pub use crate::linrecterms::*;
pub use crate::matpow::*;
pub use crate::minmod::*;
pub use crate::mobius::*;
pub use crate::modint::*;
pub use crate::modint64::*;
pub use crate::modinv::*;
pub use crate::modlog::*;
pub use crate::modroot::*;
pub use crate::modular::*;
pub use crate::multipoint::*;
pub use crate::partitions::*;
pub use crate::phisum::*;
pub use crate::polyproduct::*;
pub use crate::polyshift::*;
pub use crate::powersum::*;
pub use crate::prime::*;
pub use crate::primecount::*;
pub use crate::quotients::*;
pub use crate::random::*;
pub use crate::segsieve::*;
pub use crate::series::*;
pub use crate::seriesroot::*;
pub use crate::sparseseries::*;
pub use crate::stirling::*;
pub use crate::subsetconv::*;
pub use crate::unionfind::*;
pub use crate::xorbasis::*;
