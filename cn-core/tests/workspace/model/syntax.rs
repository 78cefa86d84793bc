use std::fmt::{Display, Formatter, Result};

pub(super) enum Formula {
    Symbol(String),
    Raised(Box<Formula>, String),
    Bracket(Vec<Formula>),
}

pub(super) enum Term {
    Variable(String),
    Zero(Formula),
    /// A suc or an ann.
    Constructor(Vec<Formula>, Box<Term>),
    Copy(Box<Term>, String),
    Expansion(Formula, Box<Term>),
    Call(usize, Vec<Term>),
    Tuple(Vec<Term>),
    Selection(usize, Box<Term>),
    Where(Box<Term>, Vec<Binding>),
}

pub(super) struct Binding {
    pub names: Vec<String>,
    pub term: Term,
}

pub(super) struct Rule {
    pub function: usize,
    pub patterns: Vec<Term>,
    pub right: Term,
}

fn listed(items: &[impl Display], separator: &str) -> String {
    Vec::from_iter(items.iter().map(ToString::to_string)).join(separator)
}

impl Display for Formula {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Symbol(symbol) => write!(out, "{symbol}"),
            Self::Raised(base, word) => write!(out, "{base}^{word}"),
            Self::Bracket(factors) => write!(out, "<{} >", listed(factors, " ")),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Variable(name) => write!(out, "{name}"),
            Self::Zero(condition) => write!(out, "{condition} 0"),
            Self::Constructor(conditions, below) => {
                let kind = if conditions.len() == 1 { "suc" } else { "ann" };
                write!(out, "({} {kind}) {below}", listed(conditions, ", "))
            }
            Self::Copy(term, word) => write!(out, "({term})^{word}"),
            Self::Expansion(condition, term) => write!(out, "{condition} => {term}"),
            Self::Call(function, arguments) => {
                write!(out, "f{function}({})", listed(arguments, ", "))
            }
            Self::Tuple(components) => write!(out, "({})", listed(components, ", ")),
            Self::Selection(index, tuple) => write!(out, "{index}!{tuple}"),
            Self::Where(body, bindings) => write!(out, "({body} where {})", listed(bindings, ", ")),
        }
    }
}

impl Display for Binding {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match &self.names[..] {
            [name] => write!(out, "{name} = {}", self.term),
            names => write!(out, "({}) = {}", names.join(", "), self.term),
        }
    }
}

impl Display for Rule {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out, "f{}({}) -> {}", self.function, listed(&self.patterns, ", "), self.right)
    }
}
