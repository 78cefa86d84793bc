//! The section `cn` of the editor's settings.

use std::num::{NonZeroU64, NonZeroUsize};

use cn_core::{Budget, HintKind};
use cn_syntax::Spelling;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp_server::ls_types::ConfigurationItem;

use crate::backend::Backend;
use crate::{diagnostics, queries};

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    budget: BudgetSettings,
    hints: HintSettings,
    lenses: Option<bool>,
    symbols: Symbols,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(default)]
struct BudgetSettings {
    steps: Option<NonZeroU64>,
    states: Option<NonZeroUsize>,
    memory: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(default)]
struct HintSettings {
    answers: Option<bool>,
    types: Option<bool>,
    exponents: Option<bool>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Symbols {
    #[default]
    Auto,
    Ascii,
    Unicode,
}

impl Settings {
    pub(crate) fn budget(self) -> Budget {
        let BudgetSettings { steps, states, memory } = self.budget;
        Budget::new(steps.map(u64::from), states.map(usize::from), memory.map(usize::from))
    }

    pub(crate) fn hints(self) -> Vec<HintKind> {
        let HintSettings { answers, types, exponents } = self.hints;
        let all =
            [(HintKind::Exponent, exponents), (HintKind::Type, types), (HintKind::Answer, answers)];
        all.into_iter().filter(|(_, wanted)| wanted.unwrap_or(true)).map(|(kind, _)| kind).collect()
    }

    pub(crate) fn shows_lenses(self) -> bool {
        self.lenses.unwrap_or(true)
    }

    pub(crate) fn spelling(self) -> Option<Spelling> {
        match self.symbols {
            Symbols::Auto => None,
            Symbols::Ascii => Some(Spelling::Ascii),
            Symbols::Unicode => Some(Spelling::Unicode),
        }
    }
}

/// Some clients send the new settings. Others only say that they have changed, and must be asked.
pub(crate) fn changed(backend: &Backend, settings: &Value) {
    if settings.get("cn").is_none() && backend.lock().client.gives_settings {
        tokio::spawn(ask_client(backend.clone()));
    } else {
        configure(backend, settings);
    }
}

/// `settings` is either the section `cn`, or all settings with that section among them.
pub(crate) fn configure(backend: &Backend, settings: &Value) {
    let new = match Settings::deserialize(settings.get("cn").unwrap_or(settings)) {
        Ok(new) => new,
        Err(_) if settings.is_null() => return,
        Err(error) => return backend.warn(&format!("the settings are not used: {error}")),
    };
    let mut state = backend.lock();
    let old = std::mem::replace(&mut state.settings, new);
    state.workspace.set_spelling(new.spelling());
    if (old.budget, old.symbols) != (new.budget, new.symbols) {
        for key in Vec::from_iter(state.documents.keys().cloned()) {
            state.workspace.forget_answers(&key);
            queries::restart(backend, &mut state, &key);
            diagnostics::publish(&backend.output, &mut state, &key);
        }
    }
    if old != new && !state.documents.is_empty() {
        queries::refresh_hints_and_lenses(&backend.client, &state);
    }
}

pub(crate) async fn ask_client(backend: Backend) {
    let section = ConfigurationItem { scope_uri: None, section: Some("cn".to_owned()) };
    if let Some(settings) =
        backend.client.configuration(vec![section]).await.ok().and_then(|mut it| it.pop())
    {
        configure(&backend, &settings);
    }
}
