//! The table that the fast path runs an LL(1) grammar by.
//!
//! A *move* is all that the symbol on top of the stack does on one token: its expansions, and then
//! the match if there is one. The table has a move for each symbol and terminal. Take
//!
//! ```text
//! E → T E'      E' → + T E' | ε      T → n
//! ```
//!
//! The move of `E` on `n` stands for three steps: expand `E`, expand `T`, match `n`. It pops `E`,
//! pushes `E'` and uses the token up. The move of `E'` on `$` is one step that pushes nothing and
//! leaves the token for the entry below.
//!
//! [`Moves::feed`] takes a batch of tokens and makes one move after another. Its inner loop takes the
//! same branches whatever the input, so the processor never guesses one wrong. Anything unusual, such
//! as an error or a conflict, is a move that can't be made, and is left to single steps.

use std::hint::select_unpredictable;

use super::entry::{Entry, Nesting, SymbolStack};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lexer::Cell;
use crate::machine::counts::{Progress, Step};
use crate::machine::stack::TOP;

/// A move pushes at most this many entries. A move that would push more is left to single steps.
const PUSHES: usize = 8;
/// A move stands for at most this many steps.
const MOVE_STEPS: u16 = 256;
/// Grammars with more table cells than this are single-stepped.
const CELLS: usize = 1 << 19;
/// How high the working copy of the stack's top may grow before it is written back.
const ROOM: usize = (TOP + 4 * PUSHES).next_power_of_two();

/// A stack entry as one word. From the lowest bits up, it holds the index at which the symbol's row of
/// the table starts, the symbol's number, and the entry's nesting. Adding a parent's level to all its
/// children is then a few vector additions.
#[derive(Clone, Copy, Debug, Default)]
struct Word(u64);

impl Word {
    fn row(self) -> usize {
        self.0 as usize % CELLS
    }

    fn symbol(self) -> usize {
        self.0 as u32 as usize / CELLS
    }

