//! The numbers and strings that a property mentions. Code treats these specially, so they are worth trying.

use rustc_hash::FxHashSet;

use super::shapes::Shapes;
use crate::body::{Expr, Literal, Pattern};
use crate::db::{Db, Item, Linked};

/// How many of each kind are taken from the definitions that the property uses. Its own are all taken.
const MOST_BORROWED: usize = 16;
const MOST_ITEMS_READ: usize = 256;

#[derive(Default)]
pub(super) struct Literals {
    pub(super) numbers: Vec<i64>,
    pub(super) strings: Vec<String>,
}

/// What an item mentions, without the places, so that a change of layout starts no search.
#[derive(PartialEq, Eq)]
struct Mentioned {
    literals: Vec<Literal>,
    definitions: Vec<Item>,
}

impl Literals {
    /// Those of `property` and of the definitions that it uses, nearest first, as far as `shapes` have room for them.
    /// Each number brings its neighbours.
    pub(super) fn of(db: &dyn Db, property: Item, shapes: &Shapes<'_>) -> Literals {
        let [has_numbers, has_strings] = [shapes.has_numbers(), shapes.has_strings()];
        if !has_numbers && !has_strings {
            return Literals::default();
        }
        let mut items = vec![property];
        let mut seen = FxHashSet::from_iter([property]);
        let mut found = Literals::default();
        let mut taken = FxHashSet::default();
        for index in 0..MOST_ITEMS_READ {
            let Some(&item) = items.get(index) else { break };
            let mentioned = mentioned(db, item);
            items.extend(
                mentioned
                    .definitions
                    .iter()
                    .filter(|&&other| seen.insert(other)),
            );
            let has_room = |count: usize| item == property || count < MOST_BORROWED;
            for literal in mentioned
                .literals
                .iter()
                .filter(|&literal| taken.insert(literal))
            {
                match literal {
                    Literal::Int(number)
                        if has_numbers
                            && number.unsigned_abs() > 1
                            && has_room(found.numbers.len()) =>
                    {
                        found.numbers.push(*number);
                    }
                    Literal::String(text) if has_strings && has_room(found.strings.len()) => {
                        found.strings.push(text.to_string())
                    }
                    _ => {}
                }
            }
        }

        let neighbours = found
            .numbers
            .iter()
            .flat_map(|number| [number.checked_add(1), number.checked_sub(1)]);
        let neighbours: Vec<i64> = neighbours
            .flatten()
            .filter(|number| number.unsigned_abs() > 1)
            .collect();
        let mut numbers: FxHashSet<i64> = found.numbers.iter().copied().collect();
        found.numbers.extend(
            neighbours
                .into_iter()
                .filter(|&number| numbers.insert(number)),
        );
        found
    }

    /// Whether any has a size above 1.
    pub(super) fn has_large(&self) -> bool {
        !self.numbers.is_empty() || self.large_strings().next().is_some()
    }

    pub(super) fn large_strings(&self) -> impl Iterator<Item = &str> {
        self.strings
            .iter()
            .map(String::as_str)
            .filter(|text| text.chars().nth(1).is_some())
    }
}

#[salsa::tracked]
fn mentioned(db: &dyn Db, item: Item) -> Mentioned {
    let linked = Linked::new(db, item);
    let mut literals = Vec::new();
    for expr in &linked.body.exprs {
        if let Expr::Literal(literal) = &expr.kind {
            literals.push(literal.clone());
        }
    }
    for pattern in &linked.body.patterns {
        if let Pattern::Literal(literal) = &pattern.kind {
            literals.push(literal.clone());
        }
    }
    let definitions = linked
        .links
        .iter()
        .filter_map(|link| link.decl())
        .filter(|decl| decl.is_definition());
    Mentioned {
        literals,
        definitions: definitions.map(|decl| decl.item).collect(),
    }
}
