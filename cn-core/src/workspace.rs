//! The public face of the analysis and of the editor features. Every method hands on to a function
//! in `analysis/` or `ide/`.

use std::collections::BTreeSet;
use std::ops::Range;

use cn_syntax::{File, Name, Span, Spelling};

use crate::analysis::{FileSet, Files, Scope};
use crate::answer::Answer;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::ide::{
    Completion, Edit, Fix, Hint, HintKind, Hover, Inspection, ItemContext, Lens, Outline, Panel,
    QueryStatus, Reference, Selection, SignatureHelp, SpellingChoice,
};
use crate::library::LibraryFile;
use crate::query::{Query, Subject, Survey, Surveyed};
use crate::{analysis, ide};

const NOT_OPEN: &str = "the file is not open";

/// Files that are kept analysed as they are edited.
///
/// A file is known by a *key*, such as its canonical path. Offsets and spans count bytes from the
/// start of its text. After opening or editing files, call [`update`](Self::update): until then
/// they have no diagnostics, queries or features. See the [crate's example](crate).
///
/// ```
/// use cn_core::{Code, Workspace};
/// # struct NoFiles;
/// # impl cn_core::Files for NoFiles {
/// #     fn resolve(&self, _: &str, path: &str) -> Result<String, String> { Ok(path.into()) }
/// #     fn read(&self, _: &str) -> Result<String, String> { Err("no such file".into()) }
/// # }
/// let mut workspace = Workspace::new(Box::new(NoFiles));
/// workspace.open("main", "twice(x) -> (x, x)\n");
/// workspace.update();
/// let diagnostics = workspace.diagnostics("main");
/// assert_eq!(diagnostics[0].code, Code::CopyClash);
///
/// // Apply the quick fix. Later edits go first, so that the earlier spans stay right.
/// let fix = workspace.fixes("main", &diagnostics[0]).remove(0);
/// for edit in fix.edits.iter().rev() {
///     workspace.edit(&edit.key, edit.span.range(), &edit.text);
/// }
/// workspace.update();
/// assert_eq!(workspace.file("main").unwrap().text(), "twice(x) -> (x^0, x^1)\n");
/// assert_eq!(workspace.diagnostics("main"), []);
/// ```
pub struct Workspace {
    files: FileSet,
    spelling: SpellingChoice,
}

/// Files
impl Workspace {
    /// An empty workspace, which reads imported and listed files from `files`.
    pub fn new(files: Box<dyn Files>) -> Self {
        Self { files: FileSet::new(files), spelling: SpellingChoice::default() }
    }

    /// Gives a file this text, whatever is saved.
    pub fn open(&mut self, key: &str, text: &str) {
        self.files.open(key, text);
    }

    /// Replaces a range of a file's text.
    pub fn edit(&mut self, key: &str, range: Range<usize>, replacement: &str) {
        self.files.edit(key, range, replacement);
    }

    /// Goes back to the saved text, which is kept for as long as it is imported or listed.
    pub fn close(&mut self, key: &str) {
        self.files.close(key);
    }

    /// Has the next update read a file again, unless it is open.
    pub fn reload(&mut self, key: &str) {
        self.files.reload(key);
    }

    /// Has the next update ask again where each import leads, since a link may have changed.
    pub fn resolve_imports_again(&mut self) {
        self.files.resolve_imports_again();
    }

    /// Sets the files that count for references, rename and symbols even if nothing imports them.
    pub fn list(&mut self, keys: BTreeSet<String>) {
        self.files.list(keys);
    }

    /// Brings the analysis up to date, and gives the files whose diagnostics or answers may differ.
    pub fn update(&mut self) -> BTreeSet<String> {
        self.files.update()
    }

    /// The files that could be read.
    pub fn keys(&self) -> Vec<String> {
        self.files.keys()
    }

    /// The open files and all that they import, also those that could not be read.
    pub fn keys_in_use(&self) -> &BTreeSet<String> {
        self.files.keys_in_use()
    }

