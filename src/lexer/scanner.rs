//! Runs the DFA over a text, one transition at a time: longest match, with fall-back.
//!
//! Falling back far again and again would take quadratic time, as with the tokens `a` and `a*b` on
//! a long run of `a`. So a scan that failed far out stays on as a *ghost*, which moves along with
//! later scans; one that meets a ghost's state is bound to fail too, and stops. This is the memo of
//! Reps, "Maximal-munch tokenization in linear time" (1998), in space that does not grow with the
//! input.

use super::{Accept, EffectId, Lexer, StateId, Yield};
use crate::grammar::{ModeId, TerminalId};
use crate::source::Span;

/// A fall-back of up to this many bytes leaves no ghost, so small inputs run as in the textbook.
const SHORT_FALL_BACK: usize = 32;

/// Each ghost costs as much as a scan, so there are no more than this.
const MOST_GHOSTS: usize = 16;

/// Empty texts that switch modes could go round for ever.
const MOST_EMPTIES: u8 = 16;

/// The outcome of one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scanned {
    Read {
        character: char,
        from: StateId,
        to: StateId,
    },
    /// A finished token, or skipped text. The scan had got as far as `reached`.
    Finished {
        terminal: Option<TerminalId>,
        span: Span,
        state: StateId,
        reached: usize,
        effect: EffectId,
    },
    End,
    /// No transition and nothing to fall back to. The span is empty at the end of the input.
    Stuck(Span),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scanner {
    pub mode: ModeId,
    /// Where the token being read starts.
    pub start: usize,
    pub position: usize,
    pub state: StateId,
    /// The last accepting point.
    pub accepted: Option<(usize, StateId)>,
    /// The states from which no token ends beyond `position`.
    ghosts: Vec<StateId>,
    /// The ghosts as they were at the last accepting point.
    ghosts_there: Vec<StateId>,
    /// Where line ends are tokens: whether this line has had a token.
    is_line_open: bool,
    /// The modes to go back to.
    below: Vec<ModeId>,
    /// Where the token starts, if prefixes of it have been read.
    prefix: Option<usize>,
    /// How many empty texts have been read in a row.
    empties: u8,
    /// The rule for the end of the input has had its turn.
    has_ended: bool,
    /// A token that nests was never closed, so nothing is to be read from this place.
    is_refused: bool,
}

impl Scanner {
    pub fn new(lexer: &Lexer) -> Self {
        let mode = ModeId::default();
        let (ghosts, ghosts_there) = (Vec::new(), Vec::new());
        Self {
            mode,
            start: 0,
            position: 0,
            state: lexer.start_after(mode, b""),
            accepted: None,
            ghosts,
            ghosts_there,
            is_line_open: false,
            below: Vec::new(),
            prefix: None,
            empties: 0,
            has_ended: false,
            is_refused: false,
        }
    }

    pub fn is_inside_token(&self) -> bool {
        self.position > self.start
    }

    /// Whether the scanner is between tokens, with nothing to remember but its place and mode.
    pub fn is_at_rest(&self) -> bool {
        !self.is_inside_token()
            && self.ghosts.is_empty()
            && self.prefix.is_none()
            && self.empties == 0
            && !self.is_refused
    }

    /// Starts a new token.
    pub fn restart(&mut self, lexer: &Lexer, position: usize, mode: ModeId) {
        (self.start, self.position, self.mode) = (position, position, mode);
        (self.state, self.accepted, self.is_refused) = (lexer.start(mode), None, false);
    }

