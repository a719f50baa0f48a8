//! One capital may name a variable or a constructor, but never both in one place.

use hir::{FileId, Item, Key, Link, Namespace};
use syntax::{Language, is_capital_variable};

use super::{Refusal, Rename};
use crate::common::symbol::Symbol;

impl Rename<'_> {
    /// Refuses if a variable and a constructor in scope would share the new name.
    pub(super) fn check_capital(&self, home: FileId) -> Result<(), Refusal> {
        let new = &self.request.new;
        if self.sema.file(home).language() == Language::Lam || !is_capital_variable(&new.name) {
            return Ok(());
        }

        match (&self.request.symbol, new.namespace) {
            (Symbol::Local(item, _), Namespace::Value) => self.check_no_constructor(*item),
            (_, Namespace::Constructor) => self.check_no_variable(home),
            _ => Ok(()),
        }
    }

    fn check_no_constructor(&self, item: Item) -> Result<(), Refusal> {
        let name = &self.request.new.name;
        let key = Key::new(Namespace::Constructor, name.clone());
        let constructor = match self.sema.workspace().resolve(item, &key) {
            Link::Decl(decl) => decl,
            Link::Ambiguous(decls) => decls[0],
            Link::MaybeImported => {
                let reason = format!("an import that fails may bring a constructor `{name}`");
                return Err(Refusal::new(reason));
            }
            Link::Builtin(_) | Link::Unknown | Link::OutOfScope => {
                return self.check_not_used_as(item, &key);
            }
        };
        let reason = format!("`{name}` is a constructor here");
        Err(self.refusal(constructor.item, constructor.range(self.sema.db()), reason))
    }

    /// A use of a constructor that is not declared would become a use of the variable.
    fn check_not_used_as(&self, item: Item, constructor: &Key) -> Result<(), Refusal> {
        let linked = self.sema.linked(item);
        let mut occurrences = linked.body.occurrences.iter();
        match occurrences.find(|it| linked.key_of(it.target) == *constructor) {
            Some(occurrence) => {
                let reason = format!("`{}` is used as a constructor here", constructor.name);
                Err(self.refusal(item, occurrence.range, reason))
            }
            None => Ok(()),
        }
    }

    fn check_no_variable(&self, home: FileId) -> Result<(), Refusal> {
        let workspace = self.sema.workspace();
        let new = &self.request.new;
        let variable = Key::value(new.name.clone());
        for file in workspace.files_seeing(home) {
            for item in workspace.mentioning_in_order(file, new) {
                let mut locals = self.sema.body(item).locals.values();
                if let Some(local) = locals.find(|local| local.is_called(&variable)) {
                    let reason = format!("`{}` is a variable here", new.name);
                    return Err(self.refusal(item, local.range, reason));
                }
            }
        }
        Ok(())
    }
}
