use num_traits::FromPrimitive;

#[derive(Debug, num_derive::FromPrimitive)]
enum Step {
    Up,
    Down,
}

fn main() {
    println!("{:?}", Step::from_u8(1));
}
