use cn_syntax::Span;

use crate::text::shortened;
use crate::{Answer, Detail, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Hint,
}

impl Severity {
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
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
        #[non_exhaustive]
        pub enum Code {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The code's page, in Markdown: a title, a summary, the reason, an example and its repair.
            pub fn explanation(self) -> &'static str {
                match self { $(Self::$variant => include_str!(concat!("../explanations/", $name, ".md")),)* }
            }

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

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

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    pub message: String,
    /// What to do next.
    pub help: Option<String>,
    pub labels: Vec<Label>,
    pub details: Vec<Detail>,
}

/// The other party of a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The file, if it is not the diagnostic's own.
    pub key: Option<String>,
    pub span: Span,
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

impl Answer {
    pub fn has_diagnostics(&self) -> bool {
        self.verdict == Verdict::Failed || !self.warnings.is_empty()
    }

    /// The failure and the warnings of the query at `span`.
    pub fn diagnostics(&self, span: Span) -> Vec<Diagnostic> {
        let failure = (self.verdict == Verdict::Failed).then_some((
            Code::AssertionFailed,
            &self.summary,
            &self.details,
        ));
        let warnings = self.warnings.iter().map(|it| (it.code, &it.message, &it.details));
        let all = failure.into_iter().chain(warnings);
        all.map(|(code, message, details)| Diagnostic {
            details: details.clone(),
            ..Diagnostic::new(code, span, message)
        })
        .collect()
    }
}
