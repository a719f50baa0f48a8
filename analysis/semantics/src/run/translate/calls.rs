//! Calls, and the functions that are given as arguments.

use engine::language::{self as core, Closure, FunctionId, Primitive, Site, Variable};
use hir::body::{Arm, Expr, ExprId, Pattern, PatternId, Ref, index_of};
use hir::sorts::Sort;
use hir::{Builtin, Decl, DeclKind};

use super::Translator;
use crate::naming::kernel_atom_sort;

impl Translator<'_> {
    /// `callee(arguments)`, which has the sort `result`.
    pub(super) fn call(
        &mut self,
        callee: Ref,
        arguments: core::Operands,
        result: &Sort,
        site: Site,
    ) -> core::ExprId {
        if let Ref::Local(local) = callee {
            let closure = self.variable(local);
            return self
                .function
                .add(core::Expr::CallClosure { closure, arguments });
        }
        if let Some(builtin) = self.linked.builtin(callee) {
            let primitive = of_builtin(builtin, result, site);
            return self.function.add_primitive(primitive, &arguments);
        }

        let decl = self.linked.decl(callee);
        let Decl { item, kind, .. } = decl.expect("an item runs only if its functions are known");
        if kind == DeclKind::Relation {
            return self.relation_call(item, arguments, site);
        }
        if let Some(name) = item.name_in_prelude(self.linked.db)
            && let Some(primitive) = shortcut(name, site)
        {
            return self.function.add_primitive(primitive, &arguments);
        }
        let function = FunctionId(item.number());
        self.function.add(core::Expr::Call {
            function,
            arguments,
        })
    }

    /// `expr`, which is `fun pattern -> result` with `count` parameters.
    pub(super) fn fun(&mut self, expr: ExprId, arm: Arm, count: usize) -> core::ExprId {
        let patterns = match &self.linked.body[arm.pattern].kind {
            Pattern::Tuple { parts } if count > 1 => &parts[..],
            _ => &[arm.pattern],
        };
        let is_plain = |&pattern: &PatternId| self.linked.body[pattern].kind.matches_anything();
        let are_plain = patterns.iter().all(is_plain);

        let mut parameters = Vec::new();
        for &pattern in patterns {
            parameters.push(match self.linked.body[pattern].kind {
                Pattern::Bind(local) => self.variable(local),
                _ => self.function.new_variable(),
            });
        }
        let body = if are_plain {
            self.expr(arm.result)
        } else {
            let given = match self.values_of(&parameters)[..] {
                [only] => only,
                ref several => self.function.add_primitive(Primitive::Tuple, several),
            };
            self.arms_on(given, &[arm])
        };

        let captured = self.captured_by(expr);
        self.function.add(core::Expr::Closure(Closure {
            parameters: parameters.into(),
            captured,
            body,
        }))
    }

    /// The function or constructor that `expr` names, as a closure that passes its arguments on.
    pub(super) fn named_function(
        &mut self,
        expr: ExprId,
        count: usize,
        result: &Sort,
    ) -> core::ExprId {
        let parameters: Box<[Variable]> =
            (0..count).map(|_| self.function.new_variable()).collect();
        let arguments = self.values_of(&parameters);

        let kind = &self.linked.body[expr].kind;
        let body = if let Expr::Construct { constructor, .. } = *kind {
            let construct = Primitive::Construct(self.constructor(constructor));
            self.function.add_primitive(construct, &arguments)
        } else if let Expr::Name(name) = *kind {
            self.call(name, arguments, result, Site(index_of(expr) as u32))
        } else {
            unreachable!("no other form names a function")
        };
        self.function.add(core::Expr::Closure(Closure {
            parameters,
            captured: Box::default(),
            body,
        }))
    }

    fn values_of(&mut self, variables: &[Variable]) -> core::Operands {
        let value_of = |&variable: &Variable| self.function.add(core::Expr::Variable(variable));
        variables.iter().map(value_of).collect()
    }
}

fn of_builtin(builtin: Builtin, result: &Sort, site: Site) -> Primitive {
    let sort = kernel_atom_sort(result.element_or_self()).unwrap_or(kernel::AtomSort::DEFAULT);
    match builtin {
        Builtin::Supply => Primitive::Supply(sort, site),
        Builtin::Fresh => Primitive::FirstFresh(sort),
        _ => Primitive::Support(sort),
    }
}

/// The primitive that gives what this function of the prelude does, in fewer steps than its text.
fn shortcut(function: &str, site: Site) -> Option<Primitive> {
    match function {
        "div" => Some(Primitive::Divide(site)),
        "mod" => Some(Primitive::Remainder(site)),
        "length" => Some(Primitive::Length),
        "sum" => Some(Primitive::Sum(site)),
        "reverse" => Some(Primitive::Reverse),
        "range" => Some(Primitive::Range),
        "zip" => Some(Primitive::Zip),
        "unique" => Some(Primitive::Unique),
        _ => None,
    }
}
