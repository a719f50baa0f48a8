//! Takes text out of an item and puts text in, with the brackets and spaces that it needs.

use hir::body::{Expr, ExprId, LocalId, Slot};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use syntax::Level;
use syntax::print::Fragment;
use syntax::{Language, Switch, TextRange, TextSize, TokenKind};

use super::Site;
use crate::common::letters::set_apart;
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
        for token in self.dialect().lex(above) {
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
        if let Some(equals) = self.equals_after_parameters(expr) {
            edits.push(self.edit(equals, "."));
        }
        for edit in &mut edits {
            edit.range -= self.start + range.start();
        }
        edits.sort_by_key(|edit| edit.range.start());

        let start = self.missing_start(expr).unwrap_or_default();
        let mut text = TextEdit::apply(&edits, &self.text[range]);
        if self.dialect().switches.has(Switch::Letters) {
            // Each of two neighbours in a run of letters may have asked for a space.
            text = text.trim_matches(' ').replace("  ", " ");
        }
        let text = format!("{start}{text}");
        if self.is_quoted(range) && !matches!(self.body[expr].kind, Expr::Name(_)) {
            return Fragment::primary(format!("`{text}`"));
        }
        if self.body.quotations().iter().any(|it| it.range == range) {
            return Fragment::primary(text);
        }
        if text.starts_with('-') || self.ends_in_open_argument(expr) {
            return Fragment::new(text, Level::Open);
        }
        Fragment::new(text, self.body[expr].kind.level())
    }

    /// Puts `new` in the place of `expr`, in brackets if it needs them there.
    pub(crate) fn replace(&self, expr: ExprId, new: &Fragment) -> TextEdit {
        let mut range = self.body[expr].range;
        if self.is_quoted(range) {
            return self.edit(range, self.for_quotation(range, new.text()));
        }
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
        self.keeps_comments(self.body[expr].range, new.text())
            .then(|| self.replace(expr, new))
    }

    /// Whether `new` has as many comments as the text at `range`.
    pub(crate) fn keeps_comments(&self, range: TextRange, new: &str) -> bool {
        let comments = |text: &str| self.dialect().comments(text).count();
        self.is_quoted(range) || comments(new) >= comments(&self.text[range])
    }

    /// Whether the text at `range` is written in the notation of a quotation.
    pub(crate) fn is_quoted(&self, range: TextRange) -> bool {
        self.body.quotation_around(range).is_some()
    }

    /// `new`, which is ordinary text, as it is written at `range` in a quotation.
    pub(crate) fn for_quotation(&self, range: TextRange, new: &str) -> String {
        let mut tokens = syntax::lex(Language::Nom, new).map(|it| it.kind);
        let is_between = |open: char, close: char| {
            self.before(range).ends_with(open) && self.after(range).starts_with(close)
        };
        let signs = &self.sema.grammar(self.item()).signs;
        match (tokens.next(), tokens.next()) {
            (Some(TokenKind::Quoted), None) if is_between('(', ')') || is_between('`', '`') => {
                new[1..new.len() - 1].to_owned()
            }
            (Some(TokenKind::Quoted), None) => format!("({})", &new[1..new.len() - 1]),
            (Some(TokenKind::Name | TokenKind::Upper | TokenKind::Int), None)
                if signs.sign_in(new).is_none()
                    && !self.before(range).ends_with(char::is_alphanumeric)
                    && !self.after(range).starts_with(char::is_alphanumeric) =>
            {
                new.to_owned()
            }
            _ => format!("$({new})"),
        }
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
                let name = set_apart(self.sema, self.item(), occurrence.range, name);
                edits.push(self.edit(occurrence.range, name));
            }
        }
        edits
    }

    /// If `expr` is the `y = e` of `f x y = e`: its `=`, with the spaces before that.
    pub(crate) fn equals_after_parameters(&self, expr: ExprId) -> Option<TextRange> {
        let range = self.body[expr].range;
        if self.missing_start(expr) != Some("\\") {
            return None;
        }
        let text = &self.text[range];
        let mut tokens = self.dialect().lex(text);
        let sign = tokens.find(|it| it.kind != TokenKind::Name && !it.kind.is_trivia())?;
        let start = TextSize::of(text[..sign.start].trim_end_matches(' '));
        (sign.kind == TokenKind::Equals).then(|| sign.range().cover_offset(start) + range.start())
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

pub(crate) fn is_one_token(language: Language, text: &str) -> bool {
    syntax::lex(language, text).nth(1).is_none()
}
