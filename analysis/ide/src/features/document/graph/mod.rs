//! Reduction graphs: a node for each α-class of the terms that one reduces to.

mod command;
mod dot;
mod layout;
pub(super) mod svg;

use hir::sorts::counted;
use hir::{Decl, DeclKind, Item};
use kernel::Value;
use rustc_hash::FxHashMap;
use semantics::{Formula, Reduct, Reducts, Semantics, StepReason, beta_reducts, has_unknown};

pub use self::command::{GraphFormat, Picture};
pub(crate) use self::command::{draw_graph, reduced_sorts};

/// How many nodes a graph has at most, unless the user says otherwise.
pub const DEFAULT_MOST_NODES: usize = 100;

/// How many nodes one click adds at most.
const MOST_PER_CLICK: usize = 24;

/// The steps from a term with more nodes are not looked for.
const LARGEST_REDUCED: u128 = 20_000;

/// A term is cut short after this many nodes.
const LARGEST_SHOWN: usize = 400;

/// What takes the steps.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stepper {
    By(Decl),
    Beta,
}

/// The terms that were reached. The first is where it starts.
pub(super) struct Graph {
    pub(super) stepper: Stepper,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// Why some steps are not known, if that is not only the limit on nodes.
    pub(super) trouble: Option<String>,
}

/// One term.
pub(super) struct Node {
    pub(super) formula: Formula,
    pub(super) state: State,
}

/// What is known of the steps from a term.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Normal,
    Expanded,
    /// Some lead out of the graph.
    Unexpanded,
    Unknown,
}

/// All the steps from one term to another.
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) reasons: Vec<StepReason>,
}

/// The search through the terms.
struct Explorer<'a> {
    sema: &'a Semantics,
    item: Item,
    stepper: Stepper,
    /// The most steps that are asked for from one term.
    most_steps: usize,
    terms: Vec<Value>,
    /// Values are equal up to α.
    indices: FxHashMap<Value, usize>,
    /// Those of the first terms.
    reducts: Vec<Reducts>,
    /// A step that has failed has taken long, and so would others.
    halt: Option<String>,
}

/// The relations and functions that `item` could reduce a term by. The likeliest comes first.
pub(super) fn steppers(sema: &Semantics, item: Item) -> Vec<Decl> {
    let mut visible = sema.workspace().visible(item);
    visible.retain(|&(_, decl)| sema.reduced_sort(decl).is_some());
    visible.sort_by_key(|&(key, decl)| {
        let place = sema.workspace().place(decl.item);
        (
            key.name != "step",
            decl.kind != DeclKind::Relation,
            place.sort_key(),
        )
    });
    visible.into_iter().map(|(_, decl)| decl).collect()
}

impl Graph {
    /// The `most` terms nearest to `start`, a value of `item`, and the reducts of each `expanded`
    /// one.
    pub(super) fn explore(
        sema: &Semantics,
        item: Item,
        stepper: Stepper,
        start: Value,
        most: usize,
        expanded: &[usize],
    ) -> Graph {
        let mut explorer = Explorer {
            sema,
            item,
            stepper,
            most_steps: most.max(DEFAULT_MOST_NODES).saturating_add(1),
            terms: vec![start.clone()],
            indices: FxHashMap::from_iter([(start, 0)]),
            reducts: Vec::new(),
            halt: None,
        };
        let mut next = 0;
        while next < explorer.terms.len() && explorer.terms.len() < most {
            explorer.add_reducts_of(next, most);
            next += 1;
        }
        for &node in expanded {
            if node < explorer.terms.len() {
                explorer.add_reducts_of(node, explorer.terms.len() + MOST_PER_CLICK);
            }
        }
        explorer.find_reducts_up_to(explorer.terms.len() - 1);
        explorer.into_graph()
    }

    /// What it leaves out, if anything.
    pub(super) fn caption(&self) -> Option<String> {
        match &self.trouble {
            Some(trouble) => Some(format!("stopped: {trouble}")),
            None => self
                .is_cut()
                .then(|| format!("stopped at {}", counted(self.nodes.len(), "term"))),
        }
    }

