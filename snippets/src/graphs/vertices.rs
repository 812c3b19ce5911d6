//! Vertices and edges as `u32`, which halves the memory that a search reads.

/// No vertex, edge or level.
pub(crate) const NONE: u32 = u32::MAX;

/// Panics unless `count` vertices or edges can be numbered, with room for both ways of each edge.
#[track_caller]
pub(crate) fn check_count(count: usize) {
    assert!(
        count < 1 << 31,
        "there must be fewer than 2^31 vertices and edges"
    );
}

/// `vertex`, which must be below `n`.
#[inline]
#[track_caller]
pub(crate) fn checked_vertex(vertex: usize, n: usize) -> u32 {
    if vertex >= n {
        bad_vertex(vertex, n);
    }
    vertex as u32
}

#[cold]
#[track_caller]
fn bad_vertex(vertex: usize, n: usize) -> ! {
    panic!(
        "vertex {} is out of range: there are {}, counted from 0",
        vertex, n
    )
}
