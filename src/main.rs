//! The command line: arguments in, text out.

mod arguments;
mod check;
mod eval;
mod explain;
mod fix;
mod format;
mod inputs;
mod output;
mod reference;
mod repl;
mod report;
mod rewrite;

use std::process::ExitCode;

use arguments::Command;
use clap::Parser;

/// The exit statuses, the worst last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success,
    Failure,
    Unusable,
}

fn main() -> ExitCode {
    let status = match Command::parse() {
        Command::Check { files, fix } => check::check(&files, fix, None),
        Command::Run { files, budget } => check::check(&files, false, Some(budget.options())),
        Command::Eval(arguments) => eval::eval(&arguments),
        Command::Fmt { paths, check } => format::format(&paths, check),
        Command::Latex { file, standalone } => format::latex(&file, standalone),
        Command::Explain { code } => explain::explain(code.as_deref()),
        Command::Repl { file, budget } => repl::repl(file.as_deref(), budget.options()),
        Command::Completions { shell } => reference::completions(shell),
        Command::Man => reference::man(),
        Command::Lsp { stdio: _ } => return cn_lsp::serve(),
    };
    output::flush();
    ExitCode::from(status.unwrap_or_else(output::unusable) as u8)
}
