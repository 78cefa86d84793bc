//! Random programs and terms with unique copy exponents.

use fastrand::Rng;

use super::syntax::{Binding, Formula, Rule, Term};

pub(crate) struct Case {
    pub(super) limit: usize,
    pub(super) rules: Vec<Rule>,
    pub(super) term: Term,
}

impl Case {
    /// The text of the program, and that of the term.
    pub(crate) fn source(&self) -> (String, String) {
        let rules = String::from_iter(self.rules.iter().map(ToString::to_string));
        (format!("limit {}\n{rules}", self.limit), self.term.to_string())
    }
}

/// A symbol, and the copy exponent under which it may still be used.
type Supply = Vec<(String, String)>;

struct Writer {
    random: Rng,
    arities: Vec<usize>,
    /// Of each function's result.
    widths: Vec<usize>,
    function: usize,
    conditions: Supply,
    numbers: Supply,
    names: usize,
    /// Counted anew in each rule, so that a stuck `where` meets its own names in an outer one.
    bound_names: usize,
    /// Whether to seek clashes: atoms that fire again and again, and that meet their own copies.
    clashes: bool,
}

/// Every run of it ends. It may be refused for a condition that equals `I`.
pub(crate) fn case(seed: u64) -> Case {
    written(seed, false)
}

/// Its text has unique copy exponents too, but on the way they often clash.
pub(crate) fn clashing_case(seed: u64) -> Case {
    written(seed, true)
}

