//! Mutates provable programs. A claim that is still proved must survive a larger test.

use cn_core::{Budget, Code, Options, Verdict};
use fastrand::Rng;

use crate::kernel::seeds;
use crate::workspace;

/// The rules of the functions that get mutated. `@` is the function's name.
const UNARY: [&str; 7] = [
    "@((X suc)x) -> (X suc) @(x); @((X, Y ann)x) -> (X, Y ann) @(x); @(X 0) -> X 0",
    "@((X suc)x) -> (X^0 suc)(X^1 suc) @(x); @((X, Y ann)x) -> (X^0, Y^0 ann)(X^1, Y^1 ann) @(x); \
     @(X 0) -> X 0",
    "@((X suc)x) -> (X^0 suc) @(x); @((X, Y ann)x) -> (X^0, Y^0 ann) @(x); @(X 0) -> X^0 0",
    "@((X suc)(Y suc)x) -> (<X Y> suc) @(x); @((X, Y ann)x) -> @(x); @((X suc) Y 0) -> Y 0; \
     @(X 0) -> X 0",
    "@((X suc)x) -> (X suc) @(x); @(X 0) -> X 0",
    "@(x) -> add(x^0, x^1)",
    "@(x) -> x",
];
const BINARY: [&str; 10] = [
    "@((X suc)x, y) -> (X suc) @(x, y); @((X, Y ann)x, y) -> (X, Y ann) @(x, y); @(X 0, y) -> y",
    "@((X suc)x, y) -> @(x, (X suc)y); @((X, Y ann)x, y) -> @(x, (X, Y ann)y); @(X 0, y) -> y",
    ADD,
    SUBTRACT,
    "@((X suc)x, (Y suc)y) -> (<X Y> suc) @(x, y); @((X, Y ann)x, y) -> @(x, y); \
     @(x, (X, Y ann)y) -> @(x, y); @(X 0, y) -> X 0; @(x, Y 0) -> Y 0",
    "@((X suc)x, y) -> add(X => y^0, @(x, y^1)); @((X, Y ann)x, y) -> @(x, y); @(X 0, y) -> X 0",
    "@(x, y) -> sub(add(x, y^0), y^1)",
    "@(x, y) -> x",
    "@(x, y) -> add(a, b) where (a, b) = swap(x, y)",
    "@((X suc)x, y) -> (X suc)v where v = @(x, y); @((X, Y ann)x, y) -> (X, Y ann) @(x, y); \
     @(X 0, y) -> add(X 0, y)",
];
const ADD: &str = "@((X suc)x, y) -> (X suc) @(x, y); @((X, Y ann)x, y) -> (X, Y ann) @(x, y); \
    @(X 0, (Y suc)y) -> (Y suc) @(X 0, y); @(X 0, (Y, Z ann)y) -> (Y, Z ann) @(X 0, y); \
    @(X 0, Y 0) -> <X Y> 0";
const SUBTRACT: &str = "@((X suc)x, (Y suc)y) -> (X, Y ann) @(x, y); \
    @(x, (X, Y ann)y) -> (Y, X ann) @(x, y); @((X suc)x, Y 0) -> (X suc) @(x, Y 0); \
    @(X 0, Y 0) -> <X Y^-> 0; @((X, Y ann)x, y) -> (X, Y ann) @(x, y)";

/// `f` and `u` are mutants of `g` and `v`, or now and then of other functions.
const CLAIMS: [&str; 30] = [
    "terminates f",
    "terminates u",
    "total f",
    "total u",
    "total f(x, y) if |y| <= |x|",
    "total v(u(x))",
    "confluent f",
    "confluent u",
    "direct f",
    "direct u",
    "algo f == algo g",
    "algo f <= algo g",
    "algo g <= algo f",
    "algo u == algo v",
    "algo u <= algo v",
    "algo v <= algo u",
    "f(x, y) == g(x, y)",
    "f(x, y) == f(y, x)",
    "f(x, y) ~> g(y, x)",
    "f(x, y) == g(x, y) if |y| <= |x|",
    "f(x, y) != g(y, x)",
    "u(x) == v(x)",
    "v(u(x)) ~> v(v(x))",
    "u(f(x, y^0))^0 == v(g(x, y^0))^0",
    "sub(f(x, y^0), y^1) == x",
    "u(sub(add(x, two^0), two^1)) == v(x)",
    "|f(x, y)| == |g(x, y)|",
    "|f(x, y)| <= |x| + |y|",
    "|u(x)| == |v(x)|",
    "|u(x)| <= 2 * |x|",
];

