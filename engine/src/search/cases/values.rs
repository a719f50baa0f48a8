//! From a case to the values that the evaluator takes, and that a report shows.

use kernel::{Atom, AtomSort, Value, View};
use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{CaseAtom, Part, Token};
use super::grammar::{Build, Grammar, Kind};
use super::invented::InventedNames;
use crate::deep;

impl Grammar {
    /// The values of the parameters. No atom that is made up has one of the `taken` names.
    pub(in crate::search) fn values(&self, case: &[Part], taken: &FxHashSet<String>) -> Vec<Value> {
        let mut builder = Builder {
            grammar: self,
            parts: case.iter(),
            binders: Vec::new(),
            invented: FxHashMap::default(),
            free_names: InventedNames::for_free_atoms(taken),
            binder_names: InventedNames::for_binders(taken),
        };
        match builder.value().view() {
            View::Tuple(values) => values.to_vec(),
            _ => unreachable!("a case is a tuple"),
        }
    }
}

/// The making of the values of one case.
struct Builder<'a> {
    grammar: &'a Grammar,
    parts: std::slice::Iter<'a, Part>,
    /// The atoms of the abstractions that are being built, outermost first.
    binders: Vec<Atom>,
    invented: FxHashMap<(AtomSort, u32), Atom>,
    free_names: InventedNames<'a>,
    binder_names: InventedNames<'a>,
}

impl Builder<'_> {
    fn value(&mut self) -> Value {
        let part = *self.parts.next().expect("a case has all its parts");
        deep(|| match (part.token, &self.grammar.sort(part.sort).kind) {
            (Token::Form(form), _) => {
                let form = self.grammar.form(form);
                let fields: Vec<Value> = form.fields.iter().map(|_| self.value()).collect();
                build(form.build, fields)
            }
            (Token::Binder { count, .. }, &Kind::Binder { atoms, is_list, .. }) => {
                self.abstraction(atoms, count as usize, is_list)
            }
            (Token::Atom(atom), &Kind::Atom(sort)) => self.atom(atom, sort).into(),
            (Token::Int(number), _) => number.into(),
            (Token::String(text), _) => self.grammar.text(text).as_str().into(),
            (Token::Binder { .. } | Token::Atom(_) | Token::Hole { .. }, _) => {
                unreachable!("a case is well sorted, and has no holes")
            }
        })
    }

    fn abstraction(&mut self, sort: AtomSort, count: usize, is_list: bool) -> Value {
        let outer = self.binders.len();
        for level in outer..outer + count {
            let name = self.binder_names.get(level);
            self.binders.push(Atom::fresh(name, sort));
        }
        let body = self.value();
        let binders = self.binders.split_off(outer);
        if is_list {
            Value::list_abstraction(binders, body)
        } else {
            Value::abstraction(binders[0], body)
        }
    }

    fn atom(&mut self, atom: CaseAtom, sort: AtomSort) -> Atom {
        match atom {
            CaseAtom::Bound(level) => self.binders[level as usize],
            CaseAtom::Declared(index) => self.grammar.support[index as usize],
            CaseAtom::Supply(number) => Atom::supply(number.into(), sort),
            CaseAtom::Invented(number) => {
                let so_far = self.invented.len();
                let invent = || Atom::fresh(self.free_names.get(so_far), sort);
                *self.invented.entry((sort, number)).or_insert_with(invent)
            }
        }
    }
}

fn build(build: Build, fields: Vec<Value>) -> Value {
    match build {
        Build::Construct(constructor) => Value::construct(constructor, fields),
        Build::Tuple => Value::tuple(fields),
        Build::Nil => Value::list([]),
        Build::Cons => Value::cons(fields[0].clone(), fields[1].clone()),
        Build::Bool(truth) => truth.into(),
    }
}
