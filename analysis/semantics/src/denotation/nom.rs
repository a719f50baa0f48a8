//! What the expressions of `.nom` denote.

use hir::body::{Expr, ExprId, LocalId, LocalKind, Pair, Ref, Term};
use hir::sorts::{Inference, constructor_of};
use hir::{DeclKind, Linked};
use kernel::{Atom, AtomSort, Replacement, Value};
use la_arena::ArenaMap;

use super::{Denotations, constant_value};
use crate::naming::{
    declared_atom, kernel_atom_sort, kernel_constructor, literal_value, stand_ins,
};
use crate::settings::budget;

/// Past this many steps in one item, the other expressions denote nothing.
const MOST_STEPS: u64 = 20_000_000;

pub(super) fn denotations(linked: Linked<'_>) -> Denotations {
    let inference = linked.inference();
    let sort_of = |local| kernel_atom_sort(inference.of_local(local)).unwrap_or(AtomSort::DEFAULT);
    let mut reader = Reader {
        linked,
        inference,
        so_far: Denotations {
            values: ArenaMap::with_capacity(linked.body.exprs.len()),
            atoms: stand_ins(linked.body, sort_of),
        },
    };

    let mut budget = budget(linked.db, MOST_STEPS);
    for (id, expr) in linked.body.exprs.iter() {
        // A constructor that is given as a function is no value.
        if inference.of_expr(id).as_function().is_some() {
            continue;
        }
        // The work behind a name is another item's.
        let value = if let Expr::Name(name) = expr.kind {
            reader.name(name)
        } else {
            budget.charge_for(|| reader.expr(id))
        };

        if let Some(value) = value {
            reader.so_far.values.insert(id, value);
        }
        if budget.has_run_out() {
            break;
        }
    }
    reader.so_far
}

/// Reads the expressions of an item, children first.
struct Reader<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    so_far: Denotations,
}

impl Reader<'_> {
    fn expr(&self, expr: ExprId) -> Option<Value> {
        let kind = &self.linked.body[expr].kind;
        if let Expr::Concrete { abstraction, atom } = *kind {
            let abstraction = self.so_far.get(abstraction)?;
            let atom = self.atom(atom)?;
            if !atom.is_fresh_for(abstraction) {
                return None;
            }
            return abstraction.concrete(atom);
        }

        if let Expr::Substitute { operand, ref pairs } = *kind {
            let mut replacements = Vec::new();
            for &pair in pairs {
                replacements.extend(self.replacements(pair)?);
            }
            return Some(self.so_far.get(operand)?.substitute_all(replacements));
        }
        self.term(kind.as_term()?)
    }

    fn term(&self, term: Term<'_>) -> Option<Value> {
        let db = self.linked.db;
        let value = match term {
            Term::Name(name) => self.name(name)?,
            Term::Literal(literal) => literal_value(literal),
            Term::Construct {
                constructor,
                fields,
            } => {
                let fields = self.values(fields)?;
                let (_, variant) = constructor_of(db, self.linked.link(constructor))?;
                Value::construct(kernel_constructor(db, variant.constructor), fields)
            }
            Term::Tuple(parts) => Value::tuple(self.values(parts)?),
            Term::List(elements) => Value::list(self.values(elements)?),
            Term::Cons { head, tail } => Value::cons(self.value(head)?, self.value(tail)?),
            Term::Ascribed(inner) => self.value(inner)?,
            Term::Swap {
                left,
                right,
                operand,
            } => self
                .value(operand)?
                .swap(self.atom(left)?, self.atom(right)?),
            Term::Abstraction { binder, body } => {
                Value::abstraction(self.binder(binder)?, self.value(body)?)
            }
            Term::ListAbstraction { binders, body } => {
                let binders: Option<Vec<Atom>> =
                    binders.iter().map(|&it| self.binder(it)).collect();
                Value::list_abstraction(binders?, self.value(body)?)
            }
            Term::AbstractAll { atoms, body } => {
                let atoms = self.so_far.get(atoms)?.elements();
                let atoms: Option<Vec<Atom>> = atoms.map(Value::as_atom).collect();
                Value::list_abstraction(atoms?, self.value(body)?)
            }
        };
        Some(value)
    }

    fn name(&self, name: Ref) -> Option<Value> {
        let root = self.inference.root(name);
        if let Ref::Local(local) = root {
            return match self.linked.body[local].kind {
                LocalKind::Binder(_) | LocalKind::New(_) => Some(self.so_far.atom(local).into()),
                _ => None,
            };
        }

        let decl = self.linked.decl(root)?;
        if decl.kind == DeclKind::Constant {
            return constant_value(self.linked.db, decl.item);
        }
        declared_atom(self.linked.db, decl).map(Value::from)
    }

    fn binder(&self, binder: LocalId) -> Option<Atom> {
        self.name(Ref::Local(binder))?.as_atom()
    }

    /// None also for two lists of different lengths.
    fn replacements(&self, pair: Pair) -> Option<Vec<Replacement>> {
        let side = |expr: ExprId| {
            let value = self.so_far.get(expr)?;
            if self.inference.is_of_lists(pair) {
                return Some(value.elements().collect());
            }
            Some(vec![value])
        };
        let atoms: Vec<&Value> = side(pair.atom)?;
        let values: Vec<&Value> = side(pair.replacement)?;
        if atoms.len() != values.len() {
            return None;
        }

        let variable = self.inference.variable_constructor(pair);
        let variable = variable.map(|it| kernel_constructor(self.linked.db, it));
        let replacement = |(atom, value): (&Value, &Value)| match variable {
            Some(variable) => Some(Replacement::of_variable(
                variable,
                atom.as_atom()?,
                value.clone(),
            )),
            None => Some(Replacement::of_atom(
                atom.as_atom()?,
                value.as_atom()?.into(),
            )),
        };
        atoms.into_iter().zip(values).map(replacement).collect()
    }

    fn value(&self, expr: ExprId) -> Option<Value> {
        self.so_far.get(expr).cloned()
    }

    fn values(&self, exprs: &[ExprId]) -> Option<Vec<Value>> {
        exprs.iter().map(|&expr| self.value(expr)).collect()
    }

    fn atom(&self, expr: ExprId) -> Option<Atom> {
        self.so_far.get(expr)?.as_atom()
    }
}
