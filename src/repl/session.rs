//! What the prompt does with each entry.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cn_core::{Code, Diagnostic, Options, Severity, Workspace};
use cn_syntax::{File, Item, Name, Span};

use super::program::{Change, Program, defined_name, redefines, source};
use crate::report::{self, Source};
use crate::{check, eval, inputs, output};

const HELP: &str = "\
Type a term, a claim, a query, a rule, `fun`, `let` or `import`. An unfinished one waits for its \
rest,
until an empty line. Definitions count as further lines of the file, which is not changed. A rule
replaces one with the same left side, and a `let` or `fun` one with the same name.
:add RULE       add a rule beside one with the same left side
:rules [NAME]   list the definitions, or those of one function, with their numbers
:remove N|NAME  remove a definition by its number, or a whole function or `let`
:type TERM      show the type of a term or a function
:trace TERM     show the steps; `:steps TERM` shows those of bookkeeping too
:reload         read the files again, and keep what was typed
:reset          read the files again, and forget what was typed
:quit           leave, as do `quit` and `exit`; Ctrl-C only stops a reduction";

pub(super) const COMMANDS: [&str; 10] = [
    ":add", ":rules", ":remove", ":type", ":trace", ":steps", ":reload", ":reset", ":quit", ":help",
];

pub(super) struct Session {
    pub workspace: Workspace,
    pub key: String,
    path: Option<PathBuf>,
    program: Program,
    changes: Vec<Change>,
    /// Where the typed items are in the workspace's text.
    typed: Vec<(Span, Arc<Item>)>,
}

fn items_of(texts: &[String]) -> Vec<Arc<Item>> {
    texts.iter().filter_map(|text| File::parse(text).items().first().cloned()).collect()
}

impl Session {
    pub(super) fn new(path: Option<&Path>) -> Result<Self, String> {
        let mut session = Self {
            workspace: inputs::workspace(),
            key: path.map_or_else(|| report::PROMPT.to_owned(), inputs::key),
            path: path.map(Path::to_owned),
            program: Program::default(),
            changes: Vec::new(),
            typed: Vec::new(),
        };
        session.load()?;
        Ok(session)
    }

    pub(super) fn end(&self) -> u32 {
        self.workspace.file(&self.key).map_or(0, File::end)
    }

    fn load(&mut self) -> Result<(), String> {
        let text = self.path.as_deref().map(inputs::read).transpose()?.map(|it| it.0);
        self.program = Program::of_file(&text.unwrap_or_default());
        self.changes.iter().for_each(|change| self.program.apply(change));
        self.workspace = inputs::workspace();
        self.workspace.open(&self.key, "");
        self.try_out(&[]);
        self.show(&self.faults());
        Ok(())
    }

    /// Loads the program with `changes` into the workspace, without keeping them.
    fn try_out(&mut self, changes: &[Change]) {
        let mut program = self.program.clone();
        changes.iter().for_each(|change| program.apply(change));
        let (text, typed) = program.text();
        self.workspace.edit(&self.key, 0..self.end() as usize, &text);
        self.workspace.update();
        self.typed = typed;
    }

    fn keep(&mut self, changes: Vec<Change>) {
        changes.iter().for_each(|change| self.program.apply(change));
        self.changes.extend(changes);
        self.try_out(&[]);
    }

    /// The errors and warnings.
    fn faults(&self) -> Vec<Diagnostic> {
        let mut all = self.workspace.diagnostics(&self.key);
        all.retain(|it| it.code.severity() != Severity::Hint);
        all
    }

    fn span_of(&self, item: &Arc<Item>) -> Span {
        self.typed.iter().find(|(_, it)| Arc::ptr_eq(it, item)).map_or(Span::default(), |it| it.0)
    }

    fn faults_of(&self, item: &Arc<Item>, all: &[Diagnostic]) -> Vec<Diagnostic> {
        let range = self.span_of(item).range();
        all.iter().filter(|it| range.contains(&(it.span.start as usize))).cloned().collect()
    }

    fn show(&self, faults: &[Diagnostic]) {
        let Some(file) = self.workspace.file(&self.key) else { return };
        let source = Source { path: &inputs::shown(&self.key), file, workspace: &self.workspace };
        let typed: Vec<Span> = self.typed.iter().map(|(span, _)| *span).collect();
        faults.iter().for_each(|it| output::line(&source.text_with_prompt(it, &typed)));
    }

    /// Keeps the definitions that have no error. They are checked together, as they may call each
    /// other, and two of them do not replace each other.
    pub(super) fn define(&mut self, texts: &[String], replaces: bool) {
        let mut items = items_of(texts);
        loop {
            let changes = items.iter().enumerate().map(|(index, item)| {
                let is_first = !items[..index].iter().any(|earlier| redefines(item, earlier));
                if replaces && is_first {
                    Change::Replace(item.clone())
                } else {
                    Change::Add(item.clone())
                }
            });
            let changes: Vec<Change> = changes.collect();
            self.try_out(&changes);
            let (all, count) = (self.faults(), items.len());
            items.retain(|item| !self.refuses(&self.faults_of(item, &all)));
            if items.len() == count {
                items.iter().for_each(|item| self.show(&self.faults_of(item, &all)));
                let is_replaced =
                    |old: &&Arc<Item>| replaces && items.iter().any(|new| redefines(new, old));
                for old in self.program.definitions().filter(is_replaced) {
                    output::line(&format!("  replaced {}", source(old)));
                }
                return self.keep(changes);
            }
        }
    }

