//! What can be written at a cursor, the likeliest first.
//!
//! Every offer begins with what has been typed of it, so accepting one only adds to the text. Some
//! editors insert the first offer unseen, and do not filter.

use cn_syntax::{Name, Span, Token, TokenKind};
use rustc_hash::FxHashSet;

use super::mentions::Meaning;
use super::references::mentions_in;
use super::site::Site;
use super::symbols::abbreviations;
use crate::Workspace;

/// Past this many, only the first functions are offered.
const MOST_FUNCTIONS: usize = 200;
const ITEM_WORDS: [&str; 8] =
    ["#eval", "#all", "#assert", "#refute", "fun", "let", "import", "limit"];

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    /// What has been typed of it.
    pub span: Span,
    /// A function's type, or a symbol's abbreviation.
    pub detail: Option<String>,
    pub documentation: Option<String>,
    /// The text with places to fill in, such as `(${1:X} suc)`.
    pub snippet: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    Variable,
    Function,
    Atom,
    Constructor,
    Keyword,
    File,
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

impl Workspace {
    /// The completions, and whether typing on could bring up others.
    pub fn completions(&self, key: &str, offset: u32) -> (Vec<Completion>, bool) {
        let line = self.file(key).map_or("", |file| file.line_at(offset).1);
        let site = self.site(key, offset);
        let next = site.as_ref().and_then(|site| {
            let cursor = site.local(Span::empty(offset)).start as usize;
            site.item.text().get(cursor..)?.chars().next()
        });
        let is_before_word = next.is_some_and(is_in_word);
        let import = line.trim_start().strip_prefix("import");
        if let Some(path) = import.and_then(|it| it.trim_start().strip_prefix('"')) {
            let is_at_end = !path.contains('"') && !is_before_word;
            return (if is_at_end { self.paths(key, path, offset) } else { Vec::new() }, false);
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
        if is_before_word && !list.typed.is_empty() {
            return (list.found, false);
        }
        if before.is_empty() {
            list.add(CompletionKind::Keyword, ITEM_WORDS);
        }
        let is_partial = site.is_some_and(|site| site.complete(&mut list, before.is_empty()));
        (list.found, is_partial)
    }

    fn paths(&self, key: &str, path: &str, offset: u32) -> Vec<Completion> {
        let (folder, name) = path.split_at(path.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
        let mut list = List::new(name, offset);
        for name in self.files.list(key, folder) {
            let kind =
                if name.ends_with('/') { CompletionKind::Folder } else { CompletionKind::File };
            // A folder's name ends in the separator that the path has so far.
            list.add(kind, [if folder.ends_with('\\') { name.replace('/', "\\") } else { name }]);
        }
        list.found
    }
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

impl Site<'_> {
    fn complete(&self, list: &mut List, starts_item: bool) -> bool {
        use TokenKind as T;
        let cursor = self.local(list.span).start;
        let before: Vec<Token> =
            self.item.code().take_while(|it| it.span.end <= cursor && !starts_item).collect();
        let text = |token: Option<&Token>| token.map_or("", |it| self.item.slice(it.span));
        let (first, last) = (text(before.first()), text(before.last()));
        let has = |kind| before.iter().any(|token| token.kind == kind);
        let is_claim = matches!(first, "#assert" | "#refute");
        match (first, last) {
            (_, "fun" | "algo" | "direct" | "confluent") => {
                return self.add_functions(list, true);
            }
            ("fun", _) => list
                .add(CompletionKind::Keyword, has(T::Colon).then(|| self.spelling.symbol("nat"))),
            ("import" | "limit", _) | (_, "let" | "upto" | "[") => {}
            _ if is_claim && text(before.get(1)) == "algo" && before.len() == 4 => {
                list.add(CompletionKind::Keyword, ["algo"]);
            }
            _ => match before.last().map(|token| token.kind) {
                Some(T::Integer) if is_claim => {
                    let is_size = text(before.iter().nth_back(1)) == "upto";
                    list.add(CompletionKind::Keyword, [if is_size { "suc" } else { "upto" }]);
                }
                _ if ends_number(&before) => {
                    list.add(CompletionKind::Keyword, is_claim.then_some("upto"))
                }
                _ => {
                    let is_left_side = !has(T::Arrow) && !first.starts_with('#') && first != "let";
                    self.add_in_term(list, &before, is_left_side);
                    if is_claim {
                        let words = if before.len() == 1 {
                            &["algo", "direct", "confluent"][..]
                        } else {
                            &["upto"]
                        };
                        list.add(CompletionKind::Keyword, words);
                    }
                    return (!is_left_side || starts_item) && self.add_functions(list, false);
                }
            },
        }
        false
    }

    fn add_in_term(&self, list: &mut List, before: &[Token], is_left_side: bool) {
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
            let all = mentions_in(self.item, &self.scope);
            let typed = self.local(list.span).start;
            let used = all.iter().filter(|it| !it.is_definition && it.span.start != typed);
            let used: FxHashSet<Name> = used.map(|it| it.name).collect();
            let bound = all.iter().filter(|it| it.is_definition && it.meaning == Meaning::Variable);
            let mut bound: Vec<Name> = bound.map(|it| it.name).collect();
            bound.sort_by_key(|name| used.contains(name));
            list.add(CompletionKind::Variable, bound);
            let atom = self.entry.facts.defines.and_then(|it| self.free_atoms(it.value).next());
            list.add(CompletionKind::Atom, atom);
        } else if !is_left_side {
            let mut lets: Vec<Name> = self.scope.let_names().collect();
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
    fn add_functions(&self, list: &mut List, with_operators: bool) -> bool {
        // A name that only the item under the cursor seems to define is the word being typed.
        let typed =
            self.entry.facts.defines.filter(|it| it.span.start == self.local(list.span).start);
        let typed =
            typed.map(|it| it.value).filter(|&it| self.scope.document.definitions(it).count() == 1);
        let names = self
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
            added.detail = self.scope.signature(name).map(|it| it.spelled(self.spelling));
            added.documentation = self.scope.documentation(name);
        }
        is_partial
    }
}
