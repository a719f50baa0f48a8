//! Takes a quotation into the tree part by part. To the lexer it is one token, so that whatever
//! looks ahead or skips passes over it whole.

use super::Parser;
use crate::lexer::{Lexeme, lexeme_at};
use crate::tree::{ErrorKind, SyntaxError};
use crate::vocabulary::TokenKind;

/// Each level of quotations inside `$(..)` reads its text once more.
const MAX_QUOTATION_NESTING: u32 = 100;

impl Parser<'_> {
    /// Takes the current token as the parts that `take_parts` makes of it.
    pub(crate) fn in_parts(&mut self, take_parts: impl FnOnce(&mut Self)) {
        if self.open_quotations == MAX_QUOTATION_NESTING {
            self.error = Some(SyntaxError {
                range: self.range_of(self.current),
                message: format!("quotations are nested more than {MAX_QUOTATION_NESTING} deep"),
                kind: ErrorKind::PastLimit,
                corrections: Vec::new(),
            });
            return self.bump();
        }

        self.mark();
        let whole = self.current;
        self.open_quotations += 1;
        self.nested(take_parts);
        self.open_quotations -= 1;
        self.current = whole;
        self.advance();
    }

    /// Takes the next `length` bytes, if that is any, as one token.
    pub(crate) fn take_part(&mut self, kind: TokenKind, length: usize) {
        if length > 0 {
            self.current = Lexeme::new(kind, self.taken, length);
            self.push(self.current);
        }
    }

    /// Parses the next `length` bytes as if the text ended there.
    pub(crate) fn parse_part(&mut self, length: usize, parse: fn(&mut Parser<'_>)) {
        let whole_text = self.text;
        self.text = &whole_text[..self.taken + length];
        self.advance();

        parse(self);
        self.resume();
        if !self.at(TokenKind::End) {
            self.expected("`)`");
            self.skip_while(|p| !p.at(TokenKind::End));
        }
        while self.taken < self.text.len() {
            self.push(lexeme_at(self.dialect, self.text, self.taken));
        }
        self.text = whole_text;
    }
}
