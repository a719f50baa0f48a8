//! The numbers and strings that a property mentions, itself or through definitions.

use engine::search::{Literals, Mentioned};
use hir::body::{Expr, Literal, Pattern};
use hir::{Db, Item, Link, Linked};
use rustc_hash::FxHashSet;

const MOST_ITEMS_READ: usize = 256;

/// What one item writes, without the places, so that a change of layout starts no search.
#[derive(PartialEq, Eq)]
struct Written {
    literals: Vec<Literal>,
    definitions: Vec<Item>,
}

pub(super) fn literals_in_reach(db: &dyn Db, property: Item) -> Mentioned {
    let mut found = Mentioned::default();
    let mut nearest_first = vec![property];
    let mut seen = FxHashSet::from_iter([property]);

    for index in 0..MOST_ITEMS_READ {
        let Some(&item) = nearest_first.get(index) else {
            break;
        };
        let written = mentioned(db, item);
        for &definition in &written.definitions {
            if seen.insert(definition) {
                nearest_first.push(definition);
            }
        }

        if item == property {
            add(&mut found.own, &written.literals);
        } else {
            add(&mut found.borrowed, &written.literals);
        }
    }
    found
}

fn add(found: &mut Literals, literals: &[Literal]) {
    for literal in literals {
        match literal {
            Literal::Int(number) => found.numbers.push(*number),
            Literal::String(text) => found.strings.push(text.to_string()),
            Literal::Bool(_) => {}
        }
    }
}

#[salsa::tracked]
fn mentioned(db: &dyn Db, item: Item) -> Written {
    let body = item.body(db);
    let mut literals = Vec::new();
    for expr in body.exprs.values() {
        if let Expr::Literal(literal) = &expr.kind {
            literals.push(literal.clone());
        }
    }
    for pattern in body.patterns.values() {
        if let Pattern::Literal(literal) = &pattern.kind {
            literals.push(literal.clone());
        }
    }

    let decls = Linked::new(db, item).links.values().filter_map(Link::decl);
    let definitions = decls.filter(|decl| decl.is_definition());
    let rules = item.rules(db).iter().copied();
    Written {
        literals,
        definitions: definitions.map(|decl| decl.item).chain(rules).collect(),
    }
}
