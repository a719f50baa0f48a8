//! A frozen view of the files, and the way in to the queries.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;
use salsa::Database as _;
use syntax::{Language, TextRange, TextSize, Tree};

use crate::binding::{Ties, Trails, may_be_tied, support, ties};
use crate::check::{Checked, checked};
use crate::db::{Database, Item, Linked};
use crate::diagnostic::Problem;
use crate::equivalents::unfolded;
use crate::run::{Export, export};
use crate::sorts::{Signature, generic_replacements, signature};
use crate::workspace::{Workspace, lock};
use crate::{FileId, FilePosition, Source};

/// The files at one moment. A change to the host cancels its work: see [`Snapshot::unless_cancelled`].
#[derive(Clone)]
pub struct Snapshot {
    // The host waits for `db` to be dropped, and then counts on having `workspace` to itself: keep this order.
    pub(crate) workspace: Arc<Workspace>,
    shared: Arc<Shared>,
    pub(crate) db: Database,
}

/// Cancels the work of one snapshot.
pub struct Cancellation(salsa::CancellationToken);

/// What the snapshots of one revision share.
#[derive(Default)]
pub(crate) struct Shared {
    /// The deep items whose queries are up to date: those that are checked, and those that are run.
    settled: [Mutex<FxHashSet<Item>>; 2],
    trails: Mutex<Trails>,
}

/// Salsa follows a chain of queries by recursion, which is safe for a chain of this length.
const SHALLOW: u32 = 32;

impl Cancellation {
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl Snapshot {
    pub(crate) fn new(workspace: Arc<Workspace>, shared: Arc<Shared>, db: Database) -> Snapshot {
        Snapshot {
            workspace,
            shared,
            db,
        }
    }

    /// Runs `work`, unless a change or a [`Cancellation`] stops it.
    pub fn unless_cancelled<T>(&self, work: impl FnOnce(&Snapshot) -> T) -> Option<T> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| crate::deep(|| work(self)))).ok()
    }

    /// Runs the work on one item, or gives the message of its panic, so that the other items can go on.
    pub(crate) fn contained<T>(&self, mut work: impl FnMut() -> T) -> Result<T, String> {
        loop {
            let payload = match catch_unwind(AssertUnwindSafe(&mut work)) {
                Ok(result) => return Ok(result),
                Err(payload) => payload,
            };
            match payload.downcast_ref::<salsa::Cancelled>() {
                // The thread that had the query was stopped or failed. Running it here shows which.
                Some(salsa::Cancelled::PropagatedPanic) => self.check_cancelled(),
                Some(_) => resume_unwind(payload),
                None => {
                    let formatted = payload.downcast_ref::<String>().map(String::as_str);
                    return Err(formatted
                        .or(payload.downcast_ref::<&str>().copied())
                        .unwrap_or("a panic")
                        .to_owned());
                }
            }
        }
    }

    pub fn cancellation(&self) -> Cancellation {
        Cancellation(self.db.cancellation_token())
    }

    /// Unwinds to [`Snapshot::unless_cancelled`] if the work is no longer wanted.
    pub fn check_cancelled(&self) {
        self.db.unwind_if_revision_cancelled();
    }

    pub fn source(&self, file: FileId) -> &Source {
        &self.workspace.file(file).source
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.workspace.file_ids()
    }

    pub(crate) fn linked(&self, item: Item) -> Linked<'_> {
        Linked::new(&self.db, item)
    }

    pub(crate) fn checked(&self, item: Item) -> &Checked {
        self.settle(item, false);
        checked(&self.db, item)
    }

    pub(crate) fn signature(&self, item: Item) -> &Signature {
        self.settle(item, false);
        signature(&self.db, item)
    }

    /// An item about which any query may be asked, those that run it among them.
    pub(crate) fn ready(&self, item: Item) -> Linked<'_> {
        self.settle(item, true);
        self.linked(item)
    }

    pub(crate) fn ties(&self, item: Item) -> &Ties {
        static NONE: Ties = Ties::NONE;
        if may_be_tied(self.linked(item)) {
            ties(self.ready(item).db, item)
        } else {
            &NONE
        }
    }

    /// `problem` with the places that show how its free atom gets there. `item` must be ready.
    pub(crate) fn explained(&self, item: Item, mut problem: Problem) -> Problem {
        if let Some((atom, range)) = problem.free_atom {
            problem
                .related
                .extend(lock(&self.shared.trails).explain(&self.db, item, range, atom));
        }
        problem
    }

    /// Asks the queries of a long chain of definitions from the bottom up, so that none has far to recurse.
    fn settle(&self, item: Item, runs: bool) {
        let (db, depth) = (&self.db, |item: &Item| self.workspace.places[item].depth);
        let settled = &self.shared.settled[usize::from(runs)];
        let is_unsettled = |item: &Item| depth(item) > SHALLOW && !lock(settled).contains(item);
        if !is_unsettled(&item) {
            return;
        }
        let (mut chain, mut seen, mut visited) = (vec![item], FxHashSet::from_iter([item]), 0);
        while let Some(&user) = chain.get(visited) {
            chain.extend(
                self.linked(user)
                    .dependencies()
                    .filter(|next| is_unsettled(next) && seen.insert(*next)),
            );
            visited += 1;
        }
        chain.sort_by_cached_key(depth);
        for link in chain {
            let language = link.body(db).language;
            if language == Language::Nom {
                signature(db, link);
                generic_replacements(db, link);
            }
            // The item that was asked about runs only if the question needs it.
            if runs && link != item {
                if !matches!(export(db, link), Export::Constant(_)) {
                    support(db, link);
                }
                if language == Language::Lam {
                    unfolded(db, link);
                }
            }
            if !runs || link != item {
                lock(settled).insert(link);
            }
        }
    }

    /// The item at `position`, and the offset within it.
    pub(crate) fn item_at(
        &self,
        FilePosition { file, offset }: FilePosition,
    ) -> Option<(Item, TextSize)> {
        let file = self.workspace.file(file);
        file.entries
            .get(file.index_at(offset))
            .map(|entry| (entry.item, offset - entry.start))
    }

    /// The items that touch `range`, each with its start.
    pub(crate) fn items_in(
        &self,
        file: FileId,
        range: Option<TextRange>,
    ) -> impl Iterator<Item = (Item, TextSize)> {
        let file = self.workspace.file(file);
        let (first, last) = range.map_or((0, usize::MAX), |it| {
            (file.index_at(it.start()), file.index_at(it.end()))
        });
        file.entries
            .iter()
            .skip(first)
            .take((last - first).saturating_add(1))
            .map(|entry| (entry.item, entry.start))
    }

    /// The text that the ranges of `item` count in.
    pub(crate) fn text(&self, item: Item) -> &str {
        let place = self.workspace.places[&item];
        let file = self.workspace.file(place.file);
        &file.source.text()[file.extent(place.index as usize)]
    }

    /// Trees take most of an item's memory and few features read them, so they are parsed again on demand.
    pub(crate) fn tree(&self, item: Item) -> Tree {
        let place = self.workspace.places[&item];
        let (file, index) = (self.workspace.file(place.file), place.index as usize);
        syntax::parse_item(
            file.language,
            file.source.text(),
            file.entries[index].start,
            file.context_before(index),
        )
    }
}
