//! How one file is read. λ files come from many interpreters, each with habits of its own.

use std::collections::BTreeSet;

use smol_str::SmolStr;

use crate::vocabulary::Language;

/// The words that may come before a bare term.
pub(crate) const PRINT_WORDS: [&str; 3] = ["print", "println", "eval"];
pub(crate) const IMPORT_WORDS: [&str; 2] = ["import", "include"];
pub(crate) const LAMBDA_WORD: &str = "lambda";

/// All that the lexer, the parser and the formatter must know of a file. [`crate::dialect_of`]
/// finds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub language: Language,
    /// Whether it is a script for the proof checker Elsa.
    pub is_elsa: bool,
    /// `/* .. */`
    pub has_slash_comments: bool,
    /// `{- .. -}`
    pub has_brace_comments: bool,
    /// Whether `;` starts a comment.
    pub has_semicolon_comments: bool,
    /// Whether some `let` has no `in`, and so is a definition.
    pub(crate) has_let_definitions: bool,
    /// Whether `:` stands for the dot, as in `lambda x: t`.
    pub(crate) has_colon_dots: bool,
    pub(crate) unindented: Unindented,
    /// The words, such as `lambda` and `:quit`, that are no names here.
    pub(crate) words: BTreeSet<SmolStr>,
    /// [`crate::dialect_of`] gives those that its own comments ask for. A workspace may add more.
    pub switches: Switches,
}

/// The items that only `;` ends, so that their lines need no indent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unindented {
    None,
    Definitions,
    DefinitionsAndTerms,
}

/// A reading that changes what a valid file means, and so has to be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    /// Digits that nothing defines are a Church numeral.
    Numerals,
    /// A run of small letters that is no definition's name is one name for each letter.
    Letters,
    /// A name with no earlier definition means its next one.
    Forward,
}

/// A set of [`Switch`]es.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Switches(u8);

impl Dialect {
    /// The language with no habit of another interpreter.
    pub const fn plain(language: Language) -> Dialect {
        Dialect {
            language,
            is_elsa: false,
            has_slash_comments: false,
            has_brace_comments: false,
            has_semicolon_comments: false,
            has_let_definitions: false,
            has_colon_dots: false,
            unindented: Unindented::None,
            words: BTreeSet::new(),
            switches: Switches(0),
        }
    }

    pub fn elsa() -> Dialect {
        Dialect {
            is_elsa: true,
            has_brace_comments: true,
            ..Dialect::plain(Language::Lam)
        }
    }

    pub fn is_plain(&self) -> bool {
        *self == Dialect::plain(self.language)
    }

    /// Whether some lines are commands of another interpreter, such as `:quit`.
    pub fn has_commands(&self) -> bool {
        self.words.iter().any(|word| word.starts_with(':'))
    }

    pub(crate) fn has_word(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    pub fn has_block_comments(&self) -> bool {
        self.has_slash_comments || self.has_brace_comments
    }
}

impl Switch {
    pub const ALL: [Switch; 3] = [Switch::Numerals, Switch::Letters, Switch::Forward];

    pub fn called(name: &str) -> Option<Switch> {
        Switch::ALL.into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Switch::Numerals => "numerals",
            Switch::Letters => "letters",
            Switch::Forward => "forward",
        }
    }
}

impl Switches {
    pub fn has(self, switch: Switch) -> bool {
        self.0 & Switches::from(switch).0 != 0
    }

    pub fn union(self, other: Switches) -> Switches {
        Switches(self.0 | other.0)
    }
}

impl From<Switch> for Switches {
    fn from(switch: Switch) -> Switches {
        Switches(1 << switch as u8)
    }
}

impl FromIterator<Switch> for Switches {
    fn from_iter<I: IntoIterator<Item = Switch>>(switches: I) -> Switches {
        let each = switches.into_iter().map(Switches::from);
        each.fold(Switches::default(), Switches::union)
    }
}
