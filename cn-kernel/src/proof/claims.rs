//! Claims, and what has to be checked for each.

use super::counts::{Case, Counting, Counts, plain_values};
use super::elimination::follows;
use super::polynomial::Polynomial;
use super::program::{function, reachable_rules};
use super::shape::{Member, Pool, Shape};
use super::{Checked, Checker, Finding, Flaw, Obstacle, require};
use crate::condition::Condition;
use crate::rule::Substitution;
use crate::term::{Operator, Tail, Term};

/// A statement about all ground numbers that meet the preconditions.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The free number variables.
    pub variables: Vec<String>,
    /// Each is at least 0. Unknown i is the plain value of variable i.
    pub preconditions: Vec<Polynomial>,
    /// Whether the variables stand only for numbers without anns.
    pub sucs_only: bool,
    /// What is claimed.
    pub statement: Statement,
}

/// What a claim says. A function is given as its call on the variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Statement {
    /// No term is stuck, and each polynomial is at least 0. Unknown i is the plain value of term i.
    Values(Vec<Term>, Vec<Polynomial>),
    /// Every way ends.
    Terminates(Term),
    /// Every way ends in a result.
    Total(Term),
    /// `direct f`
    Direct(Term),
    /// `confluent f`
    Confluent(Term),
    /// `a == b`
    Equal([Term; 2]),
    /// `a != b`
    Different([Term; 2]),
    /// `a ~> b`
    Reaches([Term; 2]),
    /// `algo f <= algo g`
    Included([Term; 2]),
    /// `algo f == algo g`
    SameAlgorithm([Term; 2]),
}

