//! Libraries that are annotated for cargo-snippet or codesnip work as they are.

use crate::{main_printing, run_strictly, Export};
use snipbundle_tests::{run, Sandbox};

struct Library {
    files: &'static str,
    /// The line of its manifest that gives it the attributes.
    dependency: &'static str,
    /// Each listed snippet, an expression that uses it, and the value of that.
    calls: &'static [(&'static str, &'static str, &'static str)],
    /// The same for triggers in one file.
    together: &'static [(&'static str, &'static str, &'static str)],
    /// A solution that prints 6 and uses the library by path.
    solution: &'static str,
}

const CARGO_SNIPPET: Library = Library {
    files: r#"== libs/algo/src/lib.rs
#![cfg_attr(any(), feature(custom_inner_attributes))]
#[macro_use]
extern crate cargo_snippet;
pub mod math;
mod sets;
mod whole;
mod modules {
    #[snippet]
    mod geometry {
        pub fn area(w: u32) -> u32 { w * super::side() }
    }
    #[snippet("geometry")]
    fn side() -> u32 { 3 }
    #[snippet("max")]
    #[macro_export]
    macro_rules! max { ($a:expr, $b:expr) => { if $a > $b { $a } else { $b } }; }
    #[snippet("two words")]
    macro_rules! two { () => { 2 }; }
    macro_rules! define { ($name:ident) => { #[snippet] fn $name() -> u8 { 8 } }; }
    define!(generated);
}
== libs/algo/src/math.rs
use cargo_snippet::snippet;

/// The greatest common divisor.
#[snippet("mymath")]
#[snippet("gcd")]
pub fn gcd(a: u64, b: u64) -> u64 { if b == 0 { a } else { gcd(b, a % b) } }

// It forgets to include `gcd`.
#[snippet(name = "mymath")]
#[snippet]
fn lcm(a: u64, b: u64) -> u64 { a / gcd(a, b) * b }

#[snippet(include = "gcd, no_such_snippet")]
fn gcd_list(list: &[u64]) -> u64 { list.iter().fold(0, |a, &b| gcd(a, b)) }

/// Not for the editor.
#[cargo_snippet::snippet(name = "coprime", include = "gcd_list", doc_hidden)]
#[allow(non_snake_case)]
fn isCoprime(list: &[u64]) -> bool { gcd_list(list) == 1 }

#[cfg_attr(any(), snippet = "old")]
#[cfg_attr(all(), snippet("old"), derive(Debug))]
struct Old(u8);

#[test]
fn test_gcd() { assert_eq!(gcd(57, 3), 3); }
== libs/algo/src/sets.rs
use cargo_snippet::snippet;
use crate::math::gcd as common;
#[snippet("Counter")]
use std::collections::BTreeMap;
use std::collections::BTreeSet;

#[snippet]
struct Counter { counts: BTreeMap<u8, u8> }
#[snippet("Counter")]
impl Counter {
    fn new() -> Self { Counter { counts: BTreeMap::new() } }
}

#[snippet(prefix = "use std::collections::{BTreeMap, BTreeSet};")]
#[snippet(prefix = "const LIMIT: u8 = 9; #[inline]", include = "gcd")]
fn distinct(all: &[u64]) -> usize { all.iter().map(|&x| common(x, 6)).collect::<BTreeSet<_>>().len() }
== libs/algo/src/whole.rs
#![cfg_attr(any(), snippet("whole"))]
use cargo_snippet::snippet;
use std::cmp::Ordering::{self, *};
#[snippet]
fn first() -> Ordering { Less }
fn second() -> Ordering { first().reverse() }
#[cfg(test)]
mod tests { #[test] fn unseen() {} }
"#,
    dependency: "cargo-snippet = \"=0.6.5\"",
    calls: &[
        (
            "Counter",
            "Counter::new().counts == BTreeMap::new()",
            "true",
        ),
        ("coprime", "(isCoprime(&[4, 9]), gcd(4, 6))", "(true, 2)"),
        (
            "distinct",
            "(distinct(&[1, 5, 2]), LIMIT, BTreeSet::from([1]))",
            "(2, 9, {1})",
        ),
        ("first", "first()", "Less"),
        ("gcd", "gcd(12, 18)", "6"),
        ("gcd_list", "gcd_list(&[12, 18, 8])", "2"),
        ("generated", "generated()", "8"),
        ("geometry", "geometry::area(2) + side()", "9"),
        ("lcm", "lcm(4, 6)", "12"),
        ("max", "max!(1, 2)", "2"),
        ("mymath", "lcm(4, 6) + gcd(4, 6)", "14"),
        ("old", "Old(1)", "Old(1)"),
        ("two_words", "two!()", "2"),
        ("whole", "(first(), second())", "(Less, Greater)"),
    ],
    together: &[
        (
            "gcd_list distinct_only coprime_only",
            "(distinct(&[1]), isCoprime(&[2]))",
            "(1, false)",
        ),
        (
            "Counter distinct",
            "Counter::new().counts.len() + distinct(&[1])",
            "1",
        ),
        ("gcd lcm_only", "lcm(4, 6) + gcd(4, 6)", "14"),
    ],
    solution: "fn main() { print!(\"{}\", algo::math::gcd(12, 18)); }",
};

const CODESNIP: Library = Library {
    files: r#"== libs/algo/src/lib.rs
pub mod algebra;
pub mod ds;
#[cfg_attr(any(), codesnip::entry("tools", inline))]
pub mod tools;
== libs/algo/src/algebra/mod.rs
#[codesnip::entry("algebra")]
pub use self::magma::*;
#[cfg_attr(any(), codesnip::entry("algebra"))]
mod magma;

#[codesnip::entry(name = "Sum", include("algebra", "_zero"))]
pub struct Sum;
#[codesnip::entry("Sum")]
impl Monoid for Sum {
    fn unit() -> u32 { ZERO }
    fn join(a: u32, b: u32) -> u32 { a + b }
}
#[codesnip::entry("_zero")]
const ZERO: u32 = 0;
== libs/algo/src/algebra/magma.rs
/// Monoids.
pub trait Monoid {
    fn unit() -> u32;
    fn join(a: u32, b: u32) -> u32;
}
pub struct Unit;
impl Monoid for Unit {
    fn unit() -> u32 { 7 }
    fn join(a: u32, _: u32) -> u32 { a }
}
== libs/algo/src/ds/mod.rs
use crate::algebra::{Monoid, Sum};

#[codesnip::entry("Folder")]
pub use self::folder::Folder;
#[cfg_attr(any(), codesnip::entry("Folder", include("algebra")))]
mod folder;

#[codesnip::entry(when("Folder", "Sum"))]
pub fn total(all: &[u32]) -> u32 { Folder::fold::<Sum>(all) }

#[codesnip::entry(no_inline)]
pub mod plain {
    pub fn one() -> u32 { 1 }
    #[codesnip::skip]
    pub fn only_for_tests() {}
}

#[codesnip::entry]
#[codesnip::entry("with_plain", include("plain"))]
pub fn lonely() -> u32 { 4 }
== libs/algo/src/ds/folder.rs
use super::Monoid;
pub struct Folder;
impl Folder {
    pub fn fold<M: Monoid>(all: &[u32]) -> u32 { all.iter().fold(M::unit(), |a, &b| M::join(a, b)) }
    #[codesnip::skip]
    pub fn only_for_tests() {}
}
== libs/algo/src/tools.rs
#[codesnip::skip]
use std::fmt::Debug;
use std::iter::once;
pub fn shown(x: impl Debug) -> usize { once(format!("{x:?}")).map(|it| it.len()).sum() }
#[macro_export]
macro_rules! width { ($x:expr) => { $crate::tools::shown($x) }; }
#[codesnip::skip]
pub fn only_for_tests() {}
"#,
    // The facade's own dependencies are those of its program, and take minutes to build.
    dependency: "codesnip = { package = \"codesnip_attr\", version = \"=0.6.2\" }",
    calls: &[
        ("Folder", "Folder::fold::<Unit>(&[1])", "7"),
        ("Sum", "Sum::join(Sum::unit(), 2) + ZERO", "2"),
        ("algebra", "Unit::unit()", "7"),
        ("lonely", "lonely()", "4"),
        ("plain", "plain::one()", "1"),
        ("tools", "shown(100) + width!(10)", "5"),
        ("with_plain", "lonely() + plain::one()", "5"),
    ],
    together: &[(
        "Folder _zero_only Sum_only when_Folder_and_Sum_only",
        "Folder::fold::<Sum>(&[1, 2]) + total(&[3])",
        "6",
    )],
    solution: "fn main() { print!(\"{}\", algo::ds::total(&[1, 2, 3])); }",
};

impl Library {
    /// With no manifest, and so without the crate of the attributes.
    fn loose(&self) -> Sandbox {
        Sandbox::with(self.files)
    }

    fn check_export(&self, sandbox: &Sandbox) {
        let export = Export::of(sandbox, "--lib libs/algo");
        for (triggers, call, value) in self.calls.iter().chain(self.together) {
            assert_eq!(export.evaluate(triggers, call), *value);
            assert_is_clean(&export.paste(triggers));
        }
    }

    fn check_bundles(&self, sandbox: &Sandbox) {
        let list = sandbox.bundle("list --json --lib libs/algo").ok();
        let list: Vec<serde_json::Value> = serde_json::from_str(&list).unwrap();
        let own = list.iter().filter(|row| row["library"] == "algo");
        let names: Vec<_> = own.map(|row| row["name"].as_str().unwrap()).collect();
        assert_eq!(
            names,
            self.calls
                .iter()
                .map(|(name, ..)| *name)
                .collect::<Vec<_>>()
        );

        let bundle = |arguments: &str| sandbox.bundle(&format!("{arguments} --lib libs/algo")).ok();
        for (name, call, value) in self.calls {
            let shown = bundle(&format!("show {name}"));
            assert_is_clean(&shown);
            assert!(
                !shown.is_empty() && !shown.contains("allow(warnings"),
                "{shown}"
            );
            let starter = bundle(name);
            assert_is_clean(&starter);
            sandbox.write("a.rs", &starter);
            assert_eq!(bundle("a.rs"), starter);

            let solution = starter.replacen("fn main() {}\n", &main_printing(call), 1);
            assert_eq!(run_strictly(&solution), *value);
            sandbox.write("a.rs", solution);
            let trimmed = bundle("a.rs");
            assert_eq!(run_strictly(&trimmed), *value);
            sandbox.write("a.rs", &trimmed);
            assert_eq!(bundle("a.rs"), trimmed);
        }
        sandbox.write("a.rs", self.solution);
        for flags in ["", "--no-shake"] {
            assert_eq!(run_strictly(&bundle(&format!("a.rs {flags}"))), "6");
        }
    }

    /// As a dependency of its solution, with `dependency` for the attributes.
    fn project(&self, dependency: &str) -> Sandbox {
        let manifest = "[package]\nname = \"algo\"\nversion = \"0.1.0\"\nedition = \"2021\"";
        let archive = format!(
            "{}== libs/algo/Cargo.toml\n{manifest}\n[dependencies]\n{dependency}\n\
             == src/main.rs\n{}",
            self.files, self.solution
        );
        Sandbox::project("2021", &archive)
    }

    fn check_as_a_crate(&self) {
        let sandbox = self.project(self.dependency);
        assert_eq!(run(sandbox.command("cargo").arg("run"), b"").ok(), "6");
        assert_eq!(run_strictly(&sandbox.bundle("src/main.rs").ok()), "6");
        self.check_export(&sandbox);
        self.check_bundles(&sandbox);
    }
}

#[track_caller]
fn assert_is_clean(code: &str) {
    for word in [
        "cargo_snippet",
        "codesnip",
        "[snippet",
        "snippet(",
        "only_for_tests",
        "unseen",
    ] {
        assert!(!code.contains(word), "{word} is in\n{code}");
    }
}

#[test]
#[ignore = "slow: it runs each snippet"]
fn cargo_snippet_is_exported() {
    CARGO_SNIPPET.check_export(&CARGO_SNIPPET.loose());
}

#[test]
#[ignore = "slow: it runs a bundle of each snippet"]
fn cargo_snippet_is_bundled() {
    CARGO_SNIPPET.check_bundles(&CARGO_SNIPPET.loose());
}

#[test]
#[ignore = "slow: it exports all snippets"]
fn codesnip_is_exported() {
    CODESNIP.check_export(&CODESNIP.loose());
}

#[test]
#[ignore = "slow: it runs a bundle of each snippet"]
fn codesnip_is_bundled() {
    CODESNIP.check_bundles(&CODESNIP.loose());
}

#[test]
#[ignore = "needs the registry"]
fn the_real_cargo_snippet_is_no_obstacle() {
    CARGO_SNIPPET.check_as_a_crate();
}

#[test]
#[ignore = "needs the registry"]
fn the_real_codesnip_is_no_obstacle() {
    CODESNIP.check_as_a_crate();
    let sandbox = CODESNIP.project("codesnip = \"=0.6.2\"");
    assert_eq!(run_strictly(&sandbox.bundle("src/main.rs").ok()), "6");
    CODESNIP.check_export(&sandbox);
}

#[test]
fn items_are_pasted_side_by_side_with_their_docs() {
    let sandbox = CARGO_SNIPPET.loose();
    let export = Export::of(&sandbox, "coprime distinct --lib libs/algo --keep-docs");
    insta::assert_snapshot!(export.paste("coprime distinct_only"));
    let list = sandbox.bundle("list gcd --lib libs/algo").ok();
    assert!(list.contains("The greatest common divisor."), "{list}");
}

#[test]
#[ignore = "slow: it runs each snippet twice"]
fn a_bundle_can_use_all_that_pasting_would_show() {
    let sandbox = Sandbox::with(
        r#"== lib/lib.rs
mod all;
== lib/all.rs
#[snippet("local")] thread_local! { static A: &'static str = "a"; pub(crate) static B: u8 = 2; }
#[snippet("wrapped")] macro_rules! local { ($name:ident) => { thread_local!(static $name: u8 = 3); }; }
#[snippet("wrapped")] local!(W);
#[snippet("foreign")] extern "C" { fn abs(x: i32) -> i32; }
#[snippet] union Bits { unsigned: u8, signed: i8 }
#[snippet("Side")] use self::Side::{Left, *};
#[snippet] #[derive(Debug)] enum Side { Left, Right }
#[snippet("inner")] use self::inner::Pair;
#[snippet] mod inner {
    macro_rules! five { () => { 5 }; }
    pub(crate) use five;
    macro_rules! line { () => { 0 }; }
    pub(crate) struct Pair(pub(super) u8);
    impl Pair { pub(crate) fn new() -> Self { Self(five!()) } }
}
#[snippet] #[macro_use] mod leaky { macro_rules! six { () => { 6 }; } }
#[snippet("zero")] trait Zero { fn zero() -> Self; }
#[snippet("zero")] macro_rules! zero { ($($t:ty),*) => { $(impl Zero for $t { fn zero() -> $t { 0 } })* }; }
#[snippet("zero")] zero!(u8, u32);
#[snippet] #[cfg(unix)] fn system() -> u8 { 1 }
#[snippet] #[cfg(not(unix))] fn system() -> u8 { 1 }"#,
    );
    for (name, call, value) in [
        ("local", "(A.with(|a| a.len()), B.with(|b| *b))", "(1, 2)"),
        ("wrapped", "W.with(|w| *w)", "3"),
        ("foreign", "unsafe { abs(-1) }", "1"),
        ("Bits", "unsafe { Bits { unsigned: 255 }.signed }", "-1"),
        ("Side", "(Left, Right, Side::Left)", "(Left, Right, Left)"),
        (
            "inner",
            "(Pair::new().0 + inner::five!(), line!() > 0)",
            "(10, true)",
        ),
        ("leaky", "six!()", "6"),
        ("zero", "u8::zero()", "0"),
        ("system", "system()", "1"),
    ] {
        assert_eq!(
            Export::of(&sandbox, &format!("{name} --lib lib")).evaluate(name, call),
            value
        );
        sandbox.write("a.rs", main_printing(call));
        assert_eq!(
            run_strictly(&sandbox.bundle(&format!("{name} a.rs --lib lib")).ok()),
            value
        );
    }
}

#[test]
fn each_entry_of_an_item_has_its_own_includes() {
    let export = Export::of(&CODESNIP.loose(), "lonely with_plain --lib libs/algo");
    assert_eq!(
        (export.needs("lonely"), export.needs("with_plain")),
        (vec![], vec!["plain"])
    );
}

#[test]
fn snippets_that_meet_a_condition_together_bring_its_entry() {
    let sandbox = CODESNIP.loose();
    sandbox.write("a.rs", main_printing("total(&[1, 2, 3])"));
    assert_eq!(
        run_strictly(&sandbox.bundle("Folder Sum a.rs --lib libs/algo").ok()),
        "6"
    );
    assert!(!sandbox
        .bundle("Folder --lib libs/algo")
        .ok()
        .contains("total"));

    sandbox.write(
        "lib/lib.rs",
        "#[codesnip::entry(\"a\", when(\"b\"))] fn a() {}",
    );
    assert!(sandbox
        .bundle("a --lib lib")
        .failed(1)
        .contains("`b`, which is no snippet"));
}

#[test]
fn items_that_cannot_stand_side_by_side_keep_their_modules() {
    let sandbox = Sandbox::with(
        r#"== lib/a.rs
use std::fmt::Result;
#[snippet("results")] fn a() -> Result { Ok(()) }
#[snippet("twins")] pub fn twin() -> u8 { 1 }
#[snippet("twins")] fn both() -> u8 { twin() + other() }
use crate::b::twin as other;
#[snippet("path")] fn by_path() -> u8 { inner::deep() }
mod inner { #[snippet("path")] pub fn deep() -> u8 { 3 } }
== lib/b.rs
use std::io::Result;
#[snippet("results")] fn b() -> Result<u8> { Ok(1) }
#[snippet("twins")] pub fn twin() -> u8 { 2 }
== lib/unmarked.rs
pub fn four() -> u8 { 4 }"#,
    );
    let export = Export::of(&sandbox, "results twins path unmarked --lib lib");
    let call = "(a().is_ok(), b().is_ok(), both(), by_path(), four())";
    assert_eq!(
        export.evaluate("results twins path unmarked", call),
        "(true, true, 3, 3, 4)"
    );
}

#[test]
fn one_import_may_name_a_macro_and_a_function() {
    let sandbox = Sandbox::with(
        r#"== lib/lib.rs
pub mod low {
    #[codesnip::entry("low")] pub use std::cmp::min;
    #[codesnip::entry("low")] #[macro_export] macro_rules! min { ($a:expr) => { $a } }
}
pub mod floor {
    use crate::{low::*, min};
    #[codesnip::entry("floor", include("low"))]
    pub mod inner { use super::min; pub fn floor() -> u8 { min(min!(4), 2) } }
}"#,
    );
    let export = Export::of(&sandbox, "floor --lib lib");
    assert_eq!(export.evaluate("floor", "inner::floor()"), "2");
}
