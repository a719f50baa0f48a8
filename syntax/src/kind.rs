//! The kinds of token and node. A node's comment gives its children; `?` is optional and `*` repeats.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind { $($(#[$doc])* $name,)* }

        const ALL: &[Kind] = &[$(Kind::$name,)*];
    };
}

kinds! {
    Whitespace, Comment,
    /// A character that is in no token, or a string with no end.
    Stray,
    /// The end of the text. It is in no tree.
    End,
    Name, Upper, Unknown, Int, String, Underscore,
    OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace,
    Comma, Dot, Colon, Semicolon, Equals, Bar, At, Assign, Arrow, SwapArrow, Turnstile, Backslash,
    Implies, EqualEqual, NotEqual, Hash, Less, LessEqual, Greater, GreaterEqual, ColonColon, PlusPlus, Plus, Minus, Star,
    ImportKw, AtomKw, SortKw, DataKw, EquivariantKw, DefKw, EvalKw, AssertKw, UnifyKw,
    ForallKw, UptoKw, IfKw, ThenKw, ElseKw, LetKw, InKw, NewKw, MatchKw, AndKw, OrKw, NotKw, TrueKw, FalseKw,
    Reserved,

    /// `import String`
    ImportItem,
    /// `atom sort Upper`
    AtomSortItem,
    /// `atom Name, .. (: sort)?`
    AtomItem,
    /// `sort Upper Generics? = sort`
    AliasItem,
    /// `data Upper Generics? = |? Variant | ..`
    DataItem,
    /// `equivariant? def Name Generics? Params? Annotation? = expr`
    DefItem,
    /// `eval expr`
    EvalItem,
    /// `assert Assumptions? expr, ..`
    AssertItem,
    /// `assert forall Params (upto Int)? . expr`
    PropertyItem,
    /// `unify expr, ..`
    UnifyItem,
    /// Comments at the end of a file, a lone `;`, or text that starts no item.
    BlankItem,
    /// `.lam`: `Binding ;?`
    DefinitionItem,
    /// `.lam`: `term ;?`
    TermItem,
    /// `.lam`: `(in? let)* Binding ;?`, one binding of a top-level `let`.
    BindingItem,
    /// `.lam`: `(let? in)* term ;?`, the body of a top-level `let`.
    LetBodyItem,

    /// `Upper ( sort, .. )?`
    Variant,
    /// `< Upper, .. >`
    Generics,
    /// `( Param, .. )`
    Params,
    /// `Name : sort`. Under `new` it is `Name` or `( Name : sort )`.
    Param,
    /// `: sort`
    Annotation,
    /// `expr, .. |-`
    Assumptions,

    /// `Upper < sort, .. >?`
    NamedSort,
    /// `NamedSort . sort`
    AbstractionSort,
    /// `( sort, .. )`
    TupleSort,

    /// `_`
    WildcardPattern,
    /// `Name`
    NamePattern,
    /// `-? Int`, `String`, `true` or `false`
    LiteralPattern,
    /// `Upper ( pattern, .. )?`
    ConstructorPattern,
    /// `( pattern, .. )`
    TuplePattern,
    /// `[ pattern, .. ]`
    ListPattern,
    /// `pattern :: pattern :: ..`
    ConsPattern,
    /// `Name . pattern` or `_ . pattern`
    AbstractionPattern,

    /// `Name` or `Unknown`
    Reference,
    /// `Name ( expr, .. )`
    Call,
    /// `Upper ( expr, .. )?`
    Construct,
    /// `Int`, `String`, `true` or `false`
    Literal,
    /// `( expr )`
    Paren,
    /// `( expr, expr, .. )`
    Tuple,
    /// `[ expr, .. ]`
    List,
    /// `( expr : sort )`
    Ascription,
    /// `match expr { Arm, .. }`
    Match,
    /// `pattern -> expr`
    Arm,
    /// `(if expr then expr else)+ expr`
    If,
    /// `(let Binding in)+ expr`. In `.lam`, `(let (Binding ;?)* in)+ term`.
    Let,
    /// `pattern = expr`. In `.lam`, `Name = term`.
    Binding,
    /// `new Param, .. . expr`
    New,
    /// `expr op expr op ..`, with operators of one precedence.
    Chain,
    /// `not expr` or `- expr`
    Prefix,
    /// `( expr <-> expr ) expr`
    Swap,
    /// `Name . expr`
    Abstraction,
    /// `expr (Concretion | Substitution)+`
    Postfix,
    /// `@ expr`
    Concretion,
    /// `[ expr := expr ]`
    Substitution,
    /// `.lam`: `\ Name+ .? term`
    Lambda,
    /// `.lam`: `term term+`
    Apply,

    /// An empty node where an expression, pattern or sort should be.
    Missing,
    /// Tokens that the parser passed over.
    Skipped,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::Comment)
    }

    pub fn is_keyword(self) -> bool {
        (Kind::ImportKw as u16..=Kind::Reserved as u16).contains(&(self as u16))
    }

    pub(crate) fn starts_item(self) -> bool {
        (Kind::ImportKw as u16..=Kind::UnifyKw as u16).contains(&(self as u16))
    }

    pub(crate) fn is_opener(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(
            self,
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace
        )
    }

    pub(crate) fn from_raw(raw: rowan::SyntaxKind) -> Kind {
        ALL[usize::from(raw.0)]
    }

    pub(crate) fn raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }
}
