use crate::support::numbers::assert_panics;
use num_bigint::BigInt;
use snippets::fastio::{Reader, Writer};
use snippets::{dynmodint::DynModInt, modint::ModInt998244353};
use snippets::{modint64::ModInt64, modular::Modular};
use std::cell::RefCell;
use std::fmt::Debug;
use std::io::{self, Read, Write};
use std::str::FromStr;

/// Hands out at most `piece` bytes a call, and is interrupted before each.
struct Trickle<'a> {
    text: &'a [u8],
    piece: usize,
    interrupted: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = self.piece.min(buffer.len());
        self.text.read(&mut buffer[..len])
    }
}

fn trickle(text: &str, piece: usize) -> Reader<Trickle<'_>> {
    Reader::new(Trickle {
        text: text.as_bytes(),
        piece,
        interrupted: false,
    })
}

fn printed(print: impl FnOnce(&mut Writer<&mut Vec<u8>>)) -> String {
    let mut text = Vec::new();
    print(&mut Writer::new(&mut text));
    String::from_utf8(text).unwrap()
}

#[test]
fn every_integer_type_round_trips() {
    let mut rng = fastrand::Rng::with_seed(1);
    macro_rules! check {
        ($($t:ident)*) => {$(
            let mut values = vec![$t::MIN, $t::MAX, 0];
            values.extend((0..39).filter_map(|e| (10 as $t).checked_pow(e)).flat_map(|p| [p - 1, p]));
            values.extend((0..3000).map(|_| rng.$t(..) >> rng.u32(..$t::BITS)));
            let tokens: Vec<_> = values.iter().map($t::to_string).collect();
            assert_eq!(printed(|out| out.integers(values.clone())), tokens.join(" ") + "\n");
            assert_eq!(printed(|out| out.words(&values)), tokens.join(" ") + "\n");
            for separator in [" ", "\r\n", "\n\n\t "] {
                let text = tokens.join(separator);
                for piece in (1..30).chain([usize::MAX]) {
                    assert_eq!(trickle(&text, piece).integers::<$t>(values.len()), values);
                }
                for piece in [7, 64, 100, usize::MAX] {
                    assert_eq!(trickle(&text, piece).vec::<$t>(values.len()), values);
                }
            }
        )*};
    }
    check!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn every_group_of_four_digits_prints() {
    for value in (0..10_000u64).map(|four| four * 10_001) {
        assert_eq!(printed(|out| out.integers([value])), format!("{value}\n"));
    }
}

#[test]
fn reads_floats_words_and_bytes() {
    let mut input = trickle("\r\n -1.5e3 caf\u{e9} x\r\n#.#\r\n", 2);
    assert_eq!(input.read::<f64>(), -1500.0);
    assert_eq!(input.read::<String>(), "caf\u{e9}");
    assert_eq!(input.read::<char>(), 'x');
    assert_eq!(input.bytes(), b"#.#");
    assert_eq!(input.try_read::<String>(), None);
}

#[test]
fn a_token_may_outgrow_the_buffer() {
    let word = "7".repeat(300_000);
    let text = format!("1 {word} 2");
    assert_eq!(
        trickle(&text, usize::MAX).vec::<String>(3),
        ["1", &word, "2"]
    );
}

#[test]
fn never_waits_for_input_it_does_not_need() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this read would block");
        }
    }
    let mut input = Reader::new("1 2 3\n".as_bytes().chain(Silent));
    assert_eq!(input.read::<u8>(), 1);
    assert_eq!(input.integers::<u8>(2), [2, 3]);
}

#[test]
fn output_is_held_until_flushed() {
    struct Shared<'a>(&'a RefCell<Vec<u8>>);
    impl Write for Shared<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let sent = RefCell::new(Vec::new());
    let mut out = Writer::new(Shared(&sent));
    write!(out, "? {:.2} ", 0.5);
    out.line("x");
    out.words([0; 0]);
    assert!(sent.borrow().is_empty());
    out.flush();
    assert_eq!(*sent.borrow(), b"? 0.50 x\n\n");
}

#[test]
#[should_panic(expected = "the input has run out")]
fn running_out_says_so() {
    trickle("1 2\n", 9).integers::<u32>(3);
}

