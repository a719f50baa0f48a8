//! The changes that put new layers around a part.

use std::ops::Range;

use kernel::AtomSort;
use smallvec::SmallVec;

use super::{Mutator, Parts, ROOM_FOR_SIBLING};
use crate::search::SortId;
use crate::search::cases::{CaseAtom, FormId, Grammar, Kind, Part, Token};
use crate::search::chance::{one_in, one_of};

/// A form, and a field in which it holds a value of its own sort, perhaps under binders.
#[derive(Clone, Copy)]
struct Layer {
    form: FormId,
    field: usize,
    /// The sort of the atoms that the outermost of those binds.
    binds: Option<AtomSort>,
}

type Layers = SmallVec<[Layer; 32]>;

impl Mutator<'_> {
    /// The part at `place`, inside a new layer or a few.
    pub(super) fn wrapped(&mut self, place: Range<usize>) -> Option<Parts> {
        let layers = layers_of(self.grammar, self.sketch[place.start].sort);
        let mut parts = Parts::from_slice(&self.sketch[place]);
        loop {
            let &layer = one_of(&layers, self.rng)?;
            let name = self.new_names();
            parts = self.node_around(&parts, layer, name, None);
            if !one_in(4, self.rng) {
                return Some(parts);
            }
        }
    }

    /// The part at `place` under a new binder, whose variable stands for a part of it. That part goes
    /// beside the binder. So `f(t)` may become `let x = t in f(x)`, or `(λx. f(x))(t)`.
    pub(super) fn with_part_named(&mut self, place: Range<usize>) -> Option<Parts> {
        let grammar = self.grammar;
        let whole = Parts::from_slice(&self.sketch[place]);
        let (binders, mut others): (Layers, Layers) = layers_of(grammar, whole[0].sort)
            .into_iter()
            .partition(|it| it.binds.is_some());
        let &binder = one_of(&binders, self.rng)?;
        let name = self.new_names();
        let variable_for = |part: Part| variable(grammar, part.sort, binder.binds?, name);

        let start = self.index_where(0..whole.len(), |it| variable_for(whole[it]).is_some())?;
        let named = &whole[start..grammar.end_of(&whole, start)];
        let variable = variable_for(named[0])?;
        let body = if self.rng.bool() {
            with_all_replaced(&whole, named, &variable)
        } else {
            let (before, after) = (&whole[..start], &whole[start + named.len()..]);
            [before, &variable, after].concat().into()
        };

        let has_room = |layer: Layer| layer.other_field(grammar, named[0].sort).is_some();
        others.retain(|&mut it| has_room(it));
        match one_of(&others, self.rng) {
            Some(&outer) if !has_room(binder) || self.rng.bool() => {
                let function = self.node_around(&body, binder, name, None);
                Some(self.node_around(&function, outer, name, Some(named)))
            }
            _ => Some(self.node_around(&body, binder, name, Some(named))),
        }
    }

    /// A node with `inner` in the field of `layer`, under binders from `name` on. Its other fields are
    /// holes, but for the first that fits the `sibling`.
    fn node_around(
        &mut self,
        inner: &[Part],
        layer: Layer,
        mut name: u32,
        sibling: Option<&[Part]>,
    ) -> Parts {
        let grammar = self.grammar;
        let field_of_sibling = sibling.and_then(|it| layer.other_field(grammar, it[0].sort));
        let mut parts = Parts::from_slice(&[inner[0].with(Token::Form(layer.form))]);
        for (field, mut sort) in grammar.form(layer.form).fields.iter().copied().enumerate() {
            if field == layer.field {
                while let Kind::Binder { body, .. } = grammar.sort(sort).kind {
                    let token = Token::Binder { name, count: 1 };
                    parts.push(Part { sort, token });
                    name += 1;
                    sort = body;
                }
                parts.extend_from_slice(inner);
            } else if Some(field) == field_of_sibling {
                parts.extend_from_slice(sibling.unwrap_or_default());
            } else {
                parts.push(self.small_hole(sort, ROOM_FOR_SIBLING));
            }
        }
        parts
    }
}

impl Layer {
    /// The first of the form's other fields that has this `sort`.
    fn other_field(self, grammar: &Grammar, sort: SortId) -> Option<usize> {
        let fields = &grammar.form(self.form).fields;
        (0..fields.len()).find(|&it| it != self.field && fields[it] == sort)
    }
}

fn layers_of(grammar: &Grammar, sort: SortId) -> Layers {
    let mut layers = Layers::new();
    for &form in grammar.forms_of(sort) {
        for (field, mut inner) in grammar.form(form).fields.iter().copied().enumerate() {
            let mut binds = None;
            while let Kind::Binder { atoms, body, .. } = grammar.sort(inner).kind {
                binds = binds.or(Some(atoms));
                inner = body;
            }
            if inner == sort {
                layers.push(Layer { form, field, binds });
            }
        }
    }
    layers
}

/// The value of `sort` that only holds the bound atom `name`, if a form holds just one of `atoms`.
fn variable(grammar: &Grammar, sort: SortId, atoms: AtomSort, name: u32) -> Option<[Part; 2]> {
    grammar.forms_of(sort).iter().find_map(|&form| {
        let [field] = grammar.form(form).fields[..] else {
            return None;
        };
        let parts = [
            (sort, Token::Form(form)),
            (field, Token::Atom(CaseAtom::Bound(name))),
        ];
        matches!(grammar.sort(field).kind, Kind::Atom(own) if own == atoms)
            .then(|| parts.map(|(sort, token)| Part { sort, token }))
    })
}

fn with_all_replaced(mut whole: &[Part], old: &[Part], new: &[Part]) -> Parts {
    let mut parts = Parts::new();
    while let Some((&first, others)) = whole.split_first() {
        if let Some(rest) = whole.strip_prefix(old) {
            parts.extend_from_slice(new);
            whole = rest;
        } else {
            parts.push(first);
            whole = others;
        }
    }
    parts
}
