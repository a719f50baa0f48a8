//! What the two languages' lowerings share: the item under construction, and the names in scope.

mod quotations;

use la_arena::Arena;
use rustc_hash::FxHashMap;
use syntax::{
    Dialect, ErrorKind, SyntaxError, TextRange, Token, TokenKind, Tree, is_capital_variable,
    normalize,
};

pub(super) use self::quotations::notation_error;
use super::quoting::{Findings, Quoting};
use crate::body::{
    Body, Expr, ExprId, ItemKind, Local, LocalId, LocalKind, Occurrence, Pattern, PatternId, Ref,
    Scope, ScopeId, SortExpr, SortExprId, Spanned, index_of,
};
use crate::item::{Decl, Item, Link, Links};
use crate::name::{Key, Namespace};
use crate::outline::{BareArgument, DeclKind, Declaration, Label, Mention, MentionId, Outline};

/// An outline and a body under construction.
pub(super) struct Builder<'a> {
    pub(super) outline: Outline,
    pub(super) body: Body,
    /// Known in the second step only.
    links: Option<&'a Links>,
    /// Whether a function wants a function for the argument at an index.
    takes_function: &'a dyn Fn(Item, usize) -> bool,
    /// Known in the second step of an item with quotations.
    pub(super) quoting: Option<Quoting<'a>>,
    pub(super) findings: Findings,
    /// The links of the mentions that notations stand for.
    implied: Vec<(MentionId, Link)>,
    needs_links: bool,
    names: FxHashMap<Key, Meanings>,
    root_scope: ScopeId,
    scope: ScopeId,
    /// The locals of the open scopes, outermost first.
    visible: Vec<LocalId>,
    /// For each local, whether its name has been looked up.
    is_used: Vec<bool>,
}

/// What a name means at the point that the walk has reached. A local hides a global.
#[derive(Default)]
struct Meanings {
    local: Option<LocalId>,
    global: Option<MentionId>,
}

/// Enough room for most items, so that few tables grow.
const EXPECTED_NAMES: usize = 14;
const BYTES_PER_EXPR: usize = 4;