    /// Whether there are more terms than it shows.
    pub(super) fn is_cut(&self) -> bool {
        self.nodes.iter().any(|it| it.state == State::Unexpanded)
    }
}

impl Edge {
    /// Each label once, with its rule if it is one's.
    pub(super) fn labels<'a>(&self, sema: &'a Semantics) -> Vec<(&'a str, Option<Item>)> {
        let mut labels = Vec::new();
        for reason in &self.reasons {
            let label = match reason {
                StepReason::Rules(rules) => {
                    rules.first().map(|&it| (sema.outline(it).name(), Some(it)))
                }
                StepReason::Function => None,
                StepReason::Beta => Some(("β", None)),
                StepReason::Unfolding => Some(("let", None)),
            };
            labels.extend(label.filter(|it| !labels.contains(it)));
        }
        labels
    }
}

impl Explorer<'_> {
    /// Adds them for as long as there are fewer than `most` terms.
    fn add_reducts_of(&mut self, node: usize, most: usize) {
        self.find_reducts_up_to(node);
        for Reduct { value, .. } in &self.reducts[node].steps {
            if self.terms.len() < most && !self.indices.contains_key(value) {
                self.indices.insert(value.clone(), self.terms.len());
                self.terms.push(value.clone());
            }
        }
    }

    fn find_reducts_up_to(&mut self, last: usize) {
        for node in self.reducts.len()..=last {
            self.sema.check_cancelled();
            let term = &self.terms[node];
            let stopped = |why: &str| Reducts {
                steps: Vec::new(),
                stopped: Some(why.to_owned()),
            };
            let reducts = match (self.stepper, &self.halt) {
                (_, Some(halt)) => stopped(halt),
                _ if term.size() > LARGEST_REDUCED => {
                    stopped(&format!("a term has more than {LARGEST_REDUCED} nodes"))
                }
                _ if has_unknown(term) => stopped("a rule leaves a part of its result open"),
                (Stepper::Beta, None) => Reducts {
                    steps: beta_reducts(term, self.most_steps),
                    stopped: None,
                },
                (Stepper::By(decl), None) => {
                    let reducts = self.sema.reducts(self.item, decl, term, self.most_steps);
                    self.halt.clone_from(&reducts.stopped);
                    reducts
                }
            };
            self.reducts.push(reducts);
        }
    }

    fn into_graph(self) -> Graph {
        let mut printer = self.sema.printer(self.item, LARGEST_SHOWN);
        let mut nodes = Vec::new();
        let mut edges: Vec<Edge> = Vec::new();
        for (from, (term, reducts)) in self.terms.iter().zip(&self.reducts).enumerate() {
            let first = edges.len();
            let mut is_cut = reducts.steps.len() == self.most_steps;
            for step in &reducts.steps {
                let Some(&to) = self.indices.get(&step.value) else {
                    is_cut = true;
                    continue;
                };
                match edges[first..].iter_mut().find(|it| it.to == to) {
                    Some(edge) => edge.reasons.push(step.reason.clone()),
                    None => edges.push(Edge {
                        from,
                        to,
                        reasons: vec![step.reason.clone()],
                    }),
                }
            }

            nodes.push(Node {
                formula: match self.stepper {
                    Stepper::By(decl) => printer.formula(term, self.sema.reduced_sort(decl)),
                    Stepper::Beta => printer.lambda_formula(term),
                },
                state: if is_cut {
                    State::Unexpanded
                } else if reducts.stopped.is_some() {
                    State::Unknown
                } else if reducts.steps.is_empty() {
                    State::Normal
                } else {
                    State::Expanded
                },
            });
        }
        Graph {
            stepper: self.stepper,
            nodes,
            edges,
            trouble: self.reducts.into_iter().find_map(|it| it.stopped),
        }
    }
}
