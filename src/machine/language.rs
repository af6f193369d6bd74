//! A grammar made ready to run: its analysis, its lexer and the tables of the fast path.

use std::sync::{Arc, OnceLock};

use super::sprint::Tables;
use super::{Entry, Event, Machine, Settings, Setup, Step, Verdict};
use crate::analysis::Analysis;
use crate::analysis::lookahead::{Lookahead, Memo};
use crate::analysis::shortest::Shortest;
use crate::grammar::{Grammar, ProductionId, Request, TerminalId, Wording};
use crate::lexer::Lexer;
use crate::notation;
use crate::source::{Diagnostic, Source, unify_line_ends};

/// Up to this size, an input is parsed to see whether the grammar wants its final line end.
const TRIAL_BYTES: usize = 1 << 20;
const TRIAL_STEPS: Step = 50_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Options {
    /// The most tokens that a decision may look at.
    pub k: usize,
    /// The input is terminal names between white space.
    pub token_names: bool,
    /// Tokens that the grammar leaves undefined are guessed from each input.
    pub guesses: bool,
    /// Symbols and productions are to be shown in ASCII.
    pub ascii: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { k: 1, token_names: false, guesses: false, ascii: false }
    }
}

#[derive(Debug)]
pub(crate) struct Language {
    pub grammar: Grammar,
    pub analysis: Analysis,
    pub lexer: Lexer,
    pub words: Wording,
    pub options: Options,
    ignores_final_line_end: bool,
    memo: Memo,
    tables: OnceLock<Option<Tables>>,
    /// By terminal: a lexer for it alone.
    lone_lexers: Vec<OnceLock<Option<Lexer>>>,
}

impl Language {
    /// Reads a grammar file. An error comes with the text that it points into.
    pub fn read(source: Source, options: Options) -> Result<Arc<Self>, (Arc<Source>, Diagnostic)> {
        Self::new(notation::read(source, &Request::default())?, options)
    }

    pub fn new(grammar: Grammar, options: Options) -> Result<Arc<Self>, (Arc<Source>, Diagnostic)> {
        let lexer =
            if options.token_names { Lexer::of_names(&grammar) } else { Lexer::new(&grammar) };
        let lexer = lexer.map_err(|error| (grammar.source.clone(), error))?;
        Ok(Arc::new(Self {
            analysis: Analysis::new(&grammar),
            words: Wording::new(&grammar, options.ascii),
            ignores_final_line_end: lexer.ignores_final_line_end(),
            lone_lexers: grammar.terminal_ids().map(|_| OnceLock::new()).collect(),
            grammar,
            lexer,
            options,
            memo: Memo::default(),
            tables: OnceLock::new(),
        }))
    }

    /// The reader's warnings, after one if no input at all can be accepted.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let Self { grammar, words, .. } = self;
        let is_barren = !Shortest::new(grammar).is_productive(grammar.start);
        let barren = is_barren.then(|| {
            let message = format!(
                "{} derives no sentence, so every input is rejected",
                words.rule(grammar.start)
            );
            Diagnostic::new(grammar.nonterminals[grammar.start].span, message).help(
                "alternatives need a | between them, and a recursive rule needs one that ends it",
            )
        });
        barren.into_iter().chain(grammar.warnings.iter().cloned()).collect()
    }

    /// Whether `terminal` would match `text` if it had no rivals.
    pub fn could_match(&self, terminal: TerminalId, text: &str) -> bool {
        let lexer =
            self.lone_lexers[terminal].get_or_init(|| Lexer::alone(&self.grammar, terminal));
        let longest = lexer.as_ref().and_then(|lexer| lexer.longest(Default::default(), text));
        longest.is_some_and(|(length, _)| length == text.len())
    }

    pub fn lookahead(&self) -> Lookahead<'_> {
        Lookahead { grammar: &self.grammar, sets: &self.analysis.sets, memo: &self.memo }
    }

    /// The entries that `production` puts in the place of `parent`, in the order they are pushed.
    #[inline]
    pub(super) fn children(
        &self,
        parent: Entry,
        production: ProductionId,
    ) -> impl Iterator<Item = Entry> {
        let continues = self.analysis.continues_list[production];
        let symbols = self.grammar.rhs(production).iter().rev().enumerate();
        symbols.map(move |(at, &symbol)| parent.child(symbol, at == 0 && continues))
    }

    pub(super) fn tables(&self) -> Option<&Tables> {
        self.tables.get_or_init(|| Tables::new(self)).as_ref()
    }

    /// Evens out what editors do to a text: a byte-order mark, the kind of line end, and a final
    /// line end that the grammar has no use for.
    pub fn tidy(self: &Arc<Self>, mut text: String) -> String {
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        if !self.lexer.wants_returns {
            text = unify_line_ends(text);
        }
        if let Some(bare) =
            text.strip_suffix('\n').map(|bare| bare.strip_suffix('\r').unwrap_or(bare))
            && (self.ignores_final_line_end || !self.reads_final_line_end(&text, bare))
        {
            text.truncate(bare.len());
        }
        text
    }

    /// Where line ends are tokens, only a parse can tell whether one may come last.
    fn reads_final_line_end(self: &Arc<Self>, text: &str, bare: &str) -> bool {
        let outcome =
            |text: &str| self.machine(Source::new("", text), Settings::default()).run(TRIAL_STEPS);
        let accepted = Some(Event::Verdict(Verdict::Accepted));
        text.len() > TRIAL_BYTES || {
            let with = outcome(text);
            let fails_on_it = with
                .and_then(|event| event.span())
                .is_some_and(|at| !at.is_empty() && at.start >= bare.len());
            with == accepted || !(fails_on_it || outcome(bare) == accepted)
        }
    }

    pub fn machine(self: &Arc<Self>, input: impl Into<Arc<Source>>, settings: Settings) -> Machine {
        Machine::new(Setup { language: self.clone(), input: input.into(), settings })
    }
}
