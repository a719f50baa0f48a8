//! All that the cases of one property can be made of.

use std::collections::VecDeque;

use kernel::{Atom, AtomSort, Constructor};

use super::literals::Literals;
use super::measure::measure;
use super::sorts::{SortId, Sorts, Structure};
use crate::search::Property;

/// A recursive sort may unfold for ever, so only this many are looked into.
const MOST_SORTS: usize = 20_000;

/// The sorts that the parameters of a property reach, and the atoms and literals that it knows.
pub(in crate::search) struct Grammar {
    /// The sort of a whole case: a tuple of the parameters.
    pub(in crate::search) root: SortId,
    /// The family of the parameter that has the most forms.
    pub(in crate::search) main_family: SortId,
    pub(super) sorts: Vec<Sort>,
    pub(super) forms: Vec<Form>,
    /// The sorts of the atoms that a case can hold.
    pub(in crate::search) atom_sorts: Vec<AtomSort>,
    /// A case of this size may need a sort that was not looked into.
    pub(in crate::search) horizon: Option<usize>,
    /// The atoms that the property can tell from all others.
    pub(in crate::search) support: Vec<Atom>,
    /// The sorts whose supply it uses. It can tell those atoms apart too.
    pub(in crate::search) supplies: Vec<AtomSort>,
    pub(in crate::search) literals: Literals,
}

/// One sort of a grammar.
#[derive(Clone)]
pub(in crate::search) struct Sort {
    pub(in crate::search) kind: Kind,
    /// The size of its smallest value, if it has any.
    pub(in crate::search) least: Option<usize>,
    /// No value is larger.
    pub(in crate::search) most: usize,
    /// The sorts of the atoms that its values can have free.
    pub(in crate::search) holds: Vec<AtomSort>,
    /// The same for all the sorts that lead to each other.
    pub(in crate::search) family: SortId,
}

/// What the values of a sort are.
#[derive(Clone)]
pub(in crate::search) enum Kind {
    Atom(AtomSort),
    Int,
    String,
    /// An abstraction of one atom, or of a list of them.
    Binder {
        atoms: AtomSort,
        body: SortId,
        is_list: bool,
    },
    /// The forms that have values.
    Forms(Vec<FormId>),
}

/// One of the forms of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) struct FormId(pub(in crate::search) u32);

/// One way to make a value from its fields.
pub(in crate::search) struct Form {
    pub(in crate::search) build: Build,
    pub(in crate::search) fields: Vec<SortId>,
    /// The size of the smallest value of this form.
    pub(in crate::search) least: usize,
    /// No value of it is larger.
    pub(in crate::search) most: usize,
}

/// What a form makes.
#[derive(Clone, Copy)]
pub(in crate::search) enum Build {
    Construct(Constructor),
    Tuple,
    Nil,
    Cons,
    Bool(bool),
}

impl Build {
    /// What it adds to the size of its fields.
    pub(in crate::search) fn size(self) -> usize {
        match self {
            Build::Construct(_) | Build::Cons => 1,
            Build::Tuple | Build::Nil | Build::Bool(_) => 0,
        }
    }
}

impl Sort {
    fn of(kind: Kind) -> Sort {
        Sort {
            kind,
            least: None,
            most: 0,
            holds: Vec::new(),
            family: SortId(0),
        }
    }

    /// Whether its values can have more or fewer parts.
    pub(in crate::search) fn can_grow(&self) -> bool {
        self.least != Some(self.most) && !matches!(self.kind, Kind::Int | Kind::String)
    }
}

impl Grammar {
    pub(in crate::search) fn new(property: &Property<'_>, sorts: &mut dyn Sorts) -> Grammar {
        let mut grammar = Grammar {
            root: SortId(0),
            main_family: SortId(0),
            sorts: Vec::new(),
            forms: Vec::new(),
            atom_sorts: Vec::new(),
            horizon: None,
            support: property.support.to_vec(),
            supplies: property.supplies.to_vec(),
            literals: property.mentioned.select(),
        };
        grammar.explore(property.parameters, sorts);

        grammar.root = SortId(grammar.sorts.len());
        let whole = grammar.add_form(Build::Tuple, property.parameters.to_vec());
        grammar.sorts.push(Sort::of(Kind::Forms(vec![whole])));
        measure(&mut grammar);
        let parameters = property.parameters.iter().rev();
        let richest = parameters.max_by_key(|&&it| grammar.forms_of(it).len());
        grammar.main_family = grammar.sort(*richest.unwrap_or(&grammar.root)).family;
        grammar
    }

    pub(in crate::search) fn sort(&self, id: SortId) -> &Sort {
        &self.sorts[id.0]
    }

