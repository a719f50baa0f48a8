//! Text to tokens, for both languages.

mod elsa;
mod lam;

use std::cmp::Reverse;
use std::sync::LazyLock;

use rowan::{TextRange, TextSize};

use crate::dialect::Dialect;
use crate::foreign_comments::starts_foreign_comment;
use crate::notation::{Opening, extent};
use crate::vocabulary::{Language, TokenKind};

/// A token's kind and where it lies in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
    /// Where the text after it is.
    pub(crate) next: Zone,
    /// Whether only block comments come between the first column and it. The parser sets this.
    pub(crate) follows_flush_comment: bool,
}

/// The places in which text is read otherwise than elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    Plain,
    /// After `rule`.
    Label,
    /// Between a rule's label and its bar.
    Premises,
    /// After the `import` of a λ file.
    Path,
}

impl Lexeme {
    pub fn range(self) -> TextRange {
        TextRange::new(
            TextSize::new(self.start as u32),
            TextSize::new(self.end as u32),
        )
    }

    #[inline]
    pub(crate) fn new(kind: TokenKind, start: usize, length: usize) -> Lexeme {
        Lexeme {
            kind,
            start,
            end: start + length,
            next: Zone::Plain,
            follows_flush_comment: false,
        }
    }
}

/// Every token of `text`, with white space and comments, in the plain dialect.
pub fn lex(language: Language, text: &str) -> impl Iterator<Item = Lexeme> {
    static PLAIN_NOM: Dialect = Dialect::plain(Language::Nom);
    static PLAIN_LAM: Dialect = Dialect::plain(Language::Lam);
    match language {
        Language::Nom => PLAIN_NOM.lex(text),
        Language::Lam => PLAIN_LAM.lex(text),
    }
}

impl Dialect {
    /// Every token of `text`, with white space and comments.
    pub fn lex(&self, text: &str) -> impl Iterator<Item = Lexeme> {
        let first = lexeme_at(self, text, 0);
        let next = move |last: &Lexeme| Some(lexeme_after(self, text, *last));
        std::iter::successors(Some(first), next).take_while(|it| it.kind != TokenKind::End)
    }

    /// The comments among the tokens of `text`.
    pub fn comments(&self, text: &str) -> impl Iterator<Item = Lexeme> {
        self.lex(text).filter(|it| it.kind == TokenKind::Comment)
    }
}

/// The token that starts where `last` ends.
#[inline]
pub(crate) fn lexeme_after(dialect: &Dialect, text: &str, last: Lexeme) -> Lexeme {
    let plain = lexeme_at(dialect, text, last.end);
    match last.next {
        Zone::Plain => plain,
        Zone::Path => lam::in_import(text, plain),
        Zone::Label | Zone::Premises => in_rule(text, last, plain),
    }
}

/// `plain` is what the text after `last` would be outside a rule.
fn in_rule(text: &str, last: Lexeme, mut plain: Lexeme) -> Lexeme {
    let (before, rest) = text.split_at(last.end);
    let special = |kind: TokenKind, length: usize, next: Zone| Lexeme {
        next,
        ..Lexeme::new(kind, last.end, length)
    };
    if let Some(length) = bar_length(rest) {
        return special(TokenKind::RuleBar, length, Zone::Plain);
    }

    // The label may still be to write, so what starts an item on a later line is none.
    let starts_line = || before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    if last.next == Zone::Label
        && let length @ 1.. = label_length(rest)
        && !(plain.kind.starts_item() && starts_line())
    {
        return special(TokenKind::Label, length, Zone::Premises);
    }

    if !plain.kind.starts_item() {
        plain.next = last.next;
    }
    plain
}

fn bar_length(rest: &str) -> Option<usize> {
    const SHORTEST: usize = 3;
    let length = run(rest, |c| matches!(c, '-' | '─'));
    (rest[..length].chars().count() >= SHORTEST).then_some(length)
}

fn label_length(rest: &str) -> usize {
    let word = &rest[..run(rest, |c| !is_space(c))];
    let ends = ["--", "───"].into_iter().filter_map(|end| word.find(end));
    ends.min().unwrap_or(word.len())
}

/// The token that starts at `start`, in the plain zone.
pub(crate) fn lexeme_at(dialect: &Dialect, text: &str, start: usize) -> Lexeme {
    let rest = &text[start..];
    let (kind, length) = match rest.chars().next() {
        None => (TokenKind::End, 0),
        // These are half of all tokens.
        Some('(') => (TokenKind::OpenParen, 1),
        Some(')') => (TokenKind::CloseParen, 1),
        Some(' ') if rest.as_bytes().get(1).is_some_and(u8::is_ascii_graphic) => {
            (TokenKind::Whitespace, 1)
        }
        Some(first) if is_space(first) => (TokenKind::Whitespace, space_length(rest)),
        Some(first) => match dialect.language {
            Language::Nom
                if matches!(first, '#' | '/') && starts_foreign_comment(&text[..start], rest) =>
            {
                comment(rest)
            }
            Language::Nom => nom_token(first, rest),
            Language::Lam if dialect.is_elsa => elsa::token(first, rest),
            Language::Lam => lam::token(dialect, &text[..start], rest),
        },
    };
    let next = match kind {
        TokenKind::RuleKw if rest[length..].starts_with(is_space) => Zone::Label,
        TokenKind::ImportKw if dialect.language == Language::Lam => Zone::Path,
        _ => Zone::Plain,
    };
    Lexeme {
        next,
        ..Lexeme::new(kind, start, length)
    }
}

