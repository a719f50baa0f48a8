//! An item's value, if it comes quickly enough to show as the user types.

use hir::Item;
use kernel::lambda::NormalForm;
use kernel::{Value, View};
use semantics::{Answer, Semantics, church_number, in_elsa_syntax};
use syntax::Language;

use super::describe::result_text;
use super::equivalents::{Equivalent, equivalent_constants};

/// The value of a definition, an `eval`, a `unify`, a `query` or a λ-term.
pub(crate) struct QuickValue {
    pub(crate) text: String,
    /// The value itself, if it is worth comparing with definitions.
    pub(crate) term: Option<Value>,
}

/// A normal form with more nodes is not compared with definitions.
const LARGEST_COMPARED: usize = 20_000;

impl QuickValue {
    /// The text has at most about `limit` bytes.
    pub(crate) fn of(sema: &Semantics, item: Item, limit: usize) -> Option<QuickValue> {
        match sema.outline(item).language {
            Language::Nom => of_nom(sema, item, limit),
            Language::Lam => of_lam(sema, item, limit),
        }
    }

    /// The number that this λ-term of `item` is the Church numeral of.
    pub(crate) fn number(&self, sema: &Semantics, item: Item) -> Option<u64> {
        let is_lam = sema.outline(item).language == Language::Lam;
        church_number(self.term.as_ref().filter(|_| is_lam)?)
    }

    /// The constants that `item` can name, and that have this value.
    pub(crate) fn equivalents(&self, sema: &Semantics, item: Item) -> Vec<Equivalent> {
        match &self.term {
            Some(term) => equivalent_constants(sema, item, &[term]),
            None => Vec::new(),
        }
    }
}

/// To the user a top-level `let` is one item, so an error in any binding keeps its body from
/// running.
pub(crate) fn ends_broken_let(sema: &Semantics, item: Item) -> bool {
    let place = sema.workspace().place(item);
    let entries = sema.file(place.file).entries();
    let index = place.index as usize;
    let Some(start) = entries[index].let_start else {
        return false;
    };

    let mut parts = entries[start as usize..=index].iter();
    !sema.body(item).is_constant() && parts.any(|it| sema.outline(it.item).error.is_some())
}

fn of_nom(sema: &Semantics, item: Item, limit: usize) -> Option<QuickValue> {
    let mut term = None;
    let text = match sema.outcome(item).answer.as_ref()? {
        Answer::Value(exact) => {
            if let View::Construct(_, [_, ..]) | View::Abstraction(..) | View::ListAbstraction(_) =
                exact.value.view()
            {
                term = Some(exact.value.clone());
            }
            result_text(sema, item, &exact.value, limit)
        }
        Answer::Text(text) if text.len() <= limit => text.clone(),
        Answer::Text(text) => format!("{}… (cut short)", &text[..text.floor_char_boundary(limit)]),
    };
    Some(QuickValue { text, term })
}

fn of_lam(sema: &Semantics, item: Item, limit: usize) -> Option<QuickValue> {
    let normal = sema.quick_normal_form(item)?;
    if ends_broken_let(sema, item) {
        return None;
    }

    let term = term_to_compare(normal);
    let mut text = normal.print(limit);
    if sema.outline(item).is_elsa {
        text = in_elsa_syntax(&text);
    }
    Some(QuickValue { text, term })
}

/// `normal` as a value, unless it is too large to compare with definitions.
pub(super) fn term_to_compare(normal: &NormalForm) -> Option<Value> {
    (normal.size() <= LARGEST_COMPARED).then(|| normal.to_term().as_value().clone())
}
