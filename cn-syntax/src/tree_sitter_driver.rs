//! Runs the generated parser. Tree-sitter's error recovery is used only to find the tokens of a
//! broken item; where an error is, and what was expected there, comes from the parser's state.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use tree_sitter::{Language, LogType, ParseOptions, ParseState, Parser, Tree};
use tree_sitter_language::LanguageFn;

use crate::{Keyword, TokenKind, limits};

#[allow(unsafe_code)]
pub(crate) static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    unsafe extern "C" {
        fn tree_sitter_cn() -> *const ();
    }
    // SAFETY: the function is the one that tree-sitter generated from this crate's grammar.
    unsafe { LanguageFn::from_raw(tree_sitter_cn) }.into()
});

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(new_parser());
}

fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE).expect("the generated parser fits the tree-sitter runtime");
    parser
}

/// Tree-sitter reports progress once in this many actions, and a token takes about three.
const TOKENS_PER_REPORT: usize = 100 / 3;

const SLOW_PER_BYTE: Duration = Duration::from_nanos(1500);

fn parse_until(
    parser: &mut Parser,
    text: &str,
    mut stop: impl FnMut(&ParseState) -> bool,
) -> Option<Tree> {
    let mut progress = |state: &ParseState| {
        if stop(state) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let tree = parser.parse_with_options(
        &mut |offset, _| text.as_bytes().get(offset..).unwrap_or_default(),
        None,
        Some(ParseOptions::new().progress_callback(&mut progress)),
    );
    parser.reset();
    tree
}

pub(crate) enum Refusal {
    Error,
    TooLong,
}

/// The tree of a text without errors.
pub(crate) fn parse_strictly(text: &str) -> Result<Tree, Refusal> {
    // Error recovery cannot be turned off, can take quadratic time, and often leaves `has_error`
    // false while it runs. So if a parse is slow for its length, the log is searched once for an
    // error.
    let patience = Duration::from_millis(2) + SLOW_PER_BYTE * text.len() as u32;
    let (mut tokens, mut suspicious_from) = (0, Some(Instant::now() + patience));
    let tree = PARSER.with_borrow_mut(|parser| {
        parse_until(parser, text, |state| {
            // Tree-sitter also reports progress while it balances the finished tree. Those reports
            // stand for no tokens.
            if state.current_byte_offset() < text.len() {
                tokens += TOKENS_PER_REPORT;
            }
            let is_suspicious = suspicious_from.take_if(|from| Instant::now() > *from).is_some();
            state.has_error()
                || tokens > limits::ITEM_TOKENS
                || (is_suspicious && log_until_error(text).1)
        })
    });
    match tree {
        Some(tree) if !tree.root_node().has_error() => Ok(tree),
        None if tokens > limits::ITEM_TOKENS => Err(Refusal::TooLong),
        _ => Err(Refusal::Error),
    }
}

/// The tree that error recovery gives, which can be slow on a long text.
pub(crate) fn parse_with_recovery(text: &str) -> Option<Tree> {
    PARSER.with_borrow_mut(|parser| parse_until(parser, text, |_| false))
}

pub(crate) struct FirstError {
    /// The end of the last whole item before the error, up to the first byte of its line break.
    pub after_items: usize,
    /// The end of the last token or comment that the parser accepted.
    pub offset: usize,
    pub expected: Expected,
}

/// The tokens that the parser could accept next. Contexts share parser states, so this may include
/// tokens that are not allowed here.
pub(crate) struct Expected {
    pub tokens: Vec<TokenKind>,
    pub algo: bool,
    pub item_end: bool,
}

/// What tree-sitter's log says of a parse up to its first error. No other interface gives the
/// parser's state there.
#[derive(Default)]
struct ParseLog {
    state: u16,
    position: (usize, usize),
    after_items: (usize, usize),
    finished_item: bool,
    has_started: bool,
    /// The first line that could not be read. It is reported later, because the logger is called
    /// from C and must not panic.
    unreadable: Option<String>,
}

impl ParseLog {
    fn read(&mut self, message: &str) {
        if self.try_to_read(message).is_none() {
            self.unreadable.get_or_insert_with(|| message.to_owned());
        }
    }

    fn try_to_read(&mut self, message: &str) -> Option<()> {
        // The names of the grammar's rules for items.
        const ITEMS: [&str; 7] =
            ["limit", "import", "declaration", "binding", "rule", "query", "claim"];
        if message.starts_with("process ") {
            let field = |name: &str| -> Option<usize> {
                message.split(", ").find_map(|field| field.strip_prefix(name))?.parse().ok()
            };
            self.state = field("state:")?.try_into().ok()?;
            (self.position, self.has_started) = ((field("row:")?, field("col:")?), true);
            if std::mem::take(&mut self.finished_item) {
                self.after_items = self.position;
            }
        } else if message.starts_with("reduce ") {
            let (symbol, _) = message.strip_prefix("reduce sym:")?.split_once(',')?;
            self.finished_item |= ITEMS.contains(&symbol);
        }
        Some(())
    }

    /// A misread log would put every syntax error in the wrong place, and nothing would show it.
    fn assert_understood(&self) {
        assert!(
            self.has_started && self.unreadable.is_none(),
            "this version of tree-sitter writes another parse log than cn reads: {}",
            self.unreadable.as_deref().unwrap_or("it has no `process` line")
        );
    }
}

/// Parses `text` with the log on. Also says whether the parse stopped at an error.
fn log_until_error(text: &str) -> (ParseLog, bool) {
    let log = Arc::new(Mutex::new(ParseLog::default()));
    let failed = Arc::new(AtomicBool::new(false));
    let mut parser = new_parser();
    parser.set_logger(Some(Box::new({
        let (log, failed) = (log.clone(), failed.clone());
        move |kind, message| {
            if kind == LogType::Parse && !failed.load(Ordering::Relaxed) {
                failed.store(message.starts_with("detect_error"), Ordering::Relaxed);
                log.lock().unwrap_or_else(PoisonError::into_inner).read(message);
            }
        }
    })));
    parse_until(&mut parser, text, |_| failed.load(Ordering::Relaxed));

    let log = std::mem::take(&mut *log.lock().unwrap_or_else(PoisonError::into_inner));
    log.assert_understood();
    (log, failed.load(Ordering::Relaxed))
}

pub(crate) fn first_error(text: &str) -> FirstError {
    let (log, _) = log_until_error(text);
    let offset_of = |(row, column): (usize, usize)| {
        let row_start: usize = text.split_inclusive('\n').take(row).map(str::len).sum();
        (row_start + column).min(text.len())
    };
    FirstError {
        after_items: offset_of(log.after_items),
        offset: offset_of(log.position),
        expected: expected_in(log.state),
    }
}

fn expected_in(state: u16) -> Expected {
    let mut expected = Expected { tokens: Vec::new(), algo: false, item_end: false };
    for symbol in LANGUAGE.lookahead_iterator(state).into_iter().flatten() {
        let name = LANGUAGE.node_kind_for_id(symbol).unwrap_or_default();
        expected.algo |= name == Keyword::Algo.as_str();
        expected.item_end |= name == "_item_end";
        expected.tokens.push(TokenKind::of_symbol(name));
    }
    expected
}

#[cfg(test)]
mod tests {
    use super::ParseLog;

    #[test]
    #[should_panic(expected = "another parse log than cn reads: process state=2")]
    fn a_log_line_in_another_form_is_not_guessed_at() {
        let mut log = ParseLog::default();
        log.read("process version:0, version_count:1, state:1, row:0, col:0");
        log.read("process state=2");
        log.assert_understood();
    }
}
