//! New names for locals, and whether their sorts survive them.

use hir::body::{Local, LocalId};
use hir::{Item, Key, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::Semantics;
use smol_str::{SmolStr, format_smolstr};
use syntax::{Language, is_capital_variable};

/// Hands out names that mean nothing anywhere in an item.
pub(crate) struct FreshNames<'a> {
    sema: &'a Semantics,
    item: Item,
    taken: FxHashSet<SmolStr>,
    last_number: FxHashMap<SmolStr, u32>,
}

impl<'a> FreshNames<'a> {
    pub(crate) fn new(sema: &'a Semantics, item: Item) -> FreshNames<'a> {
        let mut names = FreshNames {
            sema,
            item,
            taken: FxHashSet::default(),
            last_number: FxHashMap::default(),
        };
        names.avoid_those_of(item);
        names
    }

    pub(crate) fn avoid_those_of(&mut self, item: Item) {
        for local in self.sema.body(item).locals.values() {
            self.taken.insert(local.name.clone());
        }
        for mention in self.sema.outline(item).mentions.values() {
            self.taken.insert(mention.key.name.clone());
        }
    }

    pub(crate) fn is_fresh(&self, namespace: Namespace, name: &SmolStr) -> bool {
        // No declaration of a value has a capital, but a constructor may be in the way of one.
        let is_nom = self.sema.outline(self.item).language == Language::Nom;
        let is_capital = is_nom && namespace == Namespace::Value && is_capital_variable(name);
        let namespace = if is_capital {
            Namespace::Constructor
        } else {
            namespace
        };
        let key = Key::new(namespace, name.clone());
        let meaning = self.sema.workspace().resolve(self.item, &key);
        let is_sign = self.sema.grammar(self.item).signs.find(name).is_some();
        !self.taken.contains(name) && !is_sign && meaning.is_unknown()
    }

    /// A new name for `local`: its own, with a number.
    pub(crate) fn for_local(&mut self, local: &Local) -> SmolStr {
        self.numbered(local.namespace(), &local.name)
    }

    /// `name` plus the smallest number from 1 that is neither in scope nor used in the item.
    pub(crate) fn numbered(&mut self, namespace: Namespace, name: &SmolStr) -> SmolStr {
        loop {
            let number = self.last_number.entry(name.clone()).or_default();
            *number += 1;

            let candidate = format_smolstr!("{name}{number}");
            if self.is_fresh(namespace, &candidate) {
                self.taken.insert(candidate.clone());
                return candidate;
            }
        }
    }
}

/// The locals whose atom sorts would change if the `detached` binders got new names.
pub(crate) fn locals_that_lose_sorts(
    sema: &Semantics,
    item: Item,
    detached: &FxHashSet<LocalId>,
) -> Vec<LocalId> {
    let before = sema.inference(item);
    let has_sort_by_name =
        |&binder: &LocalId| before.reuses_atom(binder) && before.of_local(binder).names_atom_sort();
    if !detached.iter().any(has_sort_by_name) {
        return Vec::new();
    }

    let after = sema.inference_with(item, &|binder| detached.contains(&binder));
    let has_changed = |&local: &LocalId| {
        before.of_local(local).as_atom_sort() != after.of_local(local).as_atom_sort()
    };
    sema.body(item).local_ids().filter(has_changed).collect()
}