    /// The parsed text of a file.
    pub fn file(&self, key: &str) -> Option<&File> {
        self.files.file(key)
    }

    /// Sets how editor features spell what they print. `None` follows each item.
    pub fn set_spelling(&mut self, spelling: Option<Spelling>) {
        self.spelling = SpellingChoice(spelling);
    }

    fn item_at(&self, key: &str, offset: u32) -> Option<ItemContext<'_>> {
        ItemContext::at(self.files.scope(key)?, offset, self.spelling)
    }

    /// What `feature` finds in the file, or nothing if that is unknown or not up to date.
    fn in_file<T: Default>(&self, key: &str, feature: impl FnOnce(&Scope) -> T) -> T {
        self.files.scope(key).as_ref().map(feature).unwrap_or_default()
    }

    /// The same for the item at an offset.
    fn in_item<T: Default>(
        &self,
        key: &str,
        offset: u32,
        feature: impl FnOnce(&ItemContext) -> T,
    ) -> T {
        self.item_at(key, offset).as_ref().map(feature).unwrap_or_default()
    }

    /// Like [`in_item`](Self::in_item), for a feature that changes the file. The library has none.
    fn changing<T: Default>(
        &self,
        key: &str,
        offset: u32,
        feature: impl FnOnce(&ItemContext) -> T,
    ) -> T {
        if LibraryFile::with_key(key).is_some() {
            T::default()
        } else {
            self.in_item(key, offset, feature)
        }
    }

    /// The scope in which a term that is given as text is read.
    fn scope_for(&self, key: &str, term: &str) -> Result<Scope<'_>, Vec<Diagnostic>> {
        let not_open = || vec![Diagnostic::new(Code::Syntax, Span::new(0, term.len()), NOT_OPEN)];
        self.files.scope(key).ok_or_else(not_open)
    }
}

/// Diagnostics
impl Workspace {
    /// The static diagnostics, in the order of the text.
    pub fn diagnostics(&self, key: &str) -> Vec<Diagnostic> {
        self.in_file(key, analysis::static_diagnostics)
    }

    /// At most `most` diagnostics, with those of recorded answers, and whether some are left out.
    /// If so, errors are chosen first, and of the hints only a few around the last edit.
    pub fn worst_diagnostics(&self, key: &str, most: usize) -> (Vec<Diagnostic>, bool) {
        self.in_file(key, |scope| analysis::worst_diagnostics(scope, most))
    }

    /// The diagnostics that touch `span`, with those of recorded answers.
    pub fn diagnostics_at(&self, key: &str, span: Span, most: usize) -> Vec<Diagnostic> {
        self.in_file(key, |scope| analysis::diagnostics_at(scope, span, most))
    }

    /// The repairs of one of the file's current diagnostics, the likeliest first.
    pub fn fixes(&self, key: &str, diagnostic: &Diagnostic) -> Vec<Fix> {
        self.changing(key, diagnostic.span.start, |item| ide::fixes(item, diagnostic))
    }

    /// Mends every misspelling of a file that has only one reading, with one edit to an item.
    pub fn fix_all(&self, key: &str) -> Option<Fix> {
        self.changing(key, 0, ide::fix_all)
    }
}

/// Queries and their answers
impl Workspace {
    /// Each query of the file, ready to run, or why it does not run.
    pub fn queries(&self, key: &str) -> impl Iterator<Item = (Span, Result<Query, String>)> {
        self.files.scope(key).into_iter().flat_map(|scope| {
            scope.document.queries().map(move |entry| {
                (entry.span(), analysis::prepare_query(&scope, entry).map_err(|it| it.to_string()))
            })
        })
    }

    /// Where the queries start that have no recorded answer.
    pub fn unanswered_queries(&self, key: &str) -> Vec<u32> {
        self.files.document(key).map(analysis::unanswered_queries).unwrap_or_default()
    }

