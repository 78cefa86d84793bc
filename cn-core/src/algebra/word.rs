use cn_syntax::Name;
use smallvec::SmallVec;

use super::arena;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Letter {
    Zero = 0,
    One = 1,
    Inverse = 2,
}

/// An exponent: a word over `0`, `1` and `-` without `--`, innermost letter first.
///
/// Equal words have equal bits. A word is cut into *chunks*, each a leading 1 bit and then two bits
/// for each letter. A short word is just its one chunk. A long word has the top bit set, the id of
/// the interned word before its last chunk, and that chunk in the lower half. So adding or removing
/// a last letter takes constant time at any length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Word(u64);

const IS_LONG: u64 = 1 << 63;
/// Of all letters, and of the empty word, only `-` has this bit.
const INVERTED: u64 = Letter::Inverse as u64;
const FIRST_CHUNK_LETTERS: u32 = 31;
const LATER_CHUNK_LETTERS: u32 = 15;
const ASCII: [u8; 4] = *b"01-?";

/// The four letters of each byte of a chunk.
const SPELLED_BYTES: [[u8; 4]; 256] = {
    let mut table = [[0; 4]; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] =
            [ASCII[byte >> 6], ASCII[byte >> 4 & 3], ASCII[byte >> 2 & 3], ASCII[byte & 3]];
        byte += 1;
    }
    table
};

impl Word {
    pub(crate) const EMPTY: Self = Self(1);

    #[inline]
    fn new(before: u32, chunk: u64) -> Self {
        Self(if before == 0 { chunk } else { IS_LONG | u64::from(before) << 32 | chunk })
    }

    #[inline]
    fn is_long(self) -> bool {
        self.0 >= IS_LONG
    }

    /// The id of the word before the last chunk, or 0.
    #[inline]
    fn before(self) -> u32 {
        if self.is_long() { ((self.0 ^ IS_LONG) >> 32) as u32 } else { 0 }
    }

    /// The last chunk. Only that of the empty word has no letter.
    #[inline]
    fn chunk(self) -> u64 {
        if self.is_long() { u64::from(self.0 as u32) } else { self.0 }
    }

    /// The exponent that the syntax has as a name.
    pub(crate) fn of(letters: Name) -> Self {
        Self::parse(letters.as_str().as_bytes())
    }

    pub(crate) fn parse(letters: &[u8]) -> Self {
        letters.iter().fold(Self::EMPTY, |word, letter| {
            word.push(match letter {
                b'0' => Letter::Zero,
                b'1' => Letter::One,
                _ => Letter::Inverse,
            })
        })
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline]
    fn chunk_length(self) -> u32 {
        (self.chunk() | 1).ilog2() / 2
    }

    #[inline]
    pub(crate) fn length(self) -> u32 {
        let before = match self.before() {
            0 => 0,
            id => arena::with(|arena| arena.words.get(id).1),
        };
        before + self.chunk_length()
    }

    #[inline]
    fn earlier_chunks(self) -> Self {
        if self.before() == 0 {
            Self::EMPTY
        } else {
            arena::with(|arena| arena.words.get(self.before()).0)
        }
    }

    #[inline]
    fn is_inverted(self) -> bool {
        self.0 & INVERTED != 0
    }

    /// Whether the word holds a `0` or a `1`.
    pub(crate) fn copies(self) -> bool {
        self.last_copy().is_some()
    }

    /// Adds a letter, by the law `A^-- = A` where it applies.
    #[inline]
    pub(crate) fn push(self, letter: Letter) -> Self {
        if letter == Letter::Inverse && self.is_inverted() {
            self.without_last()
        } else {
            self.push_bits(letter as u64, 1)
        }
    }

    /// Adds the `length` letters that are the lowest of `bits`.
    #[inline]
    fn push_bits(mut self, bits: u64, mut length: u32) -> Self {
        let lowest = |count: u32, bits: u64| bits & ((1 << (2 * count)) - 1);
        let most = if self.is_long() { LATER_CHUNK_LETTERS } else { FIRST_CHUNK_LETTERS };
        let (mut before, mut chunk, mut room) =
            (self.before(), self.chunk(), most - self.chunk_length());
        while length > room {
            length -= room;
            self = Self::new(before, chunk << (2 * room) | lowest(room, bits >> (2 * length)));
            (before, chunk, room) = (self.intern(), 1, LATER_CHUNK_LETTERS);
        }
        Self::new(before, chunk << (2 * length) | lowest(length, bits))
    }

    #[inline(never)]
    fn intern(self) -> u32 {
        arena::with(|arena| arena.words.intern(self, self.before(), self.chunk_length()))
    }

    #[inline]
    fn without_last(self) -> Self {
        if self.chunk() >> 2 > 1 {
            Self::new(self.before(), self.chunk() >> 2)
        } else {
            self.earlier_chunks()
        }
    }

    /// This word and then `outer`.
    #[inline(always)]
    pub(crate) fn then(self, outer: Self) -> Self {
        // Two bits for each letter of a short word. For a long one it is 63, so that nothing fits.
        let shift = (outer.0 | 1).ilog2();
        // Taking 1 off makes room for the leading bit of `outer`.
        let joined = |chunk: u64| ((chunk - 1) << shift) + outer.0;
        let in_the_way = u64::MAX << (63 - shift);
        if self.0 & (in_the_way | INVERTED) == 0 {
            return Self(joined(self.0));
        }
        let last = u64::from(self.0 as u32);
        if self.is_long() && last & (u64::MAX << 31u32.saturating_sub(shift) | INVERTED) == 0 {
            return Self(self.0 ^ last | joined(last));
        }
        self.then_any(outer)
    }

