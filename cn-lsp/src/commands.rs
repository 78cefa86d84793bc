//! `workspace/executeCommand`. The manual's page on the protocol has the arguments and results.

use std::ops::ControlFlow;

use cn_core::{Code, Notation, Options, Query, Selection, Step, Trace, Warning};
use cn_syntax::Span;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{ExecuteCommandParams, MessageType, ProgressToken, Range, Uri};

use crate::backend::Backend;
use crate::background::Job;
use crate::errors::{NOT_OPEN, failed};
use crate::links::Links;
use crate::requests::on_document;
use crate::state::State;
use crate::{diagnostics, queries};

pub(crate) const REDUCE: &str = "cn.reduce";
pub(crate) const TRACE: &str = "cn.trace";
pub(crate) const ALL_RESULTS: &str = "cn.allResults";
pub(crate) const LARGER_BUDGET: &str = "cn.runWithLargerBudget";
pub(crate) const APPLY_EDIT: &str = "cn.applyEdit";
const INSPECT: &str = "cn.inspect";
pub(crate) const EXPLAIN: &str = "cn.explain";
const EXPORT_TRACE: &str = "cn.exportTrace";
const EXPORT_COUNTEREXAMPLE: &str = "cn.exportCounterexample";
pub(crate) const EXPORT_PROOF: &str = "cn.exportProof";
pub(crate) const COMMANDS: [&str; 10] = [
    REDUCE,
    TRACE,
    ALL_RESULTS,
    LARGER_BUDGET,
    INSPECT,
    APPLY_EDIT,
    EXPLAIN,
    EXPORT_TRACE,
    EXPORT_COUNTEREXAMPLE,
    EXPORT_PROOF,
];

/// Limits on output: the length of one term, and the number of terms listed.
type OutputLimits = (usize, usize);
const RESULT_LIMITS: OutputLimits = (1 << 20, 1);
const LIST_LIMITS: OutputLimits = (2000, 1000);
const PANEL_LIMITS: OutputLimits = (2000, 50);
const EXPORT_LIMITS: OutputLimits = (20_000, 1000);
const MESSAGE_LIMITS: OutputLimits = (1000, 20);

#[derive(Deserialize)]
struct Argument {
    uri: Uri,
    range: Range,
    /// For clients that cannot draw the result: the server shows it as a message.
    #[serde(default)]
    show: bool,
    notation: Option<Wanted>,
    #[serde(default)]
    picture: bool,
    #[serde(default)]
    thorough: bool,
    #[serde(default)]
    overview: bool,
    #[serde(default, rename = "allSteps")]
    all_steps: bool,
}

#[derive(Deserialize)]
struct Explained {
    code: String,
    #[serde(default)]
    show: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Wanted {
    Auto,
    Ascii,
    Unicode,
    Latex,
}

/// What a command does with a selection. It gives the JSON result, and the same as lines for a
/// message.
type Work = fn(&Selection, &Options) -> Result<(Value, Vec<String>)>;

/// Gives a text about a claim, or says why there is none.
type Export = fn(&Query, &Options) -> std::result::Result<String, String>;

struct Command<'a> {
    backend: &'a Backend,
    argument: Argument,
    token: Option<ProgressToken>,
}

pub(crate) async fn execute(backend: &Backend, mut params: ExecuteCommandParams) -> Result<Value> {
    let (name, first) =
        (params.command.as_str(), params.arguments.drain(..).next().unwrap_or_default());
    if !COMMANDS.contains(&name) {
        return Err(Error::invalid_params(format!("there is no command `{name}`")));
    }
    let wrong =
        |error| Error::invalid_params(format!("the argument of `{name}` is wrong: {error}"));
    if name == APPLY_EDIT {
        return Ok(json!(
            backend.client.apply_edit(serde_json::from_value(first).map_err(wrong)?).await?
        ));
    }
    if name == EXPLAIN {
        return explain(backend, &serde_json::from_value(first).map_err(wrong)?);
    }
    let argument = serde_json::from_value(first).map_err(wrong)?;
    let command =
        Command { backend, argument, token: params.work_done_progress_params.work_done_token };
    match name {
        REDUCE => command.reduce().await,
        TRACE => command.trace().await,
        ALL_RESULTS => command.all_results().await,
        LARGER_BUDGET => command.run_with_larger_budget().await,
        EXPORT_TRACE => command.export_trace().await,
        EXPORT_COUNTEREXAMPLE => command.export_of_claim(Query::export_counterexample).await,
        EXPORT_PROOF => command.export_of_claim(Query::export_proof).await,
        _ => command.inspect().await,
    }
}

