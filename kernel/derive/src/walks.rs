//! The code that the derive writes.
//!
//! Whatever is said of a field carries the span of its type, so that an error points there.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Generics, Ident};

use crate::bounds::with_bounds;
use crate::declaration::{Declaration, Field, Role, Variant};

pub(crate) fn implement(declaration: &Declaration<'_>) -> TokenStream {
    let variants = &declaration.variants;
    let visits = variants.iter().enumerate().map(visit_arm);
    let copies = variants.iter().map(map_arm);

    let generics = with_bounds(declaration);
    let mut code = nominal_impl(
        declaration.name,
        &generics,
        quote!(match *self { #(#visits)* }),
        quote!(match *self { #(#copies)* }),
    );
    if declaration.has_variable() {
        code.extend(has_variable_impl(declaration.name, declaration.generics));
    }
    code
}

/// The error, with stand-ins for the traits, so that each use of the type is not an error too.
pub(crate) fn report(input: &DeriveInput, error: Error) -> TokenStream {
    let never = quote!(::core::unreachable!());
    let mut code = error.into_compile_error();
    code.extend(nominal_impl(
        &input.ident,
        &input.generics,
        never.clone(),
        never,
    ));
    code.extend(has_variable_impl(&input.ident, &input.generics));
    code
}

fn nominal_impl(
    name: &Ident,
    generics: &Generics,
    visit: TokenStream,
    map: TokenStream,
) -> TokenStream {
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let walker = walker(Span::call_site());
    quote! {
        #[automatically_derived]
        impl #parameters ::nominal_kernel::Nominal for #name #arguments #bounds {
            fn __visit(&self, #walker: &mut impl ::nominal_kernel::__private::Visitor) {
                #visit
            }

            fn __map<'__data>(
                &self,
                #walker: &mut impl ::nominal_kernel::__private::Mapper<'__data>,
            ) -> Self
            where
                Self: '__data,
            {
                #map
            }
        }
    }
}

fn has_variable_impl(name: &Ident, generics: &Generics) -> TokenStream {
    let (parameters, arguments, bounds) = generics.split_for_impl();
    quote! {
        #[automatically_derived]
        impl #parameters ::nominal_kernel::__private::HasVariable for #name #arguments #bounds {
            type Term = Self;

            fn __term(&self) -> &Self {
                self
            }
        }
    }
}

fn visit_arm((number, variant): (usize, &Variant<'_>)) -> TokenStream {
    let pattern = pattern(variant);
    let visits = variant.fields.iter().enumerate().map(|(index, field)| {
        let ty = field.ty;
        let value = local(index, field);
        let walker = walker(ty.span());
        match field.role {
            Role::Skipped => quote!(#walker.opaque();),
            Role::Walked | Role::Variable => quote_spanned! {ty.span()=>
                <#ty as ::nominal_kernel::Nominal>::__visit(#value, #walker);
            },
        }
    });

    let walker = walker(Span::call_site());
    let number = number as u64;
    quote!(#pattern => { #walker.number(#number); #(#visits)* })
}

fn map_arm(variant: &Variant<'_>) -> TokenStream {
    let mut replacement = TokenStream::new();
    let mut copies = Vec::new();
    for (index, field) in variant.fields.iter().enumerate() {
        let Field { member, ty, role } = field;
        let value = local(index, field);
        let walker = walker(ty.span());

        if *role == Role::Variable {
            replacement = quote_spanned! {ty.span()=>
                if let ::core::option::Option::Some(__term) = #walker.variable::<Self>(*#value) {
                    return __term;
                }
            };
        }
        copies.push(match role {
            Role::Skipped => quote_spanned! {ty.span()=>
                #member: <#ty as ::core::clone::Clone>::clone(#value)
            },
            Role::Walked | Role::Variable => quote_spanned! {ty.span()=>
                #member: <#ty as ::nominal_kernel::Nominal>::__map(#value, #walker)
            },
        });
    }

    let pattern = pattern(variant);
    let path = &variant.path;
    quote!(#pattern => { #replacement #path { #(#copies),* } })
}

/// `Self::App { 0: ref __field0, 1: ref __field1 }`. Braces suit every form of variant.
fn pattern(variant: &Variant<'_>) -> TokenStream {
    let path = &variant.path;
    let fields = variant.fields.iter().enumerate().map(|(index, field)| {
        let member = &field.member;
        let value = local(index, field);
        quote!(#member: ref #value)
    });
    quote!(#path { #(#fields),* })
}

/// The name that [`pattern`] gives to a field.
fn local(index: usize, field: &Field<'_>) -> Ident {
    format_ident!("__field{index}", span = ours(field.ty.span()))
}

/// The name of the visitor or the mapper.
fn walker(place: Span) -> Ident {
    Ident::new("__walker", ours(place))
}

/// A name with this span is the same wherever `place` is, even in a type that a macro wrote.
fn ours(place: Span) -> Span {
    Span::mixed_site().located_at(place)
}
