//! The search for a smallest counterexample to a property.

mod enumerate;
mod invented;
mod literals;
mod shape;
mod shapes;
mod sorts;
mod supply;

use std::ops::ControlFlow;

use kernel::{Atom, AtomSort, Value, View};
use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::machine::{Code, Halt, Machine};
use enumerate::{Case, Enumeration, Stop};
use shape::Bounds;
use shapes::Shapes;

pub use literals::{Literals, Mentioned};
pub use sorts::{SortId, Sorts, Structure, Variant};

const ENOUGH_CASES: usize = 10_000;
/// Each case has the whole budget, and the whole search this many times as much.
const BUDGETS_PER_SEARCH: u64 = 4;
/// A case that is tried for its literals has only this part of a budget.
const LITERAL_CASES_PER_BUDGET: u64 = 100;

/// A claim about all values of some sorts.
pub struct Property<'a> {
    /// It gives a truth value.
    pub claim: &'a Code,
    /// The sorts of the claim's parameters.
    pub parameters: &'a [SortId],
    /// The largest size to try. Without one, the search stops when it has tried enough.
    pub upto: Option<usize>,
    /// The atoms that the claim can tell from all others.
    pub support: &'a [Atom],
    /// The sorts whose supply it uses. It can tell those atoms apart too.
    pub supplies: &'a [AtomSort],
    /// The names that no made-up atom may have.
    pub taken_names: &'a FxHashSet<String>,
    /// Asked only if a case can hold a number or a string.
    pub mentioned: &'a dyn Fn() -> Mentioned,
}

/// What came of a search.
#[derive(Debug)]
pub struct Report {
    pub verdict: Verdict,
    pub progress: Progress,
}

/// How a search ended.
#[derive(Debug)]
pub enum Verdict {
    NoCounterexample,
    /// The values of the parameters.
    Counterexample(Vec<Value>),
    /// The claim has no value for this case.
    Halted {
        halt: Halt,
        case: Vec<Value>,
    },
    /// The search ended before it had tried what was asked.
    OutOfFuel,
    /// The sort of a parameter has no values.
    NoValues,
    /// Every case is larger than `upto`.
    NoneSmallEnough {
        upto: usize,
        least: usize,
    },
    /// No size that was tried has a case.
    NoneBuilt,
}

/// How far a search got.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The cases of the sizes that are finished.
    pub cases: usize,
    /// The largest finished size that had any.
    pub largest: Option<usize>,
    /// Whether no larger case exists.
    pub is_complete: bool,
    /// The cases that were tried for their literals.
    pub literal_cases: usize,
    /// Those of them that gave no answer.
    pub set_aside: usize,
}

/// Tries the cases of `property`, smallest first. The limit of `budget` is that of one case.
pub fn search(
    property: &Property<'_>,
    sorts: &mut dyn Sorts,
    machine: &mut Machine<'_>,
    budget: &mut Budget<'_>,
) -> Report {
    let mut searcher = Searcher {
        property,
        machine,
        fuel: budget.limit(),
        budget,
        progress: Progress::default(),
    };
    let verdict = searcher.search(sorts);
    Report {
        verdict,
        progress: searcher.progress,
    }
}

/// A search under way.
struct Searcher<'a, 'm, 'b> {
    property: &'a Property<'a>,
    machine: &'a mut Machine<'m>,
    budget: &'a mut Budget<'b>,
    /// The steps that one case may take.
    fuel: u64,
    progress: Progress,
}

/// What ends a search before its last size.
enum End {
    /// A counterexample, or a case that halts.
    Failed(Verdict),
    /// The cases so far have used up the budget.
    SearchTooLong,
    /// The next case is too large to build.
    GaveUp,
}

