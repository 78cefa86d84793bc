//! `cn eval`.

use cn_core::{
    Code, Diagnostic, Notation, Options, PlainValue, Reduction, Subject, Warning, Workspace,
};
use cn_syntax::{File, ItemKind, Keyword};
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
    let subject = match workspace.subject_of(&key, term) {
        Ok(subject) => subject,
        Err(mut faults) => {
            if let Some(fault) = faults.iter_mut().find(|it| it.code == Code::Syntax) {
                fault.help = help_with_other_than_term(term).or(fault.help.take());
            }
            note_faults(&workspace, term, &faults);
            return Ok(Status::Failure);
        }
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

/// The `t` of a text that is just `|t|`.
pub(crate) fn term_between_bars(text: &str) -> Option<&str> {
    text.trim().strip_prefix('|')?.strip_suffix('|').filter(|term| !term.contains('|'))
}

fn help_with_other_than_term(text: &str) -> Option<String> {
    if term_between_bars(text).is_some() {
        return Some("for the plain value, leave out the bars and add `--value`".to_owned());
    }
    let is_claim = |text: &str| {
        File::parse(text).items().iter().any(|it| matches!(it.kind(), ItemKind::Claim { .. }))
    };
    // `total(x)` reads as a claim too.
    let is_term = File::parse(&format!("{} {text}", Keyword::Eval)).items()[0].is_query();
    let help = "`cn eval` takes a term; type a claim into `cn repl`, or put it after `#assert` in \
                a file for `cn run`";
    (!is_term && (is_claim(text) || is_claim(&format!("{} {text}", Keyword::Assert))))
        .then(|| help.to_owned())
}

/// `None` for a stuck term, of which a warning tells.
pub(crate) fn plain_value(reduction: &Reduction) -> Result<Option<&PlainValue>, String> {
    if reduction.value.is_none() && reduction.warnings.iter().all(|it| it.code != Code::Stuck) {
        return Err("a condition, or a term with a free variable, has no plain value".to_owned());
    }
    Ok(reduction.value.as_ref())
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
    } else if arguments.value && !is_json {
        subject.plain_value(&options)
    } else {
        subject.reduce(&options)
    };
    let reduction = match reduced {
        Ok(reduction) => reduction,
        Err(interrupted) => return Ok(vec![interrupted.into()]),
    };
    if is_json {
        output::line(&json!(reduction).to_string());
    } else if !arguments.value {
        print_terms(std::slice::from_ref(&reduction.result));
    } else if let Some(value) = plain_value(&reduction)? {
        output::line(&value.to_string());
    }
    Ok(reduction.warnings)
}
