//! λ-terms with names. Each is stored once.

use std::hash::BuildHasher;
use std::rc::Rc;

use kernel::lambda::{self, NormalForm, Stopped};
use kernel::{Atom, AtomSort};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::{Budget, OutOfFuel};
use crate::deep;

/// Making a node takes about as long as this many steps of the normaliser.
const STEPS_PER_NODE: u64 = 24;

/// A term of some [`Terms`]. Two are `==` if they are identical, with the names of their binders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

/// A name of some [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

/// The outermost form of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Variable(Name),
    /// A definition that is yet to be unfolded. It counts as a redex, and no binder may take its name.
    Constant(Name),
    Lambda(Name, Term),
    Apply(Term, Term),
}

/// All the terms of one piece of work, and the budget of that.
pub struct Terms<'a> {
    pub budget: Budget<'a>,
    nodes: Vec<Node>,
    by_form: FxHashMap<Form, Term>,
    spellings: Vec<Rc<str>>,
    by_spelling: FxHashMap<Rc<str>, Name>,
    in_kernel: FxHashMap<Term, lambda::Term>,
}

/// A term, with what is known of it.
struct Node {
    form: Form,
    /// In order.
    free: Rc<[Name]>,
    has_redex: bool,
    /// The number of variables, λs and applications, unless that is too large to count.
    size: u32,
    /// A hash that ignores all names.
    shape: u32,
}

impl<'a> Terms<'a> {
    pub fn new(budget: Budget<'a>) -> Terms<'a> {
        Terms {
            budget,
            nodes: Vec::new(),
            by_form: FxHashMap::default(),
            spellings: Vec::new(),
            by_spelling: FxHashMap::default(),
            in_kernel: FxHashMap::default(),
        }
    }

    pub fn name(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.by_spelling.get(spelling) {
            return name;
        }
        let name = Name(self.spellings.len() as u32);
        let spelling: Rc<str> = spelling.into();
        self.spellings.push(spelling.clone());
        self.by_spelling.insert(spelling, name);
        name
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name.0 as usize]
    }

