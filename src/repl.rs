//! `cn repl`: what is typed in is appended to the file's text, in memory.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cn_core::{Cancel, Code, Options, Severity, Workspace};
use cn_lsp::DiskFiles;
use cn_syntax::{File, Item, ItemKind};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Editor, Helper, Highlighter, Hinter, Validator};

use crate::report::{self, Source};
use crate::{Status, check, eval, inputs, output};

const HELP: &str = "Type a term, a query, a rule, `fun`, `let` or `import`.
Definitions count as further lines of the file, which is not changed. A `let` replaces one typed before.
:trace TERM  show each step
:reload      read the files again, and keep what was typed
:reset       read the files again, and forget what was typed
:quit        leave; Ctrl-C only stops a reduction";

#[derive(Helper, Highlighter, Hinter, Validator)]
struct Session {
    workspace: Workspace,
    path: Option<PathBuf>,
    key: String,
    typed: String,
}

impl rustyline::completion::Completer for Session {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor]
            .trim_end_matches(|it: char| it.is_alphanumeric() || "_'#:".contains(it))
            .len();
        let words = self
            .workspace
            .completions(&self.key, self.end() as u32)
            .0
            .into_iter()
            .map(|it| it.text);
        let lets = self
            .workspace
            .outline(&self.key, "")
            .into_iter()
            .filter(|it| it.signature.is_none())
            .map(|it| it.name);
        let all = words
            .chain(lets)
            .chain([":trace", ":reload", ":reset", ":quit", ":help"].map(String::from));
        Ok((start, all.filter(|word| word.starts_with(&line[start..cursor])).collect()))
    }
}

pub(crate) fn repl(path: Option<&Path>, mut options: Options) -> Result<Status, String> {
    let key = path.map_or_else(|| report::PROMPT.to_owned(), DiskFiles::key);
    let mut session = Session {
        workspace: Workspace::new(Box::new(DiskFiles)),
        path: path.map(Path::to_owned),
        key,
        typed: String::new(),
    };
    session.load()?;
    let running = Arc::new(Mutex::new(Cancel::default()));
    let interrupted = running.clone();
    ctrlc::set_handler(move || interrupted.lock().unwrap_or_else(PoisonError::into_inner).cancel())
        .map_err(|error| error.to_string())?;
    let mut editor = Editor::<Session, FileHistory>::new().map_err(|error| error.to_string())?;
    editor.set_helper(Some(session));
    // Without a home folder, or on first use, there is simply no history.
    let history = std::env::home_dir().unwrap_or_default().join(".cn_history");
    let _ = editor.load_history(&history);
    (options.max_length, options.max_listed) = (10_000, 1000);
    loop {
        output::flush();
        let line = match editor.readline("cn> ") {
            Ok(line) if matches!(line.trim(), ":quit" | ":q") => break,
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(error.to_string()),
        };
        let _ = editor.add_history_entry(&line);
        options.cancel = Cancel::default();
        *running.lock().unwrap_or_else(PoisonError::into_inner) = options.cancel.clone();
        if let Some(Err(message)) =
            editor.helper_mut().map(|session| session.respond(line.trim(), &options))
        {
            output::unusable(message);
        }
    }
    if std::io::IsTerminal::is_terminal(&std::io::stdin()) {
        let _ = editor.save_history(&history);
    }
    Ok(Status::Success)
}

impl Session {
    fn end(&self) -> usize {
        self.workspace.file(&self.key).map_or(0, |file| file.end() as usize)
    }

    fn typed_from(&self) -> usize {
        self.end().saturating_sub(self.typed.len())
    }

    fn load(&mut self) -> Result<(), String> {
        let text =
            self.path.as_deref().map(inputs::read).transpose()?.map(|it| it.0).unwrap_or_default();
        self.workspace = Workspace::new(Box::new(DiskFiles));
        self.workspace.open(&self.key, &format!("{text}\n{}", self.typed));
        self.workspace.update();
        self.report(0);
        Ok(())
    }

