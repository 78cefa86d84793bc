//! Spoils the steps of random traces in every way and at every place.

use std::cell::Cell;
use std::collections::BTreeMap;

use cn_kernel::{Condition, Constructor, Law, Letter, Tail, Term};

use super::replay::{Because, LAWS, ReadStep};
use super::seeds;
use super::traces::replayed;
use crate::model::random;

/// One version of the term for each call of `spoil` that gives something.
fn at_each_place(term: &Term, spoil: &dyn Fn(Term, &dyn Fn() -> bool) -> Term) -> Vec<Term> {
    let version = |wanted: usize| {
        let seen = Cell::new(0);
        let is_wanted = || seen.replace(seen.get() + 1) == wanted;
        let spoiled = term.clone().rewritten(&|it| spoil(it, &is_wanted));
        (wanted < seen.get()).then_some(spoiled)
    };
    (0..).map_while(version).collect()
}

fn at_each_part(term: &Term, spoil: fn(&Condition) -> Option<Condition>) -> Vec<Term> {
    at_each_place(term, &|term, is_wanted| {
        let part = |it: Condition| spoil(&it).filter(|_| is_wanted()).unwrap_or(it);
        let whole = |it: Condition| it.rewritten(&part);
        Term {
            constructors: term.constructors.into_iter().map(|it| it.mapped(&whole)).collect(),
            tail: match term.tail {
                Tail::Zero(it) => Tail::Zero(whole(it)),
                Tail::Condition(it) => Tail::Condition(whole(it)),
                other => other,
            },
        }
    })
}

fn is_symbol(condition: &Condition) -> bool {
    matches!(condition, Condition::Variable(_) | Condition::Atom(_))
}

fn with_another_letter(term: &Term) -> Vec<Term> {
    let mut all = at_each_part(term, |it| is_symbol(it).then(|| it.clone().raised(&[Letter::One])));
    all.extend(at_each_part(term, |it| {
        let Condition::Raised(base, exponent) = it else { return None };
        let other = if exponent[0] == Letter::Zero { Letter::One } else { Letter::Zero };
        Some((**base).clone().raised(&[other]).raised(&exponent[1..]))
    }));
    all
}

/// A whole condition may be wrapped, so only one factor of a product goes deeper.
fn with_another_depth(term: &Term) -> Vec<Term> {
    at_each_part(term, |it| {
        let Condition::Product(factors) = it else { return None };
        let deeper = factors[0].clone().bracketed();
        Some(Condition::product([deeper].into_iter().chain(factors[1..].iter().cloned())))
    })
}

fn without_a_constructor(term: &Term, may_go: fn(&Constructor) -> bool) -> Vec<Term> {
    at_each_place(term, &|mut term, is_wanted| {
        term.constructors.retain(|it| !(may_go(it) && is_wanted()));
        term
    })
}

fn spoiled_versions(step: &ReadStep) -> Vec<(&'static str, ReadStep)> {
    let law = match step.because {
        Because::Law(law) => Some(law),
        Because::Rule(..) => None,
    };
    let goes_unsaid = |law| matches!(law, Some(Law::Commutativity | Law::Associativity));
    let other_laws = LAWS.iter().map(|it| it.1).filter(|&it| Some(it) != law);
    let other_laws = other_laws.filter(|&it| !(goes_unsaid(law) && goes_unsaid(Some(it))));
    let mut all = Vec::from_iter(
        other_laws.map(|it| ("law", ReadStep { because: Because::Law(it), ..step.clone() })),
    );

    // To drop a further ann would be right if it is an inverse pair too.
    let may_go: fn(&Constructor) -> bool = match law {
        Some(Law::InversionSimplification) => |it| it.minus().is_none(),
        _ => |_| true,
    };
    for (way, terms) in [
        ("exponent", with_another_letter(&step.after)),
        ("depth", with_another_depth(&step.after)),
        ("lost constructor", without_a_constructor(&step.after, may_go)),
    ] {
        all.extend(terms.into_iter().map(|after| (way, ReadStep { after, ..step.clone() })));
    }

    if let Because::Rule(rule, substitution) = &step.because {
        let mut add = |substitution| {
            let because = Because::Rule(rule.clone(), substitution);
            all.push(("substitution", ReadStep { because, ..step.clone() }))
        };
        for (name, value) in &substitution.conditions {
            for value in [value.clone().bracketed(), value.clone().raised(&[Letter::Inverse])] {
                let mut other = substitution.clone();
                other.conditions.insert(name.clone(), value);
                add(other);
            }
        }
        for (name, value) in &substitution.numbers {
            let mut other = substitution.clone();
            other.numbers.insert(name.clone(), value.clone().copied(&[Letter::Zero]));
            add(other);
        }
    }

    use Law::{Cancel, CopyExpansion, InversionSimplification, Merge, Sharing, TupleSelection};
    if let Some(
        Cancel | Merge | CopyExpansion | InversionSimplification | Sharing | TupleSelection,
    ) = law
    {
        let (before, after) = (step.after.clone(), step.before.clone());
        all.push(("direction", ReadStep { before, after, ..step.clone() }));
    }
    all
}

/// Beside `I`, or with two equal members, one step can be right by two laws.
fn is_degenerate(term: &Term) -> bool {
    let has_neutral =
        !at_each_part(term, |it| (*it == Condition::Neutral).then(|| it.clone())).is_empty();
    let mut all = Vec::from_iter(term.subterms().into_iter().flat_map(Term::conditions));
    all.sort();
    has_neutral || all.windows(2).any(|pair| pair[0] == pair[1])
}

#[test]
fn the_kernel_refuses_every_spoiled_step() {
    let mut refused = BTreeMap::<&str, usize>::new();
    for seed in seeds(1500).step_by(10) {
        let Some((steps, system)) = replayed(&random::case(seed), seed % 20 == 0) else { continue };
        for step in steps.iter().take(40) {
            if is_degenerate(&step.before) || is_degenerate(&step.after) {
                continue;
            }
            for (way, spoiled) in spoiled_versions(step) {
                assert!(spoiled.check(system).is_err(), "seed {seed}, {way}: {spoiled:?}");
                *refused.entry(way).or_default() += 1;
            }
        }
    }
    println!("{refused:?}");
    assert_eq!(refused.len(), 6);
}