    #[inline]
    pub fn step(&mut self, lexer: &Lexer, text: &str) -> Scanned {
        let character = text[self.position..].chars().next();
        let doomed =
            self.is_refused || (self.accepted.is_some() && self.ghosts.contains(&self.state));
        if let Some(character) = character.filter(|_| !doomed)
            && let Some(to) = lexer.next(self.state, character)
        {
            let from = self.state;
            self.pass(lexer, character);
            self.enter(lexer, to);
            return Scanned::Read { character, from, to };
        }
        let at_end = lexer.accepts[self.state][1].filter(|_| character.is_none());
        let empty = lexer.if_stuck[self.mode].filter(|_| self.empties < MOST_EMPTIES);
        let found = (at_end.map(|accept| (self.position, self.state, accept)))
            .or(self.accepted.and_then(|(end, state)| Some((end, state, lexer.accept(state)?))))
            .or(empty.map(|accept| (self.start, lexer.start(self.mode), accept)))
            .or_else(|| self.rule_for_the_end(lexer, text));
        let Some((end, state, accept)) = found else {
            return match character {
                _ if self.is_at_marker(lexer, text) => self.finish_at(lexer, None, text.len()),
                None if !self.is_inside_token() && self.is_line_open => {
                    self.finish_at(lexer, lexer.newline, text.len())
                }
                None if !self.is_inside_token() && self.prefix.is_none() => Scanned::End,
                _ => Scanned::Stuck(Span::new(
                    self.position,
                    self.position + character.map_or(0, char::len_utf8),
                )),
            };
        };
        let (mut end, mut accept) = (end, accept);
        if accept.yields == Yield::Nested {
            let nested =
                lexer.nesting.as_ref().and_then(|it| it.longest(self.mode, text, self.start));
            let Some(found) = nested else { return self.give_up(lexer, text) };
            (end, accept) = found;
            self.ghosts_there.clear();
            self.position = end;
        }
        if let Some(cutter) =
            lexer.effect(accept.effect).cutter.as_ref().filter(|_| self.empties < MOST_EMPTIES)
        {
            end = cutter.end(text, Span::new(self.start, end));
            self.ghosts_there.clear();
        }
        let (span, reached) = (Span::new(self.start, end), self.position);
        let terminal = match accept.yields {
            Yield::Token(terminal) => self.on_this_line(lexer, terminal),
            Yield::Unknown if self.is_at_marker(lexer, text) => None,
            Yield::Skip | Yield::Prefix | Yield::Nested => None,
            Yield::Unknown => return Scanned::Stuck(span),
        };
        self.ghosts.clear();
        self.ghosts.append(&mut self.ghosts_there);
        // A later scan starts later, so it can't meet one whose states each tell how far it has come.
        if reached - end > SHORT_FALL_BACK
            && !lexer.tells_length[self.state]
            && lexer.effect(accept.effect).cutter.is_none()
            && self.ghosts.len() < MOST_GHOSTS
        {
            self.ghosts.push(state);
        }
        self.empties = if span.is_empty() { self.empties + 1 } else { 0 };
        let span = match (accept.yields, self.prefix.take()) {
            (Yield::Prefix, before) => {
                self.prefix = before.or(Some(span.start));
                span
            }
            (_, before) => Span::new(before.unwrap_or(span.start), end),
        };
        let mode = lexer.mode_after(accept, self.mode, &mut self.below);
        self.restart_in(lexer, text, end, mode);
        Scanned::Finished { terminal, span, state, reached, effect: accept.effect }
    }

    fn restart_in(&mut self, lexer: &Lexer, text: &str, position: usize, mode: ModeId) {
        self.restart(lexer, position, mode);
        self.state = lexer.start_after(mode, &text.as_bytes()[..position]);
    }

    /// The match of the mode's rule for the end of the input. A real scanner would repeat a rule that stays in its
    /// mode for as long as the parser asks, and here `$` comes after the first time.
    fn rule_for_the_end(&mut self, lexer: &Lexer, text: &str) -> Option<(usize, StateId, Accept)> {
        let is_due = self.start == text.len() && !self.has_ended && self.empties < MOST_EMPTIES;
        let accept = lexer.if_ended[self.mode].filter(|_| is_due)?;
        self.has_ended = lexer.mode_after(accept, self.mode, &mut self.below.clone()) == self.mode;
        Some((self.start, self.state, accept))
    }

    /// No token starts here after all, so the scanner is stuck on the first character.
    fn give_up(&mut self, lexer: &Lexer, text: &str) -> Scanned {
        self.restart_in(lexer, text, self.start, self.mode);
        self.is_refused = true;
        self.step(lexer, text)
    }

    /// `terminal`, unless it ends a line that has no token.
    #[inline]
    fn on_this_line(&mut self, lexer: &Lexer, terminal: TerminalId) -> Option<TerminalId> {
        let Some(newline) = lexer.newline else { return Some(terminal) };
        let was_open = std::mem::replace(&mut self.is_line_open, terminal != newline);
        (was_open || self.is_line_open).then_some(terminal)
    }

