//! The definitions that are α-equivalent to a term.

use hir::body::{ExprId, LocalId};
use hir::{DeclKind, FileRange, Item};
use kernel::Value;
use rustc_hash::FxHashMap;
use semantics::Semantics;
use smol_str::SmolStr;
use syntax::TextSize;

/// A definition that is α-equivalent to some term.
pub(crate) struct Equivalent {
    pub(crate) name: SmolStr,
    pub(crate) place: FileRange,
    /// Its item, unless it is a local binding.
    pub(crate) item: Option<Item>,
}

/// The other constants that `item` can name whose values are among `values`, in source order.
pub(crate) fn equivalent_constants(
    sema: &Semantics,
    item: Item,
    values: &[&Value],
) -> Vec<Equivalent> {
    if values.is_empty() {
        return Vec::new();
    }

    let mut found = Vec::new();
    for (key, decl) in sema.workspace().visible(item) {
        if decl.kind == DeclKind::Constant
            && decl.item != item
            && let Some(value) = sema.constant_value(decl.item)
            && values.contains(&&value)
        {
            found.push(Equivalent {
                name: key.name.clone(),
                place: sema.locate_decl(decl),
                item: Some(decl.item),
            });
        }
    }
    found.sort_by_key(|it| it.place.sort_key());
    found
}

/// The definitions that are α-equivalent to a term that `binder` heads.
pub(crate) fn equivalents_of_binder(
    sema: &Semantics,
    item: Item,
    binder: LocalId,
) -> Vec<Equivalent> {
    let body = sema.body(item);
    let offset = body[binder].range.start();
    equivalent_definitions(sema, item, offset, &body.headed_by(binder))
}

/// The definitions and `let` bindings, visible at `offset` of `item`, that are α-equivalent to one
/// of `terms`.
pub(crate) fn equivalent_definitions(
    sema: &Semantics,
    item: Item,
    offset: TextSize,
    terms: &[ExprId],
) -> Vec<Equivalent> {
    let body = sema.body(item);
    let denotations = sema.denotations(item);
    let values: Vec<&Value> = terms.iter().filter_map(|&it| denotations.get(it)).collect();

    let mut visible: FxHashMap<&str, LocalId> = FxHashMap::default();
    for (id, local) in body.locals_in_scope(offset) {
        visible.insert(&local.name, id);
    }

    let mut found = equivalent_constants(sema, item, &values);
    found.retain(|it| !visible.contains_key(it.name.as_str()));
    for (binder, value) in body.recursive_bindings() {
        let name = &body[binder].name;
        if visible.get(name.as_str()) == Some(&binder)
            && !body[value].range.contains_inclusive(offset)
            && denotations
                .get(value)
                .is_some_and(|it| values.contains(&it))
        {
            found.push(Equivalent {
                name: name.clone(),
                place: sema.locate(item, body[binder].range),
                item: None,
            });
        }
    }
    found.sort_by_key(|it| it.place.sort_key());
    found
}
