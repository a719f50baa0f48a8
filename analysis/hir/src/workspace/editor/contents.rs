//! The contents of the stale data sorts and aliases.
//!
//! Sorts may be recursive, so a query for one would have to walk all that it reaches. Here each is
//! found from those that it names.

use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::Editor;
use crate::body::{ItemKind, LocalKind, Ref, SortExpr, SortExprId};
use crate::db::Db;
use crate::item::{AtomSort, Constructor, Content, Contents, Decl, Item, Link, Spot};
use crate::linked::Linked;
use crate::name::Builtin;
use crate::outline::DeclKind;
use crate::workspace::components::components;

/// What is known so far of the contents of the stale sorts.
type Found = FxHashMap<Item, Contents>;

impl Editor<'_> {
    pub(super) fn find_contents(&mut self, sorts: &[Item]) {
        let db = &*self.db;
        let mut found: Found = sorts.iter().map(|&it| (it, Contents::default())).collect();
        for members in components(sorts, |item| named_items(db, item)) {
            settle(db, members, &mut found);
        }

        for (item, contents) in found {
            if *item.contents(self.db) != contents {
                item.set_contents(self.db).to(contents);
            }
        }
    }
}

fn named_items(db: &dyn Db, item: Item) -> impl Iterator<Item = Item> {
    let decls = item.links(db).values().filter_map(Link::decl);
    decls.map(|decl| decl.item)
}

/// Walks sorts that name each other until none grows. Contents only grow, so this ends.
fn settle(db: &dyn Db, members: Vec<Item>, found: &mut Found) {
    let mut users: FxHashMap<Item, FxHashSet<Item>> = FxHashMap::default();
    for &member in &members {
        for used in named_items(db, member) {
            users.entry(used).or_default().insert(member);
        }
    }

    let mut unsettled = members;
    while let Some(member) = unsettled.pop() {
        let contents = Walk::contents_of(Linked::new(db, member), found);
        if contents != found[&member] {
            found.insert(member, contents);
            unsettled.extend(users.get(&member).into_iter().flatten());
        }
    }
}

/// A walk through the sorts that one data sort or alias writes.
struct Walk<'a> {
    linked: Linked<'a>,
    found: &'a Found,
    contents: Contents,
    unvisited: Vec<(SortExprId, Spot)>,
}

impl<'a> Walk<'a> {
    fn contents_of(linked: Linked<'a>, found: &'a Found) -> Contents {
        let mut walk = Walk {
            linked,
            found,
            contents: found[&linked.item].clone(),
            unvisited: Vec::new(),
        };
        if linked.outline.error.is_some() {
            walk.contents.add(Content::Unknown, Spot::Anywhere);
        }

        if let ItemKind::Alias { sort } = linked.body.kind {
            walk.visit_later(&[sort], Spot::Whole);
        }
        for (constructor, variant) in linked.own_constructors() {
            let spot = Spot::of_field(constructor, variant.fields.len());
            walk.visit_later(&variant.fields, spot);
        }

        while let Some((sort, spot)) = walk.unvisited.pop() {
            walk.visit(sort, spot);
        }
        walk.contents
    }

    fn visit_later(&mut self, sorts: &[SortExprId], spot: Spot) {
        for &sort in sorts {
            self.unvisited.push((sort, spot));
        }
    }

    fn visit(&mut self, sort: SortExprId, spot: Spot) {
        match &self.linked.body[sort].kind {
            // No data sort or alias may hold a function.
            SortExpr::Missing | SortExpr::Given(_) | SortExpr::Function { .. } => {
                self.contents.add(Content::Unknown, Spot::Anywhere)
            }
            SortExpr::Tuple { parts } => self.visit_later(parts, Spot::Anywhere),
            SortExpr::Abstraction { body, .. } => self.visit_later(&[*body], Spot::Anywhere),
            SortExpr::Named { name, arguments } => self.visit_named(*name, arguments, spot),
        }
    }

    fn visit_named(&mut self, name: Ref, arguments: &[SortExprId], spot: Spot) {
        let link = match name {
            Ref::Global(mention) => self.linked.link(mention),
            Ref::Local(local) => {
                if let LocalKind::SortParameter { index } = self.linked.body[local].kind {
                    self.contents.add(Content::Parameter(index), spot);
                }
                return;
            }
        };

        match link {
            Link::Builtin(Builtin::Atom) => {
                self.contents.add(Content::Atoms(AtomSort::Builtin), spot);
            }
            Link::Builtin(Builtin::Option) => {
                self.visit_later(arguments, Spot::Only(Constructor::Some));
            }
            Link::Builtin(_) => self.visit_later(arguments, Spot::Anywhere),
            Link::Decl(decl) => self.visit_declared(*decl, arguments, spot),
            Link::Ambiguous(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => {
                self.contents.add(Content::Unknown, Spot::Anywhere);
            }
        }
    }

    fn visit_declared(&mut self, decl: Decl, arguments: &[SortExprId], spot: Spot) {
        if decl.kind == DeclKind::AtomSort {
            let atoms = AtomSort::Declared(decl.item);
            self.contents.add(Content::Atoms(atoms), spot);
            return;
        }

        let inner = match self.found.get(&decl.item) {
            Some(so_far) => so_far,
            None => decl.item.contents(self.linked.db),
        };
        for (content, inside) in inner.iter() {
            let spot = inside.within(spot);
            match content {
                Content::Atoms(_) | Content::Unknown => self.contents.add(content, spot),
                Content::Parameter(index) => {
                    if let Some(&argument) = arguments.get(index as usize) {
                        self.unvisited.push((argument, spot));
                    }
                }
            }
        }
    }
}