impl Checker<'_> {
    pub(super) fn check_claim(&mut self) -> Checked {
        match &self.claim.statement {
            Statement::Values(terms, goals) => self.check_values(terms, goals),
            Statement::Terminates(term) => self.check_terminates(term),
            Statement::Total(term) => self.check_total(term, Vec::new()),
            Statement::Direct(call) => {
                self.check_copies_nothing(&[call])?;
                self.check_terminates(call)
            }
            Statement::Confluent(call) => {
                let side = self.side(call)?;
                self.close(&side)?;
                self.check_terminates(&side)
            }
            Statement::Equal(sides) => self.compare(sides, |a, b| a == b),
            Statement::Different(sides) => {
                self.compare(sides, |a, b| a.iter().zip(b).any(|(a, b)| a.zero != b.zero))
            }
            Statement::Reaches([a, b]) => {
                let [a, b] = [self.side(a)?, self.side(b)?];
                self.check_total(&b, Vec::new())?;
                self.check_terminates(&a)?;
                self.check_included(&b, &a)
            }
            Statement::Included([f, g]) | Statement::SameAlgorithm([f, g]) => {
                let [f, g] = [self.side(f)?, self.side(g)?];
                self.check_included(&f, &g)?;
                if matches!(self.claim.statement, Statement::SameAlgorithm(_)) {
                    self.check_included(&g, &f)?;
                }
                self.check_terminates(&f)?;
                self.check_terminates(&g)
            }
        }
    }

    /// A side of a claim that speaks of conditions, with a call on variables replaced by its right
    /// side for as long as that is the only thing that can happen to it.
    fn side(&mut self, written: &Term) -> Checked<Term> {
        require(!matches!(written.tail, Tail::Condition(_)), || {
            Obstacle::Flawed(None, Flaw::OnConditions)
        })?;
        let rules = reachable_rules(self.program, &[written])?;
        let texts =
            rules.into_iter().map(|(id, rule)| (Some(id), &rule.right)).chain([(None, written)]);
        for (id, text) in texts {
            let is_of_variable = |part: &&Condition| match part {
                Condition::Atom(atom) => self.claim.variables.contains(&atom.name),
                _ => false,
            };
            let parts = text.condition_parts();
            require(!parts.iter().any(is_of_variable), || {
                Obstacle::Flawed(id, Flaw::AtomOfVariable)
            })?;
            self.spend(parts.len().saturating_add(8))?;
        }

        let is_variable =
            |it: &Term| it.constructors.is_empty() && matches!(it.tail, Tail::Variable(_));
        let (mut term, mut unfolded) = (written.clone(), Vec::new());
        while let Tail::Operation(Operator::Call(name), arguments) = &term.tail
            && term.constructors.is_empty()
            && !unfolded.contains(name)
            && let [rule] = &function(self.program, name)?.rules[..]
            && arguments.iter().chain(&rule.patterns).all(is_variable)
        {
            unfolded.push(name.clone());
            let named = rule.patterns.iter().zip(arguments);
            let numbers =
                named.filter_map(|(it, value)| Some((it.variable()?.clone(), value.clone())));
            term = Substitution { numbers: numbers.collect(), ..Default::default() }
                .applied_to(&rule.right);
        }
        if term != *written {
            self.note(Finding::Unfolded(written.clone(), term.clone()));
        }
        Ok(term)
    }

    /// Two total terms have one result each, and that is their closed form.
    fn compare(&mut self, [a, b]: &[Term; 2], holds: fn(&[Shape], &[Shape]) -> bool) -> Checked {
        let sides = [self.side(a)?, self.side(b)?];
        sides.iter().try_for_each(|side| self.check_total(side, Vec::new()))?;
        let forms = [self.close(&sides[0])?, self.close(&sides[1])?];
        require(holds(&forms[0], &forms[1]), || Obstacle::ClosedForms(forms.into()))
    }

    /// Checks that every result of `term` is one of `other`.
    fn check_included(&mut self, term: &Term, other: &Term) -> Checked {
        self.either(
            |checker| checker.check_simulation(term, other),
            |checker| {
                let forms = [checker.close(term)?, checker.close(other)?];
                // Where a form has more in minus than in plus it is no number, so `term` has no
                // result.
                let assumed = forms[0].iter().map(|shape| checker.plain_value(shape)).collect();
                require(forms[0] == forms[1], || Obstacle::ClosedForms(forms.into()))?;
                checker.check_total(other, assumed)
            },
        )
    }

    /// The size of plus less the size of minus.
    fn plain_value(&self, closed: &Shape) -> Polynomial {
        let size = |pool: &[Member]| {
            let sizes = pool.iter().map(|member| match member {
                Member::Single(_) => Polynomial::constant(1),
                Member::Family(name, pool, _) => {
                    let place = self.claim.variables.iter().take_while(|it| *it != name).count();
                    let Counts { sucs, anns } = self.counts_of_variable(place);
                    if *pool == Pool::Plus { sucs.plus(&anns) } else { anns }
                }
            });
            sizes.fold(Polynomial::constant(0), |sum, size| sum.plus(&size))
        };
        size(&closed.plus).minus(&size(&closed.minus))
    }

    fn counts_of_variable(&self, place: usize) -> Counts {
        let anns = Polynomial::unknown(place.strict_add(self.claim.variables.len()));
        let anns = if self.claim.sucs_only { Polynomial::constant(0) } else { anns };
        Counts { sucs: Polynomial::unknown(place), anns }
    }

    fn check_terminates(&mut self, term: &Term) -> Checked {
        let is_known_total = self.findings.contains(&Finding::Total(term.clone(), Vec::new()));
        if is_known_total {
            return Ok(());
        }
        self.either(|it| it.check_blind_descent(term), |it| it.check_total(term, Vec::new()))
    }

    /// Checks that the term is total where the preconditions hold and `assumed` are at least 0.
    pub(super) fn check_total(&mut self, term: &Term, mut assumed: Vec<Polynomial>) -> Checked {
        assumed.retain(|it| it.terms().any(|(_, coefficient)| coefficient < 0));
        self.count_total_terms(std::slice::from_ref(term), &assumed)?;
        self.note(Finding::Total(term.clone(), assumed));
        Ok(())
    }

    fn check_values(&mut self, terms: &[Term], goals: &[Polynomial]) -> Checked {
        let (cases, contracts) = self.count_total_terms(terms, &[])?;
        for case in cases {
            require(case.results.iter().all(|it| it.len() == 1), || Obstacle::Malformed)?;
            let values = plain_values(&case.results.concat());
            for goal in goals {
                let holds = follows(&case.hypotheses, &goal.substituted(&values), self.fuel)?;
                require(holds, || Obstacle::ValuesDoNotFollow(contracts.clone()))?;
            }
        }
        Ok(())
    }

    /// Gives the counts of the terms in each case, and the contracts that they rest on.
    fn count_total_terms(
        &mut self,
        terms: &[Term],
        assumed: &[Polynomial],
    ) -> Checked<(Vec<Case>, Vec<usize>)> {
        let Claim { variables, preconditions, .. } = self.claim;
        let counts: Vec<Counts> =
            (0..variables.len()).map(|it| self.counts_of_variable(it)).collect();
        let preconditions = preconditions.iter().map(|it| it.substituted(&plain_values(&counts)));
        let mut cases =
            vec![Case::assuming(preconditions.chain(assumed.iter().cloned()).collect())];
        let mut counting = Counting {
            variables: variables.iter().cloned().zip(counts).collect(),
            unknowns: variables.len().saturating_mul(2),
            ..Counting::default()
        };
        for term in terms {
            require(!matches!(term.tail, Tail::Condition(_)), || {
                Obstacle::Flawed(None, Flaw::OnConditions)
            })?;
            cases = self.count(term, cases, &mut counting)?;
        }
        Ok((cases, self.check_contracts(counting.used)?))
    }
}
