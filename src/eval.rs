//! `cn eval`.

use cn_core::{Code, Diagnostic, Notation, Options, Subject, Warning, Workspace};
use cn_syntax::File;
use serde_json::json;

use crate::arguments::{Eval, ResultFormat};
use crate::report::{self, Source};
use crate::{Status, inputs, library, output};

const TRACED_STEPS: usize = 10_000;

pub(crate) fn eval(arguments: &Eval) -> Result<Status, String> {
    let mut workspace = inputs::workspace();
    let (file, term) = arguments.file_and_term()?;
    let key = match file {
        Some(file) => inputs::open(&mut workspace, file)?,
        None => library::open_all(&mut workspace),
    };
    workspace.update();
    let Some(subject) = subject(&workspace, &key, term) else {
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

/// The checked term. If it cannot be evaluated, its errors and those of the files go to standard
/// error.
pub(crate) fn subject(workspace: &Workspace, key: &str, term: &str) -> Option<Subject> {
    workspace.subject_of(key, term).map_err(|faults| note_faults(workspace, term, &faults)).ok()
}

pub(crate) fn note_faults(workspace: &Workspace, term: &str, faults: &[Diagnostic]) {
    report::note_errors(workspace);
    let source = Source { path: "<term>", file: &File::parse(term), workspace };
    faults.iter().for_each(|fault| output::note(&source.text(fault)));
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
    let is_json = arguments.format == ResultFormat::Json;
    let print_terms = |terms: &[String]| {
        if arguments.standalone {
            let displays: String = terms.iter().map(|term| cn_core::latex_display(term)).collect();
            output::write(cn_core::latex_document(&displays).as_bytes());
        } else if arguments.latex {
            terms.iter().for_each(|term| output::line(&cn_core::latex_formula(term)));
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
        let trace = if is_json || arguments.all_steps { trace } else { trace.folded() };
        match (is_json, arguments.latex, arguments.standalone) {
            (true, ..) => output::line(&json!(trace).to_string()),
            (_, true, true) => {
                output::write(cn_core::latex_document(&cn_core::latex_of_trace(&trace)).as_bytes())
            }
            (_, true, _) => output::write(cn_core::latex_of_trace(&trace).as_bytes()),
            _ => output::write(trace.to_string().as_bytes()),
        }
        return Ok(trace.warnings);
    }
    if arguments.value && !is_json {
        // The result is not shown, but the terms in warnings are.
        options.max_length = 1000;
    }
    let streams = !(is_json || arguments.svg || arguments.value || arguments.latex);
    let reduced = if streams {
        subject.reduce_into(&options, &mut |text| {
            output::write(text);
            !output::is_closed()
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
