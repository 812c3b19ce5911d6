//! A kernel's large buffers without a page fault for every 4 KiB, which can outlast a transform.
//!
//! It acts on x86-64 Linux alone, and only as advice: if that is refused, pages come as usual.

use crate::tuned::lanes::Block;
use std::mem::{align_of, size_of};
use std::ops::Range;

const HUGE_PAGE: usize = 1 << 21;

/// Zeroed memory for a kernel to work in. A large one starts and ends with a huge page.
pub(crate) struct Scratch {
    all: Vec<u32>,
    used: Range<usize>,
}

impl Scratch {
    /// Room for `blocks` vectors.
    pub fn new(blocks: usize) -> Self {
        let bytes = blocks * size_of::<Block>();
        let align = if bytes < HUGE_PAGE {
            align_of::<Block>()
        } else {
            HUGE_PAGE
        };
        let mut all = vec![0; (bytes + 2 * align) / 4];
        advise(&mut all);
        let start = (all.as_ptr() as usize).wrapping_neg() % align / 4;
        let used = start..start + bytes / 4;
        Scratch { all, used }
    }

    pub fn words(&mut self) -> &mut [u32] {
        &mut self.all[self.used.clone()]
    }

    pub fn blocks(&mut self) -> &mut [Block] {
        let words = self.words();
        // SAFETY: a block is `repr(C)` over eight `u32`, and `new` aligned the words for it.
        unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), words.len() / 8) }
    }
}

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
    let bytes = values.capacity() * size_of::<T>();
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