    /// The query at an offset, and the budget of its answer if it has one.
    pub fn query_at(&self, key: &str, offset: u32) -> Result<(Query, Option<Budget>), String> {
        analysis::query_at(&self.files.scope(key).ok_or(NOT_OPEN)?, offset)
    }

    /// The query at an offset, if it can run and has no answer yet. If it cannot run, its hint and
    /// its status say so from now on.
    pub fn query_to_run(&mut self, key: &str, offset: u32) -> Option<Query> {
        analysis::query_to_run(&mut self.files, key, offset)
    }

    /// The spelling that suits a query's answer.
    pub fn spelling_for(&self, query: &Query) -> Spelling {
        self.spelling.for_item(&query.item)
    }

    /// An answer that an edit has outdated but that still holds for the query, with its budget.
    pub fn earlier_answer(&self, key: &str, query: &Query) -> Option<(Answer, Budget)> {
        analysis::earlier_answer(self.files.document(key)?, query)
    }

    /// Keeps an answer for diagnostics and hints, unless an edit has outdated it in the meantime.
    pub fn record_answer(&mut self, key: &str, query: &Query, answer: Answer, budget: Budget) {
        analysis::record_answer(&mut self.files, key, query, answer, budget);
    }

    /// Drops a file's answers, for when the options that they were found with have changed.
    pub fn forget_answers(&mut self, key: &str) {
        if let Some(document) = self.files.document_mut(key) {
            document.answers.recorded.clear();
        }
    }

    /// The first queries of a file, each with its status.
    pub fn query_statuses(&self, key: &str) -> Vec<(Span, QueryStatus)> {
        self.in_file(key, ide::query_statuses)
    }
}

/// What is proved of functions, unasked
impl Workspace {
    /// The functions that a file defines or names; in a large file, those near the last edit. The
    /// facts of all others are dropped.
    pub fn functions_to_survey(&mut self, key: &str) -> Vec<Name> {
        analysis::functions_to_survey(&mut self.files, key)
    }

    /// `None` if the function's facts are known, or if it reaches an error or very many rules.
    pub fn survey_to_run(&self, key: &str, function: Name) -> Option<Survey> {
        analysis::survey_to_run(&self.files.scope(key)?, function)
    }

    /// Keeps facts for hovers and refactorings. They are used only while all that their function
    /// can reach is as it was.
    pub fn record_facts(&mut self, key: &str, surveyed: Surveyed) {
        if let Some(document) = self.files.document_mut(key) {
            document.facts.insert(surveyed.survey.function, surveyed);
        }
    }
}

/// Terms to reduce
impl Workspace {
    /// A term given as text, in the scope of a file. The spans of its faults count in `term`.
    pub fn subject_of(&self, key: &str, term: &str) -> Result<Subject, Vec<Diagnostic>> {
        ide::subject_of(&self.scope_for(key, term)?, term)
    }

    /// The type of a function or a term given as text. The spans of its faults count in `text`.
    pub fn type_of(&self, key: &str, text: &str) -> Result<String, Vec<Diagnostic>> {
        ide::type_of(&self.scope_for(key, text)?, text)
    }

    /// The term that `selection` snaps to. An empty one means the query or term at the cursor.
    pub fn select(&self, key: &str, selection: Span) -> Result<Selection, String> {
        ide::select(&self.files.scope(key).ok_or(NOT_OPEN)?, selection, self.spelling)
    }

    /// Like [`select`](Self::select), but in a claim that has a counterexample the variables stand
    /// for its arguments.
    pub fn select_instance(&self, key: &str, selection: Span) -> Result<Selection, String> {
        ide::select_instance(&self.files.scope(key).ok_or(NOT_OPEN)?, selection, self.spelling)
    }

    /// Whether `selection` snaps to a term that has no fault of its own.
    pub fn can_select(&self, key: &str, selection: Span) -> bool {
        self.in_file(key, |scope| ide::can_select(scope, selection))
    }
}

