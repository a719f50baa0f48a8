//! The layout of `.nom`.

use super::layout::{Doc, Join, Layout};
use super::parts::PartKind::{Node as IsNode, Token as IsToken};
use super::parts::{Part, are_short, around};
use crate::ast::{self, AstNode, Clause, Expr, Item, NodeKind, Pattern, Sort};
use crate::tree::Node;
use crate::vocabulary::TokenKind;

/// The layout of any node of `.nom`.
pub(super) fn node<'a>(layout: &Layout<'a>, node: Node<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let form = Form {
        layout,
        kind: node.kind(),
        parts,
    };
    let doc = if matches!(form.kind, NodeKind::Quotation | NodeKind::QuotationPattern) {
        // Its layout is the user's own notation.
        layout.verbatim(node.leaves().map(|token| token.text).collect())
    } else if let [only] = parts {
        layout.bare(only)
    } else if let Some(expr) = Expr::cast(node) {
        form.expr(expr)
    } else if let Some(pattern) = Pattern::cast(node) {
        form.pattern(pattern)
    } else if let Some(sort) = Sort::cast(node) {
        form.sort(sort)
    } else if let Some(item) = Item::cast(node) {
        form.item(item)
    } else if let Some(clause) = Clause::cast(node) {
        form.clause(clause)
    } else {
        unreachable!("an item with no syntax error has no skipped text")
    };

    // Parameters break with the whole signature, and so before the sort of the result does.
    if form.kind == NodeKind::Params {
        doc
    } else {
        doc.group()
    }
}

/// A node that is being laid out.
struct Form<'f, 'a> {
    layout: &'f Layout<'a>,
    kind: NodeKind,
    parts: &'f [Part<'a>],
}

