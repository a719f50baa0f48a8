//! Relations: their rules, an index of the conclusions, and what shows that a search must end.

use std::cmp::Reverse;
use std::sync::Arc;

use kernel::{AtomSort, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::Clause;
use super::terms::Head;
use crate::language::{Expr, ExprId, Function, FunctionId, Primitive, Variable};

/// More heads than this are looked up by their hash.
const FEW_HEADS: usize = 6;

/// An argument is not indexed if its index could grow past this size.
const MOST_INDEXED: usize = 1 << 22;

/// An inference rule. A query is one with no conclusion.
#[derive(PartialEq, Eq)]
pub struct Rule {
    /// Holds the expressions. It has no parameters.
    pub function: Function,
    /// The arguments of the conclusion.
    pub conclusion: Vec<ExprId>,
    pub premises: Vec<ExprId>,
    /// Those that may take any value.
    pub variables: Vec<Variable>,
    pub names: Vec<RuleName>,
}

/// A variable that a rule uses as a binder. Each use of the rule picks new atoms for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RuleName {
    pub variable: Variable,
    pub name: Name,
    pub sort: AtomSort,
    /// Whether it is a list of atoms, and not one.
    pub is_list: bool,
}

/// The rules of one relation, ready for a search.
#[derive(PartialEq, Eq)]
pub struct Relation {
    pub(super) id: FunctionId,
    /// Those with fewer recursive premises come first, so that small derivations do.
    pub(super) clauses: Vec<Clause>,
    /// The index of each clause.
    pub(super) all: Vec<u32>,
    /// One for each argument.
    pub(super) columns: Vec<Column>,
    /// The arguments whose heads tell clauses apart, the best first.
    pub(super) telling: Vec<usize>,
    /// The argument that is most likely the input.
    pub(super) subject: usize,
    pub(super) is_recursive: bool,
    /// Whether a goal with no unknowns may come to need itself.
    pub(super) may_repeat: bool,
}

/// What the conclusions of a relation have as one of their arguments.
#[derive(PartialEq, Eq)]
pub(super) struct Column {
    /// Each head that some clause needs here, with the clauses that a term with that head may fit.
    entries: Vec<(Head, Vec<u32>)>,
    /// The place of each head among the entries.
    places: FxHashMap<Head, usize>,
    /// The clauses that need no certain head here.
    for_any_head: Vec<u32>,
    /// Whether each recursive premise has a smaller term here than its conclusion has.
    pub(super) shrinks: bool,
}

impl Relation {
    /// `cycle` has this relation, and those that both depend on it and are used by it.
    pub fn new(
        id: FunctionId,
        arity: usize,
        mut rules: Vec<Arc<Rule>>,
        cycle: &[FunctionId],
    ) -> Relation {
        let cycle: FxHashSet<FunctionId> = cycle.iter().copied().collect();
        rules.sort_by_cached_key(|rule| rule.recursive_calls(&cycle).count());
        let is_recursive = rules
            .iter()
            .any(|it| it.recursive_calls(&cycle).next().is_some());
        let clauses: Vec<Clause> = rules.into_iter().map(Clause::new).collect();

        let column = |index: usize| {
            let shrinks = clauses
                .iter()
                .all(|it| it.rule.shrinks_at(index, id, &cycle));
            Column::new(&clauses, index, shrinks)
        };
        let columns: Vec<Column> = (0..arity).map(column).collect();
        let mut telling: Vec<usize> = (0..arity)
            .filter(|&it| !columns[it].entries.is_empty())
            .collect();
        telling.sort_by_key(|&it| {
            (
                columns[it].for_any_head.len(),
                Reverse(columns[it].entries.len()),
            )
        });

        Relation {
            id,
            all: (0..clauses.len() as u32).collect(),
            subject: telling.first().copied().unwrap_or(0),
            telling,
            is_recursive,
            may_repeat: is_recursive && !columns.iter().any(|column| column.shrinks),
            clauses,
            columns,
        }
    }

    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.clauses.iter().map(|clause| &*clause.rule)
    }
}