fn written(seed: u64, clashes: bool) -> Case {
    let mut random = Rng::with_seed(seed);
    let (limit, functions) = (random.usize(3..=4), random.usize(1..=3));
    let arities = (0..functions).map(|_| random.usize(1..=2)).collect();
    let (conditions, numbers) = Default::default();
    let widths = (0..functions).map(|_| random.choice([1, 1, 1, 1, 2, 2, 3]).unwrap()).collect();
    let mut writer = Writer {
        random,
        arities,
        widths,
        function: 0,
        conditions,
        numbers,
        names: 0,
        bound_names: 0,
        clashes,
    };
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
        (self.conditions, self.numbers, self.bound_names) = Default::default();
        let mut patterns = vec![self.pattern(shape)];
        let shrinks = !shape.is_empty() && !shape.ends_with('z');
        if self.arities[self.function] == 2 {
            let shape = self.random.choice(seconds).unwrap();
            patterns.push(self.pattern(shape));
        }
        let width = self.widths[self.function];
        let right = if shrinks && self.chance(80) { self.recursion() } else { self.wide(width, 2) };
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
        if self.chance(15) {
            let bound = self.term(1);
            return self.sharing(bound, 1, |writer| writer.call_again(arguments));
        }
        self.call_again(arguments)
    }

    fn call_again(&mut self, mut arguments: Vec<Term>) -> Term {
        if self.arities[self.function] == 2 {
            let depth = usize::from(self.chance(50));
            arguments.push(self.term(depth));
        }
        let (call, width) = (Term::Call(self.function, arguments), self.widths[self.function]);
        match width {
            1 => (0..self.random.usize(0..=2)).fold(call, |term, _| self.around(term)),
            _ if self.chance(20) => call,
            _ => self.sharing(call, width, |writer| writer.wide(width, 1)),
        }
    }

    /// A `where` whose first binding takes `term`, which has that width.
    fn sharing(&mut self, term: Term, width: usize, body: impl FnOnce(&mut Self) -> Term) -> Term {
        let mut bindings = vec![self.binding(term, width)];
        while self.chance(25) {
            let width = self.random.usize(1..=2);
            let term = self.wide(width, 1);
            bindings.push(self.binding(term, width));
        }
        let body = body(self);
        self.numbers.retain(|(name, _)| bindings.iter().all(|it| !it.names.contains(name)));
        Term::Where(Box::new(body), bindings)
    }

    fn binding(&mut self, term: Term, width: usize) -> Binding {
        let names = (0..width).map(|_| {
            if self.chance(10) {
                return "_".to_owned();
            }
            self.bound_names += 1;
            let name = format!("v{}", self.bound_names);
            self.numbers.push((name.clone(), String::new()));
            name
        });
        Binding { names: names.collect(), term }
    }

    /// A number if the width is 1, and otherwise a tuple.
    fn wide(&mut self, width: usize, depth: usize) -> Term {
        let earlier = Vec::from_iter((0..self.function).filter(|&it| self.widths[it] == width));
        match (self.random.u8(..20), self.random.choice(earlier)) {
            _ if width == 1 => self.term(depth),
            (0, _) => Term::Copy(Box::new(self.wide(width, depth)), "1".to_owned()),
            (1, _) if self.chance(30) => {
                Term::Expansion(self.condition(0), Box::new(self.wide(width, depth)))
            }
            (2..5, _) if depth > 0 => {
                let bound = self.term(depth - 1);
                self.sharing(bound, 1, |writer| writer.wide(width, depth - 1))
            }
            (5..10, Some(function)) => {
                let argument = self.term(0);
                self.call(function, argument)
            }
            _ => Term::Tuple((0..width).map(|_| self.term(depth.min(1))).collect()),
        }
    }

    /// A number that is made from a term of that width.
    fn narrowed(&mut self, term: Term, width: usize) -> Term {
        match width {
            1 => term,
            _ if self.chance(40) => Term::Selection(self.random.usize(1..=width), Box::new(term)),
            _ => self.sharing(term, width, |writer| writer.term(1)),
        }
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
        match self.random.u8(..23) {
            0..4 => Term::Constructor(vec![self.condition(1), self.condition(1)], Box::new(inner)),
            4 | 5 => Term::Expansion(self.condition(1), Box::new(inner)),
            6 => Term::Copy(Box::new(inner), self.random.u8(0..=1).to_string()),
            7..12 if self.function > 0 => {
                let function = self.random.usize(..self.function);
                let call = self.call(function, inner);
                self.narrowed(call, self.widths[function])
            }
            20 | 21 => self.sharing(inner, 1, |writer| writer.term(1)),
            22 => {
                let pair = Term::Tuple(vec![inner, self.term(0)]);
                self.narrowed(pair, 2)
            }
            _ => Term::Constructor(vec![self.condition(2)], Box::new(inner)),
        }
    }

    /// Of an earlier function, so that every run ends.
    fn call(&mut self, function: usize, argument: Term) -> Term {
        let mut arguments = vec![argument];
        if self.arities[function] == 2 {
            let other = self.term(0);
            arguments.insert(self.random.usize(..2), other);
        }
        Term::Call(function, arguments)
    }

    fn condition(&mut self, depth: usize) -> Formula {
        if self.clashes && self.function < self.arities.len() && self.chance(25) {
            let atom = Formula::Symbol(self.fresh(&format!("f{}.", self.function)));
            let word =
                self.random.choice(["0", "1", "0-", "1-", "00", "01", "00-", "01-"]).unwrap();
            return if self.chance(50) {
                atom
            } else {
                Formula::Raised(Box::new(atom), word.to_owned())
            };
        }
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
        let words = if self.clashes {
            &["-", "--", "0", "1", "0-", "1-", "00", "01"][..]
        } else {
            &["-", "-", "0", "1"]
        };
        if self.chance(if self.clashes { 40 } else { 15 }) {
            word += self.random.choice(words).unwrap();
        }
        if word.is_empty() { base } else { Formula::Raised(Box::new(base), word) }
    }

    fn query(&mut self) -> Term {
        self.function = self.arities.len();
        self.conditions = ["A", "B", "C", "D"].map(|it| (it.to_owned(), String::new())).into();
        self.numbers = Vec::from_iter(["x", "y"].map(|name| {
            let shapes = ["0", "1", "2", "2", "3", "4", "a", "sa", "as", "aa"];
            (format!("{name}[{}]", self.random.choice(shapes).unwrap()), String::new())
        }));
        // The rules bind this name too, and a printed `where` must not capture it.
        if self.chance(25) {
            self.numbers.push(("v1".to_owned(), String::new()));
        }
        self.bound_names = 1;
        let mut argument = self.term(2);
        if self.chance(20) {
            let copy =
                |word: &str| Formula::Raised(Box::new(Formula::Symbol("P".into())), word.into());
            argument = Term::Constructor(vec![copy("0"), copy("1")], Box::new(argument));
        }
        let function = self.random.usize(..self.function);
        self.call(function, argument)
    }
}
