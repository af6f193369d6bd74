//! Token patterns to one minimal DFA for each lexer mode, over Unicode characters.
//!
//! Token definitions go in, and a [`Lexer`] comes out. With the tokens `"if"` and `/[a-z]+/`, the DFA goes
//! from its start through `i` and `f` to a state that accepts the keyword. One more letter leads to the
//! state that accepts an identifier, so `iffy` is one token.
//!
//! `pattern` parses, `nfa` applies Thompson's construction, `alphabet` groups the characters that no
//! pattern tells apart, `subset` makes a DFA and `minimize` the smallest one. `scanner` runs it,
//! and `bulk` runs it faster while nothing goes wrong. No DFA can match a pattern that calls itself, so there
//! `simulation` takes over and runs the NFA with a stack. `textbook` works one pattern out step by step, for people to follow.

mod alphabet;
mod bulk;
mod difference;
mod effect;
mod label;
mod minimize;
mod nfa;
mod pattern;
mod probe;
mod recursion;
mod scanner;
mod simulation;
mod spelling;
mod subset;
#[cfg(test)]
mod tests;
pub(crate) mod textbook;

use std::ops::Range;

pub(crate) use bulk::{BATCH, Batch, Bulk, Cell, Reader};
pub(crate) use difference::shortest_difference;
pub(crate) use effect::{Effect, EffectId};
pub(crate) use probe::Probe;
pub(crate) use recursion::unrolled;
use regex_syntax::hir::ClassUnicode;
pub(crate) use scanner::{Scanned, Scanner};

use crate::grammar::{Anchor, Definition, Grammar, Lexicon, ModeId, Notation, Switch, TerminalId};
use crate::id::id;
use crate::limits;
use crate::progress;
use crate::source::{Diagnostic, Span};
use alphabet::{Alphabet, ClassId};
use pattern::Rule;

id!(
    /// A DFA state. The states of all modes share one numbering.
    StateId
);

impl StateId {
    /// Stands for a missing transition in the tables.
    pub const DEAD: StateId = StateId::new(0xFFFF);
    /// In the byte table: the byte starts a longer character, which has to be decoded.
    pub const DECODE: StateId = StateId::new(0xFFFE);
}

/// What finishing in an accepting state gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Yield {
    Token(TerminalId),
    Skip,
    /// The start of the next token.
    Prefix,
    /// When the input is the names of terminals: a word that names no terminal.
    Unknown,
    /// The token nests, so the DFA hands it over to the simulation.
    Nested,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Accept {
    pub yields: Yield,
    pub effect: EffectId,
}

/// What a state gives where it is left, and what it gives at the end of the input.
type Accepts = [Option<Accept>; 2];

/// Something wrong with one of the grammar's token definitions, given by its index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    MatchesNothing,
    MatchesEmpty,
    /// The other definition with this index takes all that this one matches.
    LosesTo(usize),
    /// Where the first match wins: some earlier definition always matches before this one does.
    ComesTooLate,
}

/// A DFA whose start is state 0.
struct Automaton {
    classes: usize,
    /// The next state, by state and then class. It is `NOWHERE` where there is no transition.
    next: Vec<u32>,
    accepts: Vec<Accepts>,
    /// What the automaton gives where no character fits, if a pattern matches nothing but switches modes.
    if_stuck: Option<Accept>,
}

