//! The larger cases. Each is a case of the [`corpus`] that has been made to [`mutate`], which leaves
//! holes, and is then completed so as to meet the premise.

mod corpus;
mod library;
mod mutate;
mod uses;

use fastrand::Rng;

pub(super) use self::mutate::Mutator;

use self::corpus::{Corpus, Kept, Rank};
use self::library::Library;
use self::uses::cover_uses;
use super::cases::{Part, Token, hash_of};
use super::chance::mix;
use super::judge::Judge;
use super::quick::{Feature, Stage};

/// How many of the cases that have been tried are remembered, so that few are tried twice.
const REMEMBERED: usize = 1 << 20;

/// How far the weight of a case may be above that of the smallest: at first, and in the end. It goes
/// up by one after so many attempts.
const FIRST_WEIGHT: u64 = 40;
const LAST_WEIGHT: u64 = 100;
const ATTEMPTS_PER_WEIGHT: u64 = 100_000;

/// What it costs to make a sketch, and to tell whether its case is new.
const STEPS_PER_SKETCH: u64 = 160;
const STEPS_PER_PART: u64 = 5;

/// What a search has learnt about where to look.
pub(super) struct Guided {
    seed: u64,
    /// How many proposals have been dealt with.
    attempts: u64,
    corpus: Corpus,
    library: Library,
    /// The upper halves of hashes, each at its lower half. It is made when it is first needed.
    tried: Vec<u32>,
    /// These are kept only for their room.
    sketch: Vec<Part>,
    spare_case: Vec<Part>,
}

/// What has come of one sketch.
pub(super) struct Proposal {
    case: Vec<Part>,
    /// The feature whose case was changed.
    origin: Option<Feature>,
    /// That of the case, if there is one and it has not been tried.
    case_hash: Option<u64>,
    /// The same for the sketch, if it has no holes.
    sketch_hash: Option<u64>,
    pub(super) steps: u64,
}

impl Proposal {
    pub(super) fn new_case(&self) -> Option<&[Part]> {
        self.case_hash.map(|_| &self.case[..])
    }
}

impl Guided {
    pub(super) fn new(seed: u64) -> Guided {
        Guided {
            seed: mix(0, seed),
            attempts: 0,
            corpus: Corpus::default(),
            library: Library::default(),
            tried: Vec::new(),
            sketch: Vec::new(),
            spare_case: Vec::new(),
        }
    }

    /// The next case. It is the same until it is given to [`Guided::finish`]. All cases up to
    /// `known_size` have been tried.
    pub(super) fn propose(
        &mut self,
        judge: &mut Judge<'_, '_>,
        known_size: Option<usize>,
    ) -> Proposal {
        let plan = judge.plan;
        let grammar = &plan.grammar;
        let rng = &mut Rng::with_seed(mix(self.seed, self.attempts));
        let origin = Mutator::new(grammar, rng, &mut self.sketch).vary(
            &self.corpus,
            &self.library,
            plan.has_relations,
        );

        let mut proposal = Proposal {
            case: std::mem::take(&mut self.spare_case),
            origin,
            case_hash: None,
            sketch_hash: None,
            steps: STEPS_PER_SKETCH + STEPS_PER_PART * self.sketch.len() as u64,
        };
        // A sketch with no holes has little but itself to give.
        if !self
            .sketch
            .iter()
            .any(|it| matches!(it.token, Token::Hole { .. }))
        {
            proposal.sketch_hash = self.unless_tried(!hash_of(&self.sketch));
            if proposal.sketch_hash.is_none() {
                return proposal;
            }
        }

        let most_weight =
            LAST_WEIGHT.min(FIRST_WEIGHT + self.attempts / ATTEMPTS_PER_WEIGHT) as usize;
        let case = &mut proposal.case;
        if judge
            .quick
            .complete(&self.sketch, judge.allowance(), rng, case)
            && known_size < Some(grammar.size(case))
            && grammar
                .weight(case)
                .saturating_sub(grammar.least(grammar.root))
                <= most_weight
        {
            proposal.case_hash = self.unless_tried(hash_of(case));
        }
        proposal.steps += judge.quick.steps();
        proposal
    }

    pub(super) fn finish(&mut self, proposal: Proposal) {
        if self.tried.is_empty() {
            self.tried = vec![0; REMEMBERED];
        }
        for hash in [proposal.sketch_hash, proposal.case_hash]
            .into_iter()
            .flatten()
        {
            self.tried[hash as usize % REMEMBERED] = (hash >> 32) as u32;
        }
        // Else a case that no change leaves well typed would stay the rarest.
        self.corpus.visit(proposal.origin);
        self.attempts += 1;
        self.spare_case = proposal.case;
    }

    fn unless_tried(&self, hash: u64) -> Option<u64> {
        let known = self.tried.get(hash as usize % REMEMBERED);
        (known != Some(&((hash >> 32) as u32))).then_some(hash)
    }

    /// Takes note of the case that `judge` has just passed. Gives the steps that this has taken.
    pub(super) fn learn(&mut self, judge: &mut Judge<'_, '_>, case: &[Part], stage: Stage) -> u64 {
        let grammar = &judge.plan.grammar;
        let rank = Rank::new(stage, grammar.weight(case));
        let coverage = &mut judge.quick.coverage;
        let mut steps = 0;
        if stage == Stage::Tested {
            steps += cover_uses(grammar, case, coverage);
            self.corpus.visit(coverage.features().iter().map(|it| it.0));
        }
        steps += coverage.features().len() as u64;
        if !self.corpus.wants(rank, coverage.features()) {
            return steps;
        }

        let mut kept = Kept {
            case: case.to_vec(),
            classes: Vec::new(),
            stage,
        };
        if stage > Stage::LetOff {
            kept.classes = judge.quick.classify(case, judge.allowance());
            self.library.add(grammar, &kept);
            steps += judge.quick.steps();
        }
        self.corpus.add(kept, rank, judge.quick.coverage.features());
        steps
    }
}
