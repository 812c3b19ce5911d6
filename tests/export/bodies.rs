//! What the triggers of modules expand to, in plain folders and in crates.

use crate::{assert_compiles, main_printing, run_strictly, Export};
use snipbundle_tests::Sandbox;

/// Each first trigger takes the second triggers of all that it lacks, and each second trigger
/// compiles with what its comment lists.
fn assert_all_combine(export: &Export, names: &[&str]) {
    for name in names {
        let modint = if export.takes_a_modint(name) {
            ""
        } else {
            "modular modint"
        };
        let others = modint
            .split_whitespace()
            .filter(|_| names.iter().any(|it| export.takes_a_modint(it)));
        let others = Vec::from_iter(others.chain(names.iter().copied()));
        assert_compiles(&export.combine(name, &others), "2021");
        assert_compiles(&export.with_its_needs(name), "2021");
    }
}

#[test]
fn a_private_module_is_copied_unless_it_has_state_or_its_types_pass_between_snippets() {
    let sandbox = Sandbox::with(
        "== lib/lib.rs\npub mod a;\npub mod b;\nmod plain;\nmod point;\nmod state;
== lib/plain.rs\npub struct Step(pub u8);\npub fn one() -> Step { Step(1) }\npub fn unused() {}
== lib/point.rs\npub struct Point(pub u8);
== lib/state.rs\nuse std::sync::atomic::*;\nstatic CALLS: AtomicU8 = AtomicU8::new(0);
pub fn count() -> u8 { CALLS.fetch_add(1, Ordering::Relaxed) }
== lib/a.rs\nuse crate::{plain, point::Point, state};
pub fn make() -> Point { Point(plain::one().0 + state::count()) }
== lib/b.rs\nuse crate::{plain, point::Point, state};
pub fn take(point: Point) -> u8 { point.0 + plain::one().0 + state::count() }",
    );
    let export = Export::of(&sandbox, "a b --lib lib");
    assert_eq!(export.needs("b"), ["point", "state"]);
    assert!(!export.paste("b_only").contains("unused("));
    for triggers in ["a b_only", "point_only state_only a_only b_only"] {
        assert_eq!(export.evaluate(triggers, "take(make())"), "3");
    }
}

#[test]
fn naming_a_snippet_exports_the_second_triggers_of_its_dependencies() {
    let sandbox = Sandbox::with(
        "== lib/a.rs\npub fn a() -> u8 { crate::b::b() }\n\
         == lib/b.rs\npub fn b() -> u8 { 1 }\npub fn more() -> u8 { crate::c::c() }\n\
         == lib/c.rs\npub fn c() -> u8 { 2 }\n== lib/d.rs\npub fn d() {}",
    );
    let export = Export::of(&sandbox, "a --lib lib");
    assert_eq!(export.triggers(), ["a", "a_only", "b_only", "c_only"]);
    assert_eq!(export.evaluate("a_only", "a()"), "1");
    assert_eq!(export.evaluate("a", "a() + more()"), "3");
}

