//! All results against an enumerator that tries every rule, every pick and every dropping of pairs.
//! It covers programs chosen from `RULES`, in which all leaves of a condition have one depth.

use std::collections::BTreeSet;

use cn_core::Options;
use proptest::prelude::*;

use crate::workspace;

type Condition = BTreeSet<String>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Number {
    plus: BTreeSet<Condition>,
    minus: BTreeSet<Condition>,
    zero: Condition,
}

/// Each rule with its two patterns: `s`uc, `a`nn, `z`ero or `v`ariable.
const RULES: [(&str, &str); 9] = [
    ("sv", "f((X suc)x, y) -> (X suc) f(x, y)"),
    ("av", "f((X, Z ann)x, y) -> (X, Z ann) f(x, y)"),
    ("vs", "f(x, (Y suc)y) -> (Y suc) f(x, y)"),
    ("ss", "f((X suc)x, (Y suc)y) -> (X, Y ann) f(x, y)"),
    ("va", "f(x, (Y, Z ann)y) -> (Z, Y ann) f(x, y)"),
    ("ss", "f((X suc)x, (Y suc)y) -> (<X Y> suc) f(x, y)"),
    ("sv", "f((X suc)x, y) -> f(y, x)"),
    ("zz", "f(X 0, Y 0) -> <X Y> 0"),
    ("zv", "f(X 0, y) -> y"),
];

fn twin(leaf: &str) -> Option<String> {
    leaf.split_once('^').map(|(stem, copy)| format!("{stem}^{}", if copy == "0" { 1 } else { 0 }))
}

fn product(a: &Condition, b: &Condition) -> Condition {
    let all = a | b;
    all.iter()
        .map(|leaf| {
            if twin(leaf).is_some_and(|it| all.contains(&it)) {
                leaf[..leaf.len() - 2].to_owned()
            } else {
                leaf.clone()
            }
        })
        .collect()
}

impl Number {
    fn with(mut self, plus: &Condition, minus: Option<&Condition>) -> Self {
        self.plus.insert(plus.clone());
        self.minus.extend(minus.cloned());
        self
    }

    fn without(&self, plus: &Condition, minus: Option<&Condition>) -> Self {
        let mut rest = self.clone();
        rest.plus.remove(plus);
        rest.minus.retain(|it| Some(it) != minus);
        rest
    }

    /// With each set of inverse pairs dropped; the last has none left.
    fn droppings(&self) -> Vec<Self> {
        let mut all = vec![self.clone()];
        for plus in &self.plus {
            if let Some(minus) = plus
                .iter()
                .map(|it| twin(it))
                .collect::<Option<Condition>>()
                .filter(|it| self.minus.contains(it))
            {
                all.extend(all.clone().iter().map(|it| it.without(plus, Some(&minus))));
            }
        }
        all
    }

    fn matches(&self, pattern: u8) -> Vec<(Vec<Condition>, Self)> {
        let picks = |it: Self| -> Vec<_> {
            match pattern {
                b's' if it.plus.len() > it.minus.len() => {
                    it.plus.iter().map(|p| (vec![p.clone()], it.without(p, None))).collect()
                }
                b'a' => it
                    .plus
                    .iter()
                    .flat_map(|p| {
                        it.minus
                            .iter()
                            .map(|m| (vec![p.clone(), m.clone()], it.without(p, Some(m))))
                    })
                    .collect(),
                b'z' if it.plus.is_empty() => vec![(vec![it.zero.clone()], it)],
                b'v' => vec![(Vec::new(), it)],
                _ => Vec::new(),
            }
        };
        self.droppings().into_iter().flat_map(picks).collect()
    }

    fn source(&self) -> String {
        let text =
            |it: &Condition| format!("<{}>", it.iter().cloned().collect::<Vec<_>>().join(" "));
        let mut minus = self.minus.iter();
        let above = self.plus.iter().map(|p| {
            minus
                .next()
                .map_or(format!("({} suc)", text(p)), |m| format!("({}, {} ann)", text(p), text(m)))
        });
        format!("{} {} 0", above.collect::<String>(), text(&self.zero))
    }
}

fn results(rules: &[usize], x: &Number, y: &Number) -> BTreeSet<Number> {
    let mut all = BTreeSet::new();
    for &rule in rules {
        let patterns = RULES[rule].0.as_bytes();
        for (a, x) in x.matches(patterns[0]) {
            for (b, y) in y.matches(patterns[1]) {
                let c = [a.clone(), b].concat();
                match rule {
                    6 => all.extend(results(rules, &y, &x)),
                    7 => all.extend([Number { zero: product(&c[0], &c[1]), ..y }]),
                    8 => all.extend([y]),
                    _ => all.extend(results(rules, &x, &y).into_iter().map(|below| match rule {
                        4 => below.with(&c[1], Some(&c[0])),
                        5 => below.with(&product(&c[0], &c[1]), None),
                        _ => below.with(&c[0], c.get(1)),
                    })),
                }
            }
        }
    }
    all
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn the_search_the_one_result_and_the_trace_agree_with_it(
        rules in prop::sample::subsequence((0..RULES.len()).collect::<Vec<_>>(), 3..8).prop_shuffle(),
        leaves in Just(["A^0", "A^1", "B^0", "B^1", "C^0", "C^1", "D", "E", "F", "G"]).prop_shuffle(),
        shapes in ["[sa]{0,2}", "[sa]{0,2}"],
    ) {
        let mut leaves = leaves.iter().map(|leaf| Condition::from([(*leaf).to_owned()]));
        let [x, y] = shapes.map(|shape| {
            let zero = Number { plus: BTreeSet::new(), minus: BTreeSet::new(), zero: leaves.next().unwrap() };
            shape.chars().fold(zero, |below, kind| below.with(&leaves.next().unwrap(), (kind == 'a').then(|| leaves.next().unwrap()).as_ref()))
        });
        let program: String = rules.iter().map(|&rule| format!("{}\n", RULES[rule].1)).collect();
        let (workspace, options) = (workspace(&[("main", &program)]), Options::default());
        let subject = |term: &str| workspace.subject_of("main", term).unwrap();
        let canonical = |term: &str| subject(term).all_results(&options).results.remove(0);
        let expected: BTreeSet<String> = results(&rules, &x, &y).iter().map(|it| canonical(&it.droppings().pop().unwrap().source())).collect();

        let call = subject(&format!("f({}, {})", x.source(), y.source()));
        let all = call.all_results(&options);
        prop_assert_eq!(&all.results, &Vec::from_iter(expected));
        let (one, trace) = (call.reduce(&options).unwrap(), call.trace(&options));
        prop_assert!(if one.value.is_some() { all.results.contains(&canonical(&one.result)) } else { all.stuck > 0 }, "{}", one.result);
        prop_assert_eq!(trace.steps.last().map_or(&trace.start, |step| &step.term), &one.result);
    }
}
