//! The text between backticks: where it ends, and the tokens of a template and of a quotation.
//!
//! A tree keeps that text whole, but for each `$(..)`. Its tokens depend on the notations in scope,
//! and so are found later, by [`Signs`].

mod extent;
mod signs;
mod template;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

pub(crate) use extent::{Opening, extent, plain_length};
pub use signs::{QuotedKind, QuotedToken, SignId, Signs, Unknowns, possible_names, quoted_tokens};
pub use template::{Piece, PieceKind, template_pieces};

/// Whether `c` is one of Unicode's opening brackets.
pub fn opens_bracket(c: char) -> bool {
    use GeneralCategory::{InitialPunctuation, OpenPunctuation};
    matches!(c.general_category(), OpenPunctuation | InitialPunctuation) || matches!(c, '⌜' | '⌞')
}

/// Whether `c` is one of Unicode's closing brackets.
pub fn closes_bracket(c: char) -> bool {
    use GeneralCategory::{ClosePunctuation, FinalPunctuation};
    matches!(c.general_category(), ClosePunctuation | FinalPunctuation) || matches!(c, '⌝' | '⌟')
}

/// Whether `c` is a sign by itself where it stands directly before a hole, as in `λx`.
fn may_split_off(c: char) -> bool {
    c.is_alphabetic() && matches!(c, 'Α'..='Ͽ' | 'ƛ')
}
