//! Goals with unknowns.

use nominal_engine::Halt;
use nominal_engine::language::{Expr, ExprId, Function, Primitive, Unknown};
use nominal_engine::unify::{Freshness, Goal, Solver};

use crate::programs::{MAIN, atom, budget, machine, var};

fn unknown(function: &mut Function) -> ExprId {
    function.add(Expr::Unknown {
        unknown: Unknown(0),
        name: "?X".into(),
    })
}

fn bind(function: &mut Function, name: &str, body: ExprId) -> ExprId {
    let binder = function.add_value(atom(name));
    function.add_primitive(Primitive::Abstract, &[body, binder])
}

#[test]
fn a_unifier_swaps_the_binders() {
    let mut function = Function::new(MAIN, 0);
    let open = unknown(&mut function);
    let closed = function.add_value(var("b"));
    let goal = Goal::Equal {
        left: bind(&mut function, "a", open),
        right: bind(&mut function, "b", closed),
    };

    let solver = Solver::new(&function, &|_| true);
    let solved = solver.unify(&[goal], &mut machine(), &mut budget(1000));
    assert_eq!(solved.unwrap().unwrap().print(100), "?X := Var(a)");

    let starved = solver.unify(&[goal], &mut machine(), &mut budget(1));
    assert!(matches!(starved, Err(Halt::OutOfFuel)));
}

#[test]
fn a_judgement_needs_only_the_freshness_that_sorts_do_not_give() {
    let mut function = Function::new(MAIN, 0);
    let open = unknown(&mut function);
    let goal = Goal::Equal {
        left: bind(&mut function, "a", open),
        right: bind(&mut function, "b", open),
    };

    let is_needed = |freshness: Freshness| freshness.atom != atom("a");
    let solver = Solver::new(&function, &is_needed);
    let needed = solver.assumptions_needed(goal, &mut machine(), &mut budget(1000));
    let expected = Freshness {
        atom: atom("b"),
        unknown: Unknown(0),
    };
    assert_eq!(needed.unwrap().unwrap(), [expected]);
}
