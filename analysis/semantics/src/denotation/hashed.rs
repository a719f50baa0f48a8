//! The terms of an item that go into the workspace's index by α-hash.

use std::hash::BuildHasher;

use hir::Linked;
use hir::body::{Body, Expr, ExprId, Ref};
use kernel::Value;
use la_arena::ArenaMap;
use rustc_hash::FxBuildHasher;
use syntax::TextSize;

use super::{Denotations, constant_value};

/// A term of an item, with its hash.
#[derive(Clone, Copy)]
pub struct HashedTerm {
    pub hash: u64,
    /// None is the value of a constant.
    pub expr: Option<ExprId>,
}

/// α-equivalent values have one hash.
pub fn term_hash(value: &Value) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// A constant's value, a whole term that is evaluated, and each closed term that a binder heads.
pub(crate) fn hashed_terms(linked: Linked<'_>) -> Vec<HashedTerm> {
    let body = linked.body;
    let mut terms = Vec::new();
    if body.is_constant()
        && let Some(value) = constant_value(linked.db, linked.item)
    {
        let hash = term_hash(&value);
        terms.push(HashedTerm { hash, expr: None });
    }

    let denotations = Denotations::new(linked);
    let first_binders = first_binders(body, &denotations);
    for (id, expr) in body.exprs.iter() {
        let is_closed = first_binders
            .get(id)
            .is_none_or(|&it| it >= expr.range.start());
        if is_closed
            && is_worth_finding(body, id)
            && let Some(value) = denotations.get(id)
        {
            terms.push(HashedTerm {
                hash: term_hash(value),
                expr: Some(id),
            });
        }
    }
    terms
}

/// For each expression that names bound atoms, where the first of their binders is written.
fn first_binders(body: &Body, denotations: &Denotations) -> ArenaMap<ExprId, TextSize> {
    let mut first = ArenaMap::with_capacity(body.exprs.len());
    for (id, expr) in body.exprs.iter() {
        if let Expr::Name(Ref::Local(local)) = expr.kind
            && let Some(atom) = denotations.get(id).and_then(Value::as_atom)
            && atom.scope().is_none()
        {
            first.insert(id, body[local].range.start());
        }

        let children = expr.kind.children();
        if let Some(&least) = children.iter().filter_map(|&it| first.get(it)).min() {
            first.insert(id, least);
        }
    }
    first
}

fn is_worth_finding(body: &Body, expr: ExprId) -> bool {
    let kind = &body[expr].kind;
    if matches!(kind, Expr::Name(_) | Expr::Literal(_)) {
        return false;
    }
    if body.value() == Some(expr) {
        return !body.is_constant();
    }
    if let Expr::Construct { fields, .. } = kind {
        return fields.iter().any(|&it| !body[it].kind.binders().is_empty());
    }
    !kind.binders().is_empty()
}
