//! Derivations for documents: each answer's, or the attempt that came closest.

use engine::rules::{
    Answer, Constraint, Derivation, End, Explanation, Findings, Judgement, Part, Reason,
};
use hir::body::{ExprId, ItemKind};
use hir::{Db, Item, Linked};
use kernel::Value;

use super::derivations::searches;
use super::explain::tell;
use super::query::sort_of_local;
use super::translate::item_of;
use crate::print::{Formula, Piece, PieceKind, ValuePrinter, Written};

/// Of a larger derivation, the inferences nearest to the root are drawn.
const MOST_INFERENCES: usize = 400;

/// A value is cut short after this many nodes.
const LARGEST_VALUE: usize = 400;

/// An answer with its derivation, or an attempt that fails.
#[derive(Default, PartialEq, Eq)]
pub struct Drawn {
    /// The value of each unknown, and what is asked of the others.
    pub answer: Vec<Formula>,
    /// Each comes before its premises.
    pub nodes: Vec<DrawnNode>,
    /// How many inferences are left out, furthest from the root.
    pub omitted: usize,
    /// Why the attempt fails, if it does.
    pub failure: Option<String>,
}

/// A judgement in a derivation.
#[derive(PartialEq, Eq)]
pub struct DrawnNode {
    pub depth: usize,
    /// None for the premise that fails.
    pub rule: Option<Item>,
    pub conclusion: Formula,
}

/// Those of a query, or of the goals of an `assert`.
#[salsa::tracked]
pub(crate) fn drawings(db: &dyn Db, item: Item) -> Vec<Drawn> {
    drawings_for(Linked::new(db, item), &[])
}

/// The same, or for a property those of its premises and its conclusion in this `case`.
pub(crate) fn drawings_for(linked: Linked<'_>, case: &[Value]) -> Vec<Drawn> {
    let mut all = Vec::new();
    for (goals, Findings { answers, end }) in searches(linked, case, MOST_INFERENCES) {
        all.extend(answers.iter().map(|answer| of_answer(linked, answer)));
        if let End::None(why) = end {
            all.push(of_failure(linked, &goals, why.as_deref()));
        }
    }
    if !matches!(linked.body.kind, ItemKind::Query(_)) {
        all.retain(|it| !it.nodes.is_empty());
    }
    all
}

fn of_answer(linked: Linked<'_>, answer: &Answer) -> Drawn {
    let mut printer = ValuePrinter::new(linked.db, linked.item, LARGEST_VALUE);
    let mut parts = Vec::new();
    for (name, value) in &answer.bindings {
        let unknown = vec![Piece::new(PieceKind::Variable, name.as_str())];
        let value = printer.formula(value, sort_of_local(linked, *name));
        parts.push(Piece::between(unknown, ":=", value));
    }
    for constraint in &answer.constraints {
        let (left, sign, right) = match constraint {
            Constraint::Fresh { atom, term } => (atom, "#", term),
            Constraint::Differ(left, right) => (left, "≠", right),
        };
        parts.push(Piece::between(
            printer.formula(left, None),
            sign,
            printer.formula(right, None),
        ));
    }

    Drawn {
        answer: parts,
        nodes: nodes(&mut printer, &answer.derivation),
        omitted: answer.derivation.omitted,
        failure: None,
    }
}

fn of_failure(linked: Linked<'_>, goals: &[ExprId], why: Option<&Explanation>) -> Drawn {
    let written = match &linked.body.kind {
        ItemKind::Query(query) => &query.written[..],
        _ => &[],
    };
    let mut drawn = Drawn {
        failure: Some(format!(
            "no derivation: {}",
            tell(linked, why, written).text
        )),
        ..Drawn::default()
    };
    let Some(why) = why else {
        return drawn;
    };

    let mut printer = ValuePrinter::new(linked.db, linked.item, LARGEST_VALUE);
    drawn.nodes = nodes(&mut printer, &why.attempt);
    drawn.omitted = why.attempt.omitted;
    let (inside, parts) = match why.path.last() {
        Some(&rule) => {
            let inside = Linked::new(linked.db, item_of(rule));
            (
                inside,
                inside.body.as_rule().map_or(&[][..], |it| &it.premises),
            )
        }
        None => (linked, goals),
    };
    let conclusion = match (&why.reason, why.part) {
        (Reason::NoRule { goal, .. }, _) if !why.is_reason_deeper => judgement(&mut printer, goal),
        (_, Part::Premise(index)) if let Some(&part) = parts.get(index as usize) => {
            Written::new(inside, inside.inference()).formula(part)
        }
        _ => return drawn,
    };

    // It goes after the premises that the failing rule has derived.
    let (depth, below) = match why.attempt.failed {
        Some(index) => (drawn.nodes[index].depth + 1, index + 1),
        None if why.path.is_empty() => (0, 0),
        None => return drawn,
    };
    let derived = drawn.nodes[below..]
        .iter()
        .take_while(|it| it.depth >= depth)
        .count();
    let rule = None;
    drawn.nodes.insert(
        below + derived,
        DrawnNode {
            depth,
            rule,
            conclusion,
        },
    );
    drawn
}

fn nodes(printer: &mut ValuePrinter<'_>, derivation: &Derivation) -> Vec<DrawnNode> {
    let mut nodes = Vec::new();
    for inference in &derivation.inferences {
        nodes.push(DrawnNode {
            depth: inference.depth,
            rule: Some(item_of(inference.rule)),
            conclusion: judgement(printer, &inference.conclusion),
        });
    }
    nodes
}

fn judgement(printer: &mut ValuePrinter<'_>, judgement: &Judgement) -> Formula {
    printer.judgement_formula(item_of(judgement.relation), &judgement.arguments)
}
