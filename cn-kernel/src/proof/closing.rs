//! Closes a term of a claim: works out its one normal form, in the real algebra of conditions.
//!
//! The zero of `x` is the atom `x.0`, and one fresh symbol stands for each of its pools. That is
//! enough, since different members of a pool never meet. Without a clash of copies, the partner in
//! an inverse pair is unique too.

use super::forms::{PairFree, Scope};
use super::shape::{Formula, Member, Shape};
use super::{Checked, Checker, Finding, Flaw, Obstacle, require};
use crate::condition::{Atom, Condition, Letter, copies};
use crate::normal_form::{Leaf, are_inverse, lifted, normal_form, simplified};
use crate::term::{Operator, Tail, Term};

impl Checker<'_> {
    /// The normal form of every result that the term has.
    pub(super) fn close(&mut self, term: &Term) -> Checked<Vec<Shape>> {
        let expands = term.has_operator(|it| *it == Operator::Expansion);
        require(!expands, || Obstacle::Flawed(None, Flaw::Expansion))?;
        self.check_forms(term)?;
        let is_strict = self.needed()?.is_strict(term);
        self.either(
            |_| require(is_strict, || Obstacle::Flawed(None, Flaw::NotStrict)),
            |checker| checker.check_total(term, Vec::new()),
        )?;
        let ground = |name: &String| {
            let mut shape = Shape::of_variable(name);
            shape.minus.retain(|_| !self.claim.sucs_only);
            shape.zero = Formula::Constant(Condition::Atom(Atom {
                name: name.clone(),
                index: 0,
                sign: None,
            }));
            (Tail::Variable(name.clone()), shape)
        };
        let mut scope: Scope = self.claim.variables.iter().map(ground).collect();
        let shapes = self.compose(term, &mut scope, &InClaim)?;
        let closed =
            shapes.into_iter().map(|it| InClaim.for_copy(it, self)).collect::<Checked<Vec<_>>>()?;
        self.note(Finding::Closed(term.clone(), closed.clone()));
        Ok(closed)
    }
}

struct InClaim;

impl PairFree for InClaim {
    /// Brings the conditions into normal form, and drops the inverse pairs.
    fn for_copy(&self, shape: Shape, checker: &mut Checker) -> Checked<Shape> {
        checker.spend(
            shape.size().saturating_mul(shape.minus.len().saturating_add(shape.size() / 8)),
        )?;
        let evaluate = |pool: &[Member]| pool.iter().map(evaluated).collect::<Checked<Vec<_>>>();
        let (mut plus, mut minus) = (evaluate(&shape.plus)?, evaluate(&shape.minus)?);
        let zero = finished(&shape.zero)?;
        let all: Vec<Leaf> =
            plus.iter().chain(&minus).flat_map(|it| &it.1).chain(&zero).cloned().collect();
        require_unique_exponents(&all)?;
        plus.retain(|(_, member)| {
            let partner = minus.iter().position(|(_, other)| are_inverse(member, other));
            partner.map(|place| minus.remove(place)).is_none()
        });
        let [plus, minus] = [plus, minus].map(|pool| pool.into_iter().map(|it| it.0).collect());
        Ok(Shape { plus, minus, zero: constant(&zero) }.sorted())
    }

    /// A search may keep a pair here, so there must be none.
    fn for_marked_argument(&self, shape: Shape, checker: &mut Checker) -> Checked<Shape> {
        let members = shape.minus.len();
        let dropped = self.for_copy(shape, checker)?;
        require(dropped.minus.len() == members, || Obstacle::Flawed(None, Flaw::MayHoldPair))?;
        Ok(dropped)
    }
}

/// The member in normal form, and its leaves.
fn evaluated(member: &Member) -> Checked<(Member, Vec<Leaf>)> {
    Ok(match member {
        Member::Single(formula) => {
            let leaves = finished(formula)?;
            (Member::Single(constant(&leaves)), leaves)
        }
        Member::Family(name, pool, exponent) => {
            let fresh = Condition::Variable(format!("{pool:?}({name})"));
            (member.clone(), normal_form(&fresh.raised(exponent)))
        }
    })
}

/// The normal form of a constructor's condition.
fn finished(formula: &Formula) -> Checked<Vec<Leaf>> {
    let mut leaves = lifted(product_of(formula)?);
    require(!leaves.is_empty(), || Obstacle::Flawed(None, Flaw::IllFormed))?;
    leaves.sort();
    Ok(leaves)
}

fn product_of(formula: &Formula) -> Checked<Vec<Leaf>> {
    let leaves = unsimplified(formula)?;
    require_unique_exponents(&leaves)?;
    Ok(simplified(leaves))
}

fn unsimplified(formula: &Formula) -> Checked<Vec<Leaf>> {
    Ok(match formula {
        Formula::Variable(name) => normal_form(&Condition::Variable(name.clone())),
        Formula::Constant(condition) => lifted(normal_form(condition)),
        Formula::ZeroOf(_) => return Err(Obstacle::Malformed),
        Formula::Product(factors) => {
            factors.iter().map(unsimplified).collect::<Checked<Vec<_>>>()?.concat()
        }
        Formula::Bracket(inner) => {
            let deeper = |leaf: Leaf| Leaf { depth: leaf.depth.strict_add(1), ..leaf };
            unsimplified(inner)?.into_iter().map(deeper).collect()
        }
        Formula::Raised(base, exponent) => {
            let inner = if copies(exponent) { product_of(base)? } else { unsimplified(base)? };
            inner.iter().map(|it| it.raised(exponent)).collect()
        }
        Formula::Finished(inner) => finished(inner)?,
    })
}

/// No copy exponent of a symbol may begin another.
fn require_unique_exponents(leaves: &[Leaf]) -> Checked {
    let copy_exponent = |leaf: &Leaf| {
        Vec::from_iter(leaf.exponent.iter().copied().filter(|&it| it != Letter::Inverse))
    };
    let mut all: Vec<_> = leaves.iter().map(|leaf| (&leaf.symbol, copy_exponent(leaf))).collect();
    all.sort();
    let clash =
        all.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[1].1.starts_with(&pair[0].1));
    require(!clash, || Obstacle::Flawed(None, Flaw::IllFormed))
}

/// Equal sorted leaves give equal constants, and different ones different constants.
fn constant(leaves: &[Leaf]) -> Formula {
    Formula::Constant(Condition::product(leaves.iter().map(|leaf| {
        (0..leaf.depth).fold(leaf.symbol.clone().raised(&leaf.exponent), |it, _| it.bracketed())
    })))
}
