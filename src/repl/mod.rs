//! `cn repl`: the terminal's side of the prompt.

mod input;
mod program;
mod session;

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use cn_core::{Cancel, Options};
use input::{Entry, Input};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Editor, Helper, Highlighter, Hinter, Validator};
use session::{COMMANDS, Session};

use crate::{Status, output};

#[derive(Helper, Highlighter, Hinter, Validator)]
struct Prompt(Session);

impl rustyline::completion::Completer for Prompt {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let Session { workspace, key, .. } = &self.0;
        let start = line[..cursor]
            .trim_end_matches(|it: char| it.is_alphanumeric() || "_'#:".contains(it))
            .len();
        let words = workspace.completions(key, self.0.end()).0.into_iter().map(|it| it.text);
        let lets = workspace.outline(key, "").into_iter().filter(|it| it.signature.is_none());
        let all = words.chain(lets.map(|it| it.name)).chain(COMMANDS.map(String::from));
        Ok((start, all.filter(|word| word.starts_with(&line[start..cursor])).collect()))
    }
}

pub(crate) fn repl(path: Option<&Path>, mut options: Options) -> Result<Status, String> {
    let session = Session::new(path)?;
    let running = Arc::new(Mutex::new(Cancel::default()));
    let interrupted = running.clone();
    ctrlc::set_handler(move || interrupted.lock().unwrap_or_else(PoisonError::into_inner).cancel())
        .map_err(|error| error.to_string())?;
    let mut editor = Editor::<Prompt, FileHistory>::new().map_err(|error| error.to_string())?;
    editor.set_helper(Some(Prompt(session)));
    // Without a home folder, or on first use, there is simply no history.
    let history = std::env::home_dir().unwrap_or_default().join(".cn_history");
    let _ = editor.load_history(&history);
    (options.max_length, options.max_listed) = (10_000, 1000);
    let (mut input, mut is_last) = (Input::default(), false);
    while !is_last && !output::is_closed() {
        let entries = match editor.readline(if input.is_waiting() { "... " } else { "cn> " }) {
            Ok(typed) => {
                let _ = editor.add_history_entry(&typed);
                input.add(&typed)
            }
            Err(ReadlineError::Interrupted) => {
                input = Input::default();
                continue;
            }
            Err(ReadlineError::Eof) => {
                is_last = true;
                input.finish()
            }
            Err(error) => return Err(error.to_string()),
        };
        options.cancel = Cancel::default();
        *running.lock().unwrap_or_else(PoisonError::into_inner) = options.cancel.clone();
        if let Some(Prompt(session)) = editor.helper_mut() {
            is_last |= respond(session, entries, &options).is_break();
        }
        output::flush();
    }
    if std::io::stdin().is_terminal() {
        let _ = editor.save_history(&history);
    }
    Ok(Status::Success)
}

fn respond(session: &mut Session, entries: Vec<Entry>, options: &Options) -> ControlFlow<()> {
    let mut definitions = Vec::new();
    for entry in entries {
        if !matches!(entry, Entry::Definition(_)) && !definitions.is_empty() {
            session.define(&std::mem::take(&mut definitions), true);
        }
        match entry {
            Entry::Definition(text) => definitions.push(text),
            Entry::Query(text) => session.answer(text, options),
            Entry::PlainValue(term) => session.show_plain_value(&term, options),
            Entry::Command(command, _) if matches!(&*command, ":quit" | ":q" | ":exit") => {
                return ControlFlow::Break(());
            }
            Entry::Command(command, rest) => {
                _ = session.command(&command, &rest, options).map_err(output::unusable);
            }
        }
    }
    if !definitions.is_empty() {
        session.define(&definitions, true);
    }
    ControlFlow::Continue(())
}
