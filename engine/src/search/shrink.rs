//! Makes a case smaller, for as long as the claim still goes wrong on it in the same way.
//!
//! In the end no part can be replaced by one of its own parts, or by a smallest value.

use std::mem::discriminant;
use std::ops::Range;

use fastrand::Rng;

use super::SortId;
use super::cases::{Build, CaseAtom, Grammar, Kind, Part, Text, Token};
use super::guided::Mutator;
use super::judge::{Judge, Outcome};
use crate::deep;
use crate::machine::Halt;

/// Random changes are given up when this many have failed in a row, or have taken this many steps.
const MOST_RANDOM_TRIES: u32 = 1500;
const MOST_RANDOM_STEPS: u64 = 30_000_000;

/// Of the smallest values of a sort, no more than this many are tried in one place.
const MOST_SMALLEST: usize = 256;

/// Gives the smaller case, and what comes of it.
pub(super) fn shrink(
    judge: &mut Judge<'_, '_>,
    case: Vec<Part>,
    outcome: Outcome,
) -> (Vec<Part>, Outcome) {
    let mut shrinker = Shrinker {
        grammar: &judge.plan.grammar,
        judge,
        rng: Rng::with_seed(0),
        case,
        outcome,
        steps: 0,
    };
    loop {
        while shrinker.shrink_each_part() {}
        if !shrinker.shrink_at_random() {
            return (shrinker.case, shrinker.outcome);
        }
    }
}

/// The shrinking of one case.
struct Shrinker<'j, 'a, 'm> {
    grammar: &'a Grammar,
    judge: &'j mut Judge<'a, 'm>,
    rng: Rng,
    /// The smallest so far.
    case: Vec<Part>,
    outcome: Outcome,
    steps: u64,
}

impl Shrinker<'_, '_, '_> {
    /// Whether any has become smaller.
    fn shrink_each_part(&mut self) -> bool {
        let mut has_shrunk = false;
        let mut start = 1;
        while start < self.case.len() {
            let place = start..self.grammar.end_of(&self.case, start);
            let smaller = self.smaller_than(place.clone());
            if smaller
                .iter()
                .any(|it| self.try_replacing(place.clone(), it))
            {
                has_shrunk = true;
            } else {
                start += 1;
            }
        }
        has_shrunk
    }

    /// What could stand in `place`, the smallest first.
    fn smaller_than(&self, place: Range<usize>) -> Vec<Vec<Part>> {
        let grammar = self.grammar;
        let part = self.case[place.start];
        let size = grammar.size(&self.case[place.clone()]);
        if is_true(grammar, part) {
            let truths = smallest_values(grammar, part.sort, &mut Vec::new());
            return truths.into_iter().filter(|it| it[0] != part).collect();
        }
        if size == grammar.least(part.sort) {
            return Vec::new();
        }

        let mut atoms = self.atoms_at(place.start);
        let mut options = smallest_values(grammar, part.sort, &mut atoms);
        for start in (place.start + 1..place.end).filter(|&it| self.case[it].sort == part.sort) {
            let inner = &self.case[start..grammar.end_of(&self.case, start)];
            options.push(self.set_free(inner, place.start..start));
        }
        if let Token::Int(number) = part.token {
            let distances = (1..i64::BITS - 1).map(|halvings| number / (1 << halvings));
            let distances = distances.take_while(|&it| it != 0).chain([number.signum()]);
            options.extend(distances.map(|it| vec![part.with(Token::Int(number - it))]));
        }
        if let Token::Binder { name, count } = part.token
            && grammar.binds_list(part.sort)
            && let Some(count) = count.checked_sub(1)
        {
            for name in [name, name + 1] {
                let mut shorter = self.case[place.clone()].to_vec();
                shorter[0].token = Token::Binder { name, count };
                options.push(shorter);
            }
        }
        options.retain(|it| grammar.size(it) < size);
        options.sort_by_cached_key(|it| grammar.size(it));
        options
    }

    /// The atoms that could stand at `index`, with their sorts: those in scope, those that the case
    /// has free, and one more.
    fn atoms_at(&self, index: usize) -> Vec<(kernel::AtomSort, CaseAtom)> {
        let grammar = self.grammar;
        let mut atoms = Vec::new();
        for (start, part) in self.case.iter().enumerate() {
            match (part.token, &grammar.sort(part.sort).kind) {
                (Token::Binder { name, count }, &Kind::Binder { atoms: sort, .. })
                    if start < index && index < grammar.end_of(&self.case, start) =>
                {
                    atoms.extend((name..name + count).map(|it| (sort, CaseAtom::Bound(it))));
                }
                (
                    Token::Atom(atom @ (CaseAtom::Invented(_) | CaseAtom::Supply(_))),
                    &Kind::Atom(sort),
                ) if !atoms.contains(&(sort, atom)) => {
                    atoms.push((sort, atom));
                }
                _ => {}
            }
        }
        let declared = (0..).zip(&grammar.support);
        atoms.extend(declared.map(|(index, atom)| (atom.sort(), CaseAtom::Declared(index))));
        let unused = CaseAtom::Invented(self.case.len() as u32);
        atoms.extend(grammar.atom_sorts.iter().map(|&sort| (sort, unused)));
        atoms
    }

    /// `inner` with new free atoms for those whose binders are among the parts that are `dropped`.
    fn set_free(&self, inner: &[Part], dropped: Range<usize>) -> Vec<Part> {
        let mut names = Vec::new();
        for start in dropped.clone() {
            if let Token::Binder { name, count } = self.case[start].token
                && dropped.end < self.grammar.end_of(&self.case, start)
            {
                names.extend(name..name + count);
            }
        }
        let set_free = |&part: &Part| match part.token {
            Token::Atom(CaseAtom::Bound(name)) if names.contains(&name) => part.with(Token::Atom(
                CaseAtom::Invented(self.case.len() as u32 + name),
            )),
            _ => part,
        };
        inner.iter().map(set_free).collect()
    }

    /// Tries `new` in `place` alone, and then for all the copies of what is there.
    fn try_replacing(&mut self, place: Range<usize>, new: &[Part]) -> bool {
        let mut sketch = self.case.clone();
        sketch.splice(place.clone(), new.iter().copied());
        if self.try_sketch(&sketch) {
            return true;
        }

        let old = &self.case[place.clone()];
        let mut everywhere = sketch[..place.start + new.len()].to_vec();
        let mut rest = &self.case[place.end..];
        while let [first, later @ ..] = rest {
            match rest.strip_prefix(old) {
                Some(after) => {
                    everywhere.extend(new);
                    rest = after;
                }
                None => {
                    everywhere.push(*first);
                    rest = later;
                }
            }
        }
        everywhere != sketch && self.try_sketch(&everywhere)
    }

    fn try_sketch(&mut self, sketch: &[Part]) -> bool {
        let mut case = Vec::new();
        self.judge.quick.tidy(sketch, &mut self.rng, &mut case) && self.try_case(case)
    }

    /// Changes of several parts at once, which the premise must bring together. Gives whether one
    /// has helped.
    fn shrink_at_random(&mut self) -> bool {
        let allowance = self.judge.allowance();
        let mut sketch = Vec::new();
        for _ in 0..MOST_RANDOM_TRIES {
            if self.steps > MOST_RANDOM_STEPS {
                break;
            }
            let mutator = Mutator::new(self.grammar, &mut self.rng, &mut sketch);
            mutator.reduce(&self.case, self.judge.plan.has_relations);

            let mut case = Vec::new();
            let quick = &mut self.judge.quick;
            let is_complete = quick.complete(&sketch, allowance, &mut self.rng, &mut case);
            self.steps += quick.steps();
            if is_complete && self.try_case(case) {
                return true;
            }
        }
        false
    }

    /// Takes `case` if it is smaller, and goes wrong in the same way.
    fn try_case(&mut self, case: Vec<Part>) -> bool {
        if bulk(self.grammar, &case) >= bulk(self.grammar, &self.case) {
            return false;
        }
        let trial = self.judge.try_case(&case);
        self.steps += trial.steps;
        self.judge.quick.budget.pass(trial.steps);
        let is_alike = match (&trial.outcome, &self.outcome) {
            // A counterexample says more than that a case takes too long.
            (Outcome::Fails, Outcome::Fails | Outcome::Halts(Halt::OutOfFuel)) => true,
            (Outcome::Halts(new), Outcome::Halts(old)) => discriminant(new) == discriminant(old),
            _ => false,
        };
        if is_alike {
            self.case = case;
            self.outcome = trial.outcome;
        }
        is_alike
    }
}