impl Column {
    fn new(clauses: &[Clause], index: usize, shrinks: bool) -> Column {
        let mut heads: Vec<Option<Head>> = clauses
            .iter()
            .map(|it| it.conclusion()[index].head())
            .collect();
        // Each clause for any head is in every entry.
        if heads.iter().filter(|it| it.is_none()).count() * heads.len() > MOST_INDEXED {
            heads.fill(None);
        }

        let mut column = Column {
            entries: Vec::new(),
            places: FxHashMap::default(),
            for_any_head: Vec::new(),
            shrinks,
        };
        for (clause, head) in (0..).zip(heads) {
            column.add(clause, head);
        }
        column
    }

    fn add(&mut self, clause: u32, head: Option<Head>) {
        let Some(head) = head else {
            self.for_any_head.push(clause);
            for (_, clauses) in &mut self.entries {
                clauses.push(clause);
            }
            return;
        };
        let place = *self.places.entry(head).or_insert(self.entries.len());
        if place == self.entries.len() {
            self.entries.push((head, self.for_any_head.clone()));
        }
        self.entries[place].1.push(clause);
    }

    /// The clauses, in order, that a term with this `head` may fit.
    #[inline]
    pub(super) fn clauses_for(&self, head: Head) -> &[u32] {
        let entry = if self.entries.len() <= FEW_HEADS {
            self.entries.iter().find(|(known, _)| *known == head)
        } else {
            self.places.get(&head).map(|&place| &self.entries[place])
        };
        entry.map_or(&self.for_any_head, |(_, clauses)| clauses)
    }
}

impl Rule {
    /// Whether each recursive call is one of `relation`, with a part of the conclusion's argument at
    /// `index` in its place.
    fn shrinks_at(
        &self,
        index: usize,
        relation: FunctionId,
        cycle: &FxHashSet<FunctionId>,
    ) -> bool {
        let parts = variables_inside(&self.function, self.conclusion[index]);
        let is_part =
            |expr| as_variable(&self.function, expr).is_some_and(|it| parts.contains(&it));
        let mut calls = self.recursive_calls(cycle);
        calls.all(|(callee, given)| callee == relation && is_part(given[index]))
    }

    /// Each call of a relation of `cycle`, with its arguments.
    fn recursive_calls(
        &self,
        cycle: &FxHashSet<FunctionId>,
    ) -> impl Iterator<Item = (FunctionId, &[ExprId])> {
        self.function.exprs.values().filter_map(|expr| match expr {
            Expr::Relation { call, arguments } if cycle.contains(&call.relation) => {
                Some((call.relation, &arguments[..]))
            }
            _ => None,
        })
    }
}

/// The variables that stand for proper parts of `whole`.
fn variables_inside(function: &Function, whole: ExprId) -> Vec<Variable> {
    let mut variables = Vec::new();
    let mut unvisited = vec![whole];
    while let Some(expr) = unvisited.pop() {
        match &function.exprs[expr] {
            Expr::Variable(variable) if expr != whole => variables.push(*variable),
            Expr::Primitive {
                primitive,
                operands,
            } => match primitive {
                Primitive::Construct(_) | Primitive::Tuple | Primitive::List | Primitive::Cons => {
                    unvisited.extend(operands)
                }
                Primitive::Abstract | Primitive::AbstractList => unvisited.push(operands[0]),
                _ => {}
            },
            _ => {}
        }
    }
    variables
}

/// The variable that `expr` is, or is a concretion of.
fn as_variable(function: &Function, mut expr: ExprId) -> Option<Variable> {
    loop {
        match &function.exprs[expr] {
            Expr::Variable(variable) => return Some(*variable),
            Expr::Primitive {
                primitive: Primitive::Concrete(_) | Primitive::ConcreteFresh,
                operands,
            } => expr = operands[0],
            _ => return None,
        }
    }
}
