#[multiversion::multiversion(targets("x86_64+avx2"))]
fn total(values: &[u32]) -> u32 {
    values.iter().sum()
}

fn main() {
    println!("{}", total(&[1, 2, 3]));
}
