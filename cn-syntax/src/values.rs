//! Comparisons of plain values, as claims and as preconditions.

use crate::{Claim, NodeId};

/// `2 * |x| + 1 <= |y|`: two sums of products of whole numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValueComparison {
    /// The products before the relation.
    pub left: Vec<Vec<Factor>>,
    /// The products after it.
    pub right: Vec<Vec<Factor>>,
    /// Whether the relation is `==`, and not `<=`.
    pub equal: bool,
}

/// A whole number in a [`ValueComparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    /// A number that is written out.
    Integer(u64),
    /// `|t|`: the number of sucs of this term's one result.
    PlainValue(NodeId),
}

impl ValueComparison {
    /// The terms between its bars, from the left.
    pub fn terms(&self) -> impl Iterator<Item = NodeId> {
        self.left.iter().chain(&self.right).flatten().filter_map(|factor| match factor {
            Factor::PlainValue(term) => Some(*term),
            Factor::Integer(_) => None,
        })
    }

    pub(crate) fn as_claim(&self) -> Claim {
        let only = |sum: &[Vec<Factor>]| match sum {
            [product] if product.len() == 1 => Some(product[0]),
            _ => None,
        };
        match (only(&self.left), only(&self.right)) {
            (Some(Factor::PlainValue(term)), Some(Factor::Integer(value))) if self.equal => {
                Claim::PlainValue { term, value }
            }
            _ => Claim::Values,
        }
    }
}

/// The comparisons of one claim.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Values {
    pub claimed: Option<ValueComparison>,
    pub preconditions: Vec<ValueComparison>,
}

impl Values {
    /// `None` if there are none, so that other items stay small.
    pub(crate) fn boxed(self) -> Option<Box<Self>> {
        (self != Self::default()).then(|| Box::new(self))
    }
}
