//! How each habit of another interpreter is read, and what is said where one is not.

use expect_test::expect;

use super::check;

#[test]
fn a_let_with_no_in_is_a_definition() {
    check(
        "let i = \\x. x\nlet k = \\x y. x;\nk i\ni",
        expect![[r#"
        = \y. \x. x
        = \x. x"#]],
    );
    check(
        "  let i = \\x. x\n  let k = \\x y. x\nk i",
        expect![[r#"= \y. \x. x"#]],
    );
    check(
        "let i = \\x. x\nlet j = i in j\nj",
        expect![[r#"
        free-atom «j» `j` is free
        = \x. x
        = j"#]],
    );
    check(
        "let a = (\\x. x\nlet b = \\y. y\nb",
        expect![[r#"
        syntax «(» this `(` is never closed
        = \y. y"#]],
    );
}

#[test]
fn a_definition_may_have_parameters() {
    check(
        "k x y = x\nlet f a = k a; g b = f b in g k",
        expect![[r#"= \y. \x. \y. x"#]],
    );
    check(
        "k x y = x\nk x",
        expect![[r#"
        free-atom «x» `x` is free
        = \y. x"#]],
    );
    check(
        "a = (\\x. x\nk x y = x\nk",
        expect![[r#"
        syntax «(» this `(` is never closed
        = \x. \y. x"#]],
    );
    check(
        r"let rec f = \x. f x in f",
        expect![[r#"
        syntax «rec» every binding may use itself: leave out `rec`
        = nothing"#]],
    );
    check(
        "def i = \\x. x\ndef k = \\x y. x\ni",
        expect![[r#"
        free-atom «i» `i` is free: `def i = ..` defines `def`: leave out that word
        = i"#]],
    );
}

#[test]
fn block_comments() {
    check(
        "/* x = y */ i = \\x /* the argument */. x\n/* one\n   more */ k = \\x y. x/**/\nk i",
        expect![[r#"= \y. \x. x"#]],
    );
    check(r"{- a {- b -} c -} \x. x", expect![[r#"= \x. x"#]]);
    check(
        "/* = \\x. x\n/* y",
        expect![[r#"
        free-atom «y» `y` is free
        = y"#]],
    );
    check(
        "i = \\x. x\n/* never closed\ni",
        expect!["syntax «/*» this `/*` is never closed"],
    );
}

#[test]
fn semicolon_comments() {
    check(
        "; a comment\nk = \\a b. a ; keeps a\nk",
        expect![[r#"= \a. \b. a"#]],
    );
    check(
        "let k = \\a b. a\n; used in what follows\nk",
        expect![[r#"= \a. \b. a"#]],
    );
    check(
        "k = \\a b. a\n; i = k\n; f x = x\n; f y",
        expect![[r#"
        free-atom «y» `y` is free
        = y"#]],
    );
    check(
        "let k = \\a b. a\n; what is this\nin k",
        expect![[r#"
        syntax «what» expected a binding, such as `x = y`, found `what`
        = nothing"#]],
    );
    check(
        "k = \\a b. a ; keeps the first\nk",
        expect![[r#"
            free-atom «keeps» `keeps` is free: if `;` was meant to start a comment, add a line such as `;; comments`
            free-atom «the» `the` is free: if `;` was meant to start a comment, add a line such as `;; comments`
            free-atom «first» `first` is free: if `;` was meant to start a comment, add a line such as `;; comments`
            = keeps the first
            = \a. \b. a"#]],
    );
}

#[test]
fn only_a_semicolon_ends_a_definition() {
    check(
        "k = \\x y. y\nx;\nk\nk",
        expect![[r#"
        = \x. \y. y x
        = \x. \y. y x"#]],
    );
    check(
        "k = \\x y. y\nx;\n\\a. k\na;",
        expect![[r#"= \a. \y. y a"#]],
    );
    check(
        "i = \\x. x\nk = \\x y. y\nx;",
        expect![[r#"
        free-atom «x» `x` is free
        = x"#]],
    );
}

#[test]
fn words_of_other_interpreters() {
    check(
        "println lambda x y. x\neval (lambda f: f) lambda g:g",
        expect![[r#"
            = \x. \y. x
            = \g. g"#]],
    );
    check(
        "print = \\x y. x\nprint z",
        expect![[r#"
        free-atom «z» `z` is free
        = \y. z"#]],
    );
    check(
        "k = \\print. print\nprint k",
        expect![[r#"
        free-atom «print» `print` is free
        = print (\print. print)"#]],
    );
    check(
        "i = \\x. x\n:load \"more\"\n:+ = i\n:+ i\n:quit",
        expect![[r#"
            dialect «:load "more"» this looks like a command of another interpreter, and is skipped
            dialect «:quit» this looks like a command of another interpreter, and is skipped
            = \x. x"#]],
    );
}

#[test]
fn a_valid_file_keeps_its_reading() {
    check(
        "a/*b = \\x. x\nb*/ = a/*b\na/*b b*/",
        expect![[r#"= \x. x"#]],
    );
    check("i = \\x. x\n; (i i)", expect![[r#"= \x. x"#]]);
    check(
        "eval = \\x y. x\nn = eval\n: = n\neval n :",
        expect![[r#"= \x. \y. x"#]],
    );
}

#[test]
fn switches() {
    check(
        "-- nominal: numerals\n1 = \\x. x\n2 1\n0\n(\\3. 3) 12",
        expect![[r#"
            = \x. x
            = \f. \x. x
            = \f. \x. f (f (f (f (f (f (f (f (f (f (f (f x)))))))))))"#]],
    );
    check(
        "// nominal: letters\nid = \\x.x\nS = \\fgx.fx(gx)\nlet so = S in so id\n\\ab.id ba",
        expect![[r#"
            = \g. \x. x (g x)
            = \a. \b. b a"#]],
    );
    check(
        r"{- nominal: forward -}
even = \n. n odd (\t f. t)
odd = \n. n even (\t f. f)
even (\s z. s (\s z. s (\s z. z)))
let a = b; b = \x. x in a",
        expect![[r#"
            = \t. \f. t
            = \x. x"#]],
    );
    check(
        "-- nominal: letters are for later\n\\f. \\x. fx",
        expect![[r#"
            free-atom «fx» `fx` is free: to read each letter as a name, add the comment `nominal: letters`
            = \f. \x. fx"#]],
    );
}

#[test]
fn a_free_name_says_which_switch_would_explain_it() {
    check(
        "a = b\nb = \\x. 7\n\\xy.yx\n\\fgx.f(gx)\n\\xy.xy\n\\acc. acc\n\\xs. xs",
        expect![[r#"
            free-atom «b» `b` is free: to let it mean its definition further down, add the comment `nominal: forward`
            free-atom «7» `7` is free: to read digits as Church numerals, add the comment `nominal: numerals`
            free-atom «yx» `yx` is free: to read each letter as a name, add the comment `nominal: letters`
            free-atom «f» `f` is free: `\fgx` binds the one name `fgx`; write `\f g x` to bind each letter; or, to read each letter as a name, add the comment `nominal: letters`
            free-atom «gx» `gx` is free: to read each letter as a name, add the comment `nominal: letters`
            dialect «xy» `xy` is one name: to read each letter as a name, add the comment `nominal: letters`
            = \xy. yx
            = \fgx. f gx
            = \xy. xy
            = \acc. acc
            = \xs. xs"#]],
    );
    check(
        "#define ID \\x. x\n#define K(x) x\nID K",
        expect![[r#"
        free-atom «ID» `ID` is free: a `#define` would give it, so this file needs the C preprocessor
        free-atom «K» `K` is free: a `#define` would give it, so this file needs the C preprocessor
        = ID K"#]],
    );
}

#[test]
fn a_definition_that_hides_what_it_uses() {
    check(
        "n = \\f x. x\nn = \\f. n f\nn = (\\x. x) n\nloop = loop\n\\m. let m = m m in \\z. z",
        expect![[r#"
            hidden-name «n» this is the `n` that is being defined, and not the earlier one: give one of them another name
              «n» the earlier one is here
            hidden-name «m» this is the `m` that is being defined, and not the earlier one: give one of them another name
              «m» the earlier one is here
            = \m. \z. z"#]],
    );
}

#[test]
fn one_unknown_form_is_reported_once() {
    check(
        "a = [x]\nb = f [y]\nc = [z]\nd = (\\x. x\ne = (\\x. x\nf = (\\x. x\ng = {x}",
        expect![[r#"
            syntax «[» expected a term, found `[` (this form is on 3 lines, and is not read)
            syntax «(» this `(` is never closed
            syntax «(» this `(` is never closed
            syntax «(» this `(` is never closed
            syntax «{» expected a term, found `{`"#]],
    );
}

#[test]
fn a_free_name_says_what_was_not_read() {
    check(
        "#include \"lib.lam\"\nid",
        expect![[r#"
        free-atom «id» `id` is free: `#include "lib.lam"` reads no file; write `import "path"`
        = id"#]],
    );
    check(
        ";; two\nt = \\x y. x; f = \\x y. y\nf",
        expect![[r#"
        free-atom «f» `f` is free: its definition is in a comment, as `;` starts those in this file
        = f"#]],
    );
    check(
        "% remark\n(* remark *)",
        expect![[r#"
        free-atom «%» `%` is free: `%` starts no comment, but `--` does
        free-atom «remark» `remark` is free: `%` starts no comment, but `--` does
        free-atom «*» `*` is free: `(*` starts no comment, but `--` does
        free-atom «remark» `remark` is free: `(*` starts no comment, but `--` does
        = % remark
        = * remark *"#]],
    );
    check(
        "-- nominal:\u{a0}numerals\n9223372036854775807 (\\x y. y)\n9223372036854775808",
        expect![[r#"
            free-atom «9223372036854775808» `9223372036854775808` is free: a numeral is at most 9223372036854775807
            = \x. \y. y
            = 9223372036854775808"#]],
    );
}

#[test]
fn a_banner_shows_that_semicolons_start_comments() {
    check(
        "; ---- Booleans ----\n; yes\nyes = \\x y. x\nyes",
        expect![[r#"= \x. \y. x"#]],
    );
}

#[test]
fn an_equation_is_no_test() {
    let booleans = "yes = \\x y. x\nno = \\x y. y\nnot b = b no yes\n";
    check(
        &format!("{booleans}not yes = no\nflip yes no = no yes"),
        expect![[r#"
            hidden-name «yes» this `yes` is a new parameter, so the line defines another `not`, for any argument
              «not» the earlier one is here"#]],
    );
}
