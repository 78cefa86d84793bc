//! Well-formedness: unique copy exponents, and no constructor with the condition `I`.

use std::cmp::Ordering;

use cn_syntax::deeper;

use super::Tail;
use super::members::Members;
use super::value::{OpenTerm, Value};
use crate::algebra::{Condition, Symbol};
use crate::meter::{Budgeted, Meter, Metered};

#[derive(Clone)]
pub(crate) enum Fault {
    Neutral,
    /// Two occurrences of a symbol, and the first copy exponent is a prefix of the second.
    Clash {
        symbol: Symbol,
        exponents: [String; 2],
    },
    /// On the way, the first of these had both of the others as inverse partners.
    RivalPartners([Condition; 3]),
}

/// One occurrence of a symbol. Its copy exponent is packed with one bit for each letter, the first
/// letter in the highest bit.
#[derive(Clone, Copy)]
struct Occurrence {
    symbol: Symbol,
    head: u64,
    length: u32,
    /// Where the letters past the first 64 start in `Occurrences::rests`.
    rest: u32,
}

/// Every occurrence of a symbol in a term.
#[derive(Default)]
pub(crate) struct Occurrences {
    all: Metered<Occurrence>,
    rests: Metered<u64>,
    has_neutral: bool,
    is_direct: bool,
    letters: Vec<u8>,
}

impl Occurrences {
    /// A direct result may hold a condition that equals `I` and is not yet written so.
    pub(crate) fn of(value: &Value, is_direct: bool, meter: &mut Meter) -> Budgeted<Self> {
        let mut occurrences = Self { is_direct, ..Self::default() };
        occurrences.add_value(value, &[], meter)?;
        Ok(occurrences)
    }

    fn add_value(&mut self, value: &Value, outer: &[u8], meter: &mut Meter) -> Budgeted<()> {
        meter.spend(8)?;
        match value {
            Value::Number(number) => {
                self.all.reserve(number.suc_count() + 2 * number.ann_count() + 1);
                self.add_members(number.sucs(), outer, meter)?;
                self.add_members(number.anns(), outer, meter)?;
                match &number.tail {
                    Tail::Zero(condition) => self.add_constructor(condition, &[], outer, meter),
                    Tail::Open(term) => deeper(|| self.add_term(term, outer, meter)),
                }
            }
            Value::Tuple(components) => {
                components.iter().try_for_each(|it| self.add_value(it, outer, meter))
            }
            Value::Condition(placed) => self.add_leaves(&placed.condition, &[], outer, meter),
            Value::Thunk(_) | Value::Moved => Ok(()),
        }
    }

    fn add_term(&mut self, term: &OpenTerm, outer: &[u8], meter: &mut Meter) -> Budgeted<()> {
        match term {
            OpenTerm::Variable(name) => {
                self.letters = outer.to_vec();
                self.add_spelled(Symbol::variable(*name), meter)
            }
            OpenTerm::Copy(word, operand) => {
                let mut exponent = Metered::from(word.spelled());
                exponent.extend_from_slice(outer);
                meter.spend(exponent.len() / 16)?;
                self.add_value(&operand[0], &exponent, meter)
            }
            _ => {
                term.operands().iter().try_for_each(|operand| self.add_value(operand, outer, meter))
            }
        }
    }

    fn add_members(
        &mut self,
        mut members: Members,
        outer: &[u8],
        meter: &mut Meter,
    ) -> Budgeted<()> {
        while let Some(member) = members.next() {
            self.add_constructor(&member.condition, member.copy, outer, meter)?;
        }
        Ok(())
    }

    #[inline]
    fn add_constructor(
        &mut self,
        condition: &Condition,
        copy: &[u8],
        outer: &[u8],
        meter: &mut Meter,
    ) -> Budgeted<()> {
        self.has_neutral |= condition.is_neutral()
            || (self.is_direct
                && condition.leaf_count() > 1
                && condition.normal_form().condition.is_neutral());
        self.add_leaves(condition, copy, outer, meter)
    }

