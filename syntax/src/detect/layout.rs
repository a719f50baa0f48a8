//! Whether only `;` ends an item, or the first column does too.

use rowan::TextSize;

use super::free_names::Scope;
use crate::ast::{AstNode, LamItem};
use crate::dialect::{Dialect, Unindented};
use crate::grammar::parse_file;

/// What comes of reading a file with one layout.
struct Reading {
    /// Where its free names are, in order.
    free: Vec<TextSize>,
    errors: usize,
    definitions_end_in_semicolons: bool,
    terms_end_in_semicolons: bool,
}

/// Lines need no indent if every definition ends in `;`, and that reading binds a name which the
/// first column would leave free. Bare terms follow suit, if they look the same.
pub(super) fn unindented(dialect: &Dialect, text: &str) -> Unindented {
    let read = |unindented: Unindented| {
        let mut dialect = dialect.clone();
        dialect.unindented = unindented;
        Reading::new(&dialect, text)
    };

    let definitions = read(Unindented::Definitions);
    if !definitions.definitions_end_in_semicolons
        || !definitions.binds_more_than(&read(Unindented::None))
    {
        return Unindented::None;
    }

    let all = read(Unindented::DefinitionsAndTerms);
    let is_no_worse = all.errors <= definitions.errors && !definitions.binds_more_than(&all);
    if is_no_worse && (all.terms_end_in_semicolons || all.binds_more_than(&definitions)) {
        Unindented::DefinitionsAndTerms
    } else {
        Unindented::Definitions
    }
}

impl Reading {
    fn new(dialect: &Dialect, text: &str) -> Reading {
        let mut reading = Reading {
            free: Vec::new(),
            errors: 0,
            definitions_end_in_semicolons: true,
            terms_end_in_semicolons: true,
        };
        let mut scope = Scope::default();
        for (start, tree) in parse_file(dialect, text) {
            let free = scope.read(&tree).into_iter();
            reading.free.extend(free.map(|offset| start + offset));
            reading.errors += usize::from(tree.error().is_some());

            match LamItem::cast(tree.root()).filter(|item| item.semicolon().is_none()) {
                Some(LamItem::DefinitionItem(_)) => reading.definitions_end_in_semicolons = false,
                Some(LamItem::TermItem(_) | LamItem::LetBodyItem(_)) => {
                    reading.terms_end_in_semicolons = false;
                }
                _ => {}
            }
        }
        reading
    }

    /// A name that an error hides is not free, and so more errors prove nothing.
    fn binds_more_than(&self, other: &Reading) -> bool {
        let is_bound = |name: &TextSize| self.free.binary_search(name).is_err();
        self.errors <= other.errors && other.free.iter().any(is_bound)
    }
}
