//! Snippets for programming contests: one file a snippet, one folder a subject.
//!
//! Each file holds its plain algorithm. With the feature `tuned`, some hand over to a fast kernel
//! in the subject's `tuned` folder. A subject imports only from those above it here.

pub mod prelude;
#[cfg(feature = "tuned")]
mod tuned;

// Core: what every subject shares.
#[macro_use]
#[path = "core/modops.rs"]
mod modops;
#[path = "core/primitive.rs"]
mod primitive;
#[path = "core/residue.rs"]
mod residue;
#[path = "core/ring.rs"]
mod ring;

// IO: input, output and random numbers.
#[path = "io/decimal.rs"]
mod decimal;
#[path = "io/fastio.rs"]
pub mod fastio;
#[path = "io/random.rs"]
pub mod random;

// Modular: products, powers and the modints.
#[path = "modular/barrett.rs"]
mod barrett;
#[path = "modular/binmul.rs"]
pub mod binmul;
#[path = "modular/binpow.rs"]
pub mod binpow;
#[path = "modular/dynmodint.rs"]
pub mod dynmodint;
#[path = "modular/fraction.rs"]
mod fraction;
#[path = "modular/modint.rs"]
pub mod modint;
#[path = "modular/modint64.rs"]
pub mod modint64;
#[path = "modular/modinv.rs"]
pub mod modinv;
#[path = "modular/modtables.rs"]
mod modtables;
#[path = "modular/modular.rs"]
pub mod modular;
#[path = "modular/rowops.rs"]
mod rowops;

// Numbers: primes, roots, sieves and sums.
#[path = "numbers/euler.rs"]
pub mod euler;
#[path = "numbers/floatdiv.rs"]
mod floatdiv;
#[path = "numbers/floorsum.rs"]
pub mod floorsum;
#[path = "numbers/int128.rs"]
mod int128;
#[path = "numbers/integer.rs"]
pub mod integer;
#[path = "numbers/minmod.rs"]
pub mod minmod;
#[path = "numbers/mobius.rs"]
pub mod mobius;
#[path = "numbers/modlog.rs"]
pub mod modlog;
#[path = "numbers/modroot.rs"]
pub mod modroot;
#[path = "numbers/phisum.rs"]
pub mod phisum;
#[path = "numbers/prime.rs"]
pub mod prime;
#[path = "numbers/primecount.rs"]
pub mod primecount;
#[path = "numbers/quotients.rs"]
pub mod quotients;
#[path = "numbers/segsieve.rs"]
pub mod segsieve;

// Polynomials: convolutions, power series and recurrences.
#[path = "polynomials/bitwise.rs"]
pub mod bitwise;
#[path = "polynomials/composition.rs"]
pub mod composition;
#[path = "polynomials/convolution.rs"]
pub mod convolution;
#[path = "polynomials/gcdconv.rs"]
pub mod gcdconv;
#[path = "polynomials/linrec.rs"]
pub mod linrec;
#[path = "polynomials/linrecterms.rs"]
pub mod linrecterms;
#[path = "polynomials/multipoint.rs"]
pub mod multipoint;
#[path = "polynomials/polyops.rs"]
mod polyops;
#[path = "polynomials/polyproduct.rs"]
pub mod polyproduct;
#[path = "polynomials/polyshift.rs"]
pub mod polyshift;
#[path = "polynomials/series.rs"]
pub mod series;
#[path = "polynomials/seriesroot.rs"]
pub mod seriesroot;
#[path = "polynomials/sparseseries.rs"]
pub mod sparseseries;
#[path = "polynomials/subsetconv.rs"]
pub mod subsetconv;

// Matrices: powers and linear algebra.
#[path = "matrices/bitmatrix.rs"]
pub mod bitmatrix;
#[path = "matrices/bitrows.rs"]
mod bitrows;
#[path = "matrices/linalg.rs"]
pub mod linalg;
#[path = "matrices/matpow.rs"]
pub mod matpow;
#[path = "matrices/xorbasis.rs"]
pub mod xorbasis;

// Counting: binomials and sequences.
#[path = "counting/bell.rs"]
pub mod bell;
#[path = "counting/bernoulli.rs"]
pub mod bernoulli;
#[path = "counting/bigfactorial.rs"]
pub mod bigfactorial;
#[path = "counting/binom.rs"]
pub mod binom;
#[path = "counting/binomial.rs"]
pub mod binomial;
#[path = "counting/derangements.rs"]
pub mod derangements;
#[path = "counting/facttable.rs"]
mod facttable;
#[path = "counting/partitions.rs"]
pub mod partitions;
#[path = "counting/powersum.rs"]
pub mod powersum;
#[path = "counting/stirling.rs"]
pub mod stirling;

