use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use cn_core::Options;

const EXIT_STATUS: &str = "The exit status is 0 if all is well; 1 for an error, a claim that fails or is \
    undecided, or an exhausted budget; 2 for bad usage or an unreadable file.";

/// Checks and runs programs in CN, the language of intensional constructed numbers.
#[derive(Parser)]
#[command(name = "cn", version, after_help = EXIT_STATUS)]
pub(crate) enum Command {
    /// Report the static diagnostics
    Check {
        #[command(flatten)]
        files: Files,
        /// First mend each misspelling that has only one reading, such as the paper's `X0` for
        /// `X 0`. Standard input is mended to standard output, and reported on standard error
        #[arg(long)]
        fix: bool,
    },
    /// Check, and then answer every query
    Run {
        #[command(flatten)]
        files: Files,
        #[command(flatten)]
        budget: Budget,
    },
    /// Reduce a term with a file's definitions
    Eval(Eval),
    /// Format files in place
    Fmt {
        /// Files, folders, or `-` to filter standard input
        #[arg(required = true)]
        paths: Vec<PathBuf>,
        /// Change nothing, and fail if a file is not formatted
        #[arg(long)]
        check: bool,
    },
    /// Print a file's rules as LaTeX
    Latex {
        file: PathBuf,
        /// Print a whole document
        #[arg(long)]
        standalone: bool,
    },
    /// Explain a diagnostic code, or list them all
    Explain { code: Option<String> },
    /// Start an interactive prompt
    Repl {
        file: Option<PathBuf>,
        #[command(flatten)]
        budget: Budget,
    },
    /// Start the language server on standard input and output
    Lsp {
        /// Accepted for clients that pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, as roff
    Man,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Files {
    /// Files, folders to search for `*.cn`, or `-` for standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Fail on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Args)]
pub(crate) struct Budget {
    /// The rule applications that one reduction may take
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// The calls and results that one search may visit
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,
    /// The memory that one reduction may take
    #[arg(long, value_name = "MB")]
    max_memory: Option<usize>,
}

impl Budget {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.budget = cn_core::Budget::new(self.max_steps, self.max_states, self.max_memory);
        options
    }
}

#[derive(Args)]
pub(crate) struct Eval {
    pub file: PathBuf,
    #[arg(allow_hyphen_values = true)]
    pub term: String,
    /// Print every result, one a line
    #[arg(long, conflicts_with_all = ["trace", "svg", "value"])]
    pub all: bool,
    /// Let nothing cancel or merge, and drop no inverse pair
    #[arg(long)]
    pub direct: bool,
    /// Print the plain value
    #[arg(long, conflicts_with_all = ["trace", "svg"])]
    pub value: bool,
    /// Print each step
    #[arg(long, conflicts_with = "svg")]
    pub trace: bool,
    /// Print a picture of the result's history
    #[arg(long)]
    pub svg: bool,
    /// Use the paper's symbols
    #[arg(long)]
    pub unicode: bool,
    /// Print LaTeX
    #[arg(long, conflicts_with_all = ["unicode", "svg"])]
    pub latex: bool,
    /// Print a whole LaTeX document
    #[arg(long, requires = "latex")]
    pub standalone: bool,
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Fail on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
    #[command(flatten)]
    pub budget: Budget,
}
