//! Makes an automaton of each notation, and of the two forms that are built in.

use fixedbitset::FixedBitSet;
use syntax::Grouping;
use syntax::notation::SignId;

use super::categories::{ANY, CategoryId, REPLACEMENT};
use super::{Grammar, LateBinder};
use crate::notation::declared::{Filling, Hole, Notation, Part};
use crate::notation::injections::may_be_same;
use crate::sorts::Sort;

/// The level, seen from the right, of a form that ends in a sign.
pub(in crate::notation) const CLOSED: u32 = u32::MAX;

/// A way to write something.
#[derive(PartialEq, Eq)]
pub(in crate::notation) struct Form {
    pub(in crate::notation) kind: FormKind,
    pub(in crate::notation) start: usize,
    pub(in crate::notation) level: u32,
    /// Whether it starts with a hole of its own sort.
    pub(in crate::notation) is_infix: bool,
    pub(in crate::notation) starts_with_hole: bool,
    pub(in crate::notation) ends_with_hole: bool,
    /// Whether what fills its last hole can end in its own sort again.
    pub(in crate::notation) leads_back: bool,
    pub(in crate::notation) is_pattern: bool,
    /// Whether it is a list of its own sort in round brackets, which group if there is one element.
    pub(in crate::notation) is_tuple: bool,
}

/// Where a form comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::notation) enum FormKind {
    Notation(usize),
    /// `(inner)`
    Group,
    /// `operand[atom := replacement, ..]`, whose holes are numbered in that order.
    Substitution,
}

/// A point in a form.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::notation) struct State {
    pub(in crate::notation) form: usize,
    pub(in crate::notation) edges: Vec<Edge>,
    pub(in crate::notation) is_final: bool,
    /// The signs that may come next in the form.
    pub(in crate::notation) next_signs: FixedBitSet,
    pub(in crate::notation) takes_operand: bool,
}

/// What leads from a state to another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::notation) struct Edge {
    pub(in crate::notation) step: Step,
    /// For all but a sign.
    pub(in crate::notation) hole: usize,
    pub(in crate::notation) to: usize,
}

/// What an edge reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::notation) enum Step {
    Sign(SignId),
    Binder,
    /// One name, unknown or `$(..)`, of any sort: the atom of a substitution.
    Operand,
    /// The same before a `…`, where it stands for the rest of a list.
    Rest,
    Phrase(Want),
}

/// What a hole asks of the phrase that fills it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::notation) struct Want {
    /// None for the one that the whole form stands in.
    pub(in crate::notation) category: Option<CategoryId>,
    /// The lowest level of the forms that it starts with.
    pub(in crate::notation) least_at_start: u32,
    /// The lowest level of those that it ends with.
    pub(in crate::notation) least_at_end: u32,
    /// Whether those limits are on a hole of a narrower sort than the form's.
    pub(in crate::notation) is_narrower: bool,
    /// Whether it must start and end with a sign, unless it is one operand.
    pub(in crate::notation) is_closed: bool,
    /// Directly after another hole: the category whose infix signs it may not start with.
    pub(in crate::notation) avoids: Option<CategoryId>,
}

impl Grammar {
    pub(super) fn build_automata(&mut self) {
        self.add_group();
        self.add_substitution();
        for (index, notation) in self.notations.clone().iter().enumerate() {
            if !notation.is_injection() {
                self.add_notation(index, notation);
            }
        }
        self.share_out_forms();
        self.find_next_signs();
    }

    /// Whether a level limits `hole`, at an end of `notation`. It does so through injections too.
    pub fn is_limited(&self, notation: &Notation, hole: &Hole) -> bool {
        let own = &self.categories[self.known_category(&notation.sort)];
        !hole.is_binder
            && hole.filling == Filling::One
            && (hole.sort == notation.sort || (!hole.sort.is_open() && own.takes(&hole.sort)))
    }

    /// Whether what fills the last hole of `notation` can end in the sort of that again.
    pub fn leads_back(&self, notation: &Notation) -> bool {
        let mut forms = self.forms.iter();
        forms.any(|form| match form.kind {
            FormKind::Notation(index) => {
                form.leads_back && self.notations[index].item == notation.item
            }
            FormKind::Group | FormKind::Substitution => false,
        })
    }

    /// Whether `sign` follows the first hole of some form of `sort`, and so cannot start an
    /// operand.
    pub fn is_infix_sign(&self, sort: &Sort, sign: &str) -> bool {
        let signs = &self.categories[self.known_category(sort)].infix_signs;
        self.signs
            .find(sign)
            .is_some_and(|sign| signs.contains(sign.0 as usize))
    }

    fn known_category(&self, sort: &Sort) -> CategoryId {
        self.category_of(sort).unwrap_or(ANY)
    }

