//! Find references: all occurrences of the class of a name.

use hir::{FileId, FilePosition, FileRange};
use semantics::Semantics;
use syntax::Language;

use crate::common::symbol::Symbol;

/// One occurrence of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub place: FileRange,
    /// Whether this is the declaration or binder that heads the class.
    pub is_declaration: bool,
}

pub(crate) fn references(
    sema: &Semantics,
    position: FilePosition,
    only_in: Option<FileId>,
) -> Vec<Reference> {
    let Some((symbol, _)) = Symbol::at(sema, position) else {
        return Vec::new();
    };
    let head = symbol.head(sema);

    let mut references = Vec::new();
    for user in symbol.users(sema, only_in) {
        for occurrence in symbol.occurrences_in(sema, user) {
            let place = sema.locate(user.item, occurrence.range);
            references.push(Reference {
                place,
                is_declaration: Some(place) == head,
            });
        }
    }
    references.sort_unstable_by_key(|reference| reference.place.sort_key());
    references
}

pub(crate) fn exporting_file(sema: &Semantics, position: FilePosition) -> Option<FileId> {
    let (symbol, _) = Symbol::at(sema, position)?;
    let item = symbol.decl()?.item;
    match sema.outline(item).language {
        Language::Nom => Some(sema.file_of(item)),
        Language::Lam => None,
    }
}
