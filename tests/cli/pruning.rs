//! `--prune`.

use snipbundle_tests::{compile_and_run, Sandbox};

const LIBRARY: &str = r#"== mine/num.rs
use std::ops::{Add, Mul, Neg, Sub};
#[derive(Clone, Copy)]
pub struct Num(pub i32);
macro_rules! operators { ($($Op:ident $op:ident $helper:ident),*) => {$(
    impl $Op for Num { type Output = Num; fn $op(self, other: Num) -> Num { Num($helper(self.0, other.0)) } }
)*} }
operators!(Add add plus, Sub sub minus, Mul mul times);
fn plus(a: i32, b: i32) -> i32 { a + b }
fn minus(a: i32, b: i32) -> i32 { a - b }
fn times(a: i32, b: i32) -> i32 { a * b }
impl Neg for Num { type Output = Num; fn neg(self) -> Num { Num(negated(self.0)) } }
fn negated(a: i32) -> i32 { -a }
impl Num {
    pub fn max(self, _: Num) -> Num { never_called() }
    pub const fn size() -> usize { 3 }
}
fn never_called() -> Num { Num(0) }
pub fn needs_a_bound<T: Neg>(value: T) -> T { value }
pub struct Guard;
impl Drop for Guard { fn drop(&mut self) { print!(" dropped") } }
"#;

fn pruned(body: &str) -> String {
    let sandbox = Sandbox::with(LIBRARY);
    sandbox.write(
        "a.rs",
        format!("use mine::num::*;\nfn main() {{ {body} }}\n"),
    );
    let run = sandbox.bundle("a.rs --lib mine --prune");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    run.ok()
}

#[test]
fn what_cannot_run_goes_and_what_the_compiler_needs_stays() {
    let bundle = pruned(
        r#"let _guard = Guard; print!("{} {}", needs_a_bound(Num(2) + Num(3)).0.max(1), [0; Num::size()].len());"#,
    );
    for flags in [&[][..], &["-O"]] {
        assert_eq!(compile_and_run(&bundle, flags, ""), "5 3 dropped");
    }
    for dead in ["minus", "times", "negated", "never_called"] {
        assert!(!bundle.contains(dead), "{dead}\n{bundle}");
    }
}

#[test]
fn what_runs_under_the_judges_flags_stays() {
    let bundle = pruned(
        r#"let mut n = Num(5);
        #[cfg(ONLINE_JUDGE)] { n = n - Num(1); }
        if !cfg!(debug_assertions) { n = n * n; }
        print!("{}", n.0);"#,
    );
    assert!(!bundle.contains("plus"), "{bundle}");
    assert_eq!(compile_and_run(&bundle, &[], ""), "5");
    assert_eq!(
        compile_and_run(&bundle, &["-O", "--cfg=ONLINE_JUDGE"], ""),
        "16"
    );
}

#[test]
fn what_runs_on_another_system_stays() {
    let other = if cfg!(windows) { "unix" } else { "windows" };
    let bundle = pruned(&format!(
        r#"let mut n = Num(5); #[cfg({other})] {{ n = -n; }} print!("{{}}", n.0);"#
    ));
    assert_eq!(
        compile_and_run(&bundle.replacen(other, "all()", 1), &[], ""),
        "-5"
    );
}

