//! Reads many tokens at once, in a loop whose branches don't depend on an ASCII text.
//!
//! Where the DFA would finish a token, this table goes straight on to the next token's first state,
//! and notes the token down. It halts wherever the scanner would fall back or be stuck.

use std::sync::Arc;

use super::{Lexer, StateId, Yield};
use crate::grammar::{ModeId, Switch, TerminalId};

/// The most bytes that one call reads, and so the most tokens that it gives.
pub(crate) const BATCH: usize = 1000;
/// A DFA with more cells than this gets no such table.
const CELLS: usize = 4_000_000;

/// Tokens, steps and bytes are counted in one word, so that one addition keeps them all up.
const TOKEN: u32 = 1;
const BYTE: u32 = 1 << 10;
const STEP: u32 = 1 << 20;

/// In the table, what reading a character does. In a batch, a token: the cell of the character
/// that ended it, with the counts up to there.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    next: StateId,
    pub terminal: TerminalId,
    counts: u32,
}

impl Cell {
    /// The steps from the start of the batch to the end of the token. `bytes` counts over the same stretch.
    #[inline]
    pub fn steps(self) -> u32 {
        self.counts / STEP - 1
    }

    pub fn bytes(self) -> usize {
        (self.counts % STEP / BYTE - 1) as usize
    }

    /// The mode of the next token.
    pub fn mode(self, lexer: &Lexer) -> ModeId {
        lexer.mode_of(self.next)
    }
}

pub(crate) type Batch = [Cell; BYTE as usize];

/// How far the reading has come. It may be inside a token.
#[derive(Clone, Copy)]
pub(crate) struct Reader {
    pub position: usize,
    pub steps: u64,
    /// `None` once it has halted.
    pub state: Option<StateId>,
}

/// Each column goes by state. Finding it does not wait for the state, which is what makes it fast.
#[derive(Debug)]
pub(crate) struct Bulk {
    by_class: Vec<Arc<[Cell]>>,
    by_ascii: [Arc<[Cell]>; 128],
}

impl Bulk {
    pub fn new(lexer: &Lexer) -> Option<Self> {
        let states = lexer.accepts.len();
        if states * lexer.alphabet.len() > CELLS || lexer.newline.is_some() || lexer.has_anchors() {
            return None;
        }
        let cell = |state, class| {
            let read = |next| Cell { next, counts: STEP + BYTE, ..Cell::default() };
            lexer.by_class(state, class).map(read).or_else(|| {
                let accept =
                    lexer.accept(state).filter(|accept| lexer.effect(accept.effect).is_plain())?;
                let mode = match *lexer.switches(accept) {
                    [] => lexer.mode_of(state),
                    [Switch::To(mode)] => mode,
                    _ => return None,
                };
                let cell = read(lexer.by_class(lexer.start(mode), class)?);
                let counts = cell.counts + STEP;
                match accept.yields {
                    Yield::Token(terminal) => {
                        Some(Cell { terminal, counts: counts + TOKEN, ..cell })
                    }
                    Yield::Skip => Some(Cell { counts, ..cell }),
                    Yield::Prefix | Yield::Unknown | Yield::Nested => None,
                }
            })
        };
        let halt = Cell { next: StateId::DEAD, ..Cell::default() };
        let column = |class| {
            (0..states).map(|state| cell(StateId::new(state), class).unwrap_or(halt)).collect()
        };
        let by_class: Vec<Arc<[Cell]>> = lexer.alphabet.classes().map(column).collect();
        let by_ascii = std::array::from_fn(|byte| {
            by_class[lexer.alphabet.class(char::from(byte as u8))].clone()
        });
        Some(Self { by_class, by_ascii })
    }

    /// Reads about `most` bytes on, and gives the tokens that end within them.
    pub fn read<'a>(
        &self,
        lexer: &Lexer,
        text: &str,
        reader: &mut Reader,
        most: usize,
        batch: &'a mut Batch,
    ) -> &'a [Cell] {
        let (Some(mut state), text) = (reader.state, &text[reader.position..]) else { return &[] };
        let bytes = &text.as_bytes()[..text.len().min(most).min(BATCH)];
        let (mut at, mut counts) = (0, 0);
        loop {
            (state, counts) = self.read_ascii(&bytes[at..], state, counts, batch);
            at = (counts % STEP / BYTE) as usize;
            let Some(character) = text[at..].chars().next().filter(|_| at < bytes.len()) else {
                break;
            };
            let column = &self.by_class[lexer.alphabet.class(character)];
            let Some(cell) = column.get(state.index()).filter(|cell| cell.next != StateId::DEAD)
            else {
                state = StateId::DEAD;
                break;
            };
            state = note(cell, &mut counts, batch);
            counts += BYTE * (character.len_utf8() as u32 - 1);
            at = bytes.len().min(at + character.len_utf8());
        }
        let goes_on = state != StateId::DEAD && at < text.len();
        *reader = Reader {
            position: reader.position + at,
            steps: reader.steps + u64::from(counts / STEP),
            state: goes_on.then_some(state),
        };
        &batch[..(counts % BYTE) as usize]
    }

    /// Kept apart, so that the loop has the registers to itself.
    #[inline(never)]
    fn read_ascii(
        &self,
        bytes: &[u8],
        state: StateId,
        mut counts: u32,
        batch: &mut Batch,
    ) -> (StateId, u32) {
        // Widened once, since each byte waits for the state that the last one led to.
        let mut state = state.index();
        for &byte in bytes {
            let Some(column) = self.by_ascii.get(usize::from(byte)) else { break };
            let Some(cell) = column.get(state) else { break };
            state = note(cell, &mut counts, batch).index();
        }
        (StateId::new(state), counts)
    }
}

/// Only a finished token moves the count on, so all else written to `batch` is overwritten.
#[inline]
fn note(cell: &Cell, counts: &mut u32, batch: &mut Batch) -> StateId {
    let token = &mut batch[(*counts % BYTE) as usize];
    *counts += cell.counts;
    *token = Cell { counts: *counts, ..*cell };
    cell.next
}
