//! Reads a printed trace back, and has the kernel check it. Nothing here comes from `cn-core` but
//! text: that of the trace, and that of the files.

use cn_core::{Step, Trace, Workspace};
use cn_kernel::{
    Atom, Condition, Constructor, Exchange, Law, Letter, Operator, Reason, Refusal, Rule, Sign,
    Substitution, System, Tail, Term, check_step,
};
use cn_syntax::{File, Item, Name, Node, NodeKind, Shape};

pub(crate) const LAWS: [(&str, Law); 21] = [
    ("commutativity", Law::Commutativity),
    ("associativity", Law::Associativity),
    ("neutral element", Law::NeutralElement),
    ("double inverse", Law::DoubleInverse),
    ("distribution of exponents", Law::Distribution),
    ("joining of brackets", Law::Joining),
    ("cancel", Law::Cancel),
    ("merge", Law::Merge),
    ("split", Law::Split),
    ("wrapping", Law::Wrapping),
    ("unwrapping", Law::Unwrapping),
    ("exchange 1", Law::Exchange(Exchange::Sucs)),
    ("exchange 2", Law::Exchange(Exchange::AnnAndSuc)),
    ("exchange 3", Law::Exchange(Exchange::Anns)),
    ("exchange 4", Law::Exchange(Exchange::SecondConditions)),
    ("exchange 5", Law::Exchange(Exchange::FirstConditions)),
    ("copy", Law::Copy),
    ("tuple-selection", Law::TupleSelection),
    ("copy-expansion", Law::CopyExpansion),
    ("inversion-simplification", Law::InversionSimplification),
    ("sharing", Law::Sharing),
];

#[derive(Clone, Debug)]
pub(crate) enum Because {
    Rule(Rule, Substitution),
    Law(Law),
}

#[derive(Clone, Debug)]
pub(crate) struct ReadStep {
    pub before: Term,
    pub because: Because,
    pub after: Term,
}

impl ReadStep {
    pub(crate) fn check(&self, system: System) -> Result<(), Refusal> {
        let reason = match &self.because {
            Because::Rule(rule, substitution) => Reason::Rule(rule, substitution),
            Because::Law(law) => Reason::Law(*law),
        };
        check_step(system, &self.before, reason, &self.after)
    }
}

/// Checks every step, and that they lead from the start to the result.
pub(crate) fn replay(
    trace: &Trace,
    workspace: &Workspace,
    system: System,
) -> Result<Vec<ReadStep>, String> {
    let (mut last, mut steps) = (&trace.start, Vec::<ReadStep>::new());
    for step in &trace.steps {
        if step.before != *last {
            return Err(format!("{} is not {last}", step.before));
        }
        let before = steps.last().map_or_else(|| read_term(last), |it| it.after.clone());
        let after = read_term(&step.term);
        let read = ReadStep { before, because: because(step, workspace), after };
        read.check(system).map_err(|refusal| format!("{refusal}: {step:?}"))?;
        steps.push(read);
        last = &step.term;
    }
    if !trace.truncated && trace.result.as_ref().is_some_and(|result| result != last) {
        return Err(format!("{last} is not the result {:?}", trace.result));
    }
    match trace.warnings.iter().find(|it| it.message.contains("cn is at fault")) {
        Some(warning) => Err(warning.message.clone()),
        None => Ok(steps),
    }
}

pub(crate) fn law_named(name: &str) -> Law {
    LAWS.iter().find(|it| it.0 == name).unwrap_or_else(|| panic!("no law {name}")).1
}

fn because(step: &Step, workspace: &Workspace) -> Because {
    let Some(rule) = &step.rule else {
        let number = step.exchange_law.map_or(String::new(), |it| format!(" {it}"));
        return Because::Law(law_named(&format!("{}{number}", step.law)));
    };
    let pairs = step.substitution.iter().map(|it| (&*it.variable, &*it.value));
    let file = workspace.file(&rule.path).unwrap();
    let mut items = file.items().iter().enumerate().filter(|(index, item)| {
        file.line_at(file.start_of(*index) + item.span().start).0 + 1 == rule.line
    });
    Because::Rule(rule_of(items.next().unwrap().1), read_substitution(pairs))
}

