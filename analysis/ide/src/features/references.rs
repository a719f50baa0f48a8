//! Find references: all occurrences of the class of a name, and the uses of its notations.

use hir::{FileId, FilePosition, FileRange};
use semantics::Semantics;

use crate::common::cursor::sign_at;
use crate::common::notation_uses::{notations_of, uses_of_notations};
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
        let sign = sign_at(sema, position);
        let uses = sign.map(|(_, sign)| uses_of_notations(sema, &[sign.notation], only_in));
        return uses
            .into_iter()
            .flatten()
            .map(|(_, place)| Reference {
                place,
                is_declaration: false,
            })
            .collect();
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
    // The signs are not the name, so they are not marked in the text with it.
    if only_in.is_none()
        && let Some(decl) = symbol.decl()
    {
        let uses = uses_of_notations(sema, &notations_of(sema, decl), None).into_iter();
        references.extend(uses.map(|(_, place)| Reference {
            place,
            is_declaration: false,
        }));
    }
    references.sort_unstable_by_key(|reference| reference.place.sort_key());
    references
}

pub(crate) fn exporting_file(sema: &Semantics, position: FilePosition) -> Option<FileId> {
    let (symbol, _) = Symbol::at(sema, position)?;
    let item = symbol.decl()?.item;
    let place = sema.workspace().place(item);
    let entry = sema.file(place.file).entries()[place.index as usize];
    entry.let_start.is_none().then_some(place.file)
}
