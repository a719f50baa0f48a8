//! Terms as words in one vector. Nothing is counted or freed: the vector is cut back after a run.
//!
//! A node is its [`Head`], the set of its free [`Atoms`], and then its children or other contents.

mod atoms;
mod equal;
mod holes;
mod substitute;
mod values;

use kernel::{Atom, Constructor, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(super) use self::atoms::{Atoms, Number};
pub(super) use self::holes::{Hole, Mark, Need};
pub(super) use self::substitute::Replacement;
pub(super) use self::values::Bridge;

/// A walk that goes deeper than this leaves the case to the plain evaluator.
const MOST_DEPTH: u32 = 20_000;

/// The index of a node's first word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term(u32);

/// The number of a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Head(pub(super) u32);

/// What a node is, apart from its contents.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Hole,
    Atom,
    Int,
    String,
    Bool(bool),
    Nil,
    Cons,
    /// The children are an atom and a body.
    Abstraction,
    /// The children are a number, and a body under that many abstractions.
    Binders,
    Tuple,
    Construct(Constructor),
    /// The closure with this index in the program. The children are what it captures.
    Closure(u32),
}

/// Why an operation has no result.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    Need(Need),
    /// It has used up its steps.
    TooLong,
    /// It has met an error, or something else that only the plain evaluator can deal with.
    Unsure,
}

/// The terms of a run, after the constants of the program.
#[derive(Clone)]
pub(super) struct Heap {
    words: Vec<u32>,
    /// The shape of each head, and how many children its nodes have.
    shapes: Vec<(Shape, u32)>,
    heads: FxHashMap<(Shape, u32), Head>,
    strings: Vec<Value>,
    /// The atoms that a program can name.
    named: Vec<Atom>,
    /// How many of those have a bit of their own.
    reserved: u32,
    /// The next of the numbers that are used only once.
    next_number: Number,
    /// The words of holes that have been changed, each with what it was.
    trail: Vec<(u32, u32)>,
    /// How much of the first tables belongs to the program.
    constant_words: usize,
    constant_strings: usize,
    constant_atoms: usize,
    constant_numbers: Number,
    pub(super) steps: u64,
    pub(super) most_steps: u64,
}

impl Head {
    pub(super) const HOLE: Head = Head(0);
    pub(super) const ATOM: Head = Head(1);
    pub(super) const INT: Head = Head(2);
    pub(super) const STRING: Head = Head(3);
    pub(super) const FALSE: Head = Head(4);
    pub(super) const TRUE: Head = Head(5);
    pub(super) const NIL: Head = Head(6);
    pub(super) const CONS: Head = Head(7);
    pub(super) const ABSTRACTION: Head = Head(8);
    pub(super) const BINDERS: Head = Head(9);

    /// Whether it is that of a constructor, a tuple or a closure.
    pub(super) fn is_data(self) -> bool {
        self > Head::BINDERS
    }
}

/// The shapes of the heads above, in order.
const BUILT_IN: [(Shape, u32); 10] = [
    (Shape::Hole, 0),
    (Shape::Atom, 0),
    (Shape::Int, 0),
    (Shape::String, 0),
    (Shape::Bool(false), 0),
    (Shape::Bool(true), 0),
    (Shape::Nil, 0),
    (Shape::Cons, 2),
    (Shape::Abstraction, 2),
    (Shape::Binders, 2),
];

impl Term {
    pub(super) const FALSE: Term = Term(0);
    pub(super) const TRUE: Term = Term(2);
    pub(super) const NIL: Term = Term(4);

    pub(super) fn truth(truth: bool) -> Term {
        if truth { Term::TRUE } else { Term::FALSE }
    }
}

impl Heap {
    /// `support` has the atoms that the program names, but for those of the supply.
    pub(super) fn new(support: &[Atom]) -> Heap {
        let mut heap = Heap {
            words: Vec::new(),
            shapes: Vec::new(),
            heads: FxHashMap::default(),
            strings: Vec::new(),
            named: support.to_vec(),
            reserved: support.len().min(atoms::MOST_RESERVED) as u32,
            next_number: Number::FIRST_USED_ONCE,
            trail: Vec::new(),
            constant_words: 0,
            constant_strings: 0,
            constant_atoms: 0,
            constant_numbers: Number::FIRST_USED_ONCE,
            steps: 0,
            most_steps: u64::MAX,
        };
        for (shape, arity) in BUILT_IN {
            heap.head_for(shape, arity as usize);
        }
        for head in [Head::FALSE, Head::TRUE, Head::NIL] {
            heap.node(head, &[]);
        }
        heap
    }

    /// Makes all that is there outlast [`Heap::clear`].
    pub(super) fn keep_as_constants(&mut self) {
        self.constant_words = self.words.len();
        self.constant_strings = self.strings.len();
        self.constant_atoms = self.named.len();
        self.constant_numbers = self.next_number;
    }

    /// Makes ready for a run of at most `most_steps`.
    pub(super) fn clear(&mut self, most_steps: u64) {
        self.words.truncate(self.constant_words);
        self.strings.truncate(self.constant_strings);
        self.named.truncate(self.constant_atoms);
        self.next_number = self.constant_numbers;
        self.trail.clear();
        self.steps = 0;
        self.most_steps = most_steps;
    }

