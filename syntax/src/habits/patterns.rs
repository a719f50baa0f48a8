//! Patterns, guards and the sorts of functions, as Haskell, ML and Rust have them.

use super::{Failure, error};
use crate::ast::{AstNode, NodeKind, Pattern, Sort};
use crate::tree::{Correction, SyntaxError};
use crate::vocabulary::TokenKind;

/// `p when c`, `x@p`, `x:xs` or `x: T`.
pub(super) fn after_pattern(failure: &Failure<'_>) -> Option<SyntaxError> {
    let sign = failure.current()?;
    let last = failure.previous()?.range;
    failure.root.covering(last).last().and_then(Pattern::cast)?;

    let next = failure.token(failure.at + 1).map(|it| it.kind);
    let is_sort_next = matches!(
        next,
        Some(TokenKind::Upper | TokenKind::OpenParen | TokenKind::FunKw)
    );
    let (message, meant) = match sign.text {
        "when" | "where" => ("a guard is `pattern if condition -> result`", Some("if")),
        "@" => (
            "to name what a pattern matches, write `pattern as name`",
            None,
        ),
        ":" if is_sort_next => (
            "a pattern states no sort: state that of the value, as in `(e: T)`",
            None,
        ),
        ":" => ("the pattern of a list is `first :: rest`", Some("::")),
        _ => return None,
    };
    error(
        sign.range,
        message,
        meant.map(|it| Correction::write(sign.range, it)),
    )
}

/// `f: A -> B`
pub(super) fn function_sort(failure: &Failure<'_>) -> Option<SyntaxError> {
    let arrow = failure.current().filter(|it| it.kind == TokenKind::Arrow)?;
    let last = failure.previous()?.range;
    let around = failure.root.covering(last);
    let mut in_parameter = around.skip_while(|it| it.kind() != NodeKind::Param);
    in_parameter.find_map(Sort::cast)?;
    error(
        arrow.range,
        "the sort of a function is `fun(A): B`, or `fun(A, B): C`",
        None,
    )
}
