//! Between terms and the kernel's values.

use kernel::{Atom, Value, View};
use smallvec::SmallVec;

use super::{Atoms, Head, Heap, Need, Shape, Stop, Term};
use crate::rules::{blank, list_abstraction};

/// A constant that takes more steps to copy is left to the plain evaluator.
const STEPS_FOR_CONSTANT: u64 = 1 << 20;

/// What some terms have become as values, so that an answer about them can be brought back.
#[derive(Default)]
pub(in crate::search::quick) struct Bridge {
    /// The atoms that the program cannot name. A later entry hides an earlier one.
    atoms: Vec<(Term, Atom)>,
    /// The holes, each at the number of its blank. If this is `None`, none may be met.
    pub(in crate::search::quick) holes: Option<Vec<Term>>,
}

impl Bridge {
    pub(in crate::search::quick) fn with_blanks() -> Bridge {
        Bridge {
            atoms: Vec::new(),
            holes: Some(Vec::new()),
        }
    }

    /// The term that `atom` was made from.
    pub(in crate::search::quick) fn term_for(&self, atom: Atom) -> Option<Term> {
        let entry = self.atoms.iter().rfind(|(_, known)| *known == atom)?;
        Some(entry.0)
    }

    /// How many pairs there are.
    pub(in crate::search::quick) fn paired(&self) -> usize {
        self.atoms.len()
    }

    pub(in crate::search::quick) fn forget(&mut self, pairs: std::ops::Range<usize>) {
        self.atoms.drain(pairs);
    }

    /// Lets `atom` stand for `term` from now on.
    pub(in crate::search::quick) fn pair(&mut self, term: Term, atom: Atom) {
        self.atoms.push((term, atom));
    }
}

impl Heap {
    pub(in crate::search::quick) fn export(
        &mut self,
        term: Term,
        bridge: &mut Bridge,
        depth: u32,
    ) -> Result<Value, Stop> {
        let depth = self.descend(depth)?;
        let term = self.follow(term);
        let head = self.head(term);
        let mut children: SmallVec<[Value; 4]> = SmallVec::new();
        for index in 0..self.arity(head) {
            children.push(self.export(self.child(term, index), bridge, depth)?);
        }

        Ok(match (self.shape(head), &children[..]) {
            (Shape::Hole, _) => self.export_hole(term, bridge)?,
            (Shape::Atom, _) => self.export_atom(term, bridge).into(),
            (Shape::Int, _) => self.int_of(term).into(),
            (Shape::String, _) => self.string_of(term).clone(),
            (Shape::Bool(truth), _) => truth.into(),
            (Shape::Nil, _) => Value::list([]),
            (Shape::Tuple, _) => Value::tuple(children),
            (Shape::Construct(constructor), _) => Value::construct(constructor, children),
            (Shape::Cons, [first, rest]) => Value::cons(first.clone(), rest.clone()),
            (Shape::Abstraction, [binder, body]) => {
                Value::abstraction(crate::machine::atom(binder), body.clone())
            }
            (Shape::Binders, [count, nested]) => {
                list_abstraction(crate::machine::number(count) as usize, nested)
            }
            (Shape::Cons | Shape::Abstraction | Shape::Binders | Shape::Closure(_), _) => {
                return Err(Stop::Unsure);
            }
        })
    }

    fn export_hole(&mut self, hole: Term, bridge: &mut Bridge) -> Result<Value, Stop> {
        let Some(holes) = &mut bridge.holes else {
            return Err(Stop::Need(Need::Form(hole)));
        };
        let number = holes.iter().position(|&it| it == hole);
        if number.is_none() {
            holes.push(hole);
        }
        Ok(blank(number.unwrap_or(holes.len() - 1)))
    }

    fn export_atom(&mut self, atom: Term, bridge: &mut Bridge) -> Atom {
        let number = self.number(atom);
        let sort = self.sort_of_atom(atom);
        // A binder of any sort may have taken the number of a named atom.
        if let Some((_, named)) = self.named(number).filter(|(_, it)| it.sort() == sort) {
            return named;
        }
        self.steps += bridge.atoms.len() as u64 / 4;
        let is_same =
            |(term, known): &&(Term, Atom)| self.number(*term) == number && known.sort() == sort;
        if let Some(&(_, known)) = bridge.atoms.iter().find(is_same) {
            return known;
        }
        let new = Atom::fresh("x", sort);
        bridge.pair(atom, new);
        new
    }

