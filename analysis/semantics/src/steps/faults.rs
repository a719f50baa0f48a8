//! The first fault of a proof.

use engine::OutOfFuel;
use hir::body::{Expr, ExprId, ProofStep};
use hir::{Db, Item};
use syntax::{StepKind, TextRange};

use super::script::{Script, follow};
use crate::problem::{Code, Fix, Problem};
use crate::settings::fuel;

/// What comes of checking a proof.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It has an error of another kind, or uses a definition that has one.
    Unchecked,
    Holds,
    /// With `out-of-fuel`, it may hold all the same.
    Fault(Box<Problem>),
}

#[salsa::tracked]
pub(crate) fn verdict(db: &dyn Db, item: Item) -> Verdict {
    let Some(mut script) = Script::new(db, item, fuel(db)) else {
        return Verdict::Unchecked;
    };
    match first_fault(&mut script) {
        Some(problem) => Verdict::Fault(Box::new(problem)),
        None => Verdict::Holds,
    }
}

fn first_fault(script: &mut Script<'_>) -> Option<Problem> {
    let proof = script.proof;
    for (before, step) in proof.terms().zip(&proof.steps) {
        let claim = script.claim(before, step);
        match script.holds(claim) {
            Ok(true) => {}
            Ok(false) => return Some(script.invalid_step(claim, before, step)),
            Err(OutOfFuel) => return Some(undecided_step(script, step)),
        }
    }

    if !proof.must_end_normal {
        return None;
    }
    let last = proof.last();
    let range = script.linked.body[last].range;
    not_normal(script, last).unwrap_or_else(|OutOfFuel| {
        let message = "it was not decided whether this term can be reduced";
        Some(out_of_fuel(script, range, message))
    })
}

fn not_normal(script: &mut Script<'_>, last: ExprId) -> Result<Option<Problem>, OutOfFuel> {
    let Some(path) = script.unblocked_redex(script.written[last])? else {
        return Ok(None);
    };
    let body = script.linked.body;
    let redex = &body[follow(body, last, &path)];
    let label = match redex.kind {
        Expr::Name(_) => "the definition of this has a redex",
        _ => "this is a redex",
    };

    let message = "this term can be reduced further: add steps, or write `conf` for `eval`";
    let problem = Problem::new(Code::NotNormal, body[last].range, message);
    let problem = problem.with_related(script.linked.item, redex.range, label);
    Ok(Some(problem.with_fix(Fix::AppendStep(redex.range))))
}

fn undecided_step(script: &Script<'_>, step: &ProofStep) -> Problem {
    let message = match step.step.kind {
        StepKind::Normalize => "no normal form of the term before this step was found",
        _ => "this step was neither confirmed nor refuted",
    };
    out_of_fuel(script, step.range, message)
}

fn out_of_fuel(script: &Script<'_>, range: TextRange, message: &str) -> Problem {
    let fuel = fuel(script.linked.db);
    let message = format!("{message} within {fuel} steps, so the proof has no verdict");
    Problem::new(Code::OutOfFuel, range, message)
}
