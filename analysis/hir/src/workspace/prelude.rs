//! The prelude: a file of `.nom` that is built in, and that every other one sees.

use syntax::Language;

use super::parsed::Parsed;

/// The text of the prelude.
pub const PRELUDE: &str = include_str!("prelude.nom");

pub(super) fn parsed() -> Parsed {
    Parsed::new(Language::Nom, PRELUDE.to_owned())
}
