//! Random changes, which make a sketch of a case.

mod wrap;

use std::ops::Range;

use fastrand::Rng;
use smallvec::SmallVec;

use super::corpus::{Corpus, Kept};
use super::library::Library;
use crate::search::SortId;
use crate::search::cases::{CaseAtom, Grammar, Part, Token};
use crate::search::chance::{index_below, one_in, one_of};
use crate::search::quick::Feature;

/// The most room that a hole has: where it replaces a part, where it stands beside one, and as a rule
/// where it is a whole parameter.
const ROOM_FOR_PART: u32 = 5;
const ROOM_FOR_SIBLING: u32 = 3;
const ROOM_FOR_CASE: u32 = 16;

/// The names of a case are below this, and each change gets as many of its own.
const NAMES: u32 = 1 << 20;

/// Makes one sketch.
pub(in crate::search) struct Mutator<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    sketch: &'a mut Vec<Part>,
    /// The first of the names that the last change has had.
    names: u32,
    /// Where that change was made.
    changed: usize,
}

/// A few parts.
type Parts = SmallVec<[Part; 32]>;

impl<'a> Mutator<'a> {
    /// What is in `sketch` is dropped.
    pub(in crate::search) fn new(
        grammar: &'a Grammar,
        rng: &'a mut Rng,
        sketch: &'a mut Vec<Part>,
    ) -> Self {
        sketch.clear();
        Mutator {
            grammar,
            rng,
            sketch,
            names: 0,
            changed: 0,
        }
    }

    /// Most often, a case of the corpus with a change or two. Gives the feature of that case.
    pub(super) fn vary(
        mut self,
        corpus: &Corpus,
        library: &Library,
        has_relations: bool,
    ) -> Option<Feature> {
        let picked = corpus.pick_parent(self.rng);
        let Some((feature, parent)) = picked.filter(|_| !one_in(40, self.rng)) else {
            self.start_afresh();
            return None;
        };
        self.sketch.extend_from_slice(&parent.case);

        let has_swapped = one_in(3, self.rng) && self.swap_in(parent, library).is_some();
        if !has_swapped {
            self.change(corpus);
            if one_in(4, self.rng) {
                self.change(corpus);
            }
            self.blank_dependents(has_relations);
        }
        self.blank_leaves();
        Some(feature)
    }

    /// `case` with a change or two that may make it smaller.
    pub(in crate::search) fn reduce(mut self, case: &[Part], has_relations: bool) {
        self.sketch.extend_from_slice(case);
        for _ in 0..self.rng.u8(1..=2) {
            let place = self.place();
            let new = match self.rng.u8(..4) {
                0 => None,
                1 => self.own_part(1..self.sketch.len(), place.start),
                _ => self.own_part(place.start + 1..place.end, place.start),
            };
            self.replace(place, new);
        }
        self.blank_dependents(has_relations);
    }

    fn start_afresh(&mut self) {
        let sort = self.grammar.root;
        let form = self.grammar.forms_of(sort)[0];
        let token = Token::Form(form);
        self.sketch.push(Part { sort, token });

        let parameters = &self.grammar.form(form).fields;
        // No feature leads to a case that is only long.
        let room = if one_in(4, self.rng) {
            4 * ROOM_FOR_CASE
        } else {
            ROOM_FOR_CASE
        };
        let most = 2 * room / (parameters.len() as u32 + 1);
        for &sort in parameters {
            self.sketch.push(hole(sort, self.rng.u32(..=most)));
        }
    }

    /// Replaces a part by another of its class.
    fn swap_in(&mut self, parent: &Kept, library: &Library) -> Option<()> {
        let classes = &parent.classes;
        let start = self.index_where(2..classes.len(), |it| classes[it].is_some())?;
        let new = library.pick(classes[start]?, self.rng)?;
        let new = (new[0].sort == parent.case[start].sort).then(|| self.renamed(new))?;
        self.replace(start..self.grammar.end_of(&parent.case, start), Some(new));
        Some(())
    }

    fn change(&mut self, corpus: &Corpus) {
        let place = self.place();
        let new = match self.rng.u32(..100) {
            0..24 => None,
            24..60 => self.wrapped(place.clone()),
            60..75 => self.with_part_named(place.clone()),
            75..88 => self.part_of_another(corpus, place.start),
            _ => self.own_part(1..self.sketch.len(), place.start),
        };
        self.replace(place, new);
    }

    /// Without anything `new`, it puts a hole.
    fn replace(&mut self, place: Range<usize>, new: Option<Parts>) {
        let sort = self.sketch[place.start].sort;
        let new = new.unwrap_or_else(|| Parts::from_slice(&[self.small_hole(sort, ROOM_FOR_PART)]));
        self.changed = place.start;
        self.sketch.splice(place, new);
    }

    /// A random part of the sketch. The likeliest are whole parameters, and the parts that are of
    /// the same kind as the richest of those.
    fn place(&mut self) -> Range<usize> {
        let grammar = self.grammar;
        let is_main = |part: Part| grammar.sort(part.sort).family == grammar.main_family;
        if one_in(5, self.rng) {
            let mut parameters = self.parameters();
            parameters.retain(|it| is_main(self.sketch[it.start]));
            if let Some(parameter) = one_of(&parameters, self.rng) {
                return parameter.clone();
            }
        }

        let mut start = 1 + index_below(self.sketch.len() - 1, self.rng);
        if !is_main(self.sketch[start]) {
            start = 1 + index_below(self.sketch.len() - 1, self.rng);
        }
        if matches!(self.sketch[start].token, Token::Binder { .. })
            && !grammar.binds_list(self.sketch[start].sort)
        {
            start += 1;
        }
        start..grammar.end_of(self.sketch, start)
    }

