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
use crate::linked::Linked;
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
    /// Those of its file.
    #[returns(copy)]
    pub notations: Notations,
    /// For an item with quotations whose text tells too roughly what it depends on.
    pub(crate) uses: Option<Arc<Uses>>,
}

/// The notations that one file sees.
#[salsa::input]
#[derive(Debug)]
pub struct Notations {
    /// Their declarations, the imported ones first.
    pub items: Vec<Item>,
    /// The functions and relations that they stand for.
    pub(crate) callees: Vec<Item>,
    #[returns(copy)]
    pub(crate) has_failed_import: bool,
}

/// What an item depends on, once its quotations are read.
#[derive(Debug, PartialEq, Eq)]
pub struct Uses {
    pub(crate) items: Vec<Item>,
    /// For a rule, what its conclusion calls.
    pub(crate) concluded: Option<Decl>,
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
    /// It depends on notations and sorts too. The body has all but the quotations.
    Quoting(Tree, Box<Body>),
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
        let decl = match self.outline(db).concluded() {
            Some(relation) => self.links(db).get(relation)?.decl()?,
            None => self.uses(db).as_ref()?.concluded?,
        };
        (decl.kind == DeclKind::Relation).then_some(decl.item)
    }

    /// The items whose analysis that of this one needs. A relation and its rules need each other.
    pub fn dependencies(self, db: &dyn Db) -> impl Iterator<Item = Item> {
        if self.outline(db).has_quotations {
            let linked = Linked::new(db, self);
            return needed(db, self, linked.outline, linked.links);
        }
        needed(db, self, self.outline(db), self.links(db))
    }

    /// All its dependencies, and perhaps more. This reads no quotation, and so runs no query.
    pub fn possible_dependencies(self, db: &dyn Db) -> impl Iterator<Item = Item> {
        self.dependencies_given(db, self.uses(db).as_ref())
    }

    /// The exact `uses`, or else what the text allows.
    pub(crate) fn dependencies_given<'a>(
        self,
        db: &'a dyn Db,
        uses: Option<&'a Arc<Uses>>,
    ) -> impl Iterator<Item = Item> {
        let outline = self.outline(db);
        let by_text = uses
            .is_none()
            .then(|| needed(db, self, outline, self.links(db)));
        let others: &[Item] = match uses {
            Some(uses) => &uses.items,
            None if outline.has_quotations => self.notations(db).callees(db),
            None => &[],
        };
        by_text.into_iter().flatten().chain(others.iter().copied())
    }
}

impl Linked<'_> {
    /// The dependencies of an item, by this reading of it.
    pub(crate) fn dependencies(self) -> impl Iterator<Item = Item> {
        needed(self.db, self.item, self.outline, self.links)
    }
}

fn needed<'a>(
    db: &'a dyn Db,
    item: Item,
    outline: &'a Outline,
    links: &'a Links,
) -> impl Iterator<Item = Item> + use<'a> {
    let mentions = outline.mentions.values();
    let named = mentions
        .zip(links.values())
        .filter_map(move |(mention, link)| {
            let decl = link.decl()?;
            let is_needed = match decl.kind {
                // A data sort is known by its name, so it may be recursive.
                DeclKind::Data { .. } => false,
                DeclKind::Atom => decl.item != item,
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
        .chain(given_functions(outline, links))
        .chain(item.rules(db).iter().copied())
}

/// The functions that a rule may give to others by name.
fn given_functions(outline: &Outline, links: &Links) -> impl Iterator<Item = Item> {
    let arguments = outline.rule.iter().flat_map(|rule| &rule.bare_arguments);
    arguments.filter_map(move |argument| {
        let callee = links.get(argument.callee)?.decl()?;
        let given = links.get(argument.name)?.decl()?;
        (callee.kind == DeclKind::Function && given.kind.is_callable()).then_some(given.item)
    })
}
