//! Running items: which may be run, and what comes of it.

mod assertion;
mod definitions;
mod derivations;
mod drawn;
mod explain;
mod inhabitants;
mod judgement;
mod lambda;
mod property;
mod query;
mod reducts;
mod runner;
mod show;
mod structures;
mod supports;
mod translate;

use engine::{Exact, Halt, Place};
use hir::body::{Body, ExprId, ItemKind};
use hir::{Db, Item, Linked};
use kernel::Value;
use syntax::Language;

pub use derivations::Derived;
pub(crate) use derivations::{derived, derived_for};
pub use drawn::{Drawn, DrawnNode};
pub(crate) use drawn::{drawings, drawings_for};
pub(crate) use lambda::{closed_term, needed, quick_normal_form};
pub use property::{Searched, Searcher, Unreached};
pub(crate) use property::{report, searched, searchers};
pub use reducts::{Reduct, Reducts, StepReason, beta_reducts, has_unknown};
pub(crate) use reducts::{reduced_sort, reducts};
pub use supports::Support;
pub(crate) use supports::{equivariance_problem, support, written_support};

use self::runner::Runner;
use crate::check::checked;
use crate::problem::Problem;

/// What comes of running an item.
#[derive(Default, PartialEq, Eq)]
pub struct Outcome {
    pub answer: Option<Answer>,
    pub problems: Vec<Problem>,
    /// The hole at which the run stopped.
    hole: Option<Place>,
}

/// What an item has to show, when it has run.
#[derive(PartialEq, Eq)]
pub enum Answer {
    Value(Exact),
    /// What `unify` or `query` says.
    Text(String),
}

/// What an item offers to those that use it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Export {
    /// It has an error, or uses a definition that has one.
    Broken,
    Sound,
    Constant(Exact),
    /// A constant that stops at this hole. So does a run that comes to use it.
    Unfinished(Place),
}

impl Outcome {
    pub fn value(&self) -> Option<&Value> {
        match &self.answer {
            Some(Answer::Value(exact)) => Some(&exact.value),
            Some(Answer::Text(_)) | None => None,
        }
    }
}

/// Runs a constant, an `eval`, an `assert`, a `unify` or a `query`. Properties and λ-terms may be
/// slow, and are run apart.
#[salsa::tracked]
pub(crate) fn outcome(db: &dyn Db, item: Item) -> Outcome {
    let linked = Linked::new(db, item);
    if linked.outline.language == Language::Lam
        || is_run_by_callers(linked.body)
        || !may_run(db, item)
    {
        return Outcome::default();
    }

    let mut runner = Runner::new(linked);
    let mut hole = None;
    let answer = match run_item(&mut runner) {
        Ok(answer) => answer,
        Err(halt) => {
            if let Halt::Hole(place) = halt {
                hole = Some(place);
            }
            runner.report_halt(halt, "");
            None
        }
    };
    let problems = runner.into_problems();
    Outcome {
        answer,
        problems,
        hole,
    }
}

#[salsa::tracked]
pub(crate) fn export(db: &dyn Db, item: Item) -> Export {
    let group = item.group(db);
    if group[0] != item {
        return export(db, group[0]).clone();
    }

    let is_equivariant_if_stated = |&member: &Item| equivariance_problem(db, member).is_none();
    if !may_run(db, item) || !group.iter().all(is_equivariant_if_stated) {
        return Export::Broken;
    }
    if item.outline(db).language == Language::Lam || !item.body(db).is_constant() {
        return Export::Sound;
    }

    let outcome = outcome(db, item);
    match &outcome.answer {
        Some(Answer::Value(exact)) => Export::Constant(exact.clone()),
        Some(Answer::Text(_)) | None => outcome.hole.map_or(Export::Broken, Export::Unfinished),
    }
}

fn is_run_by_callers(body: &Body) -> bool {
    body.is_function() || body.is_relation() || body.as_rule().is_some()
}

/// Whether the item's group has no error that shows without running it, and uses no definition
/// that has one.
pub(crate) fn may_run(db: &dyn Db, item: Item) -> bool {
    let group = item.group(db);
    if !group.iter().all(|&member| checked(db, member).is_sound) {
        return false;
    }

    let mut used = group.iter().flat_map(|member| member.dependencies(db));
    used.all(|other| other.group(db)[0] == group[0] || *export(db, other) != Export::Broken)
}

/// Whether an expression that uses no local from outside it has a value, and raises nothing on
/// the way.
pub(crate) fn runs_cleanly(linked: Linked<'_>, expr: ExprId) -> bool {
    if !may_run(linked.db, linked.item) {
        return false;
    }
    let mut runner = Runner::new(linked);
    runner.evaluate(expr).is_ok() && runner.into_problems().is_empty()
}

fn run_item(runner: &mut Runner<'_>) -> Result<Option<Answer>, Halt> {
    match &runner.linked.body.kind {
        ItemKind::Def { value, .. } | ItemKind::Eval { value } => {
            let value = runner.evaluate(*value)?;
            let exact = Exact::new(value, runner.budget.spent());
            Ok(Some(Answer::Value(exact)))
        }
        ItemKind::Assert { assumptions, goals } => {
            assertion::check(runner, assumptions, goals)?;
            Ok(None)
        }
        ItemKind::Unify { goals } => {
            let text = judgement::unify(runner, goals)?;
            Ok(Some(Answer::Text(text)))
        }
        ItemKind::Query(query) => Ok(query::run(runner, query).map(Answer::Text)),
        ItemKind::Blank
        | ItemKind::Import
        | ItemKind::AtomSort
        | ItemKind::Atoms { .. }
        | ItemKind::Alias { .. }
        | ItemKind::Data { .. }
        | ItemKind::Relation { .. }
        | ItemKind::Rule(_)
        | ItemKind::Notation(_)
        | ItemKind::Proof(_)
        | ItemKind::Property { .. } => Ok(None),
    }
}
