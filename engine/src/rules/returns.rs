//! Rewrites `?` as matches. A search works on the parts of a body in any order, so nothing there can
//! leave a function early.
//!
//! A part that may leave becomes one that gives a list: `[value]`, or `[]` if it has left.

use kernel::Value;
use la_arena::ArenaMap;

use crate::deep;
use crate::language::{
    Arm, Expr, ExprId, Function, Pattern, PatternId, Primitive, Variable, option_constructor,
};

impl Function {
    /// Rewrites the closures in place, and gives what to use for each of `bodies`.
    pub fn without_early_returns(&mut self, bodies: &[ExprId]) -> Vec<ExprId> {
        if !self.exprs.values().any(|it| matches!(it, Expr::Unwrap(_))) {
            return bodies.to_vec();
        }

        let mut may_leave = ArenaMap::new();
        let mut closures = Vec::new();
        for (id, expr) in self.exprs.iter() {
            if let Expr::Closure(closure) = expr {
                closures.push((id, closure.body));
            }
            let leaves = match expr {
                Expr::Unwrap(_) => true,
                Expr::Closure(_) => false,
                _ => expr.children().iter().any(|&child| may_leave[child]),
            };
            may_leave.insert(id, leaves);
        }

        let mut rewriter = Rewriter {
            function: self,
            may_leave,
        };
        for (id, body) in closures {
            let rewritten = rewriter.body(body);
            if let Expr::Closure(closure) = &mut rewriter.function.exprs[id] {
                closure.body = rewritten;
            }
        }
        bodies.iter().map(|&body| rewriter.body(body)).collect()
    }
}

/// The rewriting of one function.
struct Rewriter<'a> {
    function: &'a mut Function,
    may_leave: ArenaMap<ExprId, bool>,
}

impl Rewriter<'_> {
    fn body(&mut self, body: ExprId) -> ExprId {
        if !self.may_leave[body] {
            return body;
        }
        let listed = self.listed(body);
        let (variable, value) = self.new_variable();
        let none = self
            .function
            .add_value(Value::construct(option_constructor("None"), []));
        self.unless_left(listed, variable, value, none)
    }

    /// `expr` as a list of at most one value.
    fn listed(&mut self, expr: ExprId) -> ExprId {
        if !self.may_leave[expr] {
            return self.function.add_primitive(Primitive::List, &[expr]);
        }
        deep(|| self.listed_form(expr))
    }

    fn listed_form(&mut self, expr: ExprId) -> ExprId {
        let mut copy = self.function.exprs[expr].clone();
        // What is evaluated first, in order, each with the variable that takes its place.
        let mut steps = Vec::new();
        for operand in copy.strict_operands_mut() {
            let (variable, value) = self.new_variable();
            steps.push((self.listed(*operand), variable));
            *operand = value;
        }

        let mut result = self.rest(copy);
        for (listed, variable) in steps.into_iter().rev() {
            let left = self.nothing();
            result = self.unless_left(listed, variable, result, left);
        }
        result
    }

    /// `expr` as a list, once no operand that it starts with can leave.
    fn rest(&mut self, mut expr: Expr) -> ExprId {
        match &mut expr {
            Expr::Unwrap(option) => return self.unwrap(*option),
            Expr::If {
                then, otherwise, ..
            } => {
                *then = self.listed(*then);
                *otherwise = self.listed(*otherwise);
            }
            Expr::Match { arms, .. } => {
                for arm in arms {
                    *arm = self.arm(*arm);
                }
            }
            Expr::New { body, .. } | Expr::Confine { body, .. } => *body = self.listed(*body),
            _ => {
                let value = self.function.add(expr);
                return self.function.add_primitive(Primitive::List, &[value]);
            }
        }
        self.function.add(expr)
    }

    fn unwrap(&mut self, option: ExprId) -> ExprId {
        let (variable, content) = self.new_variable();
        let field = self.pattern(Pattern::Bind(variable));
        let some = self.pattern(Pattern::Construct {
            constructor: option_constructor("Some"),
            fields: [field].into(),
        });
        let listed = self.function.add_primitive(Primitive::List, &[content]);
        let any = self.pattern(Pattern::Any);
        let arms = [unguarded(some, listed), unguarded(any, self.nothing())];
        self.function.add(Expr::Match {
            scrutinee: option,
            arms: arms.into(),
        })
    }

    /// An arm whose guard leaves is taken, and then leaves.
    fn arm(&mut self, arm: Arm) -> Arm {
        let result = self.listed(arm.result);
        let Some(guard) = arm.guard.filter(|&guard| self.may_leave[guard]) else {
            return Arm { result, ..arm };
        };

        let listed = self.listed(guard);
        let (variable, truth) = self.new_variable();
        let yes = self.function.add_value(true);
        let guard = self.unless_left(listed, variable, truth, yes);

        let (unused, _) = self.new_variable();
        let left = self.nothing();
        Arm {
            guard: Some(guard),
            result: self.unless_left(listed, unused, result, left),
            ..arm
        }
    }

    /// `match listed { variable :: _ -> then, _ -> left }`
    fn unless_left(
        &mut self,
        listed: ExprId,
        variable: Variable,
        then: ExprId,
        left: ExprId,
    ) -> ExprId {
        let first = self.pattern(Pattern::Bind(variable));
        let any = self.pattern(Pattern::Any);
        let one = self.pattern(Pattern::Cons { first, rest: any });
        self.function.add(Expr::Match {
            scrutinee: listed,
            arms: [unguarded(one, then), unguarded(any, left)].into(),
        })
    }

    /// A variable, and the expression that reads it.
    fn new_variable(&mut self) -> (Variable, ExprId) {
        let variable = self.function.new_variable();
        (variable, self.function.add(Expr::Variable(variable)))
    }

    fn nothing(&mut self) -> ExprId {
        self.function.add_primitive(Primitive::List, &[])
    }

    fn pattern(&mut self, pattern: Pattern) -> PatternId {
        self.function.patterns.alloc(pattern)
    }
}

fn unguarded(pattern: PatternId, result: ExprId) -> Arm {
    Arm {
        pattern,
        guard: None,
        result,
        site: None,
    }
}
