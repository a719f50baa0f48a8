//! Relations, rules, queries and `exists`.

use std::sync::Arc;

use engine::language::{self as core, FunctionId, Primitive, RelationCall, Site, Variable};
use engine::rules::{Relation, Rule, RuleName};
use hir::body::{Expr, ExprId, LocalId, LocalKind};
use hir::sorts::{Head, signature};
use hir::{Db, Item, Linked};
use kernel::Value;
use rustc_hash::FxHashSet;
use syntax::Operator;

use super::Translator;
use crate::naming::kernel_atom_sort;

/// The rules of a relation that may run.
#[salsa::tracked]
pub(in crate::run) fn relation_code(db: &dyn Db, item: Item) -> Relation {
    let id = |item: &Item| FunctionId(item.number());
    let rules = item
        .rules(db)
        .iter()
        .map(|&rule| rule_code(db, rule).clone());
    let cycle: Vec<FunctionId> = item.group(db).iter().map(id).collect();
    let arity = signature(db, item).parameters.len();
    Relation::new(id(&item), arity, rules.collect(), &cycle)
}

#[salsa::tracked]
fn rule_code(db: &dyn Db, item: Item) -> Arc<Rule> {
    Arc::new(Translator::new(Linked::new(db, item)).rule())
}

impl Translator<'_> {
    fn rule(mut self) -> Rule {
        let body = self.linked.body;
        let written = body.as_rule().expect("a relation has only rules");
        self.locals_of_negations = body.locals_of_negations();

        let names = body.rule_names();
        let mut apart: FxHashSet<LocalId> = names.iter().copied().collect();
        apart.extend(self.locals_of_negations.values().flatten());
        let is_variable =
            |it: &LocalId| body[*it].kind == LocalKind::RuleVariable && !apart.contains(it);
        let variables: Vec<LocalId> = body.local_ids().filter(is_variable).collect();

        let names = names.into_iter().map(|it| self.rule_name(it)).collect();
        let conclusion = self.operands(body.concluded_arguments()).to_vec();
        Rule {
            conclusion,
            names,
            ..self.query(&variables, &written.premises)
        }
    }

    fn rule_name(&self, local: LocalId) -> RuleName {
        let sort = self.inference.of_local(local);
        let name = self.linked.body[local].name.as_str();
        RuleName {
            variable: self.variable(local),
            name: if name == "_" { "x" } else { name }.into(),
            sort: kernel_atom_sort(sort.element_or_self()).unwrap_or(kernel::AtomSort::DEFAULT),
            is_list: *sort.head() == Head::List,
        }
    }

    /// A rule with these `goals` for its premises, and no conclusion.
    pub(in crate::run) fn query(mut self, variables: &[LocalId], goals: &[ExprId]) -> Rule {
        let mut premises = self.operands(goals).to_vec();
        // The search takes each unknown to have some value.
        if !self.have_values(variables) {
            premises.push(self.function.add_value(false));
        }
        self.function.without_early_returns(&[]);
        Rule {
            variables: variables.iter().map(|&it| self.variable(it)).collect(),
            function: self.function,
            conclusion: Vec::new(),
            premises,
            names: Vec::new(),
        }
    }

    /// The query `relation(term, ?N)`, where the relation is not generic.
    pub(in crate::run) fn step_query(mut self, relation: Item, term: &Value) -> Rule {
        let reduct = Variable(0);
        self.function = core::Function::new(self.function.id, 0);
        self.function.variables = 1;
        let term = self.function.add_value(term.clone());
        let arguments = [term, self.function.add(core::Expr::Variable(reduct))];
        let premises = vec![self.relation_call(relation, arguments[..].into(), Site(0))];
        Rule {
            variables: vec![reduct],
            function: self.function,
            conclusion: Vec::new(),
            premises,
            names: Vec::new(),
        }
    }

    pub(super) fn relation_call(
        &mut self,
        relation: Item,
        arguments: core::Operands,
        site: Site,
    ) -> core::ExprId {
        let is_generic = signature(self.linked.db, relation).generics > 0;
        let call = RelationCall {
            relation: FunctionId(relation.number()),
            generic_at: is_generic.then_some(site),
        };
        self.function.add(core::Expr::Relation { call, arguments })
    }

    /// `exists (variables). body`, in the place of `whole`.
    pub(super) fn exists(
        &mut self,
        whole: ExprId,
        variables: &[LocalId],
        body: core::ExprId,
    ) -> core::ExprId {
        if !self.have_values(variables) {
            return self.function.add_value(false);
        }
        let exists = core::Exists {
            variables: variables.iter().map(|&it| self.variable(it)).collect(),
            captured: self.captured_by(whole),
            body,
        };
        self.function.add(core::Expr::Exists(exists))
    }

    /// `not p` says that no values of its local variables make `p` hold, and `s != t` that none make
    /// `s == t` hold.
    pub(super) fn negation_with_locals(&mut self, negation: ExprId) -> core::ExprId {
        let kind = &self.linked.body[negation].kind;
        let denied = match (kind, kind.sides(Operator::NotEqual)) {
            (_, Some((left, right))) => self.primitive(Primitive::Equal, &[left, right]),
            (Expr::Not(operand), _) => self.expr(*operand),
            _ => unreachable!("no other form has local variables"),
        };
        let locals = self.locals_of_negations[&negation].clone();
        let exists = self.exists(negation, &locals, denied);
        self.function.add_primitive(Primitive::Not, &[exists])
    }

    /// The variables from outside `whole` that it uses.
    pub(super) fn captured_by(&self, whole: ExprId) -> Box<[Variable]> {
        let body = self.linked.body;
        let negations = self.locals_of_negations.iter();
        let inside = negations.filter(|(it, _)| body[whole].range.contains_range(body[**it].range));
        let own: FxHashSet<LocalId> = inside.flat_map(|(_, locals)| locals).copied().collect();

        let used = self.inference.captured_by(body, whole).into_iter();
        used.filter(|it| !own.contains(it) && !self.given.contains_key(it))
            .map(|it| self.variable(it))
            .collect()
    }

    fn have_values(&mut self, variables: &[LocalId]) -> bool {
        variables
            .iter()
            .all(|&it| self.inhabitants.has_values(self.inference.of_local(it)))
    }
}
