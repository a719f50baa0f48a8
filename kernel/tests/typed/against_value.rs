//! Each operation gives on a derived type what it gives on the same term as a `Value`.

use nominal_kernel::{Abs, Atom, Constructor, ListAbs, Nominal, Substitute, Value};

use crate::calculus::{Block, Literal, Skipped, Source, Term, Type, for_all, hash};

trait ToValue {
    fn to_value(&self) -> Value;
}

fn constructor(name: &str) -> Constructor {
    Constructor::new(name, 0)
}

fn construct(name: &str, fields: &[&dyn ToValue]) -> Value {
    Value::construct(constructor(name), fields.iter().map(|it| it.to_value()))
}

impl ToValue for Atom {
    fn to_value(&self) -> Value {
        Value::from(*self)
    }
}

impl ToValue for i64 {
    fn to_value(&self) -> Value {
        Value::from(*self)
    }
}

impl ToValue for Skipped {
    fn to_value(&self) -> Value {
        Value::from(self.0)
    }
}

impl<T: ToValue> ToValue for Box<T> {
    fn to_value(&self) -> Value {
        T::to_value(self)
    }
}

impl<T: Nominal + ToValue> ToValue for Abs<T> {
    fn to_value(&self) -> Value {
        let (binder, body) = self.open();
        Value::abstraction(binder, body.to_value())
    }
}

impl<T: Nominal + ToValue> ToValue for ListAbs<T> {
    fn to_value(&self) -> Value {
        let (binders, body) = self.open();
        Value::list_abstraction(binders, body.to_value())
    }
}

impl ToValue for Type {
    fn to_value(&self) -> Value {
        match self {
            Type::Var(a) => construct("TypeVar", &[a]),
            Type::Arrow(from, to) => construct("Arrow", &[from, &**to]),
            Type::Forall(abs) => construct("Forall", &[abs]),
        }
    }
}

impl<L: Literal + ToValue> ToValue for Term<L> {
    fn to_value(&self) -> Value {
        match self {
            Term::Var(x) => construct("Var", &[x]),
            Term::Label(x) => construct("Label", &[x]),
            Term::Literal(literal) => construct("Literal", &[literal]),
            Term::App(function, argument) => construct("App", &[function, &**argument]),
            Term::Lam(ty, abs) => construct("Lam", &[ty, abs]),
            Term::TypeLam(abs) => construct("TypeLam", &[abs]),
            Term::LetRec(abs) => construct("LetRec", &[abs]),
        }
    }
}

impl<L: Literal + ToValue> ToValue for Block<L> {
    fn to_value(&self) -> Value {
        let definitions = Value::list(self.definitions.iter().map(Term::to_value));
        Value::tuple([definitions, self.result.to_value()])
    }
}

fn operations_agree<L: Literal + ToValue>(source: &mut Source) {
    let [a, b] = source.atoms();
    let t = source.term::<L>();
    let value = t.to_value();

    assert_eq!(t.swap(a, b).to_value(), value.swap(a, b));
    assert_eq!(t.support(), value.support());
    assert_eq!(t.is_fresh(a), a.is_fresh_for(&value));

    let abs = Abs::new(a, t.clone());
    let abstraction = Value::abstraction(a, value.clone());
    assert_eq!(abs.to_value(), abstraction);
    assert_eq!(Some(abs.at(b).to_value()), abstraction.concrete(b));

    let binders = source.term_atoms();
    assert_eq!(
        ListAbs::new(binders.clone(), t).to_value(),
        Value::list_abstraction(binders, value)
    );
}

fn substitutions_agree<L: Literal + ToValue>(source: &mut Source) {
    let [a, b] = source.atoms();
    let t = source.term::<L>();
    let n = source.term::<L>();
    let ty = source.ty();
    let value = t.to_value();

    assert_eq!(
        t.substitute(a, &n).to_value(),
        value.substitute(constructor("Var"), a, &n.to_value())
    );
    assert_eq!(
        t.substitute(a, &ty).to_value(),
        value.substitute(constructor("TypeVar"), a, &ty.to_value())
    );
    assert_eq!(t.substitute(a, &b).to_value(), value.replace(a, &b.into()));
}

fn equalities_agree<L: Literal + ToValue>(source: &mut Source) {
    let [a, b] = source.atoms();
    let t = source.term::<L>();
    let left = ListAbs::new(source.term_atoms(), t.clone());

    for other in [t.clone(), t.swap(a, b), t.substitute(a, &b), source.term()] {
        let is_equal = t.to_value() == other.to_value();
        assert_eq!((t == other, hash(&t) == hash(&other)), (is_equal, is_equal));

        let right = ListAbs::new(source.term_atoms(), other);
        let is_equal = left.to_value() == right.to_value();
        assert_eq!((left == right, right == left), (is_equal, is_equal));
        assert_eq!(hash(&left) == hash(&right), is_equal);
    }
}

#[test]
fn swapping_support_and_concretion() {
    for_all(operations_agree::<i64>);
    for_all(operations_agree::<Skipped>);
}

#[test]
fn substitution_of_terms_types_and_atoms() {
    for_all(substitutions_agree::<i64>);
    for_all(substitutions_agree::<Skipped>);
}

#[test]
fn equality_and_hashing() {
    for_all(equalities_agree::<i64>);
    for_all(equalities_agree::<Skipped>);
}
