//! Arms and their patterns.

use engine::language::{self as core, Site};
use engine::{Code, Exact};
use hir::AtomSort;
use hir::body::{Arm, ExprId, LocalId, Pattern, PatternId, index_of};
use hir::sorts::can_hold;
use kernel::Value;
use syntax::deep;

use super::Translator;
use crate::naming::literal_value;

impl Translator<'_> {
    pub(super) fn arms(&mut self, scrutinee: ExprId, arms: &[Arm]) -> core::ExprId {
        let scrutinee = self.expr(scrutinee);
        self.arms_on(scrutinee, arms)
    }

    pub(super) fn arms_on(&mut self, scrutinee: core::ExprId, arms: &[Arm]) -> core::ExprId {
        let mut translated = Vec::with_capacity(arms.len());
        for arm in arms {
            let mut opened = Vec::new();
            translated.push(core::Arm {
                pattern: self.pattern(arm.pattern, &mut opened),
                guard: arm.guard.map(|guard| self.expr(guard)),
                result: self.confined(&opened, arm.result),
                site: (arms.len() > 1).then_some(Site(index_of(arm.pattern) as u32)),
            });
        }

        let arms = translated.into();
        self.function.add(core::Expr::Match { scrutinee, arms })
    }

    /// Code for a list of the index of the arm that is taken, and the values of the locals that its
    /// pattern binds. Gives those locals, for each arm.
    pub(in crate::run) fn probe(
        &mut self,
        scrutinee: ExprId,
        arms: &[Arm],
    ) -> (Code, Vec<Vec<LocalId>>) {
        let body = self.linked.body;
        let scrutinee = self.expr(scrutinee);
        let mut all_locals = Vec::new();
        let mut translated = Vec::new();
        for (index, arm) in (0_i64..).zip(arms) {
            let is_bound =
                |&local: &LocalId| body[arm.pattern].range.contains_range(body[local].range);
            let locals: Vec<LocalId> = body.local_ids().filter(is_bound).collect();
            let mut elements = vec![self.function.add_value(index)];
            for &local in &locals {
                elements.push(
                    self.function
                        .add(core::Expr::Variable(self.variable(local))),
                );
            }
            translated.push(core::Arm {
                pattern: self.pattern(arm.pattern, &mut Vec::new()),
                guard: arm.guard.map(|guard| self.expr(guard)),
                result: self
                    .function
                    .add_primitive(core::Primitive::List, &elements),
                site: None,
            });
            all_locals.push(locals);
        }

        let arms = translated.into();
        let whole = self.function.add(core::Expr::Match { scrutinee, arms });
        (Code::compile(&self.function, whole), all_locals)
    }

    /// `result`, checked to hold none of `atoms`. If its sort cannot hold them, there is no check,
    /// and a tail call stays one.
    pub(super) fn confined(&mut self, atoms: &[LocalId], result: ExprId) -> core::ExprId {
        let sort = self.inference.of_expr(result);
        let mut body = self.expr(result);
        for &atom in atoms {
            let atom_sort = self.inference.of_local(atom).atom_sort_of_one_or_list();
            if can_hold(self.linked.db, sort, atom_sort.unwrap_or(AtomSort::Builtin)) {
                body = self.function.add(core::Expr::Confine {
                    atom: self.variable(atom),
                    site: Site(index_of(atom) as u32),
                    body,
                });
            }
        }
        body
    }

    /// Adds to `opened` the atoms at which the pattern opens abstractions.
    pub(super) fn pattern(
        &mut self,
        pattern: PatternId,
        opened: &mut Vec<LocalId>,
    ) -> core::PatternId {
        let equal = |value: Value| core::Pattern::Equal(Exact::plain(value));
        let translated = deep(|| match self.linked.body[pattern].kind {
            Pattern::Wildcard => core::Pattern::Any,
            Pattern::Bind(variable) => core::Pattern::Bind(self.variable(variable)),
            Pattern::Literal(ref literal) => equal(literal_value(literal)),
            Pattern::Nil => equal(Value::list([])),
            Pattern::Construct {
                constructor,
                ref fields,
            } => core::Pattern::Construct {
                constructor: self.constructor(constructor),
                fields: self.patterns(fields, opened),
            },
            Pattern::Tuple { ref parts } => core::Pattern::Tuple(self.patterns(parts, opened)),
            Pattern::Cons { head, tail } => core::Pattern::Cons {
                first: self.pattern(head, opened),
                rest: self.pattern(tail, opened),
            },
            Pattern::Abstraction { binder, body } => {
                let body = self.pattern(body, opened);
                opened.push(binder);
                let atom = self.variable(binder);
                core::Pattern::Open { atom, body }
            }
            Pattern::ListAbstraction { binders, body } => {
                let body = self.pattern(body, opened);
                let binders = &self.linked.body[binders].kind;
                opened.extend(binders.locals());
                self.open_list(binders, body)
            }
            Pattern::NewList(_) | Pattern::NewAtoms(_) => {
                unreachable!("these are translated with their abstraction")
            }
            Pattern::Or { ref alternatives } => {
                core::Pattern::Either(self.patterns(alternatives, opened))
            }
            Pattern::As { inner, whole } => core::Pattern::Named {
                inner: self.pattern(inner, opened),
                whole: self.variable(whole),
            },
        });
        self.function.patterns.alloc(translated)
    }

    fn open_list(&self, binders: &Pattern, body: core::PatternId) -> core::Pattern {
        if let Pattern::NewList(atoms) = *binders {
            let atoms = self.variable(atoms);
            return core::Pattern::OpenList { atoms, body };
        }
        let atoms = binders
            .locals()
            .iter()
            .map(|&it| self.variable(it))
            .collect();
        core::Pattern::OpenEach { atoms, body }
    }

    fn patterns(&mut self, all: &[PatternId], opened: &mut Vec<LocalId>) -> Box<[core::PatternId]> {
        all.iter().map(|&it| self.pattern(it, opened)).collect()
    }
}
