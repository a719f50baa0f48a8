//! From an item's tree to its outline and its body, in two steps.
//!
//! The first step sees the tree alone, and gives the outline that the item is linked by. The
//! second sees the links too, since what a name means can decide which form a phrase is. Both
//! are the same walk. Where the first never needed a link, its body is final, and the tree is
//! dropped.

mod builder;
mod lam;
mod nom;

use syntax::ast::{self, AstNode};
use syntax::{Language, Tree};

use self::builder::Builder;
use crate::body::{Body, ItemKind, Local, LocalKind};
use crate::db::Db;
use crate::item::{Draft, Item, ParsedItem};
use crate::outline::Outline;
use crate::sorts::signature;

/// The first step.
pub(crate) fn parsed_item(language: Language, tree: Tree) -> ParsedItem {
    let mut builder = Builder::without_links(language, &tree);
    let kind = lower_item(&mut builder, language, &tree);
    let needs_links = builder.needs_links();
    let (outline, body) = builder.finish(kind);

    let draft = if needs_links {
        Draft::Tree(tree)
    } else {
        Draft::Body(body)
    };
    ParsedItem { outline, draft }
}

/// An item with no text.
pub(crate) fn blank_item(language: Language) -> ParsedItem {
    ParsedItem {
        outline: Outline::blank(language),
        draft: Draft::Body(Body::default()),
    }
}

impl Item {
    pub fn body(self, db: &dyn Db) -> &Body {
        match &self.parsed(db).draft {
            Draft::Body(body) => body,
            Draft::Tree(_) => linked_body(db, self),
        }
    }
}

/// The second step.
#[salsa::tracked]
fn linked_body(db: &dyn Db, item: Item) -> Body {
    let ParsedItem { outline, draft } = item.parsed(db);
    let Draft::Tree(tree) = draft else {
        return Body::default();
    };

    let takes_function = |callee: Item, index: usize| {
        let parameter = signature(db, callee).parameters.get(index);
        parameter.is_some_and(|sort| sort.as_function().is_some())
    };
    let lower = |rule_variables: Option<&Body>| {
        let mut builder = Builder::with_links(outline, item.links(db), &takes_function);
        if let Some(found) = rule_variables {
            builder.bind_rule_variables(found);
        }
        let kind = lower_item(&mut builder, outline.language, tree);
        let (_, body) = builder.finish(kind);
        body
    };

    // The variables of a rule are around all its other locals, but only a walk finds them.
    let body = lower(None);
    let is_inner = |local: &Local| local.kind != LocalKind::RuleVariable;
    if body.as_rule().is_some() && body.locals.values().any(is_inner) {
        return lower(Some(&body));
    }
    body
}

fn lower_item(builder: &mut Builder<'_>, language: Language, tree: &Tree) -> ItemKind {
    let kind = match language {
        Language::Nom => ast::Item::cast(tree.root()).map(|item| nom::item(builder, item)),
        Language::Lam => ast::LamItem::cast(tree.root()).map(|item| lam::item(builder, item)),
    };
    kind.unwrap_or_default()
}
