//! The fast path: a whole token a turn, with all its expansions and its match looked up as one move.
//!
//! It only runs while nothing unusual happens. At an error, a conflict, a fall-back or the step
//! limit it stops between two tokens and leaves the rest to single steps. It counts the steps that
//! it stands for, and a property test holds it equal to taking them one by one.

use super::stack::TOP;
use super::{Entry, Language, Setup, State, Step};
use crate::grammar::{ModeId, Symbol, TerminalId};
use crate::lexer::{StateId, Yield};

/// A move pushes at most this many entries. Those that would push more are single-stepped.
const PUSHES: usize = 8;
/// A move stands for at most this many steps.
const MOVE_STEPS: u16 = 256;
/// Grammars with more table cells than this are single-stepped.
const CELLS: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    /// Single steps have to deal with it.
    Stop,
    /// The top of the stack derives ε, and the token is still to be matched.
    Vanish,
    Match,
}

/// What the top of the stack does on a token.
#[derive(Clone, Copy, Debug)]
struct Move {
    outcome: Outcome,
    count: u8,
    steps: u16,
    /// The index of the entries that replace the top.
    pushes: u32,
}

#[derive(Debug)]
pub(super) struct Moves {
    /// By symbol (terminals first), then terminal.
    moves: Vec<Move>,
    /// Their levels count from that of the entry they replace.
    pushes: Vec<[Entry; PUSHES]>,
    terminals: usize,
}

impl Moves {
    pub fn new(language: &Language) -> Self {
        let grammar = &language.grammar;
        let terminals = grammar.terminals.len();
        let blank = Entry::root(Symbol::Terminal(grammar.end()));
        let mut table = Self { moves: Vec::new(), pushes: vec![[blank; PUSHES]], terminals };
        if (terminals + grammar.nonterminals.len()) * terminals > CELLS {
            return table;
        }
        let symbols = grammar
            .terminal_ids()
            .map(Symbol::Terminal)
            .chain(grammar.nonterminal_ids().map(Symbol::Nonterminal));
        let mut entries = Vec::new();
        for symbol in symbols {
            for terminal in grammar.terminal_ids() {
                let (outcome, steps) = simulate(language, symbol, terminal, &mut entries);
                let mut next = Move { outcome, count: 0, steps, pushes: 0 };
                if outcome == Outcome::Match && !entries.is_empty() {
                    (next.count, next.pushes) = (entries.len() as u8, table.pushes.len() as u32);
                    table
                        .pushes
                        .push(std::array::from_fn(|at| entries.get(at).copied().unwrap_or(blank)));
                }
                table.moves.push(next);
            }
        }
        table
    }

    #[inline]
    fn get(&self, top: Symbol, terminal: TerminalId) -> Move {
        let row = match top {
            Symbol::Terminal(top) => top.index(),
            Symbol::Nonterminal(top) => self.terminals + top.index(),
        };
        self.moves[row * self.terminals + terminal.index()]
    }
}