impl<'a> Builder<'a> {
    pub(super) fn without_links(dialect: &Dialect, tree: &Tree) -> Builder<'a> {
        Builder::new(Outline {
            range: tree.root().trimmed_range(),
            error: tree.error().cloned().map(Box::new),
            mentions: Arena::with_capacity(EXPECTED_NAMES),
            ..Outline::blank(dialect)
        })
    }

    /// Each mention keeps the id that it has in `outline`, which `links` goes by.
    pub(super) fn with_links(
        outline: &Outline,
        links: &'a Links,
        takes_function: &'a dyn Fn(Item, usize) -> bool,
    ) -> Builder<'a> {
        let mut builder = Builder::new(Outline {
            range: outline.range,
            error: outline.error.clone(),
            has_quotations: outline.has_quotations,
            is_elsa: outline.is_elsa,
            switches: outline.switches,
            ..Outline::blank(&Dialect::plain(outline.language))
        });
        for mention in outline.mentions.values() {
            builder.mention(mention.key.clone());
        }
        builder.links = Some(links);
        builder.takes_function = takes_function;
        builder
    }

    fn new(outline: Outline) -> Builder<'a> {
        let expected_exprs = usize::from(outline.range.len()) / BYTES_PER_EXPR;
        let mut body = Body {
            exprs: Arena::with_capacity(expected_exprs),
            occurrences: Vec::with_capacity(expected_exprs),
            locals: Arena::with_capacity(EXPECTED_NAMES),
            scopes: Arena::with_capacity(EXPECTED_NAMES),
            ..Body::default()
        };
        let root_scope = body.scopes.alloc(Scope {
            parent: None,
            range: outline.range,
            gaps: Box::default(),
        });

        Builder {
            outline,
            body,
            links: None,
            takes_function: &|_, _| false,
            quoting: None,
            findings: Findings::default(),
            implied: Vec::new(),
            needs_links: false,
            names: FxHashMap::with_capacity_and_hasher(EXPECTED_NAMES, Default::default()),
            root_scope,
            scope: root_scope,
            visible: Vec::new(),
            is_used: Vec::with_capacity(EXPECTED_NAMES),
        }
    }

    /// Whether the walk has asked for a link.
    pub(super) fn needs_links(&self) -> bool {
        self.needs_links
    }

    /// In the second step, a link for each mention.
    pub(super) fn all_links(&mut self) -> Links {
        let mut links = Links::with_capacity(self.outline.mentions.len());
        for (mention, _) in self.outline.mentions.iter() {
            let link = self.links.and_then(|links| links.get(mention));
            links.insert(mention, link.cloned().unwrap_or(Link::Unknown));
        }
        links.extend(self.implied.drain(..));
        links
    }

    pub(super) fn finish(self, kind: ItemKind) -> (Outline, Body) {
        let mut outline = self.outline;
        outline.mentions = exact_arena(outline.mentions);
        outline.declarations = exact_vec(outline.declarations);

        let mut body = self.body;
        body.kind = kind;
        body.occurrences
            .sort_by_key(|it| (it.range.start(), it.range.end()));
        if let Some(quoted) = &mut body.quoted {
            quoted.signs.sort_by_key(|it| it.range.start());
        }
        body.occurrences = exact_vec(body.occurrences);
        body.exprs = exact_arena(body.exprs);
        body.locals = exact_arena(body.locals);
        body.scopes = exact_arena(body.scopes);
        (outline, body)
    }

    pub(super) fn expr(&mut self, kind: Expr, range: TextRange) -> ExprId {
        self.body.exprs.alloc(Spanned { kind, range })
    }

    pub(super) fn pattern(&mut self, kind: Pattern, range: TextRange) -> PatternId {
        self.body.patterns.alloc(Spanned { kind, range })
    }

    pub(super) fn sort(&mut self, kind: SortExpr, range: TextRange) -> SortExprId {
        self.body.sorts.alloc(Spanned { kind, range })
    }

    /// Makes the item one that is past a limit, unless it has an error already.
    pub(super) fn past_limit(&mut self, range: TextRange, message: &str) {
        if self.outline.error.is_none() {
            self.outline.error = Some(Box::new(SyntaxError {
                range,
                message: message.into(),
                kind: ErrorKind::PastLimit,
                corrections: Vec::new(),
            }));
        }
    }

    pub(super) fn declare(&mut self, name: Token<'_>, kind: DeclKind) -> MentionId {
        let mention = self.mention(key(kind.namespace(), name));
        self.outline.declarations.push(Declaration {
            mention,
            kind,
            range: name.range,
        });
        self.body.occurrences.push(Occurrence {
            range: name.range,
            target: Ref::Global(mention),
            is_declaration: true,
        });
        mention
    }

    pub(super) fn label(&mut self, label: Token<'_>) {
        self.outline.label = Some(Box::new(Label {
            name: normalize(label.text),
            range: label.range,
        }));
    }

    /// From here on, a name that no local binds is a variable of the rule.
    pub(super) fn start_rule(&mut self) {
        self.outline.rule = Some(Box::default());
        self.needs_links = true;
    }

    /// The head of a notation is read as a rule is.
    pub(super) fn is_in_rule(&self) -> bool {
        self.outline.rule.is_some() || self.outline.is_notation
    }

    /// Binds the named variables that an earlier walk of this rule has `found`.
    pub(super) fn bind_rule_variables(&mut self, found: &Body) {
        for local in found.locals.values() {
            if local.kind == LocalKind::RuleVariable && local.name != "_" {
                let name = Token {
                    kind: TokenKind::Name,
                    text: &local.name,
                    range: local.range,
                };
                self.add_local(name, local.kind, self.root_scope);
            }
        }
        // The walk records them as it comes to them.
        self.body.occurrences.clear();
    }

    /// Records a use of `name` in a rule. If no local has it, that binds it for the whole rule.
    pub(super) fn rule_variable(&mut self, name: Token<'_>) -> LocalId {
        if name.kind != TokenKind::Underscore
            && let Ref::Local(local) = self.meaning(Namespace::Value, name)
        {
            self.body.occurrences.push(Occurrence {
                range: name.range,
                target: Ref::Local(local),
                is_declaration: self.body[local].range == name.range,
            });
            return local;
        }
        self.add_local(name, LocalKind::RuleVariable, self.root_scope)
    }

    /// Whether a `let`, a pattern, a `new` or an `exists` binds `name` here.
    pub(super) fn is_bound_within_rule(&self, name: Token<'_>) -> bool {
        let meanings = self.names.get(&key(Namespace::Value, name));
        let local = meanings.and_then(|it| it.local);
        local.is_some_and(|local| self.body[local].kind != LocalKind::RuleVariable)
    }

    /// Records that `name` is called, or given as a function. No variable of a rule hides that.
    pub(super) fn refer_to_function(&mut self, name: Token<'_>) -> Ref {
        if !self.is_in_rule() || self.is_bound_within_rule(name) {
            return self.refer(Namespace::Value, name);
        }
        let target = Ref::Global(self.mention(key(Namespace::Value, name)));
        self.record_use(target, name);
        target
    }

    /// Whether `name`, which a rule has as the argument at `index` of `callee`, is given as a
    /// function. In the first step none is.
    pub(super) fn is_given_as_function(
        &mut self,
        callee: Ref,
        index: usize,
        name: Token<'_>,
    ) -> bool {
        let Ref::Global(callee) = callee else {
            return false;
        };
        let name = self.mention(key(Namespace::Value, name));
        if let Some(rule) = &mut self.outline.rule {
            rule.bare_arguments.push(BareArgument { callee, name });
        }
        let decl = self.decl(Ref::Global(callee));
        decl.is_some_and(|it| {
            it.kind == DeclKind::Function && (self.takes_function)(it.item, index)
        })
    }

    /// In the second step, the declaration that `target` refers to.
    pub(super) fn decl(&self, target: Ref) -> Option<Decl> {
        match target {
            Ref::Global(mention) => self.links?.get(mention)?.decl(),
            Ref::Local(_) => None,
        }
    }

    /// What the file says of the value `name`, whatever locals there are. In the first step it says
    /// nothing, and a second step follows.
    pub(super) fn link_of_value(&mut self, name: Token<'_>) -> Option<&'a Link> {
        self.needs_links = true;
        let mention = self.mention_value(name);
        self.links?.get(mention)
    }

    /// Notes that the second step may use the value `name`. It may use nothing that the first did
    /// not.
    pub(super) fn may_use(&mut self, name: Token<'_>) {
        let mention = self.mention_value(name);
        self.outline.mentions[mention].is_used = true;
    }

    /// Asks the file about the value `name`, which is no use of it.
    pub(super) fn mention_value(&mut self, name: Token<'_>) -> MentionId {
        self.mention(key(Namespace::Value, name))
    }

    /// The local that the value `name` means here. This is no use of it.
    pub(super) fn local_of(&self, name: Token<'_>) -> Option<LocalId> {
        self.names.get(&key(Namespace::Value, name))?.local
    }

    /// Records a use of `name`.
    pub(super) fn refer(&mut self, namespace: Namespace, name: Token<'_>) -> Ref {
        let target = self.meaning(namespace, name);
        self.record_use(target, name);
        target
    }

    /// Records a use of a constructor, which no local can hide.
    pub(super) fn refer_to_constructor(&mut self, name: Token<'_>) -> MentionId {
        let mention = self.mention(key(Namespace::Constructor, name));
        self.record_use(Ref::Global(mention), name);
        mention
    }

    /// What `name` would refer to here.
    pub(super) fn meaning(&mut self, namespace: Namespace, name: Token<'_>) -> Ref {
        let key = key(namespace, name);
        if let Some(meanings) = self.names.get(&key) {
            if let Some(local) = meanings.local {
                self.is_used[index_of(local)] = true;
                return Ref::Local(local);
            }
            if let Some(mention) = meanings.global {
                return Ref::Global(mention);
            }
        }
        Ref::Global(self.mention(key))
    }

    /// Whether `name`, which starts with a capital and stands alone in a pattern, is a variable.
    /// In the first step one capital is, and a second step follows.
    pub(super) fn is_pattern_variable(&mut self, name: Token<'_>) -> bool {
        if !is_capital_variable(name.text) {
            return false;
        }
        self.needs_links = true;
        let mention = self.mention(key(Namespace::Constructor, name));
        self.outline.mentions[mention].is_used = true;
        let link = self.links.and_then(|links| links.get(mention));
        link.is_none_or(|link| *link == Link::Unknown)
    }

    /// Whether `name`, which starts with a capital, is a variable that is in scope.
    pub(super) fn is_variable(&self, name: Token<'_>) -> bool {
        let meanings = || self.names.get(&key(Namespace::Value, name));
        is_capital_variable(name.text) && meanings().is_some_and(|it| it.local.is_some())
    }

    /// Opens a scope inside the current one.
    pub(super) fn enter_scope(&mut self, range: TextRange) {
        self.enter_scope_with_gaps(range, Box::default());
    }

    pub(super) fn enter_scope_with_gaps(&mut self, range: TextRange, gaps: Box<[TextRange]>) {
        let parent = Some(self.scope);
        self.scope = self.body.scopes.alloc(Scope {
            parent,
            range,
            gaps,
        });
    }

    /// Closes the current scope, so that what its locals hid is seen again.
    pub(super) fn leave_scope(&mut self) {
        while let Some(&id) = self.visible.last() {
            let local = &self.body[id];
            if local.scope != self.scope {
                break;
            }
            if let Some(meanings) = self.names.get_mut(&local.key()) {
                meanings.local = local.hides;
            }
            self.visible.pop();
        }
        self.scope = self.body[self.scope].parent.unwrap_or(self.root_scope);
    }

    /// Adds a local to the current scope.
    pub(super) fn bind(&mut self, name: Token<'_>, kind: LocalKind) -> LocalId {
        let local = self.add_local(name, kind, self.scope);
        self.visible.push(local);
        local
    }

    /// Records that another alternative of a pattern binds `local` too.
    pub(super) fn bind_again(&mut self, local: LocalId, name: Token<'_>) {
        self.body.occurrences.push(Occurrence {
            range: name.range,
            target: Ref::Local(local),
            is_declaration: true,
        });
    }

    /// Asks the file what the unused locals of the current scope hide, as they may have been meant
    /// to stand for that.
    pub(super) fn mention_what_unused_locals_hide(&mut self) {
        for index in (0..self.visible.len()).rev() {
            let id = self.visible[index];
            let local = &self.body[id];
            if local.scope != self.scope {
                break;
            }
            if !self.is_used[index_of(id)] && !local.name.starts_with('_') {
                self.mention(local.key());
            }
        }
    }

    /// Records `?x`. The first time, that binds it for the whole item.
    pub(super) fn unknown(&mut self, name: Token<'_>) -> Ref {
        if self.local_called(name.text).is_some() {
            return Ref::Local(self.rule_variable(name));
        }
        Ref::Local(self.add_local(name, LocalKind::Unknown, self.root_scope))
    }

    fn add_local(&mut self, name: Token<'_>, kind: LocalKind, scope: ScopeId) -> LocalId {
        let id = self.body.locals.alloc(Local {
            name: normalize(name.text),
            kind,
            range: name.range,
            scope,
            hides: None,
        });
        self.is_used.push(false);
        if name.kind == TokenKind::Underscore {
            return id;
        }
        // The file must say whether a constructor has the name. And the second step, in which
        // fewer capitals are variables, may mention nothing that the first did not.
        if name.kind == TokenKind::Upper && !self.body[id].is_sort_parameter() {
            self.mention(key(Namespace::Constructor, name));
            self.mention(key(Namespace::Value, name));
        }

        let local = &mut self.body.locals[id];
        let meanings = self.names.entry(local.key()).or_default();
        local.hides = meanings.local.replace(id);
        self.body.occurrences.push(Occurrence {
            range: name.range,
            target: Ref::Local(id),
            is_declaration: true,
        });
        id
    }

    fn record_use(&mut self, target: Ref, name: Token<'_>) {
        if let Ref::Global(mention) = target {
            self.outline.mentions[mention].is_used = true;
        }
        self.body.occurrences.push(Occurrence {
            range: name.range,
            target,
            is_declaration: false,
        });
    }

    fn mention(&mut self, key: Key) -> MentionId {
        let meanings = self.names.entry(key.clone()).or_default();
        if let Some(mention) = meanings.global {
            return mention;
        }

        let is_used = false;
        let mention = self.outline.mentions.alloc(Mention { key, is_used });
        meanings.global = Some(mention);
        mention
    }
}

fn key(namespace: Namespace, name: Token<'_>) -> Key {
    Key::new(namespace, normalize(name.text))
}

/// Bodies are most of a workspace's memory, and an allocator may ignore `shrink_to_fit`.
fn exact_vec<T>(mut elements: Vec<T>) -> Vec<T> {
    let mut exact = Vec::with_capacity(elements.len());
    exact.append(&mut elements);
    exact
}

fn exact_arena<T>(elements: Arena<T>) -> Arena<T> {
    let mut exact = Arena::with_capacity(elements.len());
    exact.alloc_many(elements.into_iter().map(|(_, element)| element));
    exact
}