pub(crate) fn read_substitution<'a>(
    pairs: impl Iterator<Item = (&'a str, &'a str)>,
) -> Substitution {
    let mut substitution = Substitution::default();
    for (variable, value) in pairs {
        match read_term(value) {
            Term { tail: Tail::Condition(value), .. } => {
                substitution.conditions.insert(variable.to_owned(), value);
            }
            value => _ = substitution.numbers.insert(variable.to_owned(), value),
        }
    }
    substitution
}

pub(crate) fn read_term(text: &str) -> Term {
    let file = File::parse(&format!("#eval {text}"));
    term(file.items()[0].sides().next().unwrap_or_else(|| panic!("{text} does not parse")))
}

pub(crate) fn rule_of(item: &Item) -> Rule {
    let (function, head) = item.head().unwrap();
    let patterns = head.children().into_iter().map(term).collect();
    Rule { function: function.to_string(), patterns, right: term(item.sides().nth(1).unwrap()) }
}

fn exponent(word: Name) -> Vec<Letter> {
    let letters = [Letter::Zero, Letter::One, Letter::Inverse];
    word.as_str().chars().map(|it| letters["01-".find(it).unwrap()]).collect()
}

fn atom(name: Name, index: usize, sign: Option<Sign>) -> Condition {
    Condition::Atom(Atom { name: name.to_string(), index: index as u32, sign })
}

fn condition(node: Node) -> Condition {
    match node.kind() {
        NodeKind::ConditionVariable(name) => Condition::Variable(name.to_string()),
        NodeKind::Atom(it) => {
            let sign = |it| if it == cn_syntax::Sign::Plus { Sign::Plus } else { Sign::Minus };
            atom(it.name, it.index as usize, it.sign.map(sign))
        }
        NodeKind::Neutral => Condition::Neutral,
        NodeKind::Bracket => condition(node.operand()).bracketed(),
        NodeKind::Raised(word) => condition(node.operand()).raised(&exponent(word)),
        _ => Condition::product(node.children().into_iter().map(condition)),
    }
}

fn ground(name: Name, shape: Shape) -> Term {
    let letters = match shape {
        Shape::Sucs(count) => "s".repeat(count as usize),
        Shape::Letters(letters) => letters.to_string(),
    };
    let constructors = letters.chars().zip((1..=letters.len()).rev()).map(|(letter, index)| {
        let [none, plus, minus] =
            [None, Some(Sign::Plus), Some(Sign::Minus)].map(|sign| atom(name, index, sign));
        if letter == 's' { Constructor::Suc(none) } else { Constructor::Ann(plus, minus) }
    });
    Term { constructors: constructors.collect(), tail: Tail::Zero(atom(name, 0, None)) }
}

fn term(node: Node) -> Term {
    let children = node.children();
    let operation = |it| Term::operation(it, children.iter().copied().map(term).collect());
    let member = |index: usize, copy: Option<Name>| {
        condition(children[index]).raised(&copy.map_or(Vec::new(), exponent))
    };
    match node.kind() {
        NodeKind::Variable(name) => Tail::Variable(name.to_string()).into(),
        NodeKind::Bound { name, .. } => Tail::Bound(name.to_string()).into(),
        NodeKind::Ground(name, shape) => ground(name, shape),
        NodeKind::Zero => Tail::Zero(member(0, None)).into(),
        NodeKind::Suc { copy } => term(children[1]).below(vec![Constructor::Suc(member(0, copy))]),
        NodeKind::Ann { copy } => {
            term(children[2]).below(vec![Constructor::Ann(member(0, copy), member(1, copy))])
        }
        NodeKind::Parenthesized => term(children[0]),
        NodeKind::Copy(word) => term(children[0]).copied(&exponent(word)),
        NodeKind::Expansion => operation(Operator::Expansion),
        NodeKind::Selection(index) => operation(Operator::Selection(index)),
        NodeKind::Tuple => operation(Operator::Tuple),
        NodeKind::Call(name) => operation(Operator::Call(name.to_string())),
        NodeKind::Where => children[1..].iter().rfold(term(children[0]), |body, binding| {
            let names = binding.children().into_iter().filter_map(|it| match it.kind() {
                NodeKind::Binder { name, .. } => Some(name.to_string()),
                _ => None,
            });
            Term::operation(Operator::Where(names.collect()), vec![term(binding.operand()), body])
        }),
        _ => Tail::Condition(condition(node)).into(),
    }
}
