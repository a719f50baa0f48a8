//! What a name means at a place in a file.

use syntax::Language;

use super::Workspace;
use super::places::Place;
use crate::files::FileId;
use crate::item::{Decl, Item, Link};
use crate::name::{Builtin, Key};

impl Workspace {
    /// What `key` means to `item`.
    pub fn resolve(&self, item: Item, key: &Key) -> Link {
        self.resolve_at(self.place(item), key, None)
    }

    /// What `key` would mean at `place` without the declaration `gone`.
    pub fn resolve_at(&self, place: Place, key: &Key, gone: Option<Decl>) -> Link {
        match self.file(place.file).language() {
            Language::Nom => self.resolve_in_nom(place.file, key, gone),
            Language::Lam => self.resolve_in_lam(place, key, gone),
        }
    }

    /// Every declaration that `item` can name, in no particular order.
    pub fn visible(&self, item: Item) -> Vec<(&Key, Decl)> {
        let place = self.place(item);
        let mut files: Vec<FileId> = self.file(place.file).imported().collect();
        if self.file(place.file).language() == Language::Lam {
            files = self.with_imported(files);
        }
        files.extend([place.file, FileId::PRELUDE]);
        files.sort();
        files.dedup();

        let mut visible = Vec::new();
        for file in files {
            for key in self.file(file).declared.keys() {
                if let Link::Decl(decl) = self.resolve_at(place, key, None)
                    && self.place(decl.item).file == file
                {
                    visible.push((key, decl));
                }
            }
        }
        visible
    }

    /// The file's own first declaration, or else an imported one, or else what is built in or in the
    /// prelude.
    fn resolve_in_nom(&self, id: FileId, key: &Key, gone: Option<Decl>) -> Link {
        let first_in = |file: FileId| {
            let mut decls = self.file(file).declarations(key).iter().copied();
            decls.find(|&decl| Some(decl) != gone)
        };
        if let Some(own) = first_in(id) {
            return Link::Decl(own);
        }

        let file = self.file(id);
        let mut imported = file.imported().filter_map(first_in);
        if let Some(first) = imported.next() {
            return match imported.find(|&other| other != first) {
                Some(second) => Link::Ambiguous(Box::new([first, second])),
                None => Link::Decl(first),
            };
        }

        // Programs often declare the names of the prelude and of the supply for themselves, so an
        // import that fails may have been meant to bring one.
        match Builtin::called(key) {
            Some(builtin) if !builtin.uses_supply() => Link::Builtin(builtin),
            _ if file.imports.iter().any(|(_, target)| target.is_err()) => Link::MaybeImported,
            Some(builtin) => Link::Builtin(builtin),
            None => first_in(FileId::PRELUDE).map_or(Link::Unknown, Link::Decl),
        }
    }
}
