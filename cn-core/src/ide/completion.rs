//! What can be written at a cursor, the likeliest first.

use cn_syntax::{File, Name, NodeKind, Span, TokenKind};

use super::references::{Meaning, mentions};
use crate::Workspace;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    /// What has been typed of it.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    Variable,
    Function,
    Atom,
    Keyword,
}

/// One more than the highest number of an atom of `function` in the file.
pub(super) fn next_free_atom(file: &File, function: Name) -> String {
    let numbers =
        file.items().iter().flat_map(|item| item.nodes()).filter_map(|node| match node.kind() {
            NodeKind::Atom(atom) if atom.name == function => Some(u64::from(atom.index)),
            _ => None,
        });
    format!("{function}.{}", numbers.max().unwrap_or(0) + 1)
}

impl Workspace {
    pub fn completions(&self, key: &str, offset: u32) -> Vec<Completion> {
        use CompletionKind as Kind;
        let Some((file, scope)) = self.file(key).zip(self.scope(key)) else { return Vec::new() };
        let (_, line) = file.line_at(offset);
        if line.contains("//") || line.contains('"') {
            return Vec::new();
        }
        let before = line.trim_end_matches(|it: char| it.is_alphanumeric() || "_'.#".contains(it));
        let span =
            Span { start: offset.saturating_sub((line.len() - before.len()) as u32), end: offset };
        let mut found: Vec<(String, Kind)> = Vec::new();
        let keywords =
            |words: &'static str| words.split(' ').map(|word| (word.to_owned(), Kind::Keyword));
        let previous = before.split_whitespace().last().unwrap_or_default();
        let names_function = matches!(previous, "algo" | "direct" | "confluent" | "fun");

        if before.is_empty() {
            found.extend(keywords("#eval #all #assert #refute fun let import limit"));
        } else if before.starts_with("fun ") && before.contains(':') {
            return vec![Completion { text: "nat".to_owned(), kind: Kind::Keyword, span }];
        } else if let Some(index) = file.index_at(offset).filter(|_| !names_function) {
            let (item, start) = (&file.items()[index], file.start_of(index));
            let all = mentions(item, scope);
            let arrow =
                item.code().find(|it| it.kind == TokenKind::Arrow && start + it.span.end <= offset);
            let first = item.code().next().map_or("", |it| item.slice(it.span));
            if arrow.is_some() {
                let mut bound: Vec<_> = all
                    .iter()
                    .filter(|it| it.is_definition && it.meaning == Meaning::Variable)
                    .collect();
                let used: rustc_hash::FxHashSet<Name> = all
                    .iter()
                    .filter(|it| !it.is_definition && start + it.span.start != span.start)
                    .map(|it| it.name)
                    .collect();
                bound.sort_by_key(|it| used.contains(&it.name));
                found.extend(bound.iter().map(|it| (it.name.to_string(), Kind::Variable)));
                let function =
                    all.iter().find(|it| it.is_definition && it.meaning == Meaning::Function);
                found.extend(function.map(|it| (next_free_atom(file, it.name), Kind::Atom)));
            } else if first.starts_with('#') || first == "let" {
                found.extend(
                    scope.let_names().into_iter().map(|name| (name.to_string(), Kind::Variable)),
                );
            }
            match first {
                "#assert" | "#refute" if previous == first => {
                    found.extend(keywords("algo direct confluent"))
                }
                "#assert" | "#refute" => found.extend(keywords("suc ann upto")),
                _ => found.extend(keywords("suc ann")),
            }
        }
        let mut functions: Vec<Name> = scope
            .functions
            .keys()
            .copied()
            .filter(|it| names_function || !it.is_operator())
            .collect();
        functions.sort_unstable();
        found.extend(functions.iter().map(|name| (name.to_string(), Kind::Function)));
        found.into_iter().map(|(text, kind)| Completion { text, kind, span }).collect()
    }
}
