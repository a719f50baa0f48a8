//! Whether an atom may reach the body of a binder other than by its name.

mod funs;
mod sources;

use std::rc::Rc;

use hir::body::{ExprId, LocalId, LocalKind, Occurrence, Ref, starting_in};
use hir::sorts::{Inference, can_hold};
use hir::{AtomSort, Builtin, Decl, DeclKind, Item, Linked};
use kernel::Atom;
use rustc_hash::FxHashMap;
use syntax::{TextRange, deep};

pub(crate) use sources::{Lead, Source, sources};

use self::funs::calls_of_parameters;
use self::sources::uses_of_supply;
use crate::naming::{declared_atom, sort_of_atom, whole_supply};

/// Follows atoms through the names of one item.
pub struct Flow<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    support_of: Box<dyn Fn(Item) -> &'a [Atom] + 'a>,
    /// The occurrences through which an atom can come unnamed: definitions, variables and
    /// unknowns.
    carriers: Rc<[Occurrence]>,
    /// The call that each parameter of a `fun` gets its value from.
    calls: FxHashMap<LocalId, ExprId>,
    known: FxHashMap<(Origin, Ref), bool>,
}

/// Where the atom that a binder abstracts comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    Declared(Atom),
    /// This binder, `new` or pattern made it, so nothing from outside its scope holds it.
    New(LocalId),
    /// A variable holds it, so it may be any atom of its sort.
    Any(AtomSort),
}

impl<'a> Flow<'a> {
    pub(crate) fn new(
        linked: Linked<'a>,
        inference: &'a Inference,
        support_of: impl Fn(Item) -> &'a [Atom] + 'a,
    ) -> Flow<'a> {
        let is_carrier = |occurrence: &Occurrence| match inference.root(occurrence.target) {
            Ref::Local(local) => linked.body[local].is_variable(),
            global => {
                !occurrence.is_declaration && linked.decl(global).is_some_and(Decl::is_definition)
            }
        };
        let occurrences = linked.body.occurrences.iter().copied();

