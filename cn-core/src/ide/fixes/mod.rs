//! Mechanical repairs of diagnostics.

mod bindings;
mod block_comments;
mod brackets;
mod copies;
mod imports;
mod missing_cases;
mod names;
mod spelling;

use cn_syntax::{ItemKind, Span};

use bindings::join_item_above;
use brackets::{raise_limit, regroup};
use copies::separate_copies;
use imports::{add_import, nearest_in_library};
use missing_cases::add_missing_cases;
use names::{
    bound_variable, free_atom, fresh_variable, nearest_functions, rename_bound, similar_name,
};
pub(crate) use spelling::fix_all;
use spelling::respellings;

use crate::analysis::nearest_code;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ide::edit::Fix;
use crate::ide::item_context::ItemContext;
use crate::text::shortened;

/// The repairs of one of the file's current diagnostics, the likeliest first.
pub(crate) fn fixes(context: &ItemContext, diagnostic: &Diagnostic) -> Vec<Fix> {
    if let Some(joined) =
        (diagnostic.code == Code::Syntax).then(|| join_item_above(context)).flatten()
    {
        return vec![joined];
    }
    let mut fixes = respellings(context, diagnostic.code, context.local(diagnostic.span));
    if fixes.is_empty() {
        fixes.extend(repair(context, diagnostic));
    }
    if diagnostic.code == Code::UnknownFunction {
        let span = context.local(diagnostic.span);
        // A `%` is more often another language's comment.
        let place = if context.item.slice(span) == "%" { fixes.len() } else { 0 };
        fixes.splice(place..place, add_import(context, span));
    }
    if diagnostic.code == Code::LimitExceeded {
        fixes.extend(raise_limit(context, context.local(diagnostic.span)));
    }
    if diagnostic.code.severity() != Severity::Error && diagnostic.code != Code::UnknownCode {
        fixes.push(silence(context, diagnostic.code));
    }
    fixes
}

fn repair(context: &ItemContext, diagnostic: &Diagnostic) -> Option<Fix> {
    let (code, span) = (diagnostic.code, context.local(diagnostic.span));
    if let ItemKind::Broken(error) = context.item.kind() {
        let replacement = error.replacement?.to_owned();
        return (code == Code::Syntax).then(|| write(context, span, replacement));
    }
    let first_sound = |texts: Vec<String>| {
        let mut texts = texts.into_iter();
        let text = texts.find(|it| context.is_sound(&vec![(span, it.clone())], Some(code)))?;
        Some(write(context, span, text))
    };
    match code {
        Code::UnknownFunction if context.item.slice(span) == "%" => {
            let comment = vec![(span, "//".to_owned())];
            context
                .is_sound(&comment, Some(code))
                .then(|| context.fix("Make the rest of the line a comment".to_owned(), comment))
        }
        Code::UnknownFunction => first_sound(nearest_functions(context, span)),
        Code::ImportFailed => Some(write(context, span, nearest_in_library(context)?)),
        Code::UnboundVariable => bound_variable(context, span),
        Code::SimilarNames => first_sound(vec![similar_name(context, span)?]),
        Code::UnknownCode => {
            Some(write(context, span, nearest_code(context.item.slice(span))?.as_str().to_owned()))
        }
        Code::NonLinear => {
            let name = fresh_variable(context, span)?;
            let title = format!("Make this a variable of its own, `{}`", shortened(&name, 40));
            if let Some(replacements) = rename_bound(context, span, &name) {
                return context
                    .is_sound(&replacements, Some(code))
                    .then(|| context.fix(title, replacements));
            }
            Some(Fix { title, ..first_sound(vec![name])? })
        }
        Code::LostCondition => first_sound(vec![format!("_{}", context.item.slice(span))]),
        Code::AtomName | Code::AtomDuplicate => {
            Some(write(context, span, free_atom(context, span)?))
        }
        Code::ConditionSize | Code::LimitExceeded => regroup(context, span, code),
        Code::CopyClash => {
            separate_copies(context, span, context.local(diagnostic.labels.first()?.span))
        }
        Code::MissingCase => add_missing_cases(context),
        _ => None,
    }
}

fn write(context: &ItemContext, span: Span, text: String) -> Fix {
    context.fix(format!("Write `{}`", shortened(&text, 40)), vec![(span, text)])
}

fn silence(context: &ItemContext, code: Code) -> Fix {
    let comment = context.line_above(context.entry, &format!("// cn: allow({})", code.as_str()));
    context.fix_in_file(format!("Silence `{}` here", code.as_str()), [comment])
}
