//! The core language: what is left of a program when its names, sorts and sugar are gone.

use kernel::{AtomSort, Constructor, Name, Value};
use la_arena::{Arena, Idx};
use smallvec::SmallVec;

use crate::exact::Exact;

/// The expressions of one function, constant, assertion, rule or query.
#[derive(Clone, PartialEq, Eq)]
pub struct Function {
    pub id: FunctionId,
    /// How many of the variables are parameters. They are the first.
    pub parameters: usize,
    /// How many variables there are in all.
    pub variables: u32,
    pub exprs: Arena<Expr>,
    pub patterns: Arena<Pattern>,
    /// The `If`s that were written with `=>`, in order.
    pub implications: Vec<ExprId>,
}

/// Stands for a function, a relation or a rule. Only its maker knows which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

/// Stands for a place in a function, at which something may go wrong. Only its maker knows where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site(pub u32);

/// A site, and the function that it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub function: FunctionId,
    pub site: Site,
}

/// A parameter, or what a pattern or a `New` binds. Those of a function are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, PartialEq, Eq)]
pub enum Expr {
    Value(Exact),
    Variable(Variable),
    /// It cannot be evaluated: see [`crate::unify`].
    Unknown {
        unknown: Unknown,
        name: Name,
    },
    /// A part that is still to be written. A run that reaches it halts.
    Hole(Place),
    Call {
        function: FunctionId,
        arguments: Operands,
    },
    /// Whether the relation holds of the arguments.
    Relation {
        call: RelationCall,
        arguments: Operands,
    },
    Exists(Exists),
    Closure(Closure),
    CallClosure {
        closure: Variable,
        arguments: Operands,
    },
    /// Makes the replacements of all the `pairs` at once.
    Substitute {
        operand: ExprId,
        pairs: Box<[Pair]>,
    },
    /// The one field of a value. If it has none, the function or closure returns that value.
    Unwrap(ExprId),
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
    /// `body`, whose value must not hold `atom`, or any atom of it if it is a list.
    Confine {
        atom: Variable,
        site: Site,
        body: ExprId,
    },
}

/// Which relation is called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RelationCall {
    pub relation: FunctionId,
    /// If it has sort parameters, the site that says what they are.
    pub generic_at: Option<Site>,
}

/// Whether some values of the `variables` make `body` true.
#[derive(Clone, PartialEq, Eq)]
pub struct Exists {
    pub variables: Box<[Variable]>,
    /// The variables from outside it that its body uses.
    pub captured: Box<[Variable]>,
    pub body: ExprId,
}

/// One case of a `Match`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arm {
    pub pattern: PatternId,
    /// It must be true of some way in which the pattern matches.
    pub guard: Option<ExprId>,
    pub result: ExprId,
    /// Where it is written, if it is one of several.
    pub site: Option<Site>,
}

/// A function that is given as an argument. Nothing else may be done with it but to call it.
#[derive(Clone, PartialEq, Eq)]
pub struct Closure {
    pub parameters: Box<[Variable]>,
    /// The variables from outside it that its body uses.
    pub captured: Box<[Variable]>,
    pub body: ExprId,
}

/// `atom := replacement`
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pair {
    pub kind: PairKind,
    pub atom: ExprId,
    pub replacement: ExprId,
}

/// What the two sides of a [`Pair`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PairKind {
    /// The constructor around the atom, if that is what is replaced.
    pub variable: Option<Constructor>,
    /// If the sides are lists, where it is reported that their lengths differ.
    pub lists: Option<Site>,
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
    /// Two lists, or two strings.
    Append,
    /// A list.
    Length,
    /// A list of numbers.
    Sum(Site),
    /// A list.
    Reverse,
    /// A list, of whose α-equivalent elements the first is kept.
    Unique,
    /// The first number of a list, and the one after its last.
    Range,
    /// Two lists.
    Zip,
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
    /// Two numbers. The quotient is rounded down.
    Divide(Site),
    Remainder(Site),
    /// An atom and a value.
    Fresh,
    /// A value, whose free atoms of this sort are listed.
    Support(AtomSort),
    /// A number. The site is where a negative one is reported.
    Supply(AtomSort, Site),
    /// A value, for which the first fresh atom of the supply is found.
    FirstFresh(AtomSort),
    /// Two atoms and a value.
    Swap,
    /// A body, and the atom to bind in it.
    Abstract,
    /// A body, and the list of atoms to bind in it.
    AbstractList,
    /// An abstraction and an atom. The site is where it is reported if the atom is not fresh.
    Concrete(Site),
    /// The same in a rule, which applies only if the atom is fresh.
    ConcreteFresh,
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
    /// Opens an abstraction of a list at new atoms, and binds the list of them.
    OpenList {
        atoms: Variable,
        body: PatternId,
    },
    /// The same for a list of this length only, and binds each atom.
    OpenEach {
        atoms: Box<[Variable]>,
        body: PatternId,
    },
    /// What any of these matches, the first one first.
    Either(Box<[PatternId]>),
    /// Binds `whole` to all that `inner` matches.
    Named {
        inner: PatternId,
        whole: Variable,
    },
}

