//! The formatter. It changes only spaces and blank lines: every token, every comment and every
//! line break inside an item stays.

use unicode_width::UnicodeWidthStr;

use crate::{File, Item, ItemKind, Keyword, Name, Node, NodeKind, Token, TokenKind, layout};

const CONTINUATION_INDENT: &str = "  ";
/// Puts a binding below the first one, if the `where` starts its line.
const INDENT_PAST_WHERE: &str = "        ";
/// For the bindings below a `where` that has its line to itself.
const INDENT_BELOW_WHERE: &str = "    ";
/// A left side or a line wider than this is left out when its neighbours are aligned.
const WIDEST_ALIGNED: usize = 72;

enum Line<'a> {
    Blank,
    Comment {
        indented: bool,
        text: &'a str,
    },
    Code(FormattedLine<'a>),
    /// The lines of a broken item, as they are.
    Verbatim(&'a str),
}

/// A line of code, with its spaces as they will be printed.
#[derive(Default)]
struct FormattedLine<'a> {
    text: String,
    /// The rule's function, if this is a line of a rule.
    function: Option<Name>,
    /// Where the arrow starts, if it is on the rule's first line.
    arrow: Option<usize>,
    comment: Option<&'a str>,
}

/// The formatted text of `file`. Only spaces and blank lines change, and a broken item stays as
/// it is.
///
/// ```
/// use cn_syntax::{File, format};
///
/// let file = File::parse("pred( X 0 )->X 0\npred((X suc) x)->x\n");
/// assert_eq!(format(&file), "pred(X 0)      -> X 0\npred((X suc)x) -> x\n");
/// ```
pub fn format(file: &File) -> String {
    let mut lines = Vec::new();
    for item in file.items() {
        match item.kind() {
            ItemKind::Broken(_) => lines.push(Line::Verbatim(item.text())),
            _ => add_item(item, &mut lines),
        }
    }
    align_arrows(&mut lines);
    align_comments(&mut lines);

    let line_break = file.line_break();
    let mut text = String::new();
    for line in &lines {
        match line {
            Line::Verbatim(verbatim) => {
                append_keeping_line_breaks(&mut text, verbatim);
                continue;
            }
            Line::Blank => {}
            Line::Comment { indented, text: comment } => {
                text.extend([if *indented { CONTINUATION_INDENT } else { "" }, comment]);
            }
            Line::Code(code) => text.extend([code.text.as_str(), code.comment.unwrap_or("")]),
        }
        append_keeping_line_breaks(&mut text, line_break);
    }
    text
}

/// Appends `more` without joining two line breaks into one CRLF. That could happen after a broken
/// item, which keeps its own line breaks.
fn append_keeping_line_breaks(text: &mut String, more: &str) {
    if text.ends_with('\r') && more.starts_with('\n') {
        text.push('\n');
    }
    *text += more;
}

fn add_item<'a>(item: &'a Item, lines: &mut Vec<Line<'a>>) {
    let tokens = item.tokens();
    let code = item.span();
    let function = item.head().map(|(function, _)| function);
    let (mut previous_end, mut bars) = (0, 0);
    let mut bindings = item.nodes().filter(|node| is_in_outer_where(*node)).peekable();
    let mut binding_indent = CONTINUATION_INDENT;
    for (index, token) in tokens.iter().enumerate() {
        let written = item.slice(token.span).trim_end();
        let breaks =
            layout::count_line_breaks(&item.text()[previous_end..token.span.start as usize]);
        previous_end = token.span.end as usize;
        bars += usize::from(token.kind == TokenKind::Bar);
        let starts_binding = bindings.next_if(|it| it.span().start == token.span.start).is_some();
        let inside = code.start < token.span.start && token.span.start < code.end;
        if breaks > u32::from(index > 0) && !inside && !lines.is_empty() {
            lines.push(Line::Blank);
        }
        match lines.last_mut() {
            Some(Line::Code(line)) if index > 0 && breaks == 0 => {
                if token.kind.is_comment() {
                    line.comment = Some(written);
                    continue;
                }
                if needs_space(tokens, index, bars % 2 == 1) || would_join(&line.text, written) {
                    line.text.push(' ');
                }
                if token.kind == TokenKind::Arrow && !line.text.starts_with(' ') {
                    line.arrow = Some(line.text.len());
                }
                line.text += written;
            }
            _ if token.kind.is_comment() => {
                lines.push(Line::Comment { indented: inside, text: written })
            }
            _ => {
                let indent = match (starts_binding, inside) {
                    (true, _) => binding_indent,
                    (_, true) => CONTINUATION_INDENT,
                    _ => "",
                };
                if item.keyword(*token) == Some(Keyword::Where) {
                    let rest = item.text()[previous_end..].split(['\n', '\r']).next();
                    let is_alone = rest
                        .map(|it| it.trim_start_matches(layout::is_space))
                        .is_none_or(|it| it.is_empty() || it.starts_with("//"));
                    binding_indent = if is_alone { INDENT_BELOW_WHERE } else { INDENT_PAST_WHERE };
                }
                let text = [indent, written].concat();
                lines.push(Line::Code(FormattedLine {
                    text,
                    function,
                    ..FormattedLine::default()
                }));
            }
        }
    }
}