    /// A state of the form that is added next.
    fn add_state(&mut self, edges: Vec<Edge>, is_final: bool) -> usize {
        self.states.push(State {
            form: self.forms.len(),
            edges,
            is_final,
            next_signs: FixedBitSet::new(),
            takes_operand: false,
        });
        self.states.len() - 1
    }

    fn before_sign(&mut self, sign: &str, to: usize) -> usize {
        let edge = self.sign_edge(sign, to);
        self.add_state(vec![edge], false)
    }

    fn before_hole(&mut self, step: Step, hole: usize, to: usize) -> usize {
        self.add_state(vec![Edge { step, hole, to }], false)
    }

    fn sign_edge(&mut self, sign: &str, to: usize) -> Edge {
        let step = Step::Sign(self.signs.add(sign));
        Edge { step, hole: 0, to }
    }

    fn add_group(&mut self) {
        let end = self.add_state(Vec::new(), true);
        let close = self.before_sign(")", end);
        let inner = self.before_hole(Step::Phrase(Want::default()), 0, close);
        let start = self.before_sign("(", inner);
        self.forms.push(Form::built_in(FormKind::Group, start));
    }

    fn add_substitution(&mut self) {
        let end = self.add_state(Vec::new(), true);
        let close = self.before_sign("]", end);
        let replacement = Want {
            category: Some(REPLACEMENT),
            ..Want::default()
        };
        let replacement = self.before_hole(Step::Phrase(replacement), 2, close);
        let assign = self.before_sign(":=", replacement);
        let atom = self.before_hole(Step::Operand, 1, assign);
        let next_pair = self.sign_edge(",", atom);
        self.states[close].edges.push(next_pair);

        let open = self.before_sign("[", atom);
        let operand = Want {
            least_at_end: CLOSED,
            ..Want::default()
        };
        let start = self.before_hole(Step::Phrase(operand), 0, open);
        self.forms
            .push(Form::built_in(FormKind::Substitution, start));
    }

    /// The states are made from the end, so that each edge leads to one that exists.
    fn add_notation(&mut self, index: usize, notation: &Notation) {
        let mut next = self.add_state(Vec::new(), true);
        for (place, part) in notation.parts.iter().enumerate().rev() {
            next = match part {
                Part::Sign { text, .. } => self.before_sign(text, next),
                Part::Hole { index, .. } => self.add_hole(notation, place, *index, next),
            };
        }

        let first = notation.hole_at(notation.parts.first());
        let last = notation.hole_at(notation.parts.last());
        self.forms.push(Form {
            kind: FormKind::Notation(index),
            start: next,
            level: notation.level,
            is_infix: first
                .is_some_and(|it| it.sort == notation.sort && it.filling == Filling::One),
            starts_with_hole: first.is_some(),
            ends_with_hole: last.is_some(),
            leads_back: last.is_some_and(|it| self.can_end_in(it.written_sort(), &notation.sort)),
            is_pattern: notation.head.callee().is_none(),
            is_tuple: is_tuple(notation),
        });
    }

    /// The state before the hole `index`, which is the part at `place` of the template.
    fn add_hole(&mut self, notation: &Notation, place: usize, index: usize, next: usize) -> usize {
        let hole = &notation.holes[index];
        let step = if hole.is_binder {
            self.note_if_late(notation, place, index);
            Step::Binder
        } else {
            Step::Phrase(self.want(notation, place, hole))
        };
        if hole.filling == Filling::One {
            return self.before_hole(step, index, next);
        }

        let after_list = self.states[next].clone();
        let after_element = self.add_state(after_list.edges.clone(), after_list.is_final);
        let dots = self.before_sign("…", next);
        let ellipsis = self.signs.add("…");
        self.signs.add_spelling("...", ellipsis);
        let edge = |step, to| Edge {
            step,
            hole: index,
            to,
        };
        let elements = vec![edge(step, after_element), edge(Step::Rest, dots)];

        if let Filling::Separated { sign, .. } = &hole.filling {
            let after_sign = self.add_state(elements.clone(), false);
            let separator = self.sign_edge(sign, after_sign);
            self.states[after_element].edges.push(separator);
            self.add_state([elements, after_list.edges].concat(), after_list.is_final)
        } else {
            self.states[after_element].edges.extend(&elements);
            self.add_state(elements, false)
        }
    }

    fn want(&self, notation: &Notation, place: usize, hole: &Hole) -> Want {
        let mut want = Want {
            category: Some(self.known_category(hole.written_sort())),
            is_narrower: hole.sort != notation.sort,
            is_closed: hole.filling == Filling::Adjacent,
            ..Want::default()
        };
        if self.is_limited(notation, hole) {
            if place == 0 {
                want.least_at_end = notation.least_level_at(Grouping::Left);
            } else if place + 1 == notation.parts.len() {
                want.least_at_start = notation.least_level_at(Grouping::Right);
            }
        }
        if place > 0
            && notation
                .hole_at(notation.parts.get(place - 1))
                .is_some_and(|it| !it.is_binder)
        {
            want.avoids = Some(self.known_category(&notation.sort));
        }
        want
    }

