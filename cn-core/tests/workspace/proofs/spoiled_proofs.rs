//! Proofs that are written out by hand, and then spoiled.

use cn_kernel::Letter;
use cn_kernel::proof::Counted::{Anns, Sucs};
use cn_kernel::proof::{
    Claim, Component, Contract, Form, Formula, Function, Member, Pairing, Polynomial, Pool,
    Program, Proof, Shape, Statement, Value, check_proof,
};
use cn_syntax::File;

use crate::ARITHMETIC;
use crate::kernel::replay::{read_term, rule_of};

const RULES: &str = "\
min((X suc)x, (Y suc)y) -> (<X Y> suc) min(x, y)
min(X 0, _y) -> X 0
min(_x, Y 0) -> Y 0
tag((X suc)x) -> (X^0 suc) tag(x)
tag((X, Y ann)x) -> (X^0, Y^0 ann) tag(x)
tag(X 0) -> X 0
ackermann(X 0, y) -> (X suc)y
ackermann((X suc)x, Y 0) -> ackermann(x, (X suc) Y 0)
ackermann((X suc)x, (_Y suc)y) -> ackermann(x^0, ackermann((X suc)x^1, y))
";

/// A change to a proof or to its claim.
type Spoil = fn(&mut Proof, &mut Claim);

fn check_spoiled(
    statement: Statement,
    preconditions: Vec<Polynomial>,
    proof: Proof,
    spoils: &[Spoil],
) {
    let mut program = Program::new();
    for item in File::parse(&format!("{ARITHMETIC}{RULES}")).items() {
        let rule = rule_of(item);
        let function = Function { arity: rule.patterns.len(), rules: Vec::new() };
        program.entry(rule.function.clone()).or_insert(function).rules.push(rule);
    }
    let claim = Claim {
        variables: vec!["x".into(), "y".into()],
        preconditions,
        sucs_only: false,
        statement,
    };
    let check = |proof: &Proof, claim: &Claim| check_proof(&program, claim, proof, &mut |_| true);
    check(&proof, &claim).unwrap();
    assert!(check_proof(&program, &claim, &proof, &mut |_| false).is_err());
    for (index, spoil) in spoils.iter().enumerate() {
        let (mut proof, mut claim) = (proof.clone(), claim.clone());
        spoil(&mut proof, &mut claim);
        assert!(check(&proof, &claim).is_err(), "spoil {index} is accepted");
    }
}

/// With a coefficient for each unknown, and then the constant.
fn linear<const N: usize>(numbers: [i128; N]) -> Polynomial {
    let terms = numbers[..N - 1].iter().enumerate();
    terms.fold(Polynomial::constant(numbers[N - 1]), |sum, (unknown, &coefficient)| {
        sum.plus(&Polynomial::unknown(unknown).times(&Polynomial::constant(coefficient)))
    })
}

fn all_counts() -> Vec<Vec<cn_kernel::proof::Counted>> {
    vec![vec![Sucs(0), Anns(0), Sucs(1), Anns(1)]]
}

#[test]
fn a_spoiled_contract_is_refused() {
    let contract = Contract {
        function: "-".into(),
        ann_free: vec![false; 2],
        is_general: true,
        domain: vec![linear([1, -1, 0])],
        components: vec![Component {
            has_no_anns: false,
            value: Some(Value::Always(linear([1, -1, 0]))),
        }],
        bounds: vec![linear([1, 0, -1, 0])],
    };
    let terms = ["x - y", "x", "y"].map(read_term).into();
    let statement = Statement::Values(terms, vec![linear([1, -1, 1, 0]), linear([-1, 1, -1, 0])]);
    let proof = Proof { contracts: vec![contract], sums: all_counts(), ..Proof::default() };
    check_spoiled(
        statement,
        vec![linear([1, -1, 0])],
        proof,
        &[
            |proof, _| proof.contracts[0].domain.clear(),
            |proof, _| proof.contracts[0].domain = vec![linear([1, -1, 1])],
            |proof, _| proof.contracts[0].domain = vec![linear([1, -1, -1])],
            |proof, _| proof.contracts[0].domain = vec![linear([1, -1, 1, 0])],
            |proof, _| proof.contracts[0].ann_free = vec![true; 2],
            |proof, _| proof.contracts[0].ann_free = vec![false],
            |proof, _| proof.contracts[0].components[0].has_no_anns = true,
            |proof, _| {
                proof.contracts[0].components[0].value = Some(Value::Always(linear([1, -1, 1])))
            },
            |proof, _| {
                proof.contracts[0].components[0].value =
                    Some(Value::Always(linear([1, -1, 0]).divided_by(0)))
            },
            |proof, _| {
                let cases = [linear([-1, 0, 5]), linear([1, -1, 0]), linear([0])];
                proof.contracts[0].components[0].value = Some(Value::Split(cases))
            },
            |proof, _| proof.contracts[0].components[0].value = None,
            |proof, _| proof.contracts[0].components.clear(),
            |proof, _| proof.contracts[0].bounds.push(linear([1, 0, -1, -1])),
            |proof, _| proof.contracts[0].bounds.push(linear([-1])),
            |proof, _| proof.sums.clear(),
            |_, claim| claim.preconditions.clear(),
            |_, claim| claim.preconditions = vec![linear([1, -1, 1])],
            |_, claim| {
                claim.statement = Statement::Values(vec![read_term("x - y")], vec![linear([1, -1])])
            },
        ],
    );
}

