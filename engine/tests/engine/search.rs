//! The search for counterexamples.

use kernel::{AtomSort, Value};
use nominal_engine::Code;
use nominal_engine::language::{ExprId, Function, Primitive};
use nominal_engine::search::{
    Mentioned, Property, Report, SortId, Sorts, Structure, Variant, Verdict, search,
};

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

/// Searches for a value of `sort` that fails `claim`, which mentions the number 90,000.
fn attack(sort: SortId, upto: Option<usize>, claim: impl Fn(&mut Function) -> ExprId) -> Report {
    let mut function = Function::new(MAIN, 1);
    let claim = claim(&mut function);
    let property = Property {
        claim: &Code::compile(&function, claim),
        parameters: &[sort],
        upto,
        support: &[],
        supplies: &[],
        taken_names: &Default::default(),
        mentioned: &|| {
            let mut mentioned = Mentioned::default();
            mentioned.own.numbers.push(90_000);
            mentioned
        },
    };
    search(&property, &mut Lambda, &mut machine(), &mut budget(200_000))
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
        assert_eq!(report.progress.cases, cases);
        assert_eq!(report.progress.largest, Some(size));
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
