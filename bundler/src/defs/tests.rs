//! What names mean, in programs of one file.

use super::*;
use crate::base::edition::Edition;
use crate::base::read_log::ReadLog;
use crate::base::text::SourceFile;
use crate::base::text::mapped::MappedText;
use crate::project::{CrateGraph, CrateId};
use std::rc::Rc;

fn model_of(text: &str) -> Model {
    let mut graph = CrateGraph::loose();
    graph[CrateId::SOLUTION].edition = Some(Edition::E2021);
    graph[CrateId::SOLUTION].features.insert("on".to_owned());
    let model = Model::new(graph, Options::default(), &ReadLog::default());
    let own = MappedText::of(&Rc::new(SourceFile { path: "a.rs".into(), text: text.to_owned() }));
    model.load_solution(SolutionTexts { own, ..SolutionTexts::default() }).unwrap();
    model
}

fn facts_of_main(model: &Model) -> &Facts {
    let root = model.root(CrateId::SOLUTION);
    model.facts(model.lookup(root, "main", Namespace::Value, root).defs[0].unit().unwrap())
}

/// The definitions, other than macros, that `main` refers to, in order.
fn meanings(text: &str) -> Vec<String> {
    let model = model_of(text);
    let references =
        facts_of_main(&model).references.iter().filter(|it| it.namespace != Namespace::Macro);
    let describe = |unit: UnitId| match model[model[unit].scope].is_block {
        true => format!("{{}}::{}", model[unit].name),
        false => format!("{}::{}", model.describe(model[unit].scope), model[unit].name),
    };
    references.flat_map(|it| it.targets()).filter_map(Def::unit).map(describe).collect()
}

#[test]
fn a_block_hides_the_module_only_inside_itself() {
    let text = "fn f() {} mod m { pub fn f() {} } fn main() { f(); { use m::*; f(); { f(); fn f() {} } } f(); }";
    assert_eq!(meanings(text), ["crate::f", "crate::m::f", "{}::f", "crate::f"]);
}

#[test]
fn a_variable_hides_an_item_from_its_pattern_on() {
    let text = "fn f() {} fn main() { let f = f; f(); } ";
    assert_eq!(meanings(text), ["crate::f"]);
    assert_eq!(meanings("fn f() {} fn main() { (|f| f)(1); f() }"), ["crate::f"]);
}

#[test]
fn patterns_and_format_strings_name_constants() {
    let text = r#"const a: u8 = 0; const W: usize = 1; fn main() { match 0 { a => {} b => println!("{b:W$}") } }"#;
    assert_eq!(meanings(text), ["crate::a", "crate::W"]);
}

#[test]
fn a_macros_arguments_mean_what_its_expansion_makes_of_them() {
    let text = "fn f() {} mod m { pub fn f() {} }
        macro_rules! inner { ($name:ident) => { m::$name() } }
        macro_rules! text { ($name:ident) => { stringify!($name) } }
        fn main() { inner!(f); text!(f); }";
    assert_eq!(meanings(text), ["crate::m::f"]);
}

#[test]
fn a_macros_variables_are_its_own_and_its_items_are_the_callers() {
    let model = model_of(
        "macro_rules! add { ($e:expr) => {{ let x = 1; x + $e }} } fn main() { let x = 2; add!(x); }",
    );
    let [hiding] = &facts_of_main(&model).clashing_locals[..] else {
        panic!("one variable hides another")
    };
    assert_eq!((hiding.name, hiding.places.len()), ("x", 2));

    let text = "fn f() {} macro_rules! call { () => { f() } } fn main() { let f = 1; call!(); }";
    assert_eq!(meanings(text), ["crate::f"]);
}

#[test]
fn a_private_name_hides_a_glob_from_those_who_cannot_see_it() {
    let text =
        "mod a { pub fn f() {} } mod b { pub use crate::a::*; fn f() {} } mod c { pub fn f() {} }
        use b::*; use c::*; fn main() { f() }";
    assert_eq!(meanings(text), ["crate::c::f"]);
}

#[test]
fn cyclic_globs_and_imports_end() {
    let text = "mod a { pub use crate::b::*; pub use crate::b::lost; } mod b { pub use crate::a::*; pub fn f() {} }
        fn main() { a::f(); a::lost(); }";
    assert_eq!(meanings(text), ["crate::b::f"]);
}

#[test]
fn a_cfg_that_the_judge_decides_leaves_every_meaning() {
    let text = r#"mod a { pub fn f() {} } mod b { pub fn f() {} } mod c { pub fn f() {} } mod d { pub fn f() {} }
        #[cfg(all(unix, feature = "on"))] use a::f; #[cfg(windows)] use b::f;
        #[cfg(target_os = "none")] use c::f; #[cfg(feature = "off")] use d::f;
        fn main() { f() }"#;
    assert_eq!(meanings(text), ["crate::a::f", "crate::b::f"]);
}

#[test]
fn a_macro_is_found_by_path_wherever_it_is_exported() {
    let text =
        "crate::make!(); fn hidden() { #[macro_export] macro_rules! late { () => { made() } } }
        #[macro_export] macro_rules! make { () => { fn made() {} } } fn main() { crate::late!() }";
    assert_eq!(meanings(text), ["crate::made"]);
}
