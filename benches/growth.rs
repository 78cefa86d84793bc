//! Ten times the work, and all cores against one.

use crate::measure::{CN, ROUNDS, WORKLOADS, file_with, in_turn, observe, time};
use crate::programs;

pub(crate) fn run() {
    println!("| Work | Small | Large | Time | Memory |\n|---|---|---|---|---|");
    let [small, large] = [20_000, 200_000].map(|n| format!("(x[{n}] + y[{n}]^0) - y[{n}]^1"));
    let output = compare(
        "`(x[n] + y[n]^0) - y[n]^1`, n = 20,000 and 200,000",
        &[CN, "eval", WORKLOADS, &small],
        &[CN, "eval", WORKLOADS, &large],
    );
    assert!(output == observe(&[CN, "eval", WORKLOADS, "x[200000]"]).0);

    let files = [10_000, 100_000].map(|lines| file_with(&programs::rules(lines)));
    let [small, large] = files.each_ref().map(|file| [CN, "check", file.path().to_str().unwrap()]);
    assert_eq!(compare("`cn check`, 10,000 and 100,000 lines", &small, &large), "");
    cores();
}

/// Prints a row, and gives the output of the large run.
fn compare(work: &str, small: &[&str], large: &[&str]) -> String {
    let ((_, less), (output, more)) = (observe(small), observe(large));
    let [small, large] = in_turn(ROUNDS, || time(small), || time(large));
    println!(
        "| {work} | {small} ms, {less} MB | {large} ms, {more} MB | {}× | {}× |",
        large / small,
        more / less
    );
    output
}

fn cores() {
    let arithmetic = cn_core::LibraryFile::ALL[0].text;
    let rules =
        arithmetic.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n");
    let deep = "deep((A suc)(B suc)(C suc)(D suc)(E suc)(F suc)(G suc)(H suc)x) -> x\ndeep(x) -> x";
    let file = file_with(&format!(
        "{rules}\n{deep}\n#assert (x + y^0) - y^1 == x upto 7\n\
         #assert deep(x) + y == x + y upto 8\n"
    ));
    let all = [CN, "run", file.path().to_str().unwrap()];
    let one = [&["taskset", "-c", "0"], &all[..]].concat();
    let answers = observe(&all).0;
    assert!(
        answers.contains("fails for x = x[8], y = y[0]") && answers == observe(&one).0,
        "{answers}"
    );
    let [all, one] = in_turn(ROUNDS, || time(&all), || time(&one));
    let cores = std::thread::available_parallelism().unwrap();
    println!(
        "\nTwo claims over many arguments: {one} ms on one core, {all} ms on {cores}, \
         {}× the speed, and the same counterexample.",
        one / all
    );
}
