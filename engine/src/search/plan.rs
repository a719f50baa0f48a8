//! A property, made ready to be searched.

use std::sync::Arc;

use kernel::{Atom, AtomSort, Value};
use rustc_hash::FxHashSet;

use super::cases::{Grammar, Mentioned, Part, SortId, Sorts};
use super::quick::{Program, STEPS_PER_PLAIN_STEP};
use super::reach::{Landmarks, Library, Reach};
use crate::machine::Code;

/// The steps of a search that nobody has asked to be longer. They take about half a second.
const USUAL_STEPS: u64 = 90_000_000;

/// A search with `upto` has this many times the fuel of one case.
const BUDGETS_FOR_UPTO: u64 = 4;

/// A claim about all values of some sorts.
pub struct Property<'a> {
    /// It gives a truth value.
    pub claim: Arc<Code>,
    /// The sorts of the claim's parameters.
    pub parameters: &'a [SortId],
    /// The largest size to try. Without one, the search goes on for as long as it is asked to.
    pub upto: Option<usize>,
    /// The atoms that the claim can tell from all others.
    pub support: &'a [Atom],
    /// The sorts whose supply it uses. It can tell those atoms apart too.
    pub supplies: &'a [AtomSort],
    /// The names that no made-up atom may have.
    pub taken_names: FxHashSet<String>,
    pub mentioned: Mentioned,
    /// The most steps that the plain evaluator may take for one case.
    pub fuel: u64,
}

/// What all searches for one property share.
pub struct Plan {
    pub(super) claim: Arc<Code>,
    pub(super) grammar: Grammar,
    pub(super) program: Program,
    pub(super) landmarks: Landmarks,
    /// Whether the claim searches for any derivation.
    pub(super) has_relations: bool,
    pub upto: Option<usize>,
    taken_names: FxHashSet<String>,
    pub(super) fuel: u64,
}

impl Plan {
    pub fn new(property: Property<'_>, sorts: &mut dyn Sorts, library: &dyn Library) -> Plan {
        let grammar = Grammar::new(&property, sorts);
        let reach = Reach::new(&property.claim, library);
        let program = Program::compile(&reach, &grammar);
        let has_relations = reach.has_relations();
        let landmarks = reach.landmarks;
        Plan {
            claim: property.claim,
            grammar,
            program,
            landmarks,
            has_relations,
            upto: property.upto,
            taken_names: property.taken_names,
            fuel: property.fuel,
        }
    }

    /// The values of the parameters.
    pub(super) fn values(&self, case: &[Part]) -> Vec<Value> {
        self.grammar.values(case, &self.taken_names)
    }

    /// How many steps a search takes, unless it is asked for more.
    pub fn usual_steps(&self) -> u64 {
        match self.upto {
            Some(_) => self.steps_of_fuel().saturating_mul(BUDGETS_FOR_UPTO),
            None => self.steps_of_fuel().min(USUAL_STEPS),
        }
    }

    /// The fuel of one case, in the steps of a search.
    pub(super) fn steps_of_fuel(&self) -> u64 {
        self.fuel.saturating_mul(STEPS_PER_PLAIN_STEP)
    }
}
