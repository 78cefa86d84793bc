//! Ties each use of a name to the `where` that binds it.
//!
//! In `(a, b) where a = b, b = a`, the body sees both names. The second binding sees `a`, and the
//! first sees neither, so its `b` stays a plain variable.

use std::collections::HashMap;

use crate::{Item, Name, NodeId, NodeKind};

enum Task {
    Visit(NodeId),
    Bind(NodeId, Name),
    Unbind(Name),
}

pub(crate) fn resolve_bound_names(item: &mut Item) {
    if !item.nodes().any(|node| node.kind() == NodeKind::Where) {
        return;
    }
    let roots = item.nodes().filter(|node| node.parent().is_none());
    let mut tasks: Vec<Task> = roots.map(|root| Task::Visit(root.id())).collect();
    let mut binders = HashMap::<Name, Vec<NodeId>>::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Bind(binder, name) => {
                let in_scope = binders.entry(name).or_default();
                let hides = in_scope.last().copied();
                item.nodes[binder.index()].kind = NodeKind::Binder { name, hides };
                in_scope.push(binder);
            }
            Task::Unbind(name) => _ = binders.entry(name).or_default().pop(),
            Task::Visit(id) => match item.node(id).kind() {
                NodeKind::Variable(name) => {
                    if let Some(&binder) = binders.get(&name).and_then(|it| it.last()) {
                        item.nodes[id.index()].kind = NodeKind::Bound { name, binder };
                    }
                }
                NodeKind::Where => tasks.extend(tasks_of_where(item, id).into_iter().rev()),
                _ => tasks.extend(item.node(id).children().iter().map(|it| Task::Visit(it.id()))),
            },
        }
    }
}

/// In the order in which they are to be done.
fn tasks_of_where(item: &Item, id: NodeId) -> Vec<Task> {
    let children = item.node(id).children();
    let (mut tasks, mut unbind) = (Vec::new(), Vec::new());
    for binding in &children[1..] {
        tasks.push(Task::Visit(binding.operand().id()));
        for binder in binding.children() {
            if let NodeKind::Binder { name, .. } = binder.kind()
                && !name.is_wildcard()
            {
                tasks.push(Task::Bind(binder.id(), name));
                unbind.push(Task::Unbind(name));
            }
        }
    }
    tasks.push(Task::Visit(children[0].id()));
    tasks.extend(unbind);
    tasks
}
