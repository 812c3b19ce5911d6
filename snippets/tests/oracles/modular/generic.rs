use snippets::prelude::*;
use std::{fmt, iter, ops};

const P: u64 = 998_244_353;

/// A user's modint that is wider than a lane, and claims a fixed modulus all the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Wide(u64);

impl Modular for Wide {
    #[cfg(feature = "tuned")]
    const FIXED_MODULUS: Option<u32> = Some(P as u32);
    fn modulus() -> u64 {
        P
    }
    fn from_remainder(value: u64) -> Self {
        Wide(value)
    }
    fn remainder(self) -> u64 {
        self.0
    }
    fn pow(self, exp: u64) -> Self {
        Wide(binpow(self.0, exp, P))
    }
    fn checked_inv(self) -> Option<Self> {
        inv_mod(self.0, P).map(Wide)
    }
    fn inv(self) -> Self {
        self.checked_inv().unwrap()
    }
}

macro_rules! operator {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        impl ops::$Op for Wide {
            type Output = Self;
            fn $op(self, rhs: Self) -> Self {
                Wide(ModInt998244353::new(self.0).$op(rhs.0).into())
            }
        }
        impl ops::$Assign for Wide {
            fn $assign(&mut self, rhs: Self) {
                *self = ops::$Op::$op(*self, rhs);
            }
        }
    };
}
operator!(Add::add, AddAssign::add_assign);
operator!(Sub::sub, SubAssign::sub_assign);
operator!(Mul::mul, MulAssign::mul_assign);
operator!(Div::div, DivAssign::div_assign);

impl ops::Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Wide(0) - self
    }
}

impl From<u64> for Wide {
    fn from(value: u64) -> Self {
        Wide(value % P)
    }
}

impl iter::Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Wide(0), ops::Add::add)
    }
}

impl iter::Product for Wide {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Wide(1), ops::Mul::mul)
    }
}

impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[test]
fn a_foreign_type_of_another_size_goes_through_the_kernels() {
    let ones = [Wide(1); 200];
    let triangle = (1..200).chain((1..=200).rev()).map(Wide);
    assert_eq!(convolution_dyn(&ones, &ones), Vec::from_iter(triangle));
    let mut one_minus_x = vec![Wide(0); 200];
    one_minus_x[..2].copy_from_slice(&[Wide(1), Wide(P - 1)]);
    assert_eq!(series_inv(&ones, 200), one_minus_x);
}

fn every_operation<T: Modular>() -> String {
    let mut x = -T::from(3);
    x += (1..=4).map(T::from).sum();
    x *= (1..=4).map(T::from).product();
    x -= T::from(2).pow(3);
    x /= T::from(2).inv();
    format!("{x} {}", (-x).remainder() == T::modulus() - 320)
}

#[test]
fn a_solution_can_be_generic_over_modints() {
    let _turn = crate::lock_moduli();
    DynModInt::set_modulus(1001);
    assert_eq!(every_operation::<ModInt998244353>(), "320 true");
    assert_eq!(every_operation::<DynModInt>(), "320 true");
    assert_eq!(every_operation::<Wide>(), "320 true");
}
