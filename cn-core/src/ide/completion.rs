//! What can be written at a cursor, the likeliest first.
//!
//! Every offer begins with what has been typed of it, so accepting one only adds to the text. Some
//! editors insert the first offer unseen, and do not filter.

use std::collections::BTreeSet;

use cn_syntax::{Keyword, Name, Span, Token, TokenKind};
use rustc_hash::FxHashSet;

use super::item_context::ItemContext;
use super::mentions::{Meaning, Mention, mentions_in};
use super::symbols::abbreviations;
use super::where_clauses::wheres_at;
use crate::library::LibraryFile;

/// Past this many, only the first functions are offered.
const MOST_FUNCTIONS: usize = 200;

/// Something that can be written at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What it inserts.
    pub text: String,
    /// What it is.
    pub kind: CompletionKind,
    /// What has been typed of it.
    pub span: Span,
    /// A function's type, or a symbol's abbreviation.
    pub detail: Option<String>,
    /// A function's doc comment.
    pub documentation: Option<String>,
    /// The text with places to fill in, such as `(${1:X} suc)`.
    pub snippet: Option<&'static str>,
}

/// What a completion is, for its icon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A variable of either kind, or a `let`.
    Variable,
    /// A function of the file or of its imports.
    Function,
    /// An atom that the rule's function does not use yet.
    Atom,
    /// `suc`, `ann`, or a whole constructor.
    Constructor,
    /// A keyword, or `nat`.
    Keyword,
    /// A file to import, or one of the library.
    File,
    /// A folder in the path of an import.
    Folder,
    /// One of the paper's symbols. Its `detail` is the abbreviation that it replaces.
    Symbol,
}

struct List<'a> {
    typed: &'a str,
    span: Span,
    found: Vec<Completion>,
}

impl<'a> List<'a> {
    fn new(typed: &'a str, end: u32) -> Self {
        let span = Span { start: end.saturating_sub(typed.len() as u32), end };
        Self { typed, span, found: Vec::new() }
    }

    fn push(&mut self, kind: CompletionKind, text: String) -> &mut Completion {
        let (span, index) = (self.span, self.found.len());
        self.found.push(Completion {
            text,
            kind,
            span,
            detail: None,
            documentation: None,
            snippet: None,
        });
        &mut self.found[index]
    }

    fn add(&mut self, kind: CompletionKind, texts: impl IntoIterator<Item = impl ToString>) {
        for text in texts.into_iter().map(|text| text.to_string()) {
            if text.starts_with(self.typed) {
                self.push(kind, text);
            }
        }
    }

    fn add_keywords(&mut self, is_wanted: impl Fn(Keyword) -> bool) {
        self.add(CompletionKind::Keyword, Keyword::ALL.iter().filter(|&&it| is_wanted(it)));
    }

    /// For a keyword that is too rare to offer before a letter of it is typed.
    fn add_if_begun(&mut self, keyword: Keyword) {
        if !self.typed.is_empty() && self.found.iter().all(|it| it.text != keyword.as_str()) {
            self.add(CompletionKind::Keyword, [keyword]);
        }
    }

