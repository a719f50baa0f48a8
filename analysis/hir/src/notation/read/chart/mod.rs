//! The parser. It goes through the tokens once, and keeps every form that may be under way.

mod levels;
mod names;

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use syntax::TokenKind;
use syntax::notation::{QuotedKind, SignId};

pub(super) use self::levels::Limits;
use super::Question;
use super::binders::{Binders, Scope};
use super::reading::{Child, LinkId, PhraseId, PhraseKind, Reading, Role};
use super::sameness::Terms;
use crate::notation::grammar::{
    ANY, CLOSED, CategoryId, Edge, Form, FormKind, Grammar, State, Step, Want,
};

/// What comes of a parse.
pub(super) enum Outcome {
    Read(Reading),
    Stuck(usize),
    OutOfSteps,
}

/// The state of one parse.
pub(super) struct Chart<'a> {
    pub(super) grammar: &'a Grammar,
    question: Question<'a>,
    limits: Limits,
    /// How many tokens have been read.
    at: usize,
    /// Whether anything may come after the last token, and not just the end.
    pub(super) is_open_ended: bool,
    pub(super) goals: Vec<Goal<'a>>,
    /// The forms that are under way here, and can go on with the next token.
    pub(super) partials: Vec<Partial>,
    /// The phrases that end here, and have yet to be given to those who wait for them.
    found: Vec<Found>,
    here: Here,
    may_follow: FxHashMap<(GoalId, u32, Next), bool>,
    pub(super) binders: Binders<'a>,
    reading: Reading,
    terms: Terms<'a>,
    /// The reading of all the tokens so far.
    pub(super) whole: Option<PhraseId>,
    steps: usize,
}

/// What has been met at the current token, so that each is there once.
#[derive(Default)]
struct Here {
    goals: FxHashMap<Wish, GoalId>,
    partials: FxHashMap<(usize, GoalId, u32), LinkId>,
    phrases: FxHashMap<(GoalId, u32), PhraseId>,
}

type GoalId = usize;

const ROOT: GoalId = 0;

/// A phrase that is wanted at some token.
pub(super) struct Goal<'a> {
    pub(super) wish: Wish,
    start: usize,
    /// How many goals it serves, one inside the other.
    depth: usize,
    waiting: SmallVec<[(Partial, &'a Edge); 4]>,
}

/// All that decides which phrases a goal takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Wish {
    pub(super) category: CategoryId,
    least_level: u32,
    is_closed: bool,
    pub(super) scope: Scope,
}

/// A form that has been read up to a state.
#[derive(Clone, Copy)]
pub(super) struct Partial {
    pub(super) state: usize,
    pub(super) goal: GoalId,
    pub(super) last: Option<LinkId>,
    /// The last hole that was read, and the scope in it. The next element of a list has the same.
    inner: Option<(usize, Scope)>,
}

/// A phrase for a goal, and the lowest level among the forms that it ends with.
#[derive(Clone, Copy)]
struct Found {
    goal: GoalId,
    phrase: PhraseId,
    level: u32,
}

/// The token after a point, as far as it matters for what can go on there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Next {
    Sign(SignId),
    Operand,
    Stray,
    End,
    Anything,
}

/// Finishing a few forms in vain is cheaper than finding out whether it is.
const SHALLOW: usize = 6;

/// A quotation with one reading takes a few steps for each token and form.
const STEPS_PER_TOKEN_AND_FORM: usize = 20;
const SPARE_STEPS: usize = 2_000_000;

