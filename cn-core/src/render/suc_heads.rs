//! The start of a printed suc, such as `(x.12`. A large result has few different ones, so each is
//! spelled once and then copied.

use super::notation::Notation;
use crate::algebra::Symbol;

const KEPT: usize = 64;
/// A copy of a fixed length needs no call.
const LONGEST: usize = 16;

#[derive(Clone, Copy)]
struct Head {
    symbol: Symbol,
    length: usize,
    padded: [u8; LONGEST],
}

pub(super) struct SucHeads([Option<Head>; KEPT]);

impl Default for SucHeads {
    fn default() -> Self {
        Self([None; KEPT])
    }
}

impl SucHeads {
    /// In ASCII.
    #[inline(always)]
    pub(super) fn write(&mut self, symbol: Symbol, text: &mut Vec<u8>) {
        let place = (symbol.index() as usize).wrapping_add(7 * symbol.family() as usize) % KEPT;
        match &self.0[place] {
            Some(head) if head.symbol == symbol => {
                let end = text.len() + head.length;
                text.extend_from_slice(&head.padded);
                text.truncate(end);
            }
            _ => self.0[place] = spell(symbol, text),
        }
    }
}

/// Writes the head, and gives it if it is short enough to keep.
#[inline(never)]
fn spell(symbol: Symbol, text: &mut Vec<u8>) -> Option<Head> {
    let start = text.len();
    text.push(b'(');
    match symbol.spelled() {
        (name, None) => Notation::Ascii.write_name(name, text),
        (name, Some((index, sign))) => Notation::Ascii.write_atom(name, index, sign, text),
    }
    let (length, mut padded) = (text.len() - start, [0; LONGEST]);
    padded.get_mut(..length)?.copy_from_slice(&text[start..]);
    Some(Head { symbol, length, padded })
}
