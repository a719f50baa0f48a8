//! The sorts of patterns, and of the variables that they bind.

use syntax::deep;

use super::Inferrer;
use crate::body::{Arm, ExprId, Pattern, PatternId};
use crate::sorts::sort::{Head, Sort};

impl Inferrer<'_> {
    pub(super) fn arms(&mut self, scrutinee: ExprId, arms: &[Arm], expected: &Sort) {
        let sort = self.infer(scrutinee);
        for arm in arms {
            self.pattern(arm.pattern, &sort);
        }
        self.check_alike(arms.iter().map(|arm| arm.result), expected);
    }

    fn pattern(&mut self, pattern: PatternId, expected: &Sort) {
        let range = self.linked.body[pattern].range;
        deep(|| match self.linked.body[pattern].kind {
            Pattern::Wildcard => {}
            Pattern::Bind(variable) => self.result.locals[variable] = expected.clone(),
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
            Pattern::Abstraction { binder, body } => {
                let sort = self.shaped(range, expected, Head::Abstraction, 2);
                self.result.locals[binder] = sort.arguments()[0].clone();
                self.pattern(body, &sort.arguments()[1]);
            }
        });
    }

    fn patterns(&mut self, patterns: &[PatternId], expected: &[Sort]) {
        for (&pattern, expected) in patterns.iter().zip(expected) {
            self.pattern(pattern, expected);
        }
    }
}