#[test]
fn what_a_constant_chooses_on_another_system_stays() {
    let other = if cfg!(windows) { "unix" } else { "windows" };
    let sandbox = Sandbox::with(LIBRARY);
    sandbox.write(
        "mine/choice.rs",
        format!(
            "use crate::num::Num;
            const IS_OTHER: bool = cfg!({other});
            const SIZE: usize = if IS_OTHER {{ 2 }} else {{ 1 }};
            trait Named {{ fn name(&self) -> &'static str; }}
            impl Named for [u8; 1] {{ fn name(&self) -> &'static str {{ \"one\" }} }}
            impl Named for [u8; 2] {{ fn name(&self) -> &'static str {{ \"two\" }} }}
            pub fn by_branch(n: Num) -> Num {{ if IS_OTHER {{ -n }} else {{ n + n }} }}
            pub fn by_type() -> &'static str {{ [0; SIZE].name() }}"
        ),
    );
    sandbox.write(
        "a.rs",
        r#"use mine::{choice::*, num::Num};
        fn main() { print!("{} {}", by_branch(Num(5)).0, by_type()); }"#,
    );
    let bundle = sandbox.bundle("a.rs --lib mine --prune").ok();
    assert!(!bundle.contains("minus"), "{bundle}");
    assert_eq!(compile_and_run(&bundle, &[], ""), "10 one");
    assert_eq!(
        compile_and_run(&bundle.replacen(other, "all()", 1), &[], ""),
        "-5 two"
    );
}

#[test]
fn each_pointer_width_is_probed_with_its_architecture() {
    let sandbox = Sandbox::with(LIBRARY);
    sandbox.write(
        "mine/word.rs",
        r#"use crate::num::Num;
        #[cfg(target_pointer_width = "32")]
        pub fn step(n: Num) -> Num { -n }
        #[cfg(target_pointer_width = "64")]
        pub fn step(n: Num) -> Num { n + Num(carry()) }
        #[cfg(target_arch = "x86_64")]
        #[cfg(target_pointer_width = "64")]
        fn carry() -> i32 { 1 }
        #[cfg(any(target_pointer_width = "32", not(target_arch = "x86_64")))]
        fn carry() -> i32 { 1 }"#,
    );
    sandbox.write(
        "a.rs",
        r#"fn main() { print!("{}", mine::word::step(mine::num::Num(5)).0); }"#,
    );
    let bundle = sandbox.bundle("a.rs --lib mine --prune").ok();
    assert!(
        bundle.contains("negated") && bundle.contains("plus"),
        "{bundle}"
    );
    assert!(!bundle.contains("minus"), "{bundle}");
}

#[test]
fn a_pruned_bundle_grows_back_after_an_edit() {
    let sandbox = Sandbox::with(LIBRARY);
    sandbox.write(
        "a.rs",
        pruned(r#"print!("{}", (Num(2) + Num(3)).0);"#).replacen('+', "*", 1),
    );
    assert_eq!(
        compile_and_run(&sandbox.bundle("a.rs --lib mine --prune").ok(), &[], ""),
        "6"
    );
}

#[test]
fn an_impl_in_a_module_file_stays_whole() {
    let sandbox = Sandbox::with(
        "== mine/t.rs\npub trait T { fn max(&self) -> u8; fn one(&self) -> u8 { 1 } }\n\
         == own.rs\npub struct S;\nimpl mine::t::T for S { fn max(&self) -> u8 { 2 } }\n\
         == a.rs\nmod own;\nuse mine::t::T;\nfn main() { print!(\"{}\", own::S.one() + [1u8].iter().max().unwrap()); }",
    );
    sandbox.write("b.rs", sandbox.bundle("a.rs --lib mine --prune").ok());
    assert_eq!(
        compile_and_run(
            &sandbox.bundle("b.rs --lib mine").ok(),
            &["--edition=2021"],
            ""
        ),
        "2"
    );
}

/// What `main` prints with the library `t` when it is pruned, and the bundle.
fn pruned_with(library: &str, main: &str) -> (String, String) {
    let sandbox = Sandbox::with(&format!(
        "== mine/t.rs\n{library}\n== a.rs\nuse mine::t::*;\nfn main() {{ {main} }}"
    ));
    let run = sandbox.bundle("a.rs --lib mine --prune");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    let bundle = run.ok();
    (compile_and_run(&bundle, &["--edition=2021"], ""), bundle)
}

#[test]
fn an_impl_that_only_decides_a_constant_stays() {
    let (printed, bundle) = pruned_with(
        "pub struct Has<T>(pub T);
        pub trait Otherwise { const SHOWN: bool = false; }
        impl<T> Otherwise for T {}
        pub trait Shown {}
        impl<T: std::fmt::Display> Shown for T {}
        impl<T: Shown> Has<T> { pub const SHOWN: bool = true; }
        pub struct Point;
        impl std::fmt::Display for Point {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.pad(\"never shown\") }
        }",
        r#"print!("{} {}", Has::<Point>::SHOWN, Has::<()>::SHOWN);"#,
    );
    assert_eq!(printed, "true false");
    assert!(!bundle.contains("never"), "{bundle}");
}

#[test]
fn a_marker_that_the_standard_library_looks_for_stays() {
    let (printed, _) = pruned_with(
        "pub struct Flicker(pub bool);
        impl Iterator for Flicker {
            type Item = u8;
            fn next(&mut self) -> Option<u8> { self.0 = !self.0; self.0.then_some(1) }
        }
        impl std::iter::FusedIterator for Flicker {}",
        r#"let mut it = Flicker(true).fuse(); print!("{:?} {:?}", it.next(), it.next());"#,
    );
    assert_eq!(printed, "None Some(1)");
}

#[test]
fn a_trait_object_keeps_a_method_that_only_idle_code_calls() {
    let (printed, bundle) = pruned_with(
        "pub trait Shape { fn sides(&self) -> u8; fn corners(&self) -> u8; }
        pub struct Square;
        impl Shape for Square { fn sides(&self) -> u8 { 4 } fn corners(&self) -> u8 { 4 } }
        pub struct Any(pub Box<dyn Shape>);
        impl Any { pub fn max(&self, _never: u8) -> u8 { self.0.corners() } }",
        r#"print!("{}", Any(Box::new(Square)).0.sides().max(1));"#,
    );
    assert_eq!(printed, "4");
    assert!(!bundle.contains("_never"), "{bundle}");
}

#[test]
fn only_what_the_compiler_misses_comes_back() {
    let (printed, bundle) = pruned_with(
        "use std::fmt::*;
        #[derive(Debug)] pub struct Outer(pub Inner);
        pub struct Inner(pub u8);
        impl Debug for Inner { fn fmt(&self, f: &mut Formatter) -> Result { f.pad(\"\") } }
        impl Binary for Inner { fn fmt(&self, f: &mut Formatter) -> Result { f.pad(\"\") } }
        pub struct Other;
        impl Debug for Other { fn fmt(&self, f: &mut Formatter) -> Result { f.pad(\"\") } }
        impl Iterator for Other {
            type Item = u8;
            fn next(&mut self) -> Option<u8> { Some(2) }
            fn size_hint(&self) -> (usize, Option<usize>) { (0, None) }
        }",
        r#"print!("{} {:?}", Outer(Inner(1)).0.0, Other.next());"#,
    );
    assert_eq!(printed, "1 Some(2)");
    for dead in ["Binary for", "Debug for Other", "size_hint"] {
        assert!(!bundle.contains(dead), "{dead}\n{bundle}");
    }
}

#[test]
fn what_a_constant_function_calls_on_another_system_stays() {
    let other = if cfg!(windows) { "unix" } else { "windows" };
    let (printed, bundle) = pruned_with(
        &format!(
            "pub struct Size;
            impl Size {{ const fn large() -> usize {{ 2 }} }}
            const fn size() -> usize {{ #[cfg({other})] return Size::large(); 1 }}
            pub const SIZE: usize = size();"
        ),
        r#"print!("{SIZE}");"#,
    );
    assert_eq!(printed, "1");
    let elsewhere = bundle.replacen(other, "all()", 1);
    assert_eq!(compile_and_run(&elsewhere, &["--edition=2021"], ""), "2");
}

/// What `main` prints here and on another system, where `cfg(HERE)` in `library` is false.
fn here_and_elsewhere(library: &str, main: &str) -> [String; 2] {
    let here = if cfg!(windows) { "windows" } else { "unix" };
    let (printed, bundle) = pruned_with(&library.replace("HERE", here), main);
    let elsewhere = bundle.replace(&format!("({here})"), "(any())");
    [
        printed,
        compile_and_run(&elsewhere, &["--edition=2021"], ""),
    ]
}

#[test]
fn what_a_member_hides_only_on_this_system_stays() {
    let printed = here_and_elsewhere(
        "pub struct Outer(pub Inner);
        pub struct Inner;
        pub trait Portable { fn first(&self) -> u8; }
        impl Portable for Outer { fn first(&self) -> u8 { 1 } }
        #[cfg(HERE)]
        impl Outer { pub fn first(&self) -> u8 { 2 } }
        impl std::ops::Deref for Outer { type Target = Inner; fn deref(&self) -> &Inner { &self.0 } }
        impl Inner { pub fn second(&self) -> u8 { 3 } }
        impl Outer { #[cfg(HERE)] pub fn second(&self) -> u8 { 4 } }",
        r#"print!("{} {}", Outer(Inner).first(), Outer(Inner).second());"#,
    );
    assert_eq!(printed, ["2 4", "1 3"]);
}

#[test]
fn a_trait_that_another_system_imports_stays() {
    let traits = "mod fast { pub trait Go { fn go(&self) -> u8; } impl Go for u8 { fn go(&self) -> u8 { 1 } } }
        mod slow { pub trait Go { fn go(&self) -> u8; } impl Go for u8 { fn go(&self) -> u8 { 2 } } }
        pub fn run() -> u8 { 0u8.go() }";
    for imports in [
        "#[cfg(HERE)] use fast::Go; #[cfg(not(HERE))] use slow::Go;",
        "#[cfg(HERE)] use fast::*; #[cfg(not(HERE))] use slow::*;",
        "#[cfg(HERE)] mod chosen { pub use super::fast::Go; }
        #[cfg(not(HERE))] mod chosen { pub use super::slow::Go; }
        use chosen::Go;",
    ] {
        let library = format!("{traits}\n{imports}");
        let printed = here_and_elsewhere(&library, r#"print!("{}", run());"#);
        assert_eq!(printed, ["1", "2"], "{imports}");
    }
}

#[test]
#[ignore = "slow: it prunes many programs"]
fn a_type_that_another_system_hands_to_common_code_keeps_its_methods() {
    let types = "pub trait Shape { fn sides(&self) -> u8 { 0 } }
        pub struct Square;
        impl Shape for Square { fn sides(&self) -> u8 { 4 } }
        impl Square { pub fn own(&self) -> u8 { 4 } }
        pub struct Triangle;
        impl Shape for Triangle { fn sides(&self) -> u8 { 3 } }
        impl Triangle { pub fn own(&self) -> u8 { 3 } }
        pub struct Circle;
        impl Shape for Circle {}
        impl Shape for u32 { fn sides(&self) -> u8 { 1 } }
        pub fn sides_of(shape: impl Shape) -> u8 { shape.sides() }";
    let plain = "#[cfg(HERE)] pub fn make() -> Square { Square }";
    let opaque = "#[cfg(HERE)] pub fn make() -> impl Shape { Square }";
    let boxed = "#[cfg(HERE)] pub fn make() -> Box<dyn Shape> { Box::new(Square) }";
    for (here, result, value, call, expected) in [
        (plain, "Triangle", "Triangle", "make().own()", "3"),
        (plain, "Triangle", "Triangle", "sides_of(make())", "3"),
        (plain, "Circle", "Circle", "sides_of(make())", "0"),
        (plain, "u32", "7", "sides_of(make())", "1"),
        (opaque, "impl Shape", "Triangle", "make().sides()", "3"),
        (
            boxed,
            "Box<dyn Shape>",
            "Box::new(Triangle)",
            "make().sides()",
            "3",
        ),
    ] {
        let library =
            format!("{types}\n{here}\n#[cfg(not(HERE))] pub fn make() -> {result} {{ {value} }}");
        let printed = here_and_elsewhere(&library, &format!(r#"print!("{{}}", {call});"#));
        assert_eq!(printed, ["4", expected], "{result}: {call}");
    }
    let by_alias = "#[cfg(HERE)] type Word = u8; #[cfg(not(HERE))] type Word = u32;
        impl Shape for u8 { fn sides(&self) -> u8 { 8 } }
        pub fn make() -> Word { 0 }";
    let printed = here_and_elsewhere(
        &format!("{types}\n{by_alias}"),
        r#"print!("{}", make().sides());"#,
    );
    assert_eq!(printed, ["8", "1"]);
}

#[test]
fn a_type_of_another_system_spares_no_impl_that_only_idle_code_could_call() {
    let (printed, bundle) = pruned_with(
        "#[cfg(unix)] pub type Word = u8;
        #[cfg(not(unix))] pub type Word = u32;
        pub fn word() -> Word { 6 }
        pub struct Big;
        impl Big { pub fn len(&self) -> u32 { lower::costly() } }
        mod lower {
            pub trait Bounded { fn least() -> u32; }
            impl Bounded for super::Big { fn least() -> u32 { Self.len() } }
            pub trait Lower { fn count_ones(&self) -> u32; }
            impl<T: Bounded> Lower for T { fn count_ones(&self) -> u32 { T::least() } }
            pub fn costly() -> u32 { super::Big.count_ones() }
        }",
        r#"print!("{} {}", word().count_ones(), [Big].len());"#,
    );
    assert_eq!(printed, "2 1");
    assert!(!bundle.contains("costly"), "{bundle}");
}

#[test]
fn pruning_what_has_the_name_of_a_crate_does_not_rename_it() {
    let (printed, bundle) = pruned_with(
        "pub mod num {
            pub struct Num;
            pub trait mine { fn count(&self) -> usize { 0 } }
            impl mine for Num {}
            impl Num { pub fn len(&self) -> usize { mine::count(self) } }
        }",
        r#"use num::*; print!("{}", vec![Num].len());"#,
    );
    assert_eq!(printed, "1");
    assert!(!bundle.contains("fn count"), "{bundle}");
}

#[test]
fn without_main_it_says_that_nothing_is_pruned() {
    let run = Sandbox::new().bundle_with_input(
        "- --no-main --prune",
        b"pub fn f() -> u64 { snippets::euler::phi(9) }",
    );
    assert!(
        run.stderr.contains("the bundle is not pruned"),
        "{}",
        run.stderr
    );
    assert!(run.ok().contains("fn phi"));
}

/// Each function prints its own name.
const BRANCHES: &str = r#"== mine/paths.rs
pub trait Width { const IS_WIDE: bool; }
impl Width for usize { const IS_WIDE: bool = usize::BITS == 64; }
pub fn by_trait<T: Width>() { if T::IS_WIDE { print!("wide") } else { one() } }
pub fn one() { print!("one") }
pub fn two() { print!("two") }
pub fn three() { print!("three") }
pub fn four() { print!("four") }
pub fn five() { print!("five") }
pub fn never() -> &'static str { "a text that is long enough to be worth dropping" }
pub struct Idle;
impl Idle { pub fn max(self) { never(); } }
"#;

#[test]
fn a_branch_that_the_judge_may_take_keeps_its_functions() {
    let sandbox = Sandbox::with(BRANCHES);
    sandbox.write(
        "a.rs",
        r#"use mine::paths::*;
        const LEVEL: u8 = if option_env!("UNSET_HERE").is_some() { 1 } else { 0 };
        const IS_NARROW: bool = std::mem::size_of::<usize>() < 8;
        static mut SLOT: Option<u8> = None;
        fn main() {
            let _ = (Idle, 1.max(2));
            unsafe { match SLOT { Some(ref mut it) => *it += 1, None => {} } }
            by_trait::<usize>();
            match LEVEL { 1 => two(), _ => {} }
            match usize::BITS { 32 => three(), _ => {} }
            if const { usize::BITS == 32 } { four() }
            copied();
        }
        fn copied() { let narrow = IS_NARROW; if narrow { five() } }"#,
    );
    let bundle = sandbox.bundle("a.rs --lib mine --prune").ok();
    for name in ["one", "two", "three", "four", "five"] {
        assert!(bundle.contains(&format!("\"{name}\"")), "{name}\n{bundle}");
    }
    assert!(!bundle.contains("worth dropping"), "{bundle}");
    assert_eq!(compile_and_run(&bundle, &["-Awarnings"], ""), "wide");
}

#[test]
fn a_method_that_only_a_newer_std_hides_keeps_its_body() {
    let sandbox = Sandbox::with(
        r#"== a.rs
use mine::up::*;
fn main() { let _ = Idle; print!("{}", 7u64.div_ceil(2).max(1)); }
== mine/up.rs
pub trait Up { fn div_ceil(self, by: Self) -> Self; }
impl Up for u64 { fn div_ceil(self, by: u64) -> u64 { (self + by - 1) / by } }
pub struct Idle;
impl Idle { pub fn max(self) -> &'static str { "a text that is long enough to be worth dropping" } }
"#,
    );
    let bundle = sandbox.bundle("a.rs --lib mine --prune").ok();
    assert!(
        bundle.contains("by - 1") && !bundle.contains("worth dropping"),
        "{bundle}"
    );
    assert_eq!(compile_and_run(&bundle, &[], ""), "4");
}

#[test]
fn when_nothing_is_saved_it_says_why() {
    let sandbox = Sandbox::with(
        "== mine/m.rs\npub fn f() {}\npub fn g() { #[cfg(target_arch = \"aarch64\")] f() }\n\
         == none.rs\nfn main() {}\n== all.rs\nfn main() { mine::m::f() }\n== open.rs\nfn main() { mine::m::g() }",
    );
    let said = ["none", "all", "open"].map(|it| {
        sandbox
            .bundle(&format!("{it}.rs --lib mine --prune"))
            .stderr
    });
    insta::assert_snapshot!(said.concat());
}

#[test]
fn a_macro_call_that_would_grow_does_not_cost_the_other_savings() {
    let sandbox = Sandbox::with(
        r#"== mine/m.rs
pub trait Describe { fn describe(self) -> String; }
macro_rules! describe { ($($t:ty)*) => {$(
    impl Describe for $t {
        fn describe(self) -> String { format!("{} is a number that takes {} bytes, of the type {}", self, std::mem::size_of::<$t>(), stringify!($t)) }
    }
)*} }
describe!(u8 u16 u32 u64 i32 i64 i8);
pub struct Bag;
impl Bag { pub fn len(&self) -> usize { panic!("never called") } }
== a.rs
use mine::m::*;
fn main() {
    let _ = Bag;
    print!("{}", [1u8.describe(), 1u16.describe(), 1u32.describe(), 1u64.describe(), 1i32.describe(), 1i64.describe()].len());
}"#,
    );
    let bundle = sandbox.bundle("a.rs --lib mine --prune").ok();
    assert!(
        bundle.contains("describe!(u8") && !bundle.contains("never called"),
        "{bundle}"
    );
    assert_eq!(compile_and_run(&bundle, &["--edition=2021"], ""), "6");
}

#[cfg(unix)]
#[test]
fn a_compiler_that_is_killed_is_not_taken_for_one_that_refuses() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", crate::SOLUTION);
    sandbox.write_script("dying", r#"[ "$1" = -vV ] && exec rustc -vV; kill -9 $$"#);
    let rustc = sandbox.path("dying");
    let error = sandbox
        .bundle_with_env("a.rs --prune", &[("RUSTC", rustc.as_ref())])
        .failed(1);
    assert!(error.contains("rustc was killed while pruning"), "{error}");
}