/// Expands `top` until `terminal` is matched or nothing is left, leaving the rest in `stack`.
fn simulate(
    language: &Language,
    top: Symbol,
    terminal: TerminalId,
    stack: &mut Vec<Entry>,
) -> (Outcome, u16) {
    let analysis = &language.analysis;
    stack.clear();
    stack.push(Entry::root(top));
    for steps in 0..MOVE_STEPS {
        let Some(entry) = stack.pop() else { return (Outcome::Vanish, steps) };
        match entry.symbol {
            Symbol::Terminal(wanted) if wanted == terminal && stack.len() <= PUSHES => {
                return (Outcome::Match, steps + 1);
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
    (Outcome::Stop, 0)
}

impl State {
    /// Runs whole tokens, ending no later than step `limit`. True if it stopped right after a match.
    pub(super) fn sprint(&mut self, setup: &Setup, limit: Step) -> bool {
        let is_calm = self.ahead.is_empty()
            && self.incident.is_none()
            && self.plan.is_empty()
            && self.verdict.is_none();
        let Some((start, mode)) = self.lexing.at_rest().filter(|_| is_calm) else { return false };
        let moves = setup.language.moves();
        if moves.moves.is_empty() {
            return false;
        }
        let mut stack = [self.stack.top(); TOP + 2 * PUSHES];
        let height = self.stack.top_part().len();
        stack[..height].copy_from_slice(self.stack.top_part());
        let from = Progress {
            position: start,
            mode,
            height,
            least: usize::MAX,
            matched: 0,
            left: limit - self.counts.steps,
        };
        let to = tokens(setup, moves, &mut stack, from);
        if to.matched > 0 {
            self.stack.set_top_part(&stack[..to.height], to.least);
            self.lexing.scanner.restart(&setup.language.lexer, to.position, to.mode);
            self.matched_to = to.position;
            self.counts.matched += to.matched;
            self.counts.steps = limit - to.left;
        }
        to.matched > 0
    }
}

/// How things stand right after a match.
#[derive(Clone, Copy)]
struct Progress {
    position: usize,
    mode: ModeId,
    height: usize,
    least: usize,
    matched: u64,
    /// Steps left before the limit.
    left: Step,
}

fn tokens(
    setup: &Setup,
    moves: &Moves,
    stack: &mut [Entry; TOP + 2 * PUSHES],
    mut done: Progress,
) -> Progress {
    let (lexer, text) = (&setup.language.lexer, setup.input.text.as_str());
    let rows = lexer.by_byte();
    // Reading on beyond the limit would be wasted, however long the token.
    let reach = done.position.saturating_add(usize::try_from(done.left).unwrap_or(usize::MAX));
    let bytes = &text.as_bytes()[..text.len().min(reach)];
    loop {
        let Progress { mut position, mut mode, mut height, .. } = done;
        // Steps other than one for each byte: a longer character takes fewer, so this may wrap.
        let mut extra: usize = 0;
        let terminal = loop {
            let mut state = lexer.start(mode);
            loop {
                let row = &rows[state.index()];
                let next = loop {
                    let Some(&byte) = bytes.get(position) else { return done };
                    match row[usize::from(byte)] {
                        next if next == state => position += 1,
                        next => break next,
                    }
                };
                if next == StateId::DEAD {
                    break;
                } else if next == StateId::DECODE {
                    let Some(character) = text[position..].chars().next() else { return done };
                    let Some(next) = lexer.next(state, character) else { break };
                    (state, position) = (next, position + character.len_utf8());
                    extra = extra.wrapping_sub(character.len_utf8() - 1);
                } else {
                    (state, position) = (next, position + 1);
                }
            }
            let Some(accept) = lexer.accept(state) else { return done };
            mode = accept.next_mode.unwrap_or(mode);
            extra = extra.wrapping_add(1);
            match accept.yields {
                Yield::Token(terminal) => break terminal,
                Yield::Skip => {}
                Yield::Unknown => return done,
            }
        };
        let (top, last) = loop {
            let Some(below) = height.checked_sub(1).filter(|&below| below < TOP + PUSHES) else {
                return done;
            };
            height = below;
            let next = moves.get(stack[height].symbol, terminal);
            extra = extra.wrapping_add(next.steps.into());
            match next.outcome {
                Outcome::Match => break (stack[height], next),
                Outcome::Vanish => {}
                Outcome::Stop => return done,
            }
        };
        let steps = (position - done.position).wrapping_add(extra) as Step;
        let Some(left) = done.left.checked_sub(steps) else { return done };
        for (slot, entry) in
            stack[height..height + PUSHES].iter_mut().zip(&moves.pushes[last.pushes as usize])
        {
            *slot = entry.below(top);
        }
        let least = done.least.min(height);
        done = Progress {
            position,
            mode,
            height: height + usize::from(last.count),
            least,
            matched: done.matched + 1,
            left,
        };
    }
}
