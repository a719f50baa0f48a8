//! What the two lowerings share: the body under construction, and the names in scope.

use rustc_hash::FxHashMap;
use syntax::{Language, SyntaxError, TextRange, Token, Tree, normalize};

use super::{Body, DeclKind, Declaration, Expr, ExprId, ItemKind, Key, Local, LocalId, LocalKind};
use super::{Mention, MentionId, Namespace, Occurrence, Ref, Spanned};

pub(super) struct Builder {
    pub(super) body: Body,
    names: FxHashMap<Key, Meanings>,
}

#[derive(Default)]
struct Meanings {
    local: Option<LocalId>,
    global: Option<MentionId>,
}

impl Builder {
    pub(super) fn new(language: Language, tree: &Tree) -> Builder {
        let (range, error) = (
            tree.root().trimmed_range(),
            tree.error().cloned().map(Box::new),
        );
        let expected = usize::from(range.len()) / 4;
        let (exprs, occurrences) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        let (mentions, locals) = (Vec::with_capacity(16), Vec::with_capacity(8));
        let names = FxHashMap::with_capacity_and_hasher(14, Default::default());
        Builder {
            body: Body {
                range,
                error,
                exprs,
                occurrences,
                mentions,
                locals,
                ..Body::blank(language)
            },
            names,
        }
    }

    pub(super) fn finish(mut self, kind: ItemKind) -> Body {
        self.body
            .occurrences
            .sort_by_key(|occurrence| occurrence.range.start());
        compact(&mut self.body.occurrences);
        compact(&mut self.body.exprs);
        compact(&mut self.body.mentions);
        compact(&mut self.body.locals);
        compact(&mut self.body.declarations);
        Body { kind, ..self.body }
    }

    pub(super) fn expr(&mut self, kind: Expr, range: TextRange) -> ExprId {
        self.body.exprs.push(Spanned { kind, range });
        ExprId(self.body.exprs.len() as u32 - 1)
    }

    pub(super) fn past_limit(&mut self, range: TextRange, message: &str) {
        self.body.error.get_or_insert_with(|| {
            Box::new(SyntaxError {
                range,
                message: message.into(),
                is_limit: true,
            })
        });
    }

    pub(super) fn declare(&mut self, name: Token<'_>, kind: DeclKind) {
        let namespace = match kind {
            DeclKind::Atom | DeclKind::Constant | DeclKind::Function => Namespace::Value,
            DeclKind::Constructor { .. } => Namespace::Constructor,
            DeclKind::AtomSort | DeclKind::Alias | DeclKind::Data { .. } => Namespace::Sort,
        };
        let mention = self.mention(key(namespace, name));
        self.body.declarations.push(Declaration {
            mention,
            kind,
            range: name.range,
        });
        self.body.occurrences.push(Occurrence {
            range: name.range,
            target: Ref::Global(mention),
            is_declaration: true,
        });
    }

    /// Records a use of `name`.
    pub(super) fn refer(&mut self, namespace: Namespace, name: Token<'_>) -> Ref {
        let target = self.meaning(namespace, name);
        if let Ref::Global(mention) = target {
            self.body.mentions[mention.index()].is_used = true;
        }
        self.body.occurrences.push(Occurrence {
            range: name.range,
            target,
            is_declaration: false,
        });
        target
    }

    pub(super) fn meaning(&mut self, namespace: Namespace, name: Token<'_>) -> Ref {
        let key = key(namespace, name);
        match self.names.get(&key) {
            Some(&Meanings {
                local: Some(local), ..
            }) => Ref::Local(local),
            Some(&Meanings {
                global: Some(mention),
                ..
            }) => Ref::Global(mention),
            _ => Ref::Global(self.mention(key)),
        }
    }

    pub(super) fn is_local(&self, name: Token<'_>) -> bool {
        self.names
            .get(&key(Namespace::Value, name))
            .is_some_and(|meanings| meanings.local.is_some())
    }

    fn mention(&mut self, key: Key) -> MentionId {
        *self
            .names
            .entry(key.clone())
            .or_default()
            .global
            .get_or_insert_with(|| {
                self.body.mentions.push(Mention {
                    key,
                    is_used: false,
                });
                MentionId(self.body.mentions.len() as u32 - 1)
            })
    }

    /// Brings a local into scope, until `unbind`.
    pub(super) fn bind(&mut self, name: Token<'_>, kind: LocalKind, scope: TextRange) -> LocalId {
        let id = LocalId(self.body.locals.len() as u32);
        let mut local = Local {
            name: normalize(name.text),
            kind,
            range: name.range,
            scope,
            hides: None,
        };
        if name.kind != syntax::TokenKind::Underscore {
            let key = Key {
                namespace: local.namespace(),
                name: local.name.clone(),
            };
            local.hides = self.names.entry(key).or_default().local.replace(id);
            self.body.occurrences.push(Occurrence {
                range: name.range,
                target: Ref::Local(id),
                is_declaration: true,
            });
        }
        self.body.locals.push(local);
        id
    }

    pub(super) fn unbind(&mut self, local: LocalId) {
        if let Some(meanings) = self.names.get_mut(&self.body.key_of(Ref::Local(local))) {
            meanings.local = self.body[local].hides;
        }
    }
}

/// Bodies are most of a workspace's memory, and an allocator may ignore `shrink_to_fit`.
fn compact<T>(elements: &mut Vec<T>) {
    let mut exact = Vec::with_capacity(elements.len());
    exact.append(elements);
    *elements = exact;
}

fn key(namespace: Namespace, name: Token<'_>) -> Key {
    Key {
        namespace,
        name: normalize(name.text),
    }
}
