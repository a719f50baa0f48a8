//! Derivations as trees, split into parts that are small enough to set.

use hir::Item;
use semantics::{DrawnNode, Piece, Semantics};

use super::lines::{broken_width, text_width};

/// The room between two premises.
pub(super) const BETWEEN_PREMISES: f32 = 3.0;

/// An inference, with all that is above it.
pub(super) struct Tree<'a> {
    /// None for the premise that fails.
    pub(super) rule: Option<Item>,
    pub(super) conclusion: &'a [Piece],
    pub(super) premises: Vec<Premise<'a>>,
    /// How many inferences are drawn in it.
    pub(super) size: usize,
    pub(super) has_failure: bool,
    /// The label of a last premise hangs over the end of the bar below it, so that a tree does not
    /// lean. This is the widest of those that hang out at the right, its own among them.
    pub(super) widest_label: &'a str,
    bar_width: f32,
    height: usize,
}

/// What stands above a bar.
pub(super) enum Premise<'a> {
    Here(Tree<'a>),
    /// The part with this number, which is drawn apart.
    Part(usize),
}

/// How large one part may be.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) width: f32,
    pub(super) height: usize,
}

/// A derivation for each goal, and the parts that those refer to, from number 1 on.
pub(super) struct Forest<'a> {
    pub(super) roots: Vec<Tree<'a>>,
    pub(super) parts: Vec<Tree<'a>>,
}

impl Room {
    /// The width at which a conclusion is broken, so that its label fits beside it.
    pub(super) fn for_conclusion(self) -> f32 {
        self.width * 0.84
    }
}

impl<'a> Forest<'a> {
    pub(super) fn new(sema: &'a Semantics, nodes: &'a [DrawnNode], room: Room) -> Forest<'a> {
        let mut parts = Vec::new();
        let mut rest = nodes;
        let mut roots = Vec::new();
        while let Some(root) = Tree::take(sema, &mut rest, 0, room, &mut parts) {
            roots.push(root);
        }

        // They were cut off from the top, and are numbered in the order in which a reader meets
        // them.
        let mut unnumbered: Vec<Option<Tree<'a>>> = parts.into_iter().map(Some).collect();
        let mut order = Vec::new();
        for root in &mut roots {
            root.renumber(&mut order);
        }
        let mut parts = Vec::new();
        while let Some(mut part) = order.get(parts.len()).and_then(|&it| unnumbered[it].take()) {
            part.renumber(&mut order);
            parts.push(part);
        }
        Forest { roots, parts }
    }
}

impl<'a> Tree<'a> {
    /// Takes from `rest` the tree that it starts with, if that is at least `depth` deep.
    fn take(
        sema: &'a Semantics,
        rest: &mut &'a [DrawnNode],
        depth: usize,
        room: Room,
        parts: &mut Vec<Tree<'a>>,
    ) -> Option<Tree<'a>> {
        let (node, after) = rest
            .split_first()
            .filter(|(first, _)| first.depth >= depth)?;
        *rest = after;
        let mut tree = Tree {
            rule: node.rule,
            conclusion: &node.conclusion,
            premises: Vec::new(),
            size: 1,
            has_failure: node.rule.is_none(),
            widest_label: "",
            bar_width: 0.0,
            height: 0,
        };
        while let Some(premise) = Tree::take(sema, rest, node.depth + 1, room, parts) {
            tree.has_failure |= premise.has_failure;
            tree.premises.push(Premise::Here(premise));
        }

        tree.measure(sema, room);
        while (tree.width() > room.width || tree.height > room.height)
            && tree.cut_off_largest(room, parts)
        {
            tree.measure(sema, room);
        }
        Some(tree)
    }

    fn measure(&mut self, sema: &'a Semantics, room: Room) {
        const REFERENCE: f32 = 3.0;
        let mut above = -BETWEEN_PREMISES;
        self.size = 1;
        self.height = 1;
        for premise in &self.premises {
            above += BETWEEN_PREMISES;
            match premise {
                Premise::Here(tree) => {
                    above += tree.width();
                    self.size += tree.size;
                    self.height = self.height.max(tree.height + 1);
                }
                Premise::Part(_) => above += REFERENCE,
            }
        }

        self.widest_label = self.rule.map_or("", |it| sema.outline(it).name());
        if let Some(Premise::Here(last)) = self.premises.last() {
            above -= label_width(last.widest_label);
            if label_width(last.widest_label) > label_width(self.widest_label) {
                self.widest_label = last.widest_label;
            }
        }
        self.bar_width = above.max(broken_width(self.conclusion, room.for_conclusion()));
    }

    fn width(&self) -> f32 {
        self.bar_width + label_width(self.widest_label)
    }

    /// Says whether there was a premise to cut off.
    fn cut_off_largest(&mut self, room: Room, parts: &mut Vec<Tree<'a>>) -> bool {
        let is_too_high = self.height > room.height;
        let measure = |premise: &Premise<'_>| match premise {
            Premise::Here(tree) if is_too_high => tree.height as f32,
            Premise::Here(tree) => tree.width(),
            Premise::Part(_) => 0.0,
        };
        let largest = self
            .premises
            .iter_mut()
            .max_by(|one, other| measure(one).total_cmp(&measure(other)));
        let Some(largest @ Premise::Here(_)) = largest else {
            return false;
        };
        if let Premise::Here(tree) = std::mem::replace(largest, Premise::Part(parts.len())) {
            parts.push(tree);
        }
        true
    }

    /// Gives each part that it refers to the next number, and notes its old one in `order`.
    fn renumber(&mut self, order: &mut Vec<usize>) {
        for premise in &mut self.premises {
            match premise {
                Premise::Here(tree) => tree.renumber(order),
                Premise::Part(number) => {
                    order.push(*number);
                    *number = order.len();
                }
            }
        }
    }
}

/// A label is set in small capitals.
pub(super) fn label_width(label: &str) -> f32 {
    0.8 + 0.72 * text_width(&label.to_uppercase())
}