const FOLDER: &str = r#"== lib/private.rs
use std::collections::BTreeSet;
struct Seen { all: BTreeSet<u8> }
impl Seen { fn new() -> Self { Seen { all: BTreeSet::new() } } }
macro_rules! square { ($x:expr) => { $x * $x }; }
fn nine() -> u8 { square!(3) }
== lib/exported.rs
#[macro_export]
macro_rules! bumped { ($x:expr) => { $crate::exported::bump($x) }; }
macro_rules! local { () => { 5 }; }
pub(crate) use local;
pub(crate) fn shared() -> u8 { 6 }
pub fn bump(x: u8) -> u8 { x + helper() }
fn helper() -> u8 { 1 }
#[test] fn unseen() { missing(); }
== lib/user.rs
pub fn bumped_nine() -> u8 { crate::bumped!(crate::private::nine()) }
== lib/field.rs
use crate::modint::ModInt;
pub fn half() -> ModInt<7> { ModInt::new(1) / ModInt::new(2) }
== lib/product.rs
pub fn product() -> u64 { snippets::binmul::binmul(6, 7, 100) }
== lib/graph/type.rs
pub fn degree() -> u8 { crate::exported::bump(1) }
== lib/graph/two-sat.rs
pub fn solve() -> u8 { super::r#type::degree() + 1 }
"#;

const FOLDER_CALLS: [(&str, &str, &str); 6] = [
    (
        "private",
        "(Seen::new().all.len(), square!(4), nine())",
        "(0, 16, 9)",
    ),
    ("exported", "(bumped!(1), local!(), shared())", "(2, 5, 6)"),
    ("user", "bumped_nine()", "10"),
    ("field", "half().val()", "4"),
    ("product", "product()", "42"),
    ("two_sat", "solve()", "3"),
];

#[test]
fn a_plain_folder_is_exported() {
    let sandbox = Sandbox::with(FOLDER);
    let names = FOLDER_CALLS.map(|(name, ..)| name);
    let export = Export::of(
        &sandbox,
        &format!("--lib lib type graph modint {}", names.join(" ")),
    );
    for (name, call, value) in FOLDER_CALLS {
        assert_eq!(export.evaluate(name, call), value);
    }
    assert_all_combine(&export, &names);
    assert_eq!(export.evaluate("graph", "solve() + degree()"), "5");
    assert_eq!(
        export.evaluate("private exported_only user_only", "bumped!(bumped_nine())"),
        "11"
    );
    assert_eq!(
        export.evaluate("modint field_only", "(half() * ModInt::new(2)).val()"),
        "1"
    );
}

#[test]
fn a_plain_folder_is_bundled() {
    let sandbox = Sandbox::with(FOLDER);
    for (name, call, value) in FOLDER_CALLS {
        sandbox.write("a.rs", main_printing(call));
        assert_eq!(
            run_strictly(&sandbox.bundle(&format!("{name} a.rs --lib lib")).ok()),
            value
        );
    }
}

const CRATE: &str = r#"== libs/algo/Cargo.toml
[package]
name = "algo"
version = "1.0.0"
edition = "2021"
[dependencies]
util = { path = "../util" }
== libs/util/src/lib.rs
#[macro_export]
macro_rules! tripled { ($x:expr) => { $crate::triple($x) }; }
pub fn triple(x: u32) -> u32 { 3 * x }
pub fn halve(x: u32) -> u32 { x / 2 }
== libs/algo/src/lib.rs
#[macro_use]
mod macros;
pub mod ds;
pub mod graph;
pub mod big;
pub mod small;
pub use ds::Stack;
== libs/algo/src/macros.rs
macro_rules! plus_one { ($x:expr) => { $x + 1 }; }
== libs/algo/src/ds/mod.rs
mod stack;
pub mod queue;
pub use self::stack::Stack;
== libs/algo/src/ds/stack.rs
#[derive(Default)]
pub struct Stack(pub(crate) Vec<u32>);
impl Stack {
    pub fn with(x: u32) -> Self { Self(vec![plus_one!(x)]) }
    pub fn top(&self) -> u32 { self.0[0] }
}
== libs/algo/src/ds/queue.rs
use super::Stack;
pub fn front(stack: &Stack) -> u32 { stack.0[0] }
== libs/algo/src/graph.rs
pub mod dfs;
pub mod bfs;
== libs/algo/src/graph/dfs.rs
mod inner;
pub struct Edge;
pub fn dfs() -> crate::Stack { crate::Stack::with(inner::START) }
== libs/algo/src/graph/dfs/inner.rs
pub const START: u32 = 1;
== libs/algo/src/graph/bfs.rs
use crate::{ds::queue::front, graph::dfs};
pub struct Edge(pub u32);
#[macro_export]
macro_rules! searched { () => { $crate::graph::bfs::bfs() }; }
pub fn bfs() -> Edge { Edge(front(&dfs::dfs())) }
== libs/algo/src/big.rs
pub fn big() -> u32 { util::tripled!(2) }
== libs/algo/src/small.rs
pub fn small() -> u32 { util::halve(util::tripled!(2)) }
== src/main.rs
fn main() {}
"#;

#[test]
fn a_crate_with_nested_modules_is_exported() {
    let sandbox = Sandbox::project("2021", CRATE);
    let names = ["stack", "queue", "dfs", "bfs", "big", "small"];
    let export = Export::of(&sandbox, &format!("--lib libs/algo ds {}", names.join(" ")));
    assert_all_combine(&export, &names);
    assert_eq!(
        export.evaluate("bfs", "{ let Edge(x) = searched!(); x }"),
        "2"
    );
    assert_eq!(
        export.evaluate("dfs queue_only bfs_only", "(front(&dfs()), searched!().0)"),
        "(2, 2)"
    );
    assert_eq!(
        export.evaluate("ds dfs_only", "front(&dfs()) + dfs().top()"),
        "4"
    );
    assert_eq!(
        export.evaluate("big small_only", "(big(), small())"),
        "(6, 3)"
    );
}

#[test]
fn items_of_a_parent_module_come_whole_with_the_first_trigger() {
    let sandbox = Sandbox::with(
        "== lib/lib.rs\npub mod algebra;\npub mod sum;\nconst BASE: u8 = 10;\nfn unit() -> u8 { 1 }
== lib/sum.rs\npub fn sum() -> u8 { crate::BASE + crate::algebra::zero() }
== lib/algebra.rs\npub mod twice;\npub fn zero() -> u8 { 0 }\nfn two() -> u8 { 2 }
== lib/algebra/twice.rs\nuse super::*;\npub fn twice() -> u8 { two() * crate::unit() }",
    );
    let export = Export::of(&sandbox, "sum twice --lib lib");
    for triggers in [
        "twice_only",
        "items_of_lib_only items_of_lib_algebra_only twice_only",
    ] {
        assert_eq!(export.evaluate(triggers, "twice()"), "2");
    }
    assert_eq!(export.evaluate("sum twice_only", "sum() + twice()"), "12");
    assert_eq!(export.evaluate("twice sum_only", "sum() + twice()"), "12");
}

#[test]
fn a_snippet_named_like_a_built_in_one_may_use_it() {
    let sandbox = Sandbox::with(
        "== lib/binmul.rs\npub fn mine() -> u64 { snippets::binmul::binmul(2, 3, 5) }",
    );
    let export = Export::of(&sandbox, "binmul --lib lib");
    assert_eq!(export.evaluate("binmul", "mine()"), "1");
    assert_eq!(
        export.evaluate("snippets_binmul_only binmul_only", "mine()"),
        "1"
    );

    let export = Export::of(&sandbox, "binmul binpow --lib lib");
    assert_eq!(
        export.evaluate("binpow binmul_only", "mine() + binpow(2, 3, 5)"),
        "4"
    );
    assert_all_combine(&export, &["binpow"]);
}

#[test]
fn lints_that_a_library_allows_stay_allowed() {
    let sandbox = Sandbox::with(
        "== lib/lib.rs\n#![allow(overflowing_literals)]\npub mod wrap;
== lib/wrap.rs\nstatic mut ALL: Vec<u8> = Vec::new();\npub fn wrap() { unsafe { ALL.push(256) } }",
    );
    let export = Export::of(&sandbox, "wrap --lib lib");
    assert_compiles(&export.paste("wrap"), "2024");
    assert_compiles(&export.paste("wrap_only"), "2024");

    sandbox.write("lib/wrap.rs", "#[snippet] fn wrap() -> u8 { 257 }");
    assert_eq!(
        Export::of(&sandbox, "wrap --lib lib").evaluate("wrap", "wrap()"),
        "1"
    );
    sandbox.write("lib/lib.rs", "#[allow(overflowing_literals)] mod wrap;");
    assert_eq!(
        Export::of(&sandbox, "wrap --lib lib").evaluate("wrap", "wrap()"),
        "1"
    );
}

#[test]
#[ignore = "slow: it exports all snippets"]
fn a_faulty_snippet_is_left_out_unless_it_is_named() {
    let sandbox = Sandbox::with(
        "== lib/lib.rs\n#[snippet] fn bad() { let = ; }\n#[snippet] fn worse() { bad() }\n\
         #[snippet] fn good() {}\n#[snippet] fn good_only() {}",
    );
    let run = sandbox.bundle("export zed --lib lib");
    for warning in [
        "`bad` is left out",
        "`worse` is left out",
        "no trigger `good_only`",
    ] {
        assert!(run.stderr.contains(warning), "{}", run.stderr);
    }
    let text = run.ok();
    assert!(text.contains("fn good()") && !text.contains("fn bad()"));
    assert!(sandbox
        .bundle("export zed bad --lib lib")
        .failed(1)
        .contains("lib.rs:1"));
}

#[test]
#[ignore = "slow: it exports all snippets"]
fn a_file_that_cannot_be_read_leaves_the_rest_of_its_folder() {
    let sandbox = Sandbox::with("== lib/bad.rs\nfn bad( {\n== lib/good.rs\nfn good() {}");
    let run = sandbox.bundle("export zed --lib lib");
    assert!(run.stderr.contains("`bad` is left out"), "{}", run.stderr);
    assert!(run.ok().contains("fn good()"));
}

#[test]
fn one_item_is_exported_with_what_it_reaches() {
    let export = Export::of(&Sandbox::new(), "linrec::fibonacci euler::phi binpow");
    assert_eq!(
        export.evaluate(
            "linrec_fibonacci euler_phi binpow",
            "fibonacci(10, 1000) + phi(9) + binpow(2, 3, 9)"
        ),
        "69"
    );
    assert!(export.paste("linrec_fibonacci").lines().count() < 60);
}

#[test]
fn each_item_has_its_own_description_in_any_form() {
    let sandbox = Sandbox::with(
        "== lib/small.rs\n/// Line.\n#[snippet] fn a() {}\n/**\n * Block.\n */ #[snippet] fn b() {}\n\
         #[snippet] #[doc = \"Attribute.\"] fn c() {} #[snippet] fn d() {}",
    );
    let list: Vec<serde_json::Value> =
        serde_json::from_str(&sandbox.bundle("list --json --lib lib").ok()).unwrap();
    assert_eq!(
        Vec::from_iter(list[..4].iter().map(|row| &row["summary"])),
        ["Line.", "Block.", "Attribute.", ""]
    );
}
