//! The steps from a written condition to its normal form, from the inside out.

use cn_syntax::{Node, NodeKind};

use super::Step;
use super::session::{Session, law_name};
use crate::algebra::{DeepLeaf, Leaf, Placed, Simplification, Symbol, Word, simplify_with};
use crate::meter::{Meter, Run};
use crate::render::Text;

/// The parts of a condition that have been replaced by their leaves, by their place in the item.
type Done = rustc_hash::FxHashMap<usize, Vec<DeepLeaf>>;

struct Normalization<'a> {
    session: Session<'a>,
    root: Node<'a>,
    done: Done,
    steps: Vec<Step>,
}

impl Session<'_> {
    pub(super) fn condition_steps(
        self,
        root: Node,
        steps: &mut Vec<Step>,
        meter: &mut Meter,
    ) -> Run<()> {
        let mut normalization =
            Normalization { session: self, root, done: Done::default(), steps: Vec::new() };
        let finished = root.subtree().try_for_each(|node| {
            if normalization.steps.len() > self.options.max_listed {
                return Ok(());
            }
            normalization.normalize(node, meter)
        });
        *steps = normalization.steps;
        finished
    }

    pub(super) fn written_condition(self, root: Node) -> Text {
        self.printer().written_condition(root, &|_| None, None)
    }
}

impl Normalization<'_> {
    fn print(&self, marked: Node) -> Text {
        let replaced = |node: Node| {
            self.done.get(&node.id().index()).map(|leaves| Placed::of(&mut leaves.clone()))
        };
        self.session.printer().written_condition(self.root, &replaced, Some(marked.id()))
    }

    /// Replaces `node` by `leaves`. That is a step if it shows.
    fn replace(
        &mut self,
        node: Node,
        leaves: Vec<DeepLeaf>,
        law: &'static str,
        used: Option<&Simplification>,
    ) {
        let before = self.print(node);
        self.done.insert(node.id().index(), leaves);
        let after = self.print(node);
        if before.text != after.text {
            self.steps.push(Step {
                law,
                rule: None,
                equations: used.map(|law| self.session.equation(law)).into_iter().collect(),
                substitution: Vec::new(),
                before: before.text,
                redex: before.marks,
                term: after.text,
                reduct: after.marks,
            });
        }
    }

    fn normalize(&mut self, node: Node, meter: &mut Meter) -> Run<()> {
        let cost = 16 * self.root.subtree().len();
        meter.spend(cost)?;
        let parts: Vec<&Vec<DeepLeaf>> =
            node.children().iter().map(|child| &self.done[&child.id().index()]).collect();
        let mut leaves: Vec<DeepLeaf> = parts.iter().copied().flatten().copied().collect();
        let bare = |symbol| vec![DeepLeaf { depth: 0, leaf: Leaf::bare(symbol) }];
        let law = match node.kind() {
            NodeKind::ConditionVariable(name) => {
                leaves = bare(Symbol::variable(name));
                ""
            }
            NodeKind::Atom(atom) => {
                leaves = bare(Symbol::atom(atom));
                ""
            }
            _ if parts.iter().any(|part| part.is_empty()) => "neutral element",
            NodeKind::Raised(_) if leaves.len() == 1 && leaves[0].depth == 0 => "double inverse",
            NodeKind::Raised(_) => "distribution of exponents",
            NodeKind::Group => "associativity",
            _ if parts.iter().filter(|part| part.iter().any(|it| it.depth > 0)).count() > 1 => {
                "joining of brackets"
            }
            NodeKind::Bracket => "joining of brackets",
            _ => "commutativity",
        };
        for it in &mut leaves {
            match node.kind() {
                NodeKind::Bracket => it.depth += 1,
                NodeKind::Raised(word) => {
                    it.leaf = it.leaf.raised(Word::parse(word.as_str().as_bytes()))
                }
                _ => {}
            }
        }
        self.replace(node, leaves.clone(), law, None);

        let mut laws = Vec::new();
        simplify_with(&mut leaves.clone(), 0, |law| laws.push(law));
        for law in laws {
            meter.spend(cost)?;
            for used in law.pair {
                leaves.iter().position(|leaf| *leaf == used).map(|index| leaves.swap_remove(index));
            }
            leaves.extend(law.merged);
            self.replace(node, leaves.clone(), law_name(&[law]), Some(&law));
        }
        Ok(())
    }
}
