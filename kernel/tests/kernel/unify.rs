//! The solver, against the rules of Urban, Pitts and Gabbay, which take exponential time.

use fastrand::Rng;
use nominal_kernel::unify::{Failure, Problem, Term};
use nominal_kernel::{Atom, Permutation, Value};

use crate::model::{app, atom, constructor, var};

const UNKNOWNS: usize = 3;

#[derive(Clone, Debug)]
enum Open {
    Var(Atom),
    App(Box<Open>, Box<Open>),
    Lam(Atom, Box<Open>),
    Unknown(Vec<(Atom, Atom)>, usize),
}

fn some_atom(rng: &mut Rng) -> Atom {
    atom(["a", "b", "c"][rng.usize(..3)])
}

/// Two terms of much the same shape, so that many problems have a solution.
fn similar_terms(rng: &mut Rng, depth: u32) -> [Open; 2] {
    let mut pair = match if depth == 0 { 0 } else { rng.u8(1..4) } {
        0 => [(); 2].map(|()| Open::Var(some_atom(rng))),
        1 => {
            let ([a, b], [c, d]) = (similar_terms(rng, depth - 1), similar_terms(rng, depth - 1));
            [Open::App(a.into(), c.into()), Open::App(b.into(), d.into())]
        }
        _ => similar_terms(rng, depth - 1).map(|body| Open::Lam(some_atom(rng), body.into())),
    };
    for side in &mut pair {
        if rng.u32(..2 + 2 * depth) == 0 {
            let swaps = (0..rng.u8(..3)).map(|_| (some_atom(rng), some_atom(rng))).collect();
            *side = Open::Unknown(swaps, rng.usize(..UNKNOWNS));
        }
    }
    pair
}

fn permutation(swaps: &[(Atom, Atom)]) -> Permutation {
    swaps.iter().fold(Permutation::identity(), |inner, &(a, b)| Permutation::swap(a, b).after(&inner))
}

impl Open {
    fn rebuild(&self, on_atom: &impl Fn(Atom) -> Atom, on_unknown: &impl Fn(&[(Atom, Atom)], usize) -> Open) -> Open {
        match self {
            Open::Var(a) => Open::Var(on_atom(*a)),
            Open::App(s, t) => Open::App(s.rebuild(on_atom, on_unknown).into(), t.rebuild(on_atom, on_unknown).into()),
            Open::Lam(a, t) => Open::Lam(on_atom(*a), t.rebuild(on_atom, on_unknown).into()),
            Open::Unknown(swaps, x) => on_unknown(swaps, *x),
        }
    }

    fn swapped(&self, swaps: &[(Atom, Atom)]) -> Open {
        self.rebuild(&|a| permutation(swaps).apply(a), &|inner, x| Open::Unknown([inner, swaps].concat(), x))
    }

    fn with(&self, solved: usize, term: &Open) -> Open {
        self.rebuild(&|a| a, &|swaps, x| if x == solved { term.swapped(swaps) } else { Open::Unknown(swaps.into(), x) })
    }

    fn mentions(&self, unknown: usize) -> bool {
        match self {
            Open::Var(_) => false,
            Open::App(s, t) => s.mentions(unknown) || t.mentions(unknown),
            Open::Lam(_, t) => t.mentions(unknown),
            Open::Unknown(_, x) => *x == unknown,
        }
    }

    fn ground(&self, values: &[Value]) -> Value {
        match self {
            Open::Var(a) => var(*a),
            Open::App(s, t) => app(s.ground(values), t.ground(values)),
            Open::Lam(a, t) => Value::abstraction(*a, t.ground(values)),
            Open::Unknown(swaps, x) => values[*x].permute(&permutation(swaps)),
        }
    }

    fn add_to(&self, problem: &mut Problem, unknowns: &[Term]) -> Term {
        match self {
            _ if !(0..UNKNOWNS).any(|x| self.mentions(x)) => problem.value(&self.ground(&[])),
            Open::App(s, t) => {
                let fields = [s.add_to(problem, unknowns), t.add_to(problem, unknowns)];
                problem.construct(constructor("App"), fields)
            }
            Open::Lam(a, t) => {
                let body = t.add_to(problem, unknowns);
                problem.abstraction(*a, body)
            }
            Open::Unknown(swaps, x) => swaps.iter().fold(unknowns[*x], |term, &(a, b)| problem.swap(a, b, term)),
            Open::Var(_) => unreachable!(),
        }
    }
}

type Constraint = (Atom, Open);

/// What each unknown stands for, and what must be fresh for them.
fn textbook(mut equations: Vec<[Open; 2]>) -> Option<(Vec<Open>, Vec<Constraint>)> {
    let mut solution: Vec<Open> = (0..UNKNOWNS).map(|x| Open::Unknown(vec![], x)).collect();
    let mut fresh = Vec::new();
    while let Some(equation) = equations.pop() {
        match equation {
            [Open::Var(a), Open::Var(b)] if a == b => {}
            [Open::App(a, b), Open::App(c, d)] => equations.extend([[*a, *c], [*b, *d]]),
            [Open::Lam(a, s), Open::Lam(b, t)] => {
                fresh.push((a, Open::Lam(b, t.clone())));
                equations.push([*s, t.swapped(&[(a, b)])]);
            }
            [Open::Unknown(p, x), Open::Unknown(q, y)] if x == y => {
                let disagreement = permutation(&p).inverse().after(&permutation(&q));
                fresh.extend(disagreement.moved().map(|a| (a, Open::Unknown(vec![], x))));
            }
            [Open::Unknown(mut swaps, x), t] | [t, Open::Unknown(mut swaps, x)] if !t.mentions(x) => {
                swaps.reverse();
                let terms =
                    equations.iter_mut().flatten().chain(&mut solution).chain(fresh.iter_mut().map(|f| &mut f.1));
                terms.for_each(|term| *term = term.with(x, &t.swapped(&swaps)));
            }
            _ => return None,
        }
    }
    let closed = vec![Value::from(0); UNKNOWNS];
    fresh.iter().all(|(a, t)| a.is_fresh_for(&t.ground(&closed))).then_some((solution, fresh))
}