    #[cold]
    #[inline(never)]
    fn then_any(self, outer: Self) -> Self {
        if self.is_empty() {
            return outer;
        }
        if !outer.is_long() && !self.is_inverted() {
            return self.push_bits(outer.0, outer.chunk_length());
        }
        outer.fold_chunks(self, |mut word, chunk| {
            let mut length = chunk.chunk_length();
            if word.is_inverted() && chunk.chunk() >> (2 * length - 2) & 3 == Letter::Inverse as u64
            {
                (word, length) = (word.without_last(), length - 1);
            }
            word.push_bits(chunk.chunk(), length)
        })
    }

    /// Goes through the chunks from the first.
    #[inline]
    fn fold_chunks<T>(self, start: T, mut add: impl FnMut(T, Self) -> T) -> T {
        let earlier = self.earlier_chunks();
        let start = match (earlier.is_empty(), earlier.before()) {
            (true, _) => start,
            (_, 0) => add(start, earlier),
            _ => earlier
                .chunks_from_last()
                .collect::<SmallVec<[Self; 16]>>()
                .into_iter()
                .rev()
                .fold(start, &mut add),
        };
        if self.is_empty() { start } else { add(start, self) }
    }

    #[inline]
    fn chunks_from_last(self) -> impl Iterator<Item = Self> {
        let nonempty = |word: Self| (!word.is_empty()).then_some(word);
        std::iter::successors(nonempty(self), move |word| nonempty(word.earlier_chunks()))
    }

    /// Splits `u0`, `u1`, `u0-` or `u1-` into `u`, the other copy letter, and whether `-` follows.
    #[inline]
    pub(crate) fn last_copy(self) -> Option<(Self, Letter, bool)> {
        let inverted = self.is_inverted();
        let word = if inverted { self.without_last() } else { self };
        let other = if word.0 & 1 == 0 { Letter::One } else { Letter::Zero };
        (!word.is_empty()).then(|| (word.without_last(), other, inverted))
    }

    /// Appends the letters, as ASCII.
    #[inline(always)]
    pub(crate) fn spell_onto(self, text: &mut Vec<u8>) {
        if self.is_long() {
            self.spell_earlier_chunks_onto(text);
        }
        let (length, start) = (self.chunk_length() as usize, text.len());
        let [first, second] = self.letters_on_top();
        text.extend_from_slice(spelled_half(first).as_flattened());
        if length > 16 {
            text.extend_from_slice(spelled_half(second).as_flattened());
        }
        text.truncate(start + length);
    }

    #[inline(never)]
    fn spell_earlier_chunks_onto(self, text: &mut Vec<u8>) {
        const FIRST: usize = FIRST_CHUNK_LETTERS as usize;
        const LATER: usize = LATER_CHUNK_LETTERS as usize;
        arena::with(|arena| {
            let (start, (mut earlier, length)) = (text.len(), arena.words.get(self.before()));
            text.resize(start + length as usize, 0);
            let (first, later) = text[start..].split_at_mut(FIRST);
            for letters in later.as_chunks_mut::<LATER>().0.iter_mut().rev() {
                let spelled = spelled_half(earlier.letters_on_top()[0]);
                letters.copy_from_slice(&spelled.as_flattened()[..LATER]);
                earlier = arena.words.get(earlier.before()).0;
            }
            let spelled = earlier.letters_on_top().map(spelled_half);
            first.copy_from_slice(&spelled.as_flattened().as_flattened()[..FIRST]);
        });
    }

    /// The letters of the last chunk from the highest bit on, in two halves.
    #[inline]
    fn letters_on_top(self) -> [u32; 2] {
        let bits = self.chunk() << 2 << (62 - 2 * self.chunk_length());
        [(bits >> 32) as u32, bits as u32]
    }

    pub(crate) fn spelled(self) -> Vec<u8> {
        let mut text = Vec::new();
        self.spell_onto(&mut text);
        text
    }

    pub(crate) fn to_bits(self) -> [u32; 2] {
        [(self.0 >> 32) as u32, self.0 as u32]
    }

    pub(crate) fn from_bits([high, low]: [u32; 2]) -> Self {
        Self(u64::from(high) << 32 | u64::from(low))
    }
}

#[inline]
fn spelled_half(letters: u32) -> [[u8; 4]; 4] {
    letters.to_be_bytes().map(|byte| SPELLED_BYTES[byte as usize])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::scoped;

    proptest! {
        #[test]
        fn words_behave_like_strings(inner in "[01-]{0,90}", outer in "[01-]{0,3}|[01-]{0,90}") {
            scoped(|| {
                let word = Word::parse(inner.as_bytes()).then(Word::parse(outer.as_bytes()));
                let expected = format!("{inner}{outer}").replace("--", "");
                assert_eq!(word.spelled(), expected.as_bytes());
                assert_eq!(word, Word::parse(expected.as_bytes()));
            });
        }
    }
}
