//! Whether one term reduces to another, up to α, in any number of steps.
//!
//! Trying all orders takes exponential time, and is not needed. By the standardisation theorem, a
//! reduction can always do its steps at the head first, and then work inside the parts, each on its
//! own. So the only choice is where to stop at the head, and there is none unless the target has a
//! redex there itself.

use kernel::lambda::Stopped;
use rustc_hash::FxHashMap;

use super::redexes::{Strategy, Turn};
use super::terms::{Form, Term, Terms, is_subset};
use crate::budget::OutOfFuel;
use crate::deep;

/// What the first round of a search may spend, and how many steps it takes at any one head.
const FIRST_ALLOWANCE: u64 = 100_000;
const FIRST_PATIENCE: u64 = 32;
/// Each round has this many times as much of both.
const GROWTH: u64 = 4;

/// What a search has found. `Unknown` means that it stopped at some head that could go on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reached {
    Yes,
    No,
    Unknown,
}

/// A search for a standard reduction.
struct Search {
    patience: u64,
    /// False in the first round, which is enough for most steps, and inside a term that the
    /// normaliser has given up on.
    may_normalise: bool,
    found: FxHashMap<(Term, Term), Reached>,
}

/// Tells when a run of terms has come round to where it was, by Brent's method.
struct Orbit {
    landmark: Term,
    steps: u64,
}

