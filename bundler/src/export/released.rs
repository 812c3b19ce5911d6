//! What the triggers of release 0.1.0 promise, whatever has become of the snippets since.
//!
//! `euler binmul_only` fails if `euler` brings `binmul`, and `primecount modint_only` fails unless
//! `primecount` brings `modular`. So a released trigger brings the same snippets for ever.

use super::pieces::Piece;
use super::triggers::{ALONE, Trigger};
use crate::defs::Model;
use crate::project::builtin;
use std::collections::BTreeSet;

/// Each snippet, and what its trigger brings besides all that those bring. A name with no row of
/// its own was a private module.
const LEAN: &[(&str, &str)] = &[
    ("bell", "modtables polyops series"),
    ("bernoulli", "modtables polyops series"),
    ("bigfactorial", "polyshift prime"),
    ("binmul", ""),
    ("binom", "binomial"),
    ("binomial", "barrett modular prime residue"),
    ("binpow", "binmul"),
    ("bitmatrix", "bitrows modular residue"),
    ("bitwise", "modular residue ring"),
    ("composition", "polyops series"),
    ("convolution", "binpow modint rowops"),
    ("derangements", "modular residue"),
    ("dynmodint", "barrett modinv modular residue"),
    ("euler", "prime"),
    ("fastio", ""),
    ("floorsum", ""),
    ("gcdconv", "modular prime residue ring"),
    ("integer", "int128 modular prime residue"),
    ("linalg", "matpow modint prime"),
    ("linrec", "convolution prime"),
    ("linrecterms", "polyops series"),
    ("matpow", "modular residue rowops"),
    ("minmod", ""),
    ("mobius", "modular natural prime residue ring"),
    ("modint", "modular residue"),
    ("modint64", "modinv modular residue"),
    ("modinv", "binpow"),
    ("modlog", "euler"),
    ("modroot", "modlog"),
    ("modular", ""),
    ("multipoint", "modtables polyops series"),
    ("partitions", "series"),
    ("phisum", "prime quotients"),
    ("polyproduct", "polyops series"),
    ("polyshift", "modtables polyops series"),
    ("powersum", "modtables polyproduct"),
    ("prime", "modinv"),
    ("primecount", "modular natural residue"),
    ("quotients", "modular natural residue"),
    ("random", ""),
    ("segsieve", "modular natural prime residue"),
    ("series", "convolution"),
    ("seriesroot", "polyops series"),
    ("sparseseries", "seriesroot"),
    ("stirling", "modtables polyproduct"),
    ("subsetconv", "modular residue ring"),
    ("xorbasis", "modular residue"),
];

/// What `--tuned` adds. A `+` stands for [`KERNEL`].
#[rustfmt::skip]
const TUNED: &[(&str, &str)] = &[
    ("bell", "+middle"),
    ("bernoulli", "+middle"),
    ("binomial", "+pages +running +simd"),
    ("binpow", "+montgomery +powers"),
    ("bitmatrix", "+fourrussians +simd"),
    ("bitwise", "+hadamard +masklanes +pages +simd"),
    ("composition", "+middle"),
    ("convolution", "+cyclic +garner +ntt +pages +rows +simd"),
    ("dynmodint", "+digits +identity"),
    ("euler", "+totients"),
    ("fastio", "+digits +identity +output +pages +primitive +tokens"),
    ("linrec", "+bostan"),
    ("linrecterms", "+middle"),
    ("matpow", "+cayley +echelon +frobenius +matrices +pages +plainrows +rows +simd \
         +strassen +window dynmodint linalg modint64"),
    ("modint", "+digits +fixedpow +identity +montgomery"),
    ("modint64", "+digits +identity +reciprocal"),
    ("modinv", "+stein barrett"),
    ("modlog", "+steps"),
    ("modroot", "+mueller"),
    ("multipoint", "+middle"),
    ("polyproduct", "+middle"),
    ("polyshift", "+middle"),
    ("prime", "+blocksieve +bpsw +ecm +factoring +rabin"),
    ("segsieve", "+simd +wheel"),
    ("series", "+newton"),
    ("seriesroot", "+middle"),
    ("subsetconv", "+masklanes +pages +simd +subsets"),
];

const KERNEL: &str = "snippets_tuned_";

/// The private module whose trigger gave the modints' trait, and the snippet that stands in for it.
pub const RENAMED: (&str, &str) = ("residue", "modular");

fn row(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table.iter().find(|(snippet, _)| *snippet == name).map(|(_, brought)| *brought)
}

/// The rows of `piece`, if it is a released snippet.
fn rows(model: &Model, piece: &Piece) -> Option<impl Iterator<Item = &'static str> + use<>> {
    let snippet = piece.snippet.filter(|_| piece.is_public())?;
    let krate =
        Some(&model.graph[snippet.krate]).filter(|it| it.package.name == builtin::PACKAGE)?;
    let kernels = row(TUNED, &snippet.name).filter(|_| krate.features.contains(builtin::TUNED));
    Some([row(LEAN, &snippet.name)?].into_iter().chain(kernels).flat_map(str::split_whitespace))
}

/// The snippets that the trigger of `piece` brings directly, if it is a released one.
pub fn brought_by(
    model: &Model,
    piece: &Piece,
) -> Option<impl Iterator<Item = &'static str> + use<>> {
    Some(rows(model, piece)?.filter(|name| row(LEAN, name).is_some()))
}

/// The private modules whose triggers were exported with that of `piece`.
pub fn retired_with(model: &Model, piece: &Piece) -> BTreeSet<String> {
    private_ones(rows(model, piece).into_iter().flatten())
}

/// The triggers of all kernels, for a lean install over a tuned one.
pub fn retired_kernels() -> Vec<Trigger> {
    let names = TUNED.iter().flat_map(|(_, brought)| brought.split_whitespace());
    private_ones(names.filter(|it| it.starts_with('+'))).iter().map(|it| retired(it)).collect()
}

fn private_ones(names: impl Iterator<Item = &'static str>) -> BTreeSet<String> {
    names.filter(|name| row(LEAN, name).is_none()).map(|it| it.replace('+', KERNEL)).collect()
}

/// The trigger of the private module `name`, which snippets now bring themselves.
pub fn retired(name: &str) -> Trigger {
    Trigger {
        name: format!("{name}{ALONE}"),
        description: "No longer needed".to_owned(),
        body: format!("// {name}{ALONE} is no longer needed: each snippet brings what it uses.\n"),
    }
}

/// Whether `text`, which an export has written, holds built-in snippets of another release.
pub fn is_outdated(text: &str) -> bool {
    let credit = format!("// {} ", builtin::PACKAGE);
    text.split(&credit).skip(1).any(|rest| !rest.starts_with(&format!("{},", builtin::VERSION)))
}
