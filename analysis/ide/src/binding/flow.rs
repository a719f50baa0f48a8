//! Whether an atom may reach the body of a binder other than by its name.

use kernel::{Atom, AtomSort};
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::declared_atom;
use crate::body::{DeclKind, LocalId, LocalKind, Occurrence, Ref, within};
use crate::db::{Item, Linked};
use crate::deep;
use crate::sorts::{Inference, can_hold};

/// Where the atom that a binder abstracts comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Declared(Atom),
    /// This binder, `new` or pattern made it, so nothing from outside its scope holds it.
    New(LocalId),
    /// A variable holds it, so it may be any atom of its sort.
    Any(AtomSort),
}

pub(crate) struct Flow<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    support_of: &'a dyn Fn(Item) -> &'a [Atom],
    /// The occurrences through which an atom can come unnamed: definitions, variables and unknowns.
    carriers: Vec<Occurrence>,
    known: FxHashMap<(Origin, Ref), bool>,
}

impl<'a> Flow<'a> {
    pub(crate) fn new(
        linked: Linked<'a>,
        inference: &'a Inference,
        support_of: &'a dyn Fn(Item) -> &'a [Atom],
    ) -> Self {
        let mut flow = Flow {
            linked,
            inference,
            support_of,
            carriers: Vec::new(),
            known: FxHashMap::default(),
        };
        let is_carrier = |occurrence: &&Occurrence| match inference.root(occurrence.target) {
            Ref::Local(local) => flow.is_variable(local),
            global => {
                !occurrence.is_declaration
                    && linked.decl(global).is_some_and(|decl| decl.is_definition())
            }
        };
        flow.carriers = linked
            .body
            .occurrences
            .iter()
            .filter(is_carrier)
            .copied()
            .collect();
        flow
    }

    fn is_variable(&self, local: LocalId) -> bool {
        matches!(
            self.linked.body[local].kind,
            LocalKind::Parameter(_) | LocalKind::Variable { .. } | LocalKind::Unknown
        )
    }

    /// The origin of the atom that `name` stands for, if it stands for one.
    pub(crate) fn origin(&self, name: Ref) -> Option<Origin> {
        match self.inference.root(name) {
            Ref::Local(local) => {
                let sort = self.inference.of_local(local).as_atom_sort()?;
                Some(if self.is_variable(local) {
                    Origin::Any(sort)
                } else {
                    Origin::New(local)
                })
            }
            global => Some(Origin::Declared(declared_atom(
                self.linked.db,
                self.linked.decl(global)?,
            )?)),
        }
    }

    /// The names in the body of `binder`, bound outside it, that may hold the atom from `origin`.
    pub(crate) fn holders(
        &mut self,
        binder: LocalId,
        origin: Origin,
    ) -> impl Iterator<Item = Occurrence> {
        let (body, own) = (self.linked.body, self.inference.root(Ref::Local(binder)));
        let scope = body[binder].scope;
        // An atom that may be any atom may also be one that the body names.
        let is_any = matches!(origin, Origin::Any(_));
        let count = if is_any {
            body.occurrences_in(scope)
        } else {
            within(&self.carriers, scope, |it| it.range)
        }
        .len();
        (0..count).filter_map(move |index| {
            let occurrence = if is_any {
                body.occurrences_in(scope)
            } else {
                within(&self.carriers, scope, |it| it.range)
            }[index];
            let name = self.inference.root(occurrence.target);
            (name != own && self.is_outside(name, scope) && self.holds(name, origin))
                .then_some(occurrence)
        })
    }

    fn is_outside(&self, name: Ref, range: TextRange) -> bool {
        let Ref::Local(local) = name else { return true };
        let local = &self.linked.body[local];
        local.kind == LocalKind::Unknown || !range.contains_range(local.range)
    }

    fn holds(&mut self, name: Ref, origin: Origin) -> bool {
        if let Some(&known) = self.known.get(&(origin, name)) {
            return known;
        }
        let holds = match name {
            Ref::Local(local) if self.is_variable(local) => {
                deep(|| self.variable_holds(local, origin))
            }
            _ => match (self.linked.decl(name), origin) {
                (Some(decl), Origin::Declared(atom)) if decl.is_definition() => {
                    (self.support_of)(decl.item).contains(&atom)
                }
                (Some(decl), Origin::Any(sort)) if decl.is_definition() => {
                    (self.support_of)(decl.item)
                        .iter()
                        .any(|atom| atom.sort() == sort)
                }
                (Some(decl), _) if decl.kind != DeclKind::Atom => false,
                (_, Origin::Any(sort)) => {
                    self.origin(name).and_then(|other| self.sort_of(other)) == Some(sort)
                }
                _ => self.origin(name) == Some(origin),
            },
        };
        self.known.insert((origin, name), holds);
        holds
    }

    pub(crate) fn sort_of(&self, origin: Origin) -> Option<AtomSort> {
        match origin {
            Origin::Declared(atom) => Some(atom.sort()),
            Origin::New(local) => self.inference.of_local(local).as_atom_sort(),
            Origin::Any(sort) => Some(sort),
        }
    }

    fn variable_holds(&mut self, variable: LocalId, origin: Origin) -> bool {
        let (body, sort) = (self.linked.body, self.inference.of_local(variable));
        if !sort.has_error()
            && !self
                .sort_of(origin)
                .is_some_and(|atoms| can_hold(self.linked.db, sort, atoms))
        {
            return false;
        }
        match (body[variable].kind, origin) {
            (_, Origin::Any(_)) => true,
            // A variable of the same pattern may lie under the atom's binder.
            (LocalKind::Variable { .. }, Origin::New(atom))
                if body[atom].scope == body[variable].scope =>
            {
                true
            }
            (LocalKind::Variable { source, .. }, _) => {
                let source = body[source].range;
                body.occurrences_in(source).iter().any(|occurrence| {
                    let name = self.inference.root(occurrence.target);
                    let is_named_inside = !self.is_outside(occurrence.target, source);
                    let counts = !is_named_inside
                        || matches!(name, Ref::Local(local) if self.is_variable(local));
                    counts && self.is_outside(name, source) && self.holds(name, origin)
                })
            }
            (_, origin) => matches!(origin, Origin::Declared(_)),
        }
    }
}
