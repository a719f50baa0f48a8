//! The tokens that may show a dialect. The parser notes them, so that an edit of a file with none
//! needs no look at the whole text.

use crate::comments::{REQUEST, preprocessor_name};
use crate::dialect::{IMPORT_WORDS, LAMBDA_WORD, PRINT_WORDS};
use crate::lexer::{Lexeme, ends_in_indentation};
use crate::vocabulary::TokenKind;

/// Whether `lexeme`, a token of the plain reading of `text`, is one.
#[inline]
pub(crate) fn is_clue(text: &str, lexeme: Lexeme) -> bool {
    let token = &text[lexeme.start..lexeme.end];
    match lexeme.kind {
        TokenKind::Name => {
            token.bytes().any(|byte| matches!(byte, b':' | b'/'))
                || [LAMBDA_WORD, "conf"].contains(&token)
                || PRINT_WORDS.contains(&token)
                || IMPORT_WORDS.contains(&token)
        }
        TokenKind::Comment | TokenKind::HashImport => {
            token.contains(REQUEST) || token.starts_with("#i") || preprocessor_name(token).is_some()
        }
        TokenKind::Semicolon => ends_in_indentation(&text[..lexeme.start]),
        TokenKind::Stray => token == "{",
        _ => false,
    }
}
