//! What comes of one assertion.

use hir::Item;
use hir::body::ItemKind;
use semantics::{Code, Problem, Searched, Semantics, Severity, Tally};

use crate::caches::Caches;
use crate::common::describe::printer;
use crate::common::evidence;
use crate::diagnostic::Diagnostic;
use crate::features::diagnostics::{problems_of, searched};

/// What has come of running an assertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestResult {
    pub status: Status,
    /// What it has found wrong, or else what a pass rests on. The first line can stand alone.
    pub message: String,
    /// Its errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// If it is a property that has been searched.
    pub tally: Option<Tally>,
    /// The name of each parameter, with its value as source text.
    pub counterexample: Option<Vec<(String, String)>>,
}

/// Whether an assertion holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Passed,
    /// It is false, or meets an error when it runs.
    Failed,
    Vacuous,
    /// It could not be run, or not to its end.
    Unknown,
}

impl Status {
    pub fn as_str(self) -> &'static str {
        match self {
            Status::Passed => "passed",
            Status::Failed => "failed",
            Status::Vacuous => "vacuous",
            Status::Unknown => "unknown",
        }
    }
}

/// There is none unless `item` is an assertion. That of a property is the one of its longest search.
pub(crate) fn known_result(sema: &Semantics, caches: &Caches, item: Item) -> Option<TestResult> {
    super::assertion(sema, item)?;
    let searched = searched(sema, caches, item);
    Some(result(
        sema,
        item,
        problems_of(sema, caches, item),
        searched.as_deref(),
    ))
}

pub(super) fn result(
    sema: &Semantics,
    item: Item,
    mut problems: Vec<Problem>,
    searched: Option<&Searched>,
) -> TestResult {
    problems.retain(|problem| problem.code.severity() < Severity::Hint);
    let has_run = match sema.body(item).kind {
        ItemKind::Property { .. } => searched.is_some(),
        _ => sema.contained(|| sema.may_run(item)) == Ok(true),
    };
    let status_for = |problem: &Problem| match problem.code {
        Code::Internal | Code::OutOfFuel | Code::Hole => Some(Status::Unknown),
        Code::Vacuous => Some(Status::Vacuous),
        _ if problem.is_error() && has_run => Some(Status::Failed),
        _ if problem.is_error() => Some(Status::Unknown),
        _ => None,
    };

    let decisive = problems.iter().filter_map(|it| Some((status_for(it)?, it)));
    let (status, message) = match (
        decisive.min_by_key(|(status, _)| *status != Status::Failed),
        searched,
    ) {
        (Some((status, problem)), _) => (status, problem.message.clone()),
        (None, _) if !has_run => (
            Status::Unknown,
            "it uses something that has an error".to_owned(),
        ),
        (None, Some(searched)) => (
            Status::Passed,
            evidence::in_full(sema, item, searched).join("\n"),
        ),
        (None, None) => (Status::Passed, String::new()),
    };

    let values = searched.and_then(|it| it.counterexample.as_ref());
    let counterexample = values.map(|values| {
        let body = sema.body(item);
        let mut printer = printer(sema, item, usize::MAX);
        let names = body
            .parameters
            .iter()
            .map(|it| body[it.local].name.to_string());
        names
            .zip(
                values
                    .iter()
                    .zip(&sema.signature(item).parameters)
                    .map(|(it, sort)| printer.print(it, Some(sort))),
            )
            .collect()
    });
    TestResult {
        status,
        message,
        diagnostics: problems
            .iter()
            .map(|it| Diagnostic::of(sema, item, it))
            .collect(),
        tally: searched.map(|it| it.tally),
        counterexample,
    }
}
