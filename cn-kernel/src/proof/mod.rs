//! The check of a proof that a claim holds for all ground arguments.
//!
//! A [`Proof`] is a list of guesses. [`check_proof`] believes none of them, and checks each that it
//! needs against the rules. The manual's page on proofs explains the methods.
//!
//! | File | Checks |
//! |---|---|
//! | `claims.rs` | which facts make up the proof of which claim |
//! | `contracts.rs`, `counts.rs` | where a function has results, and their plain values |
//! | `descent.rs` | that every way ends |
//! | `forms.rs`, `closing.rs`, `shape.rs` | that all results have one closed form |
//! | `simulation.rs` | that one term can do all that another does |
//! | `needed.rs` | the side condition of the last two |
//! | `elimination.rs`, `polynomial.rs` | inequalities between whole numbers |

mod claims;
mod closing;
mod contracts;
mod counts;
mod descent;
mod elimination;
mod forms;
mod needed;
mod outcome;
mod polynomial;
mod program;
mod shape;
mod simulation;

pub use claims::{Claim, Statement};
pub use contracts::{Component, Contract, Fact, Value};
pub use descent::{Change, Counted, Edge};
pub use forms::Form;
pub use outcome::{Finding, Flaw, Obstacle};
pub use polynomial::Polynomial;
pub use program::{Function, Program, RuleId};
pub use shape::{Formula, Member, Pool, Shape};
pub use simulation::Pairing;

/// The guesses from which a claim is to follow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    /// At most one for each function and choice of arguments without anns.
    pub contracts: Vec<Contract>,
    /// Sums of counts that descend.
    pub sums: Vec<Vec<Counted>>,
    /// At most one for each function.
    pub forms: Vec<Form>,
    /// Functions that simulate others.
    pub pairings: Vec<Pairing>,
}

/// Is told of each piece of work, and says whether the check may go on.
pub type Fuel<'a> = &'a mut dyn FnMut(usize) -> bool;

/// Accepts the claim, with the facts that it was found to rest on, or says what stands in the way.
///
/// The program must have passed the static checks of the language: its left sides are linear, its
/// variables bound and its terms well-typed.
pub fn check_proof(
    program: &Program,
    claim: &Claim,
    proof: &Proof,
    fuel: Fuel,
) -> Result<Vec<Finding>, Obstacle> {
    let mut checker = Checker { program, claim, proof, fuel, findings: Vec::new() };
    checker.check_claim()?;
    Ok(checker.findings)
}

type Checked<T = ()> = Result<T, Obstacle>;

struct Checker<'a> {
    program: &'a Program,
    claim: &'a Claim,
    proof: &'a Proof,
    fuel: Fuel<'a>,
    findings: Vec<Finding>,
}

impl Checker<'_> {
    fn spend(&mut self, work: usize) -> Checked {
        require((self.fuel)(work), || Obstacle::OutOfFuel)
    }

    fn note(&mut self, finding: Finding) {
        if !self.findings.contains(&finding) {
            self.findings.push(finding);
        }
    }

    /// One of two checks is enough.
    fn either(
        &mut self,
        first: impl FnOnce(&mut Self) -> Checked,
        second: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        let known = self.findings.len();
        let Err(against_first) = first(self) else { return Ok(()) };
        self.findings.truncate(known);
        second(self)
            .map_err(|against_second| Obstacle::Neither([against_first, against_second].into()))
    }
}

fn require(holds: bool, obstacle: impl FnOnce() -> Obstacle) -> Checked {
    if holds { Ok(()) } else { Err(obstacle()) }
}
