//! The goals of a branch: those that are ready, and those that are suspended.
//!
//! The tables only grow, and their lists are linked, so that a few numbers say how the agenda stood
//! at any time.

use super::goal::{Goal, Task};
use crate::rules::terms::{END, Term, UnknownId};

/// The goals that a branch has left.
pub(super) struct Agenda<'s> {
    /// Whether goals are taken in the order in which they came, and not the newest first.
    is_queue: bool,
    goals: Vec<Entry<'s>>,
    suspensions: Vec<Suspension<'s>>,
    /// The suspensions that have ended, in order.
    ended: Vec<u32>,
    /// What the step under way has added, in the order in which it is to be taken.
    added: Vec<Goal<'s>>,
    lists: Lists,
}

/// A goal that is or was ready.
struct Entry<'s> {
    goal: Goal<'s>,
    next: u32,
}

/// A goal that cannot go on as things stand.
#[derive(Clone, Copy)]
pub(super) struct Suspension<'s> {
    pub(super) goal: Goal<'s>,
    pub(super) need: Need,
    is_live: bool,
    /// The next one of the same rank.
    next: u32,
}

/// What it would take for a suspended goal to go on, if nothing else wakes it.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Choice(Rank),
    /// The outermost form of this unknown.
    Value(UnknownId),
    /// Whether this unknown is this number or string.
    Literal(UnknownId, Term),
    /// Whether the goal, a comparison that has met this unknown, is true.
    Truth(UnknownId),
    /// It is a constraint, and may be left over. Or it has halted.
    Nothing,
}

/// How promising a choice is, the best first. The *subject* is the argument that tells a relation's
/// rules apart best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Ground,
    /// The subject is ground and shrinks at each step, so the search below is finite.
    Finite,
    /// A computation that is to be tried again with more fuel.
    Longer,
    GroundSubject,
    Disjunction,
    /// Another argument is ground and shrinks.
    FiniteBackwards,
    PartialSubject,
    Partial,
    Blind,
}

const RANKS: usize = Rank::Blind as usize + 1;

/// Where the lists of an agenda start.
#[derive(Clone, Copy)]
pub(super) struct Lists {
    /// The next goal that is ready.
    ready: u32,
    /// The calls of relations that have been woken. They wait for the others, which may tell them
    /// more.
    woken: u32,
    choices: [u32; RANKS],
    /// The suspensions from here on are not yet in `choices`.
    unranked: u32,
    /// No suspension before this one is live, but for those that are set aside.
    oldest: u32,
}

/// The state of an agenda at one time.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    goals: u32,
    suspensions: u32,
    ended: u32,
    added: u32,
    lists: Lists,
}

impl Lists {
    fn empty(suspensions: usize) -> Lists {
        Lists {
            ready: END,
            woken: END,
            choices: [END; RANKS],
            unranked: suspensions as u32,
            oldest: suspensions as u32,
        }
    }
}

