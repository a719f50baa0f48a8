//! Rename. It never changes meaning: what is in the way is moved, or else the rename is refused.

mod fresh_names;
mod in_item;

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use syntax::{Language, TextRange, TokenKind, normalize};

use super::references::Symbol;
use crate::body::{Key, LocalKind, Namespace, Ref};
use crate::db::{Decl, Item, Link};
use crate::{FileId, FilePosition, FileRange, Snapshot, TextEdit};

pub(crate) use fresh_names::FreshNames;
pub(crate) use in_item::keeps_sorts;

/// Why a rename cannot be done, and the place that is in the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub reason: String,
    pub place: Option<FileRange>,
}

type Edits = BTreeMap<FileId, Vec<TextEdit>>;

/// One rename under way.
struct Rename<'a> {
    snapshot: &'a Snapshot,
    symbol: Symbol,
    old: Key,
    new: Key,
    /// The new name as the user typed it.
    spelling: SmolStr,
    edits: Edits,
}

impl Snapshot {
    /// The range of the name that a rename at `position` would start from.
    pub fn prepare_rename(&self, position: FilePosition) -> Result<TextRange, Refusal> {
        self.symbol_at(position)
            .map(|(_, range)| range)
            .ok_or_else(|| self.nothing_to_rename(position))
    }

    /// The edits to each file, in order.
    pub fn rename(&self, position: FilePosition, new_name: &str) -> Result<Edits, Refusal> {
        let (symbol, _) = self
            .symbol_at(position)
            .ok_or_else(|| self.nothing_to_rename(position))?;
        self.rename_symbol(symbol, new_name)
    }

    pub(crate) fn rename_symbol(&self, symbol: Symbol, new_name: &str) -> Result<Edits, Refusal> {
        let (old, file, is_unknown) = match &symbol {
            Symbol::Local(item, local) => {
                let body = item.body(&self.db);
                (
                    body.key_of(Ref::Local(*local)),
                    self.workspace.places[item].file,
                    body[*local].kind == LocalKind::Unknown,
                )
            }
            Symbol::Declared(decl) => (
                decl.key(&self.db).clone(),
                self.workspace.places[&decl.item].file,
                false,
            ),
            Symbol::Free(file, key) => (key.clone(), *file, false),
        };
        check_spelling(
            self.workspace.file(file).language,
            old.namespace,
            is_unknown,
            new_name,
        )?;
        let new = Key {
            namespace: old.namespace,
            name: normalize(new_name),
        };
        let mut rename = Rename {
            snapshot: self,
            symbol,
            old,
            new,
            spelling: new_name.into(),
            edits: Edits::new(),
        };
        if rename.old != rename.new {
            rename.plan(file)?;
        }
        rename
            .edits
            .values_mut()
            .for_each(|edits| edits.sort_unstable_by_key(|edit| edit.range.start()));
        Ok(rename.edits)
    }

    fn nothing_to_rename(&self, position: FilePosition) -> Refusal {
        let reason = match self
            .occurrence_at(position)
            .map(|(item, it)| (self.linked(item), it.target))
        {
            Some((linked, Ref::Global(name))) => match linked.link(name) {
                Link::Builtin(_) => format!("`{}` is built in", linked.name(name)),
                Link::Ambiguous(_) => {
                    format!(
                        "two imports bring `{}`: rename it where it is declared",
                        linked.name(name)
                    )
                }
                _ => format!("`{}` is not declared", linked.name(name)),
            },
            _ if self
                .item_at(position)
                .is_some_and(|(item, _)| item.body(&self.db).error.is_some()) =>
            {
                "there is no name here, or it is in text that does not parse".to_owned()
            }
            _ => "there is no name here to rename".to_owned(),
        };
        Refusal {
            reason,
            place: None,
        }
    }
}

