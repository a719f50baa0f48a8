//! A word that is a sign is no name.

use hir::Item;
use hir::body::ItemKind;
use hir::notation::Part;
use syntax::TextRange;
use syntax::notation::possible_names;

use super::{Refusal, Rename};

impl Rename<'_> {
    /// Refuses if a quotation in `item` would see a sign in the new name.
    pub(super) fn check_no_sign(&self, item: Item) -> Result<(), Refusal> {
        let new = &self.request.new.name;
        self.check_no_new_hole(item)?;
        let grammar = self.sema.grammar(item);
        let Some(sign) = grammar.signs.sign_in(new) else {
            return Ok(());
        };

        let sign = grammar.signs.text(sign);
        let reason = if sign == new {
            format!("`{new}` is a sign of a notation, and so no name")
        } else {
            format!("a quotation would split `{new}`, as `{sign}` is a sign of a notation")
        };
        let mut notations = grammar.notations.iter();
        let has_sign = |part: &Part| matches!(part, Part::Sign { text, .. } if text == sign);
        Err(match notations.find(|it| it.parts.iter().any(has_sign)) {
            Some(notation) => self.refusal(
                notation.item,
                self.sema.outline(notation.item).range,
                reason,
            ),
            None => Refusal::new(reason),
        })
    }

    /// In a template, a sign such as `in` or `λx` would become a hole, even if the notation has a
    /// mistake.
    fn check_no_new_hole(&self, item: Item) -> Result<(), Refusal> {
        let new = &self.request.new.name;
        let ItemKind::Notation(notation) = &self.sema.body(item).kind else {
            return Ok(());
        };
        let signs = notation.pieces.iter().filter(|it| it.variable.is_none());
        for sign in signs.filter(|_| self.request.symbol.decl().is_none()) {
            if possible_names(&sign.text).any(|word| word == new) {
                let reason = format!("`{}` is a sign of this notation", sign.text);
                return Err(self.refusal(item, sign.range, reason));
            }
        }
        Ok(())
    }

    /// Whether `name`, at `range`, would make a longer sign of the letter before it, as `et` would
    /// of the `λ` in `λx` if `λet` is one.
    pub(super) fn would_join_sign(&self, item: Item, range: TextRange, name: &str) -> bool {
        if !self.sema.outline(item).has_quotations {
            return false;
        }
        let before = &self.sema.text(item)[..range.start().into()];
        let letters = &before[before.trim_end_matches(char::is_alphabetic).len()..];
        let signs = &self.sema.grammar(item).signs;
        let mut ends = letters.char_indices().map(|(index, _)| &letters[index..]);
        ends.any(|end| signs.find(&format!("{end}{name}")).is_some())
    }
}
