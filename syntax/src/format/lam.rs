//! The layout of `.lam`. A line that continues a term is always indented: in the first column it would start an item.

use super::layout::{Doc, Join, Layout};
use super::parts::{Part, are_short};
use crate::{Element, Kind};

/// Bindings line up under the first, which follows `let `.
const BINDING_INDENT: usize = "let ".len();

/// The indentation of an item that starts with `first`.
pub(super) fn margin(kind: Kind, first: &Part<'_>) -> usize {
    if kind == Kind::BindingItem && first.kind() == Kind::Binding {
        BINDING_INDENT
    } else {
        0
    }
}

pub(super) fn node<'a>(layout: &Layout<'a>, kind: Kind, parts: &[Part<'a>]) -> Doc<'a> {
    match kind {
        Kind::Let | Kind::BindingItem | Kind::LetBodyItem => bindings(layout, parts),
        Kind::Binding => binding(layout, parts),
        Kind::Lambda => lambda(layout, parts),
        Kind::Apply => application(layout, parts),
        _ => layout.sequence(parts, |_, part| layout.joined(Join::Tight, part)),
    }
}

/// A `let`, or the piece of a top-level one that is an item.
fn bindings<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let leads_line = |pair: &&[Part<'a>]| {
        pair[0].kind() != Kind::LetKw && matches!(pair[1].kind(), Kind::Binding | Kind::InKw)
    };
    let lacks_semicolon = parts
        .windows(2)
        .any(|pair| pair.iter().all(|part| part.kind() == Kind::Binding));
    let kept = Join::keeping_lines(parts.windows(2).filter(leads_line).map(|pair| &pair[1]));
    let join = if lacks_semicolon { Join::Line } else { kept };
    layout.sequence(parts, |previous, part| {
        let after_keyword = if part.follows_comment() {
            Join::Line
        } else {
            Join::Space
        };
        let join = if matches!(previous.kind(), Kind::LetKw | Kind::InKw) {
            after_keyword
        } else {
            join
        };
        match part.kind() {
            Kind::Semicolon => layout.joined(Join::Tight, part),
            Kind::Binding => layout.indented_by(BINDING_INDENT, || layout.joined(join, part)),
            Kind::LetKw | Kind::InKw => layout.joined(join, part),
            _ if part.follows_comment() => layout.hanging(part),
            _ => layout.joined(Join::Space, part),
        }
    })
}

fn binding<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    layout.sequence(parts, |_, part| match part.kind() {
        Kind::Equals => layout.joined(Join::Space, part),
        _ if opens_function(part) && !part.follows_comment() => layout.joined(Join::Space, part),
        _ => layout.hanging(part),
    })
}

fn lambda<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    layout.sequence(parts, |previous, part| {
        match (previous.kind(), part.kind()) {
            // As Agda has it.
            (Kind::Backslash, _) if previous.spelling() == Some("ƛ") => {
                layout.joined(Join::Space, part)
            }
            (Kind::Backslash, _) => layout.joined(Join::Tight, part),
            (_, Kind::Dot) => layout.joined(
                if part.spelling() == Some(".") {
                    Join::Tight
                } else {
                    Join::Space
                },
                part,
            ),
            (Kind::Name, Kind::Lambda) => layout.flowing(Join::TightOrLine, part),
            (_, Kind::Name | Kind::Lambda) => layout.flowing(Join::SpaceOrLine, part),
            _ => layout.hanging(part),
        }
    })
}

/// Arguments fill lines. In `fix (\f. ..)` the function starts on the first.
fn application<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let (leading, last) = (&parts[..parts.len() - 1], &parts[parts.len() - 1]);
    if are_short(leading) && is_function(last.element) && !last.follows_comment() {
        return layout.sequence(leading, |_, part| layout.joined(Join::Space, part))
            + layout.flowing(Join::SpaceOrLine, last);
    }
    layout.indented(|| {
        layout.sequence(parts, |_, argument| {
            layout.joined(Join::SpaceOrLine, argument).group()
        })
    })
}

/// Whether `part` is `\x. ..` or `fix (\f. ..)`.
fn opens_function(part: &Part<'_>) -> bool {
    match part.element {
        Element::Node(node) if node.kind() == Kind::Apply => {
            match node.nodes().take(3).collect::<Vec<_>>()[..] {
                [head, argument] => {
                    head.kind() == Kind::Reference && is_function(Element::Node(argument))
                }
                _ => false,
            }
        }
        element => is_function(element),
    }
}

fn is_function(element: Element<'_>) -> bool {
    let Element::Node(node) = element else {
        return false;
    };
    node.kind() == Kind::Lambda || (node.kind() == Kind::Paren && node.node(Kind::Lambda).is_some())
}
