//! The section `cn` of the editor's settings.

use std::num::{NonZeroU64, NonZeroUsize};

use cn_core::{Budget, HintKind};
use cn_syntax::Spelling;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp_server::ls_types::ConfigurationItem;

use crate::server::Backend;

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

impl Backend {
    /// Takes the section itself, or all settings with the section among them.
    pub(crate) fn configure(&self, settings: &Value) {
        let new = match Settings::deserialize(settings.get("cn").unwrap_or(settings)) {
            Ok(new) => new,
            Err(_) if settings.is_null() => return,
            Err(error) => return self.warn(&format!("the settings are not used: {error}")),
        };
        let mut state = self.lock();
        let old = std::mem::replace(&mut state.settings, new);
        state.workspace.set_spelling(new.spelling());
        if (old.budget, old.symbols) != (new.budget, new.symbols) {
            for key in Vec::from_iter(state.documents.keys().cloned()) {
                state.workspace.forget_answers(&key);
                self.restart_queries(&mut state, &key);
                self.publish(&mut state, &key);
            }
        }
        if old != new && !state.documents.is_empty() {
            self.refresh(&state);
        }
    }

    pub(crate) async fn ask_for_settings(self) {
        let section = ConfigurationItem { scope_uri: None, section: Some("cn".to_owned()) };
        if let Some(settings) =
            self.client.configuration(vec![section]).await.ok().and_then(|mut it| it.pop())
        {
            self.configure(&settings);
        }
    }
}
