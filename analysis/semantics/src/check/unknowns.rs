//! Where unknowns may stand.

use hir::Linked;
use hir::body::{Body, Expr, ExprId, ItemKind, LocalId, LocalKind, Ref, Term};
use la_arena::ArenaMap;
use syntax::Operator;

use crate::problem::{Code, Fix, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    let first_unknown = body
        .locals
        .values()
        .find(|it| it.kind == LocalKind::Unknown);

    if let ItemKind::Assert { assumptions, goals } = &body.kind {
        if first_unknown.is_some() || !assumptions.is_empty() {
            Placement::new(linked).check_assertion(assumptions, goals, problems);
        }
    } else if let ItemKind::Unify { goals } = &body.kind {
        let placement = Placement::new(linked);
        problems.extend(goals.iter().filter_map(|&goal| placement.misplaced(goal)));
    } else if let Some(unknown) = first_unknown
        && !matches!(body.kind, ItemKind::Query(_))
    {
        let name = &unknown.name;
        let message = if body.as_rule().is_some() {
            format!(
                "a rule has no unknowns: its variables are written with no `?`, as in `{}`",
                &name[1..]
            )
        } else {
            format!(
                "the unknown `{name}` may stand only in a plain `assert`, in `unify` or in `query`"
            )
        };
        problems.push(Problem::new(Code::MisplacedUnknown, unknown.range, message));
    }
}

/// For each expression, whether there is an unknown in it.
pub(crate) fn holds_unknown(body: &Body) -> ArenaMap<ExprId, bool> {
    let mut holds = ArenaMap::with_capacity(body.exprs.len());
    for (id, expr) in body.exprs.iter() {
        let has_one = if let Expr::Name(Ref::Local(local)) = expr.kind {
            body[local].kind == LocalKind::Unknown
        } else {
            expr.kind.children().iter().any(|&child| holds[child])
        };
        holds.insert(id, has_one);
    }
    holds
}

/// An item that may have unknowns, and which of its expressions do.
struct Placement<'a> {
    linked: Linked<'a>,
    holds: ArenaMap<ExprId, bool>,
}

impl Placement<'_> {
    fn new(linked: Linked<'_>) -> Placement<'_> {
        let holds = holds_unknown(linked.body);
        Placement { linked, holds }
    }

    fn check_assertion(&self, assumptions: &[ExprId], goals: &[ExprId], found: &mut Vec<Problem>) {
        for &assumption in assumptions {
            let sides = self.linked.body[assumption].kind.sides(Operator::Fresh);
            if sides.is_some_and(|(_, term)| self.holds[term]) {
                found.extend(self.misplaced(assumption));
            } else {
                let message =
                    "an assumption says that an atom is fresh for an unknown, as in `a # ?X`";
                found.push(self.problem(assumption, message));
            }
        }

        for &goal in goals {
            if self.holds[goal] {
                found.extend(self.misplaced(goal));
            }
        }
    }

    /// The first thing in `goal` that may not be above an unknown.
    fn misplaced(&self, goal: ExprId) -> Option<Problem> {
        let kind = &self.linked.body[goal].kind;
        if let Some((left, right)) = kind.sides(Operator::Equal) {
            return self.misplaced_in(left).or_else(|| self.misplaced_in(right));
        }

        let Some((atom, term)) = kind.sides(Operator::Fresh) else {
            let message = "a goal of `unify`, or of an `assert` with unknowns, is `s == t` or `a # t`: \
                           to look for values that meet any other, use `query`";
            return Some(self.problem(goal, message));
        };
        if self.holds[atom] {
            return Some(self.problem(atom, "no unknown may stand left of `#`"));
        }
        self.misplaced_in(term)
    }

    fn misplaced_in(&self, whole: ExprId) -> Option<Problem> {
        let mut unvisited = vec![whole];
        while let Some(term) = unvisited.pop() {
            if !self.holds[term] {
                continue;
            }
            if let Some(problem) = self.wrong_above_unknown(term) {
                return Some(problem);
            }
            unvisited.extend(self.linked.body[term].kind.children().into_iter().rev());
        }
        None
    }

    fn wrong_above_unknown(&self, term: ExprId) -> Option<Problem> {
        let is_allowed = match self.linked.body[term].kind.as_term() {
            Some(Term::Abstraction { binder, .. }) => return self.undeclared_binder(binder),
            Some(Term::ListAbstraction { binders, .. }) => {
                return binders.iter().find_map(|&it| self.undeclared_binder(it));
            }
            Some(Term::AbstractAll { atoms, .. }) => !self.holds[atoms],
            Some(Term::Swap { left, right, .. }) => !self.holds[left] && !self.holds[right],
            other => other.is_some(),
        };
        if is_allowed {
            return None;
        }

        let message = "only constructors, tuples, lists, and swaps and abstractions of declared \
                       atoms may be above an unknown";
        Some(self.problem(term, message))
    }

    fn undeclared_binder(&self, binder: LocalId) -> Option<Problem> {
        if let Ref::Global(_) = self.linked.inference().root(Ref::Local(binder)) {
            return None;
        }

        let local = &self.linked.body[binder];
        let name = &local.name;
        let message = format!("`{name}` is above an unknown, so it must be a declared atom");
        let problem = Problem::new(Code::MisplacedUnknown, local.range, message);
        Some(problem.with_fix(Fix::DeclareBinder(binder)))
    }

    fn problem(&self, expr: ExprId, message: &str) -> Problem {
        Problem::new(
            Code::MisplacedUnknown,
            self.linked.body[expr].range,
            message,
        )
    }
}
