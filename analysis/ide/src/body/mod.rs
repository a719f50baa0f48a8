//! One item of either language, with its local names resolved. Ranges count from the start of the item.

mod builder;
mod lam;
mod nom;
mod operands;

use std::ops::Index;
use std::sync::Arc;

use smallvec::SmallVec;
use smol_str::SmolStr;
use syntax::{Language, SyntaxError, TextRange, TextSize, Tree};

pub(crate) use operands::Operands;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Body {
    pub(crate) language: Language,
    pub(crate) kind: ItemKind,
    /// The item without the comments and white space around it.
    pub(crate) range: TextRange,
    pub(crate) error: Option<Box<SyntaxError>>,
    pub(crate) declarations: Vec<Declaration>,
    /// Each name that this item asks its file about.
    pub(crate) mentions: Vec<Mention>,
    /// Every name in the item, in source order.
    pub(crate) occurrences: Vec<Occurrence>,
    /// A local comes after those that it is in the scope of. Sort parameters come first, and then parameters.
    pub(crate) locals: Vec<Local>,
    /// An expression comes after its parts.
    pub(crate) exprs: Vec<Spanned<Expr>>,
    pub(crate) patterns: Vec<Spanned<Pattern>>,
    pub(crate) sorts: Vec<Spanned<SortExpr>>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Blank,
    Import {
        path: String,
        range: TextRange,
    },
    AtomSort,
    Atoms {
        sort: Option<SortId>,
    },
    Alias {
        sort: SortId,
    },
    /// The fields of each constructor.
    Data {
        variants: Vec<Vec<SortId>>,
    },
    Def {
        is_equivariant: bool,
        is_function: bool,
        sort: Option<SortId>,
        value: ExprId,
    },
    Eval {
        value: ExprId,
    },
    Assert {
        assumptions: Vec<ExprId>,
        goals: Vec<ExprId>,
    },
    Property {
        upto: Option<usize>,
        claim: ExprId,
    },
    Unify {
        goals: Vec<ExprId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Value,
    Constructor,
    Sort,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) namespace: Namespace,
    pub(crate) name: SmolStr,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub(crate) key: Key,
    /// False if the name is only declared here, or only what a binder is called.
    pub(crate) is_used: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub(crate) mention: MentionId,
    pub(crate) kind: DeclKind,
    pub(crate) range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DeclKind {
    Atom,
    Constant,
    Function,
    Constructor { variant: u32 },
    AtomSort,
    Alias,
    Data { parameters: u32 },
}

/// What a name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ref {
    Local(LocalId),
    Global(MentionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub(crate) range: TextRange,
    pub(crate) target: Ref,
    pub(crate) is_declaration: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Local {
    pub(crate) name: SmolStr,
    pub(crate) kind: LocalKind,
    pub(crate) range: TextRange,
    /// Where it is visible, unless it is hidden.
    pub(crate) scope: TextRange,
    /// The local of the same name that it hides.
    pub(crate) hides: Option<LocalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LocalKind {
    SortParameter,
    Parameter(SortId),
    /// Bound by a pattern, to a part of this expression.
    Variable {
        source: ExprId,
        is_let: bool,
    },
    /// The atom of `new x`, or of the pattern `x. p`.
    New(Option<SortId>),
    /// The binder of an abstraction, with what its name means just outside.
    Binder(Ref),
    Unknown,
    Lambda,
    /// Bound by a `let` of `.lam`.
    Recursive,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Spanned<T> {
    pub(crate) kind: T,
    pub(crate) range: TextRange,
}

pub(crate) type Ids<T> = SmallVec<[T; 4]>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Missing,
    Name(Ref),
    Literal(Literal),
    /// Boxed, or it alone would make every expression larger.
    Call(Ref, Box<Operands>),
    Construct(MentionId, Operands),
    Tuple(Operands),
    List(Operands),
    Ascribe(ExprId, SortId),
    Match(ExprId, Box<[(PatternId, ExprId)]>),
    If(ExprId, ExprId, ExprId),
    Let(PatternId, ExprId, ExprId),
    New(LocalId, ExprId),
    Binary(Operator, ExprId, ExprId),
    Not(ExprId),
    Negate(ExprId),
    /// `(a <-> b) e`
    Swap(ExprId, ExprId, ExprId),
    Abstraction(LocalId, ExprId),
    /// `e @ a`
    Concrete(ExprId, ExprId),
    /// `e[a := n]`
    Substitute(ExprId, ExprId, ExprId),
    Lambda(LocalId, ExprId),
    Apply(ExprId, ExprId),
    RecursiveLet(LocalId, ExprId, ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Implies,
    Or,
    And,
    Equal,
    NotEqual,
    Fresh,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Cons,
    Append,
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    Int(i64),
    Bool(bool),
    String(Arc<String>),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Wildcard,
    Bind(LocalId),
    Literal(Literal),
    Construct(MentionId, Ids<PatternId>),
    Tuple(Ids<PatternId>),
    Nil,
    Cons([PatternId; 2]),
    Abstraction(LocalId, PatternId),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum SortExpr {
    Missing,
    Named(Ref, Ids<SortId>),
    Abstraction(SortId, SortId),
    Tuple(Ids<SortId>),
}

macro_rules! ids {
    ($($id:ident in $field:ident: $element:ty,)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub(crate) u32);

        impl $id {
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Body {
            type Output = $element;

            fn index(&self, id: $id) -> &$element {
                &self.$field[id.index()]
            }
        }
    )*};
}

ids! {
    ExprId in exprs: Spanned<Expr>,
    PatternId in patterns: Spanned<Pattern>,
    SortId in sorts: Spanned<SortExpr>,
    LocalId in locals: Local,
    MentionId in mentions: Mention,
}

impl Body {
    pub(crate) fn lower(language: Language, tree: &Tree) -> Body {
        let mut builder = builder::Builder::new(language, tree);
        let kind = match language {
            Language::Nom => nom::item(&mut builder, tree.root()),
            Language::Lam => lam::item(&mut builder, tree.root()),
        };
        builder.finish(kind)
    }

    pub(crate) fn blank(language: Language) -> Body {
        let (declarations, mentions, occurrences, locals, exprs, patterns, sorts) =
            Default::default();
        let (kind, range, error) = (ItemKind::Blank, TextRange::default(), None);
        Body {
            language,
            kind,
            range,
            error,
            declarations,
            mentions,
            occurrences,
            locals,
            exprs,
            patterns,
            sorts,
        }
    }

    pub(crate) fn local_ids(&self) -> impl DoubleEndedIterator<Item = LocalId> + use<> {
        (0..self.locals.len() as u32).map(LocalId)
    }

    pub(crate) fn expr_ids(&self) -> impl DoubleEndedIterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    pub(crate) fn sort_parameters(&self) -> &[Local] {
        &self.locals[..self
            .locals
            .iter()
            .take_while(|local| local.kind == LocalKind::SortParameter)
            .count()]
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = (LocalId, SortId)> {
        self.local_ids()
            .skip(self.sort_parameters().len())
            .map_while(|id| match self[id].kind {
                LocalKind::Parameter(sort) => Some((id, sort)),
                _ => None,
            })
    }

    /// The right side of a definition, or what an `eval` evaluates.
    pub(crate) fn value(&self) -> Option<ExprId> {
        if let ItemKind::Def { value, .. } | ItemKind::Eval { value } = self.kind {
            Some(value)
        } else {
            None
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        matches!(
            self.kind,
            ItemKind::Def {
                is_function: false,
                ..
            }
        )
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(
            self.kind,
            ItemKind::Def {
                is_function: true,
                ..
            }
        )
    }

    /// The name that this item declares first, or nothing.
    pub(crate) fn name(&self) -> &str {
        self.declarations
            .first()
            .map_or("", |declaration| &self[declaration.mention].key.name)
    }

    /// Where to report what concerns the whole item.
    pub(crate) fn name_range(&self) -> TextRange {
        self.declarations
            .first()
            .map_or(self.range, |declaration| declaration.range)
    }

    pub(crate) fn name_of(&self, target: Ref) -> &SmolStr {
        match target {
            Ref::Local(local) => &self[local].name,
            Ref::Global(mention) => &self[mention].key.name,
        }
    }

    pub(crate) fn key_of(&self, target: Ref) -> Key {
        match target {
            Ref::Local(local) => Key {
                namespace: self[local].namespace(),
                name: self[local].name.clone(),
            },
            Ref::Global(mention) => self[mention].key.clone(),
        }
    }

    pub(crate) fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        within(&self.occurrences, range, |occurrence| occurrence.range)
    }

    /// The name under the cursor, or else the one that ends at it.
    pub(crate) fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        let reached = self
            .occurrences
            .partition_point(|occurrence| occurrence.range.start() <= offset);
        self.occurrences[..reached]
            .last()
            .copied()
            .filter(|occurrence| offset <= occurrence.range.end())
    }

    /// The expressions that cover `range`, innermost first.
    pub(crate) fn exprs_around(&self, range: TextRange) -> impl Iterator<Item = ExprId> {
        self.expr_ids()
            .filter(move |&id| self[id].range.contains_range(range))
    }

    /// The local that `key` means at `offset`.
    pub(crate) fn local_at(&self, key: &Key, offset: TextSize) -> Option<LocalId> {
        self.local_ids()
            .rfind(|&id| self[id].is_called(key) && self[id].scope.contains_inclusive(offset))
    }
}

/// The part of `sorted` that starts inside `range`.
pub(crate) fn within<T>(
    sorted: &[T],
    range: TextRange,
    range_of: impl Fn(&T) -> TextRange,
) -> &[T] {
    let [from, to] = [range.start(), range.end()]
        .map(|edge| sorted.partition_point(|it| range_of(it).start() < edge));
    &sorted[from..to]
}

impl Ref {
    pub(crate) fn local(self) -> Option<LocalId> {
        if let Ref::Local(local) = self {
            Some(local)
        } else {
            None
        }
    }
}

impl Key {
    pub(crate) fn value(name: impl Into<SmolStr>) -> Key {
        Key {
            namespace: Namespace::Value,
            name: name.into(),
        }
    }
}

impl Local {
    pub(crate) fn namespace(&self) -> Namespace {
        if self.kind == LocalKind::SortParameter {
            Namespace::Sort
        } else {
            Namespace::Value
        }
    }

    pub(crate) fn is_called(&self, key: &Key) -> bool {
        self.name == key.name && self.namespace() == key.namespace
    }

    /// For the binder of an abstraction, what its name means just outside.
    pub(crate) fn outer(&self) -> Option<Ref> {
        if let LocalKind::Binder(outer) = self.kind {
            Some(outer)
        } else {
            None
        }
    }
}

impl Expr {
    pub(crate) fn parts(&self) -> Ids<ExprId> {
        use Expr::*;
        match *self {
            Missing | Name(_) | Literal(_) => Ids::new(),
            Call(_, ref parts) => parts[..].into(),
            Construct(_, ref parts) | Tuple(ref parts) | List(ref parts) => parts[..].into(),
            Match(scrutinee, ref arms) => [scrutinee]
                .into_iter()
                .chain(arms.iter().map(|arm| arm.1))
                .collect(),
            Ascribe(a, _) | New(_, a) | Not(a) | Negate(a) | Abstraction(_, a) | Lambda(_, a) => {
                [a][..].into()
            }
            Let(_, a, b)
            | Binary(_, a, b)
            | Concrete(a, b)
            | Apply(a, b)
            | RecursiveLet(_, a, b) => [a, b][..].into(),
            If(a, b, c) | Swap(a, b, c) | Substitute(a, b, c) => [a, b, c][..].into(),
        }
    }
}

impl Pattern {
    pub(crate) fn parts(&self) -> &[PatternId] {
        match self {
            Pattern::Construct(_, parts) | Pattern::Tuple(parts) => parts,
            Pattern::Cons(parts) => parts,
            Pattern::Abstraction(_, body) => std::slice::from_ref(body),
            Pattern::Wildcard | Pattern::Bind(_) | Pattern::Literal(_) | Pattern::Nil => &[],
        }
    }
}

impl Literal {
    pub(crate) fn value(&self) -> kernel::Value {
        match self {
            Literal::Int(number) => (*number).into(),
            Literal::Bool(truth) => (*truth).into(),
            Literal::String(text) => text.as_str().into(),
        }
    }
}