    fn note_if_late(&mut self, notation: &Notation, place: usize, index: usize) {
        if !notation.holes[..index]
            .iter()
            .any(|it| it.binders.contains(&index))
        {
            return;
        }
        let hole = &notation.holes[index];
        let sign_at = |place: usize| match notation.parts.get(place) {
            Some(Part::Sign { text, .. }) if hole.filling == Filling::One => self.signs.find(text),
            _ => None,
        };
        self.late_binders.push(LateBinder {
            after: Vec::from_iter(sign_at(place - 1)),
            before: Vec::from_iter(sign_at(place + 1)),
            sort: hole.written_sort().clone(),
        });
    }

    /// Whether a phrase of sort `outer` can be one of sort `inner`, or end with one.
    fn can_end_in(&self, outer: &Sort, inner: &Sort) -> bool {
        let mut reached = vec![outer];
        let mut visited = 0;
        while let Some(&sort) = reached.get(visited) {
            if may_be_same(sort, inner) {
                return true;
            }
            for notation in self.notations.iter().filter(|it| it.sort == *sort) {
                if let Some(last) = notation.hole_at(notation.parts.last())
                    && !reached.contains(&last.written_sort())
                {
                    reached.push(last.written_sort());
                }
            }
            visited += 1;
        }
        false
    }

    /// Gives each category its forms and its infix signs.
    fn share_out_forms(&mut self) {
        for category in 0..self.categories.len() {
            let mut forms = Vec::new();
            let mut infix_signs = FixedBitSet::with_capacity(self.signs.count());
            let mut has_own_substitution = false;
            for (id, form) in self.forms.iter().enumerate() {
                let FormKind::Notation(index) = form.kind else {
                    forms.push(id);
                    continue;
                };
                let notation = &self.notations[index];
                if !self.admits(category, &notation.sort) {
                    continue;
                }
                forms.push(id);
                has_own_substitution |= is_spelled_as_substitution(notation);
                if let Some(Part::Sign { text, .. }) = notation.parts.get(1)
                    && form.is_infix
                    && text != "("
                {
                    infix_signs.extend(self.signs.find(text).map(|sign| sign.0 as usize));
                }
            }

            if has_own_substitution {
                forms.retain(|&form| self.forms[form].kind != FormKind::Substitution);
            }
            self.categories[category].forms = forms;
            self.categories[category].infix_signs = infix_signs;
        }
    }

    /// The signs that may come next in each state only grow, so this ends.
    fn find_next_signs(&mut self) {
        let no_signs = FixedBitSet::with_capacity(self.signs.count());
        let mut first_signs = vec![no_signs.clone(); self.categories.len()];
        loop {
            for state in &mut self.states {
                state.next_signs.clone_from(&no_signs);
                for edge in &state.edges {
                    match edge.step {
                        Step::Sign(sign) => state.next_signs.insert(sign.0 as usize),
                        Step::Phrase(want) => {
                            state
                                .next_signs
                                .union_with(&first_signs[want.category.unwrap_or(ANY)]);
                        }
                        Step::Binder | Step::Operand | Step::Rest => {}
                    }
                    state.takes_operand |= !matches!(edge.step, Step::Sign(_));
                }
            }

            let known = first_signs.clone();
            for (category, signs) in self.categories.iter().zip(&mut first_signs) {
                // What a substitution starts with is there already.
                let forms = category.forms.iter().map(|&form| &self.forms[form]);
                for form in forms.filter(|form| form.kind != FormKind::Substitution) {
                    signs.union_with(&self.states[form.start].next_signs);
                }
            }
            if first_signs == known {
                return;
            }
        }
    }
}

fn is_spelled_as_substitution(notation: &Notation) -> bool {
    let holes = notation
        .parts
        .iter()
        .map(|part| matches!(part, Part::Hole { .. }));
    holes.eq([true, false, true, false, true, false]) && notation.signs().eq(["[", ":=", "]"])
}

fn is_tuple(notation: &Notation) -> bool {
    let is_own_list =
        |hole: &Hole| hole.filling != Filling::One && *hole.written_sort() == notation.sort;
    notation.parts.len() == 3
        && notation.signs().eq(["(", ")"])
        && notation
            .hole_at(notation.parts.get(1))
            .is_some_and(is_own_list)
}

impl Form {
    fn built_in(kind: FormKind, start: usize) -> Form {
        let is_substitution = kind == FormKind::Substitution;
        Form {
            kind,
            start,
            level: CLOSED,
            is_infix: is_substitution,
            starts_with_hole: false,
            ends_with_hole: false,
            leads_back: false,
            is_pattern: !is_substitution,
            is_tuple: false,
        }
    }
}
