//! The comments of a λ file that the grammar cannot pass over.

use super::Parser;
use crate::comments;
use crate::lexer::{Lexeme, ends_in_first_column, ends_in_indentation, lexeme_after, lexeme_at};
use crate::vocabulary::TokenKind;

impl Parser<'_> {
    /// Makes the first `#import` line among the comments above the item its current token.
    pub(crate) fn stop_at_hash_import(&mut self) -> bool {
        let mut offset = self.taken;
        while offset < self.current.start {
            let trivia = lexeme_at(self.dialect, self.text, offset);
            if comments::hash_import_path(self.text_of(trivia)).is_some()
                && ends_in_indentation(self.before(trivia))
            {
                self.current = Lexeme {
                    kind: TokenKind::HashImport,
                    ..trivia
                };
                return true;
            }
            offset = trivia.end;
        }
        false
    }

    /// [`Parser::after`], which also finds whether the token follows a comment in the first column.
    #[cold]
    pub(super) fn after_block_comments(&self, lexeme: Lexeme) -> Lexeme {
        let mut next = lexeme_after(self.dialect, self.text, lexeme);
        let mut is_flush = false;
        while next.kind.is_trivia() {
            let text = self.text_of(next);
            if comments::is_block(text) {
                is_flush |= ends_in_first_column(self.before(next));
            } else if text.ends_with(['\n', '\r']) {
                is_flush = false;
            }
            next = lexeme_after(self.dialect, self.text, next);
        }
        next.follows_flush_comment = is_flush;
        next
    }
}
