//! Proves what it can of a document's functions, for hovers and code actions.

use cn_core::{Cancel, Options};

use crate::backend::Backend;
use crate::background::Job;

/// Goes on until `cancel` is raised. What was proved before that is kept.
pub(crate) async fn survey(backend: &Backend, key: &str, cancel: &Cancel) -> Option<()> {
    let state = || Some(backend.lock()).filter(|_| !cancel.is_cancelled());
    let functions = state()?.workspace.functions_to_survey(key);
    for function in functions {
        let Some(survey) = state()?.workspace.survey_to_run(key, function) else { continue };
        // Nobody has asked for this, so a large budget in the settings does not count.
        let mut options = Options::default();
        options.cancel = cancel.clone();
        let job = Job::new(options, move |options| survey.run(options));
        if let Some(surveyed) = job.run_unasked().await.flatten() {
            backend.lock().workspace.record_facts(key, surveyed);
        }
    }
    Some(())
}
