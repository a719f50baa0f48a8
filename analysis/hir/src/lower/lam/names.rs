//! The words of a λ file whose reading depends on what is defined, there or in its imports.

use smallvec::{SmallVec, smallvec};
use syntax::{Switch, TextRange, TextSize, Token, TokenKind};

use crate::body::{Expr, ExprId, Literal, LocalKind, is_numeral, is_run_of_letters};
use crate::item::Link;
use crate::lower::builder::Builder;
use crate::name::Namespace;

/// Whether `word` is the `print` of `print t`, which no import defines.
pub(super) fn is_print_word(builder: &mut Builder<'_>, word: Token<'_>) -> bool {
    word.kind == TokenKind::EvalKw && is_undefined(builder, word)
}

/// The names that `word` is: itself, or under `letters` perhaps each of its letters.
pub(super) fn in_word<'a>(builder: &mut Builder<'_>, word: Token<'a>) -> SmallVec<[Token<'a>; 1]> {
    if !builder.outline.switches.has(Switch::Letters) || !is_run_of_letters(word.text) {
        return smallvec![word];
    }
    let local = builder.local_of(word);
    if local.is_some_and(|it| builder.body[it].kind == LocalKind::Recursive) {
        return smallvec![word];
    }

    let letters = letters_of(word);
    match builder.link_of_value(word) {
        Some(Link::Unknown) => letters,
        Some(_) => smallvec![word],
        None => {
            for &letter in &letters {
                builder.may_use(letter);
            }
            smallvec![word]
        }
    }
}

/// A use of `name`, or under `numerals` perhaps a number.
pub(super) fn operand(builder: &mut Builder<'_>, name: Token<'_>) -> ExprId {
    let is_number = builder.outline.switches.has(Switch::Numerals)
        && is_numeral(name.text)
        && builder.local_of(name).is_none()
        && is_undefined(builder, name);

    let kind = if is_number && let Ok(number) = name.text.parse() {
        Expr::Literal(Literal::Int(number))
    } else {
        Expr::Name(builder.refer(Namespace::Value, name))
    };
    builder.expr(kind, name.range)
}

/// In the first step every name may be defined.
fn is_undefined(builder: &mut Builder<'_>, name: Token<'_>) -> bool {
    let link = builder.link_of_value(name);
    link.is_some_and(|link| link.decl().is_none())
}

fn letters_of(word: Token<'_>) -> SmallVec<[Token<'_>; 1]> {
    let letter_at = |(index, letter): (usize, char)| Token {
        kind: TokenKind::Name,
        text: &word.text[index..index + letter.len_utf8()],
        range: TextRange::at(
            word.range.start() + TextSize::new(index as u32),
            TextSize::of(letter),
        ),
    };
    word.text.char_indices().map(letter_at).collect()
}
