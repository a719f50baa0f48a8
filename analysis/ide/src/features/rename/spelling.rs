//! Whether a new name is a name at all, and of the right kind.

use hir::Namespace;
use syntax::{Language, TokenKind};

use super::Refusal;

pub(super) fn check_spelling(
    language: Language,
    namespace: Namespace,
    is_unknown: bool,
    name: &str,
) -> Result<(), Refusal> {
    let (wanted, rule) = wanted_token(language, namespace, is_unknown);
    let tokens = syntax::lex(language, name).take(2);
    let kinds: Vec<TokenKind> = tokens.map(|token| token.kind).collect();

    match kinds[..] {
        [only] if only == wanted => Ok(()),
        [only] if only.is_keyword() => Err(Refusal::new(format!("`{name}` is a keyword"))),
        _ => Err(Refusal::new(format!("`{name}` will not do: {rule}"))),
    }
}

/// The token that the name must be, and that rule in words.
fn wanted_token(
    language: Language,
    namespace: Namespace,
    is_unknown: bool,
) -> (TokenKind, &'static str) {
    if language == Language::Lam {
        return (
            TokenKind::Name,
            "a name has no spaces, brackets or signs of the syntax",
        );
    }
    if is_unknown {
        return (TokenKind::Unknown, "an unknown is written like `?X`");
    }

    match namespace {
        Namespace::Value => (
            TokenKind::Name,
            "this needs a name that starts with a letter that is no capital",
        ),
        Namespace::Constructor | Namespace::Sort => (
            TokenKind::Upper,
            "a sort or a constructor needs a name that starts with a capital",
        ),
    }
}
