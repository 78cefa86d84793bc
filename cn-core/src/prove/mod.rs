//! Guesses proofs. A guess may be wrong: only the kernel's acceptance makes a claim proved.
//!
//! The guesser starts from the empty proof. Each time the kernel refuses, it names an obstacle,
//! such as "there is no contract for `-`" or "this rule does not keep that bound". The guesser
//! adds, weakens or removes one guess, and asks again, until it has no answer to the obstacle.

mod contracts;
mod fitting;
mod forms;
mod pairings;
mod runs_on_counts;
mod sums;

use std::collections::{BTreeSet, HashMap};

use cn_kernel::proof::{
    Claim, Contract, Fact, Finding, Flaw, Obstacle, Program, Proof, check_proof,
};
pub(crate) use contracts::guess_contracts;
pub(crate) use runs_on_counts::Runs;

use crate::meter::{Budgeted, Meter};

/// The last proof that was tried, and what the kernel made of it.
pub(crate) struct Attempt {
    pub proof: Proof,
    pub outcome: Result<Vec<Finding>, Obstacle>,
}

/// Call it inside `with_kernel_stack`.
pub(crate) fn attempt(program: &Program, claim: &Claim, meter: &mut Meter) -> Budgeted<Attempt> {
    let mut guesser = Guesser {
        program,
        claim,
        proof: Proof::default(),
        runs: Runs::new(program),
        other_contracts: HashMap::new(),
        formless: BTreeSet::new(),
        has_pairings: false,
        meter,
    };
    loop {
        match guesser.check()? {
            Ok(findings) => return guesser.trimmed(&findings),
            Err(obstacle) if guesser.mend(&obstacle)? => {}
            refused => return Ok(Attempt { proof: guesser.proof, outcome: refused }),
        }
    }
}

struct Guesser<'a> {
    program: &'a Program,
    claim: &'a Claim,
    proof: Proof,
    runs: Runs<'a>,
    /// For each contract of the proof, those with other domains that are still to be tried.
    other_contracts: HashMap<usize, Vec<Contract>>,
    /// The functions for which no form could be guessed.
    formless: BTreeSet<String>,
    has_pairings: bool,
    meter: &'a mut Meter,
}

/// Runs a check of the kernel on the meter's budget.
fn on_budget<T>(
    meter: &mut Meter,
    check: impl FnOnce(&mut dyn FnMut(usize) -> bool) -> T,
) -> Budgeted<T> {
    let mut spent = Ok(());
    let outcome = check(&mut |work| {
        spent = spent.and_then(|()| meter.spend(work.min(1 << 40)));
        spent.is_ok()
    });
    spent.map(|()| outcome)
}

