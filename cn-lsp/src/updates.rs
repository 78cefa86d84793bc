//! What follows a change to a text: a new analysis, new diagnostics, and its queries run again.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use crate::backend::Backend;
use crate::background::on_a_thread;
use crate::state::State;
use crate::{diagnostics, queries};

const LOOK_AT_DISK_EVERY: Duration = Duration::from_secs(1);

/// Makes a change, and tells the client what follows from it.
pub(crate) fn update(backend: &Backend, change: impl FnOnce(&mut State)) {
    let state = &mut *backend.lock();
    let changed = catch_unwind(AssertUnwindSafe(|| {
        change(state);
        state.workspace.update()
    }));
    let changed = changed.unwrap_or_else(|_| {
        tracing::error!("a change could not be analysed; starting over");
        state.start_over();
        state.workspace.update()
    });
    for key in changed {
        diagnostics::publish(&backend.output, state, &key);
        queries::restart(backend, state, &key);
    }
}

/// Reads again what open files import, if it has changed on the disk.
pub(crate) async fn watch_disk(backend: Backend) {
    loop {
        tokio::time::sleep(LOOK_AT_DISK_EVERY).await;
        let (files, keys) = {
            let state = backend.lock();
            (state.files.clone(), state.workspace.keys_in_use().clone())
        };
        if let Ok(changes) = on_a_thread(move |_| files.changes(keys)).await {
            update(&backend, |state| changes.apply(&mut state.workspace));
        }
    }
}
