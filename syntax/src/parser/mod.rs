//! What the two grammars share: the token cursor, the tree under construction, recovery and the nesting limit.

mod errors;

use rowan::{GreenNode, GreenToken, NodeOrToken, TextRange, TextSize};

use crate::lexer::{Lexeme, lexeme_at};
use crate::{Context, Kind, Language, MAX_NESTING, SyntaxError, Tree, deep};

pub(crate) struct Parser<'a> {
    language: Language,
    text: &'a str,
    item_start: usize,
    /// The end of the text that is in the tree.
    taken: usize,
    previous: Lexeme,
    current: Lexeme,
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    open_brackets: Vec<Lexeme>,
    open_binders: u32,
    deepest: u32,
    error: Option<SyntaxError>,
    /// Past the nesting limit the grammar sees the end of the text, and so unwinds.
    halted: bool,
    /// Whether a choice was made by reading far past the item.
    pub(crate) has_read_far: bool,
}

/// Where a node starts.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

impl<'a> Parser<'a> {
    pub(crate) fn new(language: Language, text: &'a str, offset: usize) -> Parser<'a> {
        let start = Lexeme {
            kind: Kind::End,
            start: offset,
            end: offset,
        };
        let mut parser = Parser {
            language,
            text,
            item_start: offset,
            taken: offset,
            previous: start,
            current: start,
            children: Vec::with_capacity(32),
            open_brackets: Vec::new(),
            open_binders: 0,
            deepest: 0,
            error: None,
            halted: false,
            has_read_far: false,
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

    pub(crate) fn kind(&self) -> Kind {
        if self.halted {
            Kind::End
        } else {
            self.current.kind
        }
    }

    pub(crate) fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    pub(crate) fn text_of(&self, lexeme: Lexeme) -> &'a str {
        &self.text[lexeme.start..lexeme.end]
    }

    /// The token after `lexeme`, past white space and comments.
    pub(crate) fn after(&self, lexeme: Lexeme) -> Lexeme {
        let mut next = lexeme_at(self.language, self.text, lexeme.end);
        while next.kind.is_trivia() {
            next = lexeme_at(self.language, self.text, next.end);
        }
        next
    }

    pub(crate) fn in_first_column(&self, lexeme: Lexeme) -> bool {
        let before = &self.text[..lexeme.start];
        before.is_empty() || before == "\u{feff}" || before.ends_with(['\n', '\r'])
    }

    pub(crate) fn starts_line(&self) -> bool {
        self.text[self.previous.end..self.current.start].contains(['\n', '\r'])
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Starts a node at the current token, which must be part of this item.
    pub(crate) fn mark(&mut self) -> Mark {
        while self.taken < self.current.start {
            self.push(lexeme_at(self.language, self.text, self.taken));
        }
        Mark(self.children.len())
    }

    pub(crate) fn finish(&mut self, mark: Mark, kind: Kind) {
        let node = GreenNode::new(kind.raw(), self.children.drain(mark.0..));
        self.children.push(node.into());
    }

    fn push(&mut self, lexeme: Lexeme) {
        self.children
            .push(GreenToken::new(lexeme.kind.raw(), self.text_of(lexeme)).into());
        self.taken = lexeme.end;
    }

    pub(crate) fn bump(&mut self) {
        self.mark();
        self.push(self.current);
        self.advance();
    }

    fn advance(&mut self) {
        self.previous = self.current;
        self.current = self.after(self.current);
    }

    /// Takes the current token as a node of its own.
    pub(crate) fn leaf(&mut self, kind: Kind) {
        let mark = self.mark();
        self.bump();
        self.finish(mark, kind);
    }

    /// Reads only the first byte of the current token, as `kind`.
    pub(crate) fn split_off(&mut self, kind: Kind) {
        self.current = Lexeme {
            kind,
            start: self.current.start,
            end: self.current.start + 1,
        };
    }

    pub(crate) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(crate) fn expect(&mut self, kind: Kind, what: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected(what);
        }
        found
    }

    /// Reports that `what` is absent, and leaves an empty node in its place.
    pub(crate) fn missing(&mut self, what: &str) {
        self.expected(what);
        self.finish(Mark(self.children.len()), Kind::Missing);
    }

    fn range_of(&self, lexeme: Lexeme) -> TextRange {
        let relative = |offset: usize| TextSize::new((offset - self.item_start) as u32);
        TextRange::new(relative(lexeme.start), relative(lexeme.end))
    }

    /// Whether the current token is past this item, or ends it, even though the item is unfinished.
    pub(crate) fn at_item_end(&self) -> bool {
        self.halted || self.ends_item()
    }

    fn ends_item(&self) -> bool {
        self.current.kind == Kind::End
            || match self.language {
                Language::Nom => crate::nom::at_next_item(self),
                Language::Lam => crate::lam::at_boundary(self),
            }
    }

    /// Parses from an opening bracket, the current token, to its `closer`.
    pub(crate) fn bracketed<T>(
        &mut self,
        closer: Kind,
        wanted: &str,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let opener = self.current;
        self.open_brackets.push(opener);
        self.check_nesting(self.open_brackets.len() as u32);
        if !self.halted {
            self.bump();
        }
        let parsed = deep(|| inside(self));
        if closer == Kind::Greater && self.at(Kind::GreaterEqual) {
            self.split_off(Kind::Greater);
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

    fn check_nesting(&mut self, depth: u32) {
        self.deepest = self
            .deepest
            .max(self.open_binders + self.open_brackets.len() as u32);
        if depth > MAX_NESTING && !self.halted {
            let message = format!("this is nested more than {MAX_NESTING} levels deep");
            let place = if self.ends_item() {
                self.previous
            } else {
                self.current
            };
            self.error = Some(SyntaxError {
                range: self.range_of(place),
                message,
                is_limit: true,
            });
            self.halted = true;
        }
    }

    fn skip_to_closer(&mut self) {
        let mut depth = 0_usize;
        self.skip_while(|parser| {
            let kind = parser.kind();
            // A `|` starts the next constructor, whatever was left open.
            let inside =
                !parser.at_item_end() && kind != Kind::Bar && (depth > 0 || !kind.is_closer());
            depth = (depth + usize::from(kind.is_opener()))
                .saturating_sub(usize::from(kind.is_closer()));
            inside
        });
    }

    pub(crate) fn skip_while(&mut self, mut skips: impl FnMut(&Self) -> bool) {
        if skips(self) {
            let mark = self.mark();
            self.bump();
            while skips(self) {
                self.bump();
            }
            self.finish(mark, Kind::Skipped);
        }
    }

    /// Passes over what is left of an item that is too deep, as one token: there may be millions.
    pub(crate) fn resume(&mut self) {
        if std::mem::take(&mut self.halted) && !self.ends_item() {
            let (mark, start) = (self.mark(), self.current.start);
            while !self.ends_item() {
                self.advance();
            }
            self.push(Lexeme {
                kind: Kind::Stray,
                start,
                end: self.previous.end,
            });
            self.finish(mark, Kind::Skipped);
        }
    }

    /// Ends the item with the rest of its line, or with the rest of the text if it has no tokens.
    pub(crate) fn finish_item(mut self, kind: Kind, next_context: Context) -> Tree {
        if self.children.is_empty() {
            self.mark();
        }
        while self.taken < self.current.start && !self.text[..self.taken].ends_with(['\n', '\r']) {
            self.push(lexeme_at(self.language, self.text, self.taken));
        }
        // The token that gave the error away may have turned out to start the next item.
        let last_token = self.range_of(self.previous);
        if let Some(error) = self
            .error
            .as_mut()
            .filter(|error| error.range.end() > last_token.end())
        {
            error.range = last_token;
        }
        Tree::new(
            GreenNode::new(kind.raw(), self.children),
            self.error,
            next_context,
            self.deepest,
            self.has_read_far,
        )
    }
}
