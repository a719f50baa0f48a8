//! Relations: their rules, an index of the conclusions, and what shows that a search must end.

use std::sync::Arc;

use kernel::{AtomSort, Name};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::terms::Head;
use crate::language::{Expr, ExprId, Function, FunctionId, Primitive, Variable};

/// A relation with more rules than this looks them up, and does not go through them all.
const FEW_RULES: usize = 8;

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
    pub(super) rules: Vec<Arc<Rule>>,
    /// One for each argument.
    pub(super) columns: Vec<Column>,
    /// The argument that tells the rules apart best. It is most often the input.
    pub(super) subject: usize,
    pub(super) is_recursive: bool,
    /// Whether a goal with no unknowns may come to need itself.
    pub(super) may_repeat: bool,
}

/// What the conclusions of a relation have as one of their arguments.
#[derive(PartialEq, Eq)]
pub(super) struct Column {
    /// For each rule, the head that it needs here.
    heads: Vec<Option<Head>>,
    rules_with_head: FxHashMap<Head, Vec<u32>>,
    rules_for_any_head: Vec<u32>,
    /// Whether each recursive premise has a smaller term here than its conclusion has.
    pub(super) shrinks: bool,
}

/// The indices of some rules of a relation.
pub(super) type Candidates = SmallVec<[u32; 8]>;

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

        let column = |index| Column::new(id, &rules, &cycle, index);
        let columns: Vec<Column> = (0..arity).map(column).collect();
        let heads_in = |index: &usize| columns[*index].rules_with_head.len();
        let is_recursive = rules
            .iter()
            .any(|it| it.recursive_calls(&cycle).next().is_some());
        Relation {
            id,
            subject: (0..arity).rev().max_by_key(heads_in).unwrap_or(0),
            is_recursive,
            may_repeat: is_recursive && !columns.iter().any(|column| column.shrinks),
            rules,
            columns,
        }
    }

    /// The rules, in order, whose conclusions may fit arguments with these `heads`.
    #[inline]
    pub(super) fn candidates(&self, heads: &[Option<Head>]) -> Candidates {
        let fits = |&rule: &u32| {
            self.columns.iter().zip(heads).all(|(column, found)| {
                match (&column.heads[rule as usize], found) {
                    (Some(needed), Some(found)) => needed == found,
                    (None, _) | (_, None) => true,
                }
            })
        };
        if self.rules.len() > FEW_RULES
            && let Some([with_head, for_any]) = self.shortest_entry(heads)
        {
            let all = with_head.iter().chain(for_any).copied();
            let mut candidates: Candidates = all.filter(fits).collect();
            candidates.sort_unstable();
            return candidates;
        }

        let mut candidates = Candidates::new();
        for rule in 0..self.rules.len() as u32 {
            if fits(&rule) {
                candidates.push(rule);
            }
        }
        candidates
    }

    /// The fewest rules that one of the `heads` leaves.
    fn shortest_entry(&self, heads: &[Option<Head>]) -> Option<[&[u32]; 2]> {
        let entries = self.columns.iter().zip(heads).filter_map(|(column, head)| {
            let with_head = column.rules_with_head.get(head.as_ref()?);
            let with_head = with_head.map_or(&[][..], Vec::as_slice);
            Some([with_head, &column.rules_for_any_head[..]])
        });
        entries.min_by_key(|[with_head, for_any]| with_head.len() + for_any.len())
    }
}

impl Column {
    fn new(
        id: FunctionId,
        rules: &[Arc<Rule>],
        cycle: &FxHashSet<FunctionId>,
        index: usize,
    ) -> Column {
        let mut column = Column {
            heads: Vec::new(),
            rules_with_head: FxHashMap::default(),
            rules_for_any_head: Vec::new(),
            shrinks: true,
        };
        for (number, rule) in (0..).zip(rules) {
            let function = &rule.function;
            let head = written_head(function, rule.conclusion[index]);
            column.heads.push(head);
            match head {
                Some(head) => column.rules_with_head.entry(head).or_default().push(number),
                None => column.rules_for_any_head.push(number),
            }

            let parts = variables_inside(function, rule.conclusion[index]);
            let is_part = |expr| as_variable(function, expr).is_some_and(|it| parts.contains(&it));
            let mut calls = rule.recursive_calls(cycle);
            column.shrinks &= calls.all(|(callee, given)| callee == id && is_part(given[index]));
        }
        column
    }
}

impl Rule {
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

/// The head that the value of `expr` must have, if its text shows that.
pub(super) fn written_head(function: &Function, expr: ExprId) -> Option<Head> {
    match &function.exprs[expr] {
        Expr::Value(exact) => Some(Head::of_value(&exact.value)),
        Expr::Primitive {
            primitive,
            operands,
        } => match primitive {
            Primitive::Construct(constructor) => Some(Head::Construct(*constructor)),
            Primitive::Tuple => Some(Head::Tuple),
            Primitive::List if operands.is_empty() => Some(Head::Nil),
            Primitive::List | Primitive::Cons => Some(Head::Cons),
            Primitive::Abstract => Some(Head::Abstraction),
            _ => None,
        },
        _ => None,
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
            } if *primitive == Primitive::AbstractList
                || written_head(function, expr).is_some() =>
            {
                let binds = matches!(primitive, Primitive::Abstract | Primitive::AbstractList);
                unvisited.extend(if binds { &operands[..1] } else { &operands[..] });
            }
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
