//! Runs several searches for one question in turns. Each is sound, so the first to finish is right.
//!
//! Most questions are settled by the first search before the others have started.

use super::search::{Event, Search, Strategy};
use crate::budget::{Budget, OutOfFuel};
use crate::machine::Halt;

/// The steps in one turn.
const TURN: u64 = 4_000;

/// The first search has this many steps to itself.
const HEAD_START: u64 = 40_000;

/// Memory is paid for too, so that a budget bounds it.
const BYTES_PER_STEP: usize = 8;

/// The searches for one question.
pub(super) struct Portfolio<'s, Start> {
    start: Start,
    entries: Vec<Entry<'s>>,
}

/// One search, and how it has fared.
struct Entry<'s> {
    search: Search<'s>,
    /// Its steps, each divided by the share that it then had. The least goes next.
    clock: u64,
    most_bytes: usize,
}

/// Whether a question holds.
pub(super) enum Verdict {
    Decided(bool),
    /// That depends on the rigid unknown with this index.
    Blocked(usize),
}

impl<'s, Start: FnMut(Strategy) -> Search<'s>> Portfolio<'s, Start> {
    pub(super) fn new(mut start: Start) -> Self {
        let entries = vec![Entry::new(start(Strategy::Deepening), 0)];
        Portfolio { start, entries }
    }

    pub(super) fn decide(&mut self, budget: &mut Budget<'_>) -> Result<Verdict, Halt> {
        match self.next_event(budget)? {
            (Event::Solved, _) => Ok(Verdict::Decided(true)),
            (_, search) => match search.blocked_on() {
                Some(index) => Ok(Verdict::Blocked(index)),
                None => self.take_halt().map_or(Ok(Verdict::Decided(false)), Err),
            },
        }
    }

    /// Goes on until some search has a solution, has none left, or is blocked.
    pub(super) fn next_event(
        &mut self,
        budget: &mut Budget<'_>,
    ) -> Result<(Event, &mut Search<'s>), OutOfFuel> {
        loop {
            self.start_others();
            let indices = 0..self.entries.len();
            let next = indices.min_by_key(|&index| self.entries[index].clock);
            let next = next.expect("there is always a first search");

            let event = self.entries[next].take_turn(budget)?;
            if event != Event::Paused || self.entries[next].search.blocked_on().is_some() {
                return Ok((event, &mut self.entries[next].search));
            }
        }
    }

    /// An error that some search has met, in a derivation whose other premises hold.
    pub(super) fn take_halt(&mut self) -> Option<Halt> {
        self.entries.iter_mut().find_map(|it| it.search.take_halt())
    }

    fn start_others(&mut self) {
        let first = &self.entries[0];
        if first.search.spent() < HEAD_START {
            return;
        }
        let clock = first.clock;
        let strategy = match self.entries.len() {
            1 => Strategy::Fair,
            // Until its bound has cut a branch, the first search is itself depth first.
            2 if first.search.has_deepened() => Strategy::DepthFirst,
            _ => return,
        };
        self.entries.push(Entry::new((self.start)(strategy), clock));
    }
}

impl<'s> Entry<'s> {
    fn new(search: Search<'s>, clock: u64) -> Entry<'s> {
        Entry {
            search,
            clock,
            most_bytes: 0,
        }
    }

    fn take_turn(&mut self, budget: &mut Budget<'_>) -> Result<Event, OutOfFuel> {
        let before = self.search.spent();
        let event = self.search.run(TURN, budget.left());

        let growth = self.search.footprint().saturating_sub(self.most_bytes);
        self.most_bytes += growth;
        let steps = self.search.spent() - before + (growth / BYTES_PER_STEP) as u64;
        self.clock += 1 + steps * LARGEST_SHARE / share(self.search.strategy(), growth > 0);

        budget.spend(steps)?;
        event
    }
}

const LARGEST_SHARE: u64 = 120;

/// A depth-first search that goes ever deeper may be lost on an endless branch. One that does not
/// is going through a finite tree, which nothing does faster.
fn share(strategy: Strategy, is_sinking: bool) -> u64 {
    match strategy {
        Strategy::DepthFirst if is_sinking => 12,
        Strategy::DepthFirst => LARGEST_SHARE,
        Strategy::Deepening => 15,
        Strategy::Fair => 1,
    }
}
