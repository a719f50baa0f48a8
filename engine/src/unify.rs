//! Goals with unknowns: their most general unifier, or the freshness that they need.
//!
//! Above an unknown there may be only constructors, tuples, lists, and swaps and abstractions of
//! known atoms. All else is evaluated first.

use kernel::unify::{Failure, Problem, Term, Unifier};
use kernel::{Atom, Value};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::deep;
use crate::language::{Expr, ExprId, Function, Primitive, Unknown};
use crate::machine::{Halt, Machine, atom, atoms};

/// What is to be made true.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    Equal { left: ExprId, right: ExprId },
    Fresh { atom: ExprId, term: ExprId },
}

/// `atom # unknown`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Freshness {
    pub atom: Atom,
    pub unknown: Unknown,
}

/// Solves goals among the expressions of one function.
pub struct Solver<'a> {
    function: &'a Function,
    holds_unknown: ArenaMap<ExprId, bool>,
    is_needed: &'a dyn Fn(Freshness) -> bool,
}

/// A solution, or why there is none.
pub type Solved<T> = Result<T, Failure>;

impl<'a> Solver<'a> {
    /// A freshness is left out of all answers unless it `is_needed`. It is not, if the sort of its
    /// unknown can hold no such atom.
    pub fn new(function: &'a Function, is_needed: &'a dyn Fn(Freshness) -> bool) -> Solver<'a> {
        let mut holds_unknown = ArenaMap::with_capacity(function.exprs.len());
        for (id, expr) in function.exprs.iter() {
            let holds = matches!(expr, Expr::Unknown { .. })
                || expr.children().iter().any(|&child| holds_unknown[child]);
            holds_unknown.insert(id, holds);
        }
        Solver {
            function,
            holds_unknown,
            is_needed,
        }
    }

    /// The most general values of the unknowns that make all the `goals` hold.
    pub fn unify(
        &self,
        goals: &[Goal],
        machine: &mut Machine<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Solved<Unifier>, Halt> {
        let Stated { problem, unknowns } = self.state(goals, machine, budget)?;
        let mut solved = unless_interrupted(problem.unify_while(budget.meter()))?;
        if let Ok(unifier) = &mut solved {
            unifier.retain_freshness(|atom, term| {
                let unknown = unknowns[&term];
                (self.is_needed)(Freshness { atom, unknown })
            });
        }
        Ok(solved)
    }

    /// The least freshness under which `goal` holds, whatever the unknowns are.
    pub fn assumptions_needed(
        &self,
        goal: Goal,
        machine: &mut Machine<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Solved<Vec<Freshness>>, Halt> {
        let Stated { problem, unknowns } = self.state(&[goal], machine, budget)?;
        let solved = unless_interrupted(problem.assumptions_needed_while(budget.meter()))?;
        let freshness = |(atom, term): (Atom, Term)| Freshness {
            atom,
            unknown: unknowns[&term],
        };
        Ok(solved.map(|pairs| {
            let all = pairs.into_iter().map(freshness);
            all.filter(|&it| (self.is_needed)(it)).collect()
        }))
    }

    fn state(
        &self,
        goals: &[Goal],
        machine: &mut Machine<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Stated, Halt> {
        let mut builder = Builder {
            solver: self,
            evaluate: &mut |expr| machine.evaluate(self.function, expr, budget),
            problem: Problem::default(),
            terms: FxHashMap::default(),
        };
        for &goal in goals {
            builder.goal(goal)?;
        }

        let terms = builder.terms.into_iter();
        Ok(Stated {
            problem: builder.problem,
            unknowns: terms.map(|(unknown, term)| (term, unknown)).collect(),
        })
    }
}

fn unless_interrupted<T>(solved: Solved<T>) -> Result<Solved<T>, Halt> {
    match solved {
        Err(Failure::Interrupted) => Err(Halt::OutOfFuel),
        solved => Ok(solved),
    }
}

/// Goals as the kernel takes them.
struct Stated {
    problem: Problem,
    /// The unknown that each of these terms is.
    unknowns: FxHashMap<Term, Unknown>,
}

/// A [`Stated`] under construction.
struct Builder<'a> {
    solver: &'a Solver<'a>,
    evaluate: &'a mut dyn FnMut(ExprId) -> Result<Value, Halt>,
    problem: Problem,
    terms: FxHashMap<Unknown, Term>,
}

impl Builder<'_> {
    fn goal(&mut self, goal: Goal) -> Result<(), Halt> {
        match goal {
            Goal::Equal { left, right } => {
                let left = self.term(left)?;
                let right = self.term(right)?;
                self.problem.require_equal(left, right);
            }
            Goal::Fresh { atom, term } => {
                let atom = self.atom(atom)?;
                let term = self.term(term)?;
                self.problem.require_fresh(atom, term);
            }
        }
        Ok(())
    }

    fn atom(&mut self, expr: ExprId) -> Result<Atom, Halt> {
        Ok(atom(&(self.evaluate)(expr)?))
    }

    fn term(&mut self, expr: ExprId) -> Result<Term, Halt> {
        if !self.solver.holds_unknown[expr] {
            let value = (self.evaluate)(expr)?;
            return Ok(self.problem.value(&value));
        }

        match &self.solver.function.exprs[expr] {
            Expr::Unknown { unknown, name } => {
                let term = self.terms.entry(*unknown);
                Ok(*term.or_insert_with(|| self.problem.unknown(*name)))
            }
            Expr::Primitive {
                primitive,
                operands,
            } => deep(|| self.primitive(*primitive, operands)),
            Expr::Value(_)
            | Expr::Variable(_)
            | Expr::Hole(_)
            | Expr::Call { .. }
            | Expr::Relation { .. }
            | Expr::Exists(_)
            | Expr::Closure(_)
            | Expr::CallClosure { .. }
            | Expr::Substitute { .. }
            | Expr::Unwrap(_)
            | Expr::If { .. }
            | Expr::Match { .. }
            | Expr::New { .. }
            | Expr::Confine { .. } => unreachable!("only a primitive may be above an unknown"),
        }
    }

    fn terms(&mut self, exprs: &[ExprId]) -> Result<Vec<Term>, Halt> {
        exprs.iter().map(|&expr| self.term(expr)).collect()
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[ExprId]) -> Result<Term, Halt> {
        Ok(match (primitive, operands) {
            (Primitive::Construct(constructor), fields) => {
                let fields = self.terms(fields)?;
                self.problem.construct(constructor, fields)
            }
            (Primitive::Tuple, parts) => {
                let parts = self.terms(parts)?;
                self.problem.tuple(parts)
            }
            (Primitive::List, elements) => {
                let elements = self.terms(elements)?;
                let mut list = self.problem.value(&Value::list([]));
                for element in elements.into_iter().rev() {
                    list = self.problem.cons(element, list);
                }
                list
            }
            (Primitive::Cons, &[first, rest]) => {
                let first = self.term(first)?;
                let rest = self.term(rest)?;
                self.problem.cons(first, rest)
            }
            (Primitive::Swap, &[one, other, operand]) => {
                let one = self.atom(one)?;
                let other = self.atom(other)?;
                let operand = self.term(operand)?;
                self.problem.swap(one, other, operand)
            }
            (Primitive::Abstract, &[body, binder]) => {
                let body = self.term(body)?;
                let Expr::Value(binder) = &self.solver.function.exprs[binder] else {
                    unreachable!("a binder above an unknown is a known atom")
                };
                self.problem.abstraction(atom(&binder.value), body)
            }
            (Primitive::AbstractList, &[body, binders]) => {
                let body = self.term(body)?;
                let binders = atoms(&(self.evaluate)(binders)?);
                self.problem.list_abstraction(&binders, body)
            }
            _ => unreachable!("no other primitive may be above an unknown"),
        })
    }
}
