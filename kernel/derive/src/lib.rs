//! The macro behind `#[derive(Nominal)]`. This crate is internal: `nominal-kernel` offers the macro
//! and documents it.
//!
//! It writes a type's two walks, one that looks and one that copies, and knows nothing of what the
//! kernel does with them.

mod attributes;
mod bounds;
mod declaration;
mod walks;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::declaration::Declaration;

#[proc_macro_derive(Nominal, attributes(nominal))]
pub fn derive_nominal(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    match Declaration::read(&input) {
        Ok(declaration) => walks::implement(&declaration).into(),
        Err(error) => walks::report(&input, error).into(),
    }
}
