//! Arguments that are a string or a slice.

/// A `str` or `String` in ASCII, a slice, an array or a vector, or a reference to one.
pub trait Text {
    type Symbol;
    #[track_caller]
    fn symbols(&self) -> &[Self::Symbol];
}

impl Text for str {
    type Symbol = u8;
    fn symbols(&self) -> &[u8] {
        // Beyond ASCII, only the caller knows whether to count bytes or characters.
        let remedy = "pass its bytes or a Vec<char>";
        assert!(self.is_ascii(), "the string is not ASCII: {}", remedy);
        self.as_bytes()
    }
}

impl Text for String {
    type Symbol = u8;
    fn symbols(&self) -> &[u8] {
        self.as_str().symbols()
    }
}

impl<T> Text for [T] {
    type Symbol = T;
    fn symbols(&self) -> &[T] {
        self
    }
}

impl<T, const N: usize> Text for [T; N] {
    type Symbol = T;
    fn symbols(&self) -> &[T] {
        self
    }
}

impl<T> Text for Vec<T> {
    type Symbol = T;
    fn symbols(&self) -> &[T] {
        self
    }
}

impl<T: Text + ?Sized> Text for &T {
    type Symbol = T::Symbol;
    fn symbols(&self) -> &[T::Symbol] {
        T::symbols(self)
    }
}

impl<T: Text + ?Sized> Text for &mut T {
    type Symbol = T::Symbol;
    fn symbols(&self) -> &[T::Symbol] {
        T::symbols(self)
    }
}
