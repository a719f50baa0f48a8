//! Terms with unknowns, on a heap that can be put back as it was at any earlier [`Mark`].
//!
//! What has no unknowns is left as the kernel's [`Value`], and is taken apart only as far as a rule
//! looks into it.

mod collect;
mod inspect;
mod permute;
mod slots;
mod trail;
mod unify;
mod walk;

use kernel::{Atom, Constructor, Value, View};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use self::permute::Move;
use self::trail::Change;
use super::definitions::Instance;
use crate::language::{ExprId, FunctionId, Variable};
use crate::search::SortId;

pub(super) use self::collect::Mover;
pub(super) use self::trail::{Demand, Mark};
pub(super) use self::unify::{Cause, Clash};
pub(crate) use self::walk::list_abstraction;

/// A term on a [`Heap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Unknown(UnknownId),
    /// An index into the heap's nodes.
    Node(u32),
    /// An index into the heap's values.
    Known(u32),
}

/// A few terms, which need no allocation.
pub(super) type Terms = SmallVec<[Term; 4]>;

/// An unknown. An older one has a smaller number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct UnknownId(u32);

/// Neighbouring elements of one of the tables of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Span {
    pub(super) start: u32,
    pub(super) count: u32,
}

/// The outermost form of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Construct(Constructor),
    Tuple,
    Nil,
    Cons,
    /// The children are an atom and a body.
    Abstraction,
    /// The one child is a body under this many abstractions, which are one list of binders.
    Binders(u32),
    Atom,
    Int(i64),
    Bool(bool),
    String,
    /// A permutation that has not yet been applied to the one child.
    Permuted(Span),
    /// The closure `expr` of the function that `frame` runs. The children are what it captures.
    Closure {
        frame: u32,
        expr: ExprId,
    },
}

/// How the sort of an unknown can be found, should its values have to be tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Variable {
        function: FunctionId,
        variable: Variable,
        instance: Instance,
    },
    /// It is a part of an unknown that was split.
    Part(SortId),
    /// It stands for what some goal will compute, so it needs no sort.
    Result,
}

/// The terms of one search.
pub(super) struct Heap {
    unknowns: Vec<UnknownCell>,
    nodes: Vec<Node>,
    /// The children of nodes, and the arguments of goals.
    cells: Vec<Term>,
    values: Vec<Value>,
    /// The variables of frames. One that has no value yet is `None`.
    slots: Vec<Option<Term>>,
    moves: Vec<Move>,
    watchers: Vec<Link<u32>>,
    freshness: Vec<Link<(Atom, Cause)>>,
    /// The same as `freshness`, to look up.
    fresh_pairs: FxHashSet<(UnknownId, Atom)>,
    /// All changes to what was already on the heap, oldest first.
    trail: Vec<Change>,
    /// Numbers the walks, so that each meets a shared node once.
    walk: u32,
    /// The unknowns below this number belong to an enclosing search, and must stay as they are.
    rigid: u32,
    /// The steps that have not yet been spent from a budget.
    pub(super) steps: u64,
    /// With more steps than this, a unification gives up.
    pub(super) most_steps: u64,
}

/// All that is known of an unknown.
struct UnknownCell {
    binding: Option<Term>,
    source: Source,
    /// The start of its list in [`Heap::watchers`].
    watchers: u32,
    /// The start of its list in [`Heap::freshness`].
    freshness: u32,
}

/// A term that was built during the search.
#[derive(Clone, Copy)]
struct Node {
    head: Head,
    children: Span,
    contents: Contents,
    /// The last walk that came here.
    walk: u32,
}

/// What was found when a node was last searched for unknowns.
#[derive(Clone, Copy)]
enum Contents {
    /// It held this one, which may have been given a value since.
    Holds(UnknownId),
    Ground,
    /// It is ground, and this is its index among the values.
    Value(u32),
}

