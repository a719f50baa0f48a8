//! Works out which sorts of a grammar have values, how small and how large those are, and which
//! atoms they can hold.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kernel::AtomSort;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::grammar::{Grammar, Kind};
use super::sorts::SortId;

pub(super) fn measure(grammar: &mut Grammar) {
    find_least_sizes(grammar);
    drop_empty_forms(grammar);
    for members in components(grammar) {
        find_contents(grammar, &members);
    }
    for index in 0..grammar.forms.len() {
        let form = &grammar.forms[index];
        let least = total(form.build.size(), &form.fields, |it| grammar.least(it));
        let most = total(form.build.size(), &form.fields, |it| grammar.sort(it).most);
        grammar.forms[index].least = least;
        grammar.forms[index].most = most;
    }
}

fn total(own: usize, fields: &[SortId], size_of: impl Fn(SortId) -> usize) -> usize {
    let sizes = fields.iter().map(|&it| size_of(it));
    sizes.fold(own, usize::saturating_add)
}

/// One way to make a value of a sort, while the sizes of its parts become known.
struct Way {
    sort: usize,
    size: usize,
    parts_left: usize,
}

/// As in a search for shortest paths, the smallest size that is not yet final cannot be bettered.
fn find_least_sizes(grammar: &mut Grammar) {
    let mut ways = Vec::new();
    let mut users: Vec<Vec<usize>> = vec![Vec::new(); grammar.sorts.len()];
    let mut ready = BinaryHeap::new();
    for sort in 0..grammar.sorts.len() {
        for (size, parts) in ways_to_make(grammar, SortId(sort)) {
            for part in parts {
                users[part.0].push(ways.len());
            }
            if parts.is_empty() {
                ready.push(Reverse((size, sort)));
            }
            let parts_left = parts.len();
            ways.push(Way {
                sort,
                size,
                parts_left,
            });
        }
    }

    while let Some(Reverse((size, sort))) = ready.pop() {
        if grammar.sorts[sort].least.is_some() {
            continue;
        }
        grammar.sorts[sort].least = Some(size);
        for &user in &users[sort] {
            let way = &mut ways[user];
            way.size = way.size.saturating_add(size);
            way.parts_left -= 1;
            if way.parts_left == 0 {
                ready.push(Reverse((way.size, way.sort)));
            }
        }
    }
}

/// The size that each way adds, and its parts.
fn ways_to_make(grammar: &Grammar, sort: SortId) -> Vec<(usize, &[SortId])> {
    match &grammar.sort(sort).kind {
        Kind::Atom(_) | Kind::Int | Kind::String => vec![(0, &[])],
        Kind::Binder { body, .. } => vec![(0, std::slice::from_ref(body))],
        Kind::Forms(forms) => {
            let forms = forms.iter().map(|&it| grammar.form(it));
            forms.map(|it| (it.build.size(), &it.fields[..])).collect()
        }
    }
}

fn drop_empty_forms(grammar: &mut Grammar) {
    let has_values: Vec<bool> = grammar.sorts.iter().map(|it| it.least.is_some()).collect();
    for sort in &mut grammar.sorts {
        if let Kind::Forms(forms) = &mut sort.kind {
            let fields = |form: u32| grammar.forms[form as usize].fields.iter();
            forms.retain(|form| fields(form.0).all(|field| has_values[field.0]));
        }
    }
}

/// The sorts, in groups that lead to each other, each group after those that it needs.
fn components(grammar: &Grammar) -> Vec<Vec<SortId>> {
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    for _ in &grammar.sorts {
        graph.add_node(());
    }
    for sort in 0..grammar.sorts.len() {
        for (part, _) in grammar.parts_of(SortId(sort)) {
            graph.add_edge(NodeIndex::new(sort), NodeIndex::new(part.0), ());
        }
    }
    let sorts_of = |nodes: Vec<NodeIndex>| nodes.iter().map(|it| SortId(it.index())).collect();
    kosaraju_scc(&graph).into_iter().map(sorts_of).collect()
}

/// Sorts that lead to each other hold the same atoms, and have values as large as one likes.
fn find_contents(grammar: &mut Grammar, members: &[SortId]) {
    let mut holds: Vec<AtomSort> = Vec::new();
    let mut is_cycle = false;
    for &member in members {
        if let Kind::Atom(atoms) = grammar.sort(member).kind {
            holds.push(atoms);
        }
        for (part, _) in grammar.parts_of(member) {
            is_cycle |= part == members[0];
            holds.extend(&grammar.sort(part).holds);
        }
    }
    let mut distinct = grammar.atom_sorts.clone();
    distinct.retain(|atoms| holds.contains(atoms));

    for &member in members {
        let most = match grammar.sort(member).kind {
            _ if is_cycle => usize::MAX,
            Kind::Int | Kind::String | Kind::Binder { is_list: true, .. } => usize::MAX,
            _ => {
                let ways = ways_to_make(grammar, member).into_iter();
                let sizes = ways.map(|(own, parts)| total(own, parts, |it| grammar.sort(it).most));
                sizes.max().unwrap_or(0)
            }
        };
        grammar.sorts[member.0].most = most;
        grammar.sorts[member.0].family = members[0];
        grammar.sorts[member.0].holds = distinct.clone();
    }
}
