//! The table of tokens, as the lexer reads it and as the editors' tests get it.

use std::collections::BTreeMap;

use expect_test::expect_file;
use nominal_syntax::{Language, TokenKind, lex};

const LANGUAGES: [(Language, &str); 2] = [(Language::Nom, "nominal"), (Language::Lam, "lambda")];

#[test]
fn each_spelling_is_one_token_of_its_kind() {
    for (language, _) in LANGUAGES {
        for &kind in TokenKind::ALL {
            for spelling in kind.spellings(language) {
                let kinds: Vec<TokenKind> = lex(language, spelling).map(|it| it.kind).collect();
                assert_eq!(kinds, [kind], "{spelling} in {language:?}");
            }
        }
    }
}

/// The tests of both editors check the colour of each spelling in this file.
#[test]
fn the_editors_have_the_current_table() {
    let mut table = BTreeMap::new();
    for (language, name) in LANGUAGES {
        for &kind in TokenKind::ALL {
            if let Some(class) = class_of(kind, language) {
                for spelling in kind.spellings(language) {
                    table
                        .entry((name, class))
                        .or_insert_with(Vec::new)
                        .push(*spelling);
                }
            }
        }
    }

    let mut text = String::new();
    for ((language, class), spellings) in table {
        text += &format!("{language} {class} {}\n", spellings.join(" "));
    }
    expect_file!["../../editors/vocabulary.txt"].assert_eq(&text);
}

/// How an editor colours a token. Punctuation has no colour.
fn class_of(kind: TokenKind, language: Language) -> Option<&'static str> {
    use TokenKind::*;

    match kind {
        Stray | Underscore | Comma | Colon | Semicolon => None,
        OpenParen | CloseParen | OpenBracket | CloseBracket | OpenBrace | CloseBrace => None,
        Dot if language == Language::Nom => None,
        Comment => Some("comment"),
        Backslash => Some("lambda"),
        TrueKw | FalseKw => Some("literal"),
        Reserved => Some("invalid"),
        _ if kind.is_keyword() => Some("keyword"),
        _ => Some("sign"),
    }
}
