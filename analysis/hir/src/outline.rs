//! What an item offers to its file and asks of it. This is all that linking reads.

use std::ops::Index;

use la_arena::{Arena, Idx};
use smol_str::SmolStr;
use syntax::{Dialect, Language, Switches, SyntaxError, TextRange};

use crate::name::{Key, Namespace};

/// The names that an item declares and mentions. It follows from the item's text alone, and its
/// ranges count from the start of the item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub language: Language,
    /// Whether it is an item of an Elsa script.
    pub is_elsa: bool,
    /// Those that its file asks for, inherits or is given.
    pub switches: Switches,
    /// The item without the comments and white space around it.
    pub range: TextRange,
    pub error: Option<Box<SyntaxError>>,
    pub import: Option<Box<Import>>,
    pub label: Option<Box<Label>>,
    pub(crate) rule: Option<Box<RuleOutline>>,
    pub is_notation: bool,
    pub has_quotations: bool,
    pub declarations: Vec<Declaration>,
    pub mentions: Arena<Mention>,
}

/// The path of an `import`, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub path: String,
    pub range: TextRange,
    /// `#import` of a missing file is a comment.
    pub is_optional: bool,
}

/// What a rule, an assertion or a proof is called. Nothing can refer to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub name: SmolStr,
    pub range: TextRange,
}

/// What linking must know of a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RuleOutline {
    /// The relation of its conclusion.
    pub(crate) relation: Option<MentionId>,
    pub(crate) bare_arguments: Vec<BareArgument>,
}

/// A name that a rule gives to a call. It is a variable, unless a function is wanted there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BareArgument {
    pub(crate) callee: MentionId,
    pub(crate) name: MentionId,
}

/// A name that an item asks its file about, however often it writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub key: Key,
    /// False if the name is only declared here, or only what a binder is called.
    pub is_used: bool,
}

/// One of an item's mentions.
pub type MentionId = Idx<Mention>;

/// A name that an item gives to its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub mention: MentionId,
    pub kind: DeclKind,
    pub range: TextRange,
}

/// What a declared name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclKind {
    Atom,
    Constant,
    Function,
    Relation,
    Constructor { variant: u32 },
    AtomSort,
    Alias,
    Data { parameters: u32 },
}

impl Outline {
    /// For an item of a file in `dialect`.
    pub(crate) fn blank(dialect: &Dialect) -> Outline {
        Outline {
            language: dialect.language,
            is_elsa: dialect.is_elsa,
            switches: dialect.switches,
            range: TextRange::default(),
            error: None,
            import: None,
            label: None,
            rule: None,
            is_notation: false,
            has_quotations: false,
            declarations: Vec::new(),
            mentions: Arena::new(),
        }
    }

    /// The name that this item declares first, or its label, or nothing.
    pub fn name(&self) -> &str {
        match self.declarations.first() {
            Some(declaration) => &self[declaration.mention].key.name,
            None => self.label.as_ref().map_or("", |label| &label.name),
        }
    }

    /// Where to report what concerns the whole item.
    pub fn name_range(&self) -> TextRange {
        match self.declarations.first() {
            Some(declaration) => declaration.range,
            None => self.label.as_ref().map_or(self.range, |label| label.range),
        }
    }

    /// In a rule, the name that its conclusion starts with.
    pub fn concluded(&self) -> Option<MentionId> {
        self.rule.as_ref()?.relation
    }

    /// Whether this is a rule whose text alone does not tell its relation.
    pub(crate) fn has_quoted_conclusion(&self) -> bool {
        self.has_quotations && self.rule.is_some() && self.concluded().is_none()
    }

    /// The keys of the declared names, in order.
    pub fn declared_keys(&self) -> impl Iterator<Item = &Key> {
        self.declarations.iter().map(|it| &self[it.mention].key)
    }

    /// Whether this is a data sort or an alias, which have contents.
    pub(crate) fn has_contents(&self) -> bool {
        self.declarations.iter().any(|it| match it.kind {
            DeclKind::Data { .. } | DeclKind::Alias | DeclKind::Constructor { .. } => true,
            DeclKind::Atom
            | DeclKind::Constant
            | DeclKind::Function
            | DeclKind::Relation
            | DeclKind::AtomSort => false,
        })
    }
}

impl Index<MentionId> for Outline {
    type Output = Mention;

    fn index(&self, id: MentionId) -> &Mention {
        &self.mentions[id]
    }
}

impl DeclKind {
    /// A relation is called as a function is, and gives a `Bool`.
    pub fn is_callable(self) -> bool {
        matches!(self, DeclKind::Function | DeclKind::Relation)
    }

    pub fn namespace(self) -> Namespace {
        match self {
            DeclKind::Atom | DeclKind::Constant | DeclKind::Function | DeclKind::Relation => {
                Namespace::Value
            }
            DeclKind::Constructor { .. } => Namespace::Constructor,
            DeclKind::AtomSort | DeclKind::Alias | DeclKind::Data { .. } => Namespace::Sort,
        }
    }
}
