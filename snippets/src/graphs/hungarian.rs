//! The cheapest assignment of a column to each row of a table, by the Hungarian algorithm.
//!
//! For the greatest total, negate the costs.
//!
//! - **Range:** n rows of m costs each, with n <= m. Costs are of any primitive integer type, may
//!   be negative, and are below 2^80 in size.
//! - **Panics:** on rows of different lengths, more rows than columns, and a total that overflows.
//! - **Complexity:** O(n^2 m).
//! - **Tested:** against trying every assignment.
//!
//! ```
//! use snippets::hungarian::*;
//!
//! assert_eq!(min_cost_assignment(&[[1, 2, 9], [1, 7, 5]]), (3, vec![1, 0]));
//! ```
#![doc(alias = "assignment")]
#![doc(alias = "kuhn_munkres")]

use crate::machineint::MachineInt;
use crate::wideweight::{narrowed_weight, widened_weight};

/// The least total of `costs[row][column]`, and the column of each row. No two rows share one.
#[track_caller]
pub fn min_cost_assignment<W: MachineInt>(costs: &[impl AsRef<[W]>]) -> (W, Vec<usize>) {
    let m = costs.first().map_or(0, |row| row.as_ref().len());
    assert!(
        costs.iter().all(|row| row.as_ref().len() == m),
        "the rows differ in length"
    );
    assert!(
        costs.len() <= m,
        "there are more rows than columns: transpose the table"
    );
    let cost = |row: usize, column: usize| widened_weight(costs[row].as_ref()[column]);
    // Each row that has a column has the one where its cost less the potential is least.
    let (mut potentials, mut row_of) = (vec![0; m], vec![None; m]);
    let mut column_of = vec![0; costs.len()];
    for new_row in 0..costs.len() {
        // Dijkstra's algorithm over the columns, until it comes to a free one.
        let (mut distances, mut reached_from) = (vec![i128::MAX; m], vec![new_row; m]);
        let mut open: Vec<usize> = (0..m).collect();
        let (mut row, mut offset) = (new_row, 0);
        let mut column = loop {
            let (mut nearest, mut least) = (0, (i128::MAX, true));
            for (place, &column) in open.iter().enumerate() {
                let further = offset + cost(row, column) - potentials[column];
                if further < distances[column] {
                    (distances[column], reached_from[column]) = (further, row);
                }
                // Among equals, a free column ends the search at once.
                let key = (distances[column], row_of[column].is_some());
                if key < least {
                    (nearest, least) = (place, key);
                }
            }
            let column = open.remove(nearest);
            match row_of[column] {
                Some(owner) => row = owner,
                None => break column,
            }
            offset = distances[column] - cost(row, column) + potentials[column];
        };
        for (potential, distance) in potentials.iter_mut().zip(&distances) {
            *potential += (distance - distances[column]).min(0);
        }
        loop {
            let row = reached_from[column];
            row_of[column] = Some(row);
            std::mem::swap(&mut column_of[row], &mut column);
            if row == new_row {
                break;
            }
        }
    }
    let total = (0..costs.len()).map(|row| cost(row, column_of[row])).sum();
    (narrowed_weight(total), column_of)
}
