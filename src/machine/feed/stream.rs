//! The terminals of the input from some place on, in batches, up to `$` or the first lexical error.

use std::collections::VecDeque;

use super::lexing::Lexing;
use crate::grammar::TerminalId;
use crate::lexer::{BATCH, Batch, Reader};
use crate::machine::counts::Step;
use crate::machine::event::Token;
use crate::machine::kinds;
use crate::machine::setup::Setup;
use crate::progress;

/// Batches start at this many tokens and double, so that little is read in vain.
const FIRST_BATCH: usize = 8;
const LAST_BATCH: usize = 4_096;

pub(in crate::machine) struct Stream<'a> {
    setup: &'a Setup,
    pub lexing: Lexing,
    /// The lexer's steps so far, and where the last token but `$` ends.
    pub steps: Step,
    pub read_to: usize,
    /// The `$`, once it has been read.
    pub end: Option<Token>,
    is_over: bool,
    /// The tokens that come before those of `lexing`.
    waiting: VecDeque<Token>,
    /// The kinds that tokens of several kinds are taken for, and how many of those tokens have been given out.
    pub picks: Picks,
    picked: usize,
    terminals: Vec<TerminalId>,
    size: usize,
    _stage: progress::Stage,
}

/// For each token of several kinds, in order: the offset where it starts, and the kind that it is taken for.
pub(in crate::machine) type Picks = Vec<(usize, TerminalId)>;

impl<'a> Stream<'a> {
    /// The terminals of `first`, and then, if the input `goes_on`, those that `lexing` reads.
    pub fn new(setup: &'a Setup, first: &[Token], lexing: &Lexing, goes_on: bool) -> Self {
        let end =
            first.last().copied().filter(|last| last.terminal == setup.language.grammar.end());
        Self {
            setup,
            lexing: lexing.clone(),
            steps: 0,
            read_to: 0,
            end,
            is_over: end.is_some() || !goes_on,
            waiting: first[..first.len() - usize::from(end.is_some())].iter().copied().collect(),
            picks: Picks::new(),
            picked: 0,
            terminals: Vec::new(),
            size: FIRST_BATCH,
            _stage: progress::pass("Looking ahead"),
        }
    }

    /// The next batch, or `None` after the last. A batch ends before a token of several kinds that has no pick yet.
    pub fn batch(&mut self) -> Option<&[TerminalId]> {
        progress::reach(self.read_to, self.setup.input.text.len());
        self.terminals.clear();
        let mut cells: Option<Batch> = None;
        while self.take_waiting() && self.terminals.len() < self.size && !self.is_over {
            self.read_in_bulk(cells.get_or_insert([Default::default(); 1024]));
            self.read_one();
        }
        self.size = (2 * self.terminals.len()).clamp(FIRST_BATCH, LAST_BATCH);
        (!self.terminals.is_empty() || !self.waiting.is_empty()).then_some(&self.terminals)
    }

    /// Moves the waiting tokens into the batch. False if one is left that needs a pick.
    fn take_waiting(&mut self) -> bool {
        while let Some(token) = self.waiting.front() {
            let terminal = match (token.kinds, self.picks.get(self.picked)) {
                (None, _) => token.terminal,
                (Some(_), Some(&(_, kind))) => kind,
                (Some(_), None) => return false,
            };
            self.picked += usize::from(token.kinds.is_some());
            self.terminals.push(terminal);
            self.waiting.pop_front();
        }
        true
    }

    /// If the next token needs a pick: that token, and those after it.
    pub fn undecided(&self) -> Option<impl Iterator<Item = Token>> {
        self.waiting.front()?;
        let unread = (!self.is_over).then(|| self.lexing.tokens(self.setup, kinds::LOOK_BYTES));
        Some(self.waiting.iter().copied().chain(self.end).chain(unread.into_iter().flatten()))
    }

    pub fn pick(&mut self, kind: TerminalId) {
        self.picks.extend(self.waiting.front().map(|token| (token.span.start, kind)));
    }

    fn read_in_bulk(&mut self, cells: &mut Batch) {
        let (language, text) = (&self.setup.language, &self.setup.input.text);
        let Some(((position, mode), bulk)) = self.lexing.at_rest().zip(language.bulk()) else {
            return;
        };
        let mut reader =
            Reader { position, steps: self.steps, state: Some(language.lexer.start(mode)) };
        while reader.state.is_some() && self.terminals.len() < self.size {
            let from = reader;
            let tokens =
                bulk.read(&language.lexer, text, &mut reader, BATCH.min(4 * self.size), cells);
            self.terminals.extend(tokens.iter().map(|token| token.terminal));
            if let Some(last) = tokens.last() {
                (self.read_to, self.steps) =
                    (from.position + last.bytes(), from.steps + Step::from(last.steps()));
                self.lexing.scanner.restart(
                    &language.lexer,
                    self.read_to,
                    last.mode(&language.lexer),
                );
            }
        }
    }

    fn read_one(&mut self) {
        match self.lexing.next_token(self.setup, &mut self.steps) {
            Some(token) if token.terminal != self.setup.language.grammar.end() => {
                self.waiting.push_back(token);
                self.read_to = token.span.end;
            }
            end => (self.end, self.is_over) = (end, true),
        }
    }
}
