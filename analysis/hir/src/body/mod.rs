//! The inside of one item, of either language, with its local names resolved.

mod expr;
mod lambda;
mod local;
mod notation;
mod pattern;
mod rule;
mod sort_expr;

use std::ops::Index;

use la_arena::{Arena, Idx};
use smallvec::SmallVec;
use syntax::{TextRange, TextSize};

pub use expr::{Arm, Expr, ExprId, LambdaTerm, Literal, Operation, Pair, Slot, Term};
pub use lambda::{Proof, ProofStep, is_numeral, is_run_of_letters};
pub use local::{Local, LocalId, LocalKind, Occurrence, Parameter, Ref, Scope, ScopeId};
pub use notation::{Quotation, Quoted, Sign, WrittenNotation, WrittenPiece};
pub use pattern::{Pattern, PatternId};
pub use rule::{Query, Rule};
pub use sort_expr::{SortExpr, SortExprId};

use crate::name::Key;
use crate::outline::MentionId;

/// An item's expressions, patterns and locals. Ranges count from the start of the item.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub kind: ItemKind,
    pub sort_parameters: Box<[LocalId]>,
    pub parameters: Box<[Parameter]>,
    /// Every name in the item, in source order.
    pub occurrences: Vec<Occurrence>,
    /// A local comes after those that it is in the scope of. Sort parameters come first, and then
    /// parameters.
    pub locals: Arena<Local>,
    pub scopes: Arena<Scope>,
    /// An expression comes after its children.
    pub exprs: Arena<Spanned<Expr>>,
    pub patterns: Arena<Spanned<Pattern>>,
    pub sorts: Arena<Spanned<SortExpr>>,
    pub quoted: Option<Box<Quoted>>,
}

/// Which form of item a body is, with the parts that only this form has.
#[derive(Debug, Default, PartialEq, Eq)]
pub enum ItemKind {
    /// Comments, or text that starts no item.
    #[default]
    Blank,
    Import,
    AtomSort,
    Atoms {
        sort: Option<SortExprId>,
    },
    Alias {
        sort: SortExprId,
    },
    Data {
        variants: Box<[Variant]>,
    },
    Def {
        is_equivariant: bool,
        is_function: bool,
        sort: Option<SortExprId>,
        value: ExprId,
    },
    Eval {
        value: ExprId,
    },
    Assert {
        assumptions: Box<[ExprId]>,
        goals: Box<[ExprId]>,
    },
    Property {
        upto: Option<usize>,
        claim: ExprId,
    },
    Unify {
        goals: Box<[ExprId]>,
    },
    Relation {
        arguments: Box<[SortExprId]>,
    },
    Rule(Box<Rule>),
    Query(Box<Query>),
    Notation(Box<WrittenNotation>),
    Proof(Box<Proof>),
}

/// One constructor of a data sort, as it is written.
#[derive(Debug, PartialEq, Eq)]
pub struct Variant {
    pub name: MentionId,
    pub fields: Box<[SortExprId]>,
}

/// An expression, a pattern or a sort, with where it is written.
#[derive(Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub kind: T,
    pub range: TextRange,
}

/// The children of an expression or a pattern. Most have so few that nothing is allocated.
pub type Children<T> = SmallVec<[T; 4]>;

impl Body {
    pub fn local_ids(&self) -> impl DoubleEndedIterator<Item = LocalId> + use<> {
        ids(self.locals.len())
    }

    pub fn expr_ids(&self) -> impl DoubleEndedIterator<Item = ExprId> + use<> {
        ids(self.exprs.len())
    }

    /// The right side of a definition, or what an `eval` evaluates.
    pub fn value(&self) -> Option<ExprId> {
        match self.kind {
            ItemKind::Def { value, .. } | ItemKind::Eval { value } => Some(value),
            ItemKind::Blank
            | ItemKind::Import
            | ItemKind::AtomSort
            | ItemKind::Atoms { .. }
            | ItemKind::Alias { .. }
            | ItemKind::Data { .. }
            | ItemKind::Assert { .. }
            | ItemKind::Property { .. }
            | ItemKind::Unify { .. }
            | ItemKind::Relation { .. }
            | ItemKind::Rule(_)
            | ItemKind::Query(_)
            | ItemKind::Notation(_)
            | ItemKind::Proof(_) => None,
        }
    }

