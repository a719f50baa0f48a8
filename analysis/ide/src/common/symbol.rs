//! The class of a name: a declaration or untied binder, the binders tied to it, and all their
//! occurrences.

use hir::body::{LocalId, Occurrence, Ref};
use hir::{Decl, FileId, FilePosition, FileRange, Item, Key, Link};
use semantics::Semantics;
use syntax::{Language, TextRange};

use super::cursor::occurrence_at;

/// What heads a class.
#[derive(Clone)]
pub(crate) enum Symbol {
    Local(Item, LocalId),
    Declared(Decl),
    /// A free name of a `.lam` file.
    Free(FileId, Key),
}

/// An item that may hold occurrences of a symbol, with its name for it.
#[derive(Clone, Copy)]
pub(crate) struct User {
    pub(crate) item: Item,
    pub(crate) name: Ref,
}

impl Symbol {
    /// The class at `position`, and the range of the name there.
    pub(crate) fn at(sema: &Semantics, position: FilePosition) -> Option<(Symbol, TextRange)> {
        let (item, occurrence) = occurrence_at(sema, position)?;
        let symbol = match occurrence.target {
            Ref::Global(_) if occurrence.is_declaration => {
                let mut own = sema.linked(item).own_decls();
                Symbol::Declared(own.find(|it| it.range(sema.db()) == occurrence.range)?)
            }
            Ref::Global(_) => Symbol::of(sema, item, occurrence.target)?,
            Ref::Local(_) => Symbol::of(sema, item, sema.ties(item).head(occurrence.target))?,
        };
        Some((symbol, sema.locate(item, occurrence.range).range))
    }

    /// What `name` refers to lexically.
    pub(crate) fn of(sema: &Semantics, item: Item, name: Ref) -> Option<Symbol> {
        if let Ref::Local(local) = name {
            return Some(Symbol::Local(item, local));
        }

        let linked = sema.linked(item);
        match (linked.decl(name), linked.outline.language) {
            (Some(decl), _) => Some(Symbol::Declared(decl)),
            (None, Language::Lam) => Some(Symbol::Free(sema.file_of(item), linked.key_of(name))),
            (None, Language::Nom) => None,
        }
    }

    pub(crate) fn decl(&self) -> Option<Decl> {
        match *self {
            Symbol::Declared(decl) => Some(decl),
            Symbol::Local(..) | Symbol::Free(..) => None,
        }
    }

    /// The file that the class starts in, and its name.
    pub(crate) fn home_and_key(&self, sema: &Semantics) -> (FileId, Key) {
        match self {
            Symbol::Local(item, local) => (sema.file_of(*item), sema.body(*item)[*local].key()),
            Symbol::Declared(decl) => (sema.file_of(decl.item), decl.key(sema.db()).clone()),
            Symbol::Free(file, key) => (*file, key.clone()),
        }
    }

    /// Where the declaration or the binder is written.
    pub(crate) fn head(&self, sema: &Semantics) -> Option<FileRange> {
        match *self {
            Symbol::Local(item, local) => Some(sema.locate(item, sema.body(item)[local].range)),
            Symbol::Declared(decl) => Some(sema.locate_decl(decl)),
            Symbol::Free(..) => None,
        }
    }

    /// The users in all files, or `only_in` one. Those of a file are in order.
    pub(crate) fn users(&self, sema: &Semantics, only_in: Option<FileId>) -> Vec<User> {
        if let Symbol::Local(item, local) = *self {
            let name = Ref::Local(local);
            return vec![User { item, name }];
        }

        let (home, key) = self.home_and_key(sema);
        let mut users = Vec::new();
        for file in sema.workspace().files_seeing(home) {
            if only_in.is_some_and(|only| only != file) {
                continue;
            }
            for item in sema.workspace().mentioning_in_order(file, &key) {
                users.extend(self.as_user(sema, item, &key));
            }
        }
        users
    }

    /// The occurrences of this class in one of its users.
    pub(crate) fn occurrences_in(&self, sema: &Semantics, user: User) -> Vec<Occurrence> {
        let linked = sema.linked(user.item);
        let ties = sema.ties(user.item);
        let decl = self.decl();
        let means_this = linked.decl(user.name) == decl;
        let declares_this = |range| {
            decl.is_some_and(|decl| decl.item == user.item && decl.range(linked.db) == range)
        };

        let is_in_class = |occurrence: &Occurrence| match occurrence.target {
            // A name that is declared twice has two classes, and its uses belong to the first.
            Ref::Global(_) if occurrence.is_declaration => declares_this(occurrence.range),
            target => means_this && ties.head(target) == user.name,
        };
        let occurrences = linked.body.occurrences.iter().copied();
        occurrences.filter(is_in_class).collect()
    }

    fn as_user(&self, sema: &Semantics, item: Item, key: &Key) -> Option<User> {
        let linked = sema.linked(item);
        let (mention, _) = linked
            .outline
            .mentions
            .iter()
            .find(|(_, it)| it.key == *key)?;
        let link = linked.link(mention);
        let is_user = match self.decl() {
            Some(decl) => *link == Link::Decl(decl) || decl.item == item,
            None => link.decl().is_none(),
        };
        if !is_user {
            return None;
        }

        let name = Ref::Global(mention);
        Some(User { item, name })
    }
}
