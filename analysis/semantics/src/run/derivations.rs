//! Derivations, drawn as trees. Few want them, so an item is run again for them.

use engine::rules::{Derivation, Judgement, Wanted};
use hir::body::{ExprId, ItemKind, LocalId};
use hir::{Db, Item, Linked};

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

#[salsa::tracked]
pub(crate) fn derived(db: &dyn Db, item: Item) -> Vec<Derived> {
    let linked = Linked::new(db, item);
    match &linked.body.kind {
        ItemKind::Query(query) if may_run(db, item) => {
            derive(linked, &unknowns(linked.body), &query.goals, query.count)
        }
        ItemKind::Assert { goals, .. } if may_run(db, item) => {
            let holds = holds_unknown(linked.body);
            let mut all = Vec::new();
            for &goal in goals.iter() {
                if !holds[goal] && needs_search(linked, goal) {
                    let (witnesses, body) = open_exists(linked.body, goal);
                    all.extend(derive(linked, &witnesses, &[body], 1));
                }
            }
            // Under `not`, a bare "holds" would seem to say the opposite.
            all.retain(|it| !it.lines.is_empty());
            all
        }
        _ => Vec::new(),
    }
}

fn derive(
    linked: Linked<'_>,
    unknowns: &[LocalId],
    goals: &[ExprId],
    answers: usize,
) -> Vec<Derived> {
    let wanted = Wanted {
        answers,
        inferences: MOST_INFERENCES,
    };
    let findings = Runner::new(linked).ask(unknowns, goals, wanted);
    let derived = findings.answers.iter().map(|answer| Derived {
        answer: show_answer(linked, answer),
        lines: draw(linked, &answer.derivation),
    });
    derived.collect()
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
