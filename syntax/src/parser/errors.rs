//! Where the first error of an item is reported, and in what words.

use rowan::TextRange;

use super::Parser;
use crate::comments;
use crate::lexer::Lexeme;
use crate::text::look_alike;
use crate::tree::{Correction, ErrorKind, SyntaxError};
use crate::vocabulary::{Language, TokenKind};

impl Parser<'_> {
    /// Reports that `what` should be here, unless something else explains the text better.
    pub(crate) fn expected(&mut self, what: &str) {
        if self.has_failed() {
            return;
        }
        self.failed_at = Some(self.current);
        if self.at_item_end() {
            return self.ended_early(what);
        }
        if self.at(TokenKind::Stray) && comments::is_block(self.text_of(self.current)) {
            let opener = Lexeme::new(TokenKind::Stray, self.current.start, 2);
            return self.unclosed(opener);
        }
        self.report_found(what);

        // A bracket is more likely a slip than a form of another language.
        let is_lam = self.dialect.language == Language::Lam && !self.dialect.is_elsa;
        let is_slip = self.current.kind.is_closer() || self.current.kind.is_opener();
        if let Some(error) = &mut self.error
            && is_lam
            && !is_slip
        {
            error.kind = ErrorKind::UnknownForm;
        }
    }

    fn report_found(&mut self, what: &str) {
        if let Some(message) = self.describe_stray() {
            return self.error_at(self.current, message);
        }
        if let Some(opener) = self.never_closed() {
            return self.unclosed(opener);
        }

        if self.current.kind == TokenKind::Quoted {
            return self.error_at(self.current, format!("expected {what}, found a quotation"));
        }

        let keyword = if self.current.kind.is_keyword() {
            "the keyword "
        } else {
            ""
        };
        let found = self.shown(self.current);
        self.error_at(
            self.current,
            format!("expected {what}, found {keyword}`{found}`"),
        );
    }

    /// Records the item's error, unless it has one.
    pub(crate) fn error_at(&mut self, place: Lexeme, message: impl Into<String>) {
        self.correctable_error_at(place, message, Vec::new());
    }

    /// Reports that the current token should be `meant`.
    pub(crate) fn should_be(&mut self, meant: &str, message: &str) {
        let correction = Correction::write(self.range_of(self.current), meant);
        self.correctable_error_at(self.current, message, vec![correction]);
    }

    /// Reports that a comma is missing before the current token.
    pub(crate) fn lacks_comma(&mut self, message: &str) {
        let correction = Correction::add_comma(self.range_of(self.previous).end());
        self.correctable_error_at(self.current, message, vec![correction]);
    }

    /// Reports the current token in these words, unless a habit explains it better.
    pub(crate) fn unexpected(&mut self, message: &str) {
        if !self.has_failed() {
            self.failed_at = Some(self.current);
        }
        self.error_at(self.current, message);
    }

    /// Reports that the text from `first` to the previous token needs brackets around it.
    pub(crate) fn lacks_brackets(&mut self, first: Lexeme, message: &str) {
        let start = TextRange::empty(self.range_of(first).start());
        let end = TextRange::empty(self.range_of(self.previous).end());
        let correction = Correction {
            title: "Add the parentheses".to_owned(),
            edits: vec![(start, "(".to_owned()), (end, ")".to_owned())],
        };
        self.correctable_error_at(first, message, vec![correction]);
    }

    fn correctable_error_at(
        &mut self,
        place: Lexeme,
        message: impl Into<String>,
        corrections: Vec<Correction>,
    ) {
        if self.error.is_none() {
            self.error = Some(SyntaxError {
                range: self.range_of(place),
                message: message.into(),
                kind: ErrorKind::Malformed,
                corrections,
            });
        }
    }

    pub(super) fn unclosed(&mut self, opener: Lexeme) {
        let message = format!("this `{}` is never closed", self.text_of(opener));
        self.error_at(opener, message);
    }

    fn ended_early(&mut self, what: &str) {
        if let Some(&opener) = self.open_brackets.last()
            && self.open_quotations == 0
        {
            return self.unclosed(opener);
        }
        if self.previous.kind == TokenKind::Quoted {
            return self.error_at(self.previous, format!("expected {what} after this"));
        }
        let last = self.shown(self.previous);
        self.error_at(self.previous, format!("expected {what} after `{last}`"));
    }

    fn shown(&self, token: Lexeme) -> String {
        const LONGEST: usize = 40;
        self.text_of(token).chars().take(LONGEST).collect()
    }

    /// What is wrong with the current token itself, wherever it stands.
    fn describe_stray(&self) -> Option<String> {
        let text = self.text_of(self.current);
        let first = text.chars().next()?;
        if self.current.kind == TokenKind::Reserved {
            return Some(format!("`{text}` is reserved for later use"));
        }
        if self.current.kind != TokenKind::Stray {
            return look_alike(first);
        }

        match first {
            '"' if self.dialect.language == Language::Nom => {
                let curly_quote = text.chars().rfind(|c| matches!(c, '“' | '”'));
                let unclosed = || "this string has no closing `\"` on its line".to_owned();
                Some(curly_quote.and_then(look_alike).unwrap_or_else(unclosed))
            }
            _ if self.dialect.is_elsa => describe_stray_of_elsa(first, text),
            '/' => Some(
                "`/` is no operator: write `div(m, n)`, and start a comment with `--`".to_owned(),
            ),
            '%' => Some("`%` is no operator: write `mod(m, n)`".to_owned()),
            _ if first.is_control() => {
                Some(format!("unexpected character U+{:04X}", u32::from(first)))
            }
            // Arrows and mathematical operators.
            '←'..='⫿' if self.dialect.language == Language::Nom => {
                Some(match look_alike(first) {
                    Some(cure) => format!("{cure}, or put a notation in backticks"),
                    None => format!("`{first}` is no operator: a notation goes in backticks"),
                })
            }
            _ => look_alike(first),
        }
    }

    /// The innermost open bracket of a kind that the rest of the item has too few closers for.
    fn never_closed(&mut self) -> Option<Lexeme> {
        const PAIRS: [(TokenKind, TokenKind); 3] = [
            (TokenKind::OpenParen, TokenKind::CloseParen),
            (TokenKind::OpenBracket, TokenKind::CloseBracket),
            (TokenKind::OpenBrace, TokenKind::CloseBrace),
        ];
        if self.at(TokenKind::Step) {
            return self.open_brackets.last().copied();
        }
        // In `.lam`, a `;` in brackets may or may not end the item.
        if self.open_brackets.is_empty()
            || self.dialect.language == Language::Lam
            || self.open_quotations > 0
        {
            return None;
        }

        let mut kinds = self.rest_of_item();
        kinds.extend(self.open_brackets.iter().map(|opener| opener.kind));
        let count = |kind: TokenKind| kinds.iter().filter(|&&other| other == kind).count();
        let lacking: Vec<TokenKind> = PAIRS
            .into_iter()
            .filter(|&(opener, closer)| count(opener) > count(closer))
            .map(|(opener, _)| opener)
            .collect();

        let mut open = self.open_brackets.iter().copied();
        open.rfind(|opener| lacking.contains(&opener.kind))
    }

    /// The kinds of the tokens from here to the end of the item, or to a rule's bar. The cursor stays
    /// where it is.
    fn rest_of_item(&mut self) -> Vec<TokenKind> {
        let previous = self.previous;
        let current = self.current;

        let mut kinds = Vec::new();
        while !self.ends_item() && self.current.kind != TokenKind::RuleBar {
            kinds.push(self.current.kind);
            self.advance();
        }

        self.previous = previous;
        self.current = current;
        kinds
    }
}

/// What is wrong with `text`, which is no token of an Elsa script.
fn describe_stray_of_elsa(first: char, text: &str) -> Option<String> {
    let message = match first {
        '=' | '<' => format!(
            "`{text}` is no step: Elsa's are `=a>`, `=b>`, `=d>`, `=e>`, `=n>`, `=p>`, `=*>`, \
             `=n*>`, `=p*>` and `=~>`, and backwards such as `<b=`"
        ),
        '#' | '/' | ';' => format!("Elsa has no `{first}`: start a comment with `--`"),
        _ if first.is_numeric() || first == '_' => "a name must start with a letter".to_owned(),
        _ if first.is_control() => format!("unexpected character U+{:04X}", u32::from(first)),
        _ => return look_alike(first),
    };
    Some(message)
}
