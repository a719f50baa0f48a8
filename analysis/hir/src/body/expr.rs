//! Expressions, and every view of them that does not need to know each form.
//!
//! No match here has a catch-all arm, so the compiler asks about a new form in each view.

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use la_arena::Idx;
use smallvec::smallvec;
use syntax::Level;
use syntax::Operator;

use super::{Children, LocalId, Parameter, PatternId, Ref, SortExprId, Spanned};
use crate::outline::MentionId;

/// One of a body's expressions.
pub type ExprId = Idx<Spanned<Expr>>;

/// An expression of `.nom`, or a term of `.lam`. Brackets leave no trace.
#[derive(Debug, PartialEq, Eq)]
pub enum Expr {
    /// Stands where a syntax error left a gap.
    Missing,
    /// `_`
    Hole,
    Name(Ref),
    Literal(Literal),
    Call {
        callee: Ref,
        arguments: Box<[ExprId]>,
    },
    Construct {
        constructor: MentionId,
        fields: Box<[ExprId]>,
    },
    Tuple {
        parts: Box<[ExprId]>,
    },
    List {
        elements: Box<[ExprId]>,
    },
    /// `(inner : sort)`
    Ascribe {
        inner: ExprId,
        sort: SortExprId,
    },
    Match {
        scrutinee: ExprId,
        arms: Box<[Arm]>,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// `let pattern = source in result`: a match with one arm.
    Let {
        source: ExprId,
        arm: Arm,
    },
    /// `fun pattern -> result`. The pattern of several parameters is a tuple.
    Fun(Arm),
    /// `option?`
    Try(ExprId),
    /// `new atom in body`
    New {
        atom: LocalId,
        body: ExprId,
    },
    /// `exists (variables). body`
    Exists {
        variables: Box<[Parameter]>,
        body: ExprId,
    },
    Binary {
        operator: Operator,
        left: ExprId,
        right: ExprId,
    },
    Not(ExprId),
    Negate(ExprId),
    /// `(left <-> right) operand`
    Swap {
        left: ExprId,
        right: ExprId,
        operand: ExprId,
    },
    /// `binder. body`
    Abstraction {
        binder: LocalId,
        body: ExprId,
    },
    /// `[binder, ..]. body`. Each binder is in the scope of those before it.
    ListAbstraction {
        binders: Box<[LocalId]>,
        body: ExprId,
    },
    /// `(atoms). body`
    AbstractAll {
        atoms: ExprId,
        body: ExprId,
    },
    /// `abstraction @ atom`
    Concrete {
        abstraction: ExprId,
        atom: ExprId,
    },
    /// `operand[pair, ..]`
    Substitute {
        operand: ExprId,
        pairs: Box<[Pair]>,
    },
    /// `\binder. body`, in `.lam`.
    Lambda {
        binder: LocalId,
        body: ExprId,
    },
    /// `function argument`, in `.lam`.
    Apply {
        function: ExprId,
        argument: ExprId,
    },
    /// `let binder = value in body`, in `.lam`. The binder is in scope in its own value.
    RecursiveLet {
        binder: LocalId,
        value: ExprId,
        body: ExprId,
    },
}

/// A pattern, and the expressions that see its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arm {
    pub pattern: PatternId,
    /// Only an arm of a `match` may have one.
    pub guard: Option<ExprId>,
    pub result: ExprId,
}

/// `atom := replacement`, in a substitution. Its sides may also be two lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub atom: ExprId,
    pub replacement: ExprId,
}

/// A number, a truth value or a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Int(i64),
    Bool(bool),
    /// One pointer wide, or strings would make every expression larger.
    String(Arc<String>),
}

