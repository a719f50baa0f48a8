//! Gives a hole its outermost form, at random.

use fastrand::Rng;
use kernel::{Atom, AtomSort};
use smallvec::SmallVec;

use super::Quick;
use super::terms::{Hole, Term};
use crate::search::SortId;
use crate::search::cases::{FormId, Grammar, Kind, Text};
use crate::search::chance::{index_below, one_in, one_of};

const STEPS_TO_FILL: u64 = 30;

/// The weight of a form that suits its hole, and of an atom that is bound around one.
const LIKELY: u32 = 64;

/// No form is drawn whose smallest value is more than this too large for its hole.
const MOST_OVERFLOW: u32 = 24;

/// The weights of the options for one hole.
type Weights = SmallVec<[u32; 16]>;

/// The options with which one hole has been filled in vain, as bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Tried(u64);

impl Tried {
    /// Picks an option that has not been tried, if any of those has a weight.
    fn draw(&mut self, weights: &mut [u32], rng: &mut Rng) -> Option<usize> {
        let bit = |index: usize| 1_u64.checked_shl(index as u32).unwrap_or(0);
        let mut total = 0;
        for (index, weight) in weights.iter_mut().enumerate() {
            if self.0 & bit(index) == 0 {
                total += *weight;
            }
            *weight = total;
        }
        let drawn = rng.u32(..total.max(1));
        let index = weights.iter().position(|&so_far| drawn < so_far)?;
        self.0 |= bit(index);
        Some(index)
    }
}

impl Quick<'_, '_> {
    /// False if all its forms have been `tried`. Its parts are new holes.
    pub(super) fn fill(&mut self, term: Term, tried: &mut Tried, rng: &mut Rng) -> bool {
        self.heap.steps += STEPS_TO_FILL;
        let value = self.random_layer(self.heap.hole(term), tried, rng);
        if let Some(value) = value {
            self.heap.fill(term, value);
        }
        value.is_some()
    }

    fn random_layer(&mut self, hole: Hole, tried: &mut Tried, rng: &mut Rng) -> Option<Term> {
        let grammar = self.grammar;
        match grammar.sort(hole.sort).kind {
            Kind::Atom(sort) => self.random_atom(hole, sort, tried, rng),
            Kind::Int => Some(self.heap.int(random_number(grammar, rng))),
            Kind::String => {
                let text = grammar.text(random_text(grammar, rng));
                Some(self.heap.string(text.as_str().into()))
            }
            Kind::Binder {
                atoms,
                body,
                is_list,
            } => {
                let count = if is_list {
                    rng.u32(..=2 + hole.room / 4)
                } else {
                    1
                };
                let (binders, inner) = self.under_new_binders(hole, atoms, count as usize);
                let body = self.hole_within(inner, body, hole.room);
                Some(self.bind(&binders, body, is_list))
            }
            Kind::Forms(ref forms) => {
                self.heap.steps += 2 * forms.len() as u64;
                let mut weights: Weights =
                    forms.iter().map(|&it| self.weight_of(it, hole)).collect();
                let form = forms[tried.draw(&mut weights, rng)?];
                Some(self.random_node(form, hole, rng))
            }
        }
    }

    /// Forms that fit the room are the likeliest. Others must be so rare that filling comes to an end.
    fn weight_of(&self, id: FormId, hole: Hole) -> u32 {
        let grammar = self.grammar;
        let fields = &grammar.form(id).fields;
        let weight = match excess(grammar, id, hole.sort).saturating_sub(hole.room) {
            0 if hole.room == 0 || fields.iter().any(|&it| grammar.sort(it).can_grow()) => LIKELY,
            0 => LIKELY / 4,
            1..MOST_OVERFLOW => LIKELY / 32,
            _ => 0,
        };

        // A variable is of most use where there is a binder for it.
        let [only] = fields[..] else {
            return weight;
        };
        match grammar.sort(only).kind {
            Kind::Atom(sort) if self.bound_atoms(hole, sort).next().is_some() => weight * 5 / 2,
            Kind::Atom(_) => weight / 2,
            _ => weight,
        }
    }