    fn add_constructors(&mut self) {
        let constructors = [
            ("(X suc)", "(${1:X} suc)"),
            ("(X, Y ann)", "(${1:X}, ${2:Y} ann)"),
            ("X 0", "${1:X} 0"),
        ];
        for (text, snippet) in constructors {
            self.push(CompletionKind::Constructor, text.to_owned()).snippet = Some(snippet);
        }
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'′.#".contains(character)
}

fn symbols(typed: &str, end: u32) -> Vec<Completion> {
    let mut list = List::new(typed, end);
    for (abbreviation, symbol) in abbreviations().filter(|it| it.0.starts_with(typed)) {
        list.push(CompletionKind::Symbol, symbol).detail = Some(abbreviation);
    }
    list.found
}

/// `line` is the text before the cursor on its line, and `list_folder` gives what an import finds
/// in a folder.
pub(crate) fn completions(
    line: &str,
    offset: u32,
    context: Option<&ItemContext>,
    list_folder: impl Fn(&str) -> Vec<String>,
) -> (Vec<Completion>, bool) {
    let next = context.and_then(|context| {
        let cursor = context.local(Span::empty(offset)).start as usize;
        context.item.text().get(cursor..)?.chars().next()
    });
    let is_before_word = next.is_some_and(is_in_word);
    let import = line.trim_start().strip_prefix(Keyword::Import.as_str());
    if let Some(path) = import.and_then(|it| it.trim_start().strip_prefix('"')) {
        let is_at_end = !path.contains('"') && !is_before_word;
        return (if is_at_end { paths(path, offset, list_folder) } else { Vec::new() }, false);
    }
    if let Some(name) =
        import.and_then(|it| it.strip_prefix(char::is_whitespace)).map(str::trim_start)
        && !is_before_word
    {
        let mut list = List::new(name, offset);
        list.add(CompletionKind::File, LibraryFile::ALL.iter().map(|file| file.name));
        return (list.found, false);
    }
    if line.contains("//") {
        return (Vec::new(), false);
    }
    let last_word = line.rsplit(char::is_whitespace).next().unwrap_or_default();
    if let Some(backslash) = last_word.rfind('\\') {
        return (symbols(&last_word[backslash..], offset), false);
    }
    let before = line.trim_end_matches(is_in_word);
    let mut list = List::new(&line[before.len()..], offset);
    // An offer would bring the rest of the word a second time.
    if (is_before_word && !list.typed.is_empty()) || is_naming_on_own_line(before) {
        return (list.found, false);
    }
    if before.is_empty() {
        list.add_keywords(Keyword::starts_item);
    } else if before.trim().is_empty() && context.is_some_and(|it| it.entry.start > 0) {
        list.add_if_begun(Keyword::Where);
    }
    let is_partial = context.is_some_and(|context| complete(context, &mut list, before.is_empty()));
    (list.found, is_partial)
}

/// Until its `=` is typed, the parser takes such a line for a rule of a function named `where`.
fn is_naming_on_own_line(before: &str) -> bool {
    let is_in_names = |it: char| is_in_word(it) || it.is_whitespace() || it == ',';
    let names = before.trim_start().strip_prefix(Keyword::Where.as_str());
    let names = names.and_then(|it| it.strip_prefix(char::is_whitespace));
    names.is_some_and(|it| it.trim_start().trim_start_matches('(').chars().all(is_in_names))
}

fn paths(path: &str, offset: u32, list_folder: impl Fn(&str) -> Vec<String>) -> Vec<Completion> {
    let (folder, name) = path.split_at(path.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
    let mut list = List::new(name, offset);
    for name in list_folder(folder) {
        let kind = if name.ends_with('/') { CompletionKind::Folder } else { CompletionKind::File };
        // A folder's name ends in the separator that the path has so far.
        list.add(kind, [if folder.ends_with('\\') { name.replace('/', "\\") } else { name }]);
    }
    list.found
}

fn without_exponents(tokens: &[Token]) -> &[Token] {
    let last = tokens.iter().rposition(|token| token.kind != TokenKind::Exponent);
    &tokens[..last.map_or(0, |last| last + 1)]
}

/// Whether no further term can follow without an operator.
fn ends_number(tokens: &[Token]) -> bool {
    use TokenKind as T;
    let last = tokens.iter().rfind(|it| !matches!(it.kind, T::CloseParenthesis | T::Exponent));
    last.is_some_and(|token| matches!(token.kind, T::Name | T::Zero | T::CloseSquare))
}

/// Says whether some functions were left out.
fn complete(context: &ItemContext, list: &mut List, starts_item: bool) -> bool {
    use {Keyword as K, TokenKind as T};
    let cursor = context.local(list.span).start;
    let before: Vec<Token> =
        context.item.code().take_while(|it| it.span.end <= cursor && !starts_item).collect();
    let keyword = |token: Option<&Token>| context.item.keyword(*token?);
    let (first, last) = (keyword(before.first()), keyword(before.last()));
    let last_kind = before.last().map(|token| token.kind);
    let has = |kind| before.iter().any(|token| token.kind == kind);
    let is_claim = first.is_some_and(K::is_claim);
    let has_if = before.iter().any(|token| keyword(Some(token)) == Some(K::If));
    let is_in_bars = before.iter().filter(|token| token.kind == T::Bar).count() % 2 == 1;
    let is_query = before.first().is_some_and(|it| context.item.slice(it.span).starts_with('#'));
    let is_left_side = !has(T::Arrow) && !is_query && first != Some(K::Let);
    let wheres = wheres_at(context.item, cursor);
    match (first, last) {
        _ if last.is_some_and(K::precedes_function) => return add_functions(context, list, true),
        (_, Some(K::Terminates | K::Total)) => {
            let is_partial = add_functions(context, list, true);
            add_in_term(context, list, &before, false);
            return is_partial;
        }
        (Some(K::Fun), _) => {
            list.add(CompletionKind::Keyword, has(T::Colon).then(|| context.spelling.symbol("nat")))
        }
        (Some(K::Import | K::Limit), _) | (_, Some(K::Let | K::Upto)) => {}
        _ if last_kind == Some(T::OpenSquare) || wheres.is_naming => {}
        _ if has_if && is_in_bars => list.add(CompletionKind::Variable, free_variables(context)),
        _ if is_claim && keyword(before.get(1)) == Some(K::Algo) && before.len() == 4 => {
            list.add(CompletionKind::Keyword, [K::Algo]);
        }
        _ if is_claim && last_kind == Some(T::Integer) => {
            let is_size = keyword(before.iter().nth_back(1)) == Some(K::Upto);
            list.add(CompletionKind::Keyword, [if is_size { "suc" } else { K::Upto.as_str() }]);
            if !is_size && !has_if {
                list.add_if_begun(K::If);
            }
        }
        _ if (has_if || has(T::Bar)) && !is_in_bars => {
            if last_kind == Some(T::Bar) {
                list.add(CompletionKind::Keyword, [K::Upto]);
                if !has_if {
                    list.add_if_begun(K::If);
                }
            }
        }
        _ if ends_number(&before) => {
            list.add(CompletionKind::Keyword, is_claim.then_some(K::Upto));
            if is_claim {
                list.add_if_begun(K::If);
            }
            if !is_left_side && (!is_claim || has(T::OpenParenthesis)) {
                list.add_if_begun(K::Where);
            }
        }
        _ => {
            if !is_left_side {
                list.add(CompletionKind::Variable, wheres.names);
            }
            add_in_term(context, list, &before, is_left_side);
            if is_claim && !is_in_bars {
                list.add_keywords(|it| {
                    if before.len() == 1 { it.starts_claim() } else { it == K::Upto }
                });
            }
            return (!is_left_side || starts_item) && add_functions(context, list, false);
        }
    }
    false
}

/// The number variables of a claim that stand before its `if`.
fn free_variables(context: &ItemContext) -> BTreeSet<Name> {
    let mut tokens = context.item.code();
    let end = tokens.find(|it| context.item.keyword(*it) == Some(Keyword::If)).map(|it| it.span);
    let is_free = |it: &Mention| {
        let is_number = !it.name.as_str().trim_start_matches('_').starts_with(char::is_uppercase);
        it.meaning == Meaning::Variable && !it.is_atom && is_number && Some(it.span) < end
    };
    mentions_in(context.item, &context.scope)
        .into_iter()
        .filter(is_free)
        .map(|it| it.name)
        .collect()
}

fn add_in_term(context: &ItemContext, list: &mut List, before: &[Token], is_left_side: bool) {
    use TokenKind as T;
    let last = before.last().map(|token| token.kind);
    let is_condition = matches!(
        without_exponents(before).last().map(|token| token.kind),
        Some(T::ConditionVariable | T::Atom | T::CloseBracket | T::Neutral)
    );
    if is_condition {
        list.add(CompletionKind::Constructor, ["suc", "ann"]);
    }
    if before.iter().any(|token| token.kind == T::Arrow) {
        let all = mentions_in(context.item, &context.scope);
        let typed = context.local(list.span).start;
        let used = all.iter().filter(|it| !it.is_definition && it.span.start != typed);
        let used: FxHashSet<Name> = used.map(|it| it.name).collect();
        let bound = all.iter().filter(|it| it.is_definition && it.meaning == Meaning::Variable);
        let mut bound: Vec<Name> = bound.map(|it| it.name).collect();
        bound.sort_by_key(|name| used.contains(name));
        list.add(CompletionKind::Variable, bound);
        let atom = context.entry.summary.defines.and_then(|it| context.free_atoms(it.value).next());
        list.add(CompletionKind::Atom, atom);
    } else if !is_left_side {
        let mut lets: Vec<Name> = context.scope.let_names().collect();
        lets.sort_unstable();
        list.add(CompletionKind::Variable, lets);
    }
    // Outside a call, a `(` is most often the start of the constructor itself.
    let has_parenthesis = last == Some(T::OpenParenthesis)
        && before.iter().nth_back(1).is_none_or(|token| token.kind != T::Name);
    if !is_condition && !has_parenthesis && list.typed.is_empty() {
        list.add_constructors();
    }
}

/// Says whether some were left out.
fn add_functions(context: &ItemContext, list: &mut List, with_operators: bool) -> bool {
    // A name that only the item under the cursor seems to define is the word being typed.
    let typed =
        context.entry.summary.defines.filter(|it| it.span.start == context.local(list.span).start);
    let typed =
        typed.map(|it| it.value).filter(|&it| context.scope.document.definitions(it).count() == 1);
    let names = context
        .scope
        .function_names()
        .filter(|&it| (with_operators || !it.is_operator()) && Some(it) != typed);
    let mut names: Vec<Name> = names.collect();
    let is_partial = names.len() > MOST_FUNCTIONS;
    names.retain(|name| name.as_str().starts_with(list.typed));
    if names.len() > MOST_FUNCTIONS {
        names.select_nth_unstable(MOST_FUNCTIONS);
        names.truncate(MOST_FUNCTIONS);
    }
    names.sort_unstable();
    for name in names {
        let added = list.push(CompletionKind::Function, name.to_string());
        added.detail = context.scope.signature(name).map(|it| it.spelled(context.spelling));
        added.documentation = context.scope.documentation(name);
    }
    is_partial
}
