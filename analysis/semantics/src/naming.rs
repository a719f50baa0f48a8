//! The kernel's atoms, constructors and values for what a program declares and writes.
//!
//! The kernel tells two things of one name apart by a number. Here that is the number of the item
//! that declares them, or 0 for what is built in.

use hir::body::{Body, Literal, LocalId};
use hir::sorts::{Sort, signature};
use hir::{AtomSort, Constructor, Db, Decl, DeclKind, Item};
use kernel::{Atom, Printer, Value};
use la_arena::ArenaMap;

/// A longer set of atoms is shown with its end left out.
const MOST_ATOMS_SHOWN: usize = 20;

/// The atom that `decl` declares, if it declares one and its sort is known.
pub(crate) fn declared_atom(db: &dyn Db, decl: Decl) -> Option<Atom> {
    if decl.kind != DeclKind::Atom {
        return None;
    }
    atoms_of(db, decl.item).get(decl.index as usize).copied()
}

/// The atom that a free name of `.lam` stands for.
pub fn free_atom(name: &str) -> Atom {
    Atom::new(name, kernel::AtomSort::DEFAULT)
}

/// The atom that stands for a definition of `.lam` in the terms that use it.
pub(crate) fn definition_atom(item: Item) -> Atom {
    Atom::scoped(item.number(), "", kernel::AtomSort::DEFAULT)
}

/// Stands in a support for the whole supply of `sort`. No program can ask for so high a number.
pub(crate) fn whole_supply(sort: kernel::AtomSort) -> Atom {
    Atom::supply(u64::MAX, sort)
}

pub(crate) fn is_whole_supply(atom: Atom) -> bool {
    atom.supply_number() == Some(u64::MAX)
}

/// An atom of a support, in a message.
pub(crate) fn show_atom(atom: Atom) -> String {
    if is_whole_supply(atom) {
        return "supply(..)".to_owned();
    }
    atom.to_string()
}

/// A new atom for each local.
pub(crate) fn stand_ins(
    body: &Body,
    sort_of: impl Fn(LocalId) -> kernel::AtomSort,
) -> ArenaMap<LocalId, Atom> {
    let stand_in = |id: LocalId| (id, Atom::fresh(body[id].name.as_str(), sort_of(id)));
    body.local_ids().map(stand_in).collect()
}

/// Such as `{a, b}`.
pub fn show_atoms(atoms: &[Atom]) -> String {
    // Atoms of two files may be spelled alike, and one printer keeps them apart.
    let mut printer = Printer::new(usize::MAX);
    let mut names = Vec::new();
    for &atom in atoms.iter().take(MOST_ATOMS_SHOWN) {
        if is_whole_supply(atom) {
            names.push(show_atom(atom));
        } else {
            names.push(printer.print(&atom.into()));
        }
    }
    if atoms.len() > MOST_ATOMS_SHOWN {
        names.push("…".to_owned());
    }
    format!("{{{}}}", names.join(", "))
}

pub(crate) fn literal_value(literal: &Literal) -> Value {
    match literal {
        Literal::Int(number) => (*number).into(),
        Literal::Bool(truth) => (*truth).into(),
        Literal::String(text) => text.as_str().into(),
    }
}

pub(crate) fn kernel_constructor(db: &dyn Db, constructor: Constructor) -> kernel::Constructor {
    match constructor {
        Constructor::None | Constructor::Some => kernel::Constructor::new(constructor.name(db), 0),
        Constructor::Declared { data, variant, .. } => constructors_of(db, data)[variant as usize],
    }
}

/// The kernel's name for `sort`, if that is a sort of atoms.
pub(crate) fn kernel_atom_sort(sort: &Sort) -> Option<kernel::AtomSort> {
    match sort.as_atom_sort()? {
        AtomSort::Builtin => Some(kernel::AtomSort::DEFAULT),
        AtomSort::Declared(item) => Some(kernel::AtomSort::new(item.number())),
    }
}

pub(crate) fn sort_of_atom(atom: Atom) -> AtomSort {
    match atom.sort().number() {
        0 => AtomSort::Builtin,
        number => AtomSort::Declared(Item::with_number(number)),
    }
}

/// A query, since the kernel looks each name up in a table that all threads share.
#[salsa::tracked]
fn atoms_of(db: &dyn Db, item: Item) -> Vec<Atom> {
    let Some(sort) = kernel_atom_sort(&signature(db, item).sort) else {
        return Vec::new();
    };
    let keys = item.outline(db).declared_keys();
    keys.map(|key| Atom::scoped(item.number(), key.name.as_str(), sort))
        .collect()
}

/// A query, for the same reason as `atoms_of`.
#[salsa::tracked]
pub(crate) fn constructors_of(db: &dyn Db, data: Item) -> Vec<kernel::Constructor> {
    let variants = signature(db, data).variants.iter();
    variants
        .map(|variant| kernel::Constructor::new(variant.name.as_str(), data.number()))
        .collect()
}
