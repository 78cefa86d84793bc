//! Measures a run against its budget.
//!
//! Values never leave the thread that made them, so work and memory are counted per thread, where
//! they happen, and the evaluator only has to look at the counters.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use crate::budget::{Budget, Cancel, Interrupted};

/// The outcome of work that spends from a budget.
pub(crate) type Budgeted<T> = Result<T, Interrupted>;

thread_local! {
    static WORK: Cell<u64> = const { Cell::new(0) };
    static BYTES: Cell<usize> = const { Cell::new(0) };
}

const WORK_BETWEEN_CHECKS: u64 = 8192;

#[inline]
pub(crate) fn work(units: usize) {
    WORK.set(WORK.get() + units as u64);
}

#[inline]
pub(crate) fn allocate(bytes: usize) {
    BYTES.set(BYTES.get().wrapping_add(bytes));
}

#[inline]
pub(crate) fn release(bytes: usize) {
    BYTES.set(BYTES.get().wrapping_sub(bytes));
}

pub(crate) struct Meter {
    pub budget: Budget,
    pub steps: u64,
    cancel: Cancel,
    work_before: u64,
    bytes_before: usize,
    next_check: u64,
}

impl Meter {
    pub(crate) fn new(budget: Budget, cancel: &Cancel) -> Self {
        let (work_before, bytes_before) = (WORK.get(), BYTES.get());
        Self { budget, steps: 0, cancel: cancel.clone(), work_before, bytes_before, next_check: 0 }
    }

    /// A meter that starts afresh, and allows at most this much work.
    pub(crate) fn fresh(&self, work: u64) -> Self {
        Self::new(self.budget.with_work_at_most(work), &self.cancel)
    }

    /// The work that this thread has done, which only grows.
    pub(crate) fn work_of_thread() -> u64 {
        WORK.get()
    }

    /// Counts rule applications.
    #[inline]
    pub(crate) fn step(&mut self, steps: usize, units: usize) -> Budgeted<()> {
        self.steps += steps as u64;
        if self.steps > self.budget.steps {
            return Err(Interrupted::Steps { steps: self.budget.steps });
        }
        self.spend(units)
    }

    #[inline]
    pub(crate) fn spend(&mut self, units: usize) -> Budgeted<()> {
        work(units);
        if WORK.get() < self.next_check { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Budgeted<()> {
        if self.cancel.is_cancelled() {
            return Err(Interrupted::Cancelled);
        }
        let grown = BYTES.get().wrapping_sub(self.bytes_before) as isize;
        if usize::try_from(grown).is_ok_and(|grown| grown > self.budget.bytes) {
            return Err(Interrupted::Memory { megabytes: self.budget.bytes >> 20 });
        }
        if WORK.get() - self.work_before > self.budget.work {
            return Err(if self.steps == 0 {
                Interrupted::ResultSize
            } else {
                Interrupted::Effort { steps: self.steps }
            });
        }
        self.next_check = WORK.get() + WORK_BETWEEN_CHECKS;
        Ok(())
    }
}

/// A field that counts `BYTES` of memory against the budget for as long as its owner lives.
pub(crate) struct Charge<const BYTES: usize>(());

impl<const N: usize> Default for Charge<N> {
    #[inline]
    fn default() -> Self {
        allocate(N);
        Self(())
    }
}

impl<const N: usize> Clone for Charge<N> {
    #[inline]
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<const N: usize> Drop for Charge<N> {
    #[inline]
    fn drop(&mut self) {
        release(N);
    }
}

/// A vector whose capacity counts as memory.
pub(crate) struct Metered<T>(Vec<T>);

impl<T> Metered<T> {
    /// A value that is converted only here, such as a leaf, goes straight from the processor's
    /// registers to its place.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: impl Into<T>) {
        if self.0.len() == self.0.capacity() {
            self.grow_and_push(value);
        } else {
            self.0.push(value.into());
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, value: impl Into<T>) {
        self.grow(1);
        self.0.push(value.into());
    }

    #[inline]
    pub(crate) fn reserve(&mut self, additional: usize) {
        if self.0.capacity() - self.0.len() < additional {
            self.grow(additional);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, additional: usize) {
        let before = self.0.capacity();
        if before == 0 {
            self.0 = Vec::with_capacity(additional.max(4));
        } else {
            self.0.reserve(additional);
        }
        allocate((self.0.capacity() - before) * size_of::<T>());
    }

    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.0.capacity()
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    #[inline]
    pub(crate) fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    #[inline]
    pub(crate) fn append(&mut self, other: &mut Self) {
        self.reserve(other.len());
        self.0.append(&mut other.0);
    }

    pub(crate) fn extend_from_slice(&mut self, other: &[T])
    where
        T: Clone,
    {
        self.reserve(other.len());
        self.0.extend_from_slice(other);
    }

    #[inline]
    pub(crate) fn pop_if(&mut self, test: impl FnOnce(&mut T) -> bool) -> Option<T> {
        self.0.pop_if(test)
    }

    pub(crate) fn split_off(&mut self, at: usize) -> Vec<T> {
        self.0.drain(at..).collect()
    }
}

impl<T> Default for Metered<T> {
    #[inline]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> From<Vec<T>> for Metered<T> {
    #[inline]
    fn from(values: Vec<T>) -> Self {
        allocate(values.capacity() * size_of::<T>());
        Self(values)
    }
}

impl<T: Clone> Clone for Metered<T> {
    #[inline]
    fn clone(&self) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        work(self.len());
        self.0.clone().into()
    }
}

impl<T> Drop for Metered<T> {
    #[inline]
    fn drop(&mut self) {
        release(self.0.capacity() * size_of::<T>());
    }
}

impl<T> Deref for Metered<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Metered<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
