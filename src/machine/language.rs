//! A grammar made ready to run: its analysis, its lexer and the tables of the fast path.

use std::sync::{Arc, OnceLock};

use super::bottom_up::Dense;
use super::reach::Reach;
use super::tables::decisions::Decisions;
use super::tables::moves::Moves;
use crate::analysis::lookahead::{Lookahead, Memo};
use crate::analysis::operators::operators;
use crate::analysis::shortest::Shortest;
use crate::analysis::{Analysis, TerminalSet};
use crate::general::General;
use crate::grammar::{Grammar, Parser, Request, TerminalId, Wording};
use crate::lexer::{Bulk, Lexer};
use crate::source::{Diagnostic, Source};
use crate::{lr, notation, progress};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Options {
    /// The most tokens that a top-down decision may look at.
    pub k: Reach,
    pub parser: Parser,
    /// The input is terminal names between white space.
    pub token_names: bool,
    /// Tokens that the grammar leaves undefined are guessed from each input.
    pub guesses: bool,
    /// Symbols and productions are to be shown in ASCII.
    pub ascii: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { k: Reach::ONE, parser: Parser::Ll, token_names: false, guesses: false, ascii: false }
    }
}

#[derive(Debug)]
pub(crate) struct Language {
    /// The grammar that is run. Bottom-up, it has a helper rule for each mid-rule action.
    pub grammar: Arc<Grammar>,
    /// The grammar as it was read, which is the same under every parser.
    pub written: Arc<Grammar>,
    /// The table of a bottom-up parser.
    pub lr: Option<Arc<lr::Table>>,
    pub analysis: Arc<Analysis>,
    pub lexer: Arc<Lexer>,
    pub words: Arc<Wording>,
    pub options: Options,
    shared: Arc<Shared>,
    moves: OnceLock<Option<Moves>>,
    pub(super) decisions: Decisions,
}

/// The parts of a language that are the same under any lookahead. Most are made when first needed.
#[derive(Debug, Default)]
struct Shared {
    ignores_final_line_end: bool,
    /// Whether one token always says what to do, so that the parser finds every error at once.
    is_plain: bool,
    memo: Memo,
    bulk: OnceLock<Option<Bulk>>,
    dense: OnceLock<Dense>,
    general: OnceLock<General>,
    operators: OnceLock<Vec<TerminalSet>>,
    /// For each terminal, a lexer that knows only that terminal.
    lone_lexers: Vec<OnceLock<Option<Lexer>>>,
}

impl Language {
    /// Reads a grammar file. An error comes with the text that it points into.
    pub fn read(source: Source, options: Options) -> Result<Arc<Self>, (Arc<Source>, Diagnostic)> {
        Self::new(notation::read(&source, &Request::default())?, options)
    }

    pub fn new(grammar: Grammar, options: Options) -> Result<Arc<Self>, (Arc<Source>, Diagnostic)> {
        let _stage = progress::stage("Building the lexer and the table");
        let lexer =
            if options.token_names { Lexer::of_names(&grammar) } else { Lexer::new(&grammar) };
        let lexer = lexer.map_err(|error| (grammar.source.clone(), error))?;
        Self::with_lexer(grammar.into(), lexer.into(), options)
    }

    /// The same grammar under another `parser`.
    pub fn with_parser(&self, parser: Parser) -> Result<Arc<Self>, (Arc<Source>, Diagnostic)> {
        Self::with_lexer(
            self.written.clone(),
            self.lexer.clone(),
            Options { parser, ..self.options },
        )
    }

