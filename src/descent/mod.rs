//! A grammar as recursive-descent procedures, for the pane and for one printer a language.
//!
//! A language goes in, and the text of its procedures comes out. `E → E + T | T` becomes a procedure that
//! calls `T`, and then loops while the next token is `+`.
//!
//! `restate` makes a `plan` of rules that can each be chosen from the top, with `levels` for operators.
//! `choice` finds the tests on the next tokens, and `procedures` builds the `code` from both.

mod choice;
mod code;
mod levels;
mod names;
mod plan;
mod print;
mod procedures;
mod restate;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use code::Place;
pub(crate) use print::{Line, Target, class_name};
use rustc_hash::FxHashMap;

use crate::grammar::NonterminalId;
use crate::machine::Language;
use crate::source::Diagnostic;
use crate::{limits, progress};
use code::Code;

#[derive(Clone, Copy)]
pub(crate) struct Wishes {
    /// The most tokens that a test may look at.
    pub k: usize,
    /// The generated parser recovers from errors as the mode `sync` does.
    pub recovers: bool,
    /// The work that may go into tests that look past the first token.
    pub work: usize,
}

pub(crate) struct Program {
    language: Arc<Language>,
    code: Code,
    /// Why the program would not parse as the machine does. Its tests then take the first production that
    /// fits.
    pub refusal: Option<Diagnostic>,
    /// The rules in which an optional end goes to the nearest, as a dangling else does.
    pub dangling: Vec<NonterminalId>,
    /// By place: the index of a procedure that has it.
    homes: FxHashMap<Place, usize>,
}

impl Program {
    /// Fails only for a grammar that is over the limit of size.
    pub fn new(language: &Arc<Language>, wishes: Wishes) -> Result<Self, Diagnostic> {
        let (_stage, grammar) = (progress::stage("Writing the procedures"), &language.grammar);
        if let Some(over) = grammar.productions.get(limits::DESCENT_PRODUCTIONS) {
            let message = format!(
                "the grammar is over the limit of {} productions for recursive descent",
                limits::DESCENT_PRODUCTIONS
            );
            return Err(
                Diagnostic::new(over.span, message).help("cut it down to the part that you need")
            );
        }
        let plan = restate::plan(language);
        let mut chooser = choice::Chooser::new(language, &plan, wishes);
        let code = procedures::build(language, &plan, &mut chooser, wishes.recovers);
        let mut homes = FxHashMap::default();
        for (at, procedure) in code.procedures.iter().enumerate() {
            code::visit(&procedure.body, &mut |statement| {
                statement.places.iter().for_each(|&place| _ = homes.entry(place).or_insert(at))
            });
        }
        let (refusal, dangling) = chooser.finish();
        Ok(Self { language: language.clone(), code, refusal, dangling, homes })
    }

    /// The procedure that has `place`, as it is written in `target`.
    pub fn procedure(&self, place: Place, target: Target) -> Vec<Line> {
        let procedure = self.homes.get(&place).map(|&at| &self.code.procedures[at]);
        procedure
            .map_or(Vec::new(), |found| print::procedure(&self.language, &self.code, found, target))
    }

    /// The whole file. A Java class is named `class`.
    pub fn file(&self, target: Target, class: &str) -> Result<String, Diagnostic> {
        self.refusal
            .clone()
            .map_or_else(|| print::file(&self.language, &self.code, target, class), Err)
    }
}
