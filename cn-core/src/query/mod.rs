//! The public face of evaluation: a [`Subject`] is reduced, a [`Query`] is answered, and a
//! [`Survey`] finds what holds of a function.
//!
//! All are snapshots. Later edits do not change them, so they can run on any thread.

mod export;
mod subject;
mod survey;

use std::sync::Arc;

use cn_syntax::{Item, ItemKind, NodeId};

use export::{exported_counterexample, exported_proof};
pub use subject::Subject;
pub use survey::{Survey, Surveyed};

use crate::answer::{Answer, Options, Proof, Verdict};
use crate::claims::{Assertion, ClaimKind, decide, prove};
use crate::diagnostic::Code;
use crate::item_id::ItemId;
use crate::program::{Definitions, Program, same_code};
use crate::syntax::{allows, has_where};

/// An `#eval`, an `#all` or a claim without errors, with every definition that it can reach.
///
/// ```
/// use cn_core::{Options, Verdict, Workspace};
/// # struct NoFiles;
/// # impl cn_core::Files for NoFiles {
/// #     fn resolve(&self, _: &str, path: &str) -> Result<String, String> { Ok(path.into()) }
/// #     fn read(&self, _: &str) -> Result<String, String> { Err("no such file".into()) }
/// # }
/// let mut workspace = Workspace::new(Box::new(NoFiles));
/// workspace.open("main", "next(x) -> (next.1 suc)x\n#assert next(x) == x\n");
/// workspace.update();
///
/// let (_span, query) = workspace.queries("main").next().unwrap();
/// let answer = query.unwrap().answer(&Options::default());
/// assert_eq!(answer.verdict, Verdict::Failed);
/// assert_eq!(answer.summary, "fails for x = x[0]: the normal forms differ");
/// ```
#[derive(Clone, Debug)]
pub struct Query {
    pub(crate) definitions: Definitions,
    pub(crate) item: Arc<Item>,
    pub(crate) id: ItemId,
    question: Question,
}

#[derive(Clone, Copy, Debug)]
enum Question {
    OneResult(NodeId),
    AllResults(NodeId),
    Claim(Assertion),
}

impl Query {
    /// `None` if the item asks nothing that this crate can answer.
    pub(crate) fn new(definitions: Definitions, item: Arc<Item>, id: ItemId) -> Option<Self> {
        let question = match *item.kind() {
            ItemKind::Eval(term) => Question::OneResult(term),
            ItemKind::All(term) => Question::AllResults(term),
            _ => Question::Claim(Assertion::of(&item)?),
        };
        Some(Self { definitions, item, id, question })
    }

    /// The query as it is written, on one line.
    pub fn source(&self) -> String {
        self.item.code_on_one_line(self.item.span())
    }

    /// Runs the query. The answer leaves out the warnings that a `// cn: allow(…)` silences.
    pub fn answer(&self, options: &Options) -> Answer {
        let subject =
            |node| Subject { definitions: self.definitions.clone(), item: self.item.clone(), node };
        let mut answer = match self.question {
            Question::OneResult(term) => answer_eval(&subject(term), options),
            Question::AllResults(term) => answer_all(&subject(term), options),
            Question::Claim(assertion) => {
                decide(&Program::lower(&self.definitions), &self.item, assertion, options)
            }
        };
        answer.warnings.retain(|warning| !allows(&self.item, warning.code));
        answer
    }

    /// The arguments for which a claim fails and the terms that show it, as plain text or LaTeX.
    /// It fails if there is no counterexample, or if a term would be elided.
    pub fn export_counterexample(&self, options: &Options) -> Result<String, String> {
        let answer = self.answer(&Options { detail_length: options.max_length, ..options.clone() });
        exported_counterexample(&self.source(), &answer, options.notation)
    }

    /// The claim's proof, or why there is none. Unlike [`Query::answer`], it runs no long test.
    pub fn proof(&self, options: &Options) -> Result<Proof, String> {
        match self.question {
            Question::Claim(assertion) if !assertion.is_refutation => {
                let proved =
                    prove(&Program::lower(&self.definitions), &self.item, assertion, options);
                proved.map(|it| it.proof).map_err(|it| format!("there is no proof: {}", it.cause()))
            }
            _ => Err("only an `#assert` or a `#prove` has a proof".to_owned()),
        }
    }

    /// The proof as plain text, or in [`Notation::Latex`](crate::Notation::Latex) as paragraphs. It
    /// fails if there is none, or if a term would be elided.
    pub fn export_proof(&self, options: &Options) -> Result<String, String> {
        exported_proof(&self.proof(options)?, options.notation)
    }

    /// Whether an answer to this query may name the line of a rule.
    pub(crate) fn may_cite_rules(&self, answer: &Answer) -> bool {
        let is_property = matches!(
            self.question,
            Question::Claim(Assertion {
                claim: ClaimKind::Direct(_) | ClaimKind::Confluent(_),
                ..
            })
        );
        (is_property && !answer.details.is_empty())
            || answer.warnings.iter().any(|it| it.code == Code::IllFormedResult)
    }

    /// Whether `answer`, which `earlier` gave, is this query's answer too.
    pub(crate) fn has_answer_of(&self, earlier: &Self, answer: &Answer) -> bool {
        fn comments(item: &Item) -> impl Iterator<Item = &str> {
            item.comments_above().map(|comment| item.slice(comment.span))
        }
        let prints_alike = || {
            self.definitions.let_names == earlier.definitions.let_names
                || !(has_where(&self.item) || self.definitions.has_where())
        };
        same_code(&self.item, &earlier.item)
            && prints_alike()
            && comments(&self.item).eq(comments(&earlier.item))
            && self.definitions.same_as(&earlier.definitions, self.may_cite_rules(answer))
    }
}

fn answer_eval(subject: &Subject, options: &Options) -> Answer {
    subject.reduce(options).map_or_else(Answer::interrupted, |reduction| Answer {
        result: Some(reduction.result.clone()),
        elided: reduction.elided,
        value: reduction.value,
        warnings: reduction.warnings,
        ..Answer::new(Verdict::Evaluated, reduction.result)
    })
}

fn answer_all(subject: &Subject, options: &Options) -> Answer {
    let (all, interrupted) = subject.search(options);
    let answer = match interrupted {
        Some(reason) => Answer {
            summary: format!("undecided: {}; {reason}", all.summary),
            ..Answer::interrupted(reason)
        },
        None => Answer::new(Verdict::Evaluated, all.summary),
    };
    Answer {
        results: Some(all.results),
        count: Some(all.count),
        stuck: Some(all.stuck),
        warnings: all.warnings,
        ..answer
    }
}
