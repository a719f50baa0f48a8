//! Which binders in the terms of a proof are the same one, carried from step to step.

use engine::OutOfFuel;
use engine::reduction::{Form, Name, Term};
use hir::body::{ExprId, LocalId, ProofStep, starting_in};
use hir::{Db, Item};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::StepKind;

use super::script::{Script, read};

const FUEL_PER_STEP: u64 = 2_000_000;

/// The `binders`, which have one name, and all that the steps of the proof `item` make the same as
/// one of them.
///
/// Each binder of that name gets a label of its own. A step is then taken on the labelled term, and
/// what it gives is laid over the term that is written after it.
pub(crate) fn same_binders(db: &dyn Db, item: Item, binders: &[LocalId]) -> FxHashSet<LocalId> {
    let mut same: FxHashSet<LocalId> = binders.iter().copied().collect();
    let mut partners: FxHashMap<LocalId, Vec<LocalId>> = FxHashMap::default();
    let pairs = binders.first().and_then(|&first| pairs(db, item, first));
    for (one, other) in pairs.unwrap_or_default() {
        partners.entry(one).or_default().push(other);
        partners.entry(other).or_default().push(one);
    }

    let mut unvisited = binders.to_vec();
    while let Some(binder) = unvisited.pop() {
        let next = partners.remove(&binder).unwrap_or_default();
        unvisited.extend(next.into_iter().filter(|&it| same.insert(it)));
    }
    same
}

/// Those binders with the name of `namesake` that a step makes the same.
fn pairs(db: &dyn Db, item: Item, namesake: LocalId) -> Option<Vec<(LocalId, LocalId)>> {
    let mut script = Script::new(db, item, 0)?;
    let body = script.linked.body;
    let is_namesake = |local: &LocalId| body[*local].name == body[namesake].name;
    let namesakes: Vec<LocalId> = body.local_ids().filter(is_namesake).collect();

    let mut labels = FxHashMap::default();
    for (number, &local) in namesakes.iter().enumerate() {
        // No name of a script has a space.
        labels.insert(local, script.terms.name(&format!("label {number}")));
    }
    let labelled: FxHashMap<Name, LocalId> = labels.iter().map(|(&it, &name)| (name, it)).collect();
    let label = |local| labels.get(&local).copied();
    script.written = read(&mut script.terms, script.linked, label, |_| None)?;

    let only_one_in = |term: ExprId| {
        let inside = starting_in(&namesakes, body[term].range, |&it| body[it].range);
        (inside.len() == 1).then(|| inside[0])
    };
    let mut pairs = Vec::new();
    let proof = script.proof;
    for (before, step) in proof.terms().zip(&proof.steps) {
        script.terms.budget.allow(FUEL_PER_STEP);
        let Ok(Some(names)) = script.binders_across(before, step) else {
            // Nothing can be traced through this step, but there may be no choice.
            pairs.extend(only_one_in(before).zip(only_one_in(step.term)));
            continue;
        };
        for (one, other) in names {
            pairs.extend(
                labelled
                    .get(&one)
                    .copied()
                    .zip(labelled.get(&other).copied()),
            );
        }
    }
    Some(pairs)
}

impl Script<'_> {
    /// The binders that are in the same places, in what a single step gives and in what it is said
    /// to give.
    fn binders_across(
        &mut self,
        before: ExprId,
        step: &ProofStep,
    ) -> Result<Option<Vec<(Name, Name)>>, OutOfFuel> {
        let (from, to) = self.claim(before, step).ends();
        let to = self.expand(to)?;
        let results = match step.step.kind {
            StepKind::Alpha => vec![from],
            kind => self.results(kind, from)?,
        };

        let mut pairs = None;
        for result in results {
            let result = self.expand(result)?;
            if self.terms.are_alpha_equivalent(result, to) {
                self.lay_over(result, to, pairs.get_or_insert_default());
            }
        }
        Ok(pairs)
    }

    /// Adds the pairs of binders of two terms of one shape.
    fn lay_over(&self, one: Term, other: Term, pairs: &mut Vec<(Name, Name)>) {
        let mut seen = FxHashSet::default();
        let mut unvisited = vec![(one, other)];
        while let Some((one, other)) = unvisited.pop() {
            if one == other || !seen.insert((one, other)) {
                continue;
            }
            if let (Form::Lambda(x, _), Form::Lambda(y, _)) =
                (self.terms.form(one), self.terms.form(other))
            {
                pairs.push((x, y));
            }
            let children = self.terms.children(one).zip(self.terms.children(other));
            unvisited.extend(children.map(|((_, one), (_, other))| (one, other)));
        }
    }
}
