//! Every case of a given size, once for each α-class.
//!
//! Atoms outside the property's support are interchangeable, so they are taken in a fixed order: an
//! atom is one that is in use, or the next one. A property that uses the supply can tell those atoms
//! from all others, so each free atom is then also tried as each of the first few.

use kernel::{Atom, AtomSort};

use super::case::{CaseAtom, Part, Text, Token};
use super::grammar::{Grammar, Kind};
use super::sizes::{Fields, Sizes};
use super::sorts::SortId;

const MOST_PARTS: usize = 200_000;
const STEPS_PER_DECISION: u64 = 8;

/// Goes through the cases like an odometer: it changes the last decision that has another option,
/// and takes the first option at each one after that.
#[derive(Default)]
pub(in crate::search) struct Enumeration {
    sizes: Sizes,
    /// The size, until the first case has been asked for.
    unstarted: Option<usize>,
    decisions: Vec<Decision>,
    parts: Vec<Part>,
    /// Lists of what is left to do, which share their ends.
    tasks: Vec<Task>,
    /// Lists of the names in scope, innermost first, which share their ends too.
    binders: Vec<Binder>,
    /// The atoms that have been made up, in order.
    invented: Vec<(AtomSort, CaseAtom)>,
    /// What the first of those are in the end: themselves, or atoms of the supply.
    varied: Vec<(AtomSort, CaseAtom)>,
}

/// What comes after a case.
#[derive(PartialEq, Eq)]
pub(in crate::search) enum Next {
    Case,
    EndOfSize,
    /// The next case is too large to build, or too hard to find.
    GaveUp,
}

/// A decision that was made, and how long each table was before it.
#[derive(Clone, Copy)]
struct Decision {
    /// With none, it is about the next atom to vary.
    task: Option<usize>,
    /// The first option that has not been taken.
    option: usize,
    parts: usize,
    tasks: usize,
    binders: usize,
    invented: usize,
    varied: usize,
}

/// Something that must get a value of exactly this size.
#[derive(Clone, Copy)]
struct Task {
    goal: Goal,
    size: usize,
    scope: Option<usize>,
    next: Option<usize>,
}

#[derive(Clone, Copy)]
enum Goal {
    Sort(SortId),
    Fields(Fields),
}

/// A name in scope.
#[derive(Clone, Copy)]
struct Binder {
    sort: AtomSort,
    level: u32,
    outer: Option<usize>,
}

/// An option that was taken, and the task that comes next.
struct Taken {
    option: usize,
    next: Option<usize>,
}

impl Enumeration {
    /// Goes on to the cases of `size`.
    pub(in crate::search) fn start(&mut self, size: usize) {
        self.unstarted = Some(size);
        self.decisions.clear();
    }

