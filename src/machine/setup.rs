//! Everything that decides a run.

use std::sync::Arc;

use super::language::Language;
use super::settings::Settings;
use crate::source::Source;

/// A grammar, an input, and the user's modes and choices. Equal setups give equal runs.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub language: Arc<Language>,
    pub input: Arc<Source>,
    pub settings: Settings,
}

impl Setup {
    /// The same grammar and input under other settings.
    pub fn with(&self, settings: Settings) -> Arc<Self> {
        Arc::new(Self { language: self.language.clone(), input: self.input.clone(), settings })
    }
}
