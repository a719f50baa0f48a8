//! Prints values and judgements in the notation of one file.

use hir::notation::{Grammar, grammar_of};
use hir::sorts::{Sort, signature};
use hir::{Db, Item, Linked};
use kernel::{Atom, Printer, Value};

use super::choice::{Medium, Speller};
use super::of_value::ValueTerms;
use super::piece::{Formula, Piece};
use super::term::{Kind, TermId};
use super::writer::Writer;
use crate::settings::prints_plain;

/// Prints values. One printer gives different atoms different names, across all that it prints.
pub struct ValuePrinter<'a> {
    db: &'a dyn Db,
    grammar: &'a Grammar,
    names: Printer<'a>,
    limit: usize,
}

/// A larger value is printed with constructors, which takes far less memory.
const MOST_NODES: usize = 1_000_000;

const SOURCE: Medium = Medium::Source {
    trusts_variables: false,
};

impl<'a> ValuePrinter<'a> {
    /// For the file of `item`. It cuts each value short, and says so, after about `limit` bytes.
    pub(crate) fn new(db: &'a dyn Db, item: Item, limit: usize) -> ValuePrinter<'a> {
        ValuePrinter {
            db,
            grammar: grammar_of(db, item.notations(db)),
            names: Printer::new(limit),
            limit,
        }
    }

    /// See [`Printer::with_declared`].
    pub fn with_declared(self, declared: impl Fn(&str) -> Option<Atom> + 'a) -> ValuePrinter<'a> {
        let names = self.names.with_declared(declared);
        ValuePrinter { names, ..self }
    }

    /// The text of `value`. Without its `sort`, a list or a tuple in it may miss its notation.
    pub fn print(&mut self, value: &Value, sort: Option<&Sort>) -> String {
        if self.is_plain(std::slice::from_ref(value)) {
            return self.names.print(value);
        }
        let room = self.room();
        let mut terms = ValueTerms::new(self.db, self.grammar);
        let term = terms.whole(&mut self.names, value, sort, room);
        self.text(&terms, term, self.limit)
            .unwrap_or_else(|| self.names.print(value))
    }

    /// The text of a call of `relation`.
    pub(crate) fn judgement(&mut self, relation: Item, arguments: &[Value]) -> String {
        if !self.is_plain(arguments) {
            let (terms, call) = self.call(relation, arguments, self.room());
            if let Some(text) = self.text(&terms, call, self.limit.saturating_mul(arguments.len()))
            {
                return text;
            }
        }
        let arguments: Vec<String> = arguments.iter().map(|it| self.names.print(it)).collect();
        format!(
            "{}({})",
            relation.outline(self.db).name(),
            arguments.join(", ")
        )
    }

    /// `value` for a document. A `…` stands for what is past `limit` nodes.
    pub fn formula(&mut self, value: &Value, sort: Option<&Sort>) -> Formula {
        let mut terms = ValueTerms::new(self.db, self.grammar);
        let term = terms.whole(&mut self.names, value, sort, self.limit);
        self.write(&terms, term, Medium::Paper)
    }

    /// A λ-term for a document.
    pub fn lambda_formula(&mut self, term: &Value) -> Formula {
        let mut terms = ValueTerms::new(self.db, self.grammar);
        self.names.name_free_atoms(term);
        terms.room = self.limit;
        let term = terms.lambda(&mut self.names, term);
        self.write(&terms, term, Medium::Paper)
    }

    /// A call of `relation` for a document.
    pub(crate) fn judgement_formula(&mut self, relation: Item, arguments: &[Value]) -> Formula {
        let (terms, call) = self.call(relation, arguments, self.limit);
        self.write(&terms, call, Medium::Paper)
    }

    /// Gives the free atoms of `value` their names, ahead of those that are printed later.
    pub(crate) fn name_free_atoms(&mut self, value: &Value) {
        self.names.name_free_atoms(value);
    }

    fn is_plain(&self, values: &[Value]) -> bool {
        self.grammar.notations.is_empty()
            || prints_plain(self.db)
            || (self.limit > MOST_NODES && values.iter().any(|it| it.size() > MOST_NODES as u128))
    }

    /// Few nodes print as nothing, so this is more than the limit shows.
    fn room(&self) -> usize {
        self.limit.saturating_mul(4)
    }

    fn call(
        &mut self,
        relation: Item,
        arguments: &[Value],
        room: usize,
    ) -> (ValueTerms<'a>, TermId) {
        let mut terms = ValueTerms::new(self.db, self.grammar);
        let sorts = signature(self.db, relation).parameters.iter();
        let each = |(value, sort)| terms.whole(&mut self.names, value, Some(sort), room);
        let call = Kind::Call {
            arguments: arguments.iter().zip(sorts).map(each).collect(),
            callee: Some(Linked::new(self.db, relation).own(0)),
            name: relation.outline(self.db).name().into(),
        };
        let call = terms.terms.add(call, Some(&Sort::bool()));
        (terms, call)
    }

    /// None if it has no notation anywhere.
    fn text(&self, terms: &ValueTerms<'_>, term: TermId, limit: usize) -> Option<String> {
        let pieces = self.write(terms, term, SOURCE);
        if pieces.iter().all(|it| it.text != "`") {
            return None;
        }
        let mut text = Piece::join(&pieces);
        if text.len() > limit || terms.is_cut {
            text.truncate(text.floor_char_boundary(limit));
            text += "… (cut short)";
        }
        Some(text)
    }

    fn write(&self, terms: &ValueTerms<'_>, term: TermId, medium: Medium) -> Formula {
        let mut writer = Writer::new(Speller {
            db: self.db,
            grammar: self.grammar,
            terms: &terms.terms,
            medium,
        });
        writer.is_checked = !terms.is_cut;
        writer.write(term)
    }
}
