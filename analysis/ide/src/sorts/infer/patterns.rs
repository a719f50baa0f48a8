//! The sorts of patterns, and of the variables that they bind.

use super::{Inferrer, literal_sort};
use crate::body::{ExprId, Pattern, PatternId};
use crate::deep;
use crate::sorts::{Head, Sort};

impl Inferrer<'_> {
    pub(super) fn arms(
        &mut self,
        scrutinee: ExprId,
        arms: &[(PatternId, ExprId)],
        expected: &Sort,
    ) {
        let sort = self.infer(scrutinee);
        arms.iter()
            .for_each(|&(pattern, _)| self.pattern(pattern, &sort));
        self.check_alike(arms.iter().map(|&(_, result)| result), expected);
    }

    fn pattern(&mut self, pattern: PatternId, expected: &Sort) {
        let body = self.linked.body;
        let (range, parts) = (body[pattern].range, body[pattern].kind.parts());
        let sorts: Vec<Sort> = match body[pattern].kind {
            Pattern::Wildcard => return,
            Pattern::Bind(variable) => {
                self.result.locals[variable.index()] = expected.clone();
                return;
            }
            Pattern::Literal(ref literal) => {
                return self.agree(range, expected, &literal_sort(literal));
            }
            Pattern::Construct(name, _) => match self.fields(range, name, parts.len(), expected) {
                Some(fields) => fields.into_owned(),
                None => vec![Sort::error(); parts.len()],
            },
            Pattern::Tuple(_) => self
                .parts(range, expected, Head::Tuple, parts.len())
                .arguments()
                .to_vec(),
            Pattern::Nil | Pattern::Cons(_) => {
                let list = self.parts(range, expected, Head::List, 1);
                vec![list.arguments()[0].clone(), list]
            }
            Pattern::Abstraction(atom, _) => {
                let sort = self.parts(range, expected, Head::Abstraction, 2);
                self.result.locals[atom.index()] = sort.arguments()[0].clone();
                sort.arguments()[1..].to_vec()
            }
        };
        deep(|| {
            parts
                .iter()
                .zip(&sorts)
                .for_each(|(&part, sort)| self.pattern(part, sort))
        });
    }
}
