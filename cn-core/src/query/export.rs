//! Traces, counterexamples and proofs as text for a paper. They come whole or not at all.

use crate::answer::{
    Answer, Proof, Trace, latex_of_counterexample, latex_of_proof, latex_of_trace,
};
use crate::render::{Notation, is_elided};

pub(super) fn exported_trace(trace: &Trace, notation: Notation) -> Result<String, String> {
    if let (None, Some(warning)) = (&trace.result, trace.warnings.first()) {
        return Err(warning.message.clone());
    }
    let text = match notation {
        Notation::Latex => latex_of_trace(trace),
        _ => trace.to_string(),
    };
    if trace.truncated || is_elided(&text) {
        return Err("the trace is too long for the editor; `cn eval --trace` prints it".into());
    }
    Ok(text)
}

/// `source` is the claim that `answer` is about.
pub(super) fn exported_counterexample(
    source: &str,
    answer: &Answer,
    notation: Notation,
) -> Result<String, String> {
    if answer.counterexample.is_none() {
        return Err(format!("there is no counterexample: {}", answer.summary));
    }
    if answer.details.iter().any(|detail| is_elided(&detail.term)) {
        return Err("the counterexample's terms are too long to be shown whole".to_owned());
    }
    if notation == Notation::Latex {
        return Ok(latex_of_counterexample(answer));
    }
    let details = answer.details.iter().map(|it| format!("{}: {}\n", it.label, it.term));
    Ok(format!("{source}\n{}\n{}", answer.summary, details.collect::<String>()))
}

pub(super) fn exported_proof(proof: &Proof, notation: Notation) -> Result<String, String> {
    let text = match notation {
        Notation::Latex => latex_of_proof(proof),
        _ => format!("{}\n\n{proof}", proof.claim),
    };
    if is_elided(&text) {
        return Err("the proof's terms are too long to be shown whole".to_owned());
    }
    Ok(text)
}
