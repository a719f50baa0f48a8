//! The sorts in a rule, and in an `exists`.

use syntax::TextRange;

use super::Inferrer;
use crate::body::{Expr, ExprId, Parameter, Rule};
use crate::outline::DeclKind;
use crate::sorts::signature;
use crate::sorts::sort::Sort;
use crate::sorts::written::written;

impl Inferrer<'_> {
    pub(super) fn rule(&mut self, rule: &Rule) {
        if let Some(conclusion) = rule.conclusion {
            self.conclusion(conclusion);
        }
        self.check_all(&rule.premises, &Sort::bool());
    }

    /// A rule of a generic relation must hold at any sorts, so they are not inferred as at a call.
    fn conclusion(&mut self, conclusion: ExprId) {
        let written = &self.linked.body[conclusion];
        let (name, arguments) = match &written.kind {
            Expr::Call { callee, arguments } => (*callee, &arguments[..]),
            Expr::Name(name) => (*name, &[][..]),
            _ => return self.check(conclusion, &Sort::bool()),
        };
        self.result.exprs[conclusion] = Sort::bool();

        let decl = self.linked.decl(name);
        if let Some(relation) = decl.filter(|decl| decl.kind == DeclKind::Relation) {
            let sorts = &signature(self.linked.db, relation.item).parameters;
            if self.has_arity(written.range, name, sorts.len(), arguments.len()) {
                return self.check_each(arguments, sorts);
            }
        } else if decl.is_some() || self.linked.builtin(name).is_some() {
            let name = self.linked.name_of(name);
            let message =
                format!("`{name}` is not a relation: a rule concludes one that `rel` declares");
            self.mismatch(written.range, message);
        }
        self.give_up(arguments, &Sort::bool());
    }

    pub(super) fn exists(
        &mut self,
        range: TextRange,
        variables: &[Parameter],
        body: ExprId,
        expected: &Sort,
    ) {
        for variable in variables {
            self.result.locals[variable.local] =
                written(self.linked, variable.sort, &mut self.result.errors);
        }
        self.agree(range, expected, &Sort::bool());

        // The body is searched, and not run, so a `?` in it has nothing to leave.
        let outer = self.returned.take();
        self.check(body, &Sort::bool());
        self.returned = outer;
    }
}
