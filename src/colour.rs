//! Colour, where a terminal can show it.

use std::io::IsTerminal;
use std::sync::LazyLock;

use anstyle::AnsiColor;

pub(crate) static IS_COLOURED: LazyLock<bool> = LazyLock::new(|| {
    let is_able = || {
        std::io::stdout().is_terminal()
            && std::io::stderr().is_terminal()
            && anstyle_query::term_supports_color()
            && anstyle_query::windows::enable_ansi_colors().unwrap_or(true)
    };
    !anstyle_query::no_color() && (anstyle_query::clicolor_force() || is_able())
});

pub(crate) fn painted(text: &str, colour: AnsiColor) -> String {
    let style = colour.on_default().bold();
    if *IS_COLOURED { format!("{style}{text}{style:#}") } else { text.to_owned() }
}
