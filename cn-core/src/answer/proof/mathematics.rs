//! Prints what proofs speak of: terms, polynomials, pools and formulas.

use cn_kernel::proof::{Claim, Contract, Formula, Member, Polynomial, Pool, RuleId, Shape, Value};
use cn_kernel::{Condition, Letter, Operator, Tail, Term};
use cn_syntax::{Name, Spelling};

use crate::algebra::{Condition as Held, spelled};
use crate::program::{Program, Rule};
use crate::prove::parameters;
use crate::render::{Marks, Notation, Printer, latex_name};

const LONGEST_TERM: usize = 2000;

/// What it takes to put a proof, or an obstacle to one, into words.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub program: &'a Program,
    pub plain: &'a cn_kernel::proof::Program,
    pub claim: &'a Claim,
    pub proof: &'a cn_kernel::proof::Proof,
    pub notation: Notation,
}

/// "a", "a and b", "a, b and c".
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

impl<'a> Wording<'a> {
    /// One of three spellings: ASCII, Unicode and LaTeX.
    pub(crate) fn spelled(self, [ascii, unicode, latex]: [&'static str; 3]) -> &'static str {
        match self.notation {
            Notation::Ascii => ascii,
            Notation::Unicode => unicode,
            Notation::Latex => latex,
        }
    }

    pub(crate) fn term(self, term: &Term) -> String {
        let variables = self.claim.variables.iter().map(|it| Name::new(it));
        let has_where = term
            .subterms()
            .iter()
            .any(|it| matches!(it.tail, Tail::Operation(Operator::Where(_), _)));
        let taken =
            has_where.then(|| variables.chain(self.program.let_names.iter().copied()).collect());
        Printer::new(self.notation, self.program.limit, LONGEST_TERM)
            .avoiding(taken.map(std::rc::Rc::new))
            .print_plain(term, Marks::default())
            .text
    }

    /// A variable or a function.
    pub(crate) fn name(self, name: &str) -> String {
        match self.notation {
            Notation::Latex => latex_name(Name::new(name)),
            _ => self.term(&Tail::Variable(name.to_owned()).into()),
        }
    }

    pub(crate) fn parameters(self, function: &str) -> Vec<String> {
        parameters(self.plain[function].arity, |name| self.plain.contains_key(name))
    }

    pub(crate) fn call(self, function: &str, variables: &[String]) -> String {
        let arguments = variables.iter().map(|it| Tail::Variable(it.clone()).into()).collect();
        self.term(&Term::operation(Operator::Call(function.to_owned()), arguments))
    }

    pub(super) fn rule(self, (function, place): &RuleId) -> &'a Rule {
        let function = self.program.function(Name::new(function));
        &function.expect("the kernel names only the functions that it was given").rules[*place]
    }

    pub(super) fn left_side(self, (function, place): &RuleId) -> String {
        let patterns = self.plain[function].rules[*place].patterns.clone();
        self.term(&Term::operation(Operator::Call(function.clone()), patterns))
    }

    /// `|x|` for each variable.
    pub(crate) fn plain_values(self, variables: &[String]) -> Vec<String> {
        variables.iter().map(|name| format!("|{}|", self.name(name))).collect()
    }

    /// The terms with the given sign, as a sum with whole coefficients. It may be empty.
    fn terms_with_sign(
        self,
        polynomial: &Polynomial,
        sign: i128,
        unknowns: &[String],
    ) -> Vec<String> {
        let mut terms: Vec<_> = polynomial.terms().filter(|it| it.1.signum() == sign).collect();
        terms.sort_by_key(|term| std::cmp::Reverse(term.0.len()));
        let product = |(monomial, coefficient): (&[usize], i128)| {
            let is_shown = coefficient.unsigned_abs() != 1 || monomial.is_empty();
            let number = is_shown.then(|| coefficient.unsigned_abs().to_string());
            let factors = number.into_iter().chain(monomial.iter().map(|&it| unknowns[it].clone()));
            factors.collect::<Vec<_>>().join(self.spelled([" * ", " × ", r" \cdot "]))
        };
        terms.into_iter().map(product).collect()
    }

    /// What is added and what is subtracted, each as a sum, and without the denominator.
    pub(crate) fn sides(self, polynomial: &Polynomial, unknowns: &[String]) -> [String; 2] {
        [1, -1].map(|sign| match &self.terms_with_sign(polynomial, sign, unknowns)[..] {
            [] => "0".to_owned(),
            terms => terms.join(" + "),
        })
    }

    pub(super) fn polynomial(self, polynomial: &Polynomial, unknowns: &[String]) -> String {
        let [added, _] = self.sides(polynomial, unknowns);
        let subtracted = self.terms_with_sign(polynomial, -1, unknowns).into_iter();
        let minus = self.spelled([" - ", " − ", " - "]);
        let sum = added + &subtracted.map(|it| format!("{minus}{it}")).collect::<String>();
        match polynomial.denominator() {
            Some(denominator @ 2..) => format!("({sum}) / {denominator}"),
            _ => sum,
        }
    }

    /// That the polynomial is at least 0, as a comparison that a claim could have.
    pub(crate) fn inequality(self, polynomial: &Polynomial, unknowns: &[String]) -> String {
        match self.sides(polynomial, unknowns) {
            [larger, smaller] if larger == "0" => {
                format!("{smaller}{}0", self.spelled([" == ", " = ", " = "]))
            }
            [larger, smaller] => {
                format!("{smaller}{}{larger}", self.spelled([" <= ", " ≤ ", r" \le "]))
            }
        }
    }

    /// " where `…` and `…`", or nothing.
    pub(crate) fn wherever(self, inequalities: &[Polynomial], unknowns: &[String]) -> String {
        let telling = inequalities.iter().filter(|it| it.terms().any(|term| term.1 < 0));
        let all = Vec::from_iter(telling.map(|it| format!("`{}`", self.inequality(it, unknowns))));
        if all.is_empty() { String::new() } else { format!(" where {}", listed(all)) }
    }

    /// Such as "`|x| - |y|` if `|y| <= |x|`, and otherwise `0`".
    pub(crate) fn value(self, value: &Value, unknowns: &[String]) -> String {
        match value {
            Value::Always(value) => format!("`{}`", self.polynomial(value, unknowns)),
            Value::Split([guard, then, otherwise]) => format!(
                "`{}` if `{}`, and otherwise `{}`",
                self.polynomial(then, unknowns),
                self.inequality(guard, unknowns),
                self.polynomial(otherwise, unknowns)
            ),
        }
    }

    /// The plain values of a contract's arguments, and then of the components of its result.
    pub(crate) fn unknowns_of(self, contract: &Contract) -> Vec<String> {
        let variables = self.parameters(&contract.function);
        let arguments = variables.iter().map(|it| Tail::Variable(it.clone()).into()).collect();
        let call = Term::operation(Operator::Call(contract.function.clone()), arguments);
        let component = |index: usize| match contract.components.len() {
            1 => call.clone(),
            _ => Term::operation(Operator::Selection(index as u32 + 1), vec![call.clone()]),
        };
        let results =
            (0..contract.components.len()).map(|it| format!("|{}|", self.term(&component(it))));
        self.plain_values(&variables).into_iter().chain(results).collect()
    }

    /// The kernel calls the `_` of the second argument `#2`.
    fn of_variable(self, letter: &str, variable: &str) -> String {
        match variable.strip_prefix('#') {
            Some(place) => format!("{letter}({}{place})", self.spelled(["_", "_", r"\_"])),
            None => format!("{letter}({})", self.name(variable)),
        }
    }

    fn exponent(self, exponent: &[Letter]) -> String {
        let letters: String = spelled(exponent).map(char::from).collect();
        match self.notation {
            _ if letters.is_empty() => letters,
            Notation::Ascii => format!("^{letters}"),
            Notation::Unicode => Spelling::Unicode.exponent(&letters),
            Notation::Latex => format!("^{{{letters}}}"),
        }
    }

    fn space(self) -> &'static str {
        self.spelled([" ", " ", r"\,"])
    }

