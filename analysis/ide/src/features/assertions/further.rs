//! A search of one property on several threads, for as long as it is wanted.

use std::fmt;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use hir::sorts::counted;
use hir::{FilePosition, Item};
use semantics::{Problem, Searcher, Semantics, Tally};

use super::AssertionId;
use super::result::{TestResult, result};
use crate::caches::{Caches, Stage, lock};
use crate::features::diagnostics::{examine, is_being_searched};

/// Each thread asks whether to go on after this many steps, or about a hundredth of a second.
const STEPS_PER_SLICE: u64 = 2_000_000;

/// A search under way. It outlasts the snapshot that started it, so an edit elsewhere only pauses it.
pub struct LongSearch {
    /// One for each thread.
    searchers: Vec<Searcher>,
    /// The message of a panic that has ended it.
    fault: Option<String>,
}

/// How far a search has come.
#[derive(Clone, Copy)]
pub struct SearchProgress {
    pub tally: Tally,
    /// Whether it has not yet done as much as a check does for an `upto`, or for its first few cases.
    pub is_unfinished: bool,
}

/// What the threads of one search share.
struct Race<'a> {
    /// The fewest steps after which one of them has been over. The others take as many, so which
    /// counterexample counts does not depend on their speed.
    horizon: AtomicU64,
    tallies: Mutex<Vec<Tally>>,
    goes_on: &'a (dyn Fn(SearchProgress) -> bool + Sync),
}

/// Ends all threads if the one that has it is cancelled.
struct EndOnUnwind<'a>(&'a Race<'a>);

impl LongSearch {
    pub fn assertion(&self) -> AssertionId {
        AssertionId(self.searchers[0].item())
    }

    /// Its property, if that is still there and means what it did.
    pub(crate) fn current_item(&self, sema: &Semantics) -> Option<Item> {
        let first = &self.searchers[0];
        first.is_current(sema).then(|| first.item())
    }
}

impl fmt::Display for SearchProgress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", counted(self.tally.cases as usize, "case"))?;
        if self.tally.has_premise {
            write!(f, ", of which {} met the premise", self.tally.met_premise)?;
        }
        Ok(())
    }
}

/// There is none unless `position` is in a property that may run.
pub(crate) fn start(
    sema: &Semantics,
    position: FilePosition,
    seed: u64,
    threads: usize,
) -> Option<LongSearch> {
    let (item, _) = sema.item_at(position)?;
    let searchers = sema.contained(|| sema.searchers(item, seed, threads));
    Some(LongSearch {
        searchers: searchers.ok()??,
        fault: None,
    })
}

/// Searches until it is over, or `goes_on` says no. Does nothing if the property has changed.
pub(crate) fn advance(
    sema: &Semantics,
    search: &mut LongSearch,
    goes_on: &(dyn Fn(SearchProgress) -> bool + Sync),
) {
    if search.current_item(sema).is_none() {
        return;
    }
    let race = &Race {
        horizon: AtomicU64::new(u64::MAX),
        tallies: Mutex::new(search.searchers.iter().map(|it| *it.tally()).collect()),
        goes_on,
    };

    let (first, others) = search.searchers.split_first_mut().expect("there is one");
    search.fault = std::thread::scope(|scope| {
        let _guard = EndOnUnwind(race);
        let mut threads = Vec::new();
        for (index, searcher) in (1..).zip(others) {
            let sema = sema.clone();
            let work = move || sema.unless_cancelled(|| race.run(&sema, index, searcher))?;
            // Fewer threads will do, if the system has no more.
            threads.extend(std::thread::Builder::new().spawn_scoped(scope, work).ok());
        }
        let fault = race.run(sema, 0, first);
        fault.or(threads.into_iter().find_map(|it| it.join().ok()?))
    });
    sema.check_cancelled();
}

impl Race<'_> {
    /// Gives the message of a panic, if there is one.
    fn run(&self, sema: &Semantics, index: usize, searcher: &mut Searcher) -> Option<String> {
        let outcome = sema.contained(|| {
            while !searcher.is_over() && searcher.steps() < self.horizon.load(Ordering::Relaxed) {
                searcher.advance(sema, searcher.steps() + STEPS_PER_SLICE);
                if !searcher.is_over() && !(self.goes_on)(self.progress(index, searcher)) {
                    return u64::MAX;
                }
            }
            searcher.steps()
        });
        let steps = *outcome.as_ref().unwrap_or(&0);
        self.horizon.fetch_min(steps, Ordering::Relaxed);
        outcome.err()
    }

    fn progress(&self, index: usize, searcher: &Searcher) -> SearchProgress {
        let mut tallies = lock(&self.tallies);
        tallies[index] = *searcher.tally();
        let mut tally = tallies[0];
        for other in &tallies[1..] {
            tally.add(other);
        }
        SearchProgress {
            tally,
            is_unfinished: searcher.is_unfinished(),
        }
    }
}

impl Drop for EndOnUnwind<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.horizon.store(0, Ordering::Relaxed);
        }
    }
}

/// What this search has found, unless its property has changed. The property's diagnostics and its
/// hint show that too from now on, if it is more than was known.
pub(crate) fn finish(
    sema: &Semantics,
    caches: &Caches,
    search: &mut LongSearch,
) -> Option<TestResult> {
    let item = search.current_item(sema)?;
    for other in search.searchers.split_off(1) {
        search.searchers[0].absorb(other);
    }

    let searched = match search.fault.clone() {
        Some(panic) => Err(panic),
        None => sema.contained(|| search.searchers[0].conclude(sema)),
    };
    let mut problems = sema.checked(item).problems.clone();
    problems.extend(sema.run_problems(item));
    match &searched {
        Ok(searched) => problems.extend_from_slice(&searched.problems),
        Err(panic) => problems.push(Problem::internal(sema.outline(item).name_range(), panic)),
    }

    if !is_being_searched(sema, caches, item) {
        examine(sema, caches, item, Stage::Properties);
    }
    Some(result(sema, item, problems, searched.ok().as_ref()))
}
