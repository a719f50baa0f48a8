//! Writes sorts and constructors into an item, where their names may mean something else.

use hir::body::ExprId;
use hir::sorts::{Head, Sort};
use hir::{Key, Link, Namespace};
use kernel::{Constructor, Value, View};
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

    /// The item that declares an atom of this sort, if one can be written here.
    pub(crate) fn declare_atom(&self, name: &str, sort: &Sort) -> Option<String> {
        match sort.head() {
            Head::Atom(Some(_)) => Some(format!("atom {name}: {}", self.write_sort(sort)?)),
            Head::Atom(None) | Head::Variable(_) | Head::Error => Some(format!("atom {name}")),
            _ => None,
        }
    }

    /// Whether the names of the constructors in `value` mean them in this item.
    pub(crate) fn can_name_constructors(&self, value: &Value) -> bool {
        let mut unvisited = vec![value];
        while let Some(part) = unvisited.pop() {
            match part.view() {
                View::Construct(constructor, _) if !self.can_name_constructor(constructor) => {
                    return false;
                }
                View::Construct(_, fields) | View::Tuple(fields) => unvisited.extend(fields),
                View::Cons(first, rest) => unvisited.extend([first, rest]),
                View::Abstraction(_, body) => unvisited.push(body),
                View::ListAbstraction(binders) => unvisited.push(binders.body()),
                _ => {}
            }
        }
        true
    }

    fn can_name_constructor(&self, constructor: Constructor) -> bool {
        let key = Key::new(Namespace::Constructor, constructor.name().as_str());
        match self.resolve(&key) {
            Link::Decl(decl) => self
                .sema
                .declared_constructors(decl.item)
                .contains(&constructor),
            Link::Builtin(_) => true,
            Link::Ambiguous(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => false,
        }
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
