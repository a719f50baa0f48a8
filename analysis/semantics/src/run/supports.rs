//! The support of a definition, and whether one that is said to be equivariant is.

use std::sync::Arc;

use hir::body::ItemKind;
use hir::{Db, Item, Linked};
use kernel::Atom;
use rustc_hash::FxHashSet;
use syntax::Language;

use super::{is_run_by_callers, outcome};
use crate::check::checked;
use crate::flow::{Source, sources};
use crate::naming::show_atoms;
use crate::problem::{Code, Problem};

/// The atoms that a definition depends on.
#[derive(Clone, PartialEq, Eq)]
pub struct Support {
    pub atoms: Arc<[Atom]>,
    /// Whether this is only an upper bound, as it is for a constant that cannot be run.
    pub is_bound: bool,
}

#[salsa::tracked]
pub(crate) fn support(db: &dyn Db, item: Item) -> Support {
    if let Some(value) = outcome(db, item).value() {
        return Support {
            atoms: value.support().into(),
            is_bound: false,
        };
    }

    Support {
        atoms: written_support(db, item.group(db)[0]).clone(),
        is_bound: item.outline(db).language == Language::Nom && !is_run_by_callers(item.body(db)),
    }
}

/// The atoms that the text of the group which `first` heads depends on, directly or through other
/// definitions.
#[salsa::tracked]
pub(crate) fn written_support(db: &dyn Db, first: Item) -> Arc<[Atom]> {
    let mut atoms = Vec::new();
    let mut seen = FxHashSet::default();
    for &member in first.group(db) {
        let linked = Linked::new(db, member);
        for lead in sources(linked, linked.outline.range) {
            let brought = match &lead.source {
                Source::Atom(atom) => std::slice::from_ref(atom),
                Source::Definition(other) if other.group(db)[0] == first => continue,
                Source::Definition(other) => &support(db, *other).atoms,
            };
            for &atom in brought {
                if seen.insert(atom) {
                    atoms.push(atom);
                }
            }
        }
    }
    atoms.into()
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
    if !checked(db, item).is_sound {
        return None;
    }

    let support = support(db, item);
    if support.is_bound || support.atoms.is_empty() {
        return None;
    }

    let outline = item.outline(db);
    let name = outline.name();
    let atoms = show_atoms(&support.atoms);
    let message = format!("`{name}` is not equivariant: its support is {atoms}");
    let problem = Problem::new(Code::NotEquivariant, outline.name_range(), message);
    Some(problem.with_free_atom(support.atoms[0], body[value].range))
}
