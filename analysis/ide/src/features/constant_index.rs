//! The constants that a file can name, by the hash of their values, for a walk through its items in order.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use kernel::Value;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;
use syntax::Language;

use crate::Snapshot;
use crate::body::DeclKind;
use crate::db::{Decl, Item};
use crate::workspace::Place;

pub(super) struct ConstantIndex<'a> {
    snapshot: &'a Snapshot,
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
    pub(super) fn new(snapshot: &'a Snapshot, item: Item) -> ConstantIndex<'a> {
        let workspace = &snapshot.workspace;
        let file = workspace.file(workspace.places[&item].file);
        let mut constants: Vec<Decl> = match file.language {
            Language::Nom => workspace.visible(item).map(|(_, decl)| decl).collect(),
            Language::Lam => file.declared.values().flatten().copied().collect(),
        };
        constants.retain(|decl| decl.kind == DeclKind::Constant);
        constants.sort_by_cached_key(|&decl| snapshot.declaration(decl).sort_key());

        let mut by_hash: FxHashMap<u64, VecDeque<(Decl, Value)>> = FxHashMap::default();
        for decl in constants {
            if let Some(value) = snapshot.value_of_constant(decl.item) {
                by_hash
                    .entry(FxBuildHasher.hash_one(&value))
                    .or_default()
                    .push_back((decl, value));
            }
        }
        ConstantIndex { snapshot, by_hash }
    }

    /// The first constants, up to `most`, that `item` can name and that are α-equivalent to `value`.
    pub(super) fn names_for(&mut self, item: Item, value: &Value, most: usize) -> Vec<&'a SmolStr> {
        let snapshot = self.snapshot;
        let mut names = Vec::new();
        let Some(candidates) = self.by_hash.get_mut(&FxBuildHasher.hash_one(value)) else {
            return names;
        };
        let mut next = 0;
        while let Some((decl, candidate)) = candidates.get(next).filter(|_| names.len() < most) {
            match visibility(snapshot, *decl, snapshot.workspace.places[&item]) {
                Visibility::NotYetDefined => break,
                Visibility::Gone => {
                    candidates.remove(next);
                    continue;
                }
                Visibility::Visible if candidate == value => {
                    names.push(&decl.key(&snapshot.db).name)
                }
                Visibility::Visible | Visibility::Hidden => {}
            }
            next += 1;
        }
        names
    }
}

fn visibility(snapshot: &Snapshot, constant: Decl, user: Place) -> Visibility {
    let workspace = &snapshot.workspace;
    let file = workspace.file(user.file);
    if file.language == Language::Nom {
        return Visibility::Visible;
    }
    let index_of = |decl: Decl| workspace.places[&decl.item].index;
    let is_in_let = |decl: Decl| file.entries[index_of(decl) as usize].let_start.is_some();
    if index_of(constant) > user.index {
        return Visibility::NotYetDefined;
    }
    if !file.sees(user.index, index_of(constant)) {
        return Visibility::Gone;
    }
    match workspace
        .resolve_at(user, constant.key(&snapshot.db), None)
        .decl()
    {
        Some(meant) if meant == constant => Visibility::Visible,
        Some(meant) if is_in_let(meant) && !is_in_let(constant) => Visibility::Hidden,
        _ => Visibility::Gone,
    }
}
