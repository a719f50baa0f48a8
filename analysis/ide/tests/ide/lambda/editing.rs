//! What the editor shows and offers in λ files.

use expect_test::{Expect, expect};
use nominal_ide::{HintKind, NameKind};

use super::in_lam;
use crate::fixture::Fixture;

fn check_action(title: &str, text: &str, expected: Expect) {
    crate::actions::check(title, &in_lam(text), expected);
}

fn check_rename(new: &str, text: &str, expected: Expect) {
    crate::rename::check(new, &in_lam(text), expected);
}

fn check_hints(text: &str, expected: Expect) {
    let hints = Fixture::new(&in_lam(text)).hints(HintKind::Result);
    let labels: Vec<String> = hints.into_iter().map(|hint| hint.label).collect();
    expected.assert_eq(&labels.join("\n"));
}

fn check_format(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(&in_lam(text));
    let file = fixture.file();
    let formatted = fixture.snapshot().format(file, None);
    match formatted {
        Ok(edits) => {
            fixture.apply(file, &edits);
            expected.assert_eq(fixture.text(file));
        }
        Err(misread) => expected.assert_eq(&misread.to_string()),
    }
}

/// Marks the comments and keywords that only the dialect makes, and adds how comments are written.
fn check_colours(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(&in_lam(text));
    let file = fixture.file();
    let snapshot = fixture.snapshot();
    let mut lines = vec![format!("{:?}", snapshot.dialect(file))];
    for it in snapshot.highlights(file, None) {
        if let NameKind::Keyword | NameKind::Comment = it.kind {
            lines.push(format!("{:?} {}", it.kind, &fixture.text(file)[it.range]));
        }
    }
    expected.assert_eq(&lines.join("\n"));
}

