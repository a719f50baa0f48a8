//! The names that a quotation binds, as far as it has been read.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;
use syntax::normalize;
use syntax::notation::{QuotedToken, SignId};

use crate::notation::Grammar;
use crate::sorts::Sort;

/// An index of the bindings, which stands for that one and all those around it. None is outside
/// all.
pub(super) type Scope = Option<usize>;

/// A tree of bindings, as each reading so far has its own.
#[derive(Default)]
pub(super) struct Binders<'a> {
    bindings: Vec<Binding<'a>>,
    /// Readings that agree on their binders get the same scope, and so can share what follows.
    known: FxHashMap<(Scope, usize, &'a Sort), usize>,
    /// The bindings of the scope that was last asked about, outermost first.
    path: Vec<usize>,
    /// The innermost one on the path for each name.
    visible: FxHashMap<SmolStr, usize>,
    /// The sorts that a binder further on may give to each name.
    late: FxHashMap<SmolStr, SmallVec<[&'a Sort; 1]>>,
}

/// A name, and the sort that a binder gives it.
struct Binding<'a> {
    outer: Scope,
    depth: usize,
    name: SmolStr,
    sort: &'a Sort,
    /// While it is on the path, the one of the same name that it hides.
    hides: Option<usize>,
}

impl<'a> Binders<'a> {
    pub(super) fn new(grammar: &'a Grammar, tokens: &[QuotedToken<'_>]) -> Binders<'a> {
        let mut binders = Binders::default();
        let is_among = |signs: &[SignId], index: usize| {
            let sign = tokens.get(index).and_then(|it| it.sign());
            signs.is_empty() || sign.is_some_and(|sign| signs.contains(&sign))
        };
        for binder in &grammar.late_binders {
            for (index, token) in tokens.iter().enumerate().skip(1) {
                if is_among(&binder.after, index - 1) && is_among(&binder.before, index + 1) {
                    let sorts = binders.late.entry(normalize(token.text)).or_default();
                    if !sorts.contains(&&binder.sort) {
                        sorts.push(&binder.sort);
                    }
                }
            }
        }
        binders
    }

    /// The scope inside `outer` where `name`, the token at `index`, is bound.
    pub(super) fn bind(&mut self, outer: Scope, index: usize, name: &str, sort: &'a Sort) -> Scope {
        let next = self.bindings.len();
        let id = *self.known.entry((outer, index, sort)).or_insert(next);
        if id == next {
            self.bindings.push(Binding {
                outer,
                depth: outer.map_or(0, |outer| self.bindings[outer].depth + 1),
                name: normalize(name),
                sort,
                hides: None,
            });
        }
        Some(id)
    }

    pub(super) fn sort_of(&mut self, scope: Scope, name: &str) -> Option<&'a Sort> {
        scope?;
        self.go_to(scope);
        let &binding = self.visible.get(&normalize(name))?;
        Some(self.bindings[binding].sort)
    }

    pub(super) fn late_sorts(&self, name: &str) -> &[&'a Sort] {
        if self.late.is_empty() {
            return &[];
        }
        self.late.get(&normalize(name)).map_or(&[], |sorts| sorts)
    }

    /// Innermost first.
    pub(super) fn all_in(&self, scope: Scope) -> impl Iterator<Item = (&SmolStr, &Sort)> {
        let ids = std::iter::successors(scope, |&id| self.bindings[id].outer);
        ids.map(|id| (&self.bindings[id].name, self.bindings[id].sort))
    }

    /// The next scope is nearly always close to the last, so a look-up takes constant time.
    fn go_to(&mut self, scope: Scope) {
        let mut entered: SmallVec<[usize; 4]> = SmallVec::new();
        let mut shared = scope;
        while let Some(id) = shared
            && self.path.get(self.bindings[id].depth) != Some(&id)
        {
            entered.push(id);
            shared = self.bindings[id].outer;
        }

        let kept = shared.map_or(0, |id| self.bindings[id].depth + 1);
        for id in self.path.drain(kept..).rev() {
            let binding = &self.bindings[id];
            match binding.hides {
                Some(hidden) => self.visible.insert(binding.name.clone(), hidden),
                None => self.visible.remove(&binding.name),
            };
        }
        for id in entered.into_iter().rev() {
            let binding = &mut self.bindings[id];
            binding.hides = self.visible.insert(binding.name.clone(), id);
            self.path.push(id);
        }
    }
}
