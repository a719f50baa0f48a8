//! Keeps the formatter from changing how a λ file is read. Its dialect is found from its lines, and
//! text that is taken for code may have been meant as a comment.

use super::{Item, Reformat};
use crate::ast::NodeKind;
use crate::detect::{Scope, dialect_of};
use crate::grammar::parse_file;
use crate::lexer::ends_in_indentation;
use crate::tree::{Context, Element, Tree};
use crate::vocabulary::{Language, TokenKind};

/// Leaves alone each `;` that may have been meant to start a comment, and the text after it.
pub(super) fn spare_likely_comments(items: &mut [Item<'_>]) {
    if !items.windows(2).any(|it| follows_semicolon(&it[0], &it[1])) {
        return;
    }

    let mut scope = Scope::default();
    for index in 0..items.len() {
        let free_names = scope.read(&items[index].tree).len();
        if index > 0 && may_be_comment(&items[index - 1], &items[index], free_names) {
            items[index - 1].may_change = false;
            items[index].may_change = false;
        }
    }
}

/// Whether `text`, which has these `items`, has the same trees and comments after `edits`.
pub(super) fn keeps_reading(text: &str, items: &[Item<'_>], edits: &[Reformat]) -> bool {
    if edits.is_empty() {
        return true;
    }
    let mut new = String::new();
    let mut copied = 0;
    for edit in edits {
        new.extend([&text[copied..edit.range.start().into()], &edit.text]);
        copied = edit.range.end().into();
    }
    new += &text[copied..];

    let dialect = dialect_of(Language::Lam, &new);
    let after: Vec<Tree> = parse_file(&dialect, &new).map(|(_, tree)| tree).collect();
    let before = || items.iter().map(|item| &item.tree);
    before().flat_map(code).eq(after.iter().flat_map(code))
        && (before().flat_map(comments)).eq(after.iter().flat_map(comments))
}

/// Whether `next` starts on the line of the `;` that ends `item`, outside a `let`.
fn follows_semicolon(item: &Item<'_>, next: &Item<'_>) -> bool {
    let is_in_let = item.tree.next_context() == Context::InLet;
    let has_code = !next.tree.root().trimmed_range().is_empty();
    !item.ends_line() && item.source.trim_end().ends_with(';') && has_code && !is_in_let
}

/// Whether `next`, which has this many free names, reads like a comment that `;` starts: it is prose
/// after code, or any text on a line that the `;` starts.
fn may_be_comment(item: &Item<'_>, next: &Item<'_>, free_names: usize) -> bool {
    let is_prose = next.tree.root().kind() == NodeKind::TermItem && free_names > 0;
    let before_semicolon = item.source.trim_end().trim_end_matches(';');
    follows_semicolon(item, next) && (is_prose || ends_in_indentation(before_semicolon))
}

/// One node or token of a tree, as far as its layout does not matter.
#[derive(PartialEq)]
enum Part<'a> {
    Node { kind: NodeKind, children: usize },
    Token(TokenKind, &'a str),
}

fn code(tree: &Tree) -> impl Iterator<Item = Part<'_>> {
    let is_code = |element: &Element<'_>| element.token().is_none_or(|it| !it.kind.is_trivia());
    let root = Some(tree.root()).filter(|root| !root.trimmed_range().is_empty());
    let root = root.map(Element::Node).into_iter();

    let elements = root.chain(tree.root().descendants()).filter(is_code);
    elements.map(move |element| match element {
        Element::Node(node) => Part::Node {
            kind: node.kind(),
            children: node.elements().filter(is_code).count(),
        },
        Element::Token(token) => Part::Token(token.kind, token.text.trim_end()),
    })
}

/// The words of the comments.
fn comments(tree: &Tree) -> impl Iterator<Item = &str> {
    let tokens = tree.root().leaves();
    let comments = tokens.filter(|token| token.kind == TokenKind::Comment);
    comments.flat_map(|comment| comment.text.split_whitespace())
}