fn check_spelling(
    language: Language,
    namespace: Namespace,
    is_unknown: bool,
    name: &str,
) -> Result<(), Refusal> {
    let (wanted, rule) = match (language, namespace) {
        (Language::Lam, _) => (
            TokenKind::Name,
            "a name has no spaces, brackets or signs of the syntax",
        ),
        _ if is_unknown => (TokenKind::Unknown, "an unknown is written like `?X`"),
        (_, Namespace::Value) => (
            TokenKind::Name,
            "this needs a name that starts with a letter that is no capital",
        ),
        _ => (
            TokenKind::Upper,
            "a sort or a constructor needs a name that starts with a capital",
        ),
    };
    let reason = match syntax::lex(language, name)
        .map(|token| token.kind)
        .take(2)
        .collect::<Vec<_>>()[..]
    {
        [only] if only == wanted => return Ok(()),
        [only] if only.is_keyword() => format!("`{name}` is a keyword"),
        _ => format!("`{name}` will not do: {rule}"),
    };
    Err(Refusal {
        reason,
        place: None,
    })
}

impl Rename<'_> {
    fn plan(&mut self, home: FileId) -> Result<(), Refusal> {
        let snapshot = self.snapshot;
        if let Symbol::Local(item, local) = self.symbol {
            self.check_parses(item)?;
            return self.in_item(item, Some(Ref::Local(local)));
        }
        for file in snapshot.workspace.files_seeing(home) {
            snapshot
                .items_in(file, None)
                .try_for_each(|(item, _)| self.check_parses(item))?;
        }
        let users = snapshot.users(&self.symbol, None);
        let bystanders = match self.symbol {
            Symbol::Declared(decl) if snapshot.workspace.file(home).language == Language::Nom => {
                self.check_declarations(decl, &users)?
            }
            _ => self
                .move_later_definitions(home, &users)
                .map(|()| Vec::new())?,
        };
        self.in_users(&users)?;
        bystanders
            .into_iter()
            .try_for_each(|item| self.in_item(item, None))
    }

    /// Many users are shared among the cores. The refusal is always that of the first.
    fn in_users(&mut self, users: &[(Item, Ref)]) -> Result<(), Refusal> {
        const SHARE: usize = 512;
        if users.len() <= SHARE {
            return users
                .iter()
                .try_for_each(|&(item, name)| self.in_item(item, Some(name)));
        }
        let Rename {
            symbol,
            old,
            new,
            spelling,
            ..
        } = &*self;
        let in_share = |snapshot: &mut Snapshot, share: &[(Item, Ref)]| {
            let (symbol, old, new, spelling) =
                (symbol.clone(), old.clone(), new.clone(), spelling.clone());
            let mut part = Rename {
                snapshot,
                symbol,
                old,
                new,
                spelling,
                edits: Edits::new(),
            };
            crate::deep(|| part.in_users(share)).map(|()| part.edits)
        };
        for share in users
            .par_chunks(SHARE)
            .map_with(self.snapshot.clone(), in_share)
            .collect::<Vec<_>>()
        {
            share?
                .into_iter()
                .for_each(|(file, edits)| self.edits.entry(file).or_default().extend(edits));
        }
        Ok(())
    }

    fn refuse<T>(&self, item: Item, range: TextRange, reason: String) -> Result<T, Refusal> {
        Err(Refusal {
            reason,
            place: Some(self.snapshot.workspace.locate(item, range)),
        })
    }

    /// Nobody can tell what a name means in text that does not parse.
    fn check_parses(&self, item: Item) -> Result<(), Refusal> {
        let body = item.body(&self.snapshot.db);
        if body.error.is_none() {
            return Ok(());
        }
        let text = self.snapshot.text(item);
        for token in syntax::lex(body.language, text)
            .filter(|token| !token.kind.is_trivia() && token.kind != TokenKind::String)
        {
            let spelling = normalize(&text[token.start..token.end]);
            let is_in_token = |name: &&SmolStr| match token.kind {
                TokenKind::Stray => spelling
                    .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')
                    .any(|word| word == name.as_str()),
                _ => spelling == **name,
            };
            if let Some(name) = [&self.old.name, &self.new.name]
                .into_iter()
                .find(is_in_token)
            {
                let range = TextRange::new((token.start as u32).into(), (token.end as u32).into());
                return self.refuse(
                    item,
                    range,
                    format!("`{name}` is in text that does not parse: mend that first"),
                );
            }
        }
        Ok(())
    }

    /// In `.nom`, a file has one meaning for a name. Returns the other items that have a binder with the new name.
    fn check_declarations(&self, decl: Decl, users: &[(Item, Ref)]) -> Result<Vec<Item>, Refusal> {
        let (snapshot, workspace, new) = (self.snapshot, &self.snapshot.workspace, &self.new.name);
        let (home, mut bystanders) = (workspace.places[&decl.item].file, Vec::new());
        let mut users_by_file: FxHashMap<FileId, &[(Item, Ref)]> = FxHashMap::default();
        for run in users.chunk_by(|a, b| workspace.places[&a.0].file == workspace.places[&b.0].file)
        {
            users_by_file.insert(workspace.places[&run[0].0].file, run);
        }
        for id in workspace.files_seeing(home) {
            let (file, users) = (
                workspace.file(id),
                users_by_file.get(&id).copied().unwrap_or_default(),
            );
            let own = file.declarations(&self.new).first();
            let imported = file
                .imported()
                .find_map(|other| workspace.file(other).declarations(&self.new).first());
            let has_uses = || {
                users.iter().any(|&(item, name)| {
                    snapshot.class_in(item, name, &self.symbol).next().is_some()
                })
            };
            if let Some(rival) = own
                .or(imported.filter(|_| id != home))
                .filter(|_| has_uses())
            {
                return self.refuse(
                    rival.item,
                    rival.range(&snapshot.db),
                    format!("`{new}` is already declared"),
                );
            }
            let mentioning = if own.is_none() {
                workspace.mentioning_in_order(id, &self.new)
            } else {
                Vec::new()
            };
            let is_user = |item: &Item| {
                users
                    .binary_search_by_key(&workspace.places[item].index, |it| {
                        workspace.places[&it.0].index
                    })
                    .is_ok()
            };
            bystanders.extend(mentioning.into_iter().filter(|item| !is_user(item)));
        }
        Ok(bystanders)
    }

    /// In `.lam`, a later definition hides an earlier one, and so may be in the way like an inner binder.
    fn move_later_definitions(&mut self, id: FileId, users: &[(Item, Ref)]) -> Result<(), Refusal> {
        let (snapshot, file) = (self.snapshot, self.snapshot.workspace.file(id));
        let index = |item: Item| snapshot.workspace.places[&item].index;
        let own = if let Symbol::Declared(decl) = self.symbol {
            Some(index(decl.item))
        } else {
            None
        };
        let mentioning = snapshot.workspace.mentioning_in_order(id, &self.new);
        for item in mentioning
            .into_iter()
            .filter(|&item| own.is_none_or(|own| file.sees(index(item), own)))
        {
            if snapshot
                .workspace
                .resolve(item, &self.new)
                .decl()
                .map(|decl| index(decl.item))
                <= own
            {
                self.check_not_free(item, None, item.body(&snapshot.db).range)?;
            }
        }
        let mut number = 0;
        for &later in file
            .declarations(&self.new)
            .iter()
            .filter(|decl| Some(index(decl.item)) > own)
        {
            let next_user =
                users.get(users.partition_point(|&(user, _)| index(user) < index(later.item)));
            if !next_user.is_some_and(|&(user, _)| file.sees(index(user), index(later.item))) {
                continue;
            }
            let (symbol, name) = (Symbol::Declared(later), &self.new.name);
            let moved = snapshot.users(&symbol, None);
            let is_unused = |key: &Key| {
                let has_local = |item: Item| {
                    item.body(&snapshot.db)
                        .locals
                        .iter()
                        .any(|local| local.is_called(key))
                };
                !file.mentioned.contains_key(key) && !moved.iter().any(|&(item, _)| has_local(item))
            };
            let numbered =
                std::iter::repeat_with(|| (number += 1, Key::value(format!("{name}{number}"))).1)
                    .find(is_unused);
            let fresh = numbered.map(|key| key.name).unwrap_or_default();
            for (item, name) in moved {
                snapshot
                    .class_in(item, name, &symbol)
                    .for_each(|it| self.replace(item, it.range, fresh.clone()));
            }
        }
        Ok(())
    }

    fn replace(&mut self, item: Item, range: TextRange, mut text: SmolStr) {
        let FileRange { file, range } = self.snapshot.workspace.locate(item, range);
        // A name of `.lam` may end in a sign that would join the next one, as in `-->` or `:=`.
        if text.ends_with(['-', ':', '/'])
            && self.snapshot.source(file).text()[range.end().into()..].starts_with(['-', '=', '/'])
        {
            text = format!("{text} ").into();
        }
        self.edits
            .entry(file)
            .or_default()
            .push(TextEdit { range, text });
    }
}
