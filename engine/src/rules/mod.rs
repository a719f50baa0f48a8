//! Inference rules, and the search for derivations.
//!
//! - [`relation`] holds the rules, each as a [`clause`], and [`terms`] is the heap on which they
//!   are unified.
//! - A [`search`] works through the goals of one branch at a time, and undoes what fails. It runs
//!   functions on partial values, and hands those with plain arguments to the [`Machine`].
//! - No one order of search is both fast and fair, so a [`portfolio`] runs three in turns.
//!
//! Nothing here recurses on the depth of a derivation.

mod clause;
mod definitions;
mod findings;
mod portfolio;
mod relation;
mod returns;
mod search;
mod terms;

use kernel::{Constructor, Value, View};
use rustc_hash::FxHashSet;

pub use self::definitions::{Definitions, Instance, SortsOfUnknowns};
pub use self::findings::{
    Answer, Constraint, Derivation, End, Explanation, Findings, Inference, Judgement, Mismatch,
    Nearest, Part, Reason, Why,
};
pub use self::relation::{Relation, Rule, RuleName};
pub(crate) use self::terms::list_abstraction;

use self::definitions::Lent;
use self::portfolio::{Portfolio, Verdict};
use self::search::{Event, Search, Strategy};
use crate::budget::Budget;
use crate::language::{ExprId, Function};
use crate::machine::{Code, Halt, Machine};
use crate::search::SortId;

/// What is wanted of a query.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// The most answers.
    pub answers: usize,
    /// The most inferences to give of the derivation of each.
    pub inferences: usize,
}

/// Looks for values of the variables of `query` that make its premises hold.
pub fn ask(
    query: &Rule,
    wanted: Wanted,
    machine: &mut Machine<'_>,
    budget: &mut Budget<'_>,
) -> Findings {
    let host = Lent::new(machine);
    let parent = budget.apart(0);
    let start = |strategy: Strategy| {
        let mut search = Search::new(&host, strategy, &parent);
        search.pose_query(query);
        if wanted.inferences > 0 {
            search.keep_derivations();
        }
        search
    };
    let mut portfolio = Portfolio::new(start);

    let mut answers = Vec::new();
    let mut seen = FxHashSet::default();
    let end = loop {
        if answers.len() >= wanted.answers {
            break End::Enough;
        }
        match portfolio.next_event(budget) {
            Ok((Event::Solved, search)) => {
                // A key costs as much as the answer, and a lone answer repeats none.
                if wanted.answers == 1 || seen.insert(search.key_of_answer()) {
                    answers.push(search.answer(wanted.inferences));
                }
            }
            Ok((_, search)) => {
                let replay = search.replay();
                break match portfolio.take_halt() {
                    Some(halt) => End::Halted(halt),
                    None if answers.is_empty() => {
                        End::None(replay.explain(start, wanted.inferences, budget))
                    }
                    None => End::NoMore,
                };
            }
            Err(_) => break End::Halted(portfolio.take_halt().unwrap_or(Halt::OutOfFuel)),
        }
    };
    Findings { answers, end }
}

/// A closure that a run on plain values has made.
pub(crate) struct PlainClosure<'a> {
    pub(crate) function: &'a Function,
    pub(crate) expr: ExprId,
    pub(crate) captured: Vec<Operand<'a>>,
}

/// What a run on plain values gives to a relation or an `exists`.
pub(crate) enum Operand<'a> {
    Value(Value),
    Closure(PlainClosure<'a>),
}

/// Whether `expr` of `code`, which is a call of a relation or an `exists`, holds. The `operands` are
/// its arguments, or what it captures.
pub(crate) fn decide(
    code: &Code,
    expr: ExprId,
    operands: &[Operand<'_>],
    machine: &mut Machine<'_>,
    budget: &mut Budget<'_>,
) -> Result<bool, Halt> {
    let host = Lent::new(machine);
    let parent = budget.apart(0);
    let start = |strategy: Strategy| {
        let mut search = Search::new(&host, strategy, &parent);
        search.pose_plain(&code.source().function, expr, operands);
        search
    };
    match Portfolio::new(start).decide(budget)? {
        Verdict::Decided(truth) => Ok(truth),
        Verdict::Blocked(_) => unreachable!("plain values have no unknowns"),
    }
}

/// What is wanted of a random derivation.
pub(crate) struct Sampling<'a> {
    /// The sort of each [`blank`] among the operands.
    pub(crate) blanks: &'a [SortId],
    pub(crate) seed: u64,
    /// About how many choices it may make.
    pub(crate) size: u32,
}

/// Values for the blanks in `operands` with which `expr` is likely to hold, if a short random
/// search finds any. They may hold blanks themselves.
pub(crate) fn sample(
    code: &Code,
    expr: ExprId,
    operands: &[Operand<'_>],
    sampling: &Sampling<'_>,
    machine: &mut Machine<'_>,
    budget: &mut Budget<'_>,
) -> Option<Vec<Value>> {
    let host = Lent::new(machine);
    let mut search = Search::new(&host, Strategy::DepthFirst, &budget.apart(0));
    let blanks = search.pose_sample(&code.source().function, expr, operands, sampling);
    let event = search.run(budget.left(), budget.left());
    budget.charge(search.spent());
    (event == Ok(Event::Solved)).then(|| search.filled(&blanks))
}

/// Stands in a value for the part with this number, which is yet to be chosen.
pub(crate) fn blank(number: usize) -> Value {
    Value::construct(blank_constructor(), [(number as i64).into()])
}

pub(crate) fn as_blank(value: &Value) -> Option<usize> {
    match value.view() {
        View::Construct(constructor, [number]) if constructor == blank_constructor() => {
            Some(crate::machine::number(number) as usize)
        }
        _ => None,
    }
}

/// No program can write it.
fn blank_constructor() -> Constructor {
    Constructor::new("_", 0)
}