    pub(in crate::search) fn form(&self, id: FormId) -> &Form {
        &self.forms[id.0 as usize]
    }

    pub(in crate::search) fn forms_of(&self, id: SortId) -> &[FormId] {
        match &self.sort(id).kind {
            Kind::Forms(forms) => forms,
            _ => &[],
        }
    }

    pub(in crate::search) fn index_of_atoms(&self, sort: AtomSort) -> usize {
        let index = self.atom_sorts.iter().position(|&it| it == sort);
        index.expect("a case holds only the atoms of its grammar")
    }

    /// Whether a value of `inner`, which can be part of one of `outer`, can hold one of that.
    pub(in crate::search) fn leads_back(&self, inner: SortId, outer: SortId) -> bool {
        self.sort(inner).family == self.sort(outer).family
    }

    pub(in crate::search) fn all_forms(&self) -> &[Form] {
        &self.forms
    }

    pub(in crate::search) fn sort_count(&self) -> usize {
        self.sorts.len()
    }

    /// The size of the smallest value of a sort that has values.
    pub(in crate::search) fn least(&self, id: SortId) -> usize {
        self.sort(id).least.unwrap_or(usize::MAX)
    }

    /// Looks into the sorts that can come early in a case first.
    fn explore(&mut self, parameters: &[SortId], sorts: &mut dyn Sorts) {
        let mut is_explored = Vec::new();
        let mut explored = 0;
        // Each has the least size that a case has above it.
        let mut waiting: VecDeque<(SortId, usize)> = parameters.iter().map(|&it| (it, 0)).collect();
        while let Some((id, above)) = waiting.pop_front() {
            if self.sorts.len() <= id.0 {
                self.sorts
                    .resize(id.0 + 1, Sort::of(Kind::Forms(Vec::new())));
                is_explored.resize(id.0 + 1, false);
            }
            if std::mem::replace(&mut is_explored[id.0], true) {
                continue;
            }
            explored += 1;
            if explored > MOST_SORTS {
                self.horizon.get_or_insert(above);
                continue;
            }

            self.sorts[id.0].kind = self.kind_of(id, sorts.structure(id));
            for (part, size) in self.parts_of(id) {
                if size == 0 {
                    waiting.push_front((part, above));
                } else {
                    waiting.push_back((part, above + size));
                }
            }
        }
    }

    /// The sorts directly inside a sort, each with the size of what stands above it.
    pub(super) fn parts_of(&self, id: SortId) -> Vec<(SortId, usize)> {
        match &self.sort(id).kind {
            Kind::Atom(_) | Kind::Int | Kind::String => Vec::new(),
            Kind::Binder { body, .. } => vec![(*body, 0)],
            Kind::Forms(forms) => {
                let forms = forms.iter().map(|&form| self.form(form));
                forms
                    .flat_map(|form| form.fields.iter().map(|&it| (it, form.build.size())))
                    .collect()
            }
        }
    }

    fn kind_of(&mut self, id: SortId, structure: Structure) -> Kind {
        let forms = match structure {
            Structure::Int => return Kind::Int,
            Structure::String => return Kind::String,
            Structure::Atom(atoms) => {
                self.add_atom_sort(atoms);
                return Kind::Atom(atoms);
            }
            Structure::Abstraction { binder, body } => return self.binder(binder, body, false),
            Structure::ListAbstraction { binders, body } => {
                return self.binder(binders, body, true);
            }
            Structure::Bool => vec![(Build::Bool(false), vec![]), (Build::Bool(true), vec![])],
            Structure::Tuple(parts) => vec![(Build::Tuple, parts)],
            Structure::List { element } => {
                vec![(Build::Nil, vec![]), (Build::Cons, vec![element, id])]
            }
            Structure::Data(variants) => variants
                .into_iter()
                .map(|it| (Build::Construct(it.constructor), it.fields))
                .collect(),
        };
        let add = |(build, fields)| self.add_form(build, fields);
        Kind::Forms(forms.into_iter().map(add).collect())
    }

    fn binder(&mut self, atoms: AtomSort, body: SortId, is_list: bool) -> Kind {
        self.add_atom_sort(atoms);
        Kind::Binder {
            atoms,
            body,
            is_list,
        }
    }

    fn add_atom_sort(&mut self, atoms: AtomSort) {
        if !self.atom_sorts.contains(&atoms) {
            self.atom_sorts.push(atoms);
        }
    }

    fn add_form(&mut self, build: Build, fields: Vec<SortId>) -> FormId {
        self.forms.push(Form {
            build,
            fields,
            least: 0,
            most: 0,
        });
        FormId(self.forms.len() as u32 - 1)
    }
}
