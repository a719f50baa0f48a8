//! Reductions in normal order, line by line.

use expect_test::{Expect, expect};

use super::in_lam;
use crate::fixture::Fixture;

/// Shows the first lines of the reduction at the cursor, and whether it ends.
fn check(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(&in_lam(text));
    fixture.host.set_fuel(100_000);
    let position = fixture.cursor();
    let mut lines = Vec::new();
    let ended = fixture.snapshot().trace(position, &mut |line| {
        lines.push(line.to_owned());
        true
    });

    lines.truncate(10);
    lines.extend(ended.err().flatten().map(|why| why.message));
    expected.assert_eq(&lines.join("\n"));
}

#[test]
fn the_leftmost_outermost_redex_is_marked() {
    check(
        r"$0(\x y. x) y ((\z. z z) (\z. z z))",
        expect![[r#"
        [(\x. \y. x) y] ((\z. z z) (\z. z z))
        [(\y1. y) ((\z. z z) (\z. z z))]
        y"#]],
    );
    check(
        "k = \\x y. x\n$0f (k a)",
        expect![[r#"
        f ([k] a)
        f [(\x. \y. x) a]
        f (\y. a)"#]],
    );
    check(
        "let I = \\x -> x\n$0eval p : \\f x -> I f",
        expect![[r#"
            \f x -> [I] f
            \f x -> [(\x -> x) f]
            \f x -> f"#]],
    );
}

#[test]
fn unfolding_captures_nothing() {
    check(
        "get = y\n$0\\y. get",
        expect![[r#"
        \y. [get]
        \y1. y"#]],
    );
    check(
        "n = a\nm = n\nn = b\n$0m n",
        expect![[r#"
        [m] n
        [n1] n
        a [n]
        a b"#]],
    );
}

#[test]
fn lets_numerals_and_recursion() {
    check(
        "-- nominal: numerals\n$0\\g. let h = g in 1 h",
        expect![[r#"
            \g. [(\h. (\f. \x. f x) h) g]
            \g. [(\f. \x. f x) g]
            \g. \x. g x"#]],
    );
    check(
        "ones = \\c. c ones\n$0ones",
        expect![[r#"
        [ones]
        \c. c [ones]
        \c. c (\c. c [ones])
        \c. c (\c. c (\c. c [ones]))
        \c. c (\c. c (\c. c (\c. c [ones])))
        \c. c (\c. c (\c. c (\c. c (\c. c [ones]))))
        \c. c (\c. c (\c. c (\c. c (\c. c (\c. c [ones])))))
        \c. c (\c. c (\c. c (\c. c (\c. c (\c. c (\c. c [ones]))))))
        \c. c (\c. c (\c. c (\c. c (\c. c (\c. c (\c. c (\c. c [ones])))))))
        \c. c (\c. c (\c. c (\c. c (\c. c (\c. c (\c. c (\c. c (\c. c [ones]))))))))
        no normal form was found within 100000 steps; `--fuel` or the editor setting allows more"#]],
    );
}
