//! The fast kernels. Each gives the same results as the plain code that hands over to it.

#[path = "core/tuned/digits.rs"]
pub(crate) mod digits;
#[path = "core/tuned/huge_pages.rs"]
pub(crate) mod huge_pages;
#[path = "core/tuned/identity.rs"]
pub(crate) mod identity;
#[path = "core/tuned/lanes.rs"]
pub(crate) mod lanes;

#[path = "io/tuned/output.rs"]
pub(crate) mod output;
#[path = "io/tuned/primitive.rs"]
pub(crate) mod primitive;
#[path = "io/tuned/tokens.rs"]
pub(crate) mod tokens;

#[path = "modular/tuned/binary_gcd.rs"]
pub(crate) mod binary_gcd;
#[path = "modular/tuned/fixed_power.rs"]
pub(crate) mod fixed_power;
#[path = "modular/tuned/montgomery.rs"]
pub(crate) mod montgomery;
#[path = "modular/tuned/montgomery_power.rs"]
pub(crate) mod montgomery_power;
#[path = "modular/tuned/row_multiples.rs"]
pub(crate) mod row_multiples;
#[path = "modular/tuned/wide_reciprocal.rs"]
pub(crate) mod wide_reciprocal;

#[path = "numbers/tuned/baby_giant.rs"]
pub(crate) mod baby_giant;
#[path = "numbers/tuned/baillie_psw.rs"]
pub(crate) mod baillie_psw;
#[path = "numbers/tuned/block_sieve.rs"]
pub(crate) mod block_sieve;
#[path = "numbers/tuned/elliptic_curves.rs"]
pub(crate) mod elliptic_curves;
#[path = "numbers/tuned/factoring.rs"]
pub(crate) mod factoring;
#[path = "numbers/tuned/lucas_sqrt.rs"]
pub(crate) mod lucas_sqrt;
#[path = "numbers/tuned/miller_rabin.rs"]
pub(crate) mod miller_rabin;
#[path = "numbers/tuned/totient_table.rs"]
pub(crate) mod totient_table;
#[path = "numbers/tuned/wheel_sieve.rs"]
pub(crate) mod wheel_sieve;

#[path = "polynomials/tuned/bostan_mori.rs"]
pub(crate) mod bostan_mori;
#[path = "polynomials/tuned/garner_crt.rs"]
pub(crate) mod garner_crt;
#[path = "polynomials/tuned/mask_lanes.rs"]
pub(crate) mod mask_lanes;
#[path = "polynomials/tuned/middle_product.rs"]
pub(crate) mod middle_product;
#[path = "polynomials/tuned/newton_series.rs"]
pub(crate) mod newton_series;
#[path = "polynomials/tuned/ntt_product.rs"]
pub(crate) mod ntt_product;
#[path = "polynomials/tuned/subset_lanes.rs"]
pub(crate) mod subset_lanes;
#[path = "polynomials/tuned/vector_ntt.rs"]
pub(crate) mod vector_ntt;
#[path = "polynomials/tuned/xor_lanes.rs"]
pub(crate) mod xor_lanes;

#[path = "matrices/tuned/block_elimination.rs"]
pub(crate) mod block_elimination;
#[path = "matrices/tuned/four_russians.rs"]
pub(crate) mod four_russians;
#[path = "matrices/tuned/frobenius_power.rs"]
pub(crate) mod frobenius_power;
#[path = "matrices/tuned/integer_matrices.rs"]
pub(crate) mod integer_matrices;
#[path = "matrices/tuned/matrix_dispatch.rs"]
pub(crate) mod matrix_dispatch;
#[path = "matrices/tuned/strassen_product.rs"]
pub(crate) mod strassen_product;
#[path = "matrices/tuned/window_power.rs"]
pub(crate) mod window_power;

#[path = "counting/tuned/running_products.rs"]
pub(crate) mod running_products;
