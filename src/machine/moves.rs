//! The parser's half of the fast path: all that the top of the stack does on a token, its
//! expansions and the match, as one move. Like the lexer's half, the loop takes the same branches
//! whatever the input.

use std::hint::select_unpredictable;

use super::stack::{Stack, TOP};
use super::{Entry, Language, Step};
use crate::grammar::{Symbol, TerminalId};
use crate::lexer::Cell;

/// A move pushes at most this many entries. Those that would push more are single-stepped.
const PUSHES: usize = 8;
/// A move stands for at most this many steps.
const MOVE_STEPS: u16 = 256;
/// Grammars with more table cells than this are single-stepped.
const CELLS: usize = 1 << 19;
/// How high the top of the stack may grow before it is handed back.
const ROOM: usize = (TOP + 4 * PUSHES).next_power_of_two();

/// An entry as one word: its row's first cell, its symbol's number, and above those its nesting.
/// So adding a parent's level to all its children is a few vector additions.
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

    fn below(self, ancestor: Word) -> Word {
        Word(self.0.wrapping_add(ancestor.0 >> 33 << 33))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Move {
    /// The entry that comes to be on top, if it pushes any.
    top: Word,
    /// The index of the entries that it pushes.
    pushes: u32,
    steps: u16,
    count: u8,
    /// 0 if the top derives ε, and the token is still to be matched.
    matches: u8,
}

/// The steps of a move that single steps have to deal with. It is more than a batch may take.
const NEVER: u16 = u16::MAX;

#[derive(Debug)]
pub(super) struct Moves {
    /// Terminals first.
    symbols: Vec<Symbol>,
    terminals: usize,
    /// By symbol, then terminal.
    moves: Vec<Move>,
    /// Their levels count from that of the entry they replace.
    pushes: Vec<[Word; PUSHES]>,
}

/// How far some tokens took the parser.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub matched: usize,
    pub steps: u32,
    /// If it did not match them all: whether reading on from the last match may get further.
    pub can_go_on: bool,
}

impl Moves {
    pub fn new(language: &Language) -> Option<Self> {
        let grammar = &language.grammar;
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
                let mut next = simulate(language, symbol, terminal, &mut entries);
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
        Word(u64::from(entry.nesting) << 32 | (symbol * (CELLS + self.terminals)) as u64)
    }

    /// Matches as many of `tokens` as are routine, and as fit in `most` steps with the lexer's.
    pub fn feed(&self, stack: &mut Stack, tokens: &[Cell], most: Step) -> Progress {
        let (mut done, most) = (Progress::default(), most.min(Step::from(NEVER - 1)) as u32);
        // The upper half takes the writes of moves that match nothing, which may yet be undone.
        let mut words = [Word(0); 2 * ROOM + PUSHES];
        loop {
            let (from, height) = (done.matched, stack.top_part().len());
            words
                .iter_mut()
                .zip(stack.top_part())
                .for_each(|(word, &entry)| *word = self.word(entry));
            let (height, least, is_at_edge) =
                self.climb(&mut words, height, tokens, most, &mut done);
            let changed = words[least.min(height)..height].iter();
            let entry = |word: &Word| Entry {
                symbol: self.symbols[word.symbol()],
                nesting: word.nesting(),
            };
            if done.matched > from {
                stack.replace_top(least.min(height), changed.map(entry));
            }
            if done.matched == from || !is_at_edge {
                return done;
            }
        }
    }

    /// Gives the height after the last match, the least height, and whether `words` ran out.
    #[inline(never)]
    fn climb(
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
    language: &Language,
    top: Symbol,
    terminal: TerminalId,
    stack: &mut Vec<Entry>,
) -> Move {
    let analysis = &language.analysis;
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
                    &[production] => stack.extend(language.children(entry, production)),
                    _ => break,
                }
            }
            _ => break,
        }
    }
    Move { steps: NEVER, ..Move::default() }
}
