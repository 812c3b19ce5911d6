//! Tells a type behind a bound such as `Display` by its id, which unlike its name is unique.

use std::any::TypeId;
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::{size_of, transmute};

/// The id of `T` with every lifetime in it made `'static`. The optimizer makes it a constant.
#[inline(always)]
pub(crate) fn id_of<T>() -> TypeId {
    trait Identify {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }
    impl<T> Identify for PhantomData<T> {
        #[inline(always)]
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }
    // SAFETY: only a lifetime changes, and there is no `T` that could outlive its own.
    unsafe { transmute::<&dyn Identify, &(dyn Identify + 'static)>(&PhantomData::<T>) }.id()
}

thread_local! {
    /// The last modint type that was displayed, a reference to it, and its size.
    pub(crate) static MODINT: Cell<Option<(TypeId, TypeId, usize)>> = const { Cell::new(None) };
}

/// Lets `Writer` print further values of `T` as integers. With a type for each modulus, the modints
/// cannot be listed beforehand.
///
/// # Safety
/// `T` is a transparent wrapper of a `u32` or a `u64`, and displays as that does.
pub(crate) unsafe fn note_modint<T: 'static>() {
    MODINT.with(|x| {
        x.set(Some((
            TypeId::of::<T>(),
            TypeId::of::<&T>(),
            size_of::<T>(),
        )))
    });
}
