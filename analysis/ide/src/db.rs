//! The inputs of the salsa database. Queries see one item and what its names are linked to, never a file or an offset.

use std::sync::Arc;

use kernel::Constructor;
use salsa::plumbing::AsId;
use smol_str::SmolStr;
use syntax::TextRange;

use crate::body::{Body, DeclKind, Key, MentionId, Namespace, Ref};
use crate::contents::Contents;

pub(crate) use salsa::Database as Db;

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct Database {
    pub(crate) storage: salsa::Storage<Database>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::input(singleton)]
pub(crate) struct Settings {
    /// The budget of each item, in steps.
    #[returns(copy)]
    pub(crate) fuel: u64,
}

#[salsa::input(debug)]
pub(crate) struct Item {
    pub(crate) body: Body,
    /// What each of the body's mentions means.
    pub(crate) links: Box<[Link]>,
    /// The items that depend on each other, if this is one of them. Queries go round a cycle at its first member.
    pub(crate) cycle: Option<Arc<[Item]>>,
    /// For a data sort or an alias, what its values can hold.
    pub(crate) contents: Contents,
}

/// One declared name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Decl {
    pub(crate) item: Item,
    pub(crate) index: u32,
    pub(crate) kind: DeclKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Decl(Decl),
    Builtin(Builtin),
    Ambiguous(Box<[Decl; 2]>),
    Unknown,
    /// Unknown, but an import that failed might have brought it.
    Excused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Atom,
    Bool,
    Int,
    String,
    List,
    Option,
    None,
    Some,
    Supp,
}

impl Builtin {
    pub(crate) const ALL: [(Namespace, &str, Builtin); 9] = [
        (Namespace::Sort, "Atom", Builtin::Atom),
        (Namespace::Sort, "Bool", Builtin::Bool),
        (Namespace::Sort, "Int", Builtin::Int),
        (Namespace::Sort, "String", Builtin::String),
        (Namespace::Sort, "List", Builtin::List),
        (Namespace::Sort, "Option", Builtin::Option),
        (Namespace::Constructor, "None", Builtin::None),
        (Namespace::Constructor, "Some", Builtin::Some),
        (Namespace::Value, "supp", Builtin::Supp),
    ];

    pub(crate) fn called(key: &Key) -> Option<Builtin> {
        Builtin::ALL
            .iter()
            .find(|(namespace, name, _)| key.namespace == *namespace && key.name == *name)
            .map(|it| it.2)
    }
}

impl Link {
    pub(crate) fn decl(&self) -> Option<Decl> {
        if let Link::Decl(decl) = self {
            Some(*decl)
        } else {
            None
        }
    }
}

impl Item {
    /// Tells this item's atoms and constructors from those of other items. What is built in has the number 0.
    pub(crate) fn number(self) -> u32 {
        self.as_id().index() + 1
    }

    /// The items of this item's cycle, or itself alone.
    pub(crate) fn group<'a>(&'a self, db: &'a dyn Db) -> &'a [Item] {
        self.cycle(db)
            .as_deref()
            .unwrap_or(std::slice::from_ref(self))
    }
}

impl Decl {
    pub(crate) fn range(self, db: &dyn Db) -> TextRange {
        self.item.body(db).declarations[self.index as usize].range
    }

    pub(crate) fn key(self, db: &dyn Db) -> &Key {
        let body = self.item.body(db);
        &body[body.declarations[self.index as usize].mention].key
    }

    pub(crate) fn is_definition(self) -> bool {
        matches!(self.kind, DeclKind::Constant | DeclKind::Function)
    }
}

/// An item with its links.
#[derive(Clone, Copy)]
pub(crate) struct Linked<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) item: Item,
    pub(crate) body: &'db Body,
    pub(crate) links: &'db [Link],
}

impl<'db> Linked<'db> {
    pub(crate) fn new(db: &'db dyn Db, item: Item) -> Linked<'db> {
        Linked {
            db,
            item,
            body: item.body(db),
            links: item.links(db),
        }
    }

    pub(crate) fn link(self, mention: MentionId) -> &'db Link {
        &self.links[mention.index()]
    }

    pub(crate) fn decl(self, target: Ref) -> Option<Decl> {
        if let Ref::Global(mention) = target {
            self.link(mention).decl()
        } else {
            None
        }
    }

    pub(crate) fn name(self, mention: MentionId) -> &'db SmolStr {
        &self.body[mention].key.name
    }

    /// The declaration at `index` of this item.
    pub(crate) fn own(self, index: usize) -> Decl {
        Decl {
            item: self.item,
            index: index as u32,
            kind: self.body.declarations[index].kind,
        }
    }

    /// The constructors that this item declares, in order.
    pub(crate) fn own_constructors(self) -> impl Iterator<Item = Constructor> {
        let declarations = self
            .body
            .declarations
            .iter()
            .filter(|it| matches!(it.kind, DeclKind::Constructor { .. }));
        declarations
            .map(move |it| Constructor::new(self.name(it.mention).as_str(), self.item.number()))
    }

    /// The items whose analysis that of this one needs. A data sort is known by its name, so it may be recursive.
    pub(crate) fn dependencies(self) -> impl Iterator<Item = Item> {
        self.body
            .mentions
            .iter()
            .zip(self.links)
            .filter_map(move |(mention, link)| {
                let decl = link.decl()?;
                let is_needed = match decl.kind {
                    DeclKind::Data { .. } => false,
                    DeclKind::Atom => decl.item != self.item,
                    _ => mention.is_used,
                };
                is_needed.then_some(decl.item)
            })
    }
}
