//! Makes terms of values. The kernel's printer chooses the names.

use hir::Db;
use hir::body::Literal;
use hir::notation::Grammar;
use hir::sorts::{Head, Sort, Variant, variants};
use kernel::{Atom, Printer, Value, View};
use rustc_hash::FxHashMap;
use syntax::{Level, deep};

use super::of_lambda::{apply, lambda, recursive_let};
use super::piece::{Binding, Piece, PieceKind};
use super::term::{Kind, Known, TermId, Terms};
use crate::lambda_form::LambdaForm;
use crate::naming::constructors_of;

/// The terms of some values, as they are being made.
pub(super) struct ValueTerms<'a> {
    db: &'a dyn Db,
    grammar: &'a Grammar,
    pub(super) terms: Terms,
    /// How many more nodes may be made. A `…` stands for the others.
    pub(super) room: usize,
    pub(super) is_cut: bool,
    /// The number of the binder of each atom that is bound here.
    bound: FxHashMap<Atom, u32>,
    binders: u32,
    variants: FxHashMap<Sort, Vec<Variant>>,
}

impl<'a> ValueTerms<'a> {
    pub(super) fn new(db: &'a dyn Db, grammar: &'a Grammar) -> ValueTerms<'a> {
        ValueTerms {
            db,
            grammar,
            terms: Terms::default(),
            room: 0,
            is_cut: false,
            bound: FxHashMap::default(),
            binders: 0,
            variants: FxHashMap::default(),
        }
    }

    /// The term for a whole value, with at most about `room` nodes.
    pub(super) fn whole(
        &mut self,
        names: &mut Printer<'_>,
        value: &Value,
        sort: Option<&Sort>,
        room: usize,
    ) -> TermId {
        names.name_free_atoms(value);
        self.room = room;
        self.value(names, value, sort)
    }

    fn value(&mut self, names: &mut Printer<'_>, value: &Value, sort: Option<&Sort>) -> TermId {
        if self.room == 0 {
            self.is_cut = true;
            return self
                .terms
                .add_verbatim(Piece::sign("…"), Level::Primary, sort);
        }
        self.room -= 1;
        let sort = sort.filter(|it| !it.is_open());
        let part = |index: usize| sort.and_then(|it| it.arguments().get(index));

        let kind = deep(|| match value.view() {
            View::Atom(atom) => self.atom(names, atom, false),
            View::Int(number) => {
                literal(Literal::Int(number), PieceKind::Number, names.print(value))
            }
            View::Bool(truth) => {
                literal(Literal::Bool(truth), PieceKind::Keyword, names.print(value))
            }
            View::String(string) => match names.print(value) {
                text if text.starts_with('"') => literal(
                    Literal::String(string.to_owned().into()),
                    PieceKind::String,
                    text,
                ),
                text => unknown(&text),
            },
            View::Construct(constructor, [])
                if !constructor.name().as_str().starts_with(char::is_uppercase) =>
            {
                unknown(constructor.name().as_str())
            }
            View::Construct(constructor, fields) => {
                self.construct(names, constructor, fields, sort)
            }
            View::Tuple(parts) => {
                let parts = parts.iter().enumerate();
                Kind::Tuple(
                    parts
                        .map(|(index, it)| self.value(names, it, part(index)))
                        .collect(),
                )
            }
            View::Cons(first, rest) => Kind::Cons(
                self.value(names, first, part(0)),
                self.value(names, rest, sort),
            ),
            View::Abstraction(binder, body) => {
                let mut binders = Vec::new();
                let body = self.under(
                    names,
                    &[(binder, body)],
                    body,
                    [part(0), part(1)],
                    &mut binders,
                );
                Kind::Abstraction(binders[0], body)
            }
            View::ListAbstraction(list) => {
                let layers: Vec<(Atom, &Value)> = list.layers().collect();
                let mut binders = Vec::new();
                let body = self.under(
                    names,
                    &layers,
                    list.body(),
                    [part(0), part(1)],
                    &mut binders,
                );
                Kind::ListAbstraction(self.terms.add_list(&binders, None, None), body)
            }
            _ => Kind::Nil,
        });
        let sort = sort.cloned().or_else(|| self.sort_of(value));
        self.terms.add(kind, sort.as_ref())
    }

    /// The same for a λ-term.
    pub(super) fn lambda(&mut self, names: &mut Printer<'_>, term: &Value) -> TermId {
        if self.room == 0 {
            return self.value(names, term, None);
        }
        self.room -= usize::from(term.as_atom().is_none());
        let kind = deep(|| match LambdaForm::of(term) {
            LambdaForm::Variable => None,
            LambdaForm::Apply(function, argument) => Some(apply(
                self.lambda(names, function),
                self.lambda(names, argument),
            )),
            LambdaForm::Lambda(binder, body) => {
                Some(self.bind(names, binder, body, None, |this, names, binder| {
                    lambda(binder, this.lambda(names, body))
                }))
            }
            LambdaForm::Let(binder, value, body) => {
                let both = Value::tuple([value.clone(), body.clone()]);
                Some(
                    self.bind(names, binder, &both, None, |this, names, binder| {
                        recursive_let(binder, this.lambda(names, value), this.lambda(names, body))
                    }),
                )
            }
        });
        match kind {
            Some(kind) => self.terms.add(kind, None),
            None => self.value(names, term, None),
        }
    }

    /// The sort that `value` shows by itself, as far as a notation may care.
    fn sort_of(&self, value: &Value) -> Option<Sort> {
        match value.view() {
            View::Int(_) => Some(Sort::int()),
            View::Bool(_) => Some(Sort::bool()),
            View::Construct(constructor, _) => {
                let has_it = |sort: &&Sort| match *sort.head() {
                    Head::Data(item, _) => {
                        sort.arguments().is_empty()
                            && constructors_of(self.db, item).contains(&constructor)
                    }
                    _ => false,
                };
                self.grammar.sorts().find(has_it).cloned()
            }
            _ => None,
        }
    }

    fn atom(&self, names: &mut Printer<'_>, atom: Atom, is_binder: bool) -> Kind {
        let binding = self
            .bound
            .get(&atom)
            .map(|&number| Binding { number, is_binder });
        let piece = Piece {
            binding,
            ..Piece::new(PieceKind::Variable, names.print(&atom.into()))
        };
        Kind::Name(
            piece,
            if binding.is_some() {
                Known::Binder
            } else {
                Known::Sort
            },
        )
    }

    fn construct(
        &mut self,
        names: &mut Printer<'_>,
        constructor: kernel::Constructor,
        fields: &[Value],
        sort: Option<&Sort>,
    ) -> Kind {
        let name = constructor.name();
        let name = name.as_str();
        let sort = sort
            .cloned()
            .or_else(|| self.sort_of(&Value::construct(constructor, [])));
        let db = self.db;
        let all = sort.map(|sort| {
            self.variants
                .entry(sort.clone())
                .or_insert_with(|| variants(db, &sort))
        });
        let variant = all.and_then(|all| all.iter().find(|it| it.name == name).cloned());

        let sort_of = |index: usize| variant.as_ref().and_then(|it| it.fields.get(index));
        let fields = fields.iter().enumerate();
        Kind::Construct {
            fields: fields
                .map(|(index, it)| self.value(names, it, sort_of(index)))
                .collect(),
            constructor: variant.as_ref().map(|it| it.constructor),
            name: name.into(),
        }
    }

    /// The term for `body` under the `layers` of binders, whose own terms are added to `binders`.
    fn under(
        &mut self,
        names: &mut Printer<'_>,
        layers: &[(Atom, &Value)],
        body: &Value,
        sorts: [Option<&Sort>; 2],
        binders: &mut Vec<TermId>,
    ) -> TermId {
        let [(atom, below), ref inner @ ..] = *layers else {
            return self.value(names, body, sorts[1]);
        };
        if self.room == 0 && !binders.is_empty() {
            return self.value(names, body, sorts[1]);
        }
        self.room = self.room.saturating_sub(1);

        self.bind(names, atom, below, sorts[0], |this, names, binder| {
            binders.push(binder);
            deep(|| this.under(names, inner, body, sorts, binders))
        })
    }

    /// Runs `inside` with `atom` bound in `body`, and gives it the term for that binder.
    fn bind<'n, T>(
        &mut self,
        names: &mut Printer<'n>,
        atom: Atom,
        body: &Value,
        sort: Option<&Sort>,
        inside: impl FnOnce(&mut Self, &mut Printer<'n>, TermId) -> T,
    ) -> T {
        self.binders += 1;
        let hidden = self.bound.insert(atom, self.binders);
        let result = names.under_binder(atom, body, |names| {
            let binder = self.atom(names, atom, true);
            let binder = self.terms.add(binder, sort);
            inside(self, names, binder)
        });
        match hidden {
            Some(outer) => self.bound.insert(atom, outer),
            None => self.bound.remove(&atom),
        };
        result
    }
}

fn literal(literal: Literal, kind: PieceKind, text: String) -> Kind {
    Kind::Literal(literal, Piece::new(kind, text))
}

/// An unknown of an answer, which may have swaps before it.
fn unknown(text: &str) -> Kind {
    Kind::Name(Piece::new(PieceKind::Variable, text), Known::Nothing)
}