    /// `name` with the least number for which it `suits`.
    pub fn numbered(&mut self, name: Name, suits: impl Fn(&Self, Name) -> bool) -> Name {
        let spelling = self.spellings[name.0 as usize].clone();
        let stem = match spelling.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "" => &spelling,
            stem => stem,
        };
        let mut number = 0_u64;
        loop {
            number += 1;
            self.budget.charge(STEPS_PER_NODE);
            let candidate = self.name(&format!("{stem}{number}"));
            if suits(self, candidate) {
                return candidate;
            }
        }
    }

    pub fn make(&mut self, form: Form) -> Term {
        self.budget.charge(STEPS_PER_NODE);
        if let Some(&term) = self.by_form.get(&form) {
            return term;
        }
        let node = self.new_node(form);
        self.budget.charge(node.free.len() as u64);

        let term = Term(self.nodes.len() as u32);
        self.nodes.push(node);
        self.by_form.insert(form, term);
        term
    }

    pub fn form(&self, term: Term) -> Form {
        self.node(term).form
    }

    pub fn free_names(&self, term: Term) -> Rc<[Name]> {
        self.node(term).free.clone()
    }

    pub fn is_free_in(&self, name: Name, term: Term) -> bool {
        self.node(term).free.binary_search(&name).is_ok()
    }

    pub fn has_redex(&self, term: Term) -> bool {
        self.node(term).has_redex
    }

    pub fn are_alpha_equivalent(&mut self, one: Term, other: Term) -> bool {
        if one == other {
            return true;
        }
        let first = self.node(one);
        let second = self.node(other);
        if first.shape != second.shape || first.free != second.free {
            return false;
        }
        let one = self.kernel_term(one);
        let other = self.kernel_term(other);
        self.budget.charge_for(|| one == other)
    }

    /// The kernel finds it far sooner than single steps would.
    pub fn normal_form(&mut self, term: Term) -> Result<NormalForm, Stopped> {
        let term = self.kernel_term(term);
        crate::normalize(&term, &mut self.budget, |_| {})
    }

    /// Whether `term` is α-equivalent to `normal`.
    pub fn is_normal_form(&mut self, term: Term, normal: &NormalForm) -> Result<bool, OutOfFuel> {
        if self.node(term).size as usize != normal.size() {
            return Ok(false);
        }
        Ok(self.unpacked(normal)? == self.kernel_term(term))
    }

    /// Whether two normal forms are α-equivalent.
    pub fn are_same(&mut self, one: &NormalForm, other: &NormalForm) -> Result<bool, OutOfFuel> {
        Ok(one.size() == other.size() && self.unpacked(one)? == self.unpacked(other)?)
    }

    /// Does `work` with no more than `steps` of the budget. None if that is too little.
    pub fn within<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, OutOfFuel>,
    ) -> Option<T> {
        let limit = self.budget.limit();
        self.budget.allow(steps.min(self.budget.left()));
        let result = work(self);
        self.budget.allow(limit.saturating_sub(self.budget.spent()));
        result.ok()
    }

    fn unpacked(&mut self, normal: &NormalForm) -> Result<lambda::Term, OutOfFuel> {
        self.budget.spend(STEPS_PER_NODE * normal.size() as u64)?;
        Ok(normal.to_term())
    }

    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    fn new_node(&self, form: Form) -> Node {
        match form {
            Form::Variable(name) | Form::Constant(name) => Node {
                form,
                free: Rc::new([name]),
                has_redex: matches!(form, Form::Constant(_)),
                size: 1,
                shape: 0,
            },
            Form::Lambda(binder, body) => {
                let body = self.node(body);
                Node {
                    form,
                    free: without(&body.free, binder),
                    has_redex: body.has_redex,
                    size: body.size.saturating_add(1),
                    shape: FxBuildHasher.hash_one((1, body.shape)) as u32,
                }
            }
            Form::Apply(function, argument) => {
                let function = self.node(function);
                let argument = self.node(argument);
                let is_redex = matches!(function.form, Form::Lambda(..));
                Node {
                    form,
                    free: union(&function.free, &argument.free),
                    has_redex: is_redex || function.has_redex || argument.has_redex,
                    size: function
                        .size
                        .saturating_add(argument.size)
                        .saturating_add(1),
                    shape: FxBuildHasher.hash_one((2, function.shape, argument.shape)) as u32,
                }
            }
        }
    }

    fn kernel_term(&mut self, term: Term) -> lambda::Term {
        if let Some(known) = self.in_kernel.get(&term) {
            return known.clone();
        }
        self.budget.charge(STEPS_PER_NODE);
        let made = deep(|| match self.form(term) {
            Form::Variable(name) | Form::Constant(name) => lambda::Term::variable(self.atom(name)),
            Form::Lambda(binder, body) => {
                lambda::Term::lambda(self.atom(binder), self.kernel_term(body))
            }
            Form::Apply(function, argument) => {
                lambda::Term::apply(self.kernel_term(function), self.kernel_term(argument))
            }
        });
        self.in_kernel.insert(term, made.clone());
        made
    }

    fn atom(&self, name: Name) -> Atom {
        Atom::new(self.spelling(name), AtomSort::DEFAULT)
    }
}

fn without(names: &Rc<[Name]>, gone: Name) -> Rc<[Name]> {
    if names.binary_search(&gone).is_err() {
        return names.clone();
    }
    names.iter().copied().filter(|&it| it != gone).collect()
}

fn union(one: &Rc<[Name]>, other: &Rc<[Name]>) -> Rc<[Name]> {
    if is_subset(other, one) {
        return one.clone();
    }
    if is_subset(one, other) {
        return other.clone();
    }
    let mut all = [&one[..], other].concat();
    all.sort();
    all.dedup();
    all.into()
}

/// Both are in order.
pub(super) fn is_subset(part: &[Name], whole: &[Name]) -> bool {
    part.iter().all(|name| whole.binary_search(name).is_ok())
}
