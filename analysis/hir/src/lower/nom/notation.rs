//! Lowers the declaration of a notation.

use syntax::notation::{PieceKind, template_pieces};
use syntax::{Grouping, Token, TokenKind, ast, normalize};

use super::expr::expr;
use crate::body::{ItemKind, WrittenNotation, WrittenPiece};
use crate::lower::builder::Builder;

pub(super) fn notation(builder: &mut Builder<'_>, node: ast::NotationItem<'_>) -> ItemKind {
    builder.start_notation();
    let head = expr(builder, node.head());

    let is_variable = |word: &str| word != "_" && builder.local_called(word).is_some();
    let found = node.template().map(|it| template_pieces(it, is_variable));
    let mut pieces = Vec::new();
    for piece in found.unwrap_or_default() {
        let name = Token {
            kind: TokenKind::Name,
            text: piece.text,
            range: piece.range,
        };
        pieces.push(WrittenPiece {
            kind: piece.kind,
            text: normalize(piece.text),
            range: piece.range,
            follows_space: piece.follows_space,
            variable: (piece.kind == PieceKind::Hole).then(|| builder.rule_variable(name)),
        });
    }

    let side = match (node.side(), node.level()) {
        (Some(side), _) if side.text == "left" => Grouping::Left,
        (Some(_), _) | (None, None) => Grouping::Right,
        (None, Some(_)) => Grouping::Never,
    };
    ItemKind::Notation(Box::new(WrittenNotation {
        head,
        template: node.template().map_or(builder.outline.range, |it| it.range),
        pieces,
        level: node
            .level()
            .map_or(0, |it| it.text.parse().unwrap_or(u32::MAX)),
        side,
    }))
}