    #[inline]
    fn add_leaves(
        &mut self,
        condition: &Condition,
        copy: &[u8],
        outer: &[u8],
        meter: &mut Meter,
    ) -> Budgeted<()> {
        condition.leaves().try_for_each(|it| {
            self.letters.clear();
            it.leaf.word.spell_onto(&mut self.letters);
            if self.letters.contains(&b'-') {
                self.letters.retain(|&letter| letter != b'-');
            }
            self.letters.extend_from_slice(copy);
            self.letters.extend_from_slice(outer);
            self.add_spelled(it.leaf.symbol, meter)
        })
    }

    /// Adds an occurrence whose copy exponent is in `letters`.
    #[inline]
    fn add_spelled(&mut self, symbol: Symbol, meter: &mut Meter) -> Budgeted<()> {
        let length = self.letters.len();
        self.letters.extend_from_slice(&[0; 8]);
        let eights = &self.letters.as_chunks::<8>().0[..length.div_ceil(8)];
        let mut packed = eights.chunks(8).map(pack);
        let head = packed.next().unwrap_or(0);
        self.all.push(Occurrence {
            symbol,
            head,
            length: length as u32,
            rest: self.rests.len() as u32,
        });
        packed.for_each(|bits| self.rests.push(bits));
        meter.spend(2 + length / 32)
    }

    pub(crate) fn fault(mut self) -> Option<Fault> {
        if self.has_neutral { Some(Fault::Neutral) } else { self.clash() }
    }

    fn clash(&mut self) -> Option<Fault> {
        let rests = &*self.rests;
        // Sorted like words in a dictionary, a prefix comes right before one of its extensions.
        self.all.sort_unstable_by(|a, b| {
            let key = |it: &Occurrence| u128::from(it.symbol.bits()) << 64 | u128::from(it.head);
            key(a).cmp(&key(b)).then_with(|| a.compare_rest(b, rests))
        });
        let [first, second] = self
            .all
            .windows(2)
            .map(|pair| [pair[0], pair[1]])
            .find(|[a, b]| a.symbol == b.symbol && a.is_prefix_of(b, rests))?;
        Some(Fault::Clash {
            symbol: first.symbol,
            exponents: [first, second].map(|it| it.spelled(rests)),
        })
    }
}

/// Packs up to 64 letters. The multiplication gathers the low bit of each of eight bytes.
#[inline]
fn pack(eights: &[[u8; 8]]) -> u64 {
    eights.iter().zip((0..8).rev()).fold(0, |bits, (letters, place)| {
        let low_bits = u64::from_le_bytes(*letters) & 0x0101_0101_0101_0101;
        bits | (low_bits.wrapping_mul(0x8040_2010_0804_0201) >> 56) << (8 * place)
    })
}

impl Occurrence {
    fn rest<'a>(&self, rests: &'a [u64]) -> &'a [u64] {
        &rests[self.rest as usize..][..(self.length as usize).saturating_sub(1) / 64]
    }

    fn blocks(&self, rests: &[u64]) -> impl Iterator<Item = u64> {
        std::iter::once(self.head).chain(self.rest(rests).iter().copied())
    }

    fn compare_rest(&self, other: &Self, rests: &[u64]) -> Ordering {
        self.rest(rests).cmp(other.rest(rests)).then(self.length.cmp(&other.length))
    }

    #[inline]
    fn is_prefix_of(&self, other: &Self, rests: &[u64]) -> bool {
        let mut left = self.length;
        self.length <= other.length
            && self.blocks(rests).zip(other.blocks(rests)).all(|(a, b)| {
                let letters = left.min(64);
                left -= letters;
                (a ^ b).leading_zeros() >= letters
            })
    }

    fn spelled(&self, rests: &[u64]) -> String {
        let mut letters: String = self.blocks(rests).map(|bits| format!("{bits:064b}")).collect();
        letters.truncate(self.length as usize);
        letters
    }
}
