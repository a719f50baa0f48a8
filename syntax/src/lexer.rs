//! Text to tokens, for both languages.

use std::cmp::Reverse;
use std::sync::LazyLock;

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
}

/// The parts of a rule in which text is read otherwise than elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    Plain,
    /// After `rule`.
    Label,
    /// Between a rule's label and its bar.
    Premises,
}

/// Every token of `text`, with white space and comments.
pub fn lex(language: Language, text: &str) -> impl Iterator<Item = Lexeme> {
    let first = lexeme_at(language, text, 0);
    let next = move |last: &Lexeme| Some(lexeme_after(language, text, *last));
    std::iter::successors(Some(first), next).take_while(|lexeme| lexeme.kind != TokenKind::End)
}

/// The token that starts where `last` ends.
#[inline]
pub(crate) fn lexeme_after(language: Language, text: &str, last: Lexeme) -> Lexeme {
    let mut plain = lexeme_at(language, text, last.end);
    if last.next == Zone::Plain {
        return plain;
    }

    let (before, rest) = text.split_at(last.end);
    let special = |kind: TokenKind, length: usize, next: Zone| Lexeme {
        kind,
        start: last.end,
        end: last.end + length,
        next,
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

/// The token that starts at `start`, outside a rule's label and premises.
pub(crate) fn lexeme_at(language: Language, text: &str, start: usize) -> Lexeme {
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
        Some(first) => match language {
            Language::Nom
                if matches!(first, '#' | '/') && starts_foreign_comment(&text[..start], rest) =>
            {
                comment(rest)
            }
            Language::Nom => nom_token(first, rest),
            Language::Lam => lam_token(rest),
        },
    };
    Lexeme {
        kind,
        start,
        end: start + length,
        next: match kind {
            TokenKind::RuleKw if rest[length..].starts_with(is_space) => Zone::Label,
            _ => Zone::Plain,
        },
    }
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

/// A name of `.lam` is any run up to a space or a sign.
fn lam_token(rest: &str) -> (TokenKind, usize) {
    let spellings = &*LAM;
    match spellings.sign(rest) {
        Some((TokenKind::Comment, _)) => comment(rest),
        Some(sign) => sign,
        None => {
            let end = rest
                .char_indices()
                .skip(1)
                .find(|&(index, c)| is_space(c) || spellings.sign(&rest[index..]).is_some());
            let length = end.map_or(rest.len(), |(index, _)| index);
            let kind = spellings.keyword(&rest[..length]);
            (kind.unwrap_or(TokenKind::Name), length)
        }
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
    let blanks = run(rest, |c| is_space(c) && c != '\n' && c != '\r');
    match rest.as_bytes()[blanks..] {
        [b'\r', b'\n', ..] => blanks + 2,
        [b'\r' | b'\n', ..] => blanks + 1,
        _ => blanks,
    }
}

fn comment(rest: &str) -> (TokenKind, usize) {
    (TokenKind::Comment, run(rest, |c| c != '\n' && c != '\r'))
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
