//! Every kind of node, with its children. In the comments, `?` is optional, and `*` and `+` repeat.

use super::AstNode;
use crate::tree::{Node, Token};
use crate::vocabulary::{Operator, TokenKind};

choices! {
    /// The root of a tree of `.nom`.
    Item = ImportItem | AtomSortItem | AtomItem | AliasItem | DataItem | DefItem | EvalItem
        | AssertItem | PropertyItem | UnifyItem | RelationItem | RuleItem | QueryItem
        | NotationItem | BlankItem;

    /// A sort, as it is written.
    Sort = NamedSort | AbstractionSort | TupleSort | FunctionSort | MissingSort;

    /// A pattern of an arm or of a `let`.
    Pattern = WildcardPattern | NamePattern | LiteralPattern | ConstructorPattern | TuplePattern
        | ListPattern | ConsPattern | AbstractionPattern | ListAbstractionPattern | OrPattern
        | AsPattern | QuotationPattern | MissingPattern;

    /// An expression of `.nom`.
    Expr = Reference | Call | Construct | Literal | Paren | Tuple | List | Ascription | Match | If
        | Let | New | Exists | Chain | Not | Negate | Swap | Abstraction | ListAbstraction | AbstractAll
        | Fun | Hole | Postfix | Quotation | MissingExpr;

    /// What follows the operand of a [`Postfix`].
    Suffix = Concretion | Substitution | Try;

    /// Any other part of an item of `.nom`.
    Clause = Variant | Generics | Params | Param | Annotation | Assumptions | Arm | Guard
        | Binding | Concretion | Substitution | Pair | Try | ParameterSorts | AssertionName | Conclusion;

    /// The root of a tree of `.lam`.
    LamItem = DefinitionItem | TermItem | BindingItem | LetBodyItem | LamImportItem | ProofItem
        | BlankItem;

    /// A term of `.lam`.
    Term = TermName | TermParen | Lambda | Apply | TermLet | MissingTerm;
}

