//! Takes text out of an item and puts text in, with the brackets and spaces that it needs.

use hir::body::{Expr, ExprId, LocalId, Slot};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use syntax::Level;
use syntax::print::Fragment;
use syntax::{Language, TextRange, TextSize, TokenKind};

use super::Site;
use crate::edit::TextEdit;

impl Site<'_> {
    pub(crate) fn edit(&self, range: TextRange, text: impl Into<SmolStr>) -> TextEdit {
        TextEdit::new(range + self.start, text)
    }

    pub(crate) fn insert(&self, offset: TextSize, text: impl Into<SmolStr>) -> TextEdit {
        self.edit(TextRange::empty(offset), text)
    }

    /// Puts a new item before this one and its documentation.
    pub(crate) fn insert_item(&self, item: &str) -> TextEdit {
        let above = &self.text[..self.range().start().into()];
        let mut offset = above.len() - above.trim_start_matches('\u{feff}').len();
        let mut is_blank_line = true;
        for token in syntax::lex(self.language(), above) {
            if above[..token.end].ends_with(['\n', '\r']) {
                if is_blank_line {
                    offset = token.end;
                }
                is_blank_line = true;
            } else if token.kind == TokenKind::Comment {
                is_blank_line = false;
            }
        }

        self.insert(
            TextSize::new(offset as u32),
            format!("{item}{}", self.newline()),
        )
    }

    /// The text of `expr`.
    pub(crate) fn fragment(&self, expr: ExprId) -> Fragment {
        self.edited_fragment(expr, Vec::new())
    }

    /// The text of `expr` after `edits`, which lie inside it.
    pub(crate) fn edited_fragment(&self, expr: ExprId, mut edits: Vec<TextEdit>) -> Fragment {
        let range = self.body[expr].range;
        for edit in &mut edits {
            edit.range -= self.start + range.start();
        }
        edits.sort_by_key(|edit| edit.range.start());

        let start = self.missing_start(expr).unwrap_or_default();
        let text = format!("{start}{}", TextEdit::apply(&edits, &self.text[range]));
        if text.starts_with('-') || self.ends_in_open_argument(expr) {
            return Fragment::new(text, Level::Open);
        }
        Fragment::new(text, self.body[expr].kind.level())
    }

    /// Puts `new` in the place of `expr`, in brackets if it needs them there.
    pub(crate) fn replace(&self, expr: ExprId, new: &Fragment) -> TextEdit {
        let mut range = self.body[expr].range;
        // In `.lam` brackets only group, so a name needs none.
        if !self.is_nom()
            && new.level() == Level::Primary
            && self.before(range).ends_with('(')
            && self.after(range).starts_with(')')
        {
            range = TextRange::new(
                range.start() - TextSize::of('('),
                range.end() + TextSize::of(')'),
            );
        }

        let before = self.before(range);
        let after = self.after(range);
        let is_bracketed = before.trim_end_matches(' ').ends_with('(')
            && after.trim_start_matches(' ').starts_with(')');
        let mut text = if is_bracketed || self.fits(new, expr) {
            new.to_string()
        } else {
            new.bracketed().to_string()
        };

        let joins_after = self.would_join(&text, after);
        if self.would_join(before, &text) {
            text.insert(0, ' ');
        }
        if joins_after {
            text.push(' ');
        }
        self.edit(range, text)
    }

    /// Like `replace`, unless a comment would be lost.
    pub(crate) fn rewrite(&self, expr: ExprId, new: &Fragment) -> Option<TextEdit> {
        let comments = |text: &str| {
            let tokens = syntax::lex(self.language(), text);
            tokens
                .filter(|token| token.kind == TokenKind::Comment)
                .count()
        };
        if comments(new.text()) < comments(&self.text[self.body[expr].range]) {
            return None;
        }
        Some(self.replace(expr, new))
    }

    /// The edits in `range` that give these untied locals, and the binders tied to them, new names.
    pub(crate) fn renamed(
        &self,
        names: &FxHashMap<LocalId, SmolStr>,
        range: TextRange,
    ) -> Vec<TextEdit> {
        let mut edits = Vec::new();
        for occurrence in self.body.occurrences_in(range) {
            if let Some(head) = self.ties.head(occurrence.target).local()
                && let Some(name) = names.get(&head)
            {
                edits.push(self.edit(occurrence.range, name.clone()));
            }
        }
        edits
    }

    /// Whether `new` can stand for `expr` with no brackets.
    fn fits(&self, new: &Fragment, expr: ExprId) -> bool {
        // In `.lam`, a line that starts in the first column may end the item.
        if !self.is_nom() && new.text().contains(['\n', '\r']) {
            return false;
        }
        let Some(parent) = self.parent(expr) else {
            return true;
        };

        match self.body[parent].kind.slot_of(expr) {
            Slot::From(level) => new.level() >= level,
            Slot::OneToken => is_one_token(Language::Nom, new.text()),
        }
    }

    /// Whether `expr` is an application whose last argument may be a λ with no brackets.
    fn ends_in_open_argument(&self, expr: ExprId) -> bool {
        let Expr::Apply { argument, .. } = self.body[expr].kind else {
            return false;
        };
        let argument = &self.body[argument];
        argument.range.end() >= self.body[expr].range.end() && !argument.kind.children().is_empty()
    }

    /// Whether the end of `left` and the start of `right` would make one token.
    fn would_join(&self, left: &str, right: &str) -> bool {
        let Some((last, first)) = left.chars().next_back().zip(right.chars().next()) else {
            return false;
        };
        let pair = format!("{last}{first}");
        !pair.trim().is_empty() && is_one_token(self.language(), &pair)
    }

    fn before(&self, range: TextRange) -> &str {
        &self.text[..range.start().into()]
    }

    fn after(&self, range: TextRange) -> &str {
        &self.text[range.end().into()..]
    }
}

pub(super) fn is_one_token(language: Language, text: &str) -> bool {
    syntax::lex(language, text).nth(1).is_none()
}
