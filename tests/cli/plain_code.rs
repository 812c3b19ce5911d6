//! Everyday work bundles to plain code, tuned too.

use snipbundle_tests::Sandbox;

#[test]
fn input_modints_powers_binomials_and_primes_need_no_trick() {
    let snippets = "fastio modint modint64 dynmodint binmul binpow modinv euler binom binomial \
                    prime integer modroot modlog mobius segsieve primecount";
    let starter = Sandbox::new().bundle(&format!("{snippets} --tuned")).ok();
    assert!(starter.contains("mod tuned"));
    for trick in ["unsafe", "asm!", "TypeId", "dyn Any", "target_feature"] {
        assert!(!starter.contains(trick), "{trick}");
    }
}
