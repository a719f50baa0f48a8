//! The core language: what is left of a program when its names, sorts and sugar are gone.

use kernel::{AtomSort, Constructor, Name};
use la_arena::{Arena, Idx};
use smallvec::SmallVec;

use crate::exact::Exact;

/// The expressions of one function, constant or assertion.
pub struct Function {
    pub id: FunctionId,
    /// How many of the variables are parameters. They are the first.
    pub parameters: usize,
    pub exprs: Arena<Expr>,
    pub patterns: Arena<Pattern>,
}

/// Stands for a function. Only its maker knows which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

/// Stands for a place in a function, at which something may go wrong. Only its maker knows where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site(pub u32);

/// A parameter, or what a pattern or a `New` binds. Those of a function are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub u32);

/// Stands for any term. Only its maker knows its sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unknown(pub u32);

/// One of a function's expressions.
pub type ExprId = Idx<Expr>;
/// One of a function's patterns.
pub type PatternId = Idx<Pattern>;
/// What a call or a primitive is given. Most have so few that nothing is allocated.
pub type Operands = SmallVec<[ExprId; 4]>;

/// An expression. Operands are evaluated from the first to the last.
pub enum Expr {
    Value(Exact),
    Variable(Variable),
    /// It cannot be evaluated: see [`crate::unify`].
    Unknown {
        unknown: Unknown,
        name: Name,
    },
    Call {
        function: FunctionId,
        arguments: Operands,
    },
    Primitive {
        primitive: Primitive,
        operands: Operands,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// Some arm must match.
    Match {
        scrutinee: ExprId,
        arms: Box<[Arm]>,
    },
    /// `body`, with an atom that nothing else holds.
    New {
        atom: Variable,
        name: Name,
        sort: AtomSort,
        body: ExprId,
    },
    /// `body`, whose value must not hold `atom`.
    Confine {
        atom: Variable,
        site: Site,
        body: ExprId,
    },
}

/// One case of a `Match`.
pub struct Arm {
    pub pattern: PatternId,
    pub result: ExprId,
}

/// An operation on values, with the operands that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// The fields.
    Construct(Constructor),
    /// The parts.
    Tuple,
    /// The elements.
    List,
    /// An element, and the list to put it before.
    Cons,
    /// Two lists.
    Append,
    /// A truth value.
    Not,
    /// Two values, which are compared up to α.
    Equal,
    NotEqual,
    /// Two numbers.
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// Two numbers. The site is where an overflow is reported.
    Add(Site),
    Subtract(Site),
    Multiply(Site),
    /// An atom and a value.
    Fresh,
    /// A value, whose free atoms of this sort are listed.
    Support(AtomSort),
    /// Two atoms and a value.
    Swap,
    /// A body, and the atom to bind in it.
    Abstract,
    /// An abstraction and an atom. The site is where it is reported if the atom is not fresh.
    Concrete(Site),
    /// A value, an atom and a replacement. With a constructor, that around the atom is replaced.
    Substitute(Option<Constructor>),
}

/// What an arm takes apart.
#[derive(Clone, PartialEq, Eq)]
pub enum Pattern {
    Any,
    Bind(Variable),
    Equal(Exact),
    Construct {
        constructor: Constructor,
        fields: Box<[PatternId]>,
    },
    Tuple(Box<[PatternId]>),
    Cons {
        first: PatternId,
        rest: PatternId,
    },
    /// Opens an abstraction at a new atom.
    Open {
        atom: Variable,
        body: PatternId,
    },
}

impl Function {
    /// A function with no expressions yet.
    pub fn new(id: FunctionId, parameters: usize) -> Function {
        Function {
            id,
            parameters,
            exprs: Arena::new(),
            patterns: Arena::new(),
        }
    }

    /// Adds an expression. Its parts must have been added.
    pub fn add(&mut self, expr: Expr) -> ExprId {
        self.exprs.alloc(expr)
    }

    pub fn add_value(&mut self, value: impl Into<kernel::Value>) -> ExprId {
        self.add(Expr::Value(Exact::plain(value)))
    }

    pub fn add_primitive(&mut self, primitive: Primitive, operands: &[ExprId]) -> ExprId {
        self.add(Expr::Primitive {
            primitive,
            operands: operands.into(),
        })
    }
}

impl Expr {
    /// The expressions directly inside this one.
    pub fn children(&self) -> Operands {
        match *self {
            Expr::Value(_) | Expr::Variable(_) | Expr::Unknown { .. } => Operands::new(),
            Expr::Call { ref arguments, .. } => arguments.clone(),
            Expr::Primitive { ref operands, .. } => operands.clone(),
            Expr::If {
                condition,
                then,
                otherwise,
            } => Operands::from_slice(&[condition, then, otherwise]),
            Expr::Match {
                scrutinee,
                ref arms,
            } => {
                let results = arms.iter().map(|arm| arm.result);
                std::iter::once(scrutinee).chain(results).collect()
            }
            Expr::New { body, .. } | Expr::Confine { body, .. } => Operands::from_slice(&[body]),
        }
    }
}

impl Pattern {
    /// The variable that this pattern itself binds, as against its parts.
    pub(crate) fn variable(&self) -> Option<Variable> {
        match *self {
            Pattern::Bind(variable) | Pattern::Open { atom: variable, .. } => Some(variable),
            Pattern::Any
            | Pattern::Equal(_)
            | Pattern::Construct { .. }
            | Pattern::Tuple(_)
            | Pattern::Cons { .. } => None,
        }
    }
}
