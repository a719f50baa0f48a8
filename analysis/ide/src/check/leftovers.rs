//! What the earlier arms of a `match` leave for a later one. After `Some(t)`, a variable can only be `None`.

use kernel::AtomSort;

use super::coverage::Form;
use crate::body::{Literal, Pattern, PatternId};
use crate::db::Linked;
use crate::deep;
use crate::sorts::{Head, Sort, can_hold, variants};

/// Past this many steps in one item, earlier arms are taken to leave everything.
const MOST_STEPS: usize = 1_000_000;

pub(super) struct Leftovers<'a> {
    linked: Linked<'a>,
    steps: usize,
}

/// The values that are left at some place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Left {
    Nothing,
    WithoutAtoms,
    WithAtoms,
}

impl<'a> Leftovers<'a> {
    pub(super) fn new(linked: Linked<'a>) -> Leftovers<'a> {
        Leftovers { linked, steps: 0 }
    }

    /// Whether a value of `sort` that matches `own`, and none of `earlier`, may hold an atom of `atoms`.
    pub(super) fn can_hold(
        &mut self,
        sort: &Sort,
        own: PatternId,
        earlier: &[PatternId],
        atoms: AtomSort,
    ) -> bool {
        self.left(sort, Some(own), earlier, atoms) == Left::WithAtoms
    }

    /// For each part of `own`, the patterns that it is known not to match when `own` matches and none of `earlier` does.
    pub(super) fn of_parts(
        &mut self,
        own: PatternId,
        earlier: &[PatternId],
    ) -> Vec<Vec<PatternId>> {
        let parts: Vec<Option<PatternId>> = self.linked.body[own]
            .kind
            .parts()
            .iter()
            .copied()
            .map(Some)
            .collect();
        match Form::of(self.linked, own) {
            Some(form) => self.of_fields(&form, &parts, earlier),
            None => Vec::new(),
        }
    }

    /// Here and below, `None` is a wildcard.
    fn of_fields(
        &mut self,
        form: &Form,
        own: &[Option<PatternId>],
        earlier: &[PatternId],
    ) -> Vec<Vec<PatternId>> {
        let mut fields = vec![Vec::new(); own.len()];
        for &pattern in earlier {
            if !self.take_step() {
                break;
            }
            if Form::of(self.linked, pattern).as_ref() != Some(form) {
                continue;
            }
            // An earlier pattern failed at some field. If only one can fail, it was that one.
            let parts = self.linked.body[pattern].kind.parts();
            let mut doubtful =
                (0..parts.len()).filter(|&index| !self.covers(parts[index], own[index]));
            if let (Some(index), None) = (doubtful.next(), doubtful.next()) {
                fields[index].push(parts[index]);
            }
        }
        fields
    }

    fn left(
        &mut self,
        sort: &Sort,
        own: Option<PatternId>,
        earlier: &[PatternId],
        atoms: AtomSort,
    ) -> Left {
        let linked = self.linked;
        let all = if can_hold(linked.db, sort, atoms) {
            Left::WithAtoms
        } else {
            Left::WithoutAtoms
        };
        let own_form = own.and_then(|own| Form::of(linked, own));
        if !self.take_step() || (earlier.is_empty() && own_form.is_none()) {
            return all;
        }
        if earlier.iter().any(|&pattern| self.covers(pattern, own)) {
            return Left::Nothing;
        }
        let Some(alternatives) = self.alternatives(sort) else {
            return all;
        };

        let mut most = Left::Nothing;
        for (form, sorts) in alternatives {
            let own_parts: Vec<Option<PatternId>> = match (own, &own_form) {
                (Some(own), Some(own_form)) if *own_form == form => linked.body[own]
                    .kind
                    .parts()
                    .iter()
                    .copied()
                    .map(Some)
                    .collect(),
                (_, Some(_)) => continue,
                (_, None) => vec![None; sorts.len()],
            };
            if self.takes_all(&form, &own_parts, earlier) {
                continue;
            }
            let earlier = self.of_fields(&form, &own_parts, earlier);
            let field = |index: usize| {
                deep(|| self.left(&sorts[index], own_parts[index], &earlier[index], atoms))
            };
            let fields: Vec<Left> = (0..sorts.len()).map(field).collect();
            if !fields.contains(&Left::Nothing) {
                most = fields
                    .into_iter()
                    .fold(most.max(Left::WithoutAtoms), Left::max);
            }
        }
        most
    }

    /// Whether one of `earlier` matches all that `form` with these parts does.
    fn takes_all(&mut self, form: &Form, own: &[Option<PatternId>], earlier: &[PatternId]) -> bool {
        let linked = self.linked;
        earlier.iter().any(|&pattern| {
            self.take_step()
                && Form::of(linked, pattern).as_ref() == Some(form)
                && linked.body[pattern]
                    .kind
                    .parts()
                    .iter()
                    .zip(own)
                    .all(|(&part, &own)| self.covers(part, own))
        })
    }

    /// Whether `pattern` surely matches all that `own` does.
    fn covers(&mut self, pattern: PatternId, own: Option<PatternId>) -> bool {
        let linked = self.linked;
        if !self.take_step() {
            return false;
        }
        let Some(form) = Form::of(linked, pattern) else {
            return true;
        };
        let own_parts = match own
            .and_then(|own| Some((Form::of(linked, own)?, linked.body[own].kind.parts())))
        {
            Some((own_form, parts)) if own_form == form => parts,
            None if self.is_only_form(pattern) => &[],
            _ => return false,
        };
        let parts = linked.body[pattern].kind.parts().iter().enumerate();
        deep(|| {
            parts
                .into_iter()
                .all(|(index, &part)| self.covers(part, own_parts.get(index).copied()))
        })
    }

    fn is_only_form(&self, pattern: PatternId) -> bool {
        match self.linked.body[pattern].kind {
            Pattern::Tuple(_) | Pattern::Abstraction(..) => true,
            Pattern::Construct(name, _) => self
                .linked
                .constructor(name)
                .is_some_and(|it| it.0.variants.len() == 1),
            _ => false,
        }
    }

    /// The forms of a sort with the sorts of their parts, unless patterns cannot list them.
    fn alternatives(&self, sort: &Sort) -> Option<Vec<(Form, Vec<Sort>)>> {
        let parts = sort.arguments();
        Some(match sort.head() {
            Head::Bool => [true, false]
                .map(|truth| (Form::Literal(Literal::Bool(truth)), Vec::new()))
                .into(),
            Head::Tuple => vec![(Form::Tuple(parts.len()), parts.to_vec())],
            Head::Abstraction => vec![(Form::Abstraction, parts[1..].to_vec())],
            Head::List => vec![
                (Form::Nil, Vec::new()),
                (Form::Cons, vec![parts[0].clone(), sort.clone()]),
            ],
            Head::Data(..) | Head::Option => {
                let variants = variants(self.linked.db, sort).into_iter();
                variants
                    .map(|it| (Form::Variant(it.constructor, it.fields.len()), it.fields))
                    .collect()
            }
            _ => return None,
        })
    }

    fn take_step(&mut self) -> bool {
        self.steps += 1;
        self.steps <= MOST_STEPS
    }
}