    /// The expressions that are inside no other, in source order.
    pub fn roots(&self) -> Vec<ExprId> {
        match self.kind {
            ItemKind::Def { value, .. } | ItemKind::Eval { value } => vec![value],
            ItemKind::Property { claim, .. } => vec![claim],
            ItemKind::Assert {
                ref assumptions,
                ref goals,
            } => [&assumptions[..], goals].concat(),
            ItemKind::Notation(ref notation) => vec![notation.head],
            ItemKind::Proof(ref proof) => proof.terms().collect(),
            ItemKind::Unify { ref goals } => goals.to_vec(),
            ItemKind::Query(ref query) => query.goals.to_vec(),
            ItemKind::Rule(ref rule) => [&rule.premises[..], rule.conclusion.as_slice()].concat(),
            ItemKind::Blank
            | ItemKind::Import
            | ItemKind::AtomSort
            | ItemKind::Atoms { .. }
            | ItemKind::Alias { .. }
            | ItemKind::Data { .. }
            | ItemKind::Relation { .. } => Vec::new(),
        }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.kind, ItemKind::Def { is_function, .. } if !is_function)
    }

    pub fn is_function(&self) -> bool {
        matches!(self.kind, ItemKind::Def { is_function, .. } if is_function)
    }

    /// Whether this is a constant whose sort only inference can tell.
    pub fn leaves_sort_unstated(&self) -> bool {
        matches!(
            self.kind,
            ItemKind::Def {
                is_function: false,
                sort: None,
                ..
            }
        )
    }

    /// The names that start inside `range`.
    pub fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        starting_in(&self.occurrences, range, |occurrence| occurrence.range)
    }

    /// The name under the cursor, or else the one that ends at it.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        let has_started = |occurrence: &Occurrence| occurrence.range.start() <= offset;
        let started = self.occurrences.partition_point(has_started);
        let last = self.occurrences[..started]
            .iter()
            .rfind(|it| it.is_written())?;
        if last.range.end() < offset {
            return None;
        }
        Some(*last)
    }

    /// The expressions whose text covers `range`, innermost first.
    pub fn exprs_around(&self, range: TextRange) -> impl Iterator<Item = ExprId> {
        self.expr_ids()
            .filter(move |&id| self[id].range.contains_range(range) && !self.is_implied(id))
    }

    /// The patterns that `pattern` is one of, once each `|` and `as` at its top is gone.
    pub fn alternatives(&self, pattern: PatternId) -> Children<PatternId> {
        let mut found = Children::new();
        let mut unvisited = Children::from_slice(&[pattern]);
        while let Some(pattern) = unvisited.pop() {
            let kind = &self[pattern].kind;
            if kind.is_transparent() {
                unvisited.extend(kind.children().into_iter().rev());
            } else {
                found.push(pattern);
            }
        }
        found
    }

    /// Whether some pattern has a `|`.
    pub fn has_alternatives(&self) -> bool {
        let mut patterns = self.patterns.values();
        patterns.any(|it| matches!(it.kind, Pattern::Or { .. }))
    }

    /// The ranges of the `fun`s, each after those inside it.
    pub fn funs(&self) -> impl Iterator<Item = TextRange> {
        let funs = self
            .exprs
            .values()
            .filter(|it| matches!(it.kind, Expr::Fun(_)));
        funs.map(|it| it.range)
    }

    /// Whether a `?` in `expr` leaves a `def` or a `fun` that is around `expr`.
    pub fn may_return_from(&self, expr: ExprId) -> bool {
        let mut unvisited = vec![expr];
        while let Some(expr) = unvisited.pop() {
            let kind = &self[expr].kind;
            if let Expr::Try(_) = kind {
                return true;
            }
            if !matches!(kind, Expr::Fun(_)) {
                unvisited.extend(kind.children());
            }
        }
        false
    }

    /// The arm of a `match` whose pattern binds `local`, and what that `match` takes apart.
    pub fn arm_binding(&self, local: LocalId) -> Option<(ExprId, Arm)> {
        let binds = |arm: &&Arm| self[arm.pattern].range.contains_range(self[local].range);
        self.exprs.values().find_map(|expr| {
            let Expr::Match { scrutinee, arms } = &expr.kind else {
                return None;
            };
            Some((*scrutinee, *arms.iter().find(binds)?))
        })
    }

    /// In `.lam`: the binder and the value of each `let`.
    pub fn recursive_bindings(&self) -> impl Iterator<Item = (LocalId, ExprId)> {
        self.exprs.values().filter_map(|expr| {
            let Expr::RecursiveLet { binder, value, .. } = expr.kind else {
                return None;
            };
            Some((binder, value))
        })
    }

    /// The terms that a binder heads: the constructor directly around its abstraction, if there
    /// is one, and that abstraction.
    pub fn headed_by(&self, binder: LocalId) -> Vec<ExprId> {
        let is_headed = |&expr: &ExprId| self[expr].kind.binders().contains(&binder);
        let Some(abstraction) = self.expr_ids().find(is_headed) else {
            return Vec::new();
        };

        for (id, expr) in self.exprs.iter() {
            if let Expr::Construct { fields, .. } = &expr.kind
                && fields.contains(&abstraction)
            {
                return vec![id, abstraction];
            }
        }
        vec![abstraction]
    }

    /// In `.lam`, whose locals are in source order: those that are written before `offset`.
    pub fn locals_before(&self, offset: TextSize) -> impl DoubleEndedIterator<Item = LocalId> {
        let mut before = 0;
        let mut after = self.locals.len();
        while before < after {
            let middle = before.midpoint(after);
            if self.locals[id_at(middle)].range.start() < offset {
                before = middle + 1;
            } else {
                after = middle;
            }
        }
        ids(before)
    }

    /// Where `local` is visible, unless it is hidden or the scope has a gap there.
    pub fn scope_of(&self, local: LocalId) -> TextRange {
        self[self[local].scope].range
    }

    /// Whether the text at `range` is in the scope of `local`.
    pub fn is_in_scope(&self, local: LocalId, range: TextRange) -> bool {
        let scope = &self[self[local].scope];
        scope.range.contains_range(range)
            && !scope
                .gaps
                .iter()
                .any(|gap| gap.contains(range.start()) && gap.contains_range(range))
    }

    /// The names in the scope of `local`.
    pub fn occurrences_in_scope(&self, local: LocalId) -> impl Iterator<Item = &Occurrence> {
        let inside = self.occurrences_in(self.scope_of(local)).iter();
        inside.filter(move |it| self.is_in_scope(local, it.range))
    }

    /// The locals whose scopes hold `offset`, outermost first. A later one may hide an earlier.
    pub fn locals_in_scope(
        &self,
        offset: TextSize,
    ) -> impl DoubleEndedIterator<Item = (LocalId, &Local)> {
        self.locals
            .iter()
            .filter(move |&(id, _)| self.is_in_scope(id, TextRange::empty(offset)))
    }

    /// The local that `key` means at `offset`.
    pub fn local_at(&self, key: &Key, offset: TextSize) -> Option<LocalId> {
        let mut locals = self.locals_in_scope(offset);
        let (id, _) = locals.rfind(|(_, local)| local.is_called(key))?;
        Some(id)
    }
}

