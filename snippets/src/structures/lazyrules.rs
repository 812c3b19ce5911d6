//! The three operations of a lazy segment tree, as closures or as a type with a name.

/// How folds `T` and updates `U` combine.
pub trait Rules<T, U> {
    /// The fold of two neighbouring ranges.
    fn op(&self, left: T, right: T) -> T;
    /// What `update` makes of the fold of `len` entries.
    fn apply(&self, update: U, fold: T, len: usize) -> T;
    /// The update that does `old` and then `new`.
    fn compose(&self, new: U, old: U) -> U;
}

impl<T, U, Op, Apply, Compose> Rules<T, U> for (Op, Apply, Compose)
where
    Op: Fn(T, T) -> T,
    Apply: Fn(U, T, usize) -> T,
    Compose: Fn(U, U) -> U,
{
    #[inline]
    fn op(&self, left: T, right: T) -> T {
        (self.0)(left, right)
    }
    #[inline]
    fn apply(&self, update: U, fold: T, len: usize) -> T {
        (self.1)(update, fold, len)
    }
    #[inline]
    fn compose(&self, new: U, old: U) -> U {
        (self.2)(new, old)
    }
}

/// Rules whose closures capture nothing.
pub type Pointers<T, U> = (fn(T, T) -> T, fn(U, T, usize) -> T, fn(U, U) -> U);
