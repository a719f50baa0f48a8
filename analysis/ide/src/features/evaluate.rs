//! The results of `eval`, of `unify`, of `query`, of bare λ-terms and of proofs.

use hir::body::{ItemKind, starting_in};
use hir::{FileId, FilePosition, Item};
use kernel::lambda::Stopped;
use semantics::{Answer, Code, Problem, Semantics, Severity, Verdict};
use smol_str::{SmolStr, format_smolstr};
use syntax::{Language, TextRange};

use crate::common::describe::{derivation_trees, result_text};
use crate::common::proofs::NOT_CHECKED;
use crate::common::quick_value::ends_broken_let;
use crate::diagnostic::Diagnostic;

/// What to give of a result.
#[derive(Clone, Copy, PartialEq)]
pub enum Printed {
    Whole,
    NumberOfNodes,
    /// The whole, and below the answers of a query their derivations.
    WithDerivations,
}

/// What comes of one proof of an Elsa script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofResult {
    /// Its line, if it has no name.
    pub name: SmolStr,
    pub range: TextRange,
    /// The code of its fault, or why it was not checked. None if it holds.
    pub fault: Option<&'static str>,
}

impl ProofResult {
    /// Its name, and what came of it.
    pub fn verdict(&self) -> String {
        format!("{}: {}", self.name, self.fault.unwrap_or("ok"))
    }
}

/// A result. Without one, the error says why, unless that is among the file's diagnostics.
pub(crate) type Evaluated = Result<String, Option<Diagnostic>>;

/// A shared value may be exponentially larger as text.
const LONGEST_VALUE: usize = 64 << 20;

pub(crate) fn evaluated_items(sema: &Semantics, file: FileId) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    for entry in sema.file(file).entries() {
        if let ItemKind::Eval { .. } | ItemKind::Unify { .. } | ItemKind::Query(_) =
            sema.body(entry.item).kind
        {
            ranges.push(sema.outline(entry.item).range + entry.start);
        }
    }
    ranges
}

pub(crate) fn evaluate(
    sema: &Semantics,
    position: FilePosition,
    printed: Printed,
    mut on_progress: impl FnMut(u64),
) -> Evaluated {
    let (item, _) = sema.item_at(position).ok_or(None)?;
    if ends_broken_let(sema, item) {
        return Err(None);
    }

    let outline = sema.outline(item);
    if outline.language == Language::Nom {
        // A panic here is among the diagnostics, since `.nom` items are run for those.
        let result = sema.contained(|| answer(sema, item, printed));
        return result.ok().flatten().ok_or(None);
    }

    match sema.contained(|| normal_form(sema, item, printed, &mut on_progress)) {
        Ok(result) => result,
        Err(panic) => Err(Some(internal(sema, item, &panic))),
    }
}

pub(crate) fn trace(
    sema: &Semantics,
    position: FilePosition,
    on_line: &mut dyn FnMut(&str) -> bool,
) -> Result<(), Option<Diagnostic>> {
    let (item, _) = sema.item_at(position).ok_or(None)?;
    if ends_broken_let(sema, item) {
        return Err(None);
    }
    match sema.contained(|| sema.trace(item, on_line)) {
        Ok(Some(true)) => Ok(()),
        Ok(Some(false)) => Err(Some(no_normal_form(sema, item, Stopped::Interrupted))),
        Ok(None) => Err(None),
        Err(panic) => Err(Some(internal(sema, item, &panic))),
    }
}

/// `diagnostics` are all those of `file`, in order.
pub(crate) fn proofs(
    sema: &Semantics,
    file: FileId,
    diagnostics: &[Diagnostic],
) -> Vec<ProofResult> {
    let mut results = Vec::new();
    for entry in sema.file(file).entries() {
        if sema.body(entry.item).as_proof().is_none() {
            continue;
        }
        let outline = sema.outline(entry.item);
        let range = outline.range + entry.start;
        let mut own = starting_in(diagnostics, range, |it| it.range).iter();
        let fault = match own.find(|it| it.code.severity() < Severity::Hint) {
            Some(diagnostic) => Some(diagnostic.code.as_str()),
            None if *sema.verdict(entry.item) == Verdict::Holds => None,
            None => Some(NOT_CHECKED),
        };
        results.push(ProofResult {
            name: match outline.name() {
                "" => format_smolstr!(
                    "line {}",
                    sema.file(file).source().line_of(range.start()) + 1
                ),
                name => name.into(),
            },
            range,
            fault,
        });
    }
    results
}

fn internal(sema: &Semantics, item: Item, panic: &str) -> Diagnostic {
    let problem = Problem::internal(sema.outline(item).name_range(), panic);
    Diagnostic::of(sema, item, &problem)
}

fn answer(sema: &Semantics, item: Item, printed: Printed) -> Option<String> {
    let text = match (sema.outcome(item).answer.as_ref()?, printed) {
        (Answer::Value(exact), Printed::Whole | Printed::WithDerivations) => {
            result_text(sema, item, &exact.value, LONGEST_VALUE)
        }
        (Answer::Value(exact), Printed::NumberOfNodes) => exact.value.size().to_string(),
        (Answer::Text(_), Printed::WithDerivations) if !sema.derivations(item).is_empty() => {
            derivation_trees(sema, item, usize::MAX)
        }
        (Answer::Text(text), _) => text.clone(),
    };
    Some(text)
}

fn normal_form(
    sema: &Semantics,
    item: Item,
    printed: Printed,
    on_progress: impl FnMut(u64),
) -> Evaluated {
    match (sema.normal_form(item, on_progress).ok_or(None)?, printed) {
        (Ok(normal), Printed::Whole | Printed::WithDerivations) => Ok(normal.to_string()),
        (Ok(normal), Printed::NumberOfNodes) => Ok(normal.size().to_string()),
        (Err(why), _) => Err(Some(no_normal_form(sema, item, why))),
    }
}

fn no_normal_form(sema: &Semantics, item: Item, why: Stopped) -> Diagnostic {
    let body = sema.body(item);
    let range = match body.value() {
        Some(term) => body[term].range,
        None => sema.outline(item).range,
    };

    let problem = match why {
        Stopped::Interrupted => {
            let fuel = sema.fuel();
            let message = format!(
                "no normal form was found within {fuel} steps; `--fuel` or the editor setting allows more"
            );
            Problem::new(Code::OutOfFuel, range, message)
        }
        Stopped::Loops => Problem::new(Code::OutOfFuel, range, why.to_string()),
        _ => Problem::new(Code::Limit, range, why.to_string()),
    };
    Diagnostic::of(sema, item, &problem)
}
