//! What a name means at a place in a λ file, where definitions and imports count in order.

use rustc_hash::FxHashSet;
use syntax::Switch;

use super::Workspace;
use super::places::Place;
use crate::files::FileId;
use crate::item::{Decl, Item, Link};
use crate::name::Key;

/// The look-up of one name.
struct Search<'a> {
    workspace: &'a Workspace,
    key: &'a Key,
    /// A declaration to pass over.
    gone: Option<Decl>,
    /// The imported files that have been looked in.
    searched: FxHashSet<FileId>,
    has_met_failed_import: bool,
}

/// Where to look next for what an import brings.
enum Source {
    Import(Option<FileId>),
    Definition(Decl),
}

impl Workspace {
    pub(super) fn resolve_in_lam(&self, place: Place, key: &Key, gone: Option<Decl>) -> Link {
        let file = self.file(place.file);
        let mut search = Search {
            workspace: self,
            key,
            gone,
            searched: FxHashSet::default(),
            has_met_failed_import: false,
        };

        let found = if file.dialect.is_elsa {
            search.in_script(place)
        } else if file.dialect.switches.has(Switch::Forward) {
            search.latest(place).or_else(|| search.next(place))
        } else {
            search.latest(place)
        };
        match found {
            Some(decl) => Link::Decl(decl),
            None if search.has_met_failed_import => Link::MaybeImported,
            None if file.declares(key) => Link::OutOfScope,
            None => Link::Unknown,
        }
    }
}

impl<'a> Search<'a> {
    /// The latest definition that is in scope, or that an import after that brings.
    fn latest(&mut self, place: Place) -> Option<Decl> {
        let file = self.workspace.file(place.file);
        let (earlier, _) = self.declarations_around(place);
        let mut earlier = earlier.iter().rev().copied();
        let own = earlier.find(|&it| self.is_in_reach(place, it));

        let own_index = own.map(|decl| self.index_of(decl.item));
        for &(import, target) in file.placed_imports.iter().rev() {
            let index = self.index_of(import);
            if index < place.index
                && Some(index) > own_index
                && let Some(decl) = self.brought_by(target)
            {
                return Some(decl);
            }
        }
        own
    }

    /// The next definition, or what an import before that brings.
    fn next(&mut self, place: Place) -> Option<Decl> {
        let file = self.workspace.file(place.file);
        let (_, later) = self.declarations_around(place);
        let own = later
            .iter()
            .copied()
            .find(|&it| self.is_in_reach(place, it));

        let own_index = own.map_or(u32::MAX, |decl| self.index_of(decl.item));
        for &(import, target) in &file.placed_imports {
            if (place.index..own_index).contains(&self.index_of(import))
                && let Some(decl) = self.brought_by(target)
            {
                return Some(decl);
            }
        }
        own
    }

    /// A `let` sees only the earlier ones, and a proof sees all. Of a name that is defined twice it
    /// takes the last, whose error then keeps it from being checked.
    fn in_script(&self, place: Place) -> Option<Decl> {
        let file = self.workspace.file(place.file);
        let all = file.declarations(self.key).iter().copied();
        let mut all = all.filter(|&decl| Some(decl) != self.gone);
        if file.entries[place.index as usize].role.is_proof {
            return all.next_back();
        }
        all.next().filter(|it| self.index_of(it.item) < place.index)
    }

    /// What the name means at the end of `imported`. A chain of imports may be long, so this does
    /// not recurse.
    fn brought_by(&mut self, imported: Option<FileId>) -> Option<Decl> {
        let mut sources = vec![Source::Import(imported)];
        while let Some(source) = sources.pop() {
            match source {
                Source::Definition(decl) => return Some(decl),
                Source::Import(None) => self.has_met_failed_import = true,
                Source::Import(Some(file)) => {
                    if self.searched.insert(file) {
                        self.add_sources_in(file, &mut sources);
                    }
                }
            }
        }
        None
    }

    /// The last definition of `id` that is in no `let`, and then the imports after that.
    fn add_sources_in(&self, id: FileId, sources: &mut Vec<Source>) {
        let file = self.workspace.file(id);
        let is_exported = |decl: &Decl| {
            let entry = file.entries[self.index_of(decl.item) as usize];
            entry.let_start.is_none() && Some(*decl) != self.gone
        };
        let own = file
            .declarations(self.key)
            .iter()
            .copied()
            .rfind(is_exported);
        sources.extend(own.map(Source::Definition));

        let own_index = own.map(|decl| self.index_of(decl.item));
        for &(import, target) in &file.placed_imports {
            if Some(self.index_of(import)) > own_index {
                sources.push(Source::Import(target));
            }
        }
    }

    /// Those of its file up to `place`, and those after it.
    fn declarations_around(&self, place: Place) -> (&'a [Decl], &'a [Decl]) {
        let all = self.workspace.file(place.file).declarations(self.key);
        all.split_at(all.partition_point(|it| self.index_of(it.item) <= place.index))
    }

    fn is_in_reach(&self, place: Place, decl: Decl) -> bool {
        let file = self.workspace.file(place.file);
        Some(decl) != self.gone && file.is_open_at(place.index, self.index_of(decl.item))
    }

    fn index_of(&self, item: Item) -> u32 {
        self.workspace.place(item).index
    }
}