    /// Shows the errors and warnings from an offset on, and gives the errors' codes.
    fn report(&self, from: usize) -> Vec<Code> {
        let Some(file) = self.workspace.file(&self.key) else { return Vec::new() };
        let mut all = self.workspace.diagnostics(&self.key);
        all.retain(|it| it.span.start as usize >= from && it.code.severity() != Severity::Hint);
        let source = Source { path: &inputs::shown(&self.key), file, workspace: &self.workspace };
        let typed_from = self.typed_from() as u32;
        all.iter().for_each(|it| output::line(&source.text_with_prompt(it, typed_from)));
        all.iter().map(|it| it.code).filter(|code| code.severity() == Severity::Error).collect()
    }

    fn respond(&mut self, line: &str, options: &Options) -> Result<(), String> {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("", _) => {}
            (":reload" | ":r", _) => self.load()?,
            (":reset", _) => {
                self.typed.clear();
                self.load()?;
            }
            (":trace", term) => {
                if let Some(trace) =
                    eval::subject(&self.workspace, &self.key, term).map(|it| it.trace(options))
                {
                    eval::print_trace(&trace);
                    eval::warn(&trace.warnings);
                }
            }
            (":help" | ":h" | ":?", _) => output::line(HELP),
            (command, _) if line.starts_with(':') => {
                return Err(format!("there is no command `{command}`; `:help` lists them"));
            }
            _ => self.enter(line, options),
        }
        Ok(())
    }

    /// Keeps a definition without errors, and answers a query or a term.
    fn enter(&mut self, line: &str, options: &Options) {
        let is_item = File::parse(line).items().iter().all(|item| {
            !matches!(item.kind(), ItemKind::Broken(_))
                || item.code().any(|it| {
                    matches!(it.kind, cn_syntax::TokenKind::Arrow | cn_syntax::TokenKind::Keyword)
                })
        });
        let text = if is_item || line.starts_with('#') {
            format!("{line}\n")
        } else {
            format!("#eval {line}\n")
        };
        let earlier = self.typed.clone();
        self.set_typed(without_namesake(&earlier, &text) + &text);
        let start = self.end().saturating_sub(text.len());
        let errors = self.report(start);
        match (text.starts_with('#'), errors.is_empty()) {
            (false, true) => return,
            (false, false) if errors.contains(&Code::UnknownFunction) => output::line(
                "  not kept; a function that is to be defined later needs its `fun` line first",
            ),
            (false, false) => output::line("  not kept"),
            (true, true) => self.answer_queries(start, options),
            (true, false) => {}
        }
        self.set_typed(earlier);
    }

    fn answer_queries(&self, from: usize, options: &Options) {
        for (_, query) in
            self.workspace.queries(&self.key).filter(|(span, _)| span.start as usize >= from)
        {
            match query.map(|query| check::answer_with_progress(&query, options)) {
                Ok(_) if options.cancel.is_cancelled() => output::line("  stopped"),
                Ok(answer) => {
                    let failure = if answer.verdict == cn_core::Verdict::Failed {
                        &answer.details[..]
                    } else {
                        &[]
                    };
                    output::line(&(report::answer(&answer) + &report::details(failure)));
                    eval::warn(&answer.warnings);
                }
                Err(reason) => output::line(&format!("  not run, as {reason}")),
            }
        }
    }

    fn set_typed(&mut self, typed: String) {
        self.workspace.edit(&self.key, self.typed_from()..self.end(), &typed);
        self.workspace.update();
        self.typed = typed;
    }
}

/// `typed` without the `let` that `line` defines anew.
fn without_namesake(typed: &str, line: &str) -> String {
    let name = |item: &Item| match item.kind() {
        ItemKind::Let { name, .. } => Some(name.value),
        _ => None,
    };
    let Some(defined) = File::parse(line).items().first().and_then(|item| name(item)) else {
        return typed.to_owned();
    };
    let typed = File::parse(typed);
    let kept = typed.items().iter().filter(|item| name(item) != Some(defined));
    kept.map(|item| item.text()).collect()
}
