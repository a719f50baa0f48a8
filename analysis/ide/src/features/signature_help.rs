//! The parameters of the call or constructor around the cursor.

use syntax::{NodeKind, TextRange, TextSize, TokenKind};

use super::hover::describe_builtin;
use crate::body::{DeclKind, Ref};
use crate::db::{Builtin, Item, Link};
use crate::{FilePosition, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub label: String,
    /// Where each parameter is in the label.
    pub parameters: Vec<TextRange>,
    pub active: usize,
    pub documentation: Option<String>,
}

impl Snapshot {
    pub fn signature_help(&self, position: FilePosition) -> Option<SignatureHelp> {
        let (item, offset) = self.item_being_typed(position)?;
        let (linked, tree) = (self.linked(item), self.tree(item));
        let tokens = tree.root().leaves().filter(|token| !token.kind.is_trivia());
        let around = tree.root().covering(
            tokens
                .take_while(|token| token.range.start() < offset)
                .last()?
                .range,
        );
        let calls = around.filter(|node| {
            matches!(
                node.kind(),
                NodeKind::Call | NodeKind::Construct | NodeKind::ConstructorPattern
            )
        });
        let is_before = |token: Option<syntax::Token<'_>>| {
            token.is_some_and(|token| token.range.end() <= offset)
        };
        let call = calls
            .filter(|it| {
                is_before(it.token(TokenKind::OpenParen))
                    && !is_before(it.token(TokenKind::CloseParen))
            })
            .last()?;
        let Ref::Global(name) = linked.body.occurrence_at(call.range().start())?.target else {
            return None;
        };
        let (label, parameters, documentation) = match linked.link(name) {
            Link::Decl(decl)
                if matches!(decl.kind, DeclKind::Function | DeclKind::Constructor { .. }) =>
            {
                (
                    self.heading(*decl),
                    self.parameters(*decl),
                    self.documentation(decl.item),
                )
            }
            Link::Builtin(builtin @ (Builtin::Some | Builtin::Supp)) => (
                describe_builtin(*builtin).0.to_owned(),
                vec!["A".to_owned()],
                None,
            ),
            _ => return None,
        };
        let mut start = TextSize::new(label.find('(')? as u32 + 1);
        let parameters = parameters.iter().map(|parameter| {
            let range = TextRange::at(start, TextSize::of(parameter));
            start = range.end() + TextSize::of(", ");
            range
        });
        let active = call
            .tokens()
            .filter(|&token| token.kind == TokenKind::Comma && is_before(Some(token)))
            .count();
        Some(SignatureHelp {
            parameters: parameters.collect(),
            label,
            active,
            documentation,
        })
    }

    /// Like `item_at`, but the blank space after an unfinished item belongs to that item.
    pub(super) fn item_being_typed(&self, position: FilePosition) -> Option<(Item, TextSize)> {
        let (item, offset) = self.item_at(position)?;
        let (file, body) = (self.workspace.file(position.file), item.body(&self.db));
        let is_in_blank = body.range.is_empty() || offset < body.range.start();
        let previous = file
            .index_at(position.offset)
            .checked_sub(1)
            .map(|index| file.entries[index]);
        let unfinished =
            previous.filter(|entry| is_in_blank && entry.item.body(&self.db).error.is_some());
        Some(unfinished.map_or((item, offset), |entry| {
            (entry.item, position.offset - entry.start)
        }))
    }
}
