//! `cn eval`.

use cn_core::{Code, Notation, Options, Subject, Trace, Warning, Workspace};
use cn_lsp::DiskFiles;
use cn_syntax::File;
use serde_json::json;

use crate::arguments::{Eval, Format};
use crate::report::{self, Source};
use crate::{Status, inputs, output};

const TRACED_STEPS: usize = 10_000;

pub(crate) fn eval(arguments: &Eval) -> Result<Status, String> {
    let mut workspace = Workspace::new(Box::new(DiskFiles));
    let key = inputs::open(&mut workspace, &arguments.file)?;
    workspace.update();
    let Some(subject) = subject(&workspace, &key, &arguments.term) else {
        return Ok(Status::Failure);
    };
    let mut options = arguments.budget.options();
    options.direct = arguments.direct;
    options.notation = match (arguments.latex, arguments.unicode) {
        (true, _) => Notation::Latex,
        (_, true) => Notation::Unicode,
        _ => Notation::Ascii,
    };
    let warnings = print(&subject, arguments, options)?;
    warn(&warnings);
    let is_fatal = |it: &Warning| {
        arguments.deny_warnings
            || it.code == Code::BudgetExceeded
            || (arguments.value && it.code == Code::Stuck)
    };
    Ok(if warnings.iter().any(is_fatal) { Status::Failure } else { Status::Success })
}

/// The term, or else its faults and those of the files on standard error.
pub(crate) fn subject(workspace: &Workspace, key: &str, term: &str) -> Option<Subject> {
    let report = |faults: Vec<cn_core::Diagnostic>| {
        for key in workspace.keys() {
            let Some(file) = workspace.file(&key) else { continue };
            let errors = workspace
                .diagnostics(&key)
                .into_iter()
                .filter(|it| it.code.severity() == cn_core::Severity::Error);
            errors.for_each(|it| {
                output::note(&Source { path: &inputs::shown(&key), file, workspace }.text(&it))
            });
        }
        let file = &File::parse(term);
        faults
            .iter()
            .for_each(|it| output::note(&Source { path: "<term>", file, workspace }.text(it)));
    };
    workspace.subject_of(key, term).map_err(report).ok()
}

pub(crate) fn warn(warnings: &[Warning]) {
    for warning in warnings {
        output::note(&format!(
            "warning[{}]: {}{}",
            warning.code.as_str(),
            warning.message,
            report::details(&warning.details)
        ));
    }
}

fn print(
    subject: &Subject,
    arguments: &Eval,
    mut options: Options,
) -> Result<Vec<Warning>, String> {
    let is_json = arguments.format == Format::Json;
    let print_terms = |terms: &[String]| {
        if arguments.standalone {
            let displays: String = terms.iter().map(|term| format!("\\[ {term} \\]\n")).collect();
            output::write(cn_core::latex_document(&displays).as_bytes());
        } else {
            terms.iter().for_each(|term| output::line(term));
        }
    };
    if arguments.all {
        let all = subject.all_results(&options);
        if is_json {
            output::line(&json!(all).to_string());
        } else {
            print_terms(&all.results);
            output::note(&all.summary);
        }
        return Ok(all.warnings);
    }
    if arguments.trace {
        options.max_listed = TRACED_STEPS;
        let trace = subject.trace(&options);
        match (is_json, arguments.latex, arguments.standalone) {
            (true, ..) => output::line(&json!(trace).to_string()),
            (_, true, true) => {
                output::write(cn_core::latex_document(&cn_core::latex_of_trace(&trace)).as_bytes())
            }
            (_, true, _) => output::write(cn_core::latex_of_trace(&trace).as_bytes()),
            _ => print_trace(&trace),
        }
        return Ok(trace.warnings);
    }
    if arguments.value && !is_json {
        // The result is not shown, but the terms in warnings are.
        options.max_length = 1000;
    }
    let streams = !(is_json || arguments.svg || arguments.value || arguments.standalone);
    let reduced = if streams {
        subject.reduce_into(&options, &mut |text| {
            output::write(text);
            true
        })
    } else if arguments.svg {
        subject.picture(&options)
    } else {
        subject.reduce(&options)
    };
    let reduction = match reduced {
        Ok(reduction) => reduction,
        Err(interrupted) => return Ok(vec![interrupted.into()]),
    };
    match &reduction.value {
        _ if is_json => output::line(&json!(reduction).to_string()),
        _ if !arguments.value => print_terms(std::slice::from_ref(&reduction.result)),
        Some(value) => output::line(&value.to_string()),
        None if reduction.warnings.iter().any(|it| it.code == Code::Stuck) => {}
        None => {
            return Err(
                "a condition, or a term with a free variable, has no plain value".to_owned()
            );
        }
    }
    Ok(reduction.warnings)
}

pub(crate) fn print_trace(trace: &Trace) {
    output::write(trace.to_string().as_bytes());
}
