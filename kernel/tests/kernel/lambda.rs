//! The normaliser, against leftmost-outermost reduction by substitution.

use fastrand::Rng;
use nominal_kernel::lambda::{Stopped, Term};
use nominal_kernel::{Atom, Value, View};

use crate::model::{atom, random_atom};

/// The model's terms are values too: atoms, abstractions and pairs. Its `let` is a fixed point.
fn random_term(rng: &mut Rng, depth: u32) -> (Term, Value) {
    let x = random_atom(rng);
    if depth == 0 {
        return (Term::variable(x), x.into());
    }
    let (choice, (s, s_model)) = (rng.u8(..12), random_term(rng, depth - 1));
    if choice < 5 {
        return (Term::lambda(x, s), Value::abstraction(x, s_model));
    }
    let other_depth = rng.u32(..depth);
    let (t, t_model) = random_term(rng, other_depth);
    if choice < 11 {
        return (Term::apply(s, t), Value::tuple([s_model, t_model]));
    }
    let w = atom("w");
    let half =
        Value::abstraction(w, Value::tuple([Value::abstraction(x, t_model), Value::tuple([w.into(), w.into()])]));
    let model = Value::tuple([Value::abstraction(x, s_model), Value::tuple([half.clone(), half])]);
    (if rng.bool() { Term::recursive_let(x, t, s) } else { to_term(&model) }, model)
}

fn step(term: &Value) -> Option<Value> {
    match term.view() {
        View::Abstraction(x, body) => Some(Value::abstraction(x, step(body)?)),
        View::Tuple([f, argument]) => match f.view() {
            View::Abstraction(x, body) => Some(body.replace(x, argument)),
            _ => (step(f).map(|f| Value::tuple([f, argument.clone()])))
                .or_else(|| Some(Value::tuple([f.clone(), step(argument)?]))),
        },
        _ => None,
    }
}

fn to_term(model: &Value) -> Term {
    match model.view() {
        View::Abstraction(x, body) => Term::lambda(x, to_term(body)),
        View::Tuple([f, argument]) => Term::apply(to_term(f), to_term(argument)),
        _ => Term::variable(model.as_atom().unwrap()),
    }
}

fn read<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Term {
    let mut operands = Vec::new();
    while let Some(token) = tokens.next().filter(|&token| token != ")") {
        if let Some(binder) = token.strip_prefix('\\') {
            operands.push(Term::lambda(atom(binder.trim_end_matches('.')), read(tokens)));
            break;
        }
        operands.push(if token == "(" { read(tokens) } else { Term::variable(atom(token)) });
    }
    operands.into_iter().reduce(Term::apply).unwrap()
}

#[test]
fn agrees_with_leftmost_outermost_reduction_and_reads_back() {
    let mut compared = 0;
    for seed in 0..20_000 {
        let (term, model) = random_term(&mut Rng::with_seed(seed), 2 + seed as u32 % 8);
        let reducts = std::iter::successors(Some(model), step).take(60).take_while(|reduct| reduct.size() < 2000);
        let Some(expected) = reducts.last().filter(|last| step(last).is_none()) else { continue };
        let normal = term.normalize(|steps| steps < 10_000_000).unwrap();
        assert_eq!(normal.to_term(), to_term(&expected), "seed {seed}");
        assert_eq!(normal.size() as u128, expected.size());
        let spaced = normal.to_string().replace('(', " ( ").replace(')', " ) ");
        assert_eq!(read(&mut spaced.split_whitespace()), normal.to_term(), "{normal}");
        compared += 1;
    }
    assert!(compared > 15_000);
}

fn numeral(n: usize) -> Term {
    let (s, z) = (atom("s"), atom("z"));
    Term::lambda(s, Term::lambda(z, (0..n).fold(Term::variable(z), |t, _| Term::apply(Term::variable(s), t))))
}

#[test]
fn deep_results_and_long_spines_survive_collections() {
    let power = Term::apply(numeral(20), numeral(2));
    assert_eq!(power.normalize(|_| true).unwrap().size(), (2 << 20) + 3);
    let [t, a]: [Atom; 2] = ["t", "a"].map(atom);
    let extend = Term::lambda(t, Term::apply(Term::variable(t), Term::variable(a)));
    let spine = Term::apply(Term::apply(power, extend), Term::variable(a)).normalize(|_| true).unwrap();
    assert_eq!(spine.to_string(), vec!["a"; (1 << 20) + 1].join(" "));
}

#[test]
fn a_term_with_no_normal_form_stops() {
    let x = Term::variable(atom("x"));
    let twice = Term::lambda(atom("x"), Term::apply(x.clone(), x.clone()));
    assert!(Term::apply(twice.clone(), twice).normalize(|steps| steps < 100_000).is_err());
    let stream = Term::recursive_let(atom("x"), Term::apply(Term::variable(atom("f")), x.clone()), x.clone());
    assert_eq!(stream.normalize(|steps| steps < 100_000).unwrap_err(), Stopped::Interrupted);
    assert_eq!(Term::recursive_let(atom("x"), x.clone(), x).normalize(|_| true).unwrap_err(), Stopped::Loops);
}
