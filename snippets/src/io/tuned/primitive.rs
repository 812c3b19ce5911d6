//! Recognizes primitive integers, and modints, behind a bound of `FromStr` or `Display`.

use crate::tuned::digits::parse_digits;
use crate::tuned::identity::{id_of, MODINT};
use std::convert::{TryFrom, TryInto};
use std::mem::{size_of, transmute_copy};
use std::str::FromStr;

/// `token` as a `T`. For an integer, `None` may also mean a rare form, such as `+1`.
#[inline(always)]
pub(crate) fn parse_token<T: FromStr>(token: &str) -> Option<T> {
    macro_rules! parse {
        ($($int:ty)*, $parse:ident) => {$(
            if id_of::<T>() == id_of::<$int>() {
                let value = <$int>::try_from($parse(token.as_bytes())?).ok()?;
                // SAFETY: `T` is this very type.
                return Some(unsafe { transmute_copy(&value) });
            }
        )*};
    }
    parse!(u8 u16 u32 u64 u128 usize, parse_digits);
    parse!(i8 i16 i32 i64 i128 isize, parse_signed);
    token.parse().ok()
}

#[inline(always)]
fn parse_signed(text: &[u8]) -> Option<i64> {
    let negative = *text.first()? == b'-';
    let size = i64::try_from(parse_digits(&text[negative as usize..])?).ok()?;
    Some(if negative { -size } else { size })
}

/// The value of an integer, of the modint type that was displayed last, or of a reference to one,
/// if its size fits 64 bits.
#[inline(always)]
pub(crate) fn as_integer<T>(value: &T) -> Option<i128> {
    fn small(value: impl TryInto<i128>) -> Option<i128> {
        let value = value.try_into().ok()?;
        (value.unsigned_abs() >> 64 == 0).then_some(value)
    }
    // The sizes spare each `T` the tests that it cannot pass.
    macro_rules! widen {
        ($int:ty, $owned:expr, $borrowed:expr) => {
            // SAFETY: `T` is the type that is read, or by `note_modint` a wrapper of it.
            if size_of::<T>() == size_of::<$int>() && id_of::<T>() == $owned {
                return small(unsafe { transmute_copy::<T, $int>(value) });
            } else if size_of::<T>() == size_of::<&$int>() && id_of::<T>() == $borrowed {
                return small(*unsafe { transmute_copy::<T, &$int>(value) });
            }
        };
        ($($int:ty)*) => {$(widen!($int, id_of::<$int>(), id_of::<&$int>());)*};
    }
    widen!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    let (owned, borrowed, size) = MODINT.with(|modint| modint.get())?;
    if size == 4 {
        widen!(u32, owned, borrowed);
    } else {
        widen!(u64, owned, borrowed);
    }
    None
}