    /// The steps taken since this was last asked.
    pub(in crate::search) fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.sizes.steps)
    }

    /// Puts the next case in `case`, unless finding it takes more than `most_steps`.
    pub(in crate::search) fn next(
        &mut self,
        grammar: &Grammar,
        case: &mut Vec<Part>,
        most_steps: u64,
    ) -> Next {
        self.sizes.most_steps = most_steps;
        if let Some(size) = self.unstarted.take() {
            self.parts.clear();
            self.tasks.clear();
            self.binders.clear();
            self.invented.clear();
            self.varied.clear();
            let whole = self.add_task(Goal::Sort(grammar.root), size, None, None);
            self.add_decision(whole);
        }

        while let Some(decision) = self.decisions.pop() {
            self.sizes.steps += STEPS_PER_DECISION;
            if self.sizes.has_given_up() || self.parts.len() > MOST_PARTS {
                return Next::GaveUp;
            }
            let Some(Taken { option, next }) = self.decide_again(grammar, decision) else {
                continue;
            };
            let option = option + 1;
            self.decisions.push(Decision { option, ..decision });

            let is_varied = grammar.supplies.is_empty() || self.varied.len() == self.invented.len();
            if next.is_none() && is_varied {
                self.write_case(grammar, case);
                return Next::Case;
            }
            self.add_decision(next);
        }
        if self.sizes.has_given_up() {
            return Next::GaveUp;
        }
        Next::EndOfSize
    }

    fn add_decision(&mut self, task: Option<usize>) {
        self.decisions.push(Decision {
            task,
            option: 0,
            parts: self.parts.len(),
            tasks: self.tasks.len(),
            binders: self.binders.len(),
            invented: self.invented.len(),
            varied: self.varied.len(),
        });
    }

    /// Undoes all from `decision` on, and takes its next option.
    fn decide_again(&mut self, grammar: &Grammar, decision: Decision) -> Option<Taken> {
        self.parts.truncate(decision.parts);
        self.tasks.truncate(decision.tasks);
        self.binders.truncate(decision.binders);
        self.invented.truncate(decision.invented);
        self.varied.truncate(decision.varied);

        let Some(task) = decision.task.map(|it| self.tasks[it]) else {
            return self.vary(grammar, decision.option);
        };
        match task.goal {
            Goal::Sort(sort) => self.fill(grammar, sort, task, decision.option),
            Goal::Fields(fields) => {
                let sizes = &mut self.sizes;
                let share = sizes.next_share(grammar, fields, task.size, decision.option)?;
                let rest = self.add_fields(grammar, fields.rest(), task.size - share, task);
                let first = Goal::Sort(fields.sorts(grammar)[0]);
                Some(Taken {
                    option: share,
                    next: self.add_task(first, share, task.scope, rest),
                })
            }
        }
    }

    /// Adds the first part of a value of `sort`, by `option` or the first after it that fits.
    fn fill(
        &mut self,
        grammar: &Grammar,
        sort: SortId,
        task: Task,
        mut option: usize,
    ) -> Option<Taken> {
        let size = task.size;
        let mut next = task.next;
        let token = match grammar.sort(sort).kind {
            Kind::Atom(atoms) => Token::Atom(self.atom(grammar, atoms, task.scope, option)?),
            Kind::Int => Token::Int(number_of_size(size, option)?),
            Kind::String => Token::String(text_of_size(grammar, size, option)?),
            Kind::Forms(ref forms) => {
                let fits = |&it: &usize| self.sizes.fits_form(grammar, forms[it], size);
                option = (option..forms.len()).find(fits)?;
                let form = forms[option];
                let left = size - grammar.form(form).build.size();
                next = self.add_fields(grammar, Fields::of(form), left, task);
                Token::Form(form)
            }
            Kind::Binder {
                atoms,
                body,
                is_list,
            } => {
                let most = if is_list { size } else { 0 };
                let fits = |&it: &usize| self.sizes.fits_sort(grammar, body, size - it);
                option = (option..=most).find(fits)?;
                let count = if is_list { option as u32 } else { 1 };
                let name = task.scope.map_or(0, |it| self.binders[it].level + 1);
                let scope = self.add_binders(atoms, name..name + count, task.scope);
                next = self.add_task(Goal::Sort(body), size - option, scope, task.next);
                Token::Binder { name, count }
            }
        };
        self.parts.push(Part { sort, token });
        Some(Taken { option, next })
    }

    /// The options are the support, the atoms made up so far, the binders, and one more.
    fn atom(
        &mut self,
        grammar: &Grammar,
        sort: AtomSort,
        scope: Option<usize>,
        option: usize,
    ) -> Option<CaseAtom> {
        let mut options: smallvec::SmallVec<[CaseAtom; 16]> = smallvec::SmallVec::new();
        let support = (0..).zip(&grammar.support);
        let declared = support.filter(|(_, atom)| atom.sort() == sort);
        options.extend(declared.map(|(index, _)| CaseAtom::Declared(index)));

        let declared = options.len();
        let invented = self.invented.iter().filter(|it| it.0 == sort);
        options.extend(invented.map(|it| it.1));
        let free = options.len();

        let outer = |&index: &usize| self.binders[index].outer;
        let binders = std::iter::successors(scope, outer).map(|it| self.binders[it]);
        let binders = binders.filter(|it| it.sort == sort);
        options.extend(binders.map(|it| CaseAtom::Bound(it.level)));
        options[free..].reverse();
        self.sizes.steps += options.len() as u64;

        if option != options.len() {
            return options.get(option).copied();
        }
        let new = CaseAtom::Invented((free - declared) as u32);
        self.invented.push((sort, new));
        Some(new)
    }

    /// Leaves the next made-up atom as it is, or makes it one of the supply that is not in use. As
    /// many of those are tried as the case has places for atoms, and one more.
    fn vary(&mut self, grammar: &Grammar, mut option: usize) -> Option<Taken> {
        let (sort, mut atom) = self.invented[self.varied.len()];
        if option > 0 {
            let is_atom = |part: &&Part| matches!(part.token, Token::Atom(_));
            let places = self.parts.iter().filter(is_atom).count();
            let supplied = |option: usize| CaseAtom::Supply(option as u32 - 1);
            let is_unused = |&option: &usize| {
                let in_kernel = Atom::supply(option as u64 - 1, sort);
                !self.varied.contains(&(sort, supplied(option)))
                    && !grammar.support.contains(&in_kernel)
            };
            let has_supply = grammar.supplies.contains(&sort);
            option = (option..=places + 1)
                .find(is_unused)
                .filter(|_| has_supply)?;
            atom = supplied(option);
        }
        self.varied.push((sort, atom));
        Some(Taken { option, next: None })
    }

    fn write_case(&mut self, grammar: &Grammar, case: &mut Vec<Part>) {
        self.sizes.steps += self.parts.len() as u64;
        case.clone_from(&self.parts);
        for (&(sort, old), &(_, new)) in self.invented.iter().zip(&self.varied) {
            for part in case.iter_mut().filter(|it| it.token == Token::Atom(old)) {
                if matches!(grammar.sort(part.sort).kind, Kind::Atom(own) if own == sort) {
                    part.token = Token::Atom(new);
                }
            }
        }
    }

    /// The list that has `fields`, if there are any, and then what comes after `within`.
    fn add_fields(
        &mut self,
        grammar: &Grammar,
        fields: Fields,
        size: usize,
        within: Task,
    ) -> Option<usize> {
        match *fields.sorts(grammar) {
            [] => within.next,
            [only] => self.add_task(Goal::Sort(only), size, within.scope, within.next),
            _ => self.add_task(Goal::Fields(fields), size, within.scope, within.next),
        }
    }

    fn add_task(
        &mut self,
        goal: Goal,
        size: usize,
        scope: Option<usize>,
        next: Option<usize>,
    ) -> Option<usize> {
        self.tasks.push(Task {
            goal,
            size,
            scope,
            next,
        });
        Some(self.tasks.len() - 1)
    }

    fn add_binders(
        &mut self,
        sort: AtomSort,
        levels: std::ops::Range<u32>,
        mut outer: Option<usize>,
    ) -> Option<usize> {
        self.sizes.steps += levels.len() as u64;
        for level in levels {
            self.binders.push(Binder { sort, level, outer });
            outer = Some(self.binders.len() - 1);
        }
        outer
    }
}

fn number_of_size(size: usize, option: usize) -> Option<i64> {
    match option {
        0 => Some(size as i64),
        1 if size > 0 => Some(-(size as i64)),
        _ => None,
    }
}

/// The options are the strings that are mentioned, and then those of `a` and `b`.
fn text_of_size(grammar: &Grammar, size: usize, option: usize) -> Option<Text> {
    let is_wanted =
        |text: &str| text.chars().count() == size && text.contains(|c| c != 'a' && c != 'b');
    let strings = (0..).zip(&grammar.literals.strings);
    let mut mentioned = strings.filter(|(_, text)| is_wanted(text));
    let Some(bits) = option.checked_sub(mentioned.clone().count()) else {
        return mentioned
            .nth(option)
            .map(|(index, _)| Text::Mentioned(index));
    };
    (bits.checked_shr(size as u32).unwrap_or(0) == 0).then_some(Text::Word {
        bits: bits as u32,
        length: size as u32,
    })
}
