//! Items: the inputs of the database.

mod contents;
mod link;

use std::sync::Arc;

use la_arena::ArenaMap;
use salsa::plumbing::{AsId, FromId};
use syntax::Tree;

pub use contents::{AtomSort, Constructor, Content, Contents, Spot};
pub use link::{Decl, Link};

use crate::body::Body;
use crate::db::Db;
use crate::outline::{DeclKind, MentionId, Outline};

/// One top-level part of a file. It keeps its identity while its text is edited or moved.
#[salsa::input]
#[derive(Debug)]
pub struct Item {
    pub(crate) parsed: ParsedItem,
    /// What each of the outline's mentions means.
    pub links: Links,
    /// The items that depend on each other, if this is one of them. Queries go round a cycle at
    /// its first member.
    pub cycle: Option<Arc<[Item]>>,
    /// For a data sort or an alias, what its values can hold.
    pub contents: Contents,
    /// For a relation, its rules, in source order.
    pub rules: Vec<Item>,
    /// It never changes, so a query that asks is not run again when the item is edited.
    #[returns(copy)]
    pub is_in_prelude: bool,
}

/// The link of each of an item's mentions.
pub(crate) type Links = ArenaMap<MentionId, Link>;

/// All that follows from an item's text alone.
#[derive(PartialEq, Eq)]
pub struct ParsedItem {
    pub(crate) outline: Outline,
    pub(crate) draft: Draft,
}

/// What an item's body is made from.
#[derive(PartialEq, Eq)]
pub(crate) enum Draft {
    /// The body is the same whatever the links are. It is far smaller than the tree.
    Body(Body),
    /// The body depends on the links, so a query lowers this tree.
    Tree(Tree),
}

impl Item {
    pub fn outline(self, db: &dyn Db) -> &Outline {
        &self.parsed(db).outline
    }

    /// The name of this item, if it is one of the prelude's.
    pub fn name_in_prelude(self, db: &dyn Db) -> Option<&str> {
        if self.is_in_prelude(db) {
            Some(self.outline(db).name())
        } else {
            None
        }
    }

    /// Tells this item from all others, for a layer that does not know items. Numbers are small,
    /// and none is 0.
    pub fn number(self) -> u32 {
        // The upper bits count how often an id was freed, and that of an input never is.
        self.as_id().as_bits() as u32
    }

    /// The item whose [`Item::number`] is `number`.
    pub fn with_number(number: u32) -> Item {
        Item::from_id(salsa::Id::from_bits(number.into()))
    }

    /// The items of this item's cycle, or itself alone.
    pub fn group<'a>(&'a self, db: &'a dyn Db) -> &'a [Item] {
        match self.cycle(db) {
            Some(cycle) => cycle,
            None => std::slice::from_ref(self),
        }
    }

    /// The relation that this rule concludes. It is one of that relation's rules only if the two are
    /// in one file.
    pub fn concluded_relation(self, db: &dyn Db) -> Option<Item> {
        let decl = self.links(db).get(self.outline(db).concluded()?)?.decl()?;
        (decl.kind == DeclKind::Relation).then_some(decl.item)
    }

    /// The items whose analysis that of this one needs. A relation and its rules need each other.
    pub fn dependencies(self, db: &dyn Db) -> impl Iterator<Item = Item> {
        let mentions = self.outline(db).mentions.values();
        let links = self.links(db).values();
        let named = mentions.zip(links).filter_map(move |(mention, link)| {
            let decl = link.decl()?;
            let is_needed = match decl.kind {
                // A data sort is known by its name, so it may be recursive.
                DeclKind::Data { .. } => false,
                DeclKind::Atom => decl.item != self,
                DeclKind::Constant
                | DeclKind::Function
                | DeclKind::Relation
                | DeclKind::Constructor { .. }
                | DeclKind::AtomSort
                | DeclKind::Alias => mention.is_used,
            };
            if is_needed { Some(decl.item) } else { None }
        });
        named
            .chain(self.given_functions(db))
            .chain(self.rules(db).iter().copied())
    }

    /// The functions that this rule may give to others by name.
    fn given_functions(self, db: &dyn Db) -> impl Iterator<Item = Item> {
        let rule = self.outline(db).rule.as_deref();
        let arguments = rule.into_iter().flat_map(|rule| &rule.bare_arguments);
        arguments.filter_map(move |argument| {
            let links = self.links(db);
            let callee = links.get(argument.callee)?.decl()?;
            let given = links.get(argument.name)?.decl()?;
            (callee.kind == DeclKind::Function && given.kind.is_callable()).then_some(given.item)
        })
    }
}