impl<'s> Agenda<'s> {
    pub(super) fn new(is_queue: bool) -> Agenda<'s> {
        let mut lists = Lists::empty(0);
        if is_queue {
            lists.ready = 0;
        }
        Agenda {
            is_queue,
            goals: Vec::new(),
            suspensions: Vec::new(),
            ended: Vec::new(),
            added: Vec::new(),
            lists,
        }
    }

    pub(super) fn footprint(&self) -> usize {
        size_of_val(&self.goals[..]) + size_of_val(&self.suspensions[..])
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        Mark {
            goals: self.goals.len() as u32,
            suspensions: self.suspensions.len() as u32,
            ended: self.ended.len() as u32,
            added: self.added.len() as u32,
            lists: self.lists,
        }
    }

    #[inline]
    pub(super) fn undo(&mut self, mark: &Mark) {
        for &index in &self.ended[mark.ended as usize..] {
            self.suspensions[index as usize].is_live = true;
        }
        self.ended.truncate(mark.ended as usize);
        self.goals.truncate(mark.goals as usize);
        self.suspensions.truncate(mark.suspensions as usize);
        self.added.truncate(mark.added as usize);
        self.lists = mark.lists;
    }

    pub(super) fn has_grown_since(&self, mark: &Mark) -> bool {
        self.added.len() > mark.added as usize || self.suspensions.len() > mark.suspensions as usize
    }

    #[inline]
    pub(super) fn add(&mut self, goal: Goal<'s>) {
        self.added.push(goal);
    }

    /// Makes ready what the last step has added.
    #[inline]
    pub(super) fn end_step(&mut self) {
        if self.is_queue {
            self.added.reverse();
        }
        while let Some(goal) = self.added.pop() {
            self.push_ready(goal);
        }
    }

    #[inline]
    fn push_ready(&mut self, goal: Goal<'s>) {
        let next = self.lists.ready;
        if !self.is_queue {
            self.lists.ready = self.goals.len() as u32;
        }
        self.goals.push(Entry { goal, next });
    }

    #[inline]
    pub(super) fn next_ready(&mut self) -> Option<Goal<'s>> {
        let lists = &mut self.lists;
        if let Some(entry) = self.goals.get(lists.ready as usize) {
            lists.ready = if self.is_queue {
                lists.ready + 1
            } else {
                entry.next
            };
            return Some(entry.goal);
        }
        let entry = self.goals.get(lists.woken as usize)?;
        lists.woken = entry.next;
        Some(entry.goal)
    }

    /// Gives the number by which the goal can be woken.
    #[inline]
    pub(super) fn suspend(&mut self, goal: Goal<'s>, need: Need) -> u32 {
        self.suspensions.push(Suspension {
            goal,
            need,
            is_live: true,
            next: END,
        });
        self.suspensions.len() as u32 - 1
    }

    pub(super) fn live(&self, index: u32) -> Option<&Suspension<'s>> {
        Some(&self.suspensions[index as usize]).filter(|it| it.is_live)
    }

    /// Takes a suspended goal off the agenda, unless it is off already.
    pub(super) fn end(&mut self, index: u32) -> Option<Goal<'s>> {
        let suspension = &mut self.suspensions[index as usize];
        if !std::mem::take(&mut suspension.is_live) {
            return None;
        }
        self.ended.push(index);
        Some(suspension.goal)
    }

    pub(super) fn wake(&mut self, index: u32) {
        let Some(goal) = self.end(index) else {
            return;
        };
        if self.is_queue || !matches!(goal.task, Task::Derive(_)) {
            return self.push_ready(goal);
        }
        let next = std::mem::replace(&mut self.lists.woken, self.goals.len() as u32);
        self.goals.push(Entry { goal, next });
    }

    /// Takes the most promising goal that needs a choice. Of equals, that is the leftmost of the
    /// latest.
    pub(super) fn best_choice(&mut self) -> Option<(Goal<'s>, Rank)> {
        let count = self.suspensions.len() as u32;
        for index in (self.lists.unranked..count).rev() {
            let suspension = &mut self.suspensions[index as usize];
            if let (true, Need::Choice(rank)) = (suspension.is_live, suspension.need) {
                suspension.next = std::mem::replace(&mut self.lists.choices[rank as usize], index);
            }
        }
        self.lists.unranked = count;

        for list in 0..RANKS {
            while let Some(suspension) = self.suspensions.get(self.lists.choices[list] as usize) {
                let need = suspension.need;
                let index = std::mem::replace(&mut self.lists.choices[list], suspension.next);
                if let (Some(goal), Need::Choice(rank)) = (self.end(index), need) {
                    return Some((goal, rank));
                }
            }
        }
        None
    }

    /// The live suspensions, oldest first, and how many were looked at.
    pub(super) fn waiting(&mut self) -> (Vec<(u32, Suspension<'s>)>, usize) {
        let indices = self.lists.oldest..self.suspensions.len() as u32;
        let live = indices
            .clone()
            .filter_map(|index| Some((index, *self.live(index)?)));
        let live: Vec<(u32, Suspension<'s>)> = live.collect();
        self.lists.oldest = live.first().map_or(indices.end, |(index, _)| *index);
        (live, indices.len())
    }

    /// Drops all that is done with, and gives the rest to `moved`. No goals may be set aside. Gives
    /// the new number of each suspension, or `END`.
    pub(super) fn compact(
        &mut self,
        mut moved: impl FnMut(Goal<'s>, Need) -> (Goal<'s>, Need),
    ) -> Vec<u32> {
        let mut new = Agenda::new(self.is_queue);
        new.goals.reserve(self.goals.len());
        while let Some(goal) = self.next_ready() {
            new.add(moved(goal, Need::Nothing).0);
        }
        new.end_step();

        let mut places = vec![END; self.suspensions.len()];
        for (place, old) in places.iter_mut().zip(&self.suspensions) {
            if old.is_live {
                let (goal, need) = moved(old.goal, old.need);
                *place = new.suspend(goal, need);
            }
        }

        // The choices that have been ranked keep their order.
        for (list, &first) in self.lists.choices.iter().enumerate() {
            let next = |index: &u32| self.suspensions.get(*index as usize).map(|it| it.next);
            let old =
                std::iter::successors(Some(first), next).filter_map(|it| places.get(it as usize));
            let live: Vec<u32> = old.copied().filter(|&place| place != END).collect();
            for place in live.into_iter().rev() {
                new.suspensions[place as usize].next =
                    std::mem::replace(&mut new.lists.choices[list], place);
            }
        }
        let ranked = places[..self.lists.unranked as usize].iter();
        new.lists.unranked = ranked.filter(|&&place| place != END).count() as u32;

        *self = new;
        places
    }

    /// The goals that the step under way has added since `mark`, by index.
    pub(super) fn added_since(&self, mark: &Mark) -> std::ops::Range<usize> {
        mark.added as usize..self.added.len()
    }

    pub(super) fn added(&self, index: usize) -> Goal<'s> {
        self.added[index]
    }

    /// Sets all the goals aside. They must have been ranked.
    pub(super) fn set_aside(&mut self) -> Lists {
        std::mem::replace(&mut self.lists, Lists::empty(self.suspensions.len()))
    }

    pub(super) fn bring_back(&mut self, lists: Lists) {
        self.lists = Lists {
            unranked: self.suspensions.len() as u32,
            ..lists
        };
    }
}
