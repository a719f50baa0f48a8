//! The support of a definition, and how an atom gets into it.

use std::sync::Arc;

use kernel::{Atom, Printer};
use rustc_hash::FxHashSet;
use syntax::{Language, TextRange};

use super::{Flow, Origin};
use crate::body::{DeclKind, Declaration, Ref};
use crate::check::checked;
use crate::db::{Db, Decl, Item, Link, Linked};
use crate::run::{free_atom, outcome};
use crate::sorts::signature;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Support {
    pub(crate) atoms: Arc<[Atom]>,
    /// Whether this is only an upper bound, as it is for a constant that cannot be run.
    pub(crate) is_bound: bool,
}

#[salsa::tracked]
pub(crate) fn support(db: &dyn Db, item: Item) -> Support {
    let body = item.body(db);
    match outcome(db, item).value() {
        Some(value) => Support {
            atoms: value.support().into(),
            is_bound: false,
        },
        None => {
            let is_bound = body.language == Language::Nom && !body.is_function();
            Support {
                atoms: written_support(db, item.group(db)[0]).clone(),
                is_bound,
            }
        }
    }
}

/// The atoms that the text of the group which `first` heads depends on, directly or through other definitions.
#[salsa::tracked]
pub(crate) fn written_support(db: &dyn Db, first: Item) -> Arc<[Atom]> {
    let (mut atoms, mut seen) = (Vec::new(), FxHashSet::default());
    for &member in first.group(db) {
        for (_, source) in sources(Linked::new(db, member), member.body(db).range) {
            match source {
                Source::Atom(atom) => atoms.extend(seen.insert(atom).then_some(atom)),
                Source::Definition(other) if other.group(db)[0] == first => {}
                Source::Definition(other) => atoms.extend(
                    support(db, other)
                        .atoms
                        .iter()
                        .filter(|&&it| seen.insert(it)),
                ),
            }
        }
    }
    atoms.into()
}

pub(crate) fn declared_atom(db: &dyn Db, decl: Decl) -> Option<Atom> {
    let atoms = (decl.kind == DeclKind::Atom).then(|| atoms_of(db, decl.item))?;
    atoms.get(decl.index as usize).copied()
}

#[salsa::tracked]
fn atoms_of(db: &dyn Db, item: Item) -> Vec<Atom> {
    let (linked, sort) = (
        Linked::new(db, item),
        signature(db, item).sort.as_atom_sort(),
    );
    let atom = |declaration: &Declaration| {
        Some(Atom::scoped(
            item.number(),
            linked.name(declaration.mention).as_str(),
            sort?,
        ))
    };
    linked.body.declarations.iter().filter_map(atom).collect()
}

/// What brings atoms into a support.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Atom(Atom),
    Definition(Item),
}

/// The first mention in `range` of each atom and definition that it depends on.
pub(super) fn sources(linked: Linked<'_>, range: TextRange) -> Vec<(TextRange, Source)> {
    let Linked { db, item, body, .. } = linked;
    let inference = &checked(db, item).inference;
    // A tie through a definition adds no atom that the definition does not bring anyway.
    let mut flow = (body.language == Language::Nom).then(|| Flow::new(linked, inference, &|_| &[]));
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for occurrence in body.occurrences_in(range) {
        let source = match (occurrence.target, &mut flow) {
            (Ref::Local(binder), Some(flow)) if occurrence.is_declaration => {
                match flow.origin(occurrence.target) {
                    Some(origin @ Origin::Declared(atom))
                        if flow.holders(binder, origin).next().is_some() =>
                    {
                        Source::Atom(atom)
                    }
                    _ => continue,
                }
            }
            (Ref::Global(mention), _) if !occurrence.is_declaration => match linked.link(mention) {
                Link::Decl(decl) if decl.is_definition() => Source::Definition(decl.item),
                Link::Decl(decl) if let Some(atom) = declared_atom(db, *decl) => Source::Atom(atom),
                _ if body.language == Language::Lam => {
                    Source::Atom(free_atom(linked.name(mention)))
                }
                _ => continue,
            },
            _ => continue,
        };
        found.extend(seen.insert(source).then_some((occurrence.range, source)));
    }
    found
}

/// Such as `{a, b}`.
pub(crate) fn show_atoms(atoms: &[Atom]) -> String {
    const MOST_SHOWN: usize = 20;
    // Atoms of two files may be spelled alike.
    let mut printer = Printer::new(usize::MAX);
    let names = atoms
        .iter()
        .take(MOST_SHOWN)
        .map(|&atom| printer.print(&atom.into()))
        .chain((atoms.len() > MOST_SHOWN).then(|| "…".to_owned()));
    format!("{{{}}}", names.collect::<Vec<_>>().join(", "))
}
