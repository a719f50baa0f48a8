//! One search for a derivation: a loop that takes a goal, and backtracks if it fails.
//!
//! Goals that need no choice go first. One that needs a choice of rule is suspended, and so is one
//! that needs the value of an unknown; either is woken when it may know more. When no goal is ready,
//! the most promising choice is made. When there is none, an unknown is split.

mod agenda;
mod ancestors;
mod choices;
mod collect;
mod conclusion;
mod constraints;
mod deepening;
mod derive;
mod evaluate;
mod goal;
mod questions;
mod report;
mod sample;
mod scopes;
mod split;
mod trace;

use kernel::{Atom, AtomSort, Name, work_done};
use rustc_hash::{FxHashMap, FxHashSet};

use self::agenda::{Agenda, Need, Rank};
use self::ancestors::Ancestors;
use self::choices::{Alternative, Choice};
use self::deepening::Deepening;
use self::goal::{Call, Frame, Goal, Origin, Replacement, Step, Task};
use self::report::{Failures, Progress};
use self::sample::Dice;
use self::scopes::{Scope, Witnessing};
use super::definitions::{Host, Instance};
use super::findings::{Part, Why};
use super::terms::{Cause, Clash, Demand, Heap, Source, Term, UnknownId};
use crate::budget::{Budget, OutOfFuel};
use crate::language::{ExprId, Function};
use crate::machine::Halt;

/// What it costs to take a goal, apart from the terms that it goes through.
const STEPS_PER_GOAL: u64 = 4;

/// In a fair search, a choice lets other goals pass this often.
const MOST_DELAYS: u8 = 6;

/// The order of a search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    /// The most promising goal, and each rule in turn up to a bound that grows. It finds small
    /// derivations first, and misses none.
    Deepening,
    /// The same with no bound. It is the fastest where the choices are finite.
    DepthFirst,
    /// Each goal in turn, with a bound that grows. It fails if any order of premises would.
    Fair,
}

/// Why a search has stopped running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    /// The branch that it is on is a derivation. It can go on to the next.
    Solved,
    /// It has no branch left. Or it is a replay, and has come to the failure that it was after.
    Ended,
    Paused,
}

/// A search under way.
pub(super) struct Search<'s> {
    host: &'s dyn Host,
    strategy: Strategy,
    budget: Budget<'s>,
    /// The reading of the kernel's work that has been paid for.
    work_paid: u64,

    // These belong to the branch, and are undone with it.
    heap: Heap,
    agenda: Agenda<'s>,
    frames: Vec<Frame<'s>>,
    steps: Vec<Step<'s>>,
    ancestors: Ancestors,
    /// What each [`Cause`] stands for, and where, unless that has been collected.
    causes: Vec<(Option<Origin>, Why)>,
    replacements: Vec<Replacement>,
    halts: Vec<Halt>,
    scopes: Vec<Scope>,
    branch: Branch,

    choices: Vec<Choice<'s>>,
    next: Next<'s>,
    deepening: Deepening<'s>,
    witnessing: Option<Witnessing>,
    /// Whether it adds to the machine's trace.
    is_traced: bool,
    /// With these, choices are made at random.
    dice: Option<Dice>,
    /// The part of a rule that is being worked on.
    blame: Origin,
    failures: Failures<'s>,
    solutions: u64,
    /// The steps that will have been spent when it is next worth freeing memory.
    next_collection: u64,
    /// The first error in a derivation whose other premises hold.
    halt: Option<Halt>,
    /// The first rigid unknown that a branch has needed.
    blocked_on: Option<usize>,
    /// The atoms that this search has made, if it has rigid unknowns. They are fresh for those.
    invented: FxHashSet<Atom>,
    can_hold: FxHashMap<(Source, AtomSort), bool>,
    /// The parts of the rule in use that are no patterns, each with what it must come to. They wait
    /// until all its variables are there.
    computed: Vec<(ExprId, Term)>,
    /// Room for the suspensions that a step wakes.
    woken: Vec<u32>,
}

/// The numbers that describe a branch.
#[derive(Clone, Copy, Default)]
struct Branch {
    /// What the bound of a deepening search is a bound on.
    cost: u64,
    progress: Progress,
    /// The innermost scope that it is in.
    scope: Option<u32>,
    is_witnessing: bool,
    /// How many choices have been made at random.
    throws: u32,
}

/// What the loop does next.
#[derive(Clone, Copy)]
enum Next<'s> {
    Goal,
    Take(Alternative<'s>),
    /// In a fair search, the goals that wait get their turn too.
    SplitEarly,
    Backtrack,
}

/// What ends a branch.
#[derive(Clone, Copy)]
enum Stop<'s> {
    Solved,
    Failed(Failure<'s>),
    /// It has failed in a way that would explain nothing, or has been given up.
    Dropped,
}