    /// Whether all that is left of `text` is a marker of its end.
    fn is_at_marker(&self, lexer: &Lexer, text: &str) -> bool {
        let rest = |marker: &String| text[self.start..].strip_prefix(marker.as_str());
        let mut rests =
            lexer.end_markers.iter().filter(|marker| !marker.is_empty()).filter_map(rest);
        rests.any(|rest| rest.trim_start().is_empty())
    }

    /// Finishes a token that the DFA has no part in.
    fn finish_at(&mut self, lexer: &Lexer, terminal: Option<TerminalId>, end: usize) -> Scanned {
        let (span, state) = (Span::new(self.start, end), self.state);
        self.is_line_open &= terminal.is_none();
        self.restart(lexer, end, self.mode);
        Scanned::Finished { terminal, span, state, reached: end, effect: EffectId::default() }
    }

    /// Takes up to `most` transitions in a tight loop, as `step` would, and says how many.
    pub fn take_transitions(&mut self, lexer: &Lexer, text: &str, most: usize) -> usize {
        if !self.ghosts.is_empty() || !self.ghosts_there.is_empty() || self.is_refused {
            return 0;
        }
        let (bytes, rows) = (text.as_bytes(), &lexer.by_byte);
        let (mut position, mut state, mut taken) = (self.position, self.state, 0);
        while taken < most && position < bytes.len() {
            let row = &rows[state.index()];
            let mut to = row[usize::from(bytes[position])];
            let (mut length, mut count) = (1, 1);
            if to == state {
                let rest = &bytes[position..bytes.len().min(position.saturating_add(most - taken))];
                length = rest
                    .iter()
                    .position(|&byte| row[usize::from(byte)] != state)
                    .unwrap_or(rest.len());
                count = length;
            } else if to == StateId::DECODE {
                let character = text[position..].chars().next().unwrap_or_default();
                (to, length) =
                    (lexer.next(state, character).unwrap_or(StateId::DEAD), character.len_utf8());
            }
            if to == StateId::DEAD {
                break;
            }
            (position, state, taken) = (position + length, to, taken + count);
            if lexer.accept(state).is_some() {
                self.accepted = Some((position, state));
            }
        }
        (self.position, self.state) = (position, state);
        taken
    }

    /// Goes to `state` without reading, as when text is inserted.
    #[inline]
    pub fn enter(&mut self, lexer: &Lexer, state: StateId) {
        self.state = state;
        if lexer.accept(state).is_some() {
            self.accepted = Some((self.position, state));
            self.ghosts_there.clone_from(&self.ghosts);
        }
    }

    /// Passes over the text that the scanner is stuck on, and stays in the same state.
    pub fn drop_text(&mut self, lexer: &Lexer, text: &str, span: Span) {
        if span.start == self.start {
            self.ghosts.clear();
            self.ghosts_there.clear();
            self.restart_in(lexer, text, span.end, self.mode);
        } else {
            text[span.range()].chars().for_each(|character| self.pass(lexer, character));
        }
    }

    #[inline]
    fn pass(&mut self, lexer: &Lexer, character: char) {
        self.position += character.len_utf8();
        if !self.ghosts.is_empty() {
            self.ghosts
                .retain_mut(|ghost| lexer.next(*ghost, character).map(|to| *ghost = to).is_some());
            self.ghosts.sort_unstable();
            self.ghosts.dedup();
        }
    }
}

/// For each state: whether all paths to it from one of `starts` are equally long. `next` has a row of
/// `classes` for each.
pub(super) fn length_telling(
    next: &[StateId],
    classes: usize,
    starts: impl Iterator<Item = usize>,
) -> Vec<bool> {
    const VARIOUS: usize = usize::MAX;
    let mut lengths = vec![None; next.len() / classes];
    let mut pending: Vec<_> = starts.map(|start| (start, 0)).collect();
    while let Some((state, length)) = pending.pop() {
        let length = match lengths[state] {
            None => length,
            Some(known) if known == length || known == VARIOUS => continue,
            Some(_) => VARIOUS,
        };
        lengths[state] = Some(length);
        let row = next[state * classes..][..classes].iter().filter(|&&to| to != StateId::DEAD);
        pending.extend(row.map(|to| (to.index(), length.saturating_add(1))));
    }
    lengths.into_iter().map(|length| length != Some(VARIOUS)).collect()
}
