//! The new atoms that each form of expression may hold.

use hir::Spot;
use hir::body::{Expr, ExprId, LocalId, Pair, Ref};
use hir::sorts::spot_of_atoms;

use super::Analysis;
use super::held::Held;
use crate::freshness::Identity;

/// How many of the latest facts are tried on a variable.
const NEAREST_FACTS: usize = 64;

impl Analysis<'_> {
    pub(super) fn held_by_form(&mut self, expr: ExprId) -> Held {
        let kind = &self.linked.body[expr].kind;
        match *kind {
            Expr::Name(name) => match self.inference.root(name) {
                Ref::Local(local) => self.held_by_local(local, expr),
                Ref::Global(_) => Held::default(),
            },
            Expr::Fun(arm) => self.fun(expr, arm),
            Expr::Try(option) => self.held(option).blurred(),
            Expr::Call {
                callee,
                ref arguments,
            } => self.call(expr, callee, arguments),
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                self.held(condition);
                let then = self.given(condition, true, then);
                then.and(self.given(condition, false, otherwise))
            }
            Expr::Match {
                scrutinee,
                ref arms,
            } => self.arms(scrutinee, arms),
            Expr::Let { source, arm } => self.arms(source, &[arm]),
            Expr::New { atom, body } => {
                let held = self.held(body);
                self.leave(atom, body, held)
            }
            Expr::Abstraction { body, .. } | Expr::ListAbstraction { body, .. } => {
                let binders = kind.binders().iter();
                let atoms = binders.filter_map(|&it| self.abstracted_atom(it)).collect();
                self.binding(atoms, body, expr)
            }
            Expr::AbstractAll { atoms, body } => {
                self.held(atoms);
                self.binding(self.named_atoms(atoms), body, expr)
            }
            Expr::Swap {
                left,
                right,
                operand,
            } => self.swap(left, right, operand),
            Expr::Concrete { abstraction, atom } => self.concretion(abstraction, atom).blurred(),
            Expr::Substitute { operand, ref pairs } => self.substitution(operand, pairs).blurred(),
            // These hold what their children do, unless their sort can hold no atom.
            Expr::Missing
            | Expr::Hole
            | Expr::Literal(_)
            | Expr::Construct { .. }
            | Expr::Tuple { .. }
            | Expr::List { .. }
            | Expr::Ascribe { .. }
            | Expr::Binary { .. }
            | Expr::Exists { .. }
            | Expr::Not(_)
            | Expr::Negate(_)
            | Expr::Lambda { .. }
            | Expr::Apply { .. }
            | Expr::RecursiveLet { .. } => self.all(&kind.children()),
        }
    }

    pub(super) fn all(&mut self, exprs: &[ExprId]) -> Held {
        let mut all = Held::default();
        for &expr in exprs {
            all = all.and(self.held(expr));
        }
        all
    }

    /// What `body` holds under the abstraction at `place`, which binds `atoms`.
    fn binding(&mut self, atoms: Vec<LocalId>, body: ExprId, place: ExprId) -> Held {
        let mut held = self.held(body);
        for atom in atoms {
            held = held.binding(atom, place);
        }
        held
    }

    /// What `local` holds where `place` uses it.
    pub(super) fn held_by_local(&self, local: LocalId, place: ExprId) -> Held {
        if self.linked.body[local].is_new() {
            return Held::atom(local, place);
        }
        let Some(mut held) = self.variables.get(local).cloned() else {
            return Held::default();
        };

        // The variable may have been bound before the conditions that speak of its source.
        for guarded in self.guards.guarded_atoms().take(NEAREST_FACTS) {
            if let Some(atom) = self.new_atom(guarded)
                && held.maybe.contains_key(&atom)
                && self
                    .guards
                    .shows_fresh(guarded, self.guards.of_name(Ref::Local(local)))
            {
                held = held.without(atom);
            }
        }
        held.placed_at(place)
    }

    fn given(&mut self, condition: ExprId, outcome: bool, branch: ExprId) -> Held {
        let mark = self.guards.mark();
        self.guards.assume(condition, outcome);
        let held = self.held(branch);
        self.guards.forget_since(mark);
        held
    }

    /// `(x <-> y) t` holds `x` just if `t` holds `y`.
    fn swap(&mut self, left: ExprId, right: ExprId, operand: ExprId) -> Held {
        match (self.named_atom(left), self.named_atom(right)) {
            (Some(one), Some(other)) => {
                let held = self.held(operand).exchanged(one, other);
                // What takes an alias to see is only ever warned of.
                if self.is_own_name(left) && self.is_own_name(right) {
                    held
                } else {
                    held.blurred()
                }
            }
            (None, None) => self.all(&[operand, left, right]).blurred(),
            (Some(atom), None) | (None, Some(atom)) => {
                let held = self.all(&[operand, left, right]).blurred();
                let is_left = self.named_atom(left).is_some();
                let partner = if is_left { right } else { left };
                if self.shows_fresh(partner, operand) {
                    held.without(atom)
                } else {
                    held
                }
            }
        }
    }

    /// `(y. t) @ a` is `(a <-> y) t`, which holds `y` if `t` holds `a`.
    fn concretion(&mut self, abstraction: ExprId, atom: ExprId) -> Held {
        let mut held = self.held(abstraction);
        let is_fresh = match self.named_atom(atom) {
            Some(atom) => !held.has_free(atom),
            None => self.shows_fresh(atom, abstraction),
        };

        if !is_fresh {
            if let Expr::Abstraction { binder, .. } = self.linked.body[abstraction].kind {
                if let Some(binder) = self.abstracted_atom(binder) {
                    held = held.with(binder, abstraction);
                }
            } else {
                held = held.with_binders_free();
            }
        }
        held.and(self.held(atom))
    }

    fn substitution(&mut self, operand: ExprId, pairs: &[Pair]) -> Held {
        let mut kept = self.held(operand);
        let mut brought = Held::default();
        for &pair in pairs {
            self.held(pair.atom);
            brought = brought.and(self.held(pair.replacement));
            if self.replaces_all(operand, pair) {
                for atom in self.named_atoms(pair.atom) {
                    kept = kept.without(atom);
                }
            }
        }
        kept.and(brought)
    }

    /// Whether the atoms of `pair` can stand nowhere in `operand` but where it replaces them.
    fn replaces_all(&self, operand: ExprId, pair: Pair) -> bool {
        let Some(variable) = self.inference.variable_constructor(pair) else {
            return true;
        };
        let atoms = self.inference.of_expr(pair.atom);
        let Some(atoms) = atoms.atom_sort_of_one_or_list() else {
            return true;
        };

        let sort = self.inference.of_expr(operand);
        let spot = spot_of_atoms(self.linked.db, sort, atoms);
        spot.is_none_or(|spot| spot == Spot::Only(variable))
    }

    fn shows_fresh(&self, atom: ExprId, term: ExprId) -> bool {
        let guards = &self.guards;
        guards.shows_fresh(guards.of_expr(atom), guards.of_expr(term))
    }

    fn named_atom(&self, expr: ExprId) -> Option<LocalId> {
        self.new_atom(self.guards.of_expr(expr))
    }

    /// The followed atoms that `expr` is, or is a list of.
    fn named_atoms(&self, expr: ExprId) -> Vec<LocalId> {
        let parts = self.guards.parts_of(expr).into_iter();
        parts.filter_map(|part| self.new_atom(part)).collect()
    }

    fn abstracted_atom(&self, binder: LocalId) -> Option<LocalId> {
        self.new_atom(self.guards.of_name(Ref::Local(binder)))
    }

    /// Whether `expr` is an atom's own name, and no alias of it.
    fn is_own_name(&self, expr: ExprId) -> bool {
        let Expr::Name(name) = self.linked.body[expr].kind else {
            return false;
        };
        Identity::Name(self.inference.root(name)) == self.guards.of_expr(expr)
    }
}