// Bignum: integers of any length.
#[path = "bignum/bigdigits.rs"]
mod bigdigits;
#[path = "bignum/bigdivision.rs"]
mod bigdivision;
#[path = "bignum/bignum.rs"]
pub mod bignum;
#[path = "bignum/bigops.rs"]
mod bigops;
#[path = "bignum/limbs.rs"]
mod limbs;

// Structures: range queries, sets and small tools.
#[path = "structures/bisect.rs"]
pub mod bisect;
#[path = "structures/bitset.rs"]
pub mod bitset;
#[path = "structures/bounds.rs"]
mod bounds;
#[path = "structures/compress.rs"]
pub mod compress;
#[path = "structures/fenwick.rs"]
pub mod fenwick;
#[path = "structures/lazyrules.rs"]
mod lazyrules;
#[path = "structures/lazysearch.rs"]
mod lazysearch;
#[path = "structures/lazysegmenttree.rs"]
pub mod lazysegmenttree;
#[path = "structures/lichao.rs"]
pub mod lichao;
#[path = "structures/lis.rs"]
pub mod lis;
#[path = "structures/machineint.rs"]
mod machineint;
#[path = "structures/mo.rs"]
pub mod mo;
#[path = "structures/multiset.rs"]
pub mod multiset;
#[path = "structures/permutation.rs"]
pub mod permutation;
#[path = "structures/potentials.rs"]
pub mod potentials;
#[path = "structures/prefixsums.rs"]
pub mod prefixsums;
#[path = "structures/rangetrees.rs"]
pub mod rangetrees;
#[path = "structures/rollback.rs"]
pub mod rollback;
#[path = "structures/segmenttree.rs"]
pub mod segmenttree;
#[path = "structures/sliding.rs"]
pub mod sliding;
#[path = "structures/sparsetable.rs"]
pub mod sparsetable;
#[path = "structures/summand.rs"]
mod summand;
#[path = "structures/unionfind.rs"]
pub mod unionfind;
#[path = "structures/wavelet.rs"]
pub mod wavelet;

// Graphs: paths, components, flows and trees.
#[path = "graphs/bellmanford.rs"]
pub mod bellmanford;
#[path = "graphs/buckets.rs"]
mod buckets;
#[path = "graphs/centroid.rs"]
pub mod centroid;
#[path = "graphs/components.rs"]
pub mod components;
#[path = "graphs/costflow.rs"]
pub mod costflow;
#[path = "graphs/diameter.rs"]
pub mod diameter;
#[path = "graphs/dijkstra.rs"]
pub mod dijkstra;
#[path = "graphs/dinic.rs"]
pub mod dinic;
#[path = "graphs/eulertrail.rs"]
pub mod eulertrail;
#[path = "graphs/floyd.rs"]
pub mod floyd;
#[path = "graphs/graph.rs"]
pub mod graph;
#[path = "graphs/hld.rs"]
pub mod hld;
#[path = "graphs/hungarian.rs"]
pub mod hungarian;
#[path = "graphs/lowlink.rs"]
pub mod lowlink;
#[path = "graphs/matching.rs"]
pub mod matching;
#[path = "graphs/mst.rs"]
pub mod mst;
#[path = "graphs/rerooting.rs"]
pub mod rerooting;
#[path = "graphs/residual.rs"]
mod residual;
#[path = "graphs/rooting.rs"]
mod rooting;
#[path = "graphs/sat.rs"]
pub mod sat;
#[path = "graphs/search.rs"]
mod search;
#[path = "graphs/toposort.rs"]
pub mod toposort;
#[path = "graphs/tree.rs"]
pub mod tree;
#[path = "graphs/vertices.rs"]
mod vertices;
#[path = "graphs/wideweight.rs"]
mod wideweight;

// Strings: hashing and matching.
#[path = "strings/ahocorasick.rs"]
pub mod ahocorasick;
#[path = "strings/kmp.rs"]
pub mod kmp;
#[path = "strings/manacher.rs"]
pub mod manacher;
#[path = "strings/rollinghash.rs"]
pub mod rollinghash;
#[path = "strings/suffixarray.rs"]
pub mod suffixarray;
#[path = "strings/symbol.rs"]
mod symbol;
#[path = "strings/text.rs"]
mod text;

// Geometry: exact, on integer points.
#[path = "geometry/closestpair.rs"]
pub mod closestpair;
#[path = "geometry/geometry.rs"]
pub mod geometry;
#[path = "geometry/hull.rs"]
pub mod hull;
#[path = "geometry/polygon.rs"]
pub mod polygon;