nodes! {
    // Items of `.nom`.

    /// `import "path"`
    ImportItem { path: token(String) }
    /// `atom sort Name`
    AtomSortItem { name: token(Upper) }
    /// `atom name, .. (: sort)?`
    AtomItem { names: tokens(Name), sort: node(Sort) }
    /// `sort Name generics? = sort`
    AliasItem { name: token(Upper), generics: node(Generics), sort: node(Sort) }
    /// `data Name generics? = |? variant | ..`
    DataItem {
        name: token(Upper),
        generics: node(Generics),
        bars: tokens(Bar),
        variants: nodes(Variant),
    }
    /// `equivariant? def name generics? params? annotation? = value`
    DefItem {
        equivariant: token(EquivariantKw),
        name: token(Name),
        generics: node(Generics),
        params: node(Params),
        annotation: node(Annotation),
        value: node(Expr),
    }
    /// `eval value`
    EvalItem { value: node(Expr) }
    /// `assert name? assumptions? goal, ..`
    AssertItem {
        keyword: token(AssertKw),
        name: node(AssertionName),
        assumptions: node(Assumptions),
        goals: nodes(Expr),
    }
    /// `assert name? forall params (upto size)? . claim`
    PropertyItem {
        name: node(AssertionName),
        params: node(Params),
        size: token(Int),
        claim: node(Expr),
    }
    /// `unify goal, ..`
    UnifyItem { goals: nodes(Expr) }
    /// `rel name generics? sorts`
    RelationItem { name: token(Name), generics: node(Generics), sorts: node(ParameterSorts) }
    /// `rule label premise, .. --- conclusion`
    RuleItem {
        label: token(Label),
        premises: nodes(Expr),
        bar: token(RuleBar),
        conclusion: node(Conclusion),
    }
    /// `query (upto count)? goal, ..`
    QueryItem { count: token(Int), goals: nodes(Expr) }
    /// `notation head = template (side? level)?`
    NotationItem { head: node(Expr), template: token(Quoted), side: token(Name), level: token(Int) }
    /// Comments at the end of a file, a lone `;`, or text that starts no item.
    BlankItem {}

    // Their parts.

    /// `Name (field, ..)?`
    Variant { name: token(Upper), fields: nodes(Sort) }
    /// `<Name, ..>`
    Generics { names: tokens(Upper) }
    /// `(param, ..)`
    Params { params: nodes(Param) }
    /// `name: sort`. Under `new` it is `name` or `(name: sort)`.
    Param { name: token(Name | Upper), sort: node(Sort) }
    /// `: sort`
    Annotation { sort: node(Sort) }
    /// `fact, .. |-`
    Assumptions { facts: nodes(Expr) }
    /// `name:`
    AssertionName { name: token(Name | Upper) }
    /// A call or a quotation, under a rule's bar.
    Conclusion { judgement: node(Expr) }
    /// `$(inner)`, which holds a pattern where its quotation is one
    Splice { expr: node(Expr), pattern: node(Pattern), close: token(CloseParen) }

    // Sorts.

    /// `Name <argument, ..>?`
    NamedSort { name: token(Upper), arguments: nodes(Sort) }
    /// `binder. body`
    AbstractionSort { binder: node(Sort, 0), body: node(Sort, 1) }
    /// `(part, ..)`. With one part, the brackets only group.
    TupleSort { parts: nodes(Sort) }
    /// `fun parameters: result`
    FunctionSort { parameters: node(ParameterSorts), result: node(Sort) }
    /// `(sort, ..)`
    ParameterSorts { sorts: nodes(Sort) }
    /// Nothing, where a sort should be.
    MissingSort {}

    // Patterns.

    /// `_`
    WildcardPattern {}
    /// `name`
    NamePattern { name: token(Name) }
    /// `-? 1`, `"text"`, `true` or `false`
    LiteralPattern { minus: token(Minus), literal: token(Int | String | TrueKw | FalseKw) }
    /// `Name (field, ..)?`. One capital alone may be a variable instead.
    ConstructorPattern { name: token(Upper), open_paren: token(OpenParen), fields: nodes(Pattern) }
    /// `(part, ..)`. With one part, the brackets only group.
    TuplePattern { parts: nodes(Pattern) }
    /// `[element, ..]`
    ListPattern { elements: nodes(Pattern) }
    /// `part :: part :: ..`
    ConsPattern { parts: nodes(Pattern) }
    /// `binder. body`, where the binder may be `_`
    AbstractionPattern { binder: token(Name | Upper | Underscore), body: node(Pattern) }
    /// `[binder, ..]. body` or `(binder). body`, where a binder may be `_`
    ListAbstractionPattern {
        open_paren: token(OpenParen),
        binders: tokens(Name | Upper | Underscore),
        close: token(CloseParen | CloseBracket),
        body: node(Pattern),
    }
    /// `alternative | alternative | ..`
    OrPattern { alternatives: nodes(Pattern) }
    /// `inner as name`
    AsPattern { inner: node(Pattern), name: token(Name | Upper) }
    /// Text and splices between backticks.
    QuotationPattern {}
    /// Nothing, where a pattern should be.
    MissingPattern {}

    // Expressions. A run of one form is one flat node, so that a long one is not a deep tree.

    /// `name` or `?X`
    Reference { name: token(Name | Unknown) }
    /// `name(argument, ..)`
    Call { name: token(Name), arguments: nodes(Expr) }
    /// `Name (field, ..)?`. One capital may be a variable instead.
    Construct { name: token(Upper), open_paren: token(OpenParen), fields: nodes(Expr) }
    /// `1`, `"text"`, `true` or `false`
    Literal { literal: token(Int | String | TrueKw | FalseKw) }
    /// `(inner)`
    Paren { inner: node(Expr) }
    /// `(part, part, ..)`
    Tuple { parts: nodes(Expr) }
    /// `[element, ..]`
    List { elements: nodes(Expr) }
    /// `(inner: sort)`
    Ascription { inner: node(Expr), sort: node(Sort) }
    /// `match scrutinee { arm, .. }`
    Match {
        scrutinee: node(Expr),
        open_brace: token(OpenBrace),
        arms: nodes(Arm),
        commas: tokens(Comma),
        close_brace: token(CloseBrace),
    }
    /// `pattern guard? -> result`
    Arm { pattern: node(Pattern), guard: node(Guard), arrow: token(Arrow), result: node(Expr) }
    /// `if condition`
    Guard { condition: node(Expr) }
    /// `(if condition then result else)+ otherwise`
    If { keywords: tokens(IfKw) }
    /// `(let binding in)+ body`
    Let { keywords: tokens(LetKw), bindings: nodes(Binding), body: node(Expr) }
    /// `pattern = value`
    Binding { pattern: node(Pattern), value: node(Expr) }
    /// `new atom, .. . body`
    New { atoms: nodes(Param), body: node(Expr) }
    /// `exists params . body`
    Exists { params: node(Params), body: node(Expr) }
    /// `operand operator operand ..`, with operators of one level
    Chain { operands: nodes(Expr) }
    /// `not operand`
    Not { operand: node(Expr) }
    /// `- operand`
    Negate { operand: node(Expr) }
    /// `(left <-> right) operand`
    Swap { left: node(Expr, 0), right: node(Expr, 1), operand: node(Expr, 2) }
    /// `binder. body`. In a rule, a binder may be `_`.
    Abstraction { binder: token(Name | Upper | Underscore), body: node(Expr) }
    /// `[binder, ..]. body`
    ListAbstraction { binders: tokens(Name | Upper | Underscore), body: node(Expr) }
    /// `(atoms). body`
    AbstractAll { atoms: node(Expr, 0), body: node(Expr, 1) }
    /// `fun pattern -> body`
    Fun { pattern: node(Pattern), body: node(Expr) }
    /// `_`
    Hole {}
    /// `operand suffix+`
    Postfix { operand: node(Expr), suffixes: nodes(Suffix) }
    /// `@ atom`
    Concretion { atom: node(Expr) }
    /// `[pair, ..]`
    Substitution { pairs: nodes(Pair) }
    /// `atom := replacement`
    Pair { atom: node(Expr, 0), replacement: node(Expr, 1) }
    /// `?`
    Try {}
    /// Text and splices between backticks.
    Quotation {}
    /// Nothing, where an expression should be.
    MissingExpr {}

    // Items of `.lam`.

    /// `let? definition ;?`
    DefinitionItem { keyword: token(LetKw), definition: node(Definition) }
    /// `term ;?`
    TermItem { term: node(Term) }
    /// `(in? let)* definition ;?`, one binding of a top-level `let`
    BindingItem { definition: node(Definition) }
    /// `(let? in)* term ;?`, the body of a top-level `let`
    LetBodyItem { term: node(Term) }
    /// `import path ;?`, where the path may lack its quotes, or the line `#import "path"`
    LamImportItem { path: token(String), line: token(HashImport) }
    /// `(eval | conf) name : term (step term)*`, in an Elsa script
    ProofItem { conf: token(ConfKw), name: token(Name), terms: nodes(Term), steps: tokens(Step) }
    /// `name parameter* = value`
    Definition { name: token(Name), names: tokens(Name), value: node(Term) }

    // Terms.

    /// `name`, or the `print` that a bare term starts with
    TermName { name: token(Name | EvalKw) }
    /// `(inner)`
    TermParen { inner: node(Term) }
    /// `\ binder+ .? body`
    Lambda { binders: tokens(Name), body: node(Term) }
    /// `operand operand+`
    Apply { operands: nodes(Term) }
    /// `(let (definition ;?)* in)+ body`
    TermLet { definitions: nodes(Definition), body: node(Term) }
    /// Nothing, where a term should be.
    MissingTerm {}

    /// Tokens that the parser passed over.
    Skipped {}
}

