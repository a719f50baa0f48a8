//! The one table of tokens, their spellings, and the levels of operators.
//!
//! The lexer, the parser, the printer and completion read it, and the editors' grammars are tested
//! against it. The further spellings of a [`crate::Dialect`] are the lexer's own.

/// A language that a file may be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Nom,
    Lam,
}

macro_rules! tokens {
    ($($(#[$doc:meta])* $kind:ident $nom:tt $lam:tt)*) => {
        /// The kind of a token.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum TokenKind { $($(#[$doc])* $kind,)* }

        impl TokenKind {
            /// Every kind, in the order of the table.
            pub const ALL: &[TokenKind] = &[$(TokenKind::$kind,)*];

            /// The ways to write this token, the usual one first.
            pub fn spellings(self, language: Language) -> &'static [&'static str] {
                match (self, language) {
                    $(
                        (TokenKind::$kind, Language::Nom) => &$nom,
                        (TokenKind::$kind, Language::Lam) => &$lam,
                    )*
                }
            }
        }
    };
}

tokens! {
    // kind         in `.nom`                   in `.lam`
    Whitespace      []                          []
    /// It goes on to the end of the line. A dialect may have others.
    Comment         ["--"]                      ["--", "//", "#"]
    /// A character that is in no token, or a string with no end.
    Stray           []                          ["\"", "[", "]", "{", "}", ","]
    /// The end of the text. It is in no tree.
    End             []                          []
    Name            []                          []
    /// A name that starts with a capital.
    Upper           []                          []
    /// `?X`
    Unknown         []                          []
    Int             []                          []
    String          []                          []
    Underscore      ["_"]                       []
    /// What follows `rule`: any run with no white space or `--` in it.
    Label           []                          []
    /// A rule's first run of three or more dashes. Anywhere else they start a comment.
    RuleBar         []                          []
    /// A template or a quotation, whole. In a tree, a quotation is in the three parts below.
    Quoted          []                          []
    Backtick        []                          []
    /// What a quotation has before, between or after its `$(..)`.
    QuotedText      []                          []
    /// `$(`
    SpliceOpen      []                          []
    /// An operator of an Elsa script, such as `=b>`.
    Step            []                          []
    /// The line `#import "path"`, which is a comment to the lexer.
    HashImport      []                          []

    OpenParen       ["("]                       ["("]
    CloseParen      [")"]                       [")"]
    OpenBracket     ["["]                       []
    CloseBracket    ["]"]                       []
    OpenBrace       ["{"]                       []
    CloseBrace      ["}"]                       []
    Comma           [","]                       []
    Dot             ["."]                       [".", "->", "→", "⇒"]
    Colon           [":"]                       []
    Semicolon       []                          [";"]
    Backslash       []                          ["\\", "λ", "ƛ"]

    Equals          ["="]                       ["=", ":="]
    Bar             ["|"]                       []
    At              ["@"]                       []
    Question        ["?"]                       []
    Assign          [":=", "≔"]                 []
    Arrow           ["->", "→"]                 []
    SwapArrow       ["<->", "↔"]                []
    Turnstile       ["|-", "⊢"]                 []
    Implies         ["=>", "⇒"]                 []
    Iff             ["<=>", "⇔"]                []
    EqualEqual      ["==", "≈"]                 []
    /// The last spelling is `≉` as a tool that decomposes accents writes it.
    NotEqual        ["!=", "≉", "≈\u{338}"]     []
    Hash            ["#", "♯"]                  []
    Less            ["<"]                       []
    LessEqual       ["<="]                      []
    Greater         [">"]                       []
    GreaterEqual    [">="]                      []
    ColonColon      ["::", "∷"]                 []
    PlusPlus        ["++"]                      []
    Plus            ["+"]                       []
    Minus           ["-"]                       []
    Star            ["*"]                       []

    // From here on, each is a keyword.
    ImportKw        ["import"]                  []
    AtomKw          ["atom"]                    []
    SortKw          ["sort"]                    []
    DataKw          ["data"]                    []
    EquivariantKw   ["equivariant"]             []
    DefKw           ["def"]                     []
    EvalKw          ["eval"]                    []
    /// `conf`, in an Elsa script.
    ConfKw          []                          []
    AssertKw        ["assert"]                  []
    UnifyKw         ["unify"]                   []
    RelKw           ["rel"]                     []
    RuleKw          ["rule"]                    []
    QueryKw         ["query"]                   []
    NotationKw      ["notation"]                []
    ForallKw        ["forall", "∀"]             []
    /// The name `exists` is this too, in an expression and before `(name:`.
    ExistsKw        ["∃"]                       []
    UptoKw          ["upto"]                    []
    IfKw            ["if"]                      []
    ThenKw          ["then"]                    []
    ElseKw          ["else"]                    []
    LetKw           ["let"]                     ["let"]
    InKw            ["in"]                      ["in"]
    NewKw           ["new", "И"]                []
    MatchKw         ["match"]                   []
    AndKw           ["and"]                     []
    OrKw            ["or"]                      []
    NotKw           ["not"]                     []
    AsKw            ["as"]                      []
    FunKw           ["fun"]                     []
    TrueKw          ["true"]                    []
    FalseKw         ["false"]                   []
    /// Kept for later forms of the language.
    Reserved        ["where", "pub", "module"]  []
}

macro_rules! operators {
    ($($operator:ident $token:ident $level:ident)*) => {
        /// An infix operator of `.nom`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Operator { $($operator,)* }

        impl Operator {
            /// The operator that `token` is, if it is one.
            pub fn of(token: TokenKind) -> Option<Operator> {
                match token {
                    $(TokenKind::$token => Some(Operator::$operator),)*
                    _ => None,
                }
            }

            pub fn token(self) -> TokenKind {
                match self { $(Operator::$operator => TokenKind::$token,)* }
            }

            pub fn level(self) -> Level {
                match self { $(Operator::$operator => Level::$level,)* }
            }
        }
    };
}

operators! {
    // operator     token           level
    Implies         Implies         Implies
    Iff             Iff             Implies
    Or              OrKw            Or
    And             AndKw           And
    Equal           EqualEqual      Compare
    NotEqual        NotEqual        Compare
    Fresh           Hash            Compare
    Less            Less            Compare
    LessEqual       LessEqual       Compare
    Greater         Greater         Compare
    GreaterEqual    GreaterEqual    Compare
    Cons            ColonColon      List
    Append          PlusPlus        List
    Add             Plus            Sum
    Subtract        Minus           Sum
    Multiply        Star            Product
}

/// How tightly a form holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// It reaches as far right as it can: `if`, `let`, `new`, `exists`, `fun`, an abstraction or a λ.
    Open,
    Implies,
    Or,
    And,
    Not,
    Compare,
    List,
    Sum,
    Product,
    /// A negation, a swap, a concretion, a substitution or a `?`.
    Operand,
    /// `f x`, in `.lam`.
    Application,
    /// One token, or a form that ends in its own bracket.
    Primary,
}

