//! Signatures, and the constructors that they list.

use std::sync::LazyLock;

use smol_str::SmolStr;

use super::signature;
use super::sort::{Head, Sort};
use crate::db::Db;
use crate::item::{Constructor, Link};
use crate::name::Builtin;
use crate::outline::DeclKind;

/// What other items may know of an item's sorts.
#[derive(Clone, PartialEq, Eq)]
pub struct Signature {
    /// How many sort parameters it has.
    pub generics: usize,
    /// The sort of the atoms, of the constant, of the function's result or of the constructors,
    /// or an alias's meaning.
    pub sort: Sort,
    pub parameters: Vec<Sort>,
    pub variants: Vec<Variant>,
    /// Whether the text that states it does not parse, so that a use which disagrees with it may
    /// be right.
    pub is_guessed: bool,
}

/// A constructor, with the sorts of its fields.
#[derive(Clone, PartialEq, Eq)]
pub struct Variant {
    pub constructor: Constructor,
    pub name: SmolStr,
    pub fields: Vec<Sort>,
}

static OPTION: LazyLock<Signature> = LazyLock::new(Signature::option);

impl Signature {
    pub(super) fn plain(sort: Sort) -> Signature {
        Signature {
            generics: 0,
            sort,
            parameters: Vec::new(),
            variants: Vec::new(),
            is_guessed: false,
        }
    }

    fn option() -> Signature {
        let element = Sort::parameter(0, "A");
        let none = Variant {
            constructor: Constructor::None,
            name: Builtin::None.name().into(),
            fields: Vec::new(),
        };
        let some = Variant {
            constructor: Constructor::Some,
            name: Builtin::Some.name().into(),
            fields: vec![element.clone()],
        };
        Signature {
            generics: 1,
            variants: vec![none, some],
            ..Signature::plain(Sort::new(Head::Option, [element]))
        }
    }
}

/// The signature of the sort that a linked constructor belongs to, and its variant there.
pub fn constructor_of<'db>(db: &'db dyn Db, link: &Link) -> Option<(&'db Signature, &'db Variant)> {
    match link {
        Link::Builtin(Builtin::None) => Some((&OPTION, &OPTION.variants[0])),
        Link::Builtin(Builtin::Some) => Some((&OPTION, &OPTION.variants[1])),
        Link::Decl(decl) => {
            let DeclKind::Constructor { variant } = decl.kind else {
                return None;
            };
            let signature = signature(db, decl.item);
            Some((signature, &signature.variants[variant as usize]))
        }
        Link::Builtin(_)
        | Link::Ambiguous(_)
        | Link::Unknown
        | Link::MaybeImported
        | Link::OutOfScope => None,
    }
}

/// The constructors of a data sort or of `Option`, with the fields that they have at this sort.
pub fn variants(db: &dyn Db, sort: &Sort) -> Vec<Variant> {
    let mut variants = match sort.head() {
        Head::Data(item, _) => signature(db, *item).variants.clone(),
        Head::Option => OPTION.variants.clone(),
        _ => Vec::new(),
    };
    for variant in &mut variants {
        for field in &mut variant.fields {
            *field = field.instantiate(sort.arguments());
        }
    }
    variants
}

/// The name of the one constructor of `sort` that does nothing but bind an atom in such a value,
/// as `Lam` does.
pub fn binding_constructor(db: &dyn Db, sort: &Sort) -> Option<SmolStr> {
    let binds = |variant: &Variant| match &variant.fields[..] {
        [only] => *only.head() == Head::Abstraction && only.arguments()[1] == *sort,
        _ => false,
    };
    let mut found = variants(db, sort).into_iter().filter(binds);
    let first = found.next()?;
    if found.next().is_some() {
        return None;
    }
    Some(first.name)
}

impl Constructor {
    pub fn name(self, db: &dyn Db) -> &str {
        match self {
            Constructor::None => Builtin::None.name(),
            Constructor::Some => Builtin::Some.name(),
            Constructor::Declared { data, variant, .. } => {
                &signature(db, data).variants[variant as usize].name
            }
        }
    }
}
