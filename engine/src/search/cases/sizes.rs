//! The sizes at which a sort has a value.

use rustc_hash::FxHashMap;

use super::grammar::{FormId, Grammar, Kind};
use super::sorts::SortId;
use crate::deep;

/// An entry in a large table costs this much, in time and in memory.
const STEPS_TO_REMEMBER: u64 = 128;

/// The fields of a form, from one on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fields {
    pub(super) form: FormId,
    pub(super) from: u32,
}

/// What has been found out about sizes.
#[derive(Default)]
pub(super) struct Sizes {
    known: FxHashMap<(Fields, usize), bool>,
    /// The work so far.
    pub(super) steps: u64,
    /// Past this many steps, no answer can be trusted.
    pub(super) most_steps: u64,
}

impl Fields {
    pub(super) fn of(form: FormId) -> Fields {
        Fields { form, from: 0 }
    }

    pub(super) fn sorts(self, grammar: &Grammar) -> &[SortId] {
        &grammar.form(self.form).fields[self.from as usize..]
    }

    pub(super) fn rest(self) -> Fields {
        let from = self.from + 1;
        Fields { from, ..self }
    }
}

impl Sizes {
    pub(super) fn has_given_up(&self) -> bool {
        self.steps > self.most_steps
    }

    /// Whether `id` has a value of this size.
    pub(super) fn fits_sort(&mut self, grammar: &Grammar, id: SortId, size: usize) -> bool {
        self.steps += 1;
        let sort = grammar.sort(id);
        if sort.least.is_none_or(|least| size < least) || size > sort.most {
            return false;
        }
        match &sort.kind {
            Kind::Atom(_) | Kind::Int | Kind::String => true,
            // The names take up what the smallest body leaves.
            Kind::Binder { is_list: true, .. } => true,
            Kind::Binder { body, .. } => deep(|| self.fits_sort(grammar, *body, size)),
            Kind::Forms(forms) => forms.iter().any(|&it| self.fits_form(grammar, it, size)),
        }
    }

    pub(super) fn fits_form(&mut self, grammar: &Grammar, id: FormId, size: usize) -> bool {
        let form = grammar.form(id);
        if size <= form.least || size > form.most {
            return size == form.least;
        }
        self.fits_fields(grammar, Fields::of(id), size - form.build.size())
    }

    fn fits_fields(&mut self, grammar: &Grammar, fields: Fields, size: usize) -> bool {
        self.steps += 2;
        if let Some(&known) = self.known.get(&(fields, size)) {
            return known;
        }
        self.steps += STEPS_TO_REMEMBER;
        let fits = deep(|| self.next_share(grammar, fields, size, 0).is_some());
        self.known.insert((fields, size), fits);
        fits
    }

    /// The least size from `start` on that the first of `fields` can have, if all have `size`
    /// together.
    pub(super) fn next_share(
        &mut self,
        grammar: &Grammar,
        fields: Fields,
        size: usize,
        start: usize,
    ) -> Option<usize> {
        let (&first, others) = fields.sorts(grammar).split_first()?;
        let mut least_of_others: usize = 0;
        let mut most_of_others: usize = 0;
        for &other in others {
            least_of_others = least_of_others.saturating_add(grammar.least(other));
            most_of_others = most_of_others.saturating_add(grammar.sort(other).most);
        }
        self.steps += others.len() as u64;

        let least = grammar
            .least(first)
            .max(size.saturating_sub(most_of_others));
        let most = grammar
            .sort(first)
            .most
            .min(size.checked_sub(least_of_others)?);
        for share in least.max(start)..=most {
            if self.has_given_up() {
                return None;
            }
            if self.fits_sort(grammar, first, share)
                && (others.is_empty() || self.fits_fields(grammar, fields.rest(), size - share))
            {
                return Some(share);
            }
        }
        None
    }
}