/// The forms that only put a value together. They may stand above an unknown.
#[derive(Clone, Copy)]
pub enum Term<'a> {
    Name(Ref),
    Literal(&'a Literal),
    Construct {
        constructor: MentionId,
        fields: &'a [ExprId],
    },
    Tuple(&'a [ExprId]),
    List(&'a [ExprId]),
    Cons {
        head: ExprId,
        tail: ExprId,
    },
    Ascribed(ExprId),
    Swap {
        left: ExprId,
        right: ExprId,
        operand: ExprId,
    },
    Abstraction {
        binder: LocalId,
        body: ExprId,
    },
    ListAbstraction {
        binders: &'a [LocalId],
        body: ExprId,
    },
    AbstractAll {
        atoms: ExprId,
        body: ExprId,
    },
}

/// The forms of `.lam`.
#[derive(Clone, Copy)]
pub enum LambdaTerm {
    Variable(Ref),
    /// A Church numeral, under the switch `numerals`.
    Numeral(u64),
    Lambda {
        binder: LocalId,
        body: ExprId,
    },
    Apply {
        function: ExprId,
        argument: ExprId,
    },
    Let {
        binder: LocalId,
        value: ExprId,
        body: ExprId,
    },
}

/// An expression without its children. Equal operations on equal values give equal values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation<'a> {
    Literal(&'a Literal),
    Call(Ref),
    Construct(MentionId),
    Binary(Operator),
    /// A form that has nothing but its children, and for an abstraction the atoms of its binders.
    Other(Discriminant<Expr>),
}

/// What may be written in the place of a child with no brackets, when code is moved there.
#[derive(Clone, Copy)]
pub enum Slot {
    /// Anything at this level, or tighter.
    From(Level),
    OneToken,
}

impl Expr {
    /// The expressions directly inside this one, in source order.
    pub fn children(&self) -> Children<ExprId> {
        match *self {
            Expr::Missing | Expr::Hole | Expr::Name(_) | Expr::Literal(_) => smallvec![],
            Expr::Fun(arm) => smallvec![arm.result],
            Expr::Call { ref arguments, .. } => arguments[..].into(),
            Expr::Construct { ref fields, .. } => fields[..].into(),
            Expr::Tuple { ref parts } => parts[..].into(),
            Expr::List { ref elements } => elements[..].into(),
            Expr::Ascribe { inner, .. } => smallvec![inner],
            Expr::Match {
                scrutinee,
                ref arms,
            } => {
                let mut children: Children<ExprId> = smallvec![scrutinee];
                for arm in arms {
                    children.extend(arm.guard);
                    children.push(arm.result);
                }
                children
            }
            Expr::If {
                condition,
                then,
                otherwise,
            } => smallvec![condition, then, otherwise],
            Expr::Let { source, arm } => smallvec![source, arm.result],
            Expr::New { body, .. }
            | Expr::Exists { body, .. }
            | Expr::Abstraction { body, .. }
            | Expr::ListAbstraction { body, .. }
            | Expr::Lambda { body, .. } => {
                smallvec![body]
            }
            Expr::AbstractAll { atoms, body } => smallvec![atoms, body],
            Expr::Binary { left, right, .. } => smallvec![left, right],
            Expr::Not(operand) | Expr::Negate(operand) | Expr::Try(operand) => smallvec![operand],
            Expr::Swap {
                left,
                right,
                operand,
            } => smallvec![left, right, operand],
            Expr::Concrete { abstraction, atom } => smallvec![abstraction, atom],
            Expr::Substitute { operand, ref pairs } => {
                let sides = pairs.iter().flat_map(|it| [it.atom, it.replacement]);
                std::iter::once(operand).chain(sides).collect()
            }
            Expr::Apply { function, argument } => smallvec![function, argument],
            Expr::RecursiveLet { value, body, .. } => smallvec![value, body],
        }
    }

    /// How tightly the text of this form holds together.
    pub fn level(&self) -> Level {
        match self {
            Expr::Name(_)
            | Expr::Literal(_)
            | Expr::Call { .. }
            | Expr::Construct { .. }
            | Expr::Tuple { .. }
            | Expr::List { .. }
            | Expr::Hole
            | Expr::Ascribe { .. } => Level::Primary,
            Expr::Apply { .. } => Level::Application,
            Expr::Negate(_)
            | Expr::Swap { .. }
            | Expr::Concrete { .. }
            | Expr::Try(_)
            | Expr::Substitute { .. } => Level::Operand,
            Expr::Binary { operator, .. } => operator.level(),
            Expr::Not(_) => Level::Not,
            Expr::Missing
            | Expr::Match { .. }
            | Expr::If { .. }
            | Expr::Let { .. }
            | Expr::Fun(_)
            | Expr::New { .. }
            | Expr::Exists { .. }
            | Expr::Abstraction { .. }
            | Expr::ListAbstraction { .. }
            | Expr::AbstractAll { .. }
            | Expr::Lambda { .. }
            | Expr::RecursiveLet { .. } => Level::Open,
        }
    }

    /// The place of `child` in this expression. An operand asks for more brackets than the grammar
    /// does, so that moved code stays easy to tell from what is around it.
    pub fn slot_of(&self, child: ExprId) -> Slot {
        match *self {
            Expr::Match { scrutinee, .. } if scrutinee != child => Slot::From(Level::Open),
            Expr::Apply { function, .. } if function == child => Slot::From(Level::Application),
            Expr::Concrete { atom, .. } if atom == child => Slot::OneToken,
            Expr::Call { .. }
            | Expr::Construct { .. }
            | Expr::Tuple { .. }
            | Expr::List { .. }
            | Expr::Ascribe { .. }
            | Expr::If { .. }
            | Expr::Let { .. }
            | Expr::Fun(_)
            | Expr::New { .. }
            | Expr::Exists { .. }
            | Expr::Lambda { .. }
            | Expr::RecursiveLet { .. } => Slot::From(Level::Open),
            Expr::Missing
            | Expr::Name(_)
            | Expr::Literal(_)
            | Expr::Match { .. }
            | Expr::Binary { .. }
            | Expr::Not(_)
            | Expr::Negate(_)
            | Expr::Swap { .. }
            | Expr::Abstraction { .. }
            | Expr::ListAbstraction { .. }
            | Expr::AbstractAll { .. }
            | Expr::Concrete { .. }
            | Expr::Substitute { .. }
            | Expr::Hole
            | Expr::Try(_)
            | Expr::Apply { .. } => Slot::From(Level::Primary),
        }
    }

    /// The two sides, if this is `left operator right`.
    pub fn sides(&self, wanted: Operator) -> Option<(ExprId, ExprId)> {
        if let Expr::Binary {
            operator,
            left,
            right,
        } = *self
            && operator == wanted
        {
            return Some((left, right));
        }
        None
    }

    /// The binders that an abstraction or a λ has by name.
    pub fn binders(&self) -> &[LocalId] {
        if let Expr::Abstraction { binder, .. } | Expr::Lambda { binder, .. } = self {
            return std::slice::from_ref(binder);
        }
        if let Expr::ListAbstraction { binders, .. } = self {
            return binders;
        }
        &[]
    }

    /// What this takes apart, and the arms that it does so with.
    pub fn arms(&self) -> Option<(ExprId, &[Arm])> {
        match self {
            Expr::Match { scrutinee, arms } => Some((*scrutinee, arms)),
            Expr::Let { source, arm } => Some((*source, std::slice::from_ref(arm))),
            Expr::Missing
            | Expr::Name(_)
            | Expr::Literal(_)
            | Expr::Call { .. }
            | Expr::Construct { .. }
            | Expr::Tuple { .. }
            | Expr::List { .. }
            | Expr::Ascribe { .. }
            | Expr::If { .. }
            | Expr::Fun(_)
            | Expr::New { .. }
            | Expr::Exists { .. }
            | Expr::Binary { .. }
            | Expr::Not(_)
            | Expr::Negate(_)
            | Expr::Swap { .. }
            | Expr::Abstraction { .. }
            | Expr::ListAbstraction { .. }
            | Expr::AbstractAll { .. }
            | Expr::Concrete { .. }
            | Expr::Substitute { .. }
            | Expr::Hole
            | Expr::Try(_)
            | Expr::Lambda { .. }
            | Expr::Apply { .. }
            | Expr::RecursiveLet { .. } => None,
        }
    }

    /// The patterns that this form has, each with what sees its variables.
    pub fn own_arms(&self) -> &[Arm] {
        if let Expr::Fun(arm) = self {
            return std::slice::from_ref(arm);
        }
        self.arms().map_or(&[], |(_, arms)| arms)
    }

    /// None for a form whose value depends on more than the values of its children.
    pub fn operation(&self) -> Option<Operation<'_>> {
        match *self {
            Expr::Literal(ref literal) => Some(Operation::Literal(literal)),
            Expr::Call { callee, .. } => Some(Operation::Call(callee)),
            Expr::Construct { constructor, .. } => Some(Operation::Construct(constructor)),
            Expr::Binary { operator, .. } => Some(Operation::Binary(operator)),
            Expr::Tuple { .. }
            | Expr::List { .. }
            | Expr::Ascribe { .. }
            | Expr::If { .. }
            | Expr::Not(_)
            | Expr::Negate(_)
            | Expr::Swap { .. }
            | Expr::Abstraction { .. }
            | Expr::ListAbstraction { .. }
            | Expr::AbstractAll { .. }
            | Expr::Concrete { .. }
            | Expr::Substitute { .. } => Some(Operation::Other(discriminant(self))),
            Expr::Missing
            | Expr::Name(_)
            | Expr::Match { .. }
            | Expr::Let { .. }
            | Expr::Fun(_)
            | Expr::New { .. }
            | Expr::Exists { .. }
            | Expr::Hole
            | Expr::Try(_)
            | Expr::Lambda { .. }
            | Expr::Apply { .. }
            | Expr::RecursiveLet { .. } => None,
        }
    }

    pub fn as_lambda(&self) -> Option<LambdaTerm> {
        match *self {
            Expr::Name(name) => Some(LambdaTerm::Variable(name)),
            Expr::Literal(Literal::Int(number)) => number.try_into().ok().map(LambdaTerm::Numeral),
            Expr::Lambda { binder, body } => Some(LambdaTerm::Lambda { binder, body }),
            Expr::Apply { function, argument } => Some(LambdaTerm::Apply { function, argument }),
            Expr::RecursiveLet {
                binder,
                value,
                body,
            } => Some(LambdaTerm::Let {
                binder,
                value,
                body,
            }),
            Expr::Missing
            | Expr::Literal(_)
            | Expr::Call { .. }
            | Expr::Construct { .. }
            | Expr::Tuple { .. }
            | Expr::List { .. }
            | Expr::Ascribe { .. }
            | Expr::Match { .. }
            | Expr::If { .. }
            | Expr::Let { .. }
            | Expr::Fun(_)
            | Expr::New { .. }
            | Expr::Exists { .. }
            | Expr::Binary { .. }
            | Expr::Not(_)
            | Expr::Negate(_)
            | Expr::Swap { .. }
            | Expr::Abstraction { .. }
            | Expr::ListAbstraction { .. }
            | Expr::AbstractAll { .. }
            | Expr::Concrete { .. }
            | Expr::Hole
            | Expr::Try(_)
            | Expr::Substitute { .. } => None,
        }
    }

    pub fn as_term(&self) -> Option<Term<'_>> {
        match *self {
            Expr::Name(name) => Some(Term::Name(name)),
            Expr::Literal(ref literal) => Some(Term::Literal(literal)),
            Expr::Construct {
                constructor,
                ref fields,
            } => Some(Term::Construct {
                constructor,
                fields,
            }),
            Expr::Tuple { ref parts } => Some(Term::Tuple(parts)),
            Expr::List { ref elements } => Some(Term::List(elements)),
            Expr::Binary { .. } => {
                let (head, tail) = self.sides(Operator::Cons)?;
                Some(Term::Cons { head, tail })
            }
            Expr::Ascribe { inner, .. } => Some(Term::Ascribed(inner)),
            Expr::Swap {
                left,
                right,
                operand,
            } => Some(Term::Swap {
                left,
                right,
                operand,
            }),
            Expr::Abstraction { binder, body } => Some(Term::Abstraction { binder, body }),
            Expr::ListAbstraction { ref binders, body } => {
                Some(Term::ListAbstraction { binders, body })
            }
            Expr::AbstractAll { atoms, body } => Some(Term::AbstractAll { atoms, body }),
            Expr::Missing
            | Expr::Call { .. }
            | Expr::Match { .. }
            | Expr::If { .. }
            | Expr::Let { .. }
            | Expr::Fun(_)
            | Expr::New { .. }
            | Expr::Exists { .. }
            | Expr::Not(_)
            | Expr::Negate(_)
            | Expr::Concrete { .. }
            | Expr::Substitute { .. }
            | Expr::Hole
            | Expr::Try(_)
            | Expr::Lambda { .. }
            | Expr::Apply { .. }
            | Expr::RecursiveLet { .. } => None,
        }
    }
}
