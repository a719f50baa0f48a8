//! Goals with unknowns: judgements under freshness assumptions, and `unify`.

use kernel::unify::{Failure, Problem as Constraints, Term};
use kernel::{Atom, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::{Halt, Machine, atom};
use crate::binding::declared_atom;
use crate::body::{Expr, ExprId, LocalId, Operator, Ref};
use crate::check::{checked, holds_unknown};
use crate::db::Linked;
use crate::deep;
use crate::diagnostic::{Code, Cure, Problem};
use crate::sorts::{Inference, can_hold};

/// An answer may be exponentially long.
const LONGEST_ANSWER: usize = 100_000;

pub(super) fn unify(machine: &mut Machine<'_>, goals: &[ExprId]) -> Result<String, Halt> {
    let holds = holds_unknown(machine.linked.body);
    let mut builder = Builder::new(machine, &holds);
    goals.iter().try_for_each(|&goal| builder.goal(goal))?;
    let Builder {
        constraints,
        unknowns,
        ..
    } = builder;
    let unknowns = Unknowns::new(machine.linked, unknowns);
    Ok(
        match on_budget(machine, |go_on| constraints.unify_while(go_on))? {
            Ok(mut unifier) => {
                unifier.retain_freshness(|atom, unknown| unknowns.can_hold(unknown, atom));
                unifier.print(LONGEST_ANSWER)
            }
            Err(why) => format!("no unifier: {why}"),
        },
    )
}

/// Reports the goals that do not follow from `assumptions`.
pub(super) fn check(
    machine: &mut Machine<'_>,
    assumptions: &[ExprId],
    goals: &[ExprId],
) -> Result<(), Halt> {
    let body = machine.linked.body;
    let (holds, mut known) = (holds_unknown(body), FxHashSet::default());
    let (mut missing, mut unproved) = (Vec::new(), None);
    for (index, &goal) in assumptions.iter().chain(goals).enumerate() {
        let range = body[goal].range;
        match needs(machine, &holds, goal)? {
            Ok(needed) if index < assumptions.len() => known.extend(needed),
            Ok(needed) => {
                for (atom, unknown) in needed.into_iter().filter(|&need| known.insert(need)) {
                    missing.push(format!("{atom} # {}", body[unknown].name));
                    unproved = Some(range.cover(unproved.unwrap_or(range)));
                }
            }
            Err(why @ Failure::NotFresh(atom, _))
                if let Expr::Binary(Operator::Fresh, _, term) = body[goal].kind =>
            {
                let problem = Problem::new(Code::NotFresh, range, why.to_string());
                machine
                    .problems
                    .push(problem.free_atom(atom, body[term].range));
            }
            Err(why) => {
                let message = format!("no freshness assumption makes this hold: {why}");
                machine
                    .problems
                    .push(Problem::new(Code::AssertionFailed, range, message));
            }
        }
    }
    if let Some(range) = unproved {
        let (noun, missing) = (
            if missing.len() == 1 {
                "assumption"
            } else {
                "assumptions"
            },
            missing.join(", "),
        );
        let problem = Problem::new(
            Code::NeedsFreshness,
            range,
            format!("this needs the {noun} `{missing}`"),
        );
        machine
            .problems
            .push(problem.cure(Cure::AddAssumptions(missing)));
    }
    Ok(())
}

type Needs = Result<Vec<(Atom, LocalId)>, Failure>;

fn needs(machine: &mut Machine<'_>, holds: &[bool], goal: ExprId) -> Result<Needs, Halt> {
    let mut builder = Builder::new(machine, holds);
    builder.goal(goal)?;
    let Builder {
        constraints,
        unknowns,
        ..
    } = builder;
    let unknowns = Unknowns::new(machine.linked, unknowns);
    let needed = on_budget(machine, |go_on| constraints.assumptions_needed_while(go_on))?;
    Ok(needed.map(|mut needed| {
        needed.retain(|&(atom, unknown)| unknowns.can_hold(unknown, atom));
        needed
            .into_iter()
            .map(|(atom, unknown)| (atom, unknowns.locals[&unknown]))
            .collect()
    }))
}

/// Runs the solver on what is left of the item's budget.
fn on_budget<T>(
    machine: &mut Machine<'_>,
    solve: impl FnOnce(&mut dyn FnMut(u64) -> bool) -> Result<T, Failure>,
) -> Result<Result<T, Failure>, Halt> {
    let mut counted = 0;
    match solve(&mut |steps| {
        machine
            .spend(steps - std::mem::replace(&mut counted, steps))
            .is_ok()
    }) {
        Err(Failure::Interrupted) => Err(Halt::OutOfFuel),
        solved => Ok(solved),
    }
}

/// The unknowns of a problem, as the item knows them.
struct Unknowns<'db> {
    linked: Linked<'db>,
    inference: &'db Inference,
    locals: FxHashMap<Term, LocalId>,
}

