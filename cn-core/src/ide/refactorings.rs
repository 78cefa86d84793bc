//! Changes that the author may want where nothing is wrong.

use cn_syntax::{Claim, ItemKind, Name, Node, NodeKind, Span, Spelling, respell};

use super::Fix;
use super::hover::normal_form;
use super::selection::{as_replacement, small_subject};
use super::site::{Replacements, Site};
use crate::render::source_on_one_line;
use crate::text::shortened;
use crate::{Budget, Options, Query, Reduction, Subject, Verdict, Workspace};

/// A longer result is not offered as a replacement.
const LONGEST_RESULT: usize = 100_000;

impl Workspace {
    /// The refactorings of a selection. Those that reduce a term get only a small budget.
    pub fn refactorings(&self, key: &str, selection: Span) -> Vec<Fix> {
        let Some(site) = self.site(key, selection.start) else { return Vec::new() };
        let term = self.selected_node(key, selection).ok().map(|(_, node)| node);
        let term = term.filter(|node| std::ptr::eq(node.item(), site.item));
        let all = [
            site.normal_form(site.local(selection)),
            term.and_then(|node| site.result(node)),
            site.assertion(),
            site.declaration(),
        ];
        let spellings = [Spelling::Unicode, Spelling::Ascii].map(|it| site.respell(selection, it));
        all.into_iter().chain(spellings).flatten().collect()
    }

    /// Puts a whole file into one spelling, if it is not in it already.
    pub fn respelling(&self, key: &str, spelling: Spelling) -> Option<Fix> {
        let site = self.site(key, 0)?;
        let fix = site.respell(Span { start: 0, end: site.file().end() }, spelling)?;
        Some(Fix { title: format!("{} in the whole file", fix.title), ..fix })
    }
}

impl Site<'_> {
    /// Leaves left sides alone, and offers nothing that changes only spaces or brings an error.
    fn replacement(&self, title: &str, node: Node, text: String) -> Option<Fix> {
        let squeezed = |text: &str| text.replace(char::is_whitespace, "");
        let is_on_left = self.item.head().is_some_and(|(_, left)| left.contains(node));
        if is_on_left || squeezed(&text) == squeezed(node.text()) {
            return None;
        }
        let title = format!("{title} `{}`", shortened(&text, 40));
        let replacements = vec![(node.span(), text)];
        self.is_sound(&replacements, None).then(|| self.fix(title, replacements))
    }

    fn normal_form(&self, selection: Span) -> Option<Fix> {
        let whole = self.item.node_covering(selection)?.whole_condition()?;
        let is_on_constructor = whole.parent().is_some_and(|it| it.kind().is_constructor());
        let (_, text) =
            normal_form(whole, self.scope.limit, self.spelling, LONGEST_RESULT, is_on_constructor)?;
        self.replacement("Replace the condition by its normal form", whole, text.whole()?)
    }

    fn options(&self) -> Options {
        Options {
            budget: Budget::GLANCE,
            notation: self.spelling.into(),
            max_length: LONGEST_RESULT,
            threads: Some(1),
            ..Options::default()
        }
    }

    fn reduction(&self, subject: &Subject) -> Option<Reduction> {
        let reduction = subject.reduce(&self.options()).ok()?;
        (!reduction.elided && reduction.warnings.is_empty()).then_some(reduction)
    }

    fn result(&self, node: Node) -> Option<Fix> {
        let subject = small_subject(self.entry.item, node, &self.scope)?;
        let reduction = self
            .reduction(&subject)
            .filter(|it| it.steps > 0 || it.result != source_on_one_line(node));
        let text = as_replacement(node, &reduction.filter(|_| !node.kind().is_condition())?.result);
        let fix = self.replacement("Replace the term by its result", node, text)?;
        Some(Fix { title: fix.title + self.caveat(node), ..fix })
    }

    /// The one result is only one of the results, and takes the variables as opaque.
    fn caveat(&self, node: Node) -> &'static str {
        let has_variable = node.subtree().any(|it| matches!(it.kind(), NodeKind::Variable(_)));
        match self.item.kind() {
            ItemKind::Eval(_) => "",
            ItemKind::Claim { claim, .. }
                if !has_variable && !matches!(**claim, Claim::Reaches { .. }) =>
            {
                ""
            }
            ItemKind::Rule { .. } => " (may change the function)",
            _ => " (may change an answer)",
        }
    }

    fn assertion(&self) -> Option<Fix> {
        let ItemKind::Eval(term) = self.item.kind() else { return None };
        let term = self.item.node(*term);
        let subject = small_subject(self.entry.item, term, &self.scope)?;
        let claimed =
            format!(" {} {}", self.spelling.symbol("=="), self.reduction(&subject)?.result);
        let replacements = vec![
            (self.item.code().next()?.span, "#assert".to_owned()),
            (Span::empty(term.span().end), claimed),
        ];
        (self.is_sound(&replacements, None) && self.passes(subject, &replacements)?)
            .then(|| self.fix("Turn into an `#assert` of its result".to_owned(), replacements))
    }

    /// Whether the claim about `subject` passes. Its variables, opaque in an `#eval`, now range over numbers.
    fn passes(&self, subject: Subject, replacements: &Replacements) -> Option<bool> {
        let claim = Query {
            program: subject.program,
            item: self.changed(replacements)?,
            id: self.entry.id,
        };
        let answer = claim.answer(&self.options());
        Some(answer.verdict == Verdict::Passed && answer.warnings.is_empty())
    }

    /// The `fun` line of the item's function, if it has none and its type is known.
    pub(super) fn declaration(&self) -> Option<Fix> {
        let (function, _) = self.item.head()?;
        let mut items = self.scope.document.definitions(function).peekable();
        let first = *items.peek()?;
        if items.any(|entry| matches!(entry.item.kind(), ItemKind::Declaration { .. })) {
            return None;
        }
        let line = self.declaration_line(function)?;
        Some(self.fix_in_file(format!("Add `{line}`"), [self.line_above(first, &line)]))
    }

    /// `fun f : nat -> nat`, if the whole type is known.
    pub(super) fn declaration_line(&self, function: Name) -> Option<String> {
        let signature =
            self.scope.signature(function).filter(|it| it.arity.and(it.width).is_some())?;
        Some(format!(
            "fun {} : {}",
            self.spelling.symbol(function.as_str()),
            signature.spelled(self.spelling)
        ))
    }

    /// Respells the items that a selection has code of, or the one at the cursor.
    fn respell(&self, selection: Span, spelling: Spelling) -> Option<Fix> {
        let entries = self.scope.document.touching(selection).filter(|entry| {
            let code = entry.span();
            if selection.is_empty() {
                code.touches(selection)
            } else {
                code.start < selection.end && selection.start < code.end
            }
        });
        let edits = entries.flat_map(|entry| {
            respell(entry.item, spelling)
                .into_iter()
                .map(move |(span, text)| (span.shifted(entry.start), text))
        });
        let title =
            if spelling == Spelling::Ascii { "Use ASCII" } else { "Use the paper's symbols" };
        Some(self.fix_in_file(title.to_owned(), edits)).filter(|fix| !fix.edits.is_empty())
    }
}
