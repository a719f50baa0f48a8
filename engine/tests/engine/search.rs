//! The search for counterexamples.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use kernel::{AtomSort, Value};
use nominal_engine::language::{ExprId, Function, FunctionId, Primitive};
use nominal_engine::rules::Relation;
use nominal_engine::search::{
    Library, Mentioned, Plan, Property, Report, Search, SortId, Sorts, Structure, Variant, Verdict,
};
use nominal_engine::{Budget, Code};

use crate::programs::{MAIN, budget, constructor, machine, variable};

const ATOM: SortId = SortId(0);
const INT: SortId = SortId(1);
const TERM: SortId = SortId(2);
const SCOPE: SortId = SortId(3);
const ENDLESS: SortId = SortId(4);

/// λ-terms, numbers, and a sort with no values.
struct Lambda;

impl Sorts for Lambda {
    fn structure(&mut self, sort: SortId) -> Structure {
        let variant = |name, fields: &[SortId]| Variant {
            constructor: constructor(name),
            fields: fields.to_vec(),
        };
        match sort {
            ATOM => Structure::Atom(AtomSort::DEFAULT),
            INT => Structure::Int,
            TERM => Structure::Data(vec![
                variant("Var", &[ATOM]),
                variant("App", &[TERM, TERM]),
                variant("Lam", &[SCOPE]),
            ]),
            SCOPE => Structure::Abstraction {
                binder: AtomSort::DEFAULT,
                body: TERM,
            },
            _ => Structure::Data(vec![variant("More", &[ENDLESS])]),
        }
    }
}

impl Library for Lambda {
    fn function(&self, id: FunctionId) -> &Code {
        panic!("{id:?} was called")
    }

    fn relation(&self, id: FunctionId) -> &Relation {
        panic!("{id:?} was called")
    }
}

/// For a `claim` about all values of `sort`, which mentions the number 90,000.
fn plan(sort: SortId, upto: Option<usize>, claim: impl Fn(&mut Function) -> ExprId) -> Arc<Plan> {
    let mut function = Function::new(MAIN, 1);
    let claim = claim(&mut function);
    let mut mentioned = Mentioned::default();
    mentioned.own.numbers.push(90_000);
    let property = Property {
        claim: Arc::new(Code::compile(&function, claim)),
        parameters: &[sort],
        upto,
        support: &[],
        supplies: &[],
        taken_names: Default::default(),
        mentioned,
        fuel: 200_000,
    };
    Arc::new(Plan::new(property, &mut Lambda, &Lambda))
}

fn attack(sort: SortId, upto: Option<usize>, claim: impl Fn(&mut Function) -> ExprId) -> Report {
    let mut search = Search::new(plan(sort, upto, claim), 0);
    search.advance_as_usual(&mut machine(), &budget(0));
    search.report(&mut machine(), &budget(0))
}

fn truth(function: &mut Function) -> ExprId {
    function.add_value(true)
}

/// The first number that is found not to be below `bound`.
fn not_below(bound: i64) -> Value {
    let report = attack(INT, None, |function| {
        let operands = [variable(function, 0), function.add_value(bound)];
        function.add_primitive(Primitive::Less, &operands)
    });
    match report.verdict {
        Verdict::Counterexample(mut case) => case.remove(0),
        other => panic!("{other:?}"),
    }
}

#[test]
fn terms_are_tried_once_up_to_alpha_and_the_names_of_free_atoms() {
    // `a`; then `λx. x` and `λx. a`; then `a a`, `a b`, and `λx y.` before `x`, `y` or `a`.
    for (size, cases) in [(1, 1), (2, 3), (3, 8)] {
        let report = attack(TERM, Some(size), truth);
        assert!(matches!(report.verdict, Verdict::NoCounterexample));
        assert_eq!(report.tally.cases, cases);
        assert_eq!(report.tally.exhaustive_size, Some(size));
    }
}

#[test]
fn a_counterexample_is_a_smallest_one_or_else_a_literal() {
    assert_eq!(not_below(7), 7.into());
    assert_eq!(not_below(90_000), 90_000.into());
    assert_eq!(not_below(90_001), 90_001.into());
}

#[test]
fn a_search_that_tries_nothing_or_too_little_says_so() {
    let verdict = |sort, upto| attack(sort, upto, truth).verdict;
    assert!(matches!(verdict(ENDLESS, None), Verdict::NoValues));
    assert!(matches!(
        verdict(TERM, Some(0)),
        Verdict::NoneSmallEnough { upto: 0, least: 1 }
    ));
    assert!(matches!(verdict(TERM, Some(40)), Verdict::OutOfFuel));
}

#[test]
fn a_search_is_the_same_however_it_is_paused_or_cancelled() {
    const STEPS: u64 = 3_000_000;
    let plan = plan(TERM, None, truth);
    let [mut whole, mut paused, mut cancelled] = [(); 3].map(|()| Search::new(plan.clone(), 5));
    whole.advance(STEPS, &mut machine(), &budget(0));
    assert!(whole.tally().largest > 20);

    for slice in 1..=100 {
        paused.advance(STEPS / 100 * slice, &mut machine(), &budget(0));
    }
    assert_eq!(paused.tally(), whole.tally());

    let polls = Cell::new(0);
    let cancel_often = || {
        polls.set(polls.get() + 1);
        if polls.get() % 3 == 0 {
            resume_unwind(Box::new("cancelled"));
        }
    };
    let mut advance = || cancelled.advance(STEPS, &mut machine(), &Budget::new(0, cancel_often));
    while catch_unwind(AssertUnwindSafe(&mut advance)).is_err() {}
    assert!(polls.get() > 10);
    assert_eq!(cancelled.tally(), whole.tally());
}
