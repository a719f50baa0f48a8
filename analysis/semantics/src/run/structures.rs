//! Tells the engine's search what the values of each sort look like.

use engine::search::{SortId, Sorts, Structure, Variant};
use hir::Db;
use hir::sorts::{Head, Sort, variants};
use rustc_hash::FxHashMap;

use crate::naming::{kernel_atom_sort, kernel_constructor};

/// The sorts that the search has met, by number.
pub(super) struct Structures<'db> {
    db: &'db dyn Db,
    sorts: Vec<Sort>,
    ids: FxHashMap<Sort, SortId>,
}

impl<'db> Structures<'db> {
    /// The sorts that are `known` keep their numbers.
    pub(super) fn with(db: &'db dyn Db, known: &[Sort]) -> Structures<'db> {
        Structures {
            db,
            sorts: known.to_vec(),
            ids: known.iter().cloned().zip((0..).map(SortId)).collect(),
        }
    }

    pub(super) fn into_sorts(self) -> Vec<Sort> {
        self.sorts
    }

    pub(super) fn ids(&mut self, sorts: &[Sort]) -> Vec<SortId> {
        sorts.iter().map(|sort| self.id(sort)).collect()
    }

    pub(super) fn sort(&self, id: SortId) -> &Sort {
        &self.sorts[id.0]
    }

    pub(super) fn id(&mut self, sort: &Sort) -> SortId {
        if let Some(&id) = self.ids.get(sort) {
            return id;
        }

        let id = SortId(self.sorts.len());
        self.sorts.push(sort.clone());
        self.ids.insert(sort.clone(), id);
        id
    }

    fn data(&mut self, sort: &Sort) -> Structure {
        let mut all = Vec::new();
        for variant in variants(self.db, sort) {
            all.push(Variant {
                constructor: kernel_constructor(self.db, variant.constructor),
                fields: self.ids(&variant.fields),
            });
        }
        Structure::Data(all)
    }
}

impl Sorts for Structures<'_> {
    fn structure(&mut self, id: SortId) -> Structure {
        let sort = self.sorts[id.0].clone();
        let parts = sort.arguments();
        let no_values = Structure::Data(Vec::new());

        match sort.head() {
            Head::Atom(_) => kernel_atom_sort(&sort).map_or(no_values, Structure::Atom),
            Head::Bool => Structure::Bool,
            Head::Int => Structure::Int,
            Head::String => Structure::String,
            Head::Abstraction => match kernel_atom_sort(&parts[0]) {
                Some(binder) => Structure::Abstraction {
                    binder,
                    body: self.id(&parts[1]),
                },
                None => no_values,
            },
            Head::ListAbstraction => match kernel_atom_sort(&parts[0]) {
                Some(binders) => Structure::ListAbstraction {
                    binders,
                    body: self.id(&parts[1]),
                },
                None => no_values,
            },
            Head::Tuple => Structure::Tuple(self.ids(parts)),
            Head::List => Structure::List {
                element: self.id(&parts[0]),
            },
            Head::Data(..) | Head::Option => self.data(&sort),
            Head::Error | Head::Function | Head::Parameter(..) | Head::Variable(_) => no_values,
        }
    }
}