/// The size, and then how often `true` occurs: one that stays is then one that matters.
fn bulk(grammar: &Grammar, case: &[Part]) -> (usize, usize) {
    let truths = case.iter().filter(|&&it| is_true(grammar, it)).count();
    (grammar.size(case), truths)
}

fn is_true(grammar: &Grammar, part: Part) -> bool {
    matches!(part.token, Token::Form(form) if matches!(grammar.form(form).build, Build::Bool(true)))
}

/// The values of `sort` that have the least size, with any of `atoms` in them.
fn smallest_values(
    grammar: &Grammar,
    sort: SortId,
    atoms: &mut Vec<(kernel::AtomSort, CaseAtom)>,
) -> Vec<Vec<Part>> {
    let only = |token: Token| vec![Part { sort, token }];
    let mut values = Vec::new();
    match grammar.sort(sort).kind {
        Kind::Int => values.push(only(Token::Int(0))),
        Kind::String => values.push(only(Token::String(Text::EMPTY))),
        Kind::Atom(wanted) => {
            let fitting = atoms.iter().filter(|(own, _)| *own == wanted);
            values.extend(fitting.map(|&(_, atom)| only(Token::Atom(atom))));
        }
        Kind::Binder {
            atoms: own,
            body,
            is_list,
        } => {
            // No name in scope is as large.
            let name = atoms.len() as u32;
            let count = u32::from(!is_list);
            atoms.extend((name..name + count).map(|it| (own, CaseAtom::Bound(it))));
            let bodies = deep(|| smallest_values(grammar, body, atoms));
            atoms.truncate(name as usize);
            values = joined(&[only(Token::Binder { name, count })], &bodies);
        }
        Kind::Forms(ref forms) => {
            for &form in forms {
                if grammar.form(form).least > grammar.least(sort) {
                    continue;
                }
                let mut own = vec![only(Token::Form(form))];
                for &field in &grammar.form(form).fields {
                    own = joined(&own, &deep(|| smallest_values(grammar, field, atoms)));
                }
                values.extend(own);
            }
        }
    }
    values
}

/// Each of `fronts` with each of `backs`, as far as there is room.
fn joined(fronts: &[Vec<Part>], backs: &[Vec<Part>]) -> Vec<Vec<Part>> {
    let with_each = |front| backs.iter().map(move |back| [front, &back[..]].concat());
    let all = fronts.iter().flat_map(|front| with_each(&front[..]));
    all.take(MOST_SMALLEST).collect()
}
