//! The notations that a file sees, compiled for the reader of quotations.
//!
//! Each notation is a *form*, and each form a small automaton over signs and holes. A *category* is
//! a sort that some hole wants, with the forms that may stand there.

mod automata;
mod categories;

use std::cmp::Reverse;
use std::sync::Arc;

use smol_str::SmolStr;
use syntax::notation::{PieceKind, SignId, Signs};

pub(super) use self::automata::{CLOSED, Edge, Form, FormKind, State, Step, Want};
pub(super) use self::categories::{ANY, Category, CategoryId};
use super::declared::{Filling, Notation, Part, notation_of};
use super::injections::{Injection, Routes, may_be_same};
use crate::body::ItemKind;
use crate::db::Db;
use crate::item::{Decl, Item, Notations};
use crate::outline::DeclKind;
use crate::sorts::Sort;

/// All that quotations in one file are read by, and values printed by.
#[derive(Default, PartialEq, Eq)]
pub struct Grammar {
    pub signs: Signs,
    /// The imported ones come first.
    pub notations: Vec<Notation>,
    /// The items that are sound alone, but cannot join the others, and why.
    pub rejected: Vec<(Item, String)>,
    injections: Vec<Arc<Injection>>,
    /// The signs of each declaration that has a mistake.
    broken: Vec<Vec<SmolStr>>,
    has_failed_import: bool,
    pub(super) categories: Vec<Category>,
    pub(super) forms: Vec<Form>,
    pub(super) states: Vec<State>,
    /// The binders that are written after a hole that they bind.
    pub(super) late_binders: Vec<LateBinder>,
}

/// The binder of a form such as `M where x = N`, by the signs that may be next to it.
#[derive(PartialEq, Eq)]
pub(super) struct LateBinder {
    /// Empty if anything may come before it.
    pub(super) after: Vec<SignId>,
    pub(super) before: Vec<SignId>,
    pub(super) sort: Sort,
}

/// The tables of a grammar grow with the square of this.
const MOST_NOTATIONS: usize = 1000;

#[salsa::tracked]
pub fn grammar_of(db: &dyn Db, notations: Notations) -> Grammar {
    let mut grammar = Grammar {
        has_failed_import: notations.has_failed_import(db),
        ..Grammar::default()
    };
    for &item in notations.items(db) {
        match notation_of(db, item) {
            Ok(notation) => grammar.admit(notation),
            Err(_) => grammar.note_broken(db, item),
        }
    }
    grammar.find_categories(db);
    grammar.build_automata();
    grammar
}

impl Grammar {
    /// The routes into `sort`.
    pub fn routes_into(&self, db: &dyn Db, sort: &Sort) -> Arc<Routes> {
        match self.category_of(sort) {
            Some(category) => self.categories[category].routes.clone(),
            None => Arc::new(Routes::into(db, &self.injections, sort)),
        }
    }

    /// The sorts that a substitution may put in the place of a variable.
    pub fn sorts_with_variables(&self) -> impl Iterator<Item = &Sort> {
        let categories = self.categories.iter();
        categories.filter(|it| it.has_variables).map(|it| &it.sort)
    }

    /// The sorts that the notations and their holes have.
    pub fn sorts(&self) -> impl Iterator<Item = &Sort> {
        self.categories.iter().map(|it| &it.sort)
    }

    /// The notations, but for injections, that may stand where `sort` is wanted.
    pub fn notations_for(&self, sort: &Sort) -> impl Iterator<Item = &Notation> {
        let forms = &self.categories[self.category_of(sort).unwrap_or(ANY)].forms;
        forms
            .iter()
            .filter_map(|&form| match self.forms[form].kind {
                FormKind::Notation(index) => Some(&self.notations[index]),
                FormKind::Group | FormKind::Substitution => None,
            })
    }

    /// Whether `text` may be right but for an import that fails, or a declaration with a mistake.
    pub(crate) fn may_lack_notation_for(&self, text: &str) -> bool {
        let is_spelled =
            |signs: &Vec<SmolStr>| signs.iter().all(|sign| text.contains(sign.as_str()));
        self.has_failed_import || self.broken.iter().any(is_spelled)
    }

    /// The functions and relations that have a notation with no sign that `text` lacks.
    pub(crate) fn callees_spelled_in(&self, text: &str) -> impl Iterator<Item = Decl> {
        let notations = self.notations.iter();
        let spelled = notations.filter(|it| it.signs().all(|sign| text.contains(sign.as_str())));
        spelled.filter_map(|it| it.head.callee())
    }

    /// The relation whose notation has the most signs in `text`, and the fewest that are not.
    pub(crate) fn likeliest_relation(&self, text: &str) -> Option<Decl> {
        let rated = self.notations.iter().filter_map(|notation| {
            let relation = notation
                .head
                .callee()
                .filter(|it| it.kind == DeclKind::Relation)?;
            let found = notation
                .signs()
                .filter(|sign| text.contains(sign.as_str()))
                .count();
            let lacking = notation.signs().count() - found;
            (found > 0).then_some(((Reverse(found), lacking), relation))
        });
        rated
            .min_by_key(|&(rating, _)| rating)
            .map(|(_, relation)| relation)
    }

    fn admit(&mut self, notation: &Notation) {
        let objection = if self.notations.len() == MOST_NOTATIONS {
            Some(format!("a file may see at most {MOST_NOTATIONS} notations"))
        } else {
            self.circle_through(notation)
        };
        if let Some(objection) = objection {
            return self.rejected.push((notation.item, objection));
        }

        for part in &notation.parts {
            match part {
                Part::Sign {
                    text,
                    is_letter: true,
                    ..
                } => self.signs.add_letter(text),
                Part::Sign { text, .. } => self.signs.add(text),
                Part::Hole { index, .. } => match &notation.holes[*index].filling {
                    Filling::Separated { sign, .. } => self.signs.add(sign),
                    Filling::One | Filling::Adjacent => continue,
                },
            };
        }
        if notation.is_injection() {
            self.injections.push(Arc::new(Injection::of(notation)));
        }
        self.notations.push(notation.clone());
    }

    /// What to say if `notation` would let a sort stand for itself. A template that is just a list
    /// counts, as that may have one element.
    fn circle_through(&self, notation: &Notation) -> Option<String> {
        let from = notation.only_hole()?.written_sort();
        let mut reached = vec![&notation.sort];
        let mut visited = 0;
        while let Some(&sort) = reached.get(visited) {
            if may_be_same(sort, from) {
                let sort = &notation.sort;
                return Some(format!(
                    "this lets `{from}` stand for `{sort}`, which stands for `{from}` already: \
                     injections may not form a circle"
                ));
            }
            for other in &self.notations {
                if other
                    .only_hole()
                    .is_some_and(|it| it.written_sort() == sort)
                    && !reached.contains(&&other.sort)
                {
                    reached.push(&other.sort);
                }
            }
            visited += 1;
        }
        None
    }

    fn note_broken(&mut self, db: &dyn Db, item: Item) {
        let ItemKind::Notation(written) = &item.body(db).kind else {
            return;
        };
        let signs = written.pieces.iter();
        let signs = signs.filter(|it| matches!(it.kind, PieceKind::Sign | PieceKind::Letter));
        let signs: Vec<SmolStr> = signs.map(|it| it.text.clone()).collect();
        if !signs.is_empty() {
            self.broken.push(signs);
        }
    }
}
