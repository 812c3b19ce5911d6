use amplify_derive::Display;

#[derive(Display)]
enum Verdict {
    #[display("accepted in {0} ms")]
    Accepted(u32),
}

fn main() {
    println!("{}", Verdict::Accepted(3));
}
