//! The new atoms that pattern variables get, and that the arms of a `match` or a `let` give back.

use hir::body::{Arm, Expr, ExprId, Literal, LocalId, Pattern, PatternId};
use hir::sorts::Sort;
use syntax::deep;

use super::Analysis;
use super::held::Held;
use crate::freshness::Identity;

/// An expression that patterns take apart, with the atoms that it may hold.
#[derive(Clone)]
struct Matched {
    expr: ExprId,
    held: Held,
}

/// An arm, while its pattern is gone through.
struct OpenArm {
    result: ExprId,
    /// The atoms at which the pattern opens abstractions.
    opened: Vec<LocalId>,
}

/// How many of the arms above one are asked what their guards show.
const NEAREST_ARMS: usize = 8;

impl Analysis<'_> {
    pub(super) fn arms(&mut self, scrutinee: ExprId, arms: &[Arm]) -> Held {
        // The parts of a written tuple are followed one by one.
        let exprs = match &self.linked.body[scrutinee].kind {
            Expr::Tuple { parts } => &parts[..],
            _ => &[scrutinee],
        };
        let mut whole = Matched {
            expr: scrutinee,
            held: Held::default(),
        };
        let mut parts = Vec::new();
        for &expr in exprs {
            let held = self.held(expr).blurred();
            whole.held = whole.held.and(held.clone());
            parts.push(Matched { expr, held });
        }

        let mut all = Held::default();
        let mut earlier = Vec::new();
        for (index, &arm) in arms.iter().enumerate() {
            let mark = self.guards.mark();
            let open = self.open(arm, &whole, &parts, &earlier);
            for &above in arms[..index].iter().rev().take(NEAREST_ARMS) {
                self.guards.assume_passed_over(above, arm.pattern);
            }
            all = all.and(self.result_of(arm, open));
            self.guards.forget_since(mark);

            if arm.guard.is_none() {
                earlier.extend(self.linked.body.alternatives(arm.pattern));
            }
        }
        all
    }

    /// Binds the variables of `arm`.
    fn open(
        &mut self,
        arm: Arm,
        whole: &Matched,
        parts: &[Matched],
        earlier: &[PatternId],
    ) -> OpenArm {
        let mut open = OpenArm {
            result: arm.result,
            opened: Vec::new(),
        };

        if let Pattern::Tuple { parts: patterns } = &self.linked.body[arm.pattern].kind
            && parts.len() > 1
        {
            let earlier = self.leftovers.of_children(arm.pattern, earlier);
            for ((part, &pattern), earlier) in parts.iter().zip(patterns).zip(earlier) {
                self.take_apart(part, pattern, &earlier, &mut open);
            }
        } else {
            self.take_apart(whole, arm.pattern, earlier, &mut open);
        }
        open
    }

    /// What the body of a `fun` holds, if its parameters hold `given`.
    pub(super) fn fun_result(&mut self, arm: Arm, given: Held) -> Held {
        let mut open = OpenArm {
            result: arm.result,
            opened: Vec::new(),
        };
        self.bind(arm.pattern, &[], given, &mut open);
        self.result_of(arm, open)
    }

    /// What `arm` gives, once its variables are bound.
    fn result_of(&mut self, arm: Arm, open: OpenArm) -> Held {
        if let Some(guard) = arm.guard {
            self.held(guard);
            self.guards.assume(guard, true);
        }
        let mut held = self.held(arm.result);
        for atom in open.opened {
            held = self.leave(atom, arm.result, held);
        }
        held
    }

    /// Assumes what it shows of `source` that `pattern` matches it and none of `earlier` does, and
    /// binds the variables.
    fn take_apart(
        &mut self,
        source: &Matched,
        pattern: PatternId,
        earlier: &[PatternId],
        arm: &mut OpenArm,
    ) {
        if let Some(truth) = self.truth_of(pattern) {
            self.guards.assume(source.expr, truth);
        } else if let Some(truth) = earlier.first().and_then(|&first| self.truth_of(first)) {
            self.guards.assume(source.expr, !truth);
        }
        self.guards.assume_match(source.expr, pattern);

        let sort = self.inference.of_expr(source.expr);
        let left = self.left_over(source.held.clone(), sort, pattern, earlier);
        if left.maybe.size() < source.held.maybe.size() {
            let term = self.guards.of_expr(source.expr);
            for atom in source.held.free_atoms() {
                if !left.maybe.contains_key(&atom) {
                    self.guards.assume_fresh(Identity::of_local(atom), term);
                }
            }
        }

        self.bind(pattern, earlier, left, arm);
    }

    fn bind(
        &mut self,
        pattern: PatternId,
        earlier: &[PatternId],
        mut held: Held,
        arm: &mut OpenArm,
    ) {
        let kind = &self.linked.body[pattern].kind;
        match *kind {
            Pattern::Bind(variable)
            | Pattern::As {
                whole: variable, ..
            } => {
                let sort = self.inference.of_local(variable);
                let left = self.left_over(held.clone(), sort, pattern, earlier);
                // Another alternative may have bound it too.
                let elsewhere = self.variables.remove(variable).unwrap_or_default();
                self.variables.insert(variable, left.and(elsewhere));
            }
            Pattern::Abstraction { binder, .. } => {
                arm.opened.push(binder);
                held = held.with(binder, arm.result);
            }
            Pattern::ListAbstraction { binders, .. } => {
                for &binder in self.linked.body[binders].kind.locals() {
                    arm.opened.push(binder);
                    held = held.with(binder, arm.result);
                }
            }
            Pattern::Wildcard
            | Pattern::NewList(_)
            | Pattern::NewAtoms(_)
            | Pattern::Literal(_)
            | Pattern::Construct { .. }
            | Pattern::Tuple { .. }
            | Pattern::Nil
            | Pattern::Cons { .. }
            | Pattern::Or { .. } => {}
        }

        let earlier = self.leftovers.of_children(pattern, earlier);
        for (child, earlier) in kind.children().into_iter().zip(earlier) {
            deep(|| self.bind(child, &earlier, held.clone(), arm));
        }
    }

    /// Leaves out the atoms that a value of `sort` cannot hold if it matches `own`, and none of
    /// `earlier`.
    fn left_over(
        &mut self,
        held: Held,
        sort: &Sort,
        own: PatternId,
        earlier: &[PatternId],
    ) -> Held {
        if held.is_empty() {
            return held;
        }
        let mut fitting = self.sorts.clone();
        fitting.retain(|&atoms| self.leftovers.can_hold(sort, own, earlier, atoms));
        self.of_sorts(held, &fitting)
    }

    fn truth_of(&self, pattern: PatternId) -> Option<bool> {
        let Pattern::Literal(Literal::Bool(truth)) = self.linked.body[pattern].kind else {
            return None;
        };
        Some(truth)
    }
}
