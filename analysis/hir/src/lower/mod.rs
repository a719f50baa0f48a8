//! From an item's tree to its outline and its body, in two steps.
//!
//! The first step sees the tree alone, and gives the outline that the item is linked by. The
//! second sees the links too, since what a name means can decide which form a phrase is. Both
//! are the same walk. Where the first never needed a link, its body is final, and the tree is
//! dropped. Quotations are read in the second step, which `quoted` then takes more than once.

mod builder;
mod lam;
mod nom;
mod quoted;
mod quoting;
mod trial;

use syntax::ast::{self, AstNode};
use syntax::{Dialect, Language, Tree};

use self::builder::{Builder, notation_error};
pub(crate) use self::quoted::uses_of;
use self::quoting::{Findings, Quoting};
pub use self::trial::Trial;
use crate::body::{Body, ItemKind, Local, LocalKind};
use crate::db::Db;
use crate::item::{Draft, Item, Links, ParsedItem};
use crate::linked::Linked;
use crate::outline::Outline;
use crate::sorts::signature;

/// The first step.
pub(crate) fn parsed_item(dialect: &Dialect, tree: Tree) -> ParsedItem {
    let mut builder = Builder::without_links(dialect, &tree);
    let kind = lower_item(&mut builder, dialect.language, &tree);
    let needs_links = builder.needs_links();
    let (outline, body) = builder.finish(kind);

    let draft = if outline.has_quotations {
        Draft::Quoting(tree, Box::new(body))
    } else if needs_links {
        Draft::Tree(tree)
    } else {
        Draft::Body(body)
    };
    ParsedItem { outline, draft }
}

/// An item with no text.
pub(crate) fn blank_item() -> ParsedItem {
    ParsedItem {
        outline: Outline::blank(&Dialect::plain(Language::Nom)),
        draft: Draft::Body(Body::default()),
    }
}

/// What the second step makes of an item.
pub(crate) struct Lowered {
    outline: Outline,
    links: Links,
    body: Body,
    findings: Findings,
}

impl Item {
    pub fn body(self, db: &dyn Db) -> &Body {
        match self.read(db) {
            Some(lowered) => &lowered.body,
            None => self.unread_body(db),
        }
    }

    /// The item with its quotations read, if it has any.
    pub(crate) fn read(self, db: &dyn Db) -> Option<&Lowered> {
        self.outline(db)
            .has_quotations
            .then(|| quoted::quoted_body(db, self))
    }

    pub(crate) fn unread_body(self, db: &dyn Db) -> &Body {
        match &self.parsed(db).draft {
            Draft::Body(body) => body,
            Draft::Tree(_) => linked_body(db, self),
            Draft::Quoting(_, body) => body,
        }
    }

    fn tree(self, db: &dyn Db) -> &Tree {
        match &self.parsed(db).draft {
            Draft::Tree(tree) | Draft::Quoting(tree, _) => tree,
            Draft::Body(_) => {
                unreachable!("only an item that has a second step is asked for its tree")
            }
        }
    }
}

impl Lowered {
    pub(crate) fn linked<'a>(&'a self, db: &'a dyn Db, item: Item) -> Linked<'a> {
        Linked {
            db,
            item,
            outline: &self.outline,
            body: &self.body,
            links: &self.links,
        }
    }

    /// Reports a mistake in the whole item.
    fn fail(&mut self, message: &str) {
        let error = notation_error(self.outline.name_range(), message.to_owned());
        self.body
            .quoted
            .get_or_insert_default()
            .errors
            .push(error.clone());
        self.outline.error = Some(Box::new(error));
    }
}

/// The findings only serve the next round of lowering.
impl PartialEq for Lowered {
    fn eq(&self, other: &Lowered) -> bool {
        self.body == other.body && self.outline == other.outline && self.links == other.links
    }
}

/// The second step, for an item with no quotations.
#[salsa::tracked]
fn linked_body(db: &dyn Db, item: Item) -> Body {
    lower_with_links(db, item.outline(db), item.links(db), item.tree(db), None).body
}

fn lower_with_links(
    db: &dyn Db,
    outline: &Outline,
    links: &Links,
    tree: &Tree,
    quoting: Option<Quoting<'_>>,
) -> Lowered {
    let takes_function = |callee: Item, index: usize| {
        let parameter = signature(db, callee).parameters.get(index);
        parameter.is_some_and(|sort| sort.as_function().is_some())
    };
    let lower = |rule_variables: Option<&Body>| {
        let mut builder = Builder::with_links(outline, links, &takes_function);
        builder.quoting = quoting;
        if let Some(found) = rule_variables {
            builder.bind_rule_variables(found);
        }
        let kind = lower_item(&mut builder, outline.language, tree);
        let links = builder.all_links();
        let findings = std::mem::take(&mut builder.findings);
        let (outline, body) = builder.finish(kind);
        Lowered {
            outline,
            links,
            body,
            findings,
        }
    };

    // The variables of a rule are around all its other locals, but only a walk finds them.
    let lowered = lower(None);
    let is_inner = |local: &Local| local.kind != LocalKind::RuleVariable;
    if lowered.body.as_rule().is_some() && lowered.body.locals.values().any(is_inner) {
        return lower(Some(&lowered.body));
    }
    lowered
}

fn lower_item(builder: &mut Builder<'_>, language: Language, tree: &Tree) -> ItemKind {
    let kind = match language {
        Language::Nom => ast::Item::cast(tree.root()).map(|item| nom::item(builder, item)),
        Language::Lam => ast::LamItem::cast(tree.root()).map(|item| lam::item(builder, item)),
    };
    kind.unwrap_or_default()
}
