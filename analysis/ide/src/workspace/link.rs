//! After changes: links the names that may mean something new, and marks all that depends on them as stale.

use std::mem::take;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::host::Editor;
use crate::FileId;
use crate::db::{Database, Item, Link, Linked};

impl Editor<'_> {
    pub(super) fn link(&mut self) {
        if take(&mut self.changes.has_new_imports) {
            self.order_files();
        }
        let mut stale = take(&mut self.changes.edited);
        let workspace = &*self.workspace;
        for (file, key) in take(&mut self.changes.names) {
            // A declaration may go and come back in the same input, so an equal link proves nothing here.
            stale.extend(
                workspace
                    .files_seeing(file)
                    .flat_map(|file| workspace.file(file).mentioning(&key)),
            );
        }
        let whole_files = take(&mut self.changes.files)
            .into_iter()
            .flat_map(|file| &workspace.file(file).entries);
        let others = whole_files
            .map(|entry| entry.item)
            .filter(|item| !stale.contains(item));
        for (item, links) in self.new_links(in_order(stale.iter().copied().chain(others))) {
            item.set_links(self.db).to(links);
            stale.insert(item);
        }
        self.add_users(&mut stale);
        let stale = in_order(stale);
        self.order(&stale);
        self.find_contents(&stale);
        self.workspace.mark_stale(stale);
    }

    /// The links of those `suspects` whose links have changed.
    fn new_links(&self, suspects: Vec<Item>) -> Vec<(Item, Box<[Link]>)> {
        const WORTH_SHARING: usize = 4096;
        let workspace = &*self.workspace;
        let relink = |db: &Database, item: Item| {
            let (place, mentions) = (workspace.places[&item], &item.body(db).mentions);
            let links: Box<[Link]> = mentions
                .iter()
                .map(|it| workspace.resolve_at(place, &it.key, None))
                .collect();
            (links != *item.links(db)).then_some((item, links))
        };
        if suspects.len() < WORTH_SHARING {
            return suspects
                .into_iter()
                .filter_map(|item| relink(self.db, item))
                .collect();
        }
        suspects
            .into_par_iter()
            .map_with(self.db.clone(), |db, item| relink(db, item))
            .flatten_iter()
            .collect()
    }

    /// The files whose names no item outside `stale` can see, as is the case for those that were just read.
    fn files_seen_only_by(&self, stale: &FxHashSet<Item>) -> FxHashSet<FileId> {
        let (workspace, mut counts) = (&*self.workspace, FxHashMap::<FileId, usize>::default());
        stale
            .iter()
            .for_each(|item| *counts.entry(workspace.places[item].file).or_default() += 1);
        let is_all_stale =
            |file: FileId| counts.get(&file) == Some(&workspace.file(file).entries.len());
        counts
            .keys()
            .copied()
            .filter(|&file| workspace.files_seeing(file).all(is_all_stale))
            .collect()
    }

    /// Adds the items that use those in `stale`, directly or not.
    fn add_users(&self, stale: &mut FxHashSet<Item>) {
        let (workspace, all_found) = (&*self.workspace, self.files_seen_only_by(stale));
        let mut unvisited: Vec<Item> = stale
            .iter()
            .copied()
            .filter(|item| !all_found.contains(&workspace.places[item].file))
            .collect();
        let mut searched = FxHashSet::default();
        while let Some(item) = unvisited.pop() {
            let (body, home) = (item.body(self.db), workspace.places[&item].file);
            for key in body
                .declarations
                .iter()
                .map(|declaration| &body[declaration.mention].key)
            {
                // One search serves a name that is declared many times, at the price of some needless checks.
                let is_repeated = workspace.file(home).declarations(key).len() > 8;
                if is_repeated && !searched.insert((home, key)) {
                    continue;
                }
                for user in workspace
                    .files_seeing(home)
                    .flat_map(|file| workspace.file(file).mentioning(key))
                {
                    if !stale.contains(&user)
                        && (is_repeated || uses(Linked::new(self.db, user), item))
                    {
                        stale.insert(user);
                        unvisited.push(user);
                    }
                }
            }
        }
    }
}

/// Items that were made together lie together in memory.
fn in_order(items: impl IntoIterator<Item = Item>) -> Vec<Item> {
    let mut items: Vec<Item> = items.into_iter().collect();
    items.sort_unstable_by_key(|item| item.number());
    items
}

fn uses(user: Linked<'_>, item: Item) -> bool {
    const TOO_MANY_TO_SEARCH: usize = 64;
    user.links.len() > TOO_MANY_TO_SEARCH
        || user.links.iter().any(|link| match link {
            Link::Decl(decl) => decl.item == item,
            Link::Ambiguous(decls) => decls.iter().any(|decl| decl.item == item),
            Link::Builtin(_) | Link::Unknown | Link::Excused => false,
        })
}
