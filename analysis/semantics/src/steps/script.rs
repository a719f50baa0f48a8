//! The terms of one proof, as they are written and with their definitions unfolded.

use engine::OutOfFuel;
use engine::reduction::{Form, Name, Term, Terms, Turn};
use hir::body::{Body, Expr, ExprId, LambdaTerm, LocalId, Proof, Ref};
use hir::{Db, Item, Linked};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::print::{in_elsa_syntax, print};
use crate::run::{may_run, needed};
use crate::settings::budget;

/// A proof, with the definitions that it needs.
pub(super) struct Script<'a> {
    pub(super) linked: Linked<'a>,
    pub(super) proof: &'a Proof,
    pub(super) terms: Terms<'a>,
    /// Each expression of the proof. The name of a definition is a free variable in it.
    pub(super) written: ArenaMap<ExprId, Term>,
    pub(super) definitions: FxHashMap<Name, Definition>,
}

/// The right side of a `let`.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub(super) written: Term,
    /// It has no free name.
    pub(super) expanded: Term,
}

/// Longer terms are cut short in a message.
pub(super) const LONGEST_SHOWN: usize = 200;

impl<'a> Script<'a> {
    /// None unless `item` is a proof that may be checked. It has `fuel` steps for all its work.
    pub(super) fn new(db: &'a dyn Db, item: Item, fuel: u64) -> Option<Script<'a>> {
        let linked = Linked::new(db, item);
        let proof = linked.body.as_proof().filter(|_| may_run(db, item))?;
        // Reading takes time in proportion to the text, and so is free.
        let mut terms = Terms::new(budget(db, u64::MAX));

        let mut definitions: FxHashMap<Name, Definition> = FxHashMap::default();
        for used in needed(db, item, usize::MAX)? {
            let used = Linked::new(db, used);
            let Some(value) = used.body.value() else {
                continue;
            };
            let expansion = |name| Some(definitions.get(&name)?.expanded);
            let definition = Definition {
                written: read(&mut terms, used, |_| None, |_| None)?[value],
                expanded: read(&mut terms, used, |_| None, expansion)?[value],
            };
            definitions.insert(terms.name(used.outline.name()), definition);
        }

        let written = read(&mut terms, linked, |_| None, |_| None)?;
        terms.budget.allow(fuel);
        Some(Script {
            linked,
            proof,
            terms,
            written,
            definitions,
        })
    }

    /// `term` with all its definitions unfolded.
    pub(super) fn expand(&mut self, mut term: Term) -> Result<Term, OutOfFuel> {
        for name in self.terms.free_names(term).iter() {
            if let Some(definition) = self.definitions.get(name) {
                term = self.terms.substitute(term, *name, definition.expanded)?;
            }
        }
        Ok(term)
    }

    /// `term` for a message, in backticks.
    pub(super) fn show(&self, term: Term) -> String {
        let text = print(&self.terms, term, None, LONGEST_SHOWN);
        format!("`{}`", in_elsa_syntax(&text))
    }

    /// Where the part at the end of `path` is written, or the name of the definition that holds it.
    pub(super) fn place_of(&self, expr: ExprId, path: &[Turn]) -> TextRange {
        self.linked.body[follow(self.linked.body, expr, path)].range
    }
}

/// The expression at the end of `path` from `expr`, or the name at which that leaves the text.
pub(super) fn follow(body: &Body, mut expr: ExprId, path: &[Turn]) -> ExprId {
    for turn in path {
        expr = match (&body[expr].kind, turn) {
            (Expr::Lambda { body, .. }, _) => *body,
            (Expr::Apply { function, .. }, Turn::Function) => *function,
            (Expr::Apply { argument, .. }, _) => *argument,
            _ => break,
        };
    }
    expr
}

/// The term of each expression. A local may have a `label` in the place of its name, and a global a
/// `value`.
pub(super) fn read(
    terms: &mut Terms<'_>,
    linked: Linked<'_>,
    label: impl Fn(LocalId) -> Option<Name>,
    value: impl Fn(Name) -> Option<Term>,
) -> Option<ArenaMap<ExprId, Term>> {
    let name_of = |terms: &mut Terms<'_>, name: Ref| {
        let label = name.local().and_then(&label);
        label.unwrap_or_else(|| terms.name(linked.name_of(name)))
    };

    let mut read = ArenaMap::with_capacity(linked.body.exprs.len());
    for (id, expr) in linked.body.exprs.iter() {
        let form = match expr.kind.as_lambda()? {
            LambdaTerm::Variable(target) => {
                let name = name_of(terms, target);
                match value(name) {
                    Some(value) if target.local().is_none() => terms.form(value),
                    _ => Form::Variable(name),
                }
            }
            LambdaTerm::Lambda { binder, body } => {
                Form::Lambda(name_of(terms, Ref::Local(binder)), read[body])
            }
            LambdaTerm::Apply { function, argument } => Form::Apply(read[function], read[argument]),
            LambdaTerm::Numeral(_) | LambdaTerm::Let { .. } => return None,
        };
        read.insert(id, terms.make(form));
    }
    Some(read)
}