/// Whether the node is a binding of the `where` that makes up a whole side.
fn is_in_outer_where(node: Node) -> bool {
    node.kind() == NodeKind::Binding && node.parent().is_some_and(|it| it.parent().is_none())
}

/// Two superscripts in a row are read as one.
fn would_join(before: &str, token: &str) -> bool {
    const SUPERSCRIPTS: [char; 3] = ['⁰', '¹', '⁻'];
    before.ends_with(SUPERSCRIPTS) && token.starts_with(SUPERSCRIPTS)
}

/// Whether a space goes between `tokens[index]` and the token before it. `is_in_bars` says whether
/// a bar is open after both.
fn needs_space(tokens: &[Token], index: usize, is_in_bars: bool) -> bool {
    use TokenKind as T;
    let kind_at = |index: usize| tokens.get(index).map(|token| token.kind);
    let (previous, next) = (tokens[index - 1].kind, tokens[index].kind);

    let after_constructor = || {
        let mut before = tokens[..index].iter().rev().skip_while(|token| token.kind == T::Exponent);
        before.next().is_some_and(|token| token.kind == T::CloseParenthesis)
            && before.next().is_some_and(|token| matches!(token.kind, T::Suc | T::Ann))
    };
    match (previous, next) {
        (_, T::Comma | T::Exponent | T::Power | T::Selection | T::OpenSquare) => false,
        _ if previous.opens() || next.closes() => false,
        (T::Selection, _) | (T::Power, T::Integer) | (T::Name, T::OpenParenthesis) => false,
        (T::Bar, _) => !is_in_bars,
        (_, T::Bar) => is_in_bars,
        (_, T::OpenParenthesis) => !after_constructor(),
        (T::CloseParenthesis, T::Name) => {
            matches!(kind_at(index + 1), Some(T::OpenParenthesis | T::OpenSquare))
        }
        _ => true,
    }
}

/// Aligns the arrows of each run of one function's rules. A blank line ends a run.
fn align_arrows(lines: &mut [Line]) {
    for paragraph in lines.split_mut(|line| matches!(line, Line::Blank | Line::Verbatim(_))) {
        let mut code: Vec<&mut FormattedLine> =
            paragraph.iter_mut().filter_map(Line::code).collect();
        for run in code.chunk_by_mut(|a, b| a.function.is_some() && a.function == b.function) {
            let left_width = |line: &FormattedLine| {
                let arrow = line.arrow?;
                Some((arrow, line.text[..arrow].width()))
                    .filter(|(_, width)| *width <= WIDEST_ALIGNED)
            };
            let column =
                run.iter().filter_map(|line| left_width(line)).map(|(_, width)| width).max();
            for line in run {
                if let (Some((arrow, width)), Some(column)) = (left_width(line), column) {
                    line.text.insert_str(arrow, &" ".repeat(column - width));
                }
            }
        }
    }
}

/// Aligns the comments at the ends of neighbouring lines.
fn align_comments(lines: &mut [Line]) {
    for run in lines.split_mut(|line| !matches!(line, Line::Code(_))) {
        let commented = run.iter_mut().filter_map(Line::code).filter(|line| line.comment.is_some());
        let commented: Vec<&mut FormattedLine> = commented.collect();
        let widths = commented.iter().map(|line| line.text.width());
        let column = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        for line in commented {
            line.text += &" ".repeat(column.saturating_sub(line.text.width()) + 1);
        }
    }
}

impl<'a> Line<'a> {
    fn code(&mut self) -> Option<&mut FormattedLine<'a>> {
        match self {
            Self::Code(code) => Some(code),
            _ => None,
        }
    }
}
