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
        let parameters = parameters_in(ty, declaration);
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
fn parameters_in<'a>(ty: &'a Type, declaration: &'a Declaration<'a>) -> Vec<&'a TypePath> {
    let mut search = Search {
        declaration,
        found: Vec::new(),
    };
    search.visit_type(ty);
    search.found
}

/// A search of a type for parameters.
struct Search<'a> {
    declaration: &'a Declaration<'a>,
    found: Vec<&'a TypePath>,
}

impl<'a> Search<'a> {
    fn is_parameter(&self, ty: &'a TypePath) -> bool {
        if let Some(qualified) = &ty.qself {
            return !parameters_in(&qualified.ty, self.declaration).is_empty();
        }
        let first = ty.path.segments.first().map(|segment| &segment.ident);
        let mut parameters = self.declaration.generics.type_params();
        parameters.any(|parameter| Some(&parameter.ident) == first)
    }

    /// Whether `ty` is `Self` written out, which needs no more than its other fields do.
    fn is_own_type(&self, ty: &TypePath) -> bool {
        let name = self.declaration.name;
        let (_, arguments, _) = self.declaration.generics.split_for_impl();
        let own: TypePath = parse_quote!(#name #arguments);
        *ty == own
    }
}

impl<'a> Visit<'a> for Search<'a> {
    fn visit_type_path(&mut self, ty: &'a TypePath) {
        let last = ty.path.segments.last();
        let is_phantom = last.is_some_and(|segment| segment.ident == "PhantomData");
        if self.is_parameter(ty) {
            self.found.push(ty);
        } else if !is_phantom && !self.is_own_type(ty) {
            visit::visit_type_path(self, ty);
        }
    }
}
