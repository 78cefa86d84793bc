//! From a block of text to its items.

use tree_sitter::Tree;

use crate::tree_sitter_driver::{self as driver, FirstError, Refusal};
use crate::{Item, ItemKind, Span, SyntaxError, Token, expected, layout, limits, lower};

/// How far past its error a broken item is still split into tokens.
const RECOVERED_BYTES: usize = 2048;

pub(crate) fn parse_block(mut text: &str) -> Vec<Item> {
    if let Some(at) = too_deep(text) {
        let message = format!("brackets are nested more than {} deep", limits::NESTING);
        return vec![refused(text, Span::new(at, text.ceil_char_boundary(at + 1)), message)];
    }
    let mut items = Vec::new();
    while !text.is_empty() {
        if let Some(error) = (!items.is_empty()).then(|| error_near_start(text)).flatten() {
            text = &text[parse_through_error(text, error, &mut items)..];
            continue;
        }
        let consumed = match driver::parse_strictly(text) {
            Ok(tree) => {
                items.extend(items_of(&tree, text));
                text.len()
            }
            Err(Refusal::TooLong) => {
                let message = format!("this item has more than {} tokens", limits::ITEM_TOKENS);
                items.push(refused(text, first_character(text), message));
                text.len()
            }
            Err(Refusal::Error) => parse_through_error(text, driver::first_error(text), &mut items),
        };
        text = &text[consumed..];
    }
    items
}

/// The first error of a long text, if its first lines show it. Tree-sitter reads on past an error,
/// which would take quadratic time in a block with many.
fn error_near_start(text: &str) -> Option<FirstError> {
    let lengths = std::iter::successors(Some(64), |length| Some(length * 4))
        .take_while(|length| 4 * length < text.len());
    let mut starts = lengths
        .map(|length| &text[..layout::line_end(text, length)])
        .filter(|start| start.len() < text.len());
    starts.find_map(|start| {
        matches!(driver::parse_strictly(start), Err(Refusal::Error))
            .then(|| driver::first_error(start))
            // An error in the last two lines may come only from cutting the text short.
            .filter(|error| layout::code_lines(&start[error.offset..]).nth(2).is_some())
    })
}

/// Reads the items before the first error, or else the broken item, and returns their length.
fn parse_through_error(text: &str, error: FirstError, items: &mut Vec<Item>) -> usize {
    if error.after_items > 0 {
        let whole = &text[..layout::line_end(text, error.after_items - 1)];
        if let Ok(tree) = driver::parse_strictly(whole) {
            items.extend(items_of(&tree, whole));
            return whole.len();
        }
    }
    let next = layout::code_lines(&text[error.offset..]).next();
    let found = next.map_or(text.len(), |line| error.offset + line.end - line.code.len());
    let text = &text[..layout::broken_item_end(text, found)];
    let tokens = recovered_tokens(text, found);
    let error = expected::describe(text, &tokens, found, &error.expected);
    items.push(broken(text, tokens, error));
    text.len()
}

fn items_of(tree: &Tree, text: &str) -> Vec<Item> {
    let mut items = Vec::new();
    let mut lowering = lower::Lowering::new(text);
    let mut cursor = tree.walk();
    let mut more = cursor.goto_first_child();
    while more {
        let node = cursor.node();
        if node.start_byte() >= lowering.end() {
            items.push(lowering.finish());
        }
        lowering.add(node);
        more = cursor.goto_next_sibling();
    }
    while !lowering.is_at_end() {
        items.push(lowering.finish());
    }
    items
}

fn recovered_tokens(text: &str, error: usize) -> Vec<Token> {
    let text = &text[..text.floor_char_boundary(error + RECOVERED_BYTES)];
    driver::parse_with_recovery(text).map(|tree| lower::leaves(&tree, text)).unwrap_or_default()
}

fn broken(text: &str, tokens: Vec<Token>, error: SyntaxError) -> Item {
    let kind = ItemKind::Broken(Box::new(error));
    Item { text: text.into(), kind, tokens: tokens.into(), nodes: Box::default(), values: None }
}

fn refused(text: &str, span: Span, message: String) -> Item {
    let tokens = recovered_tokens(text, first_character(text).start as usize);
    let help = Some("split the term into smaller parts with `let`".to_owned());
    broken(text, tokens, SyntaxError { help, ..SyntaxError::new(span, message) })
}

fn first_character(text: &str) -> Span {
    let start = layout::code_lines(text).next().map_or(0, |line| line.end - line.code.len());
    Span::new(start, text.ceil_char_boundary(start + 1))
}

/// The first bracket past the nesting limit. Found before parsing, which would take too long.
fn too_deep(text: &str) -> Option<usize> {
    if text.len() <= limits::NESTING {
        return None;
    }
    let mut depth = 0usize;
    for line in layout::code_lines(text) {
        let code = line.code.split("//").next().unwrap_or_default();
        for (at, character) in code.char_indices() {
            match character {
                '(' | '<' | '⟨' => depth += 1,
                ')' | '>' | '⟩' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > limits::NESTING {
                return Some(line.end - line.code.len() + at);
            }
        }
    }
    None
}
