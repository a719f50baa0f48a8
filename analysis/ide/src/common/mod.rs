//! What several features need. Nothing here is a feature itself.

pub(crate) mod constant_index;
pub(crate) mod cursor;
pub(crate) mod describe;
pub(crate) mod equivalents;
pub(crate) mod evidence;
pub(crate) mod fresh_names;
pub(crate) mod implied_freshness;
pub(crate) mod letters;
mod name_kind;
pub(crate) mod new_arms;
pub(crate) mod notation_uses;
pub(crate) mod proofs;
pub(crate) mod quick_value;
pub(crate) mod quoted_cursor;
pub(crate) mod symbol;

pub use name_kind::NameKind;

/// Whether `name` holds the letters of `query` in order, in either case.
pub(crate) fn is_subsequence(query: &str, name: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    let mut wanted = query.chars().flat_map(char::to_lowercase);
    wanted.all(|wanted| letters.any(|letter| letter == wanted))
}
