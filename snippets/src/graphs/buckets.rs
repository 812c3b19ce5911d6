//! A counting sort into one flat array.

/// `(starts, values)`, where `values[starts[k]..starts[k + 1]]` has the values of key `k` in order.
pub(crate) fn bucketed<T: Copy + Default>(
    key_count: usize,
    pairs: impl DoubleEndedIterator<Item = (u32, T)> + Clone,
) -> (Vec<u32>, Vec<T>) {
    let mut starts = vec![0u32; key_count + 1];
    pairs.clone().for_each(|(key, _)| starts[key as usize] += 1);
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    let mut values = vec![T::default(); total as usize];
    pairs.rev().for_each(|(key, value)| {
        let start = &mut starts[key as usize];
        *start -= 1;
        values[*start as usize] = value;
    });
    (starts, values)
}
