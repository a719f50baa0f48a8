//! Running items: which may be run, and what comes of it.

mod assertion;
mod compile;
mod enumerate;
mod exact;
mod invented;
mod judgement;
mod lambda;
mod literals;
mod machine;
mod property;
mod shapes;

use kernel::Value;
use syntax::Language;

use crate::binding::{show_atoms, support};
use crate::body::{ExprId, ItemKind};
use crate::check::checked;
use crate::db::{Db, Item, Linked};
use crate::diagnostic::{Code, Problem};
use machine::Machine;

pub(crate) use exact::{Exact, is_unchanged};
pub(crate) use lambda::{closed_term, free_atom, quick_normal_form};
pub(crate) use property::search;

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) answer: Option<Answer>,
    pub(crate) problems: Vec<Problem>,
}

#[derive(PartialEq, Eq)]
pub(crate) enum Answer {
    Value(Exact),
    /// What `unify` says.
    Text(String),
}

/// What an item offers to those that use it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Export {
    /// It has an error, or uses a definition that has one.
    Broken,
    Sound,
    Constant(Exact),
}

impl Outcome {
    pub(crate) fn value(&self) -> Option<&Value> {
        if let Some(Answer::Value(exact)) = &self.answer {
            Some(&exact.value)
        } else {
            None
        }
    }
}

/// Runs a constant, an `eval`, an `assert` or a `unify`. Properties and λ-terms may be slow, and are run apart.
#[salsa::tracked]
pub(crate) fn outcome(db: &dyn Db, item: Item) -> Outcome {
    let linked = Linked::new(db, item);
    if linked.body.language == Language::Lam || linked.body.is_function() || !may_run(db, item) {
        return Outcome::default();
    }
    let mut machine = Machine::new(linked);
    let answer = match &linked.body.kind {
        ItemKind::Def { value, .. } | ItemKind::Eval { value } => machine
            .evaluate(*value)
            .map(|it| Some(Answer::Value(Exact::new(it, machine.spent)))),
        ItemKind::Assert { assumptions, goals } => {
            assertion::check(&mut machine, assumptions, goals).map(|()| None)
        }
        ItemKind::Unify { goals } => {
            judgement::unify(&mut machine, goals).map(|text| Some(Answer::Text(text)))
        }
        _ => Ok(None),
    };
    let answer = answer.unwrap_or_else(|halt| {
        machine.report(halt);
        None
    });
    Outcome {
        answer,
        problems: machine.problems,
    }
}

#[salsa::tracked]
pub(crate) fn export(db: &dyn Db, item: Item) -> Export {
    let (body, first) = (item.body(db), item.group(db)[0]);
    if first != item {
        return export(db, first).clone();
    }
    if !may_run(db, item)
        || item
            .group(db)
            .iter()
            .any(|&member| equivariance_problem(db, member).is_some())
    {
        return Export::Broken;
    }
    if body.language == Language::Lam || !body.is_constant() {
        return Export::Sound;
    }
    match &outcome(db, item).answer {
        Some(Answer::Value(exact)) => Export::Constant(exact.clone()),
        Some(Answer::Text(_)) | None => Export::Broken,
    }
}

/// Whether an expression that uses no local from outside it has a value, and raises nothing on the way.
pub(crate) fn runs_cleanly(linked: Linked<'_>, expr: ExprId) -> bool {
    let mut machine = Machine::new(linked);
    may_run(linked.db, linked.item) && machine.evaluate(expr).is_ok() && machine.problems.is_empty()
}

/// Whether the item's group has no error that shows without running it, and uses no definition that has one.
pub(crate) fn may_run(db: &dyn Db, item: Item) -> bool {
    let group = item.group(db);
    let is_usable =
        |other: Item| other.group(db)[0] == group[0] || *export(db, other) != Export::Broken;
    group.iter().all(|&member| checked(db, member).is_sound)
        && group
            .iter()
            .all(|&member| Linked::new(db, member).dependencies().all(is_usable))
}

pub(crate) fn equivariance_problem(db: &dyn Db, item: Item) -> Option<Problem> {
    let body = item.body(db);
    let ItemKind::Def {
        is_equivariant: true,
        value,
        ..
    } = body.kind
    else {
        return None;
    };
    let support = checked(db, item)
        .is_sound
        .then(|| support(db, item))
        .filter(|support| !support.is_bound)?;
    let message = format!(
        "`{}` is not equivariant: its support is {}",
        body.name(),
        show_atoms(&support.atoms)
    );
    let problem = Problem::new(Code::NotEquivariant, body.name_range(), message);
    Some(problem.free_atom(*support.atoms.first()?, body[value].range))
}
