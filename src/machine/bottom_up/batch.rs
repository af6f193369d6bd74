//! The bottom-up engine's half of the fast path: it parses a batch of tokens at once, by a table that has
//! every cell written out. It stops only right after a shift.

use super::{BottomUp, Phase, SinceShift};
use crate::grammar::Symbol;
use crate::lexer::Cell;
use crate::limits;
use crate::lr::{Action, StateId, Table};
use crate::machine::counts::{Progress, Step};
use crate::machine::feed::Context;

/// The most states that a batch has in hand. It is a power of two, so that indices need no check.
const HEIGHT: usize = 1 << 10;

/// A table of up to this many cells is written out for any input, and a larger one only for a long input.
const SMALL: usize = 1 << 18;
const LARGE: usize = 1 << 24;

/// In a cell: that single steps have to take over. Otherwise a cell is the start of the target's row, or
/// `REDUCE`, the length of the right side in the next 11 bits, and the left side's column in the low 20.
const STOP: u32 = u32::MAX;
const REDUCE: u32 = 1 << 31;
const COLUMN_BITS: u32 = 20;

#[derive(Debug)]
pub(in crate::machine) struct Dense {
    cells: Vec<u32>,
    columns: usize,
}

impl Dense {
    /// Whether an input of this many `bytes` is worth the time that writing `table` out takes.
    pub fn pays(table: &Table, bytes: usize) -> bool {
        let cells = table.all_states().len() * table.rules.column_count();
        cells <= bytes.saturating_mul(16).clamp(SMALL, LARGE)
    }

    pub fn new(table: &Table) -> Self {
        let (rules, columns) = (&table.rules, table.rules.column_count());
        let (grammar, row) = (&rules.grammar, |state: StateId| (state.index() * columns) as u32);
        let mut clears = vec![false; grammar.productions.len()];
        let actions = grammar.generator.iter().flat_map(|generator| &generator.actions);
        actions.for_each(|code| clears[code.production] |= code.clearin);
        let cell = |state, symbol| match symbol {
            Symbol::Nonterminal(rule) => table.goto(state, rule).map_or(STOP, row),
            Symbol::Terminal(terminal) if terminal == grammar.end() => STOP,
            Symbol::Terminal(terminal) => match table.action(state, terminal) {
                Some(Action::Shift(to)) => row(to),
                Some(Action::Reduce(production)) if !clears[production] => {
                    let column = rules.column(Symbol::Nonterminal(grammar.lhs(production)));
                    REDUCE | (grammar.rhs(production).len() as u32) << COLUMN_BITS | column as u32
                }
                _ => STOP,
            },
        };
        let cells = table
            .all_states()
            .flat_map(|state| rules.symbols().map(move |symbol| cell(state, symbol)));
        Self { cells: cells.collect(), columns }
    }

    /// Parses `tokens` on the first `height` of the `rows`. If it has to stop, the rows are spoilt, and the
    /// error is the number of tokens that it had shifted.
    #[inline(never)]
    fn parse(
        &self,
        rows: &mut [u32; HEIGHT],
        height: usize,
        tokens: &[Cell],
        most: u32,
    ) -> Result<Parsed, usize> {
        let (mut top, mut least, mut reductions) = (height - 1, height - 1, 0);
        let (cells, mut row) = (&self.cells[..], rows[top % HEIGHT]);
        for (shifted, token) in tokens.iter().enumerate() {
            loop {
                let cell = cells[row as usize + token.terminal.index()];
                if cell < REDUCE {
                    (top, row) = (top + 1, cell);
                    break;
                }
                let length = ((cell - REDUCE) >> COLUMN_BITS) as usize;
                reductions += 1;
                // `STOP` has a length that no stack in hand has.
                if length > top || reductions > most || top >= HEIGHT - 2 {
                    return Err(shifted);
                }
                top -= length;
                least = least.min(top);
                row = cells[rows[top % HEIGHT] as usize + (cell % (1 << COLUMN_BITS)) as usize];
                top += 1;
                rows[top % HEIGHT] = row;
            }
            rows[top % HEIGHT] = row;
            if top >= HEIGHT - 2 || shifted as u32 + 2 * reductions + token.steps() >= most {
                return Err(shifted);
            }
        }
        Ok(Parsed { height: top + 1, kept: least + 1, steps: tokens.len() as u32 + 2 * reductions })
    }
}

struct Parsed {
    height: usize,
    /// How many states at the bottom were left alone.
    kept: usize,
    steps: u32,
}

impl BottomUp {
    /// Takes the fast path, ending no later than step `limit`. True if any token was shifted.
    pub fn run_batches(&mut self, context: &mut Context, limit: Step) -> bool {
        let is_calm = self.incident.is_none()
            && self.phase == Phase::Acting
            && self.since_shift == SinceShift::default();
        let setup = context.setup;
        let Some(dense) = is_calm.then(|| setup.language.dense(setup.input.text.len())).flatten()
        else {
            return false;
        };
        let (stack, mut rows) = (&mut self.stack, [0; HEIGHT]);
        context.run_batches(limit, |mut tokens, most| {
            let most = most.min(limits::IDLE_EXPANSIONS as Step) as u32;
            let height = stack.top_part().len();
            // Single steps have to report the limit of the stack.
            while !tokens.is_empty() && stack.len() < limits::STACK - HEIGHT {
                for (row, state) in rows.iter_mut().zip(stack.top_part()) {
                    *row = (state.index() * dense.columns) as u32;
                }
                match dense.parse(&mut rows, height, tokens, most) {
                    Err(shifted) => tokens = &tokens[..shifted],
                    Ok(Parsed { height, kept, steps }) => {
                        let state = |&row: &u32| StateId::new(row as usize / dense.columns);
                        stack.replace_top(kept, rows[kept..height].iter().map(state));
                        return Progress { matched: tokens.len(), steps, can_go_on: false };
                    }
                }
            }
            Progress::default()
        })
    }
}
