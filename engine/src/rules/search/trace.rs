//! What a search adds to the machine's trace.

use super::Search;
use super::goal::{Origin, Step};
use crate::language::{Arm, FunctionId, Place};
use crate::machine::RuleUse;
use crate::rules::findings::Part;

impl Search<'_> {
    #[inline]
    pub(super) fn trace_arm(&self, arm: &Arm, at: Origin) {
        if self.is_traced
            && let (Some(mut trace), Some(site)) = (self.host.trace(), arm.site)
        {
            let function = self.frame(at).function.id;
            trace.arms.insert(Place { function, site });
        }
    }

    /// The conclusion of the rule `at` which the search stands fits, and no premise has failed yet.
    #[inline]
    pub(super) fn trace_rule(&self, at: Origin) {
        if self.is_traced
            && let Some(mut trace) = self.host.trace()
        {
            let step = &self.steps[at.step as usize];
            let parent = &self.steps[step.parent.step as usize];
            trace.rules.insert(RuleUse {
                rule: self.frame(at).function.id,
                below: [self.premise_of(step), self.premise_of(parent)],
            });
        }
    }

    /// The rule whose premise `step` derives, and the index of that.
    fn premise_of(&self, step: &Step<'_>) -> Option<(FunctionId, u32)> {
        let rule = self.steps[step.parent.step as usize].rule?;
        match step.parent.part {
            Part::Premise(index) => Some((rule.function.id, index)),
            Part::Conclusion => None,
        }
    }
}
