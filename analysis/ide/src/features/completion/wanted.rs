//! What kind of phrase may be written at the cursor.

use hir::body::{Body, ItemKind, LocalKind};
use semantics::Semantics;
use syntax::{Language, NodeKind, TextSize, Token, TokenKind, Tree};

use super::Word;

/// What may be written at the cursor.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Item,
    Sort,
    Pattern,
    Expression,
    /// One of these keywords, and no name.
    Keyword(&'static [TokenKind]),
}

const AFTER_AN_OPERAND: &[TokenKind] = &[
    TokenKind::ThenKw,
    TokenKind::ElseKw,
    TokenKind::InKw,
    TokenKind::AndKw,
    TokenKind::OrKw,
];

const AFTER_A_PATTERN: &[TokenKind] = &[TokenKind::IfKw, TokenKind::AsKw];

impl Wanted {
    /// None where the user is choosing a new name.
    pub(super) fn at(sema: &Semantics, word: &Word<'_>, tree: &Tree) -> Option<Wanted> {
        let is_new_name = is_new_name(sema.body(word.item), word.offset);
        if word.language == Language::Lam {
            let names_proof = word.is_elsa
                && (word.follows(TokenKind::EvalKw) || word.follows(TokenKind::ConfKw));
            if is_new_name || names_proof || word.follows(TokenKind::Backslash) {
                return None;
            }
            return Some(Wanted::Expression);
        }

        if !word.starts_line() && word.follows(TokenKind::ImportKw) {
            return None;
        }
        if !word.starts_line() && word.follows(TokenKind::EquivariantKw) {
            return Some(Wanted::Keyword(&[TokenKind::DefKw]));
        }

        match word.previous() {
            None => Some(Wanted::Item),
            Some(_) if starts_item(sema, word) => Some(Wanted::Item),
            Some(_) if is_new_name => None,
            Some(previous) => after(previous, tree),
        }
    }
}

/// Whether the name at `offset` declares something. In a pattern or a rule, or after `?`, it may still turn
/// out to be an old name.
fn is_new_name(body: &Body, offset: TextSize) -> bool {
    let Some(occurrence) = body.occurrence_at(offset) else {
        return false;
    };
    let may_be_old = occurrence.target.local().is_some_and(|local| {
        matches!(
            body[local].kind,
            LocalKind::Variable { is_let: false, .. }
                | LocalKind::Unknown
                | LocalKind::RuleVariable
        )
    });
    occurrence.is_declaration && occurrence.range.start() == offset && !may_be_old
}

/// Whether `word` is the first of a line after a whole item.
fn starts_item(sema: &Semantics, word: &Word<'_>) -> bool {
    let body = sema.body(word.item);
    let error = sema.outline(word.item).error.as_ref();
    let is_finished = error.is_none_or(|error| error.range.start() == word.offset);
    let is_in_expression = body.exprs.values().any(|it| it.range.contains(word.offset));
    body.kind == ItemKind::Blank || (word.starts_line() && is_finished && !is_in_expression)
}

/// What may follow `previous`, judging by it and by the node that it is in.
fn after(previous: Token<'_>, tree: &Tree) -> Option<Wanted> {
    let is_before_new_name = matches!(
        previous.kind,
        TokenKind::DefKw
            | TokenKind::DataKw
            | TokenKind::AtomKw
            | TokenKind::SortKw
            | TokenKind::NewKw
            | TokenKind::RelKw
            | TokenKind::RuleKw
    );
    if is_before_new_name {
        return None;
    }

    let is_property = tree.root().kind() == NodeKind::PropertyItem;
    let parent = tree.root().covering(previous.range).last()?.kind();
    let is_in_pattern = || {
        tree.root()
            .covering(previous.range)
            .any(|it| it.kind() == NodeKind::QuotationPattern)
    };
    let wanted = match parent {
        NodeKind::Params if is_property && previous.kind == TokenKind::CloseParen => {
            Wanted::Keyword(&[TokenKind::UptoKw])
        }
        NodeKind::DataItem | NodeKind::RelationItem | NodeKind::Generics | NodeKind::Params => {
            return None;
        }
        NodeKind::NotationItem if previous.kind != TokenKind::NotationKw => return None,
        NodeKind::Quotation => Wanted::Keyword(AFTER_AN_OPERAND),
        NodeKind::QuotationPattern => Wanted::Keyword(AFTER_A_PATTERN),
        NodeKind::Splice if is_in_pattern() => Wanted::Pattern,
        NodeKind::AssertionName => Wanted::Expression,
        _ if previous.kind == TokenKind::Colon => Wanted::Sort,
        NodeKind::FunctionSort => return None,
        NodeKind::Fun if previous.kind == TokenKind::FunKw => return None,
        NodeKind::NamePattern | NodeKind::WildcardPattern | NodeKind::LiteralPattern => {
            Wanted::Keyword(AFTER_A_PATTERN)
        }
        NodeKind::ConstructorPattern | NodeKind::TuplePattern | NodeKind::ListPattern
            if previous.kind.is_closer() || previous.kind == TokenKind::Upper =>
        {
            Wanted::Keyword(AFTER_A_PATTERN)
        }
        NodeKind::AliasItem
        | NodeKind::ParameterSorts
        | NodeKind::Variant
        | NodeKind::NamedSort
        | NodeKind::TupleSort
        | NodeKind::AbstractionSort => Wanted::Sort,
        NodeKind::Match if matches!(previous.kind, TokenKind::OpenBrace | TokenKind::Comma) => {
            Wanted::Pattern
        }
        NodeKind::ListAbstraction | NodeKind::ListAbstractionPattern
            if previous.kind != TokenKind::Dot =>
        {
            return None;
        }
        NodeKind::AsPattern => return None,
        NodeKind::ConstructorPattern
        | NodeKind::OrPattern
        | NodeKind::ListAbstractionPattern
        | NodeKind::TuplePattern
        | NodeKind::ListPattern
        | NodeKind::ConsPattern
        | NodeKind::AbstractionPattern => Wanted::Pattern,
        // The operand of a swap comes after its `)`.
        NodeKind::Swap => Wanted::Expression,
        NodeKind::Reference | NodeKind::Literal | NodeKind::Hole | NodeKind::Try => {
            Wanted::Keyword(AFTER_AN_OPERAND)
        }
        _ if previous.kind.is_closer() || previous.kind == TokenKind::Upper => {
            Wanted::Keyword(AFTER_AN_OPERAND)
        }
        _ => Wanted::Expression,
    };
    Some(wanted)
}