impl Searcher<'_, '_, '_> {
    fn search(&mut self, sorts: &mut dyn Sorts) -> Verdict {
        let Property {
            parameters, upto, ..
        } = *self.property;
        let shapes = Shapes::new(sorts, parameters, self.budget.apart(self.search_fuel()));
        let literals = self.literals_for(&shapes);
        let cases = Enumeration::new(shapes, &literals, self.property);

        let Some(bounds @ Bounds { least, .. }) = cases.bounds() else {
            return Verdict::NoValues;
        };
        if let Some(upto) = upto
            && upto < least
        {
            return Verdict::NoneSmallEnough { upto, least };
        }

        let end = self.try_by_size(cases, bounds).break_value();
        if upto.is_none() && literals.has_large() && !matches!(end, Some(End::Failed(_))) {
            let shapes = Shapes::new(sorts, parameters, self.budget.apart(self.search_fuel()));
            let cases = Enumeration::new(shapes, &literals, self.property);
            if let Some(failure) = self.try_literals(cases.favouring_literals(), bounds) {
                return failure;
            }
        }

        let has_finished_a_size = self.progress.largest.is_some();
        match end {
            Some(End::Failed(failure)) => failure,
            Some(End::SearchTooLong) if upto.is_none() && has_finished_a_size => {
                Verdict::NoCounterexample
            }
            Some(End::SearchTooLong | End::GaveUp) => Verdict::OutOfFuel,
            None if has_finished_a_size => Verdict::NoCounterexample,
            None => Verdict::NoneBuilt,
        }
    }

    fn search_fuel(&self) -> u64 {
        self.fuel.saturating_mul(BUDGETS_PER_SEARCH)
    }

    /// The literals that `shapes` have room for.
    fn literals_for(&self, shapes: &Shapes<'_>) -> Literals {
        if !shapes.has_numbers() && !shapes.has_strings() {
            return Literals::default();
        }
        let mut literals = (self.property.mentioned)().select();
        if !shapes.has_numbers() {
            literals.numbers.clear();
        }
        if !shapes.has_strings() {
            literals.strings.clear();
        }
        literals
    }

    fn try_by_size(&mut self, mut cases: Enumeration<'_>, bounds: Bounds) -> ControlFlow<End> {
        let upto = self.property.upto;
        for size in bounds.least..=bounds.most.min(upto.unwrap_or(usize::MAX)) {
            if upto.is_none() && self.progress.cases >= ENOUGH_CASES {
                break;
            }

            let mut count = 0;
            let flow = cases.each(size, &mut |case| {
                count += 1;
                self.pay_for(&case, self.search_fuel())?;
                self.try_case(case.values, self.fuel).map_break(End::Failed)
            });
            flow.map_break(|stop| match stop {
                Stop::Visitor(end) => end,
                Stop::GaveUp => End::GaveUp,
            })?;

            self.progress.cases += count;
            self.progress.is_complete = size == bounds.most;
            if count > 0 {
                self.progress.largest = Some(size);
            }
        }
        ControlFlow::Continue(())
    }

    /// Tries the small cases that hold a mentioned number or string, however large that is.
    fn try_literals(&mut self, mut cases: Enumeration<'_>, bounds: Bounds) -> Option<Verdict> {
        let limit = self.budget.spent().saturating_add(self.fuel / 2);
        for size in bounds.least..=bounds.most {
            match cases.each(size, &mut |case| self.try_literal_case(&case, limit)) {
                ControlFlow::Continue(()) => {}
                ControlFlow::Break(Stop::Visitor(End::Failed(failure))) => return Some(failure),
                ControlFlow::Break(_) => break,
            }
        }
        None
    }

    fn try_literal_case(&mut self, case: &Case<'_>, limit: u64) -> ControlFlow<End> {
        self.pay_for(case, limit)?;
        if self.progress.literal_cases >= ENOUGH_CASES {
            return ControlFlow::Break(End::SearchTooLong);
        }
        if !case.has_favourite {
            return ControlFlow::Continue(());
        }

        self.progress.literal_cases += 1;
        match self.try_case(case.values, self.fuel / LITERAL_CASES_PER_BUDGET) {
            // That a large number takes too long, or overflows, says nothing against the property.
            ControlFlow::Break(Verdict::Halted {
                halt: Halt::OutOfFuel | Halt::Overflow(_),
                ..
            }) => {
                self.progress.set_aside += 1;
                ControlFlow::Continue(())
            }
            flow => flow.map_break(End::Failed),
        }
    }

    /// Spends what it took to make `case`, unless that takes the whole search past `limit`.
    fn pay_for(&mut self, case: &Case<'_>, limit: u64) -> ControlFlow<End> {
        self.budget.set_limit(limit);
        match self.budget.spend(case.steps) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(End::SearchTooLong),
        }
    }

    fn try_case(&mut self, case: &[Value], fuel: u64) -> ControlFlow<Verdict> {
        self.budget.allow(fuel);
        match self.machine.run(self.property.claim, case, self.budget) {
            Ok(truth) if matches!(truth.view(), View::Bool(true)) => ControlFlow::Continue(()),
            Ok(_) => ControlFlow::Break(Verdict::Counterexample(case.to_vec())),
            Err(halt) => ControlFlow::Break(Verdict::Halted {
                halt,
                case: case.to_vec(),
            }),
        }
    }
}
