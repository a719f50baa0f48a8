//! From terms to values that can be printed or compared. One painter gives each unknown and each
//! invented atom one name, across all that it paints.

use kernel::{Atom, Constructor, Replacement, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::deep;
use crate::rules::findings::Judgement;
use crate::rules::search::Search;
use crate::rules::search::goal::Call;
use crate::rules::terms::{Head, Source, Term, UnknownId};

/// A term that is shared may be exponentially large as a tree. Past this many nodes it is cut short.
const MOST_NODES: usize = 200_000;

/// What the painted values are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// To be compared: invented atoms are numbered as they come.
    Key,
    Answer,
    /// An unknown is called after the variable of a rule that it stands for.
    Explanation,
}

/// Paints the terms of one branch. It may rename unknowns on the heap, which its user must undo.
pub(super) struct Painter<'p, 's> {
    pub(super) search: &'p mut Search<'s>,
    style: Style,
    labels: FxHashMap<UnknownId, String>,
    /// The unknowns that have been painted, in order.
    pub(super) unknowns: Vec<UnknownId>,
    nameless: usize,
    /// What each invented atom is painted as.
    stand_ins: FxHashMap<Atom, Atom>,
    /// The spellings that are in use, each with the last number that was put after it.
    spellings: FxHashMap<String, usize>,
    /// Whether a name that was only bound is free again afterwards. In a derivation, the premise
    /// that opens `λx` should have an `x`.
    pub(super) reuses_spellings: bool,
    /// The binders around the term that is being painted.
    binders: Vec<Atom>,
    /// The invented atoms that have been painted free, or in a swap.
    pub(super) visible: FxHashSet<Atom>,
    /// The binders that each unknown has been painted under.
    pub(super) covered: FxHashSet<(UnknownId, Atom)>,
    nodes_left: usize,
}

pub(super) fn is_invented(atom: Atom) -> bool {
    atom.scope().is_none() && atom.supply_number().is_none()
}

impl<'p, 's> Painter<'p, 's> {
    pub(super) fn new(search: &'p mut Search<'s>, style: Style) -> Self {
        Painter {
            search,
            style,
            labels: FxHashMap::default(),
            unknowns: Vec::new(),
            nameless: 0,
            stand_ins: FxHashMap::default(),
            spellings: FxHashMap::default(),
            reuses_spellings: false,
            binders: Vec::new(),
            visible: FxHashSet::default(),
            covered: FxHashSet::default(),
            nodes_left: MOST_NODES,
        }
    }

    pub(super) fn has_painted(&self, unknown: UnknownId) -> bool {
        self.labels.contains_key(&unknown)
    }

    /// Those that were painted after the first `count` may have been undone.
    pub(super) fn forget_unknowns_since(&mut self, count: usize) {
        for unknown in self.unknowns.drain(count..) {
            self.labels.remove(&unknown);
        }
    }

    pub(super) fn judgement(&mut self, call: Call<'s>) -> Judgement {
        let arguments = self.search.heap.stored(call.arguments).to_vec();
        Judgement {
            relation: call.relation.id,
            arguments: arguments.into_iter().map(|it| self.paint(it)).collect(),
        }
    }

    pub(super) fn paint(&mut self, term: Term) -> Value {
        let heap = &mut self.search.heap;
        heap.steps += 1;
        let term = heap.resolve(term);
        let head = match heap.head(term) {
            Ok(Head::Closure { .. }) => return verbatim("fun .."),
            Ok(_) if heap.unknown_in(term).is_none() => return self.paint_ground(term),
            Ok(_) if self.nodes_left == 0 => return verbatim("…"),
            Ok(head) => head,
            Err(unknown) => return self.paint_unknown(unknown, term),
        };

        self.nodes_left -= 1;
        if head == Head::Abstraction {
            let (binder, body) = heap.binder_and_body(term);
            let is_new = !self.stand_ins.contains_key(&binder);
            let painted = self.atom(binder);
            self.binders.push(binder);
            let body = deep(|| self.paint(body));
            self.binders.pop();
            let has_own_spelling = is_new && is_invented(binder) && painted == binder;
            if self.reuses_spellings && has_own_spelling && !self.visible.contains(&binder) {
                self.stand_ins.remove(&binder);
                self.spellings.remove(binder.name().as_str());
            }
            return Value::abstraction(painted, body);
        }
        let children = heap.children(term).into_iter();
        head.build(children.map(|it| deep(|| self.paint(it))).collect())
    }