    pub(super) fn head_for(&mut self, shape: Shape, arity: usize) -> Head {
        let key = (shape, arity as u32);
        *self.heads.entry(key).or_insert_with(|| {
            self.shapes.push(key);
            Head(self.shapes.len() as u32 - 1)
        })
    }

    pub(super) fn shape(&self, head: Head) -> Shape {
        self.shapes[head.0 as usize].0
    }

    #[inline]
    pub(super) fn arity(&self, head: Head) -> u32 {
        self.shapes[head.0 as usize].1
    }

    #[inline]
    pub(super) fn head(&self, term: Term) -> Head {
        Head(self.words[term.0 as usize])
    }

    #[inline]
    pub(super) fn child(&self, term: Term, index: u32) -> Term {
        Term(self.content(term, index))
    }

    pub(super) fn children(&self, term: Term) -> impl Iterator<Item = Term> {
        (0..self.arity(self.head(term))).map(move |index| self.child(term, index))
    }

    /// Copies the children of `term`, which has as many as there is room for.
    #[inline]
    pub(super) fn unpack(&self, term: Term, room: &mut [Term]) {
        let children = &self.words[term.0 as usize + 2..][..room.len()];
        for (slot, &child) in room.iter_mut().zip(children) {
            *slot = Term(child);
        }
    }

    /// A node that is no abstraction.
    #[inline]
    pub(super) fn node(&mut self, head: Head, children: &[Term]) -> Term {
        let node = self.leaf(head, self.atoms_of_all(children), []);
        self.words.extend(children.iter().map(|child| child.0));
        node
    }

    /// The same, but faster.
    #[inline(always)]
    pub(super) fn small_node<const N: usize>(&mut self, head: Head, children: [Term; N]) -> Term {
        self.leaf(
            head,
            self.atoms_of_all(&children),
            children.map(|child| child.0),
        )
    }

    #[inline]
    pub(super) fn abstraction(&mut self, atom: Term, body: Term) -> Term {
        let atoms = self.atoms(body).less_bound(self.number(atom));
        self.leaf(Head::ABSTRACTION, atoms, [atom.0, body.0])
    }

    /// `[atoms..]. body`
    pub(super) fn binders(&mut self, atoms: &[Term], mut body: Term) -> Term {
        for &atom in atoms.iter().rev() {
            body = self.abstraction(atom, body);
        }
        let count = self.int(atoms.len() as i64);
        self.small_node(Head::BINDERS, [count, body])
    }

    /// Takes apart an abstraction of one atom or of a list, as it stands.
    pub(super) fn binders_and_body(&self, mut term: Term) -> (SmallVec<[Term; 2]>, Term) {
        let mut count = 1;
        if self.head(term) == Head::BINDERS {
            count = self.int_of(self.child(term, 0));
            term = self.child(term, 1);
        }
        let mut binders = SmallVec::new();
        for _ in 0..count {
            binders.push(self.child(term, 0));
            term = self.child(term, 1);
        }
        (binders, term)
    }

    /// `elements[0] :: elements[1] :: … :: rest`
    pub(super) fn list(&mut self, elements: &[Term], mut rest: Term) -> Term {
        for &element in elements.iter().rev() {
            rest = self.small_node(Head::CONS, [element, rest]);
        }
        rest
    }

    pub(super) fn elements(&mut self, mut list: Term) -> Result<Vec<Term>, Stop> {
        let mut elements = Vec::new();
        loop {
            self.spend(2)?;
            list = self.known(list)?;
            if self.head(list) != Head::CONS {
                return Ok(elements);
            }
            elements.push(self.child(list, 0));
            list = self.child(list, 1);
        }
    }

    #[inline]
    pub(super) fn int(&mut self, number: i64) -> Term {
        self.leaf(
            Head::INT,
            Atoms::NONE,
            [number as u32, (number >> 32) as u32],
        )
    }

    #[inline]
    pub(super) fn int_of(&self, term: Term) -> i64 {
        i64::from(self.content(term, 0)) | i64::from(self.content(term, 1)) << 32
    }

    pub(super) fn string(&mut self, string: Value) -> Term {
        self.strings.push(string);
        self.leaf(Head::STRING, Atoms::NONE, [self.strings.len() as u32 - 1])
    }

    pub(super) fn string_of(&self, term: Term) -> &Value {
        &self.strings[self.content(term, 0) as usize]
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps += steps;
        if self.steps > self.most_steps {
            return Err(Stop::TooLong);
        }
        Ok(())
    }

    /// Pays for a node that a walk comes to at `depth`, and gives the depth of its children.
    #[inline]
    pub(super) fn descend(&mut self, depth: u32) -> Result<u32, Stop> {
        self.spend(2)?;
        if depth > MOST_DEPTH {
            return Err(Stop::Unsure);
        }
        Ok(depth + 1)
    }

    #[inline(always)]
    fn leaf<const N: usize>(&mut self, head: Head, atoms: Atoms, contents: [u32; N]) -> Term {
        let node = Term(self.words.len() as u32);
        self.words.extend_from_slice(&[head.0, atoms.0]);
        self.words.extend_from_slice(&contents);
        node
    }

    #[inline]
    fn content(&self, term: Term, index: u32) -> u32 {
        self.words[term.0 as usize + 2 + index as usize]
    }
}