        Flow {
            linked,
            inference,
            support_of: Box::new(support_of),
            carriers: occurrences.filter(is_carrier).collect(),
            calls: calls_of_parameters(linked.body, inference),
            known: FxHashMap::default(),
        }
    }

    /// The origin of the atom that `name` stands for, if it stands for one.
    pub fn origin(&self, name: Ref) -> Option<Origin> {
        let root = self.inference.root(name);
        let Ref::Local(local) = root else {
            let atom = declared_atom(self.linked.db, self.linked.decl(root)?)?;
            return Some(Origin::Declared(atom));
        };

        let sort = self.inference.of_local(local).as_atom_sort()?;
        if self.linked.body[local].is_variable() {
            Some(Origin::Any(sort))
        } else {
            Some(Origin::New(local))
        }
    }

    pub fn sort_of(&self, origin: Origin) -> Option<AtomSort> {
        match origin {
            Origin::Declared(atom) => Some(sort_of_atom(atom)),
            Origin::New(local) => self.inference.of_local(local).as_atom_sort(),
            Origin::Any(sort) => Some(sort),
        }
    }

    /// The first name in the body of `binder`, bound outside it, that may hold the atom from
    /// `origin`.
    pub fn first_holder(&mut self, binder: LocalId, origin: Origin) -> Option<Occurrence> {
        self.holders(binder, origin, 1).pop()
    }

    /// Like `first_holder`, for the `most` first of them.
    pub fn holders(&mut self, binder: LocalId, origin: Origin, most: usize) -> Vec<Occurrence> {
        let body = self.linked.body;
        let own = self.inference.root(Ref::Local(binder));
        let scope = body.scope_of(binder);
        let carriers = Rc::clone(&self.carriers);
        let candidates = match origin {
            // An atom that may be any atom may also be one that the body names.
            Origin::Any(_) => body.occurrences_in(scope),
            Origin::Declared(_) | Origin::New(_) => starting_in(&carriers, scope, |it| it.range),
        };

        let mut holders = Vec::new();
        for &occurrence in candidates {
            if holders.len() == most {
                break;
            }
            let name = self.inference.root(occurrence.target);
            if name != own
                && body.is_in_scope(binder, occurrence.range)
                && self.is_outside(name, scope)
                && self.holds(name, origin)
            {
                holders.push(occurrence);
            }
        }
        holders
    }

    fn is_outside(&self, name: Ref, range: TextRange) -> bool {
        let Ref::Local(local) = name else {
            return true;
        };
        let local = &self.linked.body[local];
        matches!(local.kind, LocalKind::Unknown | LocalKind::RuleVariable)
            || !range.contains_range(local.range)
    }

    fn as_variable(&self, name: Ref) -> Option<LocalId> {
        name.local()
            .filter(|&it| self.linked.body[it].is_variable())
    }

    fn holds(&mut self, name: Ref, origin: Origin) -> bool {
        if let Some(&known) = self.known.get(&(origin, name)) {
            return known;
        }

        let holds = if let Some(variable) = self.as_variable(name) {
            deep(|| self.variable_holds(variable, origin))
        } else if let Some(decl) = self.linked.decl(name)
            && decl.kind != DeclKind::Atom
        {
            decl.is_definition() && self.definition_holds(decl.item, origin)
        } else if self.linked.builtin(name).is_some_and(Builtin::uses_supply) {
            let mut supplies = uses_of_supply(self.linked).into_iter();
            supplies.any(|(_, sort)| origin == Origin::Any(sort_of_atom(whole_supply(sort))))
        } else {
            self.may_be(name, origin)
        };
        self.known.insert((origin, name), holds);
        holds
    }

    fn definition_holds(&self, definition: Item, origin: Origin) -> bool {
        let support = || (self.support_of)(definition);
        match origin {
            Origin::Declared(atom) => support().contains(&atom),
            Origin::Any(sort) => support().iter().any(|&atom| sort_of_atom(atom) == sort),
            Origin::New(_) => false,
        }
    }

    /// Whether the atom that `name` stands for may be the one from `origin`.
    fn may_be(&self, name: Ref, origin: Origin) -> bool {
        let Some(own) = self.origin(name) else {
            return false;
        };
        match origin {
            Origin::Any(sort) => self.sort_of(own) == Some(sort),
            Origin::Declared(_) | Origin::New(_) => own == origin,
        }
    }

    fn variable_holds(&mut self, variable: LocalId, origin: Origin) -> bool {
        let body = self.linked.body;
        let sort = self.inference.of_local(variable);
        let fits = |atoms| can_hold(self.linked.db, sort, atoms);
        if !sort.has_error() && !self.sort_of(origin).is_some_and(fits) {
            return false;
        }

        let source = match body[variable].kind {
            LocalKind::Variable { source, .. } => source,
            LocalKind::FunParameter => match self.calls.get(&variable) {
                Some(&call) => call,
                None => return true,
            },
            LocalKind::NewList => return matches!(origin, Origin::Any(_)),
            LocalKind::Witness => return true,
            // A parameter, an unknown or a variable of a rule is older than every new atom.
            _ => return !matches!(origin, Origin::New(_)),
        };
        match origin {
            Origin::Any(_) => true,
            // A variable of the same pattern may lie under the atom's binder.
            Origin::New(atom) if body[atom].scope == body[variable].scope => true,
            Origin::New(_) | Origin::Declared(_) => self.expr_holds(source, origin),
        }
    }

    fn expr_holds(&mut self, expr: ExprId, origin: Origin) -> bool {
        let body = self.linked.body;
        let range = body[expr].range;
        body.occurrences_in(range).iter().any(|occurrence| {
            let name = self.inference.root(occurrence.target);
            // A binder inside `expr` binds its atom there, unless only a variable knows which.
            let is_free = self.is_outside(occurrence.target, range);
            let counts = is_free || self.as_variable(name).is_some();
            counts && self.is_outside(name, range) && self.holds(name, origin)
        })
    }
}
