//! Where a constructor, a function or a relation is used by its notation, and not by its name.

use hir::notation::notation_of;
use hir::{Decl, FileId, FileRange, Item};
use semantics::Semantics;

use super::symbol::Symbol;

/// The declarations of the notations whose head is `decl`.
pub(crate) fn notations_of(sema: &Semantics, decl: Decl) -> Vec<Item> {
    let users = Symbol::Declared(decl).users(sema, None).into_iter();
    let notations = users
        .map(|user| user.item)
        .filter(|&it| sema.outline(it).is_notation);
    let has_head = |&item: &Item| {
        notation_of(sema.db(), item)
            .as_ref()
            .is_ok_and(|it| it.head.decl() == Some(decl))
    };
    notations.filter(has_head).collect()
}

/// Each use of one of `notations`, in all files or `only_in` one: its item, and its first sign or
/// else the whole phrase.
pub(crate) fn uses_of_notations(
    sema: &Semantics,
    notations: &[Item],
    only_in: Option<FileId>,
) -> Vec<(Item, FileRange)> {
    let homes = notations.iter().map(|&it| sema.file_of(it));
    let mut files: Vec<FileId> = homes
        .flat_map(|home| sema.workspace().files_seeing(home))
        .collect();
    files.retain(|&file| only_in.is_none_or(|only| only == file));
    files.sort();
    files.dedup();

    let mut uses = Vec::new();
    for entry in files.into_iter().flat_map(|file| sema.file(file).entries()) {
        if sema.outline(entry.item).has_quotations {
            let all = sema.body(entry.item).notation_uses().iter();
            let wanted = all.filter(|it| notations.contains(&it.notation));
            uses.extend(wanted.map(|it| (entry.item, sema.locate(entry.item, it.range))));
        }
    }
    uses.sort_by_key(|(_, place)| place.sort_key());
    uses
}