    /// The room that the form leaves is shared out among its fields, and most of it among those that
    /// can hold more of the same.
    fn random_node(&mut self, id: FormId, hole: Hole, rng: &mut Rng) -> Term {
        let grammar = self.grammar;
        let fields = &grammar.form(id).fields;
        let share_of = |&field: &SortId| match grammar.sort(field) {
            sort if !sort.can_grow() => 0,
            _ if grammar.leads_back(field, hole.sort) => 4 * rng.u32(1..16),
            _ => rng.u32(1..16),
        };
        let shares: Weights = fields.iter().map(share_of).collect();

        let mut total: u32 = shares.iter().sum();
        let mut left = hole.room.saturating_sub(excess(grammar, id, hole.sort));
        let mut holes: SmallVec<[Term; 4]> = SmallVec::new();
        for (&field, share) in fields.iter().zip(shares) {
            let room = (left * share + total / 2).checked_div(total).unwrap_or(0);
            left -= room;
            total -= share;
            holes.push(self.hole_within(hole, field, room));
        }
        self.build(self.program.form_heads[id.0 as usize], &holes)
    }

    fn random_atom(
        &mut self,
        hole: Hole,
        sort: AtomSort,
        tried: &mut Tried,
        rng: &mut Rng,
    ) -> Option<Term> {
        let grammar = self.grammar;
        if grammar.supplies.contains(&sort) && one_in(5, rng) {
            let number = random_number(grammar, rng).unsigned_abs();
            return Some(self.heap.named_atom(Atom::supply(number, sort)));
        }

        let index = grammar.index_of_atoms(sort);
        let mut options: SmallVec<[(Term, u32); 16]> = SmallVec::new();
        options.extend(self.bound_atoms(hole, sort).map(|it| (it, LIKELY)));
        options.extend(self.free.declared[index].iter().map(|&it| (it, LIKELY / 8)));
        let invented = (0..).zip(&self.free.invented[index]);
        options.extend(invented.map(|(rank, &it)| (it, (LIKELY / 8) >> rank)));
        self.heap.steps += options.len() as u64;

        // Every hole must get some value in the end, even one that should hold no atom.
        let is_allowed = |atom: Term| self.heap.atoms(atom).meets(hole.atoms);
        if options.iter().any(|&(atom, _)| is_allowed(atom)) {
            options.retain(|&mut (atom, _)| is_allowed(atom));
        }
        let mut weights: Weights = options.iter().map(|&(_, weight)| weight).collect();
        Some(options[tried.draw(&mut weights, rng)?].0)
    }

    fn bound_atoms(&self, hole: Hole, sort: AtomSort) -> impl Iterator<Item = Term> {
        let bound = self.atoms_in_scope(hole.scope);
        bound.filter(move |&it| self.heap.sort_of_atom(it) == sort)
    }
}

/// How much larger than the smallest value of `sort` the smallest of this form is.
fn excess(grammar: &Grammar, form: FormId, sort: SortId) -> u32 {
    let excess = grammar.form(form).least - grammar.least(sort);
    excess.try_into().unwrap_or(u32::MAX)
}

/// Most often a small one, or else one that is mentioned, or near that or its opposite.
fn random_number(grammar: &Grammar, rng: &mut Rng) -> i64 {
    match (rng.u8(..16), one_of(&grammar.literals.numbers, rng)) {
        (0..3, Some(&mentioned)) => mentioned,
        (3, Some(&mentioned)) => {
            let near = mentioned.saturating_add(rng.i64(-3..=3));
            if one_in(3, rng) {
                near.saturating_neg()
            } else {
                near
            }
        }
        (4, _) => rng.i64(-20..=100),
        (5..8, _) => rng.i64(-3..=5),
        _ => rng.i64(0..=2),
    }
}

fn random_text(grammar: &Grammar, rng: &mut Rng) -> Text {
    let mentioned = grammar.literals.strings.len();
    if mentioned > 0 && rng.bool() {
        return Text::Mentioned(index_below(mentioned, rng) as u32);
    }
    let length = rng.u32(..3);
    let bits = rng.u32(..1 << length);
    Text::Word { bits, length }
}
