//! What the second triggers of a user's library share, and what each has a copy of.

use crate::{assert_compiles, main_printing, Export};
use snipbundle_tests::Sandbox;
use std::sync::LazyLock;

const LIBRARY: &str = r#"== lib/lib.rs
#[macro_use]
mod macros;
mod weight;
mod grid_cells;
mod grid_display;
mod ordered;
pub mod graph;
pub mod paths;
pub mod degrees;
pub mod maze;
pub mod ids;
pub mod labels;
pub mod digits;
pub mod grid;
pub mod flood;
pub mod ratio;
pub mod least;
pub mod field;
pub mod parity;
== lib/macros.rs
macro_rules! twice { ($x:expr) => { 2 * $x }; }
== lib/weight.rs
pub trait Weight: Copy { fn size(self) -> u64; fn spare(self) -> u64; }
impl Weight for u8 { fn size(self) -> u64 { self as u64 } fn spare(self) -> u64 { 0 } }
pub fn sum<W: Weight>(all: &[W]) -> u64 { all.iter().map(|it| it.size()).sum() }
== lib/graph.rs
use crate::weight::Weight;
pub struct Graph<W>(Vec<W>);
impl<W: Weight> Graph<W> {
    pub fn new(weight: W) -> Self { Graph(vec![weight; 2]) }
    pub fn weights(&self) -> &[W] { &self.0 }
}
== lib/paths.rs
use crate::{graph::Graph, weight::{sum, Weight}};
pub fn longest<W: Weight>(graph: &Graph<W>) -> u64 { twice!(sum(graph.weights())) }
== lib/degrees.rs
impl<W: crate::weight::Weight> crate::graph::Graph<W> {
    pub fn degree(&self) -> usize { self.weights().len() }
}
== lib/maze.rs
pub fn escape() -> u64 {
    let graph = crate::graph::Graph::new(1u8);
    crate::paths::longest(&graph) + twice!(graph.degree() as u64)
}
== lib/ids.rs
use std::cell::Cell;
pub fn next_id() -> u8 {
    thread_local!(static LAST: Cell<u8> = Cell::new(0));
    LAST.with(|it| { it.set(it.get() + 1); it.get() })
}
static POWERS: [u32; 3] = [1, 10, 100];
pub fn power(n: usize) -> &'static u32 { &POWERS[n] }
== lib/labels.rs
pub fn label() -> u8 { crate::ids::next_id() }
== lib/digits.rs
pub fn hundred() -> u32 { *crate::ids::power(2) }
== lib/grid_cells.rs
pub struct Grid(pub u8);
== lib/grid_display.rs
impl std::fmt::Debug for crate::grid::Grid {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { write!(f, "<{}>", self.0) }
}
== lib/grid.rs
pub use crate::grid_cells::Grid;
pub fn empty() -> Grid { Grid(0) }
== lib/flood.rs
pub fn flood(grid: crate::grid_cells::Grid) -> crate::grid::Grid { crate::grid::Grid(grid.0 + 1) }
== lib/ordered.rs
pub trait Ordered { fn key(&self) -> u8; }
== lib/ratio.rs
pub struct Ratio(pub u8);
impl crate::ordered::Ordered for Ratio { fn key(&self) -> u8 { self.0 } }
== lib/least.rs
pub fn least(a: impl crate::ordered::Ordered) -> u8 { a.key() }
== lib/field.rs
pub fn half() -> snippets::modint::ModInt<7> { snippets::modint::ModInt::new(2).inv() }
== lib/parity.rs
pub fn parity(n: u8) -> u32 { snippets::modint::ModInt::<2>::new(n).val() }"#;

/// Each snippet, what its comment lists, a call and its value.
const SNIPPETS: [(&str, &str, &str, &str); 13] = [
    ("graph", "", "Graph::new(1u8).weights().len()", "2"),
    ("paths", "graph", "longest(&Graph::new(3u8))", "12"),
    ("degrees", "graph", "Graph::new(3u8).degree()", "2"),
    ("maze", "", "escape()", "8"),
    ("ids", "", "power(1)", "10"),
    ("labels", "ids", "label() + next_id()", "3"),
    ("digits", "", "hundred()", "100"),
    ("grid", "", "empty()", "<0>"),
    ("flood", "grid", "flood(empty())", "<1>"),
    ("ratio", "ordered", "Ratio(4).0", "4"),
    ("least", "ordered", "least(Ratio(4))", "4"),
    ("field", "", "(half() * ModInt::new(2)).val()", "1"),
    ("parity", "", "parity(3)", "1"),
];

