//! Between leaves and the kernel's plain conditions.

use cn_kernel as kernel;
use cn_syntax::{Atom, Name, Sign};

use super::condition::{Condition, DeepLeaf, Leaf, Placed};
use super::packing::{Packing, Piece};
use super::symbol::Symbol;
use super::word::Word;
use crate::meter;

/// An exponent in ASCII.
pub(crate) fn spelled(exponent: &[kernel::Letter]) -> impl Iterator<Item = u8> {
    exponent.iter().map(|letter| match letter {
        kernel::Letter::Zero => b'0',
        kernel::Letter::One => b'1',
        kernel::Letter::Inverse => b'-',
    })
}

pub(crate) fn plain_exponent(letters: &[u8]) -> Vec<kernel::Letter> {
    let letter = |letter: &u8| match letter {
        b'0' => kernel::Letter::Zero,
        b'1' => kernel::Letter::One,
        _ => kernel::Letter::Inverse,
    };
    letters.iter().map(letter).collect()
}

pub(crate) fn written_sign(sign: kernel::Sign) -> Sign {
    if sign == kernel::Sign::Plus { Sign::Plus } else { Sign::Minus }
}

pub(crate) fn plain_atom(Atom { name, index, sign }: Atom) -> kernel::Condition {
    let sign =
        sign.map(|it| if it == Sign::Plus { kernel::Sign::Plus } else { kernel::Sign::Minus });
    kernel::Condition::Atom(kernel::Atom { name: name.to_string(), index, sign })
}

/// Its leaves as they are, of which none has cancelled or merged.
pub(crate) fn leaves_of(condition: &kernel::Condition) -> Vec<DeepLeaf> {
    let mut leaves: Vec<DeepLeaf> = condition.operands().iter().flat_map(leaves_of).collect();
    let bare = |symbol| DeepLeaf { depth: 0, leaf: Leaf::bare(symbol) };
    match condition {
        kernel::Condition::Variable(name) => leaves.push(bare(Symbol::variable(Name::new(name)))),
        kernel::Condition::Atom(kernel::Atom { name, index, sign }) => {
            let (name, sign) = (Name::new(name), sign.map(written_sign));
            leaves.push(bare(Symbol::atom(Atom { name, index: *index, sign })))
        }
        kernel::Condition::Bracket(_) => leaves.iter_mut().for_each(|it| it.depth += 1),
        kernel::Condition::Raised(_, exponent) => {
            let word = Word::parse(&Vec::from_iter(spelled(exponent)));
            leaves.iter_mut().for_each(|it| it.leaf = it.leaf.raised(word))
        }
        kernel::Condition::Neutral | kernel::Condition::Product(_) => {}
    }
    meter::work(4 + leaves.len());
    leaves
}

impl Leaf {
    pub(crate) fn plain(self) -> kernel::Condition {
        let symbol = match self.symbol.spelled() {
            (name, None) => kernel::Condition::Variable(name.to_string()),
            (name, Some((index, sign))) => plain_atom(Atom { name, index, sign }),
        };
        symbol.raised(&plain_exponent(&self.word.spelled()))
    }
}

impl Condition {
    /// What a constructor with this plain condition holds.
    pub(crate) fn of_plain(condition: &kernel::Condition) -> Self {
        Placed::of(&mut leaves_of(condition)).condition
    }

    /// As it is printed under `depth` outer brackets.
    pub(crate) fn plain(&self, depth: u32, limit: u32) -> kernel::Condition {
        self.plain_in_order(&self.leaves_in_natural_order(), depth, limit)
    }

    /// The same with its leaves in another order, which must still go by depth.
    pub(crate) fn plain_in_order(
        &self,
        leaves: &[DeepLeaf],
        depth: u32,
        limit: u32,
    ) -> kernel::Condition {
        meter::work(8 * leaves.len());
        let (mut factors, mut outer) = (Vec::new(), Vec::new());
        for piece in Packing::of(self, limit).pieces(depth) {
            match piece {
                Piece::Leaf(index) => factors.push(leaves[index].leaf.plain()),
                Piece::Open => outer.push(std::mem::take(&mut factors)),
                Piece::Close => {
                    let inner = std::mem::replace(&mut factors, outer.pop().unwrap_or_default());
                    factors.push(kernel::Condition::product(inner).bracketed());
                }
            }
        }
        kernel::Condition::product(factors)
    }
}
