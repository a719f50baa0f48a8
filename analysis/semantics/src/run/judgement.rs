//! Goals with unknowns: judgements under freshness assumptions, and `unify`.

use engine::Halt;
use engine::unify::{Freshness, Goal, Solved, Solver};
use hir::Linked;
use hir::body::{ExprId, LocalId, id_at};
use hir::sorts::can_hold;
use kernel::unify::Failure;
use rustc_hash::FxHashSet;
use syntax::{Operator, TextRange};

use super::query::sort_of_local;
use super::runner::Runner;
use super::translate::Translator;
use crate::naming::sort_of_atom;
use crate::print::ValuePrinter;
use crate::problem::{Code, Fix, Problem};

/// An answer may be exponentially long.
const LONGEST_ANSWER: usize = 100_000;

/// What `unify` says of its `goals`.
pub(super) fn unify(runner: &mut Runner<'_>, goals: &[ExprId]) -> Result<String, Halt> {
    let goals: Vec<Goal> = goals.iter().map(|&it| translate_goal(runner, it)).collect();
    let is_needed = |freshness| is_needed(runner.linked, freshness);
    let solver = Solver::new(&runner.translator.function, &is_needed);

    match solver.unify(&goals, &mut runner.machine, &mut runner.budget)? {
        Ok(unifier) => Ok(unifier.print_with(LONGEST_ANSWER, |name, value, room| {
            let linked = runner.linked;
            ValuePrinter::new(linked.db, linked.item, room)
                .print(value, sort_of_local(linked, name))
        })),
        Err(why) => Ok(format!("no unifier: {why}")),
    }
}

/// Reports the goals that do not follow from `assumptions`.
pub(super) fn check(
    runner: &mut Runner<'_>,
    assumptions: &[ExprId],
    goals: &[ExprId],
) -> Result<(), Halt> {
    let mut known = FxHashSet::default();
    for &assumption in assumptions {
        known.extend(needs(runner, assumption)?);
    }

    let body = runner.linked.body;
    let mut missing = Vec::new();
    let mut unproved: Option<TextRange> = None;
    for &goal in goals {
        for freshness in needs(runner, goal)? {
            if known.insert(freshness) {
                let unknown = &body[local_of(freshness)].name;
                missing.push(format!("{} # {unknown}", freshness.atom));
                let range = body[goal].range;
                unproved = Some(unproved.map_or(range, |earlier| earlier.cover(range)));
            }
        }
    }

    if let Some(range) = unproved {
        runner.report(needs_freshness(range, &missing));
    }
    Ok(())
}

/// The freshness under which `goal` holds. If there is none, that is reported.
fn needs(runner: &mut Runner<'_>, goal: ExprId) -> Result<Vec<Freshness>, Halt> {
    match solve(runner, goal)? {
        Ok(needed) => Ok(needed),
        Err(why) => {
            runner.report(never_holds(runner.linked, goal, &why));
            Ok(Vec::new())
        }
    }
}

fn solve(runner: &mut Runner<'_>, goal: ExprId) -> Result<Solved<Vec<Freshness>>, Halt> {
    // A solver reads all that has been translated, so each goal starts afresh.
    runner.translator = Translator::new(runner.linked);
    let goal = translate_goal(runner, goal);

    let is_needed = |freshness| is_needed(runner.linked, freshness);
    let solver = Solver::new(&runner.translator.function, &is_needed);
    solver.assumptions_needed(goal, &mut runner.machine, &mut runner.budget)
}

fn translate_goal(runner: &mut Runner<'_>, goal: ExprId) -> Goal {
    let kind = &runner.linked.body[goal].kind;
    let translator = &mut runner.translator;
    if let Some((atom, term)) = kind.sides(Operator::Fresh) {
        return Goal::Fresh {
            atom: translator.expr(atom),
            term: translator.expr(term),
        };
    }

    let sides = kind.sides(Operator::Equal);
    let (left, right) = sides.expect("any other goal is a misplaced unknown");
    Goal::Equal {
        left: translator.expr(left),
        right: translator.expr(right),
    }
}

/// An atom is fresh with no assumption for an unknown whose sort cannot hold it.
fn is_needed(linked: Linked<'_>, freshness: Freshness) -> bool {
    let sort = linked.inference().of_local(local_of(freshness));
    can_hold(linked.db, sort, sort_of_atom(freshness.atom))
}

fn local_of(freshness: Freshness) -> LocalId {
    id_at(freshness.unknown.0 as usize)
}

fn never_holds(linked: Linked<'_>, goal: ExprId, why: &Failure) -> Problem {
    let goal = &linked.body[goal];
    if let Failure::NotFresh(atom, _) = *why
        && let Some((_, term)) = goal.kind.sides(Operator::Fresh)
    {
        let problem = Problem::new(Code::NotFresh, goal.range, why.to_string());
        return problem.with_free_atom(atom, linked.body[term].range);
    }

    let message = format!("no freshness assumption makes this hold: {why}");
    Problem::new(Code::AssertionFailed, goal.range, message)
}

fn needs_freshness(range: TextRange, missing: &[String]) -> Problem {
    let noun = if missing.len() == 1 {
        "assumption"
    } else {
        "assumptions"
    };
    let missing = missing.join(", ");
    let message = format!("this needs the {noun} `{missing}`");
    Problem::new(Code::NeedsFreshness, range, message).with_fix(Fix::AddAssumptions(missing))
}
