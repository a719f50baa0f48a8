//! The parameters of the call or constructor around the cursor.

use hir::body::Ref;
use hir::notation::Part;
use hir::sorts::Sort;
use hir::{Builtin, DeclKind, FilePosition, Link};
use semantics::Semantics;
use syntax::{Node, NodeKind, TextRange, TextSize, TokenKind, Tree};

use crate::common::cursor::item_being_typed;
use crate::common::describe::{builtin_heading, documentation, heading, parameters};
use crate::common::quoted_cursor::QuotedCursor;

/// A heading, and which of its parameters the cursor is at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub label: String,
    /// Where each parameter is in the label.
    pub parameters: Vec<TextRange>,
    pub active: usize,
    pub documentation: Option<String>,
}

pub(crate) fn signature_help(sema: &Semantics, position: FilePosition) -> Option<SignatureHelp> {
    if let Some(help) = QuotedCursor::at(sema, position).and_then(|it| in_quotation(sema, &it)) {
        return Some(help);
    }
    let (item, offset) = item_being_typed(sema, position)?;
    let linked = sema.linked(item);
    let tree = sema.tree(item);
    let call = call_around(&tree, offset)?;
    let active = count_before(call, TokenKind::Comma, offset);
    let callee = match linked.body.occurrence_at(call.range().start())?.target {
        Ref::Global(mention) => mention,
        Ref::Local(local) => {
            let (parameters, result) = sema.inference(item).of_local(local).as_function()?;
            let parameters: Vec<String> = parameters.iter().map(Sort::to_string).collect();
            let label = format!(
                "{}({}): {result}",
                linked.body[local].name,
                parameters.join(", ")
            );
            return help(label, &parameters, active);
        }
    };

    match *linked.link(callee) {
        Link::Decl(decl) => {
            let (DeclKind::Function | DeclKind::Relation | DeclKind::Constructor { .. }) =
                decl.kind
            else {
                return None;
            };
            let mut help = help(heading(sema, decl), &parameters(sema, decl), active)?;
            help.documentation = documentation(sema, decl.item);
            Some(help)
        }
        Link::Builtin(builtin @ Builtin::Supply) => help(
            builtin_heading(builtin).to_owned(),
            &["Int".to_owned()],
            active,
        ),
        Link::Builtin(builtin @ (Builtin::Some | Builtin::Supp | Builtin::Fresh)) => {
            let label = builtin_heading(builtin).to_owned();
            help(label, &["A".to_owned()], active)
        }
        Link::Builtin(_)
        | Link::Ambiguous(_)
        | Link::Unknown
        | Link::MaybeImported
        | Link::OutOfScope => None,
    }
}

/// The template whose hole the cursor is at the start of.
fn in_quotation(sema: &Semantics, cursor: &QuotedCursor) -> Option<SignatureHelp> {
    let (notation, active) = cursor.expected.as_ref()?.hole?;
    let notation = &sema.grammar(cursor.item).notations[notation];
    let mut label = String::new();
    let mut parameters = Vec::new();
    for part in &notation.parts {
        if part.follows_space() {
            label.push(' ');
        }
        let text = notation.text_of(part);
        if let Part::Hole { .. } = part {
            parameters.push(TextRange::at(TextSize::of(&label), TextSize::of(&text)));
        }
        label += &text;
    }

    let hole = &notation.holes[active];
    Some(SignatureHelp {
        label,
        parameters,
        active,
        documentation: Some(format!("{}: {}", hole.name, hole.sort)),
    })
}

/// The innermost call or constructor whose brackets are open at `offset`.
fn call_around(tree: &Tree, offset: TextSize) -> Option<Node<'_>> {
    let tokens = tree.root().leaves().filter(|token| !token.kind.is_trivia());
    let previous = tokens.take_while(|it| it.range.start() < offset).last()?;

    let is_open_call = |node: &Node<'_>| {
        let is_call = matches!(
            node.kind(),
            NodeKind::Call | NodeKind::Construct | NodeKind::ConstructorPattern
        );
        is_call
            && count_before(*node, TokenKind::OpenParen, offset) > 0
            && count_before(*node, TokenKind::CloseParen, offset) == 0
    };
    let around = tree.root().covering(previous.range);
    around.filter(is_open_call).last()
}

/// How many of the node's own tokens of this kind end before `offset`.
fn count_before(node: Node<'_>, kind: TokenKind, offset: TextSize) -> usize {
    let before = node.tokens().filter(|token| token.range.end() <= offset);
    before.filter(|token| token.kind == kind).count()
}

/// `label` lists the `parameters` in its first brackets.
fn help(label: String, parameters: &[String], active: usize) -> Option<SignatureHelp> {
    let mut start = TextSize::new(label.find('(')? as u32 + 1);
    let mut ranges = Vec::new();
    for parameter in parameters {
        let range = TextRange::at(start, TextSize::of(parameter));
        ranges.push(range);
        start = range.end() + TextSize::of(", ");
    }

    Some(SignatureHelp {
        label,
        parameters: ranges,
        active,
        documentation: None,
    })
}
