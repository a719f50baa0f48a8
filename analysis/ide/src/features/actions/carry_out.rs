//! Replaces a swap, a concretion or a substitution by its result.

use hir::Key;
use hir::body::{Expr, ExprId, LocalId, Ref};
use hir::sorts::Sort;
use kernel::{Atom, Value};
use semantics::Denotations;
use syntax::TextSize;
use syntax::print::Fragment;

use super::Change;
use super::site::Site;
use crate::common::describe::{atom_called, is_constructor, level_of, rival_of_every_binder};

const MOST_NODES: u128 = 2000;

/// What the names at one place of an item mean.
struct Names<'a> {
    site: &'a Site<'a>,
    denotations: &'a Denotations,
    offset: TextSize,
}

pub(super) fn carry_out(site: &Site<'_>) -> Option<Change> {
    let (expr, noun) = site
        .selected()
        .find_map(|expr| Some((expr, operation(site, expr)?)))?;
    let denotations = site.sema.denotations(site.item());
    let value = denotations.get(expr)?;
    if value.size() > MOST_NODES || !site.can_name_constructors(value) {
        return None;
    }

    let support = value.support();
    if site.mentions_escaping_atom(expr) && support.iter().any(|atom| atom.scope().is_none()) {
        return None;
    }
    let names = Names {
        site,
        denotations: &denotations,
        offset: site.body[expr].range.start(),
    };
    if support
        .iter()
        .any(|&atom| names.atom(atom.name().as_str()) != Some(atom))
    {
        return None;
    }

    let result = site.with_sort_of(expr, names.print(value, site.inference.of_expr(expr)))?;
    let edit = site.rewrite(expr, &result)?;
    Some(Change::new(format!("Carry out the {noun}"), vec![edit]))
}

/// What `expr` is called, if it can be carried out.
fn operation(site: &Site<'_>, expr: ExprId) -> Option<&'static str> {
    let kind = &site.body[expr].kind;
    if let Expr::Swap { .. } = kind {
        Some("swap")
    } else if let Expr::Concrete { .. } = kind {
        Some("concretion")
    } else if let Expr::Substitute { .. } = kind {
        Some("substitution")
    } else {
        None
    }
}

impl Names<'_> {
    fn local(&self, name: &str) -> Option<LocalId> {
        self.site.body.local_at(&Key::value(name), self.offset)
    }

    fn atom(&self, name: &str) -> Option<Atom> {
        let site = self.site;
        let Some(local) = self.local(name) else {
            return atom_called(site.sema, site.item(), name);
        };
        match site.inference.root(Ref::Local(local)) {
            Ref::Local(root) => Some(self.denotations.atom(root)),
            global => site.sema.declared_atom(site.linked.decl(global)?),
        }
    }

    fn print(&self, value: &Value, sort: &Sort) -> Fragment {
        let printer = self.site.sema.printer(self.site.item(), usize::MAX);
        let mut printer = printer.with_declared(|name| self.rival(name, value));
        Fragment::new(printer.print(value, Some(sort)), level_of(value))
    }

    /// The atom for which the printer must keep `name`. The free atoms of `value` have no rival:
    /// they are printed under the names that they have here, whether or not those are declared.
    fn rival(&self, name: &str, value: &Value) -> Option<Atom> {
        let atom = self.atom(name);
        if atom.is_some_and(|atom| !atom.is_fresh_for(value)) {
            return None;
        }
        let is_variable = |local: LocalId| self.site.body[local].outer().is_none();
        if self.local(name).is_some_and(is_variable)
            || is_constructor(self.site.sema, self.site.item(), name)
        {
            return Some(rival_of_every_binder(name));
        }
        atom
    }
}
