//! A struct or an enum in one form, checked for misuse.

use proc_macro2::Span;
use syn::{
    Data, DeriveInput, Error, Fields, Generics, Ident, Member, Path, Result, Type, parse_quote,
};

use crate::attributes::{Place, option_at};

/// The type that derives `Nominal`.
pub(crate) struct Declaration<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) generics: &'a Generics,
    /// A struct has just one.
    pub(crate) variants: Vec<Variant<'a>>,
}

/// One way to build the type.
pub(crate) struct Variant<'a> {
    /// `Self::App`, or `Self` for a struct.
    pub(crate) path: Path,
    pub(crate) fields: Vec<Field<'a>>,
}

/// One field of a variant.
pub(crate) struct Field<'a> {
    /// Its name or its number.
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    pub(crate) role: Role,
}

/// What the walks do at a field.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Walked,
    Skipped,
    /// The atom of the variant that substitution replaces.
    Variable,
}

impl<'a> Declaration<'a> {
    pub(crate) fn read(input: &'a DeriveInput) -> Result<Declaration<'a>> {
        option_at(Place::Type, &input.attrs)?;

        let mut declaration = Declaration {
            name: &input.ident,
            generics: &input.generics,
            variants: Vec::new(),
        };
        match &input.data {
            Data::Struct(data) => {
                let only = Variant::read(parse_quote!(Self), &data.fields)?;
                declaration.variants.push(only);
            }
            Data::Enum(data) => {
                for variant in &data.variants {
                    declaration.add_variant(variant)?;
                }
            }
            Data::Union(data) => {
                let message = "`Nominal` can be derived for a struct or an enum, but not a union";
                return Err(Error::new_spanned(data.union_token, message));
            }
        }
        Ok(declaration)
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    pub(crate) fn has_variable(&self) -> bool {
        self.fields().any(|field| field.role == Role::Variable)
    }

    fn add_variant(&mut self, source: &'a syn::Variant) -> Result<()> {
        let name = &source.ident;
        let mut variant = Variant::read(parse_quote!(Self::#name), &source.fields)?;

        if let Some(option) = option_at(Place::Variant, &source.attrs)? {
            if self.has_variable() {
                let message = "only one variant of an enum can be its `variable`";
                return Err(Error::new(option, message));
            }
            variant.make_variable(name.span())?;
        }
        self.variants.push(variant);
        Ok(())
    }
}

impl<'a> Variant<'a> {
    fn read(path: Path, source: &'a Fields) -> Result<Variant<'a>> {
        let mut fields = Vec::new();
        for (field, member) in source.iter().zip(source.members()) {
            let role = match option_at(Place::Field, &field.attrs)? {
                Some(_) => Role::Skipped,
                None => Role::Walked,
            };
            let ty = &field.ty;
            fields.push(Field { member, ty, role });
        }
        Ok(Variant { path, fields })
    }

    /// That the field is an `Atom` is left to the compiler, which sees through aliases.
    fn make_variable(&mut self, name: Span) -> Result<()> {
        let mut walked = self.fields.iter_mut().filter(|it| it.role == Role::Walked);
        let Some(atom) = walked.next() else {
            let message = "a `variable` needs a field of type `Atom` that is not skipped";
            return Err(Error::new(name, message));
        };
        if let Some(extra) = walked.next() {
            let message =
                "a `variable` has one `Atom`, and any other field needs `#[nominal(skip)]`";
            return Err(Error::new_spanned(extra.ty, message));
        }

        atom.role = Role::Variable;
        Ok(())
    }
}
