//! The outermost form of a pattern, by which patterns are compared.

use hir::body::{Literal, Pattern, PatternId};
use hir::sorts::{Variant, constructor_of};
use hir::{Constructor, Db, Linked};

use crate::naming::literal_value;

/// A pattern without its children.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// A constructor, and how many fields it has.
    Variant(Constructor, usize),
    Literal(Literal),
    Tuple(usize),
    Nil,
    Cons,
    Abstraction,
}

/// A longer part of an example is shown as `_`. That matches more than what it replaces, which is
/// no harm in an example so long.
const LONGEST_PART: usize = 200;

impl Form {
    pub(super) const TRUTH_VALUES: [Form; 2] = [
        Form::Literal(Literal::Bool(true)),
        Form::Literal(Literal::Bool(false)),
    ];

    /// A wildcard or a variable has none, and nor has a pattern with `|` or `as` at its top.
    pub(super) fn of(linked: Linked<'_>, pattern: PatternId) -> Option<Form> {
        match linked.body[pattern].kind {
            Pattern::Wildcard | Pattern::Bind(_) | Pattern::Or { .. } | Pattern::As { .. } => None,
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

    pub(super) fn of_variant(variant: &Variant) -> Form {
        Form::Variant(variant.constructor, variant.fields.len())
    }

    /// Every form of the sort that `pattern` belongs to, unless there are too many to write.
    pub(super) fn all_beside(linked: Linked<'_>, pattern: PatternId) -> Option<Vec<Form>> {
        match linked.body[pattern].kind {
            Pattern::Literal(Literal::Bool(_)) => Some(Form::TRUTH_VALUES.into()),
            Pattern::Wildcard
            | Pattern::Bind(_)
            | Pattern::Literal(_)
            | Pattern::Or { .. }
            | Pattern::As { .. } => None,
            Pattern::Construct { constructor, .. } => {
                let (signature, _) = constructor_of(linked.db, linked.link(constructor))?;
                Some(signature.variants.iter().map(Form::of_variant).collect())
            }
            Pattern::Tuple { ref parts } => Some(vec![Form::Tuple(parts.len())]),
            Pattern::Nil | Pattern::Cons { .. } => Some(vec![Form::Nil, Form::Cons]),
            Pattern::Abstraction { .. } => Some(vec![Form::Abstraction]),
        }
    }

    /// Whether every value of the sort of `pattern` has its form.
    pub(super) fn is_only_one(linked: Linked<'_>, pattern: PatternId) -> bool {
        match linked.body[pattern].kind {
            Pattern::Tuple { .. } | Pattern::Abstraction { .. } => true,
            Pattern::Construct { constructor, .. } => {
                let found = constructor_of(linked.db, linked.link(constructor));
                found.is_some_and(|(signature, _)| signature.variants.len() == 1)
            }
            Pattern::Wildcard
            | Pattern::Bind(_)
            | Pattern::Literal(_)
            | Pattern::Nil
            | Pattern::Cons { .. }
            | Pattern::Or { .. }
            | Pattern::As { .. } => false,
        }
    }

    pub(super) fn arity(&self) -> usize {
        match *self {
            Form::Variant(_, arity) | Form::Tuple(arity) => arity,
            Form::Literal(_) | Form::Nil => 0,
            Form::Abstraction => 1,
            Form::Cons => 2,
        }
    }

    /// The text of the pattern with this form and these `parts`.
    pub(super) fn show(&self, db: &dyn Db, mut parts: Vec<String>) -> String {
        for part in &mut parts {
            if part.len() > LONGEST_PART {
                *part = "_".to_owned();
            }
        }

        match self {
            Form::Variant(constructor, 0) => constructor.name(db).to_owned(),
            Form::Variant(constructor, _) => {
                format!("{}({})", constructor.name(db), parts.join(", "))
            }
            Form::Literal(literal) => literal_value(literal).to_string(),
            Form::Tuple(_) => format!("({})", parts.join(", ")),
            Form::Nil => "[]".to_owned(),
            Form::Cons if parts[0].contains([':', '.']) => {
                format!("({}) :: {}", parts[0], parts[1])
            }
            Form::Cons => parts.join(" :: "),
            Form::Abstraction => format!("_. {}", parts[0]),
        }
    }
}
