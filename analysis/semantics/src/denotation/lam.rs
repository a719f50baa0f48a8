//! What the terms of `.lam` denote: themselves, with each definition and binding put in.

use engine::Exact;
use hir::body::{ExprId, LambdaTerm, LocalId, Ref};
use hir::{Db, Item, Linked};
use kernel::lambda::Term;
use kernel::{Atom, AtomSort, Value};
use la_arena::ArenaMap;

use super::Denotations;
use crate::naming::{definition_atom, free_atom, stand_ins};
use crate::numerals::numeral;

/// A definition, with those that it uses put in.
pub(crate) struct Unfolded {
    term: Term,
    /// About the steps that it took to make from theirs.
    effort: u64,
}

const STEPS_PER_EXPR: u64 = 24;

pub(super) fn denotations(linked: Linked<'_>) -> Denotations {
    let Reader { terms, atoms, .. } = Reader::read(linked);
    let values = terms.iter().map(|(id, term)| (id, term.as_value().clone()));
    Denotations {
        values: values.collect(),
        atoms,
    }
}

#[salsa::tracked]
pub(crate) fn unfolded(db: &dyn Db, item: Item) -> Option<Unfolded> {
    let linked = Linked::new(db, item);
    // Definitions that use each other would unfold for ever.
    if linked.outline.error.is_some() || item.group(db).len() > 1 {
        return None;
    }

    let term = Reader::read(linked).terms.remove(linked.body.value()?)?;
    Some(Unfolded {
        term: tie_knot(definition_atom(item), term),
        effort: STEPS_PER_EXPR * linked.body.exprs.len() as u64,
    })
}

impl Unfolded {
    pub(super) fn value(&self) -> &Value {
        self.term.as_value()
    }

    fn exact(&self) -> Exact {
        Exact::new(self.value().clone(), self.effort)
    }
}

impl PartialEq for Unfolded {
    fn eq(&self, other: &Unfolded) -> bool {
        self.exact() == other.exact()
    }
}

impl Eq for Unfolded {}

/// Reads the terms of an item, children first.
struct Reader<'a> {
    linked: Linked<'a>,
    atoms: ArenaMap<LocalId, Atom>,
    /// What each local stands for: its atom, or after the value of its `let` that value.
    locals: ArenaMap<LocalId, Term>,
    terms: ArenaMap<ExprId, Term>,
}

impl Reader<'_> {
    fn read(linked: Linked<'_>) -> Reader<'_> {
        let body = linked.body;
        let atoms = stand_ins(body, |_| AtomSort::DEFAULT);
        let variables = atoms.iter().map(|(id, &atom)| (id, Term::variable(atom)));
        let mut reader = Reader {
            linked,
            locals: variables.collect(),
            atoms,
            terms: ArenaMap::with_capacity(body.exprs.len()),
        };

        let bindings = body.recursive_bindings();
        let binder_of: ArenaMap<ExprId, LocalId> =
            bindings.map(|(it, value)| (value, it)).collect();
        for expr in body.expr_ids() {
            if let Some(term) = reader.term(expr) {
                reader.terms.insert(expr, term);
            }
            if let Some(&binder) = binder_of.get(expr) {
                reader.bind(binder, expr);
            }
        }
        reader
    }

    fn bind(&mut self, binder: LocalId, value: ExprId) {
        match self.child(value) {
            Some(term) => self
                .locals
                .insert(binder, tie_knot(self.atoms[binder], term)),
            None => self.locals.remove(binder),
        };
    }

    fn term(&self, expr: ExprId) -> Option<Term> {
        match self.linked.body[expr].kind.as_lambda()? {
            LambdaTerm::Variable(name) => self.variable(name),
            LambdaTerm::Numeral(number) => numeral(number),
            LambdaTerm::Lambda { binder, body } => {
                Some(Term::lambda(self.atoms[binder], self.child(body)?))
            }
            LambdaTerm::Apply { function, argument } => {
                Some(Term::apply(self.child(function)?, self.child(argument)?))
            }
            LambdaTerm::Let { body, .. } => self.child(body),
        }
    }

    fn variable(&self, name: Ref) -> Option<Term> {
        if let Ref::Local(local) = name {
            return self.locals.get(local).cloned();
        }
        let Some(decl) = self.linked.decl(name) else {
            return Some(Term::variable(free_atom(self.linked.name_of(name))));
        };

        if decl.item == self.linked.item {
            return Some(Term::variable(definition_atom(decl.item)));
        }
        Some(unfolded(self.linked.db, decl.item).as_ref()?.term.clone())
    }

    fn child(&self, expr: ExprId) -> Option<Term> {
        self.terms.get(expr).cloned()
    }
}

/// A definition that uses itself unfolds to a `let`.
fn tie_knot(name: Atom, term: Term) -> Term {
    if name.is_fresh_for(term.as_value()) {
        return term;
    }
    Term::recursive_let(name, term, Term::variable(name))
}
