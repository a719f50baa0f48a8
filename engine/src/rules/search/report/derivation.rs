//! The steps of a branch, as a tree.

use super::painter::Painter;
use crate::rules::findings::{Derivation, Inference};

impl Painter<'_, '_> {
    /// If there are more than `most` inferences, those nearest to the root are given.
    pub(super) fn derivation(&mut self, most: usize, failed_step: Option<u32>) -> Derivation {
        if most == 0 {
            return Derivation::default();
        }
        let steps = self.search.steps.clone();

        // A step comes after the one whose premise it derives.
        let mut depths = vec![0; steps.len()];
        for index in 1..steps.len() {
            depths[index] = depths[steps[index].parent.step as usize] + 1;
        }
        let mut shown: Vec<usize> = (1..steps.len()).collect();
        shown.sort_by_key(|&index| depths[index]);
        shown.truncate(most);

        let mut premises = vec![Vec::new(); steps.len()];
        shown.sort_by_key(|&index| (steps[index].parent.part, index));
        for &index in shown.iter().rev() {
            premises[steps[index].parent.step as usize].push(index);
        }

        let mut inferences = Vec::new();
        let mut failed = None;
        self.reuses_spellings = true;
        let mut unvisited = premises[0].clone();
        while let Some(index) = unvisited.pop() {
            unvisited.extend(&premises[index]);
            if let (Some(rule), Some(call)) = (steps[index].rule, steps[index].call) {
                if failed_step == Some(index as u32) {
                    failed = Some(inferences.len());
                }
                inferences.push(Inference {
                    depth: depths[index] - 1,
                    rule: rule.function.id,
                    conclusion: self.judgement(call),
                });
            }
        }
        self.reuses_spellings = false;
        Derivation {
            omitted: steps.len() - 1 - inferences.len(),
            inferences,
            failed,
        }
    }
}
