//! Moving what is still in use to a new heap, after Cheney (1970). It leaves nothing to undo.

use super::{Cause, Contents, END, Head, Heap, Node, Span, Term, UnknownId, linked};

/// A move under way. A term is moved in two stages: its outermost form at once, and its children in
/// [`Mover::finish`].
pub(in crate::rules) struct Mover<'h> {
    old: &'h mut Heap,
    new: Heap,
    /// For each unknown, node and value of the old heap, its place in the new one, or `END`.
    unknowns: Vec<u32>,
    nodes: Vec<u32>,
    values: Vec<u32>,
    /// The unknowns that have been moved, as they were called.
    moved: Vec<UnknownId>,
    /// The closures whose frames are still those of the old heap.
    closures: Vec<u32>,
}

impl<'h> Mover<'h> {
    pub(in crate::rules) fn new(old: &'h mut Heap) -> Mover<'h> {
        let mut new = Heap::new();
        new.reserve_like(old);
        new.most_steps = old.most_steps;
        let mut values = vec![END; old.values.len()];
        for constant in 0..new.values.len() {
            values[constant] = constant as u32;
        }

        let mut mover = Mover {
            unknowns: vec![END; old.unknowns.len()],
            nodes: vec![END; old.nodes.len()],
            values,
            moved: Vec::new(),
            closures: Vec::new(),
            old,
            new,
        };
        for rigid in 0..mover.old.rigid {
            mover.unknown(UnknownId(rigid));
        }
        mover.new.freeze();
        mover
    }

    pub(in crate::rules) fn term(&mut self, term: Term) -> Term {
        self.new.steps += 1;
        match self.old.follow(term) {
            Term::Unknown(unknown) => Term::Unknown(self.unknown(unknown)),
            Term::Known(value) => self.value(value),
            Term::Node(node) => self.node(node),
        }
    }

    /// `unknown` must have no value.
    pub(in crate::rules) fn unknown(&mut self, unknown: UnknownId) -> UnknownId {
        let place = &mut self.unknowns[unknown.0 as usize];
        if *place == END {
            *place = self.new.new_unknown(self.old.source(unknown)).0;
            self.moved.push(unknown);
        }
        UnknownId(*place)
    }

    pub(in crate::rules) fn cells(&mut self, span: Span) -> Span {
        self.new.store(self.old.stored(span))
    }

    pub(in crate::rules) fn slots(&mut self, span: Span) -> Span {
        let moved = self.new.new_slots(span.count);
        for (old, new) in span.range().zip(moved.range()) {
            self.new.slots[new] = self.old.slots[old].map(|term| self.term(term));
        }
        moved
    }

    fn value(&mut self, index: u32) -> Term {
        let place = &mut self.values[index as usize];
        if *place == END {
            *place = self.new.values.len() as u32;
            self.new
                .values
                .push(self.old.values[index as usize].clone());
        }
        Term::Known(*place)
    }

    fn node(&mut self, index: u32) -> Term {
        if let Contents::Value(value) = self.old.nodes[index as usize].contents {
            return self.value(value);
        }
        if self.nodes[index as usize] != END {
            return Term::Node(self.nodes[index as usize]);
        }

        let place = self.new.nodes.len() as u32;
        let held = self.old.unknown_in(Term::Node(index));
        let Node {
            mut head, children, ..
        } = self.old.nodes[index as usize];
        match &mut head {
            Head::Permuted(moves) => {
                let start = self.new.moves.len();
                self.new.moves.extend(&self.old.moves[moves.range()]);
                *moves = Span::from(start, &self.new.moves);
            }
            Head::Closure { .. } => self.closures.push(place),
            _ => {}
        }

        let node = Node {
            head,
            children: self.cells(children),
            contents: held.map_or(Contents::Ground, |it| Contents::Holds(self.unknown(it))),
            walk: 0,
        };
        self.new.nodes.push(node);
        self.nodes[index as usize] = place;
        Term::Node(place)
    }

    /// Moves all that the terms so far hold. The three functions say what has become of a closure's
    /// frame, of a watcher, and of a cause.
    pub(in crate::rules) fn finish(
        mut self,
        mut frame_of_closure: impl FnMut(u32) -> u32,
        watcher: impl Fn(u32) -> Option<u32>,
        mut cause: impl FnMut(Cause) -> Cause,
    ) -> Heap {
        // The cells from here on still hold terms of the old heap.
        let mut unscanned = 0;
        while let Some(&term) = self.new.cells.get(unscanned) {
            self.new.cells[unscanned] = self.term(term);
            unscanned += 1;
        }
        for node in self.closures {
            if let Head::Closure { frame, .. } = &mut self.new.nodes[node as usize].head {
                *frame = frame_of_closure(*frame);
            }
        }

        // The lists are linked from their ends, so they are made again from their starts.
        for (new, &old) in (0..).map(UnknownId).zip(&self.moved) {
            let watchers: Vec<u32> = self.old.watchers_of(old).filter_map(&watcher).collect();
            for watcher in watchers.into_iter().rev() {
                self.new.watch(new, watcher, |_| true);
            }
            let links: Vec<_> = linked(&self.old.freshness, self.old.cell(old).freshness).collect();
            for (atom, why) in links.into_iter().rev() {
                self.new.add_freshness(atom, new, cause(why));
            }
        }
        self.new.trail.clear();
        self.new
    }
}

impl Heap {
    /// It is likely to fill up as `other` has.
    fn reserve_like(&mut self, other: &Heap) {
        self.unknowns.reserve(other.unknowns.len());
        self.nodes.reserve(other.nodes.len());
        self.cells.reserve(other.cells.len());
        self.values.reserve(other.values.len());
        self.slots.reserve(other.slots.len());
        self.trail.reserve(other.trail.len());
    }
}
