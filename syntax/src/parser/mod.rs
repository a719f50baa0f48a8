//! What the two grammars share: the token cursor, the tree under construction, recovery and the
//! nesting limit.

mod errors;
mod parts;
mod trivia;

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind, TextRange, TextSize};

use crate::ast::NodeKind;
use crate::dialect::Dialect;
use crate::lexer::{Lexeme, ends_in_first_column, lexeme_after, lexeme_at};
use crate::tree::{Context, ErrorKind, SyntaxError, Tree};
use crate::vocabulary::{Language, TokenKind};
use crate::{clues, deep, habits};

/// The deepest nesting of brackets, and of binders and prefix forms, that an item may have.
const MAX_NESTING: u32 = 10_000;

/// The parser of one item.
pub(crate) struct Parser<'a> {
    pub(crate) dialect: &'a Dialect,
    text: &'a str,
    at_boundary: AtBoundary,
    item_start: usize,
    /// The end of the text that is in the tree.
    taken: usize,
    previous: Lexeme,
    current: Lexeme,
    /// What is in the tree so far, and has no parent yet.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    open_brackets: Vec<Lexeme>,
    open_binders: u32,
    open_quotations: u32,
    deepest: u32,
    error: Option<SyntaxError>,
    /// The token that the grammar was at when it first expected something else.
    failed_at: Option<Lexeme>,
    has_foreign_comment: bool,
    /// Past the nesting limit the grammar sees the end of the text, and so unwinds.
    is_halted: bool,
    /// Whether a choice was made by reading far past the item.
    pub(crate) has_read_far: bool,
    /// Whether the item has something that a dialect may read otherwise.
    pub(crate) has_clue: bool,
    /// In a data sort a `|` starts the next constructor, whatever was left open.
    pub(crate) bar_ends_brackets: bool,
    /// In a rule, a binder may be `_`.
    pub(crate) is_in_rule: bool,
}

