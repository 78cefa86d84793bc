//! Diagnostics, and the one list of their codes.

use cn_syntax::Span;
use serde::Serialize;

use crate::text::shortened;

/// How serious a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The item cannot run, or a claim has failed.
    Error,
    /// It runs, but may not do what is meant.
    Warning,
    /// It may well be meant.
    Hint,
}

impl Severity {
    /// `error`, `warning` or `hint`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        /// The kind of a diagnostic. [`Code::explanation`] tells what each means.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] #[serde(rename = $name)] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The code's page in Markdown: a summary, the reason, an example and its repair.
            pub fn explanation(self) -> &'static str {
                match self {
                    $(Self::$variant => include_str!(concat!("../explanations/", $name, ".md")),)*
                }
            }

            /// The name that users see, such as `copy-clash`.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// All diagnostics with one code have one severity.
            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error,
    NonLinear "non-linear" Error,
    PatternForm "pattern-form" Error,
    UnboundVariable "unbound-variable" Error,
    ConditionSize "condition-size" Error,
    NeutralCondition "neutral-condition" Error,
    LimitExceeded "limit-exceeded" Error,
    LimitValue "limit-value" Error,
    CopyClash "copy-clash" Error,
    AtomName "atom-name" Error,
    AtomDuplicate "atom-duplicate" Error,
    UnknownFunction "unknown-function" Error,
    Arity "arity" Error,
    TypeMismatch "type-mismatch" Error,
    SelectionRange "selection-range" Error,
    DuplicateDefinition "duplicate-definition" Error,
    CircularLet "circular-let" Error,
    ImportFailed "import-failed" Error,
    AssertionFailed "assertion-failed" Error,
    AnnForm "ann-form" Warning,
    AnnSource "ann-source" Warning,
    AtomRepeats "atom-repeats" Warning,
    CopiedCall "copied-call" Warning,
    Stuck "stuck" Warning,
    IllFormedResult "ill-formed-result" Warning,
    BudgetExceeded "budget-exceeded" Warning,
    MissingCase "missing-case" Hint,
    LostCondition "lost-condition" Hint,
    JoinedVariables "joined-variables" Warning,
    SimilarNames "similar-names" Warning,
    UnknownCode "unknown-code" Hint,
    NotProved "not-proved" Warning,
}

impl Code {
    /// The code that is spelled exactly so.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.as_str() == name)
    }

    /// The code that `name` could be a slip for, among those that `is_wanted`.
    pub fn nearest(name: &str, is_wanted: impl Fn(Self) -> bool) -> Option<Self> {
        let name = shortened(name, 40).to_lowercase().replace('_', "-");
        let wanted = Self::ALL.iter().copied().filter(|&code| is_wanted(code));
        let scored = wanted.map(|it| (strsim::osa_distance(&name, it.as_str()), it.as_str(), it));
        scored.min().filter(|(distance, ..)| *distance <= 3).map(|(.., code)| code)
    }
}

/// A fault in a file, or a remark on it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of fault.
    pub code: Code,
    /// Where it is.
    pub span: Span,
    /// One sentence, with code between backticks.
    pub message: String,
    /// What to do next.
    pub help: Option<String>,
    /// The other places that take part in it.
    pub labels: Vec<Label>,
    /// The terms that show it.
    pub details: Vec<Detail>,
}

/// Another place that takes part in a fault, such as the first of two definitions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The file, if it is not the diagnostic's own.
    pub key: Option<String>,
    /// Where it is.
    pub span: Span,
    /// What its part is.
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            span,
            message: message.into(),
            help: None,
            labels: Vec::new(),
            details: Vec::new(),
        }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn label(self, span: Span, message: &str) -> Self {
        self.label_in(None, span, message)
    }

    pub(crate) fn label_in(mut self, key: Option<&str>, span: Span, message: &str) -> Self {
        self.labels.push(Label { key: key.map(str::to_owned), span, message: message.to_owned() });
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    /// Moves the span and the labels, which must all be in one text.
    pub(crate) fn moved(mut self, to: impl Fn(Span) -> Span) -> Self {
        self.span = to(self.span);
        self.labels.iter_mut().for_each(|label| label.span = to(label.span));
        self
    }
}

/// A term that explains an answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Detail {
    /// What the term is. It may be empty.
    pub label: String,
    /// The printed term.
    pub term: String,
    /// The starts and ends of the parts of `term` to look at.
    pub marks: Vec<[usize; 2]>,
}
