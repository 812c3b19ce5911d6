//! Large vectors without a page fault for every 4 KiB, which can cost more than a transform does.
//!
//! It acts on x86-64 Linux alone, and only as advice: if that is refused, pages come as usual.

const HUGE_PAGE: usize = 1 << 21;

/// Makes room in `values` for exactly `more`, which are about to be written.
#[inline]
pub(crate) fn reserve<T>(values: &mut Vec<T>, more: usize) {
    static HEAP: std::sync::Once = std::sync::Once::new();
    let large = more.saturating_mul(std::mem::size_of::<T>()) >= HUGE_PAGE / 16;
    if large && cfg!(all(target_os = "linux", target_arch = "x86_64")) {
        HEAP.call_once(prepare_heap);
    }
    values.reserve_exact(more);
    advise(values);
}

/// An empty vector with room for `len` values.
#[inline]
pub(crate) fn reserved<T>(len: usize) -> Vec<T> {
    let mut values = Vec::new();
    reserve(&mut values, len);
    values
}

/// `len` default values.
pub(crate) fn zeroed<T: Clone + Default>(len: usize) -> Vec<T> {
    let mut values = reserved(len);
    values.resize(len, T::default());
    values
}

/// Leaves 30 MiB of huge pages, as yet untouched, where the next allocations will find them.
///
/// Once glibc has freed a block of up to 32 MiB, it takes smaller ones from its heap, and keeps them
/// for reuse.
#[cold]
fn prepare_heap() {
    let block = |bytes| {
        let mut block = Vec::<u8>::new();
        // Under a tight limit on address space, do without.
        let _ = block.try_reserve_exact(bytes);
        advise(&mut block);
        block
    };
    drop(block(31 << 20));
    let mut heap = block(30 << 20);
    // Keep the small pages before the first huge one out of use.
    heap.shrink_to(HUGE_PAGE - heap.as_ptr() as usize % HUGE_PAGE);
    std::mem::forget(heap);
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
