//! The command line: arguments in, text out.

mod arguments;
mod check;
mod colour;
mod eval;
mod examples;
mod explain;
mod fix;
mod format;
mod inputs;
mod latex;
mod library;
mod one_line;
mod output;
mod reference;
mod repl;
mod report;
mod rewrite;
mod summary;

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
        Command::Check { files, fix } => Ok(check::check(&files, fix)),
        Command::Run { files, hints, proofs, budget } => {
            Ok(check::run(&files, hints, proofs, budget.options()))
        }
        Command::Eval(arguments) => eval::eval(&arguments),
        Command::Fmt(arguments) => Ok(format::format(&arguments)),
        Command::Latex { file, standalone, proofs } => latex::latex(&file, standalone, proofs),
        Command::Explain { code } => explain::explain(code.as_deref()),
        Command::Examples { name, write } => examples::examples(name.as_deref(), write.as_deref()),
        Command::Library { name } => library::library(name.as_deref()),
        Command::Repl { file, budget } => repl::repl(file.as_deref(), budget.options()),
        Command::Completions { shell } => reference::completions(shell),
        Command::Man => reference::man(),
        Command::Lsp { stdio: _ } => return cn_lsp::serve(),
    };
    output::flush();
    ExitCode::from(status.unwrap_or_else(output::unusable) as u8)
}
