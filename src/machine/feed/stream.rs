//! The terminals of the input from some place on, in batches, up to `$` or the first lexical error.

use super::lexing::Lexing;
use crate::grammar::TerminalId;
use crate::lexer::{BATCH, Batch, Reader};
use crate::machine::counts::Step;
use crate::machine::event::Token;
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
    /// The batch, and whether it has yet to be given out.
    terminals: Vec<TerminalId>,
    is_fresh: bool,
    size: usize,
    _stage: progress::Stage,
}

impl<'a> Stream<'a> {
    /// The terminals of `first`, and then, if the input `goes_on`, those that `lexing` reads.
    pub fn new(setup: &'a Setup, first: &[Token], lexing: &Lexing, goes_on: bool) -> Self {
        let end =
            first.last().copied().filter(|last| last.terminal == setup.language.grammar.end());
        let terminals =
            first[..first.len() - usize::from(end.is_some())].iter().map(|token| token.terminal);
        Self {
            setup,
            lexing: lexing.clone(),
            steps: 0,
            read_to: 0,
            end,
            is_over: end.is_some() || !goes_on,
            terminals: terminals.collect(),
            is_fresh: true,
            size: FIRST_BATCH,
            _stage: progress::pass("Looking ahead"),
        }
    }

    /// The next batch, or `None` after the last.
    pub fn batch(&mut self) -> Option<&[TerminalId]> {
        if std::mem::take(&mut self.is_fresh) {
            return Some(&self.terminals);
        } else if self.is_over {
            return None;
        }
        progress::reach(self.read_to, self.setup.input.text.len());
        self.terminals.clear();
        let mut cells: Batch = [Default::default(); 1024];
        while self.terminals.len() < self.size && !self.is_over {
            self.read_in_bulk(&mut cells);
            self.read_one();
        }
        self.size = (2 * self.size).min(LAST_BATCH);
        Some(&self.terminals)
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
                self.terminals.push(token.terminal);
                self.read_to = token.span.end;
            }
            end => (self.end, self.is_over) = (end, true),
        }
    }
}