/// One `if condition then result` of an [`If`].
#[derive(Clone, Copy, Debug)]
pub struct Branch<'a> {
    pub keyword: Token<'a>,
    pub condition: Option<Expr<'a>>,
    pub result: Option<Expr<'a>>,
}

impl<'a> If<'a> {
    pub fn branches(self) -> impl Iterator<Item = Branch<'a>> {
        let mut exprs = self.0.children();
        self.keywords().map(move |keyword| Branch {
            keyword,
            condition: exprs.next(),
            result: exprs.next(),
        })
    }

    /// What follows the last `else`.
    pub fn otherwise(self) -> Option<Expr<'a>> {
        self.0.children().last()
    }
}

impl Chain<'_> {
    /// The operators between the operands.
    pub fn operators(self) -> impl Iterator<Item = Operator> {
        self.0.tokens().filter_map(|token| Operator::of(token.kind))
    }
}

impl<'a> Definition<'a> {
    pub fn parameters(self) -> impl Iterator<Item = Token<'a>> {
        self.names().skip(1)
    }
}

impl<'a> LamItem<'a> {
    /// What the item defines, unless it is a bare term or blank.
    pub fn definition(self) -> Option<Definition<'a>> {
        self.node().child(0)
    }

    /// The bare term that the item is, or the first of a proof.
    pub fn term(self) -> Option<Term<'a>> {
        self.node().child(0)
    }

    pub fn semicolon(self) -> Option<Token<'a>> {
        let mut tokens = self.node().tokens();
        tokens.find(|token| token.kind == TokenKind::Semicolon)
    }

    /// Whether the item is a part of a top-level `let`.
    pub fn is_in_let(self) -> bool {
        matches!(self, LamItem::BindingItem(_) | LamItem::LetBodyItem(_))
    }
}
