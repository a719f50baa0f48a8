//! The class of a name: a declaration or untied binder, the binders tied to it, and all their occurrences.

use syntax::{Language, TextRange};

use crate::body::{Key, LocalId, MentionId, Occurrence, Ref};
use crate::db::{Decl, Item, Link};
use crate::{FileId, FilePosition, FileRange, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub place: FileRange,
    /// Whether this is the declaration or binder that heads the class.
    pub is_declaration: bool,
}

/// What heads a class.
#[derive(Clone)]
pub(crate) enum Symbol {
    Local(Item, LocalId),
    Declared(Decl),
    /// A free name of a `.lam` file.
    Free(FileId, Key),
}

impl Snapshot {
    /// The class of the name at `position`, in source order, across the workspace or in its own file.
    pub fn references(&self, position: FilePosition, only_in_file: bool) -> Vec<Reference> {
        let Some((symbol, _)) = self.symbol_at(position) else {
            return Vec::new();
        };
        let (head, mut references) = (self.head_of(&symbol), Vec::new());
        for (item, name) in self.users(&symbol, only_in_file.then_some(position.file)) {
            let places = self
                .class_in(item, name, &symbol)
                .map(|it| self.workspace.locate(item, it.range));
            references.extend(places.map(|place| Reference {
                place,
                is_declaration: Some(place) == head,
            }));
        }
        references.sort_unstable_by_key(|reference| reference.place.sort_key());
        references
    }

    /// The file that declares the name at `position`, if other files may use that name.
    pub fn exporting_file(&self, position: FilePosition) -> Option<FileId> {
        let (Symbol::Declared(decl), _) = self.symbol_at(position)? else {
            return None;
        };
        (decl.item.body(&self.db).language == Language::Nom)
            .then(|| self.workspace.places[&decl.item].file)
    }

    pub(crate) fn occurrence_at(&self, position: FilePosition) -> Option<(Item, Occurrence)> {
        let (item, offset) = self.item_at(position)?;
        Some((item, item.body(&self.db).occurrence_at(offset)?))
    }

    /// The class at `position`, and the range of the name there.
    pub(crate) fn symbol_at(&self, position: FilePosition) -> Option<(Symbol, TextRange)> {
        let (item, occurrence) = self.occurrence_at(position)?;
        let symbol = match occurrence.target {
            Ref::Global(_) if occurrence.is_declaration => {
                let linked = self.linked(item);
                Symbol::Declared(
                    linked.own(
                        linked
                            .body
                            .declarations
                            .iter()
                            .position(|it| it.range == occurrence.range)?,
                    ),
                )
            }
            Ref::Global(_) => self.symbol(item, occurrence.target)?,
            local => self.symbol(item, self.ties(item).head(local))?,
        };
        Some((symbol, self.workspace.locate(item, occurrence.range).range))
    }

    /// What `name` refers to lexically.
    pub(crate) fn symbol(&self, item: Item, name: Ref) -> Option<Symbol> {
        let linked = self.linked(item);
        match name {
            Ref::Local(local) => Some(Symbol::Local(item, local)),
            Ref::Global(mention) => match linked.link(mention) {
                Link::Decl(decl) => Some(Symbol::Declared(*decl)),
                _ if linked.body.language == Language::Nom => None,
                _ => Some(Symbol::Free(
                    self.workspace.places[&item].file,
                    linked.body[mention].key.clone(),
                )),
            },
        }
    }

    pub(crate) fn declaration(&self, decl: Decl) -> FileRange {
        self.workspace.locate(decl.item, decl.range(&self.db))
    }

    pub(crate) fn head_of(&self, symbol: &Symbol) -> Option<FileRange> {
        match *symbol {
            Symbol::Local(item, local) => Some(
                self.workspace
                    .locate(item, item.body(&self.db)[local].range),
            ),
            Symbol::Declared(decl) => Some(self.declaration(decl)),
            Symbol::Free(..) => None,
        }
    }

    /// The items that may hold occurrences of `symbol`, each with its name for it. Those of a file are in order.
    pub(crate) fn users(&self, symbol: &Symbol, only_in: Option<FileId>) -> Vec<(Item, Ref)> {
        let (home, key, link, own) = match symbol {
            Symbol::Local(item, local) => return vec![(*item, Ref::Local(*local))],
            Symbol::Declared(decl) => (
                self.workspace.places[&decl.item].file,
                decl.key(&self.db),
                Link::Decl(*decl),
                Some(decl.item),
            ),
            Symbol::Free(file, key) => (*file, key, Link::Unknown, None),
        };
        let files = self
            .workspace
            .files_seeing(home)
            .filter(|&file| only_in.is_none_or(|only| only == file));
        let items = files.flat_map(|file| self.workspace.mentioning_in_order(file, key));
        let name_in = |item: Item| {
            let linked = self.linked(item);
            let index = linked
                .body
                .mentions
                .iter()
                .position(|mention| mention.key == *key)?;
            (linked.links[index] == link || Some(item) == own)
                .then_some((item, Ref::Global(MentionId(index as u32))))
        };
        items.filter_map(name_in).collect()
    }

    /// The occurrences in `item` of the class of `symbol`, which it calls `name`.
    pub(crate) fn class_in(
        &self,
        item: Item,
        name: Ref,
        symbol: &Symbol,
    ) -> impl Iterator<Item = &Occurrence> {
        let (linked, ties) = (self.linked(item), self.ties(item));
        let decl = if let Symbol::Declared(decl) = symbol {
            Some(*decl)
        } else {
            None
        };
        linked
            .body
            .occurrences
            .iter()
            .filter(move |it| match it.target {
                // A name that is declared twice has two classes, and its uses belong to the first.
                Ref::Global(_) if it.is_declaration => {
                    decl.is_some_and(|decl| decl.item == item && decl.range(linked.db) == it.range)
                }
                target => ties.head(target) == name && linked.decl(name) == decl,
            })
    }
}