/// Editor features
impl Workspace {
    /// What is under the cursor.
    pub fn hover(&self, key: &str, offset: u32) -> Option<Hover> {
        self.in_item(key, offset, |item| ide::hover(item, offset))
    }

    /// What a side panel is about. `None` where there is no term, condition, query or diagnostic.
    pub fn inspect(&self, key: &str, selection: Span) -> Option<Inspection> {
        self.in_item(key, selection.start, |item| ide::inspect(item, selection))
    }

    /// A panel with the file's first errors, and its first queries with their answers.
    pub fn overview(&self, key: &str) -> Option<Panel> {
        self.files.scope(key).as_ref().map(ide::overview)
    }

    /// The completions, and whether typing on could bring up others.
    pub fn completions(&self, key: &str, offset: u32) -> (Vec<Completion>, bool) {
        let line = self.file(key).map_or("", |file| file.line_at(offset).1);
        let list_folder = |folder: &str| self.files.disk.list(key, folder);
        ide::completions(line, offset, self.item_at(key, offset).as_ref(), list_folder)
    }

    /// The parameters of the call that the cursor is in.
    pub fn signature_help(&self, key: &str, offset: u32) -> Option<SignatureHelp> {
        self.in_item(key, offset, |item| ide::signature_help(item, offset))
    }

    /// The hints of the wanted kinds that stand in `span`.
    pub fn hints(&self, key: &str, span: Span, wanted: &[HintKind]) -> Vec<Hint> {
        self.in_file(key, |scope| ide::hints(scope, span, wanted, self.spelling))
    }

    /// What can be done with each query. A claim has lenses only if there is something to look
    /// into.
    pub fn lenses(&self, key: &str) -> Vec<Lens> {
        self.files.document(key).map(ide::lenses).unwrap_or_default()
    }

    /// The functions and `let`s whose name holds the letters of `query` in their order.
    pub fn outline(&self, key: &str, query: &str) -> Vec<Outline> {
        self.in_file(key, |scope| ide::outline(scope, query, self.spelling))
    }

    /// Where the name at a cursor is first defined, or the file that an `import` names.
    pub fn definition(&self, key: &str, offset: u32) -> Option<Reference> {
        ide::definition(&self.files, key, offset)
    }

    /// The uses and definitions of the name at a cursor, in its own file.
    pub fn occurrences(&self, key: &str, offset: u32) -> Vec<Reference> {
        self.in_file(key, |scope| ide::references_in_file(scope, offset))
    }

    /// The uses and definitions of the name at a cursor, in every file.
    pub fn references(&self, key: &str, offset: u32) -> Vec<Reference> {
        ide::references(&self.files, key, offset)
    }

    /// The name that a rename at a cursor would change. `None` for a name of the library.
    pub fn renamable(&self, key: &str, offset: u32) -> Option<Span> {
        self.in_file(key, |scope| {
            let mention = ide::mention_at(scope, offset)?;
            ide::refusal_in_library(scope, mention).is_none().then_some(mention.span)
        })
    }

    /// Renames what is at a cursor. A function takes its atoms with it, in every file. A name that
    /// would collide, or regroup terms, is refused.
    pub fn rename(&self, key: &str, offset: u32, text: &str) -> Result<Vec<Edit>, String> {
        ide::rename(&self.files, key, offset, text)
    }

    /// The refactorings of a selection. Those that reduce a term get only a small budget.
    pub fn refactorings(&self, key: &str, selection: Span) -> Vec<Fix> {
        self.changing(key, selection.start, |item| ide::refactorings(item, selection))
    }

    /// Puts a whole file into one spelling, if it is not in it already.
    pub fn respelling(&self, key: &str, spelling: Spelling) -> Option<Fix> {
        self.changing(key, 0, |item| ide::respelling(item, spelling))
    }
}