#[test]
#[should_panic(expected = "cannot read \"256\" as u8")]
fn a_value_out_of_range_is_named() {
    trickle(" 1 256 1 1 1 1 1 1 1 1 1 1 1 1", 99).integers::<u8>(3);
}

#[test]
#[should_panic(expected = "cannot read \"1234567:9\" as u64")]
fn a_malformed_number_is_named() {
    trickle(" 1 1234567:9 1 1 1 1 1 1 1 1 1 1 1 1", 99).integers::<u64>(3);
}

#[test]
fn a_line_is_the_rest_of_this_one_or_else_the_next() {
    for (end, piece) in [("\n", 1), ("\r\n", 1), ("\r\n", 3), ("\n", usize::MAX)] {
        let text = ["", "2", "a  b ", "", "7 caf\u{e9} x", "8 9  ", "", " last"].join(end);
        let mut input = trickle(&text, piece);
        assert_eq!(input.line(), "");
        assert_eq!(input.read::<u8>(), 2);
        assert_eq!([input.line(), input.line()], ["a  b ", ""]);
        assert_eq!(input.read::<u8>(), 7);
        assert_eq!(input.line(), " caf\u{e9} x");
        assert_eq!(input.integers::<u8>(2), [8, 9]);
        assert_eq!([input.line(), input.line()], ["", " last"]);
        assert_eq!(input.try_line(), None);
    }
    let mut input = trickle("1\n", 9);
    assert_eq!((input.read(), input.try_line()), (1, None));
}

#[test]
fn reads_tuples_grids_and_indices() {
    let mut input = trickle("2 ab\n1 2 3\n4 5 6\n#.\r\n.#\r\n1 7\n1 -2 x 0.5 y 6", 4);
    let (rows, name): (usize, String) = input.tuple();
    assert_eq!(name, "ab");
    assert_eq!(input.grid::<u8>(rows, 3), [[1, 2, 3], [4, 5, 6]]);
    assert_eq!(input.byte_grid(rows), [b"#.", b".#"]);
    assert_eq!((input.index(), input.index()), (0, 6));
    assert_eq!(
        (1, -2, 'x', 0.5, 'y', 6),
        input.tuple::<(u8, i8, _, f64, _, u64)>()
    );
}

#[test]
#[should_panic(expected = "counts from 1")]
fn an_index_of_zero_is_refused() {
    trickle("0", 1).index();
}

#[test]
fn reads_lists_of_tuples_arrays_and_characters() {
    let mut input = trickle("1 a 2 b 3 4 5 n\u{e9}e 1 2 3 4 5 6 7 8", 5);
    assert_eq!(input.tuples::<(u8, char)>(2), [(1, 'a'), (2, 'b')]);
    assert_eq!(input.tuple::<[i64; 3]>(), [3, 4, 5]);
    assert_eq!(input.chars(), ['n', '\u{e9}', 'e']);
    let eight: (u8, u8, u8, u8, u8, u8, u8, u8) = input.tuple();
    assert_eq!(eight, (1, 2, 3, 4, 5, 6, 7, 8));
}

#[test]
fn prints_lines_and_serves_as_any_writer() {
    fn greet(out: &mut impl Write) {
        writeln!(out, "hello").unwrap();
    }
    let long = "x".repeat(200_000);
    let text = printed(|out| {
        out.lines([-1, 2]);
        greet(out);
        out.lines([&long, "y"]);
        out.lines([0; 0]);
    });
    assert_eq!(text, format!("-1\n2\nhello\n{long}\ny\n"));
}

#[test]
fn a_token_is_accepted_exactly_when_std_parses_it() {
    fn check<T: FromStr + PartialEq + Debug>(token: &str) {
        let text = format!("{token:99}");
        let read = std::panic::catch_unwind(|| Reader::new(text.as_bytes()).read::<T>());
        assert_eq!(read.ok(), token.parse().ok(), "{token}");
    }
    let mut tokens = Vec::from(["-", "+", "-0", "+7", "--1", "4294967296"].map(String::from));
    for len in 1..=21 {
        tokens.extend(["9", "0"].map(|digit| digit.repeat(len)));
        tokens.push(format!("-{}", "9".repeat(len)));
        for (at, stray) in (0..len).zip(["/", ":", "\u{b9}"].iter().cycle()) {
            tokens.push("1".repeat(at) + stray + &"2".repeat(len - at - 1));
        }
    }
    for token in &tokens {
        check::<u32>(token);
        check::<u64>(token);
        check::<i64>(token);
        check::<String>(token);
        let expected = token.parse::<i128>().ok().map(ModInt998244353::new);
        assert_eq!(token.parse().ok(), expected, "{token}");
    }
}

