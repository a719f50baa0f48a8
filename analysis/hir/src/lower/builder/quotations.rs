//! The part of the builder that quotations need.

use syntax::{ErrorKind, SyntaxError, TextRange, TextSize, Token, TokenKind, normalize};

use super::Builder;
use crate::body::{Expr, ExprId, LocalId, LocalKind, Occurrence, Quoted, Ref};
use crate::item::{Decl, Link};
use crate::name::{Key, Namespace};
use crate::outline::{Mention, MentionId};

impl<'a> Builder<'a> {
    /// From here on, a name that no local binds is a variable of the notation.
    pub(in crate::lower) fn start_notation(&mut self) {
        self.outline.is_notation = true;
        self.needs_links = true;
    }

    /// In the first step: the body depends on the notations in scope. The head of one reads none.
    pub(in crate::lower) fn note_quotation(&mut self) {
        self.outline.has_quotations = !self.outline.is_notation;
    }

    /// In the first step: asks the file about `word`, which may be a name in a quotation.
    pub(in crate::lower) fn mention_quoted(&mut self, word: &str) {
        let is_capital = word.starts_with(char::is_uppercase);
        if is_capital {
            let constructor = self.mention(Key::new(Namespace::Constructor, normalize(word)));
            self.outline.mentions[constructor].is_used = true;
        }
        let value = self.mention(Key::value(normalize(word)));
        if !is_capital && !self.is_in_rule() && self.local_called(word).is_none() {
            self.outline.mentions[value].is_used = true;
        }
    }

    pub(in crate::lower) fn quoted(&mut self) -> &mut Quoted {
        self.body.quoted.get_or_insert_default()
    }

    pub(in crate::lower) fn local_called(&self, name: &str) -> Option<LocalId> {
        self.names.get(&Key::value(normalize(name)))?.local
    }

    /// In the second step, what the file says of `name`.
    pub(in crate::lower) fn link_of(&self, namespace: Namespace, name: &str) -> Option<&'a Link> {
        let mention = self
            .names
            .get(&Key::new(namespace, normalize(name)))?
            .global?;
        self.links?.get(mention)
    }

    pub(in crate::lower) fn has_meaning(&self, name: Token<'_>) -> bool {
        let is_declared = |namespace| {
            self.link_of(namespace, name.text)
                .is_some_and(|it| *it != Link::Unknown)
        };
        self.local_called(name.text).is_some()
            || is_declared(Namespace::Value)
            || is_declared(Namespace::Constructor)
    }

    /// Binds `name` for the whole item, if it is an unknown or a variable of the rule and is new.
    pub(in crate::lower) fn declare_if_new(&mut self, name: Token<'_>) {
        let kind = match name.kind {
            TokenKind::Unknown => LocalKind::Unknown,
            TokenKind::Name if self.is_in_rule() => LocalKind::RuleVariable,
            TokenKind::Upper if self.is_in_rule() && self.is_pattern_variable(name) => {
                LocalKind::RuleVariable
            }
            _ => return,
        };
        if self.local_called(name.text).is_none() {
            self.add_local(name, kind, self.root_scope);
            // The walk records it as it comes to it.
            self.body.occurrences.pop();
        }
    }

    /// A mention of what a notation stands for, whose name need not be in scope.
    pub(in crate::lower) fn imply(
        &mut self,
        namespace: Namespace,
        name: &str,
        link: Link,
    ) -> MentionId {
        if let Some(&(mention, _)) = self.implied.iter().find(|(_, known)| *known == link) {
            return mention;
        }
        let mention = self.outline.mentions.alloc(Mention {
            key: Key::new(namespace, name),
            is_used: true,
        });
        self.implied.push((mention, link));
        mention
    }

    /// Records a call through a notation that starts at `start`.
    pub(in crate::lower) fn imply_call(
        &mut self,
        name: &str,
        callee: Decl,
        start: TextSize,
    ) -> Ref {
        let target = Ref::Global(self.imply(Namespace::Value, name, Link::Decl(callee)));
        self.body.occurrences.push(Occurrence {
            range: TextRange::empty(start),
            target,
            is_declaration: false,
        });
        target
    }

    /// An expression that has no text of its own.
    pub(in crate::lower) fn implied_expr(&mut self, kind: Expr, range: TextRange) -> ExprId {
        let expr = self.expr(kind, range);
        self.quoted().implied.push(expr);
        expr
    }

    /// Makes `expr`, which is the last so far, the one that the text at `range` stands for.
    pub(in crate::lower) fn make_written(&mut self, expr: ExprId, range: TextRange) {
        self.quoted().implied.pop_if(|last| *last == expr);
        self.body.exprs[expr].range = range;
    }

    /// The same for a whole quotation. What is alone in a `$(..)` keeps its own text.
    pub(in crate::lower) fn make_whole(&mut self, expr: ExprId, range: TextRange) {
        if self.body.is_implied(expr) || self.body.quotation_around(self.body[expr].range).is_some()
        {
            self.make_written(expr, range);
        }
    }

    /// Whether `expr` is a `_`.
    pub(in crate::lower) fn is_nameless(&self, expr: ExprId) -> bool {
        match self.body[expr].kind {
            Expr::Name(Ref::Local(local)) => self.body[local].name == "_",
            ref other => *other == Expr::Hole,
        }
    }

    /// Reports a mistake in a quotation.
    pub(in crate::lower) fn fail(&mut self, range: TextRange, message: String) {
        self.quoted()
            .errors
            .push(notation_error(range, message.clone()));
        self.fail_silently(range, message);
    }

    /// Keeps the item from running, for a mistake that follows from one which is reported
    /// elsewhere.
    pub(in crate::lower) fn fail_silently(&mut self, range: TextRange, message: String) {
        self.outline
            .error
            .get_or_insert_with(|| Box::new(notation_error(range, message)));
    }
}

pub(in crate::lower) fn notation_error(range: TextRange, message: String) -> SyntaxError {
    SyntaxError {
        range,
        message,
        kind: ErrorKind::Notation,
        corrections: Vec::new(),
    }
}
