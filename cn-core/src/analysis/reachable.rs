//! Collects the definitions that a term can reach, so that it can run without the analysis.

use cn_syntax::{Name, Node, NodeKind};
use rustc_hash::FxHashMap;

use super::scope::Scope;
use super::store::Obstacle;
use crate::program::{Definitions, FunctionSource, RuleSource};

/// Everything that `functions` and `nodes` can reach.
pub(crate) fn reachable<'a>(
    scope: &Scope<'a>,
    mut functions: Vec<Name>,
    mut nodes: Vec<Node<'a>>,
    sees_lets: bool,
    most_functions: usize,
) -> Result<Definitions, Obstacle> {
    let mut found = Definitions {
        limit: scope.limit,
        functions: FxHashMap::default(),
        lets: FxHashMap::default(),
        let_names: scope.document.let_names.clone(),
    };
    while let Some(root) = nodes.pop() {
        for node in root.subtree() {
            match node.kind() {
                NodeKind::Call(function) => functions.push(function),
                NodeKind::Variable(name) if sees_lets => {
                    let Some(binding) = scope.document.lets.get(&name) else { continue };
                    if binding.occurrences.is_none() {
                        return Err(Obstacle::FaultyLet(name));
                    }
                    if found.lets.insert(name, binding.item.clone()).is_none() {
                        nodes.extend(binding.item.sides());
                    }
                }
                _ => {}
            }
        }
    }
    while let Some(name) = functions.pop() {
        if found.functions.contains_key(&name) {
            continue;
        }
        if found.functions.len() == most_functions {
            return Err(Obstacle::TooManyFunctions);
        }
        let definition = scope.function(name).ok_or(Obstacle::Undefined(name))?;
        let arity = match definition.arity() {
            Some(arity) if !definition.function.has_error => arity,
            _ => return Err(Obstacle::FaultyFunction(name)),
        };
        let home = definition.home;
        let rules = home.definitions(name).filter(|entry| entry.item.head().is_some());
        let rules = rules.map(|entry| RuleSource {
            item: entry.item.clone(),
            path: home.key.clone(),
            line: home.file.line_at(entry.span().start).0 + 1,
        });
        found.functions.insert(name, FunctionSource { arity, rules: rules.collect() });
        functions.extend(definition.function.summary.iter().flat_map(|it| &it.calls.callees));
    }
    Ok(found)
}