impl<'db> Unknowns<'db> {
    fn new(linked: Linked<'db>, terms: FxHashMap<LocalId, Term>) -> Unknowns<'db> {
        let locals = terms
            .into_iter()
            .map(|(local, term)| (term, local))
            .collect();
        Unknowns {
            linked,
            inference: &checked(linked.db, linked.item).inference,
            locals,
        }
    }

    /// If not, the atom is fresh for it with no assumption.
    fn can_hold(&self, unknown: Term, atom: Atom) -> bool {
        can_hold(
            self.linked.db,
            self.inference.of_local(self.locals[&unknown]),
            atom.sort(),
        )
    }
}

struct Builder<'a, 'db> {
    machine: &'a mut Machine<'db>,
    holds_unknown: &'a [bool],
    constraints: Constraints,
    unknowns: FxHashMap<LocalId, Term>,
}

impl<'a, 'db> Builder<'a, 'db> {
    fn new(machine: &'a mut Machine<'db>, holds_unknown: &'a [bool]) -> Self {
        Builder {
            machine,
            holds_unknown,
            constraints: Constraints::default(),
            unknowns: FxHashMap::default(),
        }
    }

    fn goal(&mut self, goal: ExprId) -> Result<(), Halt> {
        match self.machine.linked.body[goal].kind {
            Expr::Binary(Operator::Fresh, left, right) => {
                let (atom, term) = (self.atom(left)?, self.term(right)?);
                self.constraints.require_fresh(atom, term);
            }
            Expr::Binary(_, left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                self.constraints.require_equal(left, right);
            }
            _ => unreachable!("any other goal is a misplaced unknown"),
        }
        Ok(())
    }

    fn atom(&mut self, expr: ExprId) -> Result<Atom, Halt> {
        Ok(atom(&self.machine.evaluate(expr)?))
    }

    fn terms(&mut self, exprs: &[ExprId]) -> Result<Vec<Term>, Halt> {
        deep(|| exprs.iter().map(|&expr| self.term(expr)).collect())
    }

    fn term(&mut self, expr: ExprId) -> Result<Term, Halt> {
        if !self.holds_unknown[expr.index()] {
            return Ok(self.constraints.value(&self.machine.evaluate(expr)?));
        }
        let linked @ Linked { db, item, body, .. } = self.machine.linked;
        if let Expr::Swap(a, b, operand) = body[expr].kind {
            let (a, b, operand) = (self.atom(a)?, self.atom(b)?, self.terms(&[operand])?[0]);
            return Ok(self.constraints.swap(a, b, operand));
        }
        let (parts, constraints) = (self.terms(&body[expr].kind.parts())?, &mut self.constraints);
        Ok(match body[expr].kind {
            Expr::Name(Ref::Local(local)) => *self
                .unknowns
                .entry(local)
                .or_insert_with(|| constraints.unknown(body[local].name.as_str())),
            Expr::Construct(name, _) if let Some((sort, index)) = linked.constructor(name) => {
                constraints.construct(sort.variants[index].constructor, parts)
            }
            Expr::Tuple(_) => constraints.tuple(parts),
            Expr::List(_) => {
                let empty = constraints.value(&Value::list([]));
                parts
                    .into_iter()
                    .rfold(empty, |rest, first| constraints.cons(first, rest))
            }
            Expr::Binary(..) => constraints.cons(parts[0], parts[1]),
            Expr::Abstraction(binder, _) => {
                let declared = linked.decl(checked(db, item).inference.root(Ref::Local(binder)));
                let atom = declared
                    .and_then(|decl| declared_atom(db, decl))
                    .expect("a binder above an unknown is declared");
                constraints.abstraction(atom, parts[0])
            }
            _ => parts[0],
        })
    }
}
