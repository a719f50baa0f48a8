//! Reads the literals of expressions and patterns.

use syntax::{Token, TokenKind, unquote};

use crate::body::Literal;
use crate::lower::builder::Builder;

/// `is_negative` says that a minus stands before the token.
pub(super) fn literal(builder: &mut Builder<'_>, token: Token<'_>, is_negative: bool) -> Literal {
    match token.kind {
        TokenKind::String => Literal::String(unquote(token.text).unwrap_or_default().into()),
        TokenKind::TrueKw => Literal::Bool(true),
        TokenKind::FalseKw => Literal::Bool(false),
        _ => {
            let number = number(token.text, is_negative);
            if number.is_none() {
                let message = "this number does not fit in the 64 bits of an `Int`";
                builder.past_limit(token.range, message);
            }
            Literal::Int(number.unwrap_or(0))
        }
    }
}

/// The digits of the least `Int` fit only with their sign.
fn number(digits: &str, is_negative: bool) -> Option<i64> {
    let magnitude: i128 = digits.parse().ok()?;
    let number = if is_negative { -magnitude } else { magnitude };
    number.try_into().ok()
}
