//! After changes: links the names that may mean something new, and marks all that depends on them as stale.

use std::mem::take;

use rustc_hash::FxHashSet;
use salsa::Setter;

use super::host::Editor;
use super::lock;
use crate::db::{Item, Link, Linked};

impl Editor<'_> {
    pub(super) fn link(&mut self) {
        let mut stale = take(&mut self.changes.edited);
        let mut suspects = stale.clone();
        let workspace = &*self.workspace;
        for (file, key) in take(&mut self.changes.names) {
            // A declaration may go and come back in the same input, so an equal link proves nothing here.
            let mentioning = workspace.files_seeing(file).flat_map(|file| workspace.file(file).mentioning(&key));
            mentioning.for_each(|item| _ = (suspects.insert(item), stale.insert(item)));
        }
        for file in take(&mut self.changes.files) {
            suspects.extend(workspace.file(file).entries.iter().map(|entry| entry.item));
        }
        for item in suspects {
            let (place, mentions) = (workspace.places[&item], &item.body(self.db).mentions);
            let links: Box<[Link]> = mentions.iter().map(|it| workspace.resolve_at(place, &it.key, None)).collect();
            if links != *item.links(self.db) {
                item.set_links(self.db).to(links);
                stale.insert(item);
            }
        }
        self.add_users(&mut stale);
        self.order(&stale);
        let mut terms = lock(&self.workspace.terms);
        for item in stale {
            lock(&self.workspace.file(self.workspace.places[&item].file).ledger).mark_stale(item);
            terms.mark_stale(item);
        }
    }

    /// Adds the items that use those in `stale`, directly or not.
    fn add_users(&self, stale: &mut FxHashSet<Item>) {
        let (workspace, mut unvisited): (_, Vec<Item>) = (&*self.workspace, stale.iter().copied().collect());
        let mut searched = FxHashSet::default();
        while let Some(item) = unvisited.pop().filter(|_| stale.len() < workspace.places.len()) {
            let (body, home) = (item.body(self.db), workspace.places[&item].file);
            for key in body.declarations.iter().map(|declaration| &body[declaration.mention].key) {
                // One search serves a name that is declared many times, at the price of some needless checks.
                let is_repeated = workspace.file(home).declarations(key).len() > 8;
                if is_repeated && !searched.insert((home, key)) {
                    continue;
                }
                for user in workspace.files_seeing(home).flat_map(|file| workspace.file(file).mentioning(key)) {
                    if !stale.contains(&user) && (is_repeated || uses(Linked::new(self.db, user), item)) {
                        stale.insert(user);
                        unvisited.push(user);
                    }
                }
            }
        }
    }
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
