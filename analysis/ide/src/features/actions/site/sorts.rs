//! Writes sorts into an item, where their names may mean something else.

use hir::body::ExprId;
use hir::sorts::{Head, Sort};
use hir::{Key, Link, Namespace};
use syntax::Language;
use syntax::print::Fragment;

use super::Site;
use super::editing::is_one_token;

impl Site<'_> {
    /// `sort` as text, if that text would mean it in this item.
    pub(crate) fn write_sort(&self, sort: &Sort) -> Option<String> {
        let text = sort.to_string();
        let is_cut_short = text.contains('…');
        if is_cut_short {
            return None;
        }

        let mut unvisited = vec![sort];
        while let Some(part) = unvisited.pop() {
            if !self.can_name(part.head()) {
                return None;
            }
            unvisited.extend(part.arguments());
        }
        Some(text)
    }

    /// `new` with the sort of `expr` stated, if inference alone might not find it.
    pub(crate) fn with_sort_of(&self, expr: ExprId, new: Fragment) -> Option<Fragment> {
        if !self.is_nom() {
            return Some(new);
        }
        let sort = self.inference.of_expr(expr);
        if !sort.names_atom_sort() || is_one_token(Language::Nom, new.text()) {
            return Some(new);
        }
        Some(Fragment::ascription(&new, &self.write_sort(sort)?))
    }

    /// Whether the names of the constructors of `sort` mean them in this item.
    pub(crate) fn can_name_variants(&self, sort: &Sort) -> bool {
        self.sema.variants(sort).iter().all(|variant| {
            let link = self.resolve(&Key::new(Namespace::Constructor, variant.name.clone()));
            self.sema
                .variant(&link)
                .is_some_and(|it| it.constructor == variant.constructor)
        })
    }

    fn can_name(&self, head: &Head) -> bool {
        match head {
            Head::Tuple | Head::Abstraction | Head::Function => true,
            Head::ListAbstraction => self.can_name(&Head::List),
            Head::Parameter(index, name) => {
                let parameter = self.body.sort_parameters.get(*index as usize);
                parameter.is_some_and(|&local| self.body[local].name == *name)
            }
            _ => {
                let link = self.resolve(&Key::new(Namespace::Sort, head.name()));
                match head.item() {
                    Some(item) => link.decl().is_some_and(|decl| decl.item == item),
                    None => matches!(link, Link::Builtin(_)),
                }
            }
        }
    }
}
