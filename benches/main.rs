//! Times `cn` and its peers in turn, checks their answers, and prints median times and their
//! ratios. `benches/run` installs the peers and starts this.

#[path = "../tests/end_to_end/client.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod client;
mod editing;
mod growth;
mod measure;
mod programs;
mod proving;
mod reduction;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let parts: [(&str, fn()); 4] = [
        ("reduction", reduction::run),
        ("growth", growth::run),
        ("proving", proving::run),
        ("editing", editing::run),
    ];
    for (name, run) in parts {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}