impl Guesser<'_> {
    fn check(&mut self) -> Budgeted<Result<Vec<Finding>, Obstacle>> {
        let rules: usize = self.program.values().map(|it| it.rules.len()).sum();
        self.meter.spend(200 + 50 * rules)?;
        on_budget(self.meter, |fuel| check_proof(self.program, self.claim, &self.proof, fuel))
    }

    /// Changes the proof in answer to the obstacle, and says whether it could.
    fn mend(&mut self, obstacle: &Obstacle) -> Budgeted<bool> {
        Ok(match obstacle {
            Obstacle::Neither(both) => self.mend(&both[0])? || self.mend(&both[1])?,
            Obstacle::NoContract(function, ann_free) => self.add_contract(function, ann_free)?,
            Obstacle::Uncovered(contract, _) => self.try_other_domain(*contract),
            Obstacle::OutsideDomain(rule, _, callee) => {
                self.try_other_domain(*callee)
                    || rule.as_ref().is_some_and(|it| self.try_other_domain_of(&it.0))
            }
            Obstacle::FactFails(_, contract, fact) => {
                self.give_up_fact(*contract, *fact).map(|()| true)?
            }
            Obstacle::NoDescent(edges) => {
                let arity = edges.iter().map(|it| self.program[&it.rule.0].arity).max();
                let sum = sums::descending(edges, arity.unwrap_or(0), self.meter)?;
                sum.map(|sum| self.proof.sums.push(sum)).is_some()
                    || edges.iter().any(|it| !it.is_blind() && self.try_other_domain_of(&it.rule.0))
            }
            Obstacle::NoForm(function) => self.add_form(function)?,
            Obstacle::Unmarked(function, argument) => {
                let form = self.proof.forms.iter_mut().find(|it| it.function == *function);
                form.is_some_and(|form| !std::mem::replace(&mut form.marked[*argument], true))
            }
            Obstacle::Unrelated if !std::mem::replace(&mut self.has_pairings, true) => {
                self.proof.pairings = pairings::candidates(self.program, self.meter)?;
                true
            }
            Obstacle::Pairing(index, cause) => self.mend_pairing(*index, cause).map(|()| true)?,
            _ => false,
        })
    }

    fn add_contract(&mut self, function: &str, ann_free: &[bool]) -> Budgeted<bool> {
        let mut guesses = guess_contracts(&mut self.runs, function, ann_free, self.meter)?;
        self.proof.contracts.push(guesses[0].clone());
        // If all fail, the best comes back, so that the obstacle that is reported is its own.
        if guesses.len() > 1 {
            guesses[1..].reverse();
            self.other_contracts.insert(self.proof.contracts.len() - 1, guesses);
        }
        Ok(true)
    }

    fn try_other_domain(&mut self, index: usize) -> bool {
        let other = self.other_contracts.get_mut(&index).and_then(Vec::pop);
        other.map(|other| self.proof.contracts[index] = other).is_some()
    }

    fn try_other_domain_of(&mut self, function: &str) -> bool {
        (0..self.proof.contracts.len())
            .any(|it| self.proof.contracts[it].function == function && self.try_other_domain(it))
    }

    fn give_up_fact(&mut self, index: usize, fact: Fact) -> Budgeted<()> {
        let contract = &mut self.proof.contracts[index];
        match fact {
            Fact::NoAnns(component) => contract.components[component].has_no_anns = false,
            Fact::Bound(place) => _ = contract.bounds.remove(place),
            Fact::Value(component) => {
                contract.components[component].value = None;
                contracts::add_bounds(contract, component, &mut self.runs, self.meter)?;
            }
        }
        Ok(())
    }

    fn add_form(&mut self, function: &str) -> Budgeted<bool> {
        if !self.formless.insert(function.to_owned()) {
            return Ok(false);
        }
        let form = forms::guess_form(self.program, function, self.meter)?;
        Ok(form.map(|form| self.proof.forms.push(form)).is_some())
    }

    /// Tries the next partner for a rule, then equal forms in place of paired rules, and at last
    /// does without the pairing.
    fn mend_pairing(&mut self, index: usize, cause: &Obstacle) -> Budgeted<()> {
        let pairing = &mut self.proof.pairings[index];
        match cause {
            Obstacle::Flawed(Some(rule), Flaw::Unpaired) => {
                pairings::try_next_partner(self.program, pairing, rule.1)
            }
            _ if pairing.rules.is_some() => pairing.rules = None,
            _ if self.mend(cause)? => {}
            _ => _ = self.proof.pairings.remove(index),
        }
        Ok(())
    }

    /// Leaves out the guesses that the proof can do without, and has it checked once more.
    fn trimmed(mut self, findings: &[Finding]) -> Budgeted<Attempt> {
        keep_only_used(&mut self.proof, findings);
        self.proof.contracts.iter_mut().for_each(|contract| contract.is_general = true);
        for index in (0..self.proof.contracts.len()).rev() {
            let all = &self.proof.contracts;
            if all.iter().filter(|it| it.function == all[index].function).count() > 1 {
                self.simplify(|proof| _ = proof.contracts.remove(index))?;
            }
        }
        for index in 0..self.proof.contracts.len() {
            // Bounds may need each other, and nothing else need them.
            if self.proof.contracts[index].bounds.len() > 1 {
                self.simplify(|proof| proof.contracts[index].bounds.clear())?;
            }
            for place in (0..self.proof.contracts[index].bounds.len()).rev() {
                self.simplify(|proof| _ = proof.contracts[index].bounds.remove(place))?;
            }
        }
        let outcome = self.check()?;
        Ok(Attempt { proof: self.proof, outcome })
    }

    /// Makes the change if the proof survives it.
    fn simplify(&mut self, change: impl FnOnce(&mut Proof)) -> Budgeted<()> {
        let before = self.proof.clone();
        change(&mut self.proof);
        if self.check()?.is_err() {
            self.proof = before;
        }
        Ok(())
    }
}

fn keep_only_used(Proof { contracts, sums, forms, pairings }: &mut Proof, findings: &[Finding]) {
    fn keep<T>(all: &mut Vec<T>, findings: &[Finding], names: fn(&Finding, usize) -> bool) {
        let mut places = 0..;
        all.retain(|_| {
            places.next().is_some_and(|place| findings.iter().any(|it| names(it, place)))
        });
    }
    keep(contracts, findings, |it, place| matches!(it, Finding::Contract(it, _) if *it == place));
    keep(sums, findings, |it, place| matches!(it, Finding::Descent { sum, .. } if *sum == place));
    keep(forms, findings, |it, place| matches!(it, Finding::Form(it, _) if *it == place));
    keep(pairings, findings, |it, place| *it == Finding::Pairing(place));
}

/// Names for a function's arguments. None is a function's, so no rule has their atoms.
pub(crate) fn parameters(arity: usize, is_function: impl Fn(&str) -> bool) -> Vec<String> {
    let numbered = (5..).map(|index| format!("x{index}"));
    let names = ["x", "y", "z", "w"].map(String::from).into_iter().chain(numbered);
    names.filter(|name| !is_function(name)).take(arity).collect()
}
