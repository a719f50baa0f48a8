//! A record of the arms and the rules that runs have gone through.

use rustc_hash::FxHashSet;

use super::Machine;
use crate::language::{FunctionId, Place, Site};

/// What has been gone through since it was last emptied.
#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) arms: FxHashSet<Place>,
    pub(crate) rules: FxHashSet<RuleUse>,
}

/// A rule that has been applied, whether or not its premises then held.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RuleUse {
    pub(crate) rule: FunctionId,
    /// The nearest rules that it serves, each with the index of the premise.
    pub(crate) below: [Option<(FunctionId, u32)>; 2],
}

impl Trace {
    pub(crate) fn clear(&mut self) {
        self.arms.clear();
        self.rules.clear();
    }
}

impl Machine<'_> {
    #[inline]
    pub(crate) fn trace_arm(&mut self, function: FunctionId, arm: Option<Site>) {
        if let (Some(trace), Some(site)) = (&mut self.trace, arm) {
            trace.arms.insert(Place { function, site });
        }
    }
}