    fn nesting(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// This word with the level of `ancestor` added to its own.
    fn below(self, ancestor: Word) -> Word {
        Word(self.0.wrapping_add(ancestor.0 >> 33 << 33))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Move {
    /// The entry that is on top afterwards, if the move pushes any.
    top: Word,
    /// Where the pushed entries are in `Moves::pushes`.
    pushes: u32,
    steps: u16,
    /// How many entries are pushed.
    count: u8,
    /// 1 if the token is matched, and 0 if the top derives ε and leaves the token.
    matches: u8,
}

/// The `steps` of a move that can't be made. It is more than a batch may take, so the loop stops there.
const NEVER: u16 = u16::MAX;

#[derive(Debug)]
pub(in crate::machine) struct Moves {
    /// The symbols by their numbers, terminals first.
    symbols: Vec<Symbol>,
    terminals: usize,
    /// The moves, by symbol and then terminal.
    moves: Vec<Move>,
    /// What each move pushes. The levels count from that of the entry that the move pops.
    pushes: Vec<[Word; PUSHES]>,
}

impl Moves {
    /// `None` if the table would be too large.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Option<Self> {
        let rules = grammar.nonterminal_ids().map(Symbol::Nonterminal);
        let symbols: Vec<_> = grammar.terminal_ids().map(Symbol::Terminal).chain(rules).collect();
        let (terminals, pushes) = (grammar.terminals.len(), vec![Default::default()]);
        if symbols.len() * terminals > CELLS {
            return None;
        }
        let mut table = Self { symbols: symbols.clone(), terminals, moves: Vec::new(), pushes };
        let mut entries = Vec::new();
        for symbol in symbols {
            for terminal in grammar.terminal_ids() {
                let mut next = simulate(grammar, analysis, symbol, terminal, &mut entries);
                if let Some(&top) = entries.last().filter(|_| next.matches == 1) {
                    let word = |at| entries.get(at).map_or(Word(0), |&entry| table.word(entry));
                    let (words, pushes) = (std::array::from_fn(word), table.pushes.len() as u32);
                    next =
                        Move { count: entries.len() as u8, pushes, top: table.word(top), ..next };
                    table.pushes.push(words);
                }
                table.moves.push(next);
            }
        }
        Some(table)
    }

    fn word(&self, entry: Entry) -> Word {
        let symbol = match entry.symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(rule) => self.terminals + rule.index(),
        };
        Word(u64::from(entry.nesting.0) << 32 | (symbol * (CELLS + self.terminals)) as u64)
    }

    /// Matches `tokens` for as long as nothing unusual happens, within `most` steps of the lexer and
    /// the parser together.
    pub fn feed(&self, stack: &mut SymbolStack, tokens: &[Cell], most: Step) -> Progress {
        let (mut done, most) = (Progress::default(), most.min(Step::from(NEVER - 1)) as u32);
        // A move that matches nothing may yet be undone, so its writes go to the unused upper half.
        let mut words = [Word(0); 2 * ROOM + PUSHES];
        loop {
            let (from, height) = (done.matched, stack.top_part().len());
            words
                .iter_mut()
                .zip(stack.top_part())
                .for_each(|(word, &entry)| *word = self.word(entry));
            let (height, least, is_at_edge) =
                self.make_moves(&mut words, height, tokens, most, &mut done);
            let changed = words[least.min(height)..height].iter();
            let entry = |word: &Word| Entry {
                symbol: self.symbols[word.symbol()],
                nesting: Nesting(word.nesting()),
            };
            if done.matched > from {
                stack.replace_top(least.min(height), changed.map(entry));
            }
            if done.matched == from || !is_at_edge {
                return done;
            }
        }
    }

    /// The inner loop, on the working copy `words`. It gives the height after the last match, the
    /// least height, and whether it stopped at an edge of the working copy.
    #[inline(never)]
    fn make_moves(
        &self,
        words: &mut [Word; 2 * ROOM + PUSHES],
        mut height: usize,
        tokens: &[Cell],
        most: u32,
        done: &mut Progress,
    ) -> (usize, usize, bool) {
        let Progress { mut matched, mut steps, .. } = *done;
        let (mut top, mut least, mut settled) = (words[height - 1], height, (height, steps));
        while let (Some(token), 2..=ROOM) = (tokens.get(matched), height) {
            let next = &self.moves[top.row() + token.terminal.index()];
            steps += u32::from(next.steps);
            if steps + token.steps() > most {
                break;
            }
            height -= 1;
            let (under, at) =
                (words[height - 1], height + (usize::from(next.matches).wrapping_sub(1) & ROOM));
            let children = self.pushes[next.pushes as usize].map(|child| child.below(top));
            words[at..at + PUSHES].copy_from_slice(&children);
            top = select_unpredictable(next.count == 0, under, next.top.below(top));
            least = least.min(height);
            height += usize::from(next.count);
            matched += usize::from(next.matches);
            settled.0 = select_unpredictable(next.matches > 0, height, settled.0);
            settled.1 = select_unpredictable(next.matches > 0, steps, settled.1);
        }
        *done = Progress { matched, steps: settled.1, can_go_on: false };
        (settled.0, least, !(2..=ROOM).contains(&height))
    }
}

/// Expands `top` until `terminal` is matched or nothing is left, leaving the rest in `stack`.
fn simulate(
    grammar: &Grammar,
    analysis: &Analysis,
    top: Symbol,
    terminal: TerminalId,
    stack: &mut Vec<Entry>,
) -> Move {
    stack.clear();
    stack.push(Entry::root(top));
    for steps in 0..MOVE_STEPS {
        let Some(entry) = stack.pop() else { return Move { steps, ..Move::default() } };
        match entry.symbol {
            Symbol::Terminal(wanted) if wanted == terminal && stack.len() <= PUSHES => {
                return Move { steps: steps + 1, matches: 1, ..Move::default() };
            }
            Symbol::Nonterminal(rule) if !analysis.left_recursive[rule] => {
                match analysis.table.cell(rule, terminal) {
                    &[production] => stack.extend(entry.children(grammar, analysis, production)),
                    _ => break,
                }
            }
            _ => break,
        }
    }
    Move { steps: NEVER, ..Move::default() }
}
