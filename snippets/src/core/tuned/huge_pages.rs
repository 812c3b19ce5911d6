//! A kernel's large buffers without a page fault for every 4 KiB, which can outlast a transform.
//!
//! It acts on x86-64 Linux alone, and only as advice: if that is refused, pages come as usual.

const HUGE_PAGE: usize = 1 << 21;

/// An empty vector with room for `len` values, which a kernel is about to write.
#[inline]
pub(crate) fn reserved<T>(len: usize) -> Vec<T> {
    let mut values = Vec::with_capacity(len);
    advise(&mut values);
    values
}

/// `len` default values.
pub(crate) fn zeroed<T: Clone + Default>(len: usize) -> Vec<T> {
    let mut values = reserved(len);
    values.resize(len, T::default());
    values
}

/// Asks for huge pages for the room of `values`, if it could hold one.
#[inline]
fn advise<T>(values: &mut Vec<T>) {
    let bytes = values.capacity() * std::mem::size_of::<T>();
    if bytes >= HUGE_PAGE {
        // SAFETY: `madvise(_, _, MADV_HUGEPAGE)` changes no byte, and only the registers named.
        // No `extern` block is valid both in Rust 1.63 and in edition 2024.
        #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
        unsafe {
            let start = values.as_ptr() as usize;
            std::arch::asm!("syscall", inout("rax") 28usize => _, in("rdi") start & !4095,
                in("rsi") bytes + start % 4096, in("rdx") 14usize, out("rcx") _, out("r11") _);
        }
    }
}