static EXPORT: LazyLock<Export> = LazyLock::new(|| {
    let names = SNIPPETS.map(|it| it.0).join(" ");
    Export::of(&Sandbox::with(LIBRARY), &format!("{names} --lib lib"))
});

#[test]
fn only_what_passes_between_snippets_is_needed() {
    for (name, needs, ..) in SNIPPETS {
        assert_eq!(EXPORT.needs(name).join(" "), needs, "{name}");
        assert_eq!(EXPORT.takes_a_modint(name), name == "field", "{name}");
    }
    let copy = EXPORT.paste("digits_only");
    assert!(copy.contains("POWERS") && !copy.contains("next_id"));
}

#[test]
fn types_traits_and_state_are_the_same_in_all_snippets() {
    let calls = format!(
        "[{}].join(\" \")",
        SNIPPETS
            .map(|it| format!("format!(\"{{:?}}\", {})", it.2))
            .join(", ")
    );
    let values = format!("{:?}", SNIPPETS.map(|it| it.3).join(" "));
    let names = [&["modint"][..], &SNIPPETS.map(|it| it.0)].concat();
    for first in ["modint", "maze", "flood"] {
        let source = EXPORT.combine(first, &names) + &main_printing(&calls);
        assert_eq!(crate::run_strictly(&source), values, "after {first}");
    }
}

#[test]
#[ignore = "slow: it compiles 36 pastes"]
fn each_snippet_and_random_sets_of_five_compile() {
    let names = SNIPPETS.map(|it| it.0);
    for name in names {
        assert_compiles(&EXPORT.paste(name), "2021");
        assert_compiles(&EXPORT.with_its_needs(name), "2015");
    }
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..10 {
        let mut set = random.choose_multiple(names, 5);
        random.shuffle(&mut set);
        assert_compiles(&EXPORT.combine("modint", &set), "2021");
    }
}

#[test]
fn a_crate_is_copied_unless_its_types_are_in_an_interface() {
    let sandbox = Sandbox::with(
        "== algo/Cargo.toml\n[package]\nname = \"algo\"\nversion = \"1.0.0\"\nedition = \"2021\"
[dependencies]\nutil = { path = \"../util\" }
== util/Cargo.toml\n[package]\nname = \"util\"\nversion = \"1.0.0\"\nedition = \"2021\"
== util/src/lib.rs\npub struct Big(pub u8);\npub fn big() -> Big { crate::Big(5) }
== algo/src/lib.rs\npub mod give { pub fn give() -> util::Big { util::big() } }
pub mod take { pub fn take(big: util::Big) -> u8 { big.0 } }
pub mod five { pub fn five() -> u8 { util::big().0 } }",
    );
    let export = Export::of(&sandbox, "give take five --lib algo");
    assert_eq!(export.needs("take"), ["crate_util"]);
    assert_eq!(export.evaluate("five_only", "five()"), "5");
    for triggers in [
        "five give_only take_only",
        "crate_util_only five_only give_only take_only",
    ] {
        assert_eq!(export.evaluate(triggers, "take(give()) + five()"), "10");
    }
}

#[test]
fn private_macros_of_one_name_do_not_tie_their_modules_together() {
    let module = |name: &str| {
        format!(
            "== lib/{name}.rs\npub trait {name}_width {{}}\nmacro_rules! arrays {{ () => {{}};
            ($n:literal $($rest:literal)*) => {{ impl {name}_width for [u8; $n] {{}} arrays!($($rest)*); }}; }}
            arrays!(2 1);\n"
        )
    };
    let library = format!(
        "== lib/lib.rs\npub mod a;\npub mod b;\n{}{}",
        module("a"),
        module("b")
    );
    let export = Export::of(&Sandbox::with(&library), "a --lib lib");
    assert_eq!(export.triggers(), ["a", "a_only"]);
    assert!(!export.paste("a").contains("b_width"));
}