    fn parameters(&self) -> SmallVec<[Range<usize>; 4]> {
        let mut parameters = SmallVec::new();
        let mut start = 1;
        while start < self.sketch.len() {
            let end = self.grammar.end_of(self.sketch, start);
            parameters.push(start..end);
            start = end;
        }
        parameters
    }

    /// One of the sort of the part at `like`.
    fn part_of_another(&mut self, corpus: &Corpus, like: usize) -> Option<Parts> {
        let sort = self.sketch[like].sort;
        let (_, Kept { case: donor, .. }) = corpus.pick(self.rng)?;
        let start = self.index_where(1..donor.len(), |it| donor[it].sort == sort)?;
        Some(self.renamed(&donor[start..self.grammar.end_of(donor, start)]))
    }

    /// The same, from `within` the sketch.
    fn own_part(&mut self, within: Range<usize>, like: usize) -> Option<Parts> {
        let sketch = Parts::from_slice(self.sketch);
        let start = self.index_where(within, |it| sketch[it].sort == sketch[like].sort)?;
        Some(Parts::from_slice(
            &sketch[start..self.grammar.end_of(&sketch, start)],
        ))
    }

    /// A change often calls for others: in the other parameters, and in the types that a term is
    /// annotated with. So some of those become holes. A premise that is a function can mend them
    /// itself, and a relation cannot.
    fn blank_dependents(&mut self, has_relations: bool) {
        let blanks_annotations = has_relations && self.rng.bool();
        let percent = if has_relations { 90 } else { 30 };
        for parameter in self.parameters().into_iter().rev() {
            if !parameter.contains(&self.changed) && self.rng.u32(..100) < percent {
                self.blank(parameter.start);
            } else if blanks_annotations {
                self.blank_annotations(parameter);
            }
        }
    }

    /// Blanks the outermost parts in `whole` that are of another kind than it, but for the change.
    fn blank_annotations(&mut self, whole: Range<usize>) {
        let grammar = self.grammar;
        let mut annotations: SmallVec<[usize; 16]> = SmallVec::new();
        let mut index = whole.start + 1;
        while index < whole.end {
            let sort = self.sketch[index].sort;
            if grammar.leads_back(sort, self.sketch[whole.start].sort)
                || !grammar.sort(sort).can_grow()
            {
                index += 1;
                continue;
            }
            let end = grammar.end_of(self.sketch, index);
            if !(index..end).contains(&self.changed) {
                annotations.push(index);
            }
            index = end;
        }
        for &start in annotations.iter().rev() {
            self.blank(start);
        }
    }

    /// The smallest cases have the same number or atom in many places, which hides a mix-up. So now
    /// and then, half of those are drawn again.
    fn blank_leaves(&mut self) {
        let blanks_literals = self.rng.bool();
        let blanks_atoms = one_in(5, self.rng);
        for part in self.sketch.iter_mut() {
            let may_blank = match part.token {
                Token::Int(_) | Token::String(_) => blanks_literals,
                Token::Atom(_) => blanks_atoms,
                Token::Form(_) | Token::Binder { .. } | Token::Hole { .. } => false,
            };
            if may_blank && self.rng.bool() {
                *part = hole(part.sort, 0);
            }
        }
    }

    fn blank(&mut self, start: usize) {
        let new = self.small_hole(self.sketch[start].sort, ROOM_FOR_SIBLING);
        let end = self.grammar.end_of(self.sketch, start);
        self.sketch.splice(start..end, [new]);
    }

    /// Small rooms are the likeliest.
    fn small_hole(&mut self, sort: SortId, most_room: u32) -> Part {
        let bound = self.rng.u32(..=most_room);
        hole(sort, self.rng.u32(..=bound))
    }

    /// A random one of `indices` that `fits`.
    fn index_where(
        &mut self,
        indices: Range<usize>,
        fits: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let count = indices.clone().filter(|&it| fits(it)).count();
        indices
            .filter(|&it| fits(it))
            .nth(index_below(count, self.rng))
    }

    /// `parts` with names that the sketch does not have. An atom whose binder is not among them is
    /// then bound nowhere, which makes it a hole.
    fn renamed(&mut self, parts: &[Part]) -> Parts {
        let offset = self.new_names();
        let token = |part: Part| match part.token {
            Token::Binder { name, count } => Token::Binder {
                name: name + offset,
                count,
            },
            Token::Atom(CaseAtom::Bound(name)) => Token::Atom(CaseAtom::Bound(name + offset)),
            other => other,
        };
        parts.iter().map(|&part| part.with(token(part))).collect()
    }

    /// Gives the first of them.
    fn new_names(&mut self) -> u32 {
        self.names = self.names.wrapping_add(NAMES);
        self.names
    }
}

fn hole(sort: SortId, room: u32) -> Part {
    let token = Token::Hole { room };
    Part { sort, token }
}