    pub(super) fn pool(self, members: &[Member]) -> String {
        let members = members.iter().map(|member| match member {
            Member::Single(formula) => self.formula(formula),
            Member::Family(variable, pool, exponent) => {
                self.of_variable(if *pool == Pool::Plus { "P" } else { "M" }, variable)
                    + &self.exponent(exponent)
            }
        });
        let members: Vec<String> = members.collect();
        if members.is_empty() {
            self.spelled(["none", "∅", r"\emptyset"]).to_owned()
        } else {
            members.join(self.spelled([" ", " ", r"\;"]))
        }
    }

    /// A constructor's condition.
    pub(super) fn formula(self, formula: &Formula) -> String {
        match formula {
            Formula::Finished(product) => self.part(&Formula::Bracket(product.clone())),
            Formula::Raised(base, exponent) => self.formula(base) + &self.exponent(exponent),
            Formula::Constant(condition) => {
                let (held, limit) = (Held::of_plain(condition), self.program.limit);
                self.term(&Tail::Condition(held.plain(held.brackets_needed(limit), limit)).into())
            }
            _ => self.part(formula),
        }
    }

    fn part(self, formula: &Formula) -> String {
        match formula {
            Formula::Variable(name) => {
                self.term(&Tail::Condition(Condition::Variable(name.clone())).into())
            }
            Formula::ZeroOf(variable) => self.of_variable("Z", variable),
            Formula::Constant(_) => self.formula(formula),
            Formula::Product(factors) if factors.is_empty() => "I".to_owned(),
            Formula::Product(factors) => {
                Vec::from_iter(factors.iter().map(|it| self.part(it))).join(self.space())
            }
            Formula::Bracket(inner) => {
                let [open, close] =
                    [["<", "⟨", r"\langle "], [">", "⟩", r"\rangle "]].map(|it| self.spelled(it));
                format!("{open}{}{close}", self.part(inner))
            }
            Formula::Raised(base, exponent) if matches!(**base, Formula::Product(_)) => {
                format!("({}){}", self.part(base), self.exponent(exponent))
            }
            Formula::Raised(base, exponent) => self.part(base) + &self.exponent(exponent),
            Formula::Finished(inner) => format!("[{}]", self.part(inner)),
        }
    }

    /// Such as "plus `P(x)`, minus `M(x)` and zero `Z(x)`".
    pub(crate) fn shapes(self, shapes: &[Shape]) -> String {
        let described = shapes.iter().enumerate().map(|(index, Shape { plus, minus, zero })| {
            let component = if shapes.len() > 1 {
                format!(" in component {}", index + 1)
            } else {
                String::new()
            };
            format!(
                "plus `{}`, minus `{}` and zero `{}`{component}",
                self.pool(plus),
                self.pool(minus),
                self.formula(zero)
            )
        });
        described.collect::<Vec<_>>().join("; ")
    }
}