    fn paint_ground(&mut self, term: Term) -> Value {
        let value = self.search.heap.value_of(term);
        let mut renamed = Vec::new();
        for atom in value.support().into_iter().filter(|&it| is_invented(it)) {
            self.search.heap.steps += 1 + self.binders.len() as u64 / 16;
            if !self.binders.contains(&atom) {
                self.visible.insert(atom);
            }
            let stand_in = self.atom(atom);
            if stand_in != atom {
                renamed.push(Replacement::of_atom(atom, stand_in.into()));
            }
        }
        if renamed.is_empty() {
            return value;
        }
        value.substitute_all(renamed)
    }

    /// `suspension` is `unknown` under some permutation.
    fn paint_unknown(&mut self, unknown: UnknownId, suspension: Term) -> Value {
        let is_asked_for = self.name_in_query(unknown).is_some();
        let heap = &mut self.search.heap;
        // One that nobody has named yet may as well be the permuted one.
        if suspension != Term::Unknown(unknown)
            && !is_asked_for
            && !self.labels.contains_key(&unknown)
        {
            let permuted = heap.unknown(heap.source(unknown));
            if heap.solve_for(unknown, suspension, permuted).is_ok() {
                return self.paint(permuted);
            }
        }

        heap.steps += self.binders.len() as u64;
        self.covered
            .extend(self.binders.iter().map(|&binder| (unknown, binder)));

        let permutation = heap.suspended_on(suspension);
        let mut matter = heap.moved_by(permutation);
        matter.retain(|atom| {
            !self.search.heap.is_fresh(*atom, unknown) && self.search.may_hold(unknown, atom.sort())
        });
        let mut text = self.label(unknown);
        for (one, other) in self
            .search
            .heap
            .swaps_of(permutation, |atom| matter.contains(&atom))
        {
            self.visible.extend([one, other]);
            text = format!("({} <-> {}) {text}", self.atom(one), self.atom(other));
        }
        verbatim(&text)
    }

    fn label(&mut self, unknown: UnknownId) -> String {
        if let Some(label) = self.labels.get(&unknown) {
            return label.clone();
        }
        let written = self
            .written_name(unknown)
            .filter(|_| self.style == Style::Explanation);
        let label = match (self.name_in_query(unknown), written) {
            (Some(name), _) => name,
            (None, Some(name)) if name != "_" => self.unused_spelling(&format!("?{name}")),
            (None, _) => loop {
                self.nameless += 1;
                let label = format!("?_{}", self.nameless);
                if !self.search.host.sorts().is_taken(&label) {
                    break label;
                }
            },
        };
        self.labels.insert(unknown, label.clone());
        self.unknowns.push(unknown);
        label
    }

    fn written_name(&self, unknown: UnknownId) -> Option<String> {
        let Source::Variable {
            function, variable, ..
        } = self.search.heap.source(unknown)
        else {
            return None;
        };
        Some(
            self.search
                .host
                .sorts()
                .name_of(function, variable)
                .to_string(),
        )
    }

    fn name_in_query(&self, unknown: UnknownId) -> Option<String> {
        self.written_name(unknown)
            .filter(|name| name.starts_with('?'))
    }

    /// What `atom` is painted as. Two that were invented are never spelled alike.
    pub(super) fn atom(&mut self, atom: Atom) -> Atom {
        if !is_invented(atom) {
            return atom;
        }
        if let Some(&known) = self.stand_ins.get(&atom) {
            return known;
        }

        let stand_in = if self.style == Style::Key {
            let number = self.stand_ins.len().to_string();
            Atom::scoped(u32::MAX, number.as_str(), atom.sort())
        } else {
            match self.unused_spelling(atom.name().as_str()) {
                same if same == atom.name().as_str() => atom,
                other => Atom::fresh(other.as_str(), atom.sort()),
            }
        };
        self.stand_ins.insert(atom, stand_in);
        stand_in
    }

    /// An explanation is not read back, so there an opened binder may keep the name of a declared
    /// atom that is not free anywhere.
    fn is_taken(&self, spelling: &str) -> bool {
        let sorts = self.search.host.sorts();
        if self.style == Style::Explanation && !spelling.starts_with('?') {
            return sorts
                .support()
                .iter()
                .any(|atom| atom.name().as_str() == spelling);
        }
        sorts.is_taken(spelling)
    }

    fn unused_spelling(&mut self, wanted: &str) -> String {
        let mut number = self.spellings.get(wanted).copied().unwrap_or(0);
        let mut spelling = wanted.to_owned();
        while self.spellings.contains_key(&spelling) || self.is_taken(&spelling) {
            number += 1;
            spelling = format!("{wanted}{number}");
        }
        self.spellings.insert(spelling.clone(), 0);
        self.spellings.insert(wanted.to_owned(), number);
        spelling
    }
}

/// A value that prints as `text`.
fn verbatim(text: &str) -> Value {
    Value::construct(Constructor::new(text, u32::MAX), [])
}
