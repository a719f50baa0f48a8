//! Names, their namespaces, and the names that every file knows.

use smol_str::SmolStr;

/// A name in one namespace: what a file is asked about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub namespace: Namespace,
    pub name: SmolStr,
}

/// Two names that are spelled alike clash only in the same namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Constructor,
    Sort,
}

/// A name that needs no declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Atom,
    Bool,
    Int,
    String,
    List,
    Option,
    None,
    Some,
    Supp,
    Supply,
    Fresh,
}

impl Key {
    pub fn new(namespace: Namespace, name: impl Into<SmolStr>) -> Key {
        let name = name.into();
        Key { namespace, name }
    }

    pub fn value(name: impl Into<SmolStr>) -> Key {
        Key::new(Namespace::Value, name)
    }
}

impl Builtin {
    pub const ALL: [Builtin; 11] = [
        Builtin::Atom,
        Builtin::Bool,
        Builtin::Int,
        Builtin::String,
        Builtin::List,
        Builtin::Option,
        Builtin::None,
        Builtin::Some,
        Builtin::Supp,
        Builtin::Supply,
        Builtin::Fresh,
    ];

    pub fn called(key: &Key) -> Option<Builtin> {
        let is_called = |it: &Builtin| it.namespace() == key.namespace && it.name() == key.name;
        Builtin::ALL.into_iter().find(is_called)
    }

    pub fn name(self) -> &'static str {
        match self {
            Builtin::Atom => "Atom",
            Builtin::Bool => "Bool",
            Builtin::Int => "Int",
            Builtin::String => "String",
            Builtin::List => "List",
            Builtin::Option => "Option",
            Builtin::None => "None",
            Builtin::Some => "Some",
            Builtin::Supp => "supp",
            Builtin::Supply => "supply",
            Builtin::Fresh => "fresh",
        }
    }

    /// Whether it gives an atom of the supply.
    pub fn uses_supply(self) -> bool {
        matches!(self, Builtin::Supply | Builtin::Fresh)
    }

    pub fn namespace(self) -> Namespace {
        match self {
            Builtin::Atom
            | Builtin::Bool
            | Builtin::Int
            | Builtin::String
            | Builtin::List
            | Builtin::Option => Namespace::Sort,
            Builtin::None | Builtin::Some => Namespace::Constructor,
            Builtin::Supp | Builtin::Supply | Builtin::Fresh => Namespace::Value,
        }
    }
}
