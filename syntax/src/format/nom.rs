//! The layout of `.nom`.

use super::layout::{Doc, Join, Layout};
use super::parts::{Part, are_short};
use crate::Kind;

pub(super) fn node<'a>(layout: &Layout<'a>, kind: Kind, parts: &[Part<'a>]) -> Doc<'a> {
    use Kind::*;
    match kind {
        _ if parts.len() == 1 => layout.bare(&parts[0]),
        DataItem => data(layout, parts),
        EvalItem | AssertItem | UnifyItem | Assumptions => goals(layout, parts),
        DefItem | PropertyItem | Arm | Binding | New | Abstraction | Swap => {
            headed(layout, kind, parts)
        }
        Variant | Generics | Params | NamedSort | TupleSort | ConstructorPattern | TuplePattern
        | ListPattern | Call | Construct | Paren | Tuple | List => list(layout, kind, parts),
        Chain | ConsPattern => chain(layout, parts),
        Match => arms(layout, parts),
        If => conditional(layout, parts),
        Let => bindings(layout, parts),
        Postfix => layout.sequence(parts, |_, suffix| {
            layout.flowing(
                if suffix.kind() == Substitution {
                    Join::TightOrLine
                } else {
                    Join::SpaceOrLine
                },
                suffix,
            )
        }),
        _ => row(layout, kind, parts),
    }
}

/// Parts that share a line, but for a long run of names.
fn row<'a>(layout: &Layout<'a>, kind: Kind, parts: &[Part<'a>]) -> Doc<'a> {
    use Kind::*;
    layout.sequence(parts, |previous, part| {
        match (previous.kind(), part.kind()) {
            (_, CloseParen | CloseBracket) => layout.closer(Join::Tight, part),
            _ if part.gap.has_comma => layout.hanging(part),
            (Assign, _) if !are_short(parts) => body(layout, part),
            (_, Colon) if kind == AtomItem => layout.joined(Join::Space, part),
            // Two minus signs in a row would start a comment.
            (Minus, Prefix) | (ForallKw, _) => layout.joined(Join::Space, part),
            (OpenParen | OpenBracket | Minus, _)
            | (_, Dot | Colon | Generics | Params | Annotation) => layout.joined(Join::Tight, part),
            _ => layout.joined(Join::Space, part),
        }
    })
}

/// A form that ends in an expression, such as `def f = e` or `x. e`.
fn headed<'a>(layout: &Layout<'a>, kind: Kind, parts: &[Part<'a>]) -> Doc<'a> {
    let (head, last) = (&parts[..parts.len() - 1], &parts[parts.len() - 1]);
    let is_operand = matches!(kind, Kind::Abstraction | Kind::Swap);
    row(layout, kind, head).group()
        + match last.kind() {
            _ if is_operand && are_short(parts) => layout.joined(Join::Space, last),
            Kind::Construct | Kind::Call | Kind::Tuple if is_operand => {
                layout.flowing(Join::SpaceOrLine, last)
            }
            inner if inner == kind => layout.flowing(Join::SpaceOrLine, last),
            _ => body(layout, last),
        }
}

/// A `match` or a list opens on the line of what leads to it. Anything else moves down whole before it breaks.
fn body<'a>(layout: &Layout<'a>, part: &Part<'a>) -> Doc<'a> {
    let opens_block = match part.kind() {
        Kind::List => !are_short(std::slice::from_ref(part)),
        kind => kind == Kind::Match,
    };
    if opens_block && !part.follows_comment() {
        layout.joined(Join::Space, part)
    } else {
        layout.hanging(part)
    }
}

/// With no `|` before the first constructor, `=` takes its place at the start of the line.
fn data<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let position = |kind| parts.iter().position(|part| part.kind() == kind);
    let (Some(first_variant), Some(_)) = (position(Kind::Variant), position(Kind::Bar)) else {
        return row(layout, Kind::DataItem, parts);
    };
    let (head, variants) = parts.split_at(first_variant - 1);
    let join = Join::keeping_lines(variants.iter().step_by(2));
    let variant =
        |pair: &[Part<'a>]| layout.joined(join, &pair[0]) + layout.joined(Join::Space, &pair[1]);
    row(layout, Kind::DataItem, head)
        + layout.indented(|| layout.concat(variants.chunks(2).map(variant)))
}

fn goals<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    layout.sequence(parts, |previous, part| match part.kind() {
        kind if part.gap.has_comma || kind == Kind::Turnstile => {
            layout.indented(|| layout.joined(Join::SpaceOrLine, part))
        }
        kind if matches!(kind, Kind::If | Kind::Let) || part.follows_comment() => {
            layout.hanging(part)
        }
        _ if previous.kind() == Kind::Assumptions => layout.hanging(part),
        _ => layout.joined(Join::Space, part),
    })
}

/// Elements in brackets, perhaps after a name.
fn list<'a>(layout: &Layout<'a>, kind: Kind, parts: &[Part<'a>]) -> Doc<'a> {
    let head_length = if matches!(parts[0].kind(), Kind::Name | Kind::Upper) {
        2
    } else {
        1
    };
    let (head, elements, closer) = (
        &parts[..head_length],
        &parts[head_length..parts.len() - 1],
        &parts[parts.len() - 1],
    );
    let head = layout.sequence(head, |_, opener| layout.joined(Join::Tight, opener));
    let Some((first, others)) = elements.split_first() else {
        return head + layout.closer(Join::Tight, closer);
    };
    if kind != Kind::Params && are_short(&parts[head_length - 1..]) {
        let elements = layout.sequence(elements, |_, element| layout.joined(Join::Space, element));
        return head + elements + layout.closer(Join::Tight, closer);
    }
    // `(x,)` would read as a tuple of one.
    let only_groups =
        others.is_empty() && matches!(kind, Kind::Paren | Kind::TupleSort | Kind::TuplePattern);
    let fills = kind == Kind::List && fills_lines(elements.iter());
    let inside = layout.indented(|| {
        let others = others
            .iter()
            .map(|element| layout.joined(Join::SpaceOrLine, element));
        layout.joined(Join::TightOrLine, first)
            + layout.concat(others.map(|element| if fills { element.group() } else { element }))
            + layout.concat((!only_groups).then(|| layout.trailing_comma()))
    });
    head + inside + layout.closer(Join::TightOrLine, closer)
}

/// Many short elements share lines, where others take one each.
fn fills_lines<'p, 'a: 'p>(mut elements: impl ExactSizeIterator<Item = &'p Part<'a>>) -> bool {
    const MANY: usize = 8;
    elements.len() > MANY
        && elements
            .all(|element| !element.follows_comment() && are_short(std::slice::from_ref(element)))
}

/// An operator starts its line, unless it has a comment after it.
fn chain<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let join = if are_short(parts) {
        Join::Space
    } else {
        Join::SpaceOrLine
    };
    let fills = fills_lines(parts.iter().step_by(2));
    let link = |pair: &[Part<'a>]| {
        let (before, after) = if pair[1].follows_comment() {
            (Join::Space, join)
        } else {
            (join, Join::Space)
        };
        let link = layout.joined(before, &pair[0]) + layout.joined(after, &pair[1]);
        if fills { link.group() } else { link }
    };
    layout.bare(&parts[0]) + layout.indented(|| layout.concat(parts[1..].chunks(2).map(link)))
}

fn arms<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let (head, block) = parts.split_at(3);
    let (head, arms, closer) = (
        row(layout, Kind::Match, head),
        &block[..block.len() - 1],
        &block[block.len() - 1],
    );
    let Some((first, others)) = arms.split_first() else {
        return head + layout.closer(Join::Tight, closer);
    };
    let join = Join::keeping_lines(block);
    // The first arm breaks with the group, so that no blank line is kept above it.
    let inside = layout.indented(|| {
        layout.joined(Join::SpaceOrLine, first)
            + layout.concat(others.iter().map(|arm| layout.joined(join, arm)))
            + layout.trailing_comma()
    });
    head + (inside + layout.closer(join, closer)).group()
}

/// Each `else` starts a line.
fn conditional<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let join = Join::keeping_lines(parts.iter().filter(|part| part.kind() == Kind::ElseKw));
    layout.sequence(parts, |previous, part| {
        match (previous.kind(), part.kind()) {
            (_, Kind::ElseKw) => layout.joined(join, part),
            (Kind::IfKw, _) => layout.indented(|| layout.joined(Join::Space, part)),
            (_, Kind::IfKw | Kind::ThenKw) => layout.joined(Join::Space, part),
            _ => body(layout, part),
        }
    })
}

/// Each `in` ends a line.
fn bindings<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let join = Join::keeping_lines(parts.iter().skip(3).step_by(3));
    layout.sequence(parts, |previous, part| {
        layout.joined(
            if previous.kind() == Kind::InKw {
                join
            } else {
                Join::Space
            },
            part,
        )
    })
}