    /// Whether a definition with these diagnostics must be refused. If so, prints why.
    fn refuses(&self, faults: &[Diagnostic]) -> bool {
        let has_error = faults.iter().any(|it| it.code.severity() == Severity::Error);
        if has_error {
            self.show(faults);
            output::line(if faults.iter().any(|it| it.code == Code::UnknownFunction) {
                "  not kept; a function that is to be defined later needs its `fun` line first"
            } else if faults.iter().any(|it| it.code == Code::UnboundVariable) {
                "  not kept; a `where` on the next line can still bind its names"
            } else {
                "  not kept"
            });
        }
        has_error
    }

    pub(super) fn answer(&mut self, text: String, options: &Options) {
        let Some(item) = items_of(&[text]).pop() else { return };
        self.try_out(&[Change::Add(item.clone())]);
        let faults = self.faults_of(&item, &self.faults());
        self.show(&faults);
        if faults.iter().all(|it| it.code.severity() != Severity::Error) {
            let query =
                self.workspace.query_at(&self.key, self.span_of(&item).start + item.span().start);
            match query.map(|(query, _)| check::answer_with_progress(&query, options)) {
                Ok(_) if options.cancel.is_cancelled() => output::line("  stopped"),
                Ok(answer) => {
                    output::line(&report::answer(&answer));
                    if item.first_keyword() == Some(cn_syntax::Keyword::Prove) {
                        answer.proof.iter().for_each(|proof| output::line(&report::proof(proof)));
                    }
                    eval::warn(&answer.warnings);
                }
                Err(reason) => output::line(&format!("  {reason}")),
            }
        }
        self.try_out(&[]);
    }

    pub(super) fn show_plain_value(&self, term: &str, options: &Options) {
        let Some(subject) = eval::subject(&self.workspace, &self.key, term) else { return };
        match subject.plain_value(options) {
            Err(_) if options.cancel.is_cancelled() => output::line("  stopped"),
            Err(interrupted) => eval::warn(&[interrupted.into()]),
            Ok(reduction) => {
                match eval::plain_value(&reduction) {
                    Ok(value) => value.iter().for_each(|it| output::line(&format!("  {it}"))),
                    Err(reason) => output::line(&format!("  {reason}")),
                }
                eval::warn(&reduction.warnings);
            }
        }
    }

    pub(super) fn command(
        &mut self,
        command: &str,
        rest: &str,
        options: &Options,
    ) -> Result<(), String> {
        match command {
            ":add" | ":remove" | ":type" | ":t" | ":trace" | ":steps" if rest.is_empty() => {
                return Err(format!("`{command}` needs an argument; see `:help`"));
            }
            ":reload" | ":r" => self.load()?,
            ":reset" => {
                self.changes.clear();
                self.load()?;
            }
            ":add" if items_of(&[rest.to_owned()]).iter().any(|it| it.is_query()) => {
                return Err("`:add` takes a rule".to_owned());
            }
            ":add" => self.define(&[format!("{rest}\n")], false),
            ":rules" => self.list(rest),
            ":remove" => self.remove(rest)?,
            ":type" | ":t" => match self.workspace.type_of(&self.key, rest) {
                Ok(found) => output::line(&format!("  {rest} : {found}")),
                Err(faults) => eval::note_faults(&self.workspace, rest, &faults),
            },
            ":trace" | ":steps" => {
                if let Some(trace) =
                    eval::subject(&self.workspace, &self.key, rest).map(|it| it.trace(options))
                {
                    let trace = if command == ":steps" { trace } else { trace.folded() };
                    output::write(trace.to_string().as_bytes());
                    eval::warn(&trace.warnings);
                }
            }
            ":help" | ":h" | ":?" => output::line(HELP),
            _ => return Err(format!("there is no command `{command}`; `:help` lists them")),
        }
        Ok(())
    }

    /// The definitions with their numbers: all of them, or the ones with this number or name.
    fn chosen(&self, choice: &str) -> Vec<(usize, Arc<Item>)> {
        let is_chosen = |(number, item): &(usize, Arc<Item>)| {
            choice.is_empty()
                || choice.parse() == Ok(*number)
                || defined_name(item) == Some(Name::new(choice))
        };
        (1..).zip(self.program.definitions().cloned()).filter(is_chosen).collect()
    }

    fn list(&self, name: &str) {
        let chosen = self.chosen(name);
        if chosen.is_empty() {
            output::line("  none, apart from what is imported");
        }
        chosen
            .iter()
            .for_each(|(number, item)| output::line(&format!("{number:>3}  {}", source(item))));
    }

    fn remove(&mut self, choice: &str) -> Result<(), String> {
        let chosen = self.chosen(choice);
        if chosen.is_empty() {
            return Err(format!(
                "no definition has the number or name `{choice}`; `:rules` lists them"
            ));
        }
        chosen.iter().for_each(|(_, item)| output::line(&format!("  removed {}", source(item))));
        self.keep(chosen.into_iter().map(|(_, item)| Change::Remove(item)).collect());
        Ok(())
    }
}
