//! Powers in few products, for values that are costly to multiply or to allocate.

/// `base^k` for `k > 0`, by a sliding window of two bits. It never forms a power above `k`, which
/// could overflow. `product(c, a, b)` overwrites `c` with `a * b`.
pub(crate) fn window_power<T: Clone>(base: &T, k: u64, product: impl Fn(&mut T, &T, &T)) -> T {
    let (mut power, mut spare, mut cube) = (base.clone(), base.clone(), base.clone());
    let use_cube = k.count_ones() > 6;
    if use_cube {
        product(&mut spare, base, base);
        product(&mut cube, &spare, base);
    }
    // `power` is `base^(k >> bit)`.
    let mut bit = 63 - k.leading_zeros();
    while bit > 0 {
        bit -= 1;
        product(&mut spare, &power, &power);
        if use_cube && bit > 0 && k >> (bit - 1) & 3 == 3 {
            bit -= 1;
            product(&mut power, &spare, &spare);
            product(&mut spare, &power, &cube);
        } else if k >> bit & 1 == 1 {
            product(&mut power, &spare, base);
            continue;
        }
        std::mem::swap(&mut power, &mut spare);
    }
    power
}
