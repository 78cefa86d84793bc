use std::path::{Path, PathBuf};

use clap::{Args, Parser, ValueEnum};
use cn_core::Options;

const EXIT_STATUS: &str = "The exit status is 0 if all is well; 1 for an error, a claim that \
    fails or is undecided, or an exhausted budget; 2 for bad usage or an unreadable file.";

/// Checks and runs programs in CN, the language of intensional constructed numbers.
#[derive(Parser)]
#[command(name = "cn", version, after_help = EXIT_STATUS)]
pub(crate) enum Command {
    /// Report the static diagnostics
    #[command(after_help = "Example:\n  cn check --fix sum.cn")]
    Check {
        #[command(flatten)]
        files: Files,
        /// First mend each misspelling that has only one reading, such as the paper's `X0` for
        /// `X 0`. Standard input is mended to standard output, and reported on standard error
        #[arg(long)]
        fix: bool,
    },
    /// Check, and then answer every query
    #[command(after_help = "Example:\n  cn run examples/arithmetic.cn")]
    Run {
        #[command(flatten)]
        files: Files,
        /// Show hints too. JSON always has them
        #[arg(long)]
        hints: bool,
        /// Show each proof too. JSON always has them
        #[arg(long)]
        proofs: bool,
        #[command(flatten)]
        budget: Budget,
    },
    /// Reduce a term, with the library or with a file's definitions
    #[command(
        override_usage = "cn eval [OPTIONS] [FILE] <TERM>",
        after_help = "Examples:\n  cn eval \"x[2] + y[1]\" --trace\n  \
                      cn eval examples/doubling.cn \"half(x[4])\" --all"
    )]
    Eval(Eval),
    /// Format files in place
    #[command(after_help = "Example:\n  cn fmt --diff examples")]
    Fmt(Fmt),
    /// Print a file's rules, or its proofs, as LaTeX
    #[command(after_help = "Example:\n  cn latex examples/doubling.cn --standalone > rules.tex")]
    Latex {
        /// The file, or `-` for standard input. It must have no error
        file: PathBuf,
        /// Print a whole document
        #[arg(long)]
        standalone: bool,
        /// Print the proof of each `#prove`, in place of the rules
        #[arg(long)]
        proofs: bool,
    },
    /// Explain a diagnostic code, or list them all
    #[command(after_help = "Example:\n  cn explain copy-clash")]
    Explain {
        /// The code, as it stands in brackets in a diagnostic
        code: Option<String>,
    },
    /// List the examples, print one, or write them out
    #[command(after_help = "Examples:\n  cn examples arithmetic\n  cn examples --write")]
    Examples {
        /// The example to print or write, with or without `.cn`
        name: Option<String>,
        /// Write the files into this folder. A file that differs is not overwritten
        #[arg(long, value_name = "FOLDER", num_args = 0..=1, default_missing_value = "examples")]
        write: Option<PathBuf>,
    },
    /// List the files of the library, or print one
    #[command(after_help = "Examples:\n  cn library numbers\n  cn library arithmetic | cn latex -")]
    Library {
        /// The name that follows `import`
        name: Option<String>,
    },
    /// Start an interactive prompt
    #[command(after_help = "Example:\n  cn repl examples/arithmetic.cn")]
    Repl {
        /// A file whose definitions are in scope. It is never changed
        file: Option<PathBuf>,
        #[command(flatten)]
        budget: Budget,
    },
    /// Start the language server on standard input and output
    #[command(after_help = "Example, as an editor's command:\n  cn lsp")]
    Lsp {
        /// Accepted for clients that pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  cn completions fish > ~/.config/fish/completions/cn.fish")]
    Completions {
        /// The shell that is to read the script
        shell: clap_complete::Shell,
    },
    /// Print the manual page, as roff
    #[command(after_help = "Example:\n  cn man > cn.1")]
    Man,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// With the source lines, and the answers
    Text,
    /// One object
    Json,
    /// One line a diagnostic
    Concise,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ResultFormat {
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Files {
    /// Files, folders to search for `*.cn`, or `-` for standard input [default: .]
    pub paths: Vec<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Fail on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Args)]
pub(crate) struct Fmt {
    /// Files, folders to search for `*.cn`, or `-` to filter standard input [default: .]
    pub paths: Vec<PathBuf>,
    /// Change nothing, and fail if a file is not formatted
    #[arg(long)]
    pub check: bool,
    /// Like `--check`, and show what would change
    #[arg(long)]
    pub diff: bool,
}

impl Fmt {
    pub(crate) fn writes(&self) -> bool {
        !self.check && !self.diff
    }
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
    /// The file whose functions and `let`s the term may use, or `-` for standard input. Without
    /// one, the term may use the library
    #[arg(value_name = "FILE", allow_hyphen_values = true)]
    first: Option<PathBuf>,
    /// A term or a condition, in quotes
    #[arg(value_name = "TERM", allow_hyphen_values = true)]
    second: Option<String>,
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
    /// Show a trace's bookkeeping steps too. JSON always has them
    #[arg(long, requires = "trace")]
    pub all_steps: bool,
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
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: ResultFormat,
    /// Fail on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
    #[command(flatten)]
    pub budget: Budget,
}

impl Eval {
    /// The file, if one is named, and the term. Clap cannot tell these apart when only one is
    /// given, since flags may stand between them.
    pub(crate) fn file_and_term(&self) -> Result<(Option<&Path>, &str), String> {
        let first =
            self.first.as_deref().ok_or("`cn eval` needs a term, such as \"x[2] + y[1]\"")?;
        let is_file = first.is_file()
            || first == Path::new("-")
            || first.extension().is_some_and(|it| it == "cn");
        // Of all terms, only one that opens with an atom of `-` starts like a flag.
        let is_flag = |it: &&str| it.starts_with('-') && *it != "-" && !it.starts_with("-.");
        let words = [first.to_str().filter(|_| !is_file), self.second.as_deref()];
        if let Some(flag) = words.into_iter().flatten().find(is_flag) {
            return Err(format!("there is no flag `{flag}`; `cn eval --help` lists the flags"));
        }
        match (self.second.as_deref(), first.to_str()) {
            (Some(term), _) => Ok((Some(first), term)),
            (None, Some(term)) if !is_file => Ok((None, term)),
            (None, _) => Err(format!("a term must follow the file {}", first.display())),
        }
    }
}
