//! Derivations, drawn as trees of text. Few want them, so an item is run again for them.

use engine::rules::{Derivation, Findings, Judgement, Wanted};
use hir::body::{Body, Expr, ExprId, ItemKind};
use hir::{Db, Item, Linked};
use kernel::Value;
use syntax::Operator;

use super::explain::{label, needs_search, open_exists};
use super::may_run;
use super::query::{show_answer, unknowns};
use super::runner::Runner;
use super::translate::item_of;
use crate::check::holds_unknown;
use crate::print::ValuePrinter;

/// Of a larger derivation, the inferences nearest to the root are drawn.
const MOST_INFERENCES: usize = 2000;

/// Deeper inferences are indented no further, and say how deep they are.
const MOST_INDENTED: usize = 40;

/// A value in a derivation is cut short after about this many characters.
const LONGEST_VALUE: usize = 1000;

/// An answer, and how it is derived.
#[derive(PartialEq, Eq)]
pub struct Derived {
    pub answer: String,
    /// The root comes first. An answer that uses no rule has no lines.
    pub lines: Vec<String>,
}

/// Those of a query, or of the goals of an `assert`.
#[salsa::tracked]
pub(crate) fn derived(db: &dyn Db, item: Item) -> Vec<Derived> {
    derived_for(Linked::new(db, item), &[])
}

/// The same, or for a property those of its premises in this `case`.
pub(crate) fn derived_for(linked: Linked<'_>, case: &[Value]) -> Vec<Derived> {
    let mut all = Vec::new();
    for (_, findings) in searches(linked, case, MOST_INFERENCES) {
        all.extend(findings.answers.iter().map(|answer| Derived {
            answer: show_answer(linked, answer),
            lines: draw(linked, &answer.derivation),
        }));
    }
    // Under `not`, a bare "holds" would seem to say the opposite.
    if !matches!(linked.body.kind, ItemKind::Query(_)) {
        all.retain(|it| !it.lines.is_empty());
    }
    all
}

/// The goals of the item that need a search, each with what that finds. A property has the values
/// of `case` for its parameters.
pub(super) fn searches(
    linked: Linked<'_>,
    case: &[Value],
    inferences: usize,
) -> Vec<(Vec<ExprId>, Findings)> {
    let body = linked.body;
    let goals = match &body.kind {
        ItemKind::Query(query) if may_run(linked.db, linked.item) => {
            let wanted = Wanted {
                answers: query.count,
                inferences,
            };
            let findings = Runner::new(linked).ask(&unknowns(body), &query.goals, wanted);
            return vec![(query.goals.to_vec(), findings)];
        }
        ItemKind::Assert { goals, .. } if may_run(linked.db, linked.item) => goals.to_vec(),
        ItemKind::Property { claim, .. } if !case.is_empty() => parts_of_claim(body, *claim),
        _ => return Vec::new(),
    };
    search_each(linked, case, goals, inferences)
}

/// For each premise of `claim` that rules derive in this `case`, the labels of those rules. One of
/// them is the likeliest cause of a counterexample.
pub(super) fn rules_of_premises<'db>(
    linked: Linked<'db>,
    claim: ExprId,
    case: &[Value],
) -> Vec<(ExprId, Vec<&'db str>)> {
    let mut premises = Vec::new();
    let mut rest = claim;
    while let Some((left, right)) = linked.body[rest].kind.sides(Operator::Implies) {
        premises.extend(parts_of_claim(linked.body, left));
        rest = right;
    }

    let mut all = Vec::new();
    for (goals, findings) in search_each(linked, case, premises, MOST_INFERENCES) {
        let inferences = findings
            .answers
            .iter()
            .flat_map(|it| &it.derivation.inferences);
        let mut labels = Vec::new();
        for inference in inferences {
            let label = label(linked.db, inference.rule);
            if !labels.contains(&label) {
                labels.push(label);
            }
        }
        if !labels.is_empty() {
            all.push((goals[0], labels));
        }
    }
    all
}

/// Looks for one derivation of each of the `goals` that needs a search.
fn search_each(
    linked: Linked<'_>,
    case: &[Value],
    mut goals: Vec<ExprId>,
    inferences: usize,
) -> Vec<(Vec<ExprId>, Findings)> {
    let body = linked.body;
    let holds = holds_unknown(body);
    goals.retain(|&goal| !holds[goal] && needs_search(linked, goal));

    let search = |goal: ExprId| {
        let (witnesses, goal) = open_exists(body, goal);
        let mut runner = Runner::new(linked);
        let parameters = body.parameters.iter().map(|it| it.local);
        runner
            .translator
            .given
            .extend(parameters.zip(case.iter().cloned()));
        let wanted = Wanted {
            answers: 1,
            inferences,
        };
        (vec![goal], runner.ask(&witnesses, &[goal], wanted))
    };
    goals.into_iter().map(search).collect()
}

/// The premises of `claim` and the parts of its conclusion, in order.
fn parts_of_claim(body: &Body, claim: ExprId) -> Vec<ExprId> {
    let mut parts = Vec::new();
    let mut unvisited = vec![claim];
    while let Some(part) = unvisited.pop() {
        let kind = &body[part].kind;
        if let Some((left, right)) = kind.sides(Operator::Implies).or(kind.sides(Operator::And)) {
            unvisited.extend([right, left]);
        } else if let Some((left, right)) = kind.sides(Operator::Or) {
            let denied = if let Expr::Not(premise) = body[left].kind {
                premise
            } else {
                left
            };
            unvisited.extend([right, denied]);
        } else {
            parts.push(part);
        }
    }
    parts
}

fn draw(linked: Linked<'_>, derivation: &Derivation) -> Vec<String> {
    let db = linked.db;
    let inferences = &derivation.inferences;

    // From the end, it is known whether another premise of the same rule follows.
    let mut has_next = vec![false; inferences.len()];
    let mut seen_at: Vec<bool> = Vec::new();
    for (index, inference) in inferences.iter().enumerate().rev() {
        seen_at.resize(inference.depth + 1, false);
        has_next[index] = std::mem::replace(&mut seen_at[inference.depth], true);
    }

    let mut printer = ValuePrinter::new(db, linked.item, LONGEST_VALUE);
    let mut lines = Vec::new();
    let mut goes_on: Vec<bool> = Vec::new();
    for (inference, has_next) in inferences.iter().zip(has_next) {
        goes_on.truncate(inference.depth);
        let mut line = String::new();
        for &is_open in goes_on.iter().skip(1).take(MOST_INDENTED) {
            line += if is_open { "│  " } else { "   " };
        }
        if inference.depth > MOST_INDENTED + 1 {
            line += &format!("({}) ", inference.depth);
        }
        if inference.depth > 0 {
            line += if has_next { "├─ " } else { "└─ " };
        }
        let Judgement {
            relation,
            arguments,
        } = &inference.conclusion;
        let conclusion = printer.judgement(item_of(*relation), arguments);
        lines.push(format!(
            "{line}[{}] {conclusion}",
            label(db, inference.rule)
        ));
        goes_on.push(has_next);
    }

    if derivation.omitted > 0 {
        lines.push(format!(
            "… and {} more, further from the root",
            derivation.omitted
        ));
    }
    lines
}