/// The part of `sorted` that starts inside `range`.
pub fn starting_in<T>(sorted: &[T], range: TextRange, range_of: impl Fn(&T) -> TextRange) -> &[T] {
    let from = sorted.partition_point(|it| range_of(it).start() < range.start());
    let to = sorted.partition_point(|it| range_of(it).start() < range.end());
    &sorted[from..to]
}

/// The place of `id` in its arena.
pub fn index_of<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

/// The id of the element at `index` of an arena.
pub fn id_at<T>(index: usize) -> Idx<T> {
    Idx::from_raw((index as u32).into())
}

fn ids<T>(count: usize) -> impl DoubleEndedIterator<Item = Idx<T>> {
    (0..count).map(id_at)
}

/// Lets `body[id]` look in the arena that the type of `id` belongs to.
macro_rules! index_by {
    ($($id:ty => $arena:ident: $element:ty,)*) => {$(
        impl Index<$id> for Body {
            type Output = $element;

            fn index(&self, id: $id) -> &$element {
                &self.$arena[id]
            }
        }
    )*};
}

index_by! {
    ExprId => exprs: Spanned<Expr>,
    PatternId => patterns: Spanned<Pattern>,
    SortExprId => sorts: Spanned<SortExpr>,
    LocalId => locals: Local,
    ScopeId => scopes: Scope,
}