/// The grammar's test of whether the current token ends an item, even an unfinished one.
pub(crate) type AtBoundary = fn(&Parser<'_>) -> bool;

/// Where a node starts.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

impl<'a> Parser<'a> {
    pub(crate) fn new(
        dialect: &'a Dialect,
        text: &'a str,
        offset: usize,
        at_boundary: AtBoundary,
    ) -> Parser<'a> {
        let start = Lexeme::new(TokenKind::End, offset, 0);
        let mut parser = Parser {
            dialect,
            text,
            at_boundary,
            item_start: offset,
            taken: offset,
            previous: start,
            current: start,
            children: Vec::with_capacity(32),
            open_brackets: Vec::new(),
            open_binders: 0,
            open_quotations: 0,
            deepest: 0,
            error: None,
            failed_at: None,
            has_foreign_comment: false,
            is_halted: false,
            has_read_far: false,
            has_clue: false,
            bar_ends_brackets: false,
            is_in_rule: false,
        };
        parser.current = parser.after(start);
        parser
    }

    pub(crate) fn current(&self) -> Lexeme {
        self.current
    }

    pub(crate) fn previous(&self) -> Lexeme {
        self.previous
    }

    pub(crate) fn kind(&self) -> TokenKind {
        if self.is_halted {
            TokenKind::End
        } else {
            self.current.kind
        }
    }

    pub(crate) fn at(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    pub(crate) fn text_of(&self, lexeme: Lexeme) -> &'a str {
        &self.text[lexeme.start..lexeme.end]
    }

    /// The token after `lexeme`, past white space and comments.
    #[inline]
    pub(crate) fn after(&self, lexeme: Lexeme) -> Lexeme {
        if self.dialect.has_block_comments() {
            return self.after_block_comments(lexeme);
        }
        let mut next = lexeme_after(self.dialect, self.text, lexeme);
        while next.kind.is_trivia() {
            next = lexeme_after(self.dialect, self.text, next);
        }
        next
    }

    /// A block comment before it does not indent a token.
    pub(crate) fn in_first_column(&self, lexeme: Lexeme) -> bool {
        ends_in_first_column(self.before(lexeme)) || lexeme.follows_flush_comment
    }

    /// All the text before `lexeme`.
    pub(crate) fn before(&self, lexeme: Lexeme) -> &'a str {
        &self.text[..lexeme.start]
    }

    pub(crate) fn starts_line(&self) -> bool {
        self.text[self.previous.end..self.current.start].contains(['\n', '\r'])
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Whether the current token is past this item, or ends it, even though the item is unfinished.
    pub(crate) fn at_item_end(&self) -> bool {
        self.is_halted || self.ends_item()
    }

    /// Starts a node at the current token, which must be part of this item.
    pub(crate) fn mark(&mut self) -> Mark {
        while self.taken < self.current.start {
            self.push(lexeme_at(self.dialect, self.text, self.taken));
        }
        Mark(self.children.len())
    }

    /// Makes all that was taken since `mark` one node.
    pub(crate) fn finish(&mut self, mark: Mark, kind: NodeKind) {
        let node = GreenNode::new(SyntaxKind(kind as u16), self.children.drain(mark.0..));
        self.children.push(node.into());
    }

    /// Takes the current token.
    pub(crate) fn bump(&mut self) {
        self.mark();
        self.push(self.current);
        self.advance();
    }

    /// Takes the current token, a name, as the keyword that it is here.
    pub(crate) fn bump_as(&mut self, keyword: TokenKind) {
        self.read_as(keyword);
        self.bump();
    }

    /// Has the current token, a name, taken later as the keyword that it is here.
    pub(crate) fn read_as(&mut self, keyword: TokenKind) {
        self.current.kind = keyword;
    }

    /// Takes the current token as a node of its own.
    pub(crate) fn leaf(&mut self, kind: NodeKind) {
        let mark = self.mark();
        self.bump();
        self.finish(mark, kind);
    }

    /// Takes the current token if it is of this kind.
    pub(crate) fn eat(&mut self, kind: TokenKind) -> bool {
        let is_found = self.at(kind);
        if is_found {
            self.bump();
        }
        is_found
    }

    /// Takes a keyword or a sign, or reports that it is absent.
    pub(crate) fn expect(&mut self, kind: TokenKind) -> bool {
        let is_found = self.eat(kind);
        if !is_found {
            self.expected(&format!("`{}`", kind.spelling()));
        }
        is_found
    }

    /// Takes a token, or reports that `what` is absent.
    pub(crate) fn expect_as(&mut self, kind: TokenKind, what: &str) {
        if !self.eat(kind) {
            self.expected(what);
        }
    }

    /// Reports that `what` is absent, and leaves an empty node in its place.
    pub(crate) fn missing(&mut self, kind: NodeKind, what: &str) {
        self.expected(what);
        self.finish(Mark(self.children.len()), kind);
    }

    /// Parses from an opening bracket, the current token, to its `closer`. If something else comes
    /// in the place of that, the error says that `wanted` was expected.
    pub(crate) fn bracketed<T>(
        &mut self,
        closer: TokenKind,
        wanted: &str,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let opener = self.current;
        self.open_brackets.push(opener);
        self.check_nesting(self.open_brackets.len() as u32);
        if !self.is_halted {
            self.bump();
        }

        let parsed = deep(|| inside(self));

        // In `List<A>= ..`, only the first half of `>=` is the bracket.
        if closer == TokenKind::Greater && self.at(TokenKind::GreaterEqual) {
            self.current.kind = closer;
            self.current.end = self.current.start + 1;
        }
        if !self.eat(closer) {
            if self.kind().is_closer() && self.open_brackets.len() > 1 {
                self.unclosed(opener);
            }
            self.expected(wanted);
            self.skip_to_closer();
            self.eat(closer);
        }
        self.open_brackets.pop();
        parsed
    }

    /// Parses under a binder or another form that nests without brackets.
    pub(crate) fn nested(&mut self, inside: impl FnOnce(&mut Self)) {
        self.open_binders += 1;
        self.check_nesting(self.open_binders);
        deep(|| inside(self));
        self.open_binders -= 1;
    }

    /// Passes over tokens for as long as `skips` says so.
    pub(crate) fn skip_while(&mut self, mut skips: impl FnMut(&Self) -> bool) {
        if skips(self) {
            let mark = self.mark();
            self.skip();
            while skips(self) {
                self.skip();
            }
            self.finish(mark, NodeKind::Skipped);
        }
    }

    /// Passes over what is left of an item that is too deep, as one token: there may be millions.
    pub(crate) fn resume(&mut self) {
        let was_halted = std::mem::take(&mut self.is_halted);
        if !was_halted || self.ends_item() {
            return;
        }

        let mark = self.mark();
        let start = self.current.start;
        while !self.ends_item() {
            self.advance();
        }
        self.has_clue = true;
        self.push(Lexeme {
            kind: TokenKind::Stray,
            start,
            ..self.previous
        });
        self.finish(mark, NodeKind::Skipped);
    }

    /// Ends the item with the rest of its line, or with the rest of the text if it has no tokens.
    pub(crate) fn finish_item(mut self, kind: NodeKind, next_context: Context) -> Tree {
        if self.children.is_empty() {
            self.mark();
        }
        while self.taken < self.current.start && !self.text[..self.taken].ends_with(['\n', '\r']) {
            self.push(lexeme_at(self.dialect, self.text, self.taken));
        }

        // The token that gave the error away may have turned out to start the next item.
        let last_token = self.range_of(self.previous);
        if let Some(error) = &mut self.error
            && error.range.end() > last_token.end()
        {
            error.range = last_token;
        }

        let failed_at = self.failed_at.map(|token| self.range_of(token).start());
        let mut tree = Tree {
            green: GreenNode::new(SyntaxKind(kind as u16), self.children),
            error: self.error,
            next_context,
            nesting: self.deepest,
            has_read_far: self.has_read_far,
            has_clue: self.has_clue,
        };

        let is_past_limit = tree
            .error()
            .is_some_and(|error| error.kind == ErrorKind::PastLimit);
        if self.dialect.language == Language::Nom
            && (failed_at.is_some() || self.has_foreign_comment)
            && !is_past_limit
            && let Some(better) = habits::explain(tree.root(), failed_at)
        {
            tree.error = Some(better);
        }
        tree
    }

    fn push(&mut self, lexeme: Lexeme) {
        if lexeme.kind == TokenKind::Comment {
            self.has_foreign_comment |= !self.text_of(lexeme).starts_with("--");
            if self.open_quotations > 0 {
                self.error_at(lexeme, "a quotation holds no comments");
            }
        }
        if self.dialect.language == Language::Lam {
            self.has_clue |= clues::is_clue(self.text, lexeme);
        }
        let token = GreenToken::new(SyntaxKind(lexeme.kind as u16), self.text_of(lexeme));
        self.children.push(token.into());
        self.taken = lexeme.end;
    }

    fn skip(&mut self) {
        // It may be a `let` with no `in`.
        self.has_clue |= self.dialect.language == Language::Lam && self.at(TokenKind::LetKw);
        self.bump();
    }

    fn advance(&mut self) {
        self.previous = self.current;
        self.current = self.after(self.current);
    }

    fn range_of(&self, lexeme: Lexeme) -> TextRange {
        let relative = |offset: usize| TextSize::new((offset - self.item_start) as u32);
        TextRange::new(relative(lexeme.start), relative(lexeme.end))
    }

    fn ends_item(&self) -> bool {
        self.current.kind == TokenKind::End
            || (self.open_quotations == 0 && (self.at_boundary)(self))
    }

    fn check_nesting(&mut self, depth: u32) {
        let all_open = self.open_binders + self.open_brackets.len() as u32;
        self.deepest = self.deepest.max(all_open);
        if depth <= MAX_NESTING || self.is_halted {
            return;
        }

        let place = if self.ends_item() {
            self.previous
        } else {
            self.current
        };
        self.error = Some(SyntaxError {
            range: self.range_of(place),
            message: format!("this is nested more than {MAX_NESTING} levels deep"),
            kind: ErrorKind::PastLimit,
            corrections: Vec::new(),
        });
        self.is_halted = true;
    }

    fn skip_to_closer(&mut self) {
        let mut depth = 0_usize;
        self.skip_while(|parser| {
            let kind = parser.kind();
            let starts_constructor = kind == TokenKind::Bar && parser.bar_ends_brackets;
            let starts_next_part =
                starts_constructor || matches!(kind, TokenKind::RuleBar | TokenKind::Step);
            if parser.at_item_end() || starts_next_part || (depth == 0 && kind.is_closer()) {
                return false;
            }
            if kind.is_opener() {
                depth += 1;
            } else if kind.is_closer() {
                depth -= 1;
            }
            true
        });
    }
}
