//! The layout of `.lam`. A line that continues a term is always indented: in the first column it
//! would start an item.

use super::layout::{Doc, Join, Layout};
use super::parts::PartKind::{Node as IsNode, Token as IsToken};
use super::parts::{Part, are_short, around};
use crate::ast::{self, AstNode, LamItem, NodeKind, Term};
use crate::tree::Node;
use crate::vocabulary::TokenKind;

/// Bindings line up under the first, which follows `let `.
const BINDING_INDENT: usize = "let ".len();
const STEP_INDENT: usize = "  =b> ".len();

/// The layout of any node of `.lam`.
pub(super) fn node<'a>(layout: &Layout<'a>, node: Node<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let doc = if let Some(term) = Term::cast(node) {
        match term {
            Term::TermLet(_) => bindings(layout, parts),
            Term::Lambda(_) => lambda(layout, parts),
            Term::Apply(apply) => application(layout, apply, parts),
            Term::TermName(_) | Term::TermParen(_) | Term::MissingTerm(_) => tight(layout, parts),
        }
    } else if let Some(item) = LamItem::cast(node) {
        match item {
            LamItem::BindingItem(_) | LamItem::LetBodyItem(_) => bindings(layout, parts),
            LamItem::DefinitionItem(_) | LamItem::LamImportItem(_) => spaced(layout, parts),
            LamItem::TermItem(_) | LamItem::BlankItem(_) => tight(layout, parts),
            LamItem::ProofItem(_) => proof(layout, parts),
        }
    } else {
        definition(layout, parts)
    };
    doc.group()
}

/// The indentation of an item that starts with `first`.
pub(super) fn margin(item: Node<'_>, first: &Part<'_>) -> usize {
    if item.kind() == NodeKind::BindingItem && first.is_node(NodeKind::Definition) {
        BINDING_INDENT
    } else {
        0
    }
}

fn tight<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    layout.sequence(parts, |_, part| layout.joined(Join::Tight, part))
}

fn spaced<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    layout.sequence(parts, |_, part| match part.kind() {
        IsToken(TokenKind::Semicolon) => layout.joined(Join::Tight, part),
        _ => layout.joined(Join::Space, part),
    })
}

/// The first term and each step have a line of their own, and a long term goes on under its start.
fn proof<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    layout.sequence(parts, |previous, part| {
        match (previous.kind(), part.kind()) {
            (IsToken(TokenKind::Colon), _) | (_, IsToken(TokenKind::Step)) => {
                layout.indented(|| layout.joined(Join::Line, part))
            }
            (IsToken(TokenKind::Step), _) => {
                layout.indented_by(STEP_INDENT, || layout.joined(Join::Space, part))
            }
            _ => layout.joined(Join::Space, part),
        }
    })
}

/// A `let`, or the piece of a top-level one that is an item.
fn bindings<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let between_bindings = join_of_bindings(parts);
    layout.sequence(parts, |previous, part| {
        let join = match previous.kind() {
            IsToken(TokenKind::LetKw | TokenKind::InKw) if part.follows_comment() => Join::Line,
            IsToken(TokenKind::LetKw | TokenKind::InKw) => Join::Space,
            _ => between_bindings,
        };
        match part.kind() {
            IsToken(TokenKind::Semicolon) => layout.joined(Join::Tight, part),
            IsToken(TokenKind::LetKw | TokenKind::InKw) => layout.joined(join, part),
            IsNode(NodeKind::Definition) => {
                layout.indented_by(BINDING_INDENT, || layout.joined(join, part))
            }
            _ if part.follows_comment() => layout.hanging(part),
            _ => layout.joined(Join::Space, part),
        }
    })
}

/// Bindings share a line only if they did, and each has its `;`.
fn join_of_bindings(parts: &[Part<'_>]) -> Join {
    let is_definition = |part: &Part<'_>| part.is_node(NodeKind::Definition);
    let pairs = || parts.iter().zip(&parts[1..]);
    if pairs().any(|(previous, part)| is_definition(previous) && is_definition(part)) {
        return Join::Line;
    }

    let may_lead_line = pairs()
        .filter(|(previous, _)| !previous.is_token(TokenKind::LetKw))
        .map(|(_, part)| part)
        .filter(|part| is_definition(part) || part.is_token(TokenKind::InKw));
    Join::keeping_lines(may_lead_line)
}

fn definition<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    layout.sequence(parts, |_, part| {
        let term = part.element.node().and_then(Term::cast);
        let stays_on_line = term.is_some_and(opens_function) && !part.follows_comment();
        if term.is_none() || stays_on_line {
            layout.joined(Join::Space, part)
        } else {
            layout.hanging(part)
        }
    })
}

fn lambda<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    use TokenKind::{Backslash, Dot, Name};
    layout.sequence(parts, |previous, part| {
        match (previous.kind(), part.kind()) {
            // `ƛ` as Agda has it.
            (IsToken(Backslash), _) if matches!(previous.spelling(), Some("ƛ" | "lambda")) => {
                layout.joined(Join::Space, part)
            }
            (IsToken(Backslash), _) => layout.joined(Join::Tight, part),
            (_, IsToken(Dot)) if matches!(part.spelling(), Some("." | ":")) => {
                layout.joined(Join::Tight, part)
            }
            (_, IsToken(Dot)) => layout.joined(Join::Space, part),
            (IsToken(Name), IsNode(NodeKind::Lambda)) => layout.flowing(Join::TightOrLine, part),
            (_, IsToken(Name) | IsNode(NodeKind::Lambda)) => {
                layout.flowing(Join::SpaceOrLine, part)
            }
            _ => layout.hanging(part),
        }
    })
}

/// Arguments fill lines. In `fix (\f. ..)` the function starts on the first.
fn application<'a>(layout: &Layout<'a>, apply: ast::Apply<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let argument = apply.operands().last();
    let last = around(parts, argument.map(Term::range));
    if are_short(last.before) && argument.is_some_and(is_function) && !last.child.follows_comment()
    {
        let leading = layout.sequence(last.before, |_, part| layout.joined(Join::Space, part));
        return leading + layout.flowing(Join::SpaceOrLine, last.child);
    }

    layout.indented(|| {
        layout.sequence(parts, |_, argument| {
            layout.joined(Join::SpaceOrLine, argument).group()
        })
    })
}

/// Whether `term` is `\x. ..` or `fix (\f. ..)`.
fn opens_function(term: Term<'_>) -> bool {
    let Term::Apply(apply) = term else {
        return is_function(term);
    };
    let operands: Vec<Term<'_>> = apply.operands().take(3).collect();
    matches!(operands[..], [Term::TermName(_), argument] if is_function(argument))
}

/// Whether `term` is a λ, with or without brackets.
fn is_function(term: Term<'_>) -> bool {
    if let Term::TermParen(paren) = term {
        return matches!(paren.inner(), Some(Term::Lambda(_)));
    }
    matches!(term, Term::Lambda(_))
}
