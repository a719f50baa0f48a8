//! The rename of a name that items share: which items it touches, and which declarations are in
//! its way.

use hir::{Decl, FileId, Item, Key};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use semantics::Semantics;
use smol_str::{SmolStr, format_smolstr};
use syntax::{Language, deep};

use super::moved::Moved;
use super::{Edits, Refusal, Rename};
use crate::common::symbol::{Symbol, User};

/// How many users one core takes at a time.
const SHARE: usize = 512;

impl Rename<'_> {
    pub(super) fn in_files(&mut self, home: FileId) -> Result<(), Refusal> {
        let sema = self.sema;
        for file in sema.workspace().files_seeing(home) {
            for entry in sema.file(file).entries() {
                self.check_parses(entry.item)?;
            }
        }

        let users = self.request.symbol.users(sema, None);
        let mut bystanders = Vec::new();
        match sema.file(home).language() {
            Language::Nom => bystanders = self.check_declarations(home, &users)?,
            Language::Lam if sema.file(home).dialect().is_elsa => self.check_not_in_script(home)?,
            Language::Lam => {
                // What is in the way in other files shows when the rename is tried out.
                let at_home = users.partition_point(|user| sema.file_of(user.item) == home);
                self.check_nothing_is_hidden(home)?;
                self.move_later_definitions(home, &users[..at_home]);
            }
        }

        self.in_users(&users)?;
        for item in bystanders {
            self.in_item(item, None)?;
        }
        Ok(())
    }

    /// Many users are shared among the cores. The refusal is always that of the first.
    fn in_users(&mut self, users: &[User]) -> Result<(), Refusal> {
        if users.len() <= SHARE {
            for user in users {
                self.in_item(user.item, Some(user.name))?;
            }
            return Ok(());
        }

        let request = self.request;
        let in_share = |sema: &mut Semantics, share: &[User]| {
            let mut part = Rename::new(sema, request);
            deep(|| part.in_users(share))?;
            Ok((part.edits, part.moved))
        };
        let shares = users.par_chunks(SHARE);
        let results: Vec<Result<(Edits, Vec<Moved>), Refusal>> =
            shares.map_with(self.sema.clone(), in_share).collect();

        for result in results {
            let (edits_by_file, moved) = result?;
            self.moved.extend(moved);
            for (file, edits) in edits_by_file {
                self.edits.entry(file).or_default().extend(edits);
            }
        }
        Ok(())
    }

    /// In `.nom`, a file has one meaning for a name. Gives the items that are no users, but
    /// mention the new name.
    fn check_declarations(&self, home: FileId, users: &[User]) -> Result<Vec<Item>, Refusal> {
        let sema = self.sema;
        let new = &self.request.new;
        let mut users_by_file: FxHashMap<FileId, &[User]> = FxHashMap::default();
        for run in users.chunk_by(|a, b| sema.file_of(a.item) == sema.file_of(b.item)) {
            users_by_file.insert(sema.file_of(run[0].item), run);
        }

        let mut bystanders = Vec::new();
        for file in sema.workspace().files_seeing(home) {
            let users = users_by_file.get(&file).copied().unwrap_or_default();
            if let Some(rival) = self.rival_in(file, home)
                && users.iter().any(|&user| self.occurs_in(user))
            {
                let reason = format!("`{}` is already declared", new.name);
                return Err(self.refusal(rival.item, rival.range(sema.db()), reason));
            }
            if sema.file(file).declares(new) {
                continue;
            }

            for item in sema.workspace().mentioning_in_order(file, new) {
                let index = self.index_of(item);
                if users
                    .binary_search_by_key(&index, |user| self.index_of(user.item))
                    .is_err()
                {
                    bystanders.push(item);
                }
            }
        }
        Ok(bystanders)
    }

    /// A declaration of the new name that `file` would take instead, or could not choose from.
    fn rival_in(&self, file: FileId, home: FileId) -> Option<Decl> {
        let declared_in = |file| {
            self.sema
                .file(file)
                .declarations(&self.request.new)
                .first()
                .copied()
        };
        let own = declared_in(file);
        if own.is_some() || file == home {
            return own;
        }
        self.sema.file(file).imported().find_map(declared_in)
    }

    fn occurs_in(&self, user: User) -> bool {
        !self
            .request
            .symbol
            .occurrences_in(self.sema, user)
            .is_empty()
    }

    /// In an Elsa script, a name has one meaning wherever nothing binds it.
    fn check_not_in_script(&self, file: FileId) -> Result<(), Refusal> {
        let new = &self.request.new;
        if let Some(rival) = self.sema.file(file).declarations(new).first() {
            let reason = format!("`{}` is already defined", new.name);
            return Err(self.refusal(rival.item, rival.range(self.sema.db()), reason));
        }
        for item in self.sema.workspace().mentioning_in_order(file, new) {
            self.check_not_free(item, None)?;
        }
        Ok(())
    }

    /// In `.lam`: refuses if the renamed definition would hide what a use of the new name means.
    fn check_nothing_is_hidden(&self, file: FileId) -> Result<(), Refusal> {
        let workspace = self.sema.workspace();
        let new = &self.request.new;
        let own = self.own_index();

        for item in workspace.mentioning_in_order(file, new) {
            if own.is_some_and(|own| !workspace.file(file).sees(self.index_of(item), own)) {
                continue;
            }
            let meant = workspace.resolve(item, new).decl();
            let is_imported = meant.is_some_and(|decl| self.sema.file_of(decl.item) != file);
            if !is_imported && meant.map(|decl| self.index_of(decl.item)) <= own {
                self.check_not_free(item, None)?;
            }
        }
        Ok(())
    }

    /// In `.lam`, a later definition hides an earlier one, and so may be in the way like an inner
    /// binder.
    fn move_later_definitions(&mut self, id: FileId, users: &[User]) {
        let file = self.sema.file(id);
        let mut last_number = 0;

        for &later in file.declarations(&self.request.new) {
            let index = self.index_of(later.item);
            if Some(index) <= self.own_index() {
                continue;
            }
            let earlier_users = users.partition_point(|user| self.index_of(user.item) < index);
            if let Some(next_user) = users.get(earlier_users)
                && file.sees(self.index_of(next_user.item), index)
            {
                self.move_definition(later, &mut last_number);
            }
        }
    }

    fn move_definition(&mut self, decl: Decl, last_number: &mut u32) {
        let symbol = Symbol::Declared(decl);
        let users = symbol.users(self.sema, None);
        let name = self.next_unused_name(self.sema.file_of(decl.item), &users, last_number);
        let range = decl.range(self.sema.db());
        self.note_move(decl.item, range, &self.request.new.name, &name);

        for user in users {
            for occurrence in symbol.occurrences_in(self.sema, user) {
                self.replace(user.item, occurrence.range, &name);
            }
        }
    }

    /// The new name with a number, such that no file which sees `file` mentions it, and no user binds
    /// it.
    fn next_unused_name(&self, file: FileId, users: &[User], last_number: &mut u32) -> SmolStr {
        loop {
            *last_number += 1;
            let key = Key::value(format_smolstr!("{}{last_number}", self.request.new.name));
            let binds_it = |user: &User| {
                let mut locals = self.sema.body(user.item).locals.values();
                locals.any(|local| local.is_called(&key))
            };
            let mut files = self.sema.workspace().files_seeing(file);
            if !files.any(|it| self.sema.file(it).mentions(&key)) && !users.iter().any(binds_it) {
                return key.name;
            }
        }
    }

    /// The place in its file of the definition that is renamed. None for a free name, which counts
    /// as older than every definition.
    fn own_index(&self) -> Option<u32> {
        let decl = self.request.symbol.decl()?;
        Some(self.index_of(decl.item))
    }

    fn index_of(&self, item: Item) -> u32 {
        self.sema.workspace().place(item).index
    }
}
