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
/// Equal words have equal bits. The last letters are inline, and those before them are interned in
/// whole chunks, so adding or removing a last letter takes constant time at any length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Word(u64);

const CHUNK_LETTERS: u32 = 15;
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
    fn new(before: u32, chunk: u32) -> Self {
        Self(u64::from(before) << 32 | u64::from(chunk))
    }

    /// The id of the word before the last chunk, or 0.
    #[inline]
    fn before(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The last letters: a leading 1 bit, and then two bits for each. Only the empty word has none.
    #[inline]
    fn chunk(self) -> u32 {
        self.0 as u32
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
        self.chunk() == 1
    }

    #[inline]
    fn chunk_length(self) -> u32 {
        self.chunk().ilog2() / 2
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
        self.chunk() & 3 == Letter::Inverse as u32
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
            self.push_bits(letter as u32, 1)
        }
    }

    #[inline]
    fn push_bits(self, bits: u32, length: u32) -> Self {
        let room = CHUNK_LETTERS - self.chunk_length();
        if length <= room {
            return Self::new(self.before(), self.chunk() << (2 * length) | bits);
        }
        let over = 2 * (length - room);
        let full = Self::new(self.before(), self.chunk() << (2 * room) | bits >> over);
        Self::new(full.intern(), 1 << over | bits & ((1 << over) - 1))
    }

    #[inline(never)]
    fn intern(self) -> u32 {
        let length = self.length();
        arena::with(|arena| arena.words.intern((self, length)))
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
    #[inline]
    pub(crate) fn then(self, outer: Self) -> Self {
        if self.is_empty() {
            outer
        } else if outer.before() == 0 && !self.is_inverted() {
            let length = outer.chunk_length();
            self.push_bits(outer.chunk() ^ 1 << (2 * length), length)
        } else {
            self.then_any(outer)
        }
    }

    #[inline(never)]
    fn then_any(self, outer: Self) -> Self {
        outer.fold_chunks(self, |mut word, chunk| {
            let mut length = chunk.chunk_length();
            if word.is_inverted() && chunk.chunk() >> (2 * length - 2) & 3 == Letter::Inverse as u32
            {
                (word, length) = (word.without_last(), length - 1);
            }
            word.push_bits(chunk.chunk() & ((1 << (2 * length)) - 1), length)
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
        let other = if word.chunk() & 1 == 0 { Letter::One } else { Letter::Zero };
        (!word.is_empty()).then(|| (word.without_last(), other, inverted))
    }

    /// Appends the letters, as ASCII.
    #[inline]
    pub(crate) fn spell_onto(self, text: &mut Vec<u8>) {
        if self.before() != 0 {
            self.spell_earlier_chunks_onto(text);
        }
        let end = text.len() + self.chunk_length() as usize;
        text.extend_from_slice(self.spelled_chunk().as_flattened());
        text.truncate(end);
    }

    fn spell_earlier_chunks_onto(self, text: &mut Vec<u8>) {
        const LETTERS: usize = CHUNK_LETTERS as usize;
        arena::with(|arena| {
            let (start, mut id) = (text.len(), self.before());
            text.resize(start + arena.words.get(id).1 as usize, 0);
            for letters in text[start..].as_chunks_mut::<LETTERS>().0.iter_mut().rev() {
                let (earlier, _) = arena.words.get(id);
                letters.copy_from_slice(&earlier.spelled_chunk().as_flattened()[..LETTERS]);
                id = earlier.before();
            }
        });
    }

    /// The letters of the last chunk, and some padding.
    #[inline]
    fn spelled_chunk(self) -> [[u8; 4]; 4] {
        let first_letter_on_top =
            (u64::from(self.chunk()) << (32 - 2 * self.chunk_length())) as u32;
        first_letter_on_top.to_be_bytes().map(|byte| SPELLED_BYTES[byte as usize])
    }

    pub(crate) fn spelled(self) -> Vec<u8> {
        let mut text = Vec::new();
        self.spell_onto(&mut text);
        text
    }

    pub(crate) fn to_bits(self) -> [u32; 2] {
        [self.before(), self.chunk()]
    }

    pub(crate) fn from_bits([before, chunk]: [u32; 2]) -> Self {
        Self::new(before, chunk)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::scoped;

    proptest! {
        #[test]
        fn words_behave_like_strings(inner in "[01-]{0,70}", outer in "[01-]{0,70}") {
            scoped(|| {
                let word = Word::parse(inner.as_bytes()).then(Word::parse(outer.as_bytes()));
                let expected = format!("{inner}{outer}").replace("--", "");
                assert_eq!(word.spelled(), expected.as_bytes());
                assert_eq!(word, Word::parse(expected.as_bytes()));
            });
        }
    }
}
