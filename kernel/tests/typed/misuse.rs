//! Misuse of the derive is an error at its place. `TRYBUILD=overwrite` rewrites the expected texts.

#[test]
fn the_derive_words_its_own_errors() {
    trybuild::TestCases::new().compile_fail("tests/typed/misuse/attributes/*.rs");
}

#[test]
#[rustversion::attr(not(stable(1.95)), ignore = "each compiler words these differently")]
fn the_compiler_points_at_the_wrong_type() {
    trybuild::TestCases::new().compile_fail("tests/typed/misuse/types/*.rs");
}
