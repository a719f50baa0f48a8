//! Rules and queries, and what the variable convention makes of a rule's variables.

use rustc_hash::FxHashMap;
use syntax::{Operator, TextRange};

use super::{Body, Expr, ExprId, ItemKind, LocalId, LocalKind, Ref};

/// `rule label premises --- conclusion`
#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    pub premises: Box<[ExprId]>,
    /// A call. Only a rule with a syntax error has none.
    pub conclusion: Option<ExprId>,
    /// The text of each premise and then of the conclusion, on one line, for messages.
    pub written: Box<[String]>,
}

/// `query upto count goals`
#[derive(Debug, PartialEq, Eq)]
pub struct Query {
    /// The most answers that are wanted.
    pub count: usize,
    pub goals: Box<[ExprId]>,
    /// The text of each goal, on one line, for messages.
    pub written: Box<[String]>,
}

impl Body {
    pub fn as_rule(&self) -> Option<&Rule> {
        match &self.kind {
            ItemKind::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    pub fn is_relation(&self) -> bool {
        matches!(self.kind, ItemKind::Relation { .. })
    }

    /// The arguments of a rule's conclusion.
    pub fn concluded_arguments(&self) -> &[ExprId] {
        let conclusion = self.as_rule().and_then(|rule| rule.conclusion);
        match conclusion.map(|it| &self[it].kind) {
            Some(Expr::Call { arguments, .. }) => arguments,
            _ => &[],
        }
    }

    /// The variable of the rule that `expr` is, if it is one.
    pub fn rule_variable_at(&self, expr: ExprId) -> Option<LocalId> {
        match self[expr].kind {
            Expr::Name(Ref::Local(local)) if self[local].kind == LocalKind::RuleVariable => {
                Some(local)
            }
            _ => None,
        }
    }

    /// A rule's *names*: the variables that it uses as binders, in order.
    pub fn rule_names(&self) -> Vec<LocalId> {
        if self.as_rule().is_none() {
            return Vec::new();
        }
        let mut names: Vec<LocalId> = self
            .expr_ids()
            .flat_map(|it| self.names_bound_by(it))
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// The variables of the rule that `expr` itself uses as binders.
    pub fn names_bound_by(&self, expr: ExprId) -> Vec<LocalId> {
        let mut names = self[expr].kind.binders().to_vec();
        names.retain(|&binder| self[binder].kind == LocalKind::RuleVariable);
        let Expr::AbstractAll { atoms, .. } = self[expr].kind else {
            return names;
        };

        let mut unvisited = vec![atoms];
        while let Some(part) = unvisited.pop() {
            names.extend(self.rule_variable_at(part));
            let kind = &self[part].kind;
            let joins = kind
                .sides(Operator::Cons)
                .or(kind.sides(Operator::Append))
                .is_some();
            if joins || matches!(kind, Expr::List { .. } | Expr::Ascribe { .. }) {
                unvisited.extend(kind.children());
            }
        }
        names
    }

    /// The largest parts of a rule's conclusion that are variables or are computed, and that no
    /// binder on `name` is around. The convention makes `name` fresh for each.
    pub fn parts_outside(&self, name: LocalId) -> Vec<ExprId> {
        let mut parts = Vec::new();
        let mut unvisited: Vec<ExprId> = self.concluded_arguments().iter().rev().copied().collect();
        while let Some(expr) = unvisited.pop() {
            match &self[expr].kind {
                _ if self.names_bound_by(expr).contains(&name) => {}
                Expr::AbstractAll { body, .. } => unvisited.push(*body),
                Expr::Name(_) | Expr::Swap { .. } => parts.push(expr),
                kind if kind.as_term().is_some() => {
                    unvisited.extend(kind.children().into_iter().rev())
                }
                _ => parts.push(expr),
            }
        }
        parts
    }

    /// For each `not` or `!=` of a rule, the variables that occur nowhere else, and so are local to
    /// it. A name is never local.
    pub fn locals_of_negations(&self) -> FxHashMap<ExprId, Vec<LocalId>> {
        let mut spans: FxHashMap<LocalId, TextRange> = FxHashMap::default();
        let mut cover = |local: LocalId, range: TextRange| {
            let span = spans.entry(local).or_insert(range);
            *span = span.cover(range);
        };
        for (id, local) in self.locals.iter() {
            cover(id, local.range);
        }
        for occurrence in &self.occurrences {
            if let Ref::Local(local) = occurrence.target {
                cover(local, occurrence.range);
            }
        }

        let is_negation =
            |kind: &Expr| matches!(kind, Expr::Not(_)) || kind.sides(Operator::NotEqual).is_some();
        let negations: Vec<ExprId> = self
            .expr_ids()
            .filter(|&it| is_negation(&self[it].kind))
            .collect();
        let names = self.rule_names();
        let mut locals: FxHashMap<ExprId, Vec<LocalId>> = FxHashMap::default();
        for id in self.local_ids() {
            // An expression comes after its children, so the first is the innermost.
            if self[id].kind == LocalKind::RuleVariable
                && names.binary_search(&id).is_err()
                && let Some(&negation) = negations
                    .iter()
                    .find(|&&it| self[it].range.contains_range(spans[&id]))
            {
                locals.entry(negation).or_default().push(id);
            }
        }
        locals
    }
}
