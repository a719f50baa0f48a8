//! From a case or a sketch to terms.

use kernel::{Atom, AtomSort};
use smallvec::SmallVec;

use super::Quick;
use super::terms::{Head, Number, Stop, Term};
use crate::search::cases::{CaseAtom, Kind, Part, Token};

/// The made-up atoms that are not among the constants have numbers from here on.
const FIRST_OVERFLOW: u32 = 1 << 22;

/// The loading of one sketch.
struct Loading<'a> {
    parts: std::slice::Iter<'a, Part>,
    /// The names in scope, outermost first, each with the scope that its atom is the first of.
    names: SmallVec<[(u32, Term); 16]>,
}

impl Loading<'_> {
    fn scope(&self) -> Term {
        self.names.last().map_or(Term::NIL, |&(_, scope)| scope)
    }
}

impl Quick<'_, '_> {
    /// Starts on a run of at most `most_steps`, and gives the term for `sketch`.
    pub(super) fn load(&mut self, sketch: &[Part], most_steps: u64) -> Result<Term, Stop> {
        self.heap.clear(most_steps);
        self.heap.steps += 2 * sketch.len() as u64;
        let mut loading = Loading {
            parts: sketch.iter(),
            names: SmallVec::new(),
        };
        self.load_part(&mut loading, 0)
    }

    fn load_part(&mut self, loading: &mut Loading<'_>, depth: u32) -> Result<Term, Stop> {
        let depth = self.heap.descend(depth)?;
        let grammar = self.grammar;
        let part = *loading.parts.next().expect("a sketch has all its parts");
        Ok(match (part.token, &grammar.sort(part.sort).kind) {
            (Token::Form(form), _) => {
                let head = self.program.form_heads[form.0 as usize];
                self.load_node(head, loading, depth)?
            }
            (Token::Binder { name, count }, &Kind::Binder { atoms, is_list, .. }) => {
                let mut binders: SmallVec<[Term; 2]> = SmallVec::new();
                for name in name..name + count {
                    let scope = self.with_binder(atoms, loading.scope());
                    loading.names.push((name, scope));
                    binders.push(self.heap.child(scope, 0));
                }
                let body = self.load_part(loading, depth)?;
                loading.names.truncate(loading.names.len() - binders.len());
                self.bind(&binders, body, is_list)
            }
            (Token::Atom(atom), &Kind::Atom(sort)) => match self.load_atom(atom, sort, loading) {
                Some(term) => term,
                None => self.hole_in(loading.scope(), part.sort, 0),
            },
            (Token::Int(number), _) => self.heap.int(number),
            (Token::String(text), _) => self.heap.string(grammar.text(text).as_str().into()),
            (Token::Hole { room }, _) => self.hole_in(loading.scope(), part.sort, room),
            (Token::Binder { .. } | Token::Atom(_), _) => unreachable!("a sketch is well sorted"),
        })
    }

    #[inline]
    fn load_node(
        &mut self,
        head: Head,
        loading: &mut Loading<'_>,
        depth: u32,
    ) -> Result<Term, Stop> {
        Ok(match self.heap.arity(head) {
            0 => self.build(head, &[]),
            1 => {
                let only = self.load_part(loading, depth)?;
                self.heap.small_node(head, [only])
            }
            2 => {
                let fields = [
                    self.load_part(loading, depth)?,
                    self.load_part(loading, depth)?,
                ];
                self.heap.small_node(head, fields)
            }
            arity => {
                let fields = (0..arity).map(|_| self.load_part(loading, depth));
                let fields: SmallVec<[Term; 8]> = fields.collect::<Result<_, _>>()?;
                self.heap.node(head, &fields)
            }
        })
    }

    /// There is none for a name that is not bound.
    fn load_atom(&mut self, atom: CaseAtom, sort: AtomSort, loading: &Loading<'_>) -> Option<Term> {
        Some(match atom {
            CaseAtom::Bound(name) => {
                let &(_, scope) = loading.names.iter().rfind(|it| it.0 == name)?;
                Some(self.heap.child(scope, 0)).filter(|&it| self.heap.sort_of_atom(it) == sort)?
            }
            CaseAtom::Declared(index) => self.heap.named_atom(self.grammar.support[index as usize]),
            CaseAtom::Supply(number) => self.heap.named_atom(Atom::supply(number.into(), sort)),
            CaseAtom::Invented(number) => {
                let index = self.grammar.index_of_atoms(sort);
                let own = number * self.grammar.atom_sorts.len() as u32 + index as u32;
                let known = self.free.invented[index].get(number as usize).copied();
                known.unwrap_or_else(|| self.heap.atom(Number(FIRST_OVERFLOW + own), sort))
            }
        })
    }

    /// A node for a form of the grammar. The truth values are constants, and are told apart as such.
    #[inline]
    pub(super) fn build(&mut self, head: Head, fields: &[Term]) -> Term {
        match head {
            Head::TRUE | Head::FALSE => Term::truth(head == Head::TRUE),
            _ => self.heap.node(head, fields),
        }
    }

    pub(super) fn bind(&mut self, atoms: &[Term], body: Term, is_list: bool) -> Term {
        if is_list {
            return self.heap.binders(atoms, body);
        }
        self.heap.abstraction(atoms[0], body)
    }
}
