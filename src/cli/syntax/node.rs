//! The nodes that the parser makes of an expression.
//!
//! They are kept in postfix order, with each operation after its two operands: `2^r+1` is `2 r ^ 1 +`. So a stack can
//! evaluate them, and no length of text makes a deep recursion. Arithmetic is binary. The parser writes the rest
//! in terms of these: `-a` is `0 - a`, and `a << b` is `a · 2^b`.
//!
//! Only a finite sum nests: it holds the nodes of its term, which are evaluated once for each value of its index.

use num_bigint::BigInt;

use super::letter::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    /// The exact quotient, which may be a fraction.
    Divide,
    /// The exact quotient, rounded down.
    FloorDivide,
    Power,
    /// The least residue that is not negative.
    Modulo,
}

/// The place of a letter among the letters of its query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub usize);

/// A letter, where an expression uses it.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub name: Name,
    /// `None` until the expression is resolved, and for a letter that the query does not have.
    pub slot: Option<Slot>,
}

#[derive(Clone, Debug)]
pub(super) enum Node {
    Number(BigInt),
    Letter(Mention),
    /// An operation on the two subtrees before this node.
    Apply(Operation),
    /// The sum of a term, as an index runs between the values of the two subtrees before this node.
    Series(Nodes),
    /// The index of a [`Node::Series`] around this node. The outermost series is 0.
    Index(usize),
    /// The p or the n of a field, whose size p^n is the subtree before this node.
    OfField(FieldPart),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldPart {
    Prime,
    Degree,
}

/// A tree in postfix order. Each node has the position in the text that it comes from.
pub(super) type Nodes = Vec<(Node, usize)>;

impl Node {
    /// The number of subtrees before the node that belong to it.
    pub(super) fn operand_count(&self) -> usize {
        match self {
            Self::Number(_) | Self::Letter(_) | Self::Index(_) => 0,
            Self::OfField(_) => 1,
            Self::Apply(_) | Self::Series(_) => 2,
        }
    }
}

/// Where the last of several subtrees starts.
pub(super) fn start_of_last_subtree(nodes: &[(Node, usize)]) -> usize {
    let mut missing = 1;
    let completes_it = |(node, _): &(Node, usize)| {
        missing = missing + node.operand_count() - 1;
        missing == 0
    };
    nodes.iter().rposition(completes_it).unwrap_or(0)
}

/// The direction in which a value is rounded to a whole number.
#[derive(Clone, Copy)]
pub enum Rounding {
    Down,
    Up,
}

impl Rounding {
    /// The nodes that round the value before them: ⌊a⌋ is a // 1, and ⌈a⌉ is (a // -1) · -1.
    pub(super) fn nodes(self) -> Vec<Node> {
        let with = |number: i32, operation| [Node::Number(number.into()), Node::Apply(operation)];
        match self {
            Self::Down => with(1, Operation::FloorDivide).into(),
            Self::Up => [with(-1, Operation::FloorDivide), with(-1, Operation::Multiply)].concat(),
        }
    }
}