impl<'a> Form<'_, 'a> {
    fn item(&self, item: Item<'a>) -> Doc<'a> {
        match item {
            Item::DataItem(data) => self.data(data),
            Item::DefItem(def) => self.headed(def.value()),
            Item::PropertyItem(property) => self.headed(property.claim()),
            Item::EvalItem(_) | Item::AssertItem(_) | Item::UnifyItem(_) | Item::QueryItem(_) => {
                self.goals()
            }
            Item::NotationItem(_) => self.notation(),
            Item::RuleItem(_) => super::rule::layout(self.layout, self.parts),
            Item::ImportItem(_)
            | Item::AtomSortItem(_)
            | Item::AtomItem(_)
            | Item::AliasItem(_)
            | Item::RelationItem(_)
            | Item::BlankItem(_) => self.row(self.parts),
        }
    }

    fn clause(&self, clause: Clause<'a>) -> Doc<'a> {
        match clause {
            Clause::Variant(_)
            | Clause::Generics(_)
            | Clause::Params(_)
            | Clause::ParameterSorts(_) => self.list(),
            Clause::Substitution(it) if it.pairs().nth(1).is_some() => self.list(),
            Clause::Assumptions(_) => self.goals(),
            Clause::Arm(arm) => self.headed(arm.result()),
            Clause::Binding(binding) => self.headed(binding.value()),
            Clause::Param(_)
            | Clause::Annotation(_)
            | Clause::AssertionName(_)
            | Clause::Conclusion(_)
            | Clause::Guard(_)
            | Clause::Concretion(_)
            | Clause::Substitution(_)
            | Clause::Try(_)
            | Clause::Pair(_) => self.row(self.parts),
        }
    }

    fn sort(&self, sort: Sort<'a>) -> Doc<'a> {
        match sort {
            Sort::NamedSort(_) | Sort::TupleSort(_) => self.list(),
            Sort::AbstractionSort(_) | Sort::FunctionSort(_) | Sort::MissingSort(_) => {
                self.row(self.parts)
            }
        }
    }

    fn pattern(&self, pattern: Pattern<'a>) -> Doc<'a> {
        match pattern {
            Pattern::ConstructorPattern(_) | Pattern::TuplePattern(_) | Pattern::ListPattern(_) => {
                self.list()
            }
            Pattern::ConsPattern(_) | Pattern::OrPattern(_) => self.chain(),
            Pattern::WildcardPattern(_)
            | Pattern::NamePattern(_)
            | Pattern::LiteralPattern(_)
            | Pattern::AbstractionPattern(_)
            | Pattern::ListAbstractionPattern(_)
            | Pattern::AsPattern(_)
            | Pattern::QuotationPattern(_)
            | Pattern::MissingPattern(_) => self.row(self.parts),
        }
    }

    fn expr(&self, expr: Expr<'a>) -> Doc<'a> {
        match expr {
            Expr::Call(_)
            | Expr::Construct(_)
            | Expr::Paren(_)
            | Expr::Tuple(_)
            | Expr::List(_) => self.list(),
            Expr::New(new) => self.headed(new.body()),
            Expr::Exists(exists) => self.headed(exists.body()),
            Expr::Fun(function) => self.headed(function.body()),
            Expr::Abstraction(abstraction) => self.headed(abstraction.body()),
            Expr::ListAbstraction(abstraction) => self.headed(abstraction.body()),
            Expr::AbstractAll(abstraction) => self.headed(abstraction.body()),
            Expr::Swap(swap) => self.headed(swap.operand()),
            Expr::Chain(_) => self.chain(),
            Expr::Match(it) => self.arms(it),
            Expr::If(_) => self.conditional(),
            Expr::Let(_) => self.bindings(),
            Expr::Postfix(_) => self.suffixes(),
            Expr::Reference(_)
            | Expr::Hole(_)
            | Expr::Literal(_)
            | Expr::Ascription(_)
            | Expr::Not(_)
            | Expr::Negate(_)
            | Expr::Quotation(_)
            | Expr::MissingExpr(_) => self.row(self.parts),
        }
    }

    /// Parts that share a line, but for a long run of names.
    fn row(&self, parts: &[Part<'a>]) -> Doc<'a> {
        use NodeKind::{Annotation, AtomItem, Generics, Negate, ParameterSorts, Params};
        use TokenKind::*;
        let layout = self.layout;
        layout.sequence(parts, |previous, part| {
            let join = match (previous.kind(), part.kind()) {
                (_, IsToken(CloseParen | CloseBracket)) => return layout.closer(Join::Tight, part),
                _ if part.gap.has_comma => return layout.hanging(part),
                // It goes below a pattern that breaks, or it would seem to guard the last line only.
                (_, IsNode(NodeKind::Guard)) => {
                    return layout.indented(|| layout.joined(Join::SpaceOrLine, part));
                }
                (IsToken(Assign), _) if !are_short(parts) => return self.body(part),
                (_, IsToken(Colon)) if self.kind == AtomItem => Join::Space,
                // Two minus signs in a row would start a comment.
                (IsToken(Minus), IsNode(Negate)) | (IsToken(ForallKw | ExistsKw), _) => Join::Space,
                (IsToken(OpenParen | OpenBracket | Minus), _)
                | (
                    _,
                    IsToken(Dot | Colon) | IsNode(Generics | Params | ParameterSorts | Annotation),
                ) => Join::Tight,
                _ => Join::Space,
            };
            layout.joined(join, part)
        })
    }

    /// A form that ends in an expression, such as `def f = e` or `x. e`.
    fn headed(&self, end: Option<Expr<'a>>) -> Doc<'a> {
        use NodeKind::{AbstractAll, Abstraction, Call, Construct, ListAbstraction, Swap, Tuple};
        let end = around(self.parts, end.map(Expr::range));
        let is_operand = matches!(
            self.kind,
            Abstraction | ListAbstraction | AbstractAll | Swap
        );
        let ends_in_bracket = matches!(end.child.kind(), IsNode(Construct | Call | Tuple));

        let head = self.row(end.before).group();
        let tail = if is_operand && are_short(self.parts) {
            self.layout.joined(Join::Space, end.child)
        } else if (is_operand && ends_in_bracket) || end.child.is_node(self.kind) {
            self.layout.flowing(Join::SpaceOrLine, end.child)
        } else {
            self.body(end.child)
        };
        head + tail
    }

    /// A `match` or a list opens on the line of what leads to it. Anything else moves down whole
    /// before it breaks.
    fn body(&self, part: &Part<'a>) -> Doc<'a> {
        let opens_block =
            part.is_node(NodeKind::Match) || (part.is_node(NodeKind::List) && !part.is_short());
        if opens_block && !part.follows_comment() {
            self.layout.joined(Join::Space, part)
        } else {
            self.layout.hanging(part)
        }
    }

    /// With no `|` before the first constructor, `=` takes its place at the start of the line.
    fn data(&self, data: ast::DataItem<'a>) -> Doc<'a> {
        let layout = self.layout;
        if data.bars().next().is_none() {
            return self.row(self.parts);
        }

        let first_variant = around(self.parts, data.variants().next().map(AstNode::range));
        let (head, signs_and_variants) = self.parts.split_at(first_variant.before.len() - 1);
        let is_sign = |part: &&Part<'a>| !part.is_node(NodeKind::Variant);
        let before_sign = Join::keeping_lines(signs_and_variants.iter().filter(is_sign));

        let head = self.row(head);
        let variants = layout.indented(|| {
            layout.concat(signs_and_variants.iter().map(|part| {
                let join = if is_sign(&part) {
                    before_sign
                } else {
                    Join::Space
                };
                layout.joined(join, part)
            }))
        });
        head + variants
    }

    /// The `=` of a run of notations may be lined up, so the spaces before it are kept.
    fn notation(&self) -> Doc<'a> {
        let layout = self.layout;
        layout.sequence(self.parts, |_, part| {
            if part.is_token(TokenKind::Equals) && !part.starts_line() && !part.follows_comment() {
                layout.verbatim(" ".repeat(part.gap.spaces.max(1))) + layout.bare(part)
            } else {
                layout.joined(Join::Space, part)
            }
        })
    }

    fn goals(&self) -> Doc<'a> {
        let layout = self.layout;
        layout.sequence(self.parts, |previous, part| {
            if part.gap.has_comma || part.is_token(TokenKind::Turnstile) {
                layout.indented(|| layout.joined(Join::SpaceOrLine, part))
            } else if matches!(part.kind(), IsNode(NodeKind::If | NodeKind::Let))
                || part.follows_comment()
                || previous.is_node(NodeKind::Assumptions)
                || previous.is_node(NodeKind::AssertionName)
            {
                layout.hanging(part)
            } else {
                layout.joined(Join::Space, part)
            }
        })
    }

    /// Elements in brackets, perhaps after a name.
    fn list(&self) -> Doc<'a> {
        let layout = self.layout;
        let is_name =
            |part: &Part<'a>| matches!(part.kind(), IsToken(TokenKind::Name | TokenKind::Upper));
        let opener = self.parts.iter().take_while(|part| is_name(part)).count();
        let bracketed = &self.parts[opener..];
        let [_, elements @ .., closer] = bracketed else {
            unreachable!("an item with no syntax error has both brackets")
        };

        let head = layout.sequence(&self.parts[..=opener], |_, opener| {
            layout.joined(Join::Tight, opener)
        });
        if elements.is_empty() {
            return head + layout.closer(Join::Tight, closer);
        }
        if self.kind != NodeKind::Params && are_short(bracketed) {
            let elements = layout.sequence(elements, |_, it| layout.joined(Join::Space, it));
            return head + elements + layout.closer(Join::Tight, closer);
        }
        head + layout.indented(|| self.elements(elements))
            + layout.closer(Join::TightOrLine, closer)
    }

    /// The elements of a list that may take several lines.
    fn elements(&self, elements: &[Part<'a>]) -> Doc<'a> {
        use NodeKind::{List, Paren, TuplePattern, TupleSort};
        let layout = self.layout;
        let fills = self.kind == List && fills_lines(elements.iter());

        let mut doc = layout.joined(Join::TightOrLine, &elements[0]);
        for element in &elements[1..] {
            let element = layout.joined(Join::SpaceOrLine, element);
            doc += if fills { element.group() } else { element };
        }

        // `(x,)` would read as a tuple of one.
        if elements.len() == 1 && matches!(self.kind, Paren | TupleSort | TuplePattern) {
            doc
        } else {
            doc + layout.trailing_comma()
        }
    }

    /// An operator starts its line, unless it has a comment after it.
    fn chain(&self) -> Doc<'a> {
        let layout = self.layout;
        let join = if are_short(self.parts) {
            Join::Space
        } else {
            Join::SpaceOrLine
        };
        let operands = self.parts.iter().filter(|it| it.element.node().is_some());
        let fills = fills_lines(operands);

        let link = |[operator, operand]: &[Part<'a>; 2]| {
            let link = if operand.follows_comment() {
                layout.joined(Join::Space, operator) + layout.joined(join, operand)
            } else {
                layout.joined(join, operator) + layout.joined(Join::Space, operand)
            };
            if fills { link.group() } else { link }
        };
        let (links, _) = self.parts[1..].as_chunks();
        layout.bare(&self.parts[0]) + layout.indented(|| layout.concat(links.iter().map(link)))
    }

    fn arms(&self, node: ast::Match<'a>) -> Doc<'a> {
        let layout = self.layout;
        let open = around(self.parts, node.open_brace().map(|brace| brace.range));
        let close = around(open.after, node.close_brace().map(|brace| brace.range));
        let head = self.row(&self.parts[..=open.before.len()]);
        let Some((first, others)) = close.before.split_first() else {
            return head + layout.closer(Join::Tight, close.child);
        };

        // The first arm breaks with the group, so that no blank line is kept above it.
        let join = Join::keeping_lines(open.after);
        let inside = layout.indented(|| {
            layout.joined(Join::SpaceOrLine, first)
                + layout.concat(others.iter().map(|arm| layout.joined(join, arm)))
                + layout.trailing_comma()
        });
        head + (inside + layout.closer(join, close.child)).group()
    }

    /// Each `else` starts a line.
    fn conditional(&self) -> Doc<'a> {
        use TokenKind::{ElseKw, IfKw, ThenKw};
        let layout = self.layout;
        let join = Join::keeping_lines(self.parts.iter().filter(|part| part.is_token(ElseKw)));
        layout.sequence(self.parts, |previous, part| {
            match (previous.kind(), part.kind()) {
                (_, IsToken(ElseKw)) => layout.joined(join, part),
                (IsToken(IfKw), _) => layout.indented(|| layout.joined(Join::Space, part)),
                (_, IsToken(IfKw | ThenKw)) => layout.joined(Join::Space, part),
                _ => self.body(part),
            }
        })
    }

    /// Each `in` ends a line.
    fn bindings(&self) -> Doc<'a> {
        let pairs = self.parts.iter().zip(&self.parts[1..]);
        let after_in = pairs.filter(|(previous, _)| previous.is_token(TokenKind::InKw));
        let join = Join::keeping_lines(after_in.map(|(_, part)| part));
        self.layout.sequence(self.parts, |previous, part| {
            if previous.is_token(TokenKind::InKw) {
                self.layout.joined(join, part)
            } else {
                self.layout.joined(Join::Space, part)
            }
        })
    }

    fn suffixes(&self) -> Doc<'a> {
        self.layout.sequence(self.parts, |_, suffix| {
            if suffix.is_node(NodeKind::Try) {
                self.layout.joined(Join::Tight, suffix)
            } else if suffix.is_node(NodeKind::Substitution) {
                self.layout.flowing(Join::TightOrLine, suffix)
            } else {
                self.layout.flowing(Join::SpaceOrLine, suffix)
            }
        })
    }
}

/// Many short elements share lines, where others take one each.
fn fills_lines<'p, 'a: 'p>(mut elements: impl Iterator<Item = &'p Part<'a>> + Clone) -> bool {
    const MANY: usize = 8;
    elements.clone().count() > MANY && elements.all(|it| !it.follows_comment() && it.is_short())
}
