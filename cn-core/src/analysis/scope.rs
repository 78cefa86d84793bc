//! What the names of a file mean.

use std::sync::Arc;

use cn_syntax::{Item, Name, Node, NodeKind, Span};
use rustc_hash::FxHashMap;

use super::copies::Occurrence;
use crate::eval::{Function, Program, RuleSource};

pub(super) const DEFAULT_LIMIT: u32 = 3;

#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub limit: u32,
    pub functions: FxHashMap<Name, Arc<Definition>>,
    pub(super) lets: FxHashMap<Name, Let>,
    /// Whether an import failed, so that an unknown function may be no fault.
    pub is_incomplete: bool,
}

/// All that checking an item needs to know of a function.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    pub arity: Option<u32>,
    pub width: Option<u32>,
    pub can_copy: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Definition {
    pub key: Arc<str>,
    pub span: Span,
    pub signature: Signature,
    pub has_error: bool,
    pub(super) rules: Vec<RuleSource>,
    pub callees: Vec<Name>,
    pub documentation: Option<String>,
}

#[derive(Clone)]
pub(super) struct Let {
    pub item: Arc<Item>,
    pub width: Option<u32>,
    /// `None` if it has an error.
    pub occurrences: Option<Vec<Occurrence>>,
}

impl std::fmt::Display for Signature {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [from, to] =
            [self.arity, self.width].map(|it| it.map_or("?".to_owned(), super::types::type_name));
        write!(formatter, "{from} -> {to}")
    }
}

impl Scope {
    pub(crate) fn has_let(&self, name: Name) -> bool {
        self.lets.contains_key(&name)
    }

    pub(crate) fn let_names(&self) -> std::collections::BTreeSet<Name> {
        self.lets.keys().copied().collect()
    }

    pub(super) fn signature(&self, function: Name) -> Option<Signature> {
        self.functions.get(&function).map(|definition| definition.signature)
    }

    /// Everything that `functions` and `nodes` can reach, or why that cannot run.
    pub(crate) fn program<'a>(
        &'a self,
        mut functions: Vec<Name>,
        mut nodes: Vec<Node<'a>>,
        sees_lets: bool,
    ) -> Result<Program, String> {
        let mut program = Program {
            limit: self.limit,
            functions: FxHashMap::default(),
            lets: FxHashMap::default(),
        };
        while let Some(root) = nodes.pop() {
            for node in root.subtree() {
                match node.kind() {
                    NodeKind::Call(function) => functions.push(function),
                    NodeKind::Variable(name) if sees_lets => {
                        let Some(binding) = self.lets.get(&name) else { continue };
                        if binding.occurrences.is_none() {
                            return Err(format!("`let {name}` has an error"));
                        }
                        if program.lets.insert(name, binding.item.clone()).is_none() {
                            nodes.extend(binding.item.sides());
                        }
                    }
                    _ => {}
                }
            }
        }
        while let Some(name) = functions.pop() {
            if program.functions.contains_key(&name) {
                continue;
            }
            let definition =
                self.functions.get(&name).ok_or_else(|| format!("`{name}` is not defined"))?;
            let arity = definition.signature.arity.filter(|_| !definition.has_error);
            let arity = arity.ok_or_else(|| format!("the definition of `{name}` has an error"))?;
            program.functions.insert(name, Function { arity, rules: definition.rules.clone() });
            functions.extend(&definition.callees);
        }
        Ok(program)
    }
}
