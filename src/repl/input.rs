//! From typed or pasted lines to commands, definitions and queries.

use cn_syntax::{File, Item, ItemKind, Keyword, TokenKind, lines};

use crate::eval::term_between_bars;

pub(super) enum Entry {
    /// A command with its colon, and the rest of its line.
    Command(String, String),
    /// A rule, `fun`, `let`, `import` or `limit`.
    Definition(String),
    Query(String),
    /// The term of a lone `|t|`.
    PlainValue(String),
}

impl Entry {
    fn item(&self) -> Option<&str> {
        match self {
            Self::Definition(text) | Self::Query(text) => Some(text),
            Self::Command(..) | Self::PlainValue(_) => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Input {
    /// What has been typed and is not yet a whole entry.
    pending: String,
    /// The item just before, if it parses. A `where` or an `if` may take it up again.
    previous: Option<String>,
}

fn first_code(file: &File) -> Option<&Item> {
    file.items().iter().map(|item| &**item).find(|item| *item.kind() != ItemKind::Comments)
}

/// `Ok` if the first item of `text` parses. Otherwise the error says whether more text could
/// complete it.
fn try_parse(text: &str) -> Result<(), bool> {
    match first_code(&File::parse(text)).map(Item::kind) {
        Some(ItemKind::Broken(error)) => Err(error.is_unfinished),
        _ => Ok(()),
    }
}

/// The entry for an item, and whether it is unfinished. A bare term gets `#eval`, and a bare claim
/// `#assert`.
fn classify(item: &Item) -> (Entry, bool) {
    let (comments, code) = item.text().split_at(item.span().start as usize);
    let comments = comments.trim_end_matches([' ', '\t']);
    if let Some(term) = code.split("//").next().and_then(term_between_bars) {
        return (Entry::PlainValue(term.to_owned()), false);
    }
    let as_typed = || format!("{comments}{}\n", code.trim_end());
    let with = |keyword: Keyword| format!("{comments}{keyword} {}\n", code.trim_end());
    let first_word = code.split(|it: char| !it.is_alphanumeric()).next().unwrap_or_default();
    let keyword = Keyword::named(first_word);
    let has = |kinds: &[TokenKind]| item.code().any(|token| kinds.contains(&token.kind));
    let starts_claim = match keyword {
        // These are names too, and `total(x)` is a term.
        Some(Keyword::Terminates | Keyword::Total) => {
            try_parse(&with(Keyword::Eval)).is_err() && !has(&[TokenKind::Arrow])
        }
        _ => keyword.is_some_and(Keyword::starts_claim),
    };
    let is_claim = starts_claim
        || code.starts_with('|')
        || ["==", "!=", "~>", "<=", "≃", "≠", "⇝", "≤"]
            .iter()
            .any(|it| code.split("//").next().unwrap_or(code).contains(it));
    let is_definition = !matches!(item.kind(), ItemKind::Broken(_))
        || keyword.is_some_and(Keyword::starts_item)
        || (has(&[TokenKind::Arrow]) && !is_claim && try_parse(&with(Keyword::Eval)).is_err());
    let entry = match () {
        () if code.starts_with('#') => Entry::Query(as_typed()),
        () if is_definition => Entry::Definition(as_typed()),
        () if is_claim => Entry::Query(with(Keyword::Assert)),
        () => Entry::Query(with(Keyword::Eval)),
    };
    let is_unfinished = entry.item().is_some_and(|text| try_parse(text) == Err(true));
    (entry, is_unfinished)
}

fn command(line: &str) -> Option<Entry> {
    let line = line.trim();
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    match word {
        "help" | "quit" | "exit" if rest.is_empty() => {
            Some(Entry::Command(format!(":{word}"), String::new()))
        }
        _ if word.starts_with(':') => Some(Entry::Command(word.to_owned(), rest.trim().to_owned())),
        _ => None,
    }
}

/// Whether a line can only be the start of an entry.
fn starts_entry(line: &str) -> bool {
    let is_item = || {
        first_code(&File::parse(line)).is_some_and(|it| !matches!(it.kind(), ItemKind::Broken(_)))
    };
    line.trim_start().starts_with('#') || is_item()
}

/// Whether the bindings of this line's `where` are still to come.
fn is_lone_where(line: &str) -> bool {
    let code = line.split("//").next().unwrap_or(line);
    code.starts_with(char::is_whitespace) && code.trim() == Keyword::Where.as_str()
}

/// Whether `line` is a `where` or an `if` that a file would read as more of `item`.
fn is_clause_of(item: &str, line: &str) -> bool {
    let is_clause =
        [Keyword::Where, Keyword::If].iter().any(|it| line.trim_start().starts_with(it.as_str()));
    is_clause
        && (is_lone_where(line)
            || File::parse(&format!("{item}  {}", line.trim())).items().len() == 1)
}

impl Input {
    pub(super) fn is_waiting(&self) -> bool {
        first_code(&File::parse(&self.pending)).is_some()
    }

    /// Adds a line or a paste, and gives the entries that are now complete. An empty line ends an
    /// unfinished entry.
    pub(super) fn add(&mut self, typed: &str) -> Vec<Entry> {
        if typed.trim().is_empty() {
            return self.finish();
        }
        let first = lines(typed).next().unwrap_or(typed);
        if !self.is_waiting()
            && let Some(item) = self.previous.take_if(|item| is_clause_of(item, first))
        {
            self.pending.insert_str(0, &item);
            if is_lone_where(first) && first.trim() == typed.trim() {
                self.pending.extend([first.trim_end(), "\n"]);
                return Vec::new();
            }
        }
        let (mut entries, goes_on) = (Vec::new(), self.is_waiting());
        for (index, line) in lines(typed).enumerate() {
            if let Some(command) = command(line) {
                entries.extend(self.finish().into_iter().chain([command]));
                continue;
            }
            // A continuation must be indented to parse, but users do not indent at a prompt.
            let is_rest = index == 0 && goes_on && !starts_entry(line);
            let line = if index == 0 { line.trim_start() } else { line };
            self.pending.extend([
                if is_rest { "  " } else { "" },
                line.trim_end_matches(['\r', '\n']),
                "\n",
            ]);
        }
        entries.extend(self.take(true));
        entries
    }

    /// The remaining entries, complete or not.
    pub(super) fn finish(&mut self) -> Vec<Entry> {
        let entries = self.take(false);
        self.previous = None;
        entries
    }

    /// Takes the entries out of the input. With `may_wait`, an unfinished last item and trailing
    /// comments stay in it.
    fn take(&mut self, may_wait: bool) -> Vec<Entry> {
        let file = File::parse(&std::mem::take(&mut self.pending));
        let mut entries = Vec::new();
        let last = file.items().iter().rposition(|item| *item.kind() != ItemKind::Comments);
        for (index, item) in file.items().iter().enumerate() {
            let classified = (*item.kind() != ItemKind::Comments).then(|| classify(item));
            match classified {
                Some((entry, is_unfinished))
                    if !(may_wait && is_unfinished && Some(index) == last) =>
                {
                    self.previous =
                        entry.item().filter(|it| try_parse(it).is_ok()).map(str::to_owned);
                    entries.push(entry)
                }
                _ if may_wait => self.pending += item.text(),
                _ => {}
            }
        }
        entries
    }
}
