//! The layout of the files in `snapshots`. A case is its source, with `^` under the cursor or `▔`
//! under the selection, and then its outcome behind `│`. The sources see `+` and `-` of
//! [`ARITHMETIC`](crate::ARITHMETIC).
//!
//! To renew the files, run this and read the diff:
//! `INSTA_UPDATE=always cargo test -p cn-core --test workspace`

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Compares an array of cases with the file that is named after the test.
macro_rules! assert_cases {
    ($cases:expr) => {{
        let cases = $cases.join("\n");
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(cases) });
    }};
}
pub(crate) use assert_cases;

/// In `source`, `$` is the cursor, or each end of the selection.
pub(crate) fn case(source: &str, outcome: &str) -> String {
    let mut marks = Vec::new();
    if let (Some(first), Some(last)) = (source.find('$'), source.rfind('$')) {
        marks.push(first..last.saturating_sub(1).max(first));
    }
    underlined(&source.replace('$', ""), &marks) + &prefixed("│ ", outcome)
}

/// A final line break shows as an empty line, since insta would trim it.
pub(crate) fn prefixed(prefix: &str, text: &str) -> String {
    let prefix = |line: &str| if line.is_empty() { prefix.trim_end() } else { prefix };
    text.split('\n').map(|line| format!("{}{line}\n", prefix(line))).collect()
}

/// The lines of `text`, with `^` under each empty mark and `▔` under the others.
pub(crate) fn underlined(text: &str, marks: &[Range<usize>]) -> String {
    let (mut shown, mut start) = (String::new(), 0);
    for line in text.split('\n') {
        let end = start + line.len();
        let column = |offset: usize| text[start..offset.clamp(start, end)].width();
        let mut below = String::new();
        for mark in marks.iter().filter(|mark| mark.start <= end && start <= mark.end) {
            let (from, to) = (column(mark.start), column(mark.end));
            below += &" ".repeat(from - below.width());
            below += &if mark.is_empty() { "^".to_owned() } else { "▔".repeat(to - from) };
        }
        shown += &format!("{}\n", line.trim_end());
        if !below.is_empty() {
            shown += &format!("{below}\n");
        }
        start = end + 1;
    }
    shown
}
