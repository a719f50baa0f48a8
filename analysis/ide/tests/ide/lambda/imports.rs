//! λ files that import each other.

use expect_test::expect;

use super::check;
use crate::rename::check as check_rename;

#[test]
fn an_import_brings_what_its_file_sees_at_its_end() {
    check(
        r#"//- main.lam
k
import "mid.lam"
k
i
local
k = \new. new
k
//- mid.lam
i = \old. old
include base.lam;
k = \x y. x
let local = k in local
//- base.lam
i = \x. x
k = i
k k
"#,
        expect![[r#"
            free-atom «k» `k` is free: to let it mean its definition further down, add the comment `nominal: forward`
            free-atom «local» `local` is free
            = k
            = \x. \y. x
            = \x. x
            = local
            = \new. new"#]],
    );
}

#[test]
fn an_import_that_fails() {
    check(
        "//- main.lam\nimport \"gone\"\nk\n\\x. x\n",
        expect![[r#"
        import «"gone"» cannot import `gone`: no such file
        = nothing
        = \x. x"#]],
    );
    check(
        "//- main.lam\nimport \"other.lam\"\nk\n//- other.lam\nimport \"main.lam\"\nk = \\x. x\n",
        expect![[r#"
            import «"other.lam"» importing `other.lam` leads back to this file
            = nothing"#]],
    );
    check(
        "//- main.lam\n#import \"gone\"\n#import \"base.lam\"\nk j\n//- base.lam\nk = \\x. x\n",
        expect![[r#"
            free-atom «j» `j` is free: `#import "gone"` reads no file; write `import "path"`
            = j"#]],
    );
}

#[test]
fn an_import_may_define_what_would_be_a_keyword_or_several_names() {
    check(
        r#"//- main.lam
-- nominal: letters, numerals
import "base.lam"
eval two
2
//- base.lam
eval = \xy.x
two = 2
2 = \z.z
"#,
        expect![[r#"
            = \y. \f. \x. f (f x)
            = \z. z"#]],
    );
}

#[test]
fn a_rename_follows_imports() {
    check_rename(
        "same",
        r#"//- main.lam
import "mid.lam"
\same. $0i same
//- mid.lam
import "base.lam"
j = i
//- base.lam
i = \x. x
"#,
        expect![[r#"
            import "mid.lam"
            \same1. same same1
            //- mid.lam
            import "base.lam"
            j = same
            //- base.lam
            same = \x. x
        "#]],
    );
    check_rename(
        "k",
        "//- main.lam\nk = \\x y. x\nimport \"base.lam\"\nk i\n//- base.lam\n$0i = \\x. x\n",
        expect![[r#"
            `k` is not fresh here: this name would mean another: k = \x y. x
            import "base.lam"
            «k» i
            //- base.lam
            i = \x. x
        "#]],
    );
    check_rename(
        "b",
        "//- main.lam\nimport \"base.lam\"\nk $0a\n//- base.lam\nk = b\n",
        expect![[r#"
            `b` is not fresh here: this name would mean another: import "base.lam"
            k a
            //- base.lam
            k = «b»
        "#]],
    );
}