/// Whether text that follows `before` is in the first column.
pub(crate) fn ends_in_first_column(before: &str) -> bool {
    before.is_empty() || before == "\u{feff}" || before.ends_with(['\n', '\r'])
}

/// Whether text that follows `before` is the first on its line.
pub(crate) fn ends_in_indentation(before: &str) -> bool {
    ends_in_first_column(before.trim_end_matches(is_blank))
}

/// White space that ends no line.
pub(crate) fn is_blank(c: char) -> bool {
    is_space(c) && c != '\n' && c != '\r'
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// The spellings of one language, by their first byte.
struct Spellings {
    /// Keywords, which are whole names.
    words: [Vec<(&'static str, TokenKind)>; 256],
    /// All others, the longest first.
    signs: [Vec<(&'static str, TokenKind)>; 256],
}

static NOM: LazyLock<Spellings> = LazyLock::new(|| Spellings::of(Language::Nom));
static LAM: LazyLock<Spellings> = LazyLock::new(|| Spellings::of(Language::Lam));

impl Spellings {
    fn of(language: Language) -> Spellings {
        let mut spellings = Spellings {
            words: [const { Vec::new() }; 256],
            signs: [const { Vec::new() }; 256],
        };
        for &kind in TokenKind::ALL {
            for &text in kind.spellings(language) {
                // `λ` is a letter, but ends a name as a sign does.
                if text.starts_with(starts_identifier) && kind != TokenKind::Backslash {
                    spellings.words[first_byte(text)].push((text, kind));
                } else {
                    spellings.signs[first_byte(text)].push((text, kind));
                }
            }
        }

        for signs in &mut spellings.signs {
            signs.sort_by_key(|(text, _)| Reverse(text.len()));
        }
        spellings
    }

    fn keyword(&self, word: &str) -> Option<TokenKind> {
        let mut words = self.words[first_byte(word)].iter();
        words.find(|(text, _)| *text == word).map(|&(_, kind)| kind)
    }

    /// The longest sign that `rest` starts with, and its length. A comment counts as one.
    fn sign(&self, rest: &str) -> Option<(TokenKind, usize)> {
        let mut signs = self.signs[first_byte(rest)].iter();
        let &(text, kind) = signs.find(|(text, _)| text.len() == 1 || rest.starts_with(text))?;
        Some((kind, text.len()))
    }
}

fn first_byte(text: &str) -> usize {
    text.as_bytes()[0].into()
}

fn nom_token(first: char, rest: &str) -> (TokenKind, usize) {
    if starts_identifier(first) {
        let word = &rest[..run(rest, continues_identifier)];
        let name = if first.is_uppercase() {
            TokenKind::Upper
        } else {
            TokenKind::Name
        };
        return (NOM.keyword(word).unwrap_or(name), word.len());
    }

    match NOM.sign(rest) {
        Some((TokenKind::Comment, _)) => comment(rest),
        // The dashes start a comment.
        Some((TokenKind::Turnstile, _)) if rest.starts_with("|--") => (TokenKind::Bar, 1),
        Some((TokenKind::Question, _)) if rest[1..].starts_with(starts_identifier) => {
            let name_length = run(&rest[1..], continues_identifier);
            (TokenKind::Unknown, 1 + name_length)
        }
        Some(sign) => sign,
        None if first == '"' => string(rest),
        None if first == '`' => (
            TokenKind::Quoted,
            1 + extent(Opening::Backtick, &rest[1..]).length,
        ),
        None if first.is_ascii_digit() => (TokenKind::Int, run(rest, |c| c.is_ascii_digit())),
        None => (TokenKind::Stray, first.len_utf8()),
    }
}

pub(crate) fn starts_identifier(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub(crate) fn continues_identifier(c: char) -> bool {
    unicode_ident::is_xid_continue(c) || matches!(c, '\'' | '′' | '₀'..='₎')
}

/// White space stops after a line end, so that an item can end with its line.
fn space_length(rest: &str) -> usize {
    let blanks = run(rest, is_blank);
    match rest.as_bytes()[blanks..] {
        [b'\r', b'\n', ..] => blanks + 2,
        [b'\r' | b'\n', ..] => blanks + 1,
        _ => blanks,
    }
}

fn comment(rest: &str) -> (TokenKind, usize) {
    (TokenKind::Comment, run(rest, |c| c != '\n' && c != '\r'))
}

/// A comment that `rest` starts with, up to the first `closer`. With none, it is all stray.
fn flat_comment(rest: &str, closer: &str) -> (TokenKind, usize) {
    const OPENER: usize = 2;
    match rest[OPENER..].find(closer) {
        Some(inside) => (TokenKind::Comment, OPENER + inside + closer.len()),
        None => (TokenKind::Stray, rest.len()),
    }
}

/// A string ends on its own line, so that a missing quote cannot swallow the items below.
pub(crate) fn string(rest: &str) -> (TokenKind, usize) {
    let mut is_escaped = false;
    for (index, byte) in rest.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return (TokenKind::Stray, index),
            b'"' if !is_escaped => return (TokenKind::String, index + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    (TokenKind::Stray, rest.len())
}

/// The length of the characters at the start of `text` that belong. ASCII takes a quicker way.
#[inline]
pub(crate) fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    let ascii = text
        .bytes()
        .take_while(|&byte| byte.is_ascii() && belongs(byte.into()))
        .count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text[ascii..]
            .find(|c| !belongs(c))
            .map_or(text.len(), |more| ascii + more),
        _ => ascii,
    }
}
