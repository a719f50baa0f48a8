//! Lowers patterns, and binds their variables in the current scope.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use syntax::ast::{self, AstNode};
use syntax::{TextRange, TextSize, Token, TokenKind, deep, normalize};

use super::literal::literal;
use super::quotation::quoted_pattern;
use crate::body::{LocalId, LocalKind, Pattern, PatternId};
use crate::lower::builder::Builder;

/// Opens `scope`, and binds the pattern's variables in it as locals of the kind `variable`.
pub(super) fn enter_pattern(
    builder: &mut Builder<'_>,
    node: Option<ast::Pattern<'_>>,
    variable: LocalKind,
    scope: TextRange,
) -> PatternId {
    builder.enter_scope(scope);
    let mut lowering = Lowering {
        builder,
        variable,
        open_alternatives: 0,
        bound: Vec::new(),
        shared: FxHashMap::default(),
    };
    lowering.pattern_or_gap(node, scope.start())
}

/// The walk through one whole pattern.
pub(super) struct Lowering<'a, 'b> {
    pub(super) builder: &'a mut Builder<'b>,
    variable: LocalKind,
    open_alternatives: usize,
    /// The locals that the open alternatives have bound so far.
    bound: Vec<LocalId>,
    /// The locals that an earlier alternative has bound, and the open one has not.
    shared: FxHashMap<SmolStr, LocalId>,
}

impl Lowering<'_, '_> {
    pub(super) fn pattern_or_gap(
        &mut self,
        node: Option<ast::Pattern<'_>>,
        gap: TextSize,
    ) -> PatternId {
        match node {
            Some(node) => deep(|| self.pattern(node)),
            None => self
                .builder
                .pattern(Pattern::Wildcard, TextRange::empty(gap)),
        }
    }

    fn patterns<'a>(&mut self, nodes: impl Iterator<Item = ast::Pattern<'a>>) -> Vec<PatternId> {
        nodes.map(|node| deep(|| self.pattern(node))).collect()
    }

    fn pattern(&mut self, node: ast::Pattern<'_>) -> PatternId {
        let range = node.range();
        let kind = match node {
            ast::Pattern::WildcardPattern(_) | ast::Pattern::MissingPattern(_) => None,
            ast::Pattern::NamePattern(node) => node
                .name()
                .map(|name| Pattern::Bind(self.bind_variable(name))),
            ast::Pattern::LiteralPattern(node) => node.literal().map(|token| {
                Pattern::Literal(literal(self.builder, token, node.minus().is_some()))
            }),
            ast::Pattern::ConstructorPattern(node) => self.constructor(node),
            ast::Pattern::AbstractionPattern(node) => {
                node.binder().map(|name| Pattern::Abstraction {
                    binder: self.bind(name, LocalKind::New(None)),
                    body: self.pattern_or_gap(node.body(), range.end()),
                })
            }
            ast::Pattern::ListAbstractionPattern(node) => Some(Pattern::ListAbstraction {
                binders: self.binders(node),
                body: self.pattern_or_gap(node.body(), range.end()),
            }),
            ast::Pattern::QuotationPattern(node) => return quoted_pattern(self, node),
            ast::Pattern::OrPattern(node) => Some(self.alternatives(node)),
            ast::Pattern::AsPattern(node) => {
                let inner = self.pattern_or_gap(node.inner(), range.start());
                let Some(name) = node.name() else {
                    return inner;
                };
                let whole = self.bind_variable(name);
                Some(Pattern::As { inner, whole })
            }
            ast::Pattern::TuplePattern(node) => {
                let parts = self.patterns(node.parts());
                if let [bracketed] = parts[..] {
                    return bracketed;
                }
                let parts = parts.into();
                Some(Pattern::Tuple { parts })
            }
            ast::Pattern::ListPattern(node) => {
                let elements = self.patterns(node.elements());
                let nil = self.builder.pattern(Pattern::Nil, range);
                return self.cons_patterns(&elements, nil, range);
            }
            ast::Pattern::ConsPattern(node) => {
                let mut heads = self.patterns(node.parts());
                match heads.pop() {
                    Some(last) => return self.cons_patterns(&heads, last, range),
                    None => None,
                }
            }
        };
        self.builder
            .pattern(kind.unwrap_or(Pattern::Wildcard), range)
    }

    fn constructor(&mut self, node: ast::ConstructorPattern<'_>) -> Option<Pattern> {
        let name = node.name()?;
        if node.open_paren().is_none() && self.builder.is_pattern_variable(name) {
            return Some(Pattern::Bind(self.bind_variable(name)));
        }
        Some(Pattern::Construct {
            fields: self.patterns(node.fields()).into(),
            constructor: self.builder.refer_to_constructor(name),
        })
    }

    fn binders(&mut self, node: ast::ListAbstractionPattern<'_>) -> PatternId {
        let kind = if node.open_paren().is_some()
            && let Some(name) = node.binders().next()
        {
            Pattern::NewList(self.bind(name, LocalKind::NewList))
        } else {
            let names = node.binders();
            Pattern::NewAtoms(
                names
                    .map(|it| self.bind(it, LocalKind::New(None)))
                    .collect(),
            )
        };

        let end = node.close().map_or(node.range(), |it| it.range).end();
        self.builder
            .pattern(kind, TextRange::new(node.range().start(), end))
    }

    fn alternatives(&mut self, node: ast::OrPattern<'_>) -> Pattern {
        let start = self.bound.len();
        let mut alternatives = Vec::new();
        let mut names = Vec::new();

        self.open_alternatives += 1;
        for alternative in node.alternatives() {
            alternatives.push(deep(|| self.pattern(alternative)));
            for local in self.bound.drain(start..) {
                let name = self.builder.body[local].name.clone();
                self.shared.insert(name.clone(), local);
                names.push(name);
            }
        }
        self.open_alternatives -= 1;

        for name in names {
            self.bound.extend(self.shared.remove(&name));
        }
        let alternatives = alternatives.into();
        Pattern::Or { alternatives }
    }

    pub(super) fn bind_variable(&mut self, name: Token<'_>) -> LocalId {
        self.bind(name, self.variable)
    }

    pub(super) fn bind(&mut self, name: Token<'_>, kind: LocalKind) -> LocalId {
        if self.open_alternatives == 0 || name.kind == TokenKind::Underscore {
            return self.builder.bind(name, kind);
        }

        let local = match self.shared.remove(&normalize(name.text)) {
            Some(local) => {
                self.builder.bind_again(local, name);
                local
            }
            None => self.builder.bind(name, kind),
        };
        self.bound.push(local);
        local
    }

    /// `heads[0] :: heads[1] :: … :: last`, written at `whole`.
    fn cons_patterns(
        &mut self,
        heads: &[PatternId],
        last: PatternId,
        whole: TextRange,
    ) -> PatternId {
        let mut tail = last;
        for (index, &head) in heads.iter().enumerate().rev() {
            let start = if index == 0 {
                whole.start()
            } else {
                self.builder.body[head].range.start()
            };
            let range = TextRange::new(start, whole.end());
            tail = self.builder.pattern(Pattern::Cons { head, tail }, range);
        }
        tail
    }
}
