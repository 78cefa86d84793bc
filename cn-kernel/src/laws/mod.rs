//! The laws of the paper, under their names.

pub(crate) mod conditions;
pub(crate) mod exchange;
pub(crate) mod numbers;

/// One kind of law. Those written with `=` hold in both directions, and those with `->` are used
/// from left to right only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// `A B = B A`. Any other step may use it too.
    Commutativity,
    /// `(A B) C = A (B C)`. Any other step may use it too.
    Associativity,
    /// `A I = A`, `<I> = I`, and `I` under any exponent is `I`.
    NeutralElement,
    /// `A^-- = A`
    DoubleInverse,
    /// `(A B)^e = A^e B^e` and `<A>^e = <A^e>`. If `e` copies, nothing below may cancel or merge.
    Distribution,
    /// `<A> <B> = <A B>`
    Joining,
    /// `A^0 A^1- -> I` and `A^1 A^0- -> I`
    Cancel,
    /// `A^0 A^1 -> A` and `A^0- A^1- -> A^-`
    Merge,
    /// `A -> A^0 A^1`
    Split,
    /// `A 0 -> <A> 0`, and likewise for the conditions of a suc or an ann.
    Wrapping,
    /// `<A> 0 -> A 0`, and likewise.
    Unwrapping,
    /// One of the five exchange laws.
    Exchange(Exchange),
    /// `((A suc)a)^e = (A^e suc)a^e`, and likewise for a zero, an ann and a tuple. The number may
    /// hold no inverse pair.
    Copy,
    /// `i!(a1, …, an) -> ai`
    TupleSelection,
    /// `A => B 0 -> <A B> 0`, and the two laws for a suc and an ann.
    CopyExpansion,
    /// `(A, B ann)a -> a`, if `A B^- = I`.
    InversionSimplification,
    /// `b where v = a` becomes `b`, with `a` put in for `v`.
    Sharing,
}

/// The exchange laws, in the order of the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exchange {
    /// `(A suc)(B suc)a = (B suc)(A suc)a`
    Sucs,
    /// `(A0, A1 ann)(B suc)a = (B suc)(A0, A1 ann)a`
    AnnAndSuc,
    /// `(A0, A1 ann)(B0, B1 ann)a = (B0, B1 ann)(A0, A1 ann)a`
    Anns,
    /// `(A0, A1 ann)(B0, B1 ann)a = (A0, B1 ann)(B0, A1 ann)a`
    SecondConditions,
    /// `(A suc)(B0, B1 ann)a = (B0 suc)(A, B1 ann)a`
    FirstConditions,
}