fn explain(backend: &Backend, asked: &Explained) -> Result<Value> {
    let code = Code::named(&asked.code)
        .ok_or_else(|| failed(format!("there is no diagnostic code `{:.40}`", asked.code)))?;
    if asked.show {
        backend.show(MessageType::INFO, code.explanation().to_owned());
    }
    Ok(json!({ "markdown": code.explanation() }))
}

impl Command<'_> {
    /// Runs `work` with the document's key and the span of the range.
    async fn at_place<T: Send + 'static>(
        &self,
        work: impl FnOnce(&State, String, Span) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (uri, range) = (self.argument.uri.clone(), self.argument.range);
        let found = on_document(self.backend, uri.clone(), move |state| {
            let (key, span) = state.span(&uri, range).ok_or_else(|| failed(NOT_OPEN))?;
            work(state, key, span)
        });
        found.await?
    }

    fn options(&self, source_spelling: cn_syntax::Spelling, limits: OutputLimits) -> Options {
        let (mut options, settings) = (Options::default(), self.backend.lock().settings);
        (options.budget, options.all_steps) = (settings.budget(), self.argument.all_steps);
        (options.max_length, options.max_listed) =
            if self.argument.show { MESSAGE_LIMITS } else { limits };
        options.notation = match self.argument.notation {
            None => settings.spelling().unwrap_or_default().into(),
            Some(Wanted::Auto) => source_spelling.into(),
            Some(Wanted::Ascii) => Notation::Ascii,
            Some(Wanted::Unicode) => Notation::Unicode,
            Some(Wanted::Latex) => Notation::Latex,
        };
        options
    }

    /// Works on the selected term, and adds its `source` and `range` to the result.
    async fn on_selection(
        &self,
        limits: OutputLimits,
        as_instance: bool,
        work: Work,
    ) -> Result<Value> {
        let (range, selection) = self
            .at_place(move |state, key, span| {
                let selection = if as_instance {
                    state.workspace.select_instance(&key, span)
                } else {
                    state.workspace.select(&key, span)
                };
                selection.map(|it| (state.range(&key, it.span), it)).map_err(failed)
            })
            .await?;
        let mut source = selection.subject.source();
        source.truncate(source.floor_char_boundary(LIST_LIMITS.0));
        let job = Job::new(self.options(selection.spelling, limits), move |options| {
            work(&selection, options)
        });
        let (mut result, lines) = job.run(self.backend, &source, self.token.clone()).await??;
        self.show(lines);
        (result["source"], result["range"]) = (json!(source), json!(range));
        Ok(result)
    }

    fn show(&self, lines: Vec<String>) {
        if self.argument.show {
            self.backend.show(MessageType::INFO, lines.join("\n"));
        }
    }

    async fn reduce(&self) -> Result<Value> {
        self.on_selection(RESULT_LIMITS, false, |selection, options| {
            let mut reduction = selection
                .subject
                .reduce(options)
                .map_err(|reason| failed(format!("no result: {reason}")))?;
            if options.notation == Notation::Latex {
                reduction.result = cn_core::latex_formula(&reduction.result);
            }
            let mut result = json!(reduction);
            let is_source = !reduction.elided && options.notation != Notation::Latex;
            result["replacement"] =
                json!(is_source.then(|| selection.replacement(&reduction.result)));
            Ok((result, with_warnings([reduction.result], reduction.warnings)))
        })
        .await
    }

    async fn all_results(&self) -> Result<Value> {
        self.on_selection(LIST_LIMITS, false, |selection, options| {
            let all = selection.subject.all_results(options);
            Ok((
                json!(all),
                with_warnings([all.summary].into_iter().chain(all.results), all.warnings),
            ))
        })
        .await
    }

    async fn trace(&self) -> Result<Value> {
        let traced = self.on_selection(LIST_LIMITS, true, |selection, options| {
            let trace = selection.subject.trace(options);
            let folded = trace.clone().folded();
            let result = with_justifications(&trace, &folded);
            let trace = if options.all_steps { trace } else { folded };
            let steps =
                trace.steps.iter().map(|step| format!("{}    {}", step.term, step.justification()));
            let lines = [trace.start]
                .into_iter()
                .chain(steps)
                .chain(trace.truncated.then(|| "…".to_owned()));
            Ok((result, with_warnings(lines, trace.warnings)))
        });
        let (mut trace, state) = (traced.await?, self.backend.lock());
        Links::new(self.backend, &state).lead_to_rules(trace.get_mut("steps"));
        Ok(trace)
    }

    async fn export_trace(&self) -> Result<Value> {
        self.on_selection(EXPORT_LIMITS, true, |selection, options| {
            let text = selection.subject.export_trace(options).map_err(failed)?;
            Ok((json!({ "text": text }), vec![text]))
        })
        .await
    }

    async fn export_of_claim(&self, export: Export) -> Result<Value> {
        let (query, spent, spelling) = self
            .at_place(move |state, key, span| {
                let (query, spent) = state.workspace.query_at(&key, span.start).map_err(failed)?;
                let spelling = state.workspace.spelling_for(&query);
                Ok((query, spent, spelling))
            })
            .await?;
        let (mut options, source) = (self.options(spelling, EXPORT_LIMITS), query.source());
        options.budget = spent.unwrap_or(options.budget);
        let job = Job::new(options, move |options| export(&query, options));
        let text = job.run(self.backend, &source, self.token.clone()).await?.map_err(failed)?;
        self.show(vec![text.clone()]);
        Ok(json!({ "text": text }))
    }

    async fn inspect(&self) -> Result<Value> {
        let Argument { picture, thorough, overview, .. } = self.argument;
        let found = self.at_place(move |state, key, span| {
            Ok(match state.workspace.inspect(&key, span) {
                Some(inspection) => {
                    ControlFlow::Continue((state.range(&key, inspection.span), inspection))
                }
                None => ControlFlow::Break(overview.then(|| state.workspace.overview(&key))),
            })
        });
        let (range, inspection) = match found.await? {
            ControlFlow::Continue(found) => found,
            ControlFlow::Break(overview) => return Ok(json!(overview)),
        };
        let options =
            self.options(inspection.spelling, if thorough { LIST_LIMITS } else { PANEL_LIMITS });
        let job = Job::new(options, move |options| inspection.panel(options, picture, thorough));
        let mut panel = json!(job.run(self.backend, "the panel", self.token.clone()).await?);
        panel["range"] = json!(range);
        Links::quiet(&self.backend.lock())
            .lead_to_rules_of_parts(panel.get_mut("sections"), "rules");
        Ok(panel)
    }

    async fn run_with_larger_budget(&self) -> Result<Value> {
        let (key, query, job) = self
            .at_place(move |state, key, span| {
                let (query, spent) = state.workspace.query_at(&key, span.start).map_err(failed)?;
                let job = queries::job(
                    state,
                    &query,
                    spent.unwrap_or(state.settings.budget()).enlarged(),
                );
                Ok((key, query, job))
            })
            .await?;
        let answer = job.run(self.backend, &query.source(), self.token.clone()).await?;
        let (mut result, mut state) = (json!(answer), self.backend.lock());
        Links::quiet(&state).lead_to_rules_of_parts(result.pointer_mut("/proof/parts"), "rows");
        state.workspace.record_answer(&key, &query, answer, job.options.budget);
        diagnostics::publish(&self.backend.output, &mut state, &key);
        queries::send_statuses(&self.backend.output, &state, &key);
        queries::refresh_hints_and_lenses(&self.backend.client, &state);
        Ok(result)
    }
}

/// All steps, each with its `justification`, and a `foldedJustification` if `folded` keeps it.
fn with_justifications(trace: &Trace, folded: &Trace) -> Value {
    let (mut result, mut kept) = (json!(trace), folded.steps.iter());
    for (index, step) in trace.steps.iter().enumerate() {
        let shown = &mut result["steps"][index];
        shown["justification"] = json!(step.justification());
        if !step.bookkeeping || index + 1 == trace.steps.len() {
            shown["foldedJustification"] = json!(kept.next().map(Step::justification));
        }
    }
    result
}

fn with_warnings(lines: impl IntoIterator<Item = String>, warnings: Vec<Warning>) -> Vec<String> {
    lines.into_iter().chain(warnings.into_iter().map(|warning| warning.message)).collect()
}