/// How a run of operators of one level is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// Such a run is an error.
    Never,
}

impl Level {
    /// The next level up, which is that of an operator's operands.
    pub fn tighter(self) -> Level {
        match self {
            Level::Open => Level::Implies,
            Level::Implies => Level::Or,
            Level::Or => Level::And,
            Level::And => Level::Not,
            Level::Not => Level::Compare,
            Level::Compare => Level::List,
            Level::List => Level::Sum,
            Level::Sum => Level::Product,
            Level::Product => Level::Operand,
            Level::Operand => Level::Application,
            Level::Application | Level::Primary => Level::Primary,
        }
    }

    pub fn grouping(self) -> Grouping {
        match self {
            Level::Implies | Level::List => Grouping::Right,
            Level::Compare => Grouping::Never,
            _ => Grouping::Left,
        }
    }
}

impl TokenKind {
    /// The usual spelling, or nothing for a kind that has many texts, such as a name.
    pub fn spelling(self) -> &'static str {
        let in_nom = self.spellings(Language::Nom).first();
        let in_lam = self.spellings(Language::Lam).first();
        in_nom.or(in_lam).copied().unwrap_or_default()
    }

    pub fn is_trivia(self) -> bool {
        matches!(self, TokenKind::Whitespace | TokenKind::Comment)
    }

    pub fn is_keyword(self) -> bool {
        self >= TokenKind::ImportKw
    }

    pub(crate) fn starts_item(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            ImportKw
                | AtomKw
                | SortKw
                | DataKw
                | EquivariantKw
                | DefKw
                | EvalKw
                | AssertKw
                | UnifyKw
                | RelKw
                | RuleKw
                | QueryKw
                | NotationKw
        )
    }

    /// Whether it is a name or a literal, or opens the brackets of an operand.
    pub(crate) fn starts_operand(self) -> bool {
        self.is_whole_operand() || matches!(self, TokenKind::OpenParen | TokenKind::OpenBracket)
    }

    pub(crate) fn ends_operand(self) -> bool {
        self.is_whole_operand() || self.is_closer() || self == TokenKind::Question
    }

    fn is_whole_operand(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Name | Upper | Unknown | Underscore | Int | String | Quoted | TrueKw | FalseKw
        )
    }

    pub(crate) fn is_opener(self) -> bool {
        use TokenKind::*;
        matches!(self, OpenParen | OpenBracket | OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        use TokenKind::*;
        matches!(self, CloseParen | CloseBracket | CloseBrace)
    }
}
