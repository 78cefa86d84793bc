use std::sync::Arc;

use cn_syntax::{Claim, Item, ItemKind, NodeId};

use super::program::same_code;
use super::{Answer, Options, Program, Subject, Verdict, claims};
use crate::Code;
use crate::analysis::ItemId;

/// An `#eval`, an `#all` or a claim without errors, with every definition that it can reach.
#[derive(Clone, Debug)]
pub struct Query {
    pub(crate) program: Program,
    pub(crate) item: Arc<Item>,
    pub(crate) id: ItemId,
}

impl Query {
    fn subject(&self, node: NodeId) -> Subject {
        Subject { program: self.program.clone(), item: self.item.clone(), node }
    }

    /// The query as it is written, on one line.
    pub fn source(&self) -> String {
        self.item.code_on_one_line(self.item.span())
    }

    pub fn answer(&self, options: &Options) -> Answer {
        let mut answer = self.run(options);
        answer.warnings.retain(|warning| !crate::syntax::allows(&self.item, warning.code));
        answer
    }

    fn run(&self, options: &Options) -> Answer {
        match self.item.kind() {
            ItemKind::Claim { refute, claim, upto } => {
                claims::decide(&self.program, &self.item, **claim, *upto, *refute, options)
            }
            ItemKind::All(node) => {
                let (all, interrupted) = self.subject(*node).search(options);
                let answer = match interrupted {
                    Some(reason) => Answer {
                        summary: format!("undecided: {reason}; {}", all.summary),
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
            _ => {
                let side = self.item.sides().next().expect("only queries are made into a `Query`");
                self.subject(side.id()).reduce(options).map_or_else(
                    Answer::interrupted,
                    |reduction| Answer {
                        result: Some(reduction.result.clone()),
                        elided: reduction.elided,
                        value: reduction.value,
                        warnings: reduction.warnings,
                        ..Answer::new(Verdict::Evaluated, reduction.result)
                    },
                )
            }
        }
    }

    /// Whether an answer to this query may name the line of a rule.
    pub(crate) fn may_cite_rules(&self, answer: &Answer) -> bool {
        let is_property = matches!(self.item.kind(), ItemKind::Claim { claim, .. } if matches!(**claim, Claim::Property { .. }));
        (is_property && !answer.details.is_empty())
            || answer.warnings.iter().any(|it| it.code == Code::IllFormedResult)
    }

    /// Whether `answer`, which `earlier` gave, is this query's answer too.
    pub(crate) fn has_answer_of(&self, earlier: &Self, answer: &Answer) -> bool {
        fn comments(item: &Item) -> impl Iterator<Item = &str> {
            item.comments_above().map(|comment| item.slice(comment.span))
        }
        same_code(&self.item, &earlier.item)
            && comments(&self.item).eq(comments(&earlier.item))
            && self.program.same_as(&earlier.program, self.may_cite_rules(answer))
    }
}