const NOWHERE: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Lexer {
    alphabet: Alphabet,
    /// The next state, by state and then class.
    next: Vec<StateId>,
    /// The next state, by state and then byte. For ASCII, this saves looking up the class.
    by_byte: Vec<[StateId; 256]>,
    accepts: Vec<Accepts>,
    /// For each state: whether all the texts that lead to it are equally long.
    tells_length: Vec<bool>,
    effects: Vec<Effect>,
    has_kinds: bool,
    /// The rules with their NFA, if one of them calls itself.
    nesting: Option<recursion::Nesting>,
    /// For each mode: the state in which a token starts at the start of a line.
    line_starts: Vec<StateId>,
    /// For each mode: what is given there once the input has run out.
    if_ended: Vec<Option<Accept>>,
    /// For each mode: what is read there as an empty text.
    if_stuck: Vec<Option<Accept>>,
    /// The states of each mode. The first state of a mode is its start.
    states: Vec<Range<usize>>,
    /// For each terminal: the shortest text that reads as it.
    samples: Vec<Option<String>>,
    /// For each terminal: whether its sample is its only text.
    fixed: Vec<bool>,
    pub flaws: Vec<(usize, Flaw)>,
    /// Whether some token spells out a carriage return.
    pub wants_returns: bool,
    newline: Option<TerminalId>,
    /// Texts that may be typed after the input to mark its end.
    end_markers: Vec<String>,
}

