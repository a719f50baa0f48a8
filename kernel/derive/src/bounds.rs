//! The `where` clause of a generic type.
//!
//! The bounds are on parameters and not on the types of fields: for types that hold each other,
//! those would be circular, and the compiler would give up.

use syn::visit::{self, Visit};
use syn::{Generics, Type, TypePath, parse_quote};

use crate::declaration::{Declaration, Role};

/// The type's own generics, and what its walks need of the parameters.
pub(crate) fn with_bounds(declaration: &Declaration<'_>) -> Generics {
    let mut generics = declaration.generics.clone();
    let predicates = &mut generics.make_where_clause().predicates;

    for field in declaration.fields() {
        let ty = field.ty;
        let parameters = parameters_in(ty, declaration.generics);
        if field.role != Role::Skipped {
            for parameter in parameters {
                predicates.push(parse_quote!(#parameter: ::nominal_kernel::Nominal));
            }
        } else if !parameters.is_empty() {
            predicates.push(parse_quote!(#ty: ::core::clone::Clone));
        }
    }
    generics
}

/// Each `T`, `T::Item` or `<T as Trait>::Item` of which `ty` may hold a value.
fn parameters_in<'a>(ty: &'a Type, generics: &'a Generics) -> Vec<&'a TypePath> {
    let mut search = Search {
        generics,
        found: Vec::new(),
    };
    search.visit_type(ty);
    search.found
}

/// A search of a type for parameters.
struct Search<'a> {
    generics: &'a Generics,
    found: Vec<&'a TypePath>,
}

impl<'a> Search<'a> {
    fn is_parameter(&self, ty: &'a TypePath) -> bool {
        if let Some(qualified) = &ty.qself {
            return !parameters_in(&qualified.ty, self.generics).is_empty();
        }
        let first = ty.path.segments.first().map(|segment| &segment.ident);
        let mut parameters = self.generics.type_params();
        parameters.any(|parameter| Some(&parameter.ident) == first)
    }
}

impl<'a> Visit<'a> for Search<'a> {
    fn visit_type_path(&mut self, ty: &'a TypePath) {
        let last = ty.path.segments.last();
        if self.is_parameter(ty) {
            self.found.push(ty);
        } else if last.is_none_or(|segment| segment.ident != "PhantomData") {
            visit::visit_type_path(self, ty);
        }
    }
}
