use super::{Expansion, Failure, MacroRules};
use crate::base::edition::Edition;
use crate::syntax::token::{Flags, Mark, TokenId, list_of};

const FRESH: Mark = Mark(7);

fn expand_in(
    edition: Edition,
    rules: &'static str,
    call: &'static str,
) -> Result<Expansion, Failure> {
    let (rules, call) = (list_of(rules, TokenId::FIRST), list_of(call, TokenId::FIRST.plus(1000)));
    let parsed = MacroRules::parse(&rules, 0..rules.len(), Some(edition))?;
    parsed.expand(&call, 0..call.len(), &mut |_| FRESH, 100)
}

fn expand(rules: &'static str, call: &'static str) -> Result<Expansion, Failure> {
    expand_in(Edition::E2021, rules, call)
}

fn words(expansion: Result<Expansion, Failure>) -> String {
    let tokens = expansion.unwrap().tokens;
    tokens.iter().filter(|it| it.is_visible()).map(|it| it.text).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_kind_of_fragment_takes_what_it_should() {
    for (rules, call, expected) in [
        ("($a:expr, $b:expr) => { $b }", "f::<A, B>(1), |x, y| x", "| x , y | x"),
        ("($a:ty, $b:ty) => { $a }", "Map<A, Vec<B>>, u8", "Map < A , Vec < B > >"),
        ("($a:pat => $b:tt) => { $b }", "Some(1) | None => ..=", ". . ="),
        ("($a:item $b:item) => { $b }", "const A: S = S {}; fn f() {}", "fn f ( ) { }"),
        ("($v:vis $n:ident) => { $n $v }", "pub(crate) x", "x pub ( crate )"),
        ("($v:vis $n:ident) => { $n $v }", "x", "x"),
        ("($m:meta, $l:literal) => { $l }", "a::b = 1 + 2, -3", "- 3"),
        ("($s:stmt; $b:block) => { $s $b }", "let a = 1; {}", "let a = 1 ; { }"),
        ("($l:lifetime $p:path) => { $p }", "'a a::B<C>", "a : : B < C >"),
    ] {
        assert_eq!(words(expand(rules, call)), expected, "{rules}");
    }
}

#[test]
fn repetitions_nest_and_give_back_what_the_rest_needs() {
    let table = "($($k:ident: [$($v:literal),*]);* $(;)?) => { $($($k $v)*)|* }";
    assert_eq!(words(expand(table, "a: [1, 2]; b: [3];")), "a 1 a 2 | b 3");
    assert_eq!(words(expand("($(@)* @ $n:ident) => { $n }", "@ @ x")), "x");
}

#[test]
fn a_fragment_keeps_its_precedence_with_no_needless_parentheses() {
    let rules = "($e:expr) => { f($e) * $e.g() }";
    assert_eq!(words(expand(rules, "a + b")), "f ( a + b ) * ( a + b ) . g ( )");
    assert_eq!(words(expand(rules, "a[0]")), "f ( a [ 0 ] ) * a [ 0 ] . g ( )");
}

#[test]
fn only_the_body_is_marked_and_every_token_knows_its_origin() {
    let tokens = expand("($p:ident) => { x + $p }", "x").unwrap().tokens;
    assert_eq!((tokens[0].mark, tokens[0].origin), (FRESH, Some(TokenId::FIRST.plus(9))));
    assert_eq!(
        (tokens[2].mark, tokens[2].origin),
        (Mark::WRITTEN, Some(TokenId::FIRST.plus(1000)))
    );
}

#[test]
fn a_name_that_is_matched_alone_is_pinned() {
    let is_pinned = |rules| expand(rules, "a::b").unwrap().tokens[0].flags.contains(Flags::PINNED);
    assert!(is_pinned("($a:ident::$b:ident) => { $a::$b }"));
    assert!(!is_pinned("($($t:tt)*) => { $($t)* }"));
    assert!(!is_pinned("($($n:ident)::+) => { $($n)::+ }"));
}

#[test]
fn the_edition_decides_what_pat_and_expr_take() {
    let rules = "($e:expr) => { expr }; ($p:pat) => { pat }; ($($t:tt)*) => { other }";
    assert_eq!(words(expand_in(Edition::E2021, rules, "_")), "pat");
    assert_eq!(words(expand_in(Edition::E2024, rules, "_")), "expr");
    assert_eq!(words(expand_in(Edition::E2021, rules, "_ | 1")), "pat");
    assert_eq!(words(expand_in(Edition::E2018, rules, "_ | 1")), "other");
}

#[test]
fn a_doc_comment_is_needed_only_where_a_rule_insists() {
    let needed = |rules| expand(rules, "/** a */ x").unwrap().looked_at.docs.len();
    assert_eq!(needed("($(#[$m:meta])* x) => {}"), 0);
    assert_eq!(needed("($(#[$m:meta])+ x) => {}"), 1);
    assert_eq!(needed("($(#[doc = $d:literal])* x) => {}"), 1);
}

#[test]
fn a_failure_says_why() {
    let failure = |rules, call| expand(rules, call).err();
    assert_eq!(failure("(a) => {}", "b"), Some(Failure::NoRuleMatches));
    assert_eq!(failure("($a:word) => {}", "b"), Some(Failure::MalformedRules));
    assert_eq!(failure("($($a:tt)*) => { $a }", "b"), Some(Failure::UnevenRepetition));
    let many = "($a:tt $($b:tt)*) => { $($a $a $a $b)* }";
    assert_eq!(failure(many, "[1 2 3 4 5 6] 1 2 3 4 5"), Some(Failure::TooLarge));
}
