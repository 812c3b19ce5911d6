//! Where a search starts, and the way back from a vertex that it reached.

use crate::graph::Walk;
use crate::vertices::NONE;

/// A vertex, or a slice, array or vector of vertices.
pub trait Sources {
    fn vertices(&self) -> &[usize];
}

impl Sources for usize {
    fn vertices(&self) -> &[usize] {
        std::slice::from_ref(self)
    }
}

impl Sources for [usize] {
    fn vertices(&self) -> &[usize] {
        self
    }
}

impl<const N: usize> Sources for [usize; N] {
    fn vertices(&self) -> &[usize] {
        self
    }
}

impl Sources for Vec<usize> {
    fn vertices(&self) -> &[usize] {
        self
    }
}

impl<T: Sources + ?Sized> Sources for &T {
    fn vertices(&self) -> &[usize] {
        T::vertices(self)
    }
}

/// The walk to `end`, where `steps` has each vertex's previous vertex and edge, or `NONE` for a
/// source. If `end` is on a cycle of steps, the walk is that cycle.
pub(crate) fn traced(steps: &[[u32; 2]], end: usize) -> Walk {
    let (mut vertices, mut edges) = (vec![end], Vec::new());
    let [mut previous, mut edge] = steps[end];
    while previous != NONE {
        vertices.push(previous as usize);
        edges.push(edge as usize);
        if previous as usize == end {
            break;
        }
        [previous, edge] = steps[previous as usize];
    }
    vertices.reverse();
    edges.reverse();
    Walk { vertices, edges }
}
