//! Where the first error of an item is reported, and in what words.

use super::Parser;
use crate::lexer::Lexeme;
use crate::{Kind, Language, SyntaxError, look_alike};

impl Parser<'_> {
    pub(crate) fn expected(&mut self, what: &str) {
        if self.has_failed() {
            return;
        }
        if !self.at_item_end() {
            if let Some(message) = self.describe_stray() {
                return self.error_at(self.current, message);
            }
            if let Some(opener) = self.never_closed() {
                return self.unclosed(opener);
            }
            let keyword = if self.current.kind.is_keyword() {
                "the keyword "
            } else {
                ""
            };
            let shown: String = self.text_of(self.current).chars().take(40).collect();
            self.error_at(
                self.current,
                format!("expected {what}, found {keyword}`{shown}`"),
            );
        } else if let Some(&opener) = self.open_brackets.last() {
            self.unclosed(opener);
        } else {
            let shown: String = self.text_of(self.previous).chars().take(40).collect();
            self.error_at(self.previous, format!("expected {what} after `{shown}`"));
        }
    }

    fn describe_stray(&self) -> Option<String> {
        let text = self.text_of(self.current);
        let first = text.chars().next()?;
        match self.current.kind {
            Kind::Reserved => Some(format!("`{text}` is reserved for later use")),
            Kind::Stray if first == '"' && self.language == Language::Nom => Some(
                text.chars()
                    .rev()
                    .find(|c| matches!(c, '“' | '”'))
                    .and_then(look_alike)
                    .unwrap_or_else(|| "this string has no closing `\"` on its line".to_owned()),
            ),
            Kind::Stray if first == '&' => Some("`&` is no operator: write `and`".to_owned()),
            Kind::Stray if first == '!' => Some("`!` is no operator: write `not`".to_owned()),
            Kind::Stray if first == '/' => {
                Some("`/` is no operator, and a comment starts with `--`".to_owned())
            }
            Kind::Stray if first.is_control() => {
                Some(format!("unexpected character U+{:04X}", u32::from(first)))
            }
            _ => look_alike(first),
        }
    }

    /// The innermost open bracket of a kind that the rest of the item has too few closers for.
    fn never_closed(&mut self) -> Option<Lexeme> {
        const PAIRS: [(Kind, Kind); 3] = [
            (Kind::OpenParen, Kind::CloseParen),
            (Kind::OpenBracket, Kind::CloseBracket),
            (Kind::OpenBrace, Kind::CloseBrace),
        ];
        // In `.lam`, a `;` in brackets may or may not end the item.
        self.open_brackets
            .last()
            .filter(|_| self.language == Language::Nom)?;
        let (saved, mut kinds) = (
            (self.previous, self.current),
            Vec::from_iter(self.open_brackets.iter().map(|it| it.kind)),
        );
        while !self.ends_item() {
            kinds.push(self.current.kind);
            self.advance();
        }
        (self.previous, self.current) = saved;
        let count = |kind: Kind| kinds.iter().filter(|&&other| other == kind).count();
        let lacking =
            PAIRS.map(|(opener, closer)| (count(opener) > count(closer)).then_some(opener));
        self.open_brackets
            .iter()
            .rfind(|opener| lacking.contains(&Some(opener.kind)))
            .copied()
    }

    pub(super) fn unclosed(&mut self, opener: Lexeme) {
        self.error_at(
            opener,
            format!("this `{}` is never closed", self.text_of(opener)),
        );
    }

    pub(crate) fn error_at(&mut self, place: Lexeme, message: String) {
        if self.error.is_none() {
            self.error = Some(SyntaxError {
                range: self.range_of(place),
                message,
                is_limit: false,
            });
        }
    }
}
