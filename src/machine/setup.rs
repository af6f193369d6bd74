//! Everything that decides a run.

use std::sync::Arc;

use super::language::Language;
use super::settings::Settings;
use crate::source::Source;

/// A grammar, an input, and the user's modes and choices. Equal setups give equal runs.
#[derive(Clone)]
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

impl std::fmt::Debug for Setup {
    /// What it takes to make the run again. The tables are left out, since they follow from the grammar.
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { language, input, settings } = self;
        let (grammar, options) = (&language.grammar.source.text, language.options);
        write!(f, "{grammar:?} on {:?} under {options:?} and {settings:?}", input.text)
    }
}
