//! The terms of the corpus, in a form that favours no library.

use std::collections::HashMap;
use std::error::Error;
use std::path::Path;

use syntax::ast::{self, AstNode, LamItem};
use syntax::{Dialect, Language};

/// A λ-term whose names are numbers.
#[derive(Clone)]
pub enum Plain {
    Var(usize),
    App(Box<Plain>, Box<Plain>),
    Lam(usize, Box<Plain>),
}

/// Reads files, and numbers their names.
#[derive(Default)]
pub struct Reader {
    numbers: HashMap<String, usize>,
}

impl Reader {
    /// How many names have been read.
    pub fn name_count(&self) -> usize {
        self.numbers.len()
    }

    /// The terms of a file. Each binding of a top-level `let` becomes a redex.
    pub fn read(&mut self, path: &Path) -> Result<Vec<Plain>, Box<dyn Error>> {
        let place = path.display();
        let text = std::fs::read_to_string(path).map_err(|error| format!("{place}: {error}"))?;
        let unreadable = || format!("{place}: expected plain λ-terms");

        let mut terms = Vec::new();
        let mut bindings = Vec::new();
        for (_, tree) in syntax::parse_file(&Dialect::plain(Language::Lam), &text) {
            let item = LamItem::cast(tree.root()).filter(|_| tree.error().is_none());
            let item = item.ok_or_else(unreadable)?;
            if let Some(definition) = item.definition() {
                bindings.push(self.binding(definition).ok_or_else(unreadable)?);
            } else if let Some(term) = item.term() {
                let mut term = self.term(term).ok_or_else(unreadable)?;
                while let Some((name, value)) = bindings.pop() {
                    term = Plain::App(Plain::Lam(name, term.into()).into(), value.into());
                }
                terms.push(term);
            }
        }
        Ok(terms)
    }

    fn binding(&mut self, definition: ast::Definition<'_>) -> Option<(usize, Plain)> {
        let name = self.number(definition.name()?.text);
        Some((name, self.term(definition.value()?)?))
    }

    fn term(&mut self, term: ast::Term<'_>) -> Option<Plain> {
        match term {
            ast::Term::TermName(name) => Some(Plain::Var(self.number(name.name()?.text))),
            ast::Term::TermParen(paren) => self.term(paren.inner()?),
            ast::Term::Lambda(lambda) => {
                let mut term = self.term(lambda.body()?)?;
                let binders: Vec<_> = lambda.binders().collect();
                for binder in binders.iter().rev() {
                    term = Plain::Lam(self.number(binder.text), term.into());
                }
                Some(term)
            }
            ast::Term::Apply(apply) => {
                let mut operands = apply.operands();
                let mut term = self.term(operands.next()?)?;
                for operand in operands {
                    term = Plain::App(term.into(), self.term(operand)?.into());
                }
                Some(term)
            }
            ast::Term::TermLet(_) | ast::Term::MissingTerm(_) => None,
        }
    }

    fn number(&mut self, name: &str) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(name.to_owned()).or_insert(next)
    }
}
