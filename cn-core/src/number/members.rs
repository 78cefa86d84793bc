//! Reads a pool from the top, without applying its pending copy exponents. They come as letters
//! beside each member.

use std::borrow::Cow;

use super::pool::Pool;
use super::segments::{RopeShape, Segment};
use crate::algebra::{Condition, Leaf, Symbol, Word};

pub(crate) struct Member<'a> {
    pub condition: Cow<'a, Condition>,
    /// The letters that still have to go onto each leaf.
    pub copy: &'a [u8],
}

impl<'a> From<&'a Condition> for Member<'a> {
    fn from(condition: &'a Condition) -> Self {
        Self { condition: Cow::Borrowed(condition), copy: &[] }
    }
}

impl Member<'_> {
    pub(crate) fn to_condition(&self) -> Condition {
        self.condition.raised(Word::parse(self.copy))
    }
}

enum Stretch<'a> {
    Members(&'a [Condition]),
    Ground(Symbol, u32),
}

pub(crate) struct Members<'a> {
    stretch: Stretch<'a>,
    /// The segments still to be read, each with the length of the exponent around it.
    waiting: Vec<(&'a Segment, usize)>,
    /// The current exponent is the last `length` bytes, so that inner letters can go in front.
    letters: Vec<u8>,
    length: usize,
    spelled: Vec<u8>,
}

impl<'a> Members<'a> {
    pub(crate) fn of(pool: Option<&'a Pool>) -> Self {
        Self {
            stretch: Stretch::Members(pool.map_or(&[], |pool| &pool.top)),
            waiting: pool.map_or(Vec::new(), |pool| {
                pool.segments.iter().map(|segment| (segment, 0)).collect()
            }),
            letters: Vec::new(),
            length: 0,
            spelled: Vec::new(),
        }
    }

    /// The next member's condition without its pending copies.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> Option<Cow<'a, Condition>> {
        loop {
            match self.stretch {
                Stretch::Members([.., top]) => return Some(Cow::Borrowed(top)),
                Stretch::Ground(atom, index @ 1..) => {
                    return Some(Cow::Owned(Condition::Leaf(Leaf::bare(atom.with_index(index)))));
                }
                _ => self.open_next_segment()?,
            }
        }
    }

    #[inline(always)]
    pub(crate) fn next(&mut self) -> Option<Member<'_>> {
        let condition = self.peek()?;
        match &mut self.stretch {
            Stretch::Members(members) => *members = &members[..members.len() - 1],
            Stretch::Ground(_, index) => *index -= 1,
        }
        Some(Member { condition, copy: &self.letters[self.letters.len() - self.length..] })
    }

    pub(crate) fn conditions(mut self) -> impl Iterator<Item = Condition> + 'a {
        std::iter::from_fn(move || self.next().map(|member| member.to_condition()))
    }

    #[inline(never)]
    fn open_next_segment(&mut self) -> Option<()> {
        let (segment, outer) = self.waiting.pop()?;
        self.spelled.clear();
        segment.copy.spell_onto(&mut self.spelled);
        self.length = outer + self.spelled.len();
        if self.letters.len() < self.length {
            self.letters.splice(0..0, std::iter::repeat_n(0, self.length));
        }
        let start = self.letters.len() - self.length;
        self.letters[start..start + self.spelled.len()].copy_from_slice(&self.spelled);
        match &segment.rope.shape {
            RopeShape::Members(members) => {
                self.stretch = Stretch::Members(&members[..segment.length])
            }
            RopeShape::Ground(atom) => self.stretch = Stretch::Ground(*atom, segment.length as u32),
            RopeShape::Join(halves) => {
                self.waiting.extend(halves.iter().map(|half| (half, self.length)))
            }
        }
        Some(())
    }
}
