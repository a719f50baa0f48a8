//! The keywords to offer. Their spellings come from the vocabulary of `syntax`.

use syntax::{Language, Token, TokenKind};

use super::wanted::Wanted;
use super::{Completion, Word};

/// The keywords that start a phrase, and a snippet for the rest of it.
type Phrase = (&'static [TokenKind], &'static str);

const FORALL_REST: &str = " (${1:t}: ${2:Term}). $0";
const LET: Phrase = (&[TokenKind::LetKw], " ${1:x} = $2 in $0");

const ITEMS: &[Phrase] = &[
    (&[TokenKind::DefKw], " ${1:name} = $0"),
    (&[TokenKind::DataKw], " ${1:Name} = $0"),
    (&[TokenKind::AtomKw], " $0"),
    (&[TokenKind::SortKw], " ${1:Name} = $0"),
    (&[TokenKind::AssertKw], " $0"),
    (&[TokenKind::AssertKw, TokenKind::ForallKw], FORALL_REST),
    (&[TokenKind::EvalKw], " $0"),
    (&[TokenKind::UnifyKw], " $1 == $0"),
    (&[TokenKind::RelKw], " ${1:name}($0)"),
    (&[TokenKind::RuleKw], " ${1:label}\n\t$2\n\t---\n\t$0"),
    (&[TokenKind::QueryKw], " $0"),
    (&[TokenKind::NotationKw], " $1 = `$2`$0"),
    (&[TokenKind::ImportKw], " \"$1\""),
    (&[TokenKind::EquivariantKw], " def $0"),
];

const EXPRESSIONS: &[Phrase] = &[
    (&[TokenKind::MatchKw], " $1 {\n\t$2 -> $0,\n}"),
    (&[TokenKind::IfKw], " $1 then $2 else $0"),
    LET,
    (&[TokenKind::NewKw], " ${1:x}. $0"),
    (&[TokenKind::FunKw], " ${1:x} -> $0"),
    (&[TokenKind::NotKw], " $0"),
    (&[TokenKind::TrueKw], ""),
    (&[TokenKind::FalseKw], ""),
];

pub(super) fn starting_items(language: Language) -> Vec<Completion> {
    match language {
        Language::Nom => offer(ITEMS),
        Language::Lam => Vec::new(),
    }
}

/// The keywords that may stand where a name is `wanted`.
pub(super) fn beside_names(word: &Word<'_>, wanted: Wanted) -> Vec<Completion> {
    if word.is_elsa {
        return of_elsa(word);
    }
    let mut phrases = Vec::new();
    if wanted == Wanted::Expression {
        match word.language {
            Language::Nom => phrases.extend(EXPRESSIONS),
            Language::Lam => phrases.push(LET),
        }
    }
    if wanted == Wanted::Sort && word.follows(TokenKind::Colon) && is_in_parameters(word) {
        phrases.push((&[TokenKind::FunKw], "($1): $0"));
    }
    if word.follows(TokenKind::QueryKw) {
        phrases.push((&[TokenKind::UptoKw], " ${1:3} $0"));
    }
    let follows_name =
        word.earlier.len() == 3 && word.follows(TokenKind::Colon) && wanted == Wanted::Expression;
    if word.follows(TokenKind::AssertKw) || follows_name {
        phrases.push((&[TokenKind::ForallKw], FORALL_REST));
    }

    let mut completions = offer(&phrases);
    if wanted == Wanted::Expression && word.language == Language::Nom {
        // It is a name to the lexer, so the vocabulary has no spelling for it.
        completions.push(Completion {
            snippet: Some(format!("exists{FORALL_REST}")),
            ..Completion::plain("exists")
        });
    }
    completions
}

/// The items of an Elsa script, at the start of a line.
fn of_elsa(word: &Word<'_>) -> Vec<Completion> {
    const PROOF_REST: &str = " ${1:name} :\n\t$2\n\t=b> $0";
    let items = [
        ("let", " ${1:name} = $0"),
        ("eval", PROOF_REST),
        ("conf", PROOF_REST),
    ];
    let completion = |(keyword, rest): (&str, &str)| Completion {
        snippet: Some(format!("{keyword}{rest}")),
        ..Completion::plain(keyword)
    };
    let offered = items.into_iter().filter(|_| word.starts_line());
    offered.map(completion).collect()
}

/// Whether `word` is in the brackets after the name of a function.
fn is_in_parameters(word: &Word<'_>) -> bool {
    let count = |kind: TokenKind| word.earlier.iter().filter(|it| it.kind == kind).count();
    count(TokenKind::DefKw) > 0
        && count(TokenKind::Equals) == 0
        && count(TokenKind::OpenParen) > count(TokenKind::CloseParen)
}

/// Those `keywords` that can go on from the `earlier` tokens.
pub(super) fn due(keywords: &[TokenKind], earlier: &[Token<'_>]) -> Vec<Completion> {
    let count = |kind: TokenKind| earlier.iter().filter(|token| token.kind == kind).count();
    let mut completions = Vec::new();
    for &keyword in keywords {
        if answered_by(keyword).is_none_or(|opener| count(opener) > count(keyword)) {
            completions.push(Completion::plain(keyword.spelling()));
        }
    }
    completions
}

/// The keyword that must come before each of this one.
fn answered_by(keyword: TokenKind) -> Option<TokenKind> {
    match keyword {
        TokenKind::ThenKw => Some(TokenKind::IfKw),
        TokenKind::ElseKw => Some(TokenKind::ThenKw),
        TokenKind::InKw => Some(TokenKind::LetKw),
        _ => None,
    }
}

fn offer(phrases: &[Phrase]) -> Vec<Completion> {
    let mut completions = Vec::new();
    for (keywords, rest) in phrases {
        let spellings: Vec<&str> = keywords.iter().map(|it| it.spelling()).collect();
        let label = spellings.join(" ");
        completions.push(Completion {
            snippet: Some(format!("{label}{rest}")),
            ..Completion::plain(&label)
        });
    }
    completions
}
