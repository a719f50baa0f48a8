//! The forms that bind atoms, or replace them.

use engine::language::{self as core, PairKind, Primitive, Site};
use hir::body::{ExprId, LocalId, LocalKind, Pair, Ref};

use super::Translator;
use crate::naming::{kernel_atom_sort, kernel_constructor};

impl Translator<'_> {
    pub(super) fn abstraction(&mut self, binder: LocalId, body: ExprId) -> core::ExprId {
        let operands = [self.expr(body), self.name(Ref::Local(binder))];
        let abstraction = self.function.add_primitive(Primitive::Abstract, &operands);
        self.with_atoms_for(&[binder], abstraction)
    }

    pub(super) fn list_abstraction(&mut self, binders: &[LocalId], body: ExprId) -> core::ExprId {
        let body = self.expr(body);
        let atoms: core::Operands = binders
            .iter()
            .map(|&it| self.name(Ref::Local(it)))
            .collect();
        let atoms = self.function.add_primitive(Primitive::List, &atoms);
        let abstraction = self
            .function
            .add_primitive(Primitive::AbstractList, &[body, atoms]);
        self.with_atoms_for(binders, abstraction)
    }

    pub(super) fn with_new_atom(&mut self, atom: LocalId, body: core::ExprId) -> core::ExprId {
        let sort = kernel_atom_sort(self.inference.of_local(atom));
        self.function.add(core::Expr::New {
            atom: self.variable(atom),
            name: self.linked.body[atom].name.as_str().into(),
            sort: sort.unwrap_or(kernel::AtomSort::DEFAULT),
            body,
        })
    }

    pub(super) fn substitution(
        &mut self,
        operand: ExprId,
        pairs: &[Pair],
        site: Site,
    ) -> core::ExprId {
        if let [only] = *pairs
            && !self.inference.is_of_lists(only)
        {
            let substitute = Primitive::Substitute(self.replaced_constructor(only));
            return self.primitive(substitute, &[operand, only.atom, only.replacement]);
        }

        let operand = self.expr(operand);
        let pairs = pairs.iter().map(|&pair| self.pair(pair, site)).collect();
        self.function.add(core::Expr::Substitute { operand, pairs })
    }

    fn pair(&mut self, pair: Pair, site: Site) -> core::Pair {
        let is_of_lists = self.inference.is_of_lists(pair);
        core::Pair {
            kind: PairKind {
                variable: self.replaced_constructor(pair),
                lists: if is_of_lists { Some(site) } else { None },
            },
            atom: self.expr(pair.atom),
            replacement: self.expr(pair.replacement),
        }
    }

    fn replaced_constructor(&self, pair: Pair) -> Option<kernel::Constructor> {
        let variable = self.inference.variable_constructor(pair)?;
        Some(kernel_constructor(self.linked.db, variable))
    }

    /// A binder whose name means no atom outside makes a new one. A rule makes its own names.
    fn with_atoms_for(&mut self, binders: &[LocalId], mut body: core::ExprId) -> core::ExprId {
        for &binder in binders {
            let is_name_of_rule = self.linked.body[binder].kind == LocalKind::RuleVariable;
            if !self.inference.reuses_atom(binder) && !is_name_of_rule {
                body = self.with_new_atom(binder, body);
            }
        }
        body
    }
}