/// An element of a linked list.
#[derive(Clone, Copy)]
struct Link<T> {
    element: T,
    next: u32,
}

/// Ends a linked list.
pub(super) const END: u32 = u32::MAX;

impl Term {
    pub(super) const FALSE: Term = Term::Known(0);
    pub(super) const TRUE: Term = Term::Known(1);
    pub(super) const NIL: Term = Term::Known(2);

    pub(super) fn truth(truth: bool) -> Term {
        if truth { Term::TRUE } else { Term::FALSE }
    }
}

impl Span {
    /// The span of all that `table` has from `start` on.
    pub(super) fn from<T>(start: usize, table: &[T]) -> Span {
        Span {
            start: start as u32,
            count: (table.len() - start) as u32,
        }
    }

    #[inline]
    pub(super) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.count) as usize
    }
}

impl Head {
    #[inline]
    pub(super) fn of_value(value: &Value) -> Head {
        match value.view() {
            View::Construct(constructor, _) => Head::Construct(constructor),
            View::Tuple(_) => Head::Tuple,
            View::Nil => Head::Nil,
            View::Cons(..) => Head::Cons,
            View::Abstraction(..) => Head::Abstraction,
            View::ListAbstraction(binders) => Head::Binders(binders.count() as u32),
            View::Atom(_) => Head::Atom,
            View::Int(number) => Head::Int(number),
            View::Bool(truth) => Head::Bool(truth),
            _ => Head::String,
        }
    }
}

impl Heap {
    pub(super) fn new() -> Heap {
        thread_local!(static NIL: Value = Value::list([]));
        let mut values = Vec::with_capacity(32);
        values.extend([false.into(), true.into(), NIL.with(Value::clone)]);
        Heap {
            unknowns: Vec::new(),
            nodes: Vec::new(),
            cells: Vec::with_capacity(32),
            values,
            slots: Vec::with_capacity(32),
            moves: Vec::new(),
            watchers: Vec::new(),
            freshness: Vec::new(),
            fresh_pairs: FxHashSet::default(),
            trail: Vec::new(),
            walk: 0,
            rigid: 0,
            steps: 0,
            most_steps: u64::MAX,
        }
    }

    /// About how many bytes are in use.
    pub(super) fn footprint(&self) -> usize {
        size_of_val(&self.unknowns[..])
            + size_of_val(&self.nodes[..])
            + size_of_val(&self.cells[..])
            + size_of_val(&self.values[..])
            + size_of_val(&self.slots[..])
            + size_of_val(&self.moves[..])
            + size_of_val(&self.watchers[..])
            + size_of_val(&self.freshness[..]) * 2
            + size_of_val(&self.trail[..])
    }

    #[inline]
    pub(super) fn unknown(&mut self, source: Source) -> Term {
        Term::Unknown(self.new_unknown(source))
    }

    #[inline]
    pub(super) fn new_unknown(&mut self, source: Source) -> UnknownId {
        self.unknowns.push(UnknownCell {
            binding: None,
            source,
            watchers: END,
            freshness: END,
        });
        UnknownId(self.unknowns.len() as u32 - 1)
    }

    pub(super) fn source(&self, unknown: UnknownId) -> Source {
        self.cell(unknown).source
    }

    /// The atoms that must be fresh for `unknown`, the latest first.
    pub(super) fn fresh_atoms(&self, unknown: UnknownId) -> impl Iterator<Item = Atom> {
        linked(&self.freshness, self.cell(unknown).freshness).map(|(atom, _)| atom)
    }

    pub(super) fn is_fresh(&self, atom: Atom, unknown: UnknownId) -> bool {
        self.fresh_pairs.contains(&(unknown, atom))
    }

    /// Makes all the unknowns so far rigid.
    pub(super) fn freeze(&mut self) {
        self.rigid = self.unknowns.len() as u32;
    }

    pub(super) fn has_rigid_unknowns(&self) -> bool {
        self.rigid > 0
    }

