//! The free names of a λ file taken alone, by which one reading of it is told from another.

use rowan::TextSize;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::ast::{AstNode, Definition, LamItem, Term};
use crate::deep;
use crate::text::normalize;
use crate::tree::{Context, Token, Tree};
use crate::vocabulary::TokenKind;

/// The names that are in scope, on a walk through the items of a file.
#[derive(Default)]
pub(crate) struct Scope {
    /// In the order in which they were bound.
    bound: Vec<SmolStr>,
    /// How often each is in `bound`.
    counts: FxHashMap<SmolStr, u32>,
    /// The length of `bound` outside the top-level `let` that is open.
    outside_let: usize,
    free: Vec<TextSize>,
}

impl Scope {
    /// Where the free names of the next item are, in order.
    pub(crate) fn read(&mut self, tree: &Tree) -> Vec<TextSize> {
        let Some(item) = LamItem::cast(tree.root()) else {
            return Vec::new();
        };
        if let Some(definition) = item.definition() {
            self.definition(definition);
        }
        self.term(item.term());

        if !item.is_in_let() {
            self.outside_let = self.bound.len();
        } else if tree.next_context() == Context::TopLevel {
            self.unbind_from(self.outside_let);
        }
        std::mem::take(&mut self.free)
    }

    /// Its name stays bound.
    fn definition(&mut self, definition: Definition<'_>) {
        self.bind(definition.name());
        let outside = self.bound.len();
        self.bind(definition.parameters());
        self.term(definition.value());
        self.unbind_from(outside);
    }

    fn term(&mut self, term: Option<Term<'_>>) {
        let outside = self.bound.len();
        deep(|| match term {
            Some(Term::TermName(term)) => self.name(term.name()),
            Some(Term::TermParen(term)) => self.term(term.inner()),
            Some(Term::Apply(term)) => {
                for operand in term.operands() {
                    self.term(Some(operand));
                }
            }
            Some(Term::Lambda(term)) => {
                self.bind(term.binders());
                self.term(term.body());
            }
            Some(Term::TermLet(term)) => {
                for definition in term.definitions() {
                    self.definition(definition);
                }
                self.term(term.body());
            }
            Some(Term::MissingTerm(_)) | None => {}
        });
        self.unbind_from(outside);
    }

    fn name(&mut self, name: Option<Token<'_>>) {
        if let Some(name) = name
            && name.kind == TokenKind::Name
            && self.counts.get(&normalize(name.text)).unwrap_or(&0) == &0
        {
            self.free.push(name.range.start());
        }
    }

    fn bind<'a>(&mut self, names: impl IntoIterator<Item = Token<'a>>) {
        for name in names {
            let name = normalize(name.text);
            *self.counts.entry(name.clone()).or_default() += 1;
            self.bound.push(name);
        }
    }

    fn unbind_from(&mut self, length: usize) {
        for name in self.bound.drain(length..) {
            *self.counts.entry(name).or_default() -= 1;
        }
    }
}