impl Lexer {
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let mut lexer = Self::of(&grammar.lexicon, grammar.terminals.len())?;
        // Other formats only give the end of input a name, and nobody types that name.
        lexer
            .end_markers
            .retain(|_| matches!(grammar.notation, Notation::Plain | Notation::Strict));
        Ok(lexer)
    }

    /// The lexer of a `lexicon` for this many `terminals`.
    pub fn of(lexicon: &Lexicon, terminals: usize) -> Result<Self, Diagnostic> {
        let (rules, effects) = pattern::rules(lexicon)?;
        let lexer = Self::build(lexicon, terminals, &rules, effects)?;
        Ok(Self { newline: lexicon.newline, ..lexer })
    }

    /// A lexer for one of the grammar's terminals only.
    pub fn alone(grammar: &Grammar, terminal: TerminalId) -> Option<Self> {
        let definitions_of_it = grammar
            .lexicon
            .definitions
            .iter()
            .filter(|definition| definition.kinds().any(|kind| kind == terminal));
        let definitions = definitions_of_it
            .map(|definition| Definition::new(definition.pattern.clone(), None, definition.span));
        Self::of(
            &Lexicon {
                definitions: definitions.collect(),
                is_ordered: grammar.lexicon.is_ordered,
                ..Lexicon::default()
            },
            0,
        )
        .ok()
    }

    /// A lexer that reads terminal names between white space.
    pub fn of_names(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let lexicon = Lexicon { modes: Vec::new(), takes_first: false, ..grammar.lexicon.clone() };
        Self::build(
            &lexicon,
            grammar.terminals.len(),
            &pattern::name_rules(grammar)?,
            vec![Effect::default()],
        )
    }

    fn build(
        lexicon: &Lexicon,
        terminals: usize,
        rules: &[Rule],
        effects: Vec<Effect>,
    ) -> Result<Self, Diagnostic> {
        let nfa = nfa::Nfa::new(rules.iter().map(|rule| &rule.hir), pattern::largest(rules))?;
        let mut work = Work { left: limits::DFA_WORK, span: pattern::largest(rules) };
        let alphabet = Alphabet::new(&nfa.sets, &mut work)?;
        let mut contests = subset::Contests::new(rules.len());
        let (mut next, mut accepts, mut states) = (Vec::new(), Vec::new(), Vec::new());
        let (mut if_stuck, mut if_ended, mut line_starts) = (Vec::new(), Vec::new(), Vec::new());
        for mode in (0..lexicon.modes.len().max(1)).map(ModeId::new) {
            let anchored =
                |anchor| rules.iter().find(|rule| rule.anchor == Some(anchor) && rule.is_in(mode));
            let first = accepts.len();
            let mut start = first;
            // The rules that need the start of a line get a second automaton, along with all the others.
            for is_line_start in
                [false].into_iter().chain(anchored(Anchor::LineStart).map(|_| true))
            {
                start = accepts.len();
                let (takes_first, room) =
                    (lexicon.takes_first, limits::DFA_STATES.saturating_sub(start));
                let order = subset::Order { mode, is_line_start, takes_first, room };
                let dfa =
                    subset::determinize(&nfa, rules, order, &alphabet, &mut contests, &mut work)?;
                let dfa = minimize::minimize(&dfa);
                let renumbered = |&to: &u32| {
                    if to == NOWHERE { StateId::DEAD } else { StateId::new(start + to as usize) }
                };
                next.extend(dfa.next.iter().map(renumbered));
                if_stuck.extend(
                    (!is_line_start).then_some(dfa.if_stuck.filter(|_| lexicon.is_ordered)),
                );
                accepts.extend(dfa.accepts);
            }
            line_starts.push(StateId::new(start));
            if_ended.push(anchored(Anchor::End).map(|rule| rule.accept));
            states.push(first..accepts.len());
        }
        let by_byte = next.chunks(alphabet.len()).map(|row| {
            std::array::from_fn(|byte| match char::from(byte as u8) {
                ascii if ascii.is_ascii() => row[alphabet.class(ascii).index()],
                _ => StateId::DECODE,
            })
        });
        let mut lexer = Self {
            by_byte: by_byte.collect(),
            tells_length: scanner::length_telling(
                &next,
                alphabet.len(),
                states
                    .iter()
                    .map(|of_mode| of_mode.start)
                    .chain(line_starts.iter().map(|start| start.index())),
            ),
            alphabet,
            next,
            accepts,
            has_kinds: effects.iter().any(|effect| !effect.kinds.is_empty()),
            fixed: pattern::fixed(rules, &effects, terminals),
            effects,
            nesting: recursion::Nesting::of(nfa, rules),
            line_starts,
            if_ended,
            if_stuck,
            states,
            samples: Vec::new(),

            flaws: contests.flaws(rules, lexicon.takes_first),
            wants_returns: lexicon.definitions.iter().any(Definition::spells_return),
            newline: None,
            end_markers: lexicon.ends.clone(),
        };
        lexer.samples = lexer.shortest_texts(terminals);
        Ok(lexer)
    }

    pub fn modes(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.states.len()).map(ModeId::new)
    }

    pub fn states(&self, mode: ModeId) -> impl Iterator<Item = StateId> + use<> {
        self.states[mode].clone().map(StateId::new)
    }

    #[inline]
    pub fn start(&self, mode: ModeId) -> StateId {
        StateId::new(self.states[mode].start)
    }

    /// The state in which a token starts after the text `before`.
    #[inline]
    pub fn start_after(&self, mode: ModeId, before: &[u8]) -> StateId {
        if before.last().is_none_or(|&last| last == b'\n') {
            self.line_starts[mode]
        } else {
            self.start(mode)
        }
    }

    /// The start state that `state` is reached from.
    pub fn start_of(&self, state: StateId) -> StateId {
        let mode = self.mode_of(state);
        if state >= self.line_starts[mode] { self.line_starts[mode] } else { self.start(mode) }
    }

    fn has_anchors(&self) -> bool {
        self.modes().any(|mode| self.line_starts[mode] != self.start(mode))
    }

    /// Whether some token is of several kinds.
    #[inline]
    pub fn has_kinds(&self) -> bool {
        self.has_kinds
    }

    pub fn effect(&self, effect: EffectId) -> &Effect {
        &self.effects[effect]
    }

    pub fn mode_of(&self, state: StateId) -> ModeId {
        ModeId::new(self.states.partition_point(|states| states.end <= state.index()))
    }

    /// `q0` is each mode's start.
    pub fn name(&self, state: StateId) -> String {
        format!("q{}", state.index() - self.start(self.mode_of(state)).index())
    }

    #[inline]
    pub fn accept(&self, state: StateId) -> Option<Accept> {
        self.accepts[state][0]
    }

    /// What `state` gives where the input ends, if that differs from what it gives elsewhere.
    pub fn accept_at_end(&self, state: StateId) -> Option<Accept> {
        self.accepts[state][1]
    }

    pub fn switches_on_nothing(&self) -> bool {
        self.if_stuck.iter().any(Option::is_some)
    }

    pub fn end_markers(&self) -> &[String] {
        &self.end_markers
    }

    /// The first character of each stretch with the number of its class, and a member of each class.
    pub fn character_classes(&self) -> (Vec<(char, usize)>, &[char]) {
        let mut stretches: Vec<_> =
            self.alphabet.stretches.iter().map(|&(first, class)| (first, class.index())).collect();
        stretches.dedup_by_key(|(_, class)| *class);
        (stretches, &self.alphabet.samples)
    }

    pub fn switches(&self, accept: Accept) -> &[Switch<ModeId>] {
        &self.effects[accept.effect].switches
    }

    /// The mode that `accept` leads to from `mode`. `below` holds those that a pop returns to.
    #[inline]
    pub fn mode_after(&self, accept: Accept, mode: ModeId, below: &mut Vec<ModeId>) -> ModeId {
        self.switches(accept).iter().fold(mode, |mode, switch| match *switch {
            Switch::To(next) => next,
            Switch::Push(next) => {
                below.push(mode);
                next
            }
            Switch::Pop => below.pop().unwrap_or_default(),
        })
    }

    fn by_class(&self, state: StateId, class: ClassId) -> Option<StateId> {
        Some(self.next[state.index() * self.alphabet.len() + class.index()])
            .filter(|&to| to != StateId::DEAD)
    }

    #[inline]
    pub fn next(&self, state: StateId, character: char) -> Option<StateId> {
        self.by_class(state, self.alphabet.class(character))
    }

    /// The longest match at the start of `text` in `mode`: its length, and what it gives.
    pub fn longest(&self, mode: ModeId, text: &str) -> Option<(usize, Accept)> {
        let (mut state, mut longest) = (self.start(mode), None);
        for (at, character) in text.char_indices() {
            let Some(next) = self.next(state, character) else { break };
            state = next;
            longest =
                self.accept(state).map(|accept| (at + character.len_utf8(), accept)).or(longest);
        }
        match longest {
            Some((_, Accept { yields: Yield::Nested, .. })) => {
                self.nesting.as_ref()?.longest(mode, text, 0)
            }
            _ => longest,
        }
    }

    /// The states that `state` leads to, each once, in order.
    pub fn targets(&self, state: StateId) -> Vec<StateId> {
        let mut targets: Vec<_> =
            self.alphabet.classes().filter_map(|c| self.by_class(state, c)).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// The same as [`Self::label`], but a long class is put in words.
    pub fn gist(&self, from: StateId, to: StateId) -> String {
        let label = self.label(from, to);
        let words =
            || label::in_words(|character| self.next(from, character).map(|state| state == to));
        (label.chars().count() > 9 || label.contains("\\p")).then(words).flatten().unwrap_or(label)
    }

    /// The characters that lead from one state to another, as a person would write them.
    pub fn label(&self, from: StateId, to: StateId) -> String {
        let set: ClassUnicode =
            self.alphabet.characters(|class| self.by_class(from, class) == Some(to));
        label::label(&set)
    }

    /// The shortest text that reads as `terminal`, if any does.
    pub fn sample(&self, terminal: TerminalId) -> Option<&str> {
        self.samples[terminal].as_deref()
    }

    /// The text of a terminal that has only one.
    pub fn fixed_text(&self, terminal: TerminalId) -> Option<&str> {
        self.sample(terminal).filter(|_| self.fixed[terminal])
    }
}

/// What is left of the budget for building a lexer, and the pattern to blame if it runs out.
struct Work {
    left: usize,
    span: Span,
}

impl Work {
    fn spend(&mut self, amount: usize) -> Result<(), Diagnostic> {
        let before = self.left;
        self.left = self
            .left
            .checked_sub(amount)
            .ok_or_else(|| self.over(limits::DFA_WORK, "steps to build"))?;
        if before >> 16 != self.left >> 16 {
            progress::tick();
        }
        Ok(())
    }

    fn over(&self, limit: usize, what: &str) -> Diagnostic {
        too_big(self.span, limit, what)
    }
}

fn too_big(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::new(span, format!("the lexer is over the limit of {limit} {what}")).help(
        "simplify this pattern, the largest; counted repetition such as {30} is the usual cause",
    )
}
