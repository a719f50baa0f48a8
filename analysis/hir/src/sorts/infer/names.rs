//! The sorts that names bring: of values, calls, constructors and binders.

use std::borrow::Cow;

use syntax::TextRange;

use super::Inferrer;
use super::replacements::Placed;
use crate::body::{Callee, ExprId, LocalId, Ref};
use crate::item::{Item, Link};
use crate::outline::{DeclKind, MentionId};
use crate::sorts::error::{Related, SortError, counted};
use crate::sorts::signature;
use crate::sorts::signatures::{Signature, Variant, constructor_of};
use crate::sorts::sort::{Head, Sort};

/// The sorts of a function at one call.
struct CallSorts {
    parameters: Vec<Sort>,
    result: Sort,
}

/// The name of an atom, as it is outside a binder that has the same name.
struct OuterName {
    sort: Sort,
    item: Item,
    range: TextRange,
}

impl<'a> Inferrer<'a> {
    pub(super) fn sort_of_name(&mut self, name: Ref, range: TextRange) -> Sort {
        let link = match name {
            Ref::Local(local) => return self.result.of_local(local).clone(),
            Ref::Global(mention) => self.linked.link(mention),
        };

        match link {
            Link::Decl(decl) if decl.kind != DeclKind::Function => {
                let signature = signature(self.linked.db, decl.item);
                signature.sort.instantiate(&self.instance(signature))
            }
            Link::Decl(_) | Link::Builtin(_) => {
                let name = self.linked.name_of(name);
                let message = format!(
                    "`{name}` is a function, which is not a value: call it, as in `{name}(..)`"
                );
                self.mismatch(range, message);
                Sort::error()
            }
            Link::Ambiguous(_) | Link::Unknown | Link::MaybeImported => Sort::error(),
        }
    }

    pub(super) fn call(
        &mut self,
        range: TextRange,
        callee: Callee,
        arguments: &[ExprId],
        expected: &Sort,
    ) {
        if let Some(sorts) = self.sorts_of_callee(range, callee)
            && self.has_arity(
                range,
                callee.name(),
                sorts.parameters.len(),
                arguments.len(),
            )
        {
            self.agree(range, expected, &sorts.result);
            self.check_each(arguments, &sorts.parameters);
        } else {
            self.give_up(arguments, expected);
        }
    }

    /// The sorts for the `given` fields of a constructor, in an expression or a pattern.
    pub(super) fn fields(
        &mut self,
        range: TextRange,
        name: MentionId,
        given: usize,
        expected: &Sort,
    ) -> Option<Cow<'a, [Sort]>> {
        let (signature, variant) = self.constructor(name)?;
        let instance = self.instance(signature);
        let mut fields = Cow::Borrowed(&variant.fields[..]);
        if !instance.is_empty() {
            fields = fields.iter().map(|it| it.instantiate(&instance)).collect();
        }

        let takes_abstraction = fields.iter().any(|it| *it.head() == Head::Abstraction);
        if takes_abstraction && given == fields.len() + 1 {
            let name = self.linked.name(name);
            let message = format!(
                "`{name}` takes an abstraction: write a dot after the binder, as in `x. body`"
            );
            self.mismatch(range, message);
            return None;
        }

        if self.has_arity(range, Ref::Global(name), fields.len(), given) {
            self.agree(range, expected, &signature.sort.instantiate(&instance));
            return Some(fields);
        }

        // In a half-typed item, the fields so far still say what to complete.
        let is_half_typed = given < fields.len() && self.linked.outline.error.is_some();
        if is_half_typed { Some(fields) } else { None }
    }

    fn constructor(&mut self, name: MentionId) -> Option<(&'a Signature, &'a Variant)> {
        if let Some(&known) = self.constructors.get(name) {
            return Some(known);
        }

        let found = constructor_of(self.linked.db, self.linked.link(name))?;
        self.constructors.insert(name, found);
        Some(found)
    }

    /// A binder whose name means an atom outside abstracts that atom, and so has its sort.
    pub(super) fn binder(&mut self, binder: LocalId, expected: &Sort) {
        self.result.locals[binder] = expected.clone();
        if (self.is_detached)(binder) {
            return;
        }
        let binder_local = &self.linked.body[binder];
        let Some(outer) = binder_local.outer() else {
            return;
        };
        let Some(atom) = self.outer_atom(outer) else {
            return;
        };

        self.result.roots.insert(binder, self.result.root(outer));
        if self.solver.unify(expected, &atom.sort) {
            return;
        }

        let name = &binder_local.name;
        let found = self.solver.describe(&atom.sort);
        let expected = self.solver.describe(expected);
        self.result.errors.push(SortError {
            range: binder_local.range,
            message: format!(
                "expected {expected}, but `{name}` is already an atom of sort {found}"
            ),
            related: Some(Related {
                item: atom.item,
                range: atom.range,
                message: format!("the binder abstracts this `{name}`"),
            }),
        });
    }

    fn outer_atom(&mut self, name: Ref) -> Option<OuterName> {
        let db = self.linked.db;
        let outer = match name {
            Ref::Local(local) => OuterName {
                sort: self.result.of_local(local).clone(),
                item: self.linked.item,
                range: self.linked.body[local].range,
            },
            Ref::Global(mention) => {
                let decl = self.linked.link(mention).decl()?;
                if decl.kind != DeclKind::Atom {
                    return None;
                }
                OuterName {
                    sort: signature(db, decl.item).sort.clone(),
                    item: decl.item,
                    range: decl.range(db),
                }
            }
        };

        if !self.solver.is_atom(&outer.sort) {
            return None;
        }
        Some(outer)
    }

    fn sorts_of_callee(&mut self, range: TextRange, callee: Callee) -> Option<CallSorts> {
        let name = match callee {
            Callee::Named(name) => name,
            Callee::Support(_) => {
                return Some(CallSorts {
                    parameters: vec![self.solver.any()],
                    result: Sort::new(Head::List, [self.solver.any_atom()]),
                });
            }
        };

        if let Ref::Global(mention) = name {
            // A name with no meaning is reported as such.
            let decl = self.linked.link(mention).decl()?;
            if decl.kind == DeclKind::Function {
                return Some(self.sorts_of_function(range, name, decl.item));
            }
        }
        let name = self.linked.name_of(name);
        self.mismatch(range, format!("`{name}` is not a function"));
        None
    }

    fn sorts_of_function(&mut self, range: TextRange, name: Ref, function: Item) -> CallSorts {
        let signature = signature(self.linked.db, function);
        let instance = self.instance(signature);
        if !instance.is_empty() {
            for generic in (self.replacements_of)(function) {
                self.replacements.push(Placed {
                    replacement: generic.map(|sort| sort.instantiate(&instance)),
                    range,
                    callee: Some(name),
                });
            }
        }

        let parameters = signature.parameters.iter();
        CallSorts {
            parameters: parameters.map(|it| it.instantiate(&instance)).collect(),
            result: signature.sort.instantiate(&instance),
        }
    }

    /// A sort to be inferred for each sort parameter of `signature`.
    fn instance(&mut self, signature: &Signature) -> Vec<Sort> {
        (0..signature.generics).map(|_| self.solver.any()).collect()
    }

    fn has_arity(&mut self, range: TextRange, name: Ref, arity: usize, given: usize) -> bool {
        if arity == given {
            return true;
        }

        let name = self.linked.name_of(name);
        let takes = counted(arity, "argument");
        let message = format!("`{name}` takes {takes}, but is given {given}");
        self.mismatch(range, message);
        false
    }
}
