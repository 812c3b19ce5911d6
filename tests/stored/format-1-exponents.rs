fn main() { print!("{}", mine::real::is_small(1e-10)); }

// snipbundle:begin format=1 sum=dc90e0a4
// mine
#[cfg_attr(any(), rustfmt::skip)]
#[allow(warnings)]
pub mod mine {
pub mod real {
pub fn is_small(x: f64) -> bool { x < 1e-9 && x > -2.5E+3 }
}
}
// snipbundle:end
