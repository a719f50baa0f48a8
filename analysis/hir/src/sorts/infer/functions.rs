//! Functions as arguments, and the `?` that leaves a function early.
//!
//! A function may only be called or given as an argument, so no value ever holds one.

use syntax::TextRange;

use super::Inferrer;
use crate::body::{Arm, Expr, ExprId, Pattern, Ref};
use crate::sorts::error::counted;
use crate::sorts::sort::{Head, Sort};

impl Inferrer<'_> {
    /// An argument for a parameter whose sort, `expected`, is that of a function.
    pub(super) fn function_argument(&mut self, expr: ExprId, expected: &Sort) {
        let range = self.linked.body[expr].range;
        let kind = &self.linked.body[expr].kind;
        let sorts = if let Expr::Name(name) = *kind {
            self.sorts_of_callee(range, name)
        } else if let Expr::Construct {
            constructor,
            fields,
        } = kind
            && fields.is_empty()
        {
            self.sorts_of_constructor(*constructor)
        } else {
            return self.unnamed_function(expr, expected);
        };

        match sorts {
            Some(sorts) if sorts.parameters.is_empty() => {
                self.agree(range, expected, &sorts.result)
            }
            Some(sorts) => {
                self.agree(
                    range,
                    expected,
                    &Sort::function(sorts.parameters, sorts.result),
                );
            }
            None => self.result.exprs[expr] = Sort::error(),
        }
    }

    pub(super) fn is_function(&self, name: Ref) -> bool {
        match name {
            Ref::Local(local) => *self.result.of_local(local).head() == Head::Function,
            Ref::Global(_) => {
                self.linked.builtin(name).is_some()
                    || self
                        .linked
                        .decl(name)
                        .is_some_and(|it| it.kind.is_callable())
            }
        }
    }

    /// Whether `expr` could be an argument where a function is wanted.
    pub(super) fn may_be_function(&self, expr: ExprId) -> bool {
        let kind = &self.linked.body[expr].kind;
        matches!(kind, Expr::Fun(_))
            || matches!(kind, Expr::Name(name) if self.is_function(*name))
            || matches!(kind, Expr::Construct { fields, .. } if fields.is_empty())
    }

    /// Reports a `fun` that has changed places with another argument.
    pub(super) fn has_funs_in_place(
        &mut self,
        callee: Ref,
        arguments: &[ExprId],
        parameters: &[Sort],
    ) -> bool {
        let body = self.linked.body;
        let mut given = arguments.iter().zip(parameters);
        let Some(place) = given.clone().position(|(&argument, sort)| {
            sort.as_function().is_some() && !self.may_be_function(argument)
        }) else {
            return true;
        };
        let Some((&stray, _)) = given.find(|&(&argument, sort)| {
            matches!(body[argument].kind, Expr::Fun(_)) && sort.as_function().is_none()
        }) else {
            return true;
        };

        let name = self.linked.name_of(callee);
        let message = format!("`{name}` takes this function as argument {}", place + 1);
        self.mismatch(body[stray].range, message);
        false
    }

    pub(super) fn misplaced_function(&mut self, range: TextRange, name: Ref, expected: &Sort) {
        let name = self.linked.name_of(name);
        let call = match self.linked.body.quotation_around(range) {
            Some(_) => format!("$({name}(..))"),
            None => format!("{name}(..)"),
        };
        let message =
            format!("`{name}` is a function, which is not a value: call it, as in `{call}`");
        self.misplaced(range, message, expected);
    }

    pub(super) fn misplaced_fun(&mut self, range: TextRange, arm: Arm, expected: &Sort) {
        let message =
            "a `fun` is not a value: it may only be an argument where a function is wanted";
        self.misplaced(range, message.to_owned(), expected);
        self.pattern(arm.pattern, &Sort::error());
        self.fun_body(arm.result, &Sort::error());
    }

    /// `option?`
    pub(super) fn unwrap(&mut self, range: TextRange, option: ExprId, expected: &Sort) {
        // Where an option is wanted, the likely mistake is the `?` and not its operand.
        let content = match self.solver.shallow(expected).head() {
            Head::Option => self.solver.any(),
            _ => expected.clone(),
        };
        self.check(option, &Sort::new(Head::Option, [content.clone()]));
        self.agree(range, expected, &content);

        let any_option = Sort::new(Head::Option, [self.solver.any()]);
        let message = match self.returned.clone() {
            Some(returned) if self.solver.unify(&returned, &any_option) => return,
            Some(returned) => format!(
                "`?` gives up with `None`, but the enclosing `def` or `fun` must give {}",
                self.solver.describe(&returned)
            ),
            None if self.is_in_exists(range) => {
                "`?` cannot leave an `exists`: use `match`".to_owned()
            }
            None => {
                "`?` leaves the enclosing `def` or `fun`, and there is none: use `match`".to_owned()
            }
        };
        self.mismatch(range, message);
        // Each further `?` would be the same mistake.
        self.returned = Some(Sort::error());
    }

    fn is_in_exists(&self, range: TextRange) -> bool {
        let body = self.linked.body;
        body.exprs_around(range)
            .any(|it| matches!(body[it].kind, Expr::Exists { .. }))
    }

    fn unnamed_function(&mut self, expr: ExprId, expected: &Sort) {
        let body = self.linked.body;
        let range = body[expr].range;
        if let Expr::Fun(arm) = body[expr].kind
            && let Some((parameters, result)) = expected.as_function()
        {
            self.fun_parameters(arm, parameters);
            return self.fun_body(arm.result, result);
        }
        if let Expr::Hole | Expr::Missing = body[expr].kind {
            return;
        }

        let expected = self.solver.describe(expected);
        let message = format!(
            "expected {expected}: write `fun x -> ..`, or the name of a function or a constructor"
        );
        self.mismatch(range, message);
    }

    /// One tuple stands for several parameters, where several are expected.
    fn fun_parameters(&mut self, arm: Arm, expected: &[Sort]) {
        if let [only] = expected {
            return self.pattern(arm.pattern, only);
        }

        let pattern = &self.linked.body[arm.pattern];
        let given = match &pattern.kind {
            Pattern::Tuple { parts } => &parts[..],
            _ => &[arm.pattern],
        };
        if given.len() == expected.len() {
            return self.patterns(given, expected);
        }
        let wanted = counted(expected.len(), "parameter");
        let message = format!("this `fun` must take {wanted}, but takes {}", given.len());
        self.mismatch(pattern.range, message);
        self.patterns(given, &vec![Sort::error(); given.len()]);
    }

    fn fun_body(&mut self, body: ExprId, result: &Sort) {
        let outer = self.returned.replace(result.clone());
        self.check(body, result);
        self.returned = outer;
    }

    /// Reports a function where a value is expected, unless that place is wrong already.
    fn misplaced(&mut self, range: TextRange, message: String, expected: &Sort) {
        if *self.solver.shallow(expected).head() != Head::Error {
            self.mismatch(range, message);
            self.give_up(&[], expected);
        }
    }
}