impl<'a> Chart<'a> {
    pub(super) fn new(grammar: &'a Grammar, question: Question<'a>, limits: Limits) -> Chart<'a> {
        let count = question.tokens.len();
        let mut reading = Reading::default();
        reading.phrases.reserve(2 * count);
        reading.links.reserve(3 * count);
        Chart {
            grammar,
            question,
            limits,
            at: 0,
            is_open_ended: false,
            goals: Vec::with_capacity(count),
            partials: Vec::with_capacity(16),
            found: Vec::new(),
            here: Here::default(),
            may_follow: FxHashMap::default(),
            binders: Binders::new(grammar, question.tokens),
            reading,
            terms: Terms::new(grammar),
            whole: None,
            steps: 0,
        }
    }

    pub(super) fn run(mut self) -> Outcome {
        if let Err(outcome) = self.read_tokens() {
            return *outcome;
        }
        match self.whole {
            Some(root) => Outcome::Read(Reading {
                root,
                ..self.reading
            }),
            None => Outcome::Stuck(self.at),
        }
    }

    pub(super) fn read_tokens(&mut self) -> Result<(), Box<Outcome>> {
        let count = self.question.tokens.len();
        let most_steps = SPARE_STEPS + STEPS_PER_TOKEN_AND_FORM * count * self.grammar.forms.len();
        let sort = self.question.sort;
        let category = sort.and_then(|it| self.grammar.nearest_category(it));
        let root = Wish {
            category: category.unwrap_or(ANY),
            least_level: 0,
            is_closed: false,
            scope: None,
        };
        self.goal(root, 0);

        let mut first_goal = 0;
        let mut scanned = Vec::new();
        while self.at < count {
            while let Some(partial) = self.partials.pop() {
                self.expand(partial, &mut scanned);
            }
            let mut filled: SmallVec<[GoalId; 4]> = (first_goal..self.goals.len()).collect();
            filled.retain(|goal| self.fits(self.goals[*goal].wish));
            if scanned.is_empty() && filled.is_empty() {
                return Err(Box::new(Outcome::Stuck(self.at)));
            }

            first_goal = self.goals.len();
            self.take_token(&mut scanned, &filled);
            if self.steps + self.terms.work > most_steps {
                return Err(Box::new(Outcome::OutOfSteps));
            }
        }
        Ok(())
    }

    /// Moves the `scanned` forms past the token, gives it to the `filled` goals, and finishes all
    /// that ends with it.
    fn take_token(&mut self, scanned: &mut Vec<(Partial, &'a Edge)>, filled: &[GoalId]) {
        let phrase = self
            .reading
            .add_phrase(PhraseKind::Operand, self.at..self.at + 1, None);
        self.at += 1;
        self.whole = None;
        self.here.goals.clear();
        self.here.partials.clear();
        self.here.phrases.clear();

        for (partial, edge) in scanned.drain(..) {
            self.advance(partial, edge, phrase, CLOSED);
        }
        let level = CLOSED;
        for &goal in filled {
            self.note(Found {
                goal,
                phrase,
                level,
            });
        }
        while let Some(found) = self.found.pop() {
            self.deliver(found);
        }
    }

    fn next(&self) -> Next {
        match self.question.tokens.get(self.at).map(|token| token.kind) {
            Some(QuotedKind::Sign(sign)) => Next::Sign(sign),
            Some(QuotedKind::Operand(_) | QuotedKind::Splice) => Next::Operand,
            Some(QuotedKind::Stray) => Next::Stray,
            None if self.is_open_ended => Next::Anything,
            None => Next::End,
        }
    }

    /// The goal here for `wish`. A new one starts each form that could meet it.
    fn goal(&mut self, wish: Wish, depth: usize) -> GoalId {
        let goal = self.goals.len();
        match self.here.goals.entry(wish) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(free) => free.insert(goal),
        };
        self.goals.push(Goal {
            wish,
            start: self.at,
            depth,
            waiting: SmallVec::new(),
        });

        let grammar = self.grammar;
        let next = self.next();
        for &form in &grammar.categories[wish.category].forms {
            let form = &grammar.forms[form];
            if goes_on(&grammar.states[form.start], next)
                && (!form.is_infix || form.level >= wish.least_level)
                && !(wish.is_closed && (form.starts_with_hole || form.ends_with_hole))
                && (form.is_pattern || !self.question.is_pattern)
            {
                self.partials.push(Partial {
                    state: form.start,
                    goal,
                    last: None,
                    inner: None,
                });
            }
        }
        goal
    }

    /// Follows each edge of `partial` that the next token allows.
    fn expand(&mut self, partial: Partial, scanned: &mut Vec<(Partial, &'a Edge)>) {
        let kind = self.question.tokens[self.at].kind;
        self.steps += 1;
        for edge in &self.grammar.states[partial.state].edges {
            use TokenKind::{Name, Underscore, Unknown, Upper};
            match (edge.step, kind) {
                (Step::Phrase(want), _) => self.wait(partial, edge, want),
                (Step::Sign(sign), QuotedKind::Sign(found)) if sign == found => {
                    scanned.push((partial, edge));
                }
                (
                    Step::Binder,
                    QuotedKind::Operand(Name | Upper | Underscore) | QuotedKind::Splice,
                )
                | (
                    Step::Operand | Step::Rest,
                    QuotedKind::Operand(Name | Upper | Underscore | Unknown) | QuotedKind::Splice,
                ) => scanned.push((partial, edge)),
                (Step::Sign(_) | Step::Binder | Step::Operand | Step::Rest, _) => {}
            }
        }
    }

    /// Lets `partial` wait for the phrase that its `edge` wants.
    fn wait(&mut self, mut partial: Partial, edge: &'a Edge, want: Want) {
        if let (Some(category), Next::Sign(sign)) = (want.avoids, self.next())
            && self.grammar.categories[category]
                .infix_signs
                .contains(sign.0 as usize)
        {
            return;
        }

        let outer = self.goals[partial.goal].wish;
        let mut wish = Wish {
            category: want.category.unwrap_or(outer.category),
            least_level: self.limit(want, want.least_at_start),
            is_closed: want.is_closed,
            scope: self.scope_in(partial, edge.hole),
        };
        // What an infix form starts with is also what its own place starts with.
        if partial.last.is_none() && self.form_of(partial).is_infix {
            wish.least_level = outer.least_level;
            wish.is_closed = outer.is_closed;
        }

        partial.inner = Some((edge.hole, wish.scope));
        let goal = self.goal(wish, self.goals[partial.goal].depth + 1);
        self.goals[goal].waiting.push((partial, edge));
    }

    pub(super) fn follows_sign(&self, partial: Partial) -> bool {
        partial
            .last
            .is_some_and(|last| self.reading.links[last].child.is_none())
    }

    fn form_of(&self, partial: Partial) -> &'a Form {
        &self.grammar.forms[self.grammar.states[partial.state].form]
    }

    /// Moves `partial` along `edge`, past a `phrase` that ends at this `level`.
    fn advance(&mut self, partial: Partial, edge: &Edge, phrase: PhraseId, level: u32) {
        self.steps += 1;
        let state = &self.grammar.states[edge.to];
        let form = &self.grammar.forms[state.form];
        let next = self.next();
        let goal = partial.goal;
        let level = if state.is_final {
            self.level_of(form, level)
        } else {
            CLOSED
        };
        let is_finished = state.is_final
            && self.goals[goal].start < self.at
            && (self.goals[goal].depth < SHALLOW || self.may_follow(goal, level, next));
        let is_under_way = goes_on(state, next);
        if !is_finished && !is_under_way {
            return;
        }

        let role = match edge.step {
            Step::Sign(_) => None,
            Step::Binder => Some(Role::Binder),
            Step::Rest => Some(Role::Rest),
            Step::Operand | Step::Phrase(_) => Some(Role::Plain),
        };
        let child = role.map(|role| Child {
            hole: edge.hole,
            role,
            phrase,
        });
        let last = self.reading.add_link(partial.last, child);
        let first = *self
            .here
            .partials
            .entry((edge.to, goal, level))
            .or_insert(last);
        if first != last {
            return self.note_rival_steps(first, last);
        }

        if is_under_way {
            self.partials.push(Partial {
                state: edge.to,
                last: Some(last),
                ..partial
            });
        }
        if is_finished && !self.is_only_a_group(form, last) {
            let kind = match form.kind {
                FormKind::Notation(index) => PhraseKind::Notation(index),
                FormKind::Group => PhraseKind::Group,
                FormKind::Substitution => PhraseKind::Substitution,
            };
            let phrase = self
                .reading
                .add_phrase(kind, self.goals[goal].start..self.at, Some(last));
            self.note(Found {
                goal,
                phrase,
                level,
            });
        }
    }

    /// Whether the steps up to `last` are `(M)`, where `form` is a tuple such as `(Ms,…)`.
    fn is_only_a_group(&self, form: &Form, last: LinkId) -> bool {
        let children = || self.reading.children_up_to(Some(last));
        form.is_tuple && matches!(children()[..], [only] if only.role == Role::Plain)
    }

    fn note(&mut self, found: Found) {
        let key = (found.goal, found.level);
        let first = *self.here.phrases.entry(key).or_insert(found.phrase);
        if first == found.phrase {
            self.found.push(found);
        } else {
            self.note_rival(first, found.phrase);
        }
    }

    fn deliver(&mut self, found: Found) {
        if found.goal == ROOT {
            match self.whole {
                Some(first) if self.next() == Next::End => self.note_rival(first, found.phrase),
                _ => self.whole = Some(found.phrase),
            }
        }
        for index in 0..self.goals[found.goal].waiting.len() {
            let (partial, edge) = self.goals[found.goal].waiting[index];
            if self.is_high_enough(edge, found.level) {
                self.advance(partial, edge, found.phrase, found.level);
            }
        }
    }

    fn note_rival(&mut self, first: PhraseId, other: PhraseId) {
        let reading = &mut self.reading;
        if reading.phrases[first].rival.is_none()
            && self.terms.of_phrase(reading, first) != self.terms.of_phrase(reading, other)
        {
            reading.phrases[first].rival = Some(other);
            reading.has_rivals = true;
        }
    }

    fn note_rival_steps(&mut self, first: LinkId, other: LinkId) {
        let reading = &mut self.reading;
        if reading.links[first].rival.is_none()
            && self.terms.of_steps(reading, first) != self.terms.of_steps(reading, other)
        {
            reading.links[first].rival = Some(other);
            reading.has_rivals = true;
        }
    }
}

/// Whether a form can go on from `state` with `next`.
fn goes_on(state: &State, next: Next) -> bool {
    match next {
        Next::Sign(sign) => state.next_signs.contains(sign.0 as usize),
        Next::Operand => state.takes_operand,
        Next::Anything => true,
        Next::Stray | Next::End => false,
    }
}