    pub(in crate::search::quick) fn import_constant(&mut self, value: &Value) -> Option<Term> {
        self.most_steps = self.steps + STEPS_FOR_CONSTANT;
        self.import(value, &mut Bridge::default()).ok()
    }

    /// The term for a value whose free atoms are named, or have crossed `bridge`.
    pub(in crate::search::quick) fn import(
        &mut self,
        value: &Value,
        bridge: &mut Bridge,
    ) -> Result<Term, Stop> {
        let crossed: Vec<Term> = bridge.atoms.iter().map(|&(term, _)| term).collect();
        self.import_under(value, bridge, self.atoms_of_all(&crossed), 0)
    }

    /// No binder may take one of the atoms that are `seen`.
    fn import_under(
        &mut self,
        value: &Value,
        bridge: &mut Bridge,
        seen: Atoms,
        depth: u32,
    ) -> Result<Term, Stop> {
        let depth = self.descend(depth)?;
        let mut all = |heap: &mut Heap, values: &mut dyn Iterator<Item = &Value>| {
            let terms = values.map(|it| heap.import_under(it, bridge, seen, depth));
            terms.collect::<Result<Vec<Term>, Stop>>()
        };
        let (shape, parts) = match value.view() {
            View::Construct(constructor, fields) => (Shape::Construct(constructor), fields),
            View::Tuple(parts) => (Shape::Tuple, parts),
            View::Nil | View::Cons(..) => {
                let elements = all(self, &mut value.elements())?;
                return Ok(self.list(&elements, Term::NIL));
            }
            View::Atom(atom) => return Ok(self.import_atom(atom, bridge)),
            View::Int(number) => return Ok(self.int(number)),
            View::Bool(truth) => return Ok(Term::truth(truth)),
            View::Abstraction(binder, body) => {
                let (atoms, body) = self.import_body([binder], body, bridge, seen, depth)?;
                return Ok(self.abstraction(atoms[0], body));
            }
            View::ListAbstraction(list) => {
                let (atoms, body) =
                    self.import_body(list.atoms(), list.body(), bridge, seen, depth)?;
                return Ok(self.binders(&atoms, body));
            }
            _ => return Ok(self.string(value.clone())),
        };
        let children = all(self, &mut parts.iter())?;
        let head = self.head_for(shape, children.len());
        Ok(self.node(head, &children))
    }

    fn import_body(
        &mut self,
        binders: impl IntoIterator<Item = Atom>,
        body: &Value,
        bridge: &mut Bridge,
        mut seen: Atoms,
        depth: u32,
    ) -> Result<(Vec<Term>, Term), Stop> {
        let outer = bridge.atoms.len();
        for binder in binders {
            let atom = self.new_atom(binder.sort(), seen);
            seen |= self.atoms(atom);
            bridge.pair(atom, binder);
        }
        let body = self.import_under(body, bridge, seen, depth)?;
        let atoms = bridge.atoms.drain(outer..).map(|(term, _)| term);
        Ok((atoms.collect(), body))
    }

    fn import_atom(&mut self, atom: Atom, bridge: &Bridge) -> Term {
        self.steps += bridge.atoms.len() as u64 / 4;
        bridge
            .term_for(atom)
            .unwrap_or_else(|| self.named_atom(atom))
    }

    pub(in crate::search::quick) fn named_atom(&mut self, atom: Atom) -> Term {
        let number = self.number_of_named(atom);
        self.atom(number, atom.sort())
    }

    /// Whether `term` has a hole that is not filled.
    pub(in crate::search::quick) fn has_hole(
        &mut self,
        term: Term,
        depth: u32,
    ) -> Result<bool, Stop> {
        if !self.atoms(term).meets(Atoms::HOLE) {
            return Ok(false);
        }
        let depth = self.descend(depth)?;
        let term = self.follow(term);
        for index in 0..self.arity(self.head(term)) {
            if self.has_hole(self.child(term, index), depth)? {
                return Ok(true);
            }
        }
        Ok(self.head(term) == Head::HOLE)
    }
}
