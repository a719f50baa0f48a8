//! A first look at a file: its tokens, and the names that it seems to define. It needs no parse, as
//! text in the wrong dialect has none.

use rustc_hash::FxHashSet;

use crate::dialect::Dialect;
use crate::lexer::{ends_in_first_column, is_blank};
use crate::vocabulary::TokenKind;

/// So many comments that look like binders settle that they are comments.
const MOST_SUSPECTS: usize = 64;

/// The tokens of a file in one dialect, without white space and comments.
pub(super) struct Survey<'a> {
    dialect: Dialect,
    source: &'a str,
    pub(super) words: Vec<Word<'a>>,
    /// The indices of the names that a definition, a `let` or a λ binds.
    binders: Vec<usize>,
}

/// One token of a [`Survey`].
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) kind: TokenKind,
    pub(super) text: &'a str,
    start: u32,
    /// Whether no other token comes before it on its line.
    pub(super) starts_line: bool,
}

/// How the binders after `lambda` end.
pub(super) struct Dots {
    pub(super) has_colon: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn new(dialect: &Dialect, source: &'a str) -> Survey<'a> {
        let mut words = Vec::new();
        let mut last_end = 0;
        for lexeme in dialect.lex(source).filter(|it| !it.kind.is_trivia()) {
            let gap = &source.as_bytes()[last_end..lexeme.start];
            words.push(Word {
                kind: lexeme.kind,
                text: &source[lexeme.start..lexeme.end],
                start: lexeme.start as u32,
                starts_line: last_end == 0 || gap.iter().any(|it| matches!(it, b'\n' | b'\r')),
            });
            last_end = lexeme.end;
        }

        let mut survey = Survey {
            dialect: dialect.clone(),
            source,
            words,
            binders: Vec::new(),
        };
        survey.binders = survey.find_binders();
        survey
    }

    /// Looks again, if the dialect has changed.
    pub(super) fn follow(&mut self, dialect: &Dialect) {
        if self.dialect != *dialect {
            *self = Survey::new(dialect, self.source);
        }
    }

    pub(super) fn kind(&self, index: usize) -> TokenKind {
        self.words.get(index).map_or(TokenKind::End, |it| it.kind)
    }

    pub(super) fn ends_line(&self, index: usize) -> bool {
        self.words
            .get(index + 1)
            .is_none_or(|next| next.starts_line)
    }

    /// Whether anything, even a comment, follows the token at `index` on its line.
    pub(super) fn has_text_after(&self, index: usize) -> bool {
        let word = &self.words[index];
        let after = self.from(word)[word.text.len()..].trim_start_matches(is_blank);
        !after.is_empty() && !after.starts_with(['\n', '\r'])
    }

    /// The index of the first token that is no name on the line of the one at `index`.
    pub(super) fn end_of_names(&self, index: usize) -> usize {
        let later = self.words.iter().skip(index + 1);
        let names = later.take_while(|it| it.kind == TokenKind::Name && !it.starts_line);
        index + 1 + names.count()
    }

    /// Whether `word` is written, and nothing binds it.
    pub(super) fn leaves_undefined(&self, word: &str) -> bool {
        self.words.iter().any(|it| it.text == word)
            && self.binders.iter().all(|&it| self.words[it].text != word)
    }

    /// The first words of the lines that start with `:`, where nothing binds them.
    pub(super) fn commands(&self) -> impl Iterator<Item = &'a str> {
        let bound = self.binders.iter().map(|&it| self.words[it].text);
        let bound: FxHashSet<&str> = bound.filter(|it| it.starts_with(':')).collect();
        let is_command = move |word: &&Word<'a>| {
            word.kind == TokenKind::Name
                && word.text.starts_with(':')
                && ends_in_first_column(&self.source[..word.start as usize])
                && !bound.contains(word.text)
        };
        self.words.iter().filter(is_command).map(|word| word.text)
    }

    /// None unless `keyword` is undefined, and somewhere has names and a dot or a colon after it.
    pub(super) fn dots_after(&self, keyword: &str) -> Option<Dots> {
        let mut has_dot = false;
        let mut has_colon = false;
        let mut is_in_binders = false;
        for word in &self.words {
            let is_name = word.kind == TokenKind::Name;
            has_dot |= is_in_binders && word.kind == TokenKind::Dot;
            has_colon |= is_in_binders && is_name && word.text.contains(':');
            is_in_binders = is_name && (word.text == keyword || is_in_binders && !word.starts_line);
        }
        ((has_dot || has_colon) && self.leaves_undefined(keyword)).then_some(Dots { has_colon })
    }

    pub(super) fn has_brace_comments(&self) -> bool {
        let opens_comment = |word: &Word<'_>| self.from(word).starts_with("{-");
        self.words.iter().any(opens_comment)
    }

    /// Whether `/*` is written, and is in no name that the file binds.
    pub(super) fn has_slash_comments(&self) -> bool {
        let has_opener = |word: &Word<'_>| word.text.contains("/*");
        if !self.words.iter().any(has_opener) {
            return false;
        }

        // The start of a comment can look like a binder, as in `/* x = y */`.
        let last_closer = self.source.rfind("*/");
        let is_really_bound = |index: usize| {
            let word = &self.words[index];
            let is_never_closed = last_closer.is_none_or(|it| it < word.start as usize);
            let is_plain_head = self.kind(index + 1) == TokenKind::Equals
                && self.kind(index + 2) != TokenKind::Equals;
            let mut lines = self.from(word).split(['\n', '\r']);
            is_never_closed || is_plain_head && lines.next().is_some_and(|it| !it.contains("*/"))
        };
        let with_opener = |index: &usize| has_opener(&self.words[*index]);
        let suspects = self.binders.iter().copied().filter(with_opener);
        !suspects.take(MOST_SUSPECTS).any(is_really_bound)
    }

    /// Whether a `let` that may start an item has no `in`.
    pub(super) fn has_let_definitions(&self) -> bool {
        let mut open = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            match word.kind {
                TokenKind::LetKw => open.push(index),
                TokenKind::InKw => _ = open.pop(),
                _ => {}
            }
        }
        open.into_iter().any(|index| {
            self.words[index].starts_line || self.kind(index - 1) == TokenKind::Semicolon
        })
    }

    /// Whether a definition has more than one line before its `;`.
    pub(super) fn has_long_definition(&self) -> bool {
        let mut is_in_definition = false;
        let mut is_long = false;
        for word in &self.words {
            match word.kind {
                TokenKind::Semicolon if is_long => return true,
                TokenKind::Semicolon => is_in_definition = false,
                TokenKind::Equals => is_in_definition = true,
                _ => is_long |= is_in_definition && word.starts_line,
            }
        }
        false
    }

    /// The text from `word` on.
    fn from(&self, word: &Word<'_>) -> &'a str {
        &self.source[word.start as usize..]
    }

    /// The names before a `=` or after a λ.
    fn find_binders(&self) -> Vec<usize> {
        let mut binders = Vec::new();
        let mut index = 0;
        while index < self.words.len() {
            if self.kind(index) != TokenKind::Name {
                index += 1;
                continue;
            }

            let end = self.end_of_names(index);
            let follows_lambda = index > 0 && self.kind(index - 1) == TokenKind::Backslash;
            match self.kind(end) {
                TokenKind::Equals => binders.extend(index..end),
                TokenKind::Dot if follows_lambda => binders.extend(index..end),
                _ if follows_lambda => binders.push(index),
                _ => {}
            }
            index = end;
        }
        binders
    }
}