/// Each replaces one occurrence of its first text, on a right side, by its second.
const EDITS: [(&str, &str); 30] = [
    ("X", "X^-"),
    ("X", "X^0"),
    ("Y", "Y^1"),
    ("X", "<X>"),
    ("X", "<X @.1>"),
    ("X", "<X^0 X^1>"),
    ("X Y", "X <Y>"),
    ("X Y", "X"),
    ("(X suc)", ""),
    ("(X suc)", "(X^0 suc)(X^1 suc)"),
    ("(X suc)", "(X^00, X^01 ann)(X^1 suc)"),
    ("(X suc)", "(X^0 suc)(@.2, X^1 ann)"),
    ("(X, Y ann)", "(Y, X ann)"),
    ("(X, Y ann)", ""),
    ("(X, Y ann)", "(X suc)"),
    ("X 0", "(X^00, X^01 ann) X^1 0"),
    ("X 0", "(X^0 suc) X^1 0"),
    ("x, y", "y, x"),
    ("x", "x^0"),
    ("y", "y^1"),
    ("x", "v(x)"),
    ("y", "v(y)"),
    ("x", "(w where w = x)"),
    ("x", "1!swap(x^0, x^1)"),
    ("x", "(b where (_, b) = swap(x^0, x^1))"),
    ("x", "(x^0 where _ = v(x^1))"),
    ("x", "sub(add(x^00, x^01), x^1)"),
    ("x", "(@.3 suc)x"),
    ("x", "(@.4 => x)"),
    ("@(", "(@.5 suc) @("),
];

/// What a rule takes in addition, and what it may put back.
const LATE: [(&str, &[&str]); 3] = [
    (
        "(A suc)(B suc)(C suc)",
        &[
            "(C suc)(B suc)(A suc)",
            "(A suc)(B suc)",
            "(A suc)(B suc)(C^- suc)",
            "(A suc)(B, C ann)",
        ],
    ),
    (
        "(A suc)(B suc)(C suc)(D suc)",
        &[
            "(A suc)(B suc)(C suc)(D suc)",
            "(A suc)(B suc)(<C D> suc)",
            "(A suc)(B suc)(C suc)(D^0 suc)(D^1 suc)",
        ],
    ),
    (
        "(A, B ann)(C, D ann)(E, F ann)",
        &[
            "(A, D ann)(C, B ann)(E, F ann)",
            "(A, B ann)(C, D ann)(F, E ann)",
            "(A, B ann)(C, D ann)",
        ],
    ),
];

fn replaced_once(text: &str, (old, new): (&str, &str), random: &mut Rng) -> String {
    let places = Vec::from_iter(text.match_indices(old).map(|it| it.0));
    match random.choice(places) {
        Some(place) => format!("{}{new}{}", &text[..place], &text[place + old.len()..]),
        None => text.to_owned(),
    }
}

fn mutated(rules: &str, random: &mut Rng) -> String {
    let mut rules = Vec::from_iter(rules.split("; ").map(str::to_owned));
    for _ in 0..random.usize(1..=2) {
        let place = random.usize(..rules.len());
        let (left, right) = rules[place].split_once(" -> ").unwrap();
        let edit = |random: &mut Rng| {
            let fitting = EDITS.iter().filter(|it| right.contains(it.0));
            let edit = random.choice(Vec::from_iter(fitting));
            edit.map_or(right.to_owned(), |it| replaced_once(right, *it, random))
        };
        match random.u8(..10) {
            0 if rules.len() > 1 => _ = rules.remove(place),
            0..4 => rules[place] = format!("{left} -> {}", edit(random)),
            4 => rules.push(format!("{left} -> {}", edit(random))),
            5 => {
                rules[place] = format!("{} -> {right}", left.replacen("(X suc)", "(<X W> suc)", 1))
            }
            _ => {
                // A rule that fires only from four or five constructors on.
                let (taken, options) = random.choice(LATE).unwrap();
                let (put, variable) =
                    (random.choice(options).unwrap(), random.choice(["x", "y"]).unwrap());
                let right = if random.u8(..4) == 0 { edit(random) } else { right.to_owned() };
                let right = match random.bool() {
                    true => {
                        replaced_once(&right, (variable, &format!("({put}{variable})")), random)
                    }
                    false => format!("{put}({right})"),
                };
                let late =
                    format!("{} -> {right}", left.replace(variable, &format!("{taken}{variable}")));
                rules.insert(random.usize(..=place), late);
            }
        }
    }
    rules.join("; ")
}

