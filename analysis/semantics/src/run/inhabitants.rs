//! Whether a sort has any values, and whether it has infinitely many. Values are finite trees, so
//! `data Stream = More(Stream)` has none.

use hir::Db;
use hir::sorts::{Head, Sort, variants};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::deep;

/// A sort that holds itself at ever larger arguments has no end of parts. Those past this many are
/// taken to have values.
const MOST_SORTS: usize = 512;

/// What has been found out so far.
pub(super) struct Inhabitants<'db> {
    db: &'db dyn Db,
    has_values: FxHashMap<Sort, bool>,
    is_endless: FxHashMap<Sort, bool>,
}

impl<'db> Inhabitants<'db> {
    pub(super) fn new(db: &'db dyn Db) -> Inhabitants<'db> {
        Inhabitants {
            db,
            has_values: FxHashMap::default(),
            is_endless: FxHashMap::default(),
        }
    }

    pub(super) fn has_values(&mut self, sort: &Sort) -> bool {
        if let Some(&known) = self.has_values.get(sort) {
            return known;
        }

        let mut open: Vec<(Sort, Vec<Vec<Sort>>)> = Vec::new();
        let mut seen = FxHashSet::from_iter([sort.clone()]);
        let mut unvisited = vec![sort.clone()];
        while let Some(next) = unvisited.pop() {
            let forms = self.forms(&next);
            if forms.iter().any(Vec::is_empty) || open.len() == MOST_SORTS {
                self.has_values.insert(next, true);
                continue;
            }
            let parts = forms
                .iter()
                .flatten()
                .filter(|&it| !self.has_values.contains_key(it));
            unvisited.extend(parts.filter(|&it| seen.insert(it.clone())).cloned());
            open.push((next, forms));
        }

        // The least solution: a sort has values once all the parts of some form have.
        while let Some(index) = open
            .iter()
            .rposition(|(_, forms)| forms.iter().any(|it| self.are_known_to_have_values(it)))
        {
            self.has_values.insert(open.remove(index).0, true);
        }
        self.has_values
            .extend(open.into_iter().map(|(sort, _)| (sort, false)));
        self.has_values[sort]
    }

    fn are_known_to_have_values(&self, sorts: &[Sort]) -> bool {
        sorts
            .iter()
            .all(|it| self.has_values.get(it) == Some(&true))
    }

    /// A sort parameter may have few values, so it counts as not endless.
    pub(super) fn is_endless(&mut self, sort: &Sort) -> bool {
        if let Some(&known) = self.is_endless.get(sort) {
            return known;
        }
        // A sort that is met again on the way down holds itself.
        self.is_endless.insert(sort.clone(), true);
        let is_endless = match (sort.head(), sort.arguments()) {
            (Head::Atom(_) | Head::Int | Head::String | Head::Variable(_), _) => true,
            (Head::List, [inner]) | (Head::ListAbstraction, [_, inner]) => self.has_values(inner),
            _ if self.is_endless.len() > MOST_SORTS * MOST_SORTS => true,
            _ => self.has_endless_part(sort),
        };
        self.is_endless.insert(sort.clone(), is_endless);
        is_endless
    }

    fn has_endless_part(&mut self, sort: &Sort) -> bool {
        let mut forms = self.forms(sort);
        forms.retain(|parts| parts.iter().all(|it| self.has_values(it)));
        forms
            .iter()
            .flatten()
            .any(|part| deep(|| self.is_endless(part)))
    }

    /// The sorts of the parts, for each way to make a value. One way is enough if it has no parts.
    fn forms(&self, sort: &Sort) -> Vec<Vec<Sort>> {
        match sort.head() {
            Head::Data(..) | Head::Option => variants(self.db, sort)
                .into_iter()
                .map(|it| it.fields)
                .collect(),
            Head::Tuple => vec![sort.arguments().to_vec()],
            Head::Abstraction | Head::ListAbstraction => vec![sort.arguments()[1..].to_vec()],
            _ => vec![Vec::new()],
        }
    }
}
