//! The options inside `#[nominal(..)]`, and where each may stand.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Meta, Result, Token};

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Type,
    Variant,
    Field,
}

/// Where the one option that suits `place` is written, if it is. Any other option is an error.
pub(crate) fn option_at(place: Place, attributes: &[Attribute]) -> Result<Option<Span>> {
    let mut found = None;
    for attribute in attributes.iter().filter(|it| it.path().is_ident("nominal")) {
        if !matches!(&attribute.meta, Meta::List(list) if !list.tokens.is_empty()) {
            let message = "expected `#[nominal(variable)]` or `#[nominal(skip)]`";
            return Err(syn::Error::new_spanned(attribute, message));
        }

        attribute.parse_nested_meta(|option| {
            let (home, advice) = if option.path.is_ident("variable") {
                (Place::Variant, "`variable` belongs on a variant of an enum")
            } else if option.path.is_ident("skip") {
                (Place::Field, "`skip` belongs on a field")
            } else {
                return Err(option.error("unknown option: expected `variable` or `skip`"));
            };

            if place != home {
                return Err(option.error(advice));
            }
            if !option.input.is_empty() && !option.input.peek(Token![,]) {
                return Err(option.error("this option takes no value"));
            }
            if found.replace(option.path.span()).is_some() {
                return Err(option.error("this option is given twice"));
            }
            Ok(())
        })?;
    }
    Ok(found)
}
