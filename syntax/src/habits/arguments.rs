//! Arguments and fields that stand side by side, as in Haskell and ML.

use rowan::TextRange;

use super::{Failure, error};
use crate::ast::NodeKind;
use crate::tree::{Correction, SyntaxError};
use crate::vocabulary::TokenKind;

/// More operands than this are prose, and no call.
const MOST_OPERANDS: usize = 12;

/// A name, and the operands that follow it on its line.
struct Application {
    range: TextRange,
    /// As a call.
    text: String,
}

/// `Arrow Ty Ty` in a data sort.
pub(super) fn fields(failure: &Failure<'_>) -> Option<SyntaxError> {
    let name = failure
        .previous()
        .filter(|it| it.kind == TokenKind::Upper)?;
    let next = failure.current()?;
    if failure.parent(name) != Some(NodeKind::Variant) {
        return None;
    }
    if next.text == "of" {
        let message = format!(
            "a constructor's fields go in brackets, as in `{}(A, B)`",
            name.text
        );
        return error(next.range, message, None);
    }

    let meant = application(failure).filter(|_| next.kind == TokenKind::Upper)?;
    let message = format!(
        "a constructor's fields go in brackets, as in `{}`, and `|` parts the constructors",
        meant.text
    );
    let is_one_name = meant.range.end() == next.range.end();
    let mut corrections = vec![Correction::write(meant.range, meant.text)];
    if is_one_name {
        corrections.push(Correction {
            title: "Add the `|`".to_owned(),
            edits: vec![(TextRange::empty(next.range.start()), "| ".to_owned())],
        });
    }
    error(meant.range, message, corrections)
}

/// `f Var(a)`, the pattern `Var x`, or `fun x y -> e`.
pub(super) fn side_by_side(failure: &Failure<'_>) -> Option<SyntaxError> {
    let head = failure.previous()?;
    let before = failure.at.checked_sub(2).map(|it| failure.tokens[it]);
    let meant = application(failure)?;
    if before.is_some_and(|it| it.kind == TokenKind::FunKw) && head.kind == TokenKind::Name {
        let parameters = format!("({}, {}", head.text, &meant.text[head.text.len() + 1..]);
        let message = format!("several parameters go in brackets: write `fun {parameters} ->`");
        return error(
            meant.range,
            message,
            [Correction::write(meant.range, parameters)],
        );
    }

    use NodeKind::{Construct, ConstructorPattern, Reference};
    let is_name = matches!(head.kind, TokenKind::Name | TokenKind::Upper);
    if !is_name
        || !matches!(
            failure.parent(head)?,
            Reference | Construct | ConstructorPattern
        )
    {
        return None;
    }

    let mut message = format!("arguments go in brackets: write `{}`", meant.text);
    let mut corrections = vec![Correction::write(meant.range, meant.text)];
    if let Some(hash) = before.filter(|it| it.text == "#") {
        message.push_str(", or start a comment with `--`");
        corrections.push(Correction::write(hash.range, "--"));
    } else if is_in_list(failure) {
        message.push_str(", or add the missing comma");
        corrections.push(Correction::add_comma(head.range.end()));
    }
    error(meant.range, message, corrections)
}

fn is_in_list(failure: &Failure<'_>) -> bool {
    let opener = failure.opener_around(failure.at);
    opener.is_some_and(|it| !failure.is(it, TokenKind::OpenBrace))
}

/// The token before the failure, applied to the operands from there on.
fn application(failure: &Failure<'_>) -> Option<Application> {
    let head = failure.at.checked_sub(1)?;
    let mut operands = Vec::new();
    let mut next = failure.at;
    while !failure.starts_line(next)
        && let Some(last) = end_of_operand(failure, next)
    {
        if operands.len() == MOST_OPERANDS {
            return None;
        }
        operands.push(without_grouping(failure, next, last));
        next = last + 1;
    }

    if operands.is_empty() {
        return None;
    }
    Some(Application {
        range: failure.span(head, next - 1),
        text: format!("{}({})", failure.tokens[head].text, operands.join(", ")),
    })
}

/// The index of the last token of the operand that starts at `first`: a name with any brackets
/// that touch it, a literal, or what is in brackets.
fn end_of_operand(failure: &Failure<'_>, first: usize) -> Option<usize> {
    let token = failure.token(first).filter(|it| it.kind.starts_operand())?;
    if token.kind.is_opener() {
        return failure.closer_of(first);
    }
    if !failure.gap_before(first + 1).is_empty() {
        return Some(first);
    }

    match failure.token(first + 1).map(|it| it.kind) {
        Some(TokenKind::OpenParen) => failure.closer_of(first + 1),
        Some(TokenKind::Less) if token.kind == TokenKind::Upper => {
            end_of_sort_arguments(failure, first + 1)
        }
        // In `Lam x. body` it is not clear where the operand ends.
        Some(TokenKind::Dot) => None,
        _ => Some(first),
    }
}

fn end_of_sort_arguments(failure: &Failure<'_>, opener: usize) -> Option<usize> {
    let mut depth = 0;
    (opener..failure.tokens.len()).find(|&index| {
        depth += i32::from(failure.is(index, TokenKind::Less));
        depth -= i32::from(failure.is(index, TokenKind::Greater));
        depth == 0
    })
}

/// The text of an operand, less any brackets that only hold it together.
fn without_grouping<'a>(failure: &'a Failure<'_>, first: usize, last: usize) -> &'a str {
    let is_tuple = || {
        failure
            .inside(first)
            .iter()
            .any(|&it| failure.is(it, TokenKind::Comma))
    };
    if failure.is(first, TokenKind::OpenParen) && first + 1 < last && !is_tuple() {
        return &failure.text[failure.span(first + 1, last - 1)];
    }
    &failure.text[failure.span(first, last)]
}
