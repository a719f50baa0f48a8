//! The sorts that names bring: of values, calls, constructors and binders.

use std::borrow::Cow;

use syntax::TextRange;

use super::Inferrer;
use super::replacements::Placed;
use crate::body::{ExprId, Ref};
use crate::item::{Item, Link};
use crate::name::Builtin;
use crate::outline::MentionId;
use crate::sorts::error::counted;
use crate::sorts::signature;
use crate::sorts::signatures::{Signature, Variant, constructor_of};
use crate::sorts::sort::{Head, Sort};

/// The sorts of a function at one call.
pub(super) struct CallSorts {
    pub(super) parameters: Vec<Sort>,
    pub(super) result: Sort,
}

impl<'a> Inferrer<'a> {
    /// The sort of a name that is no function.
    pub(super) fn sort_of_name(&mut self, name: Ref) -> Sort {
        let link = match name {
            Ref::Local(local) => return self.result.of_local(local).clone(),
            Ref::Global(mention) => self.linked.link(mention),
        };

        match link {
            Link::Decl(decl)
                if self
                    .loosening
                    .as_ref()
                    .is_some_and(|it| !(it.may_ask)(decl.item)) =>
            {
                Sort::error()
            }
            Link::Decl(decl) => {
                let signature = signature(self.linked.db, decl.item);
                signature.sort.instantiate(&self.instance(signature))
            }
            Link::Builtin(_)
            | Link::Ambiguous(_)
            | Link::Unknown
            | Link::MaybeImported
            | Link::OutOfScope => Sort::error(),
        }
    }

    pub(super) fn call(
        &mut self,
        range: TextRange,
        callee: Ref,
        arguments: &[ExprId],
        expected: &Sort,
    ) {
        if let Some(sorts) = self.sorts_of_callee(range, callee)
            && self.has_arity(range, callee, sorts.parameters.len(), arguments.len())
            && self.has_funs_in_place(callee, arguments, &sorts.parameters)
        {
            self.agree(range, expected, &sorts.result);
            // The other arguments tell what the parameters of a `fun` are.
            for are_functions in [false, true] {
                for (&argument, sort) in arguments.iter().zip(&sorts.parameters) {
                    if sort.as_function().is_some() == are_functions {
                        self.check(argument, sort);
                    }
                }
            }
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

        let takes_abstraction = fields.iter().any(|it| it.head().binds());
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

    /// The sorts of a constructor that is given as a function.
    pub(super) fn sorts_of_constructor(&mut self, name: MentionId) -> Option<CallSorts> {
        let (signature, variant) = self.constructor(name)?;
        let instance = self.instance(signature);
        Some(CallSorts {
            parameters: variant
                .fields
                .iter()
                .map(|it| it.instantiate(&instance))
                .collect(),
            result: signature.sort.instantiate(&instance),
        })
    }

    fn constructor(&mut self, name: MentionId) -> Option<(&'a Signature, &'a Variant)> {
        if let Some(&known) = self.constructors.get(name) {
            return Some(known);
        }

        let found = constructor_of(self.linked.db, self.linked.link(name))?;
        self.constructors.insert(name, found);
        Some(found)
    }

    pub(super) fn sorts_of_callee(&mut self, range: TextRange, name: Ref) -> Option<CallSorts> {
        if let Some(builtin) = self.linked.builtin(name) {
            return Some(self.sorts_of_builtin(builtin));
        }
        if let Ref::Local(local) = name {
            let sort = self.result.of_local(local);
            if let Some((parameters, result)) = sort.as_function() {
                return Some(CallSorts {
                    parameters: parameters.to_vec(),
                    result: result.clone(),
                });
            }
            if *self.solver.shallow(sort).head() == Head::Error {
                return None;
            }
        }

        if let Ref::Global(mention) = name {
            // A name with no meaning is reported as such.
            let decl = self.linked.link(mention).decl()?;
            if decl.kind.is_callable() {
                return Some(self.sorts_of_function(range, name, decl.item));
            }
        }
        let name = self.linked.name_of(name);
        self.mismatch(range, format!("`{name}` is not a function"));
        None
    }

    fn sorts_of_builtin(&mut self, builtin: Builtin) -> CallSorts {
        let atom = self.solver.any_atom();
        let (parameter, result) = match builtin {
            Builtin::Supply => (Sort::int(), atom),
            Builtin::Fresh => (self.solver.any(), atom),
            _ => (self.solver.any(), Sort::list(atom)),
        };
        CallSorts {
            parameters: vec![parameter],
            result,
        }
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

    pub(super) fn has_arity(
        &mut self,
        range: TextRange,
        name: Ref,
        arity: usize,
        given: usize,
    ) -> bool {
        if arity == given {
            return true;
        }

        let name = self.linked.name_of(name);
        let takes = counted(arity, "argument");
        let mut message = format!("`{name}` takes {takes}, but is given {given}");
        if self.linked.body.quotation_around(range).is_some() {
            message += &format!(": in a quotation, write `$({name}(..))`");
        }
        self.mismatch(range, message);
        false
    }
}
