//! The new atoms that the result of a call may hold, and those that a `fun` does.

use hir::body::{Arm, Expr, ExprId, LocalId, Ref, starting_in};
use hir::{Builtin, Linked};
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::Analysis;
use super::held::Held;
use crate::freshness::{Guards, Identity};

/// Where each name is written, under any of its aliases, in source order.
pub(super) struct Uses(FxHashMap<Identity, Vec<Use>>);

/// One place where a name is used.
struct Use {
    range: TextRange,
    /// The innermost `fun` around it.
    fun: Option<TextRange>,
}

impl Uses {
    pub(super) fn new(linked: Linked<'_>, guards: &Guards<'_>) -> Uses {
        let mut funs: Vec<TextRange> = linked.body.funs().collect();
        funs.sort_by_key(|fun| fun.start());
        let mut later = funs.into_iter().peekable();
        let mut open: Vec<TextRange> = Vec::new();

        let mut uses: FxHashMap<Identity, Vec<Use>> = FxHashMap::default();
        for occurrence in linked
            .body
            .occurrences
            .iter()
            .filter(|it| !it.is_declaration)
        {
            let range = occurrence.range;
            while let Some(fun) = later.next_if(|fun| fun.start() <= range.start()) {
                open.push(fun);
            }
            while open.pop_if(|fun| !fun.contains_range(range)).is_some() {}

            let fun = open.last().copied();
            let identity = guards.of_name(occurrence.target);
            uses.entry(identity).or_default().push(Use { range, fun });
        }
        Uses(uses)
    }

    /// Whether the call at `range` is handed `atom` by name, other than inside a `fun`.
    fn is_handed(&self, atom: LocalId, range: TextRange) -> bool {
        let uses = self
            .0
            .get(&Identity::of_local(atom))
            .map_or(&[][..], Vec::as_slice);
        let mut inside = starting_in(uses, range, |it| it.range).iter();
        inside.any(|it| it.fun.is_none_or(|fun| !range.contains_range(fun)))
    }
}

impl Analysis<'_> {
    /// A function that is handed the atom by name is trusted to deal with it.
    pub(super) fn call(&mut self, call: ExprId, callee: Ref, arguments: &[ExprId]) -> Held {
        if let [function, list] = *arguments
            && self.is_mapping(callee)
        {
            let function = &self.linked.body[function].kind;
            if let Expr::Fun(arm) = *function {
                let elements = self.held(list).blurred();
                return self.fun_result(arm, elements).blurred();
            }
            if let Expr::Construct { .. } = function {
                return self.all(arguments).blurred();
            }
        }

        let held = self.all(arguments).blurred();
        match self.linked.builtin(callee) {
            Some(Builtin::Supp) => held,
            Some(_) => Held::default(),
            None => {
                let range = self.linked.body[call].range;
                held.keeping(|atom| !self.uses.is_handed(atom, range))
            }
        }
    }

    /// A `fun` holds what the names from outside it do.
    pub(super) fn fun(&mut self, fun: ExprId, arm: Arm) -> Held {
        self.fun_result(arm, Held::default());

        let mut held = Held::default();
        for local in self.inference.captured_by(self.linked.body, fun) {
            held = held.and(self.held_by_local(local, fun));
        }
        held.blurred()
    }

    /// Whether the result of `callee` holds just what its function gives.
    fn is_mapping(&self, callee: Ref) -> bool {
        let decl = self.linked.decl(callee);
        let name = decl.and_then(|decl| decl.item.name_in_prelude(self.linked.db));
        matches!(name, Some("map" | "flat_map" | "try_map"))
    }
}
