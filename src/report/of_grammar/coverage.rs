//! The productions that no input took, each with a sentence that would take it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::grammar::ProductionId;
use crate::machine::Language;
use crate::progress;
use crate::report::formats::grid::Grid;
use crate::report::of_grammar::conflicts;
use crate::sentences::{Sampler, Writer};
use crate::source::{plural, visible};

/// How often a sentence is derived anew, each time longer, if the lexer has no text for it.
const TRIES: usize = 8;

/// Guessed tokens can renumber the productions from one input to the next, so they are told apart by place and text.
pub(crate) fn identity(language: &Language, production: ProductionId) -> (usize, String) {
    (language.grammar.productions[production].span.start, language.words.production(production))
}

#[derive(Serialize)]
pub(crate) struct Coverage {
    /// The numbers of the productions.
    unused: Vec<usize>,
    /// For each of those, a sentence that takes it, if one was found.
    sentences: Vec<Option<String>>,
    #[serde(skip)]
    pub lines: Vec<String>,
}

impl Coverage {
    /// The productions are numbered as in `written`. The sentences are spelled by the lexer of `fitted`.
    pub fn new(
        written: &Language,
        fitted: &Arc<Language>,
        taken: &FxHashSet<(usize, String)>,
    ) -> Self {
        let _stage = progress::stage("Making sentences");
        let (grammar, mut writer) = (&written.grammar, Writer::new(fitted));
        let mut sampler =
            Sampler::new(&fitted.grammar, 0, |terminal| fitted.lexer.sample(terminal).is_some());
        let counterparts: FxHashMap<_, _> = fitted
            .grammar
            .production_ids()
            .map(|production| (identity(fitted, production), production))
            .collect();
        let (mut unused, mut sentences) = (Vec::new(), Vec::new());
        let mut rows =
            vec![["line", "production", "a sentence that takes it"].map(String::from).to_vec()];
        for production in grammar.production_ids() {
            let identity = identity(written, production);
            // A rule that was guessed to be a token has no productions to take.
            let Some(&aim) = counterparts.get(&identity).filter(|_| !taken.contains(&identity))
            else {
                continue;
            };
            let sentence = (0..TRIES).find_map(|spare| {
                writer.write(&sampler.through(aim, spare)?.tokens, &mut sampler.dice)
            });
            let origin = conflicts::origin(written, grammar.lhs(production))
                .map(|origin| format!(", from {origin}"));
            rows.push(vec![
                grammar.line(grammar.productions[production].span).to_string(),
                format!("{} {}{}", production.number(), identity.1, origin.unwrap_or_default()),
                sentence
                    .as_deref()
                    .map_or("none was found; parsestep check may say why".into(), visible::quoted),
            ]);
            unused.push(production.number());
            sentences.push(sentence);
        }
        let all = plural(counterparts.len(), "production");
        let lines = match unused.len() {
            0 => vec![format!("The accepted inputs took all of its {all}.")],
            count => {
                [vec![format!("No accepted input took {count} of its {all}:")], Grid(rows).lines()]
                    .concat()
            }
        };
        Self { unused, sentences, lines }
    }

    pub fn count(&self) -> usize {
        self.unused.len()
    }
}