/// `Some` or `None`, which are built in.
pub fn option_constructor(name: &str) -> Constructor {
    Constructor::new(name, 0)
}

impl Function {
    /// A function with no expressions yet.
    pub fn new(id: FunctionId, parameters: usize) -> Function {
        Function {
            id,
            parameters,
            variables: parameters as u32,
            exprs: Arena::new(),
            patterns: Arena::new(),
            implications: Vec::new(),
        }
    }

    pub fn new_variable(&mut self) -> Variable {
        self.variables += 1;
        Variable(self.variables - 1)
    }

    /// Adds an expression. Its parts must have been added.
    pub fn add(&mut self, expr: Expr) -> ExprId {
        self.exprs.alloc(expr)
    }

    pub fn add_value(&mut self, value: impl Into<Value>) -> ExprId {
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
            Expr::Value(_) | Expr::Variable(_) | Expr::Unknown { .. } | Expr::Hole(_) => {
                Operands::new()
            }
            Expr::Call { ref arguments, .. }
            | Expr::Relation { ref arguments, .. }
            | Expr::CallClosure { ref arguments, .. } => arguments.clone(),
            Expr::Substitute { operand, ref pairs } => {
                let sides = pairs.iter().flat_map(|it| [it.atom, it.replacement]);
                std::iter::once(operand).chain(sides).collect()
            }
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
                let mut children = Operands::from_slice(&[scrutinee]);
                for arm in arms {
                    children.extend(arm.guard);
                    children.push(arm.result);
                }
                children
            }
            Expr::New { body, .. }
            | Expr::Confine { body, .. }
            | Expr::Closure(Closure { body, .. })
            | Expr::Exists(Exists { body, .. })
            | Expr::Unwrap(body) => Operands::from_slice(&[body]),
        }
    }

    /// Those of its children that are evaluated before all else, in order.
    pub(crate) fn strict_operands_mut(&mut self) -> Vec<&mut ExprId> {
        match self {
            Expr::Call {
                arguments: operands,
                ..
            }
            | Expr::Relation {
                arguments: operands,
                ..
            }
            | Expr::CallClosure {
                arguments: operands,
                ..
            }
            | Expr::Primitive { operands, .. } => operands.iter_mut().collect(),
            Expr::Substitute { operand, pairs } => {
                let sides = pairs
                    .iter_mut()
                    .flat_map(|it| [&mut it.atom, &mut it.replacement]);
                std::iter::once(operand).chain(sides).collect()
            }
            Expr::Unwrap(first)
            | Expr::If {
                condition: first, ..
            }
            | Expr::Match {
                scrutinee: first, ..
            } => vec![first],
            Expr::Value(_)
            | Expr::Variable(_)
            | Expr::Unknown { .. }
            | Expr::Hole(_)
            | Expr::Exists(_)
            | Expr::Closure(_)
            | Expr::New { .. }
            | Expr::Confine { .. } => Vec::new(),
        }
    }
}

impl Pattern {
    /// The variables that this pattern itself binds, as against its parts.
    pub(crate) fn variables(&self) -> &[Variable] {
        match self {
            Pattern::Bind(variable)
            | Pattern::Open { atom: variable, .. }
            | Pattern::OpenList {
                atoms: variable, ..
            }
            | Pattern::Named {
                whole: variable, ..
            } => std::slice::from_ref(variable),
            Pattern::OpenEach { atoms, .. } => atoms,
            Pattern::Any
            | Pattern::Equal(_)
            | Pattern::Construct { .. }
            | Pattern::Tuple(_)
            | Pattern::Cons { .. }
            | Pattern::Either(_) => &[],
        }
    }

    /// The patterns directly inside this one.
    pub(crate) fn parts(&self) -> Vec<PatternId> {
        self.clone().parts_mut().into_iter().map(|it| *it).collect()
    }

    pub(crate) fn parts_mut(&mut self) -> Vec<&mut PatternId> {
        match self {
            Pattern::Any | Pattern::Bind(_) | Pattern::Equal(_) => Vec::new(),
            Pattern::Construct { fields: parts, .. }
            | Pattern::Tuple(parts)
            | Pattern::Either(parts) => parts.iter_mut().collect(),
            Pattern::Cons { first, rest } => vec![first, rest],
            Pattern::Open { body, .. }
            | Pattern::OpenList { body, .. }
            | Pattern::OpenEach { body, .. }
            | Pattern::Named { inner: body, .. } => vec![body],
        }
    }
}
