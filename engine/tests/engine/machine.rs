//! Evaluation: calls, patterns, new atoms, and the places of what goes wrong.

use kernel::{AtomSort, Value};
use nominal_engine::language::{Arm, Expr, Function, Pattern, Primitive, Site, Variable};
use nominal_engine::{Code, Exact, Halt, Machine, Place};

use crate::programs::{MAIN, atom, budget, machine, var, variable};

/// `sum(n) = match n { 0 -> 0, _ -> n + sum(n - 1) }`
fn sum() -> Code {
    let mut function = Function::new(MAIN, 1);
    let n = variable(&mut function, 0);
    let zero = function.add_value(0);
    let one = function.add_value(1);
    let less = function.add_primitive(Primitive::Subtract(Site(0)), &[n, one]);
    let rest = function.add(Expr::Call {
        function: MAIN,
        arguments: [less][..].into(),
    });
    let total = function.add_primitive(Primitive::Add(Site(1)), &[n, rest]);

    let arms = [
        Arm {
            pattern: function.patterns.alloc(Pattern::Equal(Exact::plain(0))),
            guard: None,
            result: zero,
            site: None,
        },
        Arm {
            pattern: function.patterns.alloc(Pattern::Any),
            guard: None,
            result: total,
            site: None,
        },
    ];
    let body = function.add(Expr::Match {
        scrutinee: n,
        arms: arms.into(),
    });
    Code::compile(&function, body)
}

fn place(site: u32) -> Place {
    Place {
        function: MAIN,
        site: Site(site),
    }
}

#[test]
fn recursion_has_no_limit_but_the_budget() {
    let sum = sum();
    let mut machine = Machine::new(|_| &sum);
    let deep = machine.run(&sum, &[1_000_000.into()], &mut budget(u64::MAX));
    assert_eq!(deep.unwrap(), 500_000_500_000.into());

    let endless = machine.run(&sum, &[(-1).into()], &mut budget(100_000));
    assert!(matches!(endless, Err(Halt::OutOfFuel)));
}

#[test]
fn a_run_takes_the_same_steps_each_time_and_needs_them_all() {
    let sum = sum();
    let mut machine = Machine::new(|_| &sum);
    let mut ample = budget(u64::MAX);
    machine.run(&sum, &[10.into()], &mut ample).unwrap();

    let mut run_with = |steps| machine.run(&sum, &[10.into()], &mut budget(steps));
    assert_eq!(run_with(ample.spent()).unwrap(), 55.into());
    assert!(matches!(run_with(ample.spent() - 1), Err(Halt::OutOfFuel)));
}

#[test]
fn an_overflow_is_reported_at_its_site() {
    let sum = sum();
    let halt = Machine::new(|_| &sum).run(&sum, &[i64::MIN.into()], &mut budget(1000));
    assert!(matches!(halt, Err(Halt::Overflow(at)) if at == place(0)));
}

#[test]
fn an_opened_atom_may_be_bound_again_but_may_not_escape() {
    let run = |binds_again: bool| {
        let mut function = Function::new(MAIN, 0);
        let scrutinee = function.add_value(Value::abstraction(atom("a"), var("a")));
        let body = function.patterns.alloc(Pattern::Bind(Variable(1)));
        let atom = Variable(0);
        let pattern = function.patterns.alloc(Pattern::Open { atom, body });

        let mut body = variable(&mut function, 1);
        if binds_again {
            let binder = variable(&mut function, 0);
            body = function.add_primitive(Primitive::Abstract, &[body, binder]);
        }
        let site = Site(7);
        let result = function.add(Expr::Confine { atom, site, body });
        let arms = [Arm {
            pattern,
            guard: None,
            result,
            site: None,
        }]
        .into();
        let whole = function.add(Expr::Match { scrutinee, arms });
        machine().evaluate(&function, whole, &mut budget(1000))
    };

    assert_eq!(run(true).unwrap(), Value::abstraction(atom("b"), var("b")));
    assert!(matches!(run(false), Err(Halt::Escape { place: at, .. }) if at == place(7)));
}

#[test]
fn a_new_atom_differs_from_one_that_is_spelled_alike() {
    let mut function = Function::new(MAIN, 0);
    let operands = [variable(&mut function, 0), function.add_value(atom("a"))];
    let body = function.add_primitive(Primitive::Equal, &operands);
    let whole = function.add(Expr::New {
        atom: Variable(0),
        name: "a".into(),
        sort: AtomSort::DEFAULT,
        body,
    });
    let value = machine().evaluate(&function, whole, &mut budget(100));
    assert_eq!(value.unwrap(), false.into());
}

#[test]
fn a_stale_concretion_is_warned_of_once_for_each_place() {
    let mut function = Function::new(MAIN, 0);
    let operands = [
        function.add_value(Value::abstraction(atom("a"), var("b"))),
        function.add_value(atom("b")),
    ];
    let concretion = function.add_primitive(Primitive::Concrete(Site(3)), &operands);

    let mut machine = machine();
    let mut places_warned_of = || {
        let value = machine.evaluate(&function, concretion, &mut budget(100));
        assert_eq!(value.unwrap(), var("a"));
        let warnings = machine.take_warnings();
        warnings.iter().map(|it| it.place).collect::<Vec<_>>()
    };
    assert_eq!(places_warned_of(), [place(3)]);
    assert_eq!(places_warned_of(), []);
}