fn small_instances() -> Vec<Vec<Value>> {
    let values = [var(atom("a")), var(atom("b")), var(atom("c")), Value::from(0)];
    (0..64).map(|n: usize| [n % 4, n / 4 % 4, n / 16].map(|index| values[index].clone()).to_vec()).collect()
}

fn problem_of(equations: &[[Open; 2]]) -> (Problem, [Term; UNKNOWNS]) {
    let mut problem = Problem::default();
    let unknowns = ["?X", "?Y", "?Z"].map(|name| problem.unknown(name));
    for equation in equations {
        let [left, right] = equation.each_ref().map(|side| side.add_to(&mut problem, &unknowns));
        problem.require_equal(left, right);
    }
    (problem, unknowns)
}

fn value_of(unknown: Term, unknowns: &[Term], values: &[Value]) -> Value {
    values[unknowns.iter().position(|&x| x == unknown).unwrap()].clone()
}

#[test]
fn a_unifier_solves_its_problem_and_is_most_general() {
    let mut solvable = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let equations: Vec<_> = (0..1 + seed % 2).map(|_| similar_terms(&mut rng, 1 + seed as u32 % 3)).collect();
        let ((problem, unknowns), model) = (problem_of(&equations), textbook(equations.clone()));
        let unifier = problem.unify();
        assert_eq!(unifier.is_ok(), model.is_some(), "seed {seed}");
        let (Ok(unifier), Some((solution, fresh))) = (unifier, model) else { continue };
        solvable += 1;
        let instance = |values: &[Value]| {
            let is_allowed = unifier.freshness().iter().all(|&(a, x)| a.is_fresh_for(&value_of(x, &unknowns, values)));
            is_allowed.then(|| unknowns.map(|x| unifier.instantiate(x, |y| value_of(y, &unknowns, values))).to_vec())
        };
        for values in small_instances() {
            if let Some(ours) = instance(&values) {
                assert!(equations.iter().all(|[s, t]| s.ground(&ours) == t.ground(&ours)), "seed {seed}");
            }
            if fresh.iter().all(|(a, t)| a.is_fresh_for(&t.ground(&values))) {
                let theirs: Vec<Value> = solution.iter().map(|term| term.ground(&values)).collect();
                assert_eq!(instance(&theirs), Some(theirs), "seed {seed}");
            }
        }
    }
    assert!(solvable > 700, "{solvable}");
}

#[test]
fn a_judgement_holds_of_exactly_the_instances_that_meet_its_assumptions() {
    let mut derivable = 0;
    for seed in 0..10_000 {
        let equation = similar_terms(&mut Rng::with_seed(seed), seed as u32 % 3);
        let (problem, unknowns) = problem_of(std::slice::from_ref(&equation));
        let Ok(needed) = problem.assumptions_needed() else { continue };
        derivable += 1;
        for values in small_instances() {
            let is_met = needed.iter().all(|&(a, x)| a.is_fresh_for(&value_of(x, &unknowns, &values)));
            assert_eq!(equation[0].ground(&values) == equation[1].ground(&values), is_met, "seed {seed}");
        }
    }
    assert!(derivable > 500, "{derivable}");
}

#[test]
fn an_exponential_answer_is_cut_short_and_a_cycle_is_named() {
    let doubling = |is_cyclic: bool| {
        let mut problem = Problem::default();
        let unknowns: Vec<Term> = (0..10_000).map(|n| problem.unknown(&*format!("?X{n}"))).collect();
        for pair in unknowns.windows(2) {
            let doubled = problem.construct(constructor("App"), [pair[0], pair[0]]);
            problem.require_equal(pair[1], doubled);
        }
        problem.require_equal(unknowns[0], unknowns[if is_cyclic { 9_999 } else { 0 }]);
        problem.unify()
    };
    let answer = doubling(false).unwrap().print(1000);
    assert!(answer.starts_with("?X1 := App(?X0, ?X0), ?X2 := ") && answer.ends_with("(cut short)"), "{answer}");
    assert_eq!(doubling(true).err(), Some(Failure::Cycle("?X0".into())));
}

#[test]
fn the_solver_asks_often_whether_to_go_on_and_stops_when_told() {
    let problem = || {
        let mut problem = Problem::default();
        let unknowns: Vec<_> = (0..200).map(|n| problem.unknown(format!("?X{n}").as_str())).collect();
        let [left, right] = ["a", "b"].map(|side| {
            let body = problem.tuple(unknowns.iter().copied());
            let binders = (0..200).map(|n| atom(&format!("{side}{n}")));
            binders.fold(body, |body, binder| problem.abstraction(binder, body))
        });
        problem.require_equal(left, right);
        problem
    };
    let mut asked = vec![0];
    let unifier = problem().unify_while(|steps| {
        asked.push(steps);
        true
    });
    assert_eq!(unifier.unwrap().freshness().len(), 200 * 400);
    assert!(asked[asked.len() - 1] > 200 * 400 && asked.windows(2).all(|pair| pair[1] - pair[0] < 5000));
    assert_eq!(problem().unify_while(|steps| steps < 1000).err(), Some(Failure::Interrupted));
    assert_eq!(problem().assumptions_needed_while(|steps| steps < 1000), Err(Failure::Interrupted));
}
