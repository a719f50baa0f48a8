//! The tokens of a λ file, in any dialect but Elsa's.

use super::{
    LAM, Lexeme, Zone, comment, ends_in_first_column, ends_in_indentation, flat_comment, is_blank,
    is_space, run,
};
use crate::dialect::{Dialect, IMPORT_WORDS, LAMBDA_WORD};
use crate::vocabulary::TokenKind;

/// The token that `rest` starts with, and its length. A name is any run up to a space or a sign.
pub(super) fn token(dialect: &Dialect, before: &str, rest: &str) -> (TokenKind, usize) {
    let spellings = &*LAM;
    let may_be_command = rest.starts_with(':') && ends_in_first_column(before);
    if may_be_command && dialect.has_word(&rest[..name_length(dialect, rest)]) {
        return comment(rest);
    }
    if let Some(token) = sign_of_dialect(dialect, rest) {
        return token;
    }

    match spellings.sign(rest) {
        Some((TokenKind::Comment, _)) => comment(rest),
        Some(sign) => sign,
        None => {
            let (word, after) = rest.split_at(name_length(dialect, rest));
            let keyword = spellings.keyword(word);
            let keyword = keyword.or_else(|| word_of_dialect(dialect, before, word, after));
            (keyword.unwrap_or(TokenKind::Name), word.len())
        }
    }
}

/// The token after `import`, or after the blanks that follow it. `plain` is what it would be
/// elsewhere.
pub(super) fn in_import(text: &str, plain: Lexeme) -> Lexeme {
    if plain.kind == TokenKind::Whitespace {
        return Lexeme {
            next: Zone::Path,
            ..plain
        };
    }
    match path_length(&text[plain.start..]) {
        Some(length) => Lexeme::new(TokenKind::String, plain.start, length),
        None => plain,
    }
}

#[inline]
fn name_length(dialect: &Dialect, rest: &str) -> usize {
    let spellings = &*LAM;
    let ends_name = |&(index, c): &(usize, char)| {
        is_space(c)
            || spellings.sign(&rest[index..]).is_some()
            || (c == ':' && dialect.has_colon_dots)
            || (c == '/' && dialect.has_slash_comments && rest[index..].starts_with("/*"))
    };
    let end = rest.char_indices().skip(1).find(ends_name);
    end.map_or(rest.len(), |(index, _)| index)
}

#[inline]
fn sign_of_dialect(dialect: &Dialect, rest: &str) -> Option<(TokenKind, usize)> {
    match rest.as_bytes() {
        [b';', ..] if dialect.has_semicolon_comments => Some(comment(rest)),
        [b'/', b'*', ..] if dialect.has_slash_comments => Some(flat_comment(rest, "*/")),
        [b'{', b'-', ..] if dialect.has_brace_comments => Some(nesting_comment(rest)),
        [b':', b'=', ..] => None,
        [b':', ..] if dialect.has_colon_dots => Some((TokenKind::Dot, 1)),
        _ => None,
    }
}

/// `import` is a keyword only where it starts an item, and a path follows.
#[inline]
fn word_of_dialect(dialect: &Dialect, before: &str, word: &str, after: &str) -> Option<TokenKind> {
    if !dialect.has_word(word) {
        return None;
    }
    if word == LAMBDA_WORD {
        return Some(TokenKind::Backslash);
    }

    let starts_item = ends_in_indentation(before) || before.trim_end().ends_with(';');
    let has_path = || path_length(after.trim_start_matches(is_blank)).is_some();
    (IMPORT_WORDS.contains(&word) && starts_item && has_path()).then_some(TokenKind::ImportKw)
}

/// A path is in quotes, or else is one word that ends its item.
fn path_length(rest: &str) -> Option<usize> {
    if let Some(quoted) = rest.strip_prefix('"') {
        let inside = run(quoted, |c| !matches!(c, '"' | '\n' | '\r'));
        return quoted[inside..].starts_with('"').then_some(inside + 2);
    }

    let length = run(rest, |c| !is_space(c) && !matches!(c, ';' | '(' | '\\'));
    let after = rest[length..].trim_start_matches(is_blank);
    let enders = [";", "\n", "\r", "--", "#", "//", "/*", "{-"];
    let ends_item = |text: &str| text.is_empty() || enders.iter().any(|it| text.starts_with(it));
    (!ends_item(rest) && ends_item(after)).then_some(length)
}

/// `{- a {- b -} c -}`. With no end, it is all stray.
fn nesting_comment(rest: &str) -> (TokenKind, usize) {
    let bytes = rest.as_bytes();
    let mut depth = 0_usize;
    let mut index = 0;
    while index < bytes.len() {
        match bytes[index..] {
            [b'{', b'-', ..] => depth += 1,
            [b'-', b'}', ..] => depth -= 1,
            _ => {
                index += 1;
                continue;
            }
        }
        index += 2;
        if depth == 0 {
            return (TokenKind::Comment, index);
        }
    }
    (TokenKind::Stray, rest.len())
}
