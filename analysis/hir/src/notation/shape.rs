//! The head of a notation: the term that its template spells.

use smol_str::SmolStr;

use crate::body::{Expr, ExprId, Literal, LocalId, Ref, Term};
use crate::item::{Constructor, Decl, Link};
use crate::linked::Linked;
use crate::name::Builtin;
use crate::outline::DeclKind;
use crate::sorts::Sort;

/// A head. Its variables are numbered as the holes of the template are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Hole(usize),
    Literal(Literal),
    Construct {
        constructor: Constructor,
        name: SmolStr,
        fields: Vec<Shape>,
    },
    Call {
        callee: Decl,
        name: SmolStr,
        arguments: Vec<Shape>,
    },
    Tuple(Vec<Shape>),
    Nil,
    Cons(Box<Shape>, Box<Shape>),
    /// `binder. body`
    Abstraction(usize, Box<Shape>),
    /// `[binder, ..]. body`
    ListAbstraction(Vec<usize>, Box<Shape>),
    /// `(binders). body`
    AbstractAll(usize, Box<Shape>),
    Ascribed(Box<Shape>, Sort),
}

impl Shape {
    /// The shapes directly inside this one.
    pub fn parts(&self) -> Vec<&Shape> {
        match self {
            Shape::Hole(_) | Shape::Literal(_) | Shape::Nil => Vec::new(),
            Shape::Construct { fields: parts, .. }
            | Shape::Call {
                arguments: parts, ..
            }
            | Shape::Tuple(parts) => parts.iter().collect(),
            Shape::Cons(first, rest) => vec![first, rest],
            Shape::Abstraction(_, inner)
            | Shape::ListAbstraction(_, inner)
            | Shape::AbstractAll(_, inner)
            | Shape::Ascribed(inner, _) => vec![inner],
        }
    }

    /// The holes that this shape itself binds in its part.
    pub fn binders(&self) -> &[usize] {
        match self {
            Shape::Abstraction(binder, _) | Shape::AbstractAll(binder, _) => {
                std::slice::from_ref(binder)
            }
            Shape::ListAbstraction(binders, _) => binders,
            Shape::Hole(_)
            | Shape::Literal(_)
            | Shape::Construct { .. }
            | Shape::Call { .. }
            | Shape::Tuple(_)
            | Shape::Nil
            | Shape::Cons(..)
            | Shape::Ascribed(..) => &[],
        }
    }

    pub(super) fn binds_a_hole(&self) -> bool {
        !self.binders().is_empty() || self.parts().into_iter().any(Shape::binds_a_hole)
    }

    pub fn without_ascription(&self) -> &Shape {
        match self {
            Shape::Ascribed(inner, _) => inner.without_ascription(),
            other => other,
        }
    }

    /// The function or the relation that this is a call of.
    pub fn callee(&self) -> Option<Decl> {
        match self.without_ascription() {
            Shape::Call { callee, .. } => Some(*callee),
            _ => None,
        }
    }

    /// The declaration of the constructor, the function or the relation that is outermost.
    pub fn decl(&self) -> Option<Decl> {
        match self.without_ascription() {
            Shape::Construct { constructor, .. } => constructor.link().decl(),
            other => other.callee(),
        }
    }

    /// The shape of `expr`, a part of a head whose names and sorts are right. `hole_of` gives the
    /// number of a variable.
    pub(super) fn of(
        linked: Linked<'_>,
        expr: ExprId,
        hole_of: &dyn Fn(LocalId) -> usize,
    ) -> Option<Shape> {
        let one = |part: ExprId| Shape::of(linked, part, hole_of).map(Box::new);
        let all = |parts: &[ExprId]| -> Option<Vec<Shape>> {
            parts
                .iter()
                .map(|&it| Shape::of(linked, it, hole_of))
                .collect()
        };

        let kind = &linked.body[expr].kind;
        if let Expr::Call { callee, arguments } = kind {
            return Some(Shape::Call {
                callee: linked.decl(*callee)?,
                name: linked.name_of(*callee).clone(),
                arguments: all(arguments)?,
            });
        }

        Some(match kind.as_term()? {
            Term::Name(Ref::Local(variable)) => Shape::Hole(hole_of(variable)),
            Term::Name(Ref::Global(_)) | Term::Swap { .. } => return None,
            Term::Literal(literal) => Shape::Literal(literal.clone()),
            Term::Construct {
                constructor,
                fields,
            } => Shape::Construct {
                constructor: Constructor::of(linked.link(constructor))?,
                name: linked.name(constructor).clone(),
                fields: all(fields)?,
            },
            Term::Tuple(parts) => Shape::Tuple(all(parts)?),
            Term::List(elements) => {
                let cons = |rest, first| Shape::Cons(Box::new(first), Box::new(rest));
                all(elements)?.into_iter().rfold(Shape::Nil, cons)
            }
            Term::Cons { head, tail } => Shape::Cons(one(head)?, one(tail)?),
            Term::Ascribed(inner) => {
                Shape::Ascribed(one(inner)?, linked.inference().of_expr(inner).clone())
            }
            Term::Abstraction { binder, body } => Shape::Abstraction(hole_of(binder), one(body)?),
            Term::ListAbstraction { binders, body } => {
                Shape::ListAbstraction(binders.iter().map(|&it| hole_of(it)).collect(), one(body)?)
            }
            Term::AbstractAll { atoms, body } => {
                Shape::AbstractAll(hole_of(linked.body.rule_variable_at(atoms)?), one(body)?)
            }
        })
    }
}

impl Constructor {
    /// The constructor that `link` leads to.
    pub fn of(link: &Link) -> Option<Constructor> {
        match link {
            Link::Builtin(Builtin::None) => Some(Constructor::None),
            Link::Builtin(Builtin::Some) => Some(Constructor::Some),
            Link::Decl(Decl {
                item,
                kind: DeclKind::Constructor { variant },
                index,
            }) => Some(Constructor::Declared {
                data: *item,
                variant: *variant,
                index: *index,
            }),
            _ => None,
        }
    }

    /// What the name of this constructor is linked to, where it is in scope.
    pub fn link(self) -> Link {
        match self {
            Constructor::None => Link::Builtin(Builtin::None),
            Constructor::Some => Link::Builtin(Builtin::Some),
            Constructor::Declared {
                data,
                variant,
                index,
            } => Link::Decl(Decl {
                item: data,
                index,
                kind: DeclKind::Constructor { variant },
            }),
        }
    }
}
