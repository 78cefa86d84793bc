//! Terms and conditions. An item keeps them in one flat list, children before parents, so that
//! dropping or scanning a deep term needs no recursion.

use std::fmt;

use smallvec::SmallVec;

use crate::{Item, Name, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// The node's place in [`Item::nodes`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An atomic condition such as `x.3` or `x.2+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub name: Name,
    pub index: u32,
    pub sign: Option<Sign>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sign {
    Plus,
    Minus,
}

impl fmt::Display for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let sign = match self.sign {
            None => "",
            Some(Sign::Plus) => "+",
            Some(Sign::Minus) => "-",
        };
        write!(formatter, "{}.{}{sign}", self.name, self.index)
    }
}

/// The constructors of a ground number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Sucs(u32),
    /// `s` and `a`, from the top.
    Letters(Name),
}

/// Exponents are words over `0`, `1` and `-`, innermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    ConditionVariable(Name),
    Atom(Atom),
    Neutral,
    Product,
    Bracket,
    /// A condition in parentheses.
    Group,
    /// A condition under an exponent.
    Raised(Name),

    /// A number variable, a `let`, or `_`.
    Variable(Name),
    Ground(Name, Shape),
    /// Children: the condition.
    Zero,
    /// Children: the condition and the number. `copy` is the exponent in `(A suc)^1 a`.
    Suc {
        copy: Option<Name>,
    },
    /// Children: both conditions and the number.
    Ann {
        copy: Option<Name>,
    },
    /// `A => a`
    Expansion,
    /// `i!a`
    Selection(u32),
    /// A number under a copy exponent.
    Copy(Name),
    /// A term in parentheses.
    Parenthesized,
    Tuple,
    /// A call, prefix or infix.
    Call(Name),
}

impl NodeKind {
    pub fn is_condition(self) -> bool {
        matches!(
            self,
            Self::ConditionVariable(_)
                | Self::Atom(_)
                | Self::Neutral
                | Self::Product
                | Self::Bracket
                | Self::Group
                | Self::Raised(_)
        )
    }

    pub fn is_constructor(self) -> bool {
        matches!(self, Self::Zero | Self::Suc { .. } | Self::Ann { .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NodeData {
    pub kind: NodeKind,
    pub span: Span,
    pub token: Span,
    /// The node itself, at a root.
    pub parent: NodeId,
    pub first_descendant: NodeId,
}

/// A term or condition of an item.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) item: &'a Item,
    pub(crate) id: NodeId,
}

impl<'a> Node<'a> {
    fn data(self) -> &'a NodeData {
        &self.item.nodes[self.id.index()]
    }

    pub fn id(self) -> NodeId {
        self.id
    }

    pub fn item(self) -> &'a Item {
        self.item
    }

    pub fn kind(self) -> NodeKind {
        self.data().kind
    }

    pub fn span(self) -> Span {
        self.data().span
    }

    /// The node's own token: its name, operator, exponent, constructor or opening bracket.
    pub fn token(self) -> Span {
        self.data().token
    }

    pub fn text(self) -> &'a str {
        self.item.slice(self.span())
    }

    pub fn parent(self) -> Option<Self> {
        let parent = self.data().parent;
        (parent != self.id).then(|| self.item.node(parent))
    }

    /// This node, its parent, and so on to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    pub fn children(self) -> SmallVec<[Self; 3]> {
        let mut children = SmallVec::new();
        let mut end = self.id.0;
        while end > self.data().first_descendant.0 {
            let child = self.item.node(NodeId(end - 1));
            end = child.data().first_descendant.0;
            children.push(child);
        }
        children.reverse();
        children
    }

    /// The last child: the operand of an exponent, a bracket or a constructor.
    ///
    /// # Panics
    /// On a node without children.
    pub fn operand(self) -> Self {
        assert!(self.data().first_descendant < self.id, "a leaf has no operand");
        self.item.node(NodeId(self.id.0 - 1))
    }

    /// Every node of this subtree, children before parents and leaves in source order.
    pub fn subtree(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        (self.data().first_descendant.0..self.id.0 + 1).map(move |id| self.item.node(NodeId(id)))
    }

    pub fn contains(self, other: Self) -> bool {
        (self.data().first_descendant..=self.id).contains(&other.id)
    }

    pub fn without_parentheses(mut self) -> Self {
        while matches!(self.kind(), NodeKind::Parenthesized | NodeKind::Group) {
            self = self.operand();
        }
        self
    }

    /// The whole condition that this part of a condition belongs to.
    pub fn whole_condition(self) -> Option<Self> {
        self.ancestors().take_while(|node| node.kind().is_condition()).last()
    }
}