#[test]
fn a_spoiled_descent_is_refused() {
    let proof = Proof { sums: vec![vec![Sucs(0)], vec![Sucs(1)]], ..Proof::default() };
    check_spoiled(
        Statement::Terminates(read_term("ackermann(x, y)")),
        Vec::new(),
        proof,
        &[
            |proof, _| _ = proof.sums.remove(0),
            |proof, _| _ = proof.sums.remove(1),
            |proof, _| proof.sums = vec![vec![Sucs(0), Sucs(1)]],
            |proof, _| proof.sums[1] = vec![Anns(1)],
            |proof, _| proof.sums[1] = vec![Sucs(2)],
            |proof, _| proof.sums[1].clear(),
            |_, claim| claim.statement = Statement::Total(read_term("ackermann(x, y)")),
            |_, claim| claim.statement = Statement::Terminates(read_term("ackermann(x, x + y)")),
        ],
    );
}

fn family(variable: &str, pool: Pool, exponent: &[Letter]) -> Member {
    Member::Family(variable.into(), pool, exponent.to_vec())
}

fn zeros(exponent: &[Letter]) -> Formula {
    Formula::Product(vec![
        Formula::ZeroOf("x".into()),
        Formula::ZeroOf("y".into()).raised(exponent),
    ])
}

#[test]
fn a_spoiled_form_is_refused() {
    let difference = Shape {
        plus: vec![family("x", Pool::Plus, &[]), family("y", Pool::Minus, &[])],
        minus: vec![family("x", Pool::Minus, &[]), family("y", Pool::Plus, &[])],
        zero: zeros(&[Letter::Inverse]),
    };
    let tagged = Shape {
        plus: vec![family("x", Pool::Plus, &[Letter::Zero])],
        minus: vec![family("x", Pool::Minus, &[Letter::Zero])],
        zero: Formula::ZeroOf("x".into()),
    };
    let forms = vec![
        Form {
            function: "-".into(),
            parameters: vec!["x".into(), "y".into()],
            marked: vec![false; 2],
            components: vec![difference],
        },
        Form {
            function: "tag".into(),
            parameters: vec!["x".into()],
            marked: vec![true],
            components: vec![tagged],
        },
    ];
    let proof = Proof { forms, sums: all_counts(), ..Proof::default() };
    check_spoiled(
        Statement::Confluent(read_term("tag(x) - y")),
        Vec::new(),
        proof,
        &[
            |proof, _| proof.forms[0].components[0].zero = zeros(&[]),
            |proof, _| proof.forms[0].components[0].zero = Formula::ZeroOf("x".into()),
            |proof, _| proof.forms[0].components[0].zero = Formula::Variable("X".into()),
            |proof, _| _ = proof.forms[0].components[0].plus.pop(),
            |proof, _| proof.forms[0].components[0].plus.push(Member::Single(zeros(&[]))),
            |proof, _| proof.forms[0].components[0].minus[1] = family("y", Pool::Minus, &[]),
            |proof, _| {
                proof.forms[0].components[0].minus[1] = family("y", Pool::Plus, &[Letter::Inverse])
            },
            |proof, _| proof.forms[0].components[0].plus.push(family("z", Pool::Plus, &[])),
            |proof, _| proof.forms[0].components.clear(),
            |proof, _| proof.forms[0].parameters.reverse(),
            |proof, _| proof.forms[0].parameters[1] = "x".into(),
            |proof, _| proof.forms[1].marked = vec![false],
            |proof, _| proof.forms[1].marked.clear(),
            |proof, _| _ = proof.forms.pop(),
            |proof, _| proof.sums.clear(),
            |_, claim| {
                claim.statement = Statement::Confluent(read_term("tag((x - y^0) - (z.1 0 - y^1))"))
            },
            |_, claim| claim.statement = Statement::Confluent(read_term("tag(x) - (x.1 suc)y")),
        ],
    );
}

#[test]
fn a_spoiled_pairing_is_refused() {
    let pairing = Pairing {
        function: "min".into(),
        simulator: "min".into(),
        order: vec![1, 0],
        rules: Some(vec![0, 2, 1]),
    };
    let proof = Proof { pairings: vec![pairing], sums: all_counts(), ..Proof::default() };
    check_spoiled(
        Statement::Included(["min(x, y)", "min(y, x)"].map(read_term)),
        Vec::new(),
        proof,
        &[
            |proof, _| proof.pairings[0].rules = Some(vec![0, 1, 2]),
            |proof, _| proof.pairings[0].rules = Some(vec![0, 2]),
            |proof, _| proof.pairings[0].rules = Some(vec![0, 2, 3]),
            |proof, _| proof.pairings[0].rules = None,
            |proof, _| proof.pairings[0].order = vec![0, 1],
            |proof, _| proof.pairings[0].order = vec![1, 1],
            |proof, _| proof.pairings.clear(),
            |proof, _| proof.sums.clear(),
            |_, claim| {
                claim.statement = Statement::Included(["min(x, y)", "min(y, x^0)"].map(read_term))
            },
            |_, claim| {
                claim.statement =
                    Statement::Included(["min(x - y^0, y^1)", "min(y^1, x - y^0)"].map(read_term))
            },
            |proof, claim| {
                let (function, simulator) = ("-".into(), "-".into());
                proof.pairings[0] = Pairing {
                    function,
                    simulator,
                    order: vec![1, 0],
                    rules: Some(vec![0, 4, 2, 3, 1]),
                };
                claim.statement = Statement::Included(["x - y", "y - x"].map(read_term))
            },
        ],
    );
}
