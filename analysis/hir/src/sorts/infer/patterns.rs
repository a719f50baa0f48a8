//! The sorts of patterns, and of the variables that they bind.

use syntax::{TextRange, deep};

use super::{Inferrer, LooseKind};
use crate::body::{Arm, ExprId, LocalId, Pattern, PatternId};
use crate::sorts::sort::{Head, Sort};

impl Inferrer<'_> {
    pub(super) fn arms(&mut self, scrutinee: ExprId, arms: &[Arm], expected: &Sort) {
        let sort = self.infer(scrutinee);
        for arm in arms {
            self.pattern(arm.pattern, &sort);
        }
        for guard in arms.iter().filter_map(|arm| arm.guard) {
            self.check(guard, &Sort::bool());
        }
        self.check_alike(arms.iter().map(|arm| arm.result), expected);
    }

    pub(super) fn pattern(&mut self, pattern: PatternId, expected: &Sort) {
        let loosened = self.loosened(LooseKind::Pattern(pattern), expected);
        let expected = loosened.as_ref().unwrap_or(expected);
        let range = self.linked.body[pattern].range;
        deep(|| match self.linked.body[pattern].kind {
            Pattern::Wildcard => {}
            Pattern::Bind(variable) => self.bind(variable, expected, range),
            Pattern::As { inner, whole } => {
                self.pattern(inner, expected);
                self.bind(whole, expected, range);
            }
            Pattern::Or { ref alternatives } => {
                for &alternative in alternatives {
                    self.pattern(alternative, expected);
                }
            }
            Pattern::Literal(ref literal) => self.agree_literal(range, expected, literal),
            Pattern::Construct {
                constructor,
                ref fields,
            } => match self.fields(range, constructor, fields.len(), expected) {
                Some(sorts) => self.patterns(fields, &sorts),
                None => self.patterns(fields, &vec![Sort::error(); fields.len()]),
            },
            Pattern::Tuple { ref parts } => {
                let tuple = self.shaped(range, expected, Head::Tuple, parts.len());
                self.patterns(parts, tuple.arguments());
            }
            Pattern::Nil => {
                self.shaped(range, expected, Head::List, 1);
            }
            Pattern::Cons { head, tail } => {
                let list = self.shaped(range, expected, Head::List, 1);
                self.pattern(head, &list.arguments()[0]);
                self.pattern(tail, &list);
            }
            Pattern::ListAbstraction { binders, body } => {
                let sort = self.shaped(range, expected, Head::ListAbstraction, 2);
                self.patterns(&[binders, body], sort.arguments());
            }
            Pattern::NewList(atoms) => self.bind(atoms, &Sort::list(expected.clone()), range),
            Pattern::NewAtoms(ref atoms) => {
                for &atom in atoms {
                    self.bind(atom, expected, range);
                }
            }
            Pattern::Abstraction { binder, body } => {
                let known = self.solver.shallow(expected);
                if *known.head() == Head::ListAbstraction {
                    self.lacks_brackets(self.linked.body[binder].range, binder, true, &known);
                    return self.pattern(body, &known.arguments()[1]);
                }
                let sort = self.shaped(range, expected, Head::Abstraction, 2);
                self.bind(binder, &sort.arguments()[0], range);
                self.pattern(body, &sort.arguments()[1]);
            }
        });
    }

    /// Gives `local` its sort in the pattern at `range`. An earlier alternative may have given it
    /// one.
    fn bind(&mut self, local: LocalId, sort: &Sort, range: TextRange) {
        let first = &self.linked.body[local];
        if range.contains_range(first.range) {
            self.result.locals[local] = sort.clone();
            return;
        }

        let earlier = self.result.locals[local].clone();
        if !self.solver.unify(&earlier, sort) {
            let name = &first.name;
            let here = self.solver.describe(sort);
            let earlier = self.solver.describe(&earlier);
            let message =
                format!("`{name}` is {here} here, but {earlier} in an earlier alternative");
            self.mismatch(range, message);
        }
    }

    pub(super) fn patterns(&mut self, patterns: &[PatternId], expected: &[Sort]) {
        for (&pattern, expected) in patterns.iter().zip(expected) {
            self.pattern(pattern, expected);
        }
    }
}
