//! What can be written at a cursor, the likeliest first.

use cn_syntax::{Name, Span, Token, TokenKind};
use rustc_hash::FxHashSet;

use super::mentions::Meaning;
use super::references::mentions_in;
use super::site::Site;
use crate::Workspace;

/// Past this many, only functions that fit what has been typed are offered, and only the first.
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
    /// A function's type.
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
}

struct List {
    span: Span,
    found: Vec<Completion>,
}

impl List {
    fn add(&mut self, kind: CompletionKind, texts: impl IntoIterator<Item = impl ToString>) {
        let span = self.span;
        self.found.extend(texts.into_iter().map(|text| Completion {
            text: text.to_string(),
            kind,
            span,
            detail: None,
            documentation: None,
            snippet: None,
        }));
    }

    fn add_constructors(&mut self) {
        let constructors = [
            ("(X suc)", "(${1:X} suc)"),
            ("(X, Y ann)", "(${1:X}, ${2:Y} ann)"),
            ("X 0", "${1:X} 0"),
        ];
        for (text, snippet) in constructors {
            self.add(CompletionKind::Constructor, [text]);
            self.found.last_mut().into_iter().for_each(|it| it.snippet = Some(snippet));
        }
    }
}

impl Workspace {
    /// The completions, and whether typing on could bring up others.
    pub fn completions(&self, key: &str, offset: u32) -> (Vec<Completion>, bool) {
        let line = self.file(key).map_or("", |file| file.line_at(offset).1);
        let typed =
            |rest: &str| Span { start: offset.saturating_sub(rest.len() as u32), end: offset };
        if let Some(path) = line
            .trim_start()
            .strip_prefix("import")
            .and_then(|it| it.trim_start().strip_prefix('"'))
        {
            let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
            let mut list = List { span: typed(name), found: Vec::new() };
            for name in self.files.list(key, folder).into_iter().filter(|_| !path.contains('"')) {
                list.add(
                    if name.ends_with('/') { CompletionKind::Folder } else { CompletionKind::File },
                    [name],
                );
            }
            return (list.found, false);
        }
        let before = line.trim_end_matches(|it: char| it.is_alphanumeric() || "_'.#".contains(it));
        let word = &line[before.len()..];
        let mut list = List { span: typed(word), found: Vec::new() };
        if line.contains("//") {
            return (list.found, false);
        }
        if before.is_empty() {
            list.add(CompletionKind::Keyword, ITEM_WORDS);
        }
        let Some(site) = self.site(key, offset).filter(|_| !word.starts_with('#')) else {
            return (list.found, false);
        };
        let is_partial = site.complete(&mut list, word, before.is_empty());
        (list.found, is_partial)
    }
}

impl Site<'_> {
    fn complete(&self, list: &mut List, word: &str, starts_item: bool) -> bool {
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
                return self.add_functions(list, word, true);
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
                Some(T::Name | T::Zero | T::CloseSquare) => {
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
                    return (!is_left_side || starts_item) && self.add_functions(list, word, false);
                }
            },
        }
        false
    }

    fn add_in_term(&self, list: &mut List, before: &[Token], is_left_side: bool) {
        use TokenKind as T;
        let last = before.last().map(|token| token.kind);
        let is_condition =
            matches!(last, Some(T::ConditionVariable | T::Atom | T::CloseBracket | T::Neutral));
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
        if !is_condition {
            list.add_constructors();
        }
    }

    /// Says whether some were left out.
    fn add_functions(&self, list: &mut List, word: &str, with_operators: bool) -> bool {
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
        if is_partial {
            names.retain(|name| name.as_str().starts_with(word));
        }
        if names.len() > MOST_FUNCTIONS {
            names.select_nth_unstable(MOST_FUNCTIONS);
            names.truncate(MOST_FUNCTIONS);
        }
        names.sort_unstable();
        for name in names {
            list.add(CompletionKind::Function, [name]);
            if let Some(added) = list.found.last_mut() {
                added.detail = self.scope.signature(name).map(|it| it.spelled(self.spelling));
                added.documentation = self.scope.documentation(name);
            }
        }
        is_partial
    }
}