    fn with_lexer(
        written: Arc<Grammar>,
        lexer: Arc<Lexer>,
        options: Options,
    ) -> Result<Arc<Self>, (Arc<Source>, Diagnostic)> {
        let lr = options.parser.is_bottom_up().then(|| table(&written, options.parser)).transpose();
        let lr = lr.map_err(|error| (written.source.clone(), error))?;
        let grammar = lr.as_ref().map_or(&written, |table| &table.rules.grammar).clone();
        let (analysis, shortest) = (Analysis::new(&grammar), Shortest::new(&grammar));
        let shared = Shared {
            ignores_final_line_end: lexer.ignores_final_line_end(),
            is_plain: analysis.is_ll1()
                && grammar.nonterminal_ids().all(|rule| shortest.is_productive(rule)),
            lone_lexers: grammar.terminal_ids().map(|_| OnceLock::new()).collect(),
            ..Shared::default()
        };
        Ok(Arc::new(Self {
            words: Wording::new(&grammar, options.ascii).into(),
            grammar,
            written,
            lr,
            analysis: analysis.into(),
            lexer,
            options,
            shared: shared.into(),
            moves: OnceLock::new(),
            decisions: Decisions::default(),
        }))
    }

    pub fn with_reach(&self, k: Reach) -> Arc<Self> {
        Arc::new(Self {
            grammar: self.grammar.clone(),
            written: self.written.clone(),
            lr: self.lr.clone(),
            analysis: self.analysis.clone(),
            lexer: self.lexer.clone(),
            words: self.words.clone(),
            options: Options { k, ..self.options },
            shared: self.shared.clone(),
            moves: OnceLock::new(),
            decisions: Decisions::default(),
        })
    }

    /// Whether the grammar is run under `-k any`, and one token of lookahead would not do as well.
    pub fn looks_far(&self) -> bool {
        self.options.k == Reach::Any && !self.shared.is_plain && self.lr.is_none()
    }

    pub fn general(&self) -> &General {
        self.shared.general.get_or_init(|| General::new(&self.grammar, &self.analysis.sets))
    }

    /// For each rule: the terminals that can carry on after its first operand.
    pub fn operators(&self) -> &[TerminalSet] {
        self.shared.operators.get_or_init(|| operators(&self.grammar, &self.analysis.sets))
    }

    /// The reader's warnings. If no input at all can be accepted, a warning of that comes first.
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
            self.shared.lone_lexers[terminal].get_or_init(|| Lexer::alone(&self.grammar, terminal));
        let longest = lexer.as_ref().and_then(|lexer| lexer.longest(Default::default(), text));
        longest.is_some_and(|(length, _)| length == text.len())
    }

    pub fn lookahead(&self) -> Lookahead<'_> {
        Lookahead { grammar: &self.grammar, sets: &self.analysis.sets, memo: &self.shared.memo }
    }

    pub(super) fn ignores_final_line_end(&self) -> bool {
        self.shared.ignores_final_line_end
    }

    pub(super) fn bulk(&self) -> Option<&Bulk> {
        self.shared.bulk.get_or_init(|| Bulk::new(&self.lexer)).as_ref()
    }

    /// The table of the bottom-up fast path, if an input of this many `bytes` is worth it.
    pub(super) fn dense(&self, bytes: usize) -> Option<&Dense> {
        let table = self.lr.as_ref().filter(|table| Dense::pays(table, bytes))?;
        Some(self.shared.dense.get_or_init(|| Dense::new(table)))
    }

    /// The table of the top-down fast path. `None` if it would be too large, or if conflicts are to be settled by looking further.
    pub(super) fn moves(&self) -> Option<&Moves> {
        let is_of_use = self.options.k == Reach::ONE || self.shared.is_plain;
        self.moves
            .get_or_init(|| is_of_use.then(|| Moves::new(&self.grammar, &self.analysis)).flatten())
            .as_ref()
    }
}

fn table(written: &Grammar, parser: Parser) -> Result<Arc<lr::Table>, Diagnostic> {
    let table = lr::Table::new(&Arc::new(written.as_generated()?), parser);
    table.map(Arc::new).map_err(|limit| {
        let help = match parser {
            Parser::Lr1 => "try --parser lalr, which has far fewer states",
            _ => "try --parser ll -k any, or --start with a smaller part of the grammar",
        };
        let message = format!("the {} automaton is {limit}", parser.title());
        Diagnostic::new(written.nonterminals[written.start].span, message).help(help)
    })
}
