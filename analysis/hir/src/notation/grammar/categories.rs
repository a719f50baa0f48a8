//! The sorts that holes want, and what may stand for each.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Grammar;
use crate::db::Db;
use crate::notation::injections::{Routes, may_be_same, variable_constructors};
use crate::sorts::Sort;

/// An index of the grammar's categories.
pub(in crate::notation) type CategoryId = usize;

/// Where no sort is expected.
pub(in crate::notation) const ANY: CategoryId = 0;

/// After the `:=` of a substitution.
pub(super) const REPLACEMENT: CategoryId = 1;

/// A sort that a hole wants.
#[derive(PartialEq, Eq)]
pub(in crate::notation) struct Category {
    pub(in crate::notation) sort: Sort,
    pub(super) routes: Arc<Routes>,
    pub(super) has_variables: bool,
    /// The forms that may stand there: those of this sort, and of any that is injected into it.
    pub(in crate::notation) forms: Vec<usize>,
    /// The signs that follow the first hole in its infix and postfix forms, but for `(`.
    pub(in crate::notation) infix_signs: FixedBitSet,
}

impl Category {
    /// Whether a value of `sort` may stand here.
    pub(in crate::notation) fn takes(&self, sort: &Sort) -> bool {
        may_be_same(&self.sort, sort) || self.routes.from(sort).next().is_some()
    }
}

impl Grammar {
    pub(in crate::notation) fn category_of(&self, sort: &Sort) -> Option<CategoryId> {
        if sort.is_open() {
            return Some(ANY);
        }
        self.categories.iter().position(|it| it.sort == *sort)
    }

    /// That of `sort`, or else that of a generic call which can give it.
    pub(in crate::notation) fn nearest_category(&self, sort: &Sort) -> Option<CategoryId> {
        let is_instance = |it: &Category| !it.sort.is_open() && may_be_same(&it.sort, sort);
        self.category_of(sort)
            .or_else(|| self.categories.iter().position(is_instance))
    }

    pub(super) fn find_categories(&mut self, db: &dyn Db) {
        let open = Sort::parameter(0, "_");
        self.categories = vec![self.category(db, &open), self.category(db, &open)];

        let mut sorts = Vec::new();
        for notation in &self.notations {
            sorts.push(notation.sort.clone());
            sorts.extend(notation.holes.iter().map(|it| it.written_sort().clone()));
        }
        for sort in sorts {
            if self.category_of(&sort).is_none() {
                self.categories.push(self.category(db, &sort));
            }
        }
    }

    /// Whether a form of `sort` may stand in `category`.
    pub(super) fn admits(&self, category: CategoryId, sort: &Sort) -> bool {
        if category == REPLACEMENT {
            let mut categories = self.categories.iter();
            return categories.any(|it| it.has_variables && it.takes(sort));
        }
        self.categories[category].takes(sort)
    }

    fn category(&self, db: &dyn Db, sort: &Sort) -> Category {
        Category {
            sort: sort.clone(),
            routes: Arc::new(Routes::into(db, &self.injections, sort)),
            has_variables: !variable_constructors(db, sort).is_empty(),
            forms: Vec::new(),
            infix_signs: FixedBitSet::new(),
        }
    }
}
