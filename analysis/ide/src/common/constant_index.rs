//! The constants that a file can name, by the hash of their values, for a walk through its items
//! in order.

use std::collections::VecDeque;

use hir::workspace::Place;
use hir::{Decl, DeclKind, Item};
use kernel::Value;
use rustc_hash::FxHashMap;
use semantics::{Semantics, term_hash};
use smol_str::SmolStr;
use syntax::{Language, Switch};

use super::quick_value::term_to_compare;

/// With more definitions than this, a λ file has them compared as they are written.
const MOST_NORMALISED: usize = 500;

/// Drops each constant once the walk has passed the last item that can name it.
pub(crate) struct ConstantIndex<'a> {
    sema: &'a Semantics,
    /// Each list is in source order, with what a λ file imports first.
    by_hash: FxHashMap<u64, VecDeque<(Decl, Value)>>,
}

/// How a constant stands to an item.
enum Visibility {
    Visible,
    /// A later item may be able to name it.
    Hidden,
    /// Neither this item nor any later one can name it.
    Gone,
    NotYetDefined,
}

impl<'a> ConstantIndex<'a> {
    /// The index for the file of `item`.
    pub(crate) fn new(sema: &'a Semantics, item: Item) -> ConstantIndex<'a> {
        let id = sema.file_of(item);
        let mut constants: Vec<Decl> = Vec::new();
        let language = sema.file(id).language();
        match language {
            Language::Nom => {
                let visible = sema.workspace().visible(item);
                constants.extend(visible.into_iter().map(|(_, decl)| decl));
            }
            Language::Lam => {
                for file in sema.workspace().with_imported([id]) {
                    let file = sema.file(file);
                    constants.extend(file.declared().flat_map(|it| file.declarations(it)));
                }
            }
        }
        constants.retain(|decl| decl.kind == DeclKind::Constant);
        constants.sort_by_cached_key(|&decl| {
            let place = sema.locate_decl(decl);
            (
                language == Language::Lam && place.file == id,
                place.sort_key(),
            )
        });

        let normalises = language == Language::Lam && constants.len() <= MOST_NORMALISED;
        let mut by_hash: FxHashMap<u64, VecDeque<(Decl, Value)>> = FxHashMap::default();
        for decl in constants {
            let normal = normalises.then(|| normal_form(sema, decl.item)).flatten();
            if let Some(value) = normal.or_else(|| sema.constant_value(decl.item)) {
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

fn normal_form(sema: &Semantics, definition: Item) -> Option<Value> {
    let normal = sema
        .contained(|| sema.quick_normal_form(definition))
        .ok()??;
    term_to_compare(normal)
}

fn visibility(sema: &Semantics, constant: Decl, user: Place) -> Visibility {
    let workspace = sema.workspace();
    let file = workspace.file(user.file);
    if file.language() == Language::Nom {
        return Visibility::Visible;
    }

    let link = || workspace.resolve_at(user, constant.key(sema.db()), None);
    let index_of = |decl: Decl| workspace.place(decl.item).index;
    let is_imported = |decl: Decl| sema.file_of(decl.item) != user.file;
    if is_imported(constant) || file.dialect().switches.has(Switch::Forward) {
        let is_meant = link().decl() == Some(constant);
        return if is_meant {
            Visibility::Visible
        } else {
            Visibility::Hidden
        };
    }
    if index_of(constant) > user.index {
        return Visibility::NotYetDefined;
    }
    if !file.sees(user.index, index_of(constant)) {
        return Visibility::Gone;
    }

    let is_in_let = |decl: Decl| file.entries()[index_of(decl) as usize].let_start.is_some();
    match link().decl() {
        Some(meant) if meant == constant => Visibility::Visible,
        Some(meant) if is_imported(meant) => Visibility::Hidden,
        Some(meant) if is_in_let(meant) && !is_in_let(constant) => Visibility::Hidden,
        Some(_) | None => Visibility::Gone,
    }
}
