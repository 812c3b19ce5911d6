//! Large vectors without a page fault for every 4 KiB, which can cost more than a transform does.

/// An empty vector with room for `len` values, all of which are about to be written.
#[inline]
pub(crate) fn reserved<T>(len: usize) -> Vec<T> {
    let values = Vec::<T>::with_capacity(len);
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    if len * std::mem::size_of::<T>() >= 1 << 18 {
        advise(values.as_ptr() as usize, len * std::mem::size_of::<T>());
    }
    values
}

/// Asks Linux for huge pages where they fit, and for the small pages around them at once.
/// A kernel that cannot do so returns an error, and the pages come as usual.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn advise(start: usize, bytes: usize) {
    const HUGE: usize = 1 << 21;
    let (madvise, huge_page, populate_write) = (28usize, 14usize, 23);
    let (start, end) = (start & !4095, start + bytes);
    let first = end.min((start + HUGE - 1) / HUGE * HUGE);
    let last = first.max(end / HUGE * HUGE);
    for (from, to, advice) in [
        (first, last, huge_page),
        (start, first, populate_write),
        (last, end, populate_write),
    ] {
        // SAFETY: this advice changes no byte of memory, and the call only these registers.
        // No `extern` block is valid both in Rust 1.63 and in edition 2024.
        unsafe {
            std::arch::asm!("syscall", inout("rax") madvise => _, in("rdi") from,
                in("rsi") to - from, in("rdx") advice, out("rcx") _, out("r11") _);
        }
    }
}
