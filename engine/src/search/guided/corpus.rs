//! The cases that are worth changing: for each feature, the smallest that has it.
//!
//! There are only so many features, so the corpus never outgrows a bound.

use std::sync::Arc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::search::cases::Part;
use crate::search::chance::{one_in, one_of};
use crate::search::quick::{Class, FEATURES, Feature, Spot, Stage};

/// A parent is the rarest of this many draws.
const DRAWS_FOR_PARENT: u32 = 7;

/// The cases that are kept.
#[derive(Default)]
pub(super) struct Corpus {
    /// For each feature, the [`Rank`] of its case. It is made when it is first needed.
    ranks: Vec<Rank>,
    /// For each feature, how many tested cases have had it, and how often its case has been a parent.
    visits: Vec<u32>,
    cases: FxHashMap<Feature, Arc<Kept>>,
    /// The features of each spot.
    groups: Vec<Vec<Feature>>,
    group_of: FxHashMap<Spot, usize>,
}

/// A case that is the best for some feature.
pub(super) struct Kept {
    pub(super) case: Vec<Part>,
    /// For each part. They are not worked out for a case that has failed the premise.
    pub(super) classes: Vec<Option<Class>>,
    pub(super) stage: Stage,
}

/// How good a case is to keep, the best first: by how far it gets, and then by its weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u16);

impl Rank {
    const WORST: Rank = Rank(u16::MAX);

    pub(super) fn new(stage: Stage, weight: usize) -> Rank {
        const WEIGHTS: u16 = 1 << 14;
        let behind = Stage::Tested as u16 - stage as u16;
        Rank(behind * WEIGHTS + weight.min(usize::from(WEIGHTS - 1)) as u16)
    }
}

impl Corpus {
    pub(super) fn visit(&mut self, features: impl IntoIterator<Item = Feature>) {
        self.visits.resize(FEATURES, 0);
        for feature in features {
            let visits = &mut self.visits[usize::from(feature)];
            *visits = visits.saturating_add(1);
        }
    }

    /// Whether a case of this rank would be the best for any of its `features`.
    pub(super) fn wants(&mut self, rank: Rank, features: &[(Feature, Spot)]) -> bool {
        self.ranks.resize(FEATURES, Rank::WORST);
        features
            .iter()
            .any(|&(feature, _)| rank < self.ranks[usize::from(feature)])
    }

    pub(super) fn add(&mut self, kept: Kept, rank: Rank, features: &[(Feature, Spot)]) {
        let kept = Arc::new(kept);
        for &(feature, spot) in features {
            if rank >= self.ranks[usize::from(feature)] {
                continue;
            }
            self.ranks[usize::from(feature)] = rank;
            if self.cases.insert(feature, kept.clone()).is_none() {
                let group = *self.group_of.entry(spot).or_insert_with(|| {
                    self.groups.push(Vec::new());
                    self.groups.len() - 1
                });
                self.groups[group].push(feature);
            }
        }
    }

    /// A case to change, and the feature for which it is kept. What few cases do has been tested the
    /// least, so the rarest features are the likeliest.
    pub(super) fn pick_parent(&self, rng: &mut Rng) -> Option<(Feature, &Kept)> {
        let visits = |feature: Feature| self.visits.get(usize::from(feature));
        let (mut rarest, mut parent) = self.pick(rng)?;
        for _ in 1..DRAWS_FOR_PARENT {
            let (feature, kept) = self.pick(rng)?;
            if kept.stage >= parent.stage && visits(feature) < visits(rarest) {
                (rarest, parent) = (feature, kept);
            }
        }
        Some((rarest, parent))
    }

    /// All spots are equally likely, so the many paths through one function do not crowd out the few
    /// through another. A case that has not been tested is most often passed over.
    pub(super) fn pick(&self, rng: &mut Rng) -> Option<(Feature, &Kept)> {
        loop {
            let group = one_of(&self.groups, rng)?;
            let &feature = one_of(group, rng)?;
            let kept = &self.cases[&feature];
            let rarity = match kept.stage {
                Stage::Tested => 1,
                Stage::Settled => 3,
                Stage::LetOff => 16,
            };
            if one_in(rarity, rng) {
                return Some((feature, kept));
            }
        }
    }
}
