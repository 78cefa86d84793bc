//! What the check of a proof reports. Nothing here is trusted: it serves explanations, and tells
//! the guesser what to try next.

use super::contracts::Fact;
use super::descent::Edge;
use super::polynomial::Polynomial;
use super::program::RuleId;
use super::shape::Shape;
use crate::term::Term;

/// Something that has been checked. Numbers are places in the lists of the proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// A call, and the term that the only rules of its functions make of it.
    Unfolded(Term, Term),
    /// These rules can apply in the domain of this contract. They cover it, and keep the contract.
    Contract(usize, Vec<usize>),
    /// No call on a cycle among the functions raises the sum, and these rules have one that lowers
    /// it.
    Descent {
        /// The sum.
        sum: usize,
        /// The functions that call each other.
        functions: Vec<String>,
        /// The rules with a call that lowers it.
        lowered: Vec<RuleId>,
        /// Whether every one of those calls lowers it.
        all: bool,
        /// Whether this speaks of all calls. Otherwise only of those within the contracts' domains.
        is_blind: bool,
    },
    /// The term is total where the preconditions hold and these further polynomials are at least 0.
    /// With n variables, unknown i counts the sucs of variable i, and unknown n + i its anns.
    Total(Term, Vec<Polynomial>),
    /// The term terminates, whatever its calls give.
    Terminates(Term),
    /// Both sides of each rule have this form, which comes to the given shapes there.
    Form(usize, Vec<Vec<Shape>>),
    /// Every result of the term has this normal form.
    Closed(Term, Vec<Shape>),
    /// This pairing holds.
    Pairing(usize),
    /// Every result of the first term is one of the second.
    Simulated(Term, Term),
    /// No rule that is reached makes a copy.
    CopiesNothing,
    /// The second condition of an ann only ever becomes the second condition of an ann.
    KeepsSigns,
}

/// Why a proof is not accepted. A missing rule means the claim's own text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Obstacle {
    /// The fuel has run out.
    OutOfFuel,
    /// A closed form has grown too large.
    TooLarge,
    /// A part of the proof or the claim does not fit the program, as in its number of arguments.
    Malformed,
    /// Why each of two methods fails.
    Neither(Box<[Self; 2]>),
    /// There is no contract for this function, with no anns in these arguments.
    NoContract(String, Vec<bool>),
    /// No rule matches arguments in this contract's domain that have these numbers of sucs and
    /// anns.
    Uncovered(usize, Vec<[usize; 2]>),
    /// This call may lie outside the domain of this contract.
    OutsideDomain(Option<RuleId>, Box<Term>, usize),
    /// The rule may not keep this fact of this contract.
    FactFails(RuleId, usize, Fact),
    /// No sum descends along these calls, which form cycles.
    NoDescent(Vec<Edge>),
    /// The comparison does not follow from these contracts.
    ValuesDoNotFollow(Vec<usize>),
    /// There is no form for this function.
    NoForm(String),
    /// The form of this function has to mark this argument.
    Unmarked(String, usize),
    /// A method cannot deal with this rule.
    Flawed(Option<RuleId>, Flaw),
    /// The closed forms are not as the claim needs them.
    ClosedForms(Box<[Vec<Shape>; 2]>),
    /// The terms do not agree, even with the listed pairings.
    Unrelated,
    /// This pairing fails.
    Pairing(usize, Box<Self>),
}

/// What keeps a method from dealing with a rule or a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// `=>` stands before a tuple.
    ExpandsTuple,
    /// It has `=>`.
    Expansion,
    /// It has a bracket pattern.
    BracketPattern,
    /// It has a selection, or a call in an argument that is not needed.
    NotStrict,
    /// A condition holds both atoms and variables.
    MixedCondition,
    /// Its two sides have different forms.
    ChangesForm,
    /// What it copies, or passes to a marked argument, may hold an inverse pair.
    MayHoldPair,
    /// Copies clash, or a condition is `I`.
    IllFormed,
    /// An atom is named after a variable of the claim.
    AtomOfVariable,
    /// It makes a copy.
    Copies,
    /// It does not keep signs.
    MixesSigns,
    /// The rule that it is paired with has other patterns, or an unrelated right side.
    Unpaired,
    /// The claim is about conditions.
    OnConditions,
}
