//! The constants that a file can name, by the hash of their values, for a walk through its items
//! in order.

use std::collections::VecDeque;

use hir::workspace::Place;
use hir::{Decl, DeclKind, Item};
use kernel::Value;
use rustc_hash::FxHashMap;
use semantics::{Semantics, term_hash};
use smol_str::SmolStr;
use syntax::Language;

/// Drops each constant once the walk has passed the last item that can name it.
pub(crate) struct ConstantIndex<'a> {
    sema: &'a Semantics,
    /// Each list is in source order.
    by_hash: FxHashMap<u64, VecDeque<(Decl, Value)>>,
}

/// How a constant stands to an item.
enum Visibility {
    Visible,
    /// A binding of the item's `let` hides it.
    Hidden,
    /// Neither this item nor any later one can name it.
    Gone,
    NotYetDefined,
}

impl<'a> ConstantIndex<'a> {
    /// The index for the file of `item`.
    pub(crate) fn new(sema: &'a Semantics, item: Item) -> ConstantIndex<'a> {
        let file = sema.file(sema.file_of(item));
        let mut constants: Vec<Decl> = Vec::new();
        match file.language() {
            Language::Nom => {
                let visible = sema.workspace().visible(item);
                constants.extend(visible.into_iter().map(|(_, decl)| decl));
            }
            Language::Lam => constants.extend(file.declared().flat_map(|it| file.declarations(it))),
        }
        constants.retain(|decl| decl.kind == DeclKind::Constant);
        constants.sort_by_cached_key(|&decl| sema.locate_decl(decl).sort_key());

        let mut by_hash: FxHashMap<u64, VecDeque<(Decl, Value)>> = FxHashMap::default();
        for decl in constants {
            if let Some(value) = sema.constant_value(decl.item) {
                let with_hash = by_hash.entry(term_hash(&value)).or_default();
                with_hash.push_back((decl, value));
            }
        }
        ConstantIndex { sema, by_hash }
    }

    /// The first constants, up to `most`, that `item` can name and that are α-equivalent to
    /// `value`.
    pub(crate) fn names_for(&mut self, item: Item, value: &Value, most: usize) -> Vec<&'a SmolStr> {
        let sema = self.sema;
        let mut names = Vec::new();
        let Some(candidates) = self.by_hash.get_mut(&term_hash(value)) else {
            return names;
        };

        let mut next = 0;
        while names.len() < most
            && let Some((decl, candidate)) = candidates.get(next)
        {
            match visibility(sema, *decl, sema.workspace().place(item)) {
                Visibility::NotYetDefined => break,
                Visibility::Gone => {
                    candidates.remove(next);
                }
                Visibility::Hidden => next += 1,
                Visibility::Visible => {
                    if candidate == value {
                        names.push(&decl.key(sema.db()).name);
                    }
                    next += 1;
                }
            }
        }
        names
    }
}

fn visibility(sema: &Semantics, constant: Decl, user: Place) -> Visibility {
    let workspace = sema.workspace();
    let file = workspace.file(user.file);
    if file.language() == Language::Nom {
        return Visibility::Visible;
    }

    let index_of = |decl: Decl| workspace.place(decl.item).index;
    if index_of(constant) > user.index {
        return Visibility::NotYetDefined;
    }
    if !file.sees(user.index, index_of(constant)) {
        return Visibility::Gone;
    }

    let is_in_let = |decl: Decl| file.entries()[index_of(decl) as usize].let_start.is_some();
    let link = workspace.resolve_at(user, constant.key(sema.db()), None);
    match link.decl() {
        Some(meant) if meant == constant => Visibility::Visible,
        Some(meant) if is_in_let(meant) && !is_in_let(constant) => Visibility::Hidden,
        Some(_) | None => Visibility::Gone,
    }
}
