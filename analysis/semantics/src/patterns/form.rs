//! The outermost form of a pattern, by which patterns are compared.

use hir::body::{Literal, Pattern, PatternId};
use hir::sorts::{Head, Sort, Variant, constructor_of, variants};
use hir::{Constructor, Db, Linked};

/// A pattern without its children.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// A constructor, and how many fields it has.
    Variant(Constructor, usize),
    Literal(Literal),
    Tuple(usize),
    Nil,
    Cons,
    Abstraction,
    /// Its parts are how many binders it has, and its body.
    ListAbstraction,
    /// This many binders.
    Length(usize),
}

/// One form that the values of a sort can have, with the sorts of its parts.
pub(crate) struct Alternative {
    pub(crate) form: Form,
    pub(crate) parts: Vec<Sort>,
}

impl Form {
    pub(crate) const TRUTH_VALUES: [Form; 2] = [
        Form::Literal(Literal::Bool(true)),
        Form::Literal(Literal::Bool(false)),
    ];

    /// A wildcard or a variable has none, and nor has a pattern with `|` or `as` at its top.
    pub(crate) fn of(linked: Linked<'_>, pattern: PatternId) -> Option<Form> {
        match linked.body[pattern].kind {
            Pattern::Wildcard
            | Pattern::Bind(_)
            | Pattern::NewList(_)
            | Pattern::Or { .. }
            | Pattern::As { .. } => None,
            Pattern::ListAbstraction { .. } => Some(Form::ListAbstraction),
            Pattern::NewAtoms(ref atoms) => Some(Form::Length(atoms.len())),
            Pattern::Literal(ref literal) => Some(Form::Literal(literal.clone())),
            Pattern::Construct { constructor, .. } => {
                let (_, variant) = constructor_of(linked.db, linked.link(constructor))?;
                Some(Form::of_variant(variant))
            }
            Pattern::Tuple { ref parts } => Some(Form::Tuple(parts.len())),
            Pattern::Nil => Some(Form::Nil),
            Pattern::Cons { .. } => Some(Form::Cons),
            Pattern::Abstraction { .. } => Some(Form::Abstraction),
        }
    }

    pub(crate) fn of_variant(variant: &Variant) -> Form {
        Form::Variant(variant.constructor, variant.fields.len())
    }

    /// Every form of the sort that `pattern` belongs to, unless there are too many to write.
    pub(crate) fn all_beside(linked: Linked<'_>, pattern: PatternId) -> Option<Vec<Form>> {
        match linked.body[pattern].kind {
            Pattern::Literal(Literal::Bool(_)) => Some(Form::TRUTH_VALUES.into()),
            Pattern::Wildcard
            | Pattern::Bind(_)
            | Pattern::Literal(_)
            | Pattern::NewList(_)
            | Pattern::NewAtoms(_)
            | Pattern::Or { .. }
            | Pattern::As { .. } => None,
            Pattern::Construct { constructor, .. } => {
                let (signature, _) = constructor_of(linked.db, linked.link(constructor))?;
                Some(signature.variants.iter().map(Form::of_variant).collect())
            }
            Pattern::Tuple { ref parts } => Some(vec![Form::Tuple(parts.len())]),
            Pattern::Nil | Pattern::Cons { .. } => Some(vec![Form::Nil, Form::Cons]),
            Pattern::Abstraction { .. } => Some(vec![Form::Abstraction]),
            Pattern::ListAbstraction { .. } => Some(vec![Form::ListAbstraction]),
        }
    }

    /// Whether every value of the sort of `pattern` has its form.
    pub(crate) fn is_only_one(linked: Linked<'_>, pattern: PatternId) -> bool {
        match linked.body[pattern].kind {
            Pattern::Tuple { .. }
            | Pattern::Abstraction { .. }
            | Pattern::ListAbstraction { .. } => true,
            Pattern::Construct { constructor, .. } => {
                let found = constructor_of(linked.db, linked.link(constructor));
                found.is_some_and(|(signature, _)| signature.variants.len() == 1)
            }
            Pattern::Wildcard
            | Pattern::Bind(_)
            | Pattern::Literal(_)
            | Pattern::Nil
            | Pattern::Cons { .. }
            | Pattern::NewList(_)
            | Pattern::NewAtoms(_)
            | Pattern::Or { .. }
            | Pattern::As { .. } => false,
        }
    }

    pub(crate) fn arity(&self) -> usize {
        match *self {
            Form::Variant(_, arity) | Form::Tuple(arity) => arity,
            Form::Literal(_) | Form::Nil | Form::Length(_) => 0,
            Form::Abstraction => 1,
            Form::Cons | Form::ListAbstraction => 2,
        }
    }
}

impl Alternative {
    /// The forms of a sort, unless patterns cannot list them.
    pub(crate) fn all_of(db: &dyn Db, sort: &Sort) -> Option<Vec<Alternative>> {
        let of = |form: Form, parts: &[Sort]| Alternative {
            form,
            parts: parts.to_vec(),
        };
        let parts = sort.arguments();

        let alternatives = match sort.head() {
            Head::Bool => Form::TRUTH_VALUES.map(|form| of(form, &[])).into(),
            Head::Tuple => vec![of(Form::Tuple(parts.len()), parts)],
            Head::Abstraction => vec![of(Form::Abstraction, &parts[1..])],
            Head::ListAbstraction => {
                vec![of(Form::ListAbstraction, &[Sort::int(), parts[1].clone()])]
            }
            Head::List => vec![
                of(Form::Nil, &[]),
                of(Form::Cons, &[parts[0].clone(), sort.clone()]),
            ],
            Head::Data(..) | Head::Option => variants(db, sort)
                .iter()
                .map(|variant| of(Form::of_variant(variant), &variant.fields))
                .collect(),
            Head::Error
            | Head::Int
            | Head::String
            | Head::Atom(_)
            | Head::Function
            | Head::Parameter(..)
            | Head::Variable(_) => return None,
        };
        Some(alternatives)
    }
}
