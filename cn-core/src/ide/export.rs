//! Traces and counterexamples as text that can go into a paper. They come whole or not at all.

use crate::render::{is_elided, latex_of_counterexample};
use crate::{Notation, Options, Query, Subject, latex_of_trace};

impl Subject {
    /// The trace as plain text, or in [`Notation::Latex`] as an `align*`.
    pub fn export_trace(&self, options: &Options) -> Result<String, String> {
        let trace = self.trace(options);
        if let (None, Some(warning)) = (&trace.result, trace.warnings.first()) {
            return Err(warning.message.clone());
        }
        let text = match options.notation {
            Notation::Latex => latex_of_trace(&trace),
            _ => trace.to_string(),
        };
        if trace.truncated || is_elided(&text) {
            return Err("the trace is too long for the editor; `cn eval --trace` prints it".into());
        }
        Ok(text)
    }
}

impl Query {
    /// The arguments for which a claim fails and the terms that show it, as plain text or LaTeX.
    pub fn export_counterexample(&self, options: &Options) -> Result<String, String> {
        let answer = self.answer(&Options { detail_length: options.max_length, ..options.clone() });
        if answer.counterexample.is_none() {
            return Err(format!("there is no counterexample: {}", answer.summary));
        }
        if answer.details.iter().any(|detail| is_elided(&detail.term)) {
            return Err("the counterexample's terms are too long to be shown whole".to_owned());
        }
        if options.notation == Notation::Latex {
            return Ok(latex_of_counterexample(&answer));
        }
        let details = answer.details.iter().map(|it| format!("{}: {}\n", it.label, it.term));
        Ok(format!("{}\n{}\n{}", self.source(), answer.summary, details.collect::<String>()))
    }
}
