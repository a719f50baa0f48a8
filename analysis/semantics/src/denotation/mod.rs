//! Terms up to α: what an expression denotes, with constants unfolded and nothing run.

mod hashed;
mod lam;
mod nom;

use hir::body::{ExprId, LocalId};
use hir::{Db, Item, Linked};
use kernel::{Atom, Value};
use la_arena::ArenaMap;
use syntax::Language;

pub(crate) use hashed::hashed_terms;
pub use hashed::{HashedTerm, term_hash};
pub(crate) use lam::unfolded;

use crate::run::{Export, export, outcome};

/// The value of each expression that is built from constants without calls, branches or
/// β-reduction.
pub struct Denotations {
    values: ArenaMap<ExprId, Value>,
    /// The atom that stands for each local.
    atoms: ArenaMap<LocalId, Atom>,
}

impl Denotations {
    pub(crate) fn new(linked: Linked<'_>) -> Denotations {
        match linked.outline.language {
            Language::Nom => nom::denotations(linked),
            Language::Lam => lam::denotations(linked),
        }
    }

    pub fn get(&self, expr: ExprId) -> Option<&Value> {
        self.values.get(expr)
    }

    /// The atom that stands for `local` in the values.
    pub fn atom(&self, local: LocalId) -> Atom {
        self.atoms[local]
    }
}

/// What a constant of either language unfolds to.
pub(crate) fn constant_value(db: &dyn Db, item: Item) -> Option<Value> {
    if item.outline(db).language == Language::Lam {
        return Some(unfolded(db, item).as_ref()?.value().clone());
    }

    match export(db, item) {
        Export::Constant(exact) => Some(exact.value.clone()),
        Export::Broken | Export::Sound | Export::Unfinished(_) => {
            outcome(db, item).value().cloned()
        }
    }
}
