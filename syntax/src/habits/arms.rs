//! `match` and its arms, as Haskell, ML and Rust have them.

use rowan::TextRange;

use super::{Failure, error};
use crate::ast::NodeKind;
use crate::tree::{Correction, SyntaxError};
use crate::vocabulary::TokenKind;

const OUR_MATCH: &str = "write `match t { pattern -> result, .. }`";

/// `case t of ..` or `match t with ..`.
pub(super) fn case_of(failure: &Failure<'_>) -> Option<SyntaxError> {
    let (before, after) = failure.tokens.split_at(failure.at);
    if let Some(with) = failure.current().filter(|it| it.text == "with")
        && before.iter().any(|it| it.kind == TokenKind::MatchKw)
    {
        return error(
            with.range,
            format!("`match` has no `with`: {OUR_MATCH}"),
            None,
        );
    }

    // `case (s, t) of` reads as a call, and fails only at the `of`.
    let of = failure.at + after.iter().position(|it| it.text == "of")?;
    let case = before.iter().rposition(|it| it.text == "case")?;
    if failure.at != of && failure.at != case + 1 {
        return None;
    }

    let case = failure.tokens[case].range;
    let mut correction = None;
    if failure.is(of + 1, TokenKind::OpenBrace) {
        let of = TextRange::new(
            failure.tokens[of].range.start(),
            failure.tokens[of + 1].range.start(),
        );
        let edits = vec![(case, "match".to_owned()), (of, String::new())];
        let title = "Write `match`".to_owned();
        correction = Some(Correction { title, edits });
    }
    error(
        case,
        format!("there is no `case .. of`: {OUR_MATCH}"),
        correction,
    )
}

/// Two arms with no comma between them. The second may have been read as the end of the first,
/// as `x [y]` and `f (a, b)` are.
pub(super) fn missing_comma(failure: &Failure<'_>) -> Option<SyntaxError> {
    let direct = arms_around(failure)?;
    let is_comma = |&index: &usize| failure.is(index, TokenKind::Comma);
    let place = direct.partition_point(|&index| index <= failure.at);
    let start = direct[..place]
        .iter()
        .rposition(is_comma)
        .map_or(0, |it| it + 1);
    let end = direct[place..]
        .iter()
        .position(is_comma)
        .map_or(direct.len(), |it| place + it);

    // The failure lies after one arrow, and no later than the next.
    let mut arrows = direct[start..end]
        .iter()
        .copied()
        .filter(|&it| failure.is(it, TokenKind::Arrow));
    let first = arrows.next().filter(|&it| it < failure.at)?;
    let second = arrows.next().filter(|&it| failure.at <= it)?;

    let between = direct
        .iter()
        .copied()
        .filter(|&it| first + 1 < it && it < second);
    let reached: Vec<usize> = between.filter(|&it| it <= failure.at).collect();
    let follows_operand = |&index: &usize| failure.tokens[index - 1].kind.ends_operand();
    let starts = reached.into_iter().filter(follows_operand);
    let starts: Vec<usize> = starts
        .filter(|&it| !failure.gap_before(it).is_empty())
        .collect();
    let on_own_line = starts
        .iter()
        .find(|&&it| failure.starts_line(it) && starts_arm(failure, it));
    let next_arm = *on_own_line.or(starts.iter().rfind(|&&it| starts_arm(failure, it)))?;

    // A later line that starts the arm shows that this failure is another one.
    if on_own_line.is_none() && (failure.at + 1..second).any(|it| failure.starts_line(it)) {
        return None;
    }
    let correction = Correction::add_comma(failure.tokens[next_arm - 1].range.end());
    let message = "a comma is missing before this arm";
    error(failure.tokens[next_arm].range, message, [correction])
}

/// `pattern => result`, or `|` or `;` between the arms.
pub(super) fn foreign_sign(failure: &Failure<'_>) -> Option<SyntaxError> {
    let sign = failure.current()?;
    let direct = arms_around(failure)?;
    let earlier = direct.iter().rev().skip_while(|&&it| it >= failure.at);
    let mut in_arm = earlier.take_while(|&&it| !failure.is(it, TokenKind::Comma));
    let has_arrow = in_arm.any(|&it| failure.is(it, TokenKind::Arrow));
    if !direct.contains(&failure.at) {
        return None;
    }

    if sign.kind == TokenKind::Implies && !has_arrow {
        let message = format!(
            "an arm is `pattern -> result`: write `->`, not `{}`",
            sign.text
        );
        return error(sign.range, message, [Correction::write(sign.range, "->")]);
    }
    let is_first = failure.is(failure.at - 1, TokenKind::OpenBrace);
    if matches!(sign.text, "|" | ";") && (has_arrow || is_first) {
        let message = format!("arms are parted by commas, not `{}`", sign.text);
        return error(sign.range, message, None);
    }
    None
}

/// The tokens directly inside the braces of the innermost `match` around the failure.
fn arms_around(failure: &Failure<'_>) -> Option<Vec<usize>> {
    // A comma that is missing leaves at most the arm's own first bracket open.
    let inner = failure.opener_around(failure.at)?;
    let mut openers = std::iter::once(inner).chain(failure.opener_around(inner));
    let brace = openers.find(|&it| failure.is(it, TokenKind::OpenBrace))?;
    if failure.parent(failure.tokens[brace]) != Some(NodeKind::Match) {
        return None;
    }
    Some(failure.inside(brace))
}

fn starts_arm(failure: &Failure<'_>, index: usize) -> bool {
    let kind = failure.tokens[index].kind;
    kind.starts_operand() || (kind == TokenKind::Minus && failure.starts_line(index))
}
