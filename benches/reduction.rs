//! One result and all results, against Maude.

use crate::measure::{CN, ROUNDS, WORKLOADS, file_with, in_turn, observe, time};

/// The term, Maude's term, and the plain value.
const ONE_RESULT: [(&str, &str, usize); 7] = [
    ("x[300] * y[300]", "mul(xs(300), ys(300))", 90_000),
    ("factorial(x[9])", "factorial(xs(9))", 362_880),
    ("fibonacci(x[27])", "fibonacci(xs(27))", 196_418),
    ("ackermann(x[3], y[8])", "ackermann(xs(3), ys(8))", 2045),
    ("takeuchi(x[20], y[13], z[6])", "takeuchi(xs(20), ys(13), ys(6))", 13),
    ("binomial(x[20], y[10])", "binomial(xs(20), ys(10))", 184_756),
    ("hanoi(x[19])", "hanoi(xs(19))", 524_287),
];

/// The term, Maude's term, and the number of results.
const ALL_RESULTS: [(&str, &str, usize); 3] = [
    ("x[14] + y[14]", "add(xs(14), ys(14))", 1),
    ("half(x[12])", "half(xs(12))", 10_395),
    ("accumulate(x[14], y[14])", "accumulate(xs(14), ys(14))", 1),
];

pub(crate) fn run() {
    println!("| Work | cn | Maude | Speed | Memory of cn | of Maude |\n|---|---|---|---|---|---|");
    for (term, peers_term, value) in ONE_RESULT {
        let [own, peers] = compare(&[term], "one_result", &format!("red value({peers_term}, 0) ."));
        assert_eq!(own.matches(" suc)").count(), value);
        assert!(peers.contains(&format!("result NzNat: {value}\n")), "{peers}");
    }
    for (term, peers_term, results) in ALL_RESULTS {
        let [own, peers] =
            compare(&["--all", term], "all_results", &format!("search {peers_term} =>! R:Num ."));
        assert_eq!([own.lines().count(), peers.matches("\nSolution ").count()], [results; 2]);
    }
}

/// Prints a row, and gives both outputs.
fn compare(arguments: &[&str], module: &str, query: &str) -> [String; 2] {
    let (module, query) =
        (format!("benches/{module}.maude"), file_with(&format!("{query}\nquit\n")));
    let own = [&[CN, "eval", WORKLOADS], arguments].concat();
    let peer = ["maude", "-no-banner", &module, query.path().to_str().unwrap()];
    let ((own_output, own_memory), (peers_output, peers_memory)) = (observe(&own), observe(&peer));
    let [own, peers] = in_turn(ROUNDS, || time(&own), || time(&peer));
    let (work, speed) = (arguments.join(" "), peers / own);
    println!(
        "| `{work}` | {own} ms | {peers} ms | {speed}× | {own_memory} MB | {peers_memory} MB |"
    );
    [own_output, peers_output]
}