/// A file to import, and the main file up to the claim.
fn program(random: &mut Rng) -> [String; 2] {
    let limit = format!("limit {}\n", random.usize(3..=4));
    let named = |rules: &str, name: &str| rules.replace('@', name).replace("; ", "\n") + "\n";
    let mut library =
        limit.clone() + &named(ADD, "add") + &named(SUBTRACT, "sub") + "swap(x, y) -> (y, x)\n";
    let mut main = format!("{limit}import \"library\"\nlet two = c[sas]\n");
    for (family, [mutant, original]) in [(&UNARY[..], ["u", "v"]), (&BINARY, ["f", "g"])] {
        let [own, other] = [(); 2].map(|()| *random.choice(family).unwrap());
        library += &named(if random.u8(..5) == 0 { other } else { own }, original);
        main += &named(&mutated(own, random), mutant);
    }
    [library, main]
}

/// `None` if the mutant has an error, and otherwise whether its claim is proved.
fn is_proved(seed: u64) -> Option<bool> {
    let random = &mut Rng::with_seed(seed);
    let ([library, main], claim) = (program(random), random.choice(CLAIMS).unwrap());
    let suc = if random.u8(..4) == 0 { " suc" } else { "" };
    let is_unary =
        !claim.contains(['y', 'g']) && !claim.ends_with('f') && !claim.contains("algo f");
    // A search on all 961 pairs of up to 4 constructors is slow, so only some claims get it.
    let is_quick = claim.contains("x,") && !claim.contains("~>") && !claim.contains("total");
    let most = if is_unary {
        5
    } else if is_quick || seed.is_multiple_of(8) {
        4
    } else {
        3
    };
    let sizes = [format!("{most}{suc}"), "5 suc".to_owned()];
    // `#refute` only tests.
    let tests = sizes.map(|size| format!("#refute {claim} upto {size}\n")).concat();
    let text = format!("{main}#prove {claim} upto 0{suc}\n{tests}");
    let workspace = workspace(&[("library", &library), ("main", &text)]);
    let queries: Vec<_> = workspace.queries("main").map(|it| it.1.ok()).collect::<Option<_>>()?;
    let shown = format!("seed {seed}:\n{library}\n{text}");
    if let Err(cause) = queries[0].proof(&Options::default()) {
        assert!(!cause.contains("at fault"), "{shown}");
        return Some(false);
    }
    let mut options = Options::default();
    (options.budget, options.threads) = (Budget::new(Some(400), None, None), Some(1));
    for test in &queries[1..] {
        let answer = test.answer(&options);
        let is_stuck = answer.warnings.iter().any(|it| it.code == Code::Stuck);
        let is_endless = answer.verdict == Verdict::Undecided && answer.summary.contains("circle");
        assert!(answer.counterexample.is_none() && !is_stuck && !is_endless, "{answer:?}\n{shown}");
    }
    Some(true)
}

#[test]
fn no_proved_claim_is_refuted_or_left_stuck() {
    let outcomes = Vec::from_iter(seeds(400).filter_map(is_proved));
    let proved = outcomes.iter().filter(|it| **it).count();
    println!("{proved} of {} claims were proved", outcomes.len());
    assert!(outcomes.len() >= seeds(400).count() / 2 && proved >= outcomes.len() / 10);
}
