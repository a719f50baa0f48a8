//! The contents of the stale data sorts and aliases.
//!
//! Sorts may be recursive, so a query for one would have to walk all that it reaches. Here each is found from those
//! that it names.

use kernel::AtomSort;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::host::Editor;
use crate::body::{DeclKind, ItemKind, Ref, SortExpr, SortId};
use crate::components::each_component;
use crate::contents::{Content, Contents, Spot};
use crate::db::{Builtin, Item, Link, Linked};

impl Editor<'_> {
    pub(super) fn find_contents(&mut self, stale: &[Item]) {
        let db = &*self.db;
        let is_sort = |item: &Item| {
            matches!(
                item.body(db).kind,
                ItemKind::Data { .. } | ItemKind::Alias { .. }
            )
        };
        let sorts: Vec<Item> = stale.iter().copied().filter(is_sort).collect();
        let named = |item: Item| {
            item.links(db)
                .iter()
                .filter_map(Link::decl)
                .map(|decl| decl.item)
        };

        let mut found: FxHashMap<Item, Contents> = sorts
            .iter()
            .map(|&item| (item, Contents::default()))
            .collect();
        each_component(&sorts, named, |members| {
            let mut users: FxHashMap<Item, FxHashSet<Item>> = FxHashMap::default();
            for &member in members.iter() {
                for used in named(member) {
                    users.entry(used).or_default().insert(member);
                }
            }
            // Contents only grow, so this ends.
            let mut unsettled = members.to_vec();
            while let Some(member) = unsettled.pop() {
                let contents = contents_of(Linked::new(db, member), &found);
                if contents != found[&member] {
                    found.insert(member, contents);
                    unsettled.extend(users.get(&member).into_iter().flatten());
                }
            }
        });
        for (item, contents) in found {
            if *item.contents(self.db) != contents {
                item.set_contents(self.db).to(contents);
            }
        }
    }
}

/// What a sort holds, given what has been `found` so far of the stale ones.
fn contents_of(linked: Linked<'_>, found: &FxHashMap<Item, Contents>) -> Contents {
    let mut contents = found[&linked.item].clone();
    if linked.body.error.is_some() {
        contents.add(Content::Unknown, Spot::Anywhere);
    }
    let mut unvisited = outermost_parts(linked);
    while let Some((sort, spot)) = unvisited.pop() {
        match &linked.body[sort].kind {
            SortExpr::Missing => contents.add(Content::Unknown, Spot::Anywhere),
            SortExpr::Tuple(parts) => {
                unvisited.extend(parts.iter().map(|&part| (part, Spot::Anywhere)))
            }
            SortExpr::Abstraction(_, body) => unvisited.push((*body, Spot::Anywhere)),
            SortExpr::Named(Ref::Local(parameter), _) => {
                contents.add(Content::Parameter(parameter.0), spot)
            }
            SortExpr::Named(Ref::Global(name), arguments) => match linked.link(*name) {
                Link::Builtin(Builtin::Atom) => {
                    contents.add(Content::Atoms(AtomSort::DEFAULT), spot)
                }
                Link::Builtin(Builtin::Option) => {
                    unvisited.extend(arguments.iter().map(|&it| (it, Spot::in_some())))
                }
                Link::Builtin(_) => {
                    unvisited.extend(arguments.iter().map(|&it| (it, Spot::Anywhere)))
                }
                Link::Decl(decl) if decl.kind == DeclKind::AtomSort => {
                    contents.add(Content::Atoms(AtomSort::new(decl.item.number())), spot);
                }
                Link::Decl(decl) => {
                    let inner = found
                        .get(&decl.item)
                        .unwrap_or_else(|| decl.item.contents(linked.db));
                    for (content, inside) in inner.iter() {
                        let spot = inside.within(spot);
                        match content {
                            Content::Atoms(_) | Content::Unknown => contents.add(content, spot),
                            Content::Parameter(n) => {
                                unvisited.extend(arguments.get(n as usize).map(|&it| (it, spot)))
                            }
                        }
                    }
                }
                Link::Ambiguous(_) | Link::Unknown | Link::Excused => {
                    contents.add(Content::Unknown, Spot::Anywhere)
                }
            },
        }
    }
    contents
}

/// The fields of a data sort, or the meaning of an alias.
fn outermost_parts(linked: Linked<'_>) -> Vec<(SortId, Spot)> {
    let mut parts = Vec::new();
    match &linked.body.kind {
        ItemKind::Alias { sort } => parts.push((*sort, Spot::Whole)),
        ItemKind::Data { variants } => {
            for (constructor, fields) in linked.own_constructors().zip(variants) {
                parts.extend(
                    fields
                        .iter()
                        .map(|&field| (field, Spot::of_field(constructor, fields.len()))),
                );
            }
        }
        _ => {}
    }
    parts
}
