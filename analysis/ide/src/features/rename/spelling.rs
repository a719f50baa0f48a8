//! Whether a new name is a name at all, and of the right kind.

use hir::Namespace;
use hir::body::LocalKind;
use syntax::{Dialect, Language, TokenKind, is_capital_variable};

use super::Refusal;

/// `local` is the kind of what is renamed, unless that is declared or free.
pub(super) fn check_spelling(
    dialect: &Dialect,
    namespace: Namespace,
    local: Option<LocalKind>,
    name: &str,
) -> Result<(), Refusal> {
    let (wanted, rule) = wanted_token(dialect, namespace, local);
    let tokens = dialect.lex(name).take(2);
    let kinds: Vec<TokenKind> = tokens.map(|token| token.kind).collect();
    let may_be_capital = local.is_some() && wanted == TokenKind::Name;

    match kinds[..] {
        [only] if only == wanted => Ok(()),
        [TokenKind::Upper] if may_be_capital && is_capital_variable(name) => Ok(()),
        [only] if only.is_keyword() => Err(Refusal::new(format!("`{name}` is a keyword"))),
        _ => Err(Refusal::new(format!("`{name}` will not do: {rule}"))),
    }
}

/// The token that the name must be, and that rule in words.
fn wanted_token(
    dialect: &Dialect,
    namespace: Namespace,
    local: Option<LocalKind>,
) -> (TokenKind, &'static str) {
    if dialect.is_elsa {
        let rule = "a name is a letter, and then letters, digits, `_`, `#` and `'`";
        return (TokenKind::Name, rule);
    }
    if dialect.language == Language::Lam {
        return (
            TokenKind::Name,
            "a name has no spaces, brackets or signs of the syntax",
        );
    }

    match (namespace, local) {
        (_, Some(LocalKind::Unknown)) => (TokenKind::Unknown, "an unknown is written like `?X`"),
        (Namespace::Value, Some(_)) => (
            TokenKind::Name,
            "this needs a name that starts with a letter that is no capital, or is one capital",
        ),
        (Namespace::Value, None) => (
            TokenKind::Name,
            "this needs a name that starts with a letter that is no capital",
        ),
        (Namespace::Constructor | Namespace::Sort, _) => (
            TokenKind::Upper,
            "a sort or a constructor needs a name that starts with a capital",
        ),
    }
}