#[test]
fn modints_of_several_types_take_turns() {
    let _turn = crate::lock_moduli();
    DynModInt::set_modulus(u64::MAX);
    let numbers = Vec::from_iter((0..64).map(|shift| (u64::MAX - 1) >> shift));
    let joined =
        |m: u64| Vec::from_iter(numbers.iter().map(|x| (x % m).to_string())).join(" ") + "\n";
    let text = joined(u64::MAX).repeat(2);
    let mut input = Reader::new(text.as_bytes());
    let (narrow, wide) = (input.vec::<ModInt998244353>(64), input.vec::<DynModInt>(64));
    let text = printed(|out| {
        out.words(&narrow);
        out.words(&wide);
        out.words(narrow.clone());
        out.words(wide.clone());
        write!(out, "{:>3}", wide[63]);
    });
    assert_eq!(
        text,
        (joined(998_244_353) + &joined(u64::MAX)).repeat(2) + "  1"
    );
}

#[test]
fn a_wrapper_keeps_its_own_text() {
    #[derive(Clone, Copy)]
    struct Tagged(ModInt998244353);
    impl std::fmt::Display for Tagged {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            write!(f, "#{}", self.0)
        }
    }
    let values = [Tagged(5.into()); 2];
    assert_eq!(printed(|out| out.words(values)), "#5 #5\n");
    assert_eq!(printed(|out| out.words(&values[..])), "#5 #5\n");
}

#[test]
fn modints_of_any_sign_and_length_are_read_for_any_modint_type() {
    fn check<T: Modular>(tokens: &[String]) {
        let m = BigInt::from(T::modulus());
        let remainder = |token: &String| (token.parse::<BigInt>().unwrap() % &m + &m) % &m;
        for piece in [1, 9, 31, usize::MAX] {
            let values: Vec<T> = trickle(&tokens.join("\r\n"), piece).modints(tokens.len());
            let values = values.iter().map(|x| BigInt::from(x.remainder()));
            assert!(values.eq(tokens.iter().map(remainder)));
        }
    }
    let mut rng = fastrand::Rng::with_seed(2);
    let token = |i: usize| {
        let digits = String::from_iter((0..=i % 45).map(|_| rng.digit(10)));
        ["", "", "-", "+"][i % 4].to_owned() + &digits
    };
    let tokens = Vec::from_iter((0..400).map(token));
    check::<ModInt998244353>(&tokens);
    check::<ModInt64<{ u64::MAX }>>(&tokens);
    assert_panics("cannot read \"-\"", || {
        trickle("1 -", 9).modints::<ModInt998244353>(2)
    });
    assert_panics("cannot read \"1x\"", || {
        trickle("1x", 9).modints::<ModInt998244353>(1)
    });
}

#[test]
fn modints_print_as_words_do() {
    let values = Vec::from_iter((0..20_000).map(|i| ModInt998244353::new(3).pow(i) * i));
    let expected = printed(|out| out.words(&values));
    assert_eq!(printed(|out| out.modints(&values)), expected);
    assert_eq!(printed(|out| out.modints(&values[..0])), "\n");
    assert_eq!(printed(|out| out.modints(values)), expected);
}

#[test]
fn integers_accepts_a_token_exactly_when_std_parses_it() {
    for len in 1..=25 {
        for (at, stray) in (0..len).zip(["/", ":", "\u{b9}", "9", "0"].iter().cycle()) {
            let token = "1".repeat(at) + stray + &"9".repeat(len - at - 1);
            let text = format!("0 {token:99}");
            let read = std::panic::catch_unwind(|| Reader::new(text.as_bytes()).integers(2)[1]);
            assert_eq!(read.ok(), token.parse::<u64>().ok(), "{token}");
        }
    }
}