impl Terms<'_> {
    /// Whether β-steps in some order lead `from` one term `to` the other.
    pub fn reduces_to(&mut self, from: Term, to: Term) -> Result<bool, OutOfFuel> {
        let mut allowance = FIRST_ALLOWANCE;
        let mut search = Search {
            patience: FIRST_PATIENCE,
            may_normalise: false,
            found: FxHashMap::default(),
        };
        loop {
            match self.within(allowance, |terms| search.reach(terms, from, to)) {
                Some(Reached::Yes) => return Ok(true),
                Some(Reached::No) => return Ok(false),
                Some(Reached::Unknown) | None => {}
            }
            if let Some(answer) = self.by_normal_forms(from, to, allowance) {
                return Ok(answer);
            }
            // It works out an argument once, where a standard reduction does so for each copy.
            let strictly = |terms: &mut Self| terms.follow(from, to, Strategy::Applicative);
            if self.within(allowance, strictly) == Some(true) {
                return Ok(true);
            }

            self.budget.spend(1)?;
            allowance = allowance.saturating_mul(GROWTH);
            search.patience = search.patience.saturating_mul(GROWTH);
            search.may_normalise = true;
            search.found.retain(|_, found| *found != Reached::Unknown);
        }
    }

    /// The same for the steps of one `strategy`.
    pub fn reduces_by(
        &mut self,
        from: Term,
        to: Term,
        strategy: Strategy,
    ) -> Result<bool, OutOfFuel> {
        let quickly = self.within(FIRST_ALLOWANCE, |terms| terms.follow(from, to, strategy));
        if let Some(answer) = quickly {
            return Ok(answer);
        }
        // Normal order finds the normal form if any order does.
        if strategy == Strategy::Normal && !self.has_redex(to) {
            return self.reduces_to(from, to);
        }

        let third = self.budget.left() / 3;
        if self.within(third, |terms| terms.reduces_to(from, to)) == Some(false) {
            return Ok(false);
        }
        self.follow(from, to, strategy)
    }

    fn follow(&mut self, mut from: Term, to: Term, strategy: Strategy) -> Result<bool, OutOfFuel> {
        let mut orbit = Orbit::new(from);
        while !self.are_alpha_equivalent(from, to) {
            let Some(redex) = self.first_redex(from, strategy) else {
                return Ok(false);
            };
            self.budget.spend(1)?;
            from = self.contract(from, &redex)?;
            if orbit.has_closed(self, from) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A term has the normal form of all that it reduces to, and reduces to that.
    fn by_normal_forms(&mut self, from: Term, to: Term, allowance: u64) -> Option<bool> {
        let is_normal = !self.has_redex(to);
        let compare = |terms: &mut Self| {
            let normal = match terms.normal_form(from) {
                Ok(normal) => normal,
                Err(Stopped::Loops) if is_normal => return Ok(false),
                Err(_) => return Err(OutOfFuel),
            };
            if is_normal {
                return terms.is_normal_form(to, &normal);
            }
            let other = terms.normal_form(to).map_err(|_| OutOfFuel)?;
            terms.are_same(&normal, &other)
        };
        let are_equal = self.within(allowance, compare)?;
        (is_normal || !are_equal).then_some(are_equal)
    }

    /// The head of `term`, and its arguments from the last to the first.
    fn spine(&mut self, mut term: Term) -> (Term, Vec<Term>) {
        let mut arguments = Vec::new();
        while let Form::Apply(function, argument) = self.form(term) {
            arguments.push(argument);
            term = function;
        }
        self.budget.charge(arguments.len() as u64);
        (term, arguments)
    }
}

impl Search {
    fn reach(&mut self, terms: &mut Terms<'_>, from: Term, to: Term) -> Result<Reached, OutOfFuel> {
        if terms.are_alpha_equivalent(from, to) {
            return Ok(Reached::Yes);
        }
        if !terms.has_redex(from) {
            return Ok(Reached::No);
        }
        if let Some(&known) = self.found.get(&(from, to)) {
            return Ok(known);
        }

        let reached = if self.may_normalise && !terms.has_redex(to) {
            self.by_normaliser(terms, from, to)?
        } else {
            deep(|| self.along_head(terms, from, to))?
        };
        self.found.insert((from, to), reached);
        Ok(reached)
    }

    /// Tries the normaliser first, as it shares the work that steps at the head would repeat.
    fn by_normaliser(
        &mut self,
        terms: &mut Terms<'_>,
        from: Term,
        to: Term,
    ) -> Result<Reached, OutOfFuel> {
        let half = terms.budget.left() / 2;
        match terms.by_normal_forms(from, to, half) {
            Some(true) => Ok(Reached::Yes),
            Some(false) => Ok(Reached::No),
            None => {
                self.may_normalise = false;
                let reached = deep(|| self.along_head(terms, from, to));
                self.may_normalise = true;
                reached
            }
        }
    }

    /// Tries each term that steps at the head lead to.
    fn along_head(
        &mut self,
        terms: &mut Terms<'_>,
        mut from: Term,
        to: Term,
    ) -> Result<Reached, OutOfFuel> {
        let (wanted_head, wanted) = terms.spine(to);
        let mut orbit = Orbit::new(from);
        let mut otherwise = Reached::No;
        for _ in 0..self.patience {
            terms.budget.spend(1)?;
            // No step brings a free name back.
            if !is_subset(&terms.free_names(to), &terms.free_names(from)) {
                return Ok(otherwise);
            }

            let (head, arguments) = terms.spine(from);
            if arguments.len() == wanted.len() {
                match self.in_parts(terms, [head, wanted_head], [&arguments, &wanted])? {
                    Reached::Yes => return Ok(Reached::Yes),
                    Reached::No => {}
                    Reached::Unknown => otherwise = Reached::Unknown,
                }
            }

            if arguments.is_empty() || !matches!(terms.form(head), Form::Lambda(..)) {
                return Ok(otherwise);
            }
            from = terms.contract(from, &vec![Turn::Function; arguments.len() - 1])?;
            if orbit.has_closed(terms, from) {
                return Ok(otherwise);
            }
        }
        Ok(Reached::Unknown)
    }

    /// Whether the first of the `heads`, with its `arguments`, leads to the second part by part.
    fn in_parts(
        &mut self,
        terms: &mut Terms<'_>,
        heads: [Term; 2],
        arguments: [&[Term]; 2],
    ) -> Result<Reached, OutOfFuel> {
        let mut pairs = Vec::new();
        match heads.map(|head| terms.form(head)) {
            _ if heads[0] == heads[1] => {}
            [Form::Lambda(binder, body), Form::Lambda(other, other_body)] => {
                let (name, wanted) =
                    terms.apart_from(other, other_body, &terms.free_names(heads[0]))?;
                pairs.push((terms.rename(body, binder, name)?, wanted));
            }
            _ => return Ok(Reached::No),
        }
        let [given, wanted] = arguments.map(|it| it.iter().copied().rev());
        pairs.extend(given.zip(wanted));

        // A part that plainly fails spares the search in the others.
        let may_reach = |terms: &mut Terms<'_>, (from, to): (Term, Term)| {
            is_subset(&terms.free_names(to), &terms.free_names(from))
                && (terms.has_redex(from) || terms.are_alpha_equivalent(from, to))
        };
        if !pairs.iter().all(|&pair| may_reach(terms, pair)) {
            return Ok(Reached::No);
        }

        let mut all = Reached::Yes;
        for (from, to) in pairs {
            match self.reach(terms, from, to)? {
                Reached::Yes => {}
                Reached::No => return Ok(Reached::No),
                Reached::Unknown => all = Reached::Unknown,
            }
        }
        Ok(all)
    }
}

impl Orbit {
    fn new(start: Term) -> Orbit {
        Orbit {
            landmark: start,
            steps: 0,
        }
    }

    /// Whether the `next` term has been here before. It may take a few rounds to notice.
    fn has_closed(&mut self, terms: &mut Terms<'_>, next: Term) -> bool {
        if terms.are_alpha_equivalent(self.landmark, next) {
            return true;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.landmark = next;
        }
        false
    }
}