#[test]
fn a_hint_names_its_result_or_says_that_there_is_none() {
    check_hints(
        r"two = \f x. f (f x)
four = two two
3 = two
two two
\s z. s (s (s z))
(\x. x x x) (\x. x x x)",
        expect![[r#"
            ⇒ \x. \x1. x (x (x (x x1))) = four = 4
            ⇒ \s. \z. s (s (s z)) = the numeral 3
            no normal form found within the editor's budget"#]],
    );
    check_hints(
        "let a = b\neval fine : x\neval unchecked : a\neval wrong : x =a> y",
        expect![[r#"
            ✓ ok
            not checked, as it uses a definition that has an error"#]],
    );
}

#[test]
fn a_fix_asks_for_a_switch() {
    check_action(
        "Add the comment",
        "; numbers\n(\\x. x) $02",
        expect![[r#"
        ; nominal: numerals
        ; numbers
        (\x. x) 2"#]],
    );
    check_action(
        "Add the comment",
        "#!/bin/lambda\n\\xy.$0yx",
        expect![[r#"
        #!/bin/lambda
        -- nominal: letters
        \xy.yx"#]],
    );
    check_action(
        "Add the comment",
        "// order\na = $0b\nb = \\x. x",
        expect![[r#"
            // nominal: forward
            // order
            a = b
            b = \x. x"#]],
    );
}

#[test]
fn a_fix_mends_a_proof() {
    check_action(
        "Write",
        "let I = \\x -> x\neval p : I $0=b> \\x -> x",
        expect![[r#"
            let I = \x -> x
            eval p : I =d> \x -> x"#]],
    );
    check_action(
        "Add the paren",
        "conf p : f $0\\x -> x\n  =a> f (\\y -> y)",
        expect![[r#"
            conf p : f (\x -> x)
              =a> f (\y -> y)"#]],
    );
}

#[test]
fn an_action_appends_a_step() {
    check_action(
        "Append",
        "let K = \\x y -> x\nconf p :\n    K y\n    =d> $0K y -- so far\nconf q : x",
        expect![[r#"
            let K = \x y -> x
            conf p :
                K y
                =d> K y -- so far
                =d> (\x y -> x) y
                =a> (\x y1 -> x) y
                =b> \y1 -> y
            conf q : x"#]],
    );
    check_action(
        "Append",
        r"conf p : (\x -> x) ((\y -> y) $0a)",
        expect![[r#"
            conf p : (\x -> x) ((\y -> y) a)
              =b> (\x -> x) a"#]],
    );
    check_action(
        "Append",
        "let I = \\x -> x\nlet J = I I\nconf p : \\I -> I $0J",
        expect![[r#"
            let I = \x -> x
            let J = I I
            conf p : \I -> I J
              =d> \I -> I ((\x -> x) (\x -> x))
              =b> \I -> I (\x -> x)"#]],
    );
    check_action(
        "Append",
        r"conf p : $0f ((\x -> x) a)",
        expect!["not offered"],
    );
    check_action(
        "Contract",
        r"conf p : ($0\x -> x) a",
        expect!["not offered"],
    );
}

#[test]
fn the_rename_of_a_binder_carries_on_through_its_proof() {
    check_rename(
        "z",
        "eval p : (\\x y -> x) a (\\y -> y)\n =b> (\\$0y -> a) (\\y -> y)\n =b> a",
        expect![[r#"
            eval p : (\x z -> x) a (\y -> y)
             =b> (\z -> a) (\y -> y)
             =b> a"#]],
    );
    check_rename(
        "y",
        "conf p : (\\$0x y -> x) a\n =b> \\y -> a",
        expect![[r#"
            conf p : (\y y1 -> y) a
             =b> \y1 -> a"#]],
    );
    check_rename(
        "z",
        "let I = \\x -> x\nconf p : I =d> \\$0x -> x",
        expect![[r#"
            it would change the verdict on `p`, whose steps compare the names of binders: let I = \x -> x
            conf «p» : I =d> \x -> x"#]],
    );
    check_rename(
        "z",
        "let I = \\$0x -> x\nconf p : I =d> \\x -> x",
        expect![[r#"
            it would change the verdict on `p`, whose steps compare the names of binders: let I = \x -> x
            conf «p» : I =d> \x -> x"#]],
    );
    check_rename(
        "z",
        "let I = \\$0x -> x\neval p : I a =~> a",
        expect![[r#"
        let I = \z -> z
        eval p : I a =~> a"#]],
    );
    check_rename(
        "z",
        r"conf p : (\x $0y -> x) y =b> \y -> y",
        expect![[r#"conf p : (\x z -> x) y =b> \z -> z"#]],
    );
    check_rename(
        "a",
        "let $0I = \\x -> x\neval p : I a =~> a",
        expect![[r#"
        `a` is not fresh here: this use of it would be captured: let I = \x -> x
        eval p : I «a» =~> a"#]],
    );
}

#[test]
fn a_rename_keeps_the_dialect() {
    check_rename(
        "Fn",
        "-- nominal: letters\n\\$0fgx.f(gfx)",
        expect![[r#"
        -- nominal: letters
        \Fn gx.Fn(g Fn x)"#]],
    );
    check_rename(
        "y",
        "-- nominal: letters\n\\$0xy.xyx",
        expect![[r#"
        -- nominal: letters
        \y y1.y y1 y"#]],
    );
    check_rename(
        "i",
        "-- nominal: letters\nid = \\a.a\n\\$0xd.xd",
        expect![[r#"
            with the name `i`, this would be read in another way: -- nominal: letters
            id = \a.a
            «\xd.xd»"#]],
    );
    check_rename(
        "print",
        "$0i = \\x. x\nprint i",
        expect![[r#"
        with the name `print`, this would be read in another way: i = \x. x
        «print i»"#]],
    );
    check_rename(
        "2",
        "-- nominal: numerals\n$0i = \\x. x\ni 2",
        expect![[r#"
            with the name `2`, this would be read in another way: -- nominal: numerals
            i = \x. x
            «i 2»"#]],
    );
    check_rename(
        "why",
        "; why not\n$0i = \\x. x",
        expect![[r#"
        with the name `why`, this would be read in another way: ; why not
        «i = \x. x»"#]],
    );
}

#[test]
fn rewrites_know_parameters_and_dialects() {
    check_action(
        "Inline",
        "k x y = x\n$0k a",
        expect![[r#"
        k x y = x
        (\x y. x) a"#]],
    );
    check_action("η", "f g $0x = g x", expect!["f g = g"]);
    check_action(
        "Extract",
        r"let f = \x. $0x x$1;",
        expect![[r#"
        let extracted = \x. x x;
        let f = \x. extracted x;"#]],
    );
    check_action(
        "Contract",
        "-- nominal: letters\n($0\\xy.xy)y",
        expect![[r#"
            -- nominal: letters
            \y1.y y1"#]],
    );
    check_action(
        "Inline",
        "-- nominal: numerals\nn = 2\n\\2. $0n",
        expect!["not offered"],
    );
}

#[test]
fn the_formatter_keeps_the_spellings_of_a_dialect() {
    check_format(
        "i=\\x.x\n; i=\\x y.x\n  #import \"more\"\nk=i",
        expect![[r#"
            i=\x.x
            ; i=\x y.x
            #import "more"
            k = i
        "#]],
    );
    check_format(
        r"import   base.lam ;
/* two
   lines */
let  k  x   y=lambda z:x ;
:quit  now
print  k /* a */ k",
        expect![[r#"
            import base.lam;
            /* two
               lines */
            let k x y = lambda z: x;
            :quit  now
            print k /* a */ k
        "#]],
    );
    check_format(
        ";; head\nk=\\a b.a ; keeps a\n   ; tail",
        expect![[r#"
        ;; head
        k = \a b. a  ; keeps a
        ; tail
    "#]],
    );
    check_format(
        "k=\\a b.a\n; k is the constant\ni=\\x.x ; the identity",
        expect![[r#"
            k=\a b.a
            ; k is the constant
            i=\x.x ; the identity"#]],
    );
    check_format(
        "let K=\\x y->x\n eval p:K a =d> (\\x y->x) a -- unfold\n=b>\\y->a",
        expect![[r#"
            let K = \x y -> x
            eval p :
              K a
              =d> (\x y -> x) a  -- unfold
              =b> \y -> a
        "#]],
    );
    check_format(
        r"f = \x. x; eval x : = f",
        expect!["with other line breaks, this file would be read in another dialect"],
    );
}

#[test]
fn colours_and_comments_follow_the_dialect() {
    check_colours(
        "/* one\n   two */ print lambda x. x // plain\n:quit",
        expect![[r#"
            DialectInfo { is_elsa: false, line_comment: "//", block_comment: Some(["/*", "*/"]) }
            Comment /* one
            Comment    two */
            Keyword print
            Keyword lambda
            Comment :quit"#]],
    );
    check_colours(
        "; remark\n\\x. x",
        expect![[r#"
        DialectInfo { is_elsa: false, line_comment: ";", block_comment: None }
        Comment ; remark"#]],
    );
    check_colours(
        "# plain\n\\x. x",
        expect![[r##"DialectInfo { is_elsa: false, line_comment: "#", block_comment: None }"##]],
    );
    check_colours(
        "conf p : x =n*:w> x",
        expect![[r#"
        DialectInfo { is_elsa: true, line_comment: "--", block_comment: Some(["{-", "-}"]) }
        Keyword conf
        Keyword =n*:w>"#]],
    );
}
