//! The typed view of a tree: a type for each kind of node, with its children by name.
//!
//! A view is as cheap as the node that it wraps. Text that is half typed has a tree too, so each
//! child may be absent. This file has the macros, and `nodes.rs` the table that they read.

use rowan::TextRange;

use crate::tree::{Element, Node};

/// A view of a node.
pub trait AstNode<'a>: Copy {
    /// The view of `node`, if it is of the right kind.
    fn cast(node: Node<'a>) -> Option<Self>;

    fn node(self) -> Node<'a>;

    fn range(self) -> TextRange {
        self.node().range()
    }
}

/// Declares [`NodeKind`], and a view for each kind.
macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident { $($child:ident: $how:ident $what:tt),* $(,)? })*) => {
        /// The kind of a node. The view of the same name says what it holds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum NodeKind { $($name,)* }

        impl NodeKind {
            pub(super) const ALL: &[NodeKind] = &[$(NodeKind::$name,)*];
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug)]
            pub struct $name<'a>(Node<'a>);

            impl<'a> AstNode<'a> for $name<'a> {
                fn cast(node: Node<'a>) -> Option<Self> {
                    match node.kind() {
                        NodeKind::$name => Some($name(node)),
                        _ => None,
                    }
                }

                fn node(self) -> Node<'a> {
                    self.0
                }
            }

            impl<'a> $name<'a> {
                $(child! { $child: $how $what })*
            }
        )*
    };
}

/// Declares the method that finds one named child, or several.
macro_rules! child {
    ($name:ident: token($($kind:ident)|+)) => {
        pub fn $name(self) -> Option<Token<'a>> {
            self.0.tokens().find(|token| matches!(token.kind, $(TokenKind::$kind)|+))
        }
    };
    ($name:ident: tokens($($kind:ident)|+)) => {
        pub fn $name(self) -> impl Iterator<Item = Token<'a>> {
            self.0.tokens().filter(|token| matches!(token.kind, $(TokenKind::$kind)|+))
        }
    };
    ($name:ident: node($view:ident)) => {
        child! { $name: node($view, 0) }
    };
    ($name:ident: node($view:ident, $index:literal)) => {
        pub fn $name(self) -> Option<$view<'a>> {
            self.0.child($index)
        }
    };
    ($name:ident: nodes($view:ident)) => {
        pub fn $name(self) -> impl Iterator<Item = $view<'a>> {
            self.0.children()
        }
    };
}

/// Declares views that are one of several others.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident = $($view:ident)|+;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name<'a> { $($view($view<'a>),)+ }

        impl<'a> AstNode<'a> for $name<'a> {
            fn cast(node: Node<'a>) -> Option<Self> {
                match node.kind() {
                    $(NodeKind::$view => Some($name::$view($view(node))),)+
                    _ => None,
                }
            }

            fn node(self) -> Node<'a> {
                match self { $($name::$view(view) => view.0,)+ }
            }
        }
    )*};
}

mod nodes;

pub use nodes::*;

impl<'a> Node<'a> {
    pub fn kind(self) -> NodeKind {
        NodeKind::ALL[usize::from(self.raw_kind())]
    }

    /// This node and those below it that cover `range`, outermost first. Skipped text has none.
    pub fn covering(self, range: TextRange) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(self), move |node| {
            node.elements()
                .filter_map(Element::node)
                .take_while(|child| child.range().start() <= range.start())
                .filter(|child| child.kind() != NodeKind::Skipped)
                .filter(|child| child.range().contains_range(range))
                .last()
        })
    }

    fn children<View: AstNode<'a>>(self) -> impl Iterator<Item = View> {
        let nodes = self.elements().filter_map(Element::node);
        nodes.filter_map(View::cast)
    }

    fn child<View: AstNode<'a>>(self, index: usize) -> Option<View> {
        self.children().nth(index)
    }
}
