//! The tokens of both languages.

use crate::{Kind, Language};

/// A token's kind and where it lies in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

/// Every token of `text`, with white space and comments.
pub fn lex(language: Language, text: &str) -> impl Iterator<Item = Lexeme> {
    std::iter::successors(Some(lexeme_at(language, text, 0)), move |last| {
        Some(lexeme_at(language, text, last.end))
    })
    .take_while(|lexeme| lexeme.kind != Kind::End)
}

pub(crate) fn lexeme_at(language: Language, text: &str, start: usize) -> Lexeme {
    let rest = &text[start..];
    let (kind, length) = match rest.chars().next() {
        None => (Kind::End, 0),
        // These are half of all tokens.
        Some('(') => (Kind::OpenParen, 1),
        Some(')') => (Kind::CloseParen, 1),
        Some(' ') if rest.as_bytes().get(1).is_some_and(u8::is_ascii_graphic) => {
            (Kind::Whitespace, 1)
        }
        Some(first) if is_space(first) => (Kind::Whitespace, space_length(rest)),
        Some(first) => match language {
            Language::Nom => nom_token(first, rest),
            Language::Lam => lam_token(first, rest),
        },
    };
    Lexeme {
        kind,
        start,
        end: start + length,
    }
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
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

#[inline]
fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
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

fn comment(rest: &str) -> (Kind, usize) {
    (Kind::Comment, run(rest, |c| c != '\n' && c != '\r'))
}

fn nom_token(first: char, rest: &str) -> (Kind, usize) {
    match rest.as_bytes() {
        [b'-', b'-', ..] => comment(rest),
        [b'<', b'-', b'>', ..] => (Kind::SwapArrow, 3),
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'=', b'>', ..] => (Kind::Implies, 2),
        [b'=', b'=', ..] => (Kind::EqualEqual, 2),
        [b'!', b'=', ..] => (Kind::NotEqual, 2),
        [b'<', b'=', ..] => (Kind::LessEqual, 2),
        [b'>', b'=', ..] => (Kind::GreaterEqual, 2),
        [b':', b'=', ..] => (Kind::Assign, 2),
        [b':', b':', ..] => (Kind::ColonColon, 2),
        [b'+', b'+', ..] => (Kind::PlusPlus, 2),
        [b'|', b'-', next @ ..] if next.first() != Some(&b'-') => (Kind::Turnstile, 2),
        [b'"', ..] => string(rest),
        // `≉` as a tool that decomposes accents writes it.
        _ if first == '≈' && rest.starts_with("≈\u{338}") => (Kind::NotEqual, "≈\u{338}".len()),
        [b'0'..=b'9', ..] => (Kind::Int, run(rest, |c| c.is_ascii_digit())),
        [b'?', ..] if rest[1..].starts_with(starts_identifier) => {
            (Kind::Unknown, 1 + run(&rest[1..], continues_identifier))
        }
        _ if starts_identifier(first) => {
            let length = run(rest, continues_identifier);
            (word(&rest[..length], first), length)
        }
        _ => (nom_sign(first), first.len_utf8()),
    }
}

fn starts_identifier(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

fn continues_identifier(c: char) -> bool {
    unicode_ident::is_xid_continue(c) || matches!(c, '\'' | '′' | '₀'..='₎')
}

fn word(text: &str, first: char) -> Kind {
    match text {
        "_" => Kind::Underscore,
        "import" => Kind::ImportKw,
        "atom" => Kind::AtomKw,
        "sort" => Kind::SortKw,
        "data" => Kind::DataKw,
        "equivariant" => Kind::EquivariantKw,
        "def" => Kind::DefKw,
        "eval" => Kind::EvalKw,
        "assert" => Kind::AssertKw,
        "unify" => Kind::UnifyKw,
        "forall" => Kind::ForallKw,
        "upto" => Kind::UptoKw,
        "if" => Kind::IfKw,
        "then" => Kind::ThenKw,
        "else" => Kind::ElseKw,
        "let" => Kind::LetKw,
        "in" => Kind::InKw,
        "new" | "И" => Kind::NewKw,
        "match" => Kind::MatchKw,
        "and" => Kind::AndKw,
        "or" => Kind::OrKw,
        "not" => Kind::NotKw,
        "true" => Kind::TrueKw,
        "false" => Kind::FalseKw,
        "rel" | "rule" | "query" | "notation" | "where" | "as" | "pub" | "fun" | "module" => {
            Kind::Reserved
        }
        _ if first.is_uppercase() => Kind::Upper,
        _ => Kind::Name,
    }
}

fn nom_sign(sign: char) -> Kind {
    match sign {
        '[' => Kind::OpenBracket,
        ']' => Kind::CloseBracket,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        ',' => Kind::Comma,
        '.' => Kind::Dot,
        ':' => Kind::Colon,
        '=' => Kind::Equals,
        '|' => Kind::Bar,
        '@' => Kind::At,
        '#' | '♯' => Kind::Hash,
        '<' => Kind::Less,
        '>' => Kind::Greater,
        '+' => Kind::Plus,
        '-' => Kind::Minus,
        '*' => Kind::Star,
        '∀' => Kind::ForallKw,
        '↔' => Kind::SwapArrow,
        '≈' => Kind::EqualEqual,
        '≉' => Kind::NotEqual,
        '⊢' => Kind::Turnstile,
        '→' => Kind::Arrow,
        '⇒' => Kind::Implies,
        '≔' => Kind::Assign,
        '∷' => Kind::ColonColon,
        '`' => Kind::Reserved,
        _ => Kind::Stray,
    }
}

/// A string ends on its own line, so that a missing quote cannot swallow the items below.
fn string(rest: &str) -> (Kind, usize) {
    let mut escaped = false;
    for (index, byte) in rest.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return (Kind::Stray, index),
            b'"' if !escaped => return (Kind::String, index + 1),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    (Kind::Stray, rest.len())
}

fn lam_token(first: char, rest: &str) -> (Kind, usize) {
    match rest.as_bytes() {
        [b'-', b'-', ..] | [b'/', b'/', ..] | [b'#', ..] => return comment(rest),
        [b'-', b'>', ..] => return (Kind::Dot, 2),
        [b':', b'=', ..] => return (Kind::Equals, 2),
        _ => {}
    }
    if let Some(kind) = lam_sign(first) {
        return (kind, first.len_utf8());
    }
    let ends_name = |&(index, c): &(usize, char)| {
        let pair = matches!(
            rest.as_bytes()[index..],
            [b'-', b'-' | b'>', ..] | [b'/', b'/', ..] | [b':', b'=', ..]
        );
        pair || c == '#' || is_space(c) || lam_sign(c).is_some()
    };
    let length = rest
        .char_indices()
        .find(ends_name)
        .map_or(rest.len(), |(index, _)| index);
    let kind = match &rest[..length] {
        "let" => Kind::LetKw,
        "in" => Kind::InKw,
        _ => Kind::Name,
    };
    (kind, length)
}

fn lam_sign(sign: char) -> Option<Kind> {
    Some(match sign {
        '\\' | 'λ' | 'ƛ' => Kind::Backslash,
        '.' | '→' | '⇒' => Kind::Dot,
        '(' => Kind::OpenParen,
        ')' => Kind::CloseParen,
        '=' => Kind::Equals,
        ';' => Kind::Semicolon,
        '"' | '[' | ']' | '{' | '}' | ',' => Kind::Stray,
        _ => return None,
    })
}