/// Why a goal fails.
#[derive(Clone, Copy)]
enum Failure<'s> {
    Clash(Clash),
    NoRule(Call<'s>),
    Repeats(Call<'s>),
    /// It is under a `not`.
    Holds(Call<'s>),
    /// Both sides of a `!=` are this.
    Same(Term),
    False,
}

/// What a goal comes to.
type Solving<'s, T = ()> = Result<T, Stop<'s>>;

impl From<Clash> for Stop<'_> {
    fn from(clash: Clash) -> Self {
        Stop::Failed(Failure::Clash(clash))
    }
}

impl<'s> Search<'s> {
    /// A search with no question yet. It is cancelled with `parent`.
    pub(super) fn new(host: &'s dyn Host, strategy: Strategy, parent: &Budget<'s>) -> Search<'s> {
        Search {
            host,
            strategy,
            budget: parent.apart(0),
            work_paid: 0,
            heap: Heap::new(),
            agenda: Agenda::new(strategy == Strategy::Fair),
            frames: Vec::new(),
            steps: Vec::new(),
            ancestors: Ancestors::default(),
            causes: Vec::new(),
            replacements: Vec::new(),
            halts: Vec::new(),
            scopes: Vec::new(),
            branch: Branch::default(),
            choices: Vec::new(),
            next: Next::Goal,
            deepening: Deepening::new(strategy != Strategy::DepthFirst),
            witnessing: None,
            is_traced: host.trace().is_some(),
            dice: None,
            blame: Origin {
                step: 0,
                part: Part::Premise(0),
                frame: 0,
            },
            failures: Failures::default(),
            solutions: 0,
            next_collection: collect::STEPS_BETWEEN_COLLECTIONS,
            halt: None,
            blocked_on: None,
            invented: FxHashSet::default(),
            can_hold: FxHashMap::default(),
            computed: Vec::new(),
            woken: Vec::new(),
        }
    }

    pub(super) fn strategy(&self) -> Strategy {
        self.strategy
    }

    pub(super) fn spent(&self) -> u64 {
        self.budget.spent()
    }

    pub(super) fn has_deepened(&self) -> bool {
        self.deepening.has_cut_a_branch()
    }

    pub(super) fn blocked_on(&self) -> Option<usize> {
        self.blocked_on
    }

    pub(super) fn take_halt(&mut self) -> Option<Halt> {
        self.halt.take()
    }

    /// About how many bytes the branch takes.
    pub(super) fn footprint(&self) -> usize {
        self.heap.footprint()
            + self.agenda.footprint()
            + self.ancestors.footprint()
            + size_of_val(&self.frames[..])
            + size_of_val(&self.steps[..])
            + size_of_val(&self.scopes[..])
            + size_of_val(&self.choices[..])
    }

    /// Goes on for about `steps`, and fails if it takes more than `most_steps`.
    pub(super) fn run(&mut self, steps: u64, most_steps: u64) -> Result<Event, OutOfFuel> {
        let pause = self.budget.spent().saturating_add(steps);
        self.budget.allow(most_steps);
        self.heap.most_steps = most_steps;
        self.work_paid = work_done();

        while self.budget.spent() < pause {
            if matches!(self.next, Next::Backtrack) && !self.backtrack() {
                return Ok(Event::Ended);
            }

            self.collect_if_due();

            let before = self.budget.spent();
            let time = self.heap.time();
            let outcome = self.step();
            // A step that ran out of fuel shows nothing, so this comes first.
            self.pay(STEPS_PER_GOAL)?;
            self.branch.cost += self.budget.spent() - before;

            let Err(stop) = outcome.and_then(|()| self.end_step(time)) else {
                continue;
            };
            self.next = Next::Backtrack;
            match stop {
                Stop::Solved => {
                    self.solutions += 1;
                    return Ok(Event::Solved);
                }
                Stop::Failed(failure) if self.failures.note(failure, self.branch.progress) => {
                    return Ok(Event::Ended);
                }
                Stop::Failed(_) | Stop::Dropped => {}
            }
        }
        Ok(Event::Paused)
    }

    #[inline]
    fn step(&mut self) -> Solving<'s> {
        self.branch.progress.goals += 1;
        if !matches!(self.next, Next::Goal) {
            return match std::mem::replace(&mut self.next, Next::Goal) {
                Next::Take(alternative) => self.take(alternative),
                _ => self.split_early(),
            };
        }
        if let Some(goal) = self.agenda.next_ready() {
            return self.solve(goal);
        }
        match self.agenda.best_choice() {
            Some((goal, rank)) => self.choose(goal, rank),
            None => self.split_or_finish(),
        }
    }

    /// Wakes the goals that wait for what has been bound since `time`.
    #[inline]
    fn end_step(&mut self, time: usize) -> Solving<'s> {
        let time = time.min(self.heap.time());
        if self.heap.has_rigid_unknowns() {
            self.spare_rigid_unknowns(time)?;
        }

        self.agenda.end_step();
        self.heap.watchers_since(time, &mut self.woken);
        self.heap.steps += self.woken.len() as u64;
        for index in 0..self.woken.len() {
            self.agenda.wake(self.woken[index]);
        }
        self.woken.clear();
        self.keep_within_bound()
    }

    #[inline]
    fn pay(&mut self, steps: u64) -> Result<(), OutOfFuel> {
        let work = work_done();
        let owed = std::mem::take(&mut self.heap.steps) + (work - self.work_paid);
        self.work_paid = work;
        self.budget.spend(steps + owed)
    }

    #[inline]
    fn solve(&mut self, goal: Goal<'s>) -> Solving<'s> {
        self.blame = goal.origin;
        match goal.task {
            Task::Derive(call) => self.derive(&goal, &call),
            Task::Premises(rule) => self.goals_of_query(rule, goal.origin),
            Task::Apply {
                expr,
                operands,
                target,
            } => self.apply(goal, expr, operands, target),
            Task::Branch {
                expr,
                condition,
                target,
            } => self.branch(expr, condition, target, goal.origin),
            Task::Either(_) => self.postpone(goal, Rank::Disjunction, &[]),
            Task::Arms(arms) => self.arms(arms, goal.origin),
            Task::Substitute {
                operand,
                replacements,
                target,
            } => self.substitute(goal, operand, replacements, target),
            Task::Differ(left, right) => self.require_difference(left, right, goal.origin),
            Task::Fresh { atom, term } => self.require_freshness(atom, term, goal.origin),
            Task::NewAtoms { list, name } => self.new_atoms(list, name, goal.origin),
            Task::Halted { .. } => unreachable!("nothing wakes a goal that has halted"),
        }
    }

    /// Puts off a goal that needs a choice. It is looked at again if one of `unknowns` gets a value.
    fn postpone(&mut self, goal: Goal<'s>, rank: Rank, unknowns: &[UnknownId]) -> Solving<'s> {
        if self.strategy != Strategy::Fair {
            self.wait(goal, Need::Choice(rank), unknowns);
        } else if goal.delays < MOST_DELAYS {
            self.agenda.add(goal.delayed());
        } else if goal.delays == MOST_DELAYS {
            self.agenda.add(goal.delayed());
            self.next = Next::SplitEarly;
        } else {
            return self.choose(goal, rank);
        }
        Ok(())
    }

    /// Suspends a goal until one of `unknowns` gets a value.
    #[inline]
    fn wait(&mut self, goal: Goal<'s>, need: Need, unknowns: &[UnknownId]) {
        let suspension = self.agenda.suspend(goal, need);
        for &unknown in unknowns {
            self.heap
                .watch(unknown, suspension, |it| self.agenda.live(it).is_some());
        }
    }

    /// Suspends a goal that inspects `unknown`.
    fn wait_for(&mut self, goal: Goal<'s>, unknown: UnknownId) -> Solving<'s> {
        self.wait(goal, Need::Value(unknown), &[unknown]);
        Ok(())
    }

    /// The same for a goal that could also go on from what `other` comes to be.
    fn wait_for_either(&mut self, goal: Goal<'s>, unknown: UnknownId, other: Option<UnknownId>) {
        self.wait(
            goal,
            Need::Value(unknown),
            &[unknown, other.unwrap_or(unknown)],
        );
    }

    /// Gives up the branch if it has asked anything of a rigid unknown since `time`.
    fn spare_rigid_unknowns(&mut self, time: usize) -> Solving<'s> {
        for demand in self.open_demands(time) {
            let (Demand::Value(unknown) | Demand::Freshness(unknown, _)) = demand;
            self.spare_if_rigid(unknown)?;
        }
        Ok(())
    }

    fn spare_if_rigid(&mut self, unknown: UnknownId) -> Solving<'s> {
        let Some(index) = self.heap.rigid_index(unknown) else {
            return Ok(());
        };
        self.blocked_on.get_or_insert(index);
        Err(Stop::Dropped)
    }

    #[inline]
    fn new_frame(&mut self, function: &'s Function, instance: Instance) -> u32 {
        let slots = self.heap.new_slots(function.variables);
        self.frames.push(Frame {
            function,
            slots,
            instance,
        });
        self.frames.len() as u32 - 1
    }

    #[inline]
    fn frame(&self, at: Origin) -> Frame<'s> {
        self.frames[at.frame as usize]
    }

    /// An atom that nothing holds yet. It is for the caller to say which unknowns never may.
    fn invent(&mut self, name: Name, sort: AtomSort) -> Atom {
        let atom = Atom::fresh(name, sort);
        if self.heap.has_rigid_unknowns() {
            self.invented.insert(atom);
        }
        atom
    }

    fn cause(&mut self, origin: Origin, why: Why) -> Cause {
        self.causes.push((Some(origin), why));
        Cause(self.causes.len() as u32 - 1)
    }
}

/// Goes one level down the expressions of `function`. Only one with many can nest them deeply.
#[inline]
fn below<T>(function: &Function, level: impl FnOnce() -> T) -> T {
    const FEW: usize = 128;
    if function.exprs.len() < FEW {
        level()
    } else {
        crate::deep(level)
    }
}
