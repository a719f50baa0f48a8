//! After changes: links the names that may mean something new, and finds all that depends on them.

use std::mem::take;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::{Editor, Relinked};
use crate::db::{Database, Db};
use crate::files::FileId;
use crate::item::{Item, Link, Links};
use crate::workspace::Workspace;

/// Fewer items than this are linked on one thread.
const WORTH_SHARING: usize = 4096;

/// A name with more declarations than this in one file has its users looked up only once.
const OFTEN_DECLARED: usize = 8;

/// An item with more links than this is taken to use whatever it mentions.
const TOO_MANY_TO_SEARCH: usize = 64;

impl Editor<'_> {
    /// Brings links, rules, cycles and contents up to date with all changes so far.
    pub fn link(&mut self) -> Relinked {
        if take(&mut self.workspace.pending.has_new_imports) {
            self.order_files();
        }
        self.spread_switches();
        self.place_imports();

        let mut stale = take(&mut self.workspace.pending.edited);
        // A declaration may go and come back in the same input, so an equal link proves nothing.
        for (file, key) in take(&mut self.workspace.pending.names) {
            stale.extend(self.workspace.mentioning_from(file, &key));
        }

        let mut suspects: Vec<Item> = stale.iter().copied().collect();
        for file in take(&mut self.workspace.pending.files) {
            let items = self.workspace.file(file).entries.iter().map(|it| it.item);
            suspects.extend(items.filter(|item| !stale.contains(item)));
        }
        for (item, links) in self.changed_links(in_memory_order(suspects)) {
            item.set_links(self.db).to(links);
            stale.insert(item);
        }

        stale.extend(self.relations_with_other_rules());
        stale.extend(self.items_with_other_notations());
        self.add_users(&mut stale);
        let stale = in_memory_order(stale.into_iter().collect());

        // Reading a quotation needs the sorts, which depend on nothing else.
        let (sorts, others): (Vec<Item>, Vec<Item>) = stale
            .iter()
            .partition(|item| item.outline(self.db).has_contents());
        self.find_rules(&sorts);
        for &sort in &sorts {
            self.set_uses(sort, None);
        }
        self.order(&sorts);
        self.find_contents(&sorts);

        self.find_callees(&others);
        self.read_rules(&others);
        self.find_rules(&others);
        self.read_cycles(&others);
        self.order(&others);

        let retired = take(&mut self.workspace.pending.retired);
        Relinked {
            retired: retired.into_iter().collect(),
            stale,
        }
    }

    /// The new links of those `suspects` whose links have changed.
    fn changed_links(&self, suspects: Vec<Item>) -> Vec<(Item, Links)> {
        let workspace = &*self.workspace;
        if suspects.len() < WORTH_SHARING {
            let relink = |item| changed_links_of(self.db, workspace, item);
            return suspects.into_iter().filter_map(relink).collect();
        }

        let relink = |db: &mut Database, item| changed_links_of(db, workspace, item);
        let relinked = suspects.into_par_iter().map_with(self.db.clone(), relink);
        relinked.flatten_iter().collect()
    }

    /// Adds the items that use those in `stale`, directly or not.
    fn add_users(&self, stale: &mut FxHashSet<Item>) {
        let workspace = &*self.workspace;
        let all_found = files_seen_only_by(workspace, stale);
        let mut unvisited: Vec<Item> = stale.iter().copied().collect();
        unvisited.retain(|&item| !all_found.contains(&workspace.place(item).file));

        let mut all_stale = FxHashSet::default();
        let mut searched = FxHashSet::default();
        while let Some(item) = unvisited.pop() {
            let home = workspace.place(item).file;
            let outline = item.outline(self.db);
            // Any quotation may use a notation, and any result may be printed in it. A quoted
            // conclusion is of a relation that has one.
            if outline.is_notation || outline.has_quoted_conclusion() {
                for file in workspace
                    .files_seeing(home)
                    .filter(|&it| all_stale.insert(it))
                {
                    let items = workspace.file(file).entries.iter().map(|it| it.item);
                    unvisited.extend(items.filter(|&it| stale.insert(it)));
                }
            } else if outline.concluded().is_some()
                && let Some(relation) = item.concluded_relation(self.db)
                && stale.insert(relation)
            {
                unvisited.push(relation);
            }

            for key in outline.declared_keys() {
                // One search serves all these declarations, at the price of some needless checks.
                let is_repeated = workspace.file(home).declarations(key).len() > OFTEN_DECLARED;
                if is_repeated && !searched.insert((home, key)) {
                    continue;
                }

                for user in workspace.mentioning_from(home, key) {
                    if !stale.contains(&user) && (is_repeated || uses(self.db, user, item)) {
                        stale.insert(user);
                        unvisited.push(user);
                    }
                }
            }
        }
    }
}

fn changed_links_of(db: &Database, workspace: &Workspace, item: Item) -> Option<(Item, Links)> {
    let place = workspace.place(item);
    let mentions = &item.outline(db).mentions;
    let mut links = Links::with_capacity(mentions.len());
    for (id, mention) in mentions.iter() {
        links.insert(id, workspace.resolve_at(place, &mention.key, None));
    }

    if links == *item.links(db) {
        return None;
    }
    Some((item, links))
}

/// The files whose names no item outside `stale` can see, such as those that were just read.
fn files_seen_only_by(workspace: &Workspace, stale: &FxHashSet<Item>) -> FxHashSet<FileId> {
    let mut counts: FxHashMap<FileId, usize> = FxHashMap::default();
    for &item in stale {
        *counts.entry(workspace.place(item).file).or_default() += 1;
    }

    let is_all_stale = |file| counts.get(&file) == Some(&workspace.file(file).entries.len());
    let files = counts.keys().copied();
    files
        .filter(|&file| workspace.files_seeing(file).all(is_all_stale))
        .collect()
}

/// Items that were made together lie together in memory.
fn in_memory_order(mut items: Vec<Item>) -> Vec<Item> {
    items.sort_unstable_by_key(|item| item.number());
    items
}

fn uses(db: &dyn Db, user: Item, item: Item) -> bool {
    if user.outline(db).mentions.len() > TOO_MANY_TO_SEARCH {
        return true;
    }
    user.links(db).values().any(|link| match link {
        Link::Decl(decl) => decl.item == item,
        Link::Ambiguous(decls) => decls.iter().any(|decl| decl.item == item),
        Link::Builtin(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => false,
    })
}
