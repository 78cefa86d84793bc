//! Terms and conditions. An item keeps them in one flat list, children before parents, so that
//! dropping or scanning a deep term needs no recursion.

use std::fmt;

use smallvec::SmallVec;

use crate::{Item, Name, Span};

/// Identifies a node within its item. [`Item::node`] looks it up.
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
    /// The name or operator before the dot.
    pub name: Name,
    /// The number after the dot.
    pub index: u32,
    /// The sign after the number, if there is one.
    pub sign: Option<Sign>,
}

/// The sign of an [`Atom`]. It tells apart the two conditions of an `ann`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sign {
    /// `+`
    Plus,
    /// `-`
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
    /// `x[3]`: this many sucs on a zero.
    Sucs(u32),
    /// `x[sas]`: an `s` for each suc and an `a` for each ann, the outermost first.
    Letters(Name),
}

/// What a [`Node`] is. The variants up to `Raised` are conditions, and the others are terms.
///
/// Exponents are words over `0`, `1` and `-`, innermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// `X`
    ConditionVariable(Name),
    /// `x.3`
    Atom(Atom),
    /// `I`
    Neutral,
    /// `A B`. Children: two or more factors.
    Product,
    /// `<A>`. Children: the condition.
    Bracket,
    /// A condition in parentheses.
    Group,
    /// A condition under an exponent.
    Raised(Name),

    /// A number variable that no `where` binds, a `let`, or `_`.
    Variable(Name),
    /// `x[3]` or `x[sas]`: a ground number, with the name of its atoms.
    Ground(Name, Shape),
    /// `A 0`. Children: the condition.
    Zero,
    /// `(A suc)a`. Children: the condition and the number.
    Suc {
        /// The exponent in `(A suc)^1 a`.
        copy: Option<Name>,
    },
    /// `(A, B ann)a`. Children: both conditions and the number.
    Ann {
        /// The exponent in `(A, B ann)^1 a`.
        copy: Option<Name>,
    },
    /// `A => a`. Children: the condition and the number.
    Expansion,
    /// `i!a`: component `i` of a tuple, counted from 1. Children: the tuple.
    Selection(u32),
    /// A number under a copy exponent.
    Copy(Name),
    /// A term in parentheses.
    Parenthesized,
    /// `(a, b)`. Children: two or more components.
    Tuple,
    /// `f(a, b)` or `a + b`. Children: the arguments.
    Call(Name),
    /// `a where v = b`. Children: the body, and one or more bindings.
    Where,
    /// `(v, w) = b` in a `where`. Children: one or more binders, and the term. It is no term
    /// itself.
    Binding,
    /// A name that a binding introduces, or `_`. It is no term itself.
    Binder {
        /// The name.
        name: Name,
        /// A binder of the same name that is still in scope here.
        hides: Option<NodeId>,
    },
    /// A use of a name that a `where` binds.
    Bound {
        /// The name.
        name: Name,
        /// The [`Binder`](Self::Binder) that introduces it.
        binder: NodeId,
    },
}

impl NodeKind {
    /// Whether this is a condition, and not a term.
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

    /// Whether this is a zero, a suc or an ann.
    pub fn is_constructor(self) -> bool {
        matches!(self, Self::Zero | Self::Suc { .. } | Self::Ann { .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NodeData {
    pub kind: NodeKind,
    pub span: Span,
    pub token: Span,
    /// At a root, this is the node's own id.
    pub parent: NodeId,
    pub first_descendant: NodeId,
}

/// A term or condition of an item. It is a handle, and cheap to copy.
///
/// ```
/// use cn_syntax::{File, Name, NodeKind};
///
/// let file = File::parse("#eval f((X suc)x, y)");
/// let call = file.items()[0].sides().next().unwrap();
/// assert_eq!(call.kind(), NodeKind::Call(Name::new("f")));
///
/// let suc = call.children()[0];
/// assert_eq!((suc.text(), suc.operand().text()), ("(X suc)x", "x"));
/// assert_eq!(suc.parent().unwrap().id(), call.id());
///
/// let all: Vec<&str> = call.subtree().map(|node| node.text()).collect();
/// assert_eq!(all, ["X", "x", "(X suc)x", "y", "f((X suc)x, y)"]);
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) item: &'a Item,
    pub(crate) id: NodeId,
}

impl<'a> Node<'a> {
    fn data(self) -> &'a NodeData {
        &self.item.nodes[self.id.index()]
    }

    /// The node's id within its item.
    pub fn id(self) -> NodeId {
        self.id
    }

    /// The item that the node is part of.
    pub fn item(self) -> &'a Item {
        self.item
    }

    /// What the node is.
    pub fn kind(self) -> NodeKind {
        self.data().kind
    }

    /// Where the node is in its item, with all its children.
    pub fn span(self) -> Span {
        self.data().span
    }

    /// The node's own token: its name, operator, exponent, constructor or opening bracket.
    pub fn token(self) -> Span {
        self.data().token
    }

    /// The node as it is written, with all its children.
    pub fn text(self) -> &'a str {
        self.item.slice(self.span())
    }

    /// The node directly around this one. A whole side has none.
    pub fn parent(self) -> Option<Self> {
        let parent = self.data().parent;
        (parent != self.id).then(|| self.item.node(parent))
    }

    /// This node, its parent, and so on to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// The nodes directly inside this one, in the order of the text.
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

    /// Whether `other`, a node of the same item, is this node or inside it.
    pub fn contains(self, other: Self) -> bool {
        (self.data().first_descendant..=self.id).contains(&other.id)
    }

    /// The node inside any parentheses that this node consists of: `x` for `((x))`.
    pub fn without_parentheses(mut self) -> Self {
        while matches!(self.kind(), NodeKind::Parenthesized | NodeKind::Group) {
            self = self.operand();
        }
        self
    }

    /// The largest condition that this node is part of. `None` for a term.
    pub fn whole_condition(self) -> Option<Self> {
        self.ancestors().take_while(|node| node.kind().is_condition()).last()
    }
}
