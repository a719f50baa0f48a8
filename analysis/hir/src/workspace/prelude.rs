//! The prelude: a file of `.nom` that is built in, and that every other one sees.

use syntax::Language;

use super::parsed::Parsed;

/// The text of the prelude.
pub const PRELUDE: &str = include_str!("prelude.nom");

pub(super) fn parsed() -> Parsed {
    let mut parsed = Parsed::new(Language::Nom, PRELUDE.to_owned());
    for item in &mut parsed.items {
        item.parsed.outline.is_in_prelude = true;
    }
    parsed
}
