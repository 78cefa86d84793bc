//! Enumerates every way in which a rule can match its arguments.

use crate::algebra::Condition;
use crate::machine::Chooser;

/// Goes through every sequence of choices, as an odometer goes through numbers. Each choice is a
/// wheel. What a match asks next depends on its earlier choices, so wheels are added as it asks.
pub(crate) struct Odometer<'a> {
    /// Each choice, with its number of options.
    wheels: Vec<(usize, usize)>,
    read: usize,
    /// Unless this is empty, a match has to take one of these.
    wanted: &'a [Condition],
    took_wanted: bool,
}

impl<'a> Odometer<'a> {
    pub(super) fn taking(wanted: &'a [Condition]) -> Self {
        Self { wheels: Vec::new(), read: 0, wanted, took_wanted: false }
    }

    pub(crate) fn is_wanted(&self) -> bool {
        self.took_wanted || self.wanted.is_empty()
    }

    pub(crate) fn choices(&self) -> Vec<usize> {
        self.wheels.iter().map(|wheel| wheel.0).collect()
    }

    /// Turns to the next sequence, or to the first again and says so with `false`.
    pub(super) fn turn(&mut self) -> bool {
        self.took_wanted = false;
        self.wheels.truncate(std::mem::take(&mut self.read));
        while let Some((choice, options)) = self.wheels.pop() {
            if choice + 1 < options {
                self.wheels.push((choice + 1, options));
                return true;
            }
        }
        false
    }
}

impl Chooser for Odometer<'_> {
    fn took(&mut self, condition: &Condition) {
        self.took_wanted |= self.wanted.contains(condition);
    }

    fn choose(&mut self, options: usize) -> usize {
        if self.read == self.wheels.len() {
            self.wheels.push((0, options));
        }
        self.read += 1;
        self.wheels[self.read - 1].0
    }
}