    /// If `unknown` is rigid, its place among those that are.
    pub(super) fn rigid_index(&self, unknown: UnknownId) -> Option<usize> {
        (unknown.0 < self.rigid).then_some(unknown.0 as usize)
    }

    #[inline]
    pub(super) fn known(&mut self, value: Value) -> Term {
        self.values.push(value);
        Term::Known(self.values.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn node(&mut self, head: Head, children: &[Term]) -> Term {
        let children = self.store(children);
        self.node_over(head, children)
    }

    /// The same, with children that are stored already.
    #[inline]
    pub(super) fn node_over(&mut self, head: Head, children: Span) -> Term {
        self.steps += 1;
        let mut stored = self.stored(children).iter();
        let held = stored.find_map(|&it| self.unknown_last_seen_in(it));
        self.nodes.push(Node {
            head,
            children,
            contents: held.map_or(Contents::Ground, Contents::Holds),
            walk: 0,
        });
        Term::Node(self.nodes.len() as u32 - 1)
    }

    pub(super) fn abstraction(&mut self, binder: Atom, body: Term) -> Term {
        let binder = self.known(binder.into());
        self.node(Head::Abstraction, &[binder, body])
    }

    pub(super) fn list_abstraction(&mut self, binders: &[Atom], mut body: Term) -> Term {
        for &binder in binders.iter().rev() {
            body = self.abstraction(binder, body);
        }
        self.node(Head::Binders(binders.len() as u32), &[body])
    }

    /// `elements[0] :: elements[1] :: … :: rest`
    pub(super) fn list(&mut self, elements: &[Term], mut rest: Term) -> Term {
        for &element in elements.iter().rev() {
            rest = self.node(Head::Cons, &[element, rest]);
        }
        rest
    }

    #[inline]
    pub(super) fn store(&mut self, terms: &[Term]) -> Span {
        let start = self.cells.len();
        // For so few, this is faster than a call of `memcpy`.
        for &term in terms {
            self.cells.push(term);
        }
        Span::from(start, &self.cells)
    }

    /// Room for `count` terms, each of which must then be set.
    #[inline]
    pub(super) fn new_cells(&mut self, count: u32) -> Span {
        let start = self.cells.len();
        self.cells
            .extend(std::iter::repeat_n(Term::NIL, count as usize));
        Span::from(start, &self.cells)
    }

    #[inline]
    pub(super) fn set_cell(&mut self, span: Span, index: usize, term: Term) {
        self.cells[span.start as usize + index] = term;
    }

    #[inline]
    pub(super) fn cell_at(&self, span: Span, index: usize) -> Term {
        self.cells[span.start as usize + index]
    }

    #[inline]
    pub(super) fn stored(&self, span: Span) -> &[Term] {
        &self.cells[span.range()]
    }

    #[inline]
    fn unknown_last_seen_in(&self, term: Term) -> Option<UnknownId> {
        match term {
            Term::Unknown(unknown) => Some(unknown),
            Term::Known(_) => None,
            Term::Node(node) => match self.nodes[node as usize].contents {
                Contents::Holds(unknown) => Some(unknown),
                Contents::Ground | Contents::Value(_) => None,
            },
        }
    }

    #[inline]
    fn cell(&self, unknown: UnknownId) -> &UnknownCell {
        &self.unknowns[unknown.0 as usize]
    }

    #[inline]
    fn cell_mut(&mut self, unknown: UnknownId) -> &mut UnknownCell {
        &mut self.unknowns[unknown.0 as usize]
    }
}

/// The elements of the list that starts at `first`.
#[inline]
fn linked<T: Copy>(links: &[Link<T>], first: u32) -> impl Iterator<Item = T> {
    let next = |link: &&Link<T>| links.get(link.next as usize);
    std::iter::successors(links.get(first as usize), next).map(|link| link.element)
}
