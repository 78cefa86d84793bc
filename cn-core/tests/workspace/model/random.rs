//! Random programs and terms with unique copy exponents.

use fastrand::Rng;

use super::syntax::{Formula, Rule, Term};

pub(super) struct Case {
    pub limit: usize,
    pub rules: Vec<Rule>,
    pub term: Term,
}

/// A symbol, and the copy exponent under which it may still be used.
type Supply = Vec<(String, String)>;

struct Writer {
    random: Rng,
    arities: Vec<usize>,
    function: usize,
    conditions: Supply,
    numbers: Supply,
    names: usize,
}

pub(super) fn case(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let (limit, functions) = (random.usize(3..=4), random.usize(1..=3));
    let arities = (0..functions).map(|_| random.usize(1..=2)).collect();
    let (conditions, numbers) = Default::default();
    let mut writer = Writer { random, arities, function: 0, conditions, numbers, names: 0 };
    let rules = (0..functions).flat_map(|function| writer.rules(function)).collect();
    Case { limit, rules, term: writer.query() }
}

/// Takes a symbol, or a copy of it and leaves the other copy.
fn take(supply: &mut Supply, random: &mut Rng, percent_copied: u8) -> Option<(String, String)> {
    let index = random.choice(0..supply.len())?;
    if random.u8(..100) >= percent_copied {
        return Some(supply.remove(index));
    }
    let (symbol, word) = &mut supply[index];
    let taken = format!("{word}0");
    word.push('1');
    Some((symbol.clone(), taken))
}

impl Writer {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn rules(&mut self, function: usize) -> Vec<Rule> {
        self.function = function;
        // Constructors from the top, and `z` for a zero at the bottom.
        let mut shapes = vec!["s", "z", "a", "ss", "", "sa", "sz", "s"];
        shapes.retain(|&shape| self.chance(if shape.len() == 1 { 70 } else { 20 }));
        if self.chance(25) {
            shapes = vec!["ss", "sz"];
        }
        shapes.push("z");
        self.random.shuffle(&mut shapes);
        // An argument that no rule inspects may be passed unevaluated.
        let seconds = if self.chance(50) { &[""][..] } else { &["", "", "", "s", "z", "a"] };
        shapes.iter().map(|shape| self.rule(shape, seconds)).collect()
    }

    fn rule(&mut self, shape: &str, seconds: &[&str]) -> Rule {
        (self.conditions, self.numbers) = Default::default();
        let mut patterns = vec![self.pattern(shape)];
        let shrinks = !shape.is_empty() && !shape.ends_with('z');
        if self.arities[self.function] == 2 {
            let shape = self.random.choice(seconds).unwrap();
            patterns.push(self.pattern(shape));
        }
        let right = if shrinks && self.chance(80) { self.recursion() } else { self.term(2) };
        Rule { function: self.function, patterns, right }
    }

    fn pattern(&mut self, shape: &str) -> Term {
        let conditions = match shape.as_bytes().first() {
            Some(b's') => vec![self.condition_pattern()],
            Some(b'a') => vec![self.condition_pattern(), self.condition_pattern()],
            Some(_) => return Term::Zero(self.condition_pattern()),
            None => {
                let name = self.fresh("x");
                self.numbers.push((name.clone(), String::new()));
                return Term::Variable(name);
            }
        };
        Term::Constructor(conditions, Box::new(self.pattern(&shape[1..])))
    }

    fn condition_pattern(&mut self) -> Formula {
        let parts = self.random.choice([1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3]).unwrap();
        let names = Vec::from_iter((0..parts).map(|_| self.fresh("X")));
        self.conditions.extend(names.iter().map(|name| (name.clone(), String::new())));
        let mut variables = Vec::from_iter(names.into_iter().map(Formula::Symbol));
        if parts == 1 { variables.remove(0) } else { Formula::Bracket(variables) }
    }

    /// A call of this function on what the first pattern leaves, in a context.
    fn recursion(&mut self) -> Term {
        let smaller = self.numbers.remove(0).0;
        let mut arguments = vec![Term::Variable(smaller.clone())];
        if self.chance(15) {
            self.numbers.push((smaller, "1".to_owned()));
            arguments = vec![Term::Copy(Box::new(arguments.remove(0)), "0".to_owned())];
        }
        if self.arities[self.function] == 2 {
            let depth = usize::from(self.chance(50));
            arguments.push(self.term(depth));
        }
        let call = Term::Call(self.function, arguments);
        (0..self.random.usize(0..=2)).fold(call, |term, _| self.around(term))
    }

    fn term(&mut self, depth: usize) -> Term {
        if depth > 0 && self.chance(70) {
            let inner = self.term(depth - 1);
            return self.around(inner);
        }
        match take(&mut self.numbers, &mut self.random, 25) {
            None => Term::Zero(self.condition(2)),
            Some((name, word)) if word.is_empty() => Term::Variable(name),
            Some((name, word)) => Term::Copy(Box::new(Term::Variable(name)), word),
        }
    }

    fn around(&mut self, inner: Term) -> Term {
        match self.random.u8(..20) {
            0..4 => Term::Constructor(vec![self.condition(1), self.condition(1)], Box::new(inner)),
            4 | 5 => Term::Expansion(self.condition(1), Box::new(inner)),
            6 => Term::Copy(Box::new(inner), self.random.u8(0..=1).to_string()),
            7..12 if self.function > 0 => self.call(inner),
            _ => Term::Constructor(vec![self.condition(2)], Box::new(inner)),
        }
    }

    /// Of an earlier function, so that every run ends.
    fn call(&mut self, argument: Term) -> Term {
        let function = self.random.usize(..self.function);
        let mut arguments = vec![argument];
        if self.arities[function] == 2 {
            let other = self.term(0);
            arguments.insert(self.random.usize(..2), other);
        }
        Term::Call(function, arguments)
    }

    fn condition(&mut self, depth: usize) -> Formula {
        let (base, mut word) = if depth > 0 && self.chance(25) {
            let factors = (0..self.random.usize(1..=3)).map(|_| self.condition(depth - 1));
            (Formula::Bracket(factors.collect()), String::new())
        } else {
            let percent_copied = if self.conditions.len() == 1 { 55 } else { 25 };
            let taken = take(&mut self.conditions, &mut self.random, percent_copied);
            let (symbol, word) = taken
                .unwrap_or_else(|| (self.fresh(&format!("f{}.", self.function)), String::new()));
            (Formula::Symbol(symbol), word)
        };
        word +=
            if self.chance(15) { self.random.choice(["-", "-", "0", "1"]).unwrap() } else { "" };
        if word.is_empty() { base } else { Formula::Raised(Box::new(base), word) }
    }

    fn query(&mut self) -> Term {
        self.function = self.arities.len();
        self.conditions = ["A", "B", "C", "D"].map(|it| (it.to_owned(), String::new())).into();
        self.numbers = Vec::from_iter(["x", "y"].map(|name| {
            let shapes = ["0", "1", "2", "2", "3", "4", "a", "sa", "as", "aa"];
            (format!("{name}[{}]", self.random.choice(shapes).unwrap()), String::new())
        }));
        let mut argument = self.term(2);
        if self.chance(20) {
            let copy =
                |word: &str| Formula::Raised(Box::new(Formula::Symbol("P".into())), word.into());
            argument = Term::Constructor(vec![copy("0"), copy("1")], Box::new(argument));
        }
        self.call(argument)
    }
}
