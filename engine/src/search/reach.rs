//! The functions and the rules that a claim can come to.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::{Expr, Function, FunctionId, Place};
use crate::machine::{Code, Source};
use crate::rules::Relation;

/// The functions and the relations of a program.
pub trait Library {
    fn function(&self, id: FunctionId) -> &Code;

    fn relation(&self, id: FunctionId) -> &Relation;
}

/// A part of a program that a case can be said to reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Landmark {
    /// It is reached when it is taken.
    Arm(Place),
    /// It is reached when it is applied, whether or not its premises then hold.
    Rule(FunctionId),
}

/// All that a claim uses.
pub(super) struct Reach<'a> {
    pub(super) claim: FunctionId,
    sources: FxHashMap<FunctionId, &'a Source>,
    recursive: FxHashSet<FunctionId>,
    walks: FxHashSet<FunctionId>,
    pub(super) landmarks: Landmarks,
}

/// Landmarks, numbered in an order that depends on the program alone.
#[derive(Default)]
pub(super) struct Landmarks {
    pub(super) all: Vec<Landmark>,
    indices: FxHashMap<Landmark, u32>,
}

impl Landmarks {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn index_of(&self, landmark: Landmark) -> Option<u32> {
        self.indices.get(&landmark).copied()
    }

    fn add(&mut self, landmark: Landmark) {
        self.indices.entry(landmark).or_insert_with(|| {
            self.all.push(landmark);
            self.all.len() as u32 - 1
        });
    }
}

/// What is called.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Function(FunctionId),
    Relation(FunctionId),
}

impl<'a> Reach<'a> {
    pub(super) fn new(claim: &'a Code, library: &'a dyn Library) -> Reach<'a> {
        let mut reach = Reach {
            claim: claim.id(),
            sources: FxHashMap::default(),
            recursive: FxHashSet::default(),
            walks: FxHashSet::default(),
            landmarks: Landmarks::default(),
        };
        let mut calls: DiGraph<Callee, ()> = DiGraph::new();
        calls.add_node(Callee::Function(claim.id()));
        let mut nodes = FxHashMap::default();

        let mut caller = NodeIndex::new(0);
        while let Some(&next) = calls.node_weight(caller) {
            for function in reach.add(next, claim, library) {
                for callee in function.exprs.values().filter_map(callee_of) {
                    let node = nodes
                        .entry(callee)
                        .or_insert_with(|| calls.add_node(callee));
                    calls.add_edge(caller, *node, ());
                }
            }
            caller = NodeIndex::new(caller.index() + 1);
        }

        for group in kosaraju_scc(&calls) {
            for &node in &group {
                let Callee::Function(id) = calls[node] else {
                    continue;
                };
                let calls_itself = calls.contains_edge(node, node);
                if calls_itself || group.len() > 1 {
                    reach.recursive.insert(id);
                }
                if calls_itself || (group.len() > 1 && has_many_arms(&reach.source(id).function)) {
                    reach.walks.insert(id);
                }
            }
        }
        reach
    }

    /// Records what `callee` has, and gives its body, or that of each of its rules.
    fn add(
        &mut self,
        callee: Callee,
        claim: &'a Code,
        library: &'a dyn Library,
    ) -> Vec<&'a Function> {
        let functions: Vec<&Function> = match callee {
            Callee::Function(id) => {
                let code = if id == self.claim {
                    claim
                } else {
                    library.function(id)
                };
                self.sources.insert(id, code.source());
                vec![&code.source().function]
            }
            Callee::Relation(id) => {
                let rules = library.relation(id).rules().map(|rule| &rule.function);
                let rules: Vec<&Function> = rules.collect();
                for rule in &rules {
                    self.landmarks.add(Landmark::Rule(rule.id));
                }
                rules
            }
        };
        for function in &functions {
            self.add_arms(function);
        }
        functions
    }

    fn add_arms(&mut self, function: &Function) {
        for expr in function.exprs.values() {
            let Expr::Match { arms, .. } = expr else {
                continue;
            };
            for site in arms.iter().filter_map(|arm| arm.site) {
                let function = function.id;
                self.landmarks.add(Landmark::Arm(Place { function, site }));
            }
        }
    }

    pub(super) fn source(&self, function: FunctionId) -> &'a Source {
        self.sources[&function]
    }

    pub(super) fn has_relations(&self) -> bool {
        let mut exprs = self
            .sources
            .values()
            .flat_map(|it| it.function.exprs.values());
        exprs.any(|it| matches!(it, Expr::Relation { .. } | Expr::Exists(_)))
    }

    pub(super) fn is_recursive(&self, function: FunctionId) -> bool {
        self.recursive.contains(&function)
    }

    /// Whether `function` seems to walk a term, as against helping one that does.
    pub(super) fn is_walk(&self, function: FunctionId) -> bool {
        self.walks.contains(&function)
    }
}

fn has_many_arms(function: &Function) -> bool {
    const MANY: usize = 4;
    let mut exprs = function.exprs.values();
    exprs.any(|expr| matches!(expr, Expr::Match { arms, .. } if arms.len() >= MANY))
}

fn callee_of(expr: &Expr) -> Option<Callee> {
    match expr {
        Expr::Call { function, .. } => Some(Callee::Function(*function)),
        Expr::Relation { call, .. } => Some(Callee::Relation(call.relation)),
        _ => None,
    }
}
